//! What AM's instructions do.
//!
//! The lecture numbers the procedure stack from its top: p.1 is the static link of the newest
//! frame, p.2 its dynamic link, p.3 its return address, and its variables follow. A link is a
//! distance from the cell that holds it.

use rungs_framework::inspect::CallStack;
use rungs_framework::{Diagnostic, Int, Io, MAX_CALLS, Machine, Op, Reading, Settings, Span};
use rungs_framework::{Run, State, Stop, Trap, Word, Writing, step_by_step};

use super::frames::{self, LINK_CELLS};
use super::{Address, Cell, Instruction, Operator};
use crate::loaded::Slots;
use crate::{Code, Entry, Mark, Notes};

const WORD: Word = Word::Unbounded;

/// The machine.
pub struct Simulator {
    slots: Slots<Instruction>,
    notes: Notes,
    state: Stacks,
    /// The size of the in/out frame.
    ports: usize,
    /// The address of the last instruction that had a source position.
    last: i64,
    halted: bool,
}

struct Stacks {
    pc: i64,
    data: Vec<Int>,
    /// The procedure stack, with p.1 at the end.
    frames: Vec<Int>,
    calls: usize,
    settings: Settings,
    heap_at_start: isize,
    missed: Option<Missed>,
}

/// What the trap `memory` did not find.
#[derive(Clone, Copy)]
enum Missed {
    Operand,
    /// A cell of the procedure stack, by its number.
    Cell(isize),
}

impl Machine for Simulator {
    type Program = Code<Instruction>;

    fn load(program: &Code<Instruction>, settings: &Settings) -> Result<Self, Diagnostic> {
        let slots = Slots::new(program)?;
        let (data, frames, heap_at_start) = (Vec::new(), Vec::new(), Int::heap_bytes());
        let state = Stacks {
            pc: 1,
            data,
            frames,
            calls: 0,
            settings: *settings,
            heap_at_start,
            missed: None,
        };
        Ok(Self { slots, notes: program.notes, state, ports: 0, last: -1, halted: false })
    }

    /// Builds the in/out frame. Unless a note gives its size, it takes the whole input.
    fn begin(&mut self, io: &mut Io) -> Result<(), Stop> {
        let s = &mut self.state;
        s.heap_at_start = Int::heap_bytes();
        while self.notes.in_out.map_or_else(|| io.has_more(), |size| Ok(s.frames.len() < size))? {
            s.frames.push(io.read(Reading::Number, WORD)?);
            s.afford(0)?;
        }
        self.ports = s.frames.len();
        s.frames.reverse();
        s.frames.extend([Int::ZERO; LINK_CELLS]);
        Ok(())
    }

    #[inline(always)]
    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        let mut last_mark = None;
        if let Some(Entry { instruction, mark, span }) = self.slots.at(self.state.pc) {
            if !span.is_none() {
                self.last = self.state.pc;
            }
            self.state.execute(instruction, *mark, &self.notes, io)?;
            last_mark = *mark;
        }
        match self.slots.at(self.state.pc) {
            Some(_) => Ok(()),
            None => self.halt(Mark::stop(last_mark), io),
        }
    }

    fn run(&mut self, io: &mut Io, max_steps: u64) -> Run {
        step_by_step(self, io, max_steps)
    }

    fn state(&self) -> State {
        fn shown<'a>(stack: impl Iterator<Item = &'a Int>) -> String {
            let cells: Vec<String> = stack.map(Int::to_string).collect();
            if cells.is_empty() { "eps".to_owned() } else { cells.join(" : ") }
        }
        State::default()
            .with("pc", self.state.pc)
            .with("data stack", shown(self.state.data.iter()))
            .with("procedure stack", shown(self.state.frames.iter().rev()))
    }

    fn halts_in_new_state(&self) -> bool {
        true
    }

    fn position(&self) -> Span {
        self.slots.at(self.last).map_or(Span::NONE, |entry| entry.span)
    }

    fn fault(&self) -> Option<Diagnostic> {
        let message = match (self.state.missed?, self.state.frames.len()) {
            (Missed::Operand, _) => "the data stack is empty".to_owned(),
            (Missed::Cell(number), height) => {
                format!("there is no cell p.{number}: p has {height} cells")
            }
        };
        Some(Diagnostic::error("memory", message))
    }

    /// The lecture's theorem: translated code ends at 0, with nothing left but the in/out frame.
    fn misstep(&self) -> Option<String> {
        let Stacks { pc, data, frames, .. } = &self.state;
        let end = match (self.halted.then_some(pc)?, data.last()) {
            (0, None) if frames.len() == self.ports + LINK_CELLS => return None,
            (0, None) => "inside a call".to_owned(),
            (0, Some(top)) => format!("with {top} on the data stack"),
            _ => format!("at address {pc}, and not at 0"),
        };
        Some(format!("the run ends {end}"))
    }

    fn frames(&self) -> CallStack {
        frames::of(self)
    }

    fn open_calls(&self) -> usize {
        self.state.calls
    }

    /// The only one is the height of the procedure stack.
    fn register(&self, number: usize) -> Option<Int> {
        (number == 0).then(|| self.state.frames.len().into())
    }

    /// The address of p.n is n less the height, so that a cell keeps it as the stack grows.
    fn word_at(&self, address: i64) -> Option<Int> {
        self.state.frames.get(usize::try_from(address.checked_neg()?).ok()?).cloned()
    }

    fn pc(&self) -> Option<usize> {
        self.state.pc.try_into().ok()
    }
}

