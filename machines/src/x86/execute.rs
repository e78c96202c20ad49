//! What the instructions do.

use rungs_framework::{Diagnostic, Io, Stop, Trap};

use super::Register::{Rax, Rbp, Rdx};
use super::breach::Breach;
use super::decode::{Op, Place};
use super::flags::{Flags, Test};
use super::processor::{Manner, Processor};
use super::value::Value;
use super::{BinaryOp, PlainOp, Size, UnaryOp};

const RAX: &Place = &Place::Register(Rax as u8);
const RDX: &Place = &Place::Register(Rdx as u8);

impl Processor {
    /// Carries out instructions until no steps are `left`, or one of them stops the run.
    pub fn execute(&mut self, left: &mut u64, io: &mut Io) -> Result<(), Stop> {
        // The host can keep these copies in registers of its own.
        let (ops, mut pc, mut steps) = (self.ops.clone(), self.pc, *left);
        let outcome = loop {
            self.pc = pc;
            if steps == 0 {
                break Ok(());
            }
            steps -= 1;
            let (op, has_source) = &ops[pc];
            if *has_source {
                self.last = Some(pc);
            }
            match self.carry_out(op, pc + 1, io) {
                Ok(next) => pc = next,
                Err(stop) => break Err(stop),
            }
        };
        *left = steps;
        outcome
    }

    /// Gives the instruction to go on with, which as a rule is `next`. It has those that compilers
    /// emit the most.
    #[inline(always)]
    fn carry_out(&mut self, op: &Op, next: usize, io: &mut Io) -> Result<usize, Stop> {
        match op {
            Op::Move(from, to) => self.binary(BinaryOp::Mov, Size::Quad, from, to)?,
            Op::Add(from, to) => self.binary(BinaryOp::Add, Size::Quad, from, to)?,
            Op::Subtract(from, to) => self.binary(BinaryOp::Sub, Size::Quad, from, to)?,
            Op::Compare(from, to) => self.binary(BinaryOp::Cmp, Size::Quad, from, to)?,
            Op::Binary(op, Size::Quad, from, to) => self.binary(*op, Size::Quad, from, to)?,
            Op::Allocate(BinaryOp::Add, step, free_ptr) => {
                self.allocate(BinaryOp::Add, step, free_ptr)?
            }
            Op::TestRoom(end, wanted) => {
                let (end, wanted) = (self.take(end, Size::Quad)?, self.take(wanted, Size::Quad)?);
                self.flags.compute(BinaryOp::Cmp, Size::Quad, wanted, end);
                self.allocations.make_sure_of(if wanted <= end { wanted } else { 0 });
            }
            Op::ZeroExtend(narrow, wide, from, to) => {
                let value = self.get(from, *narrow)?;
                self.put(to, *wide, Value { bits: narrow.unsigned(value.bits), ..value })?;
            }
            Op::Set(test, to) => {
                let holds = self.test(*test)?;
                self.put(to, Size::Byte, u64::from(holds))?;
            }
            Op::Push(from) => {
                let value = self.get(from, Size::Quad)?;
                self.push(value)?;
            }
            Op::Pop(to) => {
                let value = self.pop()?;
                self.put(to, Size::Quad, value)?;
            }
            Op::Jump(target) => return Ok(*target),
            Op::JumpIf(test, target) => {
                if self.test(*test)? {
                    // The host then predicts the jump, and need not wait for the flags.
                    return Ok(std::hint::black_box(*target));
                }
            }
            Op::Call(callee) => {
                let function = self.callee(callee)?;
                self.call(function, next)?;
                return self.go_to(function, io);
            }
            Op::Return => {
                let back = self.ret()?;
                return self.go_to(back, io);
            }
            _ => return self.carry_out_rarer(op, next, io),
        }
        Ok(next)
    }

