//! Where the passes stand.

use rungs::prelude::*;

use super::double::Double;
use super::simplify::Simplify;

/// The standard compiler, with `simplify` and `double` in every chain.
pub fn compiler() -> Compiler {
    Compiler::standard()
        .edit(|chain| {
            let chain = chain.insert_after("booleans", Simplify)?;
            chain.insert_after("simplify", Double)
        })
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}
