//! Allocated code must keep to the free registers, and count on none that a statement spoils.
//!
//! ```text
//! call p()       =>      call p()
//!                        spoil $r1 by "the call"
//!                        spoil $r2 by "the call"
//! ```
//!
//! The code on the right is what `check` runs. So a value that is left in a register across a call
//! is lost even if the callee happens not to touch it, as it would be on the machine.

use std::any::Any;
use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use rungs_framework::{Assumption, Context, Cx, Diagnostic, Ir, Machine, Name, Pass, Settings};
use rungs_framework::{Span, language, pass};

use crate::ir::promoted;
use crate::optimise::Registers;
use crate::quads::{Allocated, Atom, Block, Call, Program, Stmt, Temp, Value};

impl Assumption for Registers {
    fn verify(&self, program: &dyn Ir, _: &dyn Machine, _: &Settings) -> Result<(), Diagnostic> {
        let Some(Allocated(program)) = (program as &dyn Any).downcast_ref() else { return Ok(()) };
        let free = self.free_in(program);
        let is_free = |Temp(number): &Temp| free.contains(number);
        let invalid = |message: String, span| Err(Diagnostic::error("invalid", message).at(span));
        for block in blocks(program) {
            if let Some((Temp(number), span)) = named(block).find(|(temp, _)| !is_free(temp)) {
                return invalid(format!("`$r{number}` is not free on this machine"), span);
            }
            for (stmt, span) in &block.stmts {
                if let Stmt::Store(_, Atom::Number(number)) = stmt {
                    return invalid(format!("{number} must be in a register to be stored"), *span);
                }
            }
        }
        Ok(())
    }

    fn enforce(&self, program: &mut Arc<dyn Ir>, settings: &mut Settings) {
        let Some(allocated @ Allocated(quads)) = (&**program as &dyn Any).downcast_ref() else {
            return;
        };
        let Ok(tree) = allocated.verified_tree() else { return };
        let names = quads.routines.iter().flat_map(|routine| {
            routine.blocks.iter().flat_map(named).map(|(temp, _)| routine.temps[temp.0])
        });
        let spoilers = quads.routines.iter().flat_map(|routine| {
            routine.stmts().map(|stmt| {
                let kept = stmt.defines().map(|temp| routine.temps[temp.0]);
                (self.spoils)(stmt).then(|| (description(stmt), kept))
            })
        });
        let any_call = Stmt::Call(Call { callee: "any".into(), arguments: Vec::new() });
        let mut spoil = Spoil {
            registers: names.collect(),
            spoilers: spoilers.collect(),
            on_entry: (self.spoils)(&any_call),
        };
        let spoiled = spoil.run(&tree, &Context::new(settings.word));
        *program = Arc::new(spoiled.expect("it refuses nothing"));
    }
}

fn blocks(program: &Program) -> impl Iterator<Item = &Block> {
    program.routines.iter().flat_map(|routine| &routine.blocks)
}

/// Each mention of a register, with its source.
fn named(block: &Block) -> impl Iterator<Item = (Temp, Span)> {
    let stmts = block.stmts.iter();
    let stmts =
        stmts.flat_map(|(stmt, span)| stmt.uses().chain(stmt.defines()).map(|temp| (temp, *span)));
    stmts.chain(block.end.uses().map(|temp| (temp, block.span)))
}

fn description(stmt: &Stmt) -> &'static str {
    match stmt {
        _ if stmt.call().is_some() => "the call",
        Stmt::Set(_, Value::Read(_)) => "the read",
        Stmt::Write(..) | Stmt::PutText(_) => "the write",
        _ => "the operation",
    }
}

language! {
    /// Programs that say where their registers lose their values.
    mod spoiling extends promoted {
        Stmt {
            /// Leaves a register unset.
            Spoil { register: Name, by: Text } = "spoil" "$" ~ register "by" by
                => |m| m.spoil(register, String::from_utf8_lossy(by.bytes()).as_ref().into());
        }
    }
}

struct Spoil {
    registers: BTreeSet<Name>,
    /// For each statement in turn, if it spoils them: what it is, and the one that it sets.
    spoilers: VecDeque<Option<(&'static str, Option<Name>)>>,
    /// Whether they are spoiled already when a routine starts.
    on_entry: bool,
}

#[pass("spoil", promoted => spoiling)]
impl Spoil {
    fn routine(&mut self, cx: &Cx, routine: &promoted::RoutineId) -> spoiling::RoutineId {
        let promoted::Routine { kind, name, parent, frame, blocks } = &cx[routine];
        let entry = (self.on_entry && parent.is_some()).then(|| {
            let spoils = self.all_but(cx, None, "the entry into the routine");
            cx.block(cx.fresh("entry"), spoils, cx.goto(cx[&blocks[0]].label))
        });
        let blocks: Vec<_> =
            entry.into_iter().chain(blocks.iter().map(|it| self.block(cx, it))).collect();
        cx.routine(*kind, name, *parent, self.frame(cx, frame), blocks)
    }

    fn block(&mut self, cx: &Cx, block: &promoted::BlockId) -> spoiling::BlockId {
        let promoted::Block { label, stmts, end } = &cx[block];
        let mut all = Vec::new();
        for stmt in stmts {
            all.push(self.stmt(cx, stmt));
            if let Some((by, kept)) = self.spoilers.pop_front().flatten() {
                all.extend(cx.visit(stmt, || self.all_but(cx, kept, by)));
            }
        }
        cx.block(label, all, self.jump(cx, end))
    }

    fn all_but(&self, cx: &Cx, kept: Option<Name>, by: &str) -> Vec<spoiling::StmtId> {
        let lost = self.registers.iter().filter(|&&register| Some(register) != kept);
        lost.map(|register| cx.spoil(register, by)).collect()
    }
}
