//! The labels of a program.

use rungs_framework::Name;
use rungs_machines::x86::{Line, Program};

/// Those that it defines.
pub fn defined(program: &Program) -> impl Iterator<Item = Name> {
    (program.lines.iter())
        .filter_map(|(line, _)| if let Line::Label(label) = line { Some(*label) } else { None })
}

/// Those that its instructions and its data name.
pub fn named(program: &Program) -> impl Iterator<Item = Name> {
    let in_data = program.lines.iter().filter_map(|(line, _)| match line {
        Line::Address(label) | Line::Global(label) => Some(*label),
        _ => None,
    });
    program.code().flat_map(|(instruction, _)| instruction.labels()).chain(in_data)
}
