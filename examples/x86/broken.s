# Should read n, and give 1 + 2 + ... + n. It breaks the calling convention in three ways.
    .globl main
main:
    callq read_int
    movq %rax, %rdi
    callq triangle
    retq

triangle:
    pushq %rbp
    movq %rsp, %rbp
    movq $0, %rax
    movq %rdi, %rbx
    cmpq $0, %rbx
    je done
    movq %rbx, %rcx
    subq $1, %rdi
    callq triangle
    addq %rcx, %rax
done:
    popq %rbp
    retq
