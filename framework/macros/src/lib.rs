//! The machinery behind `language!` and `#[pass]`. Both are documented in `rungs-framework`.
//!
//! A macro cannot look up another item, yet a delta needs its parent's grammar and a pass needs
//! two. So every language also exports a *carrier*: a `macro_rules!` that calls the macro it is
//! given, with the language's whole grammar as a last argument.
//!
//! ```text
//! language! { … extends a … }  →  a::__grammar!  →  expand_delta!
//! #[pass(a => b)]              →  a::__grammar!  →  b::__grammar!  →  expand_pass!
//! ```

mod carrier;
mod grammar;
mod language;
mod pass;
mod syntax;

use proc_macro::TokenStream;

/// Declares a language. Its first token is the path of the framework crate.
#[proc_macro]
pub fn expand_language(input: TokenStream) -> TokenStream {
    finish(language::expand(input.into()))
}

/// Declares a delta, once its parent's carrier has added the parent's grammar.
#[proc_macro]
pub fn expand_delta(input: TokenStream) -> TokenStream {
    finish(language::expand_delta(input.into()))
}

/// Turns an `impl` block into a pass, and writes the cases that do not change.
#[proc_macro_attribute]
pub fn pass(header: TokenStream, item: TokenStream) -> TokenStream {
    finish(pass::fetch_grammars(header.into(), item.into()))
}

/// Writes a pass, once the two carriers have added their grammars.
#[proc_macro]
pub fn expand_pass(input: TokenStream) -> TokenStream {
    finish(pass::expand(input.into()))
}

fn finish(result: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    result.unwrap_or_else(syn::Error::into_compile_error).into()
}
