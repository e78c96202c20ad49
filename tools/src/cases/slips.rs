//! Finds the slips in a folder by which a case would pass without being looked at.

use std::fs;
use std::path::{Path, PathBuf};

use rungs_framework::{Diagnostic, nearest};

use super::{Case, Catalog, EXTENSIONS};

/// What people write for some of the [`EXTENSIONS`].
const ALIASES: [(&str, &str); 8] = [
    ("input", "in"),
    ("stdin", "in"),
    ("output", "out"),
    ("stdout", "out"),
    ("expected", "out"),
    ("ou", "out"),
    ("ot", "out"),
    ("rejected", "reject"),
];

/// The files that say what a program must do.
const RESULTS: [&str; 5] = ["out", "trap", "reject", "textbook.out", "listing"];

impl Case {
    /// Says why the case's files cannot be trusted, if they cannot.
    pub(super) fn verify(&self, compiler: &dyn Catalog) -> Result<(), Diagnostic> {
        let neighbours = self.neighbours()?;
        if EXTENSIONS.iter().any(|&extension| extension != "in" && self.has(extension)) {
            self.verify_alone(compiler)?;
        }
        neighbours.iter().try_for_each(|file| self.verify_not_meant(file, &neighbours))?;
        for extension in EXTENSIONS.iter().filter(|extension| self.has(extension)) {
            let path = self.path(extension);
            fs::metadata(&path).map_err(|error| Diagnostic::io("read", &path, &error))?;
        }
        if let Some(result) = ["out", "trap"].iter().find(|it| self.has("reject") && self.has(it)) {
            let [reject, result] = ["reject", result].map(|it| shown(&self.path(it)));
            return Err(slip(format!("{reject} says that it never runs, but there is {result}")));
        }
        for extension in ["max-steps", "max-instructions"].into_iter().filter(|it| self.has(it)) {
            let names: Vec<String> =
                self.bounds(extension)?.into_iter().map(|(name, _)| name).collect();
            let known = self.machines(compiler, extension, &names)?;
            // Each machine has one line, and its name is as `--target` shows it.
            let is_exact = |name: &&str| names.iter().filter(|it| it == name).count() == 1;
            if !known.iter().all(is_exact) {
                return Err(self.malformed(extension, "one line for a machine, such as `tm 40`"));
            }
        }
        self.weight().map(drop)
    }

    /// Two programs of one name would share their files.
    pub(super) fn verify_alone(&self, compiler: &dyn Catalog) -> Result<(), Diagnostic> {
        let is_source = |file: &Path| compiler.home(file).is_ok();
        let is_twin = |file: &PathBuf| {
            file.file_stem() == self.program.file_stem()
                && file.file_name() != self.program.file_name()
                && (is_source(file) || (compiler.runs(file).is_some() && !is_source(&self.program)))
        };
        match self.neighbours()?.into_iter().find(is_twin) {
            Some(twin) => {
                Err(slip(format!("it shares its files with {}, so rename one", shown(&twin))))
            }
            None => Ok(()),
        }
    }

