//! Warns of a flag that can have no effect, since whoever gives one expects something of it.

use std::path::PathBuf;

use clap::ArgMatches;
use clap::parser::ValueSource;

use super::console;
use crate::machines::tm;
use crate::{Compiler, Diagnostic, Source, Target, Variant};

/// The machines that are known to ignore what is meant for another. One that a user adds may not.
const STANDARD: [&str; 6] = ["tm", "am", "pm", "acc", "um", "x86"];

pub fn warn(flag: &str, reason: &str) {
    let warning = Diagnostic::warning("usage", format!("`{flag}` has no effect here: {reason}"));
    console::report(&warning, &Source::new("", ""));
}

/// Looks at the whole command line, so that no subcommand can forget to.
pub fn warn_of_all(compiler: &Compiler, matches: &ArgMatches) {
    let Some((_, matches)) = matches.subcommand() else { return };
    let flags = Flags(matches);
    // The `test` that has started a worker has warned already.
    if flags.has("worker") {
        return;
    }
    let file = flags.value::<PathBuf>("file").filter(|_| !flags.has("lang"));
    let is_code = file.is_some_and(|file| compiler.target_for(file).is_some());
    for (id, flag) in [("optimise", "-O"), ("time_passes", "--time-passes")] {
        if is_code && flags.has(id) {
            warn(flag, "this file is machine code already");
        }
    }
    // With a folder of cases, or a compiler of the user's own, it limits every pass.
    let is_limited = ["insert_after", "replace", "folder"].iter().any(|id| flags.has(id));
    if flags.has("timeout") && !is_limited && compiler.is_standard() {
        warn("--timeout", "it limits only a pass of `--insert-after` or `--replace`");
    }

    let runs_on = flags.machine(compiler).map(|target| flags.what_runs(target));
    for (id, own) in [("memory", "tm"), ("engine", "um"), ("heap", "x86")] {
        if let Some(other) = runs_on.as_ref().filter(|&it| flags.has(id) && it != own) {
            warn(&format!("--{id}"), &format!("it is for {own}, and not for {other}"));
        }
    }
    if runs_on.as_deref() == Some("tm")
        && flags.value("memory").is_some_and(|&it: &usize| it < tm::MEMORY)
    {
        warn("--memory", &format!("tm never has fewer than {} words", tm::MEMORY));
    }
}

/// The flags of any subcommand, by the names of their fields.
struct Flags<'a>(&'a ArgMatches);

impl Flags<'_> {
    fn has(&self, id: &str) -> bool {
        let is_known = self.0.ids().any(|known| known == id);
        is_known && self.0.value_source(id) == Some(ValueSource::CommandLine)
    }

    fn value<T: Clone + Send + Sync + 'static>(&self, id: &str) -> Option<&T> {
        self.0.try_get_one(id).ok().flatten()
    }

    /// The one standard machine that the command is for, if the command line tells.
    fn machine<'c>(&self, compiler: &'c Compiler) -> Option<&'c Target> {
        let file = self.value::<PathBuf>("file");
        let name = match (self.value::<String>("target"), self.value::<String>("lang")) {
            (Some(target), _) => target,
            (None, Some(language)) => compiler.front_end(language).ok()?.home,
            _ if let Some(target) = compiler.target_for(file?) => target.name,
            _ => compiler.front_end_for(file?).ok()?.home,
        };
        compiler.target(name).ok().filter(|target| STANDARD.contains(&target.name))
    }

    /// The machine, unless the chain is stopped at a rung that an interpreter runs.
    fn what_runs(&self, target: &Target) -> String {
        let passes = [Variant::Plain, Variant::Optimising].map(|it| target.chain(it).passes());
        let last = self.value::<String>("stop_after");
        match passes.into_iter().flatten().find(|pass| last.is_some_and(|it| it == pass.name())) {
            Some(pass) if !pass.ir().starts_with(&format!("{}-", target.name)) => {
                format!("the output of `{}`", pass.name())
            }
            _ => target.name.to_owned(),
        }
    }
}
