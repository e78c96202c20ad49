//! Gives each temporary that is left a word of its frame, for a machine that has no registers.
//!
//! ```text
//! %x := %fixed.1 + 1   =>   x[1:2] := fixed.1[1:5] + 1
//! ```
//!
//! One that was a variable goes back to its own word. So it needs no statement to start it off.

use std::collections::{BTreeSet, HashMap, HashSet};

use rungs_framework::{Cx, Name, pass};

use crate::ir::promoted::{self, Expr, Place, Stmt};
use crate::ir::{Contents, flat};
use crate::quads;

/// The pass `slots`.
#[derive(Clone, Default)]
pub struct Slots {
    homes: HashMap<Name, quads::Place>,
    /// The statements that would only store what is there already.
    needless: HashSet<promoted::StmtId>,
}

/// Gives each temporary a word of its frame.
#[pass("slots", promoted => flat)]
impl Slots {
    fn routine(&mut self, cx: &Cx, routine: &promoted::RoutineId) -> flat::RoutineId {
        let promoted::Routine { kind, name, parent, frame, blocks } = &cx[routine];
        let places = cx.input().all::<Place>(routine);
        let names: Vec<Name> = places
            .iter()
            .filter_map(|place| temporary(&cx[place]))
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        let mut frame = quads::Frame::of(cx.input(), frame);
        self.homes = names.iter().copied().zip(frame.homes(&names)).collect();
        self.needless = self.needless_starts(cx, routine, &frame);

        let slots = frame.slots.iter().map(|slot| match slot {
            promoted::Slot::Reserved { offset, purpose } => cx.reserved(*offset, purpose),
            promoted::Slot::Parameter { offset, name } => cx.parameter(*offset, name),
            promoted::Slot::Var { offset, name } => cx.var(*offset, name),
            promoted::Slot::Array { offset, name, size } => cx.array(*offset, name, *size),
        });
        let frame = cx.frame(frame.level, frame.size, frame.contents, slots);
        cx.routine(*kind, name, *parent, frame, blocks.iter().map(|block| self.block(cx, block)))
    }

    fn block(&mut self, cx: &Cx, block: &promoted::BlockId) -> flat::BlockId {
        let promoted::Block { label, stmts, end } = &cx[block];
        let needed: Vec<_> = stmts.iter().filter(|stmt| !self.needless.contains(stmt)).collect();
        let stmts: Vec<_> = needed.into_iter().map(|stmt| self.stmt(cx, stmt)).collect();
        cx.block(label, stmts, self.jump(cx, end))
    }

    fn place(&mut self, cx: &Cx, place: &promoted::PlaceId) -> flat::PlaceId {
        match &cx[place] {
            Place::Temporary { name } | Place::Register { name } => {
                cx.variable(name, self.homes[name].level, self.homes[name].offset)
            }
        }
    }

    /// The first assignments of the routine that copy a parameter to itself, or zero a zeroed word.
    fn needless_starts(
        &self,
        cx: &Cx,
        routine: &promoted::RoutineId,
        frame: &quads::Frame,
    ) -> HashSet<promoted::StmtId> {
        let Some(first) = cx[routine].blocks.first().map(|block| &cx[block]) else {
            return HashSet::new();
        };
        let runs_again = cx.input().all(routine).iter().any(|jump| match cx[jump] {
            promoted::Jump::Goto { target } => target == first.label,
            promoted::Jump::Branch { then, otherwise, .. } => {
                [then, otherwise].contains(&first.label)
            }
            _ => false,
        });
        let mut touched: HashSet<i32> = frame.parameters().collect();
        let is_needless = |stmt: &&promoted::StmtId| {
            let (Stmt::Assign { place, .. } | Stmt::Read { place, .. }) = &cx[*stmt] else {
                return false;
            };
            let Some(home) = temporary(&cx[place]).map(|name| &self.homes[&name]) else {
                return false;
            };
            let is_zero =
                touched.insert(home.offset) && frame.contents == Contents::Zeroed && !runs_again;
            let Stmt::Assign { value, .. } = &cx[*stmt] else { return false };
            match &cx[value] {
                Expr::Number { value } => is_zero && value.is_zero(),
                Expr::Load { place } => {
                    matches!(cx[place], Place::Variable { level, offset, .. } if (level, offset) == (home.level, home.offset))
                }
                _ => false,
            }
        };
        first.stmts.iter().filter(is_needless).copied().collect()
    }
}

fn temporary(place: &Place) -> Option<Name> {
    if let Place::Temporary { name } | Place::Register { name } = place {
        Some(*name)
    } else {
        None
    }
}
