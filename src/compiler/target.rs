//! A machine, and the way to it.

use std::any::Any;
use std::sync::Arc;

use rungs_tools::{Loader, Mapper, Platform};

use super::variants::Variants;
use crate::flow::pictures::BlockIr;
use crate::inspect::FrameMap;
use crate::ir::{promoted, source};
use crate::{AnyChain, Chain, Diagnostic, Ir, Rung, Variant, Word};

/// A machine: the passes from the shared [`source`] IR to its code.
#[derive(Clone)]
pub struct Target {
    /// The name that `--target` takes, which is also the extension of its files.
    pub name: &'static str,
    /// Its integers, with which every rung of its chains computes.
    pub word: Word,
    /// Further extensions that its files may have.
    pub other_extensions: &'static [&'static str],
    /// The extension of the files that `build` writes.
    pub(crate) extension: &'static str,
    pub(super) chains: Variants,
    /// The ladder that ends here, if it is a ladder's own. Its chains then start at source text.
    pub(crate) ladder: Option<&'static str>,
    /// A ladder may end short of any machine, and then has no files of code.
    pub(crate) has_files: bool,
    /// The later it was added to its compiler, the higher.
    pub(super) rank: usize,
    load: Loader,
    pub(super) frame_map: Mapper,
    /// The IRs of its own that describe their blocks.
    pub(crate) blocks: Vec<BlockIr>,
}

impl Target {
    /// A machine for which `chain` compiles the shared IR.
    pub fn new<Code: Ir>(name: &'static str, word: Word, chain: Chain<source::Tree, Code>) -> Self {
        Self::at_end_of(name, word, chain)
    }

    pub(super) fn at_end_of<I, Code: Ir>(
        name: &'static str,
        word: Word,
        chain: Chain<I, Code>,
    ) -> Self {
        Self {
            name,
            word,
            other_extensions: &[],
            extension: name,
            chains: Variants::alike(chain.into()),
            ladder: None,
            has_files: true,
            rank: 0,
            load: |name, bytes| Ok(Arc::new(Code::from_file(name, bytes)?)),
            frame_map: |_| None,
            blocks: Vec::new(),
        }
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

    /// Has `build` give its files this extension, and not its name. Files of both kinds run.
    pub fn writing(self, extension: &'static str) -> Self {
        Self { extension, ..self }
    }

    /// Its passes, from the shared IR on. Those of a ladder's machine are the whole ladder.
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
    fn from(target: &Target) -> Self {
        let Target { name, extension, word, has_files, other_extensions, load, frame_map, .. } =
            *target;
        let promotes = |program: &dyn Ir| (program as &dyn Any).is::<promoted::Tree>();
        Self { name, extension, word, has_files, other_extensions, load, frame_map, promotes }
    }
}
