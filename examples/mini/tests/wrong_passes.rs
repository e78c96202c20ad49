//! `fuzz` finds the usual mistakes from the samples alone, blames their pass, and shrinks them.

mod shown;

use std::collections::BTreeSet;

use mini::convert_assignments::boxed;
use mini::explicate_control::{ExplicateControl, blocks};
use mini::remove_complex_operands::atomic;
use mini::uncover_free::listed;
use mini::uniquify::unique::{self, Expr};
use rungs::fuzz::Problem;
use rungs::prelude::*;

/// What the fuzzer says, once `wrong` has taken the place of the pass of its name.
#[track_caller]
fn found<P>(wrong: P, most_lines: usize) -> String
where
    P: Pass<Input: Ir> + Clone + Send + Sync + 'static,
{
    let (compiler, name) = (Compiler::default().with_ladder(mini::ladder()), wrong.name());
    let compiler = compiler.edit_ladder("mini", |chain| chain.replace(name, wrong.clone()));
    let found = compiler.unwrap().fuzzer().run(&|_| {}).unwrap().found.unwrap();
    let Problem::Fault(shrunk) = &found.problem else { panic!("{found}") };
    assert_eq!(shrunk.report.blamed_pass(), Some(name), "{found}");
    assert!(shrunk.source.text().lines().count() <= most_lines, "{found}");
    found.to_string()
}

#[derive(Clone)]
struct MissesAssigned;

#[pass("uncover-free", unique => listed)]
impl MissesAssigned {
    fn expr(&mut self, cx: &Cx, expr: &unique::ExprId) -> listed::ExprId {
        match &cx[expr] {
            Expr::Lambda { parameters, body } => {
                cx.lambda(parameters.clone(), self.free(cx, expr), self.expr(cx, body))
            }
        }
    }

    /// It has no arm for `set!`.
    fn free(&self, cx: &Cx, expr: &unique::ExprId) -> BTreeSet<Name> {
        match &cx[expr] {
            Expr::Var { name } => [*name].into(),
            Expr::Lambda { parameters, body } => {
                &self.free(cx, body) - &parameters.iter().copied().collect()
            }
            Expr::Let { bindings, body } => {
                let inside = &self.free(cx, body) - &bindings.iter().map(|(x, _)| *x).collect();
                bindings.iter().flat_map(|(_, e)| self.free(cx, e)).chain(inside).collect()
            }
        }
    }
}

#[test]
fn a_free_variable_is_missed() {
    let said = found(MissesAssigned, 4);
    assert!(said.contains("set!"), "{said}");
}

#[derive(Clone)]
struct NeverBoxes;

#[pass("convert-assignments", listed => boxed)]
impl NeverBoxes {
    fn expr(&mut self, cx: &Cx, expr: &listed::ExprId) -> boxed::ExprId {
        match &cx[expr] {
            expr!((lambda (#xs...) (shares #free...) #body)) => {
                expr!((lambda (#xs...) (copies #free...) #body))
            }
        }
    }
}

#[test]
fn a_captured_variable_is_copied() {
    shown::is("copied", &found(NeverBoxes, 5));
}

struct ReturnCalls;

#[pass("return-calls", blocks => blocks)]
impl ReturnCalls {
    fn tail(&mut self, cx: &Cx, tail: &blocks::TailId) -> blocks::TailId {
        match &cx[tail] {
            tail!((tail-call #function #arguments...)) => tail!((return (#function #arguments...))),
        }
    }
}

#[derive(Clone)]
struct LosesTailCalls;

impl Pass for LosesTailCalls {
    type Input = atomic::Tree;
    type Output = blocks::Tree;

    fn name(&self) -> &str {
        "explicate-control"
    }

    fn summary(&self) -> &str {
        "Turns nested expressions into blocks, with no tail call."
    }

    fn run(&mut self, tree: &atomic::Tree, cx: &Context) -> Result<blocks::Tree, Diagnostic> {
        ReturnCalls.run(&ExplicateControl::default().run(tree, cx)?, cx)
    }
}

#[test]
fn a_tail_call_is_lost() {
    let said = found(LosesTailCalls, 6);
    assert!(said.contains("a tail call takes stack"), "{said}");
}
