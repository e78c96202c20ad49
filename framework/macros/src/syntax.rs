//! Parses what stands inside `language! { … }`.

use syn::parse::{Parse, ParseStream};
use syn::token::{Brace, Bracket};
use syn::{Attribute, Error, Expr, ExprLit, Ident, Lit, Path, Result, Token, Visibility};
use syn::{braced, bracketed};

use crate::grammar::{Field, Item, Nonterminal, Production, Shape};

syn::custom_keyword!(extends);

/// `pub mod NAME [extends PARENT] { CHANGE… }`
pub struct Declaration {
    pub docs: Vec<String>,
    pub legend: Option<String>,
    pub visibility: Visibility,
    pub name: Ident,
    pub parent: Option<Path>,
    pub changes: Vec<Change>,
}

pub enum Change {
    /// `Stmt -> Action { PRODUCTION… }` or `Program -> Action { FIELD… } = NOTATION => MEANING;`
    Define(Box<Nonterminal>),
    /// `Stmt { EDIT… }`
    Edit(Ident, Vec<Edit>),
    /// `- Stmt`
    Remove(Ident),
}

pub enum Edit {
    /// `While { FIELD… } = NOTATION => MEANING;`
    Define(Box<Production>),
    /// `While = NOTATION;`
    Restate(Ident, Vec<Item>),
    /// `- While`
    Remove(Ident),
}

impl Parse for Declaration {
    fn parse(input: ParseStream) -> Result<Self> {
        let Attributes { docs, legend, .. } = input.parse()?;
        let visibility = input.parse()?;
        input.parse::<Token![mod]>()?;
        let name = input.parse()?;
        let parent = match input.parse::<Option<extends>>()? {
            Some(_) => Some(Path::parse_mod_style(input)?),
            None => None,
        };
        let body;
        braced!(body in input);
        Ok(Self { docs, legend, visibility, name, parent, changes: all(&body)? })
    }
}

impl Parse for Change {
    fn parse(input: ParseStream) -> Result<Self> {
        let Attributes { docs, .. } = input.parse()?;
        if let Some(name) = removal(input)? {
            return Ok(Self::Remove(name));
        }
        let name: Ident = input.parse()?;
        let meaning = match input.parse::<Option<Token![->]>>()? {
            Some(_) => Some(input.parse()?),
            None => None,
        };
        let record = input.peek(Brace) && input.peek2(Token![=]);
        let productions = if record {
            vec![production(input, docs.clone(), name.clone(), 0)?]
        } else {
            let body;
            braced!(body in input);
            let edits = all(&body)?;
            if meaning.is_none() {
                return Ok(Self::Edit(name, edits));
            }
            edits.into_iter().map(new_production).collect::<Result<_>>()?
        };
        Ok(Self::Define(Box::new(Nonterminal { docs, name, record, meaning, productions })))
    }
}

fn new_production(edit: Edit) -> Result<Production> {
    match edit {
        Edit::Define(production) => Ok(*production),
        Edit::Restate(name, _) | Edit::Remove(name) => Err(Error::new(
            name.span(),
            "`->` starts a nonterminal afresh, so each production needs its `{ fields }`; \
             leave the `->` out to change an inherited one",
        )),
    }
}

impl Parse for Edit {
    fn parse(input: ParseStream) -> Result<Self> {
        let Attributes { docs, precedence, .. } = input.parse()?;
        if let Some(name) = removal(input)? {
            return Ok(Self::Remove(name));
        }
        let name = input.parse()?;
        if input.peek(Brace) {
            return Ok(Self::Define(Box::new(production(input, docs, name, precedence)?)));
        }
        input.parse::<Token![=]>()?;
        let notation = notation(input)?;
        end_of_entry(input)?;
        Ok(Self::Restate(name, notation))
    }
}

fn removal(input: ParseStream) -> Result<Option<Ident>> {
    if input.parse::<Option<Token![-]>>()?.is_none() {
        return Ok(None);
    }
    let name = input.parse()?;
    input.parse::<Option<Token![;]>>()?;
    Ok(Some(name))
}

