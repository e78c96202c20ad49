//! Works out how many static links lead to each frame, for a machine that has no display.
//!
//! ```text
//! at level 2:   x[0:1]     =>   x[^2:1]
//!               call p()   =>   call ^1 p()      where p has level 2
//! ```
//!
//! A frame's static link leads to the frame of the routine that it is declared in. So a call must
//! find that frame, one level out from the callee's, and hand it over.

use std::collections::HashMap;

use rungs_framework::{Cx, Name, pass};

use crate::ir::{chained, flat};

/// The pass `static-links`.
#[derive(Clone, Default)]
pub struct StaticLinks {
    levels: HashMap<Name, u32>,
    level: u32,
}

/// Turns each level into the number of static links that lead there.
#[pass("static-links", flat => chained)]
impl StaticLinks {
    fn program(&mut self, cx: &Cx, program: &flat::ProgramId) -> chained::ProgramId {
        let routines = cx[program].routines.iter().map(|routine| &cx[routine]);
        self.levels = routines.map(|routine| (routine.name, cx[&routine.frame].level)).collect();
        match &cx[program] {}
    }

    fn routine(&mut self, cx: &Cx, routine: &flat::RoutineId) -> chained::RoutineId {
        self.level = self.levels[&cx[routine].name];
        match &cx[routine] {}
    }

    fn place(&mut self, cx: &Cx, place: &flat::PlaceId) -> chained::PlaceId {
        match &cx[place] {
            flat::Place::Variable { name, level, offset } => {
                cx.variable(name, self.links_to(*level), *offset)
            }
            flat::Place::Element { name, level, offset, index } => {
                cx.element(name, self.links_to(*level), *offset, self.expr(cx, index))
            }
        }
    }

    fn stmt(&mut self, cx: &Cx, stmt: &flat::StmtId) -> chained::StmtId {
        match &cx[stmt] {
            flat::Stmt::Call { name, arguments } => {
                let links = self.links_to(self.levels[name] - 1);
                cx.call(links, name, arguments.iter().map(|argument| self.expr(cx, argument)))
            }
        }
    }

    fn expr(&mut self, cx: &Cx, expr: &flat::ExprId) -> chained::ExprId {
        match &cx[expr] {
            flat::Expr::Apply { name, arguments } => {
                let links = self.links_to(self.levels[name] - 1);
                cx.apply(links, name, arguments.iter().map(|argument| self.expr(cx, argument)))
            }
        }
    }

    fn links_to(&self, level: u32) -> usize {
        self.level.checked_sub(level).expect("the frame encloses this code") as usize
    }
}
