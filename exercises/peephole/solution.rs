//! Puts fewer TM instructions in place of some that stand together.
//!
//! ```text
//! ST 0,3(5)   =>   ST 0,3(5)
//! LD 0,3(5)
//! ```

use std::collections::HashSet;

use rungs::machines::tm::Address::Based;
use rungs::machines::tm::Instruction::{self, Memory, Registers};
use rungs::machines::tm::MemoryOp::{Ld, Lda, Ldc, St};
use rungs::machines::tm::PC;
use rungs::machines::tm::RegisterOp::{Add, Sub};
use rungs::machines::{Assembly, Entry, Line};
use rungs::prelude::*;
use rungs::targets::Object;

/// The pass `peephole`. Machine code is not a tree, so it names no languages and writes `run`.
#[derive(Clone)]
pub struct Peephole;

/// Puts fewer instructions in place of some that stand together.
#[pass("peephole")]
impl Peephole {
    fn run(
        &mut self,
        Object(code): &Object<Instruction>,
        _: &Context,
    ) -> Result<Object<Instruction>, Diagnostic> {
        let counted = counted(code);
        // No jump leads into the middle of the window.
        let (mut lines, mut window) = (Vec::new(), Vec::new());
        for (address, line) in code.addressed() {
            match line {
                Line::Entry(entry) if !counted.contains(&address) => {
                    window.push(entry.clone());
                    improve(&mut window);
                }
                _ => lines.extend(window.drain(..).map(Line::Entry).chain([line.clone()])),
            }
        }
        lines.extend(window.into_iter().map(Line::Entry));
        Ok(Object(Assembly { notes: code.notes, lines }))
    }
}

/// The addresses that some instruction counts over, from the program counter. They must all stay.
fn counted(code: &Assembly<Instruction>) -> HashSet<usize> {
    let mut counted = HashSet::new();
    for (here, line) in code.addressed() {
        if let Line::Entry(Entry { instruction: Memory(_, _, Based(distance, PC)), .. }) = line {
            let there = (here + 1).saturating_add_signed(*distance as isize);
            counted.extend(here.min(there)..there.clamp(here + 1, code.lines.len()));
        }
    }
    counted
}

/// Applies a rule to the last few instructions, if one fits.
fn improve(window: &mut Vec<Entry<Instruction>>) {
    let last = &window[window.len().saturating_sub(3)..];
    let (count, better) = match last.iter().map(|entry| entry.instruction).collect::<Vec<_>>()[..] {
        [.., store @ Memory(St, from, stored), Memory(Ld, to, loaded)]
            if (from, stored) == (to, loaded) =>
        {
            (2, vec![store])
        }
        // `select` loads register 1 from the frame like this only to take back a word that has
        // waited there, so nothing else needs that word.
        [
            Memory(St, 0, stored),
            right @ Memory(op, 0, from @ Based(_, base)),
            Memory(Ld, 1, loaded),
        ] if stored == loaded && from != stored && (op == Ldc || (op == Ld && base != 1)) => {
            (3, vec![Memory(Lda, 1, Based(0, 0)), right])
        }
        // The rule above has made the first two. Register 1 is dead once the operator has used it.
        [
            Memory(Lda, 1, Based(0, 0)),
            Memory(Ldc, 0, Based(n, _)),
            Registers(op @ (Add | Sub), 0, 1, 0),
        ] => (3, vec![Memory(Lda, 0, Based(if op == Add { n } else { n.wrapping_neg() }, 0))]),
        _ => return,
    };
    let old = window.split_off(window.len() - count);
    window.extend(better.into_iter().zip(old).map(|(new, old)| Entry::new(new, old.span)));
}
