//! What the docs show a command printing is what it prints.
//!
//! A `console` block holds commands that start with `$ `, each followed by its output, in which
//! a line `...` stands for any lines. A page's commands run in one scratch folder that has the
//! repository's `examples`. `UPDATE_EXPECT=1` rewrites the outputs that no longer match.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::support::{Folder, repository};

#[test]
fn every_shown_command_prints_what_is_shown() {
    let pages = [repository("README.md")].into_iter().chain(pages(&repository("book/src")));
    let stale: Vec<String> = pages.flat_map(|page| check(&page)).collect();
    assert!(stale.is_empty(), "{}", stale.join("\n"));
}

#[test]
fn each_syllabus_runs_week_by_week() {
    let page = fs::read_to_string(repository("book/src/teachers.md")).unwrap();
    let weeks = page.lines().filter_map(|row| row.split_once("| `rungs ")?.1.strip_suffix("` |"));
    let folder = Folder::with(".keep", "");
    assert_eq!(weeks.clone().count(), 24);
    weeks.for_each(|command| _ = folder.rungs(command, "").expect(0));
}

#[test]
fn every_rust_listing_of_the_book_is_included_from_compiled_code() {
    for page in pages(&repository("book/src")) {
        for block in fs::read_to_string(&page).unwrap().split("```rust").skip(1) {
            let mut lines = block.lines().skip(1).take_while(|line| !line.starts_with("```"));
            assert!(
                lines.all(|line| line.is_empty() || line.starts_with("{{#include")),
                "{page:?}"
            );
        }
    }
}

#[test]
fn the_reference_names_every_form_of_the_core() {
    let page = fs::read_to_string(repository("book/src/reference/forms.md")).unwrap();
    let files = fs::read_dir(repository("framework/src/meaning")).unwrap();
    let code: String = files.flat_map(|file| fs::read_to_string(file.unwrap().path())).collect();
    let blocks = code.split("\nimpl Meaning {").skip(1).flat_map(|rest| rest.split("\n}").next());
    let methods = blocks.flat_map(|block| block.split("    pub fn ").skip(1));
    let forms: Vec<&str> = methods.flat_map(|rest| rest.split(['(', '<']).next()).collect();
    let missing = forms.iter().filter(|form| !page.contains(&format!("`{form}`")));
    assert!(forms.len() > 50 && missing.clone().count() == 0, "{:?}", Vec::from_iter(missing));
}

#[test]
fn each_language_and_course_machine_says_where_rungs_departs_from_its_text() {
    let folders = ["languages", "machines"].map(|it| repository("book/src/reference").join(it));
    for page in folders.iter().flat_map(|it| pages(it)).filter(|it| !it.ends_with("x86.md")) {
        assert!(fs::read_to_string(&page).unwrap().contains("rungs departs from"), "{page:?}");
    }
}

fn pages(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { pages(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

fn check(page: &Path) -> Vec<String> {
    let (text, folder) = (fs::read_to_string(page).unwrap(), Folder::with(".keep", ""));
    std::os::unix::fs::symlink(repository("examples"), folder.path("examples")).unwrap();
    let (mut fresh, mut stale, mut in_console) = (String::new(), Vec::new(), false);
    let mut lines = text.lines().peekable();
    while let Some(line) = lines.next() {
        fresh += &format!("{line}\n");
        in_console = line == "```console" || (in_console && line != "```");
        let Some(command) = line.strip_prefix("$ ").filter(|_| in_console) else { continue };
        let is_output = |line: &&str| !line.starts_with("$ ") && *line != "```";
        let shown: Vec<&str> = std::iter::from_fn(|| lines.next_if(is_output)).collect();
        let printed = shell(command, &folder);
        let printed: Vec<&str> = printed.lines().map(str::trim_end).collect();
        let holds = matches(&shown, &printed);
        if !holds {
            stale.push(format!("{}: `{command}` prints\n{}", page.display(), printed.join("\n")));
        }
        fresh.extend(if holds { shown } else { printed }.iter().map(|line| format!("{line}\n")));
    }
    if !stale.is_empty() && std::env::var_os("UPDATE_EXPECT").is_some() {
        fs::write(page, fresh).unwrap();
        stale.clear();
    }
    stale
}

fn shell(command: &str, folder: &Folder) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_rungs")).parent().unwrap();
    let done = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()))
        .current_dir(folder.path(""))
        .stdin(Stdio::null())
        .output();
    String::from_utf8(done.unwrap().stdout).unwrap()
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}
