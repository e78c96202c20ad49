//! The linker's work: gives each label its address, and lays out the data.

use std::collections::HashMap;
use std::ops::Range;

use rungs_framework::{Diagnostic, Name, Span, Terminal};

use super::memory::{DATA, LARGEST_REGION, PAGE};
use super::{Global, Line, Program, Routine, Section};

/// The address of the first instruction.
const TEXT: u64 = 0x40_0000;
/// Instructions are not encoded, so each takes the same room. It is enough to align any function.
const INSTRUCTION_BYTES: u64 = 16;
const MOST_INSTRUCTIONS: usize = 1 << 24;
/// Each word of the runtime has a gap after it, since the real ones lie in another order.
const GLOBAL_BYTES: u64 = 16;

/// Where all of a program stands.
///
/// Code is numbered. After the program's own instructions come its end, the place to which `main`
/// returns, and the built-in routines.
pub struct Layout {
    labels: HashMap<Name, Location>,
    /// How many instructions the program has.
    pub end: usize,
    /// Whether it starts at `_start`, and so has no runtime.
    pub is_complete: bool,
    /// The address of each section of data, and of their end.
    starts: [u64; 4],
    /// The address after the last word that each section declares.
    ends: [u64; 3],
    /// The lines of the program that hold data, by their index.
    data: Vec<(usize, Location)>,
}

#[derive(Clone, Copy)]
enum Location {
    Code(usize),
    /// A section, and an offset in it.
    Data(usize, u64),
}

impl From<Global> for Location {
    fn from(global: Global) -> Self {
        Self::Data(WRITABLE, GLOBAL_BYTES * global as u64)
    }
}

/// The sections of data, in the order of their addresses.
const READ_ONLY: usize = 0;
const WRITABLE: usize = 1;
const ZEROED: usize = 2;

impl Layout {
    pub fn new(program: &Program) -> Result<Self, Diagnostic> {
        check_labels_differ(program)?;
        let (mut labels, mut data, mut end) = (HashMap::new(), Vec::new(), 0);
        let mut sizes = [0, GLOBAL_BYTES * Global::WORDS.len() as u64, 0];
        // Whether a label in `.text` is code or data shows only in what follows it.
        let (mut section, mut waiting) = (Section::Text, Vec::new());
        for (index, (line, span)) in program.lines.iter().enumerate() {
            let refuse = |kind, message: &str| Err(Diagnostic::error(kind, message).at(*span));
            let part = match section {
                Section::Data => WRITABLE,
                Section::Bss => ZEROED,
                _ => READ_ONLY,
            };
            let here = Location::Data(part, sizes[part]);
            match line {
                Line::Section(next) => section = *next,
                Line::Global(_) | Line::Comment(_) => {}
                Line::Label(label) if section == Section::Text => waiting.push(*label),
                Line::Label(label) => drop(labels.insert(*label, here)),
                Line::Align(bytes) => sizes[part] = sizes[part].next_multiple_of((*bytes).max(1)),
                Line::Instruction(_) if section != Section::Text => {
                    return refuse("invalid", "an instruction must stand in `.text`");
                }
                Line::Instruction(_) => {
                    labels.extend(waiting.drain(..).map(|label| (label, Location::Code(end))));
                    end += 1;
                }
                _ if section == Section::Bss
                    && !matches!(line, Line::Zero(_) | Line::Number(_, 0)) =>
                {
                    return refuse("invalid", "`.bss` can hold only zeros");
                }
                _ => {
                    if section == Section::Text {
                        labels.extend(waiting.drain(..).map(|label| (label, here)));
                    }
                    data.push((index, here));
                    sizes[part] = sizes[part].saturating_add(length(line));
                }
            }
            if sizes[part] > LARGEST_REGION || sizes.iter().sum::<u64>() > LARGEST_REGION - DATA {
                return refuse("limit", "the data take more room than 32-bit addresses reach");
            }
            if end > MOST_INSTRUCTIONS {
                return refuse("limit", "the simulator takes at most 2^24 instructions");
            }
        }
        labels.extend(waiting.into_iter().map(|label| (label, Location::Code(end))));

        let (mut starts, mut ends) = ([DATA; 4], [DATA; 3]);
        for (part, size) in sizes.into_iter().enumerate() {
            ends[part] = starts[part] + size.next_multiple_of(8);
            starts[part + 1] = (ends[part] + size.min(1)).next_multiple_of(PAGE);
        }
        let is_complete = is_complete(program, |label| labels.contains_key(&label.into()));
        Ok(Self { labels, end, is_complete, starts, ends, data })
    }

    /// The instruction at which a run starts.
    pub fn entry(&self) -> Result<usize, Diagnostic> {
        let names: &[&str] = if self.is_complete { &["_start"] } else { &["main", "_main"] };
        let found =
            names.iter().map(|&name| name.into()).find(|name| self.labels.contains_key(name));
        self.target(found.ok_or_else(|| {
            Diagnostic::error("invalid", "there is no label `main`, and no `_start`")
                .help("a run starts at one of those")
        })?)
    }

    /// The address of a label.
    pub fn address(&self, label: Name) -> Result<u64, Diagnostic> {
        self.locate(label).map(|location| self.address_of(location))
    }

