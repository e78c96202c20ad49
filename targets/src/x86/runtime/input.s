# Input, through a buffer. Numbers are read by the rule that every other machine has,
# so their text may be UTF-16, and have a byte order mark or no-break spaces.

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
    prelude $0, $0
    movq $1, %rdi
    tailjmp read_number

read_unsigned:
    prelude $0, $0
    movq $0, %rdi
    tailjmp read_number

# read_number(is_signed) wraps at 64 bits.
read_number:
    prelude $0, $0
    movq %rdi, is_signed
    callq skip_blanks
    movq %rax, character
    movq $1, sign
    cmpq $43, character                 # `+`
    je read_number.sign
    cmpq $45, character                 # `-`
    jne read_number.digits
    movq $-1, sign
read_number.sign:
    callq next_character
    movq %rax, character
read_number.digits:
    movq $0, number
read_number.digit:
    leaq -48(character), digit          # from `0` on
    cmpq $9, digit
    ja trap_input
    imulq sign, digit
    cmpq $0, digit
    jge read_number.add
    cmpq $0, is_signed
    je trap_input
read_number.add:
    imulq $10, number
    addq digit, number
    callq next_character
    movq %rax, character
    cmpq $-1, character
    je read_number.done
    movq character, %rdi
    callq is_space
    cmpq $0, %rax
    je read_number.digit
read_number.done:
    movq number, %rax
    conclusion

# Skips what may stand before a number, and gives the character that follows.
skip_blanks:
    prelude $0, $0
    callq peek_character
skip_blanks.test:
    movq %rax, character
    cmpq $254, character                # these five are the bytes of byte order marks
    jge skip_blanks.skip
    cmpq $239, character
    je skip_blanks.skip
    cmpq $187, character
    je skip_blanks.skip
    cmpq $191, character
    je skip_blanks.skip
    movq character, %rdi
    callq is_space
    cmpq $0, %rax
    jne skip_blanks.skip
    movq character, %rax
    conclusion
skip_blanks.skip:
    callq next_character
    jmp skip_blanks.test

is_space:
    prelude $0, $0
    movq %rdi, character
    cmpq $32, character                 # a blank
    je is_space.yes
    cmpq $26, character                 # Ctrl-Z
    je is_space.yes
    cmpq $160, character                # a no-break space
    je is_space.yes
    subq $9, character                  # from a tab to a carriage return
    cmpq $4, character
    jbe is_space.yes
    movq $0, %rax
    conclusion
is_space.yes:
    movq $1, %rax
    conclusion

next_character:
    prelude $0, $0
    addq $1, input_next(%rip)
    tailjmp peek_character

# Gives the byte that tells what the next character is.
peek_character:
    prelude $0, $0
    callq peek_byte
    cmpq $0, %rax                       # in UTF-16 a zero stands between any two
    jne peek_character.wide
    addq $1, input_next(%rip)
    callq peek_byte
peek_character.wide:
    cmpq $194, %rax                     # in UTF-8 this stands before a no-break space
    jne peek_character.done
    addq $1, input_next(%rip)
    callq peek_byte
peek_character.done:
    conclusion

read_byte:
    prelude $0, $0
    callq peek_byte
    cmpq $-1, %rax
    je read_byte.done
    addq $1, input_next(%rip)
read_byte.done:
    conclusion

# Gives the next byte, which stays in the input, or -1 at the end.
peek_byte:
    prelude $0, $0
    movq input_next(%rip), next
    cmpq input_end(%rip), next
    jb peek_byte.ready
    callq flush                         # a prompt appears before the program waits
    leaq input_buffer(%rip), next
    movq $0, %rdi
    movq next, %rsi
    movq $4096, %rdx
    movq $0, %rax                       # read(0, next, 4096)
    syscall
    cmpq $0, %rax
    jl fail_io
    je peek_byte.ended
    addq next, %rax
    movq %rax, input_end(%rip)
    movq next, input_next(%rip)
peek_byte.ready:
    movzbq (next), %rax
    conclusion
peek_byte.ended:
    movq $-1, %rax
    conclusion
