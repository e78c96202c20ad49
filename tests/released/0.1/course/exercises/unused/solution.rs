//! Warns of variables whose value is never used, and removes the assignments to them.
//!
//! ```text
//! var x; var y
//! x := 1; y := 2; write y   =>   y := 2; write y
//! ```

use std::collections::HashSet;

use rungs::Word;
use rungs::ir::typed::{self, Decl, Expr, Place, Stmt};
use rungs::prelude::*;

/// The pass `unused`.
#[derive(Clone, Default)]
pub struct Unused {
    unused: HashSet<Name>,
}

/// Warns of unused variables, and removes the assignments to them.
#[pass("unused", typed => typed)]
impl Unused {
    fn program(&mut self, cx: &Cx, program: &typed::ProgramId) -> typed::ProgramId {
        let mut loaded = HashSet::new();
        for expr in &cx.input().all(program) {
            if let Expr::Load { place } = &cx[expr]
                && let Place::Variable { name } = cx[place]
            {
                loaded.insert(name);
            }
        }
        for decl in &cx.input().all(program) {
            if let Decl::Var { name, .. } = cx[decl]
                && !loaded.contains(&name)
            {
                let message = format!("the value of `{}` is never used", name.stem());
                cx.visit(decl, || cx.report(Diagnostic::warning("unused", message)));
                self.unused.insert(name);
            }
        }
        match &cx[program] {}
    }

    fn stmt(&mut self, cx: &Cx, stmt: &typed::StmtId) -> typed::StmtId {
        match &cx[stmt] {
            Stmt::Assign { place, value }
                if let Place::Variable { name } = cx[place]
                    && self.unused.contains(&name)
                    && Self::is_harmless(cx, value) =>
            {
                cx.seq([])
            }
        }
    }

    /// Whether computing `value` can neither print nor trap.
    fn is_harmless(cx: &Cx, value: &typed::ExprId) -> bool {
        let may_overflow = matches!(cx.word(), Word::Trapping { .. });
        cx.input().all(value).iter().all(|part| match &cx[part] {
            Expr::Apply { .. } | Expr::Binary { op: Op::Div | Op::UnsignedDiv, .. } => false,
            Expr::Binary { op: Op::Add | Op::Sub | Op::Mul, .. } => !may_overflow,
            Expr::Load { place } => matches!(cx[place], Place::Variable { .. }),
            _ => true,
        })
    }
}
