//! `#[pass("name")]`: implements `Pass` for a pass that is not between trees, from its `run`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::{Error, FnArg, GenericArgument, Ident, ImplItem, ItemImpl, LitStr, PathArguments};
use syn::{Result, ReturnType, Signature, Token, Type};

use super::header::{name, summary};

const RUN: &str =
    "`fn run(&mut self, input: &INPUT, context: &Context) -> Result<OUTPUT, Diagnostic>`";

/// `"NAME" [, checks]`
pub struct Header {
    name: LitStr,
    checks: bool,
}

impl Parse for Header {
    fn parse(input: ParseStream) -> Result<Self> {
        let name = name(input)?;
        input.parse::<Option<Token![,]>>()?;
        let options = input.parse_terminated(Ident::parse, Token![,])?;
        Ok(Self { name, checks: options.iter().any(|option| option == "checks") })
    }
}

/// Moves `run` into an `impl Pass`, and leaves the other methods where they are.
pub fn expand(Header { name, checks }: Header, mut item: ItemImpl) -> Result<TokenStream> {
    let is_run = |item: &mut ImplItem| matches!(item, ImplItem::Fn(it) if it.sig.ident == "run");
    let Some(ImplItem::Fn(mut run)) = item.items.extract_if(.., is_run).next() else {
        let message = format!("name two languages, as in `\"name\", from => to`, or write {RUN}");
        return Err(Error::new(name.span(), message));
    };
    // No language leads to the framework's crate here, so the trait must be in scope.
    let pass = quote_spanned!(name.span() => Pass);
    run.block.stmts.insert(0, syn::parse_quote!(<Self as #pass>::enter_roll();));
    let Some((input, output)) = input(&run.sig).zip(output(&run.sig)) else {
        return Err(Error::new(run.sig.ident.span(), format!("expected {RUN}")));
    };
    let (generics, _, bounds) = item.generics.split_for_impl();
    let (attributes, ty, summary) = (&item.attrs, &item.self_ty, summary(&item));
    Ok(quote! {
        #item

        #(#attributes)*
        impl #generics #pass for #ty #bounds {
            type Input = #input;
            type Output = #output;
            const CHECKS: bool = #checks;

            fn name(&self) -> &str { #name }
            fn summary(&self) -> &str { #summary }

            #run
        }
    })
}

/// What the argument after `self` refers to.
fn input(run: &Signature) -> Option<&Type> {
    let FnArg::Typed(argument) = run.inputs.iter().nth(1)? else { return None };
    let Type::Reference(reference) = &*argument.ty else { return None };
    Some(&reference.elem)
}

/// The first argument of the result's type, which may be an alias of `Result`.
fn output(run: &Signature) -> Option<&Type> {
    let ReturnType::Type(_, result) = &run.output else { return None };
    let Type::Path(result) = &**result else { return None };
    let PathArguments::AngleBracketed(list) = &result.path.segments.last()?.arguments else {
        return None;
    };
    let GenericArgument::Type(output) = list.args.first()? else { return None };
    Some(output)
}
