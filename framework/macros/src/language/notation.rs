//! Checks that a notation shows each field of its production exactly once, in readable words.

use syn::{Error, LitStr, Result};

use crate::grammar::{Item, Production, Shape, fields_in, listed};

/// The separator that leaves an empty line between the items of a list.
pub const BLANK_LINE: &str = "\n";

pub fn check(production: &Production) -> Result<()> {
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
    check_items(production, &production.notation, false)
}

fn check_items(production: &Production, items: &[Item], optional: bool) -> Result<()> {
    let shape = |name| production.field(name).map(|field| field.shape);
    items.iter().try_for_each(|item| match item {
        Item::Word(word) => check_word(word),
        Item::Field(name, separator) => match (shape(name), separator) {
            (Some(Shape::List), Some(separator)) if separator.value() != BLANK_LINE => {
                check_word(separator)
            }
            (Some(Shape::One | Shape::Optional), Some(separator)) => {
                Err(Error::new(separator.span(), "only a `Vec` has a separator"))
            }
            (Some(Shape::Optional), _) if !optional => {
                Err(Error::new(name.span(), format!("an `Option` stands in brackets: `[{name}]`")))
            }
            _ => Ok(()),
        },
        Item::Optional(inner) => match fields_in(inner)[..] {
            [name] if shape(name) != Some(Shape::One) => check_items(production, inner, true),
            _ => Err(Error::new(
                production.name.span(),
                "`[ … ]` holds exactly one field, which is an `Option` or a `Vec`",
            )),
        },
        Item::Indent(inner) => check_items(production, inner, optional),
        Item::Newline | Item::Glue => Ok(()),
    })
}

fn check_word(word: &LitStr) -> Result<()> {
    let text = word.value();
    let is_keyword = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_symbol =
        !text.is_empty() && text.chars().all(|c| c.is_ascii_punctuation() && !"\"`#@_".contains(c));
    if is_keyword || is_symbol {
        return Ok(());
    }
    let message = "expected one keyword, or one symbol without quotes, `#` or `@`";
    Err(Error::new(word.span(), message))
}
