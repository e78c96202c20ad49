//! Generates literals, and the numbers of the input.

use rungs_framework::{Trap, Word};

use super::Generator;

const INPUTS: usize = 40;

impl Generator<'_> {
    pub(super) fn literal(&mut self) -> String {
        let number = match self.rng.u8(..12) {
            _ if self.dares(Trap::Overflow, 5) => self.extreme(),
            0 => self.rng.u128(10..130),
            // Optimisers have rules for these.
            1..4 => self.rng.u128(0..=2),
            _ => self.rng.u128(0..10),
        };
        number.to_string()
    }

    pub(super) fn input(&mut self) -> String {
        let is_short = self.dares(Trap::Input, 1);
        let count = if is_short { self.rng.usize(..3) } else { INPUTS };
        let mut numbers: Vec<String> = (0..count).map(|_| self.signed_number()).collect();
        if is_short {
            numbers.extend(self.rng.choice(["", "x", "1x", "-", "-1"]).map(str::to_owned));
        }
        numbers.join(self.rng.choice([" ", " ", "\n", " \t"]).unwrap_or(" "))
    }

    fn signed_number(&mut self) -> String {
        let sign = match self.rng.u8(..16) {
            0..5 if !self.dialect.unsigned => "-",
            5 => "+",
            _ => "",
        };
        if !self.dares(Trap::Overflow, 2) {
            let most = if self.one_in(3) { 2 } else { 20 };
            return format!("{sign}{}", self.rng.u8(..=most));
        }
        match self.word {
            Word::Wrapping { bits } if sign == "-" && self.rng.bool() => {
                (-1_i64 << (bits - 1)).to_string()
            }
            _ => format!("{sign}{}", self.extreme()),
        }
    }

    /// The largest literal. Where there is none, it is one that no machine word holds.
    pub(super) fn largest(&self) -> u128 {
        match self.word {
            Word::Wrapping { bits } if self.dialect.unsigned => (1 << bits) - 1,
            word => word.max().map_or(1 << 65, |max| max as u128),
        }
    }

    /// A number at or near which some machine's arithmetic, encoding or printing changes.
    pub(super) fn extreme(&mut self) -> u128 {
        let max = self.largest();
        let powers = [7, 8, 15, 16, 24, 25, 31, 32, 63, 64].map(|bits| 1 << bits);
        let edge = match self.rng.u8(..8) {
            0 => 10_u128.pow(self.rng.u32(2..=max.ilog10().max(2))),
            1 => 1 << self.rng.u32(1..=max.ilog2()),
            2 => self.rng.u128(1..=max),
            3 | 4 => self.rng.choice([max.isqrt() + 1, max / 2 + 1, max, max]).unwrap_or(max),
            _ => {
                let fitting = powers.partition_point(|&power| power < max);
                self.rng.choice(&powers[..fitting]).map_or(max, |&power| power)
            }
        };
        self.rng.choice([edge - 1, edge, edge, edge + 1]).unwrap_or(edge).min(max)
    }
}
