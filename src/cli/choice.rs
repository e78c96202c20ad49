//! Turns the flags that choose a chain into that chain.

use super::arguments::Choice;
use super::external::{self, Remarks};
use crate::{Compiler, Diagnostic, FrontEnd, Route, Target, Variant};

/// The advice where `--only` names a pass that the chain lacks.
pub const CHAIN_FLAGS: &str = "it may be on the chain of another `--target`, or of `-O`";

impl Choice {
    pub fn variant(&self) -> Variant {
        match (self.textbook, self.optimise) {
            (true, _) => Variant::Textbook,
            (_, true) => Variant::Optimising,
            _ => Variant::Plain,
        }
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

/// The compiler that `--only` asks for.
pub fn only(compiler: &Compiler, names: &[String]) -> Result<Compiler, Diagnostic> {
    let written = compiler.written();
    if let Some(name) = names.iter().find(|name| !written.contains(name)) {
        let help = match written.join(", ") {
            all if all.is_empty() => "this is for a crate from `rungs new --write`".to_owned(),
            all => format!("yours are {all}"),
        };
        let error =
            Diagnostic::error("usage", format!("`{name}` is no pass that you have written"));
        return Err(error.help(help).suggest(name, written.iter().map(String::as_str)));
    }
    Ok(compiler.clone().only(&Vec::from_iter(names.iter().map(String::as_str))))
}
