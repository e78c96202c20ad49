//! What a method's signature says: which nonterminal it takes, what else, and what it gives.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{FnArg, Generics, Ident, ImplItemFn, Pat, Receiver, ReturnType, Signature, Stmt, Type};

use crate::grammar::{Grammar, Nonterminal, id_type, method_name};

/// A method that starts `(&mut self, cx, node, …)`, so that a generated case can call it.
#[derive(Clone)]
pub struct Method<'a> {
    pub name: Ident,
    pub generics: Generics,
    pub receiver: Option<Receiver>,
    pub cx: Ident,
    pub node: Ident,
    pub takes: &'a Nonterminal,
    /// Its further parameters, which are handed on.
    pub extras: Vec<Extra>,
    pub gives: Gives<'a>,
    /// What it shares with the methods for other nonterminals: `free` for `free` and `free_stmt`.
    /// It is empty for a method that is named after its nonterminal.
    pub family: String,
    pub is_written: bool,
}

#[derive(Clone)]
pub struct Extra {
    pub name: Ident,
    pub ty: Type,
}

#[derive(Clone)]
pub enum Gives<'a> {
    /// A node of the output, and perhaps a second result.
    Node(&'a Nonterminal, Option<Type>),
    /// No node, but what it has seen, which may be nothing.
    Seen(Type),
    /// Something that no generated case could make.
    Other,
}

