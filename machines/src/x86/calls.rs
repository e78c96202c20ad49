//! Calls and returns, and the frames that a draft leaves to the machine.

use rungs_framework::{Stop, Trap};

use super::breach::Breach;
use super::decode::{FRAME, Op, SAVED};
use super::flags::Flags;
use super::layout::code_address;
use super::memory::{STACK, slot};
use super::processor::{Call, Processor};
use super::value::Value;
use super::{Register, Size};

/// Deeper calls are only counted, so that runaway recursion takes little memory.
const WATCHED_CALLS: usize = 1 << 17;

impl Processor {
    /// Pushes the return address, and notes what the callee must leave as it is.
    #[inline(always)]
    pub fn call(&mut self, function: usize, back: usize) -> Result<(), Stop> {
        let top = self.registers.get(Register::Rsp).bits;
        if !top.is_multiple_of(16)
            && !matches!(self.ops[function].0, Op::Routine(it) if it.trap().is_some())
        {
            self.breach(Breach::Misaligned(function))?;
        }
        self.push(code_address(back).into())?;
        if self.calls.len() < WATCHED_CALLS {
            self.calls.push(Call {
                callee: function,
                function,
                top: top.wrapping_sub(8),
                saved: self.callee_saved(),
            });
        } else {
            self.unwatched_calls += 1;
        }
        self.most_calls = self.most_calls.max(self.calls.len() + self.unwatched_calls);
        Ok(())
    }

    /// Notes that another function takes over the newest call.
    #[inline(always)]
    pub fn enter(&mut self, function: usize) -> usize {
        if let Some(call) = self.calls.last_mut().filter(|_| self.unwatched_calls == 0) {
            call.function = function;
        }
        self.tail_calls += 1;
        function
    }

    /// Gives the instruction to go back to. The caller can rely on no more than the convention
    /// promises, whatever the callee has really changed.
    #[inline(always)]
    pub fn ret(&mut self) -> Result<usize, Stop> {
        if self.unwatched_calls > 0 {
            self.unwatched_calls -= 1;
        } else if let Some(call) = self.calls.pop() {
            if call.top != self.registers.get(Register::Rsp).bits {
                self.breach(Breach::Unbalanced(call))?;
            } else if call.saved != self.callee_saved() {
                self.breach(Breach::Unrestored(call))?;
            }
        }
        let back = self.pop()?;
        let back = self.rely_on(back)?;
        // The first of them is `%rax`, which holds the result.
        Register::CALLER_SAVED[1..].iter().for_each(|&register| self.registers.spoil(register));
        self.flags = Flags::UNDEFINED;
        self.instruction_at(back)
    }

    #[inline(always)]
    fn callee_saved(&self) -> [u64; Register::CALLEE_SAVED.len()] {
        Register::CALLEE_SAVED.map(|register| self.registers.get(register).bits)
    }

    /// Builds a frame: `%rbp`, the function's own slots, its variables, and the saved registers.
    pub fn prelude(&mut self, function: usize) -> Result<(), Stop> {
        let (bytes, roots) = (self.locals[function].frame_bytes(), self.locals[function].roots);
        self.check_room(8 + bytes + 8 * roots)?;
        // The real prelude compares, and a real tail call goes through `%rax`.
        self.flags = Flags::UNDEFINED;
        self.registers.spoil(Register::Rax);
        self.push(self.registers.get(Register::Rbp))?;
        let base = self.registers.get(Register::Rsp).bits;
        for _ in SAVED.len() as u64..bytes / 8 {
            self.push(Value::UNSET)?;
        }
        SAVED.into_iter().try_for_each(|register| self.push(self.registers.get(register)))?;
        self.registers.set(Register::Rbp, base);
        self.registers.set(FRAME, base);
        for _ in 0..roots {
            let top = self.take_register(Register::R15)?;
            self.store(top, Size::Quad, 0.into())?;
            self.registers.set(Register::R15, top.wrapping_add(8));
        }
        Ok(())
    }

    /// Traps if the two stacks share a region, and have no more than so many bytes between them.
    pub fn check_room(&self, bytes: u64) -> Result<(), Trap> {
        let [top, roots] = [Register::Rsp, Register::R15].map(|it| self.registers.get(it).bits);
        let is_full =
            self.roots == STACK && slot(roots) == STACK && top <= roots.saturating_add(bytes);
        if is_full { Err(Trap::Stack) } else { Ok(()) }
    }

    /// Takes that frame down again.
    pub fn conclusion(&mut self, function: usize) -> Result<(), Stop> {
        let base = self.take_register(FRAME)?;
        let bottom = base.wrapping_sub(self.locals[function].frame_bytes());
        if self.registers.get(Register::Rsp).bits != bottom {
            self.breach(Breach::LeftOnStack)?;
        }
        self.registers.set(Register::Rsp, bottom);
        for register in SAVED.into_iter().rev() {
            let saved = self.pop()?;
            self.registers.set(register, saved);
        }
        self.leave(base.into())
    }

    /// Drops all below the base of a frame, and pops `%rbp`.
    pub fn leave(&mut self, base: Value) -> Result<(), Stop> {
        self.registers.set(Register::Rsp, base);
        let saved = self.pop()?;
        self.registers.set(Register::Rbp, saved);
        Ok(())
    }
}
