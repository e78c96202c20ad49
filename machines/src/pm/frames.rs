//! The frames on PM's stack, as its display divides it.
//!
//! The display holds the newest frame of each level. `%SAVECONTEXT` keeps the entry that it
//! replaces just below the new frame, and that leads to the older ones.

use std::collections::BTreeMap;
use std::ops::Range;

use rungs_framework::Machine;
use rungs_framework::inspect::{CallStack, Cell, Frame};

use super::LEVELS;

/// Words past so many share one cell.
const APART: i64 = 16;

pub fn of(machine: &dyn Machine, stack: Range<i64>) -> CallStack {
    let word = |address| machine.word_at(address);
    let on_stack = |entry: &i64| (stack.start..=stack.end).contains(entry);
    let entry = |level| machine.register(level)?.to().filter(on_stack);
    let older = |&base: &i64| word(base - 1)?.to().filter(|it| on_stack(it) && *it < base);
    let chain = |level| std::iter::successors(entry(level), older).map(move |base| (base, level));
    let levels: BTreeMap<i64, usize> = (0..LEVELS).flat_map(chain).collect();
    let bases: Vec<i64> = levels.keys().copied().collect();

    let frames = levels.iter().enumerate().map(|(index, (&base, level))| {
        let end = bases.get(index + 1).map_or(stack.end, |next| next - 1);
        let cells = (stack.start.max(base - 1)..end.min(base + APART + 1)).map(|address| {
            let name = if address < base { "saved display entry" } else { "" };
            let next = if address == base + APART { end } else { address + 1 };
            Cell::read(Some(address - base), name, address..next, word)
        });
        Frame::new(format!("level {level}"), cells.collect()).with_links(None, index.checked_sub(1))
    });
    let used = (0..LEVELS).rposition(|level| entry(level).is_some()).map_or(0, |last| last + 1);
    let display = (0..used).map(|level| bases.binary_search(&entry(level)?).ok());
    CallStack::new(frames.collect()).with_display(display.collect())
}
