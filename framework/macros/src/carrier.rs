//! Writes a grammar as text, and reads it back on the other side of a carrier.
//!
//! The text is a `language!` declaration without meanings. Those are compiled once, where they
//! were written, and deltas re-export them.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::slice::from_ref;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, LitStr, Result};

use crate::grammar::{Field, Grammar, Item, Nonterminal, Production, Shown};
use crate::syntax::{Attributes, Change, Declaration};

/// The carrier of `grammar`, to stand inside its module.
pub fn emit(grammar: &Grammar) -> TokenStream {
    let Grammar { name, legend, s_expressions, width, is_interpreted, nonterminals } = grammar;
    let mut text = format!("#[legend = {legend:?}]");
    text.extend(s_expressions.then_some("#[s_expressions]"));
    text.extend(width.map(|width| format!("#[width = {width}]")));
    text.extend(is_interpreted.then_some("#[interpreter(Own)]"));
    text +=
        &format!("mod {name} {{ {} }}", nonterminals.iter().map(nonterminal).collect::<String>());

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
    let Declaration { name, attributes, changes, .. } = syn::parse_str(&text.value())?;
    let Attributes { legend, s_expressions, width, interpreter, .. } = attributes;
    let inherited = |change: Change| {
        let Change::Define(mut nonterminal) = change else { return None };
        nonterminal.productions.iter_mut().for_each(|production| production.is_inherited = true);
        Some(Nonterminal { meaning: None, ..*nonterminal })
    };
    let nonterminals = changes.into_iter().filter_map(inherited).collect();
    let (legend, is_interpreted) = (legend.unwrap_or_default(), interpreter.is_some());
    Ok(Grammar { name, legend, s_expressions, width, is_interpreted, nonterminals })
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

/// A grammar as people read it.
pub fn whole(grammar: &Grammar) -> String {
    let entry = |Nonterminal { name, record, productions, .. }: &Nonterminal| {
        if *record {
            return format!("{name} {}\n", definition(&productions[0]));
        }
        let lines = productions.iter().map(|p| format!("    {} {}\n", p.name, definition(p)));
        format!("{name} {{\n{}}}\n", lines.collect::<String>())
    };
    grammar.nonterminals.iter().map(entry).collect()
}

fn field(field: &Field) -> String {
    let ty = field.ty(Ident::clone).to_string().replace(' ', "").replace(',', ", ");
    format!("{}: {ty}", field.name)
}

fn notation(items: &[Item]) -> String {
    let item = |item: &Item| match item {
        Item::Word(word) => format!("{:?}", word.value()),
        Item::Field(field) => shown(field),
        Item::Optional(items) => format!("[{}]", notation(items)),
        Item::Indent(items) => format!("{{ {} }}", notation(items)),
        Item::Newline => "/".to_owned(),
        Item::Break => "|".to_owned(),
        Item::Glue => "~".to_owned(),
    };
    items.iter().map(item).collect::<Vec<_>>().join(" ")
}

fn shown(Shown { name, each, separator }: &Shown) -> String {
    let mut text = name.to_string();
    if let Some(each) = each {
        let part = |item| {
            if matches!(item, &Item::Field(_)) { "_".into() } else { notation(from_ref(item)) }
        };
        text += &format!("({})", each.iter().map(part).collect::<Vec<_>>().join(" "));
    }
    text.extend(separator.as_ref().map(|separator| format!(" % {:?}", separator.value())));
    text
}
