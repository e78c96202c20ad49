//! The one interpreter. It keeps its stacks on the heap, so the program's recursion is not its own.

mod heap;
mod memory;
mod objects;
mod view;

use self::memory::Memory;
use super::Action;
use super::code::{Code, Instruction};
use super::datum::Datum;
use crate::inspect::{CallStack, Plan};
use crate::{Diagnostic, Int, Io, Machine, Settings, Span, StackUse, State, Stop};

pub struct Interpreter {
    code: Code,
    state: Memory,
}

impl Machine for Interpreter {
    type Program = Code;

    fn load(code: &Code, settings: &Settings) -> Result<Self, Diagnostic> {
        Ok(Self::new(code.clone(), settings))
    }

    fn begin(&mut self, _: &mut Io) -> Result<(), Stop> {
        self.state.heap_at_start = Int::heap_bytes();
        self.state.enter(&self.code, 0, 0)
    }

    #[inline(always)]
    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        let Self { code, state: s } = self;
        let word = s.settings.word;
        (s.last, s.next) = (s.next, s.next + 1);
        match code.instructions[s.last] {
            Instruction::Push(ref value) => s.operands.push(Datum::Int(value.clone())),
            Instruction::Load(access) => s.load(access)?,
            Instruction::Store(access) => s.store(access)?,
            Instruction::Clear { cell, size } => s.clear(cell, size),
            Instruction::Spoil { cell, .. } => s.cells[cell] = Datum::spoiled_at(s.last),
            Instruction::Binary(op) => {
                let (right, left) = (s.pop_number()?, s.pop_number()?);
                s.push_new(word.apply(op, &left, &right)?)?;
            }
            Instruction::Require(rule) => s.require(rule)?,
            Instruction::Check { low, high, trap } => {
                let top = s.pop_number()?;
                let is_within = top.to().is_some_and(|top| (low..=high).contains(&top));
                s.operands.push(Datum::Int(top));
                is_within.then_some(()).ok_or(trap)?;
            }
            Instruction::Subscript { low, length } => {
                let (subscript, index) = (s.pop_index()?, s.pop_index()?);
                s.operands.push(Datum::Int(Int::from(index * length + (subscript - low))));
            }
            Instruction::Jump(label) => s.next = code.labels[label.0],
            Instruction::JumpUnless(label) => {
                if s.pop_number()?.is_zero() {
                    s.next = code.labels[label.0];
                }
            }
            Instruction::Call { routine, links } => s.enter(code, routine, s.follow(links))?,
            Instruction::Return => s.leave(),
            Instruction::Read(how) => s.push_new(io.read(how, word)?)?,
            Instruction::Write(how) => io.write(how, word, &s.pop_number()?)?,
            Instruction::Trap(trap) => return Err(trap.into()),
            Instruction::Halt => {
                s.next = s.last;
                return Err(Stop::Halt);
            }
            _ => self.step_rarely(io)?,
        }
        Ok(())
    }

    fn state(&self) -> State {
        self.show_state()
    }

    fn position(&self) -> Span {
        self.code.spans[self.state.last]
    }

    fn misstep(&self) -> Option<String> {
        Some(self.code.explain(self.state.misstep.as_ref()?, self.state.last))
    }

    fn stack_use(&self) -> Option<StackUse> {
        Some(self.state.peak)
    }

    fn tail_calls(&self) -> u64 {
        self.state.tail_calls
    }

    fn next_position(&self) -> Option<Span> {
        Some(self.code.seen_at.get(self.state.next).copied().unwrap_or(Span::NONE))
    }

    fn positions(&self) -> Vec<Span> {
        self.code.seen_at.clone()
    }

    fn frames(&self) -> CallStack {
        self.show_frames()
    }

    fn open_calls(&self) -> usize {
        self.state.frames.len()
    }

    fn plans(&self) -> Vec<Plan> {
        let hidden = usize::from(self.code.routines[0].level < 0);
        let plans = self.code.routines.iter().skip(hidden).map(|routine| Plan {
            routine: routine.name,
            span: routine.span,
            first_label: routine.first_label,
            level: routine.level as usize,
            parent: routine.parent.and_then(|parent| parent.checked_sub(hidden)),
            slots: routine.slots.iter().map(|(slot, _)| slot.clone()).collect(),
            size: routine.size,
            laid_out: self.code.calls_to_main > 0,
            zeroed: routine.zeroed,
            constants: routine.constants.clone(),
            returns: routine.returns,
        });
        plans.collect()
    }

    fn word_at(&self, address: i64) -> Option<Int> {
        let cell = self.state.cells.get(usize::try_from(address).ok()?)?;
        self.state.heap.through(cell).clone().into_number().ok()
    }
}

impl Interpreter {
    /// This is not generic, so the interpreter is compiled here, and optimised even if a language's
    /// own crate is not.
    pub fn start(program: Action, settings: &Settings) -> Result<Box<dyn Machine>, Diagnostic> {
        Ok(Box::new(Self::new(program.assemble(settings)?, settings)))
    }

    /// The instructions that a language of numbers never needs. Apart, they do not slow the others.
    #[inline(never)]
    fn step_rarely(&mut self, io: &mut Io) -> Result<(), Stop> {
        let Self { code, state: s } = self;
        match code.instructions[s.last] {
            Instruction::Declare(cell) => s.bind(cell, Datum::NEVER_SET),
            Instruction::Bind(cell) => {
                let value = s.pop();
                s.bind(cell, value);
            }
            Instruction::Discard => drop(s.pop()),
            Instruction::Object(length) => s.object(length)?,
            Instruction::Allocate => s.allocate()?,
            Instruction::LoadField => {
                let (last, field) = (s.last, s.field()?);
                let datum = field.loaded_at(last);
                s.operands.push(datum);
            }
            Instruction::StoreField => {
                let value = s.pop();
                *s.field()? = value;
            }
            Instruction::Free => s.free()?,
            Instruction::Ask(question) => s.ask(code, question)?,
            Instruction::Identical => s.identical()?,
            Instruction::Function(routine) => s.operands.push(Datum::Function(routine as u32)),
            Instruction::Close(routine) => s.close(code, routine)?,
            Instruction::Invoke { arguments, is_tail } => s.invoke(code, arguments, is_tail)?,
            Instruction::TailCall { routine, links } => {
                let static_link = s.follow(links);
                s.leave_early();
                s.enter(code, routine, static_link)?;
            }
            Instruction::Primitive(count, ref operation) => s.primitive(count, operation, io)?,
            _ => unreachable!("`step` has the others"),
        }
        Ok(())
    }

    fn new(code: Code, settings: &Settings) -> Self {
        Self { code, state: Memory::new(settings) }
    }
}
