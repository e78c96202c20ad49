//! Expands `expr!(…)`, `stmt!(…)` and the like in a method: as a pattern in the notation of the
//! input, and as an expression in that of the output.

mod build;
mod parse;
mod pattern;
mod terminals;
mod words;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser as _};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Arm, Error, Expr, ExprMatch, Ident, ImplItemFn, Macro, Pat, PatIdent, Result, Stmt};
use syn::{Token, parse_quote};

use self::build::Build;
use self::parse::{Form, Parser};
use self::pattern::Pattern;
use self::words::{Hole, Kind, Vocabulary};
use super::calls::{Caller, Methods};
use super::header::Header;
use super::method::{Method, declared, mentions, parameter};
use crate::grammar::{Grammar, method_name};

pub fn expand<'a>(
    code: &mut ImplItemFn,
    method: Option<&Method<'a>>,
    header: &Header,
    methods: &mut Methods<'a>,
) -> Vec<Error> {
    let cx = ["Cx", "Builder", "Tree"].iter().find_map(|name| parameter(&code.sig, name));
    let cx = cx.or(method.map(|method| &method.cx)).cloned();
    let caller = method.map(|method| Caller { method: method.clone(), locals: Vec::new() });
    let (bound, variables, errors) = Default::default();
    let mut expander = Expander { header, methods, cx, caller, bound, variables, errors };
    for stmt in &mut code.block.stmts {
        expander.visit_stmt_mut(stmt);
        expander.caller.iter_mut().for_each(|caller| caller.locals.extend(declared(stmt)));
    }
    expander.errors
}

/// Variables that hold parts of the input, each with its symbols.
type Bound = Vec<(Ident, Vec<Ident>)>;

struct Expander<'a, 'm> {
    header: &'m Header,
    methods: &'m mut Methods<'a>,
    cx: Option<Ident>,
    caller: Option<Caller<'a>>,
    /// What the patterns of the enclosing arms have bound.
    bound: Bound,
    variables: usize,
    errors: Vec<Error>,
}

/// What the templates in one pattern come to.
#[derive(Default)]
struct Matched {
    guards: Vec<TokenStream>,
    bound: Bound,
    has_failed: bool,
}

