//! `rungs run`

use std::io::{self, ErrorKind, IsTerminal};

use super::external::Remarks;
use super::interrupt::Interrupt;
use super::job::Job;
use super::stdout::Stdout;
use super::watch::{self, Stream, Watcher};
use super::{Outcome, Status, arguments, console, files, guard};
use crate::{Compiler, Diagnostic, Io, Ir, Machine, State, Stop, execute};

pub fn run(compiler: &Compiler, arguments: &arguments::Run) -> Outcome {
    let arguments::Run { file, stop_after, trace, chain, watching, running } = arguments;
    let job = Job::new(compiler, file, &files::read(file)?, chain, Remarks::Shown)?;
    let position = job.position_or_last(stop_after.as_deref())?;
    let watcher = Watcher::new(&job, watching, Stream::Error)?;
    let rung = watcher.climb_to(position, |warning| warning.kind != Diagnostic::PORTABILITY)?;
    if guard::is_dry_run() {
        return Ok(());
    }
    let mut machine = rung
        .program
        .start(&running.budgets.settings(job.target.word))
        .map_err(|error| job.reject(&rung, error))?;

    let (interrupt, mut output) = (Interrupt::default(), Stdout);
    let mut input =
        if running.input.is_some() { running.input() } else { Box::new(interrupt.clone()) };
    let (io, max_steps) =
        (&mut Io::new(&mut input, &mut output), running.budgets.max_steps.unwrap_or(u64::MAX));
    // A trace flushes after each step, and shows where the run is, so it needs no more.
    let run = if *trace {
        execute(&mut *machine, io, max_steps, Some(&mut |state: State| console::trace(state)))
    } else {
        interrupt.catch();
        interrupt.execute(&mut *machine, io, max_steps, job.target.word)
    };
    let warnings = machine.warnings();
    // The program's output may have ended in the middle of a line.
    if !warnings.is_empty() && io::stdout().is_terminal() && io::stderr().is_terminal() {
        console::remark("");
    }
    warnings.iter().for_each(|warning| console::report(warning, &job.source));
    let locate = |mut error: Diagnostic| {
        if job.is_machine_code() && error.span.is_none() {
            let address = last_address(&*machine, &*rung.program);
            error
                .message
                .extend(address.map(|address| format!(" (at word {address} of the code)")));
        }
        error
    };
    if interrupt.has_come() {
        let message = format!("the run was interrupted after {} steps", run.steps);
        let error = locate(Diagnostic::error("interrupt", message).at(machine.position()));
        // A terminal has echoed `^C`, perhaps in the middle of a line.
        if io::stderr().is_terminal() {
            console::remark("");
        }
        console::report(&error, &job.source);
    }
    interrupt.obey();

    let status = match run.stop {
        Stop::Halt => Status::Success,
        Stop::Io(ErrorKind::BrokenPipe) => return Ok(()),
        Stop::Trap(_) | Stop::OwnTrap(_) => Status::Trapped,
        Stop::Budget(_) => Status::Inconclusive,
        _ => Status::Refused,
    };
    if let Some(error) = machine.explain(run.stop, machine.position()) {
        if run.stop == Stop::Stuck && position > 0 {
            return Err(job.reject(&rung, error));
        }
        console::report(
            &if status == Status::Trapped { locate(error) } else { error },
            &job.source,
        );
    }
    watch::stats(watching, &*rung.program, Some(run.steps));
    status.into_outcome()
}

/// A binary file has no lines to point at. Its machine has moved one word past the last step.
fn last_address(machine: &dyn Machine, program: &dyn Ir) -> Option<usize> {
    let is_binary = program.addresses()?.instructions.first()?.span.is_none();
    machine.pc().filter(|_| is_binary)?.checked_sub(1)
}
