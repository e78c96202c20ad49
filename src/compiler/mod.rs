//! A set of languages and machines, any pair of which makes a chain, and of whole ladders.

mod catalog;
mod front_end;
mod ladder;
mod route;
mod target;
mod variants;
mod written;

use std::collections::HashSet;
use std::path::Path;

use rungs_tools::Platform;

pub use self::front_end::FrontEnd;
pub use self::ladder::Ladder;
pub use self::route::Route;
pub use self::target::Target;
use crate::check::Report;
use crate::file::has_extension;
use crate::{AnyChain, Diagnostic, Source, Variant};

/// The languages, the machines and the ladders that a command knows.
///
/// Where two have a name or an extension in common, the one that was added later wins.
#[derive(Clone, Default)]
pub struct Compiler {
    front_ends: Vec<FrontEnd>,
    targets: Vec<Target>,
    ladders: Vec<Ladder>,
    /// How many of those it has been given, with those that have been replaced.
    given: usize,
    /// Whether it is the standard compiler, with nothing added or edited.
    is_standard: bool,
}

impl Compiler {
    /// Adds a language, in place of any of that name.
    pub fn with_front_end(mut self, mut new: FrontEnd) -> Self {
        new.rank = self.make_room_for(new.name);
        self.front_ends.push(new);
        self
    }

    /// Adds a machine, in place of any of that name.
    pub fn with_target(mut self, mut new: Target) -> Self {
        self.targets.retain(|old| old.name != new.name);
        new.rank = self.next_rank();
        self.targets.push(new);
        self
    }

    /// Adds a ladder, in place of any language of that name.
    pub fn with_ladder(mut self, mut new: Ladder) -> Self {
        let rank = self.make_room_for(new.name());
        (new.language.rank, new.end_mut().rank) = (rank, rank);
        self.ladders.push(new);
        self
    }

    /// Edits every target's chains, which start at `resolve`, as in
    /// `|chain| chain.insert_after("booleans", Fold)`.
    pub fn edit(
        self,
        edit: impl Fn(&AnyChain) -> Result<AnyChain, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let names = self.names_to_edit()?;
        names.into_iter().try_fold(self, |compiler, name| compiler.edit_target(name, &edit))
    }

    /// Edits one target's chains. The edit must fit the plain one. If it does not fit another, that
    /// is an error only when that chain is asked for.
    pub fn edit_target(
        mut self,
        name: &str,
        edit: impl Fn(&AnyChain) -> Result<AnyChain, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        self.target_mut(name)?.chains.edit(edit)?;
        Ok(self)
    }

    /// Edits every target's chain of `-O` alone, so the edit may name passes that only it has.
    pub fn edit_optimising(
        self,
        edit: impl Fn(&AnyChain) -> Result<AnyChain, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let names = self.names_to_edit()?;
        names.into_iter().try_fold(self, |all, name| all.edit_target_optimising(name, &edit))
    }

    /// Edits one target's chain of `-O` alone.
    pub fn edit_target_optimising(
        mut self,
        name: &str,
        edit: impl Fn(&AnyChain) -> Result<AnyChain, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let chains = &mut self.target_mut(name)?.chains;
        chains.optimising = edit(&chains.optimising)?;
        Ok(self)
    }

    /// Edits a ladder's chains, as [`Compiler::edit_target`] does a target's.
    pub fn edit_ladder(
        mut self,
        name: &str,
        edit: impl Fn(&AnyChain) -> Result<AnyChain, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let name = self.ladder(name)?.name();
        self.is_standard = false;
        for ladder in self.ladders.iter_mut().filter(|ladder| ladder.name() == name) {
            ladder.end_mut().chains.edit(|chain| edit(chain)?.as_ladder())?;
        }
        Ok(self)
    }

    /// The languages that compile to each of [`Compiler::targets`], which a ladder's does not.
    pub fn front_ends(&self) -> &[FrontEnd] {
        &self.front_ends
    }

    /// The machines that each of [`Compiler::front_ends`] compiles to.
    pub fn targets(&self) -> &[Target] {
        &self.targets
    }

    /// The ladders.
    pub fn ladders(&self) -> &[Ladder] {
        &self.ladders
    }

    /// The ladder of this name.
    pub fn ladder(&self, name: &str) -> Result<&Ladder, Diagnostic> {
        let found = self.ladders.iter().find(|each| each.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| unknown("ladder", name, self.ladders.iter().map(Ladder::name)))
    }

    /// The language of this name or extension, which may be a ladder's.
    pub fn front_end(&self, name: &str) -> Result<&FrontEnd, Diagnostic> {
        let named = self.languages().find(|each| each.name.eq_ignore_ascii_case(name));
        let found =
            named.or(self.newest_language(|each| each.extension.eq_ignore_ascii_case(name)));
        found.ok_or_else(|| unknown("language", name, self.languages().map(|each| each.name)))
    }

    /// The machine of this name, which may be a ladder's. A ladder without one goes by its own name.
    pub fn target(&self, name: &str) -> Result<&Target, Diagnostic> {
        let found = self.machines().find(|each| each.name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| unknown("target", name, self.machine_names().into_iter()))
    }

