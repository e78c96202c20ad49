//! The native engine, which translates a UM program's hot paths into x86-64 code as it runs.
//!
//! ```text
//!                   an address grows hot               the path that was taken
//!    interpreter ─────────────────────────→ `trace` ───────────────────────────→ `translate`
//!       │   ↑                                                                         │
//!       │   └──── a guard fails, or there is no code yet ──── native code ←───────────┘
//!       └──────── a jump reaches an address that has code ───────↑
//! ```
//!
//! Native code does only what goes well. It never traps, reads, writes or asks the host for
//! memory: it stops *before* such an instruction, and the interpreter carries that out. So every
//! failure is defined in one place, and the two engines cannot differ on it.

// The assembler's macro converts each register number, also one that has the right type already.
#![allow(clippy::useless_conversion)]

mod code;
mod host;
mod knowledge;
mod linkage;
#[cfg(test)]
mod tests;
mod trace;
mod translate;

use std::collections::HashMap;

use rungs_framework::{Io, Stop};

use self::code::Code;
use self::linkage::Reason;
use self::trace::Trace;
use self::translate::translate;
use super::Simulator;
use super::operators::Watch;

/// When translating pays.
#[derive(Clone, Copy)]
struct Policy {
    /// The steps that are interpreted before anything is set up. Short runs end within them.
    warm_up: u64,
    /// How often an address is reached before it is translated.
    hot: u8,
    /// About how many steps could be interpreted in the time that it takes to translate a trace.
    steps_a_trace: u64,
    /// The steps that short visits to native code may lose before the interpreter gets a turn.
    most_loss: u64,
}

const POLICY: Policy =
    Policy { warm_up: 200_000, hot: 150, steps_a_trace: 20_000, most_loss: 10_000 };

/// About how many steps could be interpreted in the time that it takes to enter native code.
const STEPS_A_VISIT: u64 = 12;
/// A word that has spoilt the code this often is left to the interpreter.
const MOST_PATCHES: u8 = 2;

pub(super) struct Engine {
    policy: Policy,
    code: Option<Code>,
    /// While there is no code: the steps to interpret before a fresh start.
    pause: u64,
    /// How often each word of the program was amended after it had been translated.
    patches: HashMap<u32, u8>,
    /// The steps that native code has taken since the last fresh start.
    native_steps: u64,
    /// By how many steps the latest visits to native code have fallen short of paying.
    loss: u64,
}

impl Engine {
    pub fn new() -> Self {
        Self::with(POLICY)
    }

    fn with(policy: Policy) -> Self {
        Self {
            policy,
            code: None,
            pause: policy.warm_up,
            patches: HashMap::new(),
            native_steps: 0,
            loss: 0,
        }
    }

    /// Does what [`Simulator::interpret`] does.
    pub fn run(&mut self, um: &mut Simulator, io: &mut Io, left: &mut u64) -> Result<(), Stop> {
        // A trace is paid for as a whole, so the last steps of a budget are interpreted.
        while *left >= Trace::LONGEST {
            if self.code.is_some() {
                self.advance(um, io, left)?;
            } else {
                let pause = self.pause.min(*left);
                self.pause -= pause;
                um.interpret_some(pause, io, left, self)?;
                if self.pause == 0 {
                    self.start_afresh(um);
                }
            }
        }
        um.interpret(io, left, self)
    }

    /// Goes on from the program counter for a while, in whichever way suits that address.
    fn advance(&mut self, um: &mut Simulator, io: &mut Io, left: &mut u64) -> Result<(), Stop> {
        let Some(code) = &mut self.code else { return Ok(()) };
        let before = *left;
        if let Some(reason) = code.run(um, left) {
            let rest = self.account_for(before - *left);
            let steps = rest.max((reason == Reason::Interpret).into());
            return um.interpret_some(steps, io, left, self);
        }
        if code.heat_up(um.pc) < self.policy.hot {
            return um.interpret_to_jump(io, left, self);
        }
        let Some(trace) = Trace::record(self, um, io, left)? else { return Ok(()) };
        if trace.steps.is_empty() {
            return um.interpret_some(1, io, left, self);
        }
        let Some(code) = &mut self.code else { return Ok(()) };
        let bytes = translate(&trace, code, &um.sources);
        if code.add(trace.start, &bytes).is_err() {
            self.discard();
        }
        Ok(())
    }

    /// Counts the steps of one visit to native code, and says how many to interpret now. A tight
    /// loop that leaves native code in every round, say to print, is faster in the interpreter.
    fn account_for(&mut self, steps: u64) -> u64 {
        self.native_steps += steps;
        self.loss = (self.loss + STEPS_A_VISIT).saturating_sub(steps);
        if self.loss < self.policy.most_loss { 0 } else { 64 * std::mem::take(&mut self.loss) }
    }

    fn start_afresh(&mut self, um: &Simulator) {
        let restless = self.patches.iter().filter(|(_, patches)| **patches >= MOST_PATCHES);
        self.code = Code::new(um.program.len(), restless.map(|(address, _)| *address)).ok();
        self.native_steps = 0;
        // A host that will not run new code is not asked again.
        self.pause = u64::MAX;
    }

    /// Drops all the code. If it has not paid for itself, the interpreter runs for long enough that
    /// a program which does this again and again loses little.
    fn discard(&mut self) {
        if let Some(code) = self.code.take() {
            let cost = code.traces() * self.policy.steps_a_trace + self.patches.len() as u64;
            let debt = cost.saturating_sub(self.native_steps);
            self.pause = self.policy.warm_up + 8 * debt;
        }
    }
}

impl Watch for Engine {
    #[inline]
    fn amended(&mut self, address: u32) {
        if self.code.as_ref().is_some_and(|code| code.covers(address)) {
            let patches = self.patches.entry(address).or_default();
            *patches = patches.saturating_add(1);
            self.discard();
        }
    }

    fn replaced(&mut self) {
        self.patches.clear();
        self.discard();
    }
}
