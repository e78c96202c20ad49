//! Folders of programs, each with its right result in files beside it.
//!
//! | file | holds |
//! |---|---|
//! | `NAME.in` | its input; none means empty |
//! | `NAME.out` | its exact output |
//! | `NAME.trap` | the trap that it ends in |
//! | `NAME.reject` | nothing: it must be refused, with a position |
//! | `NAME.targets` | the targets where all this holds, if not all |
//! | `NAME.overflows` | nothing: a word that traps must refuse it, or trap `overflow` |
//! | `NAME.textbook.out`, `NAME.listing` | its output and its code under `--textbook` |
//! | `NAME.max-steps`, `NAME.max-instructions` | lines of `TARGET N`: the most that its code may take |
//! | `NAME.weight` | what it is worth, if not 1 |

mod judge;
mod record;
mod slips;

use std::fs;
use std::path::{MAIN_SEPARATOR, MAIN_SEPARATOR_STR, Path, PathBuf};

use rungs_framework::{AnyChain, Diagnostic, Source};

pub use self::judge::Mark;
pub use self::record::Recorded;
use crate::{Platform, Sample, Variant, file};

/// The extensions of the files in the table above.
const EXTENSIONS: [&str; 11] = [
    "in",
    "out",
    "trap",
    "reject",
    "targets",
    "overflows",
    "textbook.out",
    "listing",
    "max-steps",
    "max-instructions",
    "weight",
];

/// The languages and the machines of a compiler, by the names of their files.
pub trait Catalog {
    /// The usual machine for a file, if that is source.
    fn home(&self, file: &Path) -> Result<Platform, Diagnostic>;

    /// Every machine that a file of source compiles to.
    fn platforms(&self, file: &Path) -> Vec<Platform>;

    /// The machine that runs a file, if that is machine code.
    fn runs(&self, file: &Path) -> Option<Platform>;

    /// The machine of this name.
    fn platform(&self, name: &str) -> Result<Platform, Diagnostic>;

    /// The chain for a trial. Machine code has been through all of it.
    fn chain(&self, trial: &Trial) -> Result<AnyChain, Diagnostic>;
}

/// One program of a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// Its file: source, or machine code.
    pub program: PathBuf,
}

/// One way in which a case is to be tried.
#[derive(Clone)]
pub struct Trial {
    /// The case.
    pub case: Case,
    /// The machine.
    pub target: Platform,
    /// The chain.
    pub variant: Variant,
    /// The pass at which that ends, if it ends early.
    pub stop_after: Option<String>,
    /// Why the case's files cannot be trusted, if they cannot. Nothing is run then.
    pub slip: Option<String>,
}

impl Case {
    /// The cases in a folder and all below it, in order. A single program is one case.
    /// Machine code that stands beside source of its name is taken to be built from that.
    pub fn all_in(compiler: &dyn Catalog, path: &Path) -> Result<Vec<Self>, Diagnostic> {
        let mut programs = Vec::new();
        collect(path, &mut programs)?;
        programs.iter().try_for_each(|file| slips::verify_not_hidden(compiler, file))?;
        let sources: Vec<_> =
            programs.iter().filter(|file| compiler.home(file).is_ok()).cloned().collect();
        let is_built = |file: &Path| {
            sources.iter().any(|source| source.with_extension("") == file.with_extension(""))
        };
        programs.retain(|file| {
            sources.binary_search(file).is_ok()
                || (compiler.runs(file).is_some() && !is_built(file))
        });
        if programs.is_empty() {
            return Err(Diagnostic::error(
                "io",
                format!("there are no programs in `{}`", path.display()),
            )
            .help(
                "a case is a program such as `NAME.tny`, with `NAME.in` and `NAME.out` beside it",
            ));
        }
        Ok(programs.into_iter().map(|program| Self { program }).collect())
    }

    /// Its trials on those of `targets` where its result holds, or without any on its home machine,
    /// or else on the first that it lists. A case with results for `--textbook` is also tried that way.
    pub fn trials(
        &self,
        compiler: &dyn Catalog,
        targets: &[&str],
        variant: Variant,
        stop_after: Option<&str>,
    ) -> Result<Vec<Trial>, Diagnostic> {
        let trial = |target, variant| self.trial(target, variant, stop_after);
        let is_asked = |target: Platform| targets.is_empty() || targets.contains(&target.name);
        if let Err(slip) = self.verify(compiler) {
            let home =
                compiler.runs(&self.program).map_or_else(|| compiler.home(&self.program), Ok)?;
            return Ok(vec![Trial { slip: Some(slip.message), ..trial(home, Variant::Plain) }]);
        }
        if let Some(own) = compiler.runs(&self.program) {
            return Ok(Vec::from_iter(is_asked(own).then(|| trial(own, Variant::Plain))));
        }
        let home = compiler.home(&self.program)?;
        let has_textbook = self.has("textbook.out") || self.has("listing");
        let mut trials = Vec::new();
        if variant != Variant::Textbook && (self.has("out") || self.has("reject") || !has_textbook)
        {
            let valid = self.targets(compiler)?;
            let holds =
                |target: &Platform| valid.as_ref().is_none_or(|it| it.contains(&target.name));
            // A refusal may be for the word of the home machine, so with a choice only that is tried.
            let is_for_home = self.has("reject") && valid.is_none() && is_asked(home);
            let all = compiler.platforms(&self.program);
            let listed =
                valid.iter().flatten().filter_map(|name| all.iter().find(|it| it.name == *name));
            let usual = [&home].into_iter().chain(listed).copied().find(holds);
            let tried = if targets.is_empty() || is_for_home { Vec::from_iter(usual) } else { all };
            let asked = tried.into_iter().filter(|&target| is_asked(target));
            trials.extend(asked.filter(holds).map(|target| trial(target, variant)));
        }
        if (variant == Variant::Textbook || has_textbook) && is_asked(home) {
            trials.push(trial(home, Variant::Textbook));
        }
        Ok(trials)
    }

