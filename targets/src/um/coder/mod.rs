//! What both of UM's selectors write alike: routines, calls, addresses, input and output.

mod idioms;

use std::collections::HashMap;

use rungs_framework::{Context, Diagnostic, Int, Name, Names, Reading, Span, Writing};
use rungs_machines::um::Operator::{Add, Alloc, Amend, Index, Output};
use rungs_machines::um::{Instruction, Register};
use rungs_machines::{Instruction as _, Line};
use rungs_passes::CallGraph;
use rungs_passes::ir::Contents;

use super::frames::{DATA, FRAME, FRAMES, LINK, RESULT, RIGHT, SCRATCH, SPARE};
use super::frames::{RETURN_ADDRESS, STATIC_LINK};
use super::runtime::{GET_BYTE, GET_NUMBER, PUT_NUMBER, PUT_UNSIGNED, digits_after_minus};
use super::runtime::{NOT_A_BYTE, OUT_OF_BOUNDS, STACK_FULL};
use crate::{Emitter, Object, Shape, Shapes};

/// The words of stack that a recursive program asks for.
const STACK_WORDS: usize = 1 << 20;

pub struct Coder<'a> {
    pub out: Emitter<'a, Instruction>,
    pub shapes: Shapes,
    /// The routine that is being translated.
    routine: Name,
    calls: CallGraph,
    /// The most words that each routine uses, for its frame and for what waits above that.
    extents: HashMap<Name, usize>,
    /// The routines that have been translated, each without its label.
    closed: Vec<(Name, Span, Vec<Line<Instruction>>)>,
}

/// Where a test has left its outcome.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub register: Register,
    /// Whether 0 there means true. Otherwise anything else does.
    pub inverted: bool,
}

/// Routines and calls.
impl<'a> Coder<'a> {
    /// The main routine must be opened first.
    pub fn new(shapes: Shapes, names: Names, context: &'a Context) -> Self {
        let (out, routine) = (Emitter::new(names, context), shapes.main());
        let (calls, extents, closed) = Default::default();
        Self { out, shapes, routine, calls, extents, closed }
    }

    /// The program. Only now is it known how much memory there must be. Just the routines that
    /// recurse check their frame against the limit, so past it there is room for each routine once more.
    pub fn finish(mut self) -> Result<Object<Instruction>, Diagnostic> {
        let (main, calls, extents) = (self.shapes.main(), &self.calls, &self.extents);
        let (recursive, each_once) = (calls.recursive(), extents.values().sum::<usize>());
        let limit = each_once + STACK_WORDS;
        let needed = calls.deepest(main, |name| extents[&name]).unwrap_or(limit + each_once);
        let size = u32::try_from(needed).map_err(|_| {
            let message = format!("the frames need {needed} words, but there are {}", u32::MAX);
            Diagnostic::error("limit", message)
        })?;

        self.out.span = Span::NONE;
        self.constant(SCRATCH, size);
        self.op(Alloc, 0, DATA, SCRATCH);
        for (routine, span, code) in std::mem::take(&mut self.closed) {
            if routine != main {
                self.out.span = span;
                self.out.label(routine);
                if recursive.contains(&routine) {
                    self.require_below(FRAME, limit as u32, RIGHT, STACK_FULL.name);
                }
            }
            self.out.assembly.lines.extend(code);
        }
        Ok(self.out.finish())
    }

    /// Starts a routine.
    pub fn open(&mut self, routine: Name) {
        self.routine = routine;
        self.check_frame();
        self.reach(self.shape().size);
        if self.shape().level > 0 {
            self.store_at(RETURN_ADDRESS as usize, LINK);
        }
    }

    /// Sets the routine's code aside for [`Self::finish`].
    pub fn close(&mut self) {
        let code = std::mem::take(&mut self.out.assembly.lines);
        self.closed.push((self.routine, self.out.span, code));
    }

    fn check_frame(&self) {
        let Shape { level, contents, reserved, .. } = self.shape();
        let convention = if *level == 0 { FRAMES.main } else { FRAMES.routine };
        if *contents == Contents::Zeroed && !convention.zeroed {
            self.out.refuse_zeroed();
        }
        let words = convention.first_variable();
        if !reserved.iter().copied().take(words as usize).eq(0..words) {
            self.out.refuse(&format!("needs the first {words} words of this frame reserved"));
        }
    }

    /// Where each argument goes, if the callee's frame starts at `top`.
    pub fn parameters(&self, callee: Name, top: usize) -> Vec<usize> {
        let offsets = self.shapes[callee].parameters.iter();
        offsets.map(|offset| top + offset.unsigned_abs() as usize).collect()
    }

