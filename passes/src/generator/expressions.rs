//! Generates expressions, and the numbers of the input.

use rungs_framework::Word;

use super::template::{fill, try_fill};
use super::{ATOM, Generator, Kind, Signature};
use crate::ir::Type::{self, Boolean, Integer};

/// The most statements that one call of a routine may come to.
const MOST_COST: usize = 400;
/// A product of two variables can double an unbounded integer's length, so a run has few.
const BIG_PRODUCTS: usize = 5;
/// Operators from this level on group to the left.
const ARITHMETIC: u8 = 5;

impl Generator<'_> {
    pub(super) fn expression(&mut self, ty: Type) -> String {
        let depth = self.rng.usize(0..=3);
        self.at_least(0, ty, depth)
    }

    /// An integer expression that can stand before a `+` or a `-`.
    pub(super) fn term(&mut self) -> String {
        let depth = self.rng.usize(0..=2);
        self.at_least(ARITHMETIC, Integer, depth)
    }

    /// Fills a hole with something at most `depth` deep, in brackets if its level is below `least`.
    pub(super) fn hole(&mut self, hole: &str, depth: usize, least: u8) -> Option<String> {
        Some(match hole {
            "int" => self.at_least(least, Integer, depth),
            "bool" => self.at_least(least, Boolean, depth),
            "operand" => self.at_least(ATOM, Integer, depth),
            "truth" => self.at_least(ATOM, Boolean, depth),
            "factor" if self.may_grow() => self.at_least(least, Integer, depth),
            "divisor" if self.wild && self.one_in(2) => self.at_least(least, Integer, depth),
            "factor" => self.rng.u8(0..=4).to_string(),
            "divisor" => self.rng.u8(1..=8).to_string(),
            "number" => self.rng.u8(0..=9).to_string(),
            "text" => self.rng.choice([" ", "a", "ok", "x = ", "rungs"])?.to_owned(),
            "place" => self.place(Integer, depth)?,
            "flag" => self.place(Boolean, depth)?,
            "function" => self.call(Some(Integer), depth)?,
            "predicate" => self.call(Some(Boolean), depth)?,
            _ => panic!("a template has the unknown hole `${hole}`"),
        })
    }

    pub(super) fn place(&mut self, ty: Type, depth: usize) -> Option<String> {
        let (name, bounds) = self.visible(|kind| match kind {
            Kind::Variable(its, bounds) if *its == ty => Some(bounds.clone()),
            _ => None,
        })?;
        let subscripts: Vec<String> =
            bounds.iter().map(|&bounds| self.subscript(bounds, depth)).collect();
        Some(self.element(&name, &subscripts))
    }

    pub(super) fn element(&self, name: &str, items: &[String]) -> String {
        match self.dialect.arrays {
            Some(arrays) if !items.is_empty() => {
                fill(arrays.element, &[("name", name), ("items", &items.join(", "))])
            }
            _ => name.to_owned(),
        }
    }

    /// A call of some routine with this result.
    pub(super) fn call(&mut self, result: Option<Type>, depth: usize) -> Option<String> {
        let (name, signature) = self.visible(|kind| match kind {
            Kind::Routine(signature) if signature.result == result => Some(signature.clone()),
            _ => None,
        })?;
        self.affords(&signature).then(|| self.call_of(&name, &signature, depth))
    }

    pub(super) fn affords(&self, callee: &Signature) -> bool {
        let total = |cost: usize| self.frame.cost + cost * (self.frame.repeats + 1);
        callee.cost.map_or(self.frame.may_recurse, |cost| total(cost) <= MOST_COST)
    }

    pub(super) fn call_of(&mut self, name: &str, callee: &Signature, depth: usize) -> String {
        self.frame.cost += callee.cost.unwrap_or(0) * (self.frame.repeats + 1);
        let arguments: Vec<String> =
            callee.parameters.iter().map(|&ty| self.at_least(0, ty, depth)).collect();
        let template = self
            .dialect
            .routines
            .map_or("", |it| if callee.result.is_some() { it.apply } else { it.call });
        fill(template, &[("name", name), ("arguments", &arguments.join(", "))])
    }

    pub(super) fn literal(&mut self) -> String {
        let number = match self.rng.u8(..12) {
            0 | 1 if self.wild => self.extreme(),
            2 => self.rng.u128(10..130),
            _ => self.rng.u128(0..10),
        };
        number.to_string()
    }

    pub(super) fn input(&mut self) -> String {
        let sign = if !self.dialect.unsigned && self.one_in(3) { "-" } else { "" };
        let is_extreme = self.wild && self.one_in(3);
        match self.word {
            _ if !is_extreme => format!("{sign}{}", self.rng.u8(1..20)),
            Word::Wrapping { bits } if sign == "-" && self.rng.bool() => {
                (-1_i64 << (bits - 1)).to_string()
            }
            _ => format!("{sign}{}", self.extreme()),
        }
    }

    /// A number at which some machine's arithmetic or encoding changes.
    fn extreme(&mut self) -> u128 {
        let max = match self.word {
            Word::Wrapping { bits } if self.dialect.unsigned => (1 << bits) - 1,
            word => word.max().map_or(1 << 65, |max| max as u128),
        };
        let powers = [7, 8, 15, 16, 25, 31, 32, 63, 64].map(|bits| 1 << bits);
        let edges = powers.into_iter().filter(|&power| power < max).chain([
            max.isqrt() + 1,
            max / 2 + 1,
            max,
            max,
        ]);
        self.rng.choice(edges.collect::<Vec<_>>()).unwrap_or(max) - u128::from(self.one_in(3))
    }

    fn may_grow(&mut self) -> bool {
        let runs_once = self.frame.level == 0 && self.frame.loops == 0;
        match self.word {
            Word::Wrapping { .. } => true,
            Word::Trapping { .. } => self.wild || self.one_in(3),
            Word::Unbounded => {
                self.big_products += usize::from(runs_once);
                runs_once && self.big_products <= BIG_PRODUCTS
            }
        }
    }

    fn subscript(&mut self, (low, high): (i64, i64), depth: usize) -> String {
        let counter = self.visible(|kind| {
            matches!(kind, Kind::Counter(most) if *most <= high - low + 1).then_some(())
        });
        match counter {
            _ if self.wild && depth > 0 && self.one_in(8) => self.at_least(0, Integer, depth - 1),
            _ if self.wild && self.one_in(16) => {
                [low - 1, high + 1][self.rng.usize(..2)].to_string()
            }
            Some((name, ())) if low == 1 => name,
            Some((name, ())) => {
                format!("{name} {} {}", if low < 1 { "-" } else { "+" }, (low - 1).abs())
            }
            // This is in range whatever the call gives, and shows when the call is made.
            None if depth > 0
                && self.one_in(4)
                && let Some(call) = self.call(Some(Integer), depth - 1) =>
            {
                format!("{} + 0 * {call}", self.rng.i64(low..=high))
            }
            None => self.rng.i64(low..=high).to_string(),
        }
    }

    fn at_least(&mut self, least: u8, ty: Type, depth: usize) -> String {
        let (text, level) = loop {
            let made = match ty {
                Integer if depth == 0 || self.one_in(4) => Some((self.leaf(depth), ATOM)),
                Boolean if self.one_in(4) => self.place(Boolean, depth).map(|place| (place, ATOM)),
                Integer => self
                    .pick(self.dialect.integers)
                    .and_then(|template| self.operation(template, depth)),
                Boolean => self
                    .pick(self.dialect.truths)
                    .and_then(|template| self.operation(template, depth)),
            };
            if let Some(made) = made {
                break made;
            }
        };
        if level < least { format!("({text})") } else { text }
    }

    fn leaf(&mut self, depth: usize) -> String {
        let named = match self.rng.u8(..8) {
            0..5 => self.place(Integer, depth),
            5 => self
                .visible(|kind| matches!(kind, Kind::Constant | Kind::Counter(_)).then_some(()))
                .map(|(name, ())| name),
            _ => None,
        };
        named.unwrap_or_else(|| self.literal())
    }

    fn operation(&mut self, (level, template): (u8, &str), depth: usize) -> Option<(String, u8)> {
        let is_simple = ["$bool", "$truth", "$function", "$predicate"]
            .iter()
            .all(|hole| !template.contains(hole));
        if depth == 0 && !is_simple {
            return None;
        }
        let mut is_left = template.starts_with('$') && level >= ARITHMETIC;
        let text = try_fill(template, |hole| {
            let least =
                if level == ATOM { 0 } else { level + u8::from(!std::mem::take(&mut is_left)) };
            self.hole(hole, depth.saturating_sub(1), least)
        })?;
        Some((text, level))
    }
}
