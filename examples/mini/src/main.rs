//! The command `mini`, which has every subcommand of `rungs`.

use std::process::ExitCode;

use rungs::Compiler;

fn main() -> ExitCode {
    Compiler::default().with_ladder(mini::ladder()).main()
}
