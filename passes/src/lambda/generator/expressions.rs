//! An expression of each form.

use super::types::{Signature, Type};
use super::{Generator, NAMES, Variable};

/// Where 32 bits end, and where 64 do.
const EDGES: [i64; 7] =
    [1 << 31, (1 << 31) - 1, -(1 << 31), -(1 << 31) - 1, 1 << 32, i64::MAX, i64::MIN];
const MOST_LOOPS: usize = 2;

impl Generator {
    pub(super) fn expr(&mut self, wanted: &Type, size: usize) -> String {
        if size <= 1 {
            let found = (self.random.u8(..5) > 0).then(|| self.reach(wanted, 0)).flatten();
            return found.unwrap_or_else(|| self.make(wanted, 0));
        }
        let (small, large) = (size / 3, size - size / 3 - 1);
        match self.random.u8(..20) {
            0..4 => {
                let variable = Variable::new(self.pick(&NAMES), &self.any_type());
                let binding = format!("[{} {}]", variable.name, self.expr(&variable.holds, small));
                format!("(let ({binding})\n{})", self.using(vec![variable], wanted, large))
            }
            4..6 => {
                let [test, then, otherwise] =
                    [&Type::Boolean, wanted, wanted].map(|it| self.expr(it, small));
                format!("(if {test} {then} {otherwise})")
            }
            6..9 => format!("(begin {}\n{})", self.effect(small), self.expr(wanted, large)),
            9..12 if let Some(found) = self.reach(wanted, size) => found,
            12 if let Some(found) = self.take_apart(wanted, size) => found,
            13 if *wanted == Type::Integer && size > 6 => self.idiom(size),
            _ => self.make(wanted, size),
        }
    }

    /// A form that makes a new value of this type.
    fn make(&mut self, wanted: &Type, size: usize) -> String {
        match wanted {
            Type::Integer => self.integer(size),
            Type::Boolean => self.boolean(size),
            Type::Void if size == 0 => "(void)".into(),
            Type::Void => self.assignment(size).unwrap_or_else(|| "(void)".into()),
            Type::Vector(fields) => format!("(vector{})", self.exprs(fields, size)),
            Type::Function(signature) => {
                let (parameters, body) = self.function(signature, size.saturating_sub(1));
                format!("(lambda: ({parameters}) : {} {body})", signature.result)
            }
        }
    }

    pub(super) fn exprs(&mut self, types: &[Type], size: usize) -> String {
        types.iter().map(|it| format!(" {}", self.expr(it, size / (types.len() + 1)))).collect()
    }

    fn integer(&mut self, size: usize) -> String {
        match (size, self.random.u8(..12)) {
            (0, 0) => self.pick(&EDGES).to_string(),
            (0, 1..4) => "(read)".into(),
            (0, _) => self.random.i32(-3..50).to_string(),
            (_, 0) => format!("(- {})", self.expr(&Type::Integer, size - 1)),
            (_, 1 | 2) => {
                let whole = self.any_type();
                let value = self.expr(&whole, size / 2);
                self.digest(value, &whole)
            }
            _ => {
                let op = self.pick(&["+", "+", "-", "-", "*"]);
                self.binary(op, &Type::Integer, size)
            }
        }
    }

    fn boolean(&mut self, size: usize) -> String {
        match (size, self.random.u8(..10)) {
            (0, _) => self.pick(&["#t", "#f"]).into(),
            (_, 0) => format!("(not {})", self.expr(&Type::Boolean, size - 1)),
            (_, 1) => self.binary("and", &Type::Boolean, size),
            (_, 2) => self.binary("or", &Type::Boolean, size),
            (_, 3 | 4)
                if let operands = self.any_type()
                    && !matches!(operands, Type::Function(_)) =>
            {
                self.binary("eq?", &operands, size)
            }
            _ => {
                let op = self.pick(&["<", "<=", ">", ">=", "eq?"]);
                self.binary(op, &Type::Integer, size)
            }
        }
    }

    fn binary(&mut self, op: &str, operands: &Type, size: usize) -> String {
        let left = self.random.usize(..size);
        format!("({op} {} {})", self.expr(operands, left), self.expr(operands, size - 1 - left))
    }

    pub(super) fn effect(&mut self, size: usize) -> String {
        match self.random.u8(..8) {
            0 | 1 if self.loops < MOST_LOOPS && size > 1 => {
                self.repeat(4, |this| this.effect(size - 1))
            }
            2..7 if let Some(assignment) = self.assignment(size) => assignment,
            _ => {
                let unused = self.any_type();
                self.expr(&unused, size)
            }
        }
    }

