//! The operators that touch nothing but registers. On constants they are worked out at once.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::Translator;
use crate::um::Register;
use crate::um::native::knowledge::Fact;
use crate::um::native::linkage::{ENTRIES, x64};
use crate::um::native::trace::Step;

/// The operands of an operator for which their order does not matter.
enum Operands {
    Constants(u32, u32),
    /// A host register and a constant.
    Mixed(u8, i32),
    /// Two host registers. If one of them is to get the result, it is the second.
    Registers(u8, u8),
}

impl Translator<'_> {
    pub fn cmov(&mut self, a: Register, b: Register, c: Register) {
        match (self.known.constant(b), self.known.constant(c)) {
            (_, Some(0)) => {}
            (Some(value), Some(_)) => self.known[a] = Fact::Pending(value),
            (None, Some(_)) => {
                let (fact, from, to) = (self.known[b], self.read(b), self.write(a));
                self.copy(to, from);
                self.known[a] = fact;
            }
            (_, None) => {
                let [to, from, test] = [a, b, c].map(|register| self.read(register));
                x64!(self.out; test Rd(test), Rd(test); cmovnz Rd(to), Rd(from));
                self.write(a);
            }
        }
    }

    pub fn add(&mut self, a: Register, b: Register, c: Register) {
        let (operands, to) = (self.operands(a, b, c), self.write(a));
        match operands {
            Operands::Constants(x, y) => self.known[a] = Fact::Pending(x.wrapping_add(y)),
            Operands::Mixed(x, y) => x64!(self.out; lea Rd(to), [Rq(x) + y]),
            Operands::Registers(x, y) => x64!(self.out; lea Rd(to), [Rq(x) + Rq(y)]),
        }
    }

    pub fn mul(&mut self, a: Register, b: Register, c: Register) {
        let (operands, to) = (self.operands(a, b, c), self.write(a));
        match operands {
            Operands::Constants(x, y) => self.known[a] = Fact::Pending(x.wrapping_mul(y)),
            Operands::Mixed(x, y) => x64!(self.out; imul Rd(to), Rd(x), y),
            Operands::Registers(x, y) => {
                self.copy(to, y);
                x64!(self.out; imul Rd(to), Rd(x));
            }
        }
    }

    pub fn nand(&mut self, a: Register, b: Register, c: Register) {
        let (operands, to) = (self.operands(a, b, c), self.write(a));
        match operands {
            Operands::Constants(x, y) => return self.known[a] = Fact::Pending(!(x & y)),
            Operands::Mixed(x, y) => {
                self.copy(to, x);
                x64!(self.out; and Rd(to), y);
            }
            Operands::Registers(x, y) if x == y => self.copy(to, x),
            Operands::Registers(x, y) => {
                self.copy(to, y);
                x64!(self.out; and Rd(to), Rd(x));
            }
        }
        x64!(self.out; not Rd(to));
    }

    /// A constant divisor is not 0, since the step was seen to succeed.
    pub fn div(&mut self, step: &Step, a: Register, b: Register, c: Register) {
        match (self.known.constant(b), self.known.constant(c)) {
            (Some(x), Some(y)) => self.known[a] = Fact::Pending(x / y),
            (None, Some(y)) if y.is_power_of_two() => {
                let (from, to) = (self.read(b), self.write(a));
                self.copy(to, from);
                x64!(self.out; shr Rd(to), y.ilog2() as i8);
            }
            (None, Some(y)) => {
                // For 32-bit numbers, x / y is the upper half of x times 2^64 / y, rounded up.
                let reciprocal = (u64::MAX / u64::from(y) + 1).cast_signed();
                let (from, to) = (self.read(b), self.write(a));
                x64!(self.out; mov rax, QWORD reciprocal; mul Rq(from); mov Rd(to), edx);
                x64!(self.out; mov rdx, [rsp + ENTRIES]);
            }
            (_, None) => {
                let (x, y) = (self.read(b), self.read(c));
                let (by_zero, to) = (self.give_up(step), self.write(a));
                x64!(self.out
                    ; test Rd(y), Rd(y)
                    ; jz =>by_zero
                    ; mov eax, Rd(x)
                    ; xor edx, edx
                    ; div Rd(y)
                    ; mov Rd(to), eax
                    ; mov rdx, [rsp + ENTRIES]
                );
            }
        }
    }

    fn operands(&mut self, a: Register, b: Register, c: Register) -> Operands {
        match (self.known.constant(b), self.known.constant(c)) {
            (Some(x), Some(y)) => Operands::Constants(x, y),
            (Some(x), None) => Operands::Mixed(self.read(c), x.cast_signed()),
            (None, Some(y)) => Operands::Mixed(self.read(b), y.cast_signed()),
            (None, None) if a == b => Operands::Registers(self.read(c), self.read(b)),
            (None, None) => Operands::Registers(self.read(b), self.read(c)),
        }
    }

    fn copy(&mut self, to: u8, from: u8) {
        if to != from {
            x64!(self.out; mov Rd(to), Rd(from));
        }
    }
}
