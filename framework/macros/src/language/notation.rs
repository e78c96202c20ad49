//! Checks that a notation shows each field of its production exactly once, in readable words.

use syn::{Error, LitStr, Result};

use crate::grammar::{Field, Grammar, Item, Production, Shape, Shown, fields_in, listed};

/// What parts two tokens of an S-expression without a blank.
const DELIMITERS: &str = "()[]{},'";

pub fn check(grammar: &Grammar, production: &Production) -> Result<()> {
    let shown = fields_in(&production.notation);
    for (position, name) in shown.iter().enumerate() {
        if production.field(name).is_none() {
            let (owner, known) = (&production.name, listed(production.field_names()));
            let message = format!("`{owner}` has no field `{name}`; it has {known}");
            return Err(Error::new(name.span(), message));
        }
        if shown[..position].contains(name) {
            return Err(Error::new(name.span(), format!("the notation shows `{name}` twice")));
        }
    }
    if let Some(name) = production.field_names().into_iter().find(|name| !shown.contains(name)) {
        let message = format!("the notation leaves out `{name}`, so a dump could not be read back");
        return Err(Error::new(production.name.span(), message));
    }
    if grammar.s_expressions {
        check_glue(production)?;
    }
    check_items(grammar, production, &production.notation, false)
}

fn check_items(
    grammar: &Grammar,
    production: &Production,
    items: &[Item],
    optional: bool,
) -> Result<()> {
    let field = |name| production.field(name).expect("the names have been checked");
    items.iter().try_for_each(|item| match item {
        Item::Word(word) => check_word(grammar, word),
        Item::Field(shown) => check_field(grammar, field(&shown.name), shown, optional),
        Item::Optional(inner) => match fields_in(inner)[..] {
            [name] if field(name).shape != Shape::One => {
                check_items(grammar, production, inner, true)
            }
            _ => Err(Error::new(
                production.name.span(),
                "`[ … ]` holds exactly one field, which is an `Option` or a `Vec`",
            )),
        },
        Item::Indent(inner) => check_items(grammar, production, inner, optional),
        Item::Newline | Item::Break | Item::Glue => Ok(()),
    })
}

fn check_field(grammar: &Grammar, field: &Field, shown: &Shown, optional: bool) -> Result<()> {
    let Shown { name, each, separator } = shown;
    let (parts, is_list) = (field.symbols.len(), field.shape == Shape::List);
    if let Some(separator) = separator.as_ref().filter(|_| !is_list) {
        return Err(Error::new(separator.span(), "only a `Vec` has a separator"));
    }
    if field.shape == Shape::Optional && !optional {
        return Err(Error::new(name.span(), format!("an `Option` stands in brackets: `[{name}]`")));
    }
    shown.separating_word().map_or(Ok(()), |word| check_word(grammar, word))?;
    match field.tuple(shown) {
        Some(tuple) if fields_in(&tuple.notation).len() == parts => check(grammar, &tuple),
        Some(_) => {
            Err(Error::new(name.span(), format!("write one `_` for each of the {parts} parts")))
        }
        None if each.is_some() => {
            Err(Error::new(name.span(), "only a tuple has a notation for its parts"))
        }
        None => Ok(()),
    }
}

fn check_word(grammar: &Grammar, word: &LitStr) -> Result<()> {
    let text = word.value();
    let message = match (grammar.s_expressions, is_s_expression(&text)) {
        (true, true) => return Ok(()),
        (true, false) => {
            "expected one bracket, or one keyword without blanks, brackets, quotes or `;`"
        }
        (false, _) if is_keyword(&text) || is_symbol(&text) => return Ok(()),
        (false, true) => "only a language with `#[s_expressions]` may have such a word",
        (false, false) => "expected one keyword, or one symbol without quotes, `#` or `@`",
    };
    Err(Error::new(word.span(), message))
}

fn is_keyword(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

fn is_symbol(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_punctuation() && !"\"`#@_".contains(c))
}

fn is_s_expression(text: &str) -> bool {
    let ends_word = |c: char| c.is_whitespace() || DELIMITERS.contains(c) || "\"`;".contains(c);
    let is_number = text.trim_start_matches(['-', '+']).parse::<u128>().is_ok();
    is_delimiter(text)
        || !(text.is_empty() || text.contains(ends_word) || text.starts_with("#|") || is_number)
}

fn is_delimiter(text: &str) -> bool {
    text.len() == 1 && DELIMITERS.contains(text)
}

/// Two atoms with no blank between them would read back as one.
fn check_glue(production: &Production) -> Result<()> {
    let parts =
        |item: Option<&&Item>| matches!(item, Some(Item::Word(it)) if is_delimiter(&it.value()));
    let items = production.items();
    let joins = |at: usize| !parts(items.get(at.wrapping_sub(1))) && !parts(items.get(at + 1));
    if (0..items.len()).any(|at| matches!(items[at], Item::Glue) && joins(at)) {
        let name = &production.name;
        let message = format!(
            "in an S-expression a `~` must stand beside a bracket, which in `{name}` it does not"
        );
        return Err(Error::new(name.span(), message));
    }
    Ok(())
}
