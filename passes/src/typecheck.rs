//! Holds the program to the static rules, and reports every place that breaks one.
//!
//! The program comes out as it went in. Only its language differs, so that no chain can leave
//! this pass out and still compile.

use foldhash::HashMap;
use rungs_framework::{Cx, Diagnostic, Name, Op, Span, pass};

use crate::ir::Type::{self, Boolean, Integer};
use crate::ir::resolved::{self, Decl, Expr, Place, Stmt};
use crate::ir::typed;

/// The pass `typecheck`.
#[derive(Clone)]
pub struct Typecheck;

/// Checks types, calls, and where `exit`, `return` and `result` stand.
#[pass("typecheck", resolved => typed, checks)]
impl Typecheck {
    fn program(&mut self, cx: &Cx, program: &resolved::ProgramId) -> typed::ProgramId {
        Checker::new(cx, program).block(&cx[program].body, Inside { routine: None, a_loop: false });
        match &cx[program] {}
    }
}

struct Checker<'a> {
    cx: &'a Cx<'a, resolved::Language, typed::Language>,
    /// Names are unique, so one table serves the whole program.
    declared: HashMap<Name, (Declared<'a>, Span)>,
}

#[derive(Clone, Copy)]
enum Declared<'a> {
    Variable { dimensions: usize, ty: Type },
    Routine(&'a resolved::Head),
}

/// What encloses a statement.
#[derive(Clone, Copy)]
struct Inside<'a> {
    routine: Option<&'a resolved::Head>,
    a_loop: bool,
}

impl<'a> Checker<'a> {
    fn new(
        cx: &'a Cx<'a, resolved::Language, typed::Language>,
        program: &resolved::ProgramId,
    ) -> Self {
        let (tree, mut declared) = (cx.input(), HashMap::default());
        let scalar = |ty: Type| Declared::Variable { dimensions: 0, ty };
        for port in &tree[program].ports {
            declared.insert(tree[port].name, (scalar(Integer), tree.span(port)));
        }
        for param in &tree.all::<resolved::Param>(program) {
            declared.insert(tree[param].name, (scalar(tree[param].ty), tree.span(param)));
        }
        for decl in &tree.all::<Decl>(program) {
            let (name, what) = match &tree[decl] {
                Decl::Var { name, ty } => (*name, scalar(*ty)),
                Decl::Array { name, ranges, ty } => {
                    (*name, Declared::Variable { dimensions: ranges.len(), ty: *ty })
                }
                Decl::Routine { head, .. } => (tree[head].name, Declared::Routine(&tree[head])),
            };
            declared.insert(name, (what, tree.span(decl)));
        }
        Self { cx, declared }
    }

    fn block(&self, block: &resolved::BlockId, inside: Inside) {
        let cx = self.cx;
        for decl in &cx[block].decls {
            cx.visit(decl, || match &cx[decl] {
                Decl::Var { .. } => {}
                Decl::Array { ranges, .. } => ranges.iter().for_each(|range| self.range(range)),
                Decl::Routine { head, body } => {
                    self.block(body, Inside { routine: Some(&cx[head]), a_loop: false })
                }
            });
        }
        self.stmt(&cx[block].body, inside);
    }

    fn range(&self, range: &resolved::RangeId) {
        let resolved::Range { low, high } = self.cx[range];
        if low > high {
            self.cx.visit(range, || {
                self.cx.error("type", format!("no subscript lies in {low}..{high}"))
            });
        }
    }

    fn stmt(&self, stmt: &resolved::StmtId, inside: Inside) {
        let cx = self.cx;
        let looping = Inside { a_loop: true, ..inside };
        let require = |holds: bool, rule: &str| {
            if !holds {
                cx.error("type", rule)
            }
        };
        let may_exit = || require(inside.a_loop, "`exit` must stand in a loop of its own routine");
        cx.visit(stmt, || match &cx[stmt] {
            Stmt::Seq { stmts } => stmts.iter().for_each(|stmt| self.stmt(stmt, inside)),
            Stmt::Nested { block } => self.block(block, inside),
            Stmt::Assign { place, value } => self.expect(value, self.place(place)),
            Stmt::Call { name, arguments } => drop(self.call(*name, arguments, false)),
            Stmt::If { test, then, otherwise } => {
                self.expect(test, Some(Boolean));
                [then].into_iter().chain(otherwise).for_each(|arm| self.stmt(arm, inside));
            }
            Stmt::While { test, body } | Stmt::Repeat { body, until: test } => {
                self.expect(test, Some(Boolean));
                self.stmt(body, looping);
            }
            // Only a language of one's own has this loop.
            Stmt::Forever { body } => self.stmt(body, looping),
            Stmt::Exit => may_exit(),
            Stmt::ExitWhen { test } | Stmt::ExitUnless { test } => {
                may_exit();
                self.expect(test, Some(Boolean));
            }
            Stmt::Return => {
                let in_procedure = inside.routine.is_some_and(|head| head.result.is_none());
                require(in_procedure, "`return` must stand in a procedure");
            }
            Stmt::Result { value } => {
                let result = inside.routine.and_then(|head| head.result);
                require(result.is_some(), "`result` must stand in a function");
                self.expect(value, result);
            }
            Stmt::Read { place, .. } => {
                cx.visit(place, || self.agree(self.place(place), Some(Integer)))
            }
            Stmt::Write { value, .. } => self.expect(value, Some(Integer)),
            Stmt::PutText { .. } => {}
        });
    }

