//! Where the pass stands.

use rungs::prelude::*;

use super::inline::Inline;

/// The standard compiler, with `inline` in every chain.
pub fn compiler() -> Compiler {
    Compiler::standard()
        .edit(|chain| chain.insert_after("subscripts", Inline::default()))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}