    /// The machines that a file names. It may also name some that only another compiler has, but
    /// not those alone, and none that looks like a misspelling.
    pub(super) fn machines(
        &self,
        compiler: &dyn Catalog,
        extension: &str,
        names: &[String],
    ) -> Result<Vec<&'static str>, Diagnostic> {
        let in_file = |error: Diagnostic| {
            let message = format!("in {}, {}", shown(&self.path(extension)), error.message);
            error.of_kind("syntax").saying(message)
        };
        let (mut known, mut foreign) = (Vec::new(), None);
        for name in names {
            match compiler.platform(name) {
                Ok(platform) => known.push(platform.name),
                Err(error) if self.is_misspelt(compiler, name) => return Err(in_file(error)),
                Err(error) => foreign = foreign.or(Some(error)),
            }
        }
        match foreign {
            _ if !known.is_empty() => Ok(known),
            Some(error) => Err(in_file(error)),
            None => Err(self.malformed(extension, "the name of a machine")),
        }
    }

    fn is_misspelt(&self, compiler: &dyn Catalog, name: &str) -> bool {
        let is_near = |known: &str| nearest(name, [known]).is_some();
        !name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))
            || compiler.platforms(&self.program).iter().any(|platform| is_near(platform.name))
    }

    /// Refuses a file that seems meant as one of the case's, in place of one that it lacks.
    fn verify_not_meant(&self, file: &Path, neighbours: &[PathBuf]) -> Result<(), Diagnostic> {
        let Some((extension, is_own_name)) = self.meant_as(file) else { return Ok(()) };
        let proper = self.path(extension);
        // A file such as `NAME.out.bak` is only a copy, once there is `NAME.out`.
        let is_rival = lower(file.file_name()) == lower(proper.file_name());
        if file.file_name() == proper.file_name() || (self.has(extension) && !is_rival) {
            return Ok(());
        }
        let is_owner = |other: &PathBuf| {
            other != file
                && other.file_stem() == file.file_stem()
                && !EXTENSIONS.contains(&&*lower(other.extension()))
        };
        if !is_own_name && neighbours.iter().any(is_owner) {
            return Ok(());
        }
        Err(slip(format!(
            "{} would not be looked at; is it meant as {}?",
            shown(file),
            shown(&proper)
        )))
    }

    /// The extension that a file may be meant to have, and whether it starts with just the case's name.
    fn meant_as(&self, file: &Path) -> Option<(&'static str, bool)> {
        let (name, stem) = (lower(file.file_name()), lower(self.program.file_stem()));
        if let Some(rest) =
            name.strip_prefix(&stem).and_then(|it| it.trim_start().strip_prefix('.'))
        {
            let own = format!("{}.", lower(self.program.extension()));
            let rest = rest.strip_prefix(&own).unwrap_or(rest);
            let first = rest.split('.').next().unwrap_or_default().trim();
            let exact = EXTENSIONS
                .into_iter()
                .find(|it| rest == *it || rest.starts_with(&format!("{it}.")));
            let alias =
                ALIASES.into_iter().find(|(alias, _)| *alias == first).map(|(_, meant)| meant);
            let near =
                nearest(first, EXTENSIONS).filter(|_| first.len() > 2 && !rest.contains('.'));
            let is_own_name = file.file_stem() == self.program.file_stem();
            return exact.or(alias).or(near).map(|extension| (extension, is_own_name));
        }
        // A result of another name counts only if the case has none.
        let extension = RESULTS.into_iter().find(|it| lower(file.extension()) == *it)?;
        let is_plain = !lower(file.file_stem()).contains('.');
        (is_plain && !RESULTS.iter().any(|it| self.has(it))).then_some((extension, false))
    }

    /// The files of its folder, but for hidden ones.
    fn neighbours(&self) -> Result<Vec<PathBuf>, Diagnostic> {
        let folder = self.program.with_file_name(".");
        let entries =
            fs::read_dir(&folder).map_err(|error| Diagnostic::io("read", &folder, &error))?;
        let names = entries.flatten().map(|entry| entry.file_name());
        let shown = names.filter(|name| !name.as_encoded_bytes().starts_with(b"."));
        let mut files: Vec<_> = shown.map(|name| self.program.with_file_name(name)).collect();
        files.sort();
        Ok(files)
    }
}

/// Refuses a program that has a result, but that an editor has saved as `NAME.tny.txt`.
pub(super) fn verify_not_hidden(compiler: &dyn Catalog, file: &Path) -> Result<(), Diagnostic> {
    let case = Case { program: file.with_extension("") };
    let is_hidden = lower(file.extension()) == "txt"
        && compiler.home(&case.program).is_ok()
        && !case.program.exists()
        && RESULTS.iter().any(|extension| case.has(extension));
    let error = || slip(format!("{} would not be run", shown(file)));
    if is_hidden {
        Err(error().help(format!("rename it to {}", shown(&case.program))))
    } else {
        Ok(())
    }
}

fn slip(message: String) -> Diagnostic {
    Diagnostic::error("case", message)
}

fn shown(path: &Path) -> String {
    format!("`{}`", path.display())
}

fn lower(part: Option<&std::ffi::OsStr>) -> String {
    part.unwrap_or_default().to_string_lossy().to_lowercase()
}
