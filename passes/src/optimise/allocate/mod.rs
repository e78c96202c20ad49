//! Gives each temporary one of the machine's registers, or else a word of its frame.
//!
//! ```text
//! %t.1 := %a * %a            $r2 := $r1 * $r1
//! %x := %t.1 + %b     =>     $r3 := b[0:1]
//!                            $r1 := $r2 + $r3
//! ```
//!
//! Colour the interference graph with one colour for each register. If that fails, *spill*
//! the temporaries that got none, and try again.

mod hopeless;
mod spill;

use rungs_framework::flow::{Costs, Interference, colour};
use rungs_framework::{Context, Diagnostic, Names, Pass, pass};

use self::hopeless::hopeless;
use self::spill::Spiller;
use super::Registers;
use crate::quads::{Allocated, Program, Routine, Stmt, Value};

/// The pass `allocate`. Afterwards the value of a store is always in a register.
#[derive(Clone)]
pub struct Allocate(pub Registers);

/// Gives temporaries registers by colouring a graph, and spills the rest.
#[pass("allocate")]
impl Allocate {
    fn run(&mut self, program: &Program, _: &Context) -> Result<Allocated, Diagnostic> {
        let mut program = program.clone();
        let free = self.0.free_in(&program);
        for routine in &mut program.routines {
            self.allocate(routine, &free, &mut program.names);
        }
        Ok(Allocated(program))
    }

    fn allocate(&self, routine: &mut Routine, free: &[usize], names: &mut Names) {
        let mut described = (&*routine).into();
        let (costs, spiller) = (Costs::of(&described), Spiller::new(routine));
        let spoils =
            |block: usize, stmt: usize| (self.0.spoils)(&routine.blocks[block].stmts[stmt].0);
        let mut spilled = hopeless(&described, &costs, spoils);
        let registers = loop {
            spiller.spill(routine, &spilled, names);
            described = (&*routine).into();
            let colouring = colour(&Interference::of(&described), &costs, free, |_| None);
            if colouring.spilled.is_empty() {
                break colouring.registers;
            }
            spilled = colouring.spilled;
        };
        Allocated::assign(routine, |temp| registers[&temp]);
        for block in &mut routine.blocks {
            block.stmts.retain(|(stmt, _)| !matches!(stmt, Stmt::Set(to, Value::Copy(from)) if from.temp() == Some(*to)));
        }
    }
}