    /// The instruction that a label stands for.
    pub fn target(&self, label: Name) -> Result<usize, Diagnostic> {
        match self.locate(label)? {
            Location::Code(index) => Ok(index),
            Location::Data(..) => {
                Err(Diagnostic::error("invalid", format!("`{label}` is data, not code")))
            }
        }
    }

    /// The program's own labels of code.
    pub fn code_labels(&self) -> impl Iterator<Item = (Name, usize)> {
        self.labels.iter().filter_map(|(label, location)| match location {
            Location::Code(index) => Some((*label, *index)),
            Location::Data(..) => None,
        })
    }

    /// The address of each piece of data that may not be zero, and its bytes.
    pub fn data(&self, program: &Program) -> Result<Vec<(u64, Vec<u8>)>, Diagnostic> {
        let piece = |&(index, location): &(usize, Location)| {
            let (line, span) = &program.lines[index];
            let bytes = match line {
                Line::Number(size, number) => number.to_le_bytes()[..size.bytes() as usize].into(),
                Line::Address(label) => {
                    self.address(*label).map_err(|error| error.at(*span))?.to_le_bytes().into()
                }
                Line::Ascii(bytes) => bytes.clone(),
                _ => Vec::new(),
            };
            Ok((self.address_of(location), bytes))
        };
        self.data.iter().map(piece).collect()
    }

    /// How many bytes of data there are, and how many at their start cannot be written.
    pub fn sizes(&self) -> (u64, u64) {
        (self.starts[ZEROED + 1] - DATA, self.starts[WRITABLE] - DATA)
    }

    /// The words among the data that the program has not declared.
    pub fn gaps(&self) -> impl Iterator<Item = Range<u64>> {
        let globals = (0..Global::WORDS.len() as u64).map(|it| GLOBAL_BYTES * it);
        let globals = globals.map(|offset| self.starts[WRITABLE] + offset);
        let sections = self.ends.iter().zip(&self.starts[1..]).map(|(&end, &next)| end..next);
        globals.map(|global| global + 8..global + GLOBAL_BYTES).chain(sections)
    }

    /// The address of a word of the runtime.
    pub fn global(&self, global: Global) -> u64 {
        self.address_of(global.into())
    }

    /// Where `main` returns to.
    pub fn finish(&self) -> usize {
        self.end + 1
    }

    /// The built-in routines, in the order of their numbers.
    pub fn routines(&self) -> impl Iterator<Item = Routine> + use<> {
        let names = if self.is_complete { &[] } else { Routine::WORDS };
        names.iter().filter_map(|name| Routine::from_word(name))
    }

    fn address_of(&self, location: Location) -> u64 {
        match location {
            Location::Code(index) => code_address(index),
            Location::Data(part, offset) => self.starts[part] + offset,
        }
    }

    fn locate(&self, label: Name) -> Result<Location, Diagnostic> {
        if let Some(location) = self.labels.get(&label) {
            return Ok(*location);
        }
        // On macOS, each name of C starts with an underscore.
        let name = label.as_str().strip_prefix('_').unwrap_or(label.as_str());
        let routine =
            Routine::from_word(name).map(|it| Location::Code(self.finish() + 1 + it as usize));
        let global = Global::from_word(name).map(Location::from);
        let missing = || Diagnostic::error("invalid", format!("there is no label `{label}`"));
        match routine.or(global) {
            Some(_) if self.is_complete => {
                Err(missing().help("a file with `_start` has no runtime; one with `main` does"))
            }
            Some(location) => Ok(location),
            None => {
                let mut known: Vec<&str> = self.labels.keys().map(|own| own.as_str()).collect();
                known.sort_unstable();
                known.extend([Routine::WORDS, Global::WORDS].concat());
                Err(missing().suggest(label.as_str(), known))
            }
        }
    }
}

/// The address of an instruction.
pub fn code_address(index: usize) -> u64 {
    TEXT + INSTRUCTION_BYTES * index as u64
}

/// The number of the instruction at an address. Where none starts, that is too large.
#[inline]
pub fn code_index(address: u64) -> usize {
    let index = address.wrapping_sub(TEXT).rotate_right(INSTRUCTION_BYTES.ilog2());
    index.try_into().unwrap_or(usize::MAX)
}

fn length(datum: &Line) -> u64 {
    match datum {
        Line::Zero(bytes) => *bytes,
        Line::Number(size, _) => size.bytes(),
        Line::Ascii(bytes) => bytes.len() as u64,
        _ => 8,
    }
}

/// On macOS the course's own block `start` is spelt `_start`, and that is no entry point.
fn is_complete(program: &Program, defines: impl Fn(&str) -> bool) -> bool {
    let start = Line::Global("_start".into());
    let is_exported = || program.lines.iter().any(|(line, _)| *line == start);
    defines("_start") && !defines("_main") && (!defines("main") || is_exported())
}

fn check_labels_differ(program: &Program) -> Result<(), Diagnostic> {
    let mut places: HashMap<Name, Span> = HashMap::new();
    for (line, span) in &program.lines {
        if let Line::Label(label) = line
            && let Some(first) = places.insert(*label, *span)
        {
            return Err(crate::assembly::stands_twice(*label).at(*span).and(first, "first here"));
        }
    }
    Ok(())
}
