//! Where a ladder ends.

use std::path::Path;
use std::sync::Arc;

use rungs_framework::inspect::FrameMap;
use rungs_framework::{Diagnostic, Ir, Rung, Word};

use crate::file::has_extension;

/// A machine, without the passes that compile for it.
#[derive(Clone, Copy)]
pub struct Platform {
    /// The name that `--target` takes, which is also the extension of its files.
    pub name: &'static str,
    /// The extension that `build` gives them, which as a rule is the same.
    pub extension: &'static str,
    /// Its integers.
    pub word: Word,
    /// Whether it has files at all. A ladder may end short of any machine.
    pub has_files: bool,
    /// Further extensions that its files may have.
    pub other_extensions: &'static [&'static str],
    /// Reads such a file.
    pub load: Loader,
    /// Finds the frames of its code.
    pub frame_map: Mapper,
    /// Whether a program is in an IR that takes variables out of their frames.
    pub promotes: fn(&dyn Ir) -> bool,
}

/// Reads a file of machine code, given its name and its bytes.
pub type Loader = fn(&str, &[u8]) -> Result<Arc<dyn Ir>, Diagnostic>;
/// Gives the frame map for the last of these rungs.
pub type Mapper = fn(&[Rung]) -> Option<Box<dyn FrameMap>>;

impl Platform {
    /// Whether a file's extension is that of its machine code.
    pub fn owns(&self, file: &Path) -> bool {
        let mut extensions = [&self.name, &self.extension].into_iter().chain(self.other_extensions);
        self.has_files && extensions.any(|its| has_extension(file, its))
    }
}
