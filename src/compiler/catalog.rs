//! A compiler, as a folder of cases sees it.

use std::path::Path;

use rungs_tools::Platform;

use crate::cases::{Case, Catalog, Mark, Trial};
use crate::{AnyChain, Compiler, Diagnostic, Variant};

impl Compiler {
    /// Tries every case in a folder on every machine, for use in a test.
    ///
    /// # Panics
    /// With the reasons, if any case fails.
    #[track_caller]
    pub fn assert_passes(&self, folder: impl AsRef<Path>) {
        self.assert_trials_pass(folder.as_ref(), Variant::Plain, None);
    }

    /// The same under `-O`.
    ///
    /// # Panics
    /// With the reasons, if any case fails.
    #[track_caller]
    pub fn assert_passes_optimised(&self, folder: impl AsRef<Path>) {
        self.assert_trials_pass(folder.as_ref(), Variant::Optimising, None);
    }

    /// The same, with each chain ending at `pass` as under `--stop-after`.
    ///
    /// # Panics
    /// With the reasons, if any case fails or a chain has no such pass.
    #[track_caller]
    pub fn assert_passes_up_to(&self, folder: impl AsRef<Path>, pass: &str) {
        self.assert_trials_pass(folder.as_ref(), Variant::Plain, Some(pass));
    }

    #[track_caller]
    fn assert_trials_pass(&self, folder: &Path, variant: Variant, stop_after: Option<&str>) {
        let targets = self.machine_names();
        let trials = Case::all_in(self, folder).and_then(|cases| {
            cases
                .iter()
                .map(|case| case.trials(self, &targets, variant, stop_after))
                .collect::<Result<Vec<_>, _>>()
        });
        let trials = trials.unwrap_or_else(|error| panic!("{error}")).concat();
        assert!(!trials.is_empty(), "no case in `{}` is for these targets", folder.display());
        let failed = trials
            .iter()
            .map(|trial| (trial, trial.run(self)))
            .filter(|(_, mark)| *mark != Mark::Passed);
        let failures: Vec<String> =
            failed.map(|(trial, mark)| format!("{trial}: {}", mark.reason())).collect();
        assert!(
            failures.is_empty(),
            "{} of {} failed\n\n{}",
            failures.len(),
            trials.len(),
            failures.join("\n")
        );
    }
}

#[doc(hidden)]
impl Catalog for Compiler {
    fn home(&self, file: &Path) -> Result<Platform, Diagnostic> {
        self.machine_of(self.front_end_for(file)?, None).map(Platform::from)
    }

    fn platforms(&self, file: &Path) -> Vec<Platform> {
        let machines = self.front_end_for(file).map(|language| self.machines_of(language));
        machines.unwrap_or_default().iter().map(Platform::from).collect()
    }

    fn runs(&self, file: &Path) -> Option<Platform> {
        self.target_for(file).map(Platform::from)
    }

    fn platform(&self, name: &str) -> Result<Platform, Diagnostic> {
        self.target(name).map(Platform::from)
    }

    fn chain(&self, Trial { case, target, variant, .. }: &Trial) -> Result<AnyChain, Diagnostic> {
        match self.target_for(&case.program) {
            Some(own) => Ok(own.chain(*variant).clone()),
            None => {
                let front_end = self.front_end_for(&case.program)?;
                Ok(front_end.route_to(self.target(target.name)?, *variant)?.chain)
            }
        }
    }
}
