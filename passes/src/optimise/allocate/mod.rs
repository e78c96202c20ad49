//! Gives each temporary one of the machine's registers, or else a word of its frame.
//!
//! ```text
//! %t.1 := %a * %a            $r2 := $r1 * $r1
//! %x := %t.1 + %b     =>     $r3 := b[0:1]
//!                            $r1 := $r2 + $r3
//! ```
//!
//! This is Chaitin's method, with the improvements of Briggs. Colour the interference graph with
//! one colour for each register. If that fails, *spill* the temporaries that got none, and try again.

mod colour;
mod spill;

use std::collections::BTreeSet;

use rungs_framework::{Context, Diagnostic, Names, Pass};

use self::colour::colour;
use self::spill::Spiller;
use crate::analysis::{Cfg, Interference, Liveness, Loops};
use crate::quads::{Allocated, Program, Routine, Stmt, Temp, Value};

/// Where more than this many values are live, most must be spilled in any case. Doing that first
/// keeps the graph small.
const MOST_LIVE: usize = 10;

/// What the allocator must know of a machine.
#[derive(Clone, Copy)]
pub struct Registers {
    /// The registers that it may hand out. There must be at least two.
    pub free: &'static [usize],
    /// Those that are free as well in a program that has only its main routine.
    pub free_without_calls: &'static [usize],
    /// Whether a statement's code spoils all of them, as that of a call does.
    pub spoils: fn(&Stmt) -> bool,
}

/// The pass `allocate`. Afterwards the value of a store is always in a register.
#[derive(Clone)]
pub struct Allocate(pub Registers);

impl Pass for Allocate {
    type Input = Program;
    type Output = Allocated;

    fn name(&self) -> &str {
        "allocate"
    }

    fn summary(&self) -> &str {
        "Gives temporaries registers by colouring a graph, and spills the rest."
    }

    fn run(&mut self, program: &Program, _: &Context) -> Result<Allocated, Diagnostic> {
        let mut program = program.clone();
        let extra = if program.routines.len() == 1 { self.0.free_without_calls } else { &[] };
        let free = [self.0.free, extra].concat();
        for routine in &mut program.routines {
            self.allocate(routine, &free, &mut program.names);
        }
        Ok(Allocated(program))
    }
}

impl Allocate {
    fn allocate(&self, routine: &mut Routine, free: &[usize], names: &mut Names) {
        let loops = Loops::of(&Cfg::of(routine));
        let spiller = Spiller::new(routine, &loops);
        let mut spilled = self.hopeless(routine, &spiller);
        let colours = loop {
            spiller.spill(routine, &spilled, names);
            match colour(Interference::of(routine), free, &spiller, &loops) {
                Ok(colours) => break colours,
                Err(uncoloured) => spilled = uncoloured,
            }
        };
        Allocated::assign(routine, |temp| colours[temp.0].expect("the code names it"));
        for block in &mut routine.blocks {
            block.stmts.retain(|(stmt, _)| !matches!(stmt, Stmt::Set(to, Value::Copy(from)) if from.temp() == Some(*to)));
        }
    }

    /// The temporaries that wait across a call, and where far too many are live the least used
    /// for their length.
    fn hopeless(&self, routine: &Routine, spiller: &Spiller) -> BTreeSet<Temp> {
        let (mut spilled, mut lengths) = (BTreeSet::new(), vec![1; routine.temps.len()]);
        Liveness::after_stmts(routine, |_, stmt, live| {
            live.iter().for_each(|temp| lengths[temp.0] += 1);
            if (self.0.spoils)(stmt) {
                spilled.extend(live.iter().filter(|&&temp| Some(temp) != stmt.defines()));
            }
        });
        Liveness::after_stmts(routine, |_, _, live| {
            let mut left: Vec<Temp> =
                live.iter().copied().filter(|temp| !spilled.contains(temp)).collect();
            if left.len() > MOST_LIVE {
                left.sort_by_key(|&temp| {
                    spiller.cost(temp).saturating_mul(1 << 16) / lengths[temp.0]
                });
                spilled.extend(&left[..left.len() - MOST_LIVE]);
            }
        });
        spilled
    }
}
