//! How a program lies in memory.
//!
//! ```text
//!    0   the code, with its macros expanded
//!        if it has texts: an undefined word, and the routine that prints one
//!        each text, once: its length, and then a word for each character
//! base   the stack, which grows upward
//! ```

use std::collections::{HashMap, HashSet};

use rungs_framework::{Diagnostic, Text};

use super::Primitive::{self, Add, Bf, Br, Dup, Load, Pop, PrintC, Sub, Swap};
use super::{Instruction, MEMORY, Operand, UNDEFINED};
use crate::{Code, Entry, Instruction as _};

/// The words that a program takes up, from address 0.
#[derive(Clone, Debug)]
pub struct Image {
    /// The code, and then the texts.
    pub words: Vec<i16>,
}

impl Image {
    /// Lays a program out, or says why it does not fit.
    pub fn new(code: &Code<Instruction>) -> Result<Self, Diagnostic> {
        let entries = in_order(code)?;
        let needed = Self::size(entries.iter().copied());
        if needed >= MEMORY {
            let outside = code.entries.iter().find(|(address, _)| *address >= MEMORY);
            let span = outside.or(code.entries.last()).map(|(_, entry)| entry.span);
            return Err(Self::too_large(needed + 1).at(span.unwrap_or_default()));
        }
        code.check(MEMORY)?;

        // The undefined word stops code that runs off its end.
        let (mut image, mut library) =
            (Self { words: Vec::new() }, Self { words: vec![UNDEFINED] });
        let print = code.end() + library.words.len();
        library.add(&print_routine(print));
        let mut placed: HashMap<&Text, usize> = HashMap::new();
        for Entry { instruction, .. } in entries {
            match instruction {
                Instruction::Primitive(primitive) => image.add(&[*primitive]),
                Instruction::Macro(call) => image.add(&call.expansion()),
                Instruction::PutText(text) => {
                    let at = placed.entry(text).or_insert_with(|| library.add_text(text));
                    let back = image.words.len() + instruction.size();
                    image.add(&print_call(back, code.end() + *at, print));
                }
            }
        }
        if !placed.is_empty() {
            image.words.extend(library.words);
        }
        Ok(image)
    }

    /// How many words these instructions take up, with their texts.
    pub fn size<'a>(entries: impl Iterator<Item = &'a Entry<Instruction>>) -> usize {
        let (mut words, mut texts) = (0, HashSet::new());
        for Entry { instruction, .. } in entries {
            words += instruction.size();
            if let Instruction::PutText(text) = instruction
                && texts.insert(text)
            {
                words += 1 + text.bytes().len();
            }
        }
        if texts.is_empty() { words } else { words + 1 + size_of(&print_routine(0)) }
    }

    /// The refusal of a program that needs more words than there are.
    pub fn too_large(needed: usize) -> Diagnostic {
        let message = format!("the program needs {needed} words of memory, but pm has {MEMORY}");
        Diagnostic::error("limit", message)
    }

    fn add(&mut self, code: &[Primitive]) {
        for primitive in code {
            self.words.push(primitive.opcode() as i16);
            self.words.extend(primitive.operands().into_iter().map(|operand| match operand {
                Operand::Number(word) | Operand::Address(word) => word,
                Operand::Label(_) => unreachable!("labels have been refused"),
            }));
        }
    }

    /// Adds a text, and gives its place.
    fn add_text(&mut self, text: &Text) -> usize {
        let place = self.words.len();
        self.words.push(text.bytes().len() as i16);
        self.words.extend(text.bytes().iter().copied().map(i16::from));
        place
    }
}

/// The instructions by address. A file has no addresses, so they must follow one another.
fn in_order(code: &Code<Instruction>) -> Result<Vec<&Entry<Instruction>>, Diagnostic> {
    let mut sorted: Vec<_> = code.entries.iter().collect();
    sorted.sort_by_key(|(address, _)| *address);
    let mut next = 0;
    for (address, entry) in &sorted {
        if *address != next {
            let message = format!("expected the address {next}, found {address}");
            let error = Diagnostic::error("invalid", message).at(entry.span);
            return Err(error.help("each instruction of pm starts where the one before it ends"));
        }
        next += entry.instruction.size();
    }
    Ok(sorted.into_iter().map(|(_, entry)| entry).collect())
}

pub(super) fn size_of(code: &[Primitive]) -> usize {
    code.iter().map(|primitive| primitive.size()).sum()
}

/// What `%PUTSTR` stands for.
pub(super) fn print_call(back: usize, text: usize, print: usize) -> [Primitive; 4] {
    [push(back), push(text), push(print), Br]
}

/// Takes a return address and a text's address. While it loops, the stack holds the return
/// address, the address of the word that it read last, and how many characters are left.
fn print_routine(start: usize) -> Vec<Primitive> {
    let enter = [Dup, Load];
    let top = start + size_of(&enter);
    let test = |done: usize| [Dup, push(done), Bf];
    let round = [push(1), Sub, Swap, push(1), Add, Dup, Load, PrintC, Swap, push(top), Br];
    let done = top + size_of(&test(0)) + size_of(&round);
    [&enter[..], &test(done), &round, &[Pop, Pop, Br]].concat()
}

fn push(number: usize) -> Primitive {
    Primitive::push(number as i16)
}
