//! Makes every operand an *atom*: a number or a variable. The order of evaluation is then plain.
//!
//! ```text
//! (+ (read) 1)   =>   (let ([t.1 (read)]) (+ t.1 1))
//! ```
//!
//! A variable that is assigned counts as complex, since a later operand may change it.

use std::collections::HashSet;

use rungs::meaning::Value;
use rungs::prelude::*;

use crate::convert_closures::closed::{self, Expr, ExprId};

language! {
    /// Programs whose operands are atoms.
    pub mod atomic extends closed {
        Expr {
            - Number; - Var;
            Atomic { atom: Atom } = atom => |_| atom;
            Prim { op: Op, left: Atom, right: Atom } = "(" op left right ")"
                => |m| m.binary(left, op, right);
            Tuple { fields: Vec<Atom> } = "(" "vector" fields % " " ")" => |m| m.object(fields);
            Get { tuple: Atom, index: u32 } = "(" "vector-ref" tuple index ")"
                => |m| m.load(m.field(tuple, m.int(index)));
            Put { tuple: Atom, index: u32, value: Atom } = "(" "vector-set!" tuple index value ")"
                => |m| m.after(m.store(m.field(tuple, m.int(index)), value), m.int(0));
            Apply { function: Atom, arguments: Vec<Atom> } = "(" function arguments % " " ")"
                => |m| m.invoke(function, arguments);
        }
        Atom -> Value {
            Number { value: Int } = value => |m| m.int(value);
            Var { name: Name } = name => |m| m.value_of(name);
        }
    }
}

// ANCHOR: pass
#[derive(Clone, Default)]
pub struct RemoveComplexOperands {
    assigned: HashSet<Name>,
}

/// The temporaries that must be bound first, in order.
type Temps = Vec<(Name, atomic::ExprId)>;

/// Gives each complex operand a temporary.
#[pass("remove-complex-operands", closed => atomic)]
impl RemoveComplexOperands {
    fn program(&mut self, cx: &Cx, program: &closed::ProgramId) -> atomic::ProgramId {
        for expr in &cx.input().all(program) {
            if let Expr::Set { name, .. } = cx[expr] {
                self.assigned.insert(name);
            }
        }
        match &cx[program] {}
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> atomic::ExprId {
        match &cx[expr] {
            expr!(#n:Int) => expr!(#n),
            expr!(#x:Name) => expr!(#x),
            Expr::Prim { .. }
            | Expr::Tuple { .. }
            | Expr::Get { .. }
            | Expr::Put { .. }
            | Expr::Apply { .. } => {
                let (operation, temps) = self.operation(cx, expr);
                temps.into_iter().rfold(operation, |body, temp| cx.let_([temp], body))
            }
        }
    }

    /// Its generated cases hand each operand to `operand`, which is the one method to give an atom.
    fn operation(&mut self, cx: &Cx, expr: &ExprId) -> (atomic::ExprId, Temps) {
        match &cx[expr] {
            Expr::Number { .. } | Expr::Var { .. } => unreachable!("an atom has no operands"),
        }
    }

    fn operand(&mut self, cx: &Cx, expr: &ExprId) -> (atomic::AtomId, Temps) {
        match &cx[expr] {
            expr!(#n:Int) => (atom!(#n), vec![]),
            expr!(#x:Name) if !self.assigned.contains(x) => (atom!(#x), vec![]),
            _ => {
                let temp = cx.fresh("t");
                (atom!(#temp:Name), vec![(temp, self.expr(cx, expr))])
            }
        }
    }
}
// ANCHOR_END: pass
