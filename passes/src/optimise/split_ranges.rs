//! Gives a crowded inner loop its own copies of the temporaries that it works on.
//!
//! ```text
//!                         before.1:  %x.1 := %x
//! loop.1:  %x := …   =>   loop.1:    %x.1 := …
//!                         after.1:   %x := %x.1
//! ```
//!
//! `allocate` gives a temporary one home for the whole routine. Now it can keep a value in a
//! register during the loop and in the frame elsewhere. Where it need not, the copies coalesce.

use std::collections::{BTreeMap, HashMap, HashSet};

use rungs_framework::{Name, Span};

use super::{Optimisation, Tools};
use crate::analysis::{Live, Liveness, Loop, Loops};
use crate::quads::{Block, Jump, Routine, Stmt, Temp, Value};

/// Each place that the loop leads to needs its own copies, so with more the code would swell.
const MOST_WAYS_OUT: usize = 4;

/// The pass `split-ranges`, for a machine with so many registers to hand out.
pub fn split_ranges(registers: usize) -> Optimisation {
    let summary = "Gives a crowded inner loop its own copies of temporaries.";
    Optimisation::new("split-ranges", summary, move |routine, mut tools| {
        let loops = Loops::inner_with_preheaders(routine, tools.names);
        let live = Liveness::before_blocks(routine);
        let mut exits: HashMap<usize, Vec<Block>> = HashMap::new();
        for each in &loops.all {
            let is_inner =
                each.body.iter().all(|&block| loops.depth[block] == loops.depth[each.header]);
            let calls = || {
                each.body
                    .iter()
                    .flat_map(|&block| &routine.blocks[block].stmts)
                    .any(|(stmt, _)| stmt.call().is_some())
            };
            let is_crowded = live[&routine.blocks[each.header].label].len() > registers;
            if is_inner && is_crowded && !calls() && ways_out(routine, each).len() <= MOST_WAYS_OUT
            {
                let last = *each.body.last().expect("the header is in it");
                exits.entry(last).or_default().extend(split(routine, each, &live, &mut tools));
            }
        }
        let blocks = std::mem::take(&mut routine.blocks).into_iter().enumerate();
        let with_exits = blocks.flat_map(|(position, block)| {
            [block].into_iter().chain(exits.remove(&position).unwrap_or_default())
        });
        routine.blocks = with_exits.collect();
    })
}

/// The labels outside a loop that it jumps to.
fn ways_out(routine: &Routine, Loop { body, .. }: &Loop) -> Vec<Name> {
    let blocks = body.iter().map(|&block| &routine.blocks[block]);
    let mut known: HashSet<Name> = blocks.clone().map(|block| block.label).collect();
    blocks.flat_map(|block| block.end.targets()).copied().filter(|it| known.insert(*it)).collect()
}

/// Renames within the loop, and gives the new blocks through which it is left.
fn split(
    routine: &mut Routine,
    each @ Loop { header, body, .. }: &Loop,
    live: &HashMap<Name, Live>,
    tools: &mut Tools,
) -> Vec<Block> {
    let ways_out = ways_out(routine, each);
    let Routine { blocks, temps, .. } = routine;
    let entering = &live[&blocks[*header].label];
    let set: Live = body
        .iter()
        .flat_map(|&block| &blocks[block].stmts)
        .filter_map(|(stmt, _)| stmt.defines())
        .collect();

    let mut copies: BTreeMap<Temp, Temp> = BTreeMap::new();
    for &block in body {
        blocks[block].rename(|temp| match entering.contains(&temp) {
            true => *copies.entry(temp).or_insert_with(|| {
                temps.push(tools.names.fresh(temps[temp.0]));
                Temp(temps.len() - 1)
            }),
            false => temp,
        });
    }
    let copy = |to: Temp, from: Temp| (Stmt::Set(to, Value::Copy(from.into())), Span::NONE);
    blocks[header - 1].stmts.extend(copies.iter().map(|(&outer, &inner)| copy(inner, outer)));

    let exit = |way_out: Name| {
        let label = tools.names.fresh("after");
        for &block in body {
            let targets = blocks[block].end.targets_mut().iter_mut();
            targets.filter(|target| **target == way_out).for_each(|target| *target = label);
        }
        let changed = copies
            .iter()
            .filter(|(outer, _)| set.contains(outer) && live[&way_out].contains(outer));
        let stmts = changed.map(|(&outer, &inner)| copy(outer, inner)).collect();
        Block { label, stmts, end: Jump::Goto(way_out), span: Span::NONE }
    };
    ways_out.into_iter().map(exit).collect()
}
