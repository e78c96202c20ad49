//! Words that know whether a program may rely on them.

use std::fmt::{self, Display};

use super::Register;

/// What a register or a word of memory holds.
#[derive(Clone, Copy)]
pub struct Value {
    pub bits: u64,
    pub taint: Taint,
}

/// Why the bits of a value mean nothing, if that is so.
///
/// A taint moves with its value, since a function may well save a register that nobody has set.
/// It is a breach only to test, compute with or print such a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Taint(u8);

impl Taint {
    pub const NONE: Self = Self(0);
    pub const UNSET: Self = Self(1);
    /// Only the low part of a register has been set, as by `sete %al`.
    pub const HIGH_PART: Self = Self(2);
    /// It lay below `%rsp` during a call.
    pub const BELOW_STACK: Self = Self(3);
    const FIRST_SPOILED: u8 = 4;
    /// It marks a word of memory where `link` may put something else, and never moves from there.
    pub const FENCE: Self = Self(u8::MAX);

    /// It was in a caller-saved register during a call.
    pub const fn spoiled(register: Register) -> Self {
        Self(Self::FIRST_SPOILED + register as u8)
    }

    /// Whether a call is to blame.
    pub fn is_from_a_call(self) -> bool {
        self.0 >= Self::BELOW_STACK.0
    }
}

impl Value {
    pub const UNSET: Self = Self { bits: 0, taint: Taint::UNSET };
}

impl From<u64> for Value {
    #[inline(always)]
    fn from(bits: u64) -> Self {
        Self { bits, taint: Taint::NONE }
    }
}

/// A value with this taint, in words.
impl Display for Taint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::NONE => write!(f, "a value"),
            Self::UNSET => write!(f, "a word that was never set"),
            Self::HIGH_PART => write!(f, "a register of which only the low part was set"),
            Self::BELOW_STACK => write!(f, "a word that lay below %rsp during a call"),
            Self(spoiled) => {
                let register = Register::ALL[usize::from(spoiled - Self::FIRST_SPOILED)];
                write!(f, "what %{register} held across a call, which may spoil it")
            }
        }
    }
}
