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
    .text
    .globl _start
_start:
    movq $134217728, %rdi
    callq map
    leaq 134217728(%rax), %rsp
    movq %rsp, stack_end(%rip)
    leaq 64(%rax), %r15
    movq %r15, rootstack_begin(%rip)
    callq main
    movq output_count(%rip), %rcx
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
    movq $0, output_count(%rip)
    leaq fail_io.message(%rip), %rdi
    movq $48, %rsi
    movq $1, %rdx
fail:
    cmpq $0, stack_end(%rip)
    je fail.report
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
    movq $1, %rax
    syscall
    movq %rbx, %rdi
    movq $60, %rax
    syscall
exit:
    pushq %rbp
    movq %rsp, %rbp
    subq $16, %rsp
    cmpq %r15, %rsp
    jbe trap_stack
    movq %rbx, -8(%rbp)
    movq %rdi, %rbx
    callq flush
    movq %rbx, %rdi
    movq $60, %rax
    syscall
    movq -8(%rbp), %rbx
    leave
    retq
map:
    movq %rdi, %rsi
    movq $0, %rdi
    movq $3, %rdx
    movq $34, %r10
    movq $-1, %r8
    movq $0, %r9
    movq $9, %rax
    syscall
    cmpq $0, %rax
    jl fail_memory
    retq

    .bss
    .balign 8
main.frame:
    .zero 32
    .bss
    .balign 8
main.display:
    .zero 16
    .text
    .globl main

add.1:
    movq main.display+8(%rip), %rax
    movq 8(%rax), %rcx
    movq main.display+8(%rip), %rax
    movq 0(%rax), %rdx
    addq %rdx, %rcx
    movq main.display+8(%rip), %rax
    movq %rcx, 8(%rax)
    retq

twice.1:
    pushq %rbp
    movq %rsp, %rbp
    subq $32, %rsp
    cmpq %r15, %rsp
    jbe trap_stack
    movq %rbx, -24(%rbp)
    movq %rdi, -16(%rbp)
    movq main.display+8(%rip), %rbx
    leaq -16(%rbp), %rax
    movq %rax, main.display+8(%rip)
    movq $0, -8(%rbp)
    callq add.1
    callq add.1
    movq -8(%rbp), %rcx
    movq %rbx, main.display+8(%rip)
    movq %rcx, %rax
    movq -24(%rbp), %rbx
    leave
    retq

main:
    pushq %rbp
    movq %rsp, %rbp
    cmpq %r15, %rsp
    jbe trap_stack
    callq read_int
    movq %rax, %rcx
    movq %rcx, main.frame(%rip)
loop.1:
    movq main.frame(%rip), %rbx
    cmpq $-1, %rbx
    jl trap_bounds
    cmpq $1, %rbx
    jg trap_bounds
    subq $-1, %rbx
    movq main.frame(%rip), %rcx
    cmpq $0, %rcx
    jl then.1
    movq main.frame(%rip), %rcx
    cmpq $1, %rcx
    je else.1
then.1:
    movq main.frame(%rip), %rcx
    movq $0, %rdx
    subq %rcx, %rdx
    jmp join.1
else.1:
    movq main.frame(%rip), %rdi
    callq twice.1
    movq %rax, %rdx
    imulq $3, %rdx
join.1:
    leaq main.frame(%rip), %rcx
    movq %rbx, %rax
    salq $3, %rax
    addq %rcx, %rax
    movq %rdx, 8(%rax)
    movq main.frame(%rip), %rdx
    cmpq $-1, %rdx
    jl trap_bounds
    cmpq $1, %rdx
    jg trap_bounds
    subq $-1, %rdx
    leaq main.frame(%rip), %rcx
    movq %rdx, %rax
    salq $3, %rax
    addq %rcx, %rax
    movq 8(%rax), %rdi
    callq print_int
    movq $32, %rdi
    callq print_byte
    movq $10, %rdi
    callq print_byte
    movq main.frame(%rip), %rcx
    addq $1, %rcx
    movq %rcx, main.frame(%rip)
    movq main.frame(%rip), %rdx
    movq $9, %rcx
    movq %rdx, %rax
    cqto
    idivq %rcx
    movq %rax, %rcx
    cmpq $0, %rcx
    jle loop.1
    movq $0, %rdi
    callq exit
    ud2

    .bss
    .balign 8
