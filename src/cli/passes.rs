//! `rungs passes`

use super::external::Remarks;
use super::job::Job;
use super::{Outcome, arguments, console, files, usage};
use crate::{AnyPass, Compiler, FrontEnd, Source};

pub fn passes(
    compiler: &Compiler,
    arguments::Passes { file, chain }: &arguments::Passes,
) -> Outcome {
    let job = match file {
        Some(file) => Job::new(compiler, file, &files::read(file)?, chain, Remarks::Shown)?,
        None => Job::from_source(
            compiler,
            front_end(compiler, chain)?,
            Source::new("", ""),
            chain,
            Remarks::Shown,
        )?,
    };
    let row = |pass: &AnyPass| vec![pass.name().to_owned(), pass.ir(), pass.summary().to_owned()];
    let heading = ["pass", "IR", "what it does"].map(str::to_owned).to_vec();
    let rows: Vec<_> = [heading].into_iter().chain(job.chain.passes().iter().map(row)).collect();
    console::output(console::table(&rows, |_| false))
}

/// The language that was asked for, or else one that is at home on the target, or else the first.
fn front_end<'a>(compiler: &'a Compiler, chain: &arguments::Choice) -> Outcome<&'a FrontEnd> {
    if let Some(language) = &chain.lang {
        return Ok(compiler.front_end(language)?);
    }
    let mut languages = compiler.languages();
    let at_home = languages.clone().find(|each| chain.target.as_deref() == Some(each.home));
    at_home.or(languages.next()).ok_or_else(|| usage("this compiler has no language"))
}
