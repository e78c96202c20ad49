//! A program as a rung: printed, read back and run.

use rungs_framework::inspect::{Addresses, Placed};
use rungs_framework::{Diagnostic, Ir, Listing, Machine, Name, Settings, Source, Span};

use super::layout::Layout;
use super::parse_operand::Dialect;
use super::reader::LENIENT;
use super::simulator::Simulator;
use super::{Instruction, Program};

impl Program {
    /// Where the simulator puts a label.
    #[doc(hidden)]
    pub fn address_of(&self, label: Name) -> Option<u64> {
        Layout::new(self).ok()?.address(label).ok()
    }

    /// Loads it without asking whether the assembler would take it.
    #[doc(hidden)]
    pub fn start_draft(&self, settings: &Settings) -> Result<Box<dyn Machine>, Diagnostic> {
        Ok(Box::new(Simulator::load(self, settings)?))
    }
}

impl Ir for Program {
    fn name() -> String {
        "x86-assembly".to_owned()
    }

    fn print(&self) -> Listing {
        let note = self.is_lenient.then(|| (LENIENT.to_owned(), Span::NONE));
        let lines = self.lines.iter().map(|(line, span)| (line.to_string(), *span));
        Listing { lines: note.into_iter().chain(lines).collect() }
    }

    fn read(source: &Source) -> Result<Self, Diagnostic> {
        Self::read_in(Dialect::Assembler, source)
    }

    fn start(&self, settings: &Settings) -> Result<Box<dyn Machine>, Diagnostic> {
        self.check_encodable()?;
        self.start_draft(settings)
    }

    fn is_same_as(&self, other: &dyn Ir) -> bool {
        (other as &dyn std::any::Any).downcast_ref() == Some(self)
    }

    fn instructions(&self) -> Option<usize> {
        Some(self.code().count())
    }

    fn addresses(&self) -> Option<Addresses> {
        let place = |(address, (instruction, span)): (usize, (Instruction, Span))| Placed {
            address,
            size: 1,
            label: instruction.target(),
            span,
        };
        let labels = Layout::new(self).ok()?.code_labels().collect();
        Some(Addresses::new(self.code().enumerate().map(place).collect(), labels))
    }

    fn file(&self, _: &Settings) -> Option<Vec<u8>> {
        Some(self.lines.iter().flat_map(|(line, _)| format!("{line}\n").into_bytes()).collect())
    }

    fn from_file(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        Ok(Self { is_lenient: true, ..Self::read(&Source::new(name, bytes))? })
    }
}
