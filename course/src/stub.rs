//! Takes the work out of a pass's file, and leaves its outline.
//!
//! ```text
//! fn stmt(&mut self, cx: &Cx, stmt: &StmtId) -> StmtId {     fn stmt(…) -> StmtId {
//!     let label = cx.fresh("loop");
//!     match &cx[stmt] {                                  =>      match &cx[stmt] {
//!         Stmt::Exit {} => cx.goto(label),                           Stmt::Exit {} => todo!(),
//!     }                                                          }
//! }                                                          }
//! ```
//!
//! Types, signatures and comments stay. So do the constructors, without which there is no chain.

use std::collections::BTreeSet;
use std::ops::Range;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{
    Arm, Block, Expr, ExprClosure, ExprMatch, ExprMethodCall, ImplItem, Item, Local, Pat,
    Signature, Stmt,
};

use crate::module::{defined, is_pub, subjects};
use crate::text::{indentation, names, range, spliced, variables};

const TODO: &str = "todo!()";

type Names = BTreeSet<String>;
type Edits = Vec<(Range<usize>, String)>;

/// The stub of a file that [`lift`](crate::lift) has given.
pub fn stub(text: &str) -> String {
    let file = parsed(text);
    let mut edits: Edits = Vec::new();
    for (body, work) in functions(&file, text) {
        match work {
            Work::All => edits.push((range(body), outline(text, body, dispatch(body)))),
            Work::Closures => {
                let mut closures = Closures(Vec::new());
                closures.visit_block(body);
                edits.extend(closures.0.into_iter().map(|it| (it, TODO.to_owned())));
            }
        }
    }
    let top = file.attrs.last().map_or(0, |last| range(last).end);
    let allowance = "\n\n// Take this out when the pass is written.\n#![allow(unused)]";
    edits.push((top..top, allowance.to_owned()));
    spliced(text, 0..text.len(), edits)
}

/// Where the bodies of the arms stand that the file's stub leaves to fill in.
pub fn arms(text: &str) -> Vec<Range<usize>> {
    let file = parsed(text);
    let bodies = functions(&file, text).into_iter().filter(|(_, work)| *work == Work::All);
    bodies
        .filter_map(|(body, _)| dispatch(body))
        .flat_map(|it| open_arms(text, it))
        .map(range)
        .collect()
}

/// What there is to write in a function.
#[derive(PartialEq)]
enum Work {
    All,
    /// It makes the pass, and hands that its work as a closure.
    Closures,
}

fn parsed(text: &str) -> syn::File {
    syn::parse_str(text).expect("it comes from the library, which has been compiled")
}

/// The bodies that are not given whole.
fn functions<'a>(file: &'a syn::File, text: &str) -> Vec<(&'a Block, Work)> {
    let public: Vec<_> = file.items.iter().filter_map(defined).filter(|it| it.1).collect();
    let mut found = Vec::new();
    for item in &file.items {
        match item {
            Item::Fn(function) if can_be_left(&function.sig) => {
                let makes_pass = is_pub(&function.vis)
                    && ["Optimisation", "EachFunction"].iter().any(|it| gives(&function.sig, it));
                found.push((&*function.block, if makes_pass { Work::Closures } else { Work::All }));
            }
            Item::Impl(block) => {
                let is_public = public.iter().any(|(name, _)| subjects(block).contains(name));
                for member in &block.items {
                    let ImplItem::Fn(method) = member else { continue };
                    let constructs = is_public && gives(&method.sig, "Self");
                    let is_glue =
                        block.trait_.is_some() && text[range(&method.block)].lines().count() <= 3;
                    if can_be_left(&method.sig) && !constructs && !is_glue {
                        found.push((&method.block, Work::All));
                    }
                }
            }
            _ => {}
        }
    }
    found
}

/// rustc would run a `const fn`, and cannot tell what an `impl Trait` is from `todo!()`.
fn can_be_left(signature: &Signature) -> bool {
    signature.constness.is_none() && !gives(signature, "impl")
}

fn gives(signature: &Signature, word: &str) -> bool {
    names(&signature.output).contains(word)
}

/// The first `match` in a body that tells the forms of a program apart.
fn dispatch(body: &Block) -> Option<&ExprMatch> {
    struct First<'a>(Option<&'a ExprMatch>);
    impl<'a> Visit<'a> for First<'a> {
        fn visit_expr_match(&mut self, found: &'a ExprMatch) {
            // A form is a variant, or else a template such as `stmt!(…)`.
            let is_form = |name: &String| {
                (name.starts_with(char::is_uppercase) || name == "!")
                    && !["Some", "None", "Ok", "Err"].contains(&name.as_str())
            };
            match self.0 {
                Some(_) => {}
                None if found.arms.iter().any(|arm| variables(&arm.pat).iter().any(is_form)) => {
                    self.0 = Some(found)
                }
                None => visit::visit_expr_match(self, found),
            }
        }

        /// Such a `match` only picks things out, and with `todo!()` they would have no type.
        fn visit_expr_method_call(&mut self, call: &'a ExprMethodCall) {
            if call.method != "filter_map" && call.method != "flat_map" {
                visit::visit_expr_method_call(self, call);
            }
        }
    }
    let mut first = First(None);
    first.visit_block(body);
    first.0
}

/// The bodies of its arms, but for those that no case can get to. Such an arm gives up, or has a
/// comment that says "Only …".
fn open_arms<'a>(text: &str, dispatch: &'a ExprMatch) -> Vec<&'a Expr> {
    let is_given = |arm: &Arm| {
        let above = text[..range(arm).start].trim_end().lines().last().unwrap_or_default().trim();
        match &*arm.body {
            _ if above.starts_with("//") && above.contains(" Only ") => true,
            Expr::Macro(call) => call.mac.path.is_ident("unreachable"),
            Expr::MethodCall(call) => call.method.to_string().starts_with("refuse"),
            _ => false,
        }
    };
    dispatch.arms.iter().filter(|arm| !is_given(arm)).map(|arm| &*arm.body).collect()
}

