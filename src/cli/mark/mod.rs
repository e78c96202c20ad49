//! `rungs mark`: marks a class.
//!
//! A submission is code, and it runs with the marker's rights. What is here guards against
//! accidents, and against handing in the standard pass.

mod handout;
mod journal;
mod marker;
mod originality;
mod parts;
mod sheet;
mod submission;
mod tree;
mod trials;

use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use rungs_course::Library;
use rungs_tools::in_parallel;

use self::handout::Handout;
use self::journal::Journal;
use self::marker::Marker;
use self::originality::Original;
use self::parts::Part;
use self::sheet::Marks;
use super::progress::Progress;
use super::{Outcome, arguments, console, files};
use crate::{Diagnostic, Source};

pub fn mark(arguments: &arguments::Mark) -> Outcome {
    let reports = arguments.reports.clone().unwrap_or(arguments.csv.with_file_name("reports"));
    let class = submissions(arguments, &reports)?;
    fs::metadata(&arguments.cases).map_err(|it| Diagnostic::io("read", &arguments.cases, &it))?;
    let handout = Handout::open(&arguments.handout)?;
    let mut parts = parts::plan(&handout.tasks, arguments)?;
    keep_inputs(arguments)?;
    files::make_folder(&reports)?;
    let journal = Journal::open(&reports.join(".journal"), !arguments.again)?;

    console::remark("Building the handout. The first time, that takes a minute or two.");
    parts::find_cases(&mut parts, &handout.build_first()?, &arguments.cases)?;
    let library = Library::default();
    let originals = Vec::from_iter(
        handout.tasks.iter().map(|task| Original::of(task, &library, &handout.files)),
    );
    let marker = Marker { handout: &handout, parts: &parts, originals: &originals, arguments };

    let mut book =
        Book { arguments, reports: &reports, parts: &parts, journal, class: BTreeMap::new() };
    let (setting, mut waiting) = (setting(&handout, arguments)?, Vec::new());
    for (name, folder) in class {
        let answers = submission::answers(&folder, &handout.tasks, &handout.files);
        let key = hash(&(setting, &name, &answers));
        match book.journal.get(key).cloned() {
            Some(marks) => book.enter(name, marks)?,
            None => waiting.push((name, key, answers)),
        }
    }
    if !book.class.is_empty() {
        console::remark(format!(
            "{} have been marked already, and are unchanged.",
            book.class.len()
        ));
    }
    book.save()?;

    let progress = Progress::new(book.class.len() + waiting.len(), "submissions");
    let (waiting, book) = (Mutex::new(waiting.into_iter()), Mutex::new(Ok(book)));
    in_parallel(|| {
        let next = || waiting.lock().expect("no thread panics").next();
        while let Some((name, key, answers)) = next() {
            let marks = marker.mark(&format!("{key:x}"), &answers);
            let mut book = book.lock().expect("no thread panics");
            let Ok(open) = &mut *book else { break };
            match marks.and_then(|marks| open.finish(name, key, marks)) {
                Ok(()) => progress.show(open.class.len()),
                Err(error) => *book = Err(error),
            }
        }
    });
    drop(progress);
    let book = book.into_inner().expect("no thread panics")?;
    let (table, csv) = (sheet::table(&book.class, &parts), arguments.csv.display());
    console::output(format!(
        "{table}\nWrote {csv}, and a report for each in {}.\n",
        reports.display()
    ))
}

/// The marks so far. Each is on the disk as soon as it is known.
struct Book<'a> {
    arguments: &'a arguments::Mark,
    reports: &'a Path,
    parts: &'a [Part],
    journal: Journal,
    class: BTreeMap<String, Marks>,
}

impl Book<'_> {
    fn finish(&mut self, name: String, key: u64, marks: Marks) -> Result<(), Diagnostic> {
        self.journal.add(key, marks.clone())?;
        self.enter(name, marks)?;
        self.save()
    }

    fn enter(&mut self, name: String, marks: Marks) -> Result<(), Diagnostic> {
        // A folder's name may be as long as any can be, and leave no room for an extension.
        let file = format!("{}.txt", &name[..name.floor_char_boundary(240)]);
        files::write(&self.reports.join(file), marks.report(&name, self.parts).as_bytes())?;
        self.class.insert(name, marks);
        Ok(())
    }

    fn save(&self) -> Result<(), Diagnostic> {
        files::write(&self.arguments.csv, sheet::csv(&self.class, self.parts).as_bytes())
    }
}

/// The students' folders, by name.
fn submissions(
    arguments: &arguments::Mark,
    reports: &Path,
) -> Result<BTreeMap<String, PathBuf>, Diagnostic> {
    let folder = &arguments.submissions;
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut class = BTreeMap::new();
    for entry in entries.map_err(|error| Diagnostic::io("read", folder, &error))? {
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        let is_ours =
            [reports, &arguments.csv].iter().any(|it| files::keep_apart(&path, it).is_err());
        if name.starts_with('.') || name == "__MACOSX" || is_ours {
            continue;
        } else if path.is_dir() {
            class.insert(name, path);
        } else {
            let message = format!("`{}` is no folder, so it is not marked", name.escape_debug());
            let warning = Diagnostic::warning("io", message);
            console::report(
                &warning.help("unpack each archive into a folder"),
                &Source::new("", ""),
            );
        }
    }
    let message = format!("there are no submissions in `{}`", folder.display());
    let none = Diagnostic::error("io", message).help("it should hold one folder for each student");
    if class.is_empty() { Err(none) } else { Ok(class) }
}

/// Refuses a CSV file that would replace one of the inputs. It may replace an earlier one.
fn keep_inputs(arguments: &arguments::Mark) -> Result<(), Diagnostic> {
    let arguments::Mark { handout, submissions, cases, csv, .. } = arguments;
    let Ok(old) = fs::read(csv) else { return Ok(()) };
    if Source::new("", old).text().starts_with("submission,") {
        return Ok(());
    }
    let mut inputs =
        [handout, submissions, cases].into_iter().flat_map(|folder| tree::list(folder));
    inputs.try_for_each(|(_, file)| files::keep_apart(&file, csv))
}

/// A hash of all that a mark depends on, besides the submission.
fn setting(handout: &Handout, arguments: &arguments::Mark) -> Result<u64, Diagnostic> {
    let arguments::Mark { cases, weight, over_bound, fuzz, seed, timeout, .. } = arguments;
    let rules =
        format!("{:?}", (weight, over_bound, fuzz, seed, timeout, env!("CARGO_PKG_VERSION")));
    let is_input = |path: &str| !path.ends_with(".csv");
    let sources = Vec::from_iter(handout.files.iter().filter(|(path, _)| is_input(path)));
    let cases = if cases.is_file() { vec![files::read(cases)?] } else { Vec::new() };
    Ok(hash(&(rules, sources, cases, tree::read(&arguments.cases, is_input)?)))
}

fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
