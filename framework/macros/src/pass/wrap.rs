//! Gives each method that takes a node a safe stack, and what it builds that node's position.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{FnArg, Ident, ImplItemFn, Path, Type};

use super::method::{Method, identified, last_name, mentions, name_of, parameter};
use crate::grammar::Grammar;

/// `language` is the path of `grammar`, which the pass reads.
pub fn wrap(code: &mut ImplItemFn, method: Option<&Method>, language: &Path, grammar: &Grammar) {
    let (signature, body) = (&code.sig, &code.block);
    let is_opaque = mentions(signature.output.to_token_stream(), &|word| word == "impl");
    let output = Some(&signature.output).filter(|_| !is_opaque);
    let body = quote!(|| #output #body);
    if let Some(Method { cx, node, .. }) =
        method.filter(|it| it.is_namesake() && it.receiver.is_some())
    {
        return code.block = syn::parse_quote!({ #cx.visit(#node, #body) });
    }

    let Some(first) = signature.inputs.iter().find_map(|input| node(input, grammar)) else {
        return;
    };
    if signature.constness.is_some() || signature.asyncness.is_some() {
        return;
    }
    let position = first.map(|(ty, id)| quote!(__position::<#language::#ty>(#id)));
    code.block = match parameter(signature, "Cx").zip(position) {
        Some((cx, position)) => syn::parse_quote!({ #cx.__visit(#cx.#position, #body) }),
        None => syn::parse_quote!({ #language::__rt::deep(#body) }),
    };
}

/// If a parameter is a node or an id: for an id, which alone has a position, its nonterminal and a
/// reference to it.
fn node<'g>(input: &FnArg, grammar: &'g Grammar) -> Option<Option<(&'g Ident, TokenStream)>> {
    let FnArg::Typed(input) = input else { return None };
    let (ty, borrow) = match &*input.ty {
        Type::Reference(reference) => (&*reference.elem, quote!(&*)),
        ty => (ty, quote!(&)),
    };
    match identified(ty, grammar) {
        Some(of) => Some(name_of(&input.pat).map(|name| (&of.name, quote!(#borrow #name)))),
        None => last_name(ty).filter(|name| grammar.is_child(name)).map(|_| None),
    }
}
