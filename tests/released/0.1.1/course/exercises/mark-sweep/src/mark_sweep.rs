//! A collector that leaves each object where it is.

/// The mark of the word at an address lies 16,384 bytes after it.
pub const COLLECTOR: &str = "
    .bss
    .balign 8
heap:
    .zero 16384
marks:
    .zero 16384
    .data
    .balign 8
free_ptr:
    .quad heap
fromspace_end:
    .quad heap
    .text

# collect(top, bytes) leaves so many bytes free. The roots lie from the address that
# rootstack_begin holds up to top.
collect:
    prelude $0, $0
    leaq marks(%rip), end
    cmpq end, fromspace_end(%rip)
    je collect.full
    movq end, fromspace_end(%rip)
    conclusion
collect.full:
    # TODO: Mark what is live, and find a hole. Give up only if there is none.
    movq $1, %rdi
    callq exit
    conclusion
";