/// A block with nothing left but the way to `dispatch`, and the `let`s that this needs.
fn outline(text: &str, block: &Block, dispatch: Option<&ExprMatch>) -> String {
    let leads_there =
        |stmt: &Stmt| dispatch.is_some_and(|it| range(stmt).contains(&range(it).start));
    let mut lines = Vec::new();
    let position = block.stmts.iter().position(leads_there);
    if position.is_none_or(|it| it + 1 < block.stmts.len()) {
        lines.push(TODO.to_owned());
    }
    if let Some((position, dispatch)) = position.zip(dispatch) {
        let mut way = Way { text, dispatch, edits: Vec::new() };
        way.visit_stmt(&block.stmts[position]);
        let kept = match &block.stmts[position] {
            // Arms that give nothing leave rustc no type to take apart.
            Stmt::Local(Local { pat: Pat::Tuple(_), .. }) => {
                spliced(text, range(dispatch), way.edits)
            }
            whole => spliced(text, range(whole), way.edits),
        };
        let mut needed = variables(&kept.parse::<TokenStream>().expect("its brackets still match"));
        lines.push(kept);
        for stmt in block.stmts[..position].iter().rev() {
            for (line, mentioned) in needed_part(text, stmt, &needed) {
                needed.extend(mentioned);
                lines.push(line);
            }
        }
    }
    let outer = indentation(text, range(block).end - 1);
    let lines: String = lines.iter().rev().map(|line| format!("{outer}    {line}\n")).collect();
    format!("{{\n{lines}{outer}}}")
}

/// As much of a statement as defines what is needed, last part first, each with what that needs.
fn needed_part(text: &str, stmt: &Stmt, needed: &Names) -> Vec<(String, Names)> {
    let is_variable = |name: &String| name.starts_with(char::is_lowercase) && name != "mut";
    let is_needed = |pattern: &Pat| names(pattern).intersection(needed).any(is_variable);
    match stmt {
        Stmt::Local(Local { pat: Pat::Tuple(patterns), init: Some(init), .. })
            if let Expr::Tuple(values) = &*init.expr =>
        {
            let pairs = patterns.elems.iter().zip(&values.elems).rev().filter(|it| is_needed(it.0));
            let line = |(pattern, value)| {
                (
                    format!("let {} = {};", &text[range(pattern)], &text[range(value)]),
                    variables(value),
                )
            };
            pairs.map(line).collect()
        }
        Stmt::Local(local) if !is_needed(&local.pat) => Vec::new(),
        Stmt::Local(_) | Stmt::Item(_) => vec![(text[range(stmt)].to_owned(), variables(stmt))],
        _ => Vec::new(),
    }
}

/// Collects the edits of the statement that holds the dispatch.
struct Way<'a> {
    text: &'a str,
    dispatch: &'a ExprMatch,
    edits: Edits,
}

impl Visit<'_> for Way<'_> {
    fn visit_block(&mut self, block: &Block) {
        self.edits.push((range(block), outline(self.text, block, Some(self.dispatch))));
    }

    fn visit_expr_match(&mut self, found: &ExprMatch) {
        if range(found) != range(self.dispatch) {
            return visit::visit_expr_match(self, found);
        }
        for body in open_arms(self.text, found) {
            let has_comma = self.text[range(body).end..].starts_with(',');
            self.edits.push((range(body), format!("{TODO}{}", if has_comma { "" } else { "," })));
        }
    }
}

/// Collects the bodies of the outermost closures.
struct Closures(Vec<Range<usize>>);

impl Visit<'_> for Closures {
    fn visit_expr_closure(&mut self, closure: &ExprClosure) {
        self.0.push(range(&closure.body.to_token_stream()));
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;

    #[test]
    fn a_stub_keeps_the_arms_and_what_they_need_and_no_more() {
        let text = r#"//! Opening.

pub struct Mine(u8);

impl Mine {
    pub fn new() -> Self {
        Self(0)
    }

    /// Said of it.
    fn run(&mut self, all: &[Stmt]) -> u8 {
        let secret = 7;
        let first = &all[0];
        for stmt in [first] {
            self.0 += secret;
            match stmt {
                // A hint.
                Stmt::Exit => self.0 = 1,
                Stmt::Loop(body) if body.is_empty() => {
                    self.0 = secret;
                }
                _ => unreachable!("no others are left"),
            }
        }
        self.0
    }
}

pub fn mine() -> Optimisation {
    Optimisation::new("mine", |routine, tools| routine.clear())
}
"#;
        assert_eq!(arms(text).len(), 2);
        expect![[r#"
            //! Opening.

            // Take this out when the pass is written.
            #![allow(unused)]

            pub struct Mine(u8);

            impl Mine {
                pub fn new() -> Self {
                    Self(0)
                }

                /// Said of it.
                fn run(&mut self, all: &[Stmt]) -> u8 {
                    let first = &all[0];
                    for stmt in [first] {
                        match stmt {
                            // A hint.
                            Stmt::Exit => todo!(),
                            Stmt::Loop(body) if body.is_empty() => todo!(),
                            _ => unreachable!("no others are left"),
                        }
                    }
                    todo!()
                }
            }

            pub fn mine() -> Optimisation {
                Optimisation::new("mine", |routine, tools| todo!())
            }
        "#]]
        .assert_eq(&stub(text));
    }
}
