//! Puts expression trees together again, for a machine that computes on a stack or in an accumulator.
//!
//! ```text
//! %t.1 := %a * %a      =>   %x := %a * %a + 1
//! %x := %t.1 + 1
//! ```
//!
//! A value that is used just once waits on a stack. If it is on top when it is needed, it goes
//! into its user's tree. So everything still happens in the same order.

use std::collections::HashMap;

use rungs_framework::{Context, Diagnostic, Op, Pass, pass};

use crate::analysis::{Live, Liveness};
use crate::ir::promoted::{self, BlockId, ExprId, JumpId, StmtId};
use crate::quads::{Atom, Block, Jump, Program, Stmt, Temp, Value, Writer};

/// The pass `trees`.
#[derive(Clone)]
pub struct Trees;

/// Folds each value that is used once back into its user.
#[pass("trees")]
impl Trees {
    fn run(&mut self, program: &Program, _: &Context) -> Result<promoted::Tree, Diagnostic> {
        Ok(program.write(false, |writer, routine| {
            let blocks = routine.blocks.iter().zip(Liveness::after_blocks(routine));
            blocks.map(|(block, live)| Grower::new(writer).block(block, &live)).collect()
        }))
    }
}

/// The most values that may wait, which keeps looking through them cheap.
const MOST_WAITING: usize = 64;

/// Grows the trees of one block.
struct Grower<'a> {
    writer: &'a Writer<'a>,
    build: &'a promoted::Builder,
    /// The values that have been computed and not yet used, with the newest on top.
    waiting: Vec<(Temp, ExprId)>,
    stmts: Vec<StmtId>,
}

impl<'a> Grower<'a> {
    fn new(writer: &'a Writer<'a>) -> Self {
        Self { writer, build: writer.build, waiting: Vec::new(), stmts: Vec::new() }
    }

    fn block(mut self, block: &Block, live_after: &Live) -> BlockId {
        let build = self.build;
        for ((stmt, span), is_used_once) in block.stmts.iter().zip(used_once(block, live_after)) {
            build.at(*span, || self.stmt(stmt, is_used_once));
        }
        let end = build.at(block.span, || self.jump(&block.end));
        self.settle();
        build.block(block.label, self.stmts, end)
    }

    fn stmt(&mut self, stmt: &Stmt, is_used_once: bool) {
        let operands = self.operands(stmt.atoms());
        match stmt {
            // A tree cannot read.
            Stmt::Set(temp, value) if !matches!(value, Value::Read(_)) => {
                self.waiting.push((*temp, self.value(value, operands)));
                if !is_used_once {
                    self.settle();
                }
            }
            _ => {
                self.settle();
                self.stmts.push(self.writer.stmt(stmt, &mut operands.into_iter()));
            }
        }
    }

    /// Three-address code says `-x` as `0 - x`, and `not x` as `x = 0`.
    fn value(&self, value: &Value, operands: Vec<ExprId>) -> ExprId {
        match value {
            Value::Binary(zero, Op::Sub, _) if zero.is(0) => self.build.negate(operands[1]),
            Value::Binary(_, Op::Eq, zero) if zero.is(0) => self.build.not(operands[0]),
            _ => self.writer.value(value, &mut operands.into_iter()),
        }
    }

    /// A branch compares with 0 in any case.
    fn jump(&mut self, jump: &Jump) -> JumpId {
        let operands = self.operands(jump.atoms());
        match jump {
            Jump::Branch(_, Op::Ne, zero, [yes, no]) | Jump::Branch(_, Op::Eq, zero, [no, yes])
                if zero.is(0) =>
            {
                self.build.branch(operands[0], yes, no)
            }
            _ => self.writer.jump(jump, &mut operands.into_iter()),
        }
    }

    /// A tree for each atom. They are taken from the right, since the last to be computed is on top.
    fn operands(&mut self, atoms: Vec<&Atom>) -> Vec<ExprId> {
        let mut trees: Vec<ExprId> = atoms.iter().rev().map(|atom| self.operand(atom)).collect();
        trees.reverse();
        trees
    }

    fn operand(&mut self, atom: &Atom) -> ExprId {
        let is_wanted = |(temp, _): &(Temp, ExprId)| atom.temp() == Some(*temp);
        if let Some((_, tree)) = self.waiting.pop_if(|top| is_wanted(top)) {
            return tree;
        }
        // To take a value from below the top would compute it out of its turn.
        if self.waiting.len() > MOST_WAITING || self.waiting.iter().any(is_wanted) {
            self.settle();
        }
        self.writer.atom(atom)
    }

    /// Gives all that is waiting a statement after all.
    fn settle(&mut self) {
        for (temp, tree) in self.waiting.drain(..) {
            let assign = || self.build.assign(self.writer.temp(temp), tree);
            self.stmts.push(self.build.at(self.build.span_of(tree), assign));
        }
    }
}

/// For each statement, whether what it sets is used exactly once, and that in this block.
fn used_once(block: &Block, live_after: &Live) -> Vec<bool> {
    const MANY: usize = 2;
    // Going backward: how often the value that each temporary holds here is yet to be used.
    let mut uses: HashMap<Temp, usize> = live_after.iter().map(|&temp| (temp, MANY)).collect();
    for temp in block.end.uses() {
        *uses.entry(temp).or_default() += 1;
    }
    let mut once = vec![false; block.stmts.len()];
    for (position, (stmt, _)) in block.stmts.iter().enumerate().rev() {
        if let Some(temp) = stmt.defines() {
            once[position] = uses.remove(&temp) == Some(1);
        }
        for temp in stmt.uses() {
            *uses.entry(temp).or_default() += 1;
        }
    }
    once
}
