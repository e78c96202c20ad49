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

use std::collections::HashMap;

use rungs_framework::{Context, Diagnostic, Name, Op, Pass, Span};
use rungs_machines::tm::MemoryOp::{self, Jeq, Jge, Jgt, Jle, Jlt, Jne, Ld, Lda, Ldc, St};
use rungs_machines::tm::RegisterOp::{self, Add, Div, In, Mul, Out, Sub};
use rungs_machines::tm::{Address, Instruction, PC, Register};
use rungs_machines::{Entry, Instruction as _, Line, Mark};
use rungs_passes::CallGraph;
use rungs_passes::ir::Contents;
use rungs_passes::ir::chained::{self, Expr, ExprId, Jump, Place, Slot, Stmt};

use super::frames::{
    DYNAMIC_LINK, FRAME, GLOBALS, LEFT, RESULT, RETURN_ADDRESS, SCRATCH, STATIC_LINK,
};
use super::runtime::{COMPARE, OUT_OF_BOUNDS, STACK_FULL, UNSIGNED_DIVIDE, warn_if_outgrown};
use crate::{Emitter, Object, Selects};

/// The words of stack that a recursive program asks for.
const STACK_WORDS: usize = 1 << 20;

/// The pass `select` for TM.
#[derive(Clone)]
pub struct Select;

impl Pass for Select {
    type Input = chained::Tree;
    type Output = Object<Instruction>;

    fn name(&self) -> &str {
        "select"
    }

    fn summary(&self) -> &str {
        "Chooses TM instructions, with each value in register 0."
    }

    fn run(&mut self, tree: &chained::Tree, context: &Context) -> Result<Self::Output, Diagnostic> {
        let chained::Program { ports, routines } = &tree[&tree.root()];
        let (main, others) = routines.split_last().expect("there is a main routine");
        let mut selector = Selector {
            tree,
            out: Emitter::new(tree.names(), context),
            frames: routines.iter().map(|id| (tree[id].name, &tree[&tree[id].frame])).collect(),
            globals: tree[&tree[main].frame].size,
            routine: tree[main].name,
            calls: CallGraph::default(),
            depths: HashMap::new(),
        };
        if !ports.is_empty() {
            selector.out.refuse("has no in/out frame, so that needs the pass `lower-in-out`");
        }
        selector.blocks(&tree[main].blocks);
        others.iter().for_each(|routine| selector.visit(routine, Selector::routine));

        let Selector { mut out, globals, calls, depths, .. } = selector;
        let bounded =
            calls.deepest(tree[main].name, |routine| depths.get(&routine).copied().unwrap_or(0));
        warn_if_outgrown(context, "data words", globals + bounded.unwrap_or(0));
        let stack = bounded.unwrap_or_else(|| depths.values().sum::<usize>() + STACK_WORDS);
        Instruction::make_room(&mut out.assembly.notes, globals + stack);
        Ok(out.finish())
    }
}

struct Selector<'a> {
    tree: &'a chained::Tree,
    out: Emitter<'a, Instruction>,
    frames: HashMap<Name, &'a chained::Frame>,
    /// The size of the main frame.
    globals: usize,
    /// The routine that is being translated.
    routine: Name,
    calls: CallGraph,
    /// The most words that each routine uses below its own frame.
    depths: HashMap<Name, usize>,
}

impl<'a> Selects<'a, chained::Language> for Selector<'a> {
    fn tree_and_span(&mut self) -> (&'a chained::Tree, &mut Span) {
        (self.tree, &mut self.out.span)
    }
}

