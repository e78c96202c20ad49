//! What a pass relies on, beyond what the verifier of its input sees to.

use std::sync::Arc;

use crate::{Diagnostic, Ir, Machine, Settings};

/// Something that a pass takes for granted, and that the passes before it must therefore keep to.
/// [`Chain::assuming`](crate::Chain::assuming) states one.
///
/// If the pass's input breaks it, `check` goes back up the ladder to the last rung that did not, and
/// blames the pass after that. So it is shown rungs of any IR, and must be content with those that
/// it knows nothing of.
pub trait Assumption: Send + Sync + 'static {
    /// Says how a program breaks it, if that shows without a run. `machine` has loaded the program.
    fn verify(
        &self,
        _program: &dyn Ir,
        _machine: &dyn Machine,
        _settings: &Settings,
    ) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Changes what is run, or how, so that a run which breaks it has a
    /// [misstep](Machine::misstep).
    fn enforce(&self, _program: &mut Arc<dyn Ir>, _settings: &mut Settings) {}

    /// If that change is one which no right program can tell, this says what it is, as in "if the
    /// heap is always full". Any difference in the run then breaks the assumption.
    #[doc(hidden)]
    fn circumstance(&self) -> Option<&str> {
        None
    }

    /// Whether it is a fault to break it even if nothing comes of that, as with a machine's
    /// conventions. If not, it is looked into only when its pass would otherwise be blamed.
    fn is_firm(&self) -> bool {
        true
    }
}

/// What a pass may assume of the numbers in a run, though the interpreter would go on without it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Operands {
    /// Those of `&` and `|` are 0 or 1, so that a product and a sum can stand for them.
    AreTruths,
    /// Each index leads to an element of an array that starts at its offset.
    StayInArrays,
}

impl Assumption for Operands {
    fn enforce(&self, _: &mut Arc<dyn Ir>, settings: &mut Settings) {
        match self {
            Self::AreTruths => settings.strict_truths = true,
            Self::StayInArrays => settings.strict_indexes = true,
        }
    }

    fn is_firm(&self) -> bool {
        false
    }
}

/// What a pass assumes whose output may collect garbage at other times than its input: that the
/// program does not care when. It is tried at both extremes, so both ways of each test for room run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Heap {
    /// It does the same if every allocation must collect.
    MayBeFull,
    /// It does the same if none must.
    MayHaveRoom,
}

impl Assumption for Heap {
    fn enforce(&self, _: &mut Arc<dyn Ir>, settings: &mut Settings) {
        settings.heap_bytes = Some(match self {
            Self::MayBeFull => 0,
            Self::MayHaveRoom => 1 << 24,
        });
    }

    fn circumstance(&self) -> Option<&str> {
        Some(match self {
            Self::MayBeFull => "if the heap is always full, as under `--heap 0`",
            Self::MayHaveRoom => "if the heap has room, as under `--heap 16M`",
        })
    }

    fn is_firm(&self) -> bool {
        false
    }
}
