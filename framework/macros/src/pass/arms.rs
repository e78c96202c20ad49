//! Reads the arms that the user wrote, to learn which productions they name.

use syn::{Arm, Ident, Pat};

/// The names at the top of the arms' patterns: `While` for `typed::Stmt::While { .. }`.
pub fn named(arms: &[Arm]) -> Vec<Ident> {
    arms.iter().flat_map(|arm| heads(&arm.pat)).flatten().cloned().collect()
}

/// The same, unless some pattern has no name at its top.
pub fn all_named(arms: &[Arm]) -> Option<Vec<Ident>> {
    arms.iter().flat_map(|arm| heads(&arm.pat)).map(Option::<&Ident>::cloned).collect()
}

/// The first pattern without a guard that matches every node: `_`, or a lone variable.
pub fn catch_all(arms: &[Arm]) -> Option<&Pat> {
    arms.iter().map(|arm| &arm.pat).find(|pattern| match pattern {
        Pat::Wild(_) => true,
        Pat::Ident(binding) => {
            binding.subpat.is_none() && !binding.ident.to_string().starts_with(char::is_uppercase)
        }
        _ => false,
    })
}

fn heads(pattern: &Pat) -> Vec<Option<&Ident>> {
    let path = match pattern {
        Pat::Struct(pattern) => &pattern.path,
        Pat::TupleStruct(pattern) => &pattern.path,
        Pat::Path(pattern) => &pattern.path,
        Pat::Or(pattern) => return pattern.cases.iter().flat_map(heads).collect(),
        Pat::Guard(pattern) => return heads(&pattern.pat),
        Pat::Paren(pattern) => return heads(&pattern.pat),
        Pat::Reference(pattern) => return heads(&pattern.pat),
        Pat::Ident(binding) => {
            return binding
                .subpat
                .as_ref()
                .map_or(vec![Some(&binding.ident)], |(_, inner)| heads(inner));
        }
        _ => return vec![None],
    };
    vec![path.segments.last().map(|segment| &segment.ident)]
}
