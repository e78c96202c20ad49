//! What the functions of every draft must keep to, since later passes build their frames.

use foldhash::HashMap;
use rungs_framework::{Diagnostic, Name};
use rungs_machines::x86::BinaryOp::Lea;
use rungs_machines::x86::Register::{R15, Rbp};
use rungs_machines::x86::Size::Long;
use rungs_machines::x86::{Address, Base, Instruction, Line, Operand};

use super::Function;
use super::effects::{Effects, Location};
use super::frames::WORD_BYTES;

type Verdict = Result<(), Diagnostic>;

/// A frame must fit on the stack, and each root slot takes an instruction to set.
const MOST_STACK_BYTES: u32 = 1 << 26;
const MOST_ROOT_SLOTS: u32 = 1 << 20;

/// `stage` says what else is asked of each instruction by now.
pub fn verify(functions: &[Function], stage: fn(Instruction) -> Verdict) -> Verdict {
    let mut owners = HashMap::default();
    for function in functions {
        owners.extend(function.labels().map(|label| (label, function.name)));
    }
    for function in functions {
        frame(function).map_err(|error| error.at(function.span))?;
        for (line, span) in &function.code {
            let Line::Instruction(it) = *line else { continue };
            let verdict = stage(it).and(slots(it, function)).and(bases(it)).and(halves(it));
            verdict.and(target(it, function, &owners)).map_err(|error| error.at(*span))?;
        }
    }
    Ok(())
}

fn frame(&Function { name, stack_bytes, root_slots, .. }: &Function) -> Verdict {
    if stack_bytes > MOST_STACK_BYTES || root_slots > MOST_ROOT_SLOTS {
        Err(invalid(format!("the frame of `{name}` is too large to be made")))
    } else if i64::from(stack_bytes) % WORD_BYTES != 0 {
        Err(invalid(format!("the frame of `{name}` is not made of whole words")))
    } else {
        Ok(())
    }
}

/// Refuses a slot that the prelude has not asked for, since later passes put other things there.
fn slots(instruction: Instruction, function: &Function) -> Verdict {
    for operand in instruction.operands() {
        let Operand::Memory(Address { base, index: None, displacement, .. }) = operand else {
            continue;
        };
        let room = match base {
            Base::Register(Rbp) => i64::from(function.stack_bytes),
            Base::Register(R15) => i64::from(function.root_slots) * WORD_BYTES,
            _ => continue,
        };
        // The caller's own slots lie above the saved `%rbp` and the return address.
        let is_callers = base == Rbp.into() && displacement >= 2 * WORD_BYTES;
        let is_end = matches!(instruction, Instruction::Binary(Lea, ..)) && displacement == 0;
        if !((-room..0).contains(&displacement) || is_callers || is_end) {
            let name = function.name;
            return Err(invalid(format!("the prelude of `{name}` makes no slot at {operand}")));
        }
    }
    Ok(())
}

/// Refuses to move what the slots are counted from.
fn bases(instruction: Instruction) -> Verdict {
    let is_base = |it: &Operand| matches!(it, Operand::Register(Rbp | R15));
    let is_written = |it: &Location| Effects::of(instruction).writes.contains(it);
    match instruction.operands().filter(is_base).filter_map(Location::of).find(is_written) {
        Some(base) => {
            Err(invalid(format!("`{instruction}` changes {base}, as only a prelude may")))
        }
        None => Ok(()),
    }
}

/// Refuses to set the low half of a variable. In a register that clears the high half, and in a slot
/// it does not.
fn halves(instruction: Instruction) -> Verdict {
    use Instruction::{Binary, MoveIf, MultiplyBy, SignExtend, Unary, ZeroExtend};
    let (Binary(_, Long, ..)
    | Unary(_, Long, _)
    | MultiplyBy(Long, ..)
    | MoveIf(_, Long, ..)
    | ZeroExtend(_, Long, ..)
    | SignExtend(_, Long, ..)) = instruction
    else {
        return Ok(());
    };
    match Effects::of(instruction).writes.iter().find(|it| matches!(it, Location::Variable(_))) {
        Some(variable) => Err(invalid(format!("`{instruction}` sets only half of `{variable}`"))
            .help("the other half would be cleared in a register, and kept in a slot")),
        None => Ok(()),
    }
}

/// Refuses to go to a block that counts on another function's frame, or to call a block.
fn target(instruction: Instruction, function: &Function, owners: &HashMap<Name, Name>) -> Verdict {
    let is_call = matches!(instruction, Instruction::Call(_) | Instruction::TailJump(_));
    match instruction.target().and_then(|label| owners.get(&label)) {
        Some(&owner) if is_call || owner != function.name => {
            Err(invalid(format!("`{instruction}` leads into the middle of `{owner}`")))
        }
        _ => Ok(()),
    }
}

pub fn invalid(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("invalid", message)
}
