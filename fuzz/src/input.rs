//! A running program's input.

use std::sync::{Arc, LazyLock};

use rungs::{Io, Ir, Settings, Source, Stop, Target, Variant, execute};

use crate::COMPILER;

const ECHO: &str = "repeat read x; write x until 0 = 1";

static ECHOES: LazyLock<Vec<(&Target, Arc<dyn Ir>)>> =
    LazyLock::new(|| COMPILER.targets().iter().map(|target| (target, compile(target))).collect());

/// Echoes the numbers on every machine. Those with the same word must agree, which holds um's own
/// routine against the reader that the others share.
pub fn numbers(bytes: &[u8]) {
    let results: Vec<_> = ECHOES.iter().map(|(it, code)| (it, echo(it, &**code, bytes))).collect();
    for (one, result) in &results {
        for (other, its) in results.iter().filter(|(other, _)| other.word == one.word) {
            assert_eq!(result, its, "{} and {} differ", one.name, other.name);
        }
    }
}

fn compile(target: &Target) -> Arc<dyn Ir> {
    let route = COMPILER.front_end("tiny").unwrap().route_to(target, Variant::Plain).unwrap();
    route.compile(&Source::new("", ECHO)).unwrap().pop().unwrap().program
}

fn echo(target: &Target, code: &dyn Ir, mut input: &[u8]) -> (Vec<u8>, Stop) {
    let mut machine = code.start(&Settings::new(target.word)).unwrap();
    let mut output = Vec::new();
    let run = execute(&mut *machine, &mut Io::new(&mut input, &mut output), u64::MAX, None);
    (output, run.stop)
}