    fn assignment(&mut self, size: usize) -> Option<String> {
        let Variable { name, holds, .. } = self.visible().into_iter().find(|it| it.may_change)?;
        Some(match &holds {
            Type::Vector(fields) if !fields.is_empty() && self.random.u8(..3) > 0 => {
                let index = self.random.usize(..fields.len());
                format!("(vector-set! {name} {index} {})", self.expr(&fields[index], size / 2))
            }
            _ => format!("(set! {name} {})", self.expr(&holds, size / 2)),
        })
    }

    /// A loop of at most so many turns.
    pub(super) fn repeat(&mut self, turns: u32, body: impl FnOnce(&mut Self) -> String) -> String {
        let (i, turns) = (self.fresh("i"), self.random.u32(..=turns));
        self.loops += 1;
        let body = self
            .with(vec![Variable { may_change: false, ..Variable::new(&i, &Type::Integer) }], body);
        let test = match self.random.u8(..4) {
            0 => format!("(and (< {i} {turns}) {})", self.expr(&Type::Boolean, 3)),
            _ => format!("(< {i} {turns})"),
        };
        self.loops -= 1;
        format!("(let ([{i} 0]) (while {test}\n(begin {body} (set! {i} (+ {i} 1)))))")
    }

    /// A variable, or a field or a result of one. With some size to spend, never the variable alone.
    fn reach(&mut self, wanted: &Type, size: usize) -> Option<String> {
        self.visible().into_iter().find_map(|Variable { name, holds, .. }| match &holds {
            _ if size == 0 && holds == *wanted => Some(name),
            Type::Function(_) if size == 0 => None,
            _ => self.yields(&holds, wanted).then(|| self.part(name, &holds, wanted, size)),
        })
    }

    /// A field or a result of a value that is made on the spot.
    fn take_apart(&mut self, wanted: &Type, size: usize) -> Option<String> {
        let wholes = Vec::from_iter(self.pool.iter().filter(|it| self.yields(it, wanted)).cloned());
        let whole = self.random.choice(wholes)?;
        let value = self.expr(&whole, size / 2);
        Some(self.part(value, &whole, wanted, size / 2))
    }

    /// Whether fields and calls lead from the one type to the other.
    fn yields(&self, whole: &Type, wanted: &Type) -> bool {
        let leads = |part: &Type| part == wanted || self.yields(part, wanted);
        match whole {
            Type::Vector(fields) => fields.iter().any(leads),
            Type::Function(signature) => signature.rank < self.rank && leads(&signature.result),
            _ => false,
        }
    }

    fn part(&mut self, value: String, whole: &Type, wanted: &Type, size: usize) -> String {
        match whole {
            Type::Vector(fields) if whole != wanted => {
                let leads = |&index: &usize| {
                    fields[index] == *wanted || self.yields(&fields[index], wanted)
                };
                let index = self.pick(&Vec::from_iter((0..fields.len()).filter(leads)));
                self.part(format!("(vector-ref {value} {index})"), &fields[index], wanted, size)
            }
            Type::Function(signature) if whole != wanted => {
                let call = self.call(&value, signature, size);
                self.part(call, &signature.result, wanted, size / 2)
            }
            _ => value,
        }
    }

    fn call(&mut self, function: &str, signature: &Signature, size: usize) -> String {
        // The arguments are of lower ranks, so they cannot go on asking for this same call.
        let outer = self.rank;
        self.rank = if size == 0 { signature.rank } else { outer };
        let arguments = self.exprs(&signature.parameters, size);
        self.rank = outer;
        format!("({function}{arguments})")
    }

    /// A number that depends on a value of any type, so that a wrong value shows in the result.
    pub(super) fn digest(&mut self, value: String, holds: &Type) -> String {
        let is_deep = self.random.u8(..8) > 0;
        match holds {
            Type::Integer => value,
            Type::Boolean => format!("(if {value} 1 2)"),
            Type::Void => format!("(begin {value} 3)"),
            Type::Vector(fields) if is_deep && !fields.is_empty() => {
                let index = self.random.usize(..fields.len());
                self.digest(format!("(vector-ref {value} {index})"), &fields[index])
            }
            Type::Vector(_) => format!("(vector-length {value})"),
            Type::Function(signature) if is_deep && signature.rank < self.rank => {
                let call = self.call(&value, signature, 0);
                self.digest(call, &signature.result)
            }
            Type::Function(_) => format!("(procedure-arity {value})"),
        }
    }

    /// Adds and subtracts. Each part waits for all those after it.
    pub(super) fn sum(&mut self, parts: Vec<String>) -> String {
        let combine = |rest, part| format!("({} {part} {rest})", self.pick(&["+", "-"]));
        parts.into_iter().rev().reduce(combine).unwrap_or_else(|| "0".into())
    }
}
