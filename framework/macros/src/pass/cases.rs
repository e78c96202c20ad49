//! Adds the cases that a method leaves out, and reports those that cannot be generated.
//!
//! A case is *plain* if it copies a production that has not changed, in and through methods that
//! have nothing to hand on. Those are always added. The others are added only to a `match` that is
//! incomplete without them, since they ask more of the method than it may be able to give.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::spanned::Spanned;
use syn::{Error, ExprMatch, Ident, ImplItemFn, parse_quote};

use super::arms;
use super::calls::{Caller, Methods};
use super::copy::Case;
use super::header::Header;
use super::method::{Gives, Method, declared};
use crate::grammar::{Production, id_type, method_name};

pub struct Cases<'a> {
    pub header: &'a Header,
    pub methods: Methods<'a>,
}

/// What became of one method.
#[derive(Default)]
pub struct Completed {
    /// Whether it got a case that is not plain.
    pub was_open: bool,
    pub error: Option<Error>,
}

impl<'a> Cases<'a> {
    pub fn complete(&mut self, code: &mut ImplItemFn, method: &Method<'a>) -> Completed {
        let caller = Caller {
            method: method.clone(),
            locals: code.block.stmts.iter().filter_map(declared).collect(),
        };
        let Some(cases) = arms::final_match(code) else { return Completed::default() };
        let is_strict = self.header.strict && method.is_written;
        let takes_plain = method.is_plain() && !is_strict;
        if let Some(pattern) = arms::catch_all(&cases.arms).filter(|_| takes_plain) {
            let message = "this arm would hide every case that `#[pass]` writes; leave it out";
            return Completed { was_open: false, error: Some(Error::new(pattern.span(), message)) };
        }
        let (named, by_reference) =
            (arms::named(&cases.arms), arms::is_on_node_itself(cases, method));
        let was_open = self.is_open(cases, method);

        let mut forgotten = Vec::new();
        for case in self.cases(method) {
            if !(was_open || (takes_plain && self.is_plain(&case, method))) {
                continue;
            }
            match self.body(&case, &caller) {
                Ok(body) => push_arm(cases, case.pattern(by_reference), body),
                Err(_) if named.contains(&case.production.name) => {}
                Err(obstacle) => forgotten.push((case.production, obstacle)),
            }
        }
        Completed { was_open, error: self.report(cases, method, &forgotten) }
    }

    fn cases(&self, method: &Method<'a>) -> Vec<Case<'a>> {
        let (header, owner) = (self.header, method.takes);
        owner.productions.iter().map(|production| Case { header, owner, production }).collect()
    }

    fn is_plain(&self, case: &Case, method: &Method) -> bool {
        let Methods { from, to, .. } = self.methods;
        let is_plain = |child: &Ident| {
            self.methods.named(&method_name(child)).is_none_or(|it| it.is_plain() || !it.is_written)
        };
        let twin =
            to.nonterminal(&case.owner.name).and_then(|owner| case.twin(owner, from, to).ok());
        method.is_plain()
            && !self.header.strict
            && twin.is_some_and(|twin| twin.is_same)
            && case.production.symbols().filter(|it| from.is_child(it)).all(is_plain)
    }

    /// Whether the `match` is on the method's node, and lacks a case that is not plain.
    fn is_open(&self, cases: &ExprMatch, method: &Method<'a>) -> bool {
        let is_on_node = arms::is_on_node(cases, method) || arms::is_on_node_itself(cases, method);
        let Some(certain) = arms::all_named(arms::unguarded(&cases.arms)) else { return false };
        let is_lacking =
            |case: &Case| !certain.contains(&case.production.name) && !self.is_plain(case, method);
        (is_on_node || (method.is_plain() && !self.header.strict))
            && !matches!(method.gives, Gives::Other)
            && certain.iter().all(|name| method.takes.production(name).is_some())
            && self.cases(method).iter().any(is_lacking)
    }

    /// What a case does, or else the sentence that says why the user must write it.
    fn body(&mut self, case: &Case<'a>, caller: &Caller<'a>) -> Result<TokenStream, String> {
        let (Methods { from, to, .. }, method, title) =
            (&self.methods, &caller.method, case.title());
        let target = match method.gives {
            Gives::Node(target, _) => Some(target),
            // It may well be the translation, and put its nodes aside.
            _ if method.is_namesake() && to.is_child(&case.owner.name) => {
                to.nonterminal(&case.owner.name)
            }
            _ => None,
        };
        if let Some(Err(obstacle)) = target.map(|target| case.twin(target, from, to)) {
            return Err(format!("{obstacle}, so this pass must translate it"));
        }
        if self.header.strict {
            return Err(format!("this pass is strict, so it must translate `{title}`"));
        }
        let body = case.body(caller, &mut self.methods);
        body.map_err(|obstacle| format!("{obstacle}, so this pass must translate `{title}`"))
    }

    /// One error for all the forgotten cases, with the arms to add.
    fn report(
        &self,
        cases: &mut ExprMatch,
        method: &Method,
        forgotten: &[(&Production, String)],
    ) -> Option<Error> {
        let (_, reason) = forgotten.first()?;
        // Otherwise rustc would add an error of its own, and suggest `_ =>`.
        push_arm(cases, quote!(_), quote!(unreachable!()));

        let (from, to, owner) = (&self.methods.from.name, &self.methods.to.name, method.takes);
        let arms = forgotten.iter().map(|(production, _)| {
            let names: Vec<_> = production.field_names().iter().map(ToString::to_string).collect();
            let fields = if names.is_empty() {
                String::new()
            } else {
                format!(" {{ {} }}", names.join(", "))
            };
            format!("\n    {from}::{}{fields} => todo!(),", owner.title_of(production))
        });
        let (name, id) = (method_name(&owner.name), id_type(&owner.name));
        let (span, advice): (Span, String) = match method.family.as_str() {
            _ if method.is_written => (cases.match_token.span, "add".to_owned()),
            "" => {
                let signature =
                    format!("fn {name}(&mut self, cx: &Cx, {name}: &{from}::{id}) -> {to}::{id}");
                (
                    self.header.to.span(),
                    format!("add `{signature}`, ending in `match &cx[{name}]` with"),
                )
            }
            family => (
                self.header.to.span(),
                format!("add a method `{family}_{name}`, ending in a `match` with"),
            ),
        };
        Some(Error::new(span, format!("{reason}\n{advice}:{}", arms.collect::<String>())))
    }
}

fn push_arm(cases: &mut ExprMatch, pattern: TokenStream, body: TokenStream) {
    if let Some(last) = cases.arms.last_mut() {
        last.comma.get_or_insert_default();
    }
    cases.arms.push(parse_quote! {
        #[allow(unreachable_patterns, unused_mut, for_loops_over_fallibles, clippy::all)]
        #pattern => #body,
    });
}
