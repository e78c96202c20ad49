//! Where the pass stands.

use rungs::prelude::*;

use super::convert_closures::ConvertClosures;

/// The standard compiler, with this `convert-closures` in the place of L_lambda's own.
pub fn compiler() -> Compiler {
    Compiler::standard().with_written("convert-closures", ConvertClosures::default())
}
