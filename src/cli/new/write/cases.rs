//! The cases of an assignment. Their results and their bounds are what the standard passes give.

use std::path::Path;

use rungs_course::{Program, programs};

use super::assignment::{Assignment, last};
use crate::cases::Case;
use crate::check::Report;
use crate::cli::new::disk::File;
use crate::file::has_extension;
use crate::{AnyChain, AnyPass, Route, Source, Variant};

/// What an optimisation that cannot be left out may take beyond the standard one, in percent.
const SLACK: u64 = 15;

/// The files of the cases, by their names.
pub fn cases(assignment: &Assignment) -> Vec<File> {
    let optimising = (assignment.variant() == Variant::Optimising).then_some("optimising");
    let groups =
        ["every", &assignment.name].into_iter().chain(optimising).chain(assignment.machine);
    let mut files = Vec::new();
    for program in groups.flat_map(programs) {
        let is_its =
            |route: &&Route| has_extension(program.name.as_ref(), route.front_end.extension);
        let Some(route) = assignment.routes.iter().find(is_its) else { continue };
        let path = program.name.to_owned();
        let beside = |extension: &str| Path::new(&path).with_extension(extension);
        let parts = parts(assignment, route, &program).into_iter();
        files.extend(parts.map(|(extension, it)| (beside(&extension).display().to_string(), it)));
        files.push((path, program.text.into()));
    }
    files
}

/// Whether an optimisation that does nothing would get through these cases.
pub fn are_lenient(assignment: &Assignment, cases: &[File]) -> bool {
    is_optimisation(assignment) && !cases.iter().any(|(name, _)| name.contains(".max-"))
}

/// What stands beside a program, by extension.
fn parts(assignment: &Assignment, route: &Route, program: &Program) -> Vec<File> {
    let source = Source::new(program.name, program.text);
    let check = |route: &Route| route.check(&source, program.input).ok();
    // Only a bound or a listing calls for more than the first rung.
    let is_judged_by_code = is_optimisation(assignment) || route.variant == Variant::Textbook;
    let count = if is_judged_by_code { usize::MAX } else { 1 };
    let report = check(&Route { chain: route.chain.up_to(count), ..route.clone() });
    let did = report.as_ref().and_then(|report| report.stages[0].behaviour.as_ref());

    let result = did.map(|did| (did.output.to_vec(), did.stop));
    let machines = assignment.machine.as_ref().map(std::slice::from_ref);
    let recorded = Case { program: "case".into() }.files_for(result, machines).into_iter();
    let by_extension = |(path, text): (std::path::PathBuf, Option<Vec<u8>>)| {
        Some((path.extension()?.to_string_lossy().into_owned(), text?))
    };
    let mut parts: Vec<File> = recorded.filter_map(by_extension).collect();
    parts.extend((!program.input.is_empty()).then(|| ("in".to_owned(), program.input.into())));

    let Some(report) = report.filter(|_| is_judged_by_code) else { return parts };
    // The course's own code is right only instruction for instruction.
    if route.variant == Variant::Textbook {
        let code = report.stages.last().and_then(|last| last.program.as_ref());
        parts.extend(code.map(|code| ("listing".to_owned(), code.print().to_string().into())));
        return parts;
    }
    let without =
        without(&route.chain, &assignment.name).map(|chain| Route { chain, ..route.clone() });
    let (with, idle) = (costs(&report), without.and_then(|it| check(&it)).map(|it| costs(&it)));
    for (position, extension) in ["max-steps", "max-instructions"].into_iter().enumerate() {
        let bound = match (with[position], idle.map(|costs| costs[position])) {
            (with, Some(idle)) if with < idle => with.midpoint(idle),
            (with, None) => with + with * SLACK / 100,
            _ => continue,
        };
        parts.push((extension.to_owned(), format!("{} {bound}\n", route.target.name).into()));
    }
    parts
}

/// Whether the program's result cannot show that the pass has done its work.
fn is_optimisation(Assignment { home, .. }: &Assignment) -> bool {
    let others = ["allocate_registers", "copy_tails", "peephole", "remove_jumps", "trim_start"];
    home.contains("::optimise::") || others.contains(&last(home))
}

/// A chain with no round of a pass, if it fits together so.
fn without(chain: &AnyChain, name: &str) -> Option<AnyChain> {
    let names = chain.passes().iter().map(AnyPass::name);
    let mut rounds = names.filter(|each| AnyPass::first_round(each) == name);
    rounds.try_fold(chain.clone(), |chain, round| chain.remove(round).ok())
}

/// The steps and the instructions of the finished code.
fn costs(report: &Report) -> [u64; 2] {
    let last = report.stages.last();
    let steps = last.and_then(|last| last.behaviour.as_ref()).map(|did| did.steps);
    let size = last.and_then(|last| last.program.as_ref()?.instructions());
    [steps.unwrap_or(0), size.unwrap_or(0) as u64]
}
