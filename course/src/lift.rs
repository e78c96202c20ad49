//! Lifts a standard pass out of the library, into files that compile in a student's crate.
//!
//! ```text
//! use crate::{Object, Selects};   =>   use rungs::targets::{Object, Selects};
//! use super::coder::Coder;        =>   mod coder;
//!                                      use self::coder::Coder;
//! ```
//!
//! Only imports change. What is public is named through `rungs`. What is private to the library
//! comes along in a module below the pass, with just the items that the pass needs.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenTree;
use quote::ToTokens;
use syn::Item;

use crate::imports;
use crate::library::{Library, split};
use crate::module::{Import, Module, Path, defined, subjects};
use crate::text::{names, range, spliced, tokens};

/// The modules of a front end that only word its messages. They are no part of the task.
const WORDING: [&str; 3] = ["advice", "hints", "years"];

/// A file for a student's crate.
pub struct File {
    /// Its path from the crate's folder.
    pub path: String,
    /// What it holds.
    pub text: String,
    /// Whose it is.
    pub role: Role,
}

/// What a student does with a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is the pass, or part of it, and the student writes it.
    Written,
    /// It is a grammar, which is complete but may be changed.
    Grammar,
    /// The pass builds on it.
    Given,
}

/// The files of the pass in the module `home`, as the module `name` of another crate. The pass's
/// own file comes first.
pub fn lift(library: &Library, home: &str, name: &str) -> Option<Vec<File>> {
    let home = library.module(&split(home))?;
    let mut lifter = Lifter { library, home, name, kept: BTreeMap::new() };
    (0..home.items.len()).for_each(|position| lifter.keep(home, position));

    let others = lifter.kept.keys().filter(|path| **path != home.path);
    let modules = [home].into_iter().chain(others.filter_map(|path| library.module(path)));
    Some(modules.flat_map(|module| lifter.files(module)).collect())
}

struct Lifter<'a> {
    library: &'a Library,
    home: &'a Module,
    name: &'a str,
    /// The items that come along, by their modules and their positions there.
    kept: BTreeMap<Path, BTreeSet<usize>>,
}

/// Finding what comes along.
impl<'a> Lifter<'a> {
    fn keep(&mut self, module: &'a Module, position: usize) {
        let item = &module.items[position];
        let is_file = matches!(item, Item::Mod(it) if it.content.is_none());
        if is_file || !self.kept.entry(module.path.clone()).or_default().insert(position) {
            return;
        }
        let mentioned = names(item);
        for name in &mentioned {
            match self.private(module, name) {
                Some((owner, Some(position))) => self.keep(owner, position),
                // A whole module has been imported, as for `variables::assigned(…)`.
                Some((owner, None)) => mentioned
                    .iter()
                    .filter_map(|name| owner.defines(name))
                    .for_each(|position| self.keep(owner, position)),
                None => {}
            }
        }
        if let Some((name, _)) = defined(item) {
            self.keep_impls(module, &name);
        }
    }

    fn keep_impls(&mut self, owner: &'a Module, name: &str) {
        let library = self.library;
        for module in library.neighbours(owner) {
            let is_for_it = |block| {
                subjects(block).iter().any(|it| it == name)
                    && library.locate(&module.member(name)) == owner.member(name)
            };
            for (position, item) in module.items.iter().enumerate() {
                if matches!(item, Item::Impl(block) if is_for_it(block)) {
                    self.keep(module, position);
                }
            }
        }
    }

    /// The module and the item that a name stands for, if a student cannot get that from `rungs`.
    fn private(&self, module: &Module, name: &str) -> Option<(&'a Module, Option<usize>)> {
        module.import(name).map(drop).or(module.defines(name).map(drop))?;
        let path = self.library.locate(&module.member(name));
        self.public(&path).is_none().then_some(())?;
        match self.library.split_at_file(&path)? {
            (owner, []) => Some((owner, None)),
            (owner, [item, ..]) => Some((owner, Some(owner.defines(item)?))),
        }
    }

    fn public(&self, path: &[String]) -> Option<Path> {
        self.library.public(path).filter(|_| !path.starts_with(&self.home.path))
    }
}

