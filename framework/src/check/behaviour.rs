//! What a rung does, and when two rungs count as doing the same.

use std::io::{self, Write};
use std::sync::Arc;

use super::{Fault, Finding, Replay};
use crate::running::effort;
use crate::{Assumption, Diagnostic, Exhausted, Io, Ir, Machine, Run, Settings, Span, StackUse};
use crate::{Stop, Trap, execute, room};

/// A program that stays under this many open calls…
const MODEST_CALLS: usize = 100;
/// …and within this many words of stack must not trap `stack` on any machine that has the room.
const PROMISED_WORDS: usize = 4096;

/// A right pass may multiply a program's need for stack by this, and add all that is promised.
const SWELLING: usize = 4;

/// A program whose integers take no more effort than this stays far below the largest.
const MODEST_EFFORT: u64 = 10_000;

/// A pass may make the stack twice as deep and this many calls more, before lost tail calls are
/// taken to be the reason.
const SPARE_CALLS: usize = 32;

/// A run of no more steps than this, with a modest stack, keeps little in any machine's memory.
const MODEST_STEPS: u64 = 100_000;

/// How much more than the rung before it a rung may print.
const SURPLUS: usize = 1 << 14;

/// What one run of a rung did.
#[derive(Clone, Debug)]
pub struct Behaviour {
    /// What it printed.
    pub output: Arc<[u8]>,
    /// How it ended.
    pub stop: Stop,
    /// The source of its last step.
    pub position: Span,
    /// How many steps it took.
    pub steps: u64,
    /// What it did that no right pass's output does.
    pub misstep: Option<String>,
    /// How many more steps its large integers were worth.
    pub(super) effort: u64,
    /// The stack that the program needs, as measured by the last rung that could tell.
    stack_use: Option<StackUse>,
    stack_room: Option<usize>,
    /// Its calls, likewise.
    calls: Option<Calls>,
    /// Whether it ran out of the usual memory, and not of less that the user or the system allows.
    had_its_memory: bool,
}

#[derive(Clone, Copy, Debug)]
struct Calls {
    most_open: usize,
    in_tail_position: u64,
}

/// A rung that is ready to run.
pub struct Loaded<'a> {
    pub program: &'a dyn Ir,
    pub machine: Box<dyn Machine>,
    pub settings: Settings,
}

/// What one run may take.
#[derive(Clone, Copy)]
pub struct Budget {
    /// The steps past which it counts as endless.
    pub allowed: u64,
    /// The steps that it gets, which are fewer if the user says so.
    pub steps: u64,
    /// The steps that its large integers get.
    pub effort: u64,
}

impl Loaded<'_> {
    pub fn verify(&self, assumptions: &[Arc<dyn Assumption>]) -> Result<(), Diagnostic> {
        assumptions
            .iter()
            .try_for_each(|it| it.verify(self.program, &*self.machine, &self.settings))
    }

    pub fn run(
        &mut self,
        budget: Budget,
        before: Option<&Behaviour>,
        input: &mut Replay,
    ) -> Behaviour {
        let Self { machine, settings, .. } = self;
        // Once it has printed more than the rung before ever did, the verdict is settled.
        let whole = before
            .filter(|before| !before.was_cut_short())
            .map(|before| before.output.len() + SURPLUS);
        let (room, full) = match whole.filter(|&whole| whole < settings.max_memory) {
            Some(whole) => (whole, io::ErrorKind::FileTooLarge),
            None => (settings.max_memory, io::ErrorKind::OutOfMemory),
        };
        let mut output = Capture { bytes: Vec::new(), room, full };
        let (Run { stop, steps }, effort) = effort::within(budget.effort, || {
            execute(&mut **machine, &mut Io::new(input.rewind(), &mut output), budget.steps, None)
        });
        let stop = if stop == Stop::Io(io::ErrorKind::FileTooLarge) {
            Exhausted::Output.into()
        } else {
            stop
        };
        let output = match before {
            Some(before) if *before.output == output.bytes => before.output.clone(),
            _ => output.bytes.into(),
        };
        let in_tail_position = machine.tail_calls();
        let calls = machine.most_calls().map(|most_open| Calls { most_open, in_tail_position });
        let usual_memory = Settings::new(settings.word).max_memory;
        Behaviour {
            output,
            stop,
            position: machine.position(),
            steps,
            misstep: machine.misstep().or((stop == Stop::Stuck).then(|| "a run gets stuck".into())),
            effort,
            stack_use: machine.stack_use().or_else(|| before?.stack_use),
            stack_room: machine.stack_room(),
            calls: calls.or_else(|| before?.calls),
            had_its_memory: stop == Exhausted::Memory.into()
                && settings.max_memory >= usual_memory
                && room::may_grow_to(usual_memory),
        }
    }
}