/// Routines and statements.
impl Selector<'_> {
    fn routine(&mut self, routine: &chained::Routine) {
        self.routine = routine.name;
        if self.frames[&routine.name].contents == Contents::Zeroed {
            self.out.refuse("does not zero a routine's frame, so `frame-layout` must");
        }
        self.out.label(routine.name);
        self.based(St, LEFT, RETURN_ADDRESS, FRAME);
        let check = self.out.assembly.lines.len();
        self.jump(Jlt, LEFT, STACK_FULL.name);
        self.blocks(&routine.blocks);

        // Only now is it known how far down the routine reaches. That must be above the globals.
        let depth = self.depths.get(&routine.name).copied().unwrap_or(0);
        let spare = Instruction::Memory(
            Lda,
            LEFT,
            Address::Based(1 - (depth + self.globals) as i32, FRAME),
        );
        self.out.assembly.lines.insert(check, Line::Entry(Entry::new(spare, self.out.span)));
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
        match *end {
            Jump::Goto { target } => self.goto(target, next),
            Jump::Branch { test, then, otherwise } if next == Some(otherwise) => {
                self.expr(&test, 0);
                self.jump(Jne, RESULT, then);
            }
            Jump::Branch { test, then, otherwise } => {
                self.expr(&test, 0);
                self.jump(Jeq, RESULT, otherwise);
                self.goto(then, next);
            }
            Jump::Return if self.level() == 0 => self.out.emit(Instruction::halt()),
            Jump::Return => self.return_(),
            Jump::Result { value } => {
                self.expr(&value, 0);
                self.return_();
            }
            Jump::Fail { trap } => {
                self.out.emit_marked(Instruction::halt(), Some(Mark::Trap(trap)))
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
                    this.out.read(*how, Instruction::Registers(In, RESULT, 0, 0))
                });
            }
            Stmt::Write { how, value } => {
                self.expr(value, 0);
                self.out.write(*how, Instruction::Registers(Out, RESULT, 0, 0));
            }
            Stmt::Call { links, name, arguments } => self.call(*name, *links, arguments, 0),
            Stmt::PutText { .. } => self.out.refuse_text(),
        }
    }

    fn store(&mut self, place: &chained::PlaceId, value: impl FnOnce(&mut Self, i32)) {
        match self.tree[place] {
            Place::Variable { links, offset, .. } => {
                value(self, 0);
                let frame = self.frame(links);
                self.based(St, RESULT, offset, frame);
            }
            Place::Element { links, offset, index, .. } => {
                self.element(links, &index, 0);
                self.wait_during(0, value);
                self.based(St, RESULT, offset, LEFT);
            }
        }
    }

    /// Builds the callee's frame below what is waiting, with the return address in register 1.
    fn call(&mut self, callee: Name, links: usize, arguments: &[ExprId], depth: i32) {
        let (tree, frame) = (self.tree, self.frames[&callee]);
        let below = depth + frame.size as i32;
        self.calls.add(self.routine, callee);
        self.reach(below);
        let parameters = frame.slots.iter().filter_map(|slot| match tree[slot] {
            Slot::Parameter { offset, .. } => Some(offset),
            _ => None,
        });
        for (argument, offset) in arguments.iter().zip(parameters) {
            self.expr(argument, below);
            self.based(St, RESULT, offset - below, FRAME);
        }
        let parent = self.frame(links);
        self.based(St, parent, STATIC_LINK - below, FRAME);
        self.based(St, FRAME, DYNAMIC_LINK - below, FRAME);
        self.based(Lda, FRAME, -below, FRAME);
        self.jump_and_link(LEFT, callee);
    }

    fn return_(&mut self) {
        self.based(Ld, LEFT, RETURN_ADDRESS, FRAME);
        self.based(Ld, FRAME, DYNAMIC_LINK, FRAME);
        self.based(Lda, PC, 0, LEFT);
    }
}

