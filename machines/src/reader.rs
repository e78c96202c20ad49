//! The lines, comments and notes that every machine's text has.

use rungs_framework::{Diagnostic, Source, ensure_room};

use crate::notes::PREFIX;
use crate::{Cursor, Entry, Instruction, Notes};

/// About the most memory that it takes to read and load an instruction.
pub const ENTRY_BYTES: usize = 200;
/// How many instructions are read between two requests for more memory.
pub const BATCH: usize = 4096;

/// Each instruction, with what stood before it.
pub type Prefixed<P, I> = Vec<(P, Entry<I>)>;

/// What a reader found at the start of an item.
pub enum Start<P> {
    /// An instruction follows this.
    Prefix(P),
    /// That was the whole item.
    Nothing,
}

/// Reads a file. `start` reads whatever may stand before an instruction: an address, or labels.
pub fn read<I: Instruction, P>(
    source: &Source,
    mut start: impl FnMut(&mut Cursor) -> Result<Start<P>, Diagnostic>,
) -> Result<(Notes, Prefixed<P, I>), Diagnostic> {
    let mut read = |source: &Source| {
        read_lines(source, &mut start).map_err(|error| advise_on_comments::<I>(error, source))
    };
    read(source).map_err(|error| error.as_saved_for(source, |retyped| read(retyped).err()))
}

fn read_lines<I: Instruction, P>(
    source: &Source,
    mut start: impl FnMut(&mut Cursor) -> Result<Start<P>, Diagnostic>,
) -> Result<(Notes, Prefixed<P, I>), Diagnostic> {
    let (mut notes, mut entries) = (Notes::default(), Prefixed::<P, I>::new());
    let mut waiting = None;
    for mut cursor in Cursor::lines(source) {
        let mut follows_instruction = false;
        while cursor.peek().is_some() {
            if cursor.accept(I::COMMENT) || (follows_instruction && I::ONE_A_LINE) {
                let Some(note) = cursor.rest().trim_start().strip_prefix(PREFIX) else { break };
                let mark = notes.read(note).map_err(|error| error.at(cursor.error("").span))?;
                match entries.last_mut().filter(|_| follows_instruction) {
                    Some((_, entry)) => entry.mark = mark.or(entry.mark),
                    None => waiting = mark.or(waiting),
                }
                break;
            }
            let first = cursor.offset();
            let Start::Prefix(prefix) = start(&mut cursor)? else { continue };
            let instruction = I::parse(&mut cursor)?;
            let span = source.origin(first..cursor.offset());
            entries.push((prefix, Entry { instruction, mark: waiting.take(), span }));
            follows_instruction = true;
            if entries.len() % BATCH == 0 {
                ensure_room(entries.len(), ENTRY_BYTES)?;
            }
        }
    }
    Ok((notes, entries))
}

/// Other assemblers mark their comments in other ways.
fn advise_on_comments<I: Instruction>(error: Diagnostic, source: &Source) -> Diagnostic {
    let Some(at) = source.bytes(error.span) else { return error };
    let (read, rest) = source.text().split_at(at.start);
    let follows_item = read.trim_end_matches([' ', '\t']).ends_with([';', '\n']) || read.is_empty();
    if follows_item && rest.starts_with([';', '#', '/', '*', '{']) {
        return error.help(format!("a comment starts with `{}`", I::COMMENT));
    }
    error
}
