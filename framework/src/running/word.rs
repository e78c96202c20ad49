//! The target's integers. Every rung of a chain computes with them, so all agree exactly.

use std::cmp::Ordering;

use num_bigint::BigInt;

use crate::{Exhausted, Int, Op, Stop, Trap};

/// The integers of a machine, and what becomes of a result that is not one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// Two's complement: the result wraps.
    Wrapping {
        /// The width, from 2 to 64.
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
            (Self::Wrapping { bits }, Some(small)) => Ok(wrap(small, bits).into()),
            (Self::Wrapping { bits }, None) => {
                let low = exact.big().as_ref() & BigInt::from(u64::MAX);
                Ok(wrap(u64::try_from(low).expect("64 bits fit").cast_signed(), bits).into())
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
                let low = digits.fold(0, |n: i64, digit| n.wrapping_mul(10).wrapping_add(digit));
                Ok(wrap(low, bits).into())
            }
            Self::Trapping { .. } => self.fit(Int::parse(text).ok_or(Trap::Overflow)?),
            Self::Unbounded => Ok(Int::parse(text).ok_or(Exhausted::Integer)?),
        }
    }

    /// The same bits taken as unsigned. Only a word that wraps has such a second reading.
    pub fn unsigned(self, value: &Int) -> Int {
        match (self, value.to::<i64>()) {
            (Self::Wrapping { bits }, Some(small)) => {
                Int::from(small.cast_unsigned() & (u64::MAX >> (u64::BITS - bits)))
            }
            _ => value.clone(),
        }
    }

    /// Computes `left op right`. Comparisons are true to the values, and give 1 or 0.
    #[inline(always)]
    pub fn apply(self, op: Op, left: &Int, right: &Int) -> Result<Int, Stop> {
        let small = left.to().zip(right.to());
        match small.and_then(|(left, right)| self.apply_to_small(op, left, right)) {
            Some(result) => Ok(result.into()),
            None => self.apply_to_any(op, left, right),
        }
    }

    /// A short cut for the usual case, in which nothing is large and nothing goes wrong.
    #[inline(always)]
    fn apply_to_small(self, op: Op, left: i64, right: i64) -> Option<i64> {
        let exact = match op {
            Op::Add => left.checked_add(right)?,
            Op::Sub => left.checked_sub(right)?,
            Op::Mul => left.checked_mul(right)?,
            Op::Div => left.checked_div(right)?,
            _ => return truth(op, left.cmp(&right), [left != 0, right != 0]).map(i64::from),
        };
        match self {
            Self::Wrapping { bits } => Some(wrap(exact, bits)),
            Self::Trapping { max } => (-max..=max).contains(&exact).then_some(exact),
            Self::Unbounded => Some(exact),
        }
    }

    #[cold]
    fn apply_to_any(self, op: Op, left: &Int, right: &Int) -> Result<Int, Stop> {
        super::effort::spend(op, left, right)?;
        if let Some(holds) = truth(op, left.cmp(right), [!left.is_zero(), !right.is_zero()]) {
            return Ok(holds.into());
        }
        let exact = match op {
            Op::Add => &*left.big() + &*right.big(),
            Op::Sub => &*left.big() - &*right.big(),
            Op::Mul => &*left.big() * &*right.big(),
            Op::Div if right.is_zero() => return Err(Trap::Divide.into()),
            Op::Div => &*left.big() / &*right.big(),
            unsigned => {
                return self.apply(unsigned.signed(), &self.unsigned(left), &self.unsigned(right));
            }
        };
        self.fit(Int::bounded(exact).ok_or(Exhausted::Integer)?)
    }
}

/// The result of a signed comparison or a logical operator, from how its operands compare and
/// which of them are true.
#[inline(always)]
fn truth(op: Op, order: Ordering, [left, right]: [bool; 2]) -> Option<bool> {
    Some(match op {
        Op::Or => left || right,
        Op::And => left && right,
        Op::Eq => order.is_eq(),
        Op::Ne => order.is_ne(),
        Op::Lt => order.is_lt(),
        Op::Le => order.is_le(),
        Op::Gt => order.is_gt(),
        Op::Ge => order.is_ge(),
        Op::Add | Op::Sub | Op::Mul | Op::Div => return None,
        Op::UnsignedLt | Op::UnsignedGt | Op::UnsignedDiv => return None,
    })
}

#[inline]
fn wrap(value: i64, bits: u32) -> i64 {
    let spare = i64::BITS - bits;
    value << spare >> spare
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
    fn a_word_of_64_bits_is_the_hosts() {
        let word = Word::Wrapping { bits: 64 };
        let edges = [i64::MIN, i64::MIN + 1, -3, -1, 1, 2, 1 << 32, i64::MAX];
        for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
            let results = [
                (Op::Add, a.wrapping_add(b)),
                (Op::Sub, a.wrapping_sub(b)),
                (Op::Mul, a.wrapping_mul(b)),
                (Op::Div, a.wrapping_div(b)),
                (Op::UnsignedDiv, (a as u64 / b as u64) as i64),
                (Op::UnsignedLt, ((a as u64) < b as u64).into()),
            ];
            for (op, right) in results {
                assert_eq!(apply(word, a, op, b), Ok(right.to_string()), "{a} {op} {b}");
            }
        }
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
