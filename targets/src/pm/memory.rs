//! Works out whether a program fits in PM's memory.
//!
//! Only recursion may fill the stack at run time. A program without any is refused unless its
//! deepest chain of calls fits, and one with some unless each of its frames does.

use std::collections::HashMap;

use rungs_framework::{Diagnostic, Name, Span};
use rungs_machines::pm::{Image, Instruction, MEMORY};
use rungs_machines::{Instruction as _, Line};
use rungs_passes::CallGraph;

use crate::{Object, Routine, Runtime};

/// The most words that one template or `%PUTSTR` pushes for a moment, and one that stays free.
const SCRATCH: usize = 6;

/// The stack that the routines need, which `select` notes as it translates them.
#[derive(Default)]
pub struct Demand {
    needs: Vec<Need>,
    calls: CallGraph,
    /// How many words are waiting on the stack, at the code that is being translated.
    waiting: usize,
}

struct Need {
    routine: Name,
    span: Span,
    frame: usize,
    operands: usize,
}

impl Demand {
    /// Goes on to the next routine. `span` is what to blame if its frame is too large.
    pub fn enter(&mut self, routine: Name, frame: usize, span: Span) {
        self.needs.push(Need { routine, span, frame, operands: 0 });
    }

    /// Notes that more words wait above the frame.
    pub fn hold(&mut self, words: usize) {
        self.waiting += words;
        if let Some(need) = self.needs.last_mut() {
            need.operands = need.operands.max(self.waiting);
        }
    }

    /// Notes that they have been used.
    pub fn release(&mut self, words: usize) {
        self.waiting -= words;
    }

    /// Notes a call.
    pub fn call(&mut self, callee: Name) {
        if let Some(need) = self.needs.last() {
            self.calls.add(need.routine, callee);
        }
    }

    /// Refuses a program that does not fit, at the routine with the largest frame.
    pub fn check(
        &self,
        Object(object): &Object<Instruction>,
        main: Name,
    ) -> Result<(), Diagnostic> {
        let words: HashMap<Name, usize> =
            self.needs.iter().map(|need| (need.routine, need.frame + need.operands)).collect();
        let of = |routine: Name| words.get(&routine).copied().unwrap_or(0);
        let others = self.needs.iter().filter(|need| need.routine != main);
        let one_call = of(main) + others.map(|need| of(need.routine)).max().unwrap_or(0);
        let stack = one_call.max(self.calls.deepest(main, of).unwrap_or(0)) + SCRATCH;
        let code = Image::size(object.entries()) + library_size();
        if code + stack <= MEMORY {
            return Ok(());
        }
        let largest = self.needs.iter().max_by_key(|need| need.frame);
        let error = Image::too_large(code + stack).at(largest.map_or(Span::NONE, |need| need.span));
        Err(error.help(format!("its code and texts take {code}, and its stack {stack}")))
    }
}

/// The most words that `link` can add.
fn library_size() -> usize {
    let lines = Instruction::ROUTINES.iter().flat_map(Routine::lines);
    lines.map(|line| if let Line::Entry(entry) = line { entry.instruction.size() } else { 0 }).sum()
}
