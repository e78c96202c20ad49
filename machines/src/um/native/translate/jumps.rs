//! Jumps. Along the trace they need no code but their guards.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::{To, Translator};
use crate::um::native::knowledge::Fact;
use crate::um::native::linkage::x64;
use crate::um::native::trace::Step;
use crate::um::{Instruction, Operator, Register};

impl Translator<'_> {
    pub fn jump(&mut self, step: &Step, array: Register, target: Register) {
        self.expect_zero(array, To::Interpreter(step.address));
        self.note(step);
        if self.known.constant(target).is_none() {
            let (value, elsewhere) = (self.read(target), self.exit_after(1, To::Register(target)));
            x64!(self.out; cmp Rd(value), step.next.cast_signed(); jne =>elsewhere);
            self.known[target] = Fact::Loaded(step.next);
        }
    }

    /// UM's way to branch is a `cmov` between two addresses, and a jump to the result. If these
    /// two steps are that, they become one test.
    pub fn branch(&mut self, choice: &Step, jump: &Step) -> bool {
        let Instruction::Standard(Operator::Cmov, [a, b, test]) = choice.instruction else {
            return false;
        };
        let Instruction::Standard(Operator::Load, [_, array, target]) = jump.instruction else {
            return false;
        };
        let [Some(if_zero), Some(if_not), None] = [a, b, test].map(|r| self.known.constant(r))
        else {
            return false;
        };
        if target != a || array == a || array == test {
            return false;
        }
        self.expect_zero(array, To::Interpreter(choice.address));
        self.note(jump);
        let was_zero = jump.next == if_zero;
        let other = if was_zero { if_not } else { if_zero };
        self.known[a] = Fact::Pending(other);
        let (test, elsewhere) = (self.read(test), self.exit_after(2, To::Address(other)));
        self.known[a] = Fact::Pending(jump.next);
        x64!(self.out; test Rd(test), Rd(test));
        if was_zero {
            x64!(self.out; jnz =>elsewhere)
        } else {
            x64!(self.out; jz =>elsewhere)
        }
        true
    }

    fn note(&mut self, jump: &Step) {
        if self.sources.knows(jump.address) {
            self.known.last_jump = Some(jump.address);
        }
    }
}
