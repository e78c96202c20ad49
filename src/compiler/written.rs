//! Standard passes that a student has written anew.

use super::Compiler;
use super::front_end::Way;
use crate::{AnyChain, AnyPass, Pass};

impl Compiler {
    /// Puts `pass` in place of each pass called `name` that takes and gives the same IRs, in every
    /// chain. That includes later rounds, such as `thread-jumps-2`. The passes before it are held
    /// to the same assumptions as they were.
    ///
    /// # Panics
    /// If there is no such pass.
    #[track_caller]
    pub fn with_written(self, name: &str, pass: impl Pass + Clone + Send + Sync + 'static) -> Self {
        self.writing(None, name, &pass.into())
    }

    /// The same for the chains of one machine, or for the passes of one language.
    ///
    /// # Panics
    /// If it has no such pass.
    #[track_caller]
    pub fn with_written_for(
        self,
        owner: &str,
        name: &str,
        pass: impl Pass + Clone + Send + Sync + 'static,
    ) -> Self {
        self.writing(Some(owner), name, &pass.into())
    }

    /// This compiler with the standard passes back in place of all written ones but these.
    pub fn only(mut self, names: &[&str]) -> Self {
        self.each_chain(None, |chain| *chain = chain.with_only(names));
        self
    }

    /// The names of the passes that have been written.
    pub(crate) fn written(&self) -> Vec<String> {
        let mut names = Vec::new();
        self.clone().each_chain(None, |chain| {
            names.extend(chain.passes().iter().filter_map(AnyPass::written_as).map(str::to_owned));
        });
        names.sort();
        names.dedup();
        names
    }

    #[track_caller]
    fn writing(mut self, owner: Option<&str>, name: &str, pass: &AnyChain) -> Self {
        let (pass, mut fits) = (&pass.passes()[0], false);
        self.each_chain(owner, |chain| {
            if let Some(new) = chain.with_written(name, pass) {
                (*chain, fits) = (new, true);
            }
        });
        let [takes, gives] = pass.forms().map(|form| (form.title)());
        assert!(fits, "there is no pass `{name}` that takes `{takes}` and gives `{gives}`");
        Self { is_standard: false, ..self }
    }

    /// A language's chain for `--textbook` is left out, since its parser may be another.
    fn each_chain(&mut self, owner: Option<&str>, mut visit: impl FnMut(&mut AnyChain)) {
        let is_meant = |name: &str| owner.is_none_or(|owner| owner == name);
        let ladders = self.ladders.iter_mut().map(|ladder| &mut ladder.language);
        for language in self.front_ends.iter_mut().chain(ladders).filter(|it| is_meant(it.name)) {
            let (Way::Shared(chains) | Way::Own(super::Target { chains, .. })) = &mut language.way;
            [&mut chains.plain, &mut chains.optimising].into_iter().for_each(&mut visit);
        }
        for target in self.targets.iter_mut().filter(|target| is_meant(target.name)) {
            let chains = &mut target.chains;
            let all = [&mut chains.plain, &mut chains.textbook, &mut chains.optimising];
            all.into_iter().for_each(&mut visit);
        }
    }
}
