//! `rungs debug`

mod breakpoints;
mod command;
mod print;
mod terminal;
mod view;

use self::breakpoints::{Breakpoints, Place};
use self::command::Command;
use self::terminal::{Terminal, UNANSWERED};
use super::external::Remarks;
use super::job::Job;
use super::{Outcome, Status, arguments, console, files};
use crate::stepper::{Input, Stepper};
use crate::{Compiler, Context, Diagnostic, Stop};

pub fn debug(compiler: &Compiler, arguments: &arguments::Debug) -> Outcome {
    let arguments::Debug { file, stop_after, chain, running } = arguments;
    let job = Job::new(compiler, file, &files::read(file)?, chain, Remarks::Shown)?;
    let position = job.position_or_last(stop_after.as_deref())?;
    let terminal = Terminal::new();
    let input = terminal.input(running);
    let stepper = start(&job, position, running, &input)?;
    let breakpoints = Breakpoints::default();
    Session { job: &job, running, terminal, input, position, stepper, breakpoints }.converse()
}

/// Compiles up to the rung at `position`, and stands at its start.
fn start(
    job: &Job,
    position: usize,
    running: &arguments::Running,
    input: &Input,
) -> Outcome<Stepper> {
    let (context, budgets) = (Context::new(job.target.word), &running.budgets);
    let job = job.up_to(position);
    let rungs: Vec<_> = job
        .climb(&context)
        .collect::<Result<_, _>>()
        .map_err(|failure| job.fail(&failure, &context))?;
    let settings = budgets.settings(job.target.word);
    Stepper::new(&rungs[..=position], job.target.into(), settings, budgets.max_steps, input.clone())
        .map_err(|error| job.reject(&rungs[position], error))
}

struct Session<'a> {
    job: &'a Job<'a>,
    running: &'a arguments::Running,
    terminal: Terminal,
    input: Input,
    /// Which of the job's rungs is being stepped through.
    position: usize,
    stepper: Stepper,
    breakpoints: Breakpoints,
}

/// Why a command was not carried out.
enum Refusal {
    /// The user must be told this.
    Mistake(Diagnostic),
    /// The session cannot go on.
    Fatal(Status),
}

