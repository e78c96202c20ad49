//! The compilers that the book of 0.1 has its reader write, in one binary so that they link once.
//! The variable `COMPILER` says which of them runs.
#![allow(warnings, clippy::all)]

use std::process::{ExitCode, Termination};

macro_rules! compilers {
    ($($name:ident $file:literal)*) => {
        $(#[path = $file] mod $name;)*

        fn main() -> ExitCode {
            match std::env::var("COMPILER").as_deref() {
                $(Ok(stringify!($name)) => $name::main().report(),)*
                other => panic!("COMPILER is {other:?}"),
            }
        }
    };
}

compilers! {
    calc "tutorial/calc/main.rs"
    double "tutorial/double/main.rs"
    escapes "tutorial/escapes/main.rs"
    mended "tutorial/mended/main.rs"
    prune "tutorial/prune/main.rs"
    reaching "tutorial/reaching/main.rs"
    registers "tutorial/registers.rs"
    scarce "tutorial/scarce.rs"
    shadows "tutorial/shadows/main.rs"
    shunt "shunt/main.rs"
    swap "tutorial/swap/main.rs"
    zero "tutorial/zero/main.rs"
}
