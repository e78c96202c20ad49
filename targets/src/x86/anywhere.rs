//! What a pass assumes that adds or drops instructions.

use std::any::Any;
use std::sync::Arc;

use rungs_framework::{Assumption, Ir, Settings, Span};
use rungs_machines::x86::{Instruction, Line, PlainOp, Program};

use super::Draft;

/// A shift by so many instructions changes several bits of each address.
const SHIFT: usize = 0b1_0101_0101;

/// The program does the same wherever its code lies. It may call an address, but not compute with it.
#[derive(Clone, Copy, Debug)]
pub struct CodeAnywhere;

impl Assumption for CodeAnywhere {
    fn enforce(&self, program: &mut Arc<dyn Ir>, _: &mut Settings) {
        let padding = vec![(Line::from(Instruction::Plain(PlainOp::Nop)), Span::NONE); SHIFT];
        if let Some(mut draft) = Draft::of_any_stage(&**program) {
            draft.head.splice(..0, padding);
            *program = Arc::new(draft);
        } else if let Some(mut code) = (&**program as &dyn Any).downcast_ref::<Program>().cloned() {
            code.lines.splice(..0, padding);
            *program = Arc::new(code);
        }
    }

    fn circumstance(&self) -> Option<&str> {
        Some("if its code lies at other addresses")
    }

    fn is_firm(&self) -> bool {
        false
    }
}
