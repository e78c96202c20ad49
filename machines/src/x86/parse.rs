//! Reads one instruction.

use rungs_framework::{Diagnostic, Terminal};

use super::parse_operand::{Dialect, Written};
use super::{
    Address, Base, BinaryOp, Callee, Condition, Instruction, Operand, PlainOp, Size, UnaryOp,
};
use crate::Cursor;

/// Other spellings that the assembler takes for an operation, or for a condition.
const SYNONYMS: [(&str, &str); 8] = [
    ("ret", "retq"),
    ("leaveq", "leave"),
    ("cqo", "cqto"),
    ("cdq", "cltd"),
    ("cdqe", "cltq"),
    ("endbr64", "nop"),
    ("shl", "sal"),
    ("movabs", "mov"),
];
const CONDITION_SYNONYMS: [(&str, &str); 12] = [
    ("z", "e"),
    ("nz", "ne"),
    ("nge", "l"),
    ("nl", "ge"),
    ("ng", "le"),
    ("nle", "g"),
    ("c", "b"),
    ("nae", "b"),
    ("nc", "ae"),
    ("nb", "ae"),
    ("na", "be"),
    ("nbe", "a"),
];

/// What a mnemonic says, but for its size.
#[derive(Clone, Copy)]
enum Stem {
    Binary(BinaryOp),
    Unary(UnaryOp),
    ZeroExtend(Size),
    SignExtend(Size),
    Set(Condition),
    MoveIf(Condition),
    Push,
    Pop,
    Jump,
    JumpIf(Condition),
    Call,
    Plain(PlainOp),
    Prelude,
    Conclusion,
    TailJump,
}

impl Instruction {
    pub(super) fn parse(dialect: Dialect, cursor: &mut Cursor) -> Result<Self, Diagnostic> {
        let mut start = cursor.clone();
        let mnemonic = cursor.take(|c| c.is_ascii_alphanumeric() || c == '_').to_ascii_lowercase();
        let (stem, suffix) = split(&mnemonic).ok_or_else(|| unknown(&mut start))?;
        let is_jump = matches!(stem, Stem::Jump | Stem::JumpIf(_) | Stem::Call | Stem::TailJump);
        let is_indirect = is_jump && cursor.accept('*');
        let dialect = if is_jump && !is_indirect { Dialect::Assembler } else { dialect };
        let operands = Written::list(dialect, cursor)?;

        // Without a suffix the last register tells the size. With neither, the assembler takes 32 bits.
        let counts =
            usize::from(matches!(stem, Stem::Binary(op) if op.is_shift()) && operands.len() > 1);
        let told = operands[counts..].iter().rev().find_map(|operand| operand.size);
        let size = suffix.or(told).unwrap_or(Size::Long);
        let label = |written: &Written| written.label().filter(|_| !is_indirect);
        let callee = |written: &Written| match label(written) {
            Some(label) => Ok(Callee::Label(label)),
            None => written.sized(Size::Quad).map(Callee::Indirect),
        };

        Ok(match (stem, &operands[..]) {
            (Stem::Binary(op), [only]) if op.is_shift() => {
                Self::Binary(op, size, 1.into(), only.sized(size)?)
            }
            (Stem::Binary(BinaryOp::Imul), [only]) => {
                Self::Unary(UnaryOp::Imul, size, only.sized(size)?)
            }
            (Stem::Binary(BinaryOp::Imul), [factor, from, to]) => {
                Self::MultiplyBy(size, factor.number()?, from.sized(size)?, to.sized(size)?)
            }
            (Stem::Binary(op), [from, to]) => {
                let from = from.sized(if op.is_shift() { Size::Byte } else { size })?;
                Self::Binary(op, size, from, to.sized(size)?)
            }
            (Stem::Unary(op), [only]) => Self::Unary(op, size, only.sized(size)?),
            (Stem::ZeroExtend(narrow), [from, to]) => {
                Self::ZeroExtend(narrow, size, from.sized(narrow)?, to.sized(size)?)
            }
            (Stem::SignExtend(narrow), [from, to]) => {
                Self::SignExtend(narrow, size, from.sized(narrow)?, to.sized(size)?)
            }
            (Stem::Set(condition), [to]) => Self::Set(condition, to.sized(Size::Byte)?),
            (Stem::MoveIf(condition), [from, to]) => {
                Self::MoveIf(condition, size, from.sized(size)?, to.sized(size)?)
            }
            (Stem::Push, [from]) => Self::Push(from.sized(Size::Quad)?),
            (Stem::Pop, [to]) => Self::Pop(to.sized(Size::Quad)?),
            (Stem::Jump, [to]) if suffix.is_some() && label(to).is_some() => {
                return Err(invalid(&mut start, "`jmpq` takes no label").help("write `jmp`"));
            }
            (Stem::Jump, [to]) => Self::Jump(callee(to)?),
            (Stem::JumpIf(condition), [to]) => {
                let only = || invalid(&mut start, "a conditional jump can only go to a label");
                Self::JumpIf(condition, label(to).ok_or_else(only)?)
            }
            (Stem::Call, [to]) => Self::Call(callee(to)?),
            (Stem::Plain(op), []) => Self::Plain(op),
            (Stem::Prelude, [bytes, slots]) => {
                Self::Prelude { stack_bytes: bytes.number()?, root_slots: slots.number()? }
            }
            (Stem::Conclusion, []) => Self::Conclusion,
            (Stem::TailJump, [to]) => Self::TailJump(callee(to)?),
            _ => {
                let (wanted, found) = (stem.operands(), operands.len());
                return Err(start.error(format!("`{mnemonic}` takes {wanted}, but has {found}")));
            }
        })
    }
}

