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

    .globl main

count.1:
    pushq %rbp
    movq %rsp, %rbp
    subq $16, %rsp
    addq $8, %r15
    cmpq %r15, %rsp
    jbe trap_stack
    movq %rbx, -8(%rbp)
    movq $0, -8(%r15)
# root slot -8(%r15): ^step.1
    movq %rsi, %rbx
    movq %rdx, -8(%r15)
start.1:
    cmpq $1, %rbx
    jge else.2
then.2:
    jmp then.1
else.2:
    movq $1, %rax
    cmpq $0, %rax
    jne else.1
then.1:
    movq -8(%r15), %rdi
    movq 8(%rdi), %rcx
    movq %rcx, %rax
    movq -8(%rbp), %rbx
    subq $8, %r15
    leave
    jmp *%rax
else.1:
    movq -8(%r15), %rdi
    movq 8(%rdi), %rcx
    callq *%rcx
    movq free_ptr(%rip), %rax
    addq $16, %rax
    cmpq fromspace_end(%rip), %rax
    jbe join.3
else.3:
    movq %r15, %rdi
    movq $16, %rsi
    callq collect
join.3:
    movq free_ptr(%rip), %rdi
    addq $16, free_ptr(%rip)
    movq $288230376151711747, %rax
    movq %rax, 0(%rdi)
    leaq count.1(%rip), %rcx
    movq %rcx, 8(%rdi)
    movq 8(%rdi), %rcx
    subq $1, %rbx
    movq %rbx, %rsi
    movq -8(%r15), %rdx
    movq %rcx, %rax
    movq -8(%rbp), %rbx
    subq $8, %r15
    leave
    jmp *%rax

seventh.1:
    movq %rsi, %r10
start.2:
    movq 8(%r9), %rsi
    movq 16(%r9), %rsi
    movq 24(%r9), %rdi
    cmpq $0, %rsi
    je else.5
then.5:
    cmpq %rdx, %r10
    je then.4
    jmp else.4
else.5:
    jmp else.4
then.4:
    movq 8(%rdi), %rcx
    movq 0(%rdi), %rdx
    shrq $1, %rdx
    andq $63, %rdx
    movq %rcx, %rax
    imulq %rdx, %rax
    retq
else.4:
    movq %rcx, %rax
    negq %rax
    retq

lambda.1:
start.3:
    movq 16(%rdi), %rdx
    movq 24(%rdi), %rcx
    movq 8(%rdx), %rsi
    movq 8(%rcx), %rcx
    addq %rcx, %rsi
    movq %rsi, 8(%rdx)
    movq 8(%rdx), %rax
    retq

main:
    pushq %rbp
    movq %rsp, %rbp
    subq $48, %rsp
    addq $24, %r15
    cmpq %r15, %rsp
    jbe trap_stack
    movq %rbx, -16(%rbp)
    movq %r12, -24(%rbp)
    movq %r13, -32(%rbp)
    movq %r14, -40(%rbp)
    movq $0, -24(%r15)
    movq $0, -16(%r15)
    movq $0, -8(%r15)
# stack slot -8(%rbp): code.5
# root slot -8(%r15): ^add.1 ^sum.1
# root slot -16(%r15): ^pair.1
# root slot -24(%r15): ^closure.5
start.4:
    movq free_ptr(%rip), %rax
    addq $16, %rax
    cmpq fromspace_end(%rip), %rax
    jbe join.6
else.6:
    movq %r15, %rdi
    movq $16, %rsi
    callq collect
join.6:
    movq free_ptr(%rip), %rcx
    addq $16, free_ptr(%rip)
    movq $3, 0(%rcx)
    movq $0, 8(%rcx)
    movq %rcx, -8(%r15)
    callq read_int
    movq %rax, %rbx
    movq $0, %r12
    movq free_ptr(%rip), %rax
    addq $24, %rax
    cmpq fromspace_end(%rip), %rax
    jbe join.7
else.7:
    movq %r15, %rdi
    movq $24, %rsi
    callq collect
