//! What `cargo test` holds the passes to. Each is tried alone among the standard ones.

use super::chain::compiler;

#[test]
fn lower_while_passes_its_cases() {
    compiler().only(&["lower-while"]).assert_passes("cases/lower-while");
}

#[test]
fn lower_while_keeps_the_meaning_of_generated_programs() {
    let fuzzer = compiler().only(&["lower-while"]).fuzzer();
    fuzzer.seed(1).count(25).assert_agrees();
}

#[test]
fn uniquify_passes_its_cases() {
    compiler().only(&["uniquify"]).assert_passes("cases/uniquify");
}

#[test]
fn uniquify_keeps_the_meaning_of_generated_programs() {
    let fuzzer = compiler().only(&["uniquify"]).fuzzer();
    fuzzer.language("lambda").on("x86").seed(1).count(25).assert_agrees();
}
