//! The target's integers. Every rung of a chain computes with them, so all agree exactly.

use num_bigint::BigInt;

use crate::{Exhausted, Int, Op, Stop, Trap};

/// The integers of a machine, and what becomes of a result that is not one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// Two's complement: the result wraps.
    Wrapping {
        /// The width, from 2 to 63.
        bits: u32,
    },
    /// From `-max` to `max`: anything else is the trap `overflow`.
    Trapping {
        /// The largest value.
        max: i64,
    },
    /// Any integer, up to [`Int::MAX_BITS`].
    Unbounded,
}

impl Word {
    /// The largest of its integers, if there is one.
    pub fn max(self) -> Option<i64> {
        match self {
            Self::Wrapping { bits } => Some(i64::MAX >> (i64::BITS - bits)),
            Self::Trapping { max } => Some(max),
            Self::Unbounded => None,
        }
    }

    /// Whether `value` is one of this word's integers.
    pub fn holds(self, value: &Int) -> bool {
        self.fit(value.clone()).is_ok_and(|fitted| fitted == *value)
    }

    /// What the machine makes of an exact result.
    #[inline]
    pub fn fit(self, exact: Int) -> Result<Int, Stop> {
        match (self, exact.to::<i64>()) {
            (Self::Unbounded, _) => Ok(exact),
            (Self::Wrapping { bits }, Some(small)) => Ok(wrap(small, bits)),
            (Self::Wrapping { bits }, None) => {
                let low = exact.big().as_ref() & BigInt::from(i64::MAX);
                Ok(wrap(low.try_into().expect("63 bits fit"), bits))
            }
            (Self::Trapping { max }, Some(small)) if (-max..=max).contains(&small) => Ok(exact),
            (Self::Trapping { .. }, _) => Err(Trap::Overflow.into()),
        }
    }

    /// What the machine makes of a decimal number, with an optional sign.
    pub fn parse(self, text: &str) -> Result<Int, Stop> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Trap::Input.into());
        }
        match self {
            Self::Wrapping { bits } => {
                let sign = if text.starts_with('-') { -1 } else { 1 };
                let digits = digits.bytes().map(|digit| sign * i64::from(digit - b'0'));
                Ok(wrap(
                    digits.fold(0, |n: i64, digit| n.wrapping_mul(10).wrapping_add(digit)),
                    bits,
                ))
            }
            Self::Trapping { .. } => self.fit(Int::parse(text).ok_or(Trap::Overflow)?),
            Self::Unbounded => Ok(Int::parse(text).ok_or(Exhausted::Integer)?),
        }
    }

    /// The same bits taken as unsigned. Only a word that wraps has such a second reading.
    pub fn unsigned(self, value: &Int) -> Int {
        match (self, value.to::<i64>()) {
            (Self::Wrapping { bits }, Some(small)) => Int::from(small & (i64::MAX >> (63 - bits))),
            _ => value.clone(),
        }
    }

    /// Computes `left op right`. Comparisons are true to the values, and give 1 or 0.
    #[inline]
    pub fn apply(self, op: Op, left: &Int, right: &Int) -> Result<Int, Stop> {
        let truth = match op {
            Op::Add => return self.compute(left, right, i64::checked_add, |l, r| l + r),
            Op::Sub => return self.compute(left, right, i64::checked_sub, |l, r| l - r),
            Op::Mul => return self.compute(left, right, i64::checked_mul, |l, r| l * r),
            Op::Div if right.is_zero() => return Err(Trap::Divide.into()),
            Op::Div => return self.compute(left, right, i64::checked_div, |l, r| l / r),
            Op::UnsignedLt | Op::UnsignedGt | Op::UnsignedDiv => {
                return self.apply(op.signed(), &self.unsigned(left), &self.unsigned(right));
            }
            Op::Or => !left.is_zero() || !right.is_zero(),
            Op::And => !left.is_zero() && !right.is_zero(),
            Op::Eq => left == right,
            Op::Ne => left != right,
            Op::Lt => left < right,
            Op::Le => left <= right,
            Op::Gt => left > right,
            Op::Ge => left >= right,
        };
        Ok(truth.into())
    }

    #[inline]
    fn compute(
        self,
        left: &Int,
        right: &Int,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Result<Int, Stop> {
        self.fit(match left.to().zip(right.to()).and_then(|(left, right)| small(left, right)) {
            Some(exact) => exact.into(),
            None => Int::bounded(big(&left.big(), &right.big())).ok_or(Exhausted::Integer)?,
        })
    }
}

#[inline]
fn wrap(value: i64, bits: u32) -> Int {
    let spare = i64::BITS - bits;
    Int::from(value << spare >> spare)
}

#[cfg(test)]
mod tests {
    use super::*;

    const W32: Word = Word::Wrapping { bits: 32 };
    const W16: Word = Word::Trapping { max: 32767 };

    fn apply(word: Word, left: i64, op: Op, right: i64) -> Result<String, Stop> {
        word.apply(op, &left.into(), &right.into()).map(|value| value.to_string())
    }

    #[test]
    fn each_word_overflows_in_its_own_way() {
        assert_eq!(apply(W32, -2147483648, Op::Div, -1).unwrap(), "-2147483648");
        assert_eq!(apply(W16, -32767, Op::Sub, 1), Err(Trap::Overflow.into()));
        assert_eq!(apply(Word::Unbounded, i64::MIN, Op::Div, -1).unwrap(), "9223372036854775808");
        assert_eq!(apply(Word::Wrapping { bits: 63 }, -(1 << 61) - 1, Op::Mul, 8).unwrap(), "-8");
    }

    #[test]
    fn unsigned_operators_reread_the_sign_bit() {
        assert_eq!(apply(W32, -1, Op::UnsignedDiv, 2).unwrap(), "2147483647");
        assert_eq!(apply(W32, -1, Op::UnsignedGt, 1).unwrap(), "1");
    }

    #[test]
    fn a_number_of_any_length_wraps() {
        assert_eq!(W32.parse("-340282366920938463463374607431768211457"), Ok(Int::from(-1)));
        assert_eq!(W32.parse("12x"), Err(Trap::Input.into()));
    }
}
