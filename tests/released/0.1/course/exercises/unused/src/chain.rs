//! Where the pass stands.

use rungs::prelude::*;

use super::unused::Unused;

/// The standard compiler, with `unused` in every chain.
pub fn compiler() -> Compiler {
    Compiler::standard()
        .edit(|chain| chain.insert_after("typecheck", Unused::default()))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}
