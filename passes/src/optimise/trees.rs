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

use rungs_framework::{Context, Diagnostic, Op, Pass};

use crate::analysis::{Live, Liveness};
use crate::ir::promoted::{self, BlockId, ExprId, StmtId};
use crate::quads::{Atom, Block, Jump, Program, Stmt, Temp, Value, Writer};

/// The pass `trees`.
#[derive(Clone)]
pub struct Trees;

impl Pass for Trees {
    type Input = Program;
    type Output = promoted::Tree;

    fn name(&self) -> &str {
        "trees"
    }

    fn summary(&self) -> &str {
        "Folds each value that is used once back into its user."
    }

    fn run(&mut self, program: &Program, _: &Context) -> Result<promoted::Tree, Diagnostic> {
        Ok(program.write(false, |w, routine| {
            let blocks = routine.blocks.iter().zip(Liveness::after_blocks(routine));
            blocks
                .map(|(block, live)| {
                    Grower { w, waiting: Vec::new(), stmts: Vec::new() }.block(block, &live)
                })
                .collect()
        }))
    }
}

struct Grower<'a> {
    w: &'a Writer<'a>,
    waiting: Vec<(Temp, ExprId)>,
    stmts: Vec<StmtId>,
}

impl Grower<'_> {
    fn block(mut self, block: &Block, live: &Live) -> BlockId {
        let (w, b) = (self.w, self.w.b);
        for ((stmt, span), is_used_once) in block.stmts.iter().zip(used_once(block, live)) {
            b.at(*span, || {
                let mut operands = self.operands(stmt.atoms()).into_iter();
                let tree = match stmt {
                    Stmt::Set(_, Value::Read(_)) => None,
                    Stmt::Set(temp, Value::Binary(zero, Op::Sub, _)) if zero.is(0) => {
                        operands.nth(1).map(|it| (*temp, b.negate(it)))
                    }
                    Stmt::Set(temp, Value::Binary(_, Op::Eq, zero)) if zero.is(0) => {
                        operands.next().map(|it| (*temp, b.not(it)))
                    }
                    Stmt::Set(temp, value) => Some((*temp, w.value(value, &mut operands))),
                    _ => None,
                };
                self.waiting.extend(tree);
                if tree.is_none() || !is_used_once {
                    self.settle();
                    self.stmts.extend(tree.is_none().then(|| w.stmt(stmt, &mut operands)));
                }
            });
        }
        let end = b.at(block.span, || {
            let operands = self.operands(block.end.atoms());
            match &block.end {
                Jump::Branch(_, Op::Ne, zero, [yes, no]) if zero.is(0) => {
                    b.branch(operands[0], yes, no)
                }
                Jump::Branch(_, Op::Eq, zero, [yes, no]) if zero.is(0) => {
                    b.branch(operands[0], no, yes)
                }
                end => w.jump(end, &mut operands.into_iter()),
            }
        });
        self.settle();
        b.block(block.label, self.stmts, end)
    }

    /// A tree for each atom. They are taken from the right, since the last to be computed is on top.
    fn operands(&mut self, atoms: Vec<&Atom>) -> Vec<ExprId> {
        let trees = atoms.into_iter().rev().map(|atom| {
            if let Some((_, tree)) = self.waiting.pop_if(|(temp, _)| atom.temp() == Some(*temp)) {
                return tree;
            }
            if self.waiting.len() > DEEPEST
                || self.waiting.iter().any(|(temp, _)| atom.temp() == Some(*temp))
            {
                self.settle();
            }
            self.w.atom(atom)
        });
        let mut trees: Vec<ExprId> = trees.collect();
        trees.reverse();
        trees
    }

    /// Gives all that is waiting a statement after all.
    fn settle(&mut self) {
        let (w, b) = (self.w, self.w.b);
        self.stmts.extend(
            self.waiting
                .drain(..)
                .map(|(temp, tree)| b.at(b.span_of(tree), || b.assign(w.temp(temp), tree))),
        );
    }
}

/// The most values that may wait, which keeps looking through them cheap.
const DEEPEST: usize = 64;

/// For each statement, whether what it sets is used exactly once, and that in this block.
fn used_once(block: &Block, live: &Live) -> Vec<bool> {
    const MANY: usize = 2;
    let mut uses: HashMap<Temp, usize> = live.iter().map(|&temp| (temp, MANY)).collect();
    block.end.uses().for_each(|temp| *uses.entry(temp).or_default() += 1);
    let mut once: Vec<bool> = (block.stmts.iter().rev())
        .map(|(stmt, _)| {
            let count = stmt.defines().and_then(|temp| uses.remove(&temp));
            stmt.uses().for_each(|temp| *uses.entry(temp).or_default() += 1);
            count == Some(1)
        })
        .collect();
    once.reverse();
    once
}
