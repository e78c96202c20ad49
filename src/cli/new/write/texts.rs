//! The texts of a crate that are not lifted from the library.

use rungs_course::{Library, definitions};

use super::assignment::Assignment;
use crate::Variant;

pub const MAIN: &str = "//! The whole `rungs` command, working on this crate's passes.

mod chain;
#[cfg(test)]
mod tests;

fn main() -> std::process::ExitCode {
    chain::compiler().main()
}
";

pub const CHAIN: &str = "//! Where the passes stand.

use rungs::Compiler;

/// The standard compiler, with this crate's passes in place of its own.
pub fn compiler() -> Compiler {
    Compiler::standard()
}
";

pub const TESTS: &str =
    "//! What `cargo test` holds the passes to. Each is tried alone among the standard ones.

use super::chain::compiler;
";

pub const README: &str = "# A compiler of your own

This crate is a whole compiler. The passes below are yours to write, and the standard passes stand in for
all the others. Each file opens with what its pass does and ends with its grammars. Fill in each `todo!()`,
or write the pass another way: only its public type or function must stay.

```sh
cargo test                              # each pass alone, on its cases and on generated programs
cargo run -- check FILE --only PASS     # run a program after every pass, with just one of yours
cargo run -- compare PASS FILE          # how your pass's output differs from the standard one's
cargo run -- run FILE                   # compile with all of yours, and run
cargo run -- build FILE --dump-after=all --diff
cargo doc --open -p rungs               # the library
```

`rungs new . --write PASS` adds another pass. Hand in the files that are listed here, and any modules that
you have added below them.
";

/// What the README says of one pass.
pub fn section(assignment: &Assignment, title: &str, files: &[String]) -> String {
    let Assignment { name, pass, .. } = assignment;
    let files = files.iter().map(|file| format!("`{file}`")).collect::<Vec<_>>().join(", ");
    let flags: String = assignment.flags().iter().map(|flag| format!(" {flag}")).collect();
    format!(
        "\n## {title}\n\n{}\nWrite it in {files}.\n\n```sh\n\
         cargo run -- test cases/{title} --only {name}{flags}\n\
         cargo run -- fuzz --only {name}{flags}\n```\n",
        pass.summary(),
    )
}

/// The tests of one pass.
pub fn tests(assignment: &Assignment, title: &str, module: &str) -> String {
    let (passes, fuzzer) = match assignment.variant() {
        Variant::Optimising => ("assert_passes_optimised", "optimising_fuzzer"),
        _ => ("assert_passes", "fuzzer"),
    };
    let alone = format!("compiler().only(&[{:?}])", assignment.name);
    let mut text = format!(
        "\n#[test]\nfn {module}_passes_its_cases() {{\n    {alone}.{passes}(\"cases/{title}\");\n}}\n"
    );
    // The course's own code is known to be wrong where a comparison overflows.
    if assignment.variant() != Variant::Textbook {
        let language = assignment.language.map(|it| format!(".language({it:?})"));
        let machine = assignment.machine.map(|it| format!(".on({it:?})"));
        text += &format!(
            "\n#[test]\nfn {module}_keeps_the_meaning_of_generated_programs() {{\n    \
             let fuzzer = {alone}.{fuzzer}();\n    \
             fuzzer{}.seed(1).count(25).assert_agrees();\n}}\n",
            language.into_iter().chain(machine).collect::<String>(),
        );
    }
    text
}

/// The comment that ends a stub.
pub fn grammars(assignment: &Assignment, library: &Library) -> String {
    let [takes, gives] = assignment.pass.forms().map(|form| {
        let grammar = form.grammar.map(str::to_owned);
        ((form.title)(), grammar.unwrap_or_else(|| definitions(library, form.type_name)))
    });
    let described = |verb: &str, (title, grammar): &(String, String)| match grammar.as_str() {
        "" => format!("It {verb} {title}.\n"),
        _ => format!("It {verb} `{title}`:\n\n{grammar}"),
    };
    let text = match takes.1 == gives.1 {
        true if takes.0 == gives.0 => described("takes and gives", &takes),
        true => {
            described(&format!("takes `{}`, whose grammar is the same, and gives", takes.0), &gives)
        }
        false => format!("{}\n{}", described("takes", &takes), described("gives", &gives)),
    };
    let lines = text.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n");
    format!("\n{}", lines.collect::<String>())
}
