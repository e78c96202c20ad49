//! The whole `rungs` command, working on this crate's passes.

mod chain;
mod lower_while;
#[cfg(test)]
mod tests;
mod uniquify;

fn main() -> std::process::ExitCode {
    chain::compiler().main()
}
