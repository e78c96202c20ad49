//! The way from one language to one machine.

use crate::check::{Checker, Refused, Replay, Report};
use crate::{
    Climb, Context, Diagnostic, FrontEnd, Header, Ladder, Settings, Source, Target, Variant,
};

/// A language, a machine, and the chain between them.
#[derive(Clone)]
pub struct Route {
    /// The language.
    pub front_end: FrontEnd,
    /// The machine.
    pub target: Target,
    /// Which of their chains this is.
    pub variant: Variant,
    /// Its passes, which may be edited.
    pub ladder: Ladder,
}

impl Route {
    /// A checker with the usual budgets, for this machine.
    pub fn checker(&self) -> Checker {
        Checker::new(Settings::new(self.target.word))
    }

    /// Runs `source` on every rung. If the program is refused, this gives the first error.
    pub fn check(
        &self,
        checker: &Checker,
        source: &Source,
        input: &[u8],
    ) -> Result<Report, Diagnostic> {
        let context = Context::new(self.target.word);
        let climb = Climb::from_source(source.clone(), self.ladder.steps(), &context);
        checker.check(climb, &mut Replay::new(input)).map_err(|Refused| context.first_error())
    }

    /// The first line of the dumps of the file `source`, before any pass.
    pub fn header(&self, source: &str) -> Header {
        Header {
            language: self.front_end.name.to_owned(),
            target: self.target.name.to_owned(),
            chain: self.variant.to_string(),
            pass: String::new(),
            stands_for: None,
            source: source.to_owned(),
        }
    }
}
