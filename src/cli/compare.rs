//! `rungs compare`

use super::arguments::{self, Watching};
use super::external::Remarks;
use super::job::Job;
use super::watch::{self, Stream, Watcher};
use super::{Outcome, choice, console, files, usage};
use crate::{AnyPass, Compiler};

pub fn compare(compiler: &Compiler, arguments: &arguments::Compare) -> Outcome {
    let arguments::Compare { pass, file, chain } = arguments;
    let bytes = files::read(file)?;
    let (yours, standard) =
        (choice::only(compiler, std::slice::from_ref(pass))?, compiler.clone().only(&[]));
    let job = |compiler| Job::new(compiler, file, &bytes, chain, Remarks::Shown);
    let (yours, standard) = (job(&yours)?, job(&standard)?);
    let is_it = |each: &AnyPass| each.written_as() == Some(pass);
    let Some(position) = yours.passes().iter().position(is_it) else {
        return Err(usage(format!("this file does not go through your `{pass}` on this chain")));
    };

    let output = |job: &Job| {
        Watcher::new(job, &Watching::default(), Stream::Error)?.climb_to(position, |_| false)
    };
    let (standard, yours) = (output(&standard)?, output(&yours)?);
    console::output(match watch::diff(&*standard.program, &*yours.program) {
        Some(diff) => format!("--- the standard `{pass}`\n+++ yours\n{diff}"),
        None => format!("your `{pass}` gives just what the standard one does\n"),
    })
}
