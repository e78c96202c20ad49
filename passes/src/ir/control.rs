//! The languages on the way to one loop, one conditional expression and one kind of value.

use rungs_framework::language;

use super::typed;

language! {
    /// Programs without `while`.
    pub mod unwhiled extends typed { Stmt { - While } }
}

language! {
    /// Programs whose only loop is `Forever`.
    pub mod looped extends unwhiled { Stmt { - Repeat } }
}

language! {
    /// Programs whose only conditional expression is `Choose`.
    pub mod chosen extends looped { Expr { - AndAlso; - OrElse } }
}

// ANCHOR: numeric
language! {
    /// Programs in which every value is a number.
    pub mod numeric extends chosen { Expr { - True; - False } }
}
// ANCHOR_END: numeric
