//! Writes a grammar as the constant tables that drive the printer and the reader.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use crate::carrier;
use crate::grammar::{BLANK_LINE, Grammar, Item, Production, SPACE, Shape, fields_in};

pub fn emit(grammar: &Grammar) -> TokenStream {
    let nonterminals = grammar.nonterminals.iter().map(|nonterminal| {
        let name = nonterminal.name.to_string();
        let productions = nonterminal.productions.iter().map(|production| {
            let (precedence, fields) = (production.precedence, production.fields.len());
            let notation = notation(grammar, production, &production.notation);
            let name = production.name.to_string();
            quote!(__rt::Production { name: #name, precedence: #precedence, fields: #fields, notation: #notation })
        });
        quote!(__rt::Nonterminal { name: #name, productions: &[#(#productions),*] })
    });
    let Grammar { name, legend, s_expressions, width, .. } = grammar;
    let (name, width) =
        (name.to_string(), width.map_or(quote!(None), |width| quote!(Some(#width))));
    let text = carrier::whole(grammar);
    quote! {
        __rt::Grammar {
            name: #name,
            legend: #legend,
            text: #text,
            s_expressions: #s_expressions,
            width: #width,
            nonterminals: &[#(#nonterminals),*],
        }
    }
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
        Item::Field(shown) => {
            let index = index_of(&shown.name)?;
            let field = &production.fields[index];
            let symbol = match (field.tuple(shown), &field.symbols[0]) {
                (Some(tuple), _) => {
                    let items = notation(grammar, &tuple, &tuple.notation);
                    quote!(__rt::Symbol::Tuple(#items))
                }
                (_, child) if let Some(kind) = grammar.index_of(child) => {
                    quote!(__rt::Symbol::Child(#kind))
                }
                (_, terminal) => quote!(__rt::Symbol::terminal::<#terminal>()),
            };
            let separator = match &shown.separator {
                None => quote!(Line),
                Some(word) if word.value() == BLANK_LINE => quote!(BlankLine),
                Some(word) if word.value() == SPACE => quote!(Space),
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
        Item::Break => quote!(Break),
        Item::Glue => quote!(Glue),
    })
}
