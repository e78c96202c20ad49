//! Marks each read of a variable that is assigned, since it matters when such a read happens.
//!
//! ```text
//! (+ x (begin (set! x 10) x))   =>   (+ (get! x) (begin (set! x 10) (get! x)))
//! ```
//!
//! The next pass lets a bare variable wait until its operator is due, but keeps a `get!` in its turn.

use foldhash::HashSet;
use rungs_framework::{Cx, Name, pass};

use super::allocated::{self, Expr};
use super::uncovered;

/// The pass `uncover-get!`.
#[derive(Clone, Default)]
pub struct UncoverGet {
    assigned: HashSet<Name>,
}

/// Marks each read of a variable that is assigned.
#[pass("uncover-get!", allocated => uncovered)]
impl UncoverGet {
    fn program(&mut self, cx: &Cx, program: &allocated::ProgramId) -> uncovered::ProgramId {
        for expr in &cx.input().all(program) {
            if let Expr::Set { name, .. } = cx[expr] {
                self.assigned.insert(name);
            }
        }
        match &cx[program] {}
    }

    fn expr(&mut self, cx: &Cx, expr: &allocated::ExprId) -> uncovered::ExprId {
        match &cx[expr] {
            expr!(#x:Name) if self.assigned.contains(x) => expr!((get! #x)),
        }
    }
}
