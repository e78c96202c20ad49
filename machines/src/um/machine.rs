//! Ties UM's instructions to its word, its files and its simulator.

use rungs_framework::{Diagnostic, Name, Word};

use super::{Instruction, Operator, Simulator, Value, format};
use crate::Code;

impl crate::Instruction for Instruction {
    type Simulator = Simulator;

    const MACHINE: &'static str = "um";
    const WORD: Word = Word::Wrapping { bits: 32 };
    const FIRST_ADDRESS: usize = 0;

    fn halt() -> Self {
        Self::Standard(Operator::Halt, [0; 3])
    }

    fn label(&self) -> Option<Name> {
        if let Self::Orthography(_, Value::Label(label)) = self { Some(*label) } else { None }
    }

    fn patch(&mut self, _: usize, there: usize) {
        if let Self::Orthography(_, value) = self {
            *value = Value::Number(there.try_into().unwrap_or(u32::MAX));
        }
    }

    /// # Panics
    /// If the simulator would refuse to load the code.
    fn write_file(code: &Code<Self>) -> Vec<u8> {
        let words = format::words(code).expect("only code that loads is written");
        words.into_iter().flat_map(u32::to_be_bytes).collect()
    }

    fn read_file(name: &str, bytes: &[u8]) -> Result<Code<Self>, Diagnostic> {
        format::read_binary(name, bytes)
    }
}
