//! Finished machine code.

use rungs_framework::inspect::Addresses;
use rungs_framework::{Diagnostic, Ir, Listing, Machine, Settings, Source, Span};

use crate::reader::{self, Start};
use crate::{Cursor, Entry, Instruction, Notes};

const NO_LABELS: &str =
    "finished code has no labels; number its instructions, and jump to those numbers";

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

    /// Gives each line of its listing to `line`, so that a long file needs no list of them.
    pub(crate) fn list(&self, mut line: impl FnMut(String, Span)) {
        self.notes.listing::<I>().lines.into_iter().for_each(|(text, span)| line(text, span));
        for (address, entry) in &self.entries {
            entry.list(entry.instruction.listed(*address), &mut line);
        }
    }

    /// Refuses code that still names a label, or that has an address of `limit` or more.
    pub fn check(&self, limit: usize) -> Result<(), Diagnostic> {
        self.entries.iter().try_for_each(|(address, Entry { instruction, span, .. })| {
            let error = match instruction.label() {
                Some(label) => {
                    Diagnostic::error("invalid", format!("expected an address, found `{label}`"))
                        .help(NO_LABELS)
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
        let mut listing = Listing::default();
        self.list(|text, span| listing.push(text, span));
        listing
    }

    /// An instruction without an address follows the one before it.
    fn read(source: &Source) -> Result<Self, Diagnostic> {
        let (notes, read) = reader::read::<I, _>(source, |cursor| {
            let address = refuse_label(cursor).and_then(|()| I::parse_address(cursor))?;
            refuse_label(cursor).map(|()| Start::Prefix(address))
        })?;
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

    fn addresses(&self) -> Option<Addresses> {
        let placed = self.entries.iter().map(|(address, entry)| entry.placed(*address));
        Some(Addresses::new(placed.collect(), Default::default()))
    }

    fn file(&self, settings: &Settings) -> Option<Vec<u8>> {
        let Some(words) = settings.memory_words else { return Some(I::write_file(self)) };
        let mut sized = self.clone();
        I::make_room(&mut sized.notes, words);
        Some(I::write_file(&sized))
    }

    fn from_file(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        I::read_file(name, bytes)
    }
}

fn refuse_label(cursor: &Cursor) -> Result<(), Diagnostic> {
    let mut ahead = cursor.clone();
    match ahead.name().filter(|_| ahead.accept(':')) {
        Some(label) => Err(cursor.clone().error(format!("`{label}` is a label")).help(NO_LABELS)),
        None => Ok(()),
    }
}
