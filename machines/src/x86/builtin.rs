//! The names that a program without `_start` may use and need not define.

use rungs_framework::keywords;

keywords! {
    /// A function of the built-in runtime. It may be called or jumped to.
    #[non_exhaustive]
    pub enum Routine: "a routine" {
        /// `initialize(root_bytes, heap_bytes)` makes the root stack and the heap.
        Initialize = "initialize",
        /// `collect(top, bytes)` moves what the roots below `top` lead to, and leaves `bytes` free.
        Collect = "collect",
        /// Gives the next number of the input, or traps `input`.
        ReadInt = "read_int",
        /// The same, but a negative number traps too.
        ReadUnsigned = "read_unsigned",
        /// Gives the next byte of the input, or -1 at its end.
        ReadByte = "read_byte",
        /// Prints a number, and no newline.
        PrintInt = "print_int",
        /// Prints a number and a newline.
        PrintLine = "print_line",
        /// Prints a number as unsigned, and no newline.
        PrintUnsigned = "print_unsigned",
        /// Prints one byte, or traps `output`.
        PrintByte = "print_byte",
        /// Prints `#f` for 0, and otherwise `#t`.
        PrintBool = "print_bool",
        /// Prints `#<void>`.
        PrintVoid = "print_void",
        /// Prints `#(`.
        PrintVecbegin = "print_vecbegin",
        /// Prints `)`.
        PrintVecend = "print_vecend",
        /// Prints a blank.
        PrintSpace = "print_space",
        /// Prints `#(...)`.
        PrintEllipsis = "print_ellipsis",
        /// Prints a value whose low three bits tell its type.
        PrintAny = "print_any",
        /// `exit(status)` ends the run, and prints no result. Any status but 0 is the trap `exit`.
        Exit = "exit",
        /// Traps `divide`. Like the other traps, it asks nothing of the stack.
        TrapDivide = "trap_divide",
        /// Traps `bounds`.
        TrapBounds = "trap_bounds",
        /// Traps `stack`.
        TrapStack = "trap_stack",
        /// Traps `undefined`.
        TrapUndefined = "trap_undefined",
        /// Traps `input`.
        TrapInput = "trap_input",
        /// Traps `output`.
        TrapOutput = "trap_output",
    }
}

keywords! {
    /// A word of data of the built-in runtime.
    #[non_exhaustive]
    pub enum Global: "a global" {
        /// The first free byte of the heap.
        FreePtr = "free_ptr",
        /// The start of the heap.
        FromspaceBegin = "fromspace_begin",
        /// The end of the heap.
        FromspaceEnd = "fromspace_end",
        /// The bottom of the root stack, which lies below the machine's stack.
        RootstackBegin = "rootstack_begin",
        /// The end of the room for roots.
        RootstackEnd = "rootstack_end",
    }
}
