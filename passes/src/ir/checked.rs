//! The languages of programs that have been found valid.

use rungs_framework::language;

use super::source;

language! {
    /// Programs in which no name is declared twice, so the order of declarations does not matter.
    pub mod resolved extends source {
        /// A scope. Its names are visible throughout.
        Block { decls: Vec<Decl>, body: Stmt } = "begin" { decls / body } "end"
            => |m| m.unique_scope(decls, body);
        Decl { - Constant; - Forward; }
    }
}

language! {
    /// Programs that keep the static rules.
    pub mod typed extends resolved {}
}
