//! Generates the operations that tempt an optimiser, such as `e * 0`, `0 + e` and `e / e`.
//!
//! Each has a law of algebra, which fails when `e` traps, has a side effect or is extreme. By
//! chance alone such an `e` would seldom stand just there.

use rungs_framework::{Trap, Word};

use super::template::try_fill;
use super::{ATOM, Generator, Kind};
use crate::ir::Type::Integer;

impl Generator<'_> {
    /// Fills a template, if it is that of an operator between two integers.
    pub(super) fn temptation(&mut self, template: &str) -> Option<String> {
        let (_, right_hole) = template.strip_prefix("$int ")?.split_once('$')?;
        if !["int", "factor", "divisor"].contains(&right_hole) {
            return None;
        }
        let (suspect, constant) = (self.suspect(), self.constant());
        let may_be_right = right_hole != "divisor" || self.dares(Trap::Divide, 1);
        let operands = match self.rng.u8(..if right_hole == "divisor" { 6 } else { 8 }) {
            0 | 1 if may_be_right => [constant, suspect],
            2 | 3 if may_be_right && (right_hole != "factor" || self.may_grow()) => {
                let twin = self.scalar().filter(|_| self.rng.bool()).unwrap_or(suspect);
                [twin.clone(), twin]
            }
            _ if may_be_right || constant != "0" => [suspect, constant],
            _ => return None,
        };
        let mut operands = operands.into_iter();
        try_fill(template, |_| operands.next())
    }

    /// An operand that cannot be dropped, moved or said twice without care.
    fn suspect(&mut self) -> String {
        let array = self.visible(|kind| match kind {
            Kind::Variable(Integer, bounds) if !bounds.is_empty() => Some(bounds.clone()),
            _ => None,
        });
        let plain = self.scalar().unwrap_or_else(|| self.literal());
        match array {
            _ if self.has("/") && self.dares(Trap::Divide, 3) => format!("({plain} / 0)"),
            Some((name, bounds)) if self.dares(Trap::Bounds, 4) => {
                let beyond: Vec<_> =
                    bounds.iter().map(|(_, high)| (high + 1).to_string()).collect();
                self.element(&name, &beyond)
            }
            _ if !self.one_in(3) && self.dares(Trap::Overflow, 1) => self.limit(),
            _ if self.echoes && !self.one_in(3) => self.echo_of(&plain),
            _ if self.one_in(2) => self.call(Some(Integer), 0).unwrap_or(plain),
            _ if self.one_in(2) => self.at_least(ATOM, Integer, 0),
            _ => plain,
        }
    }

    fn constant(&mut self) -> String {
        let negative = if self.has("-") { "(0 - 1)" } else { "4" };
        match self.dares(Trap::Overflow, 3) {
            true => self.limit(),
            false => {
                self.rng.choice(["0", "0", "0", "1", "2", "2", negative]).unwrap_or("0").into()
            }
        }
    }

    /// A number at one end of the word, or just past it.
    fn limit(&mut self) -> String {
        let max = self.largest();
        let wraps = !matches!(self.word, Word::Trapping { .. });
        match self.rng.u8(..5) {
            0 if self.has("-") => format!("(0 - {max})"),
            1 if self.has("-") && wraps => format!("(0 - {max} - 1)"),
            2 => format!("({max} + 1)"),
            3 => self.extreme().to_string(),
            _ => max.to_string(),
        }
    }
}