    #[inline(never)]
    fn carry_out_rarer(&mut self, op: &Op, next: usize, io: &mut Io) -> Result<usize, Stop> {
        match op {
            Op::Binary(op, size, from, to) => self.binary(*op, *size, from, to)?,
            Op::Allocate(op, from, free_ptr) => self.allocate(*op, from, free_ptr)?,
            Op::Clear(size, to) => {
                let zero = self.flags.compute(BinaryOp::Xor, *size, 0, 0);
                self.put(to, *size, zero)?;
            }
            Op::Unary(op, size, operand) => self.unary(*op, *size, operand)?,
            Op::MultiplyBy(size, factor, from, to) => {
                let other = self.take(from, *size)?;
                let product = self.flags.compute(BinaryOp::Imul, *size, other, *factor);
                self.put(to, *size, product)?;
            }
            Op::SignExtend(narrow, wide, from, to) => {
                let value = self.get(from, *narrow)?;
                self.put(to, *wide, Value { bits: narrow.signed(value.bits) as u64, ..value })?;
            }
            // The source is read and the destination is written, whatever the flags say.
            Op::MoveIf(test, size, from, to) => {
                let (new, old) = (self.get(from, *size)?, self.get(to, *size)?);
                let value = if self.test(*test)? { new } else { old };
                self.put(to, *size, value)?;
            }
            Op::Enter(callee) => return self.callee(callee).map(|function| self.enter(function)),
            Op::Plain(op) => self.plain(*op, io)?,
            Op::Prelude(function) => self.prelude(*function)?,
            Op::Conclusion(function) => {
                self.conclusion(*function)?;
                let back = self.ret()?;
                return self.go_to(back, io);
            }
            Op::TailJump(function, callee) => {
                let callee = self.callee(callee)?;
                self.conclusion(*function)?;
                return Ok(self.enter(callee));
            }
            Op::Routine(routine) => {
                self.routine(*routine, io)?;
                return self.ret();
            }
            Op::Finish => return Err(self.finish(io).err().unwrap_or(Stop::Halt)),
            Op::End => {
                let message = "the run goes on past the last instruction".to_owned();
                return Err(self.trap(Trap::Instruction, message));
            }
            _ => unreachable!("the common ones are done with"),
        }
        Ok(next)
    }

    /// Goes where a call or a return leads. What is built in takes no step of its own.
    #[inline(always)]
    fn go_to(&mut self, target: usize, io: &mut Io) -> Result<usize, Stop> {
        if target <= self.layout.end {
            return Ok(target);
        }
        let (op, _) = self.ops[target];
        self.pc = target;
        self.carry_out_rarer(&op, target, io)
    }

    #[inline(always)]
    fn callee(&mut self, place: &Place) -> Result<usize, Stop> {
        let address = self.take(place, Size::Quad)?;
        self.instruction_at(address)
    }

    #[inline(always)]
    fn test(&mut self, test: Test) -> Result<bool, Stop> {
        if !self.flags.decide(test) {
            self.breach(Breach::UndefinedFlags)?;
        }
        Ok(self.flags.pass(test))
    }

    #[inline(always)]
    fn binary(&mut self, op: BinaryOp, size: Size, from: &Place, to: &Place) -> Result<(), Stop> {
        let result = match op {
            BinaryOp::Mov => self.get(from, size)?,
            BinaryOp::Lea => self.address(from)?.into(),
            BinaryOp::Xchg => return self.exchange(size, from, to),
            _ => {
                let right = self.take(from, if op.is_shift() { Size::Byte } else { size })?;
                let left = self.take(to, size)?;
                self.flags.compute(op, size, left, right).into()
            }
        };
        if matches!(op, BinaryOp::Cmp | BinaryOp::Test) {
            Ok(())
        } else {
            self.put(to, size, result)
        }
    }

    #[inline(always)]
    fn allocate(&mut self, op: BinaryOp, from: &Place, free_ptr: &Place) -> Result<(), Stop> {
        let (old, operand) = (self.take(free_ptr, Size::Quad)?, self.take(from, Size::Quad)?);
        let new = match op {
            BinaryOp::Mov => operand,
            _ => self.flags.compute(op, Size::Quad, old, operand),
        };
        self.put(free_ptr, Size::Quad, new)?;
        let noted = self.allocations.note(old..new, &self.memory);
        noted.or_else(|fault| self.breach(Breach::Allocation(fault)))
    }

