//! The instructions that UM lacks, each made of a few that it has.
//!
//! Any of them may change [`SCRATCH`] and [`SPARE`], unless it says otherwise.

use rungs_framework::Name;
use rungs_machines::um::Operator::{self, Add, Cmov, Div, Load, Mul, Nand};
use rungs_machines::um::{Instruction, MAX_VALUE, Register, Value};

use super::Coder;
use crate::um::frames::{LINK, SCRATCH, SPARE, ZERO};

/// Values.
impl Coder<'_> {
    pub fn op(&mut self, operator: Operator, a: Register, b: Register, c: Register) {
        self.out.emit(Instruction::Standard(operator, [a, b, c]));
    }

    /// Loads any word. It changes only [`SPARE`] besides, which can itself take only a small one.
    pub fn constant(&mut self, register: Register, value: u32) {
        self.constant_using(register, value, SPARE);
    }

    /// Loads any word, and changes nothing besides.
    pub fn constant_alone(&mut self, register: Register, value: u32) {
        self.constant_using(register, value, ZERO);
    }

    /// A large word is built with the help of `spare`. If that is [`ZERO`], it is only borrowed.
    fn constant_using(&mut self, register: Register, value: u32, spare: Register) {
        const HALF: u32 = 1 << 16;
        if value <= MAX_VALUE {
            self.out.emit(Instruction::Orthography(register, Value::Number(value)));
        } else if !value <= MAX_VALUE {
            self.constant(register, !value);
            self.op(Nand, register, register, register);
        } else {
            self.constant(register, value / HALF);
            self.constant(spare, HALF);
            self.op(Mul, register, register, spare);
            if !value.is_multiple_of(HALF) {
                self.constant(spare, value % HALF);
                self.op(Add, register, register, spare);
            }
            if spare == ZERO {
                self.constant(ZERO, 0);
            }
        }
    }

    pub fn copy(&mut self, to: Register, from: Register) {
        self.op(Add, to, from, ZERO);
    }

    /// `to := from + value`
    pub fn add_constant(&mut self, to: Register, from: Register, value: u32) {
        self.constant(SCRATCH, value);
        self.op(Add, to, from, SCRATCH);
    }

    /// `left := left - right`, which is the complement of `complement(left) + right`.
    pub fn subtract(&mut self, left: Register, right: Register) {
        self.op(Nand, left, left, left);
        self.op(Add, left, left, right);
        self.op(Nand, left, left, left);
    }

    /// Makes `right` 0 unless `left` is less, as unsigned words. It is less when `right` is not 0
    /// already and `left / right` is.
    pub fn keep_if_less(&mut self, left: Register, right: Register) {
        self.constant(SCRATCH, 1);
        self.op(Cmov, SCRATCH, right, right);
        self.op(Div, SCRATCH, left, SCRATCH);
        self.op(Cmov, right, ZERO, SCRATCH);
    }

    /// With their top bits flipped, signed words compare as unsigned ones do.
    pub fn flip_signs(&mut self, left: Register, right: Register) {
        self.add_constant(left, left, 1 << 31);
        self.op(Add, right, right, SCRATCH);
    }
}

/// Jumps.
impl Coder<'_> {
    pub fn goto(&mut self, label: Name) {
        self.address_of(SCRATCH, label);
        self.goto_register(SCRATCH);
    }

    pub fn goto_register(&mut self, register: Register) {
        self.op(Load, 0, ZERO, register);
    }

    /// Goes to one of two labels, by a conditional move between their addresses.
    pub fn branch(&mut self, test: Register, if_not_zero: Name, if_zero: Name) {
        if test == SPARE {
            // No label is at address 0, so the address can stand for the test as well.
            self.address_of(SCRATCH, if_not_zero);
            self.op(Cmov, SPARE, SCRATCH, SPARE);
            self.address_of(SCRATCH, if_zero);
        } else {
            self.address_of(SCRATCH, if_zero);
            self.address_of(SPARE, if_not_zero);
        }
        self.op(Cmov, SCRATCH, SPARE, test);
        self.goto_register(SCRATCH);
    }

    /// Goes to `label` if `test` is 0, and otherwise on.
    pub fn goto_if_zero(&mut self, test: Register, label: Name) {
        let next = self.out.fresh("ok");
        self.branch(test, next, label);
        self.out.label(next);
    }

    /// Goes to `label` unless `test` is 0, and otherwise on.
    pub fn goto_unless_zero(&mut self, test: Register, label: Name) {
        let next = self.out.fresh("ok");
        self.branch(test, label, next);
        self.out.label(next);
    }

    /// Goes to a trap unless an unsigned value is below `limit`. It changes `spare`.
    pub fn require_below(&mut self, value: Register, limit: u32, spare: Register, trap: &str) {
        self.constant_using(SCRATCH, limit, if value == SPARE { ZERO } else { SPARE });
        self.op(Div, spare, value, SCRATCH);
        self.goto_unless_zero(spare, trap.into());
    }

    /// Goes to `label` with the return address in [`LINK`].
    pub fn goto_and_link(&mut self, label: Name) {
        let back = self.out.fresh("back");
        self.address_of(LINK, back);
        self.goto(label);
        self.out.label(back);
    }

    fn address_of(&mut self, register: Register, label: Name) {
        self.out.emit(Instruction::Orthography(register, Value::Label(label)));
    }
}
