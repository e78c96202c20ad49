//! Generates statements.

use super::declarations::{ALLOWANCE, COUNTERS};
use super::template::{fill, try_fill};
use super::{Generator, Kind, Symbol};
use crate::ir::Type::{self, Boolean, Integer};

const DEEPEST: usize = 3;
const RECURSIVE_CALLS: usize = 4;

impl Generator<'_> {
    /// At least one statement, and at most `most`.
    pub(super) fn statements(&mut self, most: usize) -> Vec<String> {
        let count = self.rng.usize(1..=most).min(self.statements_left.max(1));
        (0..count).map(|_| self.statement()).collect()
    }

    /// Gives most integer variables a first value. The others must be 0.
    pub(super) fn initialise(&mut self, Symbol { name, kind }: &Symbol) -> Option<String> {
        let is_plain = matches!(kind, Kind::Variable(Integer, bounds) if bounds.is_empty());
        (is_plain && !self.one_in(3)).then(|| {
            let value = if self.one_in(2) { self.literal() } else { self.expression(Integer) };
            self.assign(name, &value)
        })
    }

    /// Calls a routine once or twice, so that none goes unused and one call can follow another.
    pub(super) fn exercise(&mut self, Symbol { name, kind }: &Symbol) -> Vec<String> {
        let Kind::Routine(signature) = kind else { return Vec::new() };
        let count = if self.affords(signature) { self.rng.usize(1..=2) } else { 0 };
        let calls = (0..count).map(|_| {
            let call = self.call_of(name, signature, 1);
            signature.result.map_or(call.clone(), |ty| self.show_value(&call, ty))
        });
        calls.collect()
    }

    /// Shows a variable, or the corners of an array.
    pub(super) fn show(&mut self, Symbol { name, kind }: &Symbol) -> Vec<String> {
        let Kind::Variable(ty, bounds) = kind else { return Vec::new() };
        let corners = (0..1 << bounds.len()).map(|corner: usize| {
            let ends = bounds
                .iter()
                .enumerate()
                .map(|(axis, (low, high))| if corner >> axis & 1 == 0 { low } else { high });
            self.element(name, &ends.map(i64::to_string).collect::<Vec<_>>())
        });
        let mut places: Vec<String> = corners.collect();
        places.dedup();
        places.iter().map(|place| self.show_value(place, *ty)).collect()
    }

    fn show_value(&self, value: &str, ty: Type) -> String {
        match ty {
            Integer => fill(self.dialect.show, &[("value", value)]),
            Boolean => self.when(value, &self.show_value("1", Integer)),
        }
    }

    fn statement(&mut self) -> String {
        self.statements_left = self.statements_left.saturating_sub(1);
        self.frame.cost += self.frame.repeats + 1;
        loop {
            let statement = match self.rng.u8(..12) {
                0..3 => self.place(Integer, 1).map(|place| {
                    let value = self.expression(Integer);
                    self.assign(&place, &value)
                }),
                3..5 => Some(self.term()).map(|value| self.show_value(&value, Integer)),
                5 => self.recursion(),
                _ => {
                    self.pick(self.dialect.statements).and_then(|template| self.templated(template))
                }
            };
            if let Some(statement) = statement {
                return statement;
            }
        }
    }

    fn templated(&mut self, template: &str) -> Option<String> {
        let is_compound = ["$body", "$round"].iter().any(|hole| template.contains(hole));
        if is_compound && (self.frame.depth == DEEPEST || self.statements_left == 0) {
            return None;
        }
        let counter = match template.contains("$round") {
            true => *COUNTERS.get(self.frame.loops)?,
            false => "",
        };
        let rounds = self.rng.i64(0..=3);
        let mut block = None;
        let statement = try_fill(template, |hole| match hole {
            "body" => Some(block.take().unwrap_or_else(|| self.nested(Self::body))),
            "decls" => {
                let (decls, body) = self.nested(|this| this.block(0, false));
                block = Some(body);
                Some(decls)
            }
            "round" => Some(self.nested(|this| this.round(counter, rounds.max(1)))),
            "more" => Some(format!("{counter} < {rounds}")),
            "done" => Some(format!("{} < {counter}", rounds.max(1) - 1)),
            "call" => self.call(None, 1),
            "loop" => (self.frame.loops > 0).then(String::new),
            "procedure" => (self.frame.level > 0 && self.frame.result.is_none()).then(String::new),
            "result" => self.frame.result.map(|ty| self.expression(ty)),
            _ => {
                let depth = self.rng.usize(0..=2);
                self.hole(hole, depth, 0)
            }
        })?;
        Some(if counter.is_empty() {
            statement
        } else {
            self.join(&[self.assign(counter, "0"), statement])
        })
    }

    fn body(&mut self) -> String {
        let statements = self.statements(3);
        self.join(&statements)
    }

    fn round(&mut self, counter: &str, rounds: i64) -> String {
        let (loops, repeats) = (self.frame.loops, self.frame.repeats);
        self.frame.counters = self.frame.counters.max(loops + 1);
        (self.frame.loops, self.frame.repeats) = (loops + 1, (repeats + 1) * rounds as usize - 1);
        self.symbols.push(Symbol { name: counter.to_owned(), kind: Kind::Counter(rounds) });
        let body = self.body();
        self.symbols.pop();
        (self.frame.loops, self.frame.repeats) = (loops, repeats);
        self.join(&[self.assign(counter, &format!("{counter} + 1")), body])
    }

    /// A call of a routine that is still open, for as long as the allowance lasts.
    fn recursion(&mut self) -> Option<String> {
        let (name, signature) = self.visible(|kind| match kind {
            Kind::Routine(signature) if signature.cost.is_none() => Some(signature.clone()),
            _ => None,
        })?;
        self.recurses = true;
        let outer = std::mem::replace(&mut self.frame.may_recurse, true);
        let call = self.call_of(&name, &signature, 1);
        let call = match signature.result {
            // An operand waits while the call is open.
            Some(Integer) => {
                let waiting = self.term();
                self.show_value(&format!("{waiting} + {call}"), Integer)
            }
            Some(Boolean) => self.show_value(&call, Boolean),
            None => call,
        };
        self.frame.may_recurse = outer;
        let body = self.join(&[self.assign(ALLOWANCE, &format!("{ALLOWANCE} + 1")), call]);
        Some(self.when(&format!("{ALLOWANCE} < {RECURSIVE_CALLS}"), &body))
    }

    fn nested<T>(&mut self, generate: impl FnOnce(&mut Self) -> T) -> T {
        self.frame.depth += 1;
        let generated = generate(self);
        self.frame.depth -= 1;
        generated
    }
}
