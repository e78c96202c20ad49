//! Where the pass stands.

use rungs::prelude::*;

use super::convert_closures::ConvertClosures;

/// The standard compiler, with this `convert-closures` in the place of L_lambda's own.
pub fn compiler() -> Compiler {
    Compiler::standard()
        .edit_ladder("lambda", |chain| {
            chain.replace("convert-closures", ConvertClosures::default())
        })
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}
