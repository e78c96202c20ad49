//! Where a new crate gets rungs from.

use std::path::{self, Path};

use crate::Diagnostic;
use crate::cli::platform::path_in_url;

const HELP: &str =
    "give `--from` a checkout of rungs, a git URL with an optional #REVISION, or a version";

/// A source of the crate `rungs`, as Cargo knows them.
pub enum Origin {
    Path(String),
    Git { url: String, revision: Option<String> },
    Version(String),
}

impl Origin {
    /// The one that `--from` names, or else this command's own.
    pub fn of(from: &Option<String>) -> Result<Self, Diagnostic> {
        from.as_deref().map_or_else(Self::own, Self::named)
    }

    /// The source that this command was built from, as the build script found it.
    fn own() -> Result<Self, Diagnostic> {
        let problem = match env!("RUNGS_ORIGIN") {
            "" => "it is not known where this command was installed from".to_owned(),
            own => match Self::named(own) {
                Ok(origin) => return Ok(origin),
                Err(_) => format!("this command was installed from `{own}`, which is gone"),
            },
        };
        Err(Diagnostic::error(
            "io",
            format!("a new crate needs the source of rungs, but {problem}"),
        )
        .help(HELP))
    }

    /// A URL, a version or a folder. Only what is on this machine is looked for.
    fn named(text: &str) -> Result<Self, Diagnostic> {
        let missing = || {
            Diagnostic::error("io", format!("there is no source of rungs at `{text}`")).help(HELP)
        };
        if text.contains("://") {
            let (url, revision) = match text.split_once('#') {
                Some((url, revision)) => (url, Some(revision.to_owned())),
                None => (text, None),
            };
            // A path with escapes in it is left for Cargo to find.
            let local = url.strip_prefix("file://").filter(|path| !path.contains('%'));
            if local.is_some_and(|path| !is_repository(path_in_url(path))) {
                return Err(missing());
            }
            return Ok(Self::Git { url: url.to_owned(), revision });
        }
        if Path::new(text).join("exercises").is_dir()
            && Path::new(text).join("Cargo.toml").is_file()
        {
            let whole = path::absolute(text).ok().and_then(|it| it.to_str().map(str::to_owned));
            return whole.map(Self::Path).ok_or_else(missing);
        }
        if is_version(text) { Ok(Self::Version(text.to_owned())) } else { Err(missing()) }
    }

    /// The keys and the values of the dependency.
    pub fn keys(&self) -> Vec<(&str, &str)> {
        match self {
            Self::Path(path) => vec![("path", path)],
            Self::Git { url, revision: None } => vec![("git", url)],
            Self::Git { url, revision: Some(revision) } => vec![("git", url), ("rev", revision)],
            Self::Version(version) => vec![("version", version)],
        }
    }
}

/// Git itself tries a path both with and without `.git`.
fn is_repository(path: &str) -> bool {
    Path::new(path).exists() || Path::new(&format!("{path}.git")).exists()
}

fn is_version(text: &str) -> bool {
    let numbers = text.split(['-', '+']).next().unwrap_or_default();
    numbers.split('.').count() <= 3 && numbers.split('.').all(|part| part.parse::<u64>().is_ok())
}
