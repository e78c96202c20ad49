//! The files that stand beside a program in a folder of cases.

use std::fs;
use std::sync::LazyLock;

use rungs::__private::{Case, Trial};
use rungs::check::Report;
use rungs::{Source, Variant};

use crate::COMPILER;

const PROGRAM: &str = "write 1; write 2";
const FORM_FEED: u8 = 0x0c;
const EXTENSIONS: [&str; 9] = [
    "out",
    "trap",
    "targets",
    "max-steps",
    "max-instructions",
    "listing",
    "textbook.out",
    "overflows",
    "reject",
];

/// No file but the input bears on a check, so one for each machine serves all the time.
static CHECKED: LazyLock<Vec<Result<Report, rungs::Diagnostic>>> = LazyLock::new(|| {
    let source = Source::new("a.tny", PROGRAM);
    COMPILER.targets().iter().map(|target| COMPILER.check(&source, target.name, "")).collect()
});

/// Cuts the bytes at form feeds into one file for each of [`EXTENSIONS`], and judges the case.
/// An empty part makes no file.
pub fn files(bytes: &[u8]) {
    let folder = std::env::temp_dir().join(format!("rungs-fuzz-{}", std::process::id()));
    let case = Case { program: folder.join("a.tny") };
    fs::create_dir_all(&folder).unwrap();
    let parts = EXTENSIONS.iter().zip(bytes.split(|&byte| byte == FORM_FEED));
    for (extension, part) in parts.filter(|(_, part)| !part.is_empty()) {
        fs::write(case.program.with_extension(extension), part).unwrap();
    }

    let targets: Vec<_> = COMPILER.targets().iter().map(|target| target.name).collect();
    for trial @ Trial { target, .. } in
        &case.trials(&*COMPILER, &targets, Variant::Plain, None).unwrap_or_default()
    {
        trial.judge(&CHECKED[targets.iter().position(|&name| name == target.name).unwrap()]);
    }
    fs::remove_dir_all(folder).unwrap();
}
