//! Writes a language's module: its nodes, its tables, its meanings and its carrier.

use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::{meanings, nodes, tables};
use crate::carrier;
use crate::grammar::{Grammar, Nonterminal, is_primitive, method_name};
use crate::syntax::Declaration;

pub fn emit(
    framework: &TokenTree,
    declaration: &Declaration,
    grammar: &Grammar,
    parent: Option<&Grammar>,
) -> TokenStream {
    let Declaration { docs, visibility, name, .. } = declaration;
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

    let whole_grammar = rustdoc(grammar);
    let nodes = nodes::emit(grammar);
    let language = language(grammar);
    let meanings = meanings::emit(grammar, &alias);
    let carrier = carrier::emit(grammar);
    quote! {
        #[allow(unused_imports)]
        #import
        #(#[doc = #docs])*
        #[doc = #whole_grammar]
        #[allow(dead_code, unused_imports, non_local_definitions, clippy::too_many_arguments)]
        #visibility mod #name {
            #[doc(hidden)]
            pub use #framework::__private as __rt;
            #(#terminals)*
            #nodes
            #language
            #meanings
            #carrier
        }
    }
}

/// The marker type, and the arenas behind it.
fn language(grammar: &Grammar) -> TokenStream {
    let types: Vec<_> = grammar.nonterminals.iter().map(|n| &n.name).collect();
    let stores: Vec<_> = types.iter().map(|name| method_name(name)).collect();
    let kinds: Vec<usize> = (0..types.len()).collect();
    let (root, tables) = (types[0], tables::emit(grammar));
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

/// A delta alone is hard to read, so the module's page shows the whole grammar.
fn rustdoc(grammar: &Grammar) -> String {
    let entry = |Nonterminal { name, record, productions, .. }: &Nonterminal| {
        if *record {
            return format!("{name} {}\n", carrier::definition(&productions[0]));
        }
        let lines =
            productions.iter().map(|p| format!("    {} {}\n", p.name, carrier::definition(p)));
        format!("{name} {{\n{}}}\n", lines.collect::<String>())
    };
    let entries: String = grammar.nonterminals.iter().map(entry).collect();
    format!("\n\n# Grammar\n\n```text\n{entries}```")
}
