//! What a pass assumes that adds or drops instructions. PM keeps its code and its data in one
//! memory, so a stray `LOAD` does not trap, but gives an instruction.

use std::any::Any;
use std::sync::Arc;

use rungs_framework::{Assumption, Ir, Settings, Span};
use rungs_machines::pm::{Instruction, Primitive};
use rungs_machines::{Entry, Line};

use crate::Object;

/// By so many words the code is shifted. Each is an instruction that does nothing.
const SHIFT: usize = 0b101_0101;

/// The program does the same wherever its code lies. It may jump to an address, but not load from it.
#[derive(Clone, Copy, Debug)]
pub struct CodeAnywhere;

impl Assumption for CodeAnywhere {
    fn enforce(&self, program: &mut Arc<dyn Ir>, _: &mut Settings) {
        let object: Option<&Object<Instruction>> = (&**program as &dyn Any).downcast_ref();
        let Some(mut object) = object.cloned() else { return };
        let padding = Line::Entry(Entry::new(Primitive::TrOff.into(), Span::NONE));
        object.0.lines.splice(..0, vec![padding; SHIFT]);
        *program = Arc::new(object);
    }

    fn circumstance(&self) -> Option<&str> {
        Some("if its code lies at other addresses")
    }

    fn is_firm(&self) -> bool {
        false
    }
}
