//! The binary operators.

crate::keywords! {
    /// An operator on two words. [`Word::apply`](crate::Word::apply) says what each one does.
    ///
    /// Signedness belongs to the operator, not to a type. A comparison gives 1 or 0.
    pub enum Op: "an operator" {
        /// Either operand is true. Both are evaluated.
        Or = "|" @ 1,
        /// Both operands are true. Both are evaluated.
        And = "&" @ 2,
        /// Equal.
        Eq = "=" @ 3,
        /// Not equal.
        Ne = "<>" @ 3,
        /// Less.
        Lt = "<" @ 3,
        /// Less or equal.
        Le = "<=" @ 3,
        /// Greater.
        Gt = ">" @ 3,
        /// Greater or equal.
        Ge = ">=" @ 3,
        /// Less, on unsigned words.
        UnsignedLt = "below" @ 3,
        /// Greater, on unsigned words.
        UnsignedGt = "above" @ 3,
        /// The sum.
        Add = "+" @ 4,
        /// The difference.
        Sub = "-" @ 4,
        /// The product.
        Mul = "*" @ 5,
        /// The quotient, truncated toward zero.
        Div = "/" @ 5,
        /// The quotient of unsigned words.
        UnsignedDiv = "udiv" @ 5,
    }
}

impl Op {
    /// Whether it compares its operands.
    pub fn compares(self) -> bool {
        (Self::Eq..=Self::UnsignedGt).contains(&self)
    }

    /// The signed form of an unsigned operator. Any other is its own.
    pub fn signed(self) -> Self {
        match self {
            Self::UnsignedLt => Self::Lt,
            Self::UnsignedGt => Self::Gt,
            Self::UnsignedDiv => Self::Div,
            signed => signed,
        }
    }
}
