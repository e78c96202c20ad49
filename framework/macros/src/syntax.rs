//! Parses what stands inside `language! { … }`.

use syn::parse::{Parse, ParseStream};
use syn::token::{Brace, Bracket, Paren};
use syn::{Attribute, Error, Expr, ExprLit, Ident, Lit, Path, Result, Token, Visibility};
use syn::{Meta, braced, bracketed, parenthesized};

use crate::grammar::{Field, Item, Nonterminal, Production, Shape, Shown, part_name};

syn::custom_keyword!(extends);

/// `pub mod NAME [extends PARENT] { CHANGE… }`
pub struct Declaration {
    pub attributes: Attributes,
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

impl Declaration {
    pub fn only_removes(&self) -> bool {
        let removes = |change: &Change| match change {
            Change::Define(_) => false,
            Change::Edit(_, edits) => edits.iter().all(|edit| matches!(edit, Edit::Remove(_))),
            Change::Remove(_) => true,
        };
        !self.attributes.s_expressions && self.changes.iter().all(removes)
    }
}

impl Parse for Declaration {
    fn parse(input: ParseStream) -> Result<Self> {
        let attributes = input.parse()?;
        let visibility = input.parse()?;
        input.parse::<Token![mod]>()?;
        let name = input.parse()?;
        let parent = match input.parse::<Option<extends>>()? {
            Some(_) => Some(Path::parse_mod_style(input)?),
            None => None,
        };
        let body;
        braced!(body in input);
        Ok(Self { attributes, visibility, name, parent, changes: all(&body)? })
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
    Ok(Production { docs, name, precedence, fields, notation, meaning, is_inherited: false })
}

fn end_of_entry(input: ParseStream) -> Result<()> {
    if input.is_empty() { Ok(()) } else { input.parse::<Token![;]>().map(drop) }
}

impl Parse for Field {
    fn parse(input: ParseStream) -> Result<Self> {
        let name = input.parse()?;
        input.parse::<Token![:]>()?;
        let shape = match input.fork().parse::<Ident>() {
            Ok(outer) if outer == "Option" => Shape::Optional,
            Ok(outer) if outer == "Vec" => Shape::List,
            _ => return Ok(Self { name, shape: Shape::One, symbols: symbols(input)? }),
        };
        input.parse::<Ident>()?;
        input.parse::<Token![<]>()?;
        let symbols = symbols(input)?;
        input.parse::<Token![>]>()?;
        Ok(Self { name, shape, symbols })
    }
}

/// `Expr`, or `(Name, Expr)`
fn symbols(input: ParseStream) -> Result<Vec<Ident>> {
    if !input.peek(Paren) {
        return Ok(vec![symbol(input)?]);
    }
    let inner;
    let brackets = parenthesized!(inner in input);
    let symbols = Vec::from_iter(inner.parse_terminated(symbol, Token![,])?);
    if !(2..=4).contains(&symbols.len()) {
        return Err(Error::new(brackets.span.join(), "a tuple has two, three or four parts"));
    }
    Ok(symbols)
}

fn symbol(input: ParseStream) -> Result<Ident> {
    let symbol: Ident = input.parse()?;
    if input.peek(Token![<]) || input.peek(Token![::]) {
        let message = "expected the plain name of a nonterminal or a terminal; \
                       import a terminal, and give a nested list a nonterminal of its own";
        return Err(Error::new(symbol.span(), message));
    }
    Ok(symbol)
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
            input.parse().map(Self::Field)
        } else if next.peek(Bracket) {
            bracketed!(inner in input);
            all(&inner).map(Self::Optional)
        } else if next.peek(Brace) {
            braced!(inner in input);
            all(&inner).map(Self::Indent)
        } else if next.peek(Token![/]) {
            input.parse::<Token![/]>().map(|_| Self::Newline)
        } else if next.peek(Token![|]) {
            input.parse::<Token![|]>().map(|_| Self::Break)
        } else if next.peek(Token![~]) {
            input.parse::<Token![~]>().map(|_| Self::Glue)
        } else {
            Err(next.error())
        }
    }
}

impl Parse for Shown {
    fn parse(input: ParseStream) -> Result<Self> {
        let name = input.parse()?;
        let each = input.peek(Paren).then(|| each(input)).transpose()?;
        let separator = input.parse::<Option<Token![%]>>()?.map(|_| input.parse()).transpose()?;
        Ok(Self { name, each, separator })
    }
}

/// `("[" _ ":" _ "]")`
fn each(input: ParseStream) -> Result<Vec<Item>> {
    let inner;
    parenthesized!(inner in input);
    let (mut items, mut parts) = (Vec::new(), 0);
    while !inner.is_empty() {
        let Some(part) = inner.parse::<Option<Token![_]>>()? else {
            items.push(inner.parse()?);
            continue;
        };
        items.push(Item::Field(Shown::plain(part_name(parts, part.span))));
        parts += 1;
    }
    Ok(items)
}

/// Doc comments, and the attributes of a language or of a production.
#[derive(Default)]
pub struct Attributes {
    pub docs: Vec<String>,
    pub legend: Option<String>,
    pub s_expressions: bool,
    pub width: Option<usize>,
    pub interpreter: Option<Path>,
    precedence: u8,
}

impl Parse for Attributes {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut found = Self::default();
        for attribute in Attribute::parse_outer(input)? {
            let is = |name: &str| attribute.path().is_ident(name);
            match (value_of(&attribute), &attribute.meta) {
                (Some(Lit::Str(text)), _) if is("doc") => found.docs.push(text.value()),
                (Some(Lit::Str(text)), _) if is("legend") => found.legend = Some(text.value()),
                (Some(Lit::Int(level)), _) if is("precedence") => {
                    found.precedence = level.base10_parse()?;
                }
                (Some(Lit::Int(width)), _) if is("width") => {
                    found.width = Some(width.base10_parse::<u16>()?.into());
                }
                (_, Meta::Path(_)) if is("s_expressions") => found.s_expressions = true,
                (_, Meta::List(list)) if is("interpreter") => {
                    found.interpreter = Some(list.parse_args()?);
                }
                _ => {
                    let message = "expected a doc comment, `precedence = N`, or on a language \
                                   `legend = \"…\"`, `s_expressions`, `width = N` or `interpreter(Type)`";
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
