//! Integers of any size, which cost little while they are small.

use std::borrow::Cow;
use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;

use super::{Terminal, Token};

/// An integer. Arithmetic on it goes through a [`Word`](crate::Word).
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Size);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Size {
    Small(i64),
    /// Never a value that is small.
    Big(Arc<Metered>),
}

impl Int {
    /// Zero.
    pub const ZERO: Self = Self(Size::Small(0));

    /// The most bits that one integer may hold.
    pub const MAX_BITS: u64 = 1 << 20;

    /// Reads decimal digits after an optional sign. Gives nothing past [`Int::MAX_BITS`].
    pub fn parse(text: &str) -> Option<Self> {
        if let Ok(small) = text.parse::<i64>() {
            return Some(small.into());
        }
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        // A digit is worth more than three bits, and parsing is quadratic.
        let plausible = digits.trim_start_matches('0').len() as u64 <= Self::MAX_BITS / 3;
        let valid = plausible && digits.bytes().all(|byte| byte.is_ascii_digit());
        Self::bounded(valid.then(|| text.parse().ok())??)
    }

    /// The value as one of Rust's integers, if it fits both that and an `i64`.
    #[inline]
    pub fn to<T: TryFrom<i64>>(&self) -> Option<T> {
        if let Size::Small(small) = self.0 { small.try_into().ok() } else { None }
    }

    /// Whether it is 0, which is also false.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Size::Small(0))
    }

    /// The bytes that this thread's large integers hold, counted from an arbitrary start.
    pub fn heap_bytes() -> isize {
        HEAP_BYTES.get()
    }

    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Size::Small(small) => Cow::Owned(BigInt::from(*small)),
            Size::Big(big) => Cow::Borrowed(&big.0),
        }
    }

    pub(crate) fn bounded(value: BigInt) -> Option<Self> {
        (value.bits() <= Self::MAX_BITS).then(|| Self::from_big(value))
    }

    fn from_big(value: BigInt) -> Self {
        match i64::try_from(&value) {
            Ok(small) => Self(Size::Small(small)),
            Err(_) => Self(Size::Big(Arc::new(Metered::new(value)))),
        }
    }
}

thread_local! {
    static HEAP_BYTES: Cell<isize> = const { Cell::new(0) };
}

/// A large integer that counts toward the memory budget for as long as it lives.
#[derive(PartialEq, Eq, Hash)]
struct Metered(BigInt);

impl Metered {
    fn new(value: BigInt) -> Self {
        let metered = Self(value);
        HEAP_BYTES.set(HEAP_BYTES.get() + metered.bytes());
        metered
    }

    fn bytes(&self) -> isize {
        const OVERHEAD: isize = 64;
        self.0.bits() as isize / 8 + OVERHEAD
    }
}

impl Drop for Metered {
    fn drop(&mut self) {
        HEAP_BYTES.set(HEAP_BYTES.get() - self.bytes());
    }
}

macro_rules! from_primitives {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Int {
            #[inline]
            fn from(value: $primitive) -> Self {
                let value = value as i128;
                i64::try_from(value).map_or_else(|_| Self::from_big(value.into()), |small| Self(Size::Small(small)))
            }
        }
    )*};
}

from_primitives!(bool, u8, i16, i32, u32, i64, u64, usize);

impl From<&Int> for Int {
    fn from(value: &Int) -> Self {
        value.clone()
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Size::Small(left), Size::Small(right)) => left.cmp(right),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Terminal for Int {
    const EXPECTED: &'static str = "a number";

    fn print(&self) -> Token {
        Token::Number(self.clone())
    }

    fn read(token: &Token) -> Option<Self> {
        if let Token::Number(number) = token { Some(number.clone()) } else { None }
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Size::Small(small) => fmt::Display::fmt(small, f),
            Size::Big(big) => fmt::Display::fmt(&big.0, f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
