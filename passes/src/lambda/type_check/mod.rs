//! Checks the types, and keeps of each only its [`Kind`]: whether the collector must follow it.
//!
//! ```text
//! (let ([v (vector 1)])     =>     (let ([v : Pointer (vector 1)])
//!   (vector-ref v 0))                (vector-ref v 0 : Word))
//! ```
//!
//! A kind stands wherever a later pass could not work it out: at a variable, a field and a call.

mod advice;
mod types;

use rungs_framework::{Cx, Diagnostic, Name, Scope, pass};

use self::types::{Type, Types};
use super::racket::{self, Expr, ExprId, TypeId};
use super::{Comparison, Kind, MAX_FIELDS, MAX_PARAMETERS, kinded};

/// The pass `type-check`.
#[derive(Clone, Default)]
pub struct TypeCheck {
    types: Types,
    /// Each defined function, with its type.
    functions: Scope<(Type, racket::FunctionId)>,
    /// Every name that has been bound so far, to suggest one.
    seen: Vec<Name>,
    unbound: usize,
}

/// After so many unbound names no more suggestions are looked for, since each is a search.
const MAX_SUGGESTIONS: usize = 100;

type Variables = Scope<Type>;

/// Checks the types, and notes which values are pointers.
#[pass("type-check", racket => kinded, strict, checks)]
impl TypeCheck {
    fn program(&mut self, cx: &Cx, program: &racket::ProgramId) -> kinded::ProgramId {
        let racket::Program { functions, body } = &cx[program];
        functions.iter().for_each(|function| self.declare(cx, function));
        let functions: Vec<_> = functions.iter().map(|each| self.function(cx, each)).collect();
        cx.program(
            functions,
            self.expect(cx, body, &Scope::default(), Type::Integer, "the result of a program"),
        )
    }

    fn declare(&mut self, cx: &Cx, function: &racket::FunctionId) {
        let racket::Function { name, parameters, result, .. } = &cx[function];
        if let Some((_, first)) = self.functions.get(name) {
            let error = Diagnostic::error("name", format!("`{name}` is defined twice"));
            return cx.report(error.and(cx.input().span(first), "first here"));
        }
        let signature = self.signature(cx, parameters, result);
        self.functions = self.functions.with(name, (signature, *function));
        self.seen.push(*name);
    }

    fn function(&mut self, cx: &Cx, function: &racket::FunctionId) -> kinded::FunctionId {
        let racket::Function { name, parameters, result, body } = &cx[function];
        let (parameters, scope) = self.bind(cx, parameters, &Scope::default());
        let (result, role) = (self.written(cx, result), format!("the result of `{name}`"));
        cx.function(name, parameters, self.expect(cx, body, &scope, result, &role))
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId, scope: &Variables) -> (kinded::ExprId, Type) {
        use Type::{Boolean, Integer, Unknown, Void};
        let mut operand = |operand, wanted, op: &str| {
            self.expect(cx, operand, scope, wanted, &format!("an operand of `{op}`"))
        };
        match &cx[expr] {
            Expr::Number { value } => (cx.number(value), Integer),
            Expr::Read => (cx.read(), Integer),
            Expr::True => (cx.true_(), Boolean),
            Expr::False => (cx.false_(), Boolean),
            Expr::Void => (cx.void(), Void),
            Expr::Negate { operand: only } => (cx.negate(operand(only, Integer, "-")), Integer),
            Expr::Not { operand: only } => (cx.not(operand(only, Boolean, "not")), Boolean),
            Expr::Compute { op, left, right } => {
                let [left, right] = [left, right].map(|it| operand(it, Integer, op.word()));
                (cx.compute(*op, left, right), Integer)
            }
            Expr::Compare { op: Comparison::Eq, left, right } => {
                let (left, right) = (self.expr(cx, left, scope), self.expr(cx, right, scope));
                self.check_comparable(cx, left.1, right.1);
                (cx.compare(Comparison::Eq, left.0, right.0), Boolean)
            }
            Expr::Compare { op, left, right } => {
                let [left, right] = [left, right].map(|it| operand(it, Integer, op.word()));
                (cx.compare(*op, left, right), Boolean)
            }
            Expr::And { left, right } => {
                (cx.and(operand(left, Boolean, "and"), operand(right, Boolean, "and")), Boolean)
            }
            Expr::Or { left, right } => {
                (cx.or(operand(left, Boolean, "or"), operand(right, Boolean, "or")), Boolean)
            }
            Expr::If { test, then, otherwise } => {
                let test = self.expect(cx, test, scope, Boolean, "the test of an `if`");
                let (then, first) = self.expr(cx, then, scope);
                let otherwise =
                    self.expect(cx, otherwise, scope, first, "like the first arm, the second");
                (cx.if_(test, then, otherwise), first)
            }

            Expr::Var { name } => (cx.var(name), self.look_up(cx, name, scope)),
            Expr::Let { name, value, body } => {
                let (value, bound) = self.expr(cx, value, scope);
                self.seen.push(*name);
                let (body, result) = self.expr(cx, body, &scope.with(name, bound));
                (cx.let_(name, bound.kind(), value, body), result)
            }
            Expr::Set { name, value } => {
                let mut held = self.look_up(cx, name, scope);
                if scope.get(name).is_none() && self.functions.get(name).is_some() {
                    let error = Diagnostic::error(
                        "type",
                        format!("the function `{name}` cannot be assigned"),
                    );
                    cx.report(error.help("`set!` changes a parameter, or a variable of a `let`"));
                    held = Unknown;
                }
                (
                    cx.set(
                        name,
                        self.expect(cx, value, scope, held, &format!("a value for `{name}`")),
                    ),
                    Void,
                )
            }
            Expr::Begin { effects, last } => {
                let effects: Vec<_> = effects.iter().map(|it| self.expr(cx, it, scope).0).collect();
                let (last, result) = self.expr(cx, last, scope);
                (cx.begin(effects, last), result)
            }
            Expr::While { test, body } => {
                let test = self.expect(cx, test, scope, Boolean, "the test of a `while`");
                (cx.while_(test, self.expr(cx, body, scope).0), Void)
            }

            Expr::Tuple { fields } => {
                let (fields, types): (Vec<_>, _) =
                    fields.iter().map(|it| self.expr(cx, it, scope)).unzip();
                (cx.tuple(fields), self.vector(cx, types))
            }
            Expr::Get { tuple, index } => {
                let (tuple, field) = self.field(cx, tuple, scope, Some(*index));
                (cx.get(tuple, *index, field.kind()), field)
            }
            Expr::Put { tuple, index, value } => {
                let (tuple, field) = self.field(cx, tuple, scope, Some(*index));
                let value =
                    self.expect(cx, value, scope, field, &format!("a value for field {index}"));
                (cx.put(tuple, *index, value), Void)
            }
            Expr::Length { tuple } => (cx.length(self.field(cx, tuple, scope, None).0), Integer),

            Expr::Lambda { parameters, result, body } => {
                let signature = self.signature(cx, parameters, result);
                let ((parameters, scope), result) =
                    (self.bind(cx, parameters, scope), self.written(cx, result));
                let body = self.expect(cx, body, &scope, result, "the result of this `lambda:`");
                (cx.lambda(parameters, body), signature)
            }
            Expr::Apply { function, arguments } => self.apply(cx, function, arguments, scope),
            Expr::Arity { closure } => (cx.arity(self.callable(cx, closure, scope).0), Integer),
        }
    }

