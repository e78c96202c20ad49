//! Turns the flags that choose a chain into that chain.

use super::arguments::Choice;
use super::external::{self, Remarks};
use crate::{Compiler, Diagnostic, FrontEnd, Route, Target, Variant};

impl Choice {
    pub fn variant(&self) -> Variant {
        match (self.textbook, self.optimise) {
            (true, _) => Variant::Textbook,
            (_, true) => Variant::Optimising,
            _ => Variant::Plain,
        }
    }

    /// The flag that asks for the variant, unless that is the usual one.
    pub fn variant_flag(&self) -> Option<&'static str> {
        self.textbook.then_some("--textbook").or(self.optimise.then_some("-O"))
    }

    /// The names of the targets that have been asked for, which may be none.
    pub fn targets(&self, compiler: &Compiler) -> Result<Vec<&'static str>, Diagnostic> {
        match self.target.as_deref() {
            Some("all") => Ok(compiler.machine_names()),
            name => name.iter().map(|name| Ok(compiler.target(name)?.name)).collect(),
        }
    }

    /// The target that has been asked for, where there may be only one.
    pub fn one_target<'a>(&self, compiler: &'a Compiler) -> Result<Option<&'a Target>, Diagnostic> {
        if self.target.as_deref() == Some("all") {
            let error = Diagnostic::error("usage", "this takes one target at a time");
            return Err(error.help("`--target all` is for `check`, `fuzz` and `test`"));
        }
        self.target.as_deref().map(|name| compiler.target(name)).transpose()
    }

    /// With `--target all`, refuses a flag that names a pass which this target's chain lacks. `more`
    /// are the passes that the subcommand's own flags name.
    pub fn find_passes<'a>(
        &self,
        front_end: &FrontEnd,
        target: &Target,
        more: impl IntoIterator<Item = &'a String>,
    ) -> Result<(), Diagnostic> {
        if self.target.as_deref() != Some("all")
            || front_end.route_to(target, self.variant()).is_err()
        {
            return Ok(());
        }
        let found = self.route(front_end, target, "", Remarks::Hidden).and_then(|route| {
            more.into_iter().try_for_each(|pass| route.chain.position(pass).map(drop))
        });
        found.map_err(|error| self.name_target(target.name, error))
    }

    /// Among several targets, an error must say which one it is about.
    pub fn name_target(&self, target: &str, error: Diagnostic) -> Diagnostic {
        let message = format!("for {target}, {}", error.message);
        if self.target.as_deref() == Some("all") { error.saying(message) } else { error }
    }

    /// The chain with any external passes in it. Their dumps will say that they are of `file`.
    pub fn route(
        &self,
        front_end: &FrontEnd,
        target: &Target,
        file: &str,
        remarks: Remarks,
    ) -> Result<Route, Diagnostic> {
        let route = front_end.route_to(target, self.variant())?;
        let chain = external::plant(route.chain.clone(), &route.header(file), self, remarks)?;
        Ok(Route { chain, ..route })
    }
}