/// `{ FIELD… } = NOTATION => MEANING;`
fn production(
    input: ParseStream,
    docs: Vec<String>,
    name: Ident,
    precedence: u8,
) -> Result<Production> {
    let body;
    braced!(body in input);
    let fields = body.parse_terminated(Field::parse, Token![,])?.into_iter().collect();
    input.parse::<Token![=]>()?;
    let notation = notation(input)?;
    let meaning = match input.parse::<Option<Token![=>]>>()? {
        Some(_) => Some(input.parse()?),
        None => None,
    };
    end_of_entry(input)?;
    Ok(Production { docs, name, precedence, fields, notation, meaning })
}

fn end_of_entry(input: ParseStream) -> Result<()> {
    if input.is_empty() { Ok(()) } else { input.parse::<Token![;]>().map(drop) }
}

impl Parse for Field {
    fn parse(input: ParseStream) -> Result<Self> {
        let name = input.parse()?;
        input.parse::<Token![:]>()?;
        let outer: Ident = input.parse()?;
        let shape = match outer.to_string().as_str() {
            "Option" => Shape::Optional,
            "Vec" => Shape::List,
            _ => return Ok(Self { name, shape: Shape::One, symbol: outer }),
        };
        input.parse::<Token![<]>()?;
        let symbol = input.parse()?;
        input.parse::<Token![>]>()?;
        Ok(Self { name, shape, symbol })
    }
}

fn notation(input: ParseStream) -> Result<Vec<Item>> {
    let mut items = Vec::new();
    while !input.is_empty() && !input.peek(Token![=>]) && !input.peek(Token![;]) {
        items.push(input.parse()?);
    }
    Ok(items)
}

impl Parse for Item {
    fn parse(input: ParseStream) -> Result<Self> {
        let inner;
        let next = input.lookahead1();
        if next.peek(syn::LitStr) {
            input.parse().map(Self::Word)
        } else if next.peek(Ident) {
            let name = input.parse()?;
            let separator = input.parse::<Option<Token![%]>>()?.map(|_| input.parse());
            Ok(Self::Field(name, separator.transpose()?))
        } else if next.peek(Bracket) {
            bracketed!(inner in input);
            all(&inner).map(Self::Optional)
        } else if next.peek(Brace) {
            braced!(inner in input);
            all(&inner).map(Self::Indent)
        } else if next.peek(Token![/]) {
            input.parse::<Token![/]>().map(|_| Self::Newline)
        } else if next.peek(Token![~]) {
            input.parse::<Token![~]>().map(|_| Self::Glue)
        } else {
            Err(next.error())
        }
    }
}

/// Doc comments, `#[legend = "…"]` and `#[precedence = N]`.
#[derive(Default)]
struct Attributes {
    docs: Vec<String>,
    legend: Option<String>,
    precedence: u8,
}

impl Parse for Attributes {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut found = Self::default();
        for attribute in Attribute::parse_outer(input)? {
            let is = |name: &str| attribute.path().is_ident(name);
            match value_of(&attribute) {
                Some(Lit::Str(text)) if is("doc") => found.docs.push(text.value()),
                Some(Lit::Str(text)) if is("legend") => found.legend = Some(text.value()),
                Some(Lit::Int(level)) if is("precedence") => {
                    found.precedence = level.base10_parse()?;
                }
                _ => {
                    let message = "expected a doc comment, `legend = \"…\"` or `precedence = N`";
                    return Err(Error::new_spanned(attribute, message));
                }
            }
        }
        Ok(found)
    }
}

/// The literal in `#[name = literal]`.
pub fn value_of(attribute: &Attribute) -> Option<&Lit> {
    match &attribute.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit { lit, .. }) => Some(lit),
        _ => None,
    }
}

fn all<T: Parse>(input: ParseStream) -> Result<Vec<T>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
}
