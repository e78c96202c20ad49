//! Turns instructions into what the simulator runs, once: no label or variable is left in them.

use std::collections::{HashMap, HashSet};

use rungs_framework::{Diagnostic, Name};

use super::flags::Test;
use super::layout::Layout;
use super::{Address, Base, BinaryOp, Callee, Condition, Instruction, Operand, PlainOp, Program};
use super::{Global, Register, Routine, Size, UnaryOp, Variable};

/// Two registers that the hardware lacks. One always holds 0, and the other the base of the frame
/// that a prelude has made.
pub const ZERO: u8 = 16;
pub const FRAME: u8 = 17;

/// What a prelude saves at the bottom of its frame. `%rbp` goes at the top.
pub const SAVED: [u8; 6] = {
    use Register::*;
    [Rbx as u8, R12 as u8, R13 as u8, R14 as u8, R15 as u8, FRAME]
};

/// A decoded operand.
#[derive(Clone, Copy)]
pub enum Place {
    Register(u8),
    Immediate(u64),
    Memory {
        base: u8,
        index: u8,
        scale: u8,
        displacement: u64,
    },
    /// Memory that is counted from a variable, which lies at `offset` from `base`.
    Field {
        base: u8,
        offset: i32,
        displacement: u64,
    },
}

/// A decoded instruction. The commonest on 64 bits have variants of their own, which are quicker.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Op {
    Move(Place, Place),
    Add(Place, Place),
    Subtract(Place, Place),
    Compare(Place, Place),
    Binary(BinaryOp, Size, Place, Place),
    /// One that moves `free_ptr`, in a chain's program that leaves its heap to `collect`.
    Allocate(BinaryOp, Place, Place),
    /// A comparison with `fromspace_end`, in such a program.
    TestRoom(Place, Place),
    /// `xorq %rax, %rax` or `andq $0, %rax`, which make no use of what the register held.
    Clear(Size, Place),
    Unary(UnaryOp, Size, Place),
    MultiplyBy(Size, u64, Place, Place),
    ZeroExtend(Size, Size, Place, Place),
    SignExtend(Size, Size, Place, Place),
    Set(Test, Place),
    MoveIf(Test, Size, Place, Place),
    Push(Place),
    Pop(Place),
    Jump(usize),
    JumpIf(Test, usize),
    /// A jump to another function.
    Enter(Place),
    Call(Place),
    Return,
    Plain(PlainOp),
    /// These three give the number of their function's [`Locals`].
    Prelude(usize),
    Conclusion(usize),
    TailJump(usize, Place),
    Routine(Routine),
    /// Where `main` returns to.
    Finish,
    /// What follows the last instruction.
    End,
}

/// What each call of a function keeps, in a draft.
pub struct Locals {
    /// The number of the function's prelude.
    pub prelude: usize,
    /// The bytes below the frame's base, without the saved registers.
    bytes: u64,
    pub roots: u64,
    /// The offset of each variable: from `%r15` if it is a pointer, and else from the frame's base.
    pub offsets: HashMap<Variable, i64>,
}

impl Locals {
    /// The bytes from the frame's base down to `%rsp`.
    pub fn frame_bytes(&self) -> u64 {
        (self.bytes + 8 * SAVED.len() as u64).next_multiple_of(16)
    }

    fn offset(&mut self, variable: Variable) -> i64 {
        *self.offsets.entry(variable).or_insert_with(|| {
            let (count, step) =
                if variable.is_pointer { (&mut self.roots, 1) } else { (&mut self.bytes, 8) };
            *count += step;
            -((*count * 8 / step) as i64)
        })
    }
}

/// One op for each number that the layout gives out, and the functions that have preludes.
pub fn decode(program: &Program, layout: &Layout) -> Result<(Vec<Op>, Vec<Locals>), Diagnostic> {
    let is_jump = |it: &Instruction| {
        matches!(it, Instruction::Jump(Callee::Label(_)) | Instruction::JumpIf(..))
    };
    let others = program.code().map(|(instruction, _)| instruction).filter(|it| !is_jump(it));
    let functions: HashSet<Name> = others.flat_map(Instruction::labels).collect();
    let collect = Routine::Collect.word().into();
    let is_built_in = layout.target(collect).is_ok_and(|index| index > layout.end);
    let watches_heap = functions.contains(&collect) && is_built_in && !program.is_lenient;
    let tests = Condition::ALL.map(Test::from);
    let mut decoder = Decoder { layout, functions, watches_heap, tests, locals: Vec::new() };
    let mut ops = Vec::with_capacity(layout.end);
    for (instruction, span) in program.code() {
        let meaningful = instruction.check_meaningful().map_err(|error| instruction.blamed(error));
        let op = meaningful.and_then(|()| decoder.op(instruction, ops.len()));
        ops.push(op.map_err(|error| error.at(span))?);
    }
    ops.push(Op::End);
    ops.extend((!layout.is_complete).then_some(Op::Finish));
    ops.extend(layout.routines().map(Op::Routine));
    Ok((ops, decoder.locals))
}

/// Whether it is `cmpq fromspace_end(%rip), …`.
pub fn is_test_for_room(instruction: Instruction) -> bool {
    matches!(instruction, Instruction::Binary(BinaryOp::Cmp, Size::Quad, end, _)
        if end == Operand::global(Global::FromspaceEnd.word()))
}

struct Decoder<'a> {
    layout: &'a Layout,
    /// The labels that are called, or whose addresses are taken.
    functions: HashSet<Name>,
    watches_heap: bool,
    tests: [Test; Condition::ALL.len()],
    locals: Vec<Locals>,
}

