//! The source of the standard passes and machines, and the way from a name in it to its definition.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use include_dir::{Dir, DirEntry};
use syn::Item;

use crate::module::{Module, Path, is_pub};

/// Each crate, with its source and the path by which `rungs` offers it.
static CRATES: [(&str, &Dir, &[&str]); 3] = [
    ("rungs_machines", &rungs_machines::SOURCE, &["rungs", "machines"]),
    ("rungs_passes", &rungs_passes::SOURCE, &["rungs", "passes"]),
    ("rungs_targets", &rungs_targets::SOURCE, &["rungs", "targets"]),
];

/// The library's modules. Each is parsed when it is first looked at.
pub struct Library {
    modules: BTreeMap<Path, (&'static include_dir::File<'static>, OnceCell<Module>)>,
}

impl Default for Library {
    fn default() -> Self {
        let mut modules = BTreeMap::new();
        let mut folders: Vec<(Path, &Dir)> =
            CRATES.iter().map(|&(name, source, _)| (vec![name.to_owned()], source)).collect();
        while let Some((path, folder)) = folders.pop() {
            for entry in folder.entries() {
                let name = entry.path().file_name().unwrap_or_default().to_string_lossy();
                let inner = |name: &str| [&path[..], &[name.to_owned()]].concat();
                match (entry, name.strip_suffix(".rs")) {
                    (DirEntry::Dir(folder), _) => folders.push((inner(&name), folder)),
                    (DirEntry::File(file), Some(stem)) => {
                        let path =
                            if ["mod", "lib"].contains(&stem) { &path } else { &inner(stem) };
                        modules.insert(path.clone(), (file, OnceCell::new()));
                    }
                    _ => {}
                }
            }
        }
        Self { modules }
    }
}

impl Library {
    /// The text of a module such as `rungs_passes::flatten`, if there is one.
    pub fn text(&self, module: &str) -> Option<&'static str> {
        self.module(&split(module)).map(|module| module.text)
    }

    pub(crate) fn module(&self, path: &[String]) -> Option<&Module> {
        let (file, module) = self.modules.get(path)?;
        let folder = file.path().parent()?.to_string_lossy().replace('\\', "/");
        let text = file.contents_utf8()?;
        Some(module.get_or_init(|| Module::parse(path.to_vec(), folder, text)))
    }

    /// A file that is not Rust, by its path within the `src` of a module's crate.
    pub(crate) fn attachment(&self, module: &Module, path: &str) -> Option<&'static str> {
        let (_, source, _) = CRATES.iter().find(|(name, ..)| *name == module.path[0])?;
        source.get_file(path)?.contents_utf8()
    }

    /// The modules whose files lie in the same folder as this one's.
    pub(crate) fn neighbours<'a>(&'a self, module: &'a Module) -> impl Iterator<Item = &'a Module> {
        let folder = self.modules[&module.path].0.path().parent();
        let beside = self.modules.iter().filter(move |(path, (file, _))| {
            path[0] == module.path[0] && file.path().parent() == folder
        });
        beside.filter_map(|(path, _)| self.module(path))
    }

    /// Where a path leads once every `use` on the way has been followed.
    pub(crate) fn locate(&self, path: &[String]) -> Path {
        let mut here = path[..1].to_vec();
        for (position, name) in path.iter().enumerate().skip(1) {
            let module = self.module(&here);
            here.push(name.clone());
            // The module `fold` and the function `fold` may stand side by side.
            let goes_inside =
                |it: &&Module| position + 1 < path.len() && it.defines(name).is_some();
            if let Some(import) =
                module.filter(|it| !goes_inside(it)).and_then(|it| it.import(name))
            {
                here = self.locate(&import.path);
            }
        }
        here
    }

    /// The module that a located path ends in, and the rest of the path.
    pub(crate) fn split_at_file<'p>(&self, path: &'p [String]) -> Option<(&Module, &'p [String])> {
        (1..=path.len()).rev().find_map(|end| Some((self.module(&path[..end])?, &path[end..])))
    }

    /// The way in which a student's crate names what a located path leads to, if it can.
    pub(crate) fn public(&self, path: &[String]) -> Option<Path> {
        let Some((home, _)) = self.split_at_file(path) else { return Some(offered(path)) };
        let open = self.public_modules(&path[0]);
        if open.iter().any(|module| module.path == path) {
            return Some(offered(path));
        }
        (home.path.len()..path.len()).find_map(|last| {
            let name = &path[last];
            let mut offers = open.iter().filter(|it| it.exports(name)).map(|it| it.member(name));
            let found = offers.find(|offer| self.locate(offer) == path[..=last])?;
            Some(offered(&[&found, &path[last + 1..]].concat()))
        })
    }

    /// Those nearer the crate's root come first.
    fn public_modules(&self, of_crate: &str) -> Vec<&Module> {
        let mut found = Vec::from_iter(self.module(&[of_crate.to_owned()]));
        let mut next = 0;
        while let Some(&parent) = found.get(next) {
            found.extend(parent.items.iter().filter_map(|item| match item {
                Item::Mod(it) if is_pub(&it.vis) => {
                    self.module(&parent.member(&it.ident.to_string()))
                }
                _ => None,
            }));
            next += 1;
        }
        found
    }
}

pub(crate) fn split(path: &str) -> Path {
    path.split("::").map(str::to_owned).collect()
}

/// A public path, as a crate that depends on `rungs` alone writes it.
fn offered(path: &[String]) -> Path {
    let root: &[&str] = match CRATES.iter().find(|(name, ..)| *name == path[0]) {
        Some(("rungs_passes", ..)) if path.get(1).is_some_and(|it| it == "ir") => &["rungs"],
        Some((.., root)) => root,
        None if path[0] == "rungs_framework" => &["rungs"],
        None => return path.to_vec(),
    };
    root.iter().map(|&part| part.to_owned()).chain(path[1..].iter().cloned()).collect()
}
