//! Writes a template as the code that builds its nodes.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Error, Ident, Path, Result};

use super::parse::{Fields, Form};
use super::terminals;
use super::words::Hole;
use crate::grammar::{Shape, converts, tuple_or_only};
use crate::pass::calls::{Caller, Methods};

pub struct Build<'a, 'm> {
    pub language: &'m Path,
    /// What nodes are added to.
    pub cx: &'m Ident,
    pub methods: &'m mut Methods<'a>,
    pub caller: Option<&'m Caller<'a>>,
    /// The symbols of a hole that holds what a pattern has bound, and so a part of the input.
    pub bound: &'m dyn Fn(&Hole) -> Option<Vec<Ident>>,
}

impl Build<'_, '_> {
    pub fn element(&mut self, form: &Form) -> Result<TokenStream> {
        let (language, cx) = (self.language, self.cx);
        match form {
            Form::Node(owner, production, fields) => {
                let (path, values) = (owner.path_of(production), self.fields(fields)?);
                let names = fields.iter().map(|(field, _)| &field.name);
                Ok(quote!(#cx.add(#language::#path { #(#names: #values),* })))
            }
            Form::Tuple(parts) => self.fields(parts).map(|parts| quote!((#(#parts),*))),
            Form::Hole(hole, symbols) => self.fill(hole, &hole.rust, 0, &symbols[0]),
            Form::Literal(word, terminal) => Ok(terminals::literal(language, word, terminal)),
            Form::List(_) => unreachable!("no list holds a list"),
        }
    }

    fn fields(&mut self, fields: &Fields) -> Result<Vec<TokenStream>> {
        fields.iter().map(|(field, form)| self.field(field.shape, form)).collect()
    }

    fn field(&mut self, shape: Shape, form: &Form) -> Result<TokenStream> {
        let Form::List(items) = form else { return self.element(form) };
        let mut additions = Vec::new();
        for item in items {
            let Form::Hole(hole @ Hole { is_splice: true, rust, span, .. }, symbols) = item else {
                additions.push(self.element(item).map(|item| quote!(__items.push(#item);))?);
                continue;
            };
            let names: Vec<_> = (0..symbols.len())
                .map(|index| format_ident!("__part{index}", span = *span))
                .collect();
            let filled = symbols.iter().zip(&names).enumerate();
            let filled = filled
                .map(|(index, (symbol, name))| self.fill(hole, &quote!(#name), index, symbol));
            let item = tuple_or_only(filled.collect::<Result<_>>()?);
            let pattern = tuple_or_only(names);
            additions.push(quote!(for #pattern in ::std::iter::IntoIterator::into_iter(#rust) { __items.push(#item); }));
        }
        let result = if shape == Shape::Optional { quote!(__items.pop()) } else { quote!(__items) };
        Ok(quote!({
            #[allow(unused_mut, clippy::all)]
            let __whole = { let mut __items = ::std::vec::Vec::new(); #(#additions)* #result };
            __whole
        }))
    }

    /// Makes a `symbol` of `value`, which is the hole or else one part of an item of it.
    fn fill(
        &mut self,
        hole: &Hole,
        value: &TokenStream,
        part: usize,
        symbol: &Ident,
    ) -> Result<TokenStream> {
        let Methods { from, to, .. } = *self.methods;
        let Some(target) = to.nonterminal(symbol) else {
            let ty = terminals::type_of(self.language, symbol);
            // An error points at the hole, but a lint knows that the user did not write this.
            let span = Span::mixed_site().located_at(hole.span);
            return Ok(match converts(symbol) {
                true => quote_spanned!(span => <#ty as ::std::convert::From<_>>::from(#value)),
                false => {
                    quote_spanned!(span => <#ty as ::std::clone::Clone>::clone(::std::borrow::Borrow::borrow(&(#value))))
                }
            });
        };
        let bound = (self.bound)(hole).and_then(|symbols| from.nonterminal(symbols.get(part)?));
        let Some((child, caller)) = bound.zip(self.caller) else { return Ok(value.clone()) };
        let obstacle = match self.methods.translation(caller, child, target) {
            Ok(call) if !call.has_second => return Ok(call.on(value)),
            Ok(_) => "its translation gives a second result".to_owned(),
            Err(obstacle) => obstacle,
        };
        Err(Error::new(
            hole.span,
            format!("{obstacle}, so translate this before it goes into the template"),
        ))
    }
}
