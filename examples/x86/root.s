# Makes a tuple that holds 42, collects, and gives what the tuple holds.
    .globl main
main:
    pushq %r15
    movq $64, %rdi
    movq $32, %rsi
    callq initialize
    movq rootstack_begin(%rip), %r15
    movq $0, 0(%r15)
    addq $8, %r15

    movq free_ptr(%rip), %r11
    addq $16, free_ptr(%rip)
    movq $3, 0(%r11)                # the tag: one field, which is no pointer
    movq $42, 8(%r11)
    movq %r11, -8(%r15)             # the pointer waits in a root slot

    movq %r15, %rdi
    movq $16, %rsi
    callq collect

    movq -8(%r15), %r11
    movq 8(%r11), %rax
    popq %r15
    retq