    /// Completes the callee's frame at `top`, and moves [`FRAME`] there and back.
    pub fn call(&mut self, callee: Name, links: usize, top: usize) {
        self.calls.add(self.routine, callee);
        // No code follows a link to the main frame, whose address is known.
        if let Some(parent) = self.follow(links) {
            self.copy(RESULT, parent);
            self.store_at(top + STATIC_LINK as usize, RESULT);
        }
        self.add_constant(FRAME, FRAME, top as u32);
        self.goto_and_link(callee);
        self.add_constant(FRAME, FRAME, (top as u32).wrapping_neg());
    }

    /// Returns, or in the main routine halts.
    pub fn leave(&mut self) {
        if self.shape().level == 0 {
            return self.out.emit(Instruction::halt());
        }
        self.load_at(SCRATCH, RETURN_ADDRESS as usize);
        self.goto_register(SCRATCH);
    }

    /// The frame of the routine that is being translated.
    pub fn shape(&self) -> &Shape {
        &self.shapes[self.routine]
    }
}

/// Input, output and checks.
impl Coder<'_> {
    /// Reads into [`RESULT`], by a runtime routine.
    pub fn read(&mut self, how: Reading) {
        if how == Reading::Byte {
            return self.goto_and_link(GET_BYTE.name.into());
        }
        self.constant(RESULT, digits_after_minus(how));
        self.goto_and_link(GET_NUMBER.name.into());
    }

    /// Writes [`RESULT`] in decimal, by a runtime routine.
    pub fn write_number(&mut self, how: Writing) {
        let routine = if how == Writing::Unsigned { PUT_UNSIGNED } else { PUT_NUMBER };
        self.goto_and_link(routine.name.into());
        if how == Writing::Line {
            self.put_bytes(b"\n");
        }
    }

    /// Writes a value that must be a byte. It changes `spare`.
    pub fn write_byte(&mut self, value: Register, spare: Register) {
        self.require_below(value, 1 << u8::BITS, spare, NOT_A_BYTE.name);
        self.op(Output, 0, 0, value);
    }

    pub fn put_bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.constant(SCRATCH, byte.into());
            self.op(Output, 0, 0, SCRATCH);
        }
    }

    /// Traps unless a value, of which this is the distance from `low`, lies within the bounds.
    /// Taken as unsigned, the distance of one that is too low is huge. It changes `spare`.
    pub fn check_distance(&mut self, distance: Register, low: i32, high: i32, spare: Register) {
        match u32::try_from((i64::from(high) - i64::from(low) + 1).max(0)) {
            Ok(0) => self.goto(OUT_OF_BOUNDS.name.into()),
            Ok(length) => self.require_below(distance, length, spare, OUT_OF_BOUNDS.name),
            Err(_) => {}
        }
    }
}

/// Addresses.
impl Coder<'_> {
    /// Computes the address of a word in a frame into [`SCRATCH`].
    pub fn address(&mut self, links: usize, offset: u32) {
        self.constant(SCRATCH, offset);
        if let Some(frame) = self.follow(links) {
            self.op(Add, SCRATCH, SCRATCH, frame);
        }
    }

    /// A register with the frame that so many static links lead to, unless that is the main one.
    fn follow(&mut self, links: usize) -> Option<Register> {
        (links != self.shape().level).then(|| {
            (0..links).fold(FRAME, |frame, _| {
                self.op(Index, SPARE, DATA, frame);
                SPARE
            })
        })
    }

    pub fn load(&mut self, register: Register, links: usize, offset: u32) {
        self.address(links, offset);
        self.op(Index, register, DATA, SCRATCH);
    }

    pub fn load_at(&mut self, register: Register, offset: usize) {
        self.load(register, 0, offset as u32);
    }

    pub fn store_at(&mut self, offset: usize, register: Register) {
        self.reach(offset + 1);
        self.address(0, offset as u32);
        self.op(Amend, DATA, SCRATCH, register);
    }

    fn reach(&mut self, words: usize) {
        let extent = self.extents.entry(self.routine).or_default();
        *extent = words.max(*extent);
    }
}

impl Outcome {
    /// That of the opposite test.
    pub fn opposite(self) -> Self {
        Self { inverted: !self.inverted, ..self }
    }

    /// Sorts what is for true and what is for false into what is for not 0 and what is for 0.
    pub fn order<T>(self, then: T, otherwise: T) -> (T, T) {
        if self.inverted { (otherwise, then) } else { (then, otherwise) }
    }
}

pub fn bits(value: &Int) -> u32 {
    value.to::<i32>().expect("it fits the word").cast_unsigned()
}
