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
        let targets: Vec<&str> = self.targets().iter().map(|target| target.name).collect();
        let trials = Case::all_in(self, folder.as_ref()).and_then(|cases| {
            cases
                .iter()
                .map(|case| case.trials(self, &targets, Variant::Plain))
                .collect::<Result<Vec<_>, _>>()
        });
        let trials = trials.unwrap_or_else(|error| panic!("{error}")).concat();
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
        self.platform(self.front_end_for(file)?.home)
    }

    fn platforms(&self, _: &Path) -> Vec<Platform> {
        self.targets().iter().map(Platform::from).collect()
    }

    fn runs(&self, file: &Path) -> Option<Platform> {
        self.target_for(file).map(Platform::from)
    }

    fn platform(&self, name: &str) -> Result<Platform, Diagnostic> {
        self.target(name).map(Platform::from)
    }

    fn chain(&self, Trial { case, target, variant }: &Trial) -> Result<AnyChain, Diagnostic> {
        let target = self.target(target.name)?;
        match self.front_end_for(&case.program) {
            Ok(front_end) => Ok(front_end.route_to(target, *variant)?.chain),
            Err(_) => Ok(target.chain(*variant).clone()),
        }
    }
}
