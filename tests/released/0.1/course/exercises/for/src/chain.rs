//! Where the pass stands.

use rungs::prelude::*;

use super::language::DIALECT;
use super::lower_for::LowerFor;

/// The standard compiler, with one more language. It needs no grammar, since `Parse` reads the
/// notation that `language!` gave it.
pub fn compiler() -> Compiler {
    let chain = Chain::new(Parse::default()).then(LowerFor);
    let front_end = FrontEnd::new("for", "for", "tm", chain).with_dialect(DIALECT);
    Compiler::standard().with_front_end(front_end)
}
