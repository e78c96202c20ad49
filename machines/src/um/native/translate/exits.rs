//! The ways out of a trace.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::Translator;
use crate::um::Register;
use crate::um::native::knowledge::Knowledge;
use crate::um::native::linkage::{CODE, INTERPRET, LAST_JUMP, NO_CODE, host, x64};

/// Where an exit leads.
#[derive(Clone, Copy)]
pub enum To {
    /// On from this address of the program.
    Address(u32),
    /// On from the address in a register.
    Register(Register),
    /// To the interpreter, for the instruction at this address.
    Interpreter(u32),
    /// To another path of the same trace.
    Label(DynamicLabel),
}

/// An exit whose code has yet to be written.
pub struct Exit {
    label: DynamicLabel,
    to: To,
    known: Knowledge,
    unspent: i32,
}

impl Translator<'_> {
    /// A way out from this point, before the present step.
    pub fn exit(&mut self, to: To) -> DynamicLabel {
        self.exit_after(0, to)
    }

    /// A way out from this point, on which so many more steps count as taken.
    pub fn exit_after(&mut self, steps: i32, to: To) -> DynamicLabel {
        let label = self.out.new_dynamic_label();
        self.exits.push(Exit { label, to, known: self.known, unspent: self.unspent - steps });
        label
    }

    pub fn write_exits(&mut self) {
        for Exit { label, to, known, unspent } in std::mem::take(&mut self.exits) {
            (self.known, self.unspent) = (known, unspent);
            x64!(self.out; =>label);
            self.leave(to);
        }
    }

    /// Makes the machine's state exact, and goes.
    pub fn leave(&mut self, to: To) {
        for register in 0..8 {
            self.read(register);
        }
        if let Some(address) = self.known.last_jump {
            x64!(self.out; mov DWORD [rsp + LAST_JUMP], address.cast_signed());
        }
        if self.unspent > 0 {
            x64!(self.out; add rbp, self.unspent);
        }
        match to {
            To::Address(address) if address == self.start => self.jump_to(self.origin),
            To::Address(address) if let Some(entry) = self.code.entry(address) => {
                self.jump_to(entry)
            }
            To::Address(address) => {
                x64!(self.out; mov eax, address.cast_signed());
                if address < self.code.words() { self.look_up() } else { self.jump_to(NO_CODE[0]) }
            }
            To::Register(register) => {
                let words = self.code.words().cast_signed();
                x64!(self.out; mov eax, Rd(host(register)); cmp eax, words; jae >outside);
                self.look_up();
                x64!(self.out; outside:);
                self.jump_to(NO_CODE[0]);
            }
            To::Interpreter(address) => {
                x64!(self.out; mov eax, address.cast_signed());
                self.jump_to(INTERPRET);
            }
            To::Label(label) => x64!(self.out; jmp =>label),
        }
    }

    /// Goes through the table to the address in `eax`. A trace that is made later is found there,
    /// so finished code is never patched.
    fn look_up(&mut self) {
        x64!(self.out; mov ecx, [rdx + rax * 4]; add rcx, [rsp + CODE]; jmp rcx);
    }

    /// Goes to an offset in all the code, which the assembler of one trace has no label for.
    fn jump_to(&mut self, offset: u32) {
        const JMP_RELATIVE: u8 = 0xe9;
        self.out.push(JMP_RELATIVE);
        let next = self.origin + self.out.offset().0 as u32 + 4;
        self.out.push_u32(offset.wrapping_sub(next));
    }
}