output_count:
    .zero 8
output_sent:
    .zero 8
output_buffer:
    .zero 4096
    .text
print_line:
    pushq %rbp
    movq %rsp, %rbp
    cmpq %r15, %rsp
    jbe trap_stack
    callq print_int
    movq $10, %rdi
    leave
    jmp print_byte
print_int:
    pushq %rbp
    movq %rsp, %rbp
    subq $16, %rsp
    cmpq %r15, %rsp
    jbe trap_stack
    movq %rbx, -8(%rbp)
    movq %rdi, %rbx
    cmpq $0, %rbx
    jge print_int.digits
    movq $45, %rdi
    callq print_byte
    negq %rbx
print_int.digits:
    movq %rbx, %rdi
    movq -8(%rbp), %rbx
    leave
    jmp print_unsigned
print_unsigned:
    pushq %rbp
    movq %rsp, %rbp
    subq $16, %rsp
    cmpq %r15, %rsp
    jbe trap_stack
    movq %rbx, -8(%rbp)
    movq %rdi, %rax
    movq $10, %rcx
    movq $0, %rdx
    divq %rcx
    movq %rdx, %rbx
    cmpq $0, %rax
    je print_unsigned.last
    movq %rax, %rdi
    callq print_unsigned
print_unsigned.last:
    leaq 48(%rbx), %rdi
    movq -8(%rbp), %rbx
    leave
    jmp print_byte
print_byte:
    cmpq $255, %rdi
    ja trap_output
    leaq output_buffer(%rip), %rcx
    addq output_count(%rip), %rcx
    movb %dil, 0(%rcx)
    addq $1, output_count(%rip)
    cmpq $4096, output_count(%rip)
    jb print_byte.done
    jmp flush
print_byte.done:
    retq
flush:
    leaq output_buffer(%rip), %rsi
flush.rest:
    cmpq $0, output_count(%rip)
    je flush.done
    movq $1, %rdi
    movq output_count(%rip), %rdx
    movq $1, %rax
    syscall
    cmpq $0, %rax
    jle fail_io
    addq %rax, %rsi
    addq %rax, output_sent(%rip)
    subq %rax, output_count(%rip)
    jmp flush.rest
flush.done:
    retq

    .section .rodata
trap_output.message:
    .ascii "error[output]: only 0 to 255 can be written as a byte\n"
    .text
trap_output:
    leaq trap_output.message(%rip), %rdi
    movq $54, %rsi
    movq $3, %rdx
    jmp fail

    .section .rodata
trap_stack.message:
    .ascii "error[stack]: the stack is full; does the recursion end?\n"
    .text
trap_stack:
    leaq trap_stack.message(%rip), %rdi
    movq $57, %rsi
    movq $3, %rdx
    jmp fail

    .section .rodata
trap_bounds.message:
    .ascii "error[bounds]: the subscript is outside its array\n"
    .text
trap_bounds:
    leaq trap_bounds.message(%rip), %rdi
    movq $50, %rsi
    movq $3, %rdx
    jmp fail

    .bss
    .balign 8
input_next:
    .zero 8
input_end:
    .zero 8
input_buffer:
    .zero 4096
    .text
read_int:
    movq $1, %rdi
    jmp read_number
    movq $0, %rdi
    jmp read_number
read_number:
    pushq %rbp
    movq %rsp, %rbp
    subq $32, %rsp
    cmpq %r15, %rsp
    jbe trap_stack
    movq %rbx, -8(%rbp)
    movq %r12, -16(%rbp)
    movq %r13, -24(%rbp)
    movq %r14, -32(%rbp)
    movq %rdi, %r12
    callq skip_blanks
    movq %rax, %rbx
    movq $1, %r14
    cmpq $43, %rbx
    je read_number.sign
    cmpq $45, %rbx
    jne read_number.digits
    movq $-1, %r14
