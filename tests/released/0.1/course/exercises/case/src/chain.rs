//! Where the pass stands.

use rungs::prelude::*;

use super::language::DIALECT;
use super::lower_case::LowerCase;

/// The standard compiler, with one more language. It needs no grammar, since `Parse` reads the
/// notation that `language!` gave it.
pub fn compiler() -> Compiler {
    let chain = Chain::new(Parse::default()).then(LowerCase);
    let front_end = FrontEnd::new("case", "case", "tm", chain).with_dialect(DIALECT);
    Compiler::standard().with_front_end(front_end)
}
