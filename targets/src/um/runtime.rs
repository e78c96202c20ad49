//! UM's runtime routines. Each takes its operands in r1 and r2, leaves its result in r1, and
//! returns to the address in r5. It may change r1 to r5.
//!
//! Registers are few, so the routines also keep things in the first words of the main frame:
//! 0 is the return address, 1 a sign, 2 the digits allowed, and 3 a byte that was read ahead,
//! or while a number is being read, where `get.next` returns to.
//!
//! Two idioms recur. The complement of n - 1 is -n, so `ortho r3, 47; nand r3, r3, r3` loads -48.
//! And a line that ends in `cmov r3, r4, rN; load r0, r3` goes to its first label if rN is 0, and
//! otherwise to its second.

use std::ops::RangeInclusive;

use rungs_framework::{Context, Diagnostic, Io, Reading, Stop, Trap, Writing};
use rungs_machines::um::{Instruction, MAX_VALUE, Register, Simulator};
use rungs_machines::{Code, Instruction as _};

use super::frames::{DATA, LINK, RESULT, RIGHT, SCRATCH, SPARE, ZERO};
use crate::{Routine, Runtime};

/// Divides signed words: it divides their sizes, and multiplies by both their signs. It borrows r0.
pub const SIGNED_DIVIDE: Routine<Instruction> = Routine {
    name: "runtime.div",
    code: "
            ortho r3, 65536; ortho r4, 32768; mul r3, r3, r4
            div r4, r1, r3; div r3, r2, r3                      # the top bits
            ortho r0, 1; nand r0, r0, r0; mul r4, r4, r0; mul r3, r3, r0
            ortho r0, 1; add r4, r4, r0; add r3, r3, r0         # the signs, as 1 - 2 * bit
            mul r1, r1, r4; mul r2, r2, r3                      # the sizes
            div r1, r1, r2; mul r1, r1, r4; mul r1, r1, r3
            ortho r0, 0; load r0, r5",
    stand_in: |um, _| {
        let (left, right) = (um[RESULT].cast_signed(), um[RIGHT].cast_signed());
        if right == 0 {
            return Err(Trap::Divide.into());
        }
        spoil(um, RIGHT..=SPARE, 0)?;
        give(um, left.wrapping_div(right))
    },
};

/// Writes an unsigned word in decimal.
pub const PUT_UNSIGNED: Routine<Instruction> = Routine {
    name: "runtime.put_unsigned",
    code: "
            amend r6, r0, r5
            ortho r2, 1                                         # the place of the first digit
        put.raise:
            ortho r3, 10; div r5, r1, r3; div r5, r5, r2        # 0 if it is high enough
            mul r3, r2, r3; cmov r2, r3, r5
            ortho r3, put.digit; ortho r4, put.raise; cmov r3, r4, r5; load r0, r3
        put.digit:
            div r5, r1, r2; ortho r3, 48; add r3, r3, r5; output r3
            mul r5, r5, r2; nand r1, r1, r1; add r1, r1, r5; nand r1, r1, r1
            ortho r3, 10; div r2, r2, r3
            ortho r3, put.done; ortho r4, put.digit; cmov r3, r4, r2; load r0, r3
        put.done:
            index r5, r6, r0; load r0, r5",
    stand_in: |um, io| put(um, io, Writing::Unsigned),
};

/// Writes a signed word in decimal.
pub const PUT_NUMBER: Routine<Instruction> = Routine {
    name: "runtime.put_number",
    code: "
            ortho r3, 65536; ortho r4, 32768; mul r3, r3, r4; div r2, r1, r3
            ortho r3, runtime.put_unsigned; ortho r4, put.minus; cmov r3, r4, r2; load r0, r3
        put.minus:
            ortho r4, 45; output r4
            nand r1, r1, r1; add r1, r1, r2
            ortho r3, runtime.put_unsigned; load r0, r3",
    stand_in: |um, io| put(um, io, Writing::Number),
};

