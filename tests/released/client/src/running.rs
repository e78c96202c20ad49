//! Compiling and running from a program, with a chain that is put together by hand.

use rungs::machines::{Instruction, am};
use rungs::passes::{StaticLinks, TextToNumbers};
use rungs::prelude::*;
use rungs::standard::{checks, control, storage};
use rungs::targets::{self, Backpatch, Link};
use rungs::{Io, Settings, Stop, Trap, Variant, Word, execute};

pub fn run(program: &dyn Ir, word: Word, input: &str) -> (String, Stop) {
    let (mut input, mut output) = (input.as_bytes(), Vec::new());
    let mut machine = program.start(&Settings::new(word)).unwrap();
    let run = execute(&mut *machine, &mut Io::new(&mut input, &mut output), 100_000, None);
    (String::from_utf8(output).unwrap(), run.stop)
}

#[test]
fn every_rung_prints_reads_back_and_runs() {
    let chain = checks()
        .followed_by(control())
        .then(TextToNumbers::default())
        .followed_by(storage(targets::am::FRAMES))
        .then(StaticLinks::default())
        .then(targets::am::Select)
        .then(Link::default())
        .then(Backpatch::in_order());
    let target = Target::new("mine", am::Instruction::WORD, chain);
    let route = Compiler::standard().front_end("tiny").unwrap().route_to(&target, Variant::Plain);
    for rung in route.unwrap().compile(&Source::new("a", "read x; write x; write 1 / 0")).unwrap() {
        let read = rung.pass.read(&Source::new("a.ir", rung.program.print().to_string())).unwrap();
        assert_eq!(run(&*read, target.word, "3"), ("3\n".to_owned(), Stop::Trap(Trap::Divide)));
    }
}

#[test]
fn a_refusal_is_a_diagnostic() {
    let source = Source::new("a.tny", "x := ");
    let error = Compiler::standard().check(&source, "tm", "").err().unwrap();
    assert_eq!(error.kind, "syntax");
    assert!(error.render(&source, false).contains("a.tny:1:"));
}
