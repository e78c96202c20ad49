//! The `rungs` command: the standard compiler, handed to the library's command line.

use std::process::ExitCode;

fn main() -> ExitCode {
    rungs::Compiler::standard().main()
}
