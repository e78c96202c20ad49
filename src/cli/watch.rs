//! Shows a compilation as it goes: dumps, diffs, times and sizes.

use std::time::Duration;

use similar::TextDiff;

use super::arguments::Watching;
use super::job::Job;
use super::{Outcome, console, usage};
use crate::{Context, Diagnostic, Ir, Rung};

/// Where dumps go.
#[derive(Clone, Copy, PartialEq)]
pub enum Stream {
    Output,
    Error,
}

pub struct Watcher<'a> {
    job: &'a Job<'a>,
    flags: &'a Watching,
    stream: Stream,
    previous: Option<Rung>,
    has_dumped: bool,
}

impl<'a> Watcher<'a> {
    pub fn new(job: &'a Job, flags: &'a Watching, stream: Stream) -> Outcome<Self> {
        if job.is_machine_code() && !flags.dump_after.is_empty() {
            return Err(usage(
                "this file is machine code already, so no pass has anything to dump",
            ));
        }
        for pass in flags.dump_after.iter().filter(|pass| *pass != "all") {
            job.position(pass)?;
        }
        Ok(Self { job, flags, stream, previous: None, has_dumped: false })
    }

    /// Compiles up to the rung at `position`, and reports the warnings that `shows` picks.
    /// The checks run in any case, and so do the passes whose dumps have been asked for.
    pub fn climb_to(mut self, position: usize, shows: fn(&Diagnostic) -> bool) -> Outcome<Rung> {
        let (job, context) = (self.job, Context::new(self.job.target.word));
        let last_dump = job
            .passes()
            .iter()
            .rposition(|pass| self.flags.dump_after.iter().any(|wanted| wanted == pass.name()));
        let job = job.up_to(position.max(last_dump.unwrap_or(0)));
        let mut wanted = None;
        for (index, rung) in job.climb(&context).enumerate() {
            let rung = rung.map_err(|failure| job.fail(&failure, &context))?;
            self.see(&rung)?;
            wanted = wanted.or((index == position).then_some(rung));
        }
        for warning in context.take_diagnostics().iter().filter(|warning| shows(warning)) {
            console::report(warning, &job.source);
        }
        Ok(wanted.expect("the position is on the ladder"))
    }

    pub fn see(&mut self, rung: &Rung) -> Outcome {
        let pass = rung.pass.name();
        if self.flags.time_passes {
            console::remark(format!("{:>10.3} ms  {pass}", rung.time.as_secs_f64() * 1e3));
        }
        let previous = if self.flags.diff { self.previous.replace(rung.clone()) } else { None };
        let is_wanted =
            self.flags.dump_after.iter().any(|wanted| wanted == pass || wanted == "all");
        let Some(header) = self.job.header.clone().filter(|_| is_wanted) else { return Ok(()) };

        let gap = if std::mem::replace(&mut self.has_dumped, true) { "\n" } else { "" };
        let header = header.after(&rung.pass);
        let body = match previous {
            Some(previous) => {
                diff(&*previous.program, &*rung.program).unwrap_or("(no change)\n".to_owned())
            }
            None if self.flags.diff => rung.program.print().to_string(),
            None => format!("{:#}", rung.program.print()),
        };
        let dump = format!("{gap}{header}\n{body}");
        match self.stream {
            Stream::Output => console::output(dump)?,
            Stream::Error => console::remark(dump.trim_end_matches('\n')),
        }
        Ok(())
    }
}

pub fn stats(flags: &Watching, program: &dyn Ir, steps: Option<u64>) {
    if flags.stats {
        program.instructions().inspect(|count| console::remark(format!("instructions: {count}")));
        steps.inspect(|steps| console::remark(format!("steps: {steps}")));
    }
}

/// The lines in which two programs differ, if they do.
pub fn diff(before: &dyn Ir, after: &dyn Ir) -> Option<String> {
    let (before, after) = (before.print().to_string(), after.print().to_string());
    // After this long it settles for a diff that is right but not the shortest.
    let patience = Duration::from_secs(2);
    (before != after).then(|| {
        let diff = TextDiff::configure().timeout(patience).diff_lines(&before, &after);
        diff.unified_diff().context_radius(2).to_string()
    })
}
