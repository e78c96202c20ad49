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

use std::collections::HashMap;

use rungs_framework::{Context, Diagnostic, Int, Name, Op, Pass, Reading, Span, Writing};
use rungs_machines::um::Operator::{Add, Alloc, Amend, Cmov, Div, Index, Mul, Nand, Output};
use rungs_machines::um::{Instruction, Register};
use rungs_machines::{Instruction as _, Line, Mark};
use rungs_passes::CallGraph;
use rungs_passes::ir::Contents;
use rungs_passes::ir::chained::{self, Expr, ExprId, Jump, Place, Slot, Stmt};

use super::frames::{DATA, FRAME, FRAMES, LINK, RESULT, RIGHT, SCRATCH, SPARE};
use super::frames::{RETURN_ADDRESS, STATIC_LINK};
use super::runtime::{DIVISION_BY_ZERO, NOT_A_BYTE, OUT_OF_BOUNDS, STACK_FULL};
use super::runtime::{GET_BYTE, GET_NUMBER, digits_after_minus};
use super::runtime::{PUT_NUMBER, PUT_UNSIGNED, SIGNED_DIVIDE};
use crate::{Emitter, Object, Selects};

/// The words of stack that a recursive program asks for.
const STACK_WORDS: usize = 1 << 20;

/// The pass `select` for UM.
#[derive(Clone)]
pub struct Select;

impl Pass for Select {
    type Input = chained::Tree;
    type Output = Object<Instruction>;

    fn name(&self) -> &str {
        "select"
    }

    fn summary(&self) -> &str {
        "Chooses UM instructions, and builds the operators that it lacks from those that it has."
    }

    fn run(&mut self, tree: &chained::Tree, context: &Context) -> Result<Self::Output, Diagnostic> {
        let chained::Program { ports, routines } = &tree[&tree.root()];
        let (main, others) = routines.split_last().expect("there is a main routine");
        let mut selector = Selector {
            tree,
            out: Emitter::new(tree.names(), context),
            frames: routines.iter().map(|id| (tree[id].name, &tree[&tree[id].frame])).collect(),
            routine: tree[main].name,
            calls: CallGraph::default(),
            extents: HashMap::new(),
        };
        if !ports.is_empty() {
            selector.out.refuse("has no in/out frame, so that needs the pass `lower-in-out`");
        }
        let main_code = selector.routine(main);
        let other_code: Vec<_> = others.iter().map(|routine| selector.routine(routine)).collect();

        // Only now is it known how much memory there must be. Just the routines that recurse check
        // their frame against the limit, so past it there is room for each routine once more.
        let Selector { mut out, calls, extents, .. } = selector;
        let (recursive, each_once) = (calls.recursive(), extents.values().sum::<usize>());
        let limit = each_once + STACK_WORDS;
        let needed =
            calls.deepest(tree[main].name, |name| extents[&name]).unwrap_or(limit + each_once);
        let size = u32::try_from(needed).map_err(|_| {
            let message = format!("the frames need {needed} words, but there are {}", u32::MAX);
            Diagnostic::error("limit", message)
        })?;

        out.constant(SCRATCH, size);
        out.op(Alloc, 0, DATA, SCRATCH);
        out.assembly.lines.extend(main_code);
        for (routine, code) in others.iter().zip(other_code) {
            out.span = tree.span(routine);
            out.label(tree[routine].name);
            if recursive.contains(&tree[routine].name) {
                out.constant(SCRATCH, limit as u32);
                out.op(Div, RIGHT, FRAME, SCRATCH);
                out.goto_unless_zero(RIGHT, STACK_FULL.name.into());
            }
            out.assembly.lines.extend(code);
        }
        Ok(out.finish())
    }
}

struct Selector<'a> {
    tree: &'a chained::Tree,
    out: Emitter<'a, Instruction>,
    frames: HashMap<Name, &'a chained::Frame>,
    /// The routine that is being translated.
    routine: Name,
    calls: CallGraph,
    /// The most words that each routine uses, for its frame and for what waits above that.
    extents: HashMap<Name, usize>,
}

/// Where a test has left its outcome.
#[derive(Clone, Copy)]
struct Outcome {
    register: Register,
    /// Whether 0 there means true. Otherwise anything else does.
    inverted: bool,
}

