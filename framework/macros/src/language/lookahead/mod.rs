//! Checks that the reader can always decide by one token, or at a `(` by two.
//!
//! This is the LL(1) condition with four allowances, which the reader shares: productions may
//! start alike, a production that starts with its own nonterminal is an infix operator, one that
//! is only a list of its own nonterminal lets any number stand where one does, and a list may leave
//! its last item to the field after it.

mod sets;
mod tokens;

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Error, Result};

use self::sets::{Rule, Sets, Step};
use self::tokens::{Conditions, Head, Heads, Token, overlaps};
use crate::grammar::{Grammar, Item, Production, SPACE, Shown};

/// Fails on a certain conflict. For those that depend on a terminal's words, this gives assertions
/// to stand in the language's module.
pub fn check(grammar: &Grammar) -> Result<TokenStream> {
    let sets = Sets::of(grammar, sets_operands_side_by_side(grammar));
    let mut conflicts: Vec<Conflict> =
        sets.rules.iter().flat_map(|it| sets.conflicts(it)).collect();
    // Of the productions in a conflict, one that this delta wrote is the one to point at.
    conflicts.sort_by_key(|conflict| conflict.production.is_inherited);
    if let Some(certain) = conflicts.iter().find(|conflict| conflict.conditions.is_empty()) {
        return Err(Error::new(certain.production.name.span(), certain.message()));
    }
    let mut asserted = BTreeSet::new();
    conflicts.retain(|conflict| asserted.insert(conflict.conditions.clone()));
    Ok(conflicts.iter().map(Conflict::assertion).collect())
}

/// Where only a space parts two operands, `a -b` and `a (b)` must not be one as well. Elsewhere
/// they stand on lines of their own, and a grammar is not refused for that.
fn sets_operands_side_by_side(grammar: &Grammar) -> bool {
    let is_spaced = |item: &Item| match item {
        Item::Field(Shown { separator: Some(separator), .. }) => separator.value() == SPACE,
        _ => false,
    };
    grammar.s_expressions || grammar.productions().flat_map(|(_, it)| it.items()).any(is_spaced)
}

struct Conflict<'a> {
    production: &'a Production,
    problem: String,
    conditions: Conditions,
}

impl Conflict<'_> {
    fn message(&self) -> String {
        let reason = |[one, other]: &[Token; 2]| format!(", since {one} can be {other}");
        let reasons: String = self.conditions.iter().map(reason).collect();
        let (problem, advice) = self.problem.split_once(';').expect("it has advice");
        format!("a dump could not be read back: {problem}{reasons};{advice}")
    }

    fn assertion(&self) -> TokenStream {
        let shared = self.conditions.iter().map(|pair| {
            let [one, other] = pair.each_ref().map(Token::words);
            quote!(__rt::share_a_word(#one, #other))
        });
        let (holds, message) = (quote!(#(#shared)&&*), self.message());
        quote_spanned! { self.production.name.span() =>
            const _: () = if #holds { panic!("{}", #message) };
        }
    }
}

type Problems = Vec<(String, Conditions)>;

impl<'a> Sets<'a> {
    fn conflicts(&self, rule: &Rule<'a>) -> Vec<Conflict<'a>> {
        let mut problems = self.left_recursion(rule);
        problems.extend(self.open_ends(rule));
        problems.extend(self.rules.iter().flat_map(|other| self.rivalry(rule, other)));
        let production = rule.production;
        problems
            .into_iter()
            .map(|(problem, conditions)| Conflict { production, problem, conditions })
            .collect()
    }

    /// Whether the reader would come back to this nonterminal without having read anything.
    fn left_recursion(&self, rule: &Rule) -> Problems {
        let (mut reached, mut waiting) = (BTreeSet::new(), Vec::new());
        waiting.extend(self.leading(&rule.steps).filter(|_| !rule.is_infix()));
        while let Some(step) = waiting.pop() {
            match step {
                Step::Child(child) if reached.insert(*child) => {
                    let rules =
                        self.rules.iter().filter(|it| it.nonterminal == *child && !it.is_infix());
                    waiting.extend(rules.flat_map(|rule| self.leading(&rule.steps)));
                }
                Step::Many(item, _) | Step::ManyAndLast(item) => waiting.push(item),
                Step::Maybe(inner) | Step::Tuple(inner) => waiting.extend(self.leading(inner)),
                Step::Child(_) | Step::Token(_) => {}
            }
        }
        let problem =
            format!("`{}` can start with itself; start it with a word", rule.production.name);
        Vec::from_iter(reached.contains(&rule.nonterminal).then_some((problem, Conditions::new())))
    }

    /// The steps up to the first that cannot be empty.
    fn leading<'s>(&self, steps: &'s [Step]) -> impl Iterator<Item = &'s Step> + use<'s> {
        let solid = steps.iter().position(|step| !self.may_be_empty(step));
        steps.iter().take(solid.map_or(steps.len(), |last| last + 1))
    }

    /// Where the reader cannot tell whether a part of the production has ended.
    fn open_ends(&self, rule: &Rule) -> Problems {
        let mut clashes = Vec::new();
        self.walk(&rule.steps, &self.known[rule.nonterminal].follow, &mut |step, after| {
            clashes.extend(overlaps(&self.continuations(step), after));
        });
        self.walk(rule.own_steps(), &Heads::new(), &mut |step, after| {
            if let Step::Child(child) = step {
                clashes.extend(overlaps(&self.known[*child].operators, after));
            }
        });
        let problem = |head: Head| {
            format!(
                "{head} could go on with a part of `{}` or come after it; \
                 close that part with a word such as \"end\"",
                rule.production.name
            )
        };
        clashes.into_iter().map(|(head, conditions)| (problem(head), conditions)).collect()
    }

    /// Why two productions cannot be told apart where they part ways, if they cannot.
    fn rivalry(&self, rule: &Rule, other: &Rule) -> Problems {
        let (name, rival) = (&rule.production.name, &other.production.name);
        if rule.nonterminal != other.nonterminal
            || name == rival
            || rule.is_infix() != other.is_infix()
        {
            return Vec::new();
        }
        let (mut rests, mut so_far) = ([&rule.steps[..], &other.steps], Conditions::new());
        while let [[ours, our_rest @ ..], [theirs, their_rest @ ..]] = rests {
            match (ours, theirs) {
                (Step::Token(ours), Step::Token(theirs)) => {
                    let Some(conditions) = ours.overlap(theirs) else { return Vec::new() };
                    so_far.extend(conditions);
                }
                _ if ours == theirs => {}
                _ => break,
            }
            rests = [our_rest, their_rest];
        }
        let problem = |place: String, conditions: Conditions| {
            let problem =
                format!("{place}`{name}` looks like `{rival}`; give one of them a word of its own");
            (problem, &so_far | &conditions)
        };
        if let [[], []] = rests {
            return vec![problem(String::new(), Conditions::new())];
        }
        let mut after = self.known[rule.nonterminal].follow.clone();
        after.insert(Head::alone(Token::End));
        let [ours, theirs] = rests.map(|rest| self.first_before(rest, &after));
        let clashes = overlaps(&ours, &theirs).into_iter();
        clashes.map(|(head, conditions)| problem(format!("at {head}, "), conditions)).collect()
    }
}
