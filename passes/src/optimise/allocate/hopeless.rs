//! Finds the temporaries that need not be offered a register at all.

use std::collections::BTreeSet;

use foldhash::HashMap;
use rungs_framework::flow::{self, Costs, Liveness};

use crate::analysis::Live;
use crate::quads::Temp;

/// Where more than this many values are live, most must be spilled in any case. Doing that first
/// keeps the graph small.
const MOST_LIVE: usize = 10;

type Routine = flow::Routine<Temp>;

/// The temporaries that wait across a call, and where far too many are live the least used for
/// their length. `spoils` tells the calls, by their block and their position in it.
pub fn hopeless(
    routine: &Routine,
    costs: &Costs<Temp>,
    spoils: impl Fn(usize, usize) -> bool,
) -> BTreeSet<Temp> {
    let (liveness, mut spilled) = (Liveness::of(routine), BTreeSet::new());
    thin_out(routine, &liveness, &mut spilled, |block, position, live| {
        let result = &routine.blocks[block].stmts[position].defines;
        let waiting = live.iter().copied().filter(|temp| !result.contains(temp));
        if spoils(block, position) { waiting.collect() } else { Vec::new() }
    });

    let lengths = lengths(routine, &liveness);
    thin_out(routine, &liveness, &mut spilled, |_, _, live| {
        if live.len() <= MOST_LIVE {
            return Vec::new();
        }
        let mut least_used = Vec::from_iter(live.iter().copied());
        least_used.sort_by_cached_key(|&temp| {
            let cost = costs.of_spilling(temp).expect("the routine names it");
            cost.saturating_mul(1 << 16) / (1 + lengths[&temp] as u64)
        });
        least_used.truncate(live.len() - MOST_LIVE);
        least_used
    });
    spilled
}

/// Lets `choose` spill some of what is live after each statement. What has been spilled is left
/// out from then on, so a thousand values that wait across a thousand calls are seen only once.
fn thin_out(
    routine: &Routine,
    liveness: &Liveness<Temp>,
    spilled: &mut BTreeSet<Temp>,
    mut choose: impl FnMut(usize, usize, &Live) -> Vec<Temp>,
) {
    for (block, code) in routine.blocks.iter().enumerate() {
        let at_the_end = liveness.after(block).iter().chain(&code.end.uses);
        let mut live: Live = at_the_end.copied().filter(|temp| !spilled.contains(temp)).collect();
        for (position, stmt) in code.stmts.iter().enumerate().rev() {
            let chosen = choose(block, position, &live);
            for temp in chosen.iter().chain(&stmt.defines) {
                live.remove(temp);
            }
            spilled.extend(chosen);
            live.extend(stmt.uses.iter().filter(|temp| !spilled.contains(temp)));
        }
    }
}

/// After how many statements each temporary is live. Within a block, that is the position of its
/// last use less that of its definition.
fn lengths(routine: &Routine, liveness: &Liveness<Temp>) -> HashMap<Temp, usize> {
    let mut lengths = HashMap::default();
    for (block, code) in routine.blocks.iter().enumerate() {
        let at_the_end = liveness.after(block).iter().chain(&code.end.uses);
        let mut last_uses: HashMap<Temp, usize> =
            at_the_end.map(|&temp| (temp, code.stmts.len())).collect();
        for (position, stmt) in code.stmts.iter().enumerate().rev() {
            for &temp in &stmt.defines {
                let last_use = last_uses.remove(&temp).unwrap_or(position);
                *lengths.entry(temp).or_default() += last_use - position;
            }
            for &temp in &stmt.uses {
                last_uses.entry(temp).or_insert(position);
            }
        }
        for (temp, last_use) in last_uses {
            *lengths.entry(temp).or_default() += last_use;
        }
    }
    lengths
}
