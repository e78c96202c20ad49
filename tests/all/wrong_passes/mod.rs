//! The mistakes that students make, each planted in a standard chain. The fuzzer must find every
//! one, blame the right pass, and cut the program down to a few lines.

mod allocation;
mod closures;
mod code;
mod control;
mod expressions;
mod optimisations;
mod storage;
#[cfg(feature = "lambda")]
mod x86;

use rungs::fuzz::{Fuzzer, Problem};
use rungs::{AnyChain, Compiler, Variant};

const PROGRAMS: usize = 1000;
const LINES: usize = 12;

/// Puts `planted` after the pass `after` of one target, and fuzzes every language on that.
#[track_caller]
fn caught(target: &str, after: &str, planted: impl Into<AnyChain>) {
    let (compiler, planted) = (Compiler::standard(), planted.into());
    let routes = compiler.front_ends().iter().map(|front_end| {
        let mut route =
            front_end.route_to(compiler.target(target).unwrap(), Variant::Plain).unwrap();
        route.chain = just_past_planted(&route.chain.insert_after(after, planted.clone()).unwrap());
        route
    });
    found_and_blamed(Fuzzer::new(routes));
}

/// One later pass is enough to be blamed by mistake. The rest would only take time.
fn just_past_planted(chain: &AnyChain) -> AnyChain {
    chain.up_to(chain.passes().len().min(chain.position("planted").unwrap() + 2))
}

/// Gives what the fuzzer says.
#[track_caller]
fn found_and_blamed(fuzzer: Fuzzer) -> String {
    let fuzzed = fuzzer.count(PROGRAMS).run(&|_| {}).unwrap();
    let found = fuzzed.found.expect("the mistake goes unseen");
    let Problem::Fault(shrunk) = &found.problem else { panic!("{found}") };
    assert_eq!(shrunk.report.blamed_pass(), Some("planted"), "{found}");
    assert!(shrunk.source.text().lines().count() <= LINES, "{found}");
    found.to_string()
}
