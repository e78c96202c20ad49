# Reads two numbers, and gives their sum. The first waits in %rbx while the second is read.
    .globl main
main:
    pushq %rbp
    movq %rsp, %rbp
    pushq %rbx
    subq $8, %rsp
    callq read_int
    movq %rax, %rbx
    callq read_int
    addq %rbx, %rax
    addq $8, %rsp
    popq %rbx
    popq %rbp
    retq
