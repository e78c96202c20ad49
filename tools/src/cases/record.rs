//! Works out the files of a case from what a trusted compiler does with it.

use rungs_framework::check::Checker;
use rungs_framework::{Diagnostic, Settings, Stop};

use super::judge::Checked;
use super::{Case, Catalog};
use crate::{Platform, Variant};

/// A file beside the program, and what it should hold, or nothing if it should not be there.
pub type Recorded = (std::path::PathBuf, Option<Vec<u8>>);

impl Case {
    /// The result that `compiler` gives on the program's home machine, and the other machines on
    /// which it gives the same. Nothing is written.
    pub fn record(
        &self,
        compiler: &dyn Catalog,
        max_steps: Option<u64>,
        stop_after: Option<&str>,
    ) -> Result<Vec<Recorded>, Diagnostic> {
        let in_case = |slip: Diagnostic| {
            let message =
                format!("`{}` cannot be recorded: {}", self.program.display(), slip.message);
            slip.saying(message)
        };
        self.verify_alone(compiler).map_err(in_case)?;
        let own = compiler.runs(&self.program);
        let home = own.map_or_else(|| compiler.home(&self.program), Ok)?;
        let result_on = |target: Platform| {
            let trial = self.trial(target, Variant::Plain, stop_after);
            let checker = Checker { max_steps, ..Checker::new(Settings::new(target.word)) };
            self.result(&trial.check(&compiler.chain(&trial)?, &checker, || {})?)
        };
        let result = result_on(home)?;
        let others = compiler.platforms(&self.program).into_iter().filter(|_| own.is_none());
        let (alike, unlike): (Vec<_>, Vec<_>) =
            others.partition(|&target| result_on(target).is_ok_and(|its| its == result));
        let names: Vec<&str> = alike.iter().map(|target| target.name).collect();
        Ok(self.files_for(result, (!unlike.is_empty()).then_some(&names)))
    }

    /// The files that say that the program gives this output and end, or else is refused, on
    /// these targets, or else on all.
    pub fn files_for(
        &self,
        result: Option<(Vec<u8>, Stop)>,
        targets: Option<&[&str]>,
    ) -> Vec<Recorded> {
        let trap = result.as_ref().and_then(|(_, stop)| stop.trap_kind());
        let trap = trap.map(|kind| format!("{kind}\n").into_bytes());
        vec![
            (self.path("reject"), result.is_none().then(Vec::new)),
            (self.path("out"), result.map(|(output, _)| output)),
            (self.path("trap"), trap),
            (self.path("targets"), targets.map(|names| (names.join(" ") + "\n").into_bytes())),
        ]
    }

    /// The output and the end, or nothing for a program that is refused.
    fn result(&self, checked: &Checked) -> Result<Option<(Vec<u8>, Stop)>, Diagnostic> {
        let Ok(report) = checked else { return Ok(None) };
        let reason = match (report.blamed_pass(), report.behaviour()) {
            (None, Some(did)) if did.ended() => return Ok(Some((did.output.to_vec(), did.stop))),
            (Some(pass), _) => format!("`{pass}` is wrong on it"),
            _ if let Some(flaw) = &report.flaw => flaw.message.clone(),
            _ => "a budget ran out".to_owned(),
        };
        Err(Diagnostic::error(
            "case",
            format!("`{}` has no result to record: {reason}", self.program.display()),
        ))
    }
}
