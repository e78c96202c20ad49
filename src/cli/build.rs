//! `rungs build`

use std::any::Any;
use std::path::Path;

use super::external::Remarks;
use super::job::Job;
use super::watch::{self, Stream, Watcher};
use super::{Outcome, arguments, console, files, idle, trace_code};
use crate::file::has_extension;
use crate::{Compiler, Context, Diagnostic, Rung, Settings, Target};

pub fn build(compiler: &Compiler, arguments: &arguments::Build) -> Outcome {
    let arguments::Build { file, output, memory, heap, trace_code, chain, watching } = arguments;
    let job = Job::new(compiler, file, &files::read(file)?, chain, Remarks::Shown)?;
    let extension = if job.target.has_files { job.target.extension } else { "ir" };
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
    settings.heap_bytes = *heap;
    rung.program.start(&settings).map_err(|error| job.reject(&rung, error))?;
    watch::stats(watching, &*rung.program, None);

    let Some(output) = output else {
        if *trace_code {
            idle::warn(
                "--trace-code",
                "with `--dump-after`, a file is written only if `-o` names one",
            );
        }
        return Ok(());
    };
    let mut bytes = match job.header.as_ref().filter(|_| !job.target.has_files) {
        Some(header) => format!("{}\n{:#}", header.after(&rung.pass), rung.program.print()).into(),
        None => {
            rung.program.file(&settings).unwrap_or_else(|| rung.program.print().to_string().into())
        }
    };
    if *trace_code {
        bytes = with_tracing(bytes, &job, &rung, chain.textbook);
    }
    if output == Path::new("-") {
        console::output(bytes)
    } else {
        Ok(files::write(&output, &bytes)?)
    }
}

/// The file with the tracing comments, or else a warning of why it has none.
fn with_tracing(file: Vec<u8>, job: &Job, last: &Rung, is_textbook: bool) -> Vec<u8> {
    let context = Context::new(job.target.word);
    let first = job.route.as_ref().and_then(|_| job.climb(&context).next()?.ok());
    let source = first.as_ref().and_then(|rung| (&*rung.program as &dyn Any).downcast_ref());
    let Some((code, source)) = (&*last.program as &dyn Any).downcast_ref().zip(source) else {
        idle::warn("--trace-code", "it is for source that is compiled to tm");
        return file;
    };
    trace_code::annotate(&String::from_utf8_lossy(&file), code, source, is_textbook).into()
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
