# Output. It waits in a buffer until that is full, or the program reads or ends.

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
    prelude $0, $0
    movq %rdi, number
    movq number, %rdi
    callq print_int
    movq $10, %rdi                      # a newline
    tailjmp print_byte

print_int:
    prelude $0, $0
    movq %rdi, number
    cmpq $0, number
    jge print_int.digits
    movq $45, %rdi                      # `-`
    callq print_byte
    negq number                         # the most negative number is right too, as unsigned
print_int.digits:
    movq number, %rdi
    tailjmp print_unsigned

print_unsigned:
    prelude $0, $0
    movq %rdi, %rax
    movq $10, base
    movq $0, %rdx
    divq base
    movq %rdx, digit
    cmpq $0, %rax
    je print_unsigned.last
    movq %rax, %rdi
    callq print_unsigned
print_unsigned.last:
    leaq 48(digit), %rdi                # from `0` on
    tailjmp print_byte

print_byte:
    prelude $0, $0
    movq %rdi, byte
    cmpq $255, byte
    ja trap_output
    leaq output_buffer(%rip), place
    addq output_count(%rip), place
    movb byte, (place)
    addq $1, output_count(%rip)
    cmpq $4096, output_count(%rip)
    jb print_byte.done
    tailjmp flush
print_byte.done:
    conclusion

# Linux may take fewer bytes than it is offered.
flush:
    prelude $0, $0
    leaq output_buffer(%rip), next
flush.rest:
    cmpq $0, output_count(%rip)
    je flush.done
    movq $1, %rdi
    movq next, %rsi
    movq output_count(%rip), %rdx
    movq $1, %rax                       # write(1, next, output_count)
    syscall
    cmpq $0, %rax
    jle fail_io
    addq %rax, next
    addq %rax, output_sent(%rip)
    subq %rax, output_count(%rip)
    jmp flush.rest
flush.done:
    conclusion