join.7:
    movq free_ptr(%rip), %rcx
    addq $24, free_ptr(%rip)
    movq $5, 0(%rcx)
    movq %rbx, 8(%rcx)
    movq %r12, 16(%rcx)
    movq %rcx, -16(%r15)
    movq free_ptr(%rip), %rax
    addq $32, %rax
    cmpq fromspace_end(%rip), %rax
    jbe join.8
else.8:
    movq %r15, %rdi
    movq $32, %rsi
    callq collect
join.8:
    movq free_ptr(%rip), %rcx
    addq $32, free_ptr(%rip)
    movq $775, 0(%rcx)
    leaq lambda.1(%rip), %rdx
    movq %rdx, 8(%rcx)
    movq -8(%r15), %rax
    movq %rax, 16(%rcx)
    movq -16(%r15), %rax
    movq %rax, 24(%rcx)
    movq %rcx, -8(%r15)
loop.1:
    movq -16(%r15), %r11
    movq 8(%r11), %rcx
    cmpq $7, %rcx
    jge done.1
body.1:
    movq -16(%r15), %r11
    movq 8(%r11), %rcx
    addq $1, %rcx
    movq -16(%r15), %r11
    movq %rcx, 8(%r11)
    jmp loop.1
done.1:
    movq free_ptr(%rip), %rax
    addq $16, %rax
    cmpq fromspace_end(%rip), %rax
    jbe join.9
else.9:
    movq %r15, %rdi
    movq $16, %rsi
    callq collect
join.9:
    movq free_ptr(%rip), %rdi
    addq $16, free_ptr(%rip)
    movq $288230376151711747, %rax
    movq %rax, 0(%rdi)
    leaq count.1(%rip), %rcx
    movq %rcx, 8(%rdi)
    movq 8(%rdi), %rcx
    movq $3, %rsi
    movq -8(%r15), %rdx
    callq *%rcx
    movq %rax, %r13
    movq free_ptr(%rip), %rax
    addq $16, %rax
    cmpq fromspace_end(%rip), %rax
    jbe join.10
else.10:
    movq %r15, %rdi
    movq $16, %rsi
    callq collect
join.10:
    movq free_ptr(%rip), %rcx
    addq $16, free_ptr(%rip)
    movq $1008806316530991107, %rax
    movq %rax, 0(%rcx)
    leaq seventh.1(%rip), %rdx
    movq %rdx, 8(%rcx)
    movq %rcx, -24(%r15)
    movq -24(%r15), %r11
    movq 8(%r11), %rax
    movq %rax, -8(%rbp)
    movq -8(%r15), %r11
    movq 0(%r11), %r14
    shrq $57, %r14
    andq $31, %r14
    movq $3, %rbx
    movq $1, %r12
    movq free_ptr(%rip), %rax
    addq $32, %rax
    cmpq fromspace_end(%rip), %rax
    jbe join.11
else.11:
    movq %r15, %rdi
    movq $32, %rsi
    callq collect
join.11:
    movq free_ptr(%rip), %r9
    addq $32, free_ptr(%rip)
    movq $519, 0(%r9)
    movq %rbx, 8(%r9)
    movq %r12, 16(%r9)
    movq -16(%r15), %rax
    movq %rax, 24(%r9)
    movq -24(%r15), %rdi
    movq $0, %rsi
    movq %r14, %rdx
    movq $1, %rcx
    movq $2, %r8
    callq *-8(%rbp)
    movq %rax, %rcx
    movq %r13, %rax
    addq %rcx, %rax
    movq -16(%rbp), %rbx
    movq -24(%rbp), %r12
    movq -32(%rbp), %r13
    movq -40(%rbp), %r14
    subq $24, %r15
    leave
    retq

    .data
    .balign 8
first_heap_bytes:
    .quad 65536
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
collect:
    pushq %rbp
    movq %rsp, %rbp
    subq $32, %rsp
    cmpq %r15, %rsp
    jbe trap_stack
    movq %rbx, -8(%rbp)
    movq %r12, -16(%rbp)
    movq %r13, -24(%rbp)
    movq %rdi, %r13
    movq %rsi, %rbx
    movq %r13, %rdi
    callq copy_live
    addq free_ptr(%rip), %rbx
    subq fromspace_begin(%rip), %rbx
    addq %r13, %rbx
    subq rootstack_begin(%rip), %rbx
    addq %rbx, %rbx
    movq space_bytes(%rip), %r12
    cmpq %rbx, %r12
    jae collect.done
    movq first_heap_bytes(%rip), %rcx
    jmp collect.test
