//! Lets a pass skip the nonterminals in which a program gives it nothing to do.
//!
//! A method that is only a `match` on its node copies every production that no arm names. If a
//! program holds none of the others, in a nonterminal or below it, all of that nonterminal's nodes
//! are copied in one sweep, and the method only has to look a node's copy up.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Ident, ImplItemFn};

use super::arms;
use super::header::Header;
use super::translator::{Translator, final_match};
use crate::grammar::{Grammar, Nonterminal};

/// The productions that one method does nothing to but copy.
pub struct Idle {
    pub nonterminal: Ident,
    /// The position of each, and an arm that copies it in a sweep.
    pub copies: Vec<(usize, TokenStream)>,
}

/// The productions that a method's arms name, if it is certain that it does nothing to any other.
pub fn named(method: &mut ImplItemFn, owner: &Nonterminal, by: &Translator) -> Option<Vec<Ident>> {
    let Translator { cx, node, .. } = by;
    let is_bare = method.block.stmts.len() == 1;
    let cases = final_match(method)?;
    let is_on_node = cases.expr.to_token_stream().to_string() == quote!(&#cx[#node]).to_string();
    let named = arms::all_named(&cases.arms)?;
    let are_productions = named.iter().all(|name| owner.production(name).is_some());
    (is_bare && is_on_node && are_productions).then_some(named)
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
            cx.sweep::<#from::#nonterminal, #to::#nonterminal>(|node| match node {
                #(#arms,)*
                #[allow(unreachable_patterns)]
                _ => unreachable!(),
            });
        }
    });
    quote!(#(#notes)* #(#sweeps)*)
}