    /// An expression that plays a `role` for which it needs one type.
    fn expect(
        &mut self,
        cx: &Cx,
        expr: &ExprId,
        scope: &Variables,
        wanted: Type,
        role: &str,
    ) -> kinded::ExprId {
        let (checked, found) = self.expr(cx, expr, scope);
        if !found.fits(wanted) {
            let [wants, has] = [wanted, found].map(|it| self.types.show(it));
            let error =
                Diagnostic::error("type", format!("{role} must be {wants}, but this is {has}"));
            let help = match (wanted, found) {
                (Type::Boolean, Type::Integer) => {
                    Some("a number is no truth value; compare it, as in `(eq? n 0)`")
                }
                (Type::Integer, Type::Boolean) => {
                    Some("`(if … 1 0)` makes a number of a truth value")
                }
                (_, Type::Void) => {
                    Some("this has only an effect; `(begin … VALUE)` gives a value after it")
                }
                (Type::Vector(_), Type::Vector(_)) => {
                    Some("tuples must agree in their length and in every field")
                }
                _ => None,
            };
            let mut error = error.at(cx.input().span(&Self::last_part(cx, *expr)));
            error.help = help.map(String::from);
            cx.report(error);
        }
        checked
    }

    /// The part that gives an expression its value, for a message to point at.
    fn last_part(cx: &Cx, mut expr: ExprId) -> ExprId {
        while let Expr::Let { body: last, .. } | Expr::Begin { last, .. } = cx[&expr] {
            expr = last;
        }
        expr
    }

    fn check_comparable(&self, cx: &Cx, left: Type, right: Type) {
        match (left, right) {
            (Type::Vector(_), Type::Vector(_)) => {}
            (Type::Function(_), _) | (_, Type::Function(_)) => {
                cx.error("type", "`eq?` cannot compare functions")
            }
            _ if left.fits(right) => {}
            _ => {
                let [left, right] = [left, right].map(|it| self.types.show(it));
                cx.error(
                    "type",
                    format!("`eq?` compares values of one type, but these are {left} and {right}"),
                );
            }
        }
    }

    /// A tuple, and the type of the field that is wanted of it.
    fn field(
        &mut self,
        cx: &Cx,
        tuple: &ExprId,
        scope: &Variables,
        index: Option<u32>,
    ) -> (kinded::ExprId, Type) {
        let (tuple, whole) = self.expr(cx, tuple, scope);
        let message = match (whole, index) {
            (Type::Unknown, _) | (Type::Vector(_), None) => return (tuple, Type::Unknown),
            (Type::Vector(fields), Some(index)) => {
                match self.types.parts(fields).get(index as usize) {
                    Some(field) => return (tuple, *field),
                    None => format!(
                        "this {} has no field {index}; fields count from 0",
                        self.types.show(whole)
                    ),
                }
            }
            _ => format!("a tuple is needed here, but this is {}", self.types.show(whole)),
        };
        cx.error("type", message);
        (tuple, Type::Unknown)
    }

