//! Machine code with labels in place of addresses.

use std::collections::HashMap;

use rungs_framework::inspect::Addresses;
use rungs_framework::{Diagnostic, Ir, Listing, Machine, Name, Settings, Source, Span};

use crate::reader::{self, Start};
use crate::{Code, Entry, Instruction, Notes};

/// A whole program whose jumps name labels.
#[derive(Clone, Debug)]
pub struct Assembly<I> {
    /// What the machine's format cannot say.
    pub notes: Notes,
    /// The labels and the instructions, in the order of their addresses.
    pub lines: Vec<Line<I>>,
}

/// One line of [`Assembly`].
#[derive(Clone, Debug, PartialEq)]
pub enum Line<I> {
    /// A name for the address of the next instruction.
    Label(Name),
    /// An instruction.
    Entry(Entry<I>),
}

impl<I: Instruction> Assembly<I> {
    /// The instructions, without the labels between them.
    pub fn entries(&self) -> impl Iterator<Item = &Entry<I>> {
        self.lines
            .iter()
            .filter_map(|line| if let Line::Entry(entry) = line { Some(entry) } else { None })
    }

    /// Each line, with its address.
    pub fn addressed(&self) -> impl Iterator<Item = (usize, &Line<I>)> {
        self.lines.iter().scan(I::FIRST_ADDRESS, |next, line| {
            let size = if let Line::Entry(entry) = line { entry.instruction.size() } else { 0 };
            Some((std::mem::replace(next, *next + size), line))
        })
    }

    /// The address of each label.
    pub fn labels(&self) -> Result<HashMap<Name, usize>, Diagnostic> {
        let mut labels = HashMap::new();
        for (address, line) in self.addressed() {
            if let Line::Label(label) = line
                && labels.insert(*label, address).is_some()
            {
                return Err(stands_twice(*label));
            }
        }
        Ok(labels)
    }

    /// Gives the labels their addresses, in the two passes of a loader.
    ///
    /// This is how assembly is run. The pass `backpatch` does the same job in another way, and so
    /// is checked against this.
    pub fn assemble(&self) -> Result<Code<I>, Diagnostic> {
        let labels = self.labels()?;
        let mut entries = Vec::new();
        for (here, line) in self.addressed() {
            let Line::Entry(entry) = line else { continue };
            let mut entry = entry.clone();
            if let Some(label) = entry.instruction.label() {
                let missing = || {
                    Diagnostic::error("invalid", format!("there is no label `{label}`"))
                        .suggest(label.as_str(), labels.keys().map(|known| known.as_str()))
                        .at(entry.span)
                };
                entry.instruction.patch(here, *labels.get(&label).ok_or_else(missing)?);
            }
            entries.push((here, entry));
        }
        Ok(Code::new(self.notes, entries))
    }
}

impl<I: Instruction> Ir for Assembly<I> {
    fn name() -> String {
        format!("{}-assembly", I::MACHINE)
    }

    fn print(&self) -> Listing {
        let mut listing = self.notes.listing::<I>();
        for line in &self.lines {
            match line {
                Line::Label(label) => listing.push(format!("{label}:"), Span::NONE),
                Line::Entry(entry) => {
                    let text = format!("    {}", entry.instruction);
                    entry.list(text, &mut |text, span| listing.push(text, span))
                }
            }
        }
        listing
    }

    fn read(source: &Source) -> Result<Self, Diagnostic> {
        let (mut labels, mut places) = (Vec::new(), HashMap::new());
        let (notes, entries) = reader::read(source, |cursor| {
            let mut ahead = cursor.clone();
            let Some(label) = ahead.name().filter(|_| ahead.accept(':')) else {
                return Ok(Start::Prefix(std::mem::take(&mut labels)));
            };
            let span = source.span(cursor.offset()..cursor.offset() + label.as_str().len());
            if let Some(first) = places.insert(label, span) {
                return Err(stands_twice(label).at(span).and(first, "first here"));
            }
            labels.push(Line::Label(label));
            *cursor = ahead;
            Ok(Start::Nothing)
        })?;
        let lines = entries
            .into_iter()
            .flat_map(|(labels, entry)| labels.into_iter().chain([Line::Entry(entry)]));
        Ok(Self { notes, lines: lines.chain(labels).collect() })
    }

    fn start(&self, settings: &Settings) -> Result<Box<dyn Machine>, Diagnostic> {
        self.assemble()?.start(settings)
    }

    fn instructions(&self) -> Option<usize> {
        Some(self.entries().count())
    }

    fn addresses(&self) -> Option<Addresses> {
        let placed = self.addressed().filter_map(|(address, line)| match line {
            Line::Label(_) => None,
            Line::Entry(entry) => Some(entry.placed(address)),
        });
        Some(Addresses::new(placed.collect(), self.labels().ok()?))
    }
}

impl<I> Default for Assembly<I> {
    fn default() -> Self {
        Self { notes: Notes::default(), lines: Vec::new() }
    }
}

pub(crate) fn stands_twice(label: Name) -> Diagnostic {
    Diagnostic::error("invalid", format!("the label `{label}` stands twice"))
}