impl<'a> Method<'a> {
    /// Gives a name to each further parameter that is `_`, since it is to be handed on.
    pub fn of(signature: &mut Signature, from: &'a Grammar, to: &'a Grammar) -> Option<Self> {
        let receiver = signature.receiver().cloned();
        let mut parameters = Vec::new();
        for (position, input) in signature.inputs.iter_mut().enumerate() {
            let FnArg::Typed(parameter) = input else { continue };
            if parameters.len() >= 2 && matches!(*parameter.pat, Pat::Wild(_)) {
                let name = format_ident!("__extra_{position}");
                *parameter.pat = syn::parse_quote!(#name);
            }
            parameters.push((name_of(&parameter.pat).cloned(), (*parameter.ty).clone()));
        }
        let [(Some(cx), _), (Some(node), node_type), extras @ ..] = &parameters[..] else {
            return None;
        };
        let name = signature.ident.clone();
        let namesake = from.nonterminals.iter().find(|it| name == method_name(&it.name));
        let takes = match (namesake.filter(|_| receiver.is_some()), node_type) {
            (Some(namesake), _) => namesake,
            (None, Type::Reference(reference)) => identified(&reference.elem, from)?,
            (None, _) => return None,
        };
        let extra = |(name, ty): &(Option<Ident>, Type)| {
            Some(Extra { name: name.clone()?, ty: ty.clone() })
        };
        let extras: Option<Vec<Extra>> = extras.iter().map(extra).collect();
        let gives =
            if extras.is_some() { Gives::of(&signature.output, from, to) } else { Gives::Other };
        Some(Self {
            family: family(&name, takes),
            name,
            generics: signature.generics.clone(),
            receiver,
            cx: cx.clone(),
            node: node.clone(),
            takes,
            extras: extras.unwrap_or_default(),
            gives,
            is_written: true,
        })
    }

    /// The method that is named after a nonterminal, as it is when there is nothing to hand on.
    pub fn plain(takes: &'a Nonterminal, gives: &'a Nonterminal) -> Self {
        Self {
            name: method_name(&takes.name),
            generics: Generics::default(),
            receiver: Some(syn::parse_quote!(&mut self)),
            cx: Ident::new("__cx", Span::call_site()),
            node: Ident::new("__node", Span::call_site()),
            takes,
            extras: Vec::new(),
            gives: Gives::Node(gives, None),
            family: String::new(),
            is_written: false,
        }
    }

    /// Whether it is named after its nonterminal, and translates it with nothing more in or out.
    pub fn is_plain(&self) -> bool {
        self.is_namesake()
            && self.extras.is_empty()
            && self.makes(&self.takes.name)
            && self.second().is_none()
    }

    pub fn is_namesake(&self) -> bool {
        self.name == method_name(&self.takes.name)
    }

    pub fn makes(&self, nonterminal: &Ident) -> bool {
        matches!(self.gives, Gives::Node(node, _) if node.name == *nonterminal)
    }

    pub fn only_looks(&self) -> bool {
        matches!(self.gives, Gives::Seen(_))
    }

    pub fn second(&self) -> Option<&Type> {
        if let Gives::Node(_, second) = &self.gives { second.as_ref() } else { None }
    }

    /// Its code, with no case yet. `from` and `to` are the paths of the languages.
    pub fn empty(&self, from: &syn::Path, to: &syn::Path) -> ImplItemFn {
        let Self { name, generics, receiver, cx, node, .. } = self;
        let (receiver, bounds, id) =
            (receiver.iter(), &generics.where_clause, id_type(&self.takes.name));
        let extras = self.extras.iter().map(|Extra { name, ty }| quote!(#name: #ty));
        let result = match &self.gives {
            Gives::Node(node, second) => {
                let id = id_type(&node.name);
                second.as_ref().map_or(quote!(#to::#id), |second| quote!((#to::#id, #second)))
            }
            Gives::Seen(seen) => quote!(#seen),
            Gives::Other => unreachable!("no such method is planned"),
        };
        syn::parse_quote! {
            #[allow(unused_variables, clippy::all)]
            fn #name #generics(#(#receiver,)* #cx: &#from::__rt::Cx, #node: &#from::#id, #(#extras),*)
                -> #result #bounds
            {
                match &#cx[#node] {}
            }
        }
    }
}

impl<'a> Gives<'a> {
    fn of(output: &ReturnType, from: &Grammar, to: &'a Grammar) -> Self {
        let ReturnType::Type(_, ty) = output else { return Self::Seen(syn::parse_quote!(())) };
        let is_opaque = |ty: &Type| mentions(ty.to_token_stream(), &|word| word == "impl");
        let holds_node = |word: &Ident| {
            from.nonterminals.iter().chain(&to.nonterminals).any(|it| *word == id_type(&it.name))
        };
        match &**ty {
            _ if is_opaque(ty) => Self::Other,
            Type::Tuple(pair)
                if pair.elems.len() == 2
                    && let Some(node) = identified(&pair.elems[0], to) =>
            {
                Self::Node(node, Some(pair.elems[1].clone()))
            }
            ty if let Some(node) = identified(ty, to) => Self::Node(node, None),
            // To gather only the children's nodes would lose the parent without a word.
            ty if mentions(ty.to_token_stream(), &holds_node) => Self::Other,
            ty if last_name(ty).is_some_and(|name| name == "Option" || name == "Result") => {
                Self::Other
            }
            ty => Self::Seen(ty.clone()),
        }
    }
}

fn family(name: &Ident, takes: &Nonterminal) -> String {
    let (name, own) = (name.to_string(), method_name(&takes.name).to_string());
    let (name, own) = (name.trim_end_matches('_'), own.trim_end_matches('_'));
    let rest = name.strip_suffix(&format!("_{own}")).or(name.strip_prefix(&format!("{own}_")));
    if name == own { String::new() } else { rest.unwrap_or(name).to_owned() }
}

/// The nonterminal that `ty` is the id of, as far as its name tells.
pub fn identified<'a>(ty: &Type, grammar: &'a Grammar) -> Option<&'a Nonterminal> {
    let name = last_name(ty)?;
    grammar.nonterminals.iter().find(|nonterminal| *name == id_type(&nonterminal.name))
}

/// Whether any word in `tokens`, however deep, passes `test`.
pub fn mentions(tokens: TokenStream, test: &dyn Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(group.stream(), test),
        TokenTree::Ident(word) => test(&word),
        TokenTree::Punct(_) | TokenTree::Literal(_) => false,
    })
}

/// The first parameter that is a shared reference to a type of this name.
pub fn parameter<'s>(signature: &'s Signature, type_name: &str) -> Option<&'s Ident> {
    signature.inputs.iter().find_map(|input| {
        let FnArg::Typed(parameter) = input else { return None };
        let Type::Reference(reference) = &*parameter.ty else { return None };
        let is_it = reference.mutability.is_none() && last_name(&reference.elem)? == type_name;
        name_of(&parameter.pat).filter(|_| is_it)
    })
}

/// The variable that a `let` declares.
pub fn declared(stmt: &Stmt) -> Option<Ident> {
    if let Stmt::Local(local) = stmt { name_of(&local.pat).cloned() } else { None }
}

pub fn name_of(pattern: &Pat) -> Option<&Ident> {
    match pattern {
        Pat::Ident(binding) => Some(&binding.ident),
        Pat::Type(typed) => name_of(&typed.pat),
        _ => None,
    }
}

pub fn last_name(ty: &Type) -> Option<&Ident> {
    match ty {
        Type::Path(ty) => ty.path.segments.last().map(|segment| &segment.ident),
        Type::Group(ty) => last_name(&ty.elem),
        _ => None,
    }
}
