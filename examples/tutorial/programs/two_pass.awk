# Assembles TM code in two passes. It reads the dump after `link`.
BEGIN   { count = 0 }
NR == 1 { print; next }                                 # the dump's header
/^ *\*/ { notes[count] = notes[count] $0 "\n"; next }   # a comment
/:$/    { sub(/:/, ""); address[$1] = count; next }     # a label
        { opcode[count] = $1; operands[count++] = $2 }  # an instruction

END {
    for (here = 0; here < count; here++) {
        split(operands[here], part, ",")
        if (part[2] in address)
            operands[here] = part[1] "," (address[part[2]] - here - 1) "(7)"
        print notes[here] here ": " opcode[here] " " operands[here]
    }
}
