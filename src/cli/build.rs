//! `rungs build`

use std::path::Path;

use super::external::Remarks;
use super::job::Job;
use super::watch::{self, Stream, Watcher};
use super::{Outcome, arguments, console, files};
use crate::file::has_extension;
use crate::{Compiler, Diagnostic, Settings, Target};

pub fn build(compiler: &Compiler, arguments: &arguments::Build) -> Outcome {
    let arguments::Build { file, output, memory, chain, watching } = arguments;
    let job = Job::new(compiler, file, &files::read(file)?, chain, Remarks::Shown)?;
    let extension = if job.target.has_files { job.target.name } else { "ir" };
    let by_default = watching.dump_after.is_empty().then(|| file.with_extension(extension));
    if job.is_machine_code() && output.is_none() && by_default.is_some() {
        let message = format!("`{}` is machine code already", file.display());
        return Err(Diagnostic::error("usage", message).help("`rungs run` runs it").into());
    }
    if let Some(warning) = output.as_ref().and_then(|it| misnamed(it, job.target, compiler)) {
        console::report(&warning, &job.source);
    }
    let output = output.clone().or(by_default);
    output.iter().try_for_each(|output| files::keep_apart(file, output))?;

    let rung =
        Watcher::new(&job, watching, Stream::Output)?.climb_to(job.passes().len() - 1, |_| true)?;
    let mut settings = Settings::new(job.target.word);
    settings.memory_words = *memory;
    rung.program.start(&settings).map_err(|error| job.reject(&rung, error))?;
    watch::stats(watching, &*rung.program, None);

    let Some(output) = output else { return Ok(()) };
    let bytes = match job.header.as_ref().filter(|_| !job.target.has_files) {
        Some(header) => format!("{}\n{:#}", header.after(&rung.pass), rung.program.print()).into(),
        None => {
            rung.program.file(&settings).unwrap_or_else(|| rung.program.print().to_string().into())
        }
    };
    if output == Path::new("-") {
        console::output(bytes)
    } else {
        Ok(files::write(&output, &bytes)?)
    }
}

/// The warning for an output whose extension promises something else than this target's code.
fn misnamed(output: &Path, target: &Target, compiler: &Compiler) -> Option<Diagnostic> {
    if !target.has_files {
        return None;
    }
    let mut others = compiler.targets().iter().filter(|other| other.name != target.name);
    let help = match others.find(|other| has_extension(output, other.name)) {
        Some(Target { name, .. }) if target.ladder.is_none() => {
            format!("`--target {name}` builds for {name}")
        }
        _ if has_extension(output, "ir") => "dumps go to standard output; save one with `>`".into(),
        _ => return None,
    };
    let message = format!("`{}` will hold code for {}", output.display(), target.name);
    Some(Diagnostic::warning("usage", message).help(help))
}
