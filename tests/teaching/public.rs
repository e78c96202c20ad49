//! L_lambda's ladder is the proof of the framework, so it may use nothing that a user cannot.

use std::path::Path;

use crate::crates::{cargo, share_library, turn};
use crate::support::{Folder, repository};

#[test]
#[ignore = "builds a crate"]
fn the_whole_ladder_of_lambda_compiles_in_a_users_crate() {
    let (_turn, folder) = (turn(), Folder::with(".keep", ""));
    // These two bring the crates that the ladder imports, but for the generator's.
    folder.rungs("new own --write parse,unused-functions --lang lambda", "").expect(0);
    let manifest = folder.read("own/Cargo.toml");
    let more = "[dependencies]\nfastrand = \"2\"";
    folder.write("own/Cargo.toml", manifest.replace("[dependencies]", more));
    share_library(&folder, "own");
    copy(&repository("passes/src/lambda"), &folder, "own/src/lambda");
    folder.write("own/src/lib.rs", "use rungs::passes::front;\npub mod lambda;");

    let checked = cargo(&folder, "own", "check --quiet --lib --message-format=short");
    assert!(checked.status.success(), "{}", String::from_utf8_lossy(&checked.stderr));
}

fn copy(from: &Path, folder: &Folder, to: &str) {
    if from.is_file() {
        let text = std::fs::read_to_string(from).unwrap();
        return folder.write(to, text.replace("rungs_framework", "rungs"));
    }
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        copy(&entry.path(), folder, &format!("{to}/{}", entry.file_name().display()));
    }
}
