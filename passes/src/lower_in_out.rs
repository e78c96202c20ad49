//! Turns in/out variables into ordinary ones, for a machine that has no in/out frame.
//!
//! ```text
//! in/out x                     begin var x; var y
//! begin var y; body end   =>     read x; body; write x
//!                              end
//! ```

use rungs_framework::{Cx, Reading, Writing, pass};

use crate::ir::{Type, typed};

/// The pass `lower-in-out`.
#[derive(Clone)]
pub struct LowerInOut;

/// Reads the in/out variables at the start, and writes them at the end.
#[pass("lower-in-out", typed => typed)]
impl LowerInOut {
    fn program(&mut self, cx: &Cx, program: &typed::ProgramId) -> typed::ProgramId {
        match &cx[program] {
            typed::Program { ports, body } if !ports.is_empty() => {
                let (mut variables, mut reads, mut writes) = (Vec::new(), Vec::new(), Vec::new());
                for port in ports {
                    let name = cx[port].name;
                    cx.visit(port, || {
                        variables.push(cx.var(name, Type::Integer));
                        reads.push(cx.read(Reading::Number, cx.variable(name)));
                        writes.push(cx.write(Writing::Line, cx.load(cx.variable(name))));
                    });
                }
                let typed::Block { decls, body } = cx.built(self.block(cx, body));
                let body = cx.seq([cx.seq(reads), body, cx.seq(writes)]);
                cx.program([], cx.block([variables, decls].concat(), body))
            }
        }
    }
}
