//! What ACC's instructions do.

use std::collections::HashMap;

use rungs_framework::{Diagnostic, Exhausted, Int, Io, Machine, Op};
use rungs_framework::{Run, Settings, Span, State, Stop, Trap, step_by_step};

use super::{Instruction, Opcode, Operand};
use crate::{Code, Entry, Instruction as _, Mark, Notes};

/// The machine.
pub struct Simulator {
    /// The accumulator.
    pub accumulator: Int,
    /// The address of the next instruction.
    pub pc: usize,
    /// The cells by address. It stays empty if the memory budget does not allow it.
    store: Vec<Cell>,
    /// The bytes of the store that hold no instruction, and so count as data.
    data_bytes: usize,
    heap_at_start: isize,
    notes: Notes,
    settings: Settings,
    spans: HashMap<usize, Span>,
    /// The address of the last instruction that had a source position.
    last: usize,
}

#[derive(Clone)]
enum Cell {
    /// No directive has given this address a cell.
    Absent,
    Integer(Int),
    Instruction {
        opcode: Opcode,
        operand: Int,
        mark: Option<Mark>,
        has_span: bool,
    },
}

impl Machine for Simulator {
    type Program = Code<Instruction>;

    fn load(program: &Code<Instruction>, settings: &Settings) -> Result<Self, Diagnostic> {
        program.check(usize::MAX)?;
        let data_cells = program.end().saturating_sub(program.entries.len());
        let mut machine = Self {
            accumulator: Int::ZERO,
            pc: Instruction::FIRST_ADDRESS,
            store: Vec::new(),
            data_bytes: data_cells.saturating_mul(size_of::<Cell>()),
            heap_at_start: Int::heap_bytes(),
            notes: program.notes,
            settings: *settings,
            spans: HashMap::new(),
            last: 0,
        };
        if machine.afford().is_ok() && machine.store.try_reserve_exact(program.end()).is_ok() {
            machine.store.resize(program.end(), Cell::Absent);
            for (address, entry) in &program.entries {
                machine.place(*address, entry)?;
            }
        }
        Ok(machine)
    }

    fn begin(&mut self, _: &mut Io) -> Result<(), Stop> {
        self.heap_at_start = Int::heap_bytes();
        if self.store.is_empty() { Err(Exhausted::Memory.into()) } else { Ok(()) }
    }

    #[inline(always)]
    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        let Some(&Cell::Instruction { opcode, ref operand, mark, has_span }) =
            self.store.get(self.pc)
        else {
            return Err(Trap::Instruction.into());
        };
        if has_span {
            self.last = self.pc;
        }
        self.pc += 1;