    /// Memory is written first, since its address may depend on the register.
    fn exchange(&mut self, size: Size, one: &Place, other: &Place) -> Result<(), Stop> {
        let (first, second) =
            if let Place::Register(_) = one { (other, one) } else { (one, other) };
        let (was_first, was_second) = (self.get(first, size)?, self.get(second, size)?);
        self.put(first, size, was_second)?;
        self.put(second, size, was_first)
    }

    fn unary(&mut self, op: UnaryOp, size: Size, place: &Place) -> Result<(), Stop> {
        let (operand, before) = (self.take(place, size)?, self.flags);
        let result = match op {
            UnaryOp::Neg => self.flags.compute(BinaryOp::Sub, size, 0, operand),
            UnaryOp::Not => !operand,
            UnaryOp::Inc | UnaryOp::Dec => {
                let op = if op == UnaryOp::Inc { BinaryOp::Add } else { BinaryOp::Sub };
                let result = self.flags.compute(op, size, operand, 1);
                self.flags = self.flags.keeping_carry(before);
                result
            }
            UnaryOp::Imul | UnaryOp::Mul => {
                return self.multiply(op == UnaryOp::Imul, size, operand);
            }
            UnaryOp::Idiv | UnaryOp::Div => return self.divide(op == UnaryOp::Idiv, size, operand),
        };
        self.put(place, size, result)
    }

    fn multiply(&mut self, is_signed: bool, size: Size, factor: u64) -> Result<(), Stop> {
        let widen = |word| widened(is_signed, size, word);
        let product = widen(self.take(RAX, size)?).wrapping_mul(widen(factor));
        self.flags = Flags::of_product(size, product as u64, widen(product as u64) != product);
        self.put(RAX, size, product as u64)?;
        self.put(RDX, size, (product >> size.bits()) as u64)
    }

    fn divide(&mut self, is_signed: bool, size: Size, divisor: u64) -> Result<(), Stop> {
        let widen = |word| widened(is_signed, size, word);
        let (high, low) = (widen(self.take(RDX, size)?), size.unsigned(self.take(RAX, size)?));
        let (dividend, divisor) = (high << size.bits() | i128::from(low), widen(divisor));
        let quotient = match divisor {
            0 => return self.divide_fault(),
            _ if is_signed => dividend.wrapping_div(divisor),
            _ => (dividend as u128 / divisor as u128) as i128,
        };
        if widen(quotient as u64) != quotient {
            let error = Diagnostic::error("divide", "the quotient does not fit in its register");
            self.fault = Some(error.help("the dividend's high half is in %rdx, which `cqto` sets"));
            return self.divide_fault();
        }
        self.flags = Flags::UNDEFINED;
        self.put(RAX, size, quotient as u64)?;
        self.put(RDX, size, dividend.wrapping_sub(quotient.wrapping_mul(divisor)) as u64)
    }

    fn divide_fault(&mut self) -> Result<(), Stop> {
        if self.manner == Manner::Stop {
            self.breach(Breach::DivideFault)?;
        }
        Err(Trap::Divide.into())
    }

    fn plain(&mut self, op: PlainOp, io: &mut Io) -> Result<(), Stop> {
        let mut extend = |from: Size, shift: u32, place, to| {
            let extended = from.signed(self.take(RAX, from)?) >> shift;
            self.put(place, to, extended as u64)
        };
        match op {
            PlainOp::Cqto => extend(Size::Quad, 63, RDX, Size::Quad),
            PlainOp::Cltd => extend(Size::Long, 63, RDX, Size::Long),
            PlainOp::Cltq => extend(Size::Long, 0, RAX, Size::Quad),
            PlainOp::Leave => self.leave(self.registers.get(Rbp)),
            PlainOp::Syscall => self.system_call(io),
            PlainOp::Nop => Ok(()),
            PlainOp::Ud2 => Err(Trap::Instruction.into()),
            PlainOp::Ret => unreachable!("it has an op of its own"),
        }
    }
}

fn widened(is_signed: bool, size: Size, word: u64) -> i128 {
    if is_signed { size.signed(word).into() } else { size.unsigned(word).into() }
}
