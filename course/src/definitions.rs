//! The grammar of an IR that is plain Rust data, read off its types.

use syn::{Fields, Item};

use crate::library::{Library, split};
use crate::module::{Module, Path, is_pub};
use crate::text::{names, range};

/// The public structs and enums that make up a type, given as [`std::any::type_name`] has it.
pub fn definitions(library: &Library, type_name: &str) -> String {
    let paths = type_name.split(['<', '>', ',', ' ']).filter(|path| !path.is_empty());
    let (mut found, mut text): (Vec<Path>, _) = (paths.map(split).collect(), String::new());
    let mut next = 0;
    while let Some(path) = found.get(next).cloned() {
        next += 1;
        let Some((module, [name])) = library.split_at_file(&path) else { continue };
        let Some(item) = module.defines(name).map(|it| &module.items[it]) else { continue };
        let parts = parts(module, item);
        if !parts.is_empty() {
            let lines: String = parts.iter().map(|(part, _)| format!("    {part}\n")).collect();
            text += &format!("{name} {{\n{lines}}}\n");
        }
        for name in parts.into_iter().flat_map(|(_, mentioned)| mentioned) {
            let path = library.locate(&module.member(&name));
            if !found.contains(&path) {
                found.push(path);
            }
        }
    }
    text
}

/// A line for each variant or public field, with the names in it.
fn parts(module: &Module, item: &Item) -> Vec<(String, Vec<String>)> {
    let field = |field: &syn::Field| {
        let ty = module.text[range(&field.ty)].to_owned();
        let line = field.ident.as_ref().map_or(ty.clone(), |name| format!("{name}: {ty}"));
        (line, Vec::from_iter(names(&field.ty)))
    };
    let variant = |variant: &syn::Variant| {
        let (fields, mentioned): (Vec<_>, Vec<_>) = variant.fields.iter().map(field).unzip();
        let line = match (&variant.ident, &variant.fields) {
            (name, Fields::Named(_)) => format!("{name} {{ {} }}", fields.join(", ")),
            (name, Fields::Unnamed(_)) => format!("{name}({})", fields.join(", ")),
            (name, Fields::Unit) => name.to_string(),
        };
        (line, mentioned.concat())
    };
    match item {
        Item::Enum(it) => it.variants.iter().map(variant).collect(),
        Item::Struct(it) => it.fields.iter().filter(|it| is_pub(&it.vis)).map(field).collect(),
        _ => Vec::new(),
    }
}
