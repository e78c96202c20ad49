//! The instructions that compilers emit. As in AT&T syntax, the source comes first.

use rungs_framework::{Name, keywords};

use super::{Operand, Size};

/// One instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Instruction {
    /// `addq source, destination`
    Binary(BinaryOp, Size, Operand, Operand),
    /// `negq operand`
    Unary(UnaryOp, Size, Operand),
    /// `imulq $factor, source, destination`
    MultiplyBy(Size, i64, Operand, Operand),
    /// `movzbq source, destination`: from the first size to the second, with zeros.
    ZeroExtend(Size, Size, Operand, Operand),
    /// `movslq source, destination`: from the first size to the second, with the sign.
    SignExtend(Size, Size, Operand, Operand),
    /// `sete destination`: writes 1 or 0 to one byte.
    Set(Condition, Operand),
    /// `cmoveq source, destination`
    MoveIf(Condition, Size, Operand, Operand),
    /// `pushq source`
    Push(Operand),
    /// `popq destination`
    Pop(Operand),
    /// `jmp label` or `jmp *%rax`
    Jump(Callee),
    /// `je label`
    JumpIf(Condition, Name),
    /// `callq label` or `callq *%rax`
    Call(Callee),
    /// An instruction without operands.
    Plain(PlainOp),

    /// `prelude $stack_bytes, $root_slots`, in a draft: all that a function does first.
    ///
    /// It saves the callee-saved registers. It points `%rbp` just above so many unset bytes, and
    /// `%r15` just above so many zeroed roots. It makes room for the variables of the code from here
    /// to the next prelude, and aligns the stack.
    Prelude {
        /// The function may use `-stack_bytes(%rbp)` up to `-8(%rbp)`.
        stack_bytes: u32,
        /// The function may use so many words, from `-8(%r15)` down.
        root_slots: u32,
    },
    /// `conclusion`, in a draft: undoes the prelude, and returns.
    Conclusion,
    /// `tailjmp callee`, in a draft: finds the callee, undoes the prelude, and jumps.
    TailJump(Callee),
}

/// Where a call or a jump goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// To a label.
    Label(Name),
    /// To the address that an operand holds.
    Indirect(Operand),
}

keywords! {
    /// What an instruction with a source `s` and a destination `d` does.
    #[non_exhaustive]
    pub enum BinaryOp: "an operation" {
        /// `d = s`
        Mov = "mov",
        /// `d` = the address of `s`
        Lea = "lea",
        /// Swaps `s` and `d`.
        Xchg = "xchg",
        /// `d += s`
        Add = "add",
        /// `d -= s`
        Sub = "sub",
        /// `d *= s`
        Imul = "imul",
        /// `d &= s`
        And = "and",
        /// `d |= s`
        Or = "or",
        /// `d ^= s`
        Xor = "xor",
        /// Sets the flags as for `d - s`.
        Cmp = "cmp",
        /// Sets the flags as for `d & s`.
        Test = "test",
        /// `d <<= s`. A count that is not an immediate is `%cl`.
        Sal = "sal",
        /// `d >>= s`, with the sign.
        Sar = "sar",
        /// `d >>= s`, with zeros.
        Shr = "shr",
    }
}

keywords! {
    /// What an instruction with one operand `x` does.
    #[non_exhaustive]
    pub enum UnaryOp: "an operation" {
        /// `x = -x`
        Neg = "neg",
        /// `x = !x`, bit by bit.
        Not = "not",
        /// `x += 1`
        Inc = "inc",
        /// `x -= 1`
        Dec = "dec",
        /// `%rdx:%rax = %rax * x`, signed.
        Imul = "imul",
        /// The same, unsigned.
        Mul = "mul",
        /// Divides `%rdx:%rax` by `x`, signed: the quotient to `%rax`, the remainder to `%rdx`.
        Idiv = "idiv",
        /// The same, unsigned.
        Div = "div",
    }
}