        // No cell has the address 0, so it can stand for any that is out of range.
        let address = operand.to().unwrap_or(0);
        let sign = || self.accumulator.cmp(&Int::ZERO);
        match opcode {
            Opcode::Add => self.accumulator = self.compute(Op::Add, self.get(address)?)?,
            Opcode::Sub => self.accumulator = self.compute(Op::Sub, self.get(address)?)?,
            Opcode::Mul => self.accumulator = self.compute(Op::Mul, self.get(address)?)?,
            Opcode::Div => self.accumulator = self.compute(Op::Div, self.get(address)?)?,
            Opcode::Load => self.accumulator = self.get(address)?.clone(),
            Opcode::Store => self.set(address, self.accumulator.clone())?,
            Opcode::AddC => self.accumulator = self.compute(Op::Add, operand)?,
            Opcode::SubC => self.accumulator = self.compute(Op::Sub, operand)?,
            Opcode::MulC => self.accumulator = self.compute(Op::Mul, operand)?,
            Opcode::DivC => self.accumulator = self.compute(Op::Div, operand)?,
            Opcode::LoadC => self.accumulator = operand.clone(),
            Opcode::JumpEq => self.jump_if(sign().is_eq(), address),
            Opcode::JumpNe => self.jump_if(sign().is_ne(), address),
            Opcode::JumpLt => self.jump_if(sign().is_lt(), address),
            Opcode::JumpGt => self.jump_if(sign().is_gt(), address),
            Opcode::JumpLe => self.jump_if(sign().is_le(), address),
            Opcode::JumpGe => self.jump_if(sign().is_ge(), address),
            Opcode::Jump => self.pc = address,
            Opcode::Read => self.set(address, io.read(Mark::reading(mark), Instruction::WORD)?)?,
            Opcode::Write => self.notes.write(io, Instruction::WORD, &self.accumulator)?,
            Opcode::Halt => return Err(Mark::stop(mark)),
            Opcode::Block => unreachable!("a block is loaded as integers"),
        }
        Ok(())
    }

    fn run(&mut self, io: &mut Io, max_steps: u64) -> Run {
        step_by_step(self, io, max_steps)
    }

    fn state(&self) -> State {
        let next = match self.store.get(self.pc) {
            Some(Cell::Instruction { opcode, operand, .. }) => {
                Instruction::number(*opcode, operand).to_string()
            }
            _ => String::new(),
        };
        State::default()
            .with("pc", self.pc)
            .with("instruction", format!("{next:14}"))
            .with("accumulator", &self.accumulator)
    }

    fn position(&self) -> Span {
        self.spans.get(&self.last).copied().unwrap_or(Span::NONE)
    }

    fn fault(&self) -> Option<Diagnostic> {
        let Cell::Instruction { operand, .. } = self.store.get(self.pc.checked_sub(1)?)? else {
            return None;
        };
        let message = format!("there is no data at address {operand}");
        Some(Diagnostic::error("memory", message).help("only the cells of a `BLOCK` hold data"))
    }

    fn word_at(&self, address: i64) -> Option<Int> {
        self.get(address.try_into().ok()?).ok().cloned()
    }

    #[inline]
    fn pc(&self) -> Option<usize> {
        Some(self.pc)
    }
}

impl Simulator {
    /// The integer at an address. Where there is none, that is the trap `memory`.
    #[inline]
    pub fn get(&self, address: usize) -> Result<&Int, Trap> {
        match self.store.get(address) {
            Some(Cell::Integer(value)) => Ok(value),
            _ => Err(Trap::Memory),
        }
    }

    /// Replaces the integer at an address.
    #[inline(always)]
    pub fn set(&mut self, address: usize, value: Int) -> Result<(), Stop> {
        let Some(Cell::Integer(cell)) = self.store.get_mut(address) else {
            return Err(Trap::Memory.into());
        };
        *cell = value;
        if cell.to::<i64>().is_some() { Ok(()) } else { self.afford() }
    }

    fn place(&mut self, address: usize, entry: &Entry<Instruction>) -> Result<(), Diagnostic> {
        let &Entry { instruction: Instruction(opcode, ref operand), mark, span } = entry;
        let Operand::Number(operand) = operand else { unreachable!("labels have been refused") };
        let has_span = !span.is_none();
        let content = match opcode {
            Opcode::Block => Cell::Integer(Int::ZERO),
            _ => Cell::Instruction { opcode, operand: operand.clone(), mark, has_span },
        };
        for cell in &mut self.store[address..address + entry.instruction.size()] {
            if !matches!(cell, Cell::Absent) {
                let message = "an earlier directive has taken this one's place in the store";
                return Err(Diagnostic::error("invalid", message).at(span));
            }
            *cell = content.clone();
        }
        self.spans.extend((has_span && opcode != Opcode::Block).then_some((address, span)));
        Ok(())
    }

    #[inline(always)]
    fn compute(&self, op: Op, right: &Int) -> Result<Int, Stop> {
        Instruction::WORD.apply(op, &self.accumulator, right)
    }

    fn afford(&self) -> Result<(), Stop> {
        let heap = (Int::heap_bytes() - self.heap_at_start).max(0) as usize;
        self.settings.afford(self.data_bytes.saturating_add(heap))
    }

    #[inline]
    fn jump_if(&mut self, taken: bool, address: usize) {
        if taken {
            self.pc = address;
        }
    }
}
