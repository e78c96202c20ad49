//! Writes the cases and the methods that a pass leaves out, and reports those it cannot write.

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::spanned::Spanned;
use syn::{Error, ExprMatch, Ident, ImplItem, ImplItemFn, ItemImpl, parse_quote};

use super::arms;
use super::header::Header;
use super::idle::{self, Idle};
use super::translator::{Translator, final_match};
use crate::grammar::{Field, Grammar, Nonterminal, Production, Shape, id_type, method_name};

pub struct Cases<'a> {
    pub header: &'a Header,
    pub from: &'a Grammar,
    pub to: &'a Grammar,
    /// What the methods that have been completed only copy.
    pub idle: Vec<Idle>,
}

impl<'a> Cases<'a> {
    /// Completes the user's methods, then adds each missing one that something calls.
    pub fn complete(&mut self, item: &mut ItemImpl) -> Vec<Error> {
        let irregular = self.irregular(item);
        let mut errors = Vec::new();
        for method in methods(item) {
            for nonterminal in &self.from.nonterminals {
                errors.extend(self.complete_method(method, nonterminal, &irregular, None));
            }
        }
        while let Some(nonterminal) = self.wanted(item) {
            let mut method = self.empty_method(nonterminal);
            let site = Some(self.header.to.span());
            errors.extend(self.complete_method(&mut method, nonterminal, &irregular, site));
            item.items.push(ImplItem::Fn(method));
        }
        errors
    }

    /// The nonterminals whose method a generated case cannot call.
    fn irregular(&self, item: &mut ItemImpl) -> HashSet<String> {
        let mut irregular = HashSet::new();
        for method in methods(item) {
            for nonterminal in &self.from.nonterminals {
                let regular = Translator::of(method, nonterminal).is_some_and(|t| t.regular);
                if method.sig.ident == method_name(&nonterminal.name) && !regular {
                    irregular.insert(nonterminal.name.to_string());
                }
            }
        }
        irregular
    }

