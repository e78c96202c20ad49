//! A set of languages and machines, any pair of which makes a chain.

use std::any::Any;
use std::path::Path;
use std::sync::Arc;

use rungs_tools::{Loader, Mapper, Platform};

use crate::check::Report;
use crate::file::has_extension;
use crate::ir::{promoted, source};
use crate::passes::generator::Dialect;
use crate::targets::FrameMap;
use crate::{AnyChain, Chain, Diagnostic, Ir, Route, Rung, Source, Variant, Word};

/// The languages and the machines that a command knows.
#[derive(Clone, Default)]
pub struct Compiler {
    front_ends: Vec<FrontEnd>,
    targets: Vec<Target>,
}

/// A source language: the passes from its text to the shared [`source`] IR.
#[derive(Clone)]
pub struct FrontEnd {
    /// The name that `--lang` takes.
    pub name: &'static str,
    /// The extension of its files, without the dot.
    pub extension: &'static str,
    /// The name of its usual target.
    pub home: &'static str,
    /// How to generate programs in it, if that is known.
    pub dialect: Option<Dialect>,
    chains: Variants,
}

/// A machine: the passes from the shared [`source`] IR to its code.
#[derive(Clone)]
pub struct Target {
    /// The name that `--target` takes, which is also the extension of its files.
    pub name: &'static str,
    /// Its integers, with which every rung of its chains computes.
    pub word: Word,
    /// Further extensions that its files may have.
    pub other_extensions: &'static [&'static str],
    chains: Variants,
    load: Loader,
    frame_map: Mapper,
}

#[derive(Clone)]
struct Variants {
    plain: AnyChain,
    textbook: AnyChain,
    optimising: AnyChain,
    /// Why an edit of the plain chain could not be made to another. That one cannot be used then.
    misfits: Vec<(Variant, Diagnostic)>,
}

impl Compiler {
    /// Adds a language, in place of any of that name.
    pub fn with_front_end(mut self, new: FrontEnd) -> Self {
        self.front_ends.retain(|old| old.name != new.name);
        self.front_ends.push(new);
        self
    }

    /// Adds a machine, in place of any of that name.
    pub fn with_target(mut self, new: Target) -> Self {
        self.targets.retain(|old| old.name != new.name);
        self.targets.push(new);
        self
    }

    /// Edits every target's chains, which start at `resolve`, as in
    /// `|chain| chain.insert_after("booleans", Fold)`.
    pub fn edit(
        self,
        edit: impl Fn(&AnyChain) -> Result<AnyChain, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let names: Vec<&str> = self.targets.iter().map(|target| target.name).collect();
        names.into_iter().try_fold(self, |compiler, name| compiler.edit_target(name, &edit))
    }

    /// Edits one target's chains. The edit must fit the plain one. If it does not fit another, that
    /// is an error only when that chain is asked for.
    pub fn edit_target(
        mut self,
        name: &str,
        edit: impl Fn(&AnyChain) -> Result<AnyChain, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let mut edited = self.target(name)?.chains.clone();
        edited.plain = edit(&edited.plain)?;
        for (variant, chain) in [
            (Variant::Textbook, &mut edited.textbook),
            (Variant::Optimising, &mut edited.optimising),
        ] {
            match edit(chain) {
                Ok(new) => *chain = new,
                Err(misfit) => edited.misfits.push((variant, misfit)),
            }
        }
        for target in self.targets.iter_mut().filter(|target| target.name == name) {
            target.chains = edited.clone();
        }
        Ok(self)
    }

    /// Edits every target's chain of `-O` alone, so the edit may name passes that only it has.
    pub fn edit_optimising(
        self,
        edit: impl Fn(&AnyChain) -> Result<AnyChain, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let names: Vec<&str> = self.targets.iter().map(|target| target.name).collect();
        names.into_iter().try_fold(self, |all, name| all.edit_target_optimising(name, &edit))
    }

    /// Edits one target's chain of `-O` alone.
    pub fn edit_target_optimising(
        mut self,
        name: &str,
        edit: impl Fn(&AnyChain) -> Result<AnyChain, Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let name = self.target(name)?.name;
        for target in self.targets.iter_mut().filter(|target| target.name == name) {
            target.chains.optimising = edit(&target.chains.optimising)?;
        }
        Ok(self)
    }

    /// The languages.
    pub fn front_ends(&self) -> &[FrontEnd] {
        &self.front_ends
    }

    /// The machines.
    pub fn targets(&self) -> &[Target] {
        &self.targets
    }

    /// The language of this name or extension.
    pub fn front_end(&self, name: &str) -> Result<&FrontEnd, Diagnostic> {
        let is_named = |each: &&FrontEnd| {
            [each.name, each.extension].iter().any(|it| it.eq_ignore_ascii_case(name))
        };
        let known = self.front_ends.iter().map(|each| each.name);
        self.front_ends.iter().find(is_named).ok_or_else(|| unknown("language", name, known))
    }

    /// The machine of this name.
    pub fn target(&self, name: &str) -> Result<&Target, Diagnostic> {
        let known = self.targets.iter().map(|each| each.name);
        let found = self.targets.iter().find(|each| each.name.eq_ignore_ascii_case(name));
        found.ok_or_else(|| unknown("target", name, known))
    }

