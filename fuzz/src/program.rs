//! The three kinds of file that hold a program: source, machine code and dumps.

use std::sync::Arc;

use rungs::__private::{Climb, Dump, Failure};
use rungs::{AnyPass, Context, Diagnostic, FrontEnd, Io, Ir, Settings, Source};
use rungs::{Target, Variant, execute};

use crate::COMPILER;

const MAX_STEPS: u64 = 300;
const MAX_MEMORY: usize = 1 << 20;

/// Parses and checks source text. What is accepted must run, and read back from its dump.
pub fn source(front_end: &FrontEnd, bytes: &[u8]) {
    let target = COMPILER.target(front_end.home).unwrap();
    let chain = front_end.route_to(target, Variant::Plain).unwrap().chain;
    let (source, context) = (Source::new("f", bytes), Context::new(target.word));
    let (passes, _) = until_checked(chain.passes());
    let checked = finish(Climb::from_source(source.clone(), passes, &context));
    context.take_diagnostics().into_iter().for_each(|diagnostic| show(diagnostic, &source));
    if let Some(program) = checked {
        reads_back(&*program, passes.last().unwrap());
        run(&*program, target, &source);
    }
}

/// Loads a machine's own file, and runs it.
pub fn machine_code(target: &Target, bytes: &[u8]) {
    let source = Source::new("f", bytes);
    match target.load("f", bytes) {
        Ok(program) => run(&*program, target, &source),
        Err(error) => show(error, &source),
    }
}

/// Reads, verifies and runs a dump, and then takes it through the rest of its chain.
pub fn dump(bytes: &[u8]) {
    let file = Source::new("f", bytes);
    try_dump(&file).unwrap_or_else(|error| show(error.as_saved(&file), &file));
}

fn try_dump(file: &Source) -> Result<(), Diagnostic> {
    let dump = Dump::parse(file)?;
    let header = &dump.header;
    let target = COMPILER.target(&header.target)?;
    let variant = Variant::from_word(&header.chain).unwrap_or(Variant::Plain);
    let chain = COMPILER.front_end(&header.language)?.route_to(target, variant)?.chain;
    let (pass, rest) = chain.passes()[chain.position(&header.pass)?..].split_first().unwrap();
    pass.read(&dump.body)?;
    let program = pass.read(&dump.marked_body())?;
    reads_back(&*program, pass);

    let context = Context::new(target.word);
    let (checks, rest) = until_checked(rest);
    let checked = match checks {
        [] => Some(program),
        _ => finish(Climb::from_program(program, checks, &context)),
    };
    let checked = checked.ok_or_else(|| context.first_error())?;
    checked.verify(target.word)?;
    run(&*checked, target, file);
    if let Some(code) = finish(Climb::from_program(checked, rest, &context)) {
        run(&*code, target, file);
    }
    Ok(())
}

/// The passes up to the last one that checks, and the others.
fn until_checked(passes: &[AnyPass]) -> (&[AnyPass], &[AnyPass]) {
    passes.split_at(passes.iter().rposition(AnyPass::checks).map_or(0, |last| last + 1))
}

/// The program after the last pass, unless one refuses it.
fn finish(climb: Climb) -> Option<Arc<dyn Ir>> {
    match climb.last()? {
        Ok(rung) => Some(rung.program),
        Err(Failure::Refused(_)) => None,
        Err(Failure::Broke(pass, fault)) => panic!("`{}` is wrong: {fault}", pass.name()),
    }
}

fn reads_back(program: &dyn Ir, pass: &AnyPass) {
    let printed = program.print().to_string();
    let read = pass.read(&Source::new("", &printed));
    assert_eq!(read.expect("what was printed reads back").print().to_string(), printed);
}

fn run(program: &dyn Ir, target: &Target, source: &Source) {
    let mut settings = Settings::new(target.word);
    settings.max_memory = MAX_MEMORY;
    let mut machine = match program.start(&settings) {
        Ok(machine) => machine,
        Err(error) => return show(error, source),
    };
    let (mut input, mut output) = (&b"3 -7 0 32767 2147483647"[..], std::io::sink());
    let run = execute(&mut *machine, &mut Io::new(&mut input, &mut output), MAX_STEPS, None);
    machine.state();
    machine.frames();
    machine.warnings().into_iter().for_each(|warning| show(warning, source));
    run.stop.diagnostic(machine.position()).into_iter().for_each(|error| show(error, source));
}

fn show(diagnostic: Diagnostic, source: &Source) {
    diagnostic.render(source, false);
}
