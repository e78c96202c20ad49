//! Sends each jump straight to where it ends up, and tidies the blocks that this leaves.
//!
//! ```text
//!   if %c = 0 goto a.1 else b.1           if %c = 0 goto c.1 else b.1
//! a.1:                             =>
//!   goto c.1
//! ```
//!
//! A block that nothing reaches is dropped. One that only a plain jump reaches joins that jump's block.
//! A jump to a block that only gives a result gives it itself, so the value need not wait anywhere.

use std::collections::HashMap;

use rungs_framework::Name;

use super::Optimisation;
use crate::analysis::Cfg;
use crate::quads::{Block, Jump, Routine};

/// The pass `thread-jumps`.
pub fn thread_jumps() -> Optimisation {
    Optimisation::new(
        "thread-jumps",
        "Skips blocks that only jump, and drops those that nothing reaches.",
        |routine, _| {
            thread(routine);
            return_early(routine);
            let mut reachable = Cfg::of(routine).reachable().into_iter();
            routine.blocks.retain(|_| reachable.next() == Some(true));
            join(routine);
        },
    )
}

fn thread(routine: &mut Routine) {
    // Most jumps go forward, so working backward finds the end of each chain already known.
    let mut onward: HashMap<Name, Name> = HashMap::new();
    for block in routine.blocks.iter().rev().filter(|block| block.stmts.is_empty()) {
        if let Jump::Goto(target) = block.end {
            onward.insert(block.label, onward.get(&target).copied().unwrap_or(target));
        }
    }
    for Block { end, .. } in &mut routine.blocks {
        for target in end.targets_mut() {
            *target = onward.get(target).copied().unwrap_or(*target);
        }
        if let Jump::Branch(.., [yes, no]) = *end
            && yes == no
        {
            *end = Jump::Goto(yes);
        }
    }
}

fn return_early(routine: &mut Routine) {
    let mut results = HashMap::new();
    for block in routine.blocks.iter_mut().rev() {
        if let Jump::Goto(target) = block.end
            && let Some((result, span)) = results.get(&target).cloned()
        {
            (block.end, block.span) = (result, span);
        }
        if block.stmts.is_empty() && matches!(block.end, Jump::Return(Some(_))) {
            results.insert(block.label, (block.end.clone(), block.span));
        }
    }
}

fn join(routine: &mut Routine) {
    let cfg = Cfg::of(routine);
    let mut blocks: Vec<Option<Block>> = routine.blocks.drain(..).map(Some).collect();
    for position in 0..blocks.len() {
        let Some(mut block) = blocks[position].take() else { continue };
        while let Jump::Goto(target) = block.end
            && let next @ 1.. = cfg.position(target)
            && cfg.predecessors(next).nth(1).is_none()
            && let Some(next) = blocks[next].take()
        {
            block.stmts.extend(next.stmts);
            (block.end, block.span) = (next.end, next.span);
        }
        blocks[position] = Some(block);
    }
    routine.blocks = blocks.into_iter().flatten().collect();
}