impl Behaviour {
    /// Whether the program came to its own end, rather than to that of a budget.
    pub fn ended(&self) -> bool {
        self.stop == Stop::Halt || self.stop.trap_kind().is_some()
    }

    /// Whether a budget or the stack ended it, so that it has shown only the start of its output.
    fn was_cut_short(&self) -> bool {
        !self.ended() || self.stop == Trap::Stack.into()
    }

    /// Compares this run with that of the rung before.
    ///
    /// `had_its_steps` is false if the user's own budget was the tighter one.
    pub(super) fn judge(&self, before: Option<&Self>, had_its_steps: bool) -> Finding {
        const STACK: Stop = Stop::Trap(Trap::Stack);
        const NO_BUDGET: Finding = Finding::Unknown("a budget ran out");
        const NO_STACK: Finding =
            Finding::Unknown("the depth at which a stack is full is not behaviour");
        const DIFFERS: Finding = Finding::Wrong(Fault::Differs);

        let Some(before) = before else {
            return if self.ended() { Finding::Agrees } else { NO_BUDGET };
        };
        let may_lead_to = |run: &Self, other: &Self| {
            run.output == other.output
                || (run.was_cut_short() && other.output.starts_with(&run.output))
        };
        let overran = (self.stop == Exhausted::Steps.into() && had_its_steps)
            || self.stop == Exhausted::Output.into()
            || (self.stop == Exhausted::Integer.into() && before.effort <= MODEST_EFFORT);
        let has_eaten_memory = self.stop == Exhausted::Memory.into() && self.had_its_memory;
        // A rung that a budget ended may not have come as far as this misstep.
        let is_new = before.misstep.is_none() && before.ended();
        match (before.stop, self.stop) {
            _ if is_new && let Some(cause) = &self.misstep => {
                Finding::Wrong(Fault::Misstep(cause.clone()))
            }
            _ if let Some(cause) = self.lost_tail_calls(before) => {
                Finding::Wrong(Fault::Misstep(cause))
            }
            _ if overran && !before.was_cut_short() => Finding::Wrong(Fault::Endless),
            _ if !may_lead_to(before, self) && !may_lead_to(self, before) => DIFFERS,
            _ if has_eaten_memory && before.is_frugal() => Finding::Wrong(Fault::Misstep(
                "the run takes all the memory, where little was needed".into(),
            )),
            _ if !before.ended() || !self.ended() => NO_BUDGET,
            (earlier, later) if earlier == later => Finding::Agrees,
            (STACK, Stop::Trap(trap @ (Trap::Memory | Trap::Instruction))) => {
                let cause = format!("the stack runs over unchecked, and the run traps `{trap}`");
                Finding::Wrong(Fault::Misstep(cause))
            }
            (STACK, _) => NO_STACK,
            (_, STACK) if !before.is_modest(self.stack_room) => NO_STACK,
            _ => DIFFERS,
        }
    }

    /// Says so, if calls that took no stack on the rung before do now.
    fn lost_tail_calls(&self, before: &Self) -> Option<String> {
        let (earlier, later) = (before.calls?, self.calls?);
        let (was, is) = (earlier.most_open, later.most_open);
        let lost = earlier.in_tail_position.saturating_sub(later.in_tail_position);
        (!before.was_cut_short() && lost >= SPARE_CALLS as u64 && is > 2 * was + SPARE_CALLS)
            .then(|| format!("a tail call takes stack: {is} calls are open at once, where its input had {was}"))
    }

