//! Mistakes in machine code.

use rungs::machines::{Assembly, Code, Entry, Line, acc, am, pm, tm, um};
use rungs::prelude::*;
use rungs::targets::Object;

use super::caught;

/// A pass that changes its program in place.
#[derive(Clone)]
struct Tamper<I>(fn(&mut I));

impl<I: Ir + Clone> Pass for Tamper<I> {
    type Input = I;
    type Output = I;
    fn name(&self) -> &str {
        "planted"
    }
    fn summary(&self) -> &str {
        ""
    }
    fn run(&mut self, program: &I, _: &Context) -> Result<I, Diagnostic> {
        let mut program = program.clone();
        self.0(&mut program);
        Ok(program)
    }
}

fn instructions<I>(assembly: &mut Assembly<I>) -> impl Iterator<Item = &mut I> {
    assembly.lines.iter_mut().filter_map(|line| match line {
        Line::Entry(entry) => Some(&mut entry.instruction),
        Line::Label(_) => None,
    })
}

#[test]
fn the_dynamic_link_as_the_static_link() {
    let tamper = Tamper(|Object(assembly): &mut Object<am::Instruction>| {
        for instruction in instructions(assembly) {
            if let am::Instruction::Call { links, .. } = instruction {
                *links = 0;
            }
        }
    });
    caught("am", "select", tamper);
}

#[test]
fn a_static_chain_that_is_followed_for_two_links_at_most() {
    let tamper = Tamper(|Object(assembly): &mut Object<am::Instruction>| {
        for instruction in instructions(assembly) {
            if let am::Instruction::Store(cell) = instruction {
                cell.links = cell.links.min(2);
            }
        }
    });
    caught("am", "select", tamper);
}

#[test]
fn a_temporary_that_is_used_again_while_it_waits() {
    use tm::{Address::Based, Instruction::Memory, MemoryOp::*};
    let tamper = Tamper(|Object(assembly): &mut Object<tm::Instruction>| {
        for instruction in instructions(assembly) {
            match instruction {
                Memory(Ld | St, _, Based(offset, 6)) => *offset = (*offset).max(-5),
                Memory(Lda, 6, _) | tm::Instruction::Registers(tm::RegisterOp::Halt, ..) => break,
                _ => {}
            }
        }
    });
    caught("tm", "select", tamper);
}

/// Drops each load of the cell that was stored just before, if `between` lets it.
fn drop_loads(
    assembly: &mut Assembly<acc::Instruction>,
    between: fn(&Line<acc::Instruction>) -> bool,
) {
    let mut stored = None;
    assembly.lines.retain(|line| {
        let held = stored.take();
        match line {
            _ if between(line) => stored = held,
            Line::Entry(Entry { instruction: acc::Instruction(opcode, cell), .. }) => {
                match opcode {
                    acc::Opcode::Store => stored = Some(cell.clone()),
                    acc::Opcode::Load => return held.as_ref() != Some(cell),
                    _ => {}
                }
            }
            Line::Label(_) => {}
        }
        true
    });
}

#[test]
fn a_peephole_across_a_label() {
    let tamper = Tamper(|Object(assembly): &mut Object<acc::Instruction>| {
        drop_loads(assembly, |line| matches!(line, Line::Label(_)));
    });
    caught("acc", "allocate", tamper);
}

#[test]
fn an_accumulator_that_is_stale_after_a_read() {
    let tamper = Tamper(|Object(assembly): &mut Object<acc::Instruction>| {
        drop_loads(
            assembly,
            |line| matches!(line, Line::Entry(entry) if entry.instruction.0 == acc::Opcode::Read),
        );
    });
    caught("acc", "allocate", tamper);
}

#[test]
fn a_constant_that_loses_its_25th_bit() {
    let tamper = Tamper(|Object(assembly): &mut Object<um::Instruction>| {
        for instruction in instructions(assembly) {
            if let um::Instruction::Orthography(_, um::Value::Number(value)) = instruction {
                *value %= 1 << 24;
            }
        }
    });
    caught("um", "select", tamper);
}

#[test]
fn a_display_entry_that_is_not_restored() {
    let tamper = Tamper(|assembly: &mut Assembly<pm::Instruction>| {
        let mut follows_mark = false;
        for instruction in instructions(assembly) {
            let pm::Instruction::Primitive(primitive) = instruction else { continue };
            if matches!(primitive, pm::Primitive::SetD(1..)) && !follows_mark {
                *primitive = pm::Primitive::Pop;
            }
            follows_mark = *primitive == pm::Primitive::PushMt;
        }
    });
    caught("pm", "link", tamper);
}

#[test]
fn a_routine_that_link_leaves_out() {
    let tamper = Tamper(|assembly: &mut Assembly<tm::Instruction>| {
        assembly.lines.retain(|line| *line != Line::Label("runtime.udiv".into()));
    });
    caught("tm", "link", tamper);
}

#[test]
fn a_long_jump_backward_that_is_patched_one_off() {
    use tm::{Address::Based, Instruction::Memory, MemoryOp::Jeq};
    let tamper = Tamper(|code: &mut Code<tm::Instruction>| {
        for (_, entry) in &mut code.entries {
            if let Memory(Jeq, _, Based(distance @ ..-32, tm::PC)) = &mut entry.instruction {
                *distance += 1;
            }
        }
    });
    caught("tm", "backpatch", tamper);
}

#[test]
fn a_jump_to_a_jump_that_is_patched_one_off() {
    use am::{Address::At, Instruction::Jump};
    let tamper = Tamper(|code: &mut Code<am::Instruction>| {
        let jumps =
            code.entries.iter().filter(|(_, entry)| matches!(entry.instruction, Jump(At(1..))));
        let jumps: Vec<i64> = jumps.map(|(address, _)| *address as i64).collect();
        for (_, entry) in &mut code.entries {
            if let Jump(At(to)) = &mut entry.instruction {
                *to += i64::from(jumps.contains(to));
            }
        }
    });
    caught("am", "backpatch", tamper);
}
