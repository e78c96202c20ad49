//! Edits of Rust source that leave the rest of it as it was, comments and all.

use std::collections::BTreeSet;
use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::Item;
use syn::spanned::Spanned;

/// Where a piece of syntax stands in its text.
pub fn range(syntax: &impl Spanned) -> Range<usize> {
    syntax.span().byte_range()
}

/// A stretch of `text`, with some stretches inside it replaced. Those do not overlap.
pub fn spliced(text: &str, within: Range<usize>, mut edits: Vec<(Range<usize>, String)>) -> String {
    edits.sort_by_key(|(old, _)| old.start);
    let (mut result, mut done) = (String::new(), within.start);
    for (old, new) in edits {
        result.extend([&text[done..old.start], &new]);
        done = old.end;
    }
    result + &text[done..within.end]
}

/// The white space that starts the line of a position.
pub fn indentation(text: &str, position: usize) -> &str {
    let line = &text[text[..position].rfind('\n').map_or(0, |end| end + 1)..];
    &line[..line.len() - line.trim_start_matches(' ').len()]
}

/// Every token, with each group followed by those inside it.
pub fn tokens(stream: TokenStream) -> Vec<TokenTree> {
    let (mut all, mut open) = (Vec::new(), vec![stream.into_iter()]);
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) => {
                open.push(group.stream().into_iter());
                all.push(group.into());
            }
            Some(token) => all.push(token),
            None => _ = open.pop(),
        }
    }
    all
}

/// The identifiers in a piece of syntax, and those that its format strings capture.
pub fn names(syntax: &impl ToTokens) -> BTreeSet<String> {
    let of = |token: TokenTree| match token {
        TokenTree::Ident(name) => vec![name.to_string()],
        TokenTree::Literal(text) => {
            let text = text.to_string();
            let holes = text.split('{').skip(1).flat_map(|rest| rest.split(['}', ':']).next());
            holes.map(str::to_owned).collect()
        }
        _ => Vec::new(),
    };
    tokens(syntax.to_token_stream()).into_iter().flat_map(of).collect()
}

/// The tokens of a piece of syntax, without the names of fields and methods.
pub fn variables(syntax: &impl ToTokens) -> BTreeSet<String> {
    let all: Vec<String> = tokens(syntax.to_token_stream()).iter().map(first_mark).collect();
    let is_member =
        |position: usize| matches!(&all[..position], [.., a, b] if a != "." && b == ".");
    (0..all.len()).filter(|&it| !is_member(it)).map(|it| all[it].clone()).collect()
}

fn first_mark(token: &TokenTree) -> String {
    if let TokenTree::Group(_) = token { "(".to_owned() } else { token.to_string() }
}

/// `main` with one more `mod` line, after those that it has.
pub fn with_module(main: &str, name: &str) -> Option<String> {
    let file = syn::parse_str::<syn::File>(main).ok()?;
    let modules = file.items.iter().filter_map(|item| match item {
        Item::Mod(module) if module.content.is_none() => Some(module),
        _ => None,
    });
    let before =
        modules.reduce(|best, next| if *next.ident.to_string() < *name { next } else { best })?;
    let end = range(before).end;
    Some(spliced(main, 0..main.len(), vec![(end..end, format!("\nmod {name};"))]))
}

/// `text` with one more call at the end of the expression that its function `function` gives.
pub fn with_call(text: &str, function: &str, call: &str) -> Option<String> {
    let file = syn::parse_str::<syn::File>(text).ok()?;
    let end = file.items.iter().find_map(|item| match item {
        Item::Fn(found) if found.sig.ident == function => match found.block.stmts.last()? {
            syn::Stmt::Expr(result, None) => Some(range(result).end),
            _ => None,
        },
        _ => None,
    })?;
    Some(spliced(text, 0..text.len(), vec![(end..end, format!("\n        {call}"))]))
}
