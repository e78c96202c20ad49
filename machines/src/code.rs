//! Finished machine code.

use rungs_framework::{Diagnostic, Ir, Listing, Machine, Settings, Source};

use crate::reader::{self, Start};
use crate::{Entry, Instruction, Notes};

/// A whole program in which every instruction has its address. It prints as a listing, which on
/// most machines is also the file.
#[derive(Clone, Debug)]
pub struct Code<I> {
    /// What the machine's format cannot say.
    pub notes: Notes,
    /// Each address and its instruction, in the order of the file. If an address stands twice,
    /// the later instruction wins.
    pub entries: Vec<(usize, Entry<I>)>,
}

impl<I: Instruction> Code<I> {
    /// Code whose notes ask for enough memory to hold it.
    pub fn new(notes: Notes, entries: Vec<(usize, Entry<I>)>) -> Self {
        let mut code = Self { notes, entries };
        let end = code.end();
        I::make_room(&mut code.notes, end);
        code
    }

    /// The first address past all the instructions.
    pub fn end(&self) -> usize {
        let ends = self
            .entries
            .iter()
            .map(|(address, entry)| address.saturating_add(entry.instruction.size()));
        ends.max().unwrap_or(I::FIRST_ADDRESS)
    }

    /// Refuses code that still names a label, or that has an address of `limit` or more.
    pub fn check(&self, limit: usize) -> Result<(), Diagnostic> {
        self.entries.iter().try_for_each(|(address, Entry { instruction, span, .. })| {
            let error = match instruction.label() {
                Some(label) => {
                    Diagnostic::error("invalid", format!("expected an address, found `{label}`"))
                }
                None if *address < limit => return Ok(()),
                None => Diagnostic::error(
                    "limit",
                    format!("address {address} is past the last, {}", limit - 1),
                ),
            };
            Err(error.at(*span))
        })
    }
}

impl<I: Instruction> Ir for Code<I> {
    fn name() -> String {
        format!("{}-code", I::MACHINE)
    }

    fn print(&self) -> Listing {
        let mut listing = self.notes.listing::<I>();
        for (address, entry) in &self.entries {
            entry.list(entry.instruction.listed(*address), &mut listing);
        }
        listing
    }

    /// An instruction without an address follows the one before it.
    fn read(source: &Source) -> Result<Self, Diagnostic> {
        let (notes, read) =
            reader::read::<I, _>(source, |cursor| I::parse_address(cursor).map(Start::Prefix))?;
        let entries = read.into_iter().scan(I::FIRST_ADDRESS, |next, (address, entry)| {
            let address = address.unwrap_or(*next);
            *next = address.saturating_add(entry.instruction.size());
            Some((address, entry))
        });
        Ok(Self { notes, entries: entries.collect() })
    }

    fn start(&self, settings: &Settings) -> Result<Box<dyn Machine>, Diagnostic> {
        Ok(Box::new(I::Simulator::load(self, settings)?))
    }

    fn instructions(&self) -> Option<usize> {
        Some(self.entries.len())
    }

    fn file(&self, settings: &Settings) -> Option<Vec<u8>> {
        let mut sized = self.clone();
        I::make_room(&mut sized.notes, settings.memory_words.unwrap_or(0));
        Some(I::write_file(&sized))
    }

    fn from_file(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        I::read_file(name, bytes)
    }
}