impl Session<'_> {
    fn converse(&mut self) -> Outcome {
        self.introduce()?;
        let mut last = None;
        while let Some(line) = self.terminal.command()? {
            let command = match line.trim() {
                "" => Ok(last.take()),
                line => Command::parse(line).map(Some),
            };
            last = command.as_ref().ok().cloned().flatten().filter(Command::repeats);
            let done = match command {
                Ok(Some(Command::Quit)) => break,
                Ok(Some(command)) => self.obey(command),
                Ok(None) => Ok(()),
                Err(mistake) => Err(mistake.into()),
            };
            match done {
                Ok(()) => {}
                Err(Refusal::Mistake(mistake)) => console::report(&mistake, &self.job.source),
                Err(Refusal::Fatal(status)) => return Err(status),
            }
        }
        Ok(())
    }

    fn obey(&mut self, command: Command) -> Result<(), Refusal> {
        let Self { job, stepper, breakpoints, .. } = self;
        let answer = match command {
            Command::Step(count) => return self.run(count, |_, _| true),
            Command::Next(count) => {
                let by_line = stepper.listing().lines.iter().any(|(_, span)| !span.is_none());
                return self.run(count, |now, depth| {
                    now.depth() <= depth && (now.starts_line() || !by_line)
                });
            }
            Command::Finish => return self.run(1, |now, depth| now.depth() < depth),
            Command::Continue => return self.run(1, |_, _| false),
            Command::Back(_) if stepper.moves() == 0 => {
                return Err(mistake("the run is at its start").into());
            }
            Command::Back(count) => {
                stepper.rewind(stepper.moves().saturating_sub(count));
                return Ok(self.show_place()?);
            }
            Command::Restart => {
                self.input = self.terminal.input(self.running);
                return self.switch(self.position);
            }
            Command::Rung(Some(pass)) => {
                let passes = job.passes().iter().map(|pass| pass.name());
                let unknown = || {
                    let error = mistake(format!("this file has no rung after `{pass}`"));
                    error.help("`rung` lists them").suggest(&pass, passes.clone())
                };
                let position = passes.clone().position(|name| name == pass).ok_or_else(unknown)?;
                return self.switch(position);
            }
            Command::Rung(None) => view::rungs(job.passes(), self.position),
            Command::Break(Some(place)) => breakpoints.set(place, stepper)?,
            Command::BreakAtLabel(label) => {
                breakpoints.set(Place::of(&label, stepper)?, stepper)?
            }
            Command::Break(None) => breakpoints.list(),
            Command::Delete(number) => breakpoints.delete(number)?,
            Command::Print(wanted) => print::variable(stepper, &wanted)?,
            Command::Frames(count) => view::frames(&stepper.frames(), count),
            Command::State => view::state(stepper),
            Command::List => view::listing(stepper),
            Command::Source(line) => view::source(stepper, &job.source, line)?,
            Command::Help => command::help(),
            Command::Quit => String::new(),
        };
        Ok(console::output(answer)?)
    }

    /// Goes on until `is_there` has held so many times, or a breakpoint is met. It is also given
    /// the depth at which it last held.
    fn run(
        &mut self,
        mut count: u64,
        is_there: impl Fn(&Stepper, usize) -> bool,
    ) -> Result<(), Refusal> {
        let Self { job, stepper, breakpoints, terminal, .. } = self;
        if stepper.stop() == Some(UNANSWERED) {
            // The start itself reads, as am's does.
            stepper.rewind(0);
            if stepper.stop().is_some() {
                return Ok(self.show_place()?);
            }
        }
        if stepper.stop().is_some() {
            let error = mistake("the run has ended");
            return Err(error.help("`back` undoes a step, and `restart` all of them").into());
        }
        let (mut depth, mut reason, warned) = (stepper.depth(), None, stepper.warnings());
        stepper.advance(&mut terminal.output(), |now| {
            if is_there(now, depth) {
                (count, depth) = (count - 1, now.depth());
            }
            reason = breakpoints.met(now).map(|number| format!("breakpoint {number}\n"));
            if terminal.take_interrupt() {
                reason = Some("\ninterrupted\n".to_owned());
            }
            count == 0 || reason.is_some()
        });
        if stepper.stop() == Some(UNANSWERED) {
            stepper.rewind(stepper.moves() - 1);
            reason = Some("interrupted\n".to_owned());
        }
        terminal.end_line();
        for warning in stepper.warnings().iter().filter(|it| !warned.contains(it)) {
            console::report(warning, &job.source);
        }
        console::output(reason.filter(|_| stepper.stop().is_none()).unwrap_or_default())?;
        Ok(self.show_place()?)
    }

    /// Starts again on a rung. If that cannot be had, the session stays where it is.
    fn switch(&mut self, position: usize) -> Result<(), Refusal> {
        let Ok(stepper) = start(self.job, position, self.running, &self.input) else {
            return Ok(());
        };
        if position != self.position {
            console::output(self.breakpoints.delete_addresses())?;
        }
        (self.stepper, self.position) = (stepper, position);
        // Only now that the old run is gone does the new one have the memory budget to itself.
        self.stepper.rewind(0);
        Ok(self.introduce()?)
    }

    fn introduce(&self) -> Outcome {
        let pass = &self.job.passes()[self.position];
        let after = format!(", after {}", pass.name());
        let after = if self.job.is_machine_code() { "" } else { &after };
        console::output(format!("at the start of {}{after}\n", pass.ir()))?;
        self.show_place()
    }

    fn show_place(&self) -> Outcome {
        let Self { job, stepper, .. } = self;
        match stepper.stop() {
            Some(Stop::Halt) => return console::output("the program has halted\n"),
            Some(Stop::Io(std::io::ErrorKind::BrokenPipe)) => return Err(Status::Success),
            Some(UNANSWERED) => return console::output("interrupted; the next step asks again\n"),
            Some(_) => stepper.error().iter().for_each(|error| console::report(error, &job.source)),
            None if job.is_machine_code() => {}
            None => console::output(view::source_line(stepper, &job.source))?,
        }
        console::output(view::current_line(stepper))
    }
}

fn mistake(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("usage", message)
}

impl From<Diagnostic> for Refusal {
    fn from(mistake: Diagnostic) -> Self {
        Self::Mistake(mistake)
    }
}

impl From<Status> for Refusal {
    fn from(status: Status) -> Self {
        Self::Fatal(status)
    }
}
