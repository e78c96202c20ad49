//! Points out each use of a variable that lives in an outer routine's frame.

use rungs::ir::framed::{self, Place};
use rungs::prelude::*;

#[derive(Clone)]
pub struct Escapes;

/// Reports the uses of variables that escape.
#[pass("escapes", framed => framed)]
impl Escapes {
    fn routine(&mut self, cx: &Cx, routine: &framed::RoutineId) -> framed::RoutineId {
        let here = cx[&cx[routine].frame].level;
        for place in cx.input().all::<Place>(routine) {
            let (Place::Variable { name, level, .. } | Place::Element { name, level, .. }) =
                cx[&place];
            if level < here {
                let message = format!("the distance to `{name}` is {}", here - level);
                cx.report(Diagnostic::warning("escape", message).at(cx.input().span(&place)));
            }
        }
        match &cx[routine] {}
    }
}
