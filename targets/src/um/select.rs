//! Chooses UM instructions.
//!
//! ```text
//! x[^0:4] := x[^0:4] - 1   =>   ortho   r3, 4
//!                               index   r1, r6, r3
//!                               ortho   r2, 1
//!                               nand    r1, r1, r1     there is no subtraction
//!                               add     r1, r1, r2
//!                               nand    r1, r1, r1
//!                               ortho   r3, 4
//!                               amend   r6, r3, r1
//! ```
//!
//! Every value ends up in r1. `top` is the first offset from the frame at which nothing is waiting.
//! The code never makes the machine fail, since a UM need not notice: each trap is a marked halt.

use rungs_framework::{Context, Diagnostic, Name, Op, Pass, Span, Writing, pass};
use rungs_machines::um::Instruction;
use rungs_machines::um::Operator::{Add, Amend, Cmov, Div, Index, Mul, Nand};
use rungs_machines::{Instruction as _, Mark};
use rungs_passes::ir::chained::{self, Expr, ExprId, Jump, Place, Stmt};

use super::coder::{Coder, Outcome, bits};
use super::frames::{DATA, RESULT, RIGHT, SCRATCH};
use super::runtime::{DIVISION_BY_ZERO, SIGNED_DIVIDE};
use crate::{Object, Selects};

/// The pass `select` for UM.
#[derive(Clone)]
pub struct Select;

/// Chooses UM instructions, and builds the operators that it lacks from those that it has.
#[pass("select")]
impl Select {
    fn run(
        &mut self,
        tree: &chained::Tree,
        context: &Context,
    ) -> Result<Object<Instruction>, Diagnostic> {
        let chained::Program { ports, routines } = &tree[&tree.root()];
        let (main, others) = routines.split_last().expect("there is a main routine");
        let mut selector = Selector { tree, code: Coder::new(tree.into(), tree.names(), context) };
        if !ports.is_empty() {
            selector.code.out.refuse_ports();
        }
        for routine in [main].into_iter().chain(others) {
            selector.visit(routine, Selector::routine);
        }
        selector.code.finish()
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
        self.code.open(routine.name);
        self.visit_blocks(
            &routine.blocks,
            |this, label| this.code.out.label(label),
            Self::stmt,
            Self::end,
        );
        self.code.close();
    }

    fn end(&mut self, end: &Jump, next: Option<Name>) {
        let top = self.code.shape().size;
        match *end {
            Jump::Goto { target } if next == Some(target) => {}
            Jump::Goto { target } => self.code.goto(target),
            Jump::Branch { test, then, otherwise } => self.branch(&test, then, otherwise, top),
            Jump::Return => self.code.leave(),
            Jump::Result { value } => {
                self.expr(&value, top);
                self.code.leave();
            }
            Jump::Fail { trap } => {
                self.code.out.emit_marked(Instruction::halt(), Some(Mark::Trap(trap)))
            }
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        let top = self.code.shape().size;
        match stmt {
            Stmt::Assign { place, value } => {
                self.store(place, top, |this, top| this.expr(value, top))
            }
            Stmt::Read { how, place } => self.store(place, top, |this, _| this.code.read(*how)),
            // Only S-UM under `--textbook` prints a value as a byte.
            Stmt::Write { how: Writing::Byte, value } => {
                self.expr(value, top);
                self.code.write_byte(RESULT, RIGHT);
            }
            Stmt::Write { how, value } => {
                self.expr(value, top);
                self.code.write_number(*how);
            }
            Stmt::Call { links, name, arguments } => self.call(*name, *links, arguments, top),
            Stmt::PutText { text } => self.code.put_bytes(text.bytes()),
        }
    }

    fn store(
        &mut self,
        place: &chained::PlaceId,
        top: usize,
        value: impl FnOnce(&mut Self, usize),
    ) {
        match self.tree[place] {
            Place::Variable { links, offset, .. } => {
                value(self, top);
                self.code.address(links, offset.cast_unsigned());
                self.code.op(Amend, DATA, SCRATCH, RESULT);
            }
            Place::Element { links, offset, index, .. } => {
                self.element(links, offset, &index, top);
                self.code.store_at(top, RESULT);
                value(self, top + 1);
                self.code.load_at(RIGHT, top);
                self.code.op(Amend, DATA, RIGHT, RESULT);
            }
        }
    }

    /// Builds the callee's frame at `top`.
    fn call(&mut self, callee: Name, links: usize, arguments: &[ExprId], top: usize) {
        let mut free = top;
        for (argument, offset) in arguments.iter().zip(self.code.parameters(callee, top)) {
            self.expr(argument, free);
            self.code.store_at(offset, RESULT);
            free = free.max(offset + 1);
        }
        self.code.call(callee, links, top);
    }
}

/// Values.
impl Selector<'_> {
    fn expr(&mut self, id: &ExprId, top: usize) {
        self.visit(id, |this, expr| match expr {
            Expr::Number { value } => this.code.constant(RESULT, bits(value)),
            Expr::Load { place } => match this.tree[place] {
                Place::Variable { links, offset, .. } => {
                    this.code.load(RESULT, links, offset.cast_unsigned())
                }
                Place::Element { links, offset, index, .. } => {
                    this.element(links, offset, &index, top);
                    this.code.op(Index, RESULT, DATA, RESULT);
                }
            },
            Expr::Binary { left, op, right } if !is_test(*op) => {
                this.operands(left, right, top);
                this.arithmetic(*op, right);
            }
            Expr::Binary { .. } | Expr::Not { .. } => this.one_of(id, 1, 0, top),
            Expr::Apply { links, name, arguments } => this.call(*name, *links, arguments, top),
            Expr::Negate { operand } => {
                this.expr(operand, top);
                this.code.op(Nand, RESULT, RESULT, RESULT);
                this.code.add_constant(RESULT, RESULT, 1);
            }
            Expr::Choose { test, then, otherwise } => this.choose(test, then, otherwise, top),
            Expr::Checked { value, low, high } => {
                this.expr(value, top);
                this.code.add_constant(RIGHT, RESULT, low.wrapping_neg().cast_unsigned());
                this.code.check_distance(RIGHT, *low, *high, RIGHT);
            }
        });
    }

