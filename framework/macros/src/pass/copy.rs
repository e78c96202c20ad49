//! Writes one generated case.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type};

use super::calls::{Call, Caller, Methods};
use super::header::Header;
use super::method::Gives;
use crate::grammar::{Field, Grammar, Nonterminal, Production, Shape, tuple_or_only};

/// One production of the input, and how a case binds its fields.
pub struct Case<'a> {
    pub header: &'a Header,
    pub owner: &'a Nonterminal,
    pub production: &'a Production,
}

/// The production of the same name in the output.
pub struct Twin<'a> {
    owner: &'a Nonterminal,
    production: &'a Production,
    /// Whether no child has changed its nonterminal.
    pub is_same: bool,
}

impl<'a> Case<'a> {
    pub fn title(&self) -> String {
        self.owner.title_of(self.production)
    }

    /// `by_reference` is for a `match` on the node itself.
    pub fn pattern(&self, by_reference: bool) -> TokenStream {
        let (from, path) = (&self.header.from, self.owner.path_of(self.production));
        let (names, mode) = (self.production.field_names(), by_reference.then(|| quote!(ref)));
        let bindings = self.production.fields.iter().map(binding);
        quote!(#from::#path { #(#names: #mode #bindings),* })
    }

    /// Its twin among the productions of `owner`, or else why it has none.
    pub fn twin(
        &self,
        owner: &'a Nonterminal,
        from: &Grammar,
        to: &Grammar,
    ) -> Result<Twin<'a>, String> {
        let Some(production) = owner.production(&self.production.name) else {
            return Err(format!("`{}` has no `{}`", to.name, owner.title_of(self.production)));
        };
        let is_kept = |field: &Field, may_change: bool| {
            let is_alike =
                |(old, new): (&Ident, &Ident)| match (from.is_child(old), to.is_child(new)) {
                    (true, true) => old == new || may_change,
                    (was_child, is_child) => old == new && was_child == is_child,
                };
            production.field(&field.name).is_some_and(|new| {
                (new.shape, new.symbols.len()) == (field.shape, field.symbols.len())
                    && field.symbols.iter().zip(&new.symbols).all(is_alike)
            })
        };
        let fields = &self.production.fields;
        if production.fields.len() != fields.len() || !fields.iter().all(|it| is_kept(it, true)) {
            return Err(format!("`{}` has other fields in `{}`", self.title(), to.name));
        }
        let is_same =
            owner.record == self.owner.record && fields.iter().all(|it| is_kept(it, false));
        Ok(Twin { owner, production, is_same })
    }

    /// What the case does, or else why it cannot be generated.
    pub fn body(
        &self,
        caller: &Caller<'a>,
        methods: &mut Methods<'a>,
    ) -> Result<TokenStream, String> {
        let (from, to, cx) = (methods.from, methods.to, &caller.method.cx);
        let (target, second) = match &caller.method.gives {
            Gives::Node(target, second) => (*target, second),
            Gives::Seen(seen) => return self.look(seen, caller, methods),
            Gives::Other => unreachable!("such a method gets no cases"),
        };
        let gather = second.as_ref().map(|second| self.gather(second));
        let node = self.rebuilt(&self.twin(target, from, to)?, from, |old, new, child| {
            let [old, new] = [(from, old), (to, new)].map(|(grammar, name)| grammar.nonterminal(name));
            let call = methods.translation(caller, old.expect("a child"), new.expect("a child"))?;
            let translated = call.on(child);
            Ok(match call {
                Call { has_second: false, .. } => translated,
                _ => quote!({ let (__node, __more) = #translated; #gather(&mut __all, __more); __node }),
            })
        })?;
        Ok(match second {
            None => quote!(#cx.add(#node)),
            Some(second) => quote!({
                let mut __all: #second = ::std::default::Default::default();
                (#cx.add(#node), __all)
            }),
        })
    }

    /// The twin, with what `child` writes for each child, given its old and its new nonterminal.
    fn rebuilt(
        &self,
        twin: &Twin,
        from: &Grammar,
        mut child: impl FnMut(&Ident, &Ident, &Ident) -> Result<TokenStream, String>,
    ) -> Result<TokenStream, String> {
        let mut values = Vec::new();
        for field in &self.production.fields {
            let (new, whole) =
                (twin.production.field(&field.name).expect("it is kept"), binding(field));
            if !field.symbols.iter().any(|symbol| from.is_child(symbol)) {
                values.push(quote!(::std::clone::Clone::clone(#whole)));
                continue;
            }
            let names = parts(field);
            let translated =
                field.symbols.iter().zip(&new.symbols).zip(&names).map(|((old, new), part)| {
                    if from.is_child(old) {
                        child(old, new, part)
                    } else {
                        Ok(quote!(::std::clone::Clone::clone(#part)))
                    }
                });
            let element = tuple_or_only(translated.collect::<Result<_, _>>()?);
            let pattern = tuple_or_only(names);
            // An iterator's adapters would be compiled anew for each closure.
            values.push(match field.shape {
                Shape::One => quote!({ let #pattern = #whole; #element }),
                Shape::Optional => quote!(match #whole {
                    ::std::option::Option::Some(#pattern) => ::std::option::Option::Some(#element),
                    ::std::option::Option::None => ::std::option::Option::None,
                }),
                Shape::List => quote!({
                    let mut __list = ::std::vec::Vec::with_capacity(#whole.len());
                    for #pattern in #whole { __list.push(#element); }
                    __list
                }),
            });
        }
        let (to, path) = (&self.header.to, twin.owner.path_of(twin.production));
        let names = self.production.field_names();
        Ok(quote!(#to::#path { #(#names: #values),* }))
    }

    fn look(
        &self,
        seen: &Type,
        caller: &Caller<'a>,
        methods: &mut Methods<'a>,
    ) -> Result<TokenStream, String> {
        let (from, gather, mut looks) = (methods.from, self.gather(seen), Vec::new());
        for field in &self.production.fields {
            let mut calls = Vec::new();
            for (symbol, part) in field.symbols.iter().zip(parts(field)) {
                let Some(child) = from.nonterminal(symbol) else { continue };
                calls.extend(methods.look(caller, child)?.map(|call| call.on(part)));
            }
            let (pattern, whole) = (tuple_or_only(parts(field)), binding(field));
            let each = quote!(#(#gather(&mut __all, #calls);)*);
            looks.push(match field.shape {
                _ if calls.is_empty() => continue,
                Shape::One => quote!({ let #pattern = #whole; #each }),
                Shape::Optional | Shape::List => quote!(for #pattern in #whole.iter() { #each }),
            });
        }
        Ok(quote!({ let mut __all: #seen = ::std::default::Default::default(); #(#looks)* __all }))
    }

    /// The function that adds to a result. If there is none, rustc points at the user's type.
    fn gather(&self, result: &Type) -> TokenStream {
        let from = &self.header.from;
        quote_spanned!(result.span() => <#result as #from::__rt::Gather>::gather)
    }
}

fn binding(field: &Field) -> Ident {
    format_ident!("__{}", field.name)
}

fn parts(field: &Field) -> Vec<Ident> {
    (0..field.symbols.len()).map(|index| format_ident!("__part{index}")).collect()
}
