//! Writes the terminals of a template.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Ident, Path};

use super::words::{Kind, Word};
use crate::grammar::is_primitive;

pub fn type_of(language: &Path, terminal: &Ident) -> TokenStream {
    if is_primitive(terminal) { quote!(#terminal) } else { quote!(#language::#terminal) }
}

/// The value of a word, a number or a text. rustc refuses a word that the terminal lacks.
pub fn literal(language: &Path, Word { kind, span }: &Word, terminal: &Ident) -> TokenStream {
    let (ty, rt) = (type_of(language, terminal), quote!(#language::__rt));
    match kind {
        Kind::Spelt(word) => {
            let (message, ty) =
                (format!("`{word}` is not a word of `{terminal}`"), quote!(<#ty as #rt::Terminal>));
            let check = quote_spanned! { *span =>
                const _: () = if !#rt::share_a_word(#ty::WORDS, &[#word]) { panic!("{}", #message) };
            };
            quote!({ #check #ty::read(&#rt::Token::Word(#word)).expect("it is one of its words") })
        }
        Kind::Number(number) if is_primitive(terminal) => {
            let mut number = Literal::i64_unsuffixed(*number);
            number.set_span(*span);
            quote!(::std::convert::identity::<#ty>(#number))
        }
        Kind::Number(number) => quote!(<#ty>::from(#number)),
        Kind::Text(text) => quote!(<#ty>::from(#text)),
        Kind::Hole(_) => unreachable!("a hole is no literal"),
    }
}
