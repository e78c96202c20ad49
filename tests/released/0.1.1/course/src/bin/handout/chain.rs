//! Where the passes stand.

use rungs::Compiler;

/// The standard compiler, with this crate's passes in place of its own.
pub fn compiler() -> Compiler {
    Compiler::standard()
        .with_written("lower-while", crate::lower_while::LowerWhile)
        .with_written("uniquify", crate::uniquify::Uniquify)
}
