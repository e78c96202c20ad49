//! What `rungs new` writes. `.ci/new-crate` builds it, and `exercises/tests.rs` runs its tests.

use rungs::testing::expect;

use crate::support::{Folder, repository};

fn line(folder: &Folder, file: &str, start: &str) -> String {
    folder.read(file).lines().find(|line| line.starts_with(start)).unwrap().to_owned()
}

#[test]
fn a_new_crate_has_a_pass_and_cases_and_uses_this_checkout() {
    let folder = Folder::with("mine/notes.txt", "");
    folder.rungs("new mine", "").expect(0);
    assert!(folder.read("mine/src/chain.rs").contains(r#"insert_after("booleans", Simplify)"#));
    assert_eq!(folder.read("mine/.gitignore"), "/target\n");
    assert_eq!(
        line(&folder, "mine/Cargo.toml", "rungs ="),
        format!("rungs = {{ path = {:?}, default-features = false }}", env!("CARGO_MANIFEST_DIR"))
    );
    folder.rungs("test mine/cases", "").expect(0);
}

#[test]
fn each_exercise_has_its_task_and_the_modules_that_its_main_names_but_no_solution() {
    let folder = Folder::with(".keep", "");
    let listed = folder.rungs("new x --exercise unheard-of", "").expect(2).stderr;
    for entry in repository("exercises").read_dir().unwrap().map(Result::unwrap) {
        let Ok(solution) = std::fs::read_to_string(entry.path().join("solution.rs")) else {
            continue;
        };
        let name = entry.file_name().into_string().unwrap();
        assert!(listed.lines().any(|row| row.trim().starts_with(&name) && row.contains("about")));
        folder.rungs(&format!("new {name} --exercise {name}"), "").expect(0);
        assert!(folder.read(&format!("{name}/README.md")).contains(&format!("--exercise {name}")));

        let main = folder.read(&format!("{name}/src/main.rs"));
        let modules = main.lines().filter_map(|it| it.strip_prefix("mod ")?.strip_suffix(';'));
        let texts: Vec<_> = modules.map(|it| folder.read(&format!("{name}/src/{it}.rs"))).collect();
        assert_eq!(
            folder.path(&format!("{name}/src")).read_dir().unwrap().count(),
            texts.len() + 1
        );
        assert!(
            !texts.contains(&solution) && !folder.path(&format!("{name}/solution.rs")).exists()
        );
    }
}

#[test]
fn nothing_is_written_if_anything_is_in_the_way() {
    for obstacle in ["mine/.gitignore", "mine/src/tests.rs", "mine/src", "mine"] {
        let folder = Folder::with(obstacle, "precious");
        let refusal = folder.rungs("new mine", "").expect(1).stderr;
        assert!(refusal.contains("is there already"), "{refusal}");
        assert_eq!(folder.read(obstacle), "precious");
        assert!(!folder.path("mine/README.md").exists());
    }
}

#[test]
fn any_folder_gives_a_name_that_cargo_takes() {
    let folder = Folder::with(".keep", "");
    let names =
        ["My Pass (2)", "3rd", "rungs", "build", "编译器", "a/b.c/", "d/e/.."].map(|name| {
            folder.rungs_with(&["new", name], "").expect(0);
            line(&folder, &format!("{name}/Cargo.toml"), "name =") + "\n"
        });
    expect![[r#"
        name = "my-pass-2"
        name = "my-3rd"
        name = "my-rungs"
        name = "my-build"
        name = "my-pass"
        name = "b-c"
        name = "my-pass"
    "#]]
    .assert_eq(&names.concat());
}

#[test]
fn from_names_another_source_which_must_not_be_gone() {
    let folder = Folder::with(".keep", "");
    let sources = [("a", "0.1"), ("b", "https://example.org/\"rungs\"#1234abc")];
    let lines = sources.map(|(name, source)| {
        folder.rungs(&format!("new {name} --from {source}"), "").expect(0);
        line(&folder, &format!("{name}/Cargo.toml"), "rungs =") + "\n"
    });
    expect![[r#"
        rungs = { version = "0.1", default-features = false }
        rungs = { git = "https://example.org/\"rungs\"", rev = "1234abc", default-features = false }
    "#]]
    .assert_eq(&lines.concat());
    assert!(folder.rungs("new c --from gone", "").expect(1).stderr.contains("no source of rungs"));
    assert!(!folder.path("c").exists());
}

#[test]
fn a_later_write_adds_lines_and_files_and_changes_none() {
    let folder = Folder::with(".keep", "");
    folder.rungs("new mine --write select --target pm", "").expect(0);
    let files =
        ["Cargo.toml", "README.md", "src/main.rs", "src/chain.rs", "src/tests.rs", "src/select.rs"];
    let edited = files.map(|file| {
        let comment = if file.ends_with(".rs") { "//" } else { "#" };
        let text = format!("{}{comment} mine\n", folder.read(&format!("mine/{file}")));
        folder.write(&format!("mine/{file}"), &text);
        text
    });
    let again = folder.rungs("new mine --write flatten,select --target pm", "").expect(1).stderr;
    assert!(
        again.contains("src/select.rs already") && !folder.path("mine/src/flatten.rs").exists()
    );

    folder.rungs("new mine --write select --target am", "").expect(0);
    assert!(
        folder.path("mine/src/am_select.rs").exists()
            && folder.path("mine/cases/am-select").exists()
    );
    for (file, before) in files.iter().zip(edited) {
        let after = folder.read(&format!("mine/{file}"));
        let mut lines = after.lines();
        assert!(before.lines().all(|line| lines.any(|it| it == line)), "{after}");
    }
}

#[test]
fn a_pass_to_write_must_be_one_and_only_one() {
    let folder = Folder::with(".keep", "");
    let refusals =
        ["frame-layot", "select", "parse", "shrink --lang tiny", "link --lang lambda --target tm"]
            .map(|order| folder.rungs(&format!("new mine --write {order}"), "").expect(2).stderr);
    expect![[r#"
        error[usage]: there is no standard pass `frame-layot` here
         |
         = help: did you mean `frame-layout`?
        error[usage]: there are several passes called `select`
         |
         = help: say which with `--target`
        error[usage]: there are several passes called `parse`
         |
         = help: say which with `--lang`
        error[usage]: there is no standard pass `shrink` here
         |
         = help: `rungs passes` with the same flags lists them
        error[usage]: lambda compiles for x86 alone, not for tm
    "#]]
    .assert_eq(&refusals.concat());
    assert!(!folder.path("mine").exists());
}
