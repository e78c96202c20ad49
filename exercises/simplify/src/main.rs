//! The whole `rungs` command, working on this crate's chain.

mod chain;
mod simplify;
#[cfg(test)]
mod tests;

/// The folder of programs that `cargo test` tries.
#[cfg(test)]
const CASES: &str = "cases";

fn main() -> std::process::ExitCode {
    chain::compiler().main()
}
