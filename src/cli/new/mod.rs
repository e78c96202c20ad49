//! `rungs new`: starts a crate with a pass of one's own.

mod disk;
mod manifest;
mod origin;
#[cfg(feature = "course")]
mod write;

use self::origin::Origin;
use super::arguments::New;
use super::template::Template;
use super::{Outcome, console};

pub fn new(arguments: &New) -> Outcome {
    #[cfg(feature = "course")]
    if !arguments.writing.write.is_empty() {
        return write::write(arguments);
    }
    let New { folder, exercise, from, .. } = arguments;
    let template = exercise.as_deref().map_or(Ok(Template::STARTER), Template::exercise)?;
    let manifest = manifest::manifest(folder, &Origin::of(from)?, template.features());
    let mut files = template.files();
    files.push(("Cargo.toml", manifest + &template.task()));
    files.push((".gitignore", "/target\n".to_owned()));

    let files = files.into_iter().map(|(path, text)| (path.to_owned(), text.into()));
    disk::create(folder, &files.collect::<Vec<_>>(), &[])?;
    console::output(format!(
        "Wrote a crate in `{}`. Its pass is in src/{}.rs.\nRead README.md there, and run `cargo test`.\n",
        folder.display(),
        template.module,
    ))
}
