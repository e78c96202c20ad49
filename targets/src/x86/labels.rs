//! The labels of a program.

use foldhash::{HashMap, HashSet};
use rungs_framework::{Name, Names};
use rungs_machines::x86::{Address, Callee, Instruction, Line, Operand, Program};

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

/// The same program, with a new name for each label of its own that is `taken`.
pub fn avoiding(program: &Program, taken: &HashSet<Name>) -> Program {
    let (mut program, mut names) = (program.clone(), Names::default());
    let clashes: Vec<Name> = defined(&program).filter(|label| taken.contains(label)).collect();
    if clashes.is_empty() {
        return program;
    }
    defined(&program).for_each(|label| names.avoid(label));
    let new: HashMap<Name, Name> = clashes.into_iter().map(|it| (it, names.fresh(it))).collect();
    for label in program.lines.iter_mut().flat_map(|(line, _)| labels_in(line)) {
        *label = *new.get(label).unwrap_or(label);
    }
    program
}

fn labels_in(line: &mut Line) -> Vec<&mut Name> {
    use Instruction::{Call, Jump, JumpIf};
    match line {
        Line::Label(label) | Line::Global(label) | Line::Address(label) => vec![label],
        Line::Instruction(
            JumpIf(_, label) | Jump(Callee::Label(label)) | Call(Callee::Label(label)),
        ) => vec![label],
        Line::Instruction(other) => other.operands_mut().filter_map(label_of).collect(),
        _ => Vec::new(),
    }
}

fn label_of(operand: &mut Operand) -> Option<&mut Name> {
    match operand {
        Operand::Label(label) | Operand::Memory(Address { label: Some(label), .. }) => Some(label),
        _ => None,
    }
}