    /// The type of an expression. It is unknown after an error, so that one mistake gives one.
    fn expr(&self, expr: &resolved::ExprId) -> Option<Type> {
        let cx = self.cx;
        let operator = |operands: &[&resolved::ExprId], takes: Type, gives: Type| {
            operands.iter().for_each(|operand| self.expect(operand, Some(takes)));
            Some(gives)
        };
        cx.visit(expr, || match &cx[expr] {
            Expr::Number { .. } => Some(Integer),
            Expr::True | Expr::False => Some(Boolean),
            Expr::Load { place } => self.place(place),
            Expr::Negate { operand } => operator(&[operand], Integer, Integer),
            Expr::Not { operand } => operator(&[operand], Boolean, Boolean),
            Expr::Binary { left, op: Op::And | Op::Or, right }
            | Expr::AndAlso { left, right }
            | Expr::OrElse { left, right } => operator(&[left, right], Boolean, Boolean),
            Expr::Binary { left, op: Op::Eq | Op::Ne, right } => {
                self.expect(right, self.expr(left));
                Some(Boolean)
            }
            Expr::Binary { left, op, right } => {
                operator(&[left, right], Integer, if op.compares() { Boolean } else { Integer })
            }
            Expr::Choose { test, then, otherwise } => {
                self.expect(test, Some(Boolean));
                let ty = self.expr(then);
                self.expect(otherwise, ty);
                ty
            }
            Expr::Apply { name, arguments } => self.call(*name, arguments, true),
        })
    }

    fn place(&self, place: &resolved::PlaceId) -> Option<Type> {
        let (name, subscripts) = match &self.cx[place] {
            Place::Variable { name } => (*name, &[][..]),
            Place::Element { name, subscripts } => (*name, &subscripts[..]),
        };
        subscripts.iter().for_each(|subscript| self.expect(subscript, Some(Integer)));
        let misuse = match self.declared.get(&name)?.0 {
            Declared::Variable { dimensions, ty } if dimensions == subscripts.len() => {
                return Some(ty);
            }
            Declared::Variable { dimensions: 0, .. } => "is not an array".to_owned(),
            Declared::Variable { dimensions, .. } => {
                format!("needs {}", counted(dimensions, "subscript"))
            }
            Declared::Routine(_) => "is a routine, not a variable".to_owned(),
        };
        self.cx.visit(place, || self.misused(name, &misuse));
        None
    }

    fn call(&self, name: Name, arguments: &[resolved::ExprId], wants_result: bool) -> Option<Type> {
        let head = match self.declared.get(&name) {
            Some((Declared::Routine(head), _)) => Some(*head),
            Some(_) => {
                self.misused(name, "is a variable, not a routine");
                None
            }
            None => None,
        };
        let parameters =
            head.map(|head| &head.parameters).filter(|all| all.len() == arguments.len());
        for (position, argument) in arguments.iter().enumerate() {
            self.expect(argument, parameters.map(|all| self.cx[&all[position]].ty));
        }
        let head = head?;
        if parameters.is_none() {
            let takes = counted(head.parameters.len(), "argument");
            self.misused(name, &format!("takes {takes}, not {}", arguments.len()));
        }
        match (head.result, wants_result) {
            (None, true) => self.misused(name, "is a procedure, so it has no result"),
            (Some(_), false) => self.misused(name, "is a function, so its result must be used"),
            _ => {}
        }
        head.result
    }

    fn expect(&self, expr: &resolved::ExprId, wanted: Option<Type>) {
        self.cx.visit(expr, || self.agree(self.expr(expr), wanted));
    }

    fn agree(&self, found: Option<Type>, wanted: Option<Type>) {
        match (wanted, found) {
            (Some(Integer), Some(Boolean)) => {
                self.cx.error("type", "expected an integer, found a truth value")
            }
            (Some(Boolean), Some(Integer)) => {
                self.cx.error("type", "expected a truth value, found an integer")
            }
            _ => {}
        }
    }

    fn misused(&self, name: Name, how: &str) {
        let error = Diagnostic::error("type", format!("`{}` {how}", name.stem()));
        self.cx.report(error.and(self.declared[&name].1, "declared here"));
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
