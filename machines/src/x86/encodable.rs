//! What the hardware has no encoding for, and so the assembler refuses.

use rungs_framework::{Diagnostic, Name};

use super::{Address, Base, BinaryOp, Callee, Instruction, Line, Operand, Program, Register, Size};

type Verdict = Result<(), Diagnostic>;

impl Program {
    /// Refuses the first line that the assembler would.
    pub(super) fn check_encodable(&self) -> Verdict {
        self.lines.iter().try_for_each(|(line, span)| {
            let verdict = match line {
                Line::Instruction(instruction) => instruction.check_encodable(),
                Line::Label(label) | Line::Global(label) => spelling(*label),
                _ => Ok(()),
            };
            verdict.map_err(|error| error.at(*span))
        })
    }
}

impl Instruction {
    /// Says why the processor has no such instruction, if it has none.
    #[doc(hidden)]
    pub fn check_encodable(self) -> Verdict {
        let verdict = self.operands().try_for_each(not_variable).and_then(|()| self.form());
        verdict.and_then(|()| self.check_meaningful()).map_err(|error| self.blamed(error))
    }

    /// The part of that which holds for a draft too, since no later pass could mend it.
    pub(super) fn check_meaningful(self) -> Verdict {
        use super::UnaryOp::{Dec, Inc, Neg, Not};
        let written = match self {
            Self::Binary(BinaryOp::Cmp | BinaryOp::Test, ..) => None,
            Self::Binary(BinaryOp::Lea, _, source, _) if !source.is_memory() => {
                return refuse("its source must be an address, such as `f(%rip)`");
            }
            Self::Binary(BinaryOp::Xchg, _, source, _) if source.is_immediate() => Some(source),
            Self::Unary(Neg | Not | Inc | Dec, ..) => self.operands().last(),
            Self::Unary(_, Size::Byte | Size::Word, _) => {
                return refuse("rungs multiplies and divides only 32 or 64 bits");
            }
            Self::Unary(..) | Self::Push(_) => None,
            Self::Jump(_) | Self::Call(_) | Self::TailJump(_) => None,
            _ => self.operands().last(),
        };
        if written.is_some_and(Operand::is_immediate) {
            return refuse("an immediate cannot be a destination");
        }
        self.operands().try_for_each(address)?;
        self.with_registers().form()
    }

    /// The same with a register for each operand that may be moved into one first.
    fn with_registers(self) -> Self {
        let register = Operand::Register(Register::Rax);
        match self {
            Self::Binary(op, size, count, _) if op.is_shift() => {
                Self::Binary(op, size, count, register)
            }
            Self::Binary(op, Size::Quad, ..) => op.q(register, register),
            Self::Binary(op, size, source, _) => Self::Binary(op, size, source, register),
            Self::Unary(op, size, _) => Self::Unary(op, size, register),
            Self::ZeroExtend(from, to, source, _) => Self::ZeroExtend(from, to, source, register),
            Self::SignExtend(from, to, source, _) => Self::SignExtend(from, to, source, register),
            Self::MultiplyBy(size, by, source, _) => Self::MultiplyBy(size, by, source, register),
            Self::MoveIf(test, size, source, _) => Self::MoveIf(test, size, source, register),
            Self::Prelude { .. } | Self::Conclusion => Self::Push(register),
            Self::TailJump(callee) => Self::Jump(callee),
            other => other,
        }
    }

    /// Puts this instruction before the reason that an error gives.
    pub(super) fn blamed(self, error: Diagnostic) -> Diagnostic {
        let message = format!("`{self}` cannot be encoded: {}", error.message);
        error.saying(message)
    }

    fn form(self) -> Verdict {
        match self {
            Self::Binary(op, size, source, destination) => binary(op, size, source, destination),
            Self::Unary(_, _, only) => not_immediate(only),
            Self::MultiplyBy(size, factor, source, destination) => {
                fits(factor.into(), size)?;
                not_immediate(source).and(into_register(size, destination))
            }
            Self::ZeroExtend(Size::Long, ..) => {
                mend("there is no such move", "`movl` to a register clears its upper half")
            }
            Self::ZeroExtend(from, to, ..) | Self::SignExtend(from, to, ..) if from >= to => {
                refuse("its destination must be wider than its source")
            }
            Self::ZeroExtend(_, size, source, destination)
            | Self::SignExtend(_, size, source, destination)
            | Self::MoveIf(_, size, source, destination) => {
                not_immediate(source).and(into_register(size, destination))
            }
            Self::Push(source) => fits(source, Size::Quad),
            Self::Jump(Callee::Indirect(address)) | Self::Call(Callee::Indirect(address)) => {
                not_immediate(address)
            }
            Self::Prelude { .. } | Self::Conclusion | Self::TailJump(_) => {
                refuse("it only stands for instructions that are yet to be written")
            }
            _ => Ok(()),
        }
    }
}