impl<'a> Selects<'a, chained::Language> for Selector<'a> {
    fn tree_and_span(&mut self) -> (&'a chained::Tree, &mut Span) {
        (self.tree, &mut self.out.span)
    }
}

/// Routines and statements.
impl Selector<'_> {
    /// The code of a routine, without its label.
    fn routine(&mut self, routine: &chained::RoutineId) -> Vec<Line<Instruction>> {
        self.visit(routine, |this, routine| {
            this.routine = routine.name;
            this.check_frame();
            this.reach(this.frame().size);
            if this.frame().level > 0 {
                this.store_at(RETURN_ADDRESS as usize, LINK);
            }
            this.blocks(&routine.blocks);
        });
        std::mem::take(&mut self.out.assembly.lines)
    }

    fn check_frame(&self) {
        let chained::Frame { level, contents, slots, .. } = self.frame();
        let convention = if *level == 0 { FRAMES.main } else { FRAMES.routine };
        if *contents == Contents::Zeroed && !convention.zeroed {
            self.out.refuse("does not zero a routine's frame, so `frame-layout` must");
        }
        let reserved = slots.iter().filter_map(|slot| match self.tree[slot] {
            Slot::Reserved { offset, .. } => Some(offset),
            _ => None,
        });
        let words = convention.first_variable();
        if !reserved.take(words as usize).eq(0..words) {
            self.out.refuse(&format!("needs the first {words} words of this frame reserved"));
        }
    }

    fn blocks(&mut self, blocks: &[chained::BlockId]) {
        for (position, block) in blocks.iter().enumerate() {
            let chained::Block { label, stmts, end } = &self.tree[block];
            let next = blocks.get(position + 1).map(|next| self.tree[next].label);
            self.out.label(*label);
            stmts.iter().for_each(|stmt| self.visit(stmt, Self::stmt));
            self.visit(end, |this, end| this.end(end, next));
        }
    }

    fn end(&mut self, end: &Jump, next: Option<Name>) {
        let top = self.frame().size;
        match *end {
            Jump::Goto { target } if next == Some(target) => {}
            Jump::Goto { target } => self.out.goto(target),
            Jump::Branch { test, then, otherwise } => self.branch(&test, then, otherwise, top),
            Jump::Return if self.frame().level == 0 => self.out.emit(Instruction::halt()),
            Jump::Return => self.return_(),
            Jump::Result { value } => {
                self.expr(&value, top);
                self.return_();
            }
            Jump::Fail { trap } => {
                self.out.emit_marked(Instruction::halt(), Some(Mark::Trap(trap)))
            }
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        let top = self.frame().size;
        match stmt {
            Stmt::Assign { place, value } => {
                self.store(place, top, |this, top| this.expr(value, top))
            }
            Stmt::Read { how, place } => self.store(place, top, |this, _| this.read(*how)),
            Stmt::Write { how, value } => {
                self.expr(value, top);
                self.write(*how);
            }
            Stmt::Call { links, name, arguments } => self.call(*name, *links, arguments, top),
            Stmt::PutText { text } => text.bytes().iter().for_each(|&byte| self.put_byte(byte)),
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
                self.address(links, offset.cast_unsigned());
                self.out.op(Amend, DATA, SCRATCH, RESULT);
            }
            Place::Element { links, offset, index, .. } => {
                self.element(links, offset, &index, top);
                self.store_at(top, RESULT);
                value(self, top + 1);
                self.load_at(RIGHT, top);
                self.out.op(Amend, DATA, RIGHT, RESULT);
            }
        }
    }

    fn read(&mut self, how: Reading) {
        if how == Reading::Byte {
            return self.out.goto_and_link(GET_BYTE.name.into());
        }
        self.out.constant(RESULT, digits_after_minus(how));
        self.out.goto_and_link(GET_NUMBER.name.into());
    }

    fn write(&mut self, how: Writing) {
        match how {
            Writing::Number => self.out.goto_and_link(PUT_NUMBER.name.into()),
            Writing::Unsigned => self.out.goto_and_link(PUT_UNSIGNED.name.into()),
            Writing::Line => {
                self.write(Writing::Number);
                self.put_byte(b'\n');
            }
            Writing::Byte => {
                self.require_below(RESULT, 1 << u8::BITS, NOT_A_BYTE.name);
                self.out.op(Output, 0, 0, RESULT);
            }
        }
    }

    fn put_byte(&mut self, byte: u8) {
        self.out.constant(SCRATCH, byte.into());
        self.out.op(Output, 0, 0, SCRATCH);
    }

    /// Builds the callee's frame at `top`, and moves [`FRAME`] there and back.
    fn call(&mut self, callee: Name, links: usize, arguments: &[ExprId], top: usize) {
        let (tree, frame) = (self.tree, self.frames[&callee]);
        self.calls.add(self.routine, callee);
        let parameters = frame.slots.iter().filter_map(|slot| match tree[slot] {
            Slot::Parameter { offset, .. } => Some(top + offset.unsigned_abs() as usize),
            _ => None,
        });
        let mut free = top;
        for (argument, offset) in arguments.iter().zip(parameters) {
            self.expr(argument, free);
            self.store_at(offset, RESULT);
            free = free.max(offset + 1);
        }
        // No code follows a link to the main frame, whose address is known.
        if let Some(parent) = self.follow(links) {
            self.out.copy(RESULT, parent);
            self.store_at(top + STATIC_LINK as usize, RESULT);
        }
        self.out.add_constant(FRAME, FRAME, top as u32);
        self.out.goto_and_link(callee);
        self.out.add_constant(FRAME, FRAME, (top as u32).wrapping_neg());
    }

    fn return_(&mut self) {
        self.load_at(SCRATCH, RETURN_ADDRESS as usize);
        self.out.goto_register(SCRATCH);
    }
}

