//! The macros of the code generation templates, corrected so that they work on the machine.

use super::Primitive::{self, Addr, Bf, Br, DupN, Eq, PopN, PrintC, Push, PushMt, SetD};
use super::{Operand, UNDEFINED};

/// A name for a few instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Macro {
    /// `%JMP label` goes to a label.
    Jump(Operand),
    /// `%BFALSE label` pops, and goes to a label on 0.
    BranchFalse(Operand),
    /// `%NOT` turns 0 into 1, and anything else into 0.
    Not,
    /// `%SETUPCALL label` pushes an undefined result, and the address to return to.
    SetUpCall(Operand),
    /// `%SAVE_CONTEXT level` pushes a display entry, and points that at the next free word.
    SaveContext(i16),
    /// `%RESTORE_CONTEXT level n` pops the entry back, and then drops `n` arguments.
    RestoreContext(i16, i16),
    /// `%RESERVE n` pushes `n` zeros.
    Reserve(i16),
    /// `%PUTNEWLINE` ends a line of the output.
    PutNewline,
}

impl Macro {
    /// The instructions that it stands for.
    pub fn expansion(self) -> Vec<Primitive> {
        let push = Primitive::push;
        match self {
            Self::Jump(to) => vec![Push(to), Br],
            Self::BranchFalse(to) => vec![Push(to), Bf],
            Self::Not => vec![push(0), Eq],
            Self::SetUpCall(back) => vec![push(UNDEFINED), Push(back)],
            Self::SaveContext(level) => vec![Addr(level, 0), PushMt, SetD(level)],
            Self::RestoreContext(level, arguments) => vec![SetD(level), push(arguments), PopN],
            Self::Reserve(words) => vec![push(0), push(words), DupN],
            Self::PutNewline => vec![push(b'\n'.into()), PrintC],
        }
    }
}
