//! Lets a pass skip the nonterminals in which a program gives it nothing to do.
//!
//! A method that is only a `match` on its node copies every production that no arm names. If a
//! program holds none of the others, in a nonterminal or below it, all of that nonterminal's nodes
//! are copied in one sweep, and the method only has to look a node's copy up.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use super::header::Header;
use crate::grammar::{Grammar, Nonterminal};

/// The productions that one method does nothing to but copy.
pub struct Idle {
    pub nonterminal: Ident,
    /// The position of each, and an arm that copies it in a sweep.
    pub copies: Vec<(usize, TokenStream)>,
}

/// The statements that make the sweeps, before the first method is called.
pub fn sweeps(header: &Header, grammar: &Grammar, idle: &[Idle]) -> TokenStream {
    let Header { from, to, .. } = header;
    let notes = grammar.nonterminals.iter().map(|Nonterminal { name, productions, .. }| {
        let Some(Idle { copies, .. }) = idle.iter().find(|idle| idle.nonterminal == *name) else {
            return quote!(cx.works_on::<#from::#name>(#from::__rt::Numbers::ALL););
        };
        let busy = (0..productions.len()).filter(|index| copies.iter().all(|it| it.0 != *index));
        quote!(cx.works_on::<#from::#name>(#from::__rt::Numbers::of(&[#(#busy),*]));)
    });
    let sweeps = idle.iter().map(|Idle { nonterminal, copies }| {
        let arms = copies.iter().map(|(_, arm)| arm);
        quote! {
            #[allow(clippy::all)]
            cx.sweep::<#from::#nonterminal, #to::#nonterminal>(|node| match node {
                #(#arms,)*
                #[allow(unreachable_patterns)]
                _ => unreachable!(),
            });
        }
    });
    quote!(#(#notes)* #(#sweeps)*)
}
