//! Where the pass stands.

use rungs::prelude::*;

use super::peephole::Peephole;

/// The standard compiler, with `peephole` in the chains for tm.
pub fn compiler() -> Compiler {
    Compiler::standard()
        .edit_target("tm", |chain| chain.insert_after("select", Peephole))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}
