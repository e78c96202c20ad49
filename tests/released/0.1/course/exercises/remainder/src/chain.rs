//! Where the pass stands.

use rungs::prelude::*;

use super::language::DIALECT;
use super::lower_remainder::LowerRemainder;

/// The standard compiler, with one more language. It needs no grammar, since `Parse` reads the
/// notation that `language!` gave it.
pub fn compiler() -> Compiler {
    let chain = Chain::new(Parse::default()).then(LowerRemainder::default());
    let front_end = FrontEnd::new("remainder", "rem", "tm", chain).with_dialect(DIALECT);
    Compiler::standard().with_front_end(front_end)
}
