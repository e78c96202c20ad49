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
    movq %rdi, top
    movq %rsi, bytes
    movq bytes, %rdi
    callq next_hole
    cmpq $0, %rax
    jne collect.done

    movq top, %rdi
    callq mark_roots
    leaq heap(%rip), start
    movq start, fromspace_end(%rip)
    movq bytes, %rdi
    callq next_hole
    cmpq $0, %rax
    jne collect.done
    movq $1, %rdi
    callq exit
collect.done:
    conclusion

# next_hole(bytes) gives 1 if it has found one. It goes on from the last, since what has been
# allocated in the holes before has no marks.
next_hole:
    prelude $0, $0
    movq %rdi, bytes
    leaq marks(%rip), limit
    movq fromspace_end(%rip), end
next_hole.start:
    movq end, start
next_hole.word:
    cmpq limit, end
    jae next_hole.ended
    cmpq $0, 16384(end)
    jne next_hole.ended
    addq $8, end
    jmp next_hole.word
next_hole.ended:
    movq end, size
    subq start, size
    cmpq bytes, size
    jae next_hole.found
    addq $8, end
    cmpq limit, end
    jb next_hole.start
    movq $0, %rax
    conclusion
next_hole.found:
    movq start, free_ptr(%rip)
    movq end, fromspace_end(%rip)
    movq $1, %rax
    conclusion

mark_roots:
    prelude $0, $0
    movq %rdi, top
    leaq heap(%rip), word
    leaq marks(%rip), limit
mark_roots.clear:
    movq $0, 16384(word)
    addq $8, word
    cmpq limit, word
    jb mark_roots.clear
    movq rootstack_begin(%rip), root
mark_roots.root:
    cmpq top, root
    jae mark_roots.done
    movq (root), %rdi
    callq mark
    addq $8, root
    jmp mark_roots.root
mark_roots.done:
    conclusion

# mark(object) marks its words, and all that it leads to.
mark:
    prelude $0, $0
    movq %rdi, word
    leaq heap(%rip), limit              # a root may still be 0, and a closure may be a constant
    cmpq limit, word
    jb mark.done
    leaq marks(%rip), limit
    cmpq limit, word
    jae mark.done
    cmpq $0, 16384(word)
    jne mark.done

    movq (word), pointers
    movq pointers, fields
    shrq $1, fields
    andq $63, fields
    shrq $6, pointers
mark.word:
    movq $1, 16384(word)
    addq $8, word
    shrq $1, pointers
    subq $1, fields
    jl mark.done
    testq $1, pointers
    je mark.word
    movq (word), %rdi
    callq mark
    jmp mark.word
mark.done:
    conclusion
";
