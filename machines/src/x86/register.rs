//! The sixteen registers, and what the System V convention uses each for.

use rungs_framework::keywords;

keywords! {
    /// A whole register. An instruction's [`Size`] says how much of it is meant.
    pub enum Register: "a register" {
        /// The result of a call, and the low half of a dividend.
        Rax = "rax",
        /// The fourth argument, and the count of a shift.
        Rcx = "rcx",
        /// The third argument, and the high half of a dividend.
        Rdx = "rdx",
        /// Saved by the callee.
        Rbx = "rbx",
        /// The top of the stack.
        Rsp = "rsp",
        /// The base of the frame, saved by the callee.
        Rbp = "rbp",
        /// The second argument.
        Rsi = "rsi",
        /// The first argument.
        Rdi = "rdi",
        /// The fifth argument.
        R8 = "r8",
        /// The sixth argument.
        R9 = "r9",
        /// Saved by the caller.
        R10 = "r10",
        /// Saved by the caller. The course keeps it for the addresses of tuples.
        R11 = "r11",
        /// Saved by the callee.
        R12 = "r12",
        /// Saved by the callee.
        R13 = "r13",
        /// Saved by the callee.
        R14 = "r14",
        /// Saved by the callee. The course keeps it for the top of the root stack.
        R15 = "r15",
    }
}

keywords! {
    /// How much an instruction works on. Its word is the suffix of the mnemonic.
    pub enum Size: "`b`, `w`, `l` or `q`" {
        /// 8 bits. The rest of a register stays as it is.
        Byte = "b",
        /// 16 bits. The rest of a register stays as it is.
        Word = "w",
        /// 32 bits. The rest of a register is cleared.
        Long = "l",
        /// 64 bits.
        Quad = "q",
    }
}

use Register::*;

impl Register {
    /// Every register, in the order of the processor's numbers.
    pub(super) const ALL: [Self; 16] =
        [Rax, Rcx, Rdx, Rbx, Rsp, Rbp, Rsi, Rdi, R8, R9, R10, R11, R12, R13, R14, R15];
    /// Where the arguments of a call go, in order.
    pub const ARGUMENTS: [Self; 6] = [Rdi, Rsi, Rdx, Rcx, R8, R9];
    /// What a function may destroy.
    pub const CALLER_SAVED: [Self; 9] = [Rax, Rcx, Rdx, Rsi, Rdi, R8, R9, R10, R11];
    /// What a function must leave as it found it, besides `%rsp`.
    pub const CALLEE_SAVED: [Self; 6] = [Rbx, Rbp, R12, R13, R14, R15];

    /// The name of its low part of this size, without the `%`.
    pub(super) fn spelling(self, size: Size) -> &'static str {
        const SPELLINGS: [[&str; 3]; 16] = [
            ["al", "ax", "eax"],
            ["cl", "cx", "ecx"],
            ["dl", "dx", "edx"],
            ["bl", "bx", "ebx"],
            ["spl", "sp", "esp"],
            ["bpl", "bp", "ebp"],
            ["sil", "si", "esi"],
            ["dil", "di", "edi"],
            ["r8b", "r8w", "r8d"],
            ["r9b", "r9w", "r9d"],
            ["r10b", "r10w", "r10d"],
            ["r11b", "r11w", "r11d"],
            ["r12b", "r12w", "r12d"],
            ["r13b", "r13w", "r13d"],
            ["r14b", "r14w", "r14d"],
            ["r15b", "r15w", "r15d"],
        ];
        SPELLINGS[self as usize].get(size as usize).copied().unwrap_or(self.word())
    }

    /// The register that a name such as `eax` is a part of, and the size of that part.
    pub(super) fn spelt(name: &str) -> Option<(Self, Size)> {
        Self::parts().find(|(register, size)| register.spelling(*size).eq_ignore_ascii_case(name))
    }

    /// Every part of every register, the whole ones first.
    pub(super) fn parts() -> impl Iterator<Item = (Self, Size)> {
        let sizes = [Size::Quad, Size::Byte, Size::Long, Size::Word].into_iter();
        sizes.flat_map(|size| Self::ALL.map(|register| (register, size)))
    }
}

impl Size {
    /// How many bytes that is.
    pub const fn bytes(self) -> u64 {
        1 << self as u32
    }

    /// How many bits that is.
    #[doc(hidden)]
    pub const fn bits(self) -> u32 {
        8 << self as u32
    }

    /// The low part of a word, with zeros above it.
    #[inline(always)]
    pub(super) const fn unsigned(self, word: u64) -> u64 {
        word & (u64::MAX >> (u64::BITS - self.bits()))
    }

    /// The low part of a word, with copies of its sign above it.
    #[inline(always)]
    pub(super) const fn signed(self, word: u64) -> i64 {
        let spare = u64::BITS - self.bits();
        (word as i64) << spare >> spare
    }
}