collect.double:
    addq %rcx, %rcx
collect.test:
    cmpq %rbx, %rcx
    jb collect.double
    movq %rcx, space_bytes(%rip)
    movq %r12, %rdi
    callq renew_tospace
    movq %r13, %rdi
    callq copy_live
    movq %r12, %rdi
    callq renew_tospace
collect.done:
    movq -8(%rbp), %rbx
    movq -16(%rbp), %r12
    movq -24(%rbp), %r13
    leave
    retq
copy_live:
    pushq %rbp
    movq %rsp, %rbp
    subq $32, %rsp
    cmpq %r15, %rsp
    jbe trap_stack
    movq %rbx, -8(%rbp)
    movq %r12, -16(%rbp)
    movq %r13, -24(%rbp)
    movq %rdi, %r12
    movq tospace_begin(%rip), %r13
    movq %r13, free_ptr(%rip)
    movq rootstack_begin(%rip), %rbx
copy_live.root:
    cmpq %r12, %rbx
    jae copy_live.object
    movq %rbx, %rdi
    callq forward
    addq $8, %rbx
    jmp copy_live.root
copy_live.object:
    cmpq free_ptr(%rip), %r13
    jae copy_live.swap
    movq 0(%r13), %r12
    movq %r12, %rbx
    shrq $1, %rbx
    andq $63, %rbx
    shrq $6, %r12
copy_live.field:
    addq $8, %r13
    shrq $1, %r12
    subq $1, %rbx
    jl copy_live.object
    testq $1, %r12
    je copy_live.field
    movq %r13, %rdi
    callq forward
    jmp copy_live.field
copy_live.swap:
    movq tospace_begin(%rip), %rcx
    movq fromspace_begin(%rip), %rax
    movq %rax, tospace_begin(%rip)
    movq %rcx, fromspace_begin(%rip)
    addq space_bytes(%rip), %rcx
    movq %rcx, fromspace_end(%rip)
    movq -8(%rbp), %rbx
    movq -16(%rbp), %r12
    movq -24(%rbp), %r13
    leave
    retq
forward:
    movq 0(%rdi), %rsi
    cmpq fromspace_begin(%rip), %rsi
    jb forward.done
    cmpq fromspace_end(%rip), %rsi
    jae forward.done
    movq 0(%rsi), %rcx
    testq $1, %rcx
    je forward.copied
    shrq $1, %rcx
    andq $63, %rcx
    movq %rsi, %rdx
    movq free_ptr(%rip), %r8
forward.word:
    movq 0(%rdx), %r9
    movq %r9, 0(%r8)
    addq $8, %rdx
    addq $8, %r8
    subq $1, %rcx
    jge forward.word
    movq free_ptr(%rip), %rax
    movq %rax, 0(%rsi)
    movq %r8, free_ptr(%rip)
forward.copied:
    movq 0(%rsi), %rcx
    movq %rcx, 0(%rdi)
forward.done:
    retq
renew_tospace:
    pushq %rbp
    movq %rsp, %rbp
    cmpq %r15, %rsp
    jbe trap_stack
    movq %rdi, %rsi
    cmpq $0, %rsi
    je renew_tospace.map
    movq tospace_begin(%rip), %rdi
    movq $11, %rax
    syscall
renew_tospace.map:
    movq space_bytes(%rip), %rdi
    callq map
    movq %rax, tospace_begin(%rip)
    leave
    retq

    .section .rodata
trap_stack.message:
    .ascii "error[stack]: the stack is full; does the recursion end?\n"
    .text
trap_stack:
    leaq trap_stack.message(%rip), %rdi
    movq $57, %rsi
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
read_unsigned:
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
read_byte:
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
trap_input.message:
    .ascii "error[input]: the input has no number here that the program can take\n"
    .text
trap_input:
    leaq trap_input.message(%rip), %rdi
    movq $69, %rsi
    movq $3, %rdx
    jmp fail

    .section .note.GNU-stack,"",@progbits
