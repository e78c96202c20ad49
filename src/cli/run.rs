//! `rungs run`

use std::io::{self, ErrorKind};

use super::external::Remarks;
use super::job::Job;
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

    let (mut input, mut output) = (running.input(), io::stdout().lock());
    let mut show = |state: State| console::trace(state);
    let tracer = trace.then_some(&mut show as &mut dyn FnMut(State));
    let max_steps = running.budgets.max_steps.unwrap_or(u64::MAX);
    let run = execute(&mut *machine, &mut Io::new(&mut input, &mut output), max_steps, tracer);

    let status = match run.stop {
        Stop::Halt => Status::Success,
        Stop::Io(ErrorKind::BrokenPipe) => return Ok(()),
        Stop::Trap(_) => Status::Trapped,
        Stop::Budget(_) => Status::Inconclusive,
        _ => Status::Refused,
    };
    if let Some(mut error) = run.stop.diagnostic(machine.position()) {
        if run.stop == Stop::Stuck {
            error.message = machine.misstep().unwrap_or(error.message);
            if position > 0 {
                return Err(job.reject(&rung, error));
            }
        }
        if status == Status::Trapped && job.is_machine_code() && error.span.is_none() {
            let address = last_address(&*machine, &*rung.program);
            error
                .message
                .extend(address.map(|address| format!(" (at word {address} of the code)")));
        }
        console::report(&error, &job.source);
    }
    watch::stats(watching, &*rung.program, Some(run.steps));
    status.into_outcome()
}

/// A binary file has no lines to point at. Its machine has moved one word past the last step.
fn last_address(machine: &dyn Machine, program: &dyn Ir) -> Option<usize> {
    let is_binary = program.addresses()?.instructions.first()?.span.is_none();
    machine.pc().filter(|_| is_binary)?.checked_sub(1)
}
