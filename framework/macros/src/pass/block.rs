//! Completes the methods of an `impl` block, and adds each missing one that something calls.

use std::collections::{HashMap, HashSet};

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::{Error, ImplItem, ImplItemFn, ItemImpl, Visibility};

use super::calls::Methods;
use super::cases::Cases;
use super::header::Header;
use super::method::Method;
use super::{templates, wrap};
use crate::grammar::{Grammar, is_near, method_name};

/// What calls the root's method.
const RUN: &str = "Pass::run";

#[derive(Default)]
pub struct Report {
    pub errors: Vec<Error>,
    pub warnings: TokenStream,
}

pub fn complete(item: &mut ItemImpl, header: &Header, from: &Grammar, to: &Grammar) -> Report {
    let written: Vec<_> = methods(item).map(|code| Method::of(&mut code.sig, from, to)).collect();
    let all = written.iter().flatten().cloned().collect();
    let root = method_name(&from.nonterminals[0].name).to_string();
    let mut block = Block {
        cases: Cases { header, methods: Methods { from, to, all } },
        report: Report::default(),
        calls: HashMap::from([(RUN.to_owned(), HashSet::from([root]))]),
        defined: methods(item).map(|code| code.sig.ident.to_string()).collect(),
    };
    // The call may be yet to be written.
    let is_unfinished = item.to_token_stream().to_string().replace(" !", "!").contains("todo!");
    let were_open: Vec<bool> = methods(item)
        .zip(&written)
        .map(|(code, method)| block.complete(code, method.as_ref()))
        .collect();
    while let Some(method) = block.wanted() {
        let mut code = method.empty(&header.from, &header.to);
        block.defined.insert(method.name.to_string());
        block.complete(&mut code, Some(&method));
        item.items.push(ImplItem::Fn(code));
    }
    for ((code, method), was_open) in methods(item).zip(&written).zip(were_open) {
        if let (Some(method), Visibility::Inherited, false) = (method, &code.vis, is_unfinished) {
            block.check_name(method, was_open);
        }
    }
    block.report
}

struct Block<'a> {
    cases: Cases<'a>,
    report: Report,
    /// For each method, the others that it calls.
    calls: HashMap<String, HashSet<String>>,
    defined: HashSet<String>,
}

impl<'a> Block<'a> {
    /// Says whether the method could not have stood without cases that are not plain.
    fn complete(&mut self, code: &mut ImplItemFn, method: Option<&Method<'a>>) -> bool {
        let Self { cases, report, .. } = self;
        report.errors.extend(templates::expand(code, method, cases.header, &mut cases.methods));
        let completed = method.map(|method| cases.complete(code, method)).unwrap_or_default();
        report.errors.extend(completed.error);

        let mut called = HashSet::new();
        find_calls(code.block.to_token_stream(), &mut called);
        called.retain(|name| code.sig.ident != name);
        self.calls.insert(code.sig.ident.to_string(), called);

        wrap::wrap(code, method, &cases.header.from, cases.methods.from);
        completed.was_open
    }

    /// A method that is called, as the root's always is, but not yet defined.
    fn wanted(&mut self) -> Option<Method<'a>> {
        let is_wanted = |name: String| {
            !self.defined.contains(&name) && self.calls.values().any(|it| it.contains(&name))
        };
        let methods = &mut self.cases.methods;
        let planned = methods.all.iter().find(|method| is_wanted(method.name.to_string())).cloned();
        let mut lacking = methods
            .from
            .nonterminals
            .iter()
            .filter(|it| is_wanted(method_name(&it.name).to_string()));
        planned.or_else(|| lacking.find_map(|nonterminal| methods.namesake(nonterminal)))
    }

    /// Whether a call leads to a method from outside the circle of those that it calls itself.
    fn is_used(&self, name: &str) -> bool {
        let own = self.reach(name);
        let mut others = self.calls.keys().filter(|other| !own.contains(other.as_str()));
        others.any(|other| self.reach(other).contains(name))
    }

    /// A method, and all that it calls however indirectly.
    fn reach<'s>(&'s self, name: &'s str) -> HashSet<&'s str> {
        let (mut reached, mut pending) = (HashSet::new(), vec![name]);
        while let Some(name) = pending.pop() {
            if reached.insert(name) {
                pending.extend(self.calls.get(name).into_iter().flatten().map(String::as_str));
            }
        }
        reached
    }

    /// A method that nothing calls was most likely meant to have its nonterminal's name. That is an
    /// error if it counts on generated cases, and otherwise a warning.
    fn check_name(&mut self, method: &Method, was_open: bool) {
        let (Method { name, takes, .. }, proper) = (method, method_name(&method.takes.name));
        if method.is_plain() || self.is_used(&name.to_string()) {
            return;
        }
        let is_vacant = self.cases.methods.named(&proper).is_none_or(|it| !it.is_written);
        let is_misspelt = is_vacant && method.makes(&takes.name);
        let message = match is_misspelt {
            true => format!(
                "nothing calls `{name}`: the method that translates `{}` must be called `{proper}`",
                takes.name
            ),
            false => format!("nothing calls `{name}`; call it from another method of this pass"),
        };
        if was_open {
            // What the misspelt method was to do is missing too, which is no second mistake.
            self.report.errors.retain(|error| {
                !(is_misspelt && error.to_string().contains(&format!("add `fn {proper}(")))
            });
            self.report.errors.push(Error::new(name.span(), message));
        } else if is_misspelt && is_near(&name.to_string(), &proper.to_string()) {
            // This is the only warning that a macro can give on stable Rust.
            self.report.warnings.extend(quote_spanned! { name.span() =>
                const _: () = { #[deprecated = #message] const MISSPELT: () = (); MISSPELT };
            });
        }
    }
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
