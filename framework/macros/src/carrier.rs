//! Writes a grammar as text, and reads it back on the other side of a carrier.
//!
//! The text is a `language!` declaration without meanings. Those are compiled once, where they
//! were written, and deltas re-export them.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{LitStr, Result};

use crate::grammar::{Field, Grammar, Item, Nonterminal, Production};
use crate::syntax::{Change, Declaration};

/// The carrier of `grammar`, to stand inside its module.
pub fn emit(grammar: &Grammar) -> TokenStream {
    let Grammar { name, legend, nonterminals } = grammar;
    let body: String = nonterminals.iter().map(nonterminal).collect();
    let text = format!("#[legend = {legend:?}] mod {name} {{ {body} }}");

    // Exported macros share one name space for the whole crate.
    let mut hasher = DefaultHasher::new();
    let site = name.span().unwrap();
    (&text, site.file(), site.line(), site.column()).hash(&mut hasher);
    let unique = format_ident!("__rungs_{name}_{:x}", hasher.finish());
    quote! {
        #[doc(hidden)]
        #[macro_export]
        macro_rules! #unique {
            ([$($next:tt)*] $($arguments:tt)*) => { $($next)*! { $($arguments)* #text } };
        }
        #[doc(hidden)]
        pub use #unique as __grammar;
    }
}

/// The grammar that a carrier handed over.
pub fn unpack(text: &LitStr) -> Result<Grammar> {
    let Declaration { name, legend, changes, .. } = syn::parse_str(&text.value())?;
    let inherited = |change: Change| match change {
        Change::Define(nonterminal) => Some(Nonterminal { meaning: None, ..*nonterminal }),
        Change::Edit(..) | Change::Remove(_) => None,
    };
    let nonterminals = changes.into_iter().filter_map(inherited).collect();
    Ok(Grammar { name, legend: legend.unwrap_or_default(), nonterminals })
}

fn nonterminal(nonterminal: &Nonterminal) -> String {
    let body = match &nonterminal.productions[..] {
        [only] if nonterminal.record => definition(only),
        productions => format!("{{ {} }}", productions.iter().map(variant).collect::<String>()),
    };
    format!("{} {} -> _ {body}", docs(&nonterminal.docs), nonterminal.name)
}

fn variant(production: &Production) -> String {
    let Production { name, precedence, .. } = production;
    let docs = docs(&production.docs);
    format!("{docs} #[precedence = {precedence}] {name} {}", definition(production))
}

fn docs(lines: &[String]) -> String {
    lines.iter().map(|line| format!("#[doc = {line:?}]")).collect()
}

/// `{ test: Expr, body: Stmt } = "while" test "do" { body } "end";`
pub fn definition(production: &Production) -> String {
    let fields: Vec<String> = production.fields.iter().map(field).collect();
    let fields = if fields.is_empty() { String::new() } else { format!(" {} ", fields.join(", ")) };
    format!("{{{fields}}} = {};", notation(&production.notation))
}

fn field(field: &Field) -> String {
    format!("{}: {}", field.name, field.shaped(&field.symbol).to_string().replace(' ', ""))
}

fn notation(items: &[Item]) -> String {
    let item = |item: &Item| match item {
        Item::Word(word) => format!("{:?}", word.value()),
        Item::Field(name, None) => name.to_string(),
        Item::Field(name, Some(separator)) => format!("{name} % {:?}", separator.value()),
        Item::Optional(items) => format!("[{}]", notation(items)),
        Item::Indent(items) => format!("{{ {} }}", notation(items)),
        Item::Newline => "/".to_owned(),
        Item::Glue => "~".to_owned(),
    };
    items.iter().map(item).collect::<Vec<_>>().join(" ")
}