read_number.sign:
    callq next_character
    movq %rax, %rbx
read_number.digits:
    movq $0, %r13
read_number.digit:
    leaq -48(%rbx), %rcx
    cmpq $9, %rcx
    ja trap_input
    imulq %r14, %rcx
    cmpq $0, %rcx
    jge read_number.add
    cmpq $0, %r12
    je trap_input
read_number.add:
    imulq $10, %r13
    addq %rcx, %r13
    callq next_character
    movq %rax, %rbx
    cmpq $-1, %rbx
    je read_number.done
    movq %rbx, %rdi
    callq is_space
    cmpq $0, %rax
    je read_number.digit
read_number.done:
    movq %r13, %rax
    movq -8(%rbp), %rbx
    movq -16(%rbp), %r12
    movq -24(%rbp), %r13
    movq -32(%rbp), %r14
    leave
    retq
skip_blanks:
    pushq %rbp
    movq %rsp, %rbp
    subq $16, %rsp
    cmpq %r15, %rsp
    jbe trap_stack
    movq %rbx, -8(%rbp)
    callq peek_character
skip_blanks.test:
    movq %rax, %rbx
    cmpq $254, %rbx
    jge skip_blanks.skip
    cmpq $239, %rbx
    je skip_blanks.skip
    cmpq $187, %rbx
    je skip_blanks.skip
    cmpq $191, %rbx
    je skip_blanks.skip
    movq %rbx, %rdi
    callq is_space
    cmpq $0, %rax
    jne skip_blanks.skip
    movq %rbx, %rax
    movq -8(%rbp), %rbx
    leave
    retq
skip_blanks.skip:
    callq next_character
    jmp skip_blanks.test
is_space:
    cmpq $32, %rdi
    je is_space.yes
    cmpq $26, %rdi
    je is_space.yes
    cmpq $160, %rdi
    je is_space.yes
    subq $9, %rdi
    cmpq $4, %rdi
    jbe is_space.yes
    movq $0, %rax
    retq
is_space.yes:
    movq $1, %rax
    retq
next_character:
    addq $1, input_next(%rip)
    jmp peek_character
peek_character:
    pushq %rbp
    movq %rsp, %rbp
    cmpq %r15, %rsp
    jbe trap_stack
    callq peek_byte
    cmpq $0, %rax
    jne peek_character.wide
    addq $1, input_next(%rip)
    callq peek_byte
peek_character.wide:
    cmpq $194, %rax
    jne peek_character.done
    addq $1, input_next(%rip)
    callq peek_byte
peek_character.done:
    leave
    retq
    pushq %rbp
    movq %rsp, %rbp
    cmpq %r15, %rsp
    jbe trap_stack
    callq peek_byte
    cmpq $-1, %rax
    je read_byte.done
    addq $1, input_next(%rip)
read_byte.done:
    leave
    retq
peek_byte:
    pushq %rbp
    movq %rsp, %rbp
    cmpq %r15, %rsp
    jbe trap_stack
    movq input_next(%rip), %rsi
    cmpq input_end(%rip), %rsi
    jb peek_byte.ready
    callq flush
    leaq input_buffer(%rip), %rsi
    movq $0, %rdi
    movq $4096, %rdx
    movq $0, %rax
    syscall
    cmpq $0, %rax
    jl fail_io
    je peek_byte.ended
    addq %rsi, %rax
    movq %rax, input_end(%rip)
    movq %rsi, input_next(%rip)
peek_byte.ready:
    movzbq 0(%rsi), %rax
    leave
    retq
peek_byte.ended:
    movq $-1, %rax
    leave
    retq

    .section .rodata
trap_input.message:
    .ascii "error[input]: the input has no number here that the program can take\n"
    .text
trap_input:
    leaq trap_input.message(%rip), %rdi
    movq $69, %rsi
    movq $3, %rdx
    jmp fail

    .section .note.GNU-stack,"",@progbits
