//! Where the pass stands.

use rungs::prelude::*;

use super::fold::Fold;

/// The standard compiler, with `fold` in every chain.
pub fn compiler() -> Compiler {
    Compiler::standard()
        .edit(|chain| chain.insert_after("booleans", Fold))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}
