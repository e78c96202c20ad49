//! The four flags, the arithmetic that sets them, and the conditions that test them.

use std::fmt::{self, Display};

use super::{BinaryOp, Condition, Size};

const CARRY: u8 = 1;
const ZERO: u8 = 2;
const SIGN: u8 = 4;
const OVERFLOW: u8 = 8;
const ALL: u8 = 15;

/// The flags that are set, and those that the last instruction has left undefined.
#[derive(Clone, Copy)]
pub struct Flags {
    set: u8,
    undefined: u8,
}

/// A condition, ready to be tested.
#[derive(Clone, Copy)]
pub struct Test {
    /// One bit for each of the 16 states of the flags.
    truth: u16,
    needs: u8,
}

impl Flags {
    pub const UNDEFINED: Self = Self { set: 0, undefined: ALL };

    #[inline(always)]
    fn of(size: Size, result: u64, carry: bool, overflow: bool) -> Self {
        let (zero, sign) = (size.unsigned(result) == 0, size.signed(result) < 0);
        let flag = |flag: u8, is_set: bool| flag * u8::from(is_set);
        let set =
            flag(CARRY, carry) | flag(ZERO, zero) | flag(SIGN, sign) | flag(OVERFLOW, overflow);
        Self { set, undefined: 0 }
    }

    /// The flags after a multiplication.
    pub fn of_product(size: Size, low: u64, overflows: bool) -> Self {
        Self { undefined: ZERO | SIGN, ..Self::of(size, low, overflows, overflows) }
    }

    /// These flags, with the carry of `before`.
    pub fn keeping_carry(self, before: Self) -> Self {
        Self { set: self.set & !CARRY | before.set & CARRY, undefined: before.undefined & CARRY }
    }

    /// Computes `left op right`, where `left` is the destination, and sets the flags.
    #[inline(always)]
    pub fn compute(&mut self, op: BinaryOp, size: Size, left: u64, right: u64) -> u64 {
        let (left, right) = (size.unsigned(left), size.unsigned(right));
        let is_negative = |word| size.signed(word) < 0;
        let (result, carry, overflow) = match op {
            BinaryOp::Add => {
                let sum = size.unsigned(left.wrapping_add(right));
                (sum, sum < left, is_negative((sum ^ left) & (sum ^ right)))
            }
            BinaryOp::Sub | BinaryOp::Cmp => {
                let difference = left.wrapping_sub(right);
                (difference, left < right, is_negative((left ^ right) & (left ^ difference)))
            }
            BinaryOp::And | BinaryOp::Test => (left & right, false, false),
            BinaryOp::Or => (left | right, false, false),
            BinaryOp::Xor => (left ^ right, false, false),
            BinaryOp::Imul => {
                let (product, overflows) = size.signed(left).overflowing_mul(size.signed(right));
                let overflows = overflows || size.signed(product as u64) != product;
                *self = Self::of_product(size, product as u64, overflows);
                return product as u64;
            }
            BinaryOp::Sal | BinaryOp::Sar | BinaryOp::Shr => {
                return self.shift(op, size, left, right);
            }
            BinaryOp::Mov | BinaryOp::Lea | BinaryOp::Xchg => unreachable!("moves compute nothing"),
        };
        *self = Self::of(size, result, carry, overflow);
        result
    }

    /// The carry is the last bit that is shifted out.
    fn shift(&mut self, op: BinaryOp, size: Size, word: u64, count: u64) -> u64 {
        let count = count as u32 % size.bits().max(u32::BITS);
        if count == 0 {
            return word;
        }
        let is_negative = |word| size.signed(word) < 0;
        let (result, carry, overflow) = match op {
            BinaryOp::Sal => {
                let carry = is_negative(word << (count - 1));
                (word << count, carry, carry != is_negative(word << count))
            }
            BinaryOp::Shr => (word >> count, word >> (count - 1) & 1 == 1, is_negative(word)),
            _ => {
                let word = size.signed(word);
                ((word >> count) as u64, word >> (count - 1) & 1 == 1, false)
            }
        };
        let undefined = match count {
            1 => 0,
            _ if count < size.bits() => OVERFLOW,
            _ => OVERFLOW | CARRY,
        };
        *self = Self { undefined, ..Self::of(size, result, carry, overflow) };
        result
    }

    /// Whether every flag that a test looks at has a meaning.
    #[inline(always)]
    pub fn decide(self, test: Test) -> bool {
        self.undefined & test.needs == 0
    }

    #[inline(always)]
    pub fn pass(self, test: Test) -> bool {
        test.truth >> self.set & 1 == 1
    }
}

impl From<Condition> for Test {
    fn from(condition: Condition) -> Self {
        let states = (0..=ALL).filter(|&set| holds(condition, set));
        let matters =
            |&flag: &u8| (0..=ALL).any(|set| holds(condition, set) != holds(condition, set ^ flag));
        Self {
            truth: states.map(|set| 1 << set).sum(),
            needs: [CARRY, ZERO, SIGN, OVERFLOW].into_iter().filter(matters).sum(),
        }
    }
}

fn holds(condition: Condition, set: u8) -> bool {
    let has = |flag| set & flag != 0;
    match condition {
        Condition::E => has(ZERO),
        Condition::L => has(SIGN) != has(OVERFLOW),
        Condition::Le => has(ZERO) || has(SIGN) != has(OVERFLOW),
        Condition::B => has(CARRY),
        Condition::Be => has(CARRY) || has(ZERO),
        Condition::S => has(SIGN),
        Condition::O => has(OVERFLOW),
        negation => !holds(negation.negated(), set),
    }
}

impl Display for Flags {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let show = |(name, flag)| match self.undefined & flag {
            0 => format!("{name}={}", u8::from(self.set & flag != 0)),
            _ => format!("{name}=?"),
        };
        f.write_str(
            &[("ZF", ZERO), ("SF", SIGN), ("OF", OVERFLOW), ("CF", CARRY)].map(show).join(" "),
        )
    }
}
