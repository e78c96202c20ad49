//! The operators on arrays. This code mirrors `um::Memory`, whose layout it relies on.

use dynasmrt::x64::Rq::{RAX, RBX, RSI};
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::Translator;
use crate::um::Register;
use crate::um::memory::{BLOCK, FIRST_LARGE, MOST_SMALL, list_for};
use crate::um::native::code::MOST_WORDS;
use crate::um::native::knowledge::Fact;
use crate::um::native::linkage::{BLOCKS, LARGE, LARGE_COUNT, x64};
use crate::um::native::trace::{Kind, Step};

const BLOCK_BYTES: i32 = 16;
const _: () = assert!(BLOCK == 4, "the scales of the addresses below are for blocks of four words");

/// Where a word stands on the host.
#[derive(Clone, Copy)]
enum Place {
    /// At a host register plus so many bytes.
    Fixed(u8, i32),
    /// At a host register plus four times another.
    Indexed(u8, u8),
    /// In the heap, at eight times `rax` plus so many bytes.
    Heap(i32),
}

/// An offset in an array.
#[derive(Clone, Copy)]
enum Offset {
    Constant(u32),
    In(u8),
}

impl Translator<'_> {
    pub fn index(&mut self, step: &Step, a: Register, id: Register, offset: Register) {
        let (place, to) = (self.locate(step, id, offset), self.write(a));
        match place {
            Place::Fixed(base, bytes) => x64!(self.out; mov Rd(to), [Rq(base) + bytes]),
            Place::Indexed(base, at) => x64!(self.out; mov Rd(to), [Rq(base) + Rq(at) * 4]),
            Place::Heap(bytes) => x64!(self.out; mov Rd(to), [rsi + rax * 8 + bytes]),
        }
    }

    pub fn amend(&mut self, step: &Step, id: Register, offset: Register, c: Register) {
        let place = self.locate(step, id, offset);
        if step.array == Some(Kind::Program) {
            self.expect_untranslated(step, offset);
        }
        let from = self.read(c);
        match place {
            Place::Fixed(base, bytes) => x64!(self.out; mov [Rq(base) + bytes], Rd(from)),
            Place::Indexed(base, at) => x64!(self.out; mov [Rq(base) + Rq(at) * 4], Rd(from)),
            Place::Heap(bytes) => x64!(self.out; mov [rsi + rax * 8 + bytes], Rd(from)),
        }
    }

    /// Takes a small array from its list of abandoned ones. The interpreter makes new ones.
    pub fn allocate(&mut self, step: &Step, b: Register, size: Register) {
        let Some(size) = self.known.constant(size) else { return self.allocate_any(step, b, size) };
        let list = list_for(size as usize) as i32;
        let (none_left, id) = (self.give_up(step), self.write(b));
        x64!(self.out
            ; mov eax, [rsi + list * BLOCK_BYTES]
            ; test eax, eax
            ; jz =>none_left
            ; mov Rd(id), eax
            ; mov BYTE [rdi + rax], size as i8 + 1
            ; add rax, rax
            ; mov ecx, [rsi + rax * 8]
            ; mov [rsi + list * BLOCK_BYTES], ecx
        );
        (0..list.max(1))
            .for_each(|block| x64!(self.out; movups [rsi + rax * 8 + block * BLOCK_BYTES], xmm0));
        self.known[b] = Fact::SmallArray(size);
    }

    fn allocate_any(&mut self, step: &Step, b: Register, size: Register) {
        let size = self.read(size);
        let (hard, id) = (self.give_up(step), self.write(b));
        x64!(self.out
            ; cmp Rd(size), MOST_SMALL as i32
            ; ja =>hard
            ; lea ecx, [Rq(size) + 3]
            ; and ecx, -4                       // the words of its blocks, which also find its list
            ; mov eax, [rsi + rcx * 4]
            ; test eax, eax
            ; jz =>hard
            ; mov [rdi + rax], Rb(size)
            ; inc BYTE [rdi + rax]
            ; mov Rd(id), eax
            ; shl rax, 4
            ; add rax, rsi
            ; movd xmm1, [rax]
            ; movd [rsi + rcx * 4], xmm1
            ; clear:
            ; movups [rax], xmm0
            ; add rax, BLOCK_BYTES
            ; sub ecx, 4
            ; jg <clear
        );
        self.known[b] = Fact::SmallArray(0);
    }

    /// Puts a small array on its list.
    pub fn abandon(&mut self, step: &Step, c: Register) {
        let (id, hard) = (self.read(c), self.give_up(step));
        self.expect_in_heap(c, hard);
        x64!(self.out
            ; movzx eax, BYTE [rdi + Rq(id)]
            ; test eax, eax
            ; jz =>hard
            ; mov BYTE [rdi + Rq(id)], 0
            ; add eax, 2
            ; and eax, -4
            ; mov ecx, [rsi + rax * 4]
            ; mov [rsi + rax * 4], Rd(id)
            ; lea rax, [Rq(id) + Rq(id)]
            ; mov [rsi + rax * 8], ecx
        );
        self.known.forget_arrays();
    }

    /// Guards that an array is live and of the expected kind, and that it has the word.
    ///
    /// A constant offset was seen to fit that kind, so it fits the program, whose length is fixed.
    fn locate(&mut self, step: &Step, id: Register, offset: Register) -> Place {
        let offset = match self.known.constant(offset) {
            Some(offset @ ..MOST_WORDS) => Offset::Constant(offset),
            _ => Offset::In(self.read(offset)),
        };
        match step.array.expect("an access has an array") {
            Kind::Program => self.locate_in_program(step, id, offset),
            Kind::Small => self.locate_in_heap(id, offset),
            Kind::Large => self.locate_in_large(id, offset),
        }
    }

    fn locate_in_program(&mut self, step: &Step, id: Register, offset: Offset) -> Place {
        self.expect_zero(id, self.otherwise);
        match offset {
            Offset::Constant(offset) => Place::Fixed(RBX as u8, 4 * offset as i32),
            Offset::In(offset) => {
                let (words, outside) = (self.code.words() as i32, self.give_up(step));
                x64!(self.out; cmp Rd(offset), words; jae =>outside);
                Place::Indexed(RBX as u8, offset)
            }
        }
    }

    fn locate_in_heap(&mut self, register: Register, offset: Offset) -> Place {
        let id = self.read(register);
        match offset {
            Offset::Constant(offset) => {
                if !matches!(self.known[register], Fact::SmallArray(size) if offset < size) {
                    let other = self.exit(self.otherwise);
                    self.expect_in_heap(register, other);
                    x64!(self.out; cmp BYTE [rdi + Rq(id)], offset as i8 + 1; jbe =>other);
                    self.known[register] = Fact::SmallArray(offset + 1);
                }
                x64!(self.out; lea rax, [Rq(id) + Rq(id)]);
                Place::Heap(4 * offset as i32)
            }
            Offset::In(offset) => {
                let other = self.exit(self.otherwise);
                self.expect_in_heap(register, other);
                x64!(self.out
                    ; movzx eax, BYTE [rdi + Rq(id)]
                    ; lea rcx, [Rq(offset) + 1]
                    ; cmp rcx, rax
                    ; jae =>other
                    ; lea rax, [Rq(offset) + Rq(id) * 4]
                );
                Place::Indexed(RSI as u8, RAX as u8)
            }
        }
    }

    fn locate_in_large(&mut self, id: Register, offset: Offset) -> Place {
        let (id, other) = (self.read(id), self.exit(self.otherwise));
        x64!(self.out
            ; lea eax, [Rq(id) + FIRST_LARGE.wrapping_neg().cast_signed()]
            ; cmp rax, [rsp + LARGE_COUNT]
            ; jae =>other
            ; shl rax, 4
            ; add rax, [rsp + LARGE]            // the array's address, and after it its length
        );
        let place = match offset {
            Offset::Constant(offset) => {
                x64!(self.out; cmp QWORD [rax + 8], offset as i32);
                Place::Fixed(RAX as u8, 4 * offset as i32)
            }
            Offset::In(offset) => {
                x64!(self.out; cmp [rax + 8], Rq(offset));
                Place::Indexed(RAX as u8, offset)
            }
        };
        x64!(self.out; jbe =>other; mov rax, [rax]);
        place
    }

    fn expect_in_heap(&mut self, id: Register, otherwise: DynamicLabel) {
        if !matches!(self.known[id], Fact::SmallArray(_)) {
            let id = self.read(id);
            x64!(self.out; cmp Rd(id), [rsp + BLOCKS]; jae =>otherwise);
        }
    }

    /// Guards that amending a word of the program leaves all the native code right.
    fn expect_untranslated(&mut self, step: &Step, offset: Register) {
        if !self.known.constant(offset).is_some_and(|address| self.code.set_aside(address)) {
            let (offset, patching) = (self.read(offset), self.give_up(step));
            x64!(self.out; cmp DWORD [rdx + Rq(offset) * 4], 0; jne =>patching);
        }
    }
}