    /// Computes two values into [`RESULT`] and [`RIGHT`]. The left one waits in the frame, unless
    /// the right one needs no register but its own.
    fn operands(&mut self, left: &ExprId, right: &ExprId, top: usize) {
        self.expr(left, top);
        match &self.tree[right] {
            Expr::Number { value } => self.code.constant(RIGHT, bits(value)),
            Expr::Load { place }
                if let Place::Variable { links, offset, .. } = self.tree[place] =>
            {
                self.code.load(RIGHT, links, offset.cast_unsigned())
            }
            _ => {
                self.code.store_at(top, RESULT);
                self.expr(right, top + 1);
                self.code.copy(RIGHT, RESULT);
                self.code.load_at(RESULT, top);
            }
        }
    }

    fn arithmetic(&mut self, op: Op, right: &ExprId) {
        if op.signed() == Op::Div && self.number(right).is_none_or(|divisor| divisor == 0) {
            self.code.goto_if_zero(RIGHT, DIVISION_BY_ZERO.name.into());
        }
        match op {
            Op::Add => self.code.op(Add, RESULT, RESULT, RIGHT),
            Op::Sub => self.code.subtract(RESULT, RIGHT),
            Op::Mul => self.code.op(Mul, RESULT, RESULT, RIGHT),
            Op::UnsignedDiv => self.code.op(Div, RESULT, RESULT, RIGHT),
            Op::Div => self.code.goto_and_link(SIGNED_DIVIDE.name.into()),
            _ => unreachable!("`{op}` is a test"),
        }
    }

    fn choose(&mut self, test: &ExprId, then: &ExprId, otherwise: &ExprId, top: usize) {
        if let (Some(then), Some(otherwise)) = (self.number(then), self.number(otherwise)) {
            return self.one_of(test, then, otherwise, top);
        }
        let [yes, no, join] = ["then", "else", "join"].map(|stem| self.code.out.fresh(stem));
        self.branch(test, yes, no, top);
        self.code.out.label(yes);
        self.expr(then, top);
        self.code.goto(join);
        self.code.out.label(no);
        self.expr(otherwise, top);
        self.code.out.label(join);
    }

    /// Chooses between two numbers, which takes no jump.
    fn one_of(&mut self, test: &ExprId, then: u32, otherwise: u32, top: usize) {
        let outcome = self.test(test, top);
        let (if_not_zero, if_zero) = outcome.order(then, otherwise);
        if outcome.register == RESULT {
            self.code.copy(RIGHT, RESULT);
        }
        self.code.constant(RESULT, if_zero);
        self.code.constant(SCRATCH, if_not_zero);
        self.code.op(Cmov, RESULT, SCRATCH, RIGHT);
    }

    fn number(&self, expr: &ExprId) -> Option<u32> {
        if let Expr::Number { value } = &self.tree[expr] { Some(bits(value)) } else { None }
    }
}

/// Tests. All that UM can ask is whether a word is 0.
impl Selector<'_> {
    fn branch(&mut self, test: &ExprId, then: Name, otherwise: Name, top: usize) {
        let outcome = self.test(test, top);
        let (if_not_zero, if_zero) = outcome.order(then, otherwise);
        self.code.branch(outcome.register, if_not_zero, if_zero);
    }

    fn test(&mut self, id: &ExprId, top: usize) -> Outcome {
        let mut outcome = Outcome { register: RESULT, inverted: false };
        self.visit(id, |this, expr| match expr {
            Expr::Not { operand } => {
                outcome = this.test(operand, top);
                outcome.inverted ^= true;
            }
            Expr::Binary { left, op: op @ (Op::Eq | Op::Ne), right }
                if this.number(right) == Some(0) =>
            {
                this.expr(left, top);
                outcome.inverted = *op == Op::Eq;
            }
            Expr::Binary { left, op, right } if is_test(*op) => {
                this.operands(left, right, top);
                outcome = this.compare(*op);
            }
            _ => this.expr(id, top),
        });
        outcome
    }

    fn compare(&mut self, op: Op) -> Outcome {
        if matches!(op, Op::Lt | Op::Le | Op::Gt | Op::Ge) {
            self.code.flip_signs(RESULT, RIGHT);
        }
        let mut register = RESULT;
        match op.signed() {
            Op::And => self.code.op(Cmov, RESULT, RIGHT, RESULT),
            Op::Or => self.code.op(Cmov, RESULT, RIGHT, RIGHT),
            Op::Eq | Op::Ne => self.code.subtract(RESULT, RIGHT),
            Op::Gt | Op::Le => self.code.keep_if_less(RIGHT, RESULT),
            _ => {
                self.code.keep_if_less(RESULT, RIGHT);
                register = RIGHT;
            }
        }
        Outcome { register, inverted: matches!(op, Op::Eq | Op::Le | Op::Ge) }
    }
}

/// Addresses.
impl Selector<'_> {
    /// Computes the address of an element into [`RESULT`].
    fn element(&mut self, links: usize, offset: i32, index: &ExprId, top: usize) {
        self.expr(index, top);
        self.code.address(links, offset.cast_unsigned());
        self.code.op(Add, RESULT, RESULT, SCRATCH);
    }
}

fn is_test(op: Op) -> bool {
    op.compares() || matches!(op, Op::And | Op::Or)
}
