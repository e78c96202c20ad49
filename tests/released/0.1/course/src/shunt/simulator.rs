//! What a move does.

use rungs::machines::{Code, Instruction, Loaded, Mark};
use rungs::{Diagnostic, Int, Io, Machine, Settings, Span, State, Stop, Trap};

use crate::shunt::instruction::{Move, Operand, Port};

/// Room for the largest program's variables, and for as much again.
const WORDS: usize = 2 * rungs::passes::MAX_WORDS;

pub struct Simulator {
    code: Loaded<Move>,
    /// The last word that was moved to each port.
    ports: [Int; Port::Io as usize + 1],
    stack: Vec<Int>,
    settings: Settings,
}

impl Machine for Simulator {
    type Program = Code<Move>;

    fn load(code: &Code<Move>, settings: &Settings) -> Result<Self, Diagnostic> {
        let ports = std::array::from_fn(|_| Int::ZERO);
        Ok(Self { code: Loaded::new(code)?, ports, stack: Vec::new(), settings: *settings })
    }

    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        let (Move { from, to }, mark) = self.code.fetch()?;
        let word = match from {
            Operand::Number(number) => number,
            Operand::Label(_) => unreachable!("loading refuses labels"),
            Operand::Unit(op) => Move::WORD.apply(op, self.at(Port::Left), self.at(Port::Right))?,
            Operand::Cell(port, offset) => self.cell(port, offset)?.clone(),
            Operand::Port(Port::Stack) => self.stack.pop().ok_or(Trap::Memory)?,
            Operand::Port(Port::Top) => self.stack.len().into(),
            Operand::Port(Port::Io) => io.read(Mark::reading(mark), Move::WORD)?,
            Operand::Port(port) => self.at(port).clone(),
        };
        match to {
            Operand::Cell(port, offset) => *self.cell(port, offset)? = word,
            Operand::Port(Port::Stack) => self.grow(1, word)?,
            Operand::Port(Port::Grow) => self.grow(word.to().ok_or(Trap::Stack)?, Int::ZERO)?,
            Operand::Port(Port::Goto) => self.code.jump(&word)?,
            Operand::Port(Port::Unless) if self.at(Port::Test).is_zero() => {
                self.code.jump(&word)?
            }
            Operand::Port(Port::Halt) if !word.is_zero() => return Err(Mark::stop(mark)),
            Operand::Port(Port::Io) => self.code.notes.write(io, Move::WORD, &word)?,
            Operand::Port(port) => self.ports[port as usize] = word,
            _ => return Err(Trap::Instruction.into()),
        }
        Ok(())
    }

    fn state(&self) -> State {
        let state = State::default().with("pc", self.code.pc).with("top", self.stack.len());
        let shown = [Port::Left, Port::Right, Port::Test, Port::Frame, Port::Pointer, Port::Value];
        shown.iter().fold(state, |state, &port| state.with(port.word(), self.at(port)))
    }

    fn position(&self) -> Span {
        self.code.position()
    }

    fn pc(&self) -> Option<usize> {
        Some(self.code.pc)
    }
}

impl Simulator {
    fn at(&self, port: Port) -> &Int {
        &self.ports[port as usize]
    }

    fn cell(&mut self, port: Port, offset: i32) -> Result<&mut Int, Trap> {
        let address = self.at(port).to().and_then(|it: usize| it.checked_add_signed(offset as _));
        address.and_then(|address| self.stack.get_mut(address)).ok_or(Trap::Memory)
    }

    /// Pushes `filling` so many times. A negative count pops.
    fn grow(&mut self, count: isize, filling: Int) -> Result<(), Stop> {
        let top = self.stack.len().checked_add_signed(count).ok_or(Trap::Memory)?;
        if top > WORDS {
            return Err(Trap::Stack.into());
        }
        self.settings.afford(top * size_of::<Int>())?;
        self.stack.resize(top, filling);
        Ok(())
    }
}
