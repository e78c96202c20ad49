//! The places at which a run pauses.

use std::collections::BTreeSet;
use std::fmt;
use std::num::ParseIntError;
use std::str::FromStr;

use super::{mistake, view};
use crate::Diagnostic;
use crate::stepper::Stepper;

#[derive(Default)]
pub struct Breakpoints {
    /// Each with its number.
    set: Vec<(usize, Place)>,
    ever_set: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// A line of the source.
    Line(u32),
    /// An instruction. The lines of an IR's listing count as its addresses.
    Address(usize),
}

impl Breakpoints {
    /// A line without code stands for the next one that has some.
    pub fn set(&mut self, place: Place, stepper: &Stepper) -> Result<String, Diagnostic> {
        let place = match place {
            Place::Line(wanted) => {
                let lines = stepper.lines_that_run().into_iter();
                let lines = lines.map(|index| stepper.listing().lines[index].1.start.line);
                let line = lines.filter(|&line| line >= wanted.max(1)).min();
                let none =
                    || mistake(format!("no code comes from line {wanted}, or from a later one"));
                Place::Line(line.ok_or_else(none)?)
            }
            Place::Address(address) => {
                let addresses = view::addresses(stepper);
                if !stepper.lines_that_run().iter().any(|&line| addresses[line] == Some(address)) {
                    let error = mistake(format!("no code starts at address {address}"));
                    return Err(error.help("`list` shows the addresses"));
                }
                place
            }
        };
        if let Some((number, _)) = self.set.iter().find(|(_, old)| *old == place) {
            return Ok(format!("breakpoint {number} is at {place} already\n"));
        }
        self.ever_set += 1;
        self.set.push((self.ever_set, place));
        Ok(format!("breakpoint {} at {place}\n", self.ever_set))
    }

    pub fn list(&self) -> String {
        if self.set.is_empty() {
            return "there are no breakpoints\n".to_owned();
        }
        self.set.iter().map(|(number, place)| format!("breakpoint {number} at {place}\n")).collect()
    }

    /// Deletes the one with this number, or else all.
    pub fn delete(&mut self, wanted: Option<usize>) -> Result<String, Diagnostic> {
        let deleted = self.delete_if(|number, _| wanted.is_none_or(|wanted| wanted == number));
        match wanted {
            _ if !deleted.is_empty() => Ok(deleted),
            Some(number) => Err(mistake(format!("there is no breakpoint {number}"))),
            None => Ok(self.list()),
        }
    }

    /// Deletes those that mean nothing on another rung.
    pub fn delete_addresses(&mut self) -> String {
        self.delete_if(|_, place| matches!(place, Place::Address(_)))
    }

    fn delete_if(&mut self, goes: impl Fn(usize, Place) -> bool) -> String {
        let gone = self.set.extract_if(.., |&mut (number, place)| goes(number, place));
        gone.map(|(number, place)| format!("deleted breakpoint {number} at {place}\n")).collect()
    }

    /// The number of the one at which the run stands.
    pub fn met(&self, now: &Stepper) -> Option<usize> {
        let is_met = |place: Place| match place {
            Place::Line(line) => now.starts_line() && now.source().start.line == line,
            Place::Address(address) => view::address(now) == Some(address),
        };
        self.set.iter().find(|(_, place)| is_met(*place)).map(|&(number, _)| number)
    }
}

impl Place {
    /// The address of a label in machine code.
    pub fn of(label: &str, stepper: &Stepper) -> Result<Self, Diagnostic> {
        let Some(code) = stepper.addresses() else {
            let error = mistake("only machine code can stop at a label");
            return Err(error.help("`list` shows the addresses of this rung"));
        };
        let address = code.labels.get(&label.into()).ok_or_else(|| {
            let known: BTreeSet<&str> = code.labels.keys().map(|it| it.as_str()).collect();
            mistake(format!("there is no label `{}`", label.escape_debug())).suggest(label, known)
        });
        Ok(Self::Address(*address?))
    }
}

impl FromStr for Place {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        match text.strip_prefix('*') {
            Some(address) => address.trim().parse().map(Self::Address),
            None => text.parse().map(Self::Line),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Address(address) => write!(f, "address {address}"),
        }
    }
}
