//! Turns a trace into x86-64 code.
//!
//! The code runs straight along the path that was recorded. Wherever a run could differ from it,
//! a *guard* tests that it does not. A guard that fails leads to an *exit*, out of the way after
//! the straight code, which makes the registers and the budget exact and goes elsewhere.
//!
//! ```text
//! ortho r1, 2                      sub  rbp, 2            the budget, for the whole trace
//! index r3, r4, r1       =>        jb   exit_0
//!                                  cmp  r12d, [BLOCKS]    is r4 in the heap,
//!                                  jae  exit_1
//!                                  cmp  [rdi + r12], 3    and does it have a word 2?
//!                                  jbe  exit_1
//!                                  lea  rax, [r12 + r12]
//!                                  mov  r11d, [rsi + rax * 8 + 8]
//! ```

mod arithmetic;
mod arrays;
mod exits;
mod jumps;

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use self::exits::{Exit, To};
use super::code::Code;
use super::knowledge::{Fact, Knowledge};
use super::linkage::{self, Assembler, host, x64};
use super::trace::{Kind, Step, Trace};
use crate::um::sources::Sources;
use crate::um::{Instruction, Operator, Register, Value};

/// The code for a trace, which must be the next to be added to `code`.
pub fn translate(trace: &Trace, code: &mut Code, sources: &Sources) -> Vec<u8> {
    let mut translator = Translator {
        out: Assembler::new(0),
        origin: code.end(),
        start: trace.start,
        code,
        sources,
        known: Knowledge::default(),
        unspent: 0,
        otherwise: To::Interpreter(trace.start),
        exits: Vec::new(),
    };
    let end = if trace.is_blocked { To::Interpreter(trace.end) } else { To::Address(trace.end) };

    // An access that finds another kind of array goes to the trace that starts with it. So the
    // first step must be ready for every kind, and gets a short path for each of the others.
    let mut paths = vec![(trace.steps.clone(), end)];
    if let Some(&first @ Step { array: Some(seen), .. }) = trace.steps.first() {
        let others = Kind::ALL.into_iter().filter(|&kind| kind != seen);
        let path = |kind| (vec![Step { array: Some(kind), ..first }], To::Address(first.next));
        paths.extend(others.map(path));
    }
    for (number, (steps, end)) in paths.iter().enumerate() {
        let next = translator.out.new_dynamic_label();
        let is_last = number + 1 == paths.len();
        translator.path(
            steps,
            *end,
            if is_last { To::Interpreter(trace.start) } else { To::Label(next) },
        );
        x64!(translator.out; =>next);
    }
    linkage::finish(translator.out)
}

struct Translator<'a> {
    out: Assembler,
    origin: u32,
    /// The address at which the trace starts.
    start: u32,
    code: &'a mut Code,
    sources: &'a Sources,
    known: Knowledge,
    /// The steps that have been paid for and not yet taken, the present one included.
    unspent: i32,
    /// Where to go if the present step finds another kind of array than it expects.
    otherwise: To,
    exits: Vec<Exit>,
}

impl Translator<'_> {
    fn path(&mut self, mut steps: &[Step], end: To, otherwise: To) {
        (self.known, self.unspent) = (Knowledge::default(), steps.len() as i32);
        self.otherwise = otherwise;
        let over_budget = self.exit(To::Interpreter(self.start));
        x64!(self.out; sub rbp, self.unspent; jb =>over_budget);

        while let [step, rest @ ..] = steps {
            let taken = match rest.first() {
                Some(jump) if self.branch(step, jump) => 2,
                _ => {
                    self.step(step);
                    1
                }
            };
            self.unspent -= taken as i32;
            self.otherwise = To::Address(steps[taken - 1].next);
            steps = &steps[taken..];
        }
        self.leave(end);
        self.write_exits();
    }

    fn step(&mut self, step: &Step) {
        use Operator::*;
        match step.instruction {
            Instruction::Orthography(a, Value::Number(value)) => {
                self.known[a] = Fact::Pending(value);
            }
            Instruction::Standard(Cmov, [a, b, c]) => self.cmov(a, b, c),
            Instruction::Standard(Index, [a, b, c]) => self.index(step, a, b, c),
            Instruction::Standard(Amend, [a, b, c]) => self.amend(step, a, b, c),
            Instruction::Standard(Add, [a, b, c]) => self.add(a, b, c),
            Instruction::Standard(Mul, [a, b, c]) => self.mul(a, b, c),
            Instruction::Standard(Div, [a, b, c]) => self.div(step, a, b, c),
            Instruction::Standard(Nand, [a, b, c]) => self.nand(a, b, c),
            Instruction::Standard(Alloc, [_, b, c]) => self.allocate(step, b, c),
            Instruction::Standard(Abandon, [_, _, c]) => self.abandon(step, c),
            Instruction::Standard(Load, [_, b, c]) => self.jump(step, b, c),
            other => unreachable!("`{other}` is never part of a trace"),
        }
    }

    /// The host register that holds the value of one of UM's, loaded now if need be.
    fn read(&mut self, register: Register) -> u8 {
        if let Fact::Pending(value) = self.known[register] {
            x64!(self.out; mov Rd(host(register)), value.cast_signed());
            self.known[register] = Fact::Loaded(value);
        }
        host(register)
    }

    /// The host register that is about to get a new value.
    fn write(&mut self, register: Register) -> u8 {
        self.known[register] = Fact::Unknown;
        host(register)
    }

    /// Guards that a register is 0.
    fn expect_zero(&mut self, register: Register, otherwise: To) {
        if self.known.constant(register) != Some(0) {
            let (value, exit) = (self.read(register), self.exit(otherwise));
            x64!(self.out; test Rd(value), Rd(value); jnz =>exit);
            self.known[register] = Fact::Loaded(0);
        }
    }

    /// The exit for a step that only the interpreter can take after all.
    fn give_up(&mut self, step: &Step) -> DynamicLabel {
        self.exit(To::Interpreter(step.address))
    }
}
