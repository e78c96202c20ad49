//! Where the pass stands.

use rungs::prelude::*;

use super::thread_jumps::ThreadJumps;

/// The standard compiler, with `thread-jumps` in every chain.
pub fn compiler() -> Compiler {
    Compiler::standard()
        .edit(|chain| chain.insert_after("flatten", ThreadJumps::default()))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}