impl Decoder<'_> {
    fn op(&mut self, instruction: Instruction, index: usize) -> Result<Op, Diagnostic> {
        let mut places = [Place::Immediate(0); 2];
        for (place, operand) in places.iter_mut().zip(instruction.operands()) {
            *place = self.place(operand)?;
        }
        if let Some(label) = instruction.target() {
            self.layout.target(label)?;
            places[0] = Place::Immediate(self.layout.address(label)?);
        }
        let ([first, second], test) = (places, |it: Condition| self.tests[it as usize]);
        Ok(match instruction {
            Instruction::Binary(BinaryOp::Xor | BinaryOp::Sub, size, from, to) if from == to => {
                Op::Clear(size, second)
            }
            Instruction::Binary(BinaryOp::And, size, Operand::Immediate(0), _) => {
                Op::Clear(size, second)
            }
            Instruction::Binary(
                op @ (BinaryOp::Mov | BinaryOp::Add | BinaryOp::Sub),
                Size::Quad,
                _,
                to,
            ) if self.watches_heap && to == Operand::global(Global::FreePtr.word()) => {
                Op::Allocate(op, first, second)
            }
            _ if self.watches_heap && is_test_for_room(instruction) => Op::TestRoom(first, second),
            Instruction::Binary(BinaryOp::Mov, Size::Quad, ..) => Op::Move(first, second),
            Instruction::Binary(BinaryOp::Add, Size::Quad, ..) => Op::Add(first, second),
            Instruction::Binary(BinaryOp::Sub, Size::Quad, ..) => Op::Subtract(first, second),
            Instruction::Binary(BinaryOp::Cmp, Size::Quad, ..) => Op::Compare(first, second),
            Instruction::Binary(op, size, ..) => Op::Binary(op, size, first, second),
            Instruction::Unary(op, size, _) => Op::Unary(op, size, first),
            Instruction::MultiplyBy(size, by, ..) => Op::MultiplyBy(size, by as u64, first, second),
            Instruction::ZeroExtend(from, to, ..) => Op::ZeroExtend(from, to, first, second),
            Instruction::SignExtend(from, to, ..) => Op::SignExtend(from, to, first, second),
            Instruction::Set(condition, _) => Op::Set(test(condition), first),
            Instruction::MoveIf(condition, size, ..) => {
                Op::MoveIf(test(condition), size, first, second)
            }
            Instruction::Push(_) => Op::Push(first),
            Instruction::Pop(_) => Op::Pop(first),
            Instruction::Jump(Callee::Label(label)) if !self.functions.contains(&label) => {
                Op::Jump(self.layout.target(label)?)
            }
            Instruction::Jump(_) => Op::Enter(first),
            Instruction::JumpIf(condition, label) => {
                Op::JumpIf(test(condition), self.layout.target(label)?)
            }
            Instruction::Call(_) => Op::Call(first),
            Instruction::Plain(PlainOp::Ret) => Op::Return,
            Instruction::Plain(op) => Op::Plain(op),
            Instruction::Prelude { stack_bytes, root_slots } => {
                let (bytes, roots) =
                    (u64::from(stack_bytes).next_multiple_of(8), root_slots.into());
                self.locals.push(Locals { prelude: index, bytes, roots, offsets: HashMap::new() });
                Op::Prelude(self.function()?)
            }
            Instruction::Conclusion => Op::Conclusion(self.function()?),
            Instruction::TailJump(_) => Op::TailJump(self.function()?, first),
        })
    }

    fn place(&mut self, operand: Operand) -> Result<Place, Diagnostic> {
        Ok(match operand {
            Operand::Immediate(number) => Place::Immediate(number as u64),
            Operand::Label(label) => Place::Immediate(self.layout.address(label)?),
            Operand::Register(register) => Place::Register(register as u8),
            Operand::Variable(variable) => {
                let (base, offset) = self.variable(variable)?;
                Place::Memory { base, index: ZERO, scale: 1, displacement: offset as u64 }
            }
            Operand::Memory(address) => self.memory(address)?,
        })
    }

    fn memory(&mut self, address: Address) -> Result<Place, Diagnostic> {
        let label = address.label.map_or(Ok(0), |label| self.layout.address(label))?;
        let displacement = label.wrapping_add_signed(address.displacement);
        let (index, scale) = address.index.map_or((ZERO, 1), |(index, scale)| (index as u8, scale));
        let base = match address.base {
            Base::Rip if address.label.is_none() => {
                return Err(invalid("an address from `%rip` needs a label here"));
            }
            Base::None | Base::Rip => ZERO,
            Base::Register(register) => register as u8,
            Base::Variable(_) if index != ZERO => {
                return Err(invalid("an address from a variable can have no index"));
            }
            Base::Variable(variable) => {
                let (base, offset) = self.variable(variable)?;
                return Ok(Place::Field { base, offset, displacement });
            }
        };
        Ok(Place::Memory { base, index, scale, displacement })
    }

    /// The register from which a variable is counted, and its offset.
    fn variable(&mut self, variable: Variable) -> Result<(u8, i32), Diagnostic> {
        let function = self.function()?;
        let offset = self.locals[function].offset(variable).try_into();
        let offset = offset.map_err(|_| invalid("this function's frame is too large"))?;
        Ok((if variable.is_pointer { Register::R15 as u8 } else { FRAME }, offset))
    }

    fn function(&self) -> Result<usize, Diagnostic> {
        self.locals
            .len()
            .checked_sub(1)
            .ok_or_else(|| invalid("a `prelude` must stand before this"))
    }
}

fn invalid(message: &str) -> Diagnostic {
    Diagnostic::error("invalid", message)
}
