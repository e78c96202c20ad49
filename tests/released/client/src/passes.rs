//! Passes over trees, three-address code and machine code, put into the standard chains.

use rungs::Variant;
use rungs::check::Verdict;
use rungs::ir::numeric::{self, Expr};
use rungs::machines::tm::{Instruction, RegisterOp};
use rungs::machines::{Entry, Line};
use rungs::passes::optimise::Optimisation;
use rungs::passes::quads::Atom;
use rungs::prelude::*;
use rungs::targets::Object;
use rungs::testing::warnings;

#[derive(Clone)]
struct Commute;

/// Swaps the operands of every operator, and says so.
#[pass("commute", numeric => numeric)]
impl Commute {
    fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
        match &cx[expr] {
            Expr::Binary { left, op, right } => {
                cx.report(Diagnostic::warning("commute", "swapped"));
                cx.binary(self.expr(cx, right), *op, self.expr(cx, left))
            }
        }
    }
}

#[derive(Clone)]
struct AddInstead;

impl Pass for AddInstead {
    type Input = Object<Instruction>;
    type Output = Object<Instruction>;

    fn name(&self) -> &str {
        "add-instead"
    }

    fn summary(&self) -> &str {
        "Adds where it should subtract."
    }

    fn run(&mut self, Object(code): &Self::Input, _: &Context) -> Result<Self::Output, Diagnostic> {
        let mut code = code.clone();
        for line in &mut code.lines {
            if let Line::Entry(Entry { instruction: Instruction::Registers(op, ..), .. }) = line
                && *op == RegisterOp::Sub
            {
                *op = RegisterOp::Add;
            }
        }
        Ok(Object(code))
    }
}

fn zero_numbers() -> Optimisation {
    Optimisation::new("zero-numbers", "Takes every number for 0.", |routine, _| {
        let stmts = routine.blocks.iter_mut().flat_map(|block| &mut block.stmts);
        for atom in stmts.flat_map(|(stmt, _)| stmt.atoms_mut()) {
            if let Atom::Number(number) = atom {
                *number = Int::ZERO;
            }
        }
    })
}

#[track_caller]
fn assert_blames(compiler: Result<Compiler, Diagnostic>, variant: Variant, pass: &str) {
    let compiler = compiler.unwrap();
    let route =
        compiler.front_end("tiny").unwrap().route_to(compiler.target("tm").unwrap(), variant);
    let report = route.unwrap().check(&Source::new("a.tny", "read x; write x - 1"), "5").unwrap();
    assert_eq!((report.verdict(), report.blamed_pass()), (Verdict::Differ, Some(pass)));
}

#[test]
fn a_wrong_pass_is_blamed_wherever_it_stands() {
    let standard = Compiler::standard;
    let tree = standard().edit(|chain| chain.insert_after("booleans", Commute));
    assert_blames(tree, Variant::Plain, "commute");
    let code = standard().edit_target("tm", |chain| chain.insert_before("link", AddInstead));
    assert_blames(code, Variant::Plain, "add-instead");
    let quads = standard().edit_optimising(|it| it.insert_after("three-address", zero_numbers()));
    assert_blames(quads, Variant::Optimising, "zero-numbers");
}

#[test]
fn a_pass_can_warn() {
    assert!(warnings(Commute, "begin write 1 + 2 end").contains("swapped"));
}
