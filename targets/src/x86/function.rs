//! One function of a draft.

use rungs_framework::{Name, Span};
use rungs_machines::x86::{Instruction, Line};

/// One function of a [`Draft`](super::Draft).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Function {
    /// Its label.
    pub name: Name,
    /// How many bytes below `%rbp` its code may use.
    pub stack_bytes: u32,
    /// How many words below `%r15` it may use. They hold pointers, and start as 0.
    pub root_slots: u32,
    /// The labels, instructions and comments after its prelude, each with its source.
    pub code: Vec<(Line, Span)>,
    /// Its source.
    pub span: Span,
}

impl Function {
    /// A function without code or frame.
    pub fn new(name: Name, span: Span) -> Self {
        Self { name, stack_bytes: 0, root_slots: 0, code: Vec::new(), span }
    }

    /// Its instructions.
    pub fn instructions(&self) -> impl Iterator<Item = Instruction> + Clone {
        self.code.iter().filter_map(|(line, _)| match line {
            Line::Instruction(instruction) => Some(*instruction),
            _ => None,
        })
    }

    /// The labels within it.
    pub fn labels(&self) -> impl Iterator<Item = Name> {
        self.code.iter().filter_map(|(line, _)| match line {
            Line::Label(label) => Some(*label),
            _ => None,
        })
    }

    /// Puts in place of each instruction those that `replace` gives for it. They have its source.
    pub fn replace<New: IntoIterator<Item = Instruction>>(
        &mut self,
        mut replace: impl FnMut(Instruction) -> New,
    ) {
        for (line, span) in std::mem::take(&mut self.code) {
            match line {
                Line::Instruction(old) => {
                    self.code.extend(replace(old).into_iter().map(|new| (new.into(), span)));
                }
                other => self.code.push((other, span)),
            }
        }
    }
}
