//! Writes each new meaning as a function, and re-exports the inherited ones.
//!
//! They stand in a module of their own, which sees what the user has imported but not the
//! language's node types.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Ident;

use crate::grammar::{Grammar, Nonterminal, Production, is_primitive, method_name};

pub fn emit(grammar: &Grammar, parent: &Ident) -> TokenStream {
    let inherit = |name: Ident| quote!(pub use super::super::#parent::__meanings::#name;);
    let types = grammar.nonterminals.iter().map(|nonterminal| {
        let name = type_name(&nonterminal.name);
        match &nonterminal.meaning {
            Some(meaning) => quote!(pub type #name = #meaning;),
            None => inherit(name),
        }
    });
    let functions = grammar.productions().map(|(owner, production)| {
        function(grammar, owner, production).unwrap_or_else(|| inherit(function_name(production)))
    });
    quote! {
        #[doc(hidden)]
        pub mod __meanings {
            use super::super::*;
            #(#types)*
            #(#functions)*
        }
    }
}

pub fn type_name(nonterminal: &Ident) -> Ident {
    format_ident!("MeaningOf{}", nonterminal.to_string())
}

pub fn function_name(production: &Production) -> Ident {
    format_ident!("meaning_of_{}", method_name(&production.name))
}

fn function(
    grammar: &Grammar,
    owner: &Nonterminal,
    production: &Production,
) -> Option<TokenStream> {
    let closure = production.meaning.as_ref()?;
    let parameters = production.fields.iter().map(|field| {
        let name = &field.name;
        let ty = field.ty(|symbol| match symbol {
            _ if grammar.is_child(symbol) => type_name(symbol).into_token_stream(),
            _ if is_primitive(symbol) => quote!(#symbol),
            _ => quote!(super::#symbol),
        });
        // A terminal may be there for the reader's sake alone, as a slot's name is.
        let is_terminal = !field.symbols.iter().any(|symbol| grammar.is_child(symbol));
        let allowance = is_terminal.then(|| quote!(#[allow(unused_variables)]));
        quote!(#allowance #name: #ty)
    });
    let (name, result) = (function_name(production), type_name(&owner.name));
    let (m, body) = (&closure.inputs, &closure.body);
    Some(quote! {
        #[allow(unused_braces)]
        pub fn #name(#m: &super::__rt::Meaning, #(#parameters),*) -> #result { #body }
    })
}
