//! Finds out which register an allocator gave each temporary.
//!
//! Its output no longer has the temporaries' names. So the allocator is run again, on a copy in
//! which each statement has a position of its own, and each statement is then followed to what
//! became of it. That works for any allocator that keeps positions, and so for a student's.

use std::any::Any;
use std::collections::HashMap;
use std::slice;
use std::sync::Arc;

use crate::explore::Home;
use crate::passes::quads::{Allocated, Atom, Program, Routine, Stmt, Temp, Value};
use crate::{AnyPass, Climb, Context, Name, Position, Span, Word};

/// For each routine, the homes that `allocator` gives the temporaries of `program`.
pub fn homes(
    program: &Program,
    allocator: &AnyPass,
    word: Word,
) -> Option<HashMap<Name, HashMap<Temp, Home>>> {
    let mut tagged = program.clone();
    for routine in &mut tagged.routines {
        routine.blocks.iter_mut().for_each(|block| block.span = Span::NONE);
        let stmts = routine.blocks.iter_mut().flat_map(|block| &mut block.stmts);
        for ((_, span), line) in stmts.zip(1..) {
            *span = Span::at(Position { line, column: 1 });
        }
    }
    let context = Context::new(word);
    let mut climb = Climb::from_program(Arc::new(tagged), slice::from_ref(allocator), &context);
    let output: Arc<dyn Any> = climb.next()?.ok()?.program;
    let Allocated(allocated) = output.downcast_ref()?;
    let pairs = program.routines.iter().zip(&allocated.routines);
    Some(pairs.map(|(before, after)| (before.name, follow(before, after))).collect())
}

fn follow(before: &Routine, after: &Routine) -> HashMap<Temp, Home> {
    // Of the statements that one has become, the last puts the value in its home.
    let stmts = after.blocks.iter().flat_map(|block| &block.stmts);
    let last: HashMap<u32, &Stmt> = stmts.map(|(stmt, span)| (span.start.line, stmt)).collect();

    let (mut homes, mut copies) = (HashMap::new(), HashMap::<Temp, Vec<Temp>>::new());
    for (stmt, line) in before.stmts().zip(1..) {
        let Stmt::Set(temp, value) = stmt else { continue };
        match (last.get(&line), value) {
            (Some(Stmt::Set(Temp(register), _)), _) => {
                homes.insert(*temp, Home::Register(*register));
            }
            (None, Value::Copy(Atom::Temp(source))) => {
                copies.entry(*source).or_default().push(*temp);
            }
            _ => _ = homes.insert(*temp, Home::Spilled),
        }
    }

    // A copy is gone only if both of its ends have one home.
    let mut known: Vec<Temp> = homes.keys().copied().collect();
    while let Some(source) = known.pop() {
        for temp in copies.remove(&source).unwrap_or_default() {
            let home = homes[&source];
            homes.entry(temp).or_insert(home);
            known.push(temp);
        }
    }
    homes
}
