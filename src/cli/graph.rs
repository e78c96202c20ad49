//! `rungs graph`

use std::any::Any;

use super::arguments::{self, Watching};
use super::external::Remarks;
use super::job::Job;
use super::watch::{Stream, Watcher};
use super::{Outcome, console, files, usage};
use crate::ir::{flat, promoted};
use crate::passes::analysis::{cfg_as_dot, interference_as_dot};
use crate::passes::quads::{Allocated, Program, Routine};
use crate::{Compiler, Diagnostic, Ir};

pub fn graph(compiler: &Compiler, arguments: &arguments::Graph) -> Outcome {
    let arguments::Graph { file, routine, stop_after, interference, chain } = arguments;
    let job = Job::new(compiler, file, &files::read(file)?, chain, Remarks::Shown)?;
    if job.is_machine_code() {
        return Err(usage("machine code has no graph; give the source that it was built from"));
    }
    let last = |ir: String| job.passes().iter().rposition(|pass| pass.ir() == ir);
    let position = match stop_after {
        Some(pass) => job.position(pass)?,
        None => last(Program::name()).or(last(flat::Tree::name())).unwrap_or(0),
    };
    let rung =
        Watcher::new(&job, &Watching::default(), Stream::Error)?.climb_to(position, |_| false)?;
    let program = quads(&*rung.program).ok_or_else(|| {
        usage(format!(
            "`{}` gives `{}`, which has no graph; try `flatten`",
            rung.pass.name(),
            rung.pass.ir()
        ))
    })?;

    let is_wanted =
        |each: &&Routine| routine.as_ref().is_none_or(|name| name == each.name.as_str());
    let draw = |each: &Routine| {
        if *interference { interference_as_dot(each) } else { cfg_as_dot(&program, each) }
    };
    let graphs: String = program.routines.iter().filter(is_wanted).map(draw).collect();
    if let (Some(name), "") = (routine, graphs.as_str()) {
        let known = program.routines.iter().map(|each| each.name.as_str());
        return Err(Diagnostic::error("usage", format!("there is no routine `{name}`"))
            .suggest(name, known)
            .into());
    }
    console::output(graphs)
}

fn quads(program: &dyn Any) -> Option<Program> {
    (program.downcast_ref::<Program>().cloned())
        .or_else(|| program.downcast_ref().map(|Allocated(program)| program.clone()))
        .or_else(|| program.downcast_ref::<promoted::Tree>().map(Program::from))
        .or_else(|| program.downcast_ref::<flat::Tree>().map(Program::from))
}
