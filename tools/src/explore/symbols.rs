//! The symbol table: each name's kind, and the level and the offset that a pass has given it.

use rungs_framework::inspect::{Plan, Planned};
use rungs_framework::{Rung, Word};
use serde_json::{Value, json};

use crate::Platform;
use crate::stepper::{entry_points, plans};

/// The table of the first rung that has laid its frames out, if any has.
pub fn json(rungs: &[Rung], target: Platform) -> Option<Value> {
    let (rung, framed) = first_framed(rungs, target.word)?;
    // No frame holds a constant, and only the first rung still knows its name.
    let (written, addresses) = (plans(&rungs[0], target.word), entry_points(rungs, target));
    let main = framed.len() - 1;
    let scope = |index: usize| {
        let plan = &framed[index];
        let is_same = |its: &&Plan| match its.parent {
            None => index == main,
            Some(_) => index != main && plan.parent.is_some() && its.span == plan.span,
        };
        let constants = written.iter().filter(is_same).flat_map(|its| &its.constants);
        let constants = constants
            .map(|(name, value)| json!({ "name": name.as_str(), "kind": "const", "value": value.to_string() }));
        let inner = framed[..main].iter().filter(|inner| inner.parent == Some(index));
        let routines = inner.map(|inner| routine(inner, addresses.get(&inner.routine).copied()));
        let entries: Value = constants.chain(own(plan).map(variable)).chain(routines).collect();
        json!({ "routine": plan.routine.as_str(), "level": plan.level, "entries": entries })
    };
    let mut order = Vec::from_iter(0..framed.len());
    order.sort_by_key(|&index| framed[index].level);
    Some(json!({ "rung": rung, "scopes": order.into_iter().map(scope).collect::<Value>() }))
}

fn first_framed(rungs: &[Rung], word: Word) -> Option<(usize, Vec<Plan>)> {
    let trees = rungs.iter().take_while(|rung| rung.program.instructions().is_none());
    let has_offsets = |plan: &Plan| plan.slots.iter().any(|slot| slot.offset.is_some());
    trees.map(|rung| plans(rung, word)).enumerate().find(|(_, all)| all.iter().any(has_offsets))
}

/// The slots that are the program's own.
fn own(plan: &Plan) -> impl Iterator<Item = &Planned> {
    plan.slots.iter().filter(|slot| !slot.reserved && slot.offset.is_some())
}

fn variable(&Planned { name, offset, size, parameter, .. }: &Planned) -> Value {
    let mut entry = json!({ "name": name.as_str(), "kind": "var", "offset": offset });
    if parameter {
        entry["kind"] = "param".into();
    } else if size > 1 {
        (entry["kind"], entry["words"]) = ("array".into(), size.into());
    }
    entry
}

fn routine(plan: &Plan, address: Option<usize>) -> Value {
    // Blocks that are never open together share words.
    let mut slots: Vec<_> = own(plan).filter_map(|it| Some((it.offset?, it.size as i64))).collect();
    slots.sort_unstable();
    let (words, _) = slots.iter().fold((0, i64::MIN), |(words, end), &(offset, size)| {
        (words + (offset + size - end.max(offset)).max(0), end.max(offset + size))
    });
    let kind = if plan.returns { "func" } else { "proc" };
    json!({ "name": plan.routine.as_str(), "kind": kind, "address": address, "words": words })
}