    /// A function, with the types of its parameters and of its result. There are none if it is refused.
    fn callable(
        &mut self,
        cx: &Cx,
        function: &ExprId,
        scope: &Variables,
    ) -> (kinded::ExprId, Vec<Type>) {
        let (function, found) = self.expr(cx, function, scope);
        match found {
            Type::Function(signature) => return (function, self.types.parts(signature).to_vec()),
            Type::Unknown => {}
            _ => {
                let message =
                    format!("a function is needed here, but this is {}", self.types.show(found));
                cx.report(
                    Diagnostic::error("type", message)
                        .help("brackets never group: `(f x)` always calls `f`"),
                );
            }
        }
        (function, Vec::new())
    }

    fn apply(
        &mut self,
        cx: &Cx,
        function: &ExprId,
        arguments: &[ExprId],
        scope: &Variables,
    ) -> (kinded::ExprId, Type) {
        let (callee, mut parameters) = self.callable(cx, function, scope);
        let Some(result) = parameters.pop() else { return (callee, Type::Unknown) };
        let title = match cx[function] {
            Expr::Var { name } => format!("`{name}`"),
            _ => "this function".to_owned(),
        };
        let (wanted, given) = (parameters.len(), arguments.len());
        if wanted != given {
            let plural = if wanted == 1 { "" } else { "s" };
            cx.error("type", format!("{title} takes {wanted} argument{plural}, but gets {given}"));
            return (callee, result);
        }
        let arguments =
            (1..).zip(arguments).zip(parameters).map(|((position, argument), wanted)| {
                self.expect(cx, argument, scope, wanted, &format!("argument {position} of {title}"))
            });
        (cx.apply(callee, Vec::from_iter(arguments), result.kind()), result)
    }

    fn look_up(&mut self, cx: &Cx, name: &Name, scope: &Variables) -> Type {
        let find = |name: &Name| scope.get(name).or(self.functions.get(name).map(|(it, _)| it));
        find(name).copied().unwrap_or_else(|| {
            let seen = if self.unbound < MAX_SUGGESTIONS { &self.seen[..] } else { &[] };
            cx.report(advice::unbound(
                *name,
                seen.iter().filter(|it| find(it).is_some()).map(|it| it.as_str()),
            ));
            self.unbound += 1;
            Type::Unknown
        })
    }

    /// The parameters with their kinds, and the scope of the body.
    fn bind(
        &mut self,
        cx: &Cx,
        parameters: &[(Name, TypeId)],
        outer: &Variables,
    ) -> (Vec<(Name, Kind)>, Variables) {
        let (mut own, mut types) = (Scope::default(), Vec::new());
        for (name, written) in parameters {
            if own.get(name).is_some() {
                let error =
                    Diagnostic::error("name", format!("there is already a parameter `{name}`"));
                cx.report(error.at(cx.input().span(written)));
            }
            own = own.with(name, ());
            self.seen.push(*name);
            types.push((*name, self.written(cx, written)));
        }
        (types.iter().map(|(name, it)| (*name, it.kind())).collect(), outer.with_all(types))
    }

    fn written(&mut self, cx: &Cx, written: &TypeId) -> Type {
        let mut all =
            |parts: &[TypeId]| Vec::from_iter(parts.iter().map(|it| self.written(cx, it)));
        match &cx[written] {
            racket::Type::Integer => Type::Integer,
            racket::Type::Boolean => Type::Boolean,
            racket::Type::Unit => Type::Void,
            racket::Type::Vector { fields } => {
                let fields = all(fields);
                self.vector(cx, fields)
            }
            racket::Type::Arrow { parameters, result } => {
                let parts = all(&[&parameters[..], &[*result]].concat());
                self.arrow(cx, parts)
            }
        }
    }

    fn signature(&mut self, cx: &Cx, parameters: &[(Name, TypeId)], result: &TypeId) -> Type {
        let parts = parameters.iter().map(|(_, it)| it).chain([result]);
        let parts = parts.map(|part| self.written(cx, part)).collect();
        self.arrow(cx, parts)
    }

    fn vector(&mut self, cx: &Cx, fields: Vec<Type>) -> Type {
        if fields.len() > MAX_FIELDS {
            let message =
                format!("a tuple may have {MAX_FIELDS} fields, but this has {}", fields.len());
            cx.report(Diagnostic::error("limit", message).help("put some in a tuple of their own"));
        }
        self.types.of(Type::Vector, fields)
    }

    fn arrow(&mut self, cx: &Cx, parts: Vec<Type>) -> Type {
        if parts.len() - 1 > MAX_PARAMETERS {
            let message = format!(
                "a function may have {MAX_PARAMETERS} parameters, but this has {}",
                parts.len() - 1
            );
            cx.report(Diagnostic::error("limit", message).help("pass some together, in a tuple"));
        }
        self.types.of(Type::Function, parts)
    }
}
