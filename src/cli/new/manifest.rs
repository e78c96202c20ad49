//! The `Cargo.toml` of a new crate.

use std::path::Path;

use super::origin::Origin;

/// Names that Cargo refuses for a binary, or that would hide a crate which the code uses.
const RESERVED: &[&str] = &["build", "deps", "examples", "incremental", "std", "core", "test"];

/// With a hash and an extension after it, a name must still be one that a file can have.
const LONGEST_NAME: usize = 64;

/// `features` are those of rungs that the crate's task needs. It gets no others.
pub fn manifest(folder: &Path, origin: &Origin, features: &[&str]) -> String {
    let keys = origin.keys().into_iter().map(|(key, value)| format!("{key} = {}", quoted(value)));
    format!(
        r#"[package]
name = "{name}"
edition = "2024"
rust-version = "{rust}"
publish = false

[dependencies]
# The default features, such as um's native engine, would make the first build longer.
rungs = {{ {source}, default-features = false{features} }}

# These three tables keep the first build short, and yet `fuzz` quick.
# For the fastest compiler that you can have, at the price of a long build, add `--release`.
[profile.dev]
debug = "line-tables-only"
lto = "off"

# Your own code keeps its checks, and its lines in a backtrace.
[profile.dev.package."*"]
debug = false
debug-assertions = false
incremental = false
overflow-checks = false

# Only the interpreter and the machines are optimised, and some small crates whose code all share.
[profile.dev.package]
rungs-framework.opt-level = 1
rungs-machines.opt-level = 1
fixedbitset.opt-level = 1
psm.opt-level = 1
stacker.opt-level = 1
strsim.opt-level = 1
ucd-trie.opt-level = 1

# This crate stands alone, even in a folder of another workspace.
[workspace]
"#,
        name = package_name(folder),
        features =
            if features.is_empty() { String::new() } else { format!(", features = {features:?}") },
        rust = env!("CARGO_PKG_RUST_VERSION"),
        source = keys.collect::<Vec<_>>().join(", "),
    )
}

/// The words of the folder's name, with `my` before them if they would not do alone.
fn package_name(folder: &Path) -> String {
    let whole = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let own = folder.file_name().or(whole.file_name()).unwrap_or_default();
    let own: String = own.to_string_lossy().to_lowercase().chars().take(LONGEST_NAME).collect();
    let words = own.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    match words.collect::<Vec<_>>().join("-") {
        name if name.is_empty() => "my-pass".to_owned(),
        name if name.starts_with(|c: char| c.is_ascii_digit())
            || name.starts_with("rungs")
            || RESERVED.contains(&name.as_str()) =>
        {
            format!("my-{name}")
        }
        name => name,
    }
}

/// A TOML string. JSON's escapes are all TOML's too, but JSON lets the character DEL stand.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\x7f', "\\u007f")
}
