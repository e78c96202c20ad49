//! How instructions and directives are written: AT&T syntax, as the GNU assembler takes it.

use std::fmt::{self, Display, Formatter, Write};

use super::{Address, Base, Callee, Instruction, Line, Operand, Section, Size, Variable};

impl Display for Instruction {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Self::Binary(op, size, source, destination) => {
                let source = Sized(source, if op.is_shift() { Size::Byte } else { size });
                write!(f, "{op}{size} {source}, {}", Sized(destination, size))
            }
            Self::Unary(op, size, operand) => write!(f, "{op}{size} {}", Sized(operand, size)),
            Self::MultiplyBy(size, factor, source, destination) => {
                let (source, destination) = (Sized(source, size), Sized(destination, size));
                write!(f, "imul{size} ${factor}, {source}, {destination}")
            }
            Self::ZeroExtend(from, to, source, destination) => {
                write!(f, "movz{from}{to} {}, {}", Sized(source, from), Sized(destination, to))
            }
            Self::SignExtend(from, to, source, destination) => {
                write!(f, "movs{from}{to} {}, {}", Sized(source, from), Sized(destination, to))
            }
            Self::Set(condition, byte) => write!(f, "set{condition} {}", Sized(byte, Size::Byte)),
            Self::MoveIf(condition, size, source, destination) => {
                let (source, destination) = (Sized(source, size), Sized(destination, size));
                write!(f, "cmov{condition}{size} {source}, {destination}")
            }
            Self::Push(source) => write!(f, "pushq {source}"),
            Self::Pop(destination) => write!(f, "popq {destination}"),
            Self::Jump(callee) => write!(f, "jmp {callee}"),
            Self::JumpIf(condition, label) => write!(f, "j{condition} {label}"),
            Self::Call(callee) => write!(f, "callq {callee}"),
            Self::Plain(op) => write!(f, "{op}"),
            Self::Prelude { stack_bytes, root_slots } => {
                write!(f, "prelude ${stack_bytes}, ${root_slots}")
            }
            Self::Conclusion => write!(f, "conclusion"),
            Self::TailJump(callee) => write!(f, "tailjmp {callee}"),
        }
    }
}

/// An operand, of which a register is spelt for its size.
struct Sized(Operand, Size);

impl Display for Sized {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self.0 {
            Operand::Immediate(number) => write!(f, "${number}"),
            Operand::Register(register) => write!(f, "%{}", register.spelling(self.1)),
            Operand::Memory(address) => address.fmt(f),
            Operand::Label(label) => write!(f, "${label}"),
            Operand::Variable(variable) => variable.fmt(f),
        }
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Sized(*self, Size::Quad).fmt(f)
    }
}

impl Display for Variable {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}{}", if self.is_pointer { "^" } else { "" }, self.name)
    }
}

impl Display for Address {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match (self.label, self.displacement) {
            (Some(label), 0) => write!(f, "{label}")?,
            (Some(label), displacement) => write!(f, "{label}{displacement:+}")?,
            (None, displacement) => write!(f, "{displacement}")?,
        }
        match self.base {
            Base::None if self.index.is_none() => return Ok(()),
            Base::None => write!(f, "(")?,
            Base::Rip => write!(f, "(%rip")?,
            Base::Register(base) => write!(f, "(%{base}")?,
            Base::Variable(base) => write!(f, "({base}")?,
        }
        match self.index {
            Some((index, scale)) => write!(f, ",%{index},{scale})"),
            None => write!(f, ")"),
        }
    }
}

impl Display for Callee {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Label(label) => write!(f, "{label}"),
            Self::Indirect(operand) => write!(f, "*{operand}"),
        }
    }
}

impl Display for Line {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Label(label) => write!(f, "{label}:"),
            Self::Instruction(instruction) => write!(f, "    {instruction}"),
            Self::Section(section) => write!(f, "    {section}"),
            Self::Global(label) => write!(f, "    .globl {label}"),
            Self::Align(bytes) => write!(f, "    .balign {bytes}"),
            Self::Zero(bytes) => write!(f, "    .zero {bytes}"),
            Self::Number(size, number) => {
                let directive = [".byte", ".short", ".long", ".quad"][*size as usize];
                write!(f, "    {directive} {number}")
            }
            Self::Address(label) => write!(f, "    .quad {label}"),
            Self::Ascii(bytes) => {
                f.write_str("    .ascii \"")?;
                bytes.iter().try_for_each(|&byte| escape(byte, f))?;
                f.write_char('"')
            }
            Self::Comment(text) if text.is_empty() => Ok(()),
            // What followed a line break would be code.
            Self::Comment(text) => write!(f, "# {}", text.replace(char::is_control, " ")),
        }
    }
}

/// `@` is escaped so that no text can end like the position mark of a dump.
fn escape(byte: u8, f: &mut Formatter) -> fmt::Result {
    match byte {
        b'\n' => f.write_str("\\n"),
        b'"' | b'\\' => write!(f, "\\{}", char::from(byte)),
        b' '..=b'~' if byte != b'@' => f.write_char(byte.into()),
        _ => write!(f, "\\{byte:03o}"),
    }
}

impl Display for Section {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Text => ".text",
            Self::ReadOnly => ".section .rodata",
            Self::Data => ".data",
            Self::Bss => ".bss",
            Self::StackNote => ".section .note.GNU-stack,\"\",@progbits",
        })
    }
}
