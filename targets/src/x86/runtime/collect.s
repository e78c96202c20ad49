# Cheney's collector. The heap is two spaces of one size, and the program fills one of them.
# When that is full, whatever the roots lead to is copied to the other, and the two swap.
# So garbage costs nothing: it is never looked at.
#
# An object is a header and then its fields. These are the bits of a header:
#
#     61 … 57      56 … 7                      6 … 1     0
#     its arity    which fields are pointers   length    1
#
# Once an object has been copied, its header is the address of the copy, whose bit 0 is 0.

    .data
    .balign 8
first_heap_bytes:
    .quad 65536
# There are no spaces at first, so the first allocation finds no room, and comes here.
space_bytes:
    .quad 0
fromspace_begin:
    .quad 0
fromspace_end:
    .quad 0
tospace_begin:
    .quad 0
free_ptr:
    .quad 0
    .text

# collect(top, bytes) leaves so many bytes free. The roots end at top.
# ANCHOR: collect
collect:
    prelude $0, $0
    movq %rdi, top
    movq %rsi, needed
    movq top, %rdi
    callq copy_live

    # A collection takes time for each live word and each root. If those fill at most
    # half a space, then the program allocates as many again before the next one.
    addq free_ptr(%rip), needed
    subq fromspace_begin(%rip), needed
    addq top, needed
    subq rootstack_begin(%rip), needed
    addq needed, needed
    movq space_bytes(%rip), old_size
    cmpq needed, old_size
    jae collect.done

    movq first_heap_bytes(%rip), size
    jmp collect.test
collect.double:
    addq size, size
collect.test:
    cmpq needed, size
    jb collect.double
    movq size, space_bytes(%rip)
    movq old_size, %rdi
    callq renew_tospace
    movq top, %rdi
    callq copy_live
    movq old_size, %rdi
    callq renew_tospace
collect.done:
    conclusion
# ANCHOR_END: collect

# copy_live(top) copies all that can be reached, breadth first, and swaps the spaces.
# The copies from `scan` up to free_ptr are the queue: their fields still lead to the old space.
# ANCHOR: copy_live
copy_live:
    prelude $0, $0
    movq %rdi, top
    movq tospace_begin(%rip), scan
    movq scan, free_ptr(%rip)

    movq rootstack_begin(%rip), root
copy_live.root:
    cmpq top, root
    jae copy_live.object
    movq root, %rdi
    callq forward
    addq $8, root
    jmp copy_live.root

copy_live.object:
    cmpq free_ptr(%rip), scan
    jae copy_live.swap
    movq (scan), pointers
    movq pointers, fields
    shrq $1, fields
    andq $63, fields
    shrq $6, pointers
copy_live.field:
    addq $8, scan
    shrq $1, pointers
    subq $1, fields
    jl copy_live.object
    testq $1, pointers
    je copy_live.field
    movq scan, %rdi
    callq forward
    jmp copy_live.field

copy_live.swap:
    movq tospace_begin(%rip), space
    movq fromspace_begin(%rip), tospace_begin(%rip)
    movq space, fromspace_begin(%rip)
    addq space_bytes(%rip), space
    movq space, fromspace_end(%rip)
    conclusion
# ANCHOR_END: copy_live

# forward(place) makes the pointer in place lead to its object's copy, which it makes if need be.
# ANCHOR: forward
forward:
    prelude $0, $0
    movq %rdi, place
    movq (place), old
    cmpq fromspace_begin(%rip), old     # a root may still be 0, and a closure may be a constant
    jb forward.done
    cmpq fromspace_end(%rip), old
    jae forward.done
    movq (old), fields
    testq $1, fields
    je forward.copied

    shrq $1, fields
    andq $63, fields
    movq old, from
    movq free_ptr(%rip), to
forward.word:
    movq (from), word
    movq word, (to)
    addq $8, from
    addq $8, to
    subq $1, fields
    jge forward.word
    movq free_ptr(%rip), (old)
    movq to, free_ptr(%rip)

forward.copied:
    movq (old), new
    movq new, (place)
forward.done:
    conclusion
# ANCHOR_END: forward

# renew_tospace(old_size) gives the empty space back to Linux, and takes one of today's size.
renew_tospace:
    prelude $0, $0
    movq %rdi, old_size
    cmpq $0, old_size
    je renew_tospace.map
    movq tospace_begin(%rip), %rdi
    movq old_size, %rsi
    movq $11, %rax                      # munmap
    syscall
renew_tospace.map:
    movq space_bytes(%rip), %rdi
    callq map
    movq %rax, tospace_begin(%rip)
    conclusion
