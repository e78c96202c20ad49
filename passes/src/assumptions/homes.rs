//! A variable that has become a temporary keeps its word of the frame, to which `slots` or a spill
//! may send it back. That word is its *home*, and nothing else may live there.

use std::any::Any;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;
use rungs_framework::{Assumption, Diagnostic, Ir, Machine, Name, Settings};

use crate::ir::promoted;
use crate::quads::{Place, Program, Routine, Slot, Stmt, Temp};

/// What a pass assumes that moves values between temporaries and their words of the frame.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Homes {
    /// No two temporaries have one home.
    AreApart,
    /// A name tells one word, nothing is in a register, and no code reaches a home but to fetch an
    /// argument at the start.
    ArePrivate,
}

impl Assumption for Homes {
    fn verify(
        &self,
        program: &dyn Ir,
        machine: &dyn Machine,
        _: &Settings,
    ) -> Result<(), Diagnostic> {
        if let Self::ArePrivate = self {
            verify_names(machine)?;
        }
        let program: &dyn Any = program;
        let program =
            match (program.downcast_ref::<Program>(), program.downcast_ref::<promoted::Tree>()) {
                (Some(program), _) => Cow::Borrowed(program),
                (_, Some(tree)) if self.is_firm() => Cow::Owned(Program::from(tree)),
                (_, Some(tree)) => {
                    verify_no_registers(tree).map(|()| Cow::Owned(Program::from(tree)))?
                }
                _ => return Ok(()),
            };
        let homes = program.routines.iter().map(|routine| Ok((routine.name, homes(routine)?)));
        let homes = homes.collect::<Result<_, Diagnostic>>()?;
        if self.is_firm() { Ok(()) } else { verify_places(&program, &homes) }
    }

    fn is_firm(&self) -> bool {
        matches!(self, Self::AreApart)
    }
}

/// The temporary that is at home at each offset.
type Tenants = BTreeMap<i32, Temp>;

fn homes(routine: &Routine) -> Result<Tenants, Diagnostic> {
    let set: BTreeSet<Temp> = routine.stmts().filter_map(Stmt::defines).collect();
    let names: Vec<Name> = set.iter().map(|temp| routine.temps[temp.0]).collect();
    let mut tenants = Tenants::new();
    for (&temp, Place { name, offset, .. }) in set.iter().zip(routine.frame.clone().homes(&names)) {
        if let Some(other) = tenants.insert(offset, temp).map(|other| routine.temps[other.0])
            && other != name
        {
            let message =
                format!("`%{other}` and `%{name}` both have their home at offset {offset}");
            return Err(Diagnostic::error("invalid", message).at(routine.span));
        }
    }
    Ok(tenants)
}

/// No name stands for two words.
fn verify_names(machine: &dyn Machine) -> Result<(), Diagnostic> {
    for plan in machine.plans().iter().filter(|plan| plan.laid_out) {
        let mut offsets = HashMap::default();
        for slot in plan.slots.iter().filter(|slot| !slot.reserved && slot.offset.is_some()) {
            if offsets.insert(slot.name, slot.offset).is_some_and(|other| other != slot.offset) {
                let message = format!("`{}` names two words of one frame", slot.name);
                return Err(Diagnostic::error("invalid", message).at(plan.span));
            }
        }
    }
    Ok(())
}

/// A register would be taken for a temporary, though all calls share it.
fn verify_no_registers(tree: &promoted::Tree) -> Result<(), Diagnostic> {
    tree.all(&tree.root()).iter().try_for_each(|place| match tree[place] {
        promoted::Place::Register { name } => {
            let message = format!("`${name}` is a register, but none has been allocated yet");
            Err(Diagnostic::error("invalid", message).at(tree.span(place)))
        }
        _ => Ok(()),
    })
}

fn verify_places(program: &Program, homes: &HashMap<Name, Tenants>) -> Result<(), Diagnostic> {
    let routines: HashMap<Name, &Routine> =
        program.routines.iter().map(|it| (it.name, it)).collect();
    for routine in &program.routines {
        let around = || std::iter::successors(Some(routine), |it| Some(routines[&it.parent?]));
        // The arguments that are still in their homes.
        let mut fresh: BTreeSet<i32> = routine.frame.parameters().collect();
        for block in &routine.blocks {
            for (stmt, span) in &block.stmts {
                let is_argument = |place: &&Place| {
                    (place.level, &place.index) == (routine.frame.level, &None)
                        && fresh.contains(&place.offset)
                };
                let stored = if let Stmt::Store(place, _) = stmt { Some(place) } else { None };
                for place in stmt.loads().filter(|place| !is_argument(place)).chain(stored) {
                    let Some(owner) = around().find(|it| it.frame.level == place.level) else {
                        continue;
                    };
                    if let Some((_, tenant)) = homes[&owner.name].range(reach(place, owner)).next()
                    {
                        let (name, tenant) = (place.name, owner.temps[tenant.0]);
                        let message =
                            format!("`{name}` reaches the word that is kept for `%{tenant}`");
                        return Err(Diagnostic::error("invalid", message).at(*span));
                    }
                }
                fresh.retain(|offset| {
                    stmt.defines().is_none_or(|set| homes[&routine.name].get(offset) != Some(&set))
                });
            }
            fresh.retain(|offset| !homes[&routine.name].contains_key(offset));
        }
    }
    Ok(())
}

/// The offsets that a place may stand for.
fn reach(place: &Place, owner: &Routine) -> std::ops::Range<i32> {
    let sizes = owner.frame.slots.iter().filter_map(|slot| match *slot {
        Slot::Array { offset, size, .. } if offset == place.offset && place.index.is_some() => {
            Some(size)
        }
        _ => None,
    });
    place.offset..place.offset + sizes.max().unwrap_or(1) as i32
}
