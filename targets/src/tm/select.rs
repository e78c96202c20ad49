//! Chooses TM instructions by the templates of the original TINY compiler.
//!
//! ```text
//! x[^0:1] := x[^0:1] - 1   =>   LD   0,1(5)
//!                               ST   0,0(6)     the left operand waits
//!                               LDC  0,1(0)
//!                               LD   1,0(6)
//!                               SUB  0,1,0
//!                               ST   0,1(5)
//! ```
//!
//! Every value ends up in register 0. `depth` is how many words are waiting below the frame.

use rungs_framework::{Context, Diagnostic, Name, Op, Pass, Span, pass};
use rungs_machines::tm::MemoryOp::{self, Jeq, Jne, Ld, Lda, Ldc, St};
use rungs_machines::tm::RegisterOp::{self, Add, Div, In, Mul, Out, Sub};
use rungs_machines::tm::{Instruction, PC};
use rungs_machines::{Instruction as _, Mark};
use rungs_passes::ir::chained::{self, Expr, ExprId, Jump, Place, Stmt};

use super::coder::{Coder, jump_for};
use super::frames::{FRAME, LEFT, RESULT, SCRATCH};
use super::runtime::{COMPARE, UNSIGNED_DIVIDE};
use crate::{Object, Selects};

/// The pass `select` for TM.
#[derive(Clone)]
pub struct Select;

/// Chooses TM instructions, with each value in register 0.
#[pass("select")]
impl Select {
    fn run(
        &mut self,
        tree: &chained::Tree,
        context: &Context,
    ) -> Result<Object<Instruction>, Diagnostic> {
        let chained::Program { ports, routines } = &tree[&tree.root()];
        let (main, others) = routines.split_last().expect("there is a main routine");
        let code = Coder::new(tree.into(), SCRATCH, tree.names(), context);
        let mut selector = Selector { tree, code };
        if !ports.is_empty() {
            selector.code.out.refuse_ports();
        }
        selector.blocks(&tree[main].blocks);
        others.iter().for_each(|routine| selector.visit(routine, Selector::routine));
        Ok(selector.code.finish())
    }
}

struct Selector<'a> {
    tree: &'a chained::Tree,
    code: Coder<'a>,
}

impl<'a> Selects<'a, chained::Language> for Selector<'a> {
    fn tree_and_span(&mut self) -> (&'a chained::Tree, &mut Span) {
        (self.tree, &mut self.code.out.span)
    }
}

/// Routines and statements.
impl Selector<'_> {
    fn routine(&mut self, routine: &chained::Routine) {
        let check = self.code.open(routine.name);
        self.blocks(&routine.blocks);
        self.code.close(check);
    }

    fn blocks(&mut self, blocks: &[chained::BlockId]) {
        self.visit_blocks(blocks, |this, label| this.code.out.label(label), Self::stmt, Self::end);
    }

    fn end(&mut self, end: &Jump, next: Option<Name>) {
        match *end {
            Jump::Goto { target } => self.code.goto(target, next),
            Jump::Branch { test, then, otherwise } if next == Some(otherwise) => {
                self.expr(&test, 0);
                self.code.jump(Jne, RESULT, then);
            }
            Jump::Branch { test, then, otherwise } => {
                self.expr(&test, 0);
                self.code.jump(Jeq, RESULT, otherwise);
                self.code.goto(then, next);
            }
            Jump::Return => self.code.leave(),
            Jump::Result { value } => {
                self.expr(&value, 0);
                self.code.leave();
            }
            Jump::Fail { trap } => {
                self.code.out.emit_marked(Instruction::halt(), Some(Mark::Trap(trap)))
            }
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Assign { place, value } => {
                self.store(place, |this, depth| this.expr(value, depth))
            }
            Stmt::Read { how, place } => {
                self.store(place, |this, _| {
                    this.code.out.read(*how, Instruction::Registers(In, RESULT, 0, 0))
                });
            }
            Stmt::Write { how, value } => {
                self.expr(value, 0);
                self.code.out.write(*how, Instruction::Registers(Out, RESULT, 0, 0));
            }
            Stmt::Call { links, name, arguments } => self.call(*name, *links, arguments, 0),
            Stmt::PutText { .. } => self.code.out.refuse_text(),
        }
    }

    fn store(&mut self, place: &chained::PlaceId, value: impl FnOnce(&mut Self, i32)) {
        match self.tree[place] {
            Place::Variable { links, offset, .. } => {
                value(self, 0);
                let frame = self.code.frame(links);
                self.code.based(St, RESULT, offset, frame);
            }
            Place::Element { links, offset, index, .. } => {
                self.element(links, &index, 0);
                self.wait_during(0, value);
                self.code.based(St, RESULT, offset, LEFT);
            }
        }
    }

    /// The callee's frame lies below what is waiting, and its arguments' operands wait below that.
    fn call(&mut self, callee: Name, links: usize, arguments: &[ExprId], depth: i32) {
        let (below, places) = self.code.prepare(callee, depth);
        for (argument, place) in arguments.iter().zip(places) {
            self.expr(argument, below);
            self.code.based(St, RESULT, place, FRAME);
        }
        self.code.call(callee, links, below);
    }
}