    /// The language that a file's extension stands for.
    pub fn front_end_for(&self, file: &Path) -> Result<&FrontEnd, Diagnostic> {
        self.front_ends.iter().find(|each| has_extension(file, each.extension)).ok_or_else(|| {
            let known: Vec<String> = self
                .front_ends
                .iter()
                .map(|each| format!("{} (.{})", each.name, each.extension))
                .collect();
            let message = format!("the name of `{}` does not tell its language", file.display());
            Diagnostic::error("usage", message)
                .help(format!("rename it, or give `--lang`: {}", known.join(", ")))
        })
    }

    /// The machine whose code a file's extension stands for.
    pub fn target_for(&self, file: &Path) -> Option<&Target> {
        self.targets.iter().find(|target| Platform::from(*target).owns(file))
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

impl FrontEnd {
    /// A language whose text `chain` turns into the shared IR.
    pub fn new(
        name: &'static str,
        extension: &'static str,
        home: &'static str,
        chain: Chain<Source, source::Tree>,
    ) -> Self {
        Self { name, extension, home, dialect: None, chains: Variants::alike(chain.into()) }
    }

    /// Lets `fuzz` generate programs in it.
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// Gives `--textbook` a chain of its own.
    pub fn with_textbook(mut self, chain: Chain<Source, source::Tree>) -> Self {
        self.chains.textbook = chain.into();
        self
    }

    /// The whole chain from this language to a machine.
    pub fn route_to(&self, target: &Target, variant: Variant) -> Result<Route, Diagnostic> {
        if variant == Variant::Textbook && target.name != self.home {
            let message = format!(
                "the textbook compiles {} for {} alone, not for {}",
                self.name, self.home, target.name
            );
            return Err(Diagnostic::error("usage", message));
        }
        if let Some((_, misfit)) = target.chains.misfits.iter().find(|(its, _)| *its == variant) {
            let message = format!("an edit does not fit the {variant} chain: {}", misfit.message);
            return Err(Diagnostic::error("usage", message));
        }
        let chain = self.chains.get(variant).followed_by(target.chain(variant))?;
        Ok(Route { front_end: self.clone(), target: target.clone(), variant, chain })
    }
}

impl Target {
    /// A machine for which `chain` compiles the shared IR.
    pub fn new<Code: Ir>(name: &'static str, word: Word, chain: Chain<source::Tree, Code>) -> Self {
        let load: Loader = |name, bytes| Ok(Arc::new(Code::from_file(name, bytes)?));
        let chains = Variants::alike(chain.into());
        Self { name, word, other_extensions: &[], chains, load, frame_map: |_| None }
    }

    /// Gives `--textbook` an edited copy of the plain chain.
    ///
    /// # Panics
    /// If the edit does not fit.
    #[track_caller]
    pub fn with_textbook(
        mut self,
        edit: impl FnOnce(&AnyChain) -> Result<AnyChain, Diagnostic>,
    ) -> Self {
        self.chains.textbook = edit(&self.chains.plain).unwrap_or_else(|misfit| panic!("{misfit}"));
        self
    }

    /// Gives `-O` a chain of its own.
    pub fn with_optimising<Code: Ir>(mut self, chain: Chain<source::Tree, Code>) -> Self {
        self.chains.optimising = chain.into();
        self
    }

    /// Lets `debug` and `explore` find variables in its machine. `frame_map` is given the rungs up
    /// to the one that runs.
    pub fn with_frame_map(self, frame_map: fn(&[Rung]) -> Option<Box<dyn FrameMap>>) -> Self {
        Self { frame_map, ..self }
    }

    /// Lets its files have these extensions too.
    pub fn with_extensions(self, other_extensions: &'static [&'static str]) -> Self {
        Self { other_extensions, ..self }
    }

    /// Its passes, from the shared IR on.
    pub fn chain(&self, variant: Variant) -> &AnyChain {
        self.chains.get(variant)
    }

    /// Reads a file of its machine code.
    pub fn load(&self, name: &str, bytes: &[u8]) -> Result<Arc<dyn Ir>, Diagnostic> {
        (self.load)(name, bytes)
    }
}

#[doc(hidden)]
impl From<&Target> for Platform {
    fn from(&Target { name, word, other_extensions, load, frame_map, .. }: &Target) -> Self {
        let promotes = |program: &dyn Ir| (program as &dyn Any).is::<promoted::Tree>();
        Self { name, word, other_extensions, load, frame_map, promotes }
    }
}

impl Variants {
    fn alike(plain: AnyChain) -> Self {
        Self { textbook: plain.clone(), optimising: plain.clone(), plain, misfits: Vec::new() }
    }

    fn get(&self, variant: Variant) -> &AnyChain {
        match variant {
            Variant::Textbook => &self.textbook,
            Variant::Optimising => &self.optimising,
            _ => &self.plain,
        }
    }
}

fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str> + Clone) -> Diagnostic {
    let all = known.clone().collect::<Vec<_>>().join(", ");
    let error = Diagnostic::error("usage", format!("there is no {what} `{name}`"));
    error.help(format!("the {what}s are {all}")).suggest(name, known)
}
