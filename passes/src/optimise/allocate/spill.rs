//! Moves temporaries into the frame.
//!
//! ```text
//! %x := %x + %y   =>   %s.1 := x[0:1]
//!                      %s.2 := %s.1 + %y
//!                      x[0:1] := %s.2
//! ```
//!
//! The new temporaries live only for a moment, so they are easy to colour. One that only ever
//! holds one number needs no word: the number is put back where it is used.

use std::collections::{BTreeSet, HashMap};

use rungs_framework::{Name, Names, Span};

use crate::quads::{Atom, Call, Place, Routine, Stmt, Temp, Value};

/// Knows which of the temporaries that a routine had at the start only ever hold one number.
pub struct Spiller {
    constants: HashMap<Temp, Atom>,
}

impl Spiller {
    pub fn new(routine: &Routine) -> Self {
        let (mut constants, mut definitions) = (HashMap::new(), vec![0; routine.temps.len()]);
        for stmt in routine.stmts() {
            let Stmt::Set(temp, value) = stmt else { continue };
            definitions[temp.0] += 1;
            if let Value::Copy(number @ Atom::Number(_)) = value {
                constants.insert(*temp, number.clone());
            }
        }
        constants.retain(|temp, _| definitions[temp.0] == 1);
        Self { constants }
    }

    pub fn spill(&self, routine: &mut Routine, temps: &BTreeSet<Temp>, names: &mut Names) {
        let (constants, stored): (Vec<Temp>, Vec<Temp>) =
            temps.iter().partition(|temp| self.constants.contains_key(temp));
        let homes = routine
            .frame
            .homes(&stored.iter().map(|temp| routine.temps[temp.0]).collect::<Vec<Name>>());
        let mut rewriter = Rewriter {
            homes: stored.into_iter().zip(homes).collect(),
            constants: constants.into_iter().map(|temp| (temp, &self.constants[&temp])).collect(),
            temps: &mut routine.temps,
            names,
            done: Vec::new(),
            span: Span::NONE,
        };
        for block in &mut routine.blocks {
            for (stmt, span) in block.stmts.drain(..) {
                rewriter.span = span;
                rewriter.stmt(stmt);
            }
            rewriter.span = block.span;
            rewriter.load(block.end.atoms_mut());
            block.stmts = std::mem::take(&mut rewriter.done);
        }
    }
}

struct Rewriter<'a> {
    homes: HashMap<Temp, Place>,
    constants: HashMap<Temp, &'a Atom>,
    temps: &'a mut Vec<Name>,
    names: &'a mut Names,
    done: Vec<(Stmt, Span)>,
    span: Span,
}

impl Rewriter<'_> {
    fn stmt(&mut self, mut stmt: Stmt) {
        // A copy and an argument can come straight from the frame.
        match &mut stmt {
            Stmt::Call(Call { arguments, .. })
            | Stmt::Set(_, Value::Apply(Call { arguments, .. })) => {
                arguments.iter_mut().for_each(|argument| self.fetch(argument));
            }
            Stmt::Set(_, value) => self.fetch(value),
            _ => {}
        }
        self.load(stmt.atoms_mut());
        match stmt {
            Stmt::Set(temp, _) if self.constants.contains_key(&temp) => {}
            Stmt::Set(temp, value) if let Some(home) = self.homes.get(&temp).cloned() => {
                match value {
                    Value::Load(place) if place == home => {}
                    value => self.store(home, value),
                }
            }
            Stmt::Store(place, atom) => self.store(place, Value::Copy(atom)),
            stmt => self.done.push((stmt, self.span)),
        }
    }

    fn fetch(&self, value: &mut Value) {
        if let Value::Copy(Atom::Temp(temp)) = value
            && let Some(home) = self.homes.get(temp)
        {
            *value = Value::Load(home.clone());
        }
    }

    /// Loads each operand that has been spilled, but none twice.
    fn load(&mut self, atoms: Vec<&mut Atom>) {
        let mut loaded: Vec<(Temp, Temp)> = Vec::new();
        for atom in atoms {
            let Some(temp) = atom.temp() else { continue };
            if let Some(&number) = self.constants.get(&temp) {
                *atom = number.clone();
            } else if let Some(&(_, holder)) = loaded.iter().find(|(spilled, _)| *spilled == temp) {
                *atom = holder.into();
            } else if let Some(home) = self.homes.get(&temp) {
                let holder = self.hold(Value::Load(home.clone()));
                loaded.push((temp, holder));
                *atom = holder.into();
            }
        }
    }

    fn store(&mut self, place: Place, value: Value) {
        let holder =
            if let Value::Copy(Atom::Temp(temp)) = value { temp } else { self.hold(value) };
        self.done.push((Stmt::Store(place, holder.into()), self.span));
    }

    fn hold(&mut self, value: Value) -> Temp {
        self.temps.push(self.names.fresh("s"));
        let temp = Temp(self.temps.len() - 1);
        self.done.push((Stmt::Set(temp, value), self.span));
        temp
    }
}