impl VisitMut for Expander<'_, '_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Macro(call) => match self.expression(&call.mac) {
                Some(built) => *expr = built,
                None => self.enter(expr),
            },
            Expr::Let(test) => {
                self.visit_expr_mut(&mut test.expr);
                let Matched { guards, .. } = self.patterns(&mut test.pat);
                if !guards.is_empty() {
                    *expr = Expr::Verbatim(quote!(#test #(&& #guards)*));
                }
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_stmt_mut(&mut self, stmt: &mut Stmt) {
        match stmt {
            Stmt::Macro(call) if self.may_hold_template(call.to_token_stream()) => {
                let mut expr = Expr::Macro(syn::ExprMacro {
                    attrs: call.attrs.clone(),
                    mac: call.mac.clone(),
                });
                self.visit_expr_mut(&mut expr);
                *stmt = Stmt::Expr(expr, call.semi_token);
            }
            Stmt::Local(local) => {
                let whole = local.pat.clone();
                if !self.patterns(&mut local.pat).guards.is_empty() {
                    self.errors.push(Error::new_spanned(
                        whole,
                        "a nested pattern needs `if let` or `match`",
                    ));
                }
                visit_mut::visit_local_mut(self, local);
            }
            Stmt::Item(_) => {}
            _ => visit_mut::visit_stmt_mut(self, stmt),
        }
    }

    fn visit_expr_match_mut(&mut self, cases: &mut ExprMatch) {
        self.visit_expr_mut(&mut cases.expr);
        let arms = std::mem::take(&mut cases.arms).into_iter();
        let arms: Vec<Arm> = arms.flat_map(|arm| self.alternatives(arm)).collect();
        cases.arms = arms.into_iter().map(|arm| self.arm(arm)).collect();
    }
}

impl<'a> Expander<'a, '_> {
    /// An arm for each side of a `|`, since each may need guards of its own.
    fn alternatives(&self, mut arm: Arm) -> Vec<Arm> {
        let (pattern, guard) = unguard(&arm.pat);
        let Pat::Or(choice) = &pattern else { return vec![arm] };
        if !choice.cases.iter().any(
            |case| matches!(case, Pat::Macro(it) if names_template(&it.mac, self.methods.from)),
        ) {
            return vec![arm];
        }
        arm.comma.get_or_insert_default();
        let guards = Vec::from_iter(guard.map(|guard| guard.into_token_stream()));
        choice
            .cases
            .iter()
            .map(|case| Arm { pat: guarded(case.clone(), &guards), ..arm.clone() })
            .collect()
    }

    fn arm(&mut self, mut arm: Arm) -> Arm {
        let (mut pattern, mut guard) = unguard(&arm.pat);
        let Matched { mut guards, bound, has_failed } = self.patterns(&mut pattern);
        if has_failed {
            // The error has been given. What the arm was to bind or to cover is no second mistake.
            return parse_quote!(#[allow(unreachable_patterns)] (_ | _) => unreachable!(),);
        }
        let outer = self.bound.clone();
        self.bound.extend(bound);
        let mut rebound = Rebound(Vec::new());
        rebound.visit_arm_mut(&mut arm);
        self.bound.retain(|(name, _)| !rebound.0.contains(name));
        guard.iter_mut().chain([&mut *arm.body]).for_each(|expr| self.visit_expr_mut(expr));
        self.bound = outer;

        if !guards.is_empty() {
            arm.attrs.push(parse_quote!(#[allow(irrefutable_let_patterns)]));
            guard = guard.map(|own| if has_or(&own) { parse_quote!((#own)) } else { own });
        }
        guards.extend(guard.map(|guard| guard.into_token_stream()));
        Arm { pat: guarded(pattern, &guards), ..arm }
    }

    /// Expands each template within a pattern.
    fn patterns(&mut self, pattern: &mut Pat) -> Matched {
        struct Finder<'f>(&'f mut dyn FnMut(&mut Pat));
        impl VisitMut for Finder<'_> {
            fn visit_pat_mut(&mut self, pattern: &mut Pat) {
                visit_mut::visit_pat_mut(self, pattern);
                self.0(pattern);
            }
        }
        let mut matched = Matched::default();
        Finder(&mut |pattern| {
            let Pat::Macro(call) = pattern else { return };
            match self.pattern(&call.mac, &mut matched) {
                Ok(expanded) => *pattern = expanded.unwrap_or(pattern.clone()),
                Err(error) => {
                    self.errors.push(error);
                    (*pattern, matched.has_failed) = (parse_quote!(_), true);
                }
            }
        })
        .visit_pat_mut(pattern);
        matched
    }

    fn pattern(&mut self, call: &Macro, matched: &mut Matched) -> Result<Option<Pat>> {
        let Some((form, cx)) = self.read(call, self.methods.from, &|_| None)? else {
            return Ok(None);
        };
        let (language, variables) = (&self.header.from, &mut self.variables);
        let mut writer =
            Pattern { language, cx: &cx, guards: Vec::new(), bound: Vec::new(), variables };
        let pattern = Pat::parse_single.parse2(writer.node(&form)?)?;
        matched.guards.extend(writer.guards);
        matched.bound.extend(writer.bound);
        Ok(Some(pattern))
    }

    /// The code for a macro call, if that is a template.
    fn expression(&mut self, call: &Macro) -> Option<Expr> {
        let all = self.bound.clone();
        let bound = |hole: &Hole| {
            all.iter().rfind(|(name, _)| Some(name) == hole.name.as_ref()).map(|it| it.1.clone())
        };
        let built =
            self.read(call, self.methods.to, &|hole| bound(hole)?.first().cloned()).transpose()?;
        let built = built.and_then(|(form, cx)| {
            let Self { header, methods, caller, .. } = self;
            Build { language: &header.to, cx: &cx, methods, caller: caller.as_ref(), bound: &bound }
                .element(&form)
        });
        Some(Expr::Verbatim(built.unwrap_or_else(Error::into_compile_error)))
    }

    /// What a template says, and the parameter that it works through. A macro of the user's own that
    /// has a nonterminal's name is known by its arguments, and gives nothing.
    fn read(
        &self,
        call: &Macro,
        grammar: &'a Grammar,
        bound: &dyn Fn(&Hole) -> Option<Ident>,
    ) -> Result<Option<(Form<'a>, Ident)>> {
        let is_named =
            |it: &&crate::grammar::Nonterminal| call.path.is_ident(&method_name(&it.name));
        let Some(nonterminal) = grammar.nonterminals.iter().find(is_named) else { return Ok(None) };
        let vocabulary = Vocabulary::of(grammar);
        let has_hole = call.tokens.to_string().contains('#');
        let words = match vocabulary.split(call.tokens.clone()) {
            Err(_) if !has_hole => return Ok(None),
            words => words?,
        };
        let is_template = has_hole
            || matches!(words.first().map(|it| &it.kind), Some(Kind::Spelt(first)) if vocabulary.has(first));
        let uses_cx = mentions(call.tokens.clone(), &|word| Some(word) == self.cx.as_ref());
        let form = match Parser::new(grammar, &vocabulary, &words, bound)
            .whole(nonterminal, call.delimiter.span().close())
        {
            _ if uses_cx && !has_hole => return Ok(None),
            Err(_) if !is_template => return Ok(None),
            form => form?,
        };
        let lacking = || {
            Error::new_spanned(&call.path, "a template needs a parameter `cx: &Cx` in its method")
        };
        Ok(Some((form, self.cx.clone().ok_or_else(lacking)?)))
    }

    /// Looks for templates among the arguments of another macro, such as `vec!` or `matches!`.
    fn enter(&mut self, expr: &mut Expr) {
        let Expr::Macro(syn::ExprMacro { mac: call, .. }) = expr else { return };
        if !self.may_hold_template(call.tokens.clone()) {
            return;
        }
        let as_match = |input: ParseStream| {
            let (tested, _, arm): (Expr, Token![,], TokenStream) =
                (input.parse()?, input.parse()?, input.parse()?);
            syn::parse2(quote!(match #tested { #arm => true, _ => false }))
        };
        if let Some(Ok(cases)) =
            call.path.is_ident("matches").then(|| call.parse_body_with(as_match))
        {
            *expr = cases;
            self.visit_expr_mut(expr);
            *expr = Expr::Verbatim(
                quote!(::std::convert::identity({ #[allow(clippy::all)] let __holds = #expr; __holds })),
            );
        } else if let Ok(mut arguments) =
            call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
        {
            arguments.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
            call.tokens = arguments.into_token_stream();
        }
    }

    fn may_hold_template(&self, tokens: TokenStream) -> bool {
        let (text, Methods { from, to, .. }) =
            (tokens.to_string().replace(' ', ""), &*self.methods);
        from.nonterminals
            .iter()
            .chain(&to.nonterminals)
            .any(|it| text.contains(&format!("{}!", method_name(&it.name))))
    }
}

fn names_template(call: &Macro, grammar: &Grammar) -> bool {
    grammar.nonterminals.iter().any(|it| call.path.is_ident(&method_name(&it.name)))
}

fn unguard(pattern: &Pat) -> (Pat, Option<Expr>) {
    match pattern {
        Pat::Guard(guarded) => ((*guarded.pat).clone(), Some((*guarded.guard).clone())),
        _ => (pattern.clone(), None),
    }
}

fn guarded(pattern: Pat, guards: &[TokenStream]) -> Pat {
    if guards.is_empty() {
        return pattern;
    }
    let (attrs, if_token, guard) =
        (Vec::new(), Default::default(), Expr::Verbatim(quote!(#(#guards)&&*)));
    Pat::Guard(syn::PatGuard { attrs, pat: pattern.into(), if_token, guard: guard.into() })
}

fn has_or(guard: &Expr) -> bool {
    matches!(guard, Expr::Binary(binary) if matches!(binary.op, syn::BinOp::Or(_)))
}

/// The variables that Rust's own patterns bind, and that so no longer hold what a hole did.
struct Rebound(Vec<Ident>);

impl VisitMut for Rebound {
    fn visit_pat_ident_mut(&mut self, binding: &mut PatIdent) {
        self.0.push(binding.ident.clone());
        binding.subpat.iter_mut().for_each(|(_, inner)| self.visit_pat_mut(inner));
    }
}