    /// The language that a file's extension stands for.
    pub fn front_end_for(&self, file: &Path) -> Result<&FrontEnd, Diagnostic> {
        let found = self.newest_language(|each| has_extension(file, each.extension));
        let rival = self.newest_machine_for(file);
        found.filter(|it| rival.is_none_or(|rival| rival.rank < it.rank)).ok_or_else(|| {
            let known = self.languages().map(|each| format!("{} (.{})", each.name, each.extension));
            let known: Vec<String> = known.collect();
            let message = format!("the name of `{}` does not tell its language", file.display());
            Diagnostic::error("usage", message)
                .help(format!("rename it, or give `--lang`: {}", known.join(", ")))
        })
    }

    /// The machine whose code a file's extension stands for.
    pub fn target_for(&self, file: &Path) -> Option<&Target> {
        let rival = self.newest_language(|each| has_extension(file, each.extension));
        self.newest_machine_for(file).filter(|it| rival.is_none_or(|rival| rival.rank < it.rank))
    }

    /// Runs `source` on every rung of its plain chain to `target`, with `input` as its input.
    /// The source's name tells its language. If the program is refused, this gives the first error.
    pub fn check(
        &self,
        source: &Source,
        target: &str,
        input: impl AsRef<[u8]>,
    ) -> Result<Report, Diagnostic> {
        let route = self
            .front_end_for(source.name().as_ref())?
            .route_to(self.target(target)?, Variant::Plain)?;
        route.check(source, input)
    }
}

/// The front ends and the targets, together with those of the ladders.
impl Compiler {
    pub(crate) fn languages(&self) -> impl Iterator<Item = &FrontEnd> + Clone {
        self.front_ends.iter().chain(self.ladders.iter().map(|ladder| &ladder.language))
    }

    pub(crate) fn machines(&self) -> impl Iterator<Item = &Target> + Clone {
        self.targets.iter().chain(self.ladders.iter().map(Ladder::end))
    }

    /// What `--target` takes, each once.
    pub(crate) fn machine_names(&self) -> Vec<&'static str> {
        let mut seen = HashSet::new();
        self.machines().map(|each| each.name).filter(|&name| seen.insert(name)).collect()
    }

    /// Every machine that a language compiles to.
    pub(crate) fn machines_of<'a>(&'a self, language: &'a FrontEnd) -> &'a [Target] {
        language.own_target().map_or(&self.targets, std::slice::from_ref)
    }

    /// The machine of this name that a language compiles to, or without a name its home.
    pub(crate) fn machine_of<'a>(
        &'a self,
        language: &'a FrontEnd,
        name: Option<&str>,
    ) -> Result<&'a Target, Diagnostic> {
        language.reach(self.target(name.unwrap_or(language.home))?)
    }

    /// Marks it as the standard compiler, until it is changed.
    pub(crate) fn declared_standard(self) -> Self {
        Self { is_standard: true, ..self }
    }

    /// Whether it has no pass of a user's, and so none that may hang.
    pub(crate) fn is_standard(&self) -> bool {
        self.is_standard
    }

    fn newest_language(&self, fits: impl Fn(&&FrontEnd) -> bool) -> Option<&FrontEnd> {
        self.languages().filter(fits).max_by_key(|each| each.rank)
    }

    fn newest_machine_for(&self, file: &Path) -> Option<&Target> {
        let owners = self.machines().filter(|&each| Platform::from(each).owns(file));
        owners.max_by_key(|each| each.rank)
    }

    fn target_mut(&mut self, name: &str) -> Result<&mut Target, Diagnostic> {
        let name = self.target(name)?.name;
        self.is_standard = false;
        let mut all = self.targets.iter_mut().chain(self.ladders.iter_mut().map(Ladder::end_mut));
        Ok(all.find(|each| each.name == name).expect("it has just been found"))
    }

    /// The targets' names. To edit every one of none is a slip, where there is a ladder to edit.
    fn names_to_edit(&self) -> Result<Vec<&'static str>, Diagnostic> {
        if self.targets.is_empty() && !self.ladders.is_empty() {
            let error = Diagnostic::error("usage", "this compiler has only ladders");
            return Err(error.help("`edit_ladder` edits one of those"));
        }
        Ok(self.targets.iter().map(|target| target.name).collect())
    }

    /// Removes any language of this name, and gives the rank of the one that takes its place.
    fn make_room_for(&mut self, language: &str) -> usize {
        self.front_ends.retain(|old| old.name != language);
        self.ladders.retain(|old| old.name() != language);
        self.next_rank()
    }

    fn next_rank(&mut self) -> usize {
        (self.given, self.is_standard) = (self.given + 1, false);
        self.given
    }
}

fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str> + Clone) -> Diagnostic {
    let all = known.clone().collect::<Vec<_>>().join(", ");
    let error = Diagnostic::error("usage", format!("there is no {what} `{name}`"));
    let help =
        if all.is_empty() { "there are none".into() } else { format!("the {what}s are {all}") };
    error.help(help).suggest(name, known)
}
