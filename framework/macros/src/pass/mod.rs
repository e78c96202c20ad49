//! `#[pass]`: completes an `impl` block, and implements `Pass` for its type.

mod arms;
mod block;
mod calls;
mod cases;
mod copy;
mod header;
mod method;
mod plain;
mod templates;
mod wrap;

use proc_macro2::{Group, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::{self, VisitMut};
use syn::{Error, ItemImpl, LitStr, PathArguments, Result, TypePath};

use self::block::Report;
use self::header::{Header, summary};
use crate::carrier;
use crate::grammar::method_name;

/// Sends the pass through the carriers of its two languages. One that names none is written at once.
pub fn fetch_grammars(header: TokenStream, item: TokenStream) -> Result<TokenStream> {
    if header::is_plain(&header) {
        return plain::expand(syn::parse2(header)?, syn::parse2(item)?);
    }
    let Header { from, to, .. } = syn::parse2(header.clone())?;
    Ok(quote! {
        #from::__grammar! { [#to::__grammar] [#from::__rt::expand_pass] { #header } { #item } }
    })
}

/// Writes the pass. The input ends in the two grammars.
pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let parts = |i: ParseStream| Ok((i.parse()?, i.parse()?, i.parse()?, i.parse()?));
    let (header, item, from, to): (Group, Group, LitStr, LitStr) = parts.parse2(input)?;
    let header: Header = syn::parse2(header.stream())?;
    let mut item: ItemImpl = syn::parse2(item.stream())?;
    let (from, to) = (carrier::unpack(&from)?, carrier::unpack(&to)?);

    let Report { errors, warnings } = block::complete(&mut item, &header, &from, &to);
    let errors = errors.into_iter().map(Error::into_compile_error);
    FillInCx(&header).visit_item_impl_mut(&mut item);

    let Header { name, from: input, to: output, checks, .. } = &header;
    let (generics, _, bounds) = item.generics.split_for_impl();
    let (ty, summary) = (&item.self_ty, summary(&item));
    let root = method_name(&from.nonterminals[0].name);
    Ok(quote! {
        #(#errors)*
        #warnings
        #item

        impl #generics #input::__rt::Pass for #ty #bounds {
            type Input = #input::Tree;
            type Output = #output::Tree;
            const CHECKS: bool = #checks;

            fn name(&self) -> &str { #name }
            fn summary(&self) -> &str { #summary }

            fn run(&mut self, input: &#input::Tree, context: &#input::__rt::Context)
                -> ::std::result::Result<#output::Tree, #input::__rt::Diagnostic>
            {
                <Self as #input::__rt::Pass>::enter_roll();
                let cx = #input::__rt::Cx::<#input::Language, #output::Language>::new(input, context);
                let root = self.#root(&cx, &input.root());
                Ok(cx.finish(root))
            }
        }
    })
}

/// Gives every bare `Cx` the pass's two languages.
struct FillInCx<'a>(&'a Header);

impl VisitMut for FillInCx<'_> {
    fn visit_type_path_mut(&mut self, ty: &mut TypePath) {
        let Header { from, to, .. } = self.0;
        if let Some(last) = ty.path.segments.last_mut()
            && last.ident == "Cx"
            && last.arguments.is_none()
        {
            let languages = syn::parse_quote!(<'_, #from::Language, #to::Language>);
            last.arguments = PathArguments::AngleBracketed(languages);
        }
        visit_mut::visit_type_path_mut(self, ty);
    }
}
