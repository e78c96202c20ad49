//! `language!`: applies a declaration to its parent, checks the result, and writes its module.

mod delta;
mod lookahead;
mod meanings;
mod module;
mod nodes;
mod notation;
mod tables;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Error, LitStr, Result};

use crate::carrier;
use crate::grammar::Grammar;
use crate::syntax::Declaration;

/// Writes a language that has no parent, or asks the parent's carrier for its grammar.
pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let parts = |input: ParseStream| Ok((input.parse::<TokenTree>()?, input.parse()?));
    let (framework, declaration): (_, Declaration) = parts.parse2(input.clone())?;
    match &declaration.parent {
        None => declare(&framework, &declaration, None),
        Some(parent) => Ok(quote! {
            #parent::__grammar! { [#framework::__private::expand_delta] #input }
        }),
    }
}

/// Writes a delta. The input ends in its parent's grammar.
pub fn expand_delta(input: TokenStream) -> Result<TokenStream> {
    let parts = |input: ParseStream| Ok((input.parse()?, input.parse()?, input.parse()?));
    let (framework, declaration, parent): (TokenTree, Declaration, LitStr) = parts.parse2(input)?;
    declare(&framework, &declaration, Some(&carrier::unpack(&parent)?))
}

/// The module is written even after a mistake, so that its users report no further errors.
fn declare(
    framework: &TokenTree,
    declaration: &Declaration,
    parent: Option<&Grammar>,
) -> Result<TokenStream> {
    let (grammar, mut errors) = delta::apply(declaration, parent);
    if grammar.nonterminals.is_empty() {
        let empty = Error::new(grammar.name.span(), "a language needs at least one nonterminal");
        return Err(errors.into_iter().next().unwrap_or(empty));
    }
    errors.extend(grammar.productions().filter_map(|(_, p)| notation::check(&grammar, p).err()));
    let mut assertions = TokenStream::new();
    // To take something away makes nothing harder to read.
    if errors.is_empty() && !declaration.only_removes() {
        assertions = lookahead::check(&grammar).unwrap_or_else(Error::into_compile_error);
    }
    let module = module::emit(framework, declaration, &grammar, parent, &assertions);
    let errors = errors.into_iter().map(Error::into_compile_error);
    Ok(quote!(#(#errors)* #module))
}