impl Written<'_> {
    /// The label that is all there is to it.
    fn label(&self) -> Option<rungs_framework::Name> {
        match self.operand {
            Operand::Memory(Address { label, displacement: 0, base: Base::None, index: None }) => {
                label
            }
            _ => None,
        }
    }
}

impl Stem {
    fn named(name: &str) -> Option<Self> {
        let name = usual(&SYNONYMS, name);
        let condition =
            |prefix| Condition::from_word(usual(&CONDITION_SYNONYMS, name.strip_prefix(prefix)?));
        let size = |prefix| Size::from_word(name.strip_prefix(prefix)?);
        match name {
            "push" => Some(Self::Push),
            "pop" => Some(Self::Pop),
            "jmp" => Some(Self::Jump),
            "call" => Some(Self::Call),
            "prelude" => Some(Self::Prelude),
            "conclusion" => Some(Self::Conclusion),
            "tailjmp" => Some(Self::TailJump),
            _ => BinaryOp::from_word(name)
                .map(Self::Binary)
                .or_else(|| UnaryOp::from_word(name).map(Self::Unary))
                .or_else(|| PlainOp::from_word(name).map(Self::Plain))
                .or_else(|| condition("j").map(Self::JumpIf))
                .or_else(|| condition("set").map(Self::Set))
                .or_else(|| condition("cmov").map(Self::MoveIf))
                .or_else(|| size("movz").map(Self::ZeroExtend))
                .or_else(|| size("movs").map(Self::SignExtend)),
        }
    }

    fn takes(self, suffix: Size) -> bool {
        match self {
            Self::Binary(_) | Self::Unary(_) | Self::MoveIf(_) => true,
            Self::ZeroExtend(_) | Self::SignExtend(_) => true,
            Self::Push | Self::Pop | Self::Jump | Self::Call => suffix == Size::Quad,
            Self::Set(_) => suffix == Size::Byte,
            _ => false,
        }
    }

    fn operands(self) -> &'static str {
        match self {
            Self::Plain(_) | Self::Conclusion => "no operands",
            Self::Binary(_) | Self::MoveIf(_) | Self::Prelude => "two operands",
            Self::ZeroExtend(_) | Self::SignExtend(_) => "two operands",
            _ => "one operand",
        }
    }
}

/// `sub` and `setl` only seem to end in a size, so the whole word is tried first.
fn split(mnemonic: &str) -> Option<(Stem, Option<Size>)> {
    if let Some(stem) = Stem::named(mnemonic) {
        return Some((stem, None));
    }
    let (stem, suffix) = mnemonic.split_at(mnemonic.len().checked_sub(1)?);
    let (stem, suffix) = (Stem::named(stem)?, Size::from_word(suffix)?);
    stem.takes(suffix).then_some((stem, Some(suffix)))
}

fn usual<'a>(synonyms: &[(&str, &'a str)], name: &'a str) -> &'a str {
    synonyms.iter().find(|(other, _)| *other == name).map_or(name, |(_, usual)| usual)
}

fn unknown(cursor: &mut Cursor) -> Diagnostic {
    let sized = [BinaryOp::WORDS, UnaryOp::WORDS, &["push", "pop", "call", "movzb", "movsl"]];
    let conditional = |prefix| Condition::WORDS.iter().map(move |word| format!("{prefix}{word}"));
    let known: Vec<String> = (sized.concat().iter().map(|stem| format!("{stem}q")))
        .chain(PlainOp::WORDS.iter().chain(&["jmp"]).map(|&word| word.to_owned()))
        .chain(conditional("j").chain(conditional("set")))
        .collect();
    let typed = cursor.clone().take(char::is_alphanumeric);
    let help = "rungs knows the integer instructions that compilers emit, in AT&T syntax";
    cursor.expected("an instruction").help(help).suggest(typed, known.iter().map(String::as_str))
}

fn invalid(at: &mut Cursor, message: &str) -> Diagnostic {
    at.error(message).of_kind("invalid")
}
