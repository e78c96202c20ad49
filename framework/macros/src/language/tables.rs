//! Writes a grammar as the constant tables that drive the printer and the reader.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::notation::BLANK_LINE;
use crate::grammar::{Grammar, Item, Production, Shape, fields_in};

pub fn emit(grammar: &Grammar) -> TokenStream {
    let nonterminals = grammar.nonterminals.iter().map(|nonterminal| {
        let name = nonterminal.name.to_string();
        let productions = nonterminal.productions.iter().map(|production| {
            let (precedence, fields) = (production.precedence, production.fields.len());
            let notation = notation(grammar, production, &production.notation);
            quote!(__rt::Production { precedence: #precedence, fields: #fields, notation: #notation })
        });
        quote!(__rt::Nonterminal { name: #name, productions: &[#(#productions),*] })
    });
    let (name, legend) = (grammar.name.to_string(), &grammar.legend);
    quote!(__rt::Grammar { name: #name, legend: #legend, nonterminals: &[#(#nonterminals),*] })
}

fn notation(grammar: &Grammar, production: &Production, items: &[Item]) -> TokenStream {
    let items = items.iter().filter_map(|each| item(grammar, production, each));
    quote!(&[#(__rt::Item::#items),*])
}

/// Gives nothing for an item whose mistake has been reported.
fn item(grammar: &Grammar, production: &Production, item: &Item) -> Option<TokenStream> {
    let index_of = |name: &Ident| production.fields.iter().position(|field| field.name == *name);
    Some(match item {
        Item::Word(word) => quote!(Word(#word)),
        Item::Field(name, separator) => {
            let index = index_of(name)?;
            let field = &production.fields[index];
            let symbol = match (grammar.index_of(&field.symbol), &field.symbol) {
                (Some(kind), _) => quote!(__rt::Symbol::Child(#kind)),
                (None, terminal) => quote!(__rt::Symbol::terminal::<#terminal>()),
            };
            let separator = match separator {
                None => quote!(Line),
                Some(word) if word.value() == BLANK_LINE => quote!(BlankLine),
                Some(word) => quote!(Word(#word)),
            };
            match field.shape {
                Shape::One => quote!(One(#index, #symbol)),
                Shape::Optional => quote!(Some(#index, #symbol)),
                Shape::List => quote!(List(#index, #symbol, __rt::Separator::#separator)),
            }
        }
        Item::Optional(inner) => {
            let index = index_of(fields_in(inner).first()?)?;
            let inner = notation(grammar, production, inner);
            quote!(Optional(#index, #inner))
        }
        Item::Indent(inner) => {
            let inner = notation(grammar, production, inner);
            quote!(Indent(#inner))
        }
        Item::Newline => quote!(Newline),
        Item::Glue => quote!(Glue),
    })
}
