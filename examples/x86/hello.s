# A complete file: it needs nothing but Linux.
    .globl _start
_start:
    movq $1, %rax                   # write
    movq $1, %rdi
    leaq text(%rip), %rsi
    movq $6, %rdx
    syscall
    movq $60, %rax                  # exit
    movq $0, %rdi
    syscall

    .section .rodata
text:
    .ascii "hello\n"
    .section .note.GNU-stack,"",@progbits
