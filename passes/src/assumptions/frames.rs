//! Every frame must be laid out as its target's calls build it.

use rungs_framework::inspect::{Plan, Planned};
use rungs_framework::{Assumption, Diagnostic, Ir, Machine, Settings};

use crate::{Convention, FramePart, Frames};

impl Assumption for Frames {
    fn verify(&self, _: &dyn Ir, machine: &dyn Machine, _: &Settings) -> Result<(), Diagnostic> {
        let plans = machine.plans();
        for (count, plan) in (1..).zip(&plans).filter(|(_, plan)| plan.laid_out) {
            let kept = match plan.parent {
                _ if count == plans.len() => self.main.verify(plan),
                Some(_) => self.routine.verify(plan),
                None => verify_ports(plan, self.main.first_variable()),
            };
            kept.map_err(|rule| {
                let message = format!("on this machine, the frame of `{}` {rule}", plan.routine);
                Diagnostic::error("invalid", message).at(plan.span)
            })?;
        }
        Ok(())
    }
}

impl Convention {
    /// An error is the rule that the frame breaks.
    fn verify(self, plan: &Plan) -> Result<(), String> {
        if plan.zeroed && !self.zeroed {
            return Err("starts dirty, so its code must clear it".to_owned());
        }
        let (reserved, parameters) =
            (offsets(plan, |it| it.reserved), offsets(plan, |it| it.parameter));
        let first = i64::from(self.first_offset(parameters.len()));
        let mut next = first;
        for (count, part) in (1..).zip(self.parts) {
            match part {
                FramePart::Reserved(_) if reserved.contains(&next) => next += 1,
                FramePart::Reserved(purpose) => {
                    return Err(format!("must reserve offset {next} for the {purpose}"));
                }
                // If nothing must follow them, a call can put them anywhere.
                FramePart::Parameters if count < self.parts.len() => {
                    let end = next + parameters.len() as i64;
                    if !parameters.iter().copied().eq(next..end) {
                        return Err(format!(
                            "must have its parameters in order from offset {next}"
                        ));
                    }
                    next = end;
                }
                FramePart::Parameters | FramePart::Origin(_) => {}
            }
        }
        if plan.size > 0 && offsets(plan, |_| true).into_iter().min() != Some(first) {
            return Err(format!("must start with a slot at offset {first}"));
        }
        let mut sorted = parameters;
        sorted.sort_unstable();
        match sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => Err(format!("cannot take two arguments at offset {}", pair[0])),
            None => Ok(()),
        }
    }
}

fn verify_ports(plan: &Plan, first: i32) -> Result<(), String> {
    let in_order =
        offsets(plan, |_| true).into_iter().zip(first.into()..).all(|(is, due)| is == due);
    in_order.then_some(()).ok_or(format!("must have its variables in order from offset {first}"))
}

fn offsets(plan: &Plan, is_wanted: fn(&Planned) -> bool) -> Vec<i64> {
    plan.slots.iter().filter(|slot| is_wanted(slot)).filter_map(|slot| slot.offset).collect()
}
