//! `rungs new --write`: leaves standard passes to a student, in a new crate or in the same one.

mod assignment;
mod cases;
mod texts;

use std::path::Path;

use rungs_course::{Library, Role, lift, stub, with_call, with_module};
use toml_edit::{Array, DocumentMut, Item, value};

use self::assignment::{Assignment, MACHINES, last};
use self::cases::{are_lenient, cases};
use super::disk::{self, File};
use super::manifest::manifest;
use super::origin::Origin;
use crate::cli::arguments::{New, Writing};
use crate::cli::task::{self, Task};
use crate::cli::{Outcome, console, files};
use crate::{Compiler, Diagnostic};

/// The crates that standard passes import. `rungs` needs them too, so they cost no time to build.
const DEPENDENCIES: [(&str, &str); 5] = [
    ("foldhash", r#""0.2""#),
    ("pest", r#""2.9.7""#),
    ("pest_derive", r#""2.9.7""#),
    ("petgraph", r#"{ version = "0.8", default-features = false }"#),
    ("stacker", r#""0.1""#),
];

/// The files that each pass adds some lines to.
const LISTS: [&str; 4] = ["src/main.rs", "src/chain.rs", "src/tests.rs", "README.md"];

pub fn write(New { folder, from, writing, .. }: &New) -> Outcome {
    let (compiler, library) = (Compiler::standard(), Library::default());
    let opened = Crate::open(folder)?;
    let is_new = opened.is_none();
    let mut all = opened.map_or_else(|| Crate::start(folder, from), Ok)?;
    let mut report = String::new();
    for name in &writing.write {
        let (assignment, cases) = with_cases(&compiler, name.trim(), writing)?;
        let file = all.add(&assignment, cases, &compiler, &library, writing.solved)?;
        report += &format!("`{}` is in {file}.\n", assignment.name);
    }

    let Crate { manifest, lists, mut new, .. } = all;
    let lists = LISTS.into_iter().zip(lists).chain([("Cargo.toml", manifest.to_string())]);
    let mut lists: Vec<File> = lists.map(|(path, text)| (path.to_owned(), text.into())).collect();
    if is_new {
        new.append(&mut lists);
    }
    disk::create(folder, &new, &lists)?;
    console::output(format!(
        "{} crate in `{}`.\n{report}Read README.md there, and run `cargo test`.\n",
        if is_new { "Wrote a" } else { "Added to the" },
        folder.display(),
    ))
}

/// An assignment and its cases. A shared optimisation may gain nothing on one machine, and is then
/// tested on another.
fn with_cases(
    compiler: &Compiler,
    name: &str,
    flags: &Writing,
) -> Result<(Assignment, Vec<File>), Diagnostic> {
    let asked = Assignment::find(compiler, name, flags)?;
    let files = cases(&asked);
    if !are_lenient(&asked, &files) {
        return Ok((asked, files));
    }
    let elsewhere = Writing { target: Some(MACHINES[0].to_owned()), ..flags.clone() };
    let other =
        Assignment::find(compiler, name, &elsewhere).ok().filter(|it| it.home == asked.home);
    let Some(other) = other else { return Ok((asked, files)) };
    let (here, there) = (asked.routes[0].target.name, MACHINES[0]);
    console::remark(format!("`{name}` gains nothing on {here}, so its cases run on {there}."));
    let files = cases(&other);
    Ok((other, files))
}

/// A crate as it is to be.
struct Crate {
    manifest: DocumentMut,
    /// The texts of the [`LISTS`].
    lists: [String; 4],
    tasks: Vec<Task>,
    new: Vec<File>,
}

impl Crate {
    fn start(folder: &Path, from: &Option<String>) -> Result<Self, Diagnostic> {
        let manifest = manifest(folder, &Origin::of(from)?, &[]);
        Ok(Self {
            manifest: manifest.parse().expect("it is TOML"),
            lists: [texts::MAIN, texts::CHAIN, texts::TESTS, texts::README].map(str::to_owned),
            tasks: Vec::new(),
            new: vec![(".gitignore".to_owned(), "/target\n".into())],
        })
    }

    /// The crate that an earlier `--write` has made here, if one has.
    fn open(folder: &Path) -> Result<Option<Self>, Diagnostic> {
        if !folder.join("Cargo.toml").is_file() {
            return Ok(None);
        }
        let manifest = task::manifest(folder)?;
        let tasks = Task::all_in(&manifest)?;
        if tasks.iter().all(|task| task.standard.is_none()) {
            return Ok(None);
        }
        let mut lists = <[String; 4]>::default();
        for (text, path) in lists.iter_mut().zip(LISTS) {
            let bytes = files::read(&folder.join(path))?;
            *text = String::from_utf8(bytes).map_err(|_| unrecognised(path, "text in UTF-8"))?;
        }
        Ok(Some(Self { manifest, lists, tasks, new: Vec::new() }))
    }

    /// Gives the path of the pass's file.
    fn add(
        &mut self,
        assignment: &Assignment,
        cases: Vec<File>,
        compiler: &Compiler,
        library: &Library,
        is_solved: bool,
    ) -> Result<String, Diagnostic> {
        let module = self.module_for(assignment)?;
        let mut written = Vec::new();
        for mut file in lift(library, &assignment.home, &module).expect("each pass has a module") {
            // A solution may need crates that its stub does not name.
            self.depend_on(&file.text, assignment.feature());
            if file.role == Role::Written && !is_solved {
                file.text = stub(&file.text);
            }
            if written.is_empty() {
                file.text += &texts::grammars(assignment, library);
            }
            written.extend((file.role != Role::Given).then(|| file.path.clone()));
            self.new.push((file.path, file.text.into()));
        }
        let (pass, standard) = (assignment.name.clone(), Some(assignment.home.clone()));
        let task = Task { pass, files: written, flags: assignment.flags(), standard };
        let title = task.title(&self.tasks);
        self.new.extend(cases.into_iter().map(|(name, it)| (format!("cases/{title}/{name}"), it)));

        let [main, chain, tests, readme] = &mut self.lists;
        *main = with_module(main, &module).ok_or_else(|| unrecognised(LISTS[0], "`mod chain;`"))?;
        for call in assignment.calls(compiler, library, &module) {
            let lacking = || unrecognised(LISTS[1], "a `fn compiler` that ends in an expression");
            *chain = with_call(chain, "compiler", &call).ok_or_else(lacking)?;
        }
        *tests += &texts::tests(assignment, &title, &module);
        *readme += &texts::section(assignment, &title, &task.files);
        let manifest = format!("{}{}", self.manifest, task.table()).parse();
        self.manifest = manifest.map_err(|_| unrecognised("Cargo.toml", "its tasks as tables"))?;

        let file = task.files[0].clone();
        self.tasks.push(task);
        Ok(file)
    }

    /// The name of the standard pass's module, or if that is taken one with more to it.
    fn module_for(&self, assignment: &Assignment) -> Result<String, Diagnostic> {
        let Assignment { name, home, machine, .. } = assignment;
        let is_per_machine = ["rungs_targets::link", "rungs_targets::backpatch"].contains(&&**home);
        let is_same = |task: &&Task| {
            task.standard.as_ref() == Some(home)
                && task.pass == *name
                && (!is_per_machine || task.flags.iter().any(|it| Some(&**it) == *machine))
        };
        if let Some(task) = self.tasks.iter().find(is_same) {
            let message =
                format!("`{name}` is in {} already, so nothing was written", task.files[0]);
            return Err(Diagnostic::error("io", message));
        }
        let own = last(home).to_owned();
        let owner = assignment.feature().or(*machine).unwrap_or("shared");
        let further = (2..).map(|number| format!("{owner}_{own}_{number}"));
        let mut names = [own.clone(), format!("{owner}_{own}")].into_iter().chain(further);
        let free = names.find(|name| self.tasks.iter().all(|task| task.module() != name));
        Ok(free.expect("there is no end of names"))
    }

    /// Adds the crates that a file imports, and a feature of `rungs`.
    fn depend_on(&mut self, text: &str, feature: Option<&str>) {
        let Some(all) = self.manifest.get_mut("dependencies").and_then(Item::as_table_like_mut)
        else {
            return;
        };
        for (name, source) in DEPENDENCIES.iter().filter(|it| text.contains(&format!("{}::", it.0)))
        {
            all.entry(name).or_insert(source.parse().expect("it is TOML"));
        }
        let rungs = all.get_mut("rungs").and_then(Item::as_table_like_mut);
        if let Some((rungs, feature)) = rungs.zip(feature) {
            let features = rungs.entry("features").or_insert(value(Array::new())).as_array_mut();
            let lacking = features.filter(|all| all.iter().all(|it| it.as_str() != Some(feature)));
            lacking.into_iter().for_each(|all| all.push(feature));
            rungs.fmt();
        }
    }
}

fn unrecognised(path: &str, wanted: &str) -> Diagnostic {
    let message = format!("no pass can be added to this crate's {path}, so nothing was written");
    Diagnostic::error("io", message).help(format!("it must parse, and have {wanted}"))
}
