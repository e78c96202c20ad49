    ADDR 0 0
    PUSHMT
    SETD 0
    PUSH 0
    PUSH 4
    DUPN
    ADDR 0 0
    READI
    STORE
_16:
    ADDR 0 1
    ADDR 0 0
    LOAD
    DUP
    PUSH -1
    LT
    PUSH _33
    BF
    PUSH _264
    BR
_33:
    DUP
    PUSH 1
    SWAP
    LT
    PUSH _44
    BF
    PUSH _264
    BR
_44:
    PUSH -1
    SUB
    ADD
    ADDR 0 0
    LOAD
    PUSH 0
    LT
    PUSH _63
    BF
    PUSH 1
    PUSH _83
    BR
_63:
    ADDR 0 0
    LOAD
    PUSH 1
    EQ
    PUSH 0
    EQ
    PUSH _81
    BF
    PUSH 1
    PUSH _83
    BR
_81:
    PUSH 0
_83:
    PUSH _94
    BF
    ADDR 0 0
    LOAD
    NEG
    PUSH _108
    BR
_94:
    PUSH -32768
    PUSH _105
    ADDR 0 0
    LOAD
    PUSH _220
    BR
_105:
    PUSH 3
    MUL
_108:
    STORE
    ADDR 0 1
    ADDR 0 0
    LOAD
    DUP
    PUSH -1
    LT
    PUSH _126
    BF
    PUSH _264
    BR
_126:
    DUP
    PUSH 1
    SWAP
    LT
    PUSH _137
    BF
    PUSH _264
    BR
_137:
    PUSH -1
    SUB
    ADD
    LOAD
    PRINTI
    %PUTSTR " "
    PUSH 10
    PRINTC
    ADDR 0 0
    ADDR 0 0
    LOAD
    PUSH 1
    ADD
    STORE
    ADDR 0 0
    LOAD
    PUSH 9
    DIV
    PUSH 0
    SWAP
    LT
    PUSH _16
    BF
    PUSH 4
    POPN
    SETD 0
    PUSH 0
    POPN
    HALT
_187:
    ADDR 2 0
    PUSHMT
    SETD 2
    PUSH 0
    PUSH 0
    DUPN
    ADDR 1 0
    ADDR 1 0
    LOAD
    ADDR 1 -2
    LOAD
    ADD
    STORE
    PUSH 0
    POPN
    SETD 2
    PUSH 0
    POPN
    BR
_220:
    ADDR 1 0
    PUSHMT
    SETD 1
    PUSH 0
    PUSH 1
    DUPN
    PUSH -32768
    PUSH _238
    PUSH _187
    BR
_238:
    POP
    PUSH -32768
    PUSH _246
    PUSH _187
    BR
_246:
    POP
    ADDR 1 -4
    ADDR 1 0
    LOAD
    STORE
    PUSH 1
    POPN
    SETD 1
    PUSH 1
    POPN
    BR
_264:
# rungs: trap bounds
    HALT
