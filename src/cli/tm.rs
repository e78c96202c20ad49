//! `rungs tm`

use std::path::Path;

use super::{Outcome, usage};

pub fn tm(_file: &Path, _memory: Option<usize>) -> Outcome {
    Err(usage("the console is not built yet; `rungs run` runs the file"))
}
