//! `FAULT` chooses what is wrong with the ladder. With `COMPANY` it has a machine and a generator,
//! and joins the standard compiler.

use std::env::var;

use rungs::Compiler;

fn main() -> std::process::ExitCode {
    let ladder = tower::ladder(&var("FAULT").unwrap_or_default());
    if var("COMPANY").is_err() {
        return Compiler::default().with_ladder(ladder).main();
    }
    let generate = |seed: u64| (format!("(show (twice (+ read {})))", seed % 10), "1 2".into());
    Compiler::standard().with_ladder(ladder.on_machine("tm").with_generator(generate)).main()
}
