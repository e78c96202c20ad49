//! Generates statements.

use rungs_framework::Trap;

use super::declarations::{ALLOWANCE, COUNTERS};
use super::template::{fill, try_fill};
use super::{Generator, Kind, Symbol};
use crate::ir::Type::{self, Boolean, Integer};

const DEEPEST: usize = 3;
/// An array with more elements than this is filled and shown only in part.
const FEW_ELEMENTS: usize = 6;

impl Generator<'_> {
    /// At least one statement, and at most `most`.
    pub(super) fn statements(&mut self, most: usize) -> Vec<String> {
        let count = self.rng.usize(1..=most).min(self.frame.statements_left.max(1));
        (0..count).map(|_| self.statement()).collect()
    }

    /// Gives most variables a first value. The others must be 0.
    pub(super) fn initialise(&mut self, Symbol { name, kind }: &Symbol) -> Vec<String> {
        match kind {
            _ if self.one_in(3) => Vec::new(),
            Kind::Variable(Integer, bounds) if !bounds.is_empty() => {
                let elements = self.elements(name, bounds).into_iter().zip(self.rng.u8(1..50)..);
                elements.map(|(place, value)| self.assign(&place, &value.to_string())).collect()
            }
            Kind::Variable(ty, bounds) if bounds.is_empty() => {
                let is_literal = *ty == Integer && self.one_in(2);
                let value = if is_literal { self.literal() } else { self.expression(*ty) };
                vec![self.assign(name, &value)]
            }
            _ => Vec::new(),
        }
    }

    /// Changes a variable, as a routine does that has a side effect.
    pub(super) fn side_effect(&mut self) -> Option<String> {
        self.scalar().map(|name| self.assign(&name, &format!("{name} + 1")))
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

    /// Shows a variable, or the elements of an array. A few are left out, so that stores can be dead.
    pub(super) fn show(&mut self, Symbol { name, kind }: &Symbol) -> Vec<String> {
        let (Kind::Variable(ty, bounds), false) = (kind, self.one_in(10)) else {
            return Vec::new();
        };
        self.elements(name, bounds).iter().map(|place| self.show_value(place, *ty)).collect()
    }

    /// The places of a variable. Of a large array, they are the two ends and some others.
    fn elements(&mut self, name: &str, bounds: &[(i64, i64)]) -> Vec<String> {
        let mut all = vec![Vec::new()];
        for &(low, high) in bounds {
            let longer = |start: &Vec<String>| {
                (low..=high)
                    .map(|last| [start, &[last.to_string()][..]].concat())
                    .collect::<Vec<_>>()
            };
            all = all.iter().flat_map(longer).collect();
        }
        while all.len() > FEW_ELEMENTS {
            all.remove(self.rng.usize(1..all.len() - 1));
        }
        all.iter().map(|subscripts| self.element(name, subscripts)).collect()
    }

    pub(super) fn show_value(&self, value: &str, ty: Type) -> String {
        match ty {
            Integer => fill(self.dialect.show, &[("value", value)]),
            Boolean => self.when(value, &self.show_value("1", Integer)),
        }
    }

    fn statement(&mut self) -> String {
        self.frame.statements_left = self.frame.statements_left.saturating_sub(1);
        self.frame.cost += self.frame.repeats + 1;
        loop {
            let statement = match self.rng.u8(..19) {
                0..3 => {
                    let value = self.expression(Integer);
                    self.target(1).map(|place| self.assign(&place, &value))
                }
                3..5 => Some(self.term()).map(|value| self.show_value(&value, Integer)),
                5 => self.recursion(false),
                6 => self.indexing(),
                // Loops in loops, and the ways out of them, would be rare by chance alone.
                7 | 8 => self.with_hole("$round"),
                9..12 => self.with_hole("$loop"),
                // Blocks side by side share their slots.
                12 => self.with_hole("$decls").map(|first| {
                    let blocks =
                        Vec::from_iter([first].into_iter().chain(self.with_hole("$decls")));
                    self.join(&blocks)
                }),
                _ => {
                    self.pick(self.dialect.statements).and_then(|template| self.templated(template))
                }
            };
            if let Some(statement) = statement {
                return statement;
            }
        }
    }

    /// Stores into an array by a variable subscript, which the right side may go on to change.
    fn indexing(&mut self) -> Option<String> {
        let (name, bounds) = self.visible(|kind| match kind {
            Kind::Variable(Integer, bounds) if !bounds.is_empty() => Some(bounds.clone()),
            _ => None,
        })?;
        let mut subscripts: Vec<String> =
            bounds.iter().map(|&(low, high)| self.rng.i64(low..=high).to_string()).collect();
        let (index, axis) = (self.scalar()?, self.rng.usize(..bounds.len()));
        let first = match self.dares(Trap::Bounds, 3) {
            true => (bounds[axis].1 + 1).to_string(),
            false => subscripts[axis].clone(),
        };
        let known = self.element(&name, &subscripts);
        subscripts[axis] = index.clone();
        let value = self.call(Some(Integer), 1).unwrap_or_else(|| self.expression(Integer));
        Some(self.join(&[
            self.assign(&index, &first),
            self.assign(&self.element(&name, &subscripts), &value),
            self.show_value(&known, Integer),
        ]))
    }

    fn with_hole(&mut self, hole: &str) -> Option<String> {
        let templates = self.dialect.statements.iter().filter(|template| template.contains(hole));
        let template = self.rng.choice(templates.collect::<Vec<_>>())?;
        self.templated(template)
    }

    fn templated(&mut self, template: &str) -> Option<String> {
        let is_compound = ["$body", "$round"].iter().any(|hole| template.contains(hole));
        if is_compound && (self.frame.depth >= DEEPEST || self.frame.statements_left == 0) {
            return None;
        }
        let counter = match template.contains("$round") {
            true => *COUNTERS.get(self.frame.loops)?,
            false => "",
        };
        // A loop that starts at its limit has no round, or one if it tests at the end.
        let start = self.rng.i64(0..=1);
        let limit = (start + self.rng.choice([0, 1, 2, 2, 3]).unwrap_or(0)).max(1);
        let mut block = None;
        let statement = try_fill(template, |hole| match hole {
            "body" => Some(block.take().unwrap_or_else(|| self.nested(Self::body))),
            "decls" => {
                let (decls, body) = self.nested(|this| this.block(0, false));
                block = Some(body);
                Some(decls)
            }
            "round" => Some(self.nested(|this| this.round(counter, start, (limit - start).max(1)))),
            "more" => Some(format!("{counter} < {limit}")),
            "done" => Some(format!("{} < {counter}", limit - 1)),
            "call" => self.call(None, 1),
            "loop" => (self.frame.loops > 0).then(String::new),
            "procedure" => (self.frame.level > 0 && self.frame.result.is_none()).then(String::new),
            "result" => self.frame.result.map(|ty| self.expression(ty)),
            _ => {
                let depth = self.rng.usize(0..=2).max(usize::from(self.rng.bool()));
                self.hole(hole, depth, 0)
            }
        })?;
        Some(if counter.is_empty() {
            statement
        } else {
            self.join(&[self.assign(counter, &start.to_string()), statement])
        })
    }

    fn body(&mut self) -> String {
        let statements = self.statements(3);
        self.join(&statements)
    }

    fn round(&mut self, counter: &str, start: i64, rounds: i64) -> String {
        let (loops, repeats) = (self.frame.loops, self.frame.repeats);
        self.frame.counters = self.frame.counters.max(loops + 1);
        (self.frame.loops, self.frame.repeats) = (loops + 1, (repeats + 1) * rounds as usize - 1);
        let counts_first = self.rng.bool();
        let first = start + i64::from(counts_first);
        let kind = Kind::Counter(first, first + rounds - 1);
        self.symbols.push(Symbol { name: counter.to_owned(), kind });
        let body = self.body();
        self.symbols.pop();
        (self.frame.loops, self.frame.repeats) = (loops, repeats);
        let count = self.assign(counter, &format!("{counter} + 1"));
        self.join(&if counts_first { [count, body] } else { [body, count] })
    }

    /// A call of a routine that is still open, for as long as the allowance lasts. If it
    /// `is_last`, it gives the function's result where it can, and so is a tail call.
    pub(super) fn recursion(&mut self, is_last: bool) -> Option<String> {
        let (name, signature) = self.visible(|kind| match kind {
            Kind::Routine(signature) if signature.cost.is_none() => Some(signature.clone()),
            _ => None,
        })?;
        self.recurses = true;
        let outer = std::mem::replace(&mut self.frame.may_recurse, true);
        let call = self.nested(|this| {
            let call = this.call_of(&name, &signature, 1);
            match (signature.result, this.dialect.routines) {
                (None, _) => call,
                (result, Some(routines)) if is_last && result == this.frame.result => {
                    fill(routines.result, &[("value", &call)])
                }
                // An operand waits while the call is open.
                (Some(Integer), _) => {
                    let waiting = this.term();
                    this.show_value(&format!("{waiting} + {call}"), Integer)
                }
                (Some(Boolean), _) => this.show_value(&call, Boolean),
            }
        });
        self.frame.may_recurse = outer;
        let body = self.join(&[self.assign(ALLOWANCE, &format!("{ALLOWANCE} + 1")), call]);
        Some(self.when(&format!("{ALLOWANCE} < {}", self.allowance), &body))
    }

    fn nested<T>(&mut self, generate: impl FnOnce(&mut Self) -> T) -> T {
        // Inside, the names of an expression may mean something else.
        let recent = std::mem::take(&mut self.frame.recent);
        self.frame.assigned = None;
        self.frame.depth += 1;
        let generated = generate(self);
        (self.frame.recent, self.frame.assigned) = (recent, None);
        self.frame.depth -= 1;
        generated
    }
}