/// Reads a number. r1 says how many of the digits may follow a minus sign: all 10, or for an
/// unsigned number just 1, since only 0 is not negative then.
pub const GET_NUMBER: Routine<Instruction> = Routine {
    name: "runtime.get_number",
    code: "
            amend r6, r0, r5
        get.skip:
            ortho r4, get.first; ortho r3, get.next; load r0, r3
        get.first:
            ortho r3, 186; nand r3, r3, r3; add r3, r2, r3; cmov r5, r3, r5 # 0 for a byte of
            ortho r3, 190; nand r3, r3, r3; add r3, r2, r3; cmov r5, r3, r5 # a byte order mark
            ortho r3, 238; nand r3, r3, r3; add r3, r2, r3; cmov r5, r3, r5
            ortho r3, 253; nand r3, r3, r3; add r3, r2, r3; cmov r5, r3, r5
            ortho r3, 254; nand r3, r3, r3; add r3, r2, r3; cmov r5, r3, r5
            ortho r3, get.skip; ortho r4, get.start; cmov r3, r4, r5; load r0, r3
        get.start:
            ortho r3, 44; nand r3, r3, r3; add r5, r2, r3                   # 0 for a minus
            ortho r3, 10; cmov r1, r3, r5; ortho r3, 2; amend r6, r3, r1    # the digits allowed
            nand r1, r0, r0; ortho r3, 1; cmov r1, r3, r5; amend r6, r3, r1 # the sign
            ortho r3, 42; nand r3, r3, r3; add r3, r2, r3; cmov r5, r3, r5  # 0 for a plus too
            ortho r1, 0
            ortho r3, get.signed; ortho r4, get.check; cmov r3, r4, r5; load r0, r3
        get.signed:
            ortho r4, get.check; ortho r3, get.next; load r0, r3
        get.check:
            ortho r3, 47; nand r3, r3, r3; add r2, r2, r3
            ortho r3, 2; index r3, r6, r3; div r5, r2, r3                   # 0 for a digit
            ortho r3, get.digit; ortho r4, runtime.input; cmov r3, r4, r5; load r0, r3
        get.digit:
            ortho r3, 10; mul r1, r1, r3; add r1, r1, r2
            ortho r4, get.later; ortho r3, get.next; load r0, r3
        get.later:
            nand r3, r2, r2; cmov r5, r3, r5                                # 0 at the end too
            ortho r3, get.done; ortho r4, get.check; cmov r3, r4, r5; load r0, r3
        get.done:
            nand r3, r2, r2; cmov r3, r2, r3; ortho r4, 3; amend r6, r4, r3 # the space, or 0
            ortho r3, 1; index r3, r6, r3; mul r1, r1, r3
            index r5, r6, r0; load r0, r5
        get.next:   # Reads a character into r2, makes r5 0 for white space, and returns to r4.
            ortho r3, 3; amend r6, r3, r4
            input r2
            ortho r3, get.wide; ortho r4, get.lead; cmov r3, r4, r2; load r0, r3
        get.wide:
            input r2                                                        # after UTF-16's zero
        get.lead:
            ortho r3, 193; nand r3, r3, r3; add r5, r2, r3
            ortho r3, get.trail; ortho r4, get.space; cmov r3, r4, r5; load r0, r3
        get.trail:
            input r2                                                        # after UTF-8's 194
        get.space:
            ortho r3, 8; nand r3, r3, r3; add r5, r2, r3; ortho r3, 5; div r5, r5, r3
            ortho r3, 31; nand r3, r3, r3; add r3, r2, r3; cmov r5, r3, r5
            ortho r3, 25; nand r3, r3, r3; add r3, r2, r3; cmov r5, r3, r5  # Ctrl-Z
            ortho r3, 159; nand r3, r3, r3; add r3, r2, r3; cmov r5, r3, r5 # a no-break space
            ortho r3, 3; index r3, r6, r3; load r0, r3",
    stand_in: |um, io| {
        let mut ways = [Reading::Number, Reading::Unsigned].into_iter();
        let how = ways.find(|&how| um[RESULT] == digits_after_minus(how));
        get(um, io, how.ok_or(Stop::Stuck)?)
    },
};