/// Expressions.
impl Selector<'_> {
    fn expr(&mut self, expr: &ExprId, depth: i32) {
        self.visit(expr, |this, expr| match expr {
            Expr::Number { value } => {
                this.based(Ldc, RESULT, value.to().expect("it fits the word"), 0)
            }
            Expr::Load { place } => this.load(place, depth),
            Expr::Binary { left, op, right } => this.binary(left, *op, right, depth),
            Expr::Apply { links, name, arguments } => this.call(*name, *links, arguments, depth),
            Expr::Negate { operand } => {
                this.expr(operand, depth);
                this.based(Ldc, LEFT, 0, 0);
                this.operate(Sub);
            }
            Expr::Not { operand } => {
                this.expr(operand, depth);
                this.truth(Jeq);
            }
            Expr::Choose { test, then, otherwise } => {
                let (no, join) = (this.out.fresh("else"), this.out.fresh("join"));
                this.expr(test, depth);
                this.jump(Jeq, RESULT, no);
                this.expr(then, depth);
                this.goto(join, None);
                this.out.label(no);
                this.expr(otherwise, depth);
                this.out.label(join);
            }
            Expr::Checked { value, low, high } => {
                this.expr(value, depth);
                for (bound, outside) in [(low, Jlt), (high, Jgt)] {
                    this.based(Lda, LEFT, bound.wrapping_neg(), RESULT);
                    this.jump(outside, LEFT, OUT_OF_BOUNDS.name);
                }
            }
        });
    }

    fn load(&mut self, place: &chained::PlaceId, depth: i32) {
        let (offset, base) = match self.tree[place] {
            Place::Variable { links, offset, .. } => (offset, self.frame(links)),
            Place::Element { links, offset, index, .. } => {
                self.element(links, &index, depth);
                (offset, RESULT)
            }
        };
        self.based(Ld, RESULT, offset, base);
    }

    /// Computes an index plus the address of a frame.
    fn element(&mut self, links: usize, index: &ExprId, depth: i32) {
        self.expr(index, depth);
        let frame = self.frame(links);
        self.out.emit(Instruction::Registers(Add, RESULT, RESULT, frame));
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
            Op::UnsignedDiv => self.jump_and_link(SCRATCH, UNSIGNED_DIVIDE.name),
            Op::Lt | Op::Le | Op::Gt | Op::Ge => self.jump_and_link(SCRATCH, COMPARE.name),
            Op::UnsignedLt | Op::UnsignedGt => {
                // With their top bits flipped, unsigned words compare as signed ones do.
                self.based(Lda, LEFT, i32::MIN, LEFT);
                self.based(Lda, RESULT, i32::MIN, RESULT);
                self.jump_and_link(SCRATCH, COMPARE.name);
            }
        }
        if op.compares() || op == Op::Or {
            self.truth(jump_for(op));
        }
    }

    /// Keeps the result while `compute` makes another, and then brings it back as the left one.
    fn wait_during(&mut self, depth: i32, compute: impl FnOnce(&mut Self, i32)) {
        self.reach(depth + 1);
        self.based(St, RESULT, -depth, FRAME);
        compute(self, depth + 1);
        self.based(Ld, LEFT, -depth, FRAME);
    }

    /// Turns the result into 1 if `jump` would be taken on it, and otherwise into 0.
    fn truth(&mut self, jump: MemoryOp) {
        self.based(jump, RESULT, 2, PC);
        self.based(Ldc, RESULT, 0, 0);
        self.based(Lda, PC, 1, PC);
        self.based(Ldc, RESULT, 1, 0);
    }

    /// A register that points at the frame that so many static links lead to.
    fn frame(&mut self, links: usize) -> Register {
        if links == self.level() {
            return GLOBALS;
        }
        (0..links).fold(FRAME, |frame, _| {
            self.based(Ld, SCRATCH, STATIC_LINK, frame);
            SCRATCH
        })
    }
}

/// Single instructions, and bookkeeping.
impl Selector<'_> {
    fn based(&mut self, op: MemoryOp, register: Register, displacement: i32, base: Register) {
        self.out.emit(Instruction::Memory(op, register, Address::Based(displacement, base)));
    }

    fn operate(&mut self, op: RegisterOp) {
        self.out.emit(Instruction::Registers(op, RESULT, LEFT, RESULT));
    }

    fn jump(&mut self, op: MemoryOp, register: Register, label: impl Into<Name>) {
        self.out.emit(Instruction::Memory(op, register, Address::Label(label.into())));
    }

    fn goto(&mut self, label: Name, next: Option<Name>) {
        if next != Some(label) {
            self.jump(Lda, PC, label);
        }
    }

    fn jump_and_link(&mut self, link: Register, label: impl Into<Name>) {
        self.based(Lda, link, 1, PC);
        self.jump(Lda, PC, label);
    }

    fn reach(&mut self, depth: i32) {
        let deepest = self.depths.entry(self.routine).or_default();
        *deepest = (depth as usize).max(*deepest);
    }

    fn level(&self) -> usize {
        self.frames[&self.routine].level as usize
    }
}

/// The jump that is taken on a difference when the comparison holds.
fn jump_for(op: Op) -> MemoryOp {
    match op.signed() {
        Op::Eq => Jeq,
        Op::Lt => Jlt,
        Op::Le => Jle,
        Op::Gt => Jgt,
        Op::Ge => Jge,
        _ => Jne,
    }
}
