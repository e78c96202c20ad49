//! The leaves of a tree: names, numbers, texts and operators.

mod int;
mod name;
mod op;
mod text;

pub use self::int::Int;
pub use self::name::{Name, Names};
pub use self::op::Op;
pub use self::text::Text;

/// A type that a field of a production may have, besides a nonterminal. It is one token.
///
/// For an enum of fixed words, [`keywords!`](crate::keywords) writes this.
pub trait Terminal: Clone + Send + Sync + 'static {
    /// What a message calls it: `a name`.
    const EXPECTED: &'static str;
    /// The keywords and symbols that it is spelt with.
    const WORDS: &'static [&'static str] = &[];

    /// Its token.
    fn print(&self) -> Token;

    /// The value of a token, if the token is one of this type.
    fn read(token: &Token) -> Option<Self>;

    /// How tightly it binds, when it stands between two operands.
    fn precedence(&self) -> u8 {
        0
    }
}

/// One token of a dump.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Token {
    /// A keyword or a symbol.
    Word(&'static str),
    /// A name.
    Name(Name),
    /// A number.
    Number(Int),
    /// A text in quotes.
    Text(Text),
}

/// Declares an enum that is a [`Terminal`], with one word for each variant.
///
/// ```
/// # use rungs_framework as rungs;
/// rungs::keywords! {
///     /// Which way a loop counts.
///     pub enum Direction: "`to` or `downto`" {
///         /// Upward.
///         Up = "to",
///         /// Downward.
///         Down = "downto",
///     }
/// }
/// assert_eq!(Direction::Down.to_string(), "downto");
/// ```
///
/// An operator gives its precedence too, as in `Add = "+" @ 4`.
#[macro_export]
macro_rules! keywords {
    (
        $(#[$meta:meta])* $visibility:vis enum $name:ident: $expected:literal {
            $($(#[$variant_meta:meta])* $variant:ident = $word:literal $(@ $level:literal)?),* $(,)?
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility enum $name { $($(#[$variant_meta])* $variant),* }

        impl $name {
            /// How it is spelt.
            pub fn word(self) -> &'static str {
                match self { $(Self::$variant => $word),* }
            }

            /// The one that is spelt so.
            pub fn from_word(word: &str) -> Option<Self> {
                match word { $($word => Some(Self::$variant),)* _ => None }
            }
        }

        impl $crate::Terminal for $name {
            const EXPECTED: &'static str = $expected;
            const WORDS: &'static [&'static str] = &[$($word),*];

            fn print(&self) -> $crate::Token {
                $crate::Token::Word(self.word())
            }

            fn read(token: &$crate::Token) -> Option<Self> {
                let $crate::Token::Word(word) = token else { return None };
                Self::from_word(word)
            }

            fn precedence(&self) -> u8 {
                match self { $(Self::$variant => 0 $(+ $level)?),* }
            }
        }

        impl ::std::fmt::Display for $name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter) -> ::std::fmt::Result {
                f.pad(self.word())
            }
        }
    };
}

keywords! {
    /// The ways to take a value from the input.
    pub enum Reading: "`read`" {
        /// A decimal number.
        Number = "read",
        /// A decimal number that must not be negative.
        Unsigned = "read_unsigned",
        /// One byte, or -1 at the end of the input.
        Byte = "read_byte",
    }
}

keywords! {
    /// The ways to give a value to the output.
    pub enum Writing: "`write` or `put`" {
        /// A decimal number and a newline.
        Line = "write",
        /// A decimal number and nothing more.
        Number = "put",
        /// The same, with the word taken as unsigned.
        Unsigned = "put_unsigned",
        /// One byte. A value outside 0 to 255 is the trap `output`.
        Byte = "put_byte",
    }
}

macro_rules! integer_terminals {
    ($($integer:ty: $expected:literal),*) => {$(
        impl Terminal for $integer {
            const EXPECTED: &'static str = $expected;

            fn print(&self) -> Token {
                Token::Number(Int::from(*self))
            }

            fn read(token: &Token) -> Option<Self> {
                Int::read(token)?.to()
            }
        }
    )*};
}

integer_terminals! {
    i32: "a number of 32 bits",
    i64: "a number of 64 bits",
    u32: "a count",
    u64: "a count",
    usize: "a count"
}
