//! Gives whatever bytes the fuzzer makes up to the reader that the variable `READER` names.
//!
//! A reader may refuse them. It is a finding if anything panics, hangs or takes all memory, or if
//! what was accepted does not print and read back.

#![no_main]

mod case;
mod input;
mod program;

use std::sync::LazyLock;

use rungs::Compiler;

static COMPILER: LazyLock<Compiler> = LazyLock::new(Compiler::standard);

static READER: LazyLock<String> = LazyLock::new(|| {
    std::env::var("READER").expect("READER names a language, a machine, `dump`, `case` or `input`")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match READER.as_str() {
        "dump" => program::dump(bytes),
        "case" => case::files(bytes),
        "input" => input::numbers(bytes),
        name => match COMPILER.front_end(name) {
            Ok(language) => program::source(language, bytes),
            Err(_) => program::machine_code(COMPILER.target(name).unwrap(), bytes),
        },
    }
});
