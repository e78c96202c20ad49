//! The files of a new crate, which are those in `exercises/`.

use crate::Diagnostic;
use crate::cli::console;

/// Each file's folder, its path in that, and its text. The build script lists them.
const FILES: &[(&str, &str, &str)] = &include!(concat!(env!("OUT_DIR"), "/templates.rs"));

/// One kind of crate.
#[derive(Clone, Copy)]
pub struct Template {
    folder: &'static str,
    /// The module that holds its pass.
    pub module: &'static str,
}

const EXERCISES: [Template; 12] = [
    Template { folder: "fold", module: "fold" },
    Template { folder: "for", module: "lower_for" },
    Template { folder: "remainder", module: "lower_remainder" },
    Template { folder: "unused", module: "unused" },
    Template { folder: "tail-calls", module: "tail_calls" },
    Template { folder: "case", module: "lower_case" },
    Template { folder: "thread-jumps", module: "thread_jumps" },
    Template { folder: "peephole", module: "peephole" },
    Template { folder: "inline", module: "inline" },
    Template { folder: "closures", module: "convert_closures" },
    Template { folder: "mark-sweep", module: "mark_sweep" },
    Template { folder: "frame-pointer", module: "frames" },
];

/// The standard pass that the exercise `closures` stands in place of.
const CONVERT_CLOSURES: &str = "rungs_passes::lambda::convert_closures";

/// What follows the task in an exercise's README.
const COMMANDS: &str = "
```sh
cargo test                          # the cases, and some generated programs
cargo run -- test cases             # one line for each case
cargo run -- check FILE             # run a program after every pass
cargo run -- build FILE --dump-after=all --diff
cargo run -- fuzz                   # look for a program on which a pass is wrong
cargo doc --open -p rungs           # the library, with the grammar of each IR
```
";

impl Template {
    pub const STARTER: Self = Self { folder: "simplify", module: "simplify" };

    pub fn exercise(name: &str) -> Result<Self, Diagnostic> {
        EXERCISES.into_iter().find(|each| each.folder.eq_ignore_ascii_case(name)).ok_or_else(|| {
            Diagnostic::error("usage", format!("there is no exercise `{name}`")).help(exercises())
        })
    }

    /// The path and the text of each file.
    pub fn files(self) -> Vec<(&'static str, String)> {
        let own = FILES.iter().filter(|(folder, path, _)| *folder == self.folder && *path != MAIN);
        let own = own.map(|&(_, path, text)| match path {
            "TASK.md" => ("README.md", format!("#{}{COMMANDS}", text.trim_start_matches('#'))),
            _ => (path, text.to_owned()),
        });
        own.chain([(MAIN, self.main())]).collect()
    }

    /// The features of `rungs` that its chain needs.
    pub fn features(self) -> &'static [&'static str] {
        let chain = self.text("src/chain.rs").unwrap_or_default();
        if self.folder == "closures" || chain.contains("\"lambda\"") { &["lambda"] } else { &[] }
    }

    /// The end of its manifest, which tells `mark` what to take from a submission.
    pub fn task(self) -> String {
        let Self { folder, module } = self;
        let (pass, standard) = match folder {
            "closures" => ("convert-closures", format!("standard = \"{CONVERT_CLOSURES}\"\n")),
            _ => (folder, String::new()),
        };
        let files = format!("files = [\"src/{module}.rs\"]");
        format!("\n[[package.metadata.rungs.task]]\npass = \"{pass}\"\n{files}\n{standard}")
    }

    /// The starter's `main.rs`, with this crate's modules.
    fn main(self) -> String {
        let mut modules = format!("mod {};", self.module);
        if self.text("src/language.rs").is_some() {
            modules.insert_str(0, "mod language;\n");
        }
        Self::STARTER.text(MAIN).expect("the starter has it").replace("mod simplify;", &modules)
    }

    fn text(self, path: &str) -> Option<&'static str> {
        FILES.iter().find(|file| (file.0, file.1) == (self.folder, path)).map(|file| file.2)
    }
}

const MAIN: &str = "src/main.rs";

/// A table of the exercises, each with the title and the time that its task starts with.
pub fn exercises() -> String {
    let row = |template: Template| {
        let task = template.text("TASK.md").expect("an exercise has a task");
        let (title, rest) = task.split_once('*').expect("its time is in italics");
        let (time, _) = rest.split_once(".*").expect("its time is a sentence");
        let title = title.trim_start_matches('#').trim();
        vec![format!("  {}", template.folder), title.to_owned(), time.to_lowercase()]
    };
    format!("the exercises are\n{}", console::table(&EXERCISES.map(row), |_| false).trim_end())
}
