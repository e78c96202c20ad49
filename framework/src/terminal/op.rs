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

    /// The comparison that holds exactly when this one does not, if there is one.
    pub fn negated(self) -> Option<Self> {
        let pairs = [(Self::Eq, Self::Ne), (Self::Lt, Self::Ge), (Self::Gt, Self::Le)];
        self.partner(&pairs)
    }

    /// The operator that gives the same with its operands swapped, if there is one.
    pub fn swapped(self) -> Option<Self> {
        let commutes =
            matches!(self, Self::Or | Self::And | Self::Eq | Self::Ne | Self::Add | Self::Mul);
        let pairs =
            [(Self::Lt, Self::Gt), (Self::Le, Self::Ge), (Self::UnsignedLt, Self::UnsignedGt)];
        if commutes { Some(self) } else { self.partner(&pairs) }
    }

    fn partner(self, pairs: &[(Self, Self)]) -> Option<Self> {
        let mut both_ways = pairs.iter().flat_map(|&(one, other)| [(one, other), (other, one)]);
        both_ways.find(|&(one, _)| one == self).map(|(_, other)| other)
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