/// What [`GET_NUMBER`] takes in r1.
pub fn digits_after_minus(how: Reading) -> u32 {
    if how == Reading::Unsigned { 1 } else { 10 }
}

/// Reads a byte. The white space that ended a number has been read already, so that comes first.
pub const GET_BYTE: Routine<Instruction> = Routine {
    name: "runtime.get_byte",
    code: "
            ortho r3, 3; index r1, r6, r3; amend r6, r3, r0
            ortho r3, get.fresh; cmov r3, r5, r1; load r0, r3
        get.fresh:
            input r1; load r0, r5",
    stand_in: |um, io| get(um, io, Reading::Byte),
};

/// A routine that ends the run in a trap.
macro_rules! trap {
    ($kind:literal, $trap:expr) => {
        Routine {
            name: concat!("runtime.", $kind),
            code: concat!("halt  # rungs: trap ", $kind),
            stand_in: |_, _| Err($trap.into()),
        }
    };
}

/// Ends the run in the trap `bounds`.
pub const OUT_OF_BOUNDS: Routine<Instruction> = trap!("bounds", Trap::Bounds);
/// Ends the run in the trap `stack`.
pub const STACK_FULL: Routine<Instruction> = trap!("stack", Trap::Stack);
const BAD_INPUT: Routine<Instruction> = trap!("input", Trap::Input);
/// Ends the run in the trap `divide`. A UM may fail there, but need not, so the code checks.
pub const DIVISION_BY_ZERO: Routine<Instruction> = trap!("divide", Trap::Divide);
/// Ends the run in the trap `output`, for which the code checks too.
pub const NOT_A_BYTE: Routine<Instruction> = trap!("output", Trap::Output);

impl Runtime for Instruction {
    const ROUTINES: &'static [Routine<Self>] = &[
        SIGNED_DIVIDE,
        PUT_UNSIGNED,
        PUT_NUMBER,
        GET_NUMBER,
        GET_BYTE,
        OUT_OF_BOUNDS,
        STACK_FULL,
        BAD_INPUT,
        DIVISION_BY_ZERO,
        NOT_A_BYTE,
    ];

    fn check_size(code: &Code<Self>, context: &Context) {
        let (needed, room) = (code.end(), MAX_VALUE as usize + 1);
        if needed > room {
            let message = format!("the code needs {needed} words, but a jump can reach {room}");
            context.report(Diagnostic::error("limit", message));
        }
    }
}

fn put(um: &mut Simulator, io: &mut Io, how: Writing) -> Result<(), Stop> {
    io.write(how, Instruction::WORD, &um[RESULT].cast_signed().into())?;
    um.pc = um[LINK];
    spoil(um, RESULT..=SPARE, 1)
}

fn get(um: &mut Simulator, io: &mut Io, how: Reading) -> Result<(), Stop> {
    spoil(um, if how == Reading::Byte { SCRATCH..=SCRATCH } else { RIGHT..=SPARE }, 4)?;
    give(um, io.read(how, Instruction::WORD)?.to().ok_or(Trap::Input)?)
}

/// Changes the registers, and so many words of the main frame, that the real routine changes. So
/// code that counts on them goes wrong before `link`, as does code that has not put r0 back.
fn spoil(um: &mut Simulator, registers: RangeInclusive<Register>, words: u32) -> Result<(), Stop> {
    const JUNK: u32 = 0xdead_beef;
    if um[ZERO] != 0 {
        return Err(Stop::Stuck);
    }
    registers.for_each(|register| um[register] = JUNK);
    let data = um[DATA];
    (0..words).try_for_each(|offset| {
        um.memory.word(data, offset).map(|word| *word = JUNK).map_err(|_| Stop::Stuck)
    })
}

fn give(um: &mut Simulator, result: i32) -> Result<(), Stop> {
    um[RESULT] = result.cast_unsigned();
    um.pc = um[LINK];
    Ok(())
}