/// Expressions.
impl Selector<'_> {
    fn expr(&mut self, expr: &ExprId, depth: i32) {
        self.visit(expr, |this, expr| match expr {
            Expr::Number { value } => {
                this.code.based(Ldc, RESULT, value.to().expect("it fits the word"), 0)
            }
            Expr::Load { place } => this.load(place, depth),
            Expr::Binary { left, op, right } => this.binary(left, *op, right, depth),
            Expr::Apply { links, name, arguments } => this.call(*name, *links, arguments, depth),
            Expr::Negate { operand } => {
                this.expr(operand, depth);
                this.code.based(Ldc, LEFT, 0, 0);
                this.operate(Sub);
            }
            Expr::Not { operand } => {
                this.expr(operand, depth);
                this.truth(Jeq);
            }
            Expr::Choose { test, then, otherwise } => {
                let (no, join) = (this.code.out.fresh("else"), this.code.out.fresh("join"));
                this.expr(test, depth);
                this.code.jump(Jeq, RESULT, no);
                this.expr(then, depth);
                this.code.goto(join, None);
                this.code.out.label(no);
                this.expr(otherwise, depth);
                this.code.out.label(join);
            }
            Expr::Checked { value, low, high } => {
                this.expr(value, depth);
                this.code.check(RESULT, *low, *high, LEFT);
            }
        });
    }

    fn load(&mut self, place: &chained::PlaceId, depth: i32) {
        let (offset, base) = match self.tree[place] {
            Place::Variable { links, offset, .. } => (offset, self.code.frame(links)),
            Place::Element { links, offset, index, .. } => {
                self.element(links, &index, depth);
                (offset, RESULT)
            }
        };
        self.code.based(Ld, RESULT, offset, base);
    }

    /// Computes an index plus the address of a frame.
    fn element(&mut self, links: usize, index: &ExprId, depth: i32) {
        self.expr(index, depth);
        let frame = self.code.frame(links);
        self.code.out.emit(Instruction::Registers(Add, RESULT, RESULT, frame));
    }

    fn binary(&mut self, left: &ExprId, op: Op, right: &ExprId, depth: i32) {
        self.expr(left, depth);
        let is_zero = matches!(&self.tree[right], Expr::Number { value } if value.is_zero());
        if is_zero && op.compares() && op.signed() == op {
            return self.truth(jump_for(op));
        }
        self.wait_during(depth, |this, depth| this.expr(right, depth));
        match op {
            Op::Add | Op::Or => self.operate(Add),
            Op::Sub | Op::Eq | Op::Ne => self.operate(Sub),
            Op::Mul | Op::And => self.operate(Mul),
            Op::Div => self.operate(Div),
            Op::UnsignedDiv => self.code.jump_and_link(SCRATCH, UNSIGNED_DIVIDE.name),
            Op::Lt | Op::Le | Op::Gt | Op::Ge => self.code.jump_and_link(SCRATCH, COMPARE.name),
            Op::UnsignedLt | Op::UnsignedGt => {
                // With their top bits flipped, unsigned words compare as signed ones do.
                self.code.based(Lda, LEFT, i32::MIN, LEFT);
                self.code.based(Lda, RESULT, i32::MIN, RESULT);
                self.code.jump_and_link(SCRATCH, COMPARE.name);
            }
        }
        if op.compares() || op == Op::Or {
            self.truth(jump_for(op));
        }
    }

    /// Keeps the result while `compute` makes another, and then brings it back as the left one.
    fn wait_during(&mut self, depth: i32, compute: impl FnOnce(&mut Self, i32)) {
        self.code.reach(depth + 1);
        self.code.based(St, RESULT, -depth, FRAME);
        compute(self, depth + 1);
        self.code.based(Ld, LEFT, -depth, FRAME);
    }

    /// Turns the result into 1 if `jump` would be taken on it, and otherwise into 0.
    fn truth(&mut self, jump: MemoryOp) {
        self.code.based(jump, RESULT, 2, PC);
        self.code.based(Ldc, RESULT, 0, 0);
        self.code.based(Lda, PC, 1, PC);
        self.code.based(Ldc, RESULT, 1, 0);
    }

    fn operate(&mut self, op: RegisterOp) {
        self.code.out.emit(Instruction::Registers(op, RESULT, LEFT, RESULT));
    }
}
