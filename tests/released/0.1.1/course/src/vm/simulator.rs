//! What each instruction does. A tuple is the address of its length, which its fields follow.

use rungs::machines::{Code, Instruction as _, Loaded};
use rungs::{
    Diagnostic, Io, Machine, Reading, Settings, Span, StackUse, State, Stop, Trap, Writing,
};

use super::{Instruction, Opcode};

const MOST_CALLS: usize = 1_000_000;

pub struct Simulator {
    code: Loaded<Instruction>,
    stack: Vec<i64>,
    /// Nothing on it is ever collected.
    heap: Vec<i64>,
    calls: Vec<Call>,
    peak: StackUse,
    settings: Settings,
}

struct Call {
    /// Where its slots start on the stack. The arguments are the first of them.
    base: usize,
    return_address: usize,
}

impl Machine for Simulator {
    type Program = Code<Instruction>;

    fn load(code: &Self::Program, settings: &Settings) -> Result<Self, Diagnostic> {
        let (stack, heap, calls, peak) = Default::default();
        Ok(Self { code: Loaded::new(code)?, stack, heap, calls, peak, settings: *settings })
    }

    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        match self.code.fetch()?.0 {
            Instruction::Push(word) => self.stack.push(word),
            Instruction::Address(_) => unreachable!("loading refuses labels"),
            Instruction::Operate(op) => {
                let (right, left) = (self.pop()?, self.pop()?);
                self.stack
                    .extend(Instruction::WORD.apply(op, &left.into(), &right.into())?.to::<i64>());
            }
            Instruction::Plain(opcode, number) => self.carry_out(opcode, number, io)?,
        }
        self.afford(0)
    }

    fn state(&self) -> State {
        let frame = self.stack.get(self.base()..).unwrap_or_default();
        State::default().with("pc", self.code.pc).with("frame", format!("{frame:?}"))
    }

    fn position(&self) -> Span {
        self.code.position()
    }

    fn pc(&self) -> Option<usize> {
        Some(self.code.pc)
    }

    /// With this, `check` notices if `select` loses a tail call.
    fn stack_use(&self) -> Option<StackUse> {
        Some(self.peak)
    }
}

impl Simulator {
    fn carry_out(&mut self, opcode: Opcode, number: usize, io: &mut Io) -> Result<(), Stop> {
        match opcode {
            Opcode::Load => {
                let word = *self.slot(number)?;
                self.stack.push(word);
            }
            Opcode::Store => *self.slot(number)? = self.pop()?,
            Opcode::Read => {
                self.stack.extend(io.read(Reading::Number, Instruction::WORD)?.to::<i64>())
            }
            Opcode::Write => io.write(Writing::Line, Instruction::WORD, &self.pop()?.into())?,
            Opcode::Tuple => {
                let fields = self.stack.split_off(self.below(number)?);
                self.stack.push(self.heap.len() as i64);
                self.heap.extend([number as i64].into_iter().chain(fields));
            }
            Opcode::Get => {
                let word = *self.field(number)?;
                self.stack.push(word);
            }
            Opcode::Put => {
                *self.field(number)? = self.pop()?;
                self.stack.push(0);
            }
            Opcode::Jump => self.jump()?,
            Opcode::JumpIf => {
                let (target, test) = (self.pop()?, self.pop()?);
                if test != 0 {
                    self.code.jump(&target.into())?;
                }
            }
            Opcode::Halt => return Err(Stop::Halt),
            // ANCHOR: calls
            Opcode::Call => {
                let return_address = self.code.pc;
                self.jump()?;
                self.calls.push(Call { base: self.below(number)?, return_address });
            }
            Opcode::TailCall => {
                self.jump()?;
                let arguments = self.stack.split_off(self.below(number)?);
                self.stack.truncate(self.base());
                self.stack.extend(arguments);
            }
            // ANCHOR_END: calls
            Opcode::Frame if self.calls.len() > MOST_CALLS => return Err(Trap::Stack.into()),
            Opcode::Frame => {
                self.afford(number)?;
                self.stack.resize(self.base() + number, 0);
                self.peak.calls = self.peak.calls.max(self.calls.len());
                self.peak.words = self.peak.words.max(self.stack.len());
            }
            Opcode::Return => {
                let (result, call) = (self.pop()?, self.calls.pop().ok_or(Trap::Instruction)?);
                self.stack.truncate(call.base);
                self.stack.push(result);
                self.code.pc = call.return_address;
            }
        }
        Ok(())
    }

    fn jump(&mut self) -> Result<(), Trap> {
        self.pop().and_then(|target| self.code.jump(&target.into()))
    }

    fn slot(&mut self, slot: usize) -> Result<&mut i64, Trap> {
        let address = self.base().saturating_add(slot);
        self.stack.get_mut(address).ok_or(Trap::Memory)
    }

    /// Pops a tuple.
    fn field(&mut self, index: usize) -> Result<&mut i64, Trap> {
        let tuple = self.pop()? as usize;
        if index >= *self.heap.get(tuple).ok_or(Trap::Memory)? as usize {
            return Err(Trap::Bounds);
        }
        self.heap.get_mut(index.saturating_add(tuple + 1)).ok_or(Trap::Memory)
    }

    fn base(&self) -> usize {
        self.calls.last().map_or(0, |call| call.base)
    }

    /// Where the top `count` words start.
    fn below(&self, count: usize) -> Result<usize, Trap> {
        self.stack.len().checked_sub(count).ok_or(Trap::Memory)
    }

    fn pop(&mut self) -> Result<i64, Trap> {
        self.stack.pop().ok_or(Trap::Memory)
    }

    fn afford(&self, more: usize) -> Result<(), Stop> {
        let words = more.saturating_add(self.stack.len() + self.heap.len());
        self.settings.afford(words.saturating_mul(size_of::<i64>()))
    }
}
