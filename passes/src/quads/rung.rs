//! Makes three-address code a rung, before and after its registers are allocated.

use std::any::Any;

use rungs_framework::{Diagnostic, Ir, Listing, Machine, Name, Settings, Source};

use super::{Program, Routine, Slot, Temp};
use crate::ir::promoted::Tree;

/// Three-address code whose temporaries are the machine's registers: `Temp(3)` is `$r3`. All calls
/// share them, so a value that is left in one across a call really is lost.
#[derive(Clone, Debug)]
pub struct Allocated(pub Program);

impl Allocated {
    /// No machine has more registers than this.
    pub const MOST_REGISTERS: usize = 32;

    /// Turns each temporary of a routine into the register that `register` gives it.
    pub fn assign(routine: &mut Routine, register: impl Fn(Temp) -> usize) {
        routine.blocks.iter_mut().for_each(|block| block.rename(|temp| Temp(register(temp))));
        routine.temps = (0..Self::MOST_REGISTERS)
            .map(|number| Name::from(format!("r{number}").as_str()))
            .collect();
    }

    /// The tree that runs it.
    pub(crate) fn verified_tree(&self) -> Result<Tree, Diagnostic> {
        self.0.verify_shape().map(|()| self.0.to_tree(true))
    }
}

impl Ir for Program {
    fn name() -> String {
        "quads".to_owned()
    }

    fn print(&self) -> Listing {
        self.to_tree(false).print()
    }

    fn read(source: &Source) -> Result<Self, Diagnostic> {
        Ok(Self::from(&Tree::read(source)?))
    }

    fn nodes(&self) -> usize {
        // A statement, an operator, and a place for each of three addresses.
        const NODES_A_STATEMENT: usize = 5;
        let blocks = self.routines.iter().flat_map(|routine| &routine.blocks);
        blocks.map(|block| (block.stmts.len() + 1) * NODES_A_STATEMENT).sum()
    }

    fn start(&self, settings: &Settings) -> Result<Box<dyn Machine>, Diagnostic> {
        self.verify_shape()?;
        self.to_tree(false).start(settings)
    }

    fn is_same_as(&self, other: &dyn Ir) -> bool {
        let other = (other as &dyn Any).downcast_ref::<Self>();
        other.is_some_and(|other| {
            self.ports.iter().map(key).eq(other.ports.iter().map(key))
                && self.routines.len() == other.routines.len()
                && self.routines.iter().zip(&other.routines).all(|(one, two)| is_same(one, two))
        })
    }
}

fn is_same(one: &Routine, two: &Routine) -> bool {
    let head = |Routine { kind, name, parent, frame, span, .. }: &Routine| {
        (*kind, *name, *parent, frame.level, frame.size, frame.contents, *span)
    };
    (head(one), &one.temps, &one.blocks) == (head(two), &two.temps, &two.blocks)
        && one.frame.slots.iter().map(key).eq(two.frame.slots.iter().map(key))
}

/// All that a run can tell of a slot.
fn key(slot: &Slot) -> impl PartialEq {
    let (name, size) = match *slot {
        Slot::Reserved { .. } => (None, 1),
        Slot::Parameter { name, .. } | Slot::Var { name, .. } => (Some(name), 1),
        Slot::Array { name, size, .. } => (Some(name), size),
    };
    (std::mem::discriminant(slot), slot.offset(), name, size)
}

impl Ir for Allocated {
    fn name() -> String {
        "allocated".to_owned()
    }

    fn print(&self) -> Listing {
        self.0.to_tree(true).print()
    }

    fn read(source: &Source) -> Result<Self, Diagnostic> {
        let mut program = Program::read(source)?;
        for routine in &mut program.routines {
            let number = |name: &Name| {
                let number = name.as_str().strip_prefix('r').and_then(|digits| digits.parse().ok());
                number.filter(|&number| number < Self::MOST_REGISTERS).ok_or_else(|| {
                    let error = Diagnostic::error("invalid", format!("`{name}` is not a register")).at(routine.span);
                    error.help("each statement has one operation, on numbers and on `$r0`, `$r1` and so on")
                })
            };
            let numbers = routine.temps.iter().map(number).collect::<Result<Vec<usize>, _>>()?;
            Self::assign(routine, |temp| numbers[temp.0]);
        }
        Ok(Self(program))
    }

    fn nodes(&self) -> usize {
        self.0.nodes()
    }

    fn start(&self, settings: &Settings) -> Result<Box<dyn Machine>, Diagnostic> {
        self.verified_tree()?.start(settings)
    }
}
