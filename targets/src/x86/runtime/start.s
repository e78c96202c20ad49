# How a program starts and ends, and how it asks Linux for memory.

    .section .rodata
fail_memory.message:
    .ascii "error[budget]: the memory ran out\n"
fail_io.message:
    .ascii "error[io]: the program's input or output failed\n"
    .bss
    .balign 8
rootstack_begin:
    .zero 8
stack_end:
    .zero 8

# Both stacks lie in one region of 128 MiB. The root stack grows up from its bottom, and
# the machine's stack down from its top. Linux gives a page only when it is first touched.
    .text
    .globl _start
_start:
    movq $134217728, %rdi
    callq map
    leaq 134217728(%rax), %rsp
    movq %rsp, stack_end(%rip)
    leaq 64(%rax), %r15                 # a call pushes before its callee checks for room
    movq %r15, rootstack_begin(%rip)
    callq main
    movq output_count(%rip), %rcx       # the result stands for the output, if there is none
    orq output_sent(%rip), %rcx
    jne _start.end
    movq %rax, %rdi
    callq print_line
_start.end:
    movq $0, %rdi
    callq exit

fail_memory:
    leaq fail_memory.message(%rip), %rdi
    movq $34, %rsi
    movq $5, %rdx
    jmp fail
fail_io:
    movq $0, output_count(%rip)         # not to try it again
    leaq fail_io.message(%rip), %rdi
    movq $48, %rsi
    movq $1, %rdx

# fail(message, length, status) is jumped to from anywhere, so it first empties the stacks.
fail:
    cmpq $0, stack_end(%rip)
    je fail.report                      # they could not be mapped
    movq stack_end(%rip), %rsp
    movq rootstack_begin(%rip), %r15
    movq %rdi, %rbx
    movq %rsi, %r12
    movq %rdx, %r13
    callq flush
    movq %rbx, %rdi
    movq %r12, %rsi
    movq %r13, %rdx
fail.report:
    movq %rdx, %rbx
    movq %rsi, %rdx
    movq %rdi, %rsi
    movq $2, %rdi
    movq $1, %rax                       # write(2, message, length)
    syscall
    movq %rbx, %rdi
    movq $60, %rax                      # exit(status)
    syscall

# exit(status) sends on the output first.
exit:
    prelude $0, $0
    movq %rdi, status
    callq flush
    movq status, %rdi
    movq $60, %rax
    syscall
    conclusion

# map(bytes) gives the address of so many new zeros.
map:
    prelude $0, $0
    movq %rdi, %rsi
    movq $0, %rdi
    movq $3, %rdx                       # to be read and written
    movq $34, %r10                      # private, and from no file
    movq $-1, %r8
    movq $0, %r9
    movq $9, %rax                       # mmap
    syscall
    cmpq $0, %rax
    jl fail_memory
    conclusion
