//! Writes a language's module: its nodes, its tables, its meanings and its carrier.

use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::Ident;

use super::{meanings, nodes, tables};
use crate::carrier;
use crate::grammar::{Grammar, is_primitive, method_name};
use crate::syntax::{Attributes, Declaration};

pub fn emit(
    framework: &TokenTree,
    declaration: &Declaration,
    grammar: &Grammar,
    parent: Option<&Grammar>,
    assertions: &TokenStream,
) -> TokenStream {
    let Declaration { attributes, visibility, name, .. } = declaration;
    let Attributes { docs, interpreter, .. } = attributes;
    // The parent's path is relative to where the user wrote it, which is outside the module.
    let alias = format_ident!("__parent_of_{name}");
    let import = declaration.parent.as_ref().map(|path| quote!(use #path as #alias;));

    let inherited = parent.map(Grammar::terminals).unwrap_or_default();
    let terminals = grammar.terminals().into_iter().filter(|name| !is_primitive(name));
    let terminals = terminals.map(|terminal| {
        let home =
            if inherited.contains(&terminal) { quote!(super::#alias) } else { quote!(super) };
        quote!(#[doc(hidden)] pub type #terminal = #home::#terminal;)
    });

    // A delta alone is hard to read, so the module's page shows the whole grammar.
    let whole_grammar = format!("\n\n# Grammar\n\n```text\n{}```", carrier::whole(grammar));
    let nodes = nodes::emit(grammar);
    let own = format_ident!("__interpreter_of_{name}");
    let language = language(grammar, interpreter.is_some().then_some(&own));
    let interpreter = interpreter.iter();
    let meanings = (!grammar.is_interpreted).then(|| meanings::emit(grammar, &alias));
    let carrier = carrier::emit(grammar);
    quote! {
        #[allow(unused_imports)]
        #import
        #(#[allow(non_camel_case_types)] type #own = #interpreter;)*
        #(#[doc = #docs])*
        #[doc = #whole_grammar]
        #[allow(dead_code, unused_imports, non_local_definitions, clippy::too_many_arguments, clippy::type_complexity)]
        #visibility mod #name {
            #[doc(hidden)]
            pub use #framework::__private as __rt;
            #(#terminals)*
            #nodes
            #language
            #meanings
            #carrier
            #assertions
        }
    }
}

/// The marker type, and the arenas behind it.
fn language(grammar: &Grammar, interpreter: Option<&Ident>) -> TokenStream {
    let types: Vec<_> = grammar.nonterminals.iter().map(|n| &n.name).collect();
    let stores: Vec<_> = types.iter().map(|name| method_name(name)).collect();
    let kinds: Vec<usize> = (0..types.len()).collect();
    let (root, tables) = (types[0], tables::emit(grammar));
    let start = interpreter.map(|machine| {
        quote! {
            fn start_own_interpreter(tree: &Tree, settings: &__rt::Settings)
                -> Option<::std::result::Result<::std::boxed::Box<dyn __rt::Machine>, __rt::Diagnostic>>
            {
                let loaded = <super::#machine as __rt::Machine>::load(tree, settings);
                Some(loaded.map(|machine| ::std::boxed::Box::new(machine) as _))
            }
        }
    });
    quote! {
        /// Stands for this language in types.
        pub enum Language {}

        /// A whole program in this language.
        pub type Tree = __rt::Tree<Language>;

        impl __rt::Language for Language {
            const GRAMMAR: &'static __rt::Grammar = &#tables;
            type Root = #root;
            type Stores = Stores;
            type Builder = Builder;
            #start
        }

        #[doc(hidden)]
        #[derive(Clone, Default)]
        pub struct Stores { #(#stores: __rt::Store<#types>),* }

        impl __rt::Stores for Stores {
            fn of(&self, kind: usize) -> &dyn __rt::AnyStore {
                match kind { #(#kinds => &self.#stores,)* _ => unreachable!() }
            }
            fn of_mut(&mut self, kind: usize) -> &mut dyn __rt::AnyStore {
                match kind { #(#kinds => &mut self.#stores,)* _ => unreachable!() }
            }
        }
    }
}
