//! Tells `rungs new` which files it writes, and where this copy of rungs came from.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let variable = |name| PathBuf::from(env::var_os(name).expect("cargo sets it"));
    let root = variable("CARGO_MANIFEST_DIR");
    println!("cargo::rerun-if-changed=exercises");
    fs::write(variable("OUT_DIR").join("templates.rs"), templates(&root.join("exercises"))?)?;

    // Cargo unpacks into `registry/src/INDEX/CRATE`, and checks out into `git/checkouts/REPO/REV`.
    let cache = root.ancestors().nth(2).filter(|_| root.join(".cargo-ok").exists());
    let origin = match cache {
        Some(cache) if cache.ends_with("git/checkouts") => git_origin(&root).unwrap_or_default(),
        Some(cache) if cache.ends_with("registry/src") => env!("CARGO_PKG_VERSION").to_owned(),
        _ => root.to_str().unwrap_or_default().to_owned(),
    };
    println!("cargo::rustc-env=RUNGS_ORIGIN={origin}");
    Ok(())
}

/// A Rust array with the folder, the path and the text of each file that a student gets.
fn templates(exercises: &Path) -> io::Result<String> {
    let mut rows = Vec::new();
    for folder in names_in(exercises)? {
        let mut paths = vec!["README.md".to_owned(), "TASK.md".to_owned()];
        for part in ["src", "cases"] {
            let names = names_in(&exercises.join(&folder).join(part)).unwrap_or_default();
            paths.extend(names.iter().map(|name| format!("{part}/{name}")));
        }
        for path in paths {
            let file = exercises.join(&folder).join(&path);
            if file.is_file() {
                rows.push(format!("({folder:?}, {path:?}, include_str!({file:?})),\n"));
            }
        }
    }
    Ok(format!("[\n{}]", rows.concat()))
}

/// The names in a folder, sorted, without the hidden ones that editors leave.
fn names_in(folder: &Path) -> io::Result<Vec<String>> {
    let entries = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
    let names = entries.iter().filter_map(|entry| entry.file_name().into_string().ok());
    let mut names: Vec<String> = names.filter(|name| !name.starts_with('.')).collect();
    names.sort();
    Ok(names)
}

/// `URL#REVISION`. A checkout is a clone of `git/db/REPO`, and only that knows the URL.
fn git_origin(checkout: &Path) -> Option<String> {
    let repository = checkout.parent()?;
    let database = repository.parent()?.with_file_name("db").join(repository.file_name()?);
    let fetched = fs::read_to_string(database.join("FETCH_HEAD")).ok()?;
    let url = fetched.split_whitespace().find(|word| word.contains("://"))?;

    let read = |file: &str| fs::read_to_string(checkout.join(".git").join(file.trim())).ok();
    let head = read("HEAD")?;
    let revision = head.strip_prefix("ref:").map_or(Some(head.clone()), read)?;
    Some(format!("{url}#{}", revision.trim()))
}
