//! TM's runtime routines. Each takes its operands in registers 1 and 0, leaves its result in 0,
//! and returns to the address in 2.

use rungs_framework::{Context, Diagnostic, Trap};
use rungs_machines::Code;
use rungs_machines::tm::{Instruction, MEMORY, PC};

use super::frames::{FRAME, LEFT, RESULT, SCRATCH};
use crate::{Routine, Runtime};

/// Gives a number with the sign of left - right. That difference itself may overflow, unless the
/// operands have the same sign.
pub const COMPARE: Routine<Instruction> = Routine {
    name: "runtime.compare",
    code: "
            JLT  1,runtime.compare.negative
            JGE  0,runtime.compare.alike
            LDC  0,1(0)
            LDA  7,0(2)
        runtime.compare.negative:
            JLT  0,runtime.compare.alike
            LDC  0,-1(0)
            LDA  7,0(2)
        runtime.compare.alike:
            SUB  0,1,0
            LDA  7,0(2)",
    stand_in: |tm, _| {
        let (left, right) = (tm[LEFT], tm[RESULT]);
        tm[RESULT] = if (left < 0) == (right < 0) { left - right } else { left.cmp(&right) as i32 };
        tm[PC] = tm[SCRATCH];
        Ok(())
    },
};

/// Divides unsigned words. While the dividend is too large for `DIV`, it takes off the largest
/// multiple of the divisor that is not. A divisor that is too large goes into it once at most.
pub const UNSIGNED_DIVIDE: Routine<Instruction> = Routine {
    name: "runtime.udiv",
    code: "
            LDC  3,0(0)
            JLT  0,runtime.udiv.large
        runtime.udiv.reduce:
            JGE  1,runtime.udiv.rest
            LDC  4,2147483647(0)
            DIV  4,4,0
            ADD  3,3,4
            MUL  4,4,0
            SUB  1,1,4
            LDA  7,runtime.udiv.reduce
        runtime.udiv.rest:
            DIV  1,1,0
            ADD  0,1,3
            LDA  7,0(2)
        runtime.udiv.large:
            JGE  1,runtime.udiv.done
            SUB  1,1,0
            JLT  1,runtime.udiv.done
            LDC  3,1(0)
        runtime.udiv.done:
            LDA  0,0(3)
            LDA  7,0(2)",
    stand_in: |tm, _| {
        tm[RESULT] = (tm[LEFT] as u32).checked_div(tm[RESULT] as u32).ok_or(Trap::Divide)? as i32;
        // Code that counts on the registers which the real routine changes must go wrong here too.
        [LEFT, 3, 4].into_iter().for_each(|spoiled| tm[spoiled] = 0x5a5a_5a5a);
        tm[PC] = tm[SCRATCH];
        Ok(())
    },
};

/// Ends the run in the trap `bounds`.
pub const OUT_OF_BOUNDS: Routine<Instruction> = Routine {
    name: "runtime.bounds",
    code: "HALT 0,0,0  rungs: trap bounds",
    stand_in: |_, _| Err(Trap::Bounds.into()),
};

/// Ends the run in the trap `stack`.
pub const STACK_FULL: Routine<Instruction> = Routine {
    name: "runtime.stack",
    code: "HALT 0,0,0  rungs: trap stack",
    stand_in: |_, _| Err(Trap::Stack.into()),
};

impl Runtime for Instruction {
    /// Word 0 tells the highest address, where the stack starts. Then it becomes a variable.
    const START: Option<Routine<Self>> = Some(Routine {
        name: "runtime.start",
        code: "
            LD  6,0(0)
            ST  0,0(0)",
        stand_in: |tm, _| {
            tm[FRAME] = std::mem::take(&mut tm.data[0]);
            tm[PC] += 1;
            Ok(())
        },
    });

    const ROUTINES: &'static [Routine<Self>] =
        &[COMPARE, UNSIGNED_DIVIDE, OUT_OF_BOUNDS, STACK_FULL];

    fn check_size(code: &Code<Self>, context: &Context) {
        warn_if_outgrown(context, "instructions", code.end());
    }
}

/// Warns of a program that needs more of a memory than the original machine has.
pub fn warn_if_outgrown(context: &Context, what: &str, needed: usize) {
    if needed > MEMORY {
        let message =
            format!("the program needs {needed} {what}, but the original TM has {MEMORY}");
        let help = "the file asks for more with `rungs: memory`, so it runs under `rungs run`";
        context.report(Diagnostic::warning(Diagnostic::PORTABILITY, message).help(help));
    }
}
