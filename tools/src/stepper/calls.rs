//! Follows the calls of machine code, and so gives its frames their names.
//!
//! A jump to a routine's label is a call, and a jump to the address after that one is its return.
//! This holds on any machine, and also in the middle of a call sequence, when no register can be
//! trusted. A frame's pointer is noted once the routine's own statements begin.

use std::collections::{HashMap, HashSet};

use rungs_framework::inspect::{
    Addresses, CallStack, Cell, Frame, FrameMap, Leads, Placed, Plan, Planned,
};
use rungs_framework::{Machine, Name, Rung, Span};

use super::variables::plans;
use crate::Platform;

/// What the compiler knows of a program's machine code.
pub struct Chart {
    /// The code as it was while it still had its labels.
    code: Addresses,
    plans: Vec<Plan>,
    /// For each instruction, what it does if it jumps.
    aims: Vec<Option<Aim>>,
    /// For each instruction, whether a frame is complete by the time that it runs.
    is_in_body: Vec<bool>,
    /// Whether the code starts outside the main program, and calls that like any routine.
    calls_main: bool,
    map: Option<Box<dyn FrameMap>>,
}

/// The label that an instruction names, or that the one before has fetched for it.
#[derive(Clone, Copy)]
struct Aim {
    address: usize,
    /// The plan of the routine that starts there.
    callee: Option<usize>,
}

/// An open call.
#[derive(Clone, Copy)]
pub struct Call {
    plan: usize,
    return_address: Option<usize>,
    /// There is none until the frame has been built.
    pointer: Option<i64>,
    /// The main program counts towards the depth even before it is called, and after it returns.
    has_frame: bool,
}

/// The address at which each routine starts, if the last of `rungs` is machine code.
pub fn entry_points(rungs: &[Rung], target: Platform) -> HashMap<Name, usize> {
    let Some(Chart { aims, plans, code, .. }) = Chart::new(rungs, target) else {
        return HashMap::new();
    };
    let labelled = plans.iter().filter_map(|it| Some((it.routine, *code.labels.get(&it.routine)?)));
    let called =
        aims.iter().flatten().filter_map(|it| Some((plans[it.callee?].routine, it.address)));
    labelled.chain(called).collect()
}

impl Chart {
    /// Charts the last of `rungs`, if that is machine code and they go back to a rung with frames.
    pub fn new(rungs: &[Rung], target: Platform) -> Option<Self> {
        let mut codes = rungs.iter().rev().map_while(|rung| rung.program.addresses()).peekable();
        let places = |code: &Addresses| -> Vec<usize> {
            code.instructions.iter().map(|placed| placed.address).collect()
        };
        let own = places(codes.peek()?);
        let alike = codes.take_while(|code| places(code) == own);
        let code = alike.max_by_key(|code| code.labels.len())?;
        let framed = rungs.iter().rfind(|rung| rung.program.instructions().is_none())?;
        let plans = Some(plans(framed, target.word)).filter(|plans| !plans.is_empty())?;
        let (aims, is_in_body) = (aims(&code, &plans), is_in_body(&code, &plans));
        let calls_main = aims.iter().flatten().any(|aim| aim.callee == Some(plans.len() - 1));
        Some(Self { code, plans, aims, is_in_body, calls_main, map: (target.frame_map)(rungs) })
    }

    pub fn lacks_map(&self) -> bool {
        self.map.is_none()
    }

    /// Notes that the machine has gone from the instruction at one address to another.
    pub fn follow(
        &self,
        calls: &mut Vec<Call>,
        from: Option<usize>,
        to: usize,
        machine: &dyn Machine,
    ) {
        let pointer = |plan: usize| self.map.as_ref()?.pointer(&self.plans[plan], machine);
        let main = self.plans.len() - 1;
        if calls.is_empty() {
            let around = self.plans[main].parent;
            calls.extend(around.map(|plan| Call { pointer: pointer(plan), ..Call::new(plan) }));
            calls.push(Call { has_frame: !self.calls_main, ..Call::new(main) });
        }
        if let Some(index) = from.and_then(|from| self.code.find(from)) {
            let Placed { address, size, span, .. } = self.code.instructions[index];
            match self.aims[index].filter(|aim| aim.address == to) {
                Some(Aim { callee: Some(plan), .. }) => {
                    calls.pop_if(|call| !call.has_frame);
                    calls.push(Call { return_address: Some(address + size), ..Call::new(plan) });
                }
                // In a recursive routine, a statement may jump to where a call returns.
                Some(_) if !span.is_none() => {}
                _ => {
                    let left = calls.pop_if(|call| call.return_address == Some(to));
                    if left.is_some_and(|call| call.plan == main) {
                        calls.push(Call { has_frame: false, ..Call::new(main) });
                    }
                }
            }
        }
        if let Some(call @ Call { pointer: None, has_frame: true, .. }) = calls.last_mut()
            && self.code.find(to).is_some_and(|index| self.is_in_body[index])
        {
            call.pointer = pointer(call.plan);
        }
    }

