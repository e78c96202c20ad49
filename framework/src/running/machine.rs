//! The one trait behind which every interpreter and every simulator stands.

use std::fmt;

use crate::inspect::{CallStack, Plan};
use crate::{Diagnostic, Exhausted, Int, Io, Settings, Span, Stop};

/// How many calls may be open at once where no memory of fixed size sets the limit.
pub const MAX_CALLS: usize = 100_000;

/// A program that has been loaded, and can be run one step at a time.
pub trait Machine {
    /// What it loads.
    type Program
    where
        Self: Sized;

    /// Sets up the start state for a program, or refuses the program.
    fn load(program: &Self::Program, settings: &Settings) -> Result<Self, Diagnostic>
    where
        Self: Sized;

    /// Is called once before the first step, for a machine whose start state holds its input.
    fn begin(&mut self, _io: &mut Io) -> Result<(), Stop> {
        Ok(())
    }

    /// Takes one step. The step that ends the run, normally or not, gives the [`Stop`].
    fn step(&mut self, io: &mut Io) -> Result<(), Stop>;

    /// Steps until the program stops or the budget runs out. It can then be run further.
    fn run(&mut self, io: &mut Io, max_steps: u64) -> Run {
        step_by_step(self, io, max_steps)
    }

    /// The state, to show to a person.
    fn state(&self) -> State;

    /// Whether the state in which it halts differs from the one before, so a trace must show it.
    fn halts_in_new_state(&self) -> bool {
        false
    }

    /// The source of the step that was taken last.
    fn position(&self) -> Span;

    /// What the run has done that no right pass's output does, in words: why it is
    /// [stuck](Stop::Stuck), or else which of the machine's conventions it has broken. `check` blames
    /// the first pass whose output has such a misstep. A file that is only run may break a convention.
    fn misstep(&self) -> Option<String> {
        None
    }

    /// After a trap: an error of that kind that says more, such as which address was wrong. It has no
    /// position. Unlike a misstep, a trap is behaviour, and so no ground for blame.
    fn fault(&self) -> Option<Diagnostic> {
        None
    }

    /// What the run has done so far that is not right, though it could go on.
    fn warnings(&self) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// The most stack that the run has needed so far, if the machine can tell.
    fn stack_use(&self) -> Option<StackUse> {
        None
    }

    /// The most calls that have been open at once. A machine tells this in place of
    /// [`Machine::stack_use`] if its frames say little of what the program needs.
    #[doc(hidden)]
    fn most_calls(&self) -> Option<usize> {
        self.stack_use().map(|peak| peak.calls)
    }

    /// How many of the run's calls have taken the place of their callers, if the machine can tell.
    fn tail_calls(&self) -> u64 {
        0
    }

    /// The words of stack beyond the main frame, if a small memory may leave too few.
    fn stack_room(&self) -> Option<usize> {
        None
    }

    /// The source of the step that comes next, if an interpreter can tell. It is [`Span::NONE`]
    /// for a step that a person would not count.
    fn next_position(&self) -> Option<Span> {
        None
    }

    /// Every position that [`Machine::next_position`] can give.
    fn positions(&self) -> Vec<Span> {
        Vec::new()
    }

    /// The address of the instruction that comes next. A simulator of machine code must tell it.
    fn pc(&self) -> Option<usize> {
        None
    }

    /// The frames, as far as the machine itself knows them.
    fn frames(&self) -> CallStack {
        CallStack::default()
    }

    /// Whether those frames are the whole story, so that a debugger needs no frame map.
    #[doc(hidden)]
    fn knows_its_frames(&self) -> bool {
        false
    }

    /// How many calls it knows to be open. This is asked at every step, so it must be quick.
    fn open_calls(&self) -> usize {
        0
    }

    /// What each routine's frames hold, if the program says. Once they are laid out, the main
    /// program comes last.
    fn plans(&self) -> Vec<Plan> {
        Vec::new()
    }

    /// What a register holds. With this and [`Machine::word_at`] a target can find its frames.
    fn register(&self, _number: usize) -> Option<Int> {
        None
    }

    /// The word of data at an address, if there is one.
    fn word_at(&self, _address: i64) -> Option<Int> {
        None
    }
}

impl dyn Machine + '_ {
    /// As [`Stop::diagnostic`], with all that the machine can tell of why it has just stopped so.
    #[doc(hidden)]
    pub fn explain(&self, stop: Stop, span: Span) -> Option<Diagnostic> {
        let error = stop.diagnostic(span)?;
        Some(match stop {
            Stop::Stuck if let Some(cause) = self.misstep() => error.saying(cause),
            _ if let Some(fault) = self.fault().filter(|it| it.kind == error.kind) => {
                fault.at(span)
            }
            _ => error,
        })
    }
}

/// Runs a machine from its start, and flushes its output. `trace` is shown each state.
pub fn execute(
    machine: &mut dyn Machine,
    io: &mut Io,
    max_steps: u64,
    trace: Option<&mut dyn FnMut(State)>,
) -> Run {
    let run = match (machine.begin(io), trace) {
        (Err(stop), _) => Run { stop, steps: 0 },
        (Ok(()), None) => machine.run(io, max_steps),
        (Ok(()), Some(trace)) => run_traced(machine, io, max_steps, trace),
    };
    Run { stop: io.flush().err().unwrap_or(run.stop), ..run }
}

/// What [`Machine::run`] does by default. A default is compiled in the crate that first needs it, which
/// may not be optimised. So a standard simulator calls this itself, in its own crate.
pub fn step_by_step(machine: &mut (impl Machine + ?Sized), io: &mut Io, max_steps: u64) -> Run {
    for taken in 0..max_steps {
        if let Err(stop) = machine.step(io) {
            return Run { stop, steps: taken + 1 };
        }
    }
    Run { stop: Exhausted::Steps.into(), steps: max_steps }
}

fn run_traced(
    machine: &mut dyn Machine,
    io: &mut Io,
    max_steps: u64,
    trace: &mut dyn FnMut(State),
) -> Run {
    for steps in 1..=max_steps {
        trace(machine.state());
        if let Err(stop) = machine.step(io).and_then(|()| io.flush()) {
            if stop == Stop::Halt && machine.halts_in_new_state() {
                trace(machine.state());
            }
            return Run { stop, steps };
        }
    }
    Run { stop: Exhausted::Steps.into(), steps: max_steps }
}

/// How a run went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    /// Why it ended.
    pub stop: Stop,
    /// The steps that it took, the last one included.
    pub steps: u64,
}

/// A machine's state, as named parts. It prints as their values, with tabs between.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// Each part's name and value.
    pub parts: Vec<(&'static str, String)>,
}

impl State {
    /// Adds a part.
    pub fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.parts.push((name, value.to_string()));
        self
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let values: Vec<&str> = self.parts.iter().map(|(_, value)| value.as_str()).collect();
        f.write_str(&values.join("\t"))
    }
}

/// The peak of a run's stack, beyond the main frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StackUse {
    /// The most calls that were open at once.
    pub calls: usize,
    /// The most words that they took, with a generous allowance for links.
    pub words: usize,
}
