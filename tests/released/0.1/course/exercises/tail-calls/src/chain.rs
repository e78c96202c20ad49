//! Where the pass stands.

use rungs::prelude::*;

use super::tail_calls::TailCalls;

/// The standard compiler, with `tail-calls` in every chain.
pub fn compiler() -> Compiler {
    Compiler::standard()
        .edit(|chain| chain.insert_after("booleans", TailCalls::default()))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}
