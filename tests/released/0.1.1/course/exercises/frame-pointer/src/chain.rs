//! Where the pass stands.

use rungs::prelude::*;

use super::frames::PreludeAndConclusion;

/// The standard compiler, with this `prelude-and-conclusion` in the place of L_lambda's own.
pub fn compiler() -> Compiler {
    Compiler::standard()
        .edit_ladder("lambda", |chain| {
            chain.replace("prelude-and-conclusion", PreludeAndConclusion)
        })
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}
