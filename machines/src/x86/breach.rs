//! What a program may not do, though the hardware lets it.

use rungs_framework::{Diagnostic, Stop};

use super::Register;
use super::allocations::Fault;
use super::memory::{IMAGE, ROOTS, STACK, slot};
use super::processor::{Call, Manner, Processor};
use super::value::{Taint, Value};

/// A breach of the calling convention, or of the collector's.
#[derive(Clone, Copy)]
pub enum Breach {
    /// A call of the function at this index, with a stack that is not aligned.
    Misaligned(usize),
    /// A return with a callee-saved register that is not as it was.
    Unrestored(Call),
    /// A return with `%rsp` elsewhere than at the return address.
    Unbalanced(Call),
    /// A draft's conclusion, with `%rsp` elsewhere than the prelude has left it.
    LeftOnStack,
    Tainted(Taint),
    UndefinedFlags,
    /// A collection finds that the root at this address was never set.
    UnsetRoot(u64),
    /// A collection finds this in place of a pointer.
    NoPointer(u64),
    /// A use of an address that the collector has moved.
    Stale,
    /// An access just beside the heap, a stack or the program's data.
    Beside(u64),
    /// An access to parts of two words.
    Straddles,
    Allocation(Fault),
    /// A division at which the processor faults, so that no runtime can report it.
    DivideFault,
}

impl Processor {
    /// The bits of a value that the program relies on.
    #[inline(always)]
    pub fn rely_on(&mut self, value: Value) -> Result<u64, Stop> {
        if value.taint != Taint::NONE {
            self.tainted(value.taint)?;
        }
        Ok(value.bits)
    }

    #[cold]
    fn tainted(&mut self, taint: Taint) -> Result<(), Stop> {
        self.breach(Breach::Tainted(taint))
    }

    /// Stops the run, or warns if this is the first breach of its kind.
    #[cold]
    pub fn breach(&mut self, breach: Breach) -> Result<(), Stop> {
        let kind = 1 << self.kind(breach);
        match self.manner {
            Manner::Stop => {
                self.misstep = Some(self.describe(breach).0);
                return Err(Stop::Stuck);
            }
            Manner::Warn if self.warned & kind == 0 => {
                let (message, help) = self.describe(breach);
                let warning = Diagnostic::warning("convention", message).help(help);
                self.warnings.push(warning.at(self.position()));
                self.warned |= kind;
            }
            Manner::Warn | Manner::Ignore => {}
        }
        Ok(())
    }

    fn kind(&self, breach: Breach) -> u32 {
        match breach {
            Breach::Misaligned(_) => 0,
            // That `main` does so is harmless, and must not hide that another function does.
            Breach::Unrestored(_) if self.calls.is_empty() => 1,
            Breach::Unrestored(_) => 2,
            Breach::Unbalanced(_) | Breach::LeftOnStack => 3,
            Breach::Tainted(taint) if taint.is_from_a_call() => 4,
            Breach::Tainted(_) => 5,
            Breach::UndefinedFlags => 6,
            Breach::UnsetRoot(_) => 7,
            Breach::NoPointer(_) => 8,
            Breach::Stale => 9,
            Breach::Beside(_) | Breach::Straddles => 10,
            Breach::DivideFault => 11,
            Breach::Allocation(_) => 12,
        }
    }

    /// What has happened, and what to do about it.
    fn describe(&self, breach: Breach) -> (String, &'static str) {
        let (doer, top) = (self.doer(), self.registers.get(Register::Rsp).bits);
        match breach {
            Breach::Misaligned(callee) => (
                format!("%rsp is not a multiple of 16 at the call of `{}`", self.name_of(callee)),
                "after `pushq %rbp`, the other pushes and the `subq` must come to a multiple of 16",
            ),
            Breach::Unrestored(call) => {
                let changed = Register::CALLEE_SAVED.into_iter().zip(call.saved);
                let changed = changed.filter(|&(it, saved)| self.registers.get(it).bits != saved);
                let names: Vec<String> = changed.map(|(it, _)| format!("%{it}")).collect();
                (
                    format!(
                        "{} returns without restoring {}",
                        self.returner(call),
                        names.join(", ")
                    ),
                    "a function must push each callee-saved register that it changes, and pop it at its end",
                )
            }
            Breach::Unbalanced(call) => {
                let side = if top < call.top { "below" } else { "above" };
                let (name, bytes) = (self.returner(call), top.abs_diff(call.top));
                (
                    format!("{name} returns with %rsp {bytes} bytes {side} its return address"),
                    "the conclusion must undo the prelude, in reverse order",
                )
            }
            Breach::LeftOnStack => (
                format!("at {doer}, %rsp is not where the prelude has left it"),
                "pop whatever the function has pushed",
            ),
            Breach::Tainted(taint) => (
                format!("{doer} uses {taint}"),
                if taint.is_from_a_call() {
                    "keep what is live across a call in a callee-saved register, or in the frame"
                } else {
                    "what it holds on a real machine is a matter of chance"
                },
            ),
            Breach::UndefinedFlags => (
                format!("{doer} tests flags that have no defined value"),
                "put a `cmpq` just before it",
            ),
            Breach::UnsetRoot(address) => {
                let root = address.wrapping_sub(self.memory.region(self.roots).start) / 8;
                (
                    format!("the collector finds that slot {root} of the root stack was never set"),
                    "the prelude must set each of its root slots to 0",
                )
            }
            Breach::NoPointer(word) => (
                format!(
                    "the collector finds {} where a root or a tag promises a pointer",
                    word as i64
                ),
                "only pointers belong on the root stack, and in the fields that a tag marks",
            ),
            Breach::Stale => (
                format!(
                    "{doer} uses a stale pointer: it was not a root when the collector moved its object"
                ),
                "a pointer that is live across a collection must lie on the root stack",
            ),
            Breach::DivideFault => (
                format!("{doer} makes the processor fault, which loses the output that is waiting"),
                "test the divisor first, and jump to `trap_divide`",
            ),
            Breach::Straddles => (
                format!("{doer} reaches into two words"),
                "the offset of a slot or a field is a multiple of 8",
            ),
            Breach::Allocation(fault) => {
                (fault.to_string(), "an object takes 8 bytes for its header, and 8 for each field")
            }
            Breach::Beside(address) => {
                let (region, help) = match slot(address) {
                    IMAGE => ("the program's data", "`link` puts the runtime's own data there"),
                    ROOTS => (
                        "the root stack",
                        "root slots lie below %r15, in the room that `initialize` makes",
                    ),
                    STACK => ("the frame of `main`", "a frame's slots lie below %rbp"),
                    _ => ("the heap", "test for room, and call `collect`, before each allocation"),
                };
                (format!("{doer} reaches outside {region}, to address {address:#x}"), help)
            }
        }
    }

    /// The function that returns. Any of those that have shared its call may be at fault.
    fn returner(&self, call: Call) -> String {
        let (first, last) = (self.name_of(call.callee), self.name_of(call.function));
        if first == last {
            format!("`{first}`")
        } else {
            format!("`{first}`, by a tail call of `{last}`,")
        }
    }

    /// The instruction or the routine that is being carried out.
    fn doer(&self) -> String {
        match self.text.get(self.pc) {
            Some((instruction, _)) => format!("`{instruction}`"),
            None if self.pc == self.layout.finish() => "the caller of `main`".to_owned(),
            None => format!("`{}`", self.name_of(self.pc)),
        }
    }
}
