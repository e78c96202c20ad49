//! How native code is entered and left, and where it keeps things meanwhile.
//!
//! | host register | holds |
//! |---|---|
//! | `r8d` to `r15d` | UM's registers. Their upper halves are 0 |
//! | `rbx` | the address of the program |
//! | `rdx` | the address of the table of entries, which has one for each word of the program |
//! | `rsi`, `rdi` | the addresses of the heap of small arrays, and of their sizes |
//! | `rbp` | the steps that are left |
//! | `rsp` | the address of a copy of [`Locals`] |
//! | `rax`, `rcx` | anything; on the way out, `eax` is UM's program counter |
//! | `xmm0` | zeros |

use std::mem::offset_of;

use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynasmApi, DynasmLabelApi, VecAssembler};

use crate::um::memory::Large;
use crate::um::{Register, Simulator};

pub type Assembler = VecAssembler<X64Relocation>;

/// Appends x86-64 instructions to an [`Assembler`].
macro_rules! x64 {
    ($assembler:expr; $($code:tt)*) => {{
        let assembler = &mut $assembler;
        dynasmrt::dynasm!(assembler; .arch x64; $($code)*)
    }};
}
pub(super) use x64;

/// The number of the host register that holds one of UM's.
pub fn host(register: Register) -> u8 {
    8 + register
}

// Where the gates stand in the code.

/// Two ways out for [`Reason::NoCode`], so that an entry of the table can say one thing more.
pub const NO_CODE: [u32; 2] = [0, 1];
/// The way out for [`Reason::Interpret`].
pub const INTERPRET: u32 = 16;
/// A function of a [`Context`], the address of all the code, and the address of a trace.
pub const WAY_IN: u32 = 128;

/// Why native code went no further.
#[derive(Clone, Copy, PartialEq)]
pub enum Reason {
    /// No trace starts at the program counter.
    NoCode,
    /// The next instruction is one for the interpreter.
    Interpret,
}

/// The machine, as native code sees it.
#[repr(C)]
pub struct Context {
    registers: [u32; 8],
    pc: u32,
    /// A [`Reason`], as a number.
    reason: u32,
    left: u64,
    program: *mut u32,
    heap: *mut u32,
    sizes: *mut u8,
    locals: Locals,
}

/// What is needed too seldom to deserve a register.
#[repr(C)]
struct Locals {
    blocks: usize,
    large: *mut Large,
    large_count: usize,
    entries: *const u32,
    last_jump: usize,
}

/// The number of blocks in the heap.
pub const BLOCKS: i32 = offset_of!(Locals, blocks) as i32;
/// The address of the table of large arrays.
pub const LARGE: i32 = offset_of!(Locals, large) as i32;
/// The length of that table.
pub const LARGE_COUNT: i32 = offset_of!(Locals, large_count) as i32;
/// A copy of `rdx`, which a division overwrites.
pub const ENTRIES: i32 = offset_of!(Locals, entries) as i32;
/// The address of the last jump that has a place in the source.
pub const LAST_JUMP: i32 = offset_of!(Locals, last_jump) as i32;
/// Above the locals: the address of all the code.
pub const CODE: i32 = size_of::<Locals>() as i32;

impl Context {
    #[inline]
    pub fn of(um: &mut Simulator, entries: &[u32], left: u64) -> Self {
        let (heap, sizes, large) = um.memory.parts();
        let locals = Locals {
            blocks: sizes.len(),
            large: large.as_mut_ptr(),
            large_count: large.len(),
            entries: entries.as_ptr(),
            last_jump: u32::MAX as usize,
        };
        let (program, heap, sizes) =
            (um.program.as_mut_ptr(), heap.as_mut_ptr(), sizes.as_mut_ptr());
        Self { registers: um.registers, pc: um.pc, reason: 0, left, program, heap, sizes, locals }
    }

    /// Brings the machine up to date.
    #[inline]
    pub fn give_back(&self, um: &mut Simulator, left: &mut u64) -> Reason {
        (um.registers, um.pc, *left) = (self.registers, self.pc, self.left);
        um.sources.note(self.locals.last_jump as u32);
        if self.reason == Reason::NoCode as u32 { Reason::NoCode } else { Reason::Interpret }
    }
}

macro_rules! field {
    ($($name:tt)*) => { offset_of!(Context, $($name)*) as i32 };
}

/// The code with which all the code starts.
pub fn gates() -> Vec<u8> {
    let mut code = Assembler::new(0);
    let register = |r: Register| field!(registers) + 4 * i32::from(r);

    x64!(code; nop; mov ecx, Reason::NoCode as i32; jmp >out);
    pad_to(INTERPRET, &mut code);
    x64!(code
        ; mov ecx, Reason::Interpret as i32
        ; out:
        ; mov edx, [rsp + LAST_JUMP]
        ; add rsp, CODE + 8
        ; pop rdi
        ; mov [rdi + field!(pc)], eax
        ; mov [rdi + field!(reason)], ecx
        ; mov [rdi + field!(left)], rbp
        ; mov [rdi + field!(locals.last_jump)], edx
    );
    (0..8).for_each(|r| x64!(code; mov [rdi + register(r)], Rd(host(r))));
    x64!(code; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx; ret);

    pad_to(WAY_IN, &mut code);
    x64!(code; push rbx; push rbp; push r12; push r13; push r14; push r15; push rdi; push rsi);
    (0..CODE).step_by(8).rev().for_each(|at| x64!(code; push QWORD [rdi + field!(locals) + at]));
    (0..8).for_each(|r| x64!(code; mov Rd(host(r)), [rdi + register(r)]));
    x64!(code
        ; mov rax, rdx
        ; mov rbx, [rdi + field!(program)]
        ; mov rdx, [rsp + ENTRIES]
        ; mov rbp, [rdi + field!(left)]
        ; mov rsi, [rdi + field!(heap)]
        ; mov rdi, [rdi + field!(sizes)]
        ; pxor xmm0, xmm0
        ; jmp rax
    );
    finish(code)
}

pub fn finish(code: Assembler) -> Vec<u8> {
    code.finalize().expect("every label is defined")
}

fn pad_to(offset: u32, code: &mut Assembler) {
    let gap = (offset as usize).checked_sub(code.offset().0).expect("the gates do not overlap");
    (0..gap).for_each(|_| x64!(*code; int3));
}
