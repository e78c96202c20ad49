//! Each stub compiles and fails its cases, while the standard pass's file compiles in its place,
//! passes them, and has every arm reached by them.

use std::collections::BTreeMap;
use std::path::Path;

use toml_edit::{DocumentMut, Table};

use crate::crates::{build, cargo, command, share_library, turn};
use crate::support::Folder;

const LANGUAGES: [&str; 6] = ["tiny", "epl", "csc488", "imp", "sum", "pl0"];
const MACHINES: [&str; 6] = ["tm", "am", "pm", "acc", "um", "x86"];

/// The arms of shared passes that nothing leads to under some flags, though it does under others.
const UNUSED_UNDER: [(&str, &str); 8] = [
    ("--target tm", "PutText"),
    ("--target am", "PutText"),
    ("--target acc", "PutText"),
    ("--target acc", "promoted::Slot::Reserved"),
    ("csc488 --target x86", "is_pointer"),
    ("csc488 --target x86", "TailJump"),
    ("csc488 --target x86", "ZeroExtend"),
    ("csc488 --target x86", "Operand::Memory(address)"),
];

/// Notes that an arm has been reached, in the file that `REACHED` names. The arm that `FIND` names
/// panics, so that `fuzz` can find a program for it.
const REACH: &str = r#"
fn reach(once: &std::sync::Once, arm: &str) {
    assert!(std::env::var("FIND").as_deref() != Ok(arm.trim()));
    once.call_once(|| {
        let file = std::fs::File::options().create(true).append(true).open(std::env::var("REACHED").unwrap());
        std::io::Write::write_all(&mut file.unwrap(), arm.as_bytes()).unwrap();
    });
}
"#;

#[test]
#[ignore = "builds a crate"]
fn a_sample_of_the_passes_are_assignments() {
    hold_to_cases(&[
        "parse,lower-while,frame-layout --lang tiny".into(),
        "select,peephole,fold --target pm".into(),
        "convert-closures,allocate-registers --lang lambda".into(),
    ]);
}

#[test]
#[ignore = "builds a crate"]
fn each_standard_file_compiles_in_a_students_crate() {
    let (_turn, folder) = (turn(), Folder::with(".keep", ""));
    write(&folder, "all", &chains().concat(), "--solved");
    share_library(&folder, "all");
    let check = || {
        let checked = cargo(&folder, "all", "check --quiet --tests --message-format=short");
        let said = String::from_utf8_lossy(&checked.stderr).into_owned();
        if checked.status.success() { said } else { said + "it fails" }
    };
    let of_standard = check();
    for file in tasks(&folder, "all").iter().flat_map(sources).map(|it| format!("all/{it}")) {
        folder.write(&file, rungs_course::stub(&folder.read(&file)));
    }
    let of_stubs = check();
    assert!(of_standard.is_empty() && of_stubs.is_empty(), "{of_standard}\nas stubs:\n{of_stubs}");
}

/// `ONLY="select|peephole tm"` keeps it to those passes of that machine.
#[test]
#[ignore = "builds many crates"]
fn every_pass_of_every_chain_is_an_assignment() {
    let only = std::env::var("ONLY").unwrap_or_default();
    let is_asked = |order: &String| {
        only.split_whitespace()
            .all(|any| any.split('|').any(|it| order.split(' ').any(|word| word == it)))
    };
    let asked =
        chains().into_iter().map(|orders| Vec::from_iter(orders.into_iter().filter(is_asked)));
    let asked = asked.filter(|orders| !orders.is_empty());
    let failed = asked.filter(|orders| std::panic::catch_unwind(|| hold_to_cases(orders)).is_err());
    assert_eq!(failed.count(), 0);
}

/// For each machine and ladder, and for the parsers, what follows `--write` for each pass.
fn chains() -> Vec<Vec<String>> {
    let passes = |flags: String, skipped: usize| {
        let listed =
            Folder::with(".keep", "").rungs(&format!("passes {flags}"), "").expect(0).stdout;
        let names = listed.lines().skip(1 + skipped).flat_map(|line| line.split(' ').next());
        names.map(|name| format!("{name} {flags}")).collect::<Vec<_>>()
    };
    let both =
        |flags: String, skipped| [passes(flags.clone(), skipped), passes(flags + " -O", skipped)];
    let machines = MACHINES.map(|it| both(format!("--lang csc488 --target {it}"), 1).concat());
    let parsers = LANGUAGES.map(|it| format!("parse --lang {it}"));
    let others = [both("--lang lambda".into(), 0).concat(), parsers.into()];
    let mut all = [&machines[..], &others].concat();
    all[0].push("compare-by-subtraction".into());
    all
}

