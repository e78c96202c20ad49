//! What a statement reads and writes, and what else it may do.

use rungs_framework::{Int, Name, Op, Word};

use super::{Atom, Block, Call, Jump, Place, Stmt, Temp, Value};

/// Writes a method that lists a thing's operands from left to right, and its twin that changes them.
macro_rules! atoms {
    ($atoms:ident, $iter:ident, $($mutable:tt)?) => {
        impl Value {
            /// Its operands, from left to right.
            pub fn $atoms(&$($mutable)? self) -> Vec<&$($mutable)? Atom> {
                match self {
                    Self::Copy(atom) | Self::Checked(atom, ..) => vec![atom],
                    Self::Binary(left, _, right) => vec![left, right],
                    Self::Load(place) => place.index.$iter().collect(),
                    Self::Apply(call) => call.arguments.$iter().flat_map(Self::$atoms).collect(),
                    Self::Read(_) => Vec::new(),
                }
            }
        }

        impl Stmt {
            /// Its operands, from left to right.
            pub fn $atoms(&$($mutable)? self) -> Vec<&$($mutable)? Atom> {
                match self {
                    Self::Set(_, value) => value.$atoms(),
                    Self::Store(place, atom) => place.index.$iter().chain([atom]).collect(),
                    Self::Call(call) => call.arguments.$iter().flat_map(Value::$atoms).collect(),
                    Self::Write(_, atom) => vec![atom],
                    Self::PutText(_) => Vec::new(),
                }
            }
        }

        impl Jump {
            /// Its operands, from left to right.
            pub fn $atoms(&$($mutable)? self) -> Vec<&$($mutable)? Atom> {
                match self {
                    Self::Branch(left, _, right, _) => vec![left, right],
                    Self::Return(result) => result.$iter().collect(),
                    Self::Goto(_) | Self::Fail(_) => Vec::new(),
                }
            }
        }
    };
}

atoms!(atoms, iter,);
atoms!(atoms_mut, iter_mut, mut);

impl Stmt {
    /// The temporaries that it reads.
    pub fn uses(&self) -> impl Iterator<Item = Temp> {
        self.atoms().into_iter().filter_map(Atom::temp)
    }

    /// The temporary that it sets.
    pub fn defines(&self) -> Option<Temp> {
        if let Self::Set(temp, _) = self { Some(*temp) } else { None }
    }

    /// The call that it makes.
    pub fn call(&self) -> Option<&Call> {
        if let Self::Call(call) | Self::Set(_, Value::Apply(call)) = self {
            Some(call)
        } else {
            None
        }
    }

    /// The places that it loads itself, apart from what a callee may load.
    pub fn loads(&self) -> impl Iterator<Item = &Place> {
        let own = if let Self::Set(_, value) = self { Some(value) } else { None };
        let values =
            own.into_iter().chain(self.call().into_iter().flat_map(|call| &call.arguments));
        values.filter_map(|value| if let Value::Load(place) = value { Some(place) } else { None })
    }

    /// Whether it may change the word at `place`.
    pub fn may_change(&self, place: &Place) -> bool {
        self.call().is_some() || matches!(self, Self::Store(stored, _) if stored.may_be(place))
    }
}

impl Value {
    /// Whether `temp` is one of its operands.
    pub fn reads(&self, temp: Temp) -> bool {
        let is_it = |atom: &Atom| atom.temp() == Some(temp);
        match self {
            Self::Copy(atom) | Self::Checked(atom, ..) => is_it(atom),
            Self::Binary(left, _, right) => is_it(left) || is_it(right),
            other => other.atoms().into_iter().any(is_it),
        }
    }

    /// Whether computing it can neither trap nor do anything else that shows.
    pub fn is_harmless(&self, word: Word) -> bool {
        match self {
            Self::Copy(_) | Self::Load(_) => true,
            Self::Binary(_, Op::Div | Op::UnsignedDiv, divisor) => {
                divisor.number().is_some_and(|it| !it.is_zero())
            }
            Self::Binary(_, Op::Add | Op::Sub | Op::Mul, _) => {
                !matches!(word, Word::Trapping { .. })
            }
            Self::Binary(..) => true,
            Self::Checked(..) | Self::Apply(_) | Self::Read(_) => false,
        }
    }
}

impl Jump {
    /// The temporaries that it reads.
    pub fn uses(&self) -> impl Iterator<Item = Temp> {
        self.atoms().into_iter().filter_map(Atom::temp)
    }

    /// The blocks that it may go to.
    pub fn targets(&self) -> &[Name] {
        match self {
            Self::Goto(target) => std::slice::from_ref(target),
            Self::Branch(.., targets) => targets,
            Self::Return(_) | Self::Fail(_) => &[],
        }
    }

    /// The same, to change them.
    pub fn targets_mut(&mut self) -> &mut [Name] {
        match self {
            Self::Goto(target) => std::slice::from_mut(target),
            Self::Branch(.., targets) => targets,
            Self::Return(_) | Self::Fail(_) => &mut [],
        }
    }
}

impl Block {
    /// Puts `new(temp)` in place of each temporary that it names.
    pub fn rename(&mut self, mut new: impl FnMut(Temp) -> Temp) {
        let mut rename = |atom: &mut Atom| {
            if let Atom::Temp(temp) = atom {
                *temp = new(*temp);
            }
        };
        self.stmts.iter_mut().flat_map(|(stmt, _)| stmt.atoms_mut()).for_each(&mut rename);
        self.end.atoms_mut().into_iter().for_each(rename);
        for (stmt, _) in &mut self.stmts {
            if let Stmt::Set(temp, _) = stmt {
                *temp = new(*temp);
            }
        }
    }
}

impl Place {
    /// Whether the two may be one word. An element may be any word from its offset upward.
    pub fn may_be(&self, other: &Self) -> bool {
        let reaches = |from: &Self, to: &Self| {
            from.offset == to.offset || (from.index.is_some() && from.offset < to.offset)
        };
        self.level == other.level && (reaches(self, other) || reaches(other, self))
    }
}

impl Atom {
    /// The temporary, if it is one.
    pub fn temp(&self) -> Option<Temp> {
        if let Self::Temp(temp) = self { Some(*temp) } else { None }
    }

    /// The number, if it is one.
    pub fn number(&self) -> Option<&Int> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// Whether it is this number.
    pub fn is(&self, number: i64) -> bool {
        self.number().and_then(Int::to) == Some(number)
    }
}

/// The same operation with a lone number on the right, if its operands can be swapped.
pub fn number_last<'a>(left: &'a Atom, op: Op, right: &'a Atom) -> (&'a Atom, Op, &'a Atom) {
    match (left, op.swapped(), right) {
        (Atom::Number(_), Some(swapped), Atom::Temp(_)) => (right, swapped, left),
        _ => (left, op, right),
    }
}

impl From<Temp> for Atom {
    fn from(temp: Temp) -> Self {
        Self::Temp(temp)
    }
}

impl From<i64> for Atom {
    fn from(number: i64) -> Self {
        Self::Number(number.into())
    }
}
