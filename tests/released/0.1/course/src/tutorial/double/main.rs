//! The crate that `rungs new` writes, with the pass `double` added.

mod chain;
// ANCHOR: module
mod double;
// ANCHOR_END: module
#[path = "../../../exercises/simplify/src/simplify.rs"]
mod simplify;

pub fn main() -> std::process::ExitCode {
    chain::compiler().main()
}
