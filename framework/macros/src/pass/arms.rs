//! Reads the `match` that the user wrote, to learn which productions it names.

use quote::{ToTokens, quote};
use syn::{Arm, Expr, ExprMatch, Ident, ImplItemFn, Pat, Stmt};

use super::method::Method;

/// The `match` that a method ends in.
pub fn final_match(code: &mut ImplItemFn) -> Option<&mut ExprMatch> {
    match code.block.stmts.last_mut()? {
        Stmt::Expr(Expr::Match(cases), None) => Some(cases),
        _ => None,
    }
}

/// Whether it is `match &cx[node]`.
pub fn is_on_node(cases: &ExprMatch, Method { cx, node, .. }: &Method) -> bool {
    cases.expr.to_token_stream().to_string() == quote!(&#cx[#node]).to_string()
}

/// Whether it is `match cx[node]`.
pub fn is_on_node_itself(cases: &ExprMatch, Method { cx, node, .. }: &Method) -> bool {
    cases.expr.to_token_stream().to_string() == quote!(#cx[#node]).to_string()
}

/// The names at the top of the arms' patterns: `While` for `typed::Stmt::While { .. }`.
pub fn named<'a>(arms: impl IntoIterator<Item = &'a Arm>) -> Vec<Ident> {
    arms.into_iter().flat_map(|arm| heads(&arm.pat)).flatten().cloned().collect()
}

/// The same, unless some pattern has no name at its top.
pub fn all_named<'a>(arms: impl IntoIterator<Item = &'a Arm>) -> Option<Vec<Ident>> {
    arms.into_iter().flat_map(|arm| heads(&arm.pat)).map(Option::<&Ident>::cloned).collect()
}

pub fn unguarded(arms: &[Arm]) -> impl Iterator<Item = &Arm> {
    arms.iter().filter(|arm| !matches!(arm.pat, Pat::Guard(_)))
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
