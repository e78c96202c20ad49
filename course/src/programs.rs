//! The programs from which an assignment's cases are made. `programs/README.md` says which go where.

use include_dir::{Dir, include_dir};

static PROGRAMS: Dir = include_dir!("$CARGO_MANIFEST_DIR/programs");

/// A program in one of the standard languages.
pub struct Program {
    /// The name of its file.
    pub name: &'static str,
    /// Its source.
    pub text: &'static str,
    /// What it reads.
    pub input: &'static str,
}

/// The programs of one folder, which need not exist.
pub fn programs(folder: &str) -> Vec<Program> {
    let program = |file: &'static include_dir::File| {
        let input = PROGRAMS.get_file(file.path().with_extension("in"));
        Some(Program {
            name: file.path().file_name()?.to_str().filter(|name| !name.ends_with(".in"))?,
            text: file.contents_utf8()?,
            input: input.and_then(include_dir::File::contents_utf8).unwrap_or_default(),
        })
    };
    PROGRAMS.get_dir(folder).into_iter().flat_map(Dir::files).filter_map(program).collect()
}