    /// Draws the open calls.
    pub fn frames(&self, calls: &[Call], machine: &dyn Machine) -> CallStack {
        let calls = with_frames(calls);
        let pointers = calls.iter().enumerate().filter_map(|(at, call)| Some((call.pointer?, at)));
        let by_pointer: HashMap<i64, usize> = pointers.collect();
        let mut newest = vec![None; self.plans.len()];
        let mut frames = Vec::new();
        for (index, call) in calls.iter().enumerate() {
            let (plan, found) = (&self.plans[call.plan], self.map.as_deref().zip(call.pointer));
            let (static_link, dynamic_link) = match (found, &self.map) {
                (Some((map, pointer)), _) => (
                    map.static_link(plan, pointer, machine),
                    map.dynamic_link(plan, pointer, machine),
                ),
                (None, Some(_)) => (Leads::Nowhere, Leads::AsItShould),
                (None, None) => (Leads::AsItShould, Leads::AsItShould),
            };
            let follow = |link, right: Option<usize>| match link {
                Leads::Nowhere => None,
                Leads::AsItShould => right,
                Leads::To(pointer) => by_pointer.get(&pointer).copied().filter(|&to| to != index),
            };
            let slots = plan.slots.iter().filter(|slot| slot.offset.is_some());
            let cells = slots.map(|slot| cell(plan, slot, found, machine));
            frames.push(Frame::new(plan.routine, cells.collect()).with_links(
                follow(static_link, plan.parent.and_then(|parent| newest[parent])),
                follow(dynamic_link, index.checked_sub(1)),
            ));
            newest[call.plan] = Some(index);
        }
        let display = self.map.iter().flat_map(|map| map.display(machine));
        let display = display.map(|pointer| by_pointer.get(&pointer?).copied());
        CallStack::new(frames).with_display(display.collect())
    }

    /// The newest call, and the newest one of each routine around its own.
    pub fn scope(&self, calls: &[Call]) -> Vec<usize> {
        let calls = with_frames(calls);
        let outer = |&inner: &usize| {
            let parent = self.plans[calls[inner].plan].parent?;
            calls[..inner].iter().rposition(|call| call.plan == parent)
        };
        std::iter::successors(calls.len().checked_sub(1), outer).collect()
    }
}

impl Call {
    fn new(plan: usize) -> Self {
        Self { plan, return_address: None, pointer: None, has_frame: true }
    }
}

/// Only the last can be without one.
fn with_frames(calls: &[Call]) -> &[Call] {
    &calls[..calls.len() - usize::from(calls.last().is_some_and(|call| !call.has_frame))]
}

fn cell(
    plan: &Plan,
    &Planned { name, offset, size, .. }: &Planned,
    found: Option<(&dyn FrameMap, i64)>,
    machine: &dyn Machine,
) -> Cell {
    let Some((map, pointer)) = found else { return Cell::new(offset, name, "?") };
    let words = |first: i64| Some(first..first.checked_add(size as i64)?);
    match offset.and_then(|offset| map.address(plan, pointer, offset)).and_then(words) {
        Some(words) => Cell::read(offset, name, words, |address| machine.word_at(address)),
        None => Cell::new(offset, name, ""),
    }
}

fn aims(code: &Addresses, plans: &[Plan]) -> Vec<Option<Aim>> {
    let routines: HashMap<Name, usize> = plans.iter().map(|plan| plan.routine).zip(0..).collect();
    // A routine whose name cannot be a label on this machine has a numbered one.
    let renamed =
        |label: Name| Some(label.stem().into()).filter(|it| !code.labels.contains_key(it));
    let aim = |label: Name| {
        let callee = routines.get(&label).or_else(|| routines.get(&renamed(label)?));
        Some(Aim { address: *code.labels.get(&label)?, callee: callee.copied() })
    };
    let before = [None].into_iter().chain(code.instructions.iter().map(Some));
    let label = |(placed, before): (&Placed, Option<&Placed>)| {
        placed.label.or(before.filter(|it| it.span == placed.span).and_then(|it| it.label))
    };
    code.instructions.iter().zip(before).map(|pair| label(pair).and_then(aim)).collect()
}

/// The code that builds a frame, and clears it, has the source of its routine as a whole, or none.
/// Where that holds for all of a routine's code, as in one that a pass has made, its first block
/// must do.
fn is_in_body(code: &Addresses, plans: &[Plan]) -> Vec<bool> {
    let wholes: HashSet<Span> = plans.iter().map(|plan| plan.span).chain([Span::NONE]).collect();
    let mut found = Vec::from_iter(code.instructions.iter().map(|it| !wholes.contains(&it.span)));
    let first = |plan: &Plan| code.find(*code.labels.get(&plan.first_label?)?);
    let mut firsts: Vec<usize> = plans.iter().filter_map(first).collect();
    firsts.sort_unstable();
    for (&first, &end) in firsts.iter().zip(firsts.iter().skip(1).chain([&found.len()])) {
        found[first] |= !found[first..end].contains(&true);
    }
    found
}
