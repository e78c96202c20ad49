//! Parses what stands inside `#[pass(…)]`.

use syn::parse::{Parse, ParseStream};
use syn::{Error, Ident, LitStr, Path, Result, Token};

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
        if !input.peek(LitStr) {
            return Err(input.error("a pass starts with its name: `#[pass(\"name\", from => to)]`"));
        }
        let name: LitStr = input.parse()?;
        let fits = |c: char| c.is_ascii_alphanumeric() || "-_!".contains(c);
        if name.value().is_empty() || !name.value().chars().all(fits) {
            let message = "a pass's name is typed in commands, so use letters, digits and `-`";
            return Err(Error::new(name.span(), message));
        }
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