    /// Its program, and each file that says something of it or would if it were there.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        EXTENSIONS.map(|extension| self.path(extension)).into_iter().chain([self.program.clone()])
    }

    /// One trial. Machine code has no pass to stop after.
    pub fn trial(&self, target: Platform, variant: Variant, stop_after: Option<&str>) -> Trial {
        let stop_after = stop_after.filter(|_| !target.owns(&self.program)).map(str::to_owned);
        Trial { case: self.clone(), target, variant, stop_after, slip: None }
    }

    /// The program and its input, unless it is one that must be refused.
    pub fn sample(&self) -> Result<Option<Sample>, Diagnostic> {
        let source = Source::new(self.program.display().to_string(), file::read(&self.program)?);
        let input = self.text("in")?.unwrap_or_default();
        Ok((!self.has("reject")).then_some(Sample { source, input }))
    }

    /// What it is worth in a mark.
    pub fn weight(&self) -> Result<f64, Diagnostic> {
        let Some(text) = self.text("weight")? else { return Ok(1.0) };
        weight(&text).ok_or_else(|| self.malformed("weight", "a number, such as 2 or 0.5"))
    }

    /// The targets that `NAME.targets` lists.
    fn targets(&self, compiler: &dyn Catalog) -> Result<Option<Vec<&'static str>>, Diagnostic> {
        let Some(text) = self.text("targets")? else { return Ok(None) };
        let words = text.split(|c: char| c.is_whitespace() || c == ',').filter(|it| !it.is_empty());
        self.machines(compiler, "targets", &Vec::from_iter(words.map(str::to_owned))).map(Some)
    }

    /// The file of this extension, which may have been saved in capitals.
    fn path(&self, extension: &str) -> PathBuf {
        let capitalised = extension[..1].to_uppercase() + &extension[1..];
        let spellings = [extension, &extension.to_uppercase(), &capitalised];
        let paths = spellings.map(|spelling| self.program.with_extension(spelling));
        paths.iter().find(|path| path.symlink_metadata().is_ok()).unwrap_or(&paths[0]).clone()
    }

    /// A link that leads nowhere counts, so that it is reported and not passed over.
    fn has(&self, extension: &str) -> bool {
        self.path(extension).symlink_metadata().is_ok()
    }

    /// The lines of a file of bounds, each as a machine and a number.
    fn bounds(&self, extension: &str) -> Result<Vec<(String, u64)>, Diagnostic> {
        let bound = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
            [target, most] if let Ok(most) = most.parse() => Ok((target.to_owned(), most)),
            _ => Err(self.malformed(extension, "lines such as `tm 40`")),
        };
        let text = self.text(extension)?.unwrap_or_default();
        text.lines().filter(|line| !line.trim().is_empty()).map(bound).collect()
    }

    fn malformed(&self, extension: &str, wanted: &str) -> Diagnostic {
        let message = format!("`{}` should hold {wanted}", self.path(extension).display());
        Diagnostic::error("syntax", message)
    }

    fn bytes(&self, extension: &str) -> Result<Option<Vec<u8>>, Diagnostic> {
        self.has(extension).then(|| file::read(&self.path(extension))).transpose()
    }

    /// A file's text, however it was saved.
    fn text(&self, extension: &str) -> Result<Option<String>, Diagnostic> {
        Ok(self.bytes(extension)?.map(|bytes| Source::new("", bytes).text().to_owned()))
    }
}

impl std::fmt::Display for Trial {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        // The backslashes of Windows are no part of a name, and so are not escaped.
        let path = self.case.program.display().to_string();
        let names = path.split(MAIN_SEPARATOR).map(|name| name.escape_debug().to_string());
        write!(f, "{} on {}", Vec::from_iter(names).join(MAIN_SEPARATOR_STR), self.target.name)?;
        if self.variant == Variant::Plain { Ok(()) } else { write!(f, " ({})", self.variant) }
    }
}

/// Reads a weight, which is a number that is not negative.
pub fn weight(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number| (0.0..1e9).contains(number))
}

/// Adds the files at or below `path`, sorted. It follows no link to a folder, which might loop.
fn collect(path: &Path, files: &mut Vec<PathBuf>) -> Result<(), Diagnostic> {
    if path.is_file() {
        files.push(path.to_owned());
        return Ok(());
    }
    let entries = fs::read_dir(path).and_then(|entries| entries.collect::<Result<Vec<_>, _>>());
    let mut entries = entries.map_err(|error| Diagnostic::io("read", path, &error))?;
    entries.sort_by_key(fs::DirEntry::path);
    for entry in
        entries.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."))
    {
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => collect(&entry.path(), files)?,
            _ => files.push(entry.path()),
        }
    }
    Ok(())
}
