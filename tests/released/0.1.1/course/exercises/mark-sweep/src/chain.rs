//! Where the collector joins the program.

use rungs::prelude::*;
use rungs::targets::x86::{Draft, Selected};

use super::mark_sweep::COLLECTOR;

/// The standard compiler, with a pass that gives each program of L_lambda this collector.
pub fn compiler() -> Compiler {
    Compiler::standard()
        .edit_ladder("lambda", |chain| chain.insert_after("select-instructions", MarkSweep))
        .unwrap_or_else(|misfit| panic!("{misfit}"))
}

#[derive(Clone)]
struct MarkSweep;

/// Adds a collector that marks and sweeps.
#[pass("mark-sweep")]
impl MarkSweep {
    fn run(&mut self, draft: &Draft<Selected>, _: &Context) -> Result<Draft<Selected>, Diagnostic> {
        let source = Source::new("COLLECTOR", COLLECTOR);
        let collector = Draft::<Selected>::read(&source)
            .unwrap_or_else(|mistake| panic!("{}", mistake.render(&source, false)));
        let mut draft = draft.clone();
        draft.head.extend(collector.head);
        draft.functions.extend(collector.functions);
        Ok(draft)
    }
}