impl Simulator {
    /// At a normal end the in/out frame is the program's result.
    fn halt(&mut self, stop: Stop, io: &mut Io) -> Result<(), Stop> {
        if stop == Stop::Halt {
            self.halted = true;
            let ports = self.state.frames.get(..self.ports).ok_or(Trap::Memory)?;
            ports.iter().rev().try_for_each(|port| io.write(Writing::Line, WORD, port))?;
        }
        Err(stop)
    }
}

impl Stacks {
    #[inline(always)]
    fn execute(
        &mut self,
        instruction: &Instruction,
        mark: Option<Mark>,
        notes: &Notes,
        io: &mut Io,
    ) -> Result<(), Stop> {
        self.pc += 1;
        match *instruction {
            Instruction::Lit(ref value) => self.push(value.clone())?,
            Instruction::Load(cell) => self.load(cell, 0)?,
            Instruction::LoadIndexed(cell) => {
                self.pop_index().and_then(|index| self.load(cell, index))?
            }
            Instruction::Store(cell) => *self.variable(cell, 0)? = self.pop()?,
            Instruction::StoreIndexed(cell) => {
                let (value, index) = (self.pop()?, self.pop_index()?);
                *self.variable(cell, index)? = value;
            }
            Instruction::Operate(operator) => {
                let (right, left) = (self.pop()?, self.pop()?);
                self.push(operate(operator, &left, &right)?)?;
            }
            Instruction::Not => self.pop().and_then(|value| self.push(value.is_zero().into()))?,
            Instruction::Jump(to) => self.go(to),
            Instruction::JumpFalse(to) => {
                if self.pop()?.is_zero() {
                    self.go(to);
                }
            }
            Instruction::Call { to, links, variables } => self.call(to, links, variables)?,
            Instruction::Return => self.return_()?,
            Instruction::Read => self.push(io.read(Mark::reading(mark), WORD)?)?,
            Instruction::Write => notes.write(io, WORD, &self.pop()?)?,
            Instruction::Bounds(low, high) => {
                let top =
                    self.data.last().map(Int::to).ok_or_else(|| self.miss(Missed::Operand))?;
                top.filter(|top| (low..=high).contains(top)).ok_or(Trap::Bounds)?;
            }
        }
        Ok(())
    }

    fn call(&mut self, to: Address, links: usize, variables: usize) -> Result<(), Stop> {
        // The call of the main program does not count.
        if self.calls > MAX_CALLS {
            return Err(Trap::Stack.into());
        }
        self.afford(variables.saturating_add(LINK_CELLS))?;
        let (base, dynamic_link) = (self.base(links)?, variables + 2);
        self.frames.resize(self.frames.len() + variables, Int::ZERO);
        self.frames.extend([self.pc.into(), dynamic_link.into(), (base + dynamic_link).into()]);
        self.calls += 1;
        self.go(to);
        Ok(())
    }

