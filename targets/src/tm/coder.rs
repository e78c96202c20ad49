//! What both of TM's selectors write alike: single instructions, calls and returns.

use foldhash::HashMap;
use rungs_framework::{Context, Name, Names, Op};
use rungs_machines::tm::MemoryOp::{self, Jeq, Jge, Jgt, Jle, Jlt, Jne, Ld, Lda, St};
use rungs_machines::tm::{Address, Instruction, PC, Register};
use rungs_machines::{Entry, Instruction as _, Line};
use rungs_passes::CallGraph;
use rungs_passes::ir::Contents;

use super::frames::{DYNAMIC_LINK, FRAME, GLOBALS, LEFT, RETURN_ADDRESS, STATIC_LINK};
use super::runtime::{OUT_OF_BOUNDS, STACK_FULL, warn_if_outgrown};
use crate::{Emitter, Object, Shape, Shapes};

/// The words of stack that a recursive program asks for.
const STACK_WORDS: usize = 1 << 20;

pub struct Coder<'a> {
    pub out: Emitter<'a, Instruction>,
    context: &'a Context,
    pub shapes: Shapes,
    /// The routine that is being translated.
    routine: Name,
    calls: CallGraph,
    /// The most words that each routine uses below its own frame.
    depths: HashMap<Name, usize>,
    /// The register in which static links are followed.
    scratch: Register,
}

/// Routines and calls.
impl<'a> Coder<'a> {
    /// Starts in the main routine.
    pub fn new(shapes: Shapes, scratch: Register, names: Names, context: &'a Context) -> Self {
        let (out, routine) = (Emitter::new(names, context), shapes.main());
        let (calls, depths) = Default::default();
        Self { out, context, shapes, routine, calls, depths, scratch }
    }

    /// The program, which asks for as much memory as its frames may take.
    pub fn finish(mut self) -> Object<Instruction> {
        let globals = self.shapes[self.shapes.main()].size;
        let bounded = self
            .calls
            .deepest(self.shapes.main(), |routine| self.depths.get(&routine).copied().unwrap_or(0));
        warn_if_outgrown(self.context, "data words", globals + bounded.unwrap_or(0));
        let stack = bounded.unwrap_or_else(|| self.depths.values().sum::<usize>() + STACK_WORDS);
        Instruction::make_room(&mut self.out.assembly.notes, globals + stack);
        self.out.finish()
    }

    /// Starts a routine, and gives the line at which [`Self::close`] must complete its prologue.
    pub fn open(&mut self, routine: Name) -> usize {
        self.routine = routine;
        if self.shapes[routine].contents == Contents::Zeroed {
            self.out.refuse_zeroed();
        }
        self.out.label(routine);
        self.based(St, LEFT, RETURN_ADDRESS, FRAME);
        self.jump(Jlt, LEFT, STACK_FULL.name);
        self.out.assembly.lines.len() - 1
    }

    /// Only now is it known how far down the routine reaches. That must be above the globals.
    pub fn close(&mut self, check: usize) {
        let needed = self.depths.get(&self.routine).copied().unwrap_or(0)
            + self.shapes[self.shapes.main()].size;
        let spare = Instruction::Memory(Lda, LEFT, Address::Based(1 - needed as i32, FRAME));
        self.out.assembly.lines.insert(check, Line::Entry(Entry::new(spare, self.out.span)));
    }

    /// Makes room for a callee's frame below `depth` waiting words. Gives how far down that
    /// reaches, and where each argument goes.
    pub fn prepare(&mut self, callee: Name, depth: i32) -> (i32, Vec<i32>) {
        let Shape { size, parameters, .. } = &self.shapes[callee];
        let below = depth + *size as i32;
        let places = parameters.iter().map(|offset| offset - below).collect();
        self.calls.add(self.routine, callee);
        self.reach(below);
        (below, places)
    }

    /// Completes the callee's frame, and goes there with the return address in register 1.
    pub fn call(&mut self, callee: Name, links: usize, below: i32) {
        let parent = self.frame(links);
        self.based(St, parent, STATIC_LINK - below, FRAME);
        self.based(St, FRAME, DYNAMIC_LINK - below, FRAME);
        self.based(Lda, FRAME, -below, FRAME);
        self.jump_and_link(LEFT, callee);
    }

    /// Returns, or in the main routine halts.
    pub fn leave(&mut self) {
        if self.routine == self.shapes.main() {
            return self.out.emit(Instruction::halt());
        }
        self.based(Ld, LEFT, RETURN_ADDRESS, FRAME);
        self.based(Ld, FRAME, DYNAMIC_LINK, FRAME);
        self.based(Lda, PC, 0, LEFT);
    }

    /// A register that points at the frame that so many static links lead to.
    pub fn frame(&mut self, links: usize) -> Register {
        if links == self.shape().level {
            return GLOBALS;
        }
        (0..links).fold(FRAME, |frame, _| {
            self.based(Ld, self.scratch, STATIC_LINK, frame);
            self.scratch
        })
    }

    /// The frame of the routine that is being translated.
    pub fn shape(&self) -> &Shape {
        &self.shapes[self.routine]
    }

    /// Notes that the routine uses so many words below its frame.
    pub fn reach(&mut self, depth: i32) {
        let deepest = self.depths.entry(self.routine).or_default();
        *deepest = (depth as usize).max(*deepest);
    }
}

/// Single instructions.
impl Coder<'_> {
    pub fn based(&mut self, op: MemoryOp, register: Register, displacement: i32, base: Register) {
        self.out.emit(Instruction::Memory(op, register, Address::Based(displacement, base)));
    }

    pub fn jump(&mut self, op: MemoryOp, register: Register, label: impl Into<Name>) {
        self.out.emit(Instruction::Memory(op, register, Address::Label(label.into())));
    }

    pub fn goto(&mut self, label: Name, next: Option<Name>) {
        if next != Some(label) {
            self.jump(Lda, PC, label);
        }
    }

    pub fn jump_and_link(&mut self, link: Register, label: impl Into<Name>) {
        self.based(Lda, link, 1, PC);
        self.jump(Lda, PC, label);
    }

    /// Traps unless a register lies within the bounds. The differences go in `spare`.
    pub fn check(&mut self, register: Register, low: i32, high: i32, spare: Register) {
        let outside = OUT_OF_BOUNDS.name.into();
        let test = |this: &mut Self, bound: i32, jump: MemoryOp, label: Name| {
            this.based(Lda, spare, bound.wrapping_neg(), register);
            this.jump(jump, spare, label);
        };
        if low > high {
            self.goto(outside, None);
        } else if high.checked_sub(low).is_some() {
            // A difference may wrap, but not so that both pass.
            test(self, low, Jlt, outside);
            test(self, high, Jgt, outside);
        } else {
            // Over half of all words lie inside, so it is the others that make a short range. It
            // wraps round from just above `high` to just below `low`.
            let inside = self.out.fresh("inside");
            test(self, high.wrapping_add(1), Jlt, inside);
            test(self, low, Jlt, outside);
            self.out.label(inside);
        }
    }
}

/// The jump that is taken on a difference when the comparison holds.
pub fn jump_for(op: Op) -> MemoryOp {
    match op.signed() {
        Op::Eq => Jeq,
        Op::Lt => Jlt,
        Op::Le => Jle,
        Op::Gt => Jgt,
        Op::Ge => Jge,
        _ => Jne,
    }
}