/// Writing it down.
impl Lifter<'_> {
    /// A module's file, and those that it includes.
    fn files(&self, module: &Module) -> Vec<File> {
        let is_home = module.path == self.home.path;
        let is_own = module.path.starts_with(&self.home.path) && !WORDING.contains(&last(module));
        let path = match is_home {
            true if module.folder.ends_with(last(module)) => format!("src/{}/mod.rs", self.name),
            true => format!("src/{}.rs", self.name),
            false => format!("src/{}/{}.rs", self.name, last(module)),
        };

        let mut attached = Vec::new();
        let items = self.kept[&module.path].iter().map(|&position| &module.items[position]);
        let items: Vec<_> = items.map(|item| self.item(module, item, &mut attached)).collect();
        let head = match is_home {
            true => {
                self.kept.keys().filter(|path| **path != module.path).map(declaration).collect()
            }
            false if is_own => String::new(),
            false => {
                "// This comes with the task, and is not marked.\n#![allow(unused)]\n".to_owned()
            }
        };
        let parts = [module.opening.to_owned(), head, imports::written(&self.imports(module))];
        let parts = parts.iter().chain(&items).map(|it| it.trim_end()).filter(|it| !it.is_empty());
        let text = parts.collect::<Vec<_>>().join("\n\n");
        let lines = text.lines().filter(|line| !line.trim_start().starts_with("// ANCHOR"));

        let text = lines.flat_map(|line| [line, "\n"]).collect();
        let role = if is_own { Role::Written } else { Role::Given };
        [File { path, text, role }].into_iter().chain(attached).collect()
    }

    /// An item's text. The files that it names are added to `attached`.
    fn item(&self, module: &Module, item: &Item, attached: &mut Vec<File>) -> String {
        let mut edits = Vec::new();
        for token in tokens(item.to_token_stream()) {
            let TokenTree::Literal(literal) = token else { continue };
            let named = literal.to_string().trim_matches('"').to_owned();
            let own_name = named.rsplit('/').next().unwrap_or_default();
            // pest looks for a grammar in `src`, and `include_str!` for a file beside this one.
            let is_grammar = named.ends_with(".pest");
            let place =
                if is_grammar { named.clone() } else { format!("{}/{named}", module.folder) };
            let Some(text) = self.library.attachment(module, &place) else { continue };
            let path = format!("{}/{own_name}", self.name);
            edits.extend(is_grammar.then(|| (range(&literal), format!("{path:?}"))));
            let role = if is_grammar { Role::Grammar } else { Role::Given };
            attached.push(File { path: format!("src/{path}"), text: text.to_owned(), role });
        }
        // What a module above the pass kept to itself is now below it.
        if self.home.path[..self.home.path.len() - 1].starts_with(&module.path)
            && let Some(first) = first_word(item).filter(|word| word != "pub" && word != "impl")
        {
            edits.push((range(&first), format!("pub {first}")));
        }
        spliced(module.text, range(item), edits)
    }

    fn imports(&self, module: &Module) -> Vec<Import> {
        let kept = &self.kept[&module.path];
        let mentioned: BTreeSet<_> = kept.iter().flat_map(|&it| names(&module.items[it])).collect();
        // The public items of a given module stay in the library, and so become imports.
        let left_behind = module.items.iter().filter_map(defined).filter_map(|(name, _)| {
            let is_left = mentioned.contains(&name) && self.public(&module.member(&name)).is_some();
            is_left.then(|| Import { path: module.member(&name), name, is_public: false })
        });
        let all = module.imports.iter().cloned().chain(left_behind);
        // What no item mentions is a trait, for the sake of its methods.
        let ever: BTreeSet<_> = module.items.iter().flat_map(names).collect();
        let is_trait = |import: &Import| !import.is_public && !ever.contains(&import.name);
        let all = all.filter(|it| mentioned.contains(&it.name) || it.name == "_" || is_trait(it));
        let rewritten = |import: Import| {
            let located = self.library.locate(&import.path);
            let path = self.public(&located).or_else(|| self.local(module, &located))?;
            Some(Import { path, ..import })
        };
        all.filter_map(rewritten).collect()
    }

    /// The path from one of the lifted modules to something that has come along.
    fn local(&self, from: &Module, located: &[String]) -> Option<Path> {
        let (owner, rest) = self.library.split_at_file(located)?;
        let is_home = |module: &Module| module.path == self.home.path;
        // The pass has its modules in scope already.
        if !self.kept.contains_key(&owner.path) || (is_home(from) && rest.is_empty()) {
            return None;
        }
        let start = [if is_home(from) { "self" } else { "super" }].into_iter();
        let start = start.chain((!is_home(owner)).then(|| last(owner)));
        Some(start.map(str::to_owned).chain(rest.iter().cloned()).collect())
    }
}

fn last(module: &Module) -> &str {
    &module.path[module.path.len() - 1]
}

fn declaration(path: &Path) -> String {
    format!("mod {};\n", path[path.len() - 1])
}

/// The word that an item starts with, after its attributes.
fn first_word(item: &Item) -> Option<proc_macro2::Ident> {
    item.to_token_stream().into_iter().find_map(|token| match token {
        TokenTree::Ident(word) => Some(word),
        _ => None,
    })
}