/// Values.
impl Selector<'_> {
    fn expr(&mut self, id: &ExprId, top: usize) {
        self.visit(id, |this, expr| match expr {
            Expr::Number { value } => this.out.constant(RESULT, bits(value)),
            Expr::Load { place } => match this.tree[place] {
                Place::Variable { links, offset, .. } => {
                    this.load(RESULT, links, offset.cast_unsigned())
                }
                Place::Element { links, offset, index, .. } => {
                    this.element(links, offset, &index, top);
                    this.out.op(Index, RESULT, DATA, RESULT);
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
                this.out.op(Nand, RESULT, RESULT, RESULT);
                this.out.add_constant(RESULT, RESULT, 1);
            }
            Expr::Choose { test, then, otherwise } => this.choose(test, then, otherwise, top),
            Expr::Checked { value, low, high } => {
                this.expr(value, top);
                // Taken as unsigned, the distance of a value that is too low is huge.
                this.out.add_constant(RIGHT, RESULT, low.wrapping_neg().cast_unsigned());
                match u32::try_from((i64::from(*high) - i64::from(*low) + 1).max(0)) {
                    Ok(0) => this.out.goto(OUT_OF_BOUNDS.name.into()),
                    Ok(length) => this.require_below(RIGHT, length, OUT_OF_BOUNDS.name),
                    Err(_) => {}
                }
            }
        });
    }

    /// Computes two values into [`RESULT`] and [`RIGHT`]. The left one waits in the frame, unless
    /// the right one needs no register but its own.
    fn operands(&mut self, left: &ExprId, right: &ExprId, top: usize) {
        self.expr(left, top);
        match &self.tree[right] {
            Expr::Number { value } => self.out.constant(RIGHT, bits(value)),
            Expr::Load { place }
                if let Place::Variable { links, offset, .. } = self.tree[place] =>
            {
                self.load(RIGHT, links, offset.cast_unsigned())
            }
            _ => {
                self.store_at(top, RESULT);
                self.expr(right, top + 1);
                self.out.copy(RIGHT, RESULT);
                self.load_at(RESULT, top);
            }
        }
    }

    fn arithmetic(&mut self, op: Op, right: &ExprId) {
        if op.signed() == Op::Div && self.number(right).is_none_or(|divisor| divisor == 0) {
            self.out.goto_if_zero(RIGHT, DIVISION_BY_ZERO.name.into());
        }
        match op {
            Op::Add => self.out.op(Add, RESULT, RESULT, RIGHT),
            Op::Sub => self.out.subtract(RESULT, RIGHT),
            Op::Mul => self.out.op(Mul, RESULT, RESULT, RIGHT),
            Op::UnsignedDiv => self.out.op(Div, RESULT, RESULT, RIGHT),
            Op::Div => self.out.goto_and_link(SIGNED_DIVIDE.name.into()),
            _ => unreachable!("`{op}` is a test"),
        }
    }

    fn choose(&mut self, test: &ExprId, then: &ExprId, otherwise: &ExprId, top: usize) {
        if let (Some(then), Some(otherwise)) = (self.number(then), self.number(otherwise)) {
            return self.one_of(test, then, otherwise, top);
        }
        let [yes, no, join] = ["then", "else", "join"].map(|stem| self.out.fresh(stem));
        self.branch(test, yes, no, top);
        self.out.label(yes);
        self.expr(then, top);
        self.out.goto(join);
        self.out.label(no);
        self.expr(otherwise, top);
        self.out.label(join);
    }

    /// Chooses between two numbers, which takes no jump.
    fn one_of(&mut self, test: &ExprId, then: u32, otherwise: u32, top: usize) {
        let outcome = self.test(test, top);
        let (if_not_zero, if_zero) = outcome.order(then, otherwise);
        if outcome.register == RESULT {
            self.out.copy(RIGHT, RESULT);
        }
        self.out.constant(RESULT, if_zero);
        self.out.constant(SCRATCH, if_not_zero);
        self.out.op(Cmov, RESULT, SCRATCH, RIGHT);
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
        self.out.branch(outcome.register, if_not_zero, if_zero);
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
            self.out.flip_signs(RESULT, RIGHT);
        }
        let mut register = RESULT;
        match op.signed() {
            Op::And => self.out.op(Cmov, RESULT, RIGHT, RESULT),
            Op::Or => self.out.op(Cmov, RESULT, RIGHT, RIGHT),
            Op::Eq | Op::Ne => self.out.subtract(RESULT, RIGHT),
            Op::Gt | Op::Le => self.out.keep_if_less(RIGHT, RESULT),
            _ => {
                self.out.keep_if_less(RESULT, RIGHT);
                register = RIGHT;
            }
        }
        Outcome { register, inverted: matches!(op, Op::Eq | Op::Le | Op::Ge) }
    }

    /// Goes to a trap unless an unsigned value is below `limit`. It keeps [`RESULT`].
    fn require_below(&mut self, value: Register, limit: u32, trap: &str) {
        self.out.constant(SCRATCH, limit);
        self.out.op(Div, RIGHT, value, SCRATCH);
        self.out.goto_unless_zero(RIGHT, trap.into());
    }
}

