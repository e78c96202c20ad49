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

# Little debug information keeps the link short, so `cargo test` answers soon after an edit.
[profile.dev]
debug = "line-tables-only"

# rungs itself is built once, and optimised so that `fuzz` is quick. That takes a few minutes on a
# slow machine. Without this table the first build is about three times as fast.
[profile.dev.package."*"]
opt-level = 1
debug = false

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
