//! Parses what stands inside `#[pass(…)]`, and the summary above it.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, ItemImpl, Lit, LitStr, Path, Result, Token};

use crate::syntax::value_of;

/// `"NAME", FROM => TO [, strict] [, checks]`
pub struct Header {
    pub name: LitStr,
    pub from: Path,
    pub to: Path,
    pub strict: bool,
    pub checks: bool,
}

impl Parse for Header {
    fn parse(input: ParseStream) -> Result<Self> {
        let name = name(input)?;
        input.parse::<Token![,]>()?;
        let from = Path::parse_mod_style(input)?;
        input.parse::<Token![=>]>()?;
        let to = Path::parse_mod_style(input)?;

        let mut header = Self { name, from, to, strict: false, checks: false };
        while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
            match input.parse::<Ident>()? {
                option if option == "strict" => header.strict = true,
                option if option == "checks" => header.checks = true,
                option => return Err(Error::new(option.span(), "expected `strict` or `checks`")),
            }
        }
        Ok(header)
    }
}

/// Whether a header is a name and options alone, with no languages.
pub fn is_plain(header: &TokenStream) -> bool {
    let is_option = |token: TokenTree| ["checks", ","].contains(&token.to_string().as_str());
    header.clone().into_iter().skip(1).all(is_option)
}

/// The name with which every header starts.
pub fn name(input: ParseStream) -> Result<LitStr> {
    if !input.peek(LitStr) {
        return Err(input.error("a pass starts with its name: `#[pass(\"name\", from => to)]`"));
    }
    let name: LitStr = input.parse()?;
    let fits = |c: char| c.is_ascii_alphanumeric() || "-_!".contains(c);
    if name.value().is_empty() || !name.value().chars().all(fits) {
        let message = "a pass's name is typed in commands, so use letters, digits and `-`";
        return Err(Error::new(name.span(), message));
    }
    Ok(name)
}

/// The first line of the block's doc comment.
pub fn summary(item: &ItemImpl) -> String {
    match item.attrs.iter().find(|attribute| attribute.path().is_ident("doc")).and_then(value_of) {
        Some(Lit::Str(line)) => line.value().trim().to_owned(),
        _ => String::new(),
    }
}
