//! Writes a language's node types, and the builder that makes them.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Ident;

use super::meanings;
use crate::carrier;
use crate::grammar::{
    Field, Grammar, Nonterminal, Production, Shape, converts, id_type, method_name,
};

pub fn emit(grammar: &Grammar) -> TokenStream {
    let types = grammar.nonterminals.iter().map(|nonterminal| node_type(grammar, nonterminal));
    let traits =
        grammar.nonterminals.iter().enumerate().map(|(kind, n)| node_trait(grammar, kind, n));
    let constructors = grammar.productions().map(|(n, p)| constructor(grammar, n, p));
    quote! {
        #(#types)*
        #(#traits)*

        /// Builds a program in this language, with one method for each production.
        #[derive(Default)]
        pub struct Builder(__rt::Builder<Language>);

        impl Builder { #(#constructors)* }

        impl ::std::ops::Deref for Builder {
            type Target = __rt::Builder<Language>;
            fn deref(&self) -> &Self::Target { &self.0 }
        }
    }
}

fn type_of(grammar: &Grammar, symbol: &Ident) -> Ident {
    if grammar.is_child(symbol) { id_type(symbol) } else { symbol.clone() }
}

fn node_type(grammar: &Grammar, nonterminal: &Nonterminal) -> TokenStream {
    let Nonterminal { docs, name, productions, .. } = nonterminal;
    let fields = |production: &Production, visibility: TokenStream| {
        let fields = production.fields.iter().map(|field| {
            let (name, ty) = (&field.name, field.ty(|symbol| type_of(grammar, symbol)));
            quote!(#visibility #name: #ty)
        });
        quote!({ #(#fields),* })
    };
    let definition = if nonterminal.record {
        let fields = fields(&productions[0], quote!(pub));
        quote!(struct #name #fields)
    } else {
        let variants = productions.iter().map(|production| {
            let Production { docs, name, .. } = production;
            let fields = (!production.fields.is_empty()).then(|| fields(production, quote!()));
            quote!(#(#[doc = #docs])* #name #fields)
        });
        quote!(enum #name { #(#variants),* })
    };
    let (id, id_docs) = (id_type(name), format!("The place of one [`{name}`] in its tree."));
    quote! {
        #(#[doc = #docs])*
        #[derive(Clone, Debug)]
        #[allow(missing_docs)]
        pub #definition

        #[doc = #id_docs]
        pub type #id = __rt::Id<#name>;
    }
}

/// What lets one printer, reader and interpreter serve every language.
fn node_trait(grammar: &Grammar, kind: usize, nonterminal: &Nonterminal) -> TokenStream {
    let Nonterminal { name, productions, .. } = nonterminal;
    let store = method_name(name);
    let indices: Vec<usize> = (0..productions.len()).collect();
    let paths: Vec<_> = productions.iter().map(|p| nonterminal.path_of(p)).collect();
    let fields: Vec<_> = productions.iter().map(Production::field_names).collect();
    let children: Vec<_> = productions.iter().map(|p| child_fields(grammar, p)).collect();
    let functions = productions.iter().map(meanings::function_name);
    // These must not hide a field of the same name.
    let [parts, visit, tree, m] =
        ["parts", "visit", "tree", "m"].map(|name| Ident::new(name, Span::mixed_site()));
    let (meaning, means) = if grammar.is_interpreted {
        (quote!(__rt::Action), quote!(unreachable!("this language has its own interpreter")))
    } else {
        let meaning = meanings::type_name(name);
        let means = quote!(match *self { #(#paths { #(ref #fields),* } => {
            __meanings::#functions(#m, #(__rt::Fold::meaning(#fields, #tree, #m)),*)
        })* });
        (quote!(__meanings::#meaning), means)
    };
    quote! {
        #[allow(unused_variables)]
        impl __rt::Node for #name {
            type Language = Language;
            type Meaning = #meaning;
            const KIND: usize = #kind;

            #[inline]
            fn store(stores: &Stores) -> &__rt::Store<Self> { &stores.#store }
            #[inline]
            fn store_mut(stores: &mut Stores) -> &mut __rt::Store<Self> { &mut stores.#store }

            fn take_apart(&self) -> (usize, Vec<__rt::Part>) {
                match *self { #(#paths { #(ref #fields),* } => {
                    (#indices, vec![#(__rt::Field::to_part(#fields)),*])
                })* }
            }

            fn put_together(production: usize, #parts: &mut __rt::Parts) -> Option<Self> {
                match production {
                    #(#indices => Some(#paths { #(#fields: #parts.field()?),* }),)*
                    _ => None,
                }
            }

            #[inline]
            fn children(&self, #visit: &mut dyn FnMut(__rt::AnyId)) {
                match *self { #(#paths { #(ref #children,)* .. } => {
                    #(__rt::Field::children(#children, #visit);)*
                })* }
            }

            fn meaning(&self, #tree: &Tree, #m: &__rt::Meaning) -> Self::Meaning {
                #means
            }
        }
    }
}

fn child_fields<'a>(grammar: &Grammar, production: &'a Production) -> Vec<&'a Ident> {
    let has_child = |field: &&Field| field.symbols.iter().any(|symbol| grammar.is_child(symbol));
    production.fields.iter().filter(has_child).map(|field| &field.name).collect()
}

fn constructor(grammar: &Grammar, owner: &Nonterminal, production: &Production) -> TokenStream {
    let (mut parameters, mut values) = (Vec::new(), Vec::new());
    for field in &production.fields {
        let (name, part) = (&field.name, |symbol: &Ident| type_of(grammar, symbol));
        let ty = field.element(part);
        let (parameter, value) = match (field.shape, &field.symbols[..]) {
            (Shape::List, _) => {
                (quote!(impl IntoIterator<Item = #ty>), quote!(Vec::from_iter(#name)))
            }
            (Shape::One, [only]) if converts(only) => {
                (quote!(impl Into<#ty>), quote!(#name.into()))
            }
            _ => (field.ty(part), quote!(#name)),
        };
        parameters.push(quote!(#name: #parameter));
        values.push(quote!(#name: #value));
    }
    let (method, id) = (method_name(&production.name), id_type(&owner.name));
    let path = owner.path_of(production);
    let docs = format!("Adds `{} {}`", owner.title_of(production), carrier::definition(production));
    quote! {
        #[doc = #docs]
        #[inline]
        #[track_caller]
        #[allow(clippy::redundant_field_names)]
        pub fn #method(&self, #(#parameters),*) -> #id {
            self.0.add(#path { #(#values),* })
        }
    }
}
