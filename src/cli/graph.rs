//! `rungs graph`

use std::any::Any;

use super::arguments::{self, Watching};
use super::external::Remarks;
use super::job::Job;
use super::watch::{Stream, Watcher};
use super::{Outcome, console, files, usage};
use crate::flow::pictures::{Picture, dot, with_code};
use crate::ir::{flat, promoted};
use crate::passes::analysis::{cfg_pictures, interference_picture};
use crate::passes::quads::{Allocated, Program};
use crate::{Compiler, Diagnostic, Ir, Rung};

pub fn graph(compiler: &Compiler, arguments: &arguments::Graph) -> Outcome {
    let arguments::Graph { file, routine, stop_after, interference, chain } = arguments;
    let job = Job::new(compiler, file, &files::read(file)?, chain, Remarks::Shown)?;
    if job.is_machine_code() {
        return Err(usage("machine code has no graph; give the source that it was built from"));
    }
    let rung = match stop_after {
        Some(pass) => climb(&job, job.position(pass)?)?,
        None => usual_rung(&job)?,
    };
    let mut pictures = pictures(&job, &*rung.program, *interference).ok_or_else(|| {
        let advice = match job.passes().iter().find(|pass| has_blocks(&job, &pass.ir())) {
            Some(pass) => format!("try `{}`", pass.name()),
            None => "`Ladder::with_blocks` tells of an IR that has one".to_owned(),
        };
        let (pass, ir) = (rung.pass.name(), rung.pass.ir());
        usage(format!("`{pass}` gives `{ir}`, which has no graph; {advice}"))
    })?;

    if let Some(name) = routine {
        let known: Vec<&str> = pictures.iter().map(|each| each.routine.as_str()).collect();
        pictures.retain(|each| each.routine.as_str() == name);
        if pictures.is_empty() {
            let error = Diagnostic::error("usage", format!("there is no routine `{name}`"));
            return Err(error.suggest(name, known).into());
        }
    }
    console::output(dot(&pictures))
}

fn climb(job: &Job, position: usize) -> Outcome<Rung> {
    Watcher::new(job, &Watching::default(), Stream::Error)?.climb_to(position, |_| false)
}

/// The last rung that has blocks and variables, or else any that has blocks.
fn usual_rung(job: &Job) -> Outcome<Rung> {
    let mut last_own = None;
    for (position, pass) in job.passes().iter().enumerate().rev() {
        let Some(ir) = job.target.blocks.iter().find(|ir| (ir.name)() == pass.ir()) else {
            continue;
        };
        let rung = climb(job, position)?;
        if (ir.has_variables)(&*rung.program) {
            return Ok(rung);
        }
        last_own.get_or_insert(rung);
    }
    let last = |ir: String| job.passes().iter().rposition(|pass| pass.ir() == ir);
    let standard = last(Program::name()).or(last(flat::Tree::name()));
    last_own.map_or_else(|| climb(job, standard.unwrap_or(0)), Ok)
}

fn has_blocks(job: &Job, ir: &str) -> bool {
    let standard = [flat::Tree::name, promoted::Tree::name, Program::name, Allocated::name];
    job.target.blocks.iter().map(|own| own.name).chain(standard).any(|name| name() == ir)
}

fn pictures(job: &Job, program: &dyn Ir, wants_interference: bool) -> Option<Vec<Picture>> {
    let mut own = job.target.blocks.iter();
    if wants_interference {
        own.find_map(|ir| (ir.interference)(program))
            .or_else(|| Some(quads(program)?.routines.iter().map(interference_picture).collect()))
    } else {
        own.find_map(|ir| Some(with_code((ir.control_flow)(program)?, &program.print())))
            .or_else(|| Some(cfg_pictures(&quads(program)?)))
    }
}

fn quads(program: &dyn Any) -> Option<Program> {
    (program.downcast_ref::<Program>().cloned())
        .or_else(|| program.downcast_ref().map(|Allocated(program)| program.clone()))
        .or_else(|| program.downcast_ref::<promoted::Tree>().map(Program::from))
        .or_else(|| program.downcast_ref::<flat::Tree>().map(Program::from))
}