    /// Says so, if a program that was sure of its stack on the rung before needs far more now.
    pub(super) fn swollen_stack(&self, before: &Self) -> Option<String> {
        let (was, is) = (before.stack_use.filter(|_| before.is_modest(None))?, self.stack_use?);
        let growth = |was: usize, is: usize, promised: usize, unit: &str| {
            (is > SWELLING * was + promised).then(|| {
                format!(
                    "the stack grows from {was} to {is} {unit}, which a later rung has no room for"
                )
            })
        };
        growth(was.calls, is.calls, MODEST_CALLS, "open calls")
            .or_else(|| growth(was.words, is.words, PROMISED_WORDS, "words"))
    }

    fn is_frugal(&self) -> bool {
        let is_short = self.steps <= MODEST_STEPS && self.effort <= MODEST_EFFORT;
        !self.was_cut_short() && is_short && self.is_modest(None)
    }

    fn is_modest(&self, room: Option<usize>) -> bool {
        let promised = room.map_or(PROMISED_WORDS, |room| room.min(PROMISED_WORDS));
        self.stack_use.is_some_and(|used| used.calls < MODEST_CALLS && used.words <= promised)
    }
}

/// Output that fails with the error `full` once it has used up its room.
struct Capture {
    bytes: Vec<u8>,
    room: usize,
    full: io::ErrorKind,
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.room = self.room.checked_sub(bytes.len()).ok_or(self.full)?;
        if !room::may_grow_to(self.bytes.len() + bytes.len()) {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::Verdict::{self, *};

    const STACK: Stop = Stop::Trap(Trap::Stack);
    const STEPS: Stop = Stop::Budget(Exhausted::Steps);

    fn run(output: &str, stop: Stop, calls: usize) -> Behaviour {
        let (output, stack_use) =
            (output.as_bytes().into(), Some(StackUse { calls, words: calls }));
        let (position, misstep, stack_room) = (Span::NONE, None, None);
        Behaviour {
            output,
            stop,
            position,
            steps: 1,
            misstep,
            effort: 0,
            stack_use,
            stack_room,
            calls: None,
            had_its_memory: true,
        }
    }

    fn verdict(before: Behaviour, after: Behaviour, had_its_steps: bool) -> Verdict {
        match after.judge(Some(&before), had_its_steps) {
            Finding::Agrees => Agree,
            Finding::Unknown(_) => Inconclusive,
            Finding::Wrong(_) => Differ,
        }
    }

    #[test]
    fn two_full_stacks_agree_if_one_output_leads_to_the_other() {
        assert_eq!(verdict(run("123", STACK, 0), run("12", STACK, 0), true), Agree);
        assert_eq!(verdict(run("123", STACK, 0), run("13", STACK, 0), true), Differ);
    }

    #[test]
    fn a_new_full_stack_is_a_fault_only_in_a_shallow_program() {
        assert_eq!(verdict(run("12", Stop::Halt, 99), run("1", STACK, 0), true), Differ);
        assert_eq!(verdict(run("12", Stop::Halt, 100), run("1", STACK, 0), true), Inconclusive);
    }

    #[test]
    fn the_users_own_budget_blames_nobody_unless_the_output_is_wrong_already() {
        assert_eq!(verdict(run("12", Stop::Halt, 0), run("1", STEPS, 0), true), Differ);
        assert_eq!(verdict(run("12", Stop::Halt, 0), run("1", STEPS, 0), false), Inconclusive);
        assert_eq!(verdict(run("12", Stop::Halt, 0), run("2", STEPS, 0), false), Differ);
    }

    #[test]
    fn memory_that_runs_out_is_a_fault_only_after_a_small_run() {
        let full = || run("", Exhausted::Memory.into(), 0);
        assert_eq!(verdict(run("1", Stop::Halt, 0), full(), true), Differ);
        assert_eq!(verdict(run("1", Stop::Halt, 5000), full(), true), Inconclusive);
        let capped = Behaviour { had_its_memory: false, ..full() };
        assert_eq!(verdict(run("1", Stop::Halt, 0), capped, true), Inconclusive);
    }

    #[test]
    fn a_trap_is_behaviour() {
        let divide = Stop::Trap(Trap::Divide);
        assert_eq!(verdict(run("1", divide, 0), run("1", divide, 0), true), Agree);
        assert_eq!(verdict(run("1", divide, 0), run("1", Stop::Halt, 0), true), Differ);
        assert_eq!(verdict(run("1", divide, 0), run("", divide, 0), true), Differ);
    }
}
