//! Writes a template as a pattern. A child is an id, so a pattern for one becomes a guard.
//!
//! ```text
//! expr!((not (not #e)))   =>   Expr::Not { operand: a } if let Expr::Not { operand: e } = &cx[a]
//! ```

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Error, Ident, Path, Result};

use super::parse::{Fields, Form};
use super::terminals;
use super::words::Hole;
use crate::grammar::Shape;

pub struct Pattern<'a> {
    pub language: &'a Path,
    /// What nodes are looked up in.
    pub cx: &'a Ident,
    /// What must hold too, each after those that bind its variables.
    pub guards: Vec<TokenStream>,
    /// Each variable that a hole binds, with its symbols.
    pub bound: Vec<(Ident, Vec<Ident>)>,
    pub variables: &'a mut usize,
}

impl Pattern<'_> {
    /// The pattern for a node itself.
    pub fn node(&mut self, form: &Form) -> Result<TokenStream> {
        match form {
            Form::Node(owner, production, fields) => {
                let (language, path) = (self.language, owner.path_of(production));
                let names = fields.iter().map(|(field, _)| &field.name);
                let patterns = self.fields(fields)?;
                Ok(quote!(#language::#path { #(#names: #patterns),* }))
            }
            Form::Hole(hole, _) => {
                Err(Error::new(hole.span, "a hole alone would match every node"))
            }
            _ => unreachable!("a template is a node"),
        }
    }

    fn fields(&mut self, fields: &Fields) -> Result<Vec<TokenStream>> {
        fields.iter().map(|(field, form)| self.field(field.shape, form)).collect()
    }

    fn field(&mut self, shape: Shape, form: &Form) -> Result<TokenStream> {
        let Form::List(items) = form else { return self.element(form) };
        let is_splice = |form: &&Form| matches!(form, Form::Hole(Hole { is_splice: true, .. }, _));
        if let Some(Form::Hole(second, _)) = items.iter().filter(is_splice).nth(1) {
            return Err(Error::new(second.span, "a pattern can have only one `...` in a list"));
        }
        match (shape, &items[..]) {
            (_, [whole]) if is_splice(&whole) => self.element(whole),
            (Shape::Optional, []) => Ok(quote!(None)),
            (Shape::Optional, [only]) => self.element(only).map(|only| quote!(Some(#only))),
            _ => self.guarded(|this, list| {
                let item = |item: &Form| {
                    let pattern = this.element(item)?;
                    Ok(match is_splice(&item) {
                        true if pattern.to_string() == "_" => quote!(..),
                        true => quote!(#pattern @ ..),
                        false => pattern,
                    })
                };
                let items = items.iter().map(item).collect::<Result<Vec<_>>>()?;
                Ok(quote!(let [#(#items),*] = &#list[..]))
            }),
        }
    }

    fn element(&mut self, form: &Form) -> Result<TokenStream> {
        let (language, cx) = (self.language, self.cx);
        match form {
            Form::Hole(Hole { rust, name, .. }, symbols) => {
                self.bound.extend(name.clone().map(|name| (name, symbols.clone())));
                Ok(rust.clone())
            }
            Form::Tuple(parts) => self.fields(parts).map(|parts| quote!((#(#parts),*))),
            Form::Node(..) => {
                self.guarded(|this, id| this.node(form).map(|node| quote!(let #node = &#cx[#id])))
            }
            Form::Literal(word, terminal) => self.guarded(|_, found| {
                let (print, wanted) = (
                    quote!(#language::__rt::Terminal::print),
                    terminals::literal(language, word, terminal),
                );
                Ok(quote!(#print(#found) == #print(&#wanted)))
            }),
            Form::List(_) => unreachable!("no list holds a list"),
        }
    }

    /// A new variable, which must pass the guard that `test` writes for it.
    fn guarded(
        &mut self,
        test: impl FnOnce(&mut Self, &Ident) -> Result<TokenStream>,
    ) -> Result<TokenStream> {
        *self.variables += 1;
        let (variable, position) =
            (format_ident!("__matched{}", *self.variables), self.guards.len());
        let guard = test(self, &variable)?;
        self.guards.insert(position, guard);
        Ok(quote!(#variable))
    }
}