const THROUGH_A_REGISTER: &str = "move it to a register first, such as %rax";

fn binary(op: BinaryOp, size: Size, source: Operand, destination: Operand) -> Verdict {
    match (op, source, destination) {
        (BinaryOp::Lea | BinaryOp::Imul, ..) => {
            into_register(size, destination).and(fits(source, size))
        }
        (_, Operand::Immediate(-128..=255) | Operand::Register(Register::Rcx), _)
            if op.is_shift() =>
        {
            Ok(())
        }
        _ if op.is_shift() => refuse("its count must be an immediate of one byte, or `%cl`"),
        (_, Operand::Memory(_), Operand::Memory(_)) => {
            mend("only one operand may be in memory", "move the source to a register first")
        }
        (BinaryOp::Cmp | BinaryOp::Test, ..) if destination.is_immediate() => {
            mend("its second operand cannot be an immediate", THROUGH_A_REGISTER)
        }
        (BinaryOp::Mov, _, Operand::Register(_)) if size == Size::Quad => Ok(()),
        _ => fits(source, size),
    }
}

fn not_variable(operand: Operand) -> Verdict {
    match operand.variable() {
        Some(variable) => {
            refuse(format!("`{variable}` is a variable, and has no register or slot"))
        }
        None => Ok(()),
    }
}

fn address(operand: Operand) -> Verdict {
    let Operand::Memory(Address { displacement, base, index, .. }) = operand else { return Ok(()) };
    match index {
        _ if i32::try_from(displacement).is_err() => refuse("a displacement has only 32 bits"),
        Some(_) if base == Base::Rip => refuse("an address from `%rip` can have no index"),
        Some((Register::Rsp, _)) => refuse("`%rsp` cannot be an index"),
        None | Some((_, 1 | 2 | 4 | 8)) => Ok(()),
        Some(_) => refuse("a scale must be 1, 2, 4 or 8"),
    }
}

/// An immediate has at most 32 bits, which a 64-bit instruction extends with their sign.
fn fits(source: Operand, size: Size) -> Verdict {
    match (source, size) {
        (Operand::Immediate(number), Size::Quad) if i32::try_from(number).is_err() => {
            let reason = "an immediate has only 32 bits, with a sign";
            mend(reason, "`movq` to a register alone takes 64 bits, so move it there first")
        }
        (Operand::Immediate(number), _) if !holds(size, number) => {
            refuse(format!("its immediate has more than {} bits", size.bits()))
        }
        (Operand::Label(_), Size::Byte | Size::Word) => refuse("an address needs 32 bits"),
        _ => Ok(()),
    }
}

/// Whether a number fits a size, with a sign or without.
pub(super) fn holds(size: Size, number: i64) -> bool {
    size.signed(number as u64) == number || size.unsigned(number as u64) == number as u64
}

fn into_register(size: Size, destination: Operand) -> Verdict {
    match destination {
        _ if size == Size::Byte => refuse("it has no form for one byte"),
        Operand::Register(_) => Ok(()),
        _ => mend("its destination must be a register", "compute it in %rax, and then move it"),
    }
}

fn not_immediate(source: Operand) -> Verdict {
    match source.is_immediate() {
        true => mend("this operand cannot be an immediate", THROUGH_A_REGISTER),
        false => Ok(()),
    }
}

fn spelling(label: Name) -> Verdict {
    let text = label.as_str();
    if text.starts_with(|first: char| !first.is_ascii_digit()) && text.chars().all(is_in_label) {
        return Ok(());
    }
    Err(misspelt(text))
}

pub(super) fn misspelt(label: &str) -> Diagnostic {
    Diagnostic::error("invalid", format!("`{label}` cannot be a label"))
        .help("a label has letters, digits, `_`, `.` and `$`, and does not start with a digit")
}

/// Whether a label may hold a character. The assembler takes any letter beyond ASCII.
pub(super) fn is_in_label(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.' | '$')
}

fn refuse(reason: impl Into<String>) -> Verdict {
    Err(Diagnostic::error("invalid", reason))
}

fn mend(reason: impl Into<String>, help: &str) -> Verdict {
    refuse(reason).map_err(|error| error.help(help))
}