/// An order for a pass that the crate has already is refused, and that is as it should be.
fn write(folder: &Folder, name: &str, orders: &[String], more: &str) {
    for order in orders {
        let ran = folder.rungs(&format!("new {name} --write {order} {more}"), "");
        assert!(ran.status == 0 || ran.stderr.contains("already, so"), "{order}: {}", ran.stderr);
    }
}

fn hold_to_cases(orders: &[String]) {
    let (_turn, folder) = (turn(), Folder::with(".keep", ""));
    write(&folder, "stubs", orders, "");
    write(&folder, "solved", orders, "--solved");
    let tasks = tasks(&folder, "solved");
    let arms = Vec::from_iter(tasks.iter().map(|task| trace(&folder, task)));
    folder.write("solved/src/main.rs", folder.read("solved/src/main.rs") + REACH);
    let (stubs, solved) = (build(&folder, "stubs"), build(&folder, "solved"));

    let readme = folder.read("solved/README.md");
    let tests = readme.lines().filter_map(|line| line.strip_prefix("cargo run -- test "));
    let mut faults = Vec::new();
    for ((test, arms), task) in tests.zip(arms).zip(tasks) {
        folder.write("reached", "");
        let run = |program: &Path| {
            let mut command = command(program, folder.path("solved"));
            command.arg("test").args(test.split(' ')).env("REACHED", folder.path("reached"));
            command.output().unwrap()
        };
        let (failing, passing) = (run(&stubs), run(&solved));
        if failing.status.code() != Some(4) {
            faults.push(format!("{test}: the stub ends with {}", failing.status));
        }
        if !passing.status.success() {
            faults.push(format!(
                "{test}: {}",
                String::from_utf8_lossy(&[passing.stdout, passing.stderr].concat())
            ));
        }
        let reached = folder.read("reached");
        let is_unused =
            |line: &str| UNUSED_UNDER.iter().any(|it| test.contains(it.0) && line.contains(it.1));
        let missed = arms.iter().filter(|(arm, line)| !reached.contains(*arm) && !is_unused(line));
        faults.extend(missed.map(|(arm, line)| format!("{test}: no case reaches {arm}{line}")));

        let cases = folder.path("solved").join(test.split(' ').next().unwrap()).read_dir().unwrap();
        let is_bound =
            |name: &str| name.ends_with(".max-steps") || name.ends_with(".max-instructions");
        let is_bounded = cases.flatten().any(|it| is_bound(&it.file_name().to_string_lossy()));
        let home = task["standard"].as_str().unwrap();
        if !is_bounded && (home.contains("optimise") || home.contains("peephole")) {
            faults.push(format!("{test}: to do nothing would pass"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Has each arm of a task's files note that it is reached. Gives their names, with their lines.
fn trace(folder: &Folder, task: &Table) -> BTreeMap<String, String> {
    let mut arms = BTreeMap::new();
    for file in sources(task) {
        let mut text = folder.read(&format!("solved/{file}"));
        for body in rungs_course::arms(&text).into_iter().rev() {
            let arm = format!("[{file} {}] ", body.start);
            let line = text[..body.start].trim_end().lines().rev().take(2).collect::<Vec<_>>();
            let line = if line[0].trim() == "=>" { line[1] } else { line[0] }.trim().to_owned();
            let once = "static ONCE: std::sync::Once = std::sync::Once::new();";
            let traced =
                format!("{{ {once} crate::reach(&ONCE, {arm:?}); {} }}", &text[body.clone()]);
            text.replace_range(body, &traced);
            arms.insert(arm, line);
        }
        folder.write(&format!("solved/{file}"), format!("#![allow(warnings)]\n{text}"));
    }
    arms
}

fn tasks(folder: &Folder, name: &str) -> Vec<Table> {
    let manifest: DocumentMut = folder.read(&format!("{name}/Cargo.toml")).parse().unwrap();
    let tasks = manifest["package"]["metadata"]["rungs"]["task"].as_array_of_tables();
    tasks.unwrap().iter().cloned().collect()
}

fn sources(task: &Table) -> impl Iterator<Item = &str> {
    task["files"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|it| it.as_str())
        .filter(|it| it.ends_with(".rs"))
}
