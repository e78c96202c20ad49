//! Generated programs are valid, and the standard compiler gets them right.

use std::collections::BTreeSet;

use rungs::passes::front::tiny;
use rungs::passes::generator::generate;
use rungs::{Chain, Compiler, Context, FrontEnd, Route, Source, Variant};
use rungs_framework::Climb;

fn programs(route: &Route, count: u64) -> impl Iterator<Item = (Source, String)> {
    route.front_end.dialect.into_iter().flat_map(move |dialect| {
        let generated = (0..count).map(move |seed| generate(&dialect, route.target.word, seed));
        generated.map(|program| (Source::new("generated", program.text), program.input))
    })
}

#[test]
fn every_rung_agrees_on_a_sample() {
    let fuzzed = Compiler::standard().fuzzer().count(120).seed(1).run(&|_| {}).unwrap();
    assert_eq!(fuzzed.found.map(|found| found.to_string()), None);
    assert_eq!((fuzzed.agreed, fuzzed.skipped), (120, 0));
}

#[test]
fn no_generated_program_is_refused_or_warned_of() {
    let compiler = Compiler::standard();
    for front_end in compiler.front_ends() {
        // These three have the three kinds of word.
        for target in ["tm", "pm", "am"].map(|name| compiler.target(name).unwrap()) {
            let route = front_end.route_to(target, Variant::Plain).unwrap();
            let checks = &route.chain.passes()[..=route.chain.position("typecheck").unwrap()];
            for (source, _) in programs(&route, 40) {
                let context = Context::new(target.word);
                assert!(
                    Climb::from_source(source.clone(), checks, &context).all(|it| it.is_ok()),
                    "{}",
                    source.text()
                );
                let mut warnings = context.take_diagnostics();
                // Some functions lack a result on purpose, since that trap must be kept too.
                warnings.retain(|warning| warning.kind != "undefined");
                assert_eq!(warnings, [], "{}", source.text());
            }
        }
    }
}

#[test]
fn many_programs_halt_and_the_rest_trap_in_many_ways() {
    let compiler = Compiler::standard();
    let (csc488, pm) = (compiler.front_end("csc488").unwrap(), compiler.target("pm").unwrap());
    let mut route = csc488.route_to(pm, Variant::Plain).unwrap();
    route.chain = route.chain.up_to(route.chain.position("typecheck").unwrap() + 1);
    let ends: Vec<String> = programs(&route, 100)
        .map(|(source, input)| route.check(&source, input).unwrap())
        .map(|report| report.behaviour().unwrap().stop.to_string())
        .collect();
    assert!(ends.iter().filter(|end| *end == "halts").count() > 33);
    let kinds: BTreeSet<&String> = ends.iter().collect();
    for trap in ["bounds", "divide", "input", "overflow", "undefined"] {
        assert!(kinds.contains(&format!("traps `{trap}`")), "{kinds:?}");
    }
}

#[test]
fn a_front_end_without_a_dialect_is_fuzzed_from_samples() {
    let mine = FrontEnd::new("mine", "mine", "tm", Chain::new(tiny::Parse));
    let fuzzer =
        |mine| Compiler::standard().with_front_end(mine).fuzzer().language("mine").on("tm");
    let error = fuzzer(mine.clone()).run(&|_| {}).err().unwrap();
    assert!(error.help.unwrap().contains("`with_samples`"));
    let samples = ["read x; if x < 3 then write x + 1 else x := x * 2 end; write x"];
    let fuzzed = fuzzer(mine.with_samples(samples)).count(20).run(&|_| {}).unwrap();
    assert_eq!((fuzzed.agreed, fuzzed.skipped), (20, 0));
}
