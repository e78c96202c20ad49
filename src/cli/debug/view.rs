//! Shows a run as text.

use std::ops::Range;

use super::{console, mistake};
use crate::inspect::{CallStack, Frame};
use crate::stepper::Stepper;
use crate::{AnyPass, Diagnostic, Source};

/// How many lines are listed on each side of the present one.
const AROUND: usize = 5;
/// A longer line is cut short.
const WIDEST: usize = 160;
const HERE: &str = "=>";

/// The line of source that the next step belongs to.
pub fn source_line(stepper: &Stepper, source: &Source) -> String {
    let line = stepper.source().start.line;
    match source.line(line).filter(|_| !source.text().is_empty()) {
        _ if line == 0 => String::new(),
        Some(text) => format!("line {line}: {}\n", plain(text.trim())),
        None => format!("line {line} of {}\n", plain(source.name())),
    }
}

/// The line of the listing that runs next.
pub fn current_line(stepper: &Stepper) -> String {
    let text = stepper.line().and_then(|line| stepper.listing().lines.get(line));
    match (text, address(stepper)) {
        (Some((text, _)), address) => {
            format!("{HERE} {}\n", numbered(stepper, address, text.trim()).trim())
        }
        (None, Some(address)) => format!("{HERE} {address}: (not in the listing)\n"),
        (None, None) => String::new(),
    }
}

/// The lines of the listing around the one that runs next.
pub fn listing(stepper: &Stepper) -> String {
    let (lines, addresses) = (&stepper.listing().lines, addresses(stepper));
    let mut order: Vec<usize> = (0..lines.len()).collect();
    // Backpatching may write instructions out of order, but they run in order.
    if !addresses.iter().flatten().is_sorted() {
        order.retain(|&line| addresses[line].is_some());
        order.sort_by_key(|&line| addresses[line]);
    }
    let middle = order.iter().position(|&line| Some(line) == stepper.line()).unwrap_or(0);
    let shown = order[around(middle, order.len())].iter().map(|&line| {
        marked(Some(line) == stepper.line(), &numbered(stepper, addresses[line], &lines[line].0))
    });
    shown.collect()
}

/// The lines of source around `wanted`, or else around the present one.
pub fn source(
    stepper: &Stepper,
    source: &Source,
    wanted: Option<u32>,
) -> Result<String, Diagnostic> {
    let has_source = stepper.listing().lines.iter().any(|(_, span)| !span.is_none());
    if source.text().is_empty() || !has_source {
        return Err(mistake("the source is not at hand").help("`list` shows the code"));
    }
    let (present, lines) = (stepper.source().start.line, Vec::from_iter(source.text().lines()));
    let middle = (wanted.unwrap_or(present) as usize).clamp(1, lines.len()) - 1;
    let shown = around(middle, lines.len()).map(|index| {
        marked(index + 1 == present as usize, &format!("{:>4}  {}", index + 1, plain(lines[index])))
    });
    Ok(shown.collect())
}

/// The newest `count` frames, the newest first.
pub fn frames(CallStack { frames, display, objects, .. }: &CallStack, count: usize) -> String {
    if frames.is_empty() {
        return "there are no frames to show\n".to_owned();
    }
    let (mut text, count) = (String::new(), count.max(1));
    for (index, frame) in frames.iter().enumerate().rev().take(count) {
        text += &format!("#{index} {}", plain(&frame.routine));
        for (kind, link) in [("static", frame.static_link), ("dynamic", frame.dynamic_link)] {
            text.extend(link.map(|link| format!(", {kind} link to #{link}")));
        }
        text += &cells(frame);
    }
    if let older @ 1.. = frames.len().saturating_sub(count) {
        text += &format!("and {older} older; `frames {}` shows all\n", frames.len());
    }
    if !display.is_empty() {
        let entries = display.iter().map(|it| it.map_or("?".to_owned(), |it| format!("#{it}")));
        text += &format!("display: {}\n", Vec::from_iter(entries).join(" "));
    }
    text.extend(objects.iter().map(object));
    text
}

/// An object on the heap, with its fields.
pub fn object(object: &Frame) -> String {
    format!("heap {}{}", plain(&object.routine), cells(object))
}

/// A row for each cell, on the lines after the present one.
fn cells(frame: &Frame) -> String {
    let rows = frame.cells.iter().map(|cell| {
        let offset = cell.offset.map(|offset| format!("{offset}:")).unwrap_or_default();
        vec![format!("{offset:>6}"), plain(&cell.name), plain(&cell.value)]
    });
    format!("\n{}", console::table(&Vec::from_iter(rows), |column| column == 0))
}

pub fn state(stepper: &Stepper) -> String {
    let state = stepper.state().with("steps taken", stepper.moves());
    let rows = state.parts.iter().map(|(name, value)| vec![(*name).to_owned(), plain(value)]);
    console::table(&Vec::from_iter(rows), |_| false)
}

pub fn rungs(passes: &[AnyPass], present: usize) -> String {
    let rows = passes.iter().enumerate().map(|(position, pass)| {
        vec![marked(position == present, pass.name()).trim_end().to_owned(), pass.ir()]
    });
    console::table(&Vec::from_iter(rows), |_| false)
}

/// The address of what runs next. In an IR that is the number of its line in the listing.
pub fn address(stepper: &Stepper) -> Option<usize> {
    stepper.address().or(stepper.line().map(|line| line + 1))
}

/// The same for each line of the listing.
pub fn addresses(stepper: &Stepper) -> Vec<Option<usize>> {
    let count = stepper.listing().lines.len();
    let Some(code) = stepper.addresses() else { return (1..=count).map(Some).collect() };
    let mut addresses = vec![None; count];
    for placed in code.instructions.iter().filter(|placed| !placed.span.is_none()) {
        addresses[placed.span.start.line as usize - 1] = Some(placed.address);
    }
    addresses
}

/// A line after its address, unless it is machine code that starts with that already.
fn numbered(stepper: &Stepper, address: Option<usize>, text: &str) -> String {
    let first = text.trim_start().split(|c: char| !c.is_ascii_digit()).next();
    let own =
        first.and_then(|digits| digits.parse().ok()).filter(|_| stepper.addresses().is_some());
    match address {
        Some(address) if own != Some(address) => format!("{address:>4}: {}", plain(text)),
        Some(_) => plain(text),
        None => format!("      {}", plain(text)),
    }
}

fn marked(is_here: bool, text: &str) -> String {
    format!("{}\n", format!("{:2} {text}", if is_here { HERE } else { "" }).trim_end())
}

fn around(middle: usize, length: usize) -> Range<usize> {
    middle.saturating_sub(AROUND)..length.min(middle + AROUND + 1)
}

/// The user's text, of a length that fits a screen, and with nothing that would steer a terminal.
fn plain(text: &str) -> String {
    let harmless =
        |c: char| if c.is_control() && c != '\t' { char::REPLACEMENT_CHARACTER } else { c };
    let mut characters = text.chars().map(harmless);
    let mut shown: String = characters.by_ref().take(WIDEST).collect();
    shown.extend(characters.next().map(|_| '…'));
    shown
}
