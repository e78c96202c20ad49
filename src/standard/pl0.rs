//! PL/0, which brings no machine of its own. AM has the static links that it needs.

use rungs_passes::front::pl0;

use crate::{Chain, Compiler, FrontEnd};

pub fn add(compiler: Compiler) -> Compiler {
    let front_end = FrontEnd::new("pl0", "pl0", "am", Chain::new(pl0::Parse));
    compiler.with_front_end(front_end.with_dialect(pl0::DIALECT))
}
