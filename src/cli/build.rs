//! `rungs build`

use std::path::Path;

use super::external::Remarks;
use super::job::Job;
use super::watch::{self, Stream, Watcher};
use super::{Outcome, arguments, console, files, usage};
use crate::{Compiler, Settings};

pub fn build(compiler: &Compiler, arguments: &arguments::Build) -> Outcome {
    let arguments::Build { file, output, memory, chain, watching } = arguments;
    let job = Job::new(compiler, file, &files::read(file)?, chain, Remarks::Shown)?;
    let by_default = watching.dump_after.is_empty().then(|| file.with_extension(job.target.name));
    let output = output.clone().or(by_default);
    if output.as_ref().is_some_and(|output| files::are_the_same(file, output)) {
        return Err(usage(format!(
            "the output would replace `{}` itself; choose another with `-o`",
            file.display()
        )));
    }

    let rung =
        Watcher::new(&job, watching, Stream::Output)?.climb_to(job.steps().len() - 1, |_| true)?;
    let mut settings = Settings::new(job.target.word);
    settings.memory_words = *memory;
    rung.program.start(&settings).map_err(|error| job.reject(&rung, error))?;
    watch::stats(watching, &*rung.program, None);

    let Some(output) = output else { return Ok(()) };
    let bytes = rung
        .program
        .file(&settings)
        .unwrap_or_else(|| rung.program.print().to_string().into_bytes());
    if output == Path::new("-") {
        console::output(bytes)
    } else {
        Ok(files::write(&output, &bytes)?)
    }
}