    fn return_(&mut self) -> Result<(), Stop> {
        let dynamic_link: usize = self.p(2)?.to().ok_or(Trap::Memory)?;
        self.pc = self.p(3)?.to().unwrap_or(0);
        let left = self.frames.len().checked_sub(dynamic_link + 1).ok_or(Trap::Memory)?;
        self.frames.truncate(left);
        self.calls = self.calls.saturating_sub(1);
        Ok(())
    }

    /// The number of the first cell of the frame that `links` static links lead to.
    #[inline(always)]
    fn base(&mut self, links: usize) -> Result<usize, Trap> {
        let mut base = 1;
        for _ in 0..links {
            match self.p(base)?.to::<usize>().ok_or(Trap::Memory)? {
                // The in/out frame is its own parent.
                0 => break,
                distance => base += distance,
            }
        }
        if base <= self.frames.len() {
            Ok(base)
        } else {
            Err(self.miss(Missed::Cell(base as isize)))
        }
    }

    /// The cell p.`number`.
    #[inline]
    fn p(&mut self, number: usize) -> Result<&mut Int, Trap> {
        match self.frames.len().wrapping_sub(number) {
            index if index < self.frames.len() => Ok(&mut self.frames[index]),
            _ => Err(self.miss(Missed::Cell(number as isize))),
        }
    }

    #[inline(always)]
    fn variable(&mut self, Cell { links, offset }: Cell, index: i32) -> Result<&mut Int, Trap> {
        // A number below 0 wraps round to one that is too large.
        let number = self.base(links)?.wrapping_add_signed(offset as isize + index as isize + 2);
        self.p(number)
    }

    #[inline(always)]
    fn load(&mut self, cell: Cell, index: i32) -> Result<(), Stop> {
        let value = self.variable(cell, index)?.clone();
        self.push(value)
    }

    #[inline]
    fn go(&mut self, to: Address) {
        let Address::At(address) = to else { unreachable!("loading refuses labels") };
        self.pc = address;
    }

    #[inline(always)]
    fn push(&mut self, value: Int) -> Result<(), Stop> {
        // A few small cells make no difference to the budget, so it is not asked about each.
        let is_negligible = value.to::<i64>().is_some() && self.data.len() % 64 != 63;
        self.data.push(value);
        if is_negligible { Ok(()) } else { self.afford(0) }
    }

    #[inline]
    fn pop(&mut self) -> Result<Int, Stop> {
        Ok(self.data.pop().ok_or_else(|| self.miss(Missed::Operand))?)
    }

    #[cold]
    fn miss(&mut self, missed: Missed) -> Trap {
        self.missed = Some(missed);
        Trap::Memory
    }

    fn pop_index(&mut self) -> Result<i32, Stop> {
        Ok(self.pop()?.to().ok_or(Trap::Memory)?)
    }

    #[inline]
    fn afford(&self, more_cells: usize) -> Result<(), Stop> {
        self.settings.afford_integers(
            (self.data.len() + self.frames.len()).saturating_add(more_cells),
            self.heap_at_start,
        )
    }
}

#[inline(always)]
fn operate(operator: Operator, left: &Int, right: &Int) -> Result<Int, Stop> {
    let op = match operator {
        Operator::Add => Op::Add,
        Operator::Sub => Op::Sub,
        Operator::Mult => Op::Mul,
        Operator::Div => Op::Div,
        Operator::Eq => Op::Eq,
        Operator::Ne => Op::Ne,
        Operator::Lt => Op::Lt,
        Operator::Le => Op::Le,
        Operator::Gt => Op::Gt,
        Operator::Ge => Op::Ge,
        Operator::And => Op::And,
        Operator::Or => Op::Or,
        Operator::Mod => {
            let multiple = WORD.apply(Op::Mul, &WORD.apply(Op::Div, left, right)?, right)?;
            return WORD.apply(Op::Sub, left, &multiple);
        }
    };
    WORD.apply(op, left, right)
}
