//! Generates expressions.

use rungs_framework::{Trap, Word};

use super::declarations::ECHO;
use super::template::{fill, try_fill};
use super::{ATOM, Generator, Kind, Phrase, Signature};
use crate::ir::Type::{self, Boolean, Integer};

/// The most statements that one call of a routine may come to.
const MOST_COST: usize = 400;
/// A product of two variables can double an unbounded integer's length, so a run has few.
const BIG_PRODUCTS: usize = 5;
/// Operators from this level on group to the left.
const ARITHMETIC: u8 = 5;
/// The most characters of an expression that is said again.
const LONGEST_PHRASE: usize = 24;

impl Generator<'_> {
    pub(super) fn expression(&mut self, ty: Type) -> String {
        if ty == Integer && self.one_in(40) {
            return self.tower();
        }
        let depth = self.rng.usize(usize::from(ty == Boolean)..=3);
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
            "factor" => self.rng.u8(0..=4).to_string(),
            "divisor" => self.divisor(depth, least),
            "number" => self.rng.u8(0..=9).to_string(),
            "text" => self.rng.choice(["", " ", "a", "ok", "x = ", "Rungs 2"])?.to_owned(),
            "place" => self.target(depth)?,
            "flag" => self.place(Boolean, depth)?,
            "function" => self.call(Some(Integer), depth)?,
            "predicate" => self.call(Some(Boolean), depth)?,
            _ => panic!("a template has the unknown hole `${hole}`"),
        })
    }

    /// An integer to assign.
    pub(super) fn target(&mut self, depth: usize) -> Option<String> {
        let place = self.place(Integer, depth)?;
        // A place with a call in it is not said again, since the call has its cost.
        self.frame.assigned = Some(place.clone()).filter(|place| !place.contains('('));
        Some(place)
    }

    /// It is often the place that was last assigned, as in real programs. Peepholes look for that.
    fn place(&mut self, ty: Type, depth: usize) -> Option<String> {
        if ty == Integer && self.frame.assigned.is_some() && self.one_in(3) {
            return self.frame.assigned.clone();
        }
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

    /// A sum that leans far to the right, so that many operands wait at once.
    fn tower(&mut self) -> String {
        let mut tower = self.term();
        for _ in 0..self.rng.usize(3..10) {
            let operator = if self.has("-") && self.rng.bool() { "-" } else { "+" };
            tower = format!("{} {operator} ({tower})", self.at_least(ARITHMETIC, Integer, 1));
        }
        tower
    }

    /// Whether the language has this operator between integers.
    pub(super) fn has(&self, operator: &str) -> bool {
        let mut templates = self.dialect.integers.iter();
        templates.any(|(_, template)| template.split(' ').nth(1) == Some(operator))
    }

    fn divisor(&mut self, depth: usize, least: u8) -> String {
        match self.rng.u8(..8) {
            _ if self.dares(Trap::Divide, 4) => self.at_least(least, Integer, depth),
            0 if self.has("-") => format!("(0 - {})", self.rng.u8(1..=3)),
            // An odd number is not 0.
            1 | 2 if let Some(name) = self.scalar() => format!("({name} + {name} + 1)"),
            4 => "2".to_owned(),
            _ => self.rng.u8(1..=8).to_string(),
        }
    }

    pub(super) fn may_grow(&mut self) -> bool {
        let runs_once = self.frame.level == 0 && self.frame.loops == 0;
        match self.word {
            Word::Wrapping { .. } => true,
            Word::Trapping { .. } => self.dares(Trap::Overflow, 1) || self.one_in(3),
            Word::Unbounded => {
                self.big_products += usize::from(runs_once);
                runs_once && self.big_products <= BIG_PRODUCTS
            }
        }
    }

    fn subscript(&mut self, (low, high): (i64, i64), depth: usize) -> String {
        let counter = self.visible(|kind| match *kind {
            Kind::Counter(first, last) if last - first <= high - low => Some(low - first),
            _ => None,
        });
        match counter {
            _ if depth > 0 && self.dares(Trap::Bounds, 8) => self.at_least(0, Integer, depth - 1),
            _ if self.dares(Trap::Bounds, 10) => {
                [low - 1, high + 1][self.rng.usize(..2)].to_string()
            }
            Some((name, 0)) => name,
            Some((name, shift)) => {
                format!("{name} {} {}", if shift < 0 { "-" } else { "+" }, shift.abs())
            }
            None => {
                let subscript = self.rng.i64(low..=high).to_string();
                if depth > 0 { self.echoed(subscript) } else { subscript }
            }
        }
    }

    /// The same value, now and then with a side effect.
    fn echoed(&mut self, value: String) -> String {
        if self.echoes && self.one_in(4) { self.echo_of(&value) } else { value }
    }

    pub(super) fn echo_of(&self, value: &str) -> String {
        let template = self.dialect.routines.map_or("", |routines| routines.apply);
        fill(template, &[("name", ECHO), ("arguments", value)])
    }

    pub(super) fn at_least(&mut self, least: u8, ty: Type, depth: usize) -> String {
        let again = if ty == Integer && self.one_in(8) { self.again() } else { None };
        let cost = self.frame.cost;
        let (text, level) = again.unwrap_or_else(|| self.anew(ty, depth));
        if ty == Integer && text.len() <= LONGEST_PHRASE {
            let cost = self.frame.cost - cost;
            self.frame.recent.push(Phrase { text: text.clone(), level, cost });
        }
        if level < least { format!("({text})") } else { text }
    }

    /// A recent expression, most often the last. That gives `x - x` and `f() <= f()`, and the
    /// common subexpressions that an optimiser looks for.
    fn again(&mut self) -> Option<(String, u8)> {
        let mut recent = self.frame.recent.iter().rev();
        let back = if self.rng.bool() { 0 } else { self.rng.usize(..6) };
        let Phrase { text, level, cost } = recent.nth(back)?.clone();
        self.frame.cost += cost;
        Some((text, level))
    }

    fn anew(&mut self, ty: Type, depth: usize) -> (String, u8) {
        loop {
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
                return made;
            }
        }
    }

    fn leaf(&mut self, depth: usize) -> String {
        let named = match self.rng.u8(..8) {
            0 if self.one_in(2) => self.call(Some(Integer), 0),
            0..5 => self.place(Integer, depth),
            5 => self
                .visible(|kind| matches!(kind, Kind::Constant | Kind::Counter(..)).then_some(()))
                .map(|(name, ())| name),
            _ => None,
        };
        let leaf = named.unwrap_or_else(|| self.literal());
        self.echoed(leaf)
    }

    fn operation(&mut self, (level, template): (u8, &str), depth: usize) -> Option<(String, u8)> {
        let is_simple = ["$bool", "$truth", "$function", "$predicate"]
            .iter()
            .all(|hole| !template.contains(hole));
        if depth == 0 && !is_simple {
            return None;
        }
        let rarity = if level > ARITHMETIC { 2 } else { 4 };
        if self.one_in(rarity)
            && let Some(text) = self.temptation(template)
        {
            return Some((text, level));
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