/// Addresses.
impl<'a> Selector<'a> {
    /// Computes the address of an element into [`RESULT`].
    fn element(&mut self, links: usize, offset: i32, index: &ExprId, top: usize) {
        self.expr(index, top);
        self.address(links, offset.cast_unsigned());
        self.out.op(Add, RESULT, RESULT, SCRATCH);
    }

    /// Computes the address of a word in a frame into [`SCRATCH`].
    fn address(&mut self, links: usize, offset: u32) {
        self.out.constant(SCRATCH, offset);
        if let Some(frame) = self.follow(links) {
            self.out.op(Add, SCRATCH, SCRATCH, frame);
        }
    }

    /// A register with the frame that so many static links lead to, unless that is the main one.
    fn follow(&mut self, links: usize) -> Option<Register> {
        (links != self.frame().level as usize).then(|| {
            (0..links).fold(FRAME, |frame, _| {
                self.out.op(Index, SPARE, DATA, frame);
                SPARE
            })
        })
    }

    fn load(&mut self, register: Register, links: usize, offset: u32) {
        self.address(links, offset);
        self.out.op(Index, register, DATA, SCRATCH);
    }

    fn load_at(&mut self, register: Register, offset: usize) {
        self.load(register, 0, offset as u32);
    }

    fn store_at(&mut self, offset: usize, register: Register) {
        self.reach(offset + 1);
        self.address(0, offset as u32);
        self.out.op(Amend, DATA, SCRATCH, register);
    }

    fn reach(&mut self, words: usize) {
        let extent = self.extents.entry(self.routine).or_default();
        *extent = words.max(*extent);
    }

    fn frame(&self) -> &'a chained::Frame {
        self.frames[&self.routine]
    }
}

impl Outcome {
    /// Sorts what is for true and what is for false into what is for not 0 and what is for 0.
    fn order<T>(self, then: T, otherwise: T) -> (T, T) {
        if self.inverted { (otherwise, then) } else { (then, otherwise) }
    }
}

fn is_test(op: Op) -> bool {
    op.compares() || matches!(op, Op::And | Op::Or)
}

fn bits(value: &Int) -> u32 {
    value.to::<i32>().expect("it fits the word").cast_unsigned()
}