    /// A nonterminal whose method is called, as the root's always is, but not yet defined.
    fn wanted(&self, item: &mut ItemImpl) -> Option<&'a Nonterminal> {
        let mut called = HashSet::from([method_name(&self.from.nonterminals[0].name).to_string()]);
        find_calls(item.to_token_stream(), &mut called);
        for method in methods(item) {
            called.remove(&method.sig.ident.to_string());
        }
        self.from.nonterminals.iter().find(|nonterminal| {
            called.contains(&method_name(&nonterminal.name).to_string())
                && self.to.nonterminal(&nonterminal.name).is_some()
        })
    }

    fn empty_method(&self, nonterminal: &Nonterminal) -> ImplItemFn {
        let Header { from, to, .. } = self.header;
        let (name, id) = (method_name(&nonterminal.name), id_type(&nonterminal.name));
        parse_quote! {
            fn #name(&mut self, cx: &#from::__rt::Cx, node: &#from::#id) -> #to::#id {
                match &cx[node] {}
            }
        }
    }

    /// `site` is where to report a method that the user did not write.
    fn complete_method(
        &mut self,
        method: &mut ImplItemFn,
        nonterminal: &Nonterminal,
        irregular: &HashSet<String>,
        site: Option<Span>,
    ) -> Option<Error> {
        let translator = Translator::of(method, nonterminal)?;
        let written_out = self.header.strict && site.is_none();
        let named = idle::named(method, nonterminal, &translator).filter(|_| translator.regular);
        let error = match final_match(method) {
            Some(cases) if translator.regular && !written_out => {
                self.add_cases(cases, nonterminal, &translator, irregular, site)
            }
            Some(cases) if written_out => self.add_cases_strictly(cases, nonterminal),
            _ => None,
        };
        translator.wrap(method);
        if let Some(idle) = named.and_then(|named| self.idle(nonterminal, &named, irregular)) {
            translator.prefer_swept(method);
            self.idle.push(idle);
        }
        error
    }

    /// The productions that are left to generated cases, if there are any.
    fn idle(
        &self,
        owner: &Nonterminal,
        named: &[Ident],
        irregular: &HashSet<String>,
    ) -> Option<Idle> {
        let copies = owner.productions.iter().enumerate().filter_map(|(index, production)| {
            let is_idle = !named.contains(&production.name)
                && self.obstacle(owner, production, irregular).is_none();
            let (pattern, copy) = is_idle
                .then(|| self.rebuilt(owner, production, |_, id| quote!(cx.copy_of(#id))))?;
            Some((index, quote!(#pattern => #copy)))
        });
        let copies: Vec<_> = copies.collect();
        (!copies.is_empty()).then(|| Idle { nonterminal: owner.name.clone(), copies })
    }

    fn add_cases(
        &self,
        cases: &mut ExprMatch,
        nonterminal: &Nonterminal,
        translator: &Translator,
        irregular: &HashSet<String>,
        site: Option<Span>,
    ) -> Option<Error> {
        if let Some(pattern) = arms::catch_all(&cases.arms) {
            let message = "this arm would hide every case that `#[pass]` writes; leave it out";
            return Some(Error::new(pattern.span(), message));
        }
        let named = arms::named(&cases.arms);
        let mut forgotten = Vec::new();
        for production in &nonterminal.productions {
            match self.obstacle(nonterminal, production, irregular) {
                None => push_arm(cases, self.copy(nonterminal, production, translator)),
                Some(_) if named.contains(&production.name) => {}
                Some(obstacle) => forgotten.push((production, obstacle)),
            }
        }
        let span = site.unwrap_or(cases.match_token.span);
        self.report(cases, nonterminal, &forgotten, span, site.is_some())
    }

    /// Adds no case, but words the error for a forgotten one.
    fn add_cases_strictly(
        &self,
        cases: &mut ExprMatch,
        nonterminal: &Nonterminal,
    ) -> Option<Error> {
        let named = arms::named(&cases.arms);
        let is_named = |production: &&Production| named.contains(&production.name);
        let matches_node = nonterminal.productions.iter().any(|production| is_named(&production));
        if !matches_node || arms::catch_all(&cases.arms).is_some() {
            return None;
        }
        let forgotten = nonterminal.productions.iter().filter(|production| !is_named(production));
        let forgotten: Vec<_> = forgotten.map(|p| (p, strictness(nonterminal, p))).collect();
        let span = cases.match_token.span;
        self.report(cases, nonterminal, &forgotten, span, false)
    }

    /// Why the case for a production cannot be generated, if it cannot.
    fn obstacle(
        &self,
        owner: &Nonterminal,
        production: &Production,
        irregular: &HashSet<String>,
    ) -> Option<String> {
        let (title, target) = (owner.title_of(production), &self.to.name);
        let twin = self.to.nonterminal(&owner.name).filter(|twin| twin.record == owner.record);
        let Some(twin) = twin.and_then(|twin| twin.production(&production.name)) else {
            return Some(format!("`{target}` has no `{title}`, so this pass must translate it"));
        };
        let is_kept = |field: &Field| {
            twin.field(&field.name).is_some_and(|same| {
                (same.shape, &same.symbol, self.to.is_child(same))
                    == (field.shape, &field.symbol, self.from.is_child(field))
            })
        };
        if twin.fields.len() != production.fields.len() || !production.fields.iter().all(is_kept) {
            return Some(format!(
                "`{title}` has other fields in `{target}`, so this pass must translate it"
            ));
        }
        if self.header.strict {
            return Some(strictness(owner, production));
        }
        let held = production.fields.iter().find(|f| irregular.contains(&f.symbol.to_string()))?;
        let method = method_name(&held.symbol);
        Some(format!(
            "`{method}` has a signature of its own, so this pass must translate `{title}`"
        ))
    }

    /// The case that rebuilds a node from its translated children.
    fn copy(&self, owner: &Nonterminal, production: &Production, by: &Translator) -> TokenStream {
        let Translator { this, cx, .. } = by;
        let (pattern, copy) = self.rebuilt(owner, production, |field, id| {
            let method = method_name(&field.symbol);
            quote!(#this.#method(#cx, #id))
        });
        quote!(#pattern => #cx.add(#copy))
    }

    /// The pattern for a production, and its twin with what `child` writes for each child.
    fn rebuilt(
        &self,
        owner: &Nonterminal,
        production: &Production,
        child: impl Fn(&Field, &Ident) -> TokenStream,
    ) -> (TokenStream, TokenStream) {
        let names = production.field_names();
        let bindings: Vec<_> = names.iter().map(|name| format_ident!("__{name}")).collect();
        let values = production.fields.iter().zip(&bindings).map(|(field, binding)| {
            if !self.from.is_child(field) {
                return quote!(::std::clone::Clone::clone(#binding));
            }
            let each = child(field, &format_ident!("__child"));
            let each = quote!(map(|__child| #each));
            match field.shape {
                Shape::One => child(field, binding),
                Shape::Optional => quote!(#binding.as_ref().#each),
                Shape::List => quote!(#binding.iter().#each.collect()),
            }
        });
        let (Header { from, to, .. }, path) = (self.header, owner.path_of(production));
        (
            quote!(#from::#path { #(#names: #bindings),* }),
            quote!(#to::#path { #(#names: #values),* }),
        )
    }

    /// One error for all the forgotten cases, with the arms to add.
    fn report(
        &self,
        cases: &mut ExprMatch,
        owner: &Nonterminal,
        forgotten: &[(&Production, String)],
        span: Span,
        whole_method: bool,
    ) -> Option<Error> {
        let (_, reason) = forgotten.first()?;
        // Otherwise rustc would add an error of its own, and suggest `_ =>`.
        push_arm(cases, quote!(_ => unreachable!()));

        let (from, to) = (&self.from.name, &self.to.name);
        let arms = forgotten.iter().map(|(production, _)| {
            let names: Vec<_> = production.field_names().iter().map(ToString::to_string).collect();
            let fields = if names.is_empty() {
                String::new()
            } else {
                format!(" {{ {} }}", names.join(", "))
            };
            format!("\n    {from}::{}{fields} => todo!(),", owner.title_of(production))
        });
        let arms: String = arms.collect();
        let (name, id) = (method_name(&owner.name), id_type(&owner.name));
        let advice = if whole_method {
            format!(
                "add `fn {name}(&mut self, cx: &Cx, {name}: &{from}::{id}) -> {to}::{id}`, \
                 ending in `match &cx[{name}]` with"
            )
        } else {
            "add".to_owned()
        };
        Some(Error::new(span, format!("{reason}\n{advice}:{arms}")))
    }
}

fn strictness(owner: &Nonterminal, production: &Production) -> String {
    format!("this pass is strict, so it must translate `{}`", owner.title_of(production))
}

fn push_arm(cases: &mut ExprMatch, arm: TokenStream) {
    if let Some(last) = cases.arms.last_mut() {
        last.comma.get_or_insert_default();
    }
    cases.arms.push(parse_quote!(#[allow(unreachable_patterns)] #arm,));
}

fn methods(item: &mut ItemImpl) -> impl Iterator<Item = &mut ImplItemFn> {
    item.items.iter_mut().filter_map(|item| match item {
        ImplItem::Fn(method) => Some(method),
        _ => None,
    })
}

/// Finds each `self.name` and `Self::name`. It reads tokens, so as to see inside macro calls.
fn find_calls(tokens: TokenStream, called: &mut HashSet<String>) {
    let mut before: [String; 3] = Default::default();
    for token in tokens {
        let text = match token {
            TokenTree::Group(group) => {
                find_calls(group.stream(), called);
                String::new()
            }
            other => other.to_string(),
        };
        if before[1..] == ["self", "."] || before == ["Self", ":", ":"] {
            called.insert(text.clone());
        }
        before.rotate_left(1);
        before[2] = text;
    }
}