keywords! {
    /// An instruction without operands.
    #[non_exhaustive]
    pub enum PlainOp: "an instruction" {
        /// Pops an address, and goes there.
        Ret = "retq",
        /// Moves `%rbp` to `%rsp`, and pops `%rbp`.
        Leave = "leave",
        /// Fills `%rdx` with the sign of `%rax`.
        Cqto = "cqto",
        /// Fills `%edx` with the sign of `%eax`.
        Cltd = "cltd",
        /// Extends `%eax` to `%rax`, with the sign.
        Cltq = "cltq",
        /// Asks Linux for the service whose number is in `%rax`.
        Syscall = "syscall",
        /// Does nothing.
        Nop = "nop",
        /// The trap `instruction`.
        Ud2 = "ud2",
    }
}

keywords! {
    /// A test of the flags. After `cmpq s, d` it compares `d` with `s`.
    #[non_exhaustive]
    pub enum Condition: "a condition" {
        /// Equal, or zero.
        E = "e",
        /// Not equal.
        Ne = "ne",
        /// Less.
        L = "l",
        /// Greater or equal.
        Ge = "ge",
        /// Less or equal.
        Le = "le",
        /// Greater.
        G = "g",
        /// Below: less, when unsigned.
        B = "b",
        /// Above or equal.
        Ae = "ae",
        /// Below or equal.
        Be = "be",
        /// Above: greater, when unsigned.
        A = "a",
        /// The result was negative.
        S = "s",
        /// It was not.
        Ns = "ns",
        /// It overflowed.
        O = "o",
        /// It did not.
        No = "no",
    }
}

impl Condition {
    /// Every condition, each next to its negation.
    #[doc(hidden)]
    pub const ALL: [Self; 14] = {
        use Condition::*;
        [E, Ne, L, Ge, Le, G, B, Ae, Be, A, S, Ns, O, No]
    };

    /// The condition that holds when this one does not.
    pub fn negated(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }
}

impl BinaryOp {
    /// This operation on 64 bits.
    pub fn q(self, source: impl Into<Operand>, destination: impl Into<Operand>) -> Instruction {
        Instruction::Binary(self, Size::Quad, source.into(), destination.into())
    }

    /// Whether its source is a count of bits.
    #[doc(hidden)]
    pub fn is_shift(self) -> bool {
        matches!(self, Self::Sal | Self::Sar | Self::Shr)
    }
}

impl UnaryOp {
    /// This operation on 64 bits.
    pub fn q(self, operand: impl Into<Operand>) -> Instruction {
        Instruction::Unary(self, Size::Quad, operand.into())
    }
}

impl Instruction {
    /// The operands that stand in its text, in that order.
    pub fn operands(mut self) -> impl Iterator<Item = Operand> {
        let mut all = self.operands_mut().map(|operand| *operand);
        [all.next(), all.next()].into_iter().flatten()
    }

    /// The same, to be changed.
    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Operand> {
        let both = match self {
            Self::Binary(_, _, source, destination)
            | Self::MultiplyBy(_, _, source, destination)
            | Self::ZeroExtend(_, _, source, destination)
            | Self::SignExtend(_, _, source, destination)
            | Self::MoveIf(_, _, source, destination) => [Some(source), Some(destination)],
            Self::Unary(_, _, only)
            | Self::Set(_, only)
            | Self::Push(only)
            | Self::Pop(only)
            | Self::Jump(Callee::Indirect(only))
            | Self::Call(Callee::Indirect(only))
            | Self::TailJump(Callee::Indirect(only)) => [Some(only), None],
            _ => [None, None],
        };
        both.into_iter().flatten()
    }

    /// The label that it jumps to or calls.
    pub fn target(self) -> Option<Name> {
        match self {
            Self::JumpIf(_, label)
            | Self::Jump(Callee::Label(label))
            | Self::Call(Callee::Label(label))
            | Self::TailJump(Callee::Label(label)) => Some(label),
            _ => None,
        }
    }

    /// Every label that it names.
    pub fn labels(self) -> impl Iterator<Item = Name> {
        self.target().into_iter().chain(self.operands().filter_map(Operand::label))
    }
}
