//! Between which numbers each temporary lies.
//!
//! A constant is a range of one number, so this one analysis serves both to propagate constants and
//! to drop checks. It learns from branches, and does not follow one that cannot be taken.

use std::collections::{BTreeMap, HashMap};

use rungs_framework::{Name, Op, Word};

use super::{Analysis, Direction, Live, Liveness};
use crate::quads::{Atom, Jump, Routine, Stmt, Temp, Value};

/// The least and the greatest value. The ends of `i64` stand for no bound at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    /// The least.
    pub low: i64,
    /// The greatest.
    pub high: i64,
}

/// The analysis. Its fact leaves out the temporaries of which nothing is known.
pub struct Ranges {
    word: Word,
    any: Range,
    /// What is live at the top of each block. The rest is forgotten there, to keep facts small.
    live: HashMap<Name, Live>,
}

type Known = BTreeMap<Temp, Range>;

impl Range {
    /// The one number in it, if there is just one.
    pub fn constant(self) -> Option<i64> {
        (self.low == self.high && self.is_bounded()).then_some(self.low)
    }

    /// Whether all of it lies from `low` to `high`.
    pub fn is_within(self, low: i64, high: i64) -> bool {
        low <= self.low && self.high <= high
    }

    fn is_bounded(self) -> bool {
        self.is_within(i64::MIN + 1, i64::MAX - 1)
    }

    fn meet(self, low: i64, high: i64) -> Option<Self> {
        Some(Self { low: self.low.max(low), high: self.high.min(high) })
            .filter(|it| it.low <= it.high)
    }
}

impl Ranges {
    /// The analysis for one routine.
    pub fn new(routine: &Routine, word: Word) -> Self {
        let any = match word {
            Word::Wrapping { bits } => Range { low: -1 << (bits - 1), high: !(-1 << (bits - 1)) },
            Word::Trapping { max } => Range { low: -max, high: max },
            Word::Unbounded => Range { low: i64::MIN, high: i64::MAX },
        };
        Self { word, any, live: Liveness::before_blocks(routine) }
    }

    /// The range of an operand.
    pub fn of(&self, atom: &Atom, known: &Known) -> Range {
        match atom {
            Atom::Temp(temp) => known.get(temp).copied(),
            Atom::Number(number) => {
                number.to().map(|it| Range { low: it, high: it }).filter(|it| it.is_bounded())
            }
        }
        .unwrap_or(self.any)
    }

    fn value(&self, value: &Value, known: &Known) -> Option<Range> {
        match value {
            Value::Copy(atom) => Some(self.of(atom, known)),
            Value::Checked(atom, low, high) => {
                self.of(atom, known).meet((*low).into(), (*high).into())
            }
            Value::Binary(left, op, right) => {
                self.binary(self.of(left, known), *op, self.of(right, known))
            }
            Value::Load(_) | Value::Apply(_) | Value::Read(_) => None,
        }
    }

    fn binary(&self, left: Range, op: Op, right: Range) -> Option<Range> {
        if let Some((left, right)) = left.constant().zip(right.constant()) {
            let result = self.word.apply(op, &left.into(), &right.into()).ok()?;
            return Some(self.of(&Atom::Number(result), &Known::new()));
        }
        let operate: fn(i64, i64) -> Option<i64> = match op {
            Op::Add => i64::checked_add,
            Op::Sub => i64::checked_sub,
            Op::Mul => i64::checked_mul,
            Op::Div if right.low > 0 => i64::checked_div,
            Op::Div | Op::UnsignedDiv => return None,
            _ => return Some(Range { low: 0, high: 1 }),
        };
        // Each of these operators takes its extremes at the corners.
        let corners = [left.low, left.high]
            .map(|left| [right.low, right.high].map(|right| operate(left, right)));
        let corners = corners.into_iter().flatten().collect::<Option<Vec<i64>>>()?;
        let exact = Range { low: *corners.iter().min()?, high: *corners.iter().max()? };
        match self.word {
            _ if ![left, right, exact].iter().all(|range| range.is_bounded()) => None,
            // A result outside the word is never seen, because it traps.
            Word::Trapping { .. } => exact.meet(self.any.low, self.any.high),
            _ => exact.is_within(self.any.low, self.any.high).then_some(exact),
        }
    }

    /// Narrows `left`, given that `left op right` holds. Gives nothing if it cannot.
    fn assume(&self, left: &Atom, op: Op, right: &Atom, known: &mut Known) -> Option<()> {
        let (own, other) = (self.of(left, known), self.of(right, known));
        let step = |bound: i64, by: i64| {
            if bound == i64::MIN || bound == i64::MAX { bound } else { bound + by }
        };
        let narrowed = match op {
            Op::Eq => own.meet(other.low, other.high),
            Op::Le => own.meet(i64::MIN, other.high),
            Op::Ge => own.meet(other.low, i64::MAX),
            Op::Lt => own.meet(i64::MIN, step(other.high, -1)),
            Op::Gt => own.meet(step(other.low, 1), i64::MAX),
            Op::Ne if other.constant() == Some(own.low) => own.meet(own.low + 1, i64::MAX),
            Op::Ne if other.constant() == Some(own.high) => own.meet(i64::MIN, own.high - 1),
            _ => Some(own),
        }?;
        // A range that lies wholly beyond `i64` cannot be told from one that does not.
        let is_sound = narrowed.low < i64::MAX && narrowed.high > i64::MIN;
        if is_sound && let Some(temp) = left.temp() {
            self.record(temp, Some(narrowed), known);
        }
        Some(())
    }

    fn record(&self, temp: Temp, range: Option<Range>, known: &mut Known) {
        match range.filter(|&range| range != self.any) {
            Some(range) => known.insert(temp, range),
            None => known.remove(&temp),
        };
    }
}

impl Analysis for Ranges {
    type Fact = Known;
    const DIRECTION: Direction = Direction::Forward;

    fn join(&self, known: &mut Known, other: &Known) {
        known.retain(|temp, range| {
            let Some(other) = other.get(temp) else { return false };
            *range = Range { low: range.low.min(other.low), high: range.high.max(other.high) };
            *range != self.any
        });
    }

    fn stmt(&self, stmt: &Stmt, known: &mut Known) {
        let Stmt::Set(temp, value) = stmt else { return };
        let range = self.value(value, known);
        if let Value::Checked(Atom::Temp(checked), ..) = value {
            self.record(*checked, range, known);
        }
        self.record(*temp, range, known);
    }

    fn edge(&self, jump: &Jump, target: Name, mut known: Known) -> Option<Known> {
        if let Jump::Branch(left, op, right, [yes, no]) = jump
            && let Some(op) =
                if target == *yes { Some(*op).filter(|_| yes != no) } else { op.negated() }
        {
            self.assume(left, op, right, &mut known)?;
            self.assume(right, op.swapped().expect("it compares"), left, &mut known)?;
        }
        let live = &self.live[&target];
        known.retain(|temp, _| live.contains(temp));
        Some(known)
    }

    fn widen(&self, old: &Known, new: &mut Known) {
        for (range, old) in new.iter_mut().filter_map(|(temp, range)| Some((range, old.get(temp)?)))
        {
            range.low = if range.low < old.low { self.any.low } else { range.low };
            range.high = if range.high > old.high { self.any.high } else { range.high };
        }
    }

    fn forget(&self, known: &mut Known) {
        known.clear();
    }
}
