//! Where the pass stands.

use rungs::prelude::*;

use super::simplify::Simplify;

/// The standard compiler, with `simplify` in every chain.
pub fn compiler() -> Compiler {
    Compiler::standard()
        .edit(|chain| chain.insert_after("booleans", Simplify))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}
