//! Makes every operand an *atom*: a constant or a variable. The order of evaluation is then plain.
//!
//! ```text
//! (+ (read) (- 1))   =>   (let ([tmp.1 (read)]) (let ([tmp.2 (- 1)]) (+ tmp.1 tmp.2)))
//! ```
//!
//! The test of an `if` or a `while` is no operand. It stays as it is, to become a jump.

use rungs_framework::meaning::Value;
use rungs_framework::{Cx, Name, Op, language, pass};

use super::meanings::{self, Pointers};
use super::uncover_get::uncovered::{self, Expr, ExprId};

language! {
    /// Programs whose operands are atoms. A variable has the kind of its first value.
    pub mod atomic extends uncovered {
        Function { name: Name, parameters: Vec<(Name, Kind)>, body: Expr }
            = "(" "define" "(" name parameters("[" _ ":" _ "]") % " " ")" | body ")"
            => |m| meanings::limited_function(m, name, parameters, m.tail(body));

        Expr {
            - Number; - True; - False; - Void; - Var; - Fetch;
            Atomic { atom: Atom } = atom => |_| atom;
            Let { name: Name, value: Expr, body: Expr }
                = "(" "let" "(" "[" name value "]" ")" | body ")"
                => |m| m.let_(vec![(name, value)], body);

            Negate { operand: Atom } = "(" "-" operand ")"
                => |m| m.binary(m.int(0), Op::Sub, operand);
            Not { operand: Atom } = "(" "not" operand ")" => |m| m.not(operand);
            Compute { op: Arithmetic, left: Atom, right: Atom } = "(" op left right ")"
                => |m| m.binary(left, op.into(), right);
            Compare { op: Comparison, left: Atom, right: Atom } = "(" op left right ")"
                => |m| meanings::compare(m, op, left, right);
            Get { tuple: Atom, index: u32, kind: Kind } = "(" "vector-ref" tuple index ":" kind ")"
                => |m| Pointers::OnlyObjects.get(m, tuple, index, kind);
            Put { tuple: Atom, index: u32, value: Atom } = "(" "vector-set!" tuple index value ")"
                => |m| meanings::put_by_header(m, tuple, index, value);
            Length { tuple: Atom } = "(" "vector-length" tuple ")" => |m| m.length(tuple);
            Arity { closure: Atom } = "(" "procedure-arity" closure ")"
                => |m| meanings::arity(m, closure);
            Apply { function: Callee, arguments: Vec<Atom>, kind: Kind }
                = "(" function arguments % " " ":" kind ")"
                => |m| meanings::limited_call(m, function, arguments);
        }

        Callee -> Value {
            Direct { function: Name } = "(" "fun-ref" function ")" => |m| m.function(function);
            Indirect { variable: Name } = variable => |m| m.load(m.variable(variable));
        }

        Atom -> Value {
            Number { value: Int } = value => |m| m.int(value);
            True {} = "#t" => |m| m.int(1);
            False {} = "#f" => |m| m.int(0);
            Void {} = "(" "void" ")" => |m| m.int(0);
            Var { name: Name } = name => |m| m.load(m.variable(name));
        }
    }
}

/// The pass `remove-complex-operands`.
#[derive(Clone, Default)]
pub struct RemoveComplexOperands;

/// The temporaries that must be bound first, in order.
type Temps = Vec<(Name, atomic::ExprId)>;

/// Gives each complex operand a temporary.
#[pass("remove-complex-operands", uncovered => atomic)]
impl RemoveComplexOperands {
    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> atomic::ExprId {
        match &cx[expr] {
            Expr::Number { .. } | Expr::True | Expr::False | Expr::Void | Expr::Var { .. } => {
                cx.atomic(self.operand(cx, expr).0)
            }
            Expr::Fetch { name } => cx.atomic(cx.var(name)),
            Expr::Let { name, value, body, .. } => {
                cx.let_(name, self.expr(cx, value), self.expr(cx, body))
            }
            Expr::Negate { .. }
            | Expr::Not { .. }
            | Expr::Compute { .. }
            | Expr::Compare { .. }
            | Expr::Get { .. }
            | Expr::Put { .. }
            | Expr::Length { .. }
            | Expr::Arity { .. }
            | Expr::Apply { .. } => {
                let (operation, temps) = self.operation(cx, expr);
                temps.into_iter().rfold(operation, |body, (temp, value)| cx.let_(temp, value, body))
            }
        }
    }

    /// Its generated cases hand each child to `operand` or `callee`, and gather the temporaries.
    fn operation(&mut self, cx: &Cx, expr: &ExprId) -> (atomic::ExprId, Temps) {
        match &cx[expr] {
            Expr::Number { .. }
            | Expr::True
            | Expr::False
            | Expr::Void
            | Expr::Var { .. }
            | Expr::Fetch { .. }
            | Expr::Let { .. } => (self.expr(cx, expr), vec![]),
        }
    }

    fn operand(&mut self, cx: &Cx, expr: &ExprId) -> (atomic::AtomId, Temps) {
        match &cx[expr] {
            Expr::Number { value } => (cx.number(value), vec![]),
            Expr::True => (cx.true_(), vec![]),
            Expr::False => (cx.false_(), vec![]),
            Expr::Void => (cx.void(), vec![]),
            Expr::Var { name } => (cx.var(name), vec![]),
            _ => {
                let temp = cx.fresh("tmp");
                (cx.var(temp), vec![(temp, self.expr(cx, expr))])
            }
        }
    }

    fn callee(&mut self, cx: &Cx, expr: &ExprId) -> (atomic::CalleeId, Temps) {
        match &cx[expr] {
            Expr::FunRef { function } => (cx.direct(function), vec![]),
            _ => {
                let temp = cx.fresh("code");
                (cx.indirect(temp), vec![(temp, self.expr(cx, expr))])
            }
        }
    }
}
