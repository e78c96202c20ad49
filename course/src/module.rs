//! One file of the library: what it imports, and what it defines.

use proc_macro2::TokenTree;
use syn::{Item, ItemImpl, Type, UseTree, Visibility};

use crate::text::{names, range};

/// The path of a module or an item, from the name of its crate.
pub type Path = Vec<String>;

pub struct Module {
    pub path: Path,
    /// The folder that it lies in, within its crate's `src`.
    pub folder: String,
    pub text: &'static str,
    /// The comment that it opens with.
    pub opening: &'static str,
    pub imports: Vec<Import>,
    /// All else but its tests.
    pub items: Vec<Item>,
}

/// One name of a `use`.
#[derive(Clone)]
pub struct Import {
    /// For a glob its last part is `*`.
    pub path: Path,
    /// The name that it goes by.
    pub name: String,
    pub is_public: bool,
}

impl Module {
    pub fn parse(path: Path, folder: String, text: &'static str) -> Self {
        let file = syn::parse_str::<syn::File>(text).expect("the library has been compiled");
        let opening = &text[..file.attrs.last().map_or(0, |last| range(last).end)];
        let (mut imports, mut items) = (Vec::new(), Vec::new());
        for item in file.items {
            match item {
                Item::Use(import) => {
                    flatten(&import.tree, Vec::new(), is_pub(&import.vis), &mut imports)
                }
                Item::Mod(module) if module.ident == "tests" => {}
                item => items.push(item),
            }
        }
        let mut module = Self { path, folder, text, opening, imports: Vec::new(), items };
        let whole = |it: &Import| Import { path: module.absolute(&it.path), ..it.clone() };
        module.imports = imports.iter().map(whole).collect();
        module
    }

    pub fn import(&self, name: &str) -> Option<&Import> {
        self.imports.iter().find(|import| import.name == name)
    }

    /// The position of the item that defines a name.
    pub fn defines(&self, name: &str) -> Option<usize> {
        self.items.iter().position(|item| defined(item).is_some_and(|(its, _)| its == name))
    }

    /// Whether it offers a name to other crates.
    pub fn exports(&self, name: &str) -> bool {
        let is_offered = |item: &Item| defined(item) == Some((name.to_owned(), true));
        self.imports.iter().any(|import| import.is_public && import.name == name)
            || self.items.iter().any(is_offered)
    }

    pub fn member(&self, name: &str) -> Path {
        [&self.path[..], &[name.to_owned()]].concat()
    }

    /// A path as it is written here, but from the name of its crate.
    fn absolute(&self, path: &[String]) -> Path {
        let ups = path.iter().take_while(|part| *part == "super").count();
        match path[0].as_str() {
            "super" => [&self.path[..self.path.len() - ups], &path[ups..]].concat(),
            "self" => [&self.path, &path[1..]].concat(),
            "crate" => [&self.path[..1], &path[1..]].concat(),
            _ => path.to_vec(),
        }
    }
}

/// The name that an item defines, and whether that is public.
pub fn defined(item: &Item) -> Option<(String, bool)> {
    let (name, visibility) = match item {
        Item::Const(it) => (&it.ident, &it.vis),
        Item::Enum(it) => (&it.ident, &it.vis),
        Item::Fn(it) => (&it.sig.ident, &it.vis),
        Item::Mod(it) => (&it.ident, &it.vis),
        Item::Static(it) => (&it.ident, &it.vis),
        Item::Struct(it) => (&it.ident, &it.vis),
        Item::Trait(it) => (&it.ident, &it.vis),
        Item::Type(it) => (&it.ident, &it.vis),
        Item::Macro(it) if let Some(name) = &it.ident => (name, &Visibility::Inherited),
        // `language!` and `keywords!` each define the one thing whose name follows `mod` or `enum`.
        Item::Macro(it) => {
            let words = it.mac.tokens.clone().into_iter().filter_map(|token| match token {
                TokenTree::Ident(word) => Some(word.to_string()),
                _ => None,
            });
            let words: Vec<String> = words.collect();
            let keyword = words.iter().position(|word| word == "mod" || word == "enum")?;
            return Some((words.get(keyword + 1)?.clone(), words[0] == "pub"));
        }
        _ => return None,
    };
    Some((name.to_string(), is_pub(visibility)))
}

/// The names of the type and of any trait that an `impl` is for.
pub fn subjects(block: &ItemImpl) -> Vec<String> {
    let own = match &*block.self_ty {
        Type::Path(ty) => ty.path.segments.last().map(|last| last.ident.to_string()),
        other => names(other).into_iter().next(),
    };
    let implemented = block.trait_.as_ref().and_then(|(path, _)| path.segments.last());
    own.into_iter().chain(implemented.map(|last| last.ident.to_string())).collect()
}

pub fn is_pub(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn flatten(tree: &UseTree, mut path: Path, is_public: bool, imports: &mut Vec<Import>) {
    let (last, alias) = match tree {
        UseTree::Path(step) => {
            path.push(step.ident.to_string());
            return flatten(&step.tree, path, is_public, imports);
        }
        UseTree::Group(group) => {
            return group.items.iter().for_each(|it| flatten(it, path.clone(), is_public, imports));
        }
        UseTree::Name(leaf) => (leaf.ident.to_string(), None),
        UseTree::Rename(leaf) => (leaf.ident.to_string(), Some(leaf.rename.to_string())),
        UseTree::Glob(_) => ("*".to_owned(), None),
    };
    path.extend((last != "self").then_some(last));
    let name = alias.or(path.last().cloned()).unwrap_or_default();
    imports.push(Import { path, name, is_public });
}
