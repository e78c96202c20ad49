//! Ties PM's instructions to its word, its files and its simulator.

use std::collections::BTreeSet;

use rungs_framework::{Diagnostic, Ir, Name, Source, Word};

use super::{Instruction, Operand, Primitive, Simulator, image};
use crate::{Assembly, Code, Line};

impl crate::Instruction for Instruction {
    type Simulator = Simulator;

    const MACHINE: &'static str = "pm";
    const WORD: Word = Word::Trapping { max: i16::MAX as i64 };
    const FIRST_ADDRESS: usize = 0;

    fn halt() -> Self {
        Primitive::Halt.into()
    }

    fn size(&self) -> usize {
        match self {
            Self::Primitive(primitive) => primitive.size(),
            Self::Macro(call) => image::size_of(&call.expansion()),
            Self::PutText(_) => image::size_of(&image::print_call(0, 0, 0)),
        }
    }

    fn label(&self) -> Option<Name> {
        if let Operand::Label(label) = self.operand()? { Some(label) } else { None }
    }

    /// An address too large for a word is cut, since loading refuses such a program anyway.
    fn patch(&mut self, _here: usize, there: usize) {
        if let Some(operand) = self.operand_mut() {
            *operand = Operand::Address(there as i16);
        }
    }

    fn write_file(code: &Code<Self>) -> Vec<u8> {
        with_labels(code).print().to_string().into_bytes()
    }

    fn read_file(name: &str, bytes: &[u8]) -> Result<Code<Self>, Diagnostic> {
        Assembly::read(&Source::new(name, bytes))?.assemble()
    }
}

/// Finished code as assembly, with a label for each address that it pushes.
fn with_labels(code: &Code<Instruction>) -> Assembly<Instruction> {
    let label = |address: i16| Name::from(format!("_{address}").as_str());
    let (mut entries, mut pushed) = (code.entries.clone(), BTreeSet::new());
    entries.sort_by_key(|(address, _)| *address);
    for operand in entries.iter_mut().filter_map(|(_, entry)| entry.instruction.operand_mut()) {
        if let Operand::Address(address) = *operand {
            pushed.insert(address);
            *operand = Operand::Label(label(address));
        }
    }
    let mut lines = Vec::new();
    for (address, entry) in entries {
        lines.extend(pushed.take(&(address as i16)).map(label).map(Line::Label));
        lines.push(Line::Entry(entry));
    }
    lines.extend(pushed.into_iter().map(label).map(Line::Label));
    Assembly { notes: code.notes, lines }
}
