//! Reads a tree back by its notations, looking one token ahead.

use std::ops::Range;
use std::slice::from_ref;

use super::rules::{Rule, Rules, Step};
use super::tokens::tokens;
use crate::language::grammar::{Grammar, TIGHTEST};
use crate::language::parts::{AnyId, Part};
use crate::{Diagnostic, Names, Source, Span, Token, deep};

/// Adds a node, given its nonterminal, its production, its fields and its span.
pub type Add<'a> = dyn FnMut(usize, usize, Vec<Part>, Span) -> AnyId + 'a;

/// Gives the root, and a supply of names that avoids those that were read.
pub fn read(
    grammar: &Grammar,
    source: &Source,
    add: &mut Add,
) -> Result<(AnyId, Names), Diagnostic> {
    let (rules, tokens) = (Rules::of(grammar), tokens(source, &grammar.words())?);
    let mut reader = Reader { rules: &rules, source, tokens: &tokens, next: 0, add };
    let root = reader.child(0, 0)?;
    if reader.peek().is_some() {
        return Err(reader.unexpected("the end"));
    }
    let mut names = Names::default();
    for (token, _) in &tokens {
        if let Token::Name(name) = token {
            names.avoid(*name);
        }
    }
    Ok((root, names))
}

struct Reader<'a, 'b> {
    rules: &'a Rules,
    source: &'a Source,
    tokens: &'a [(Token, Range<usize>)],
    next: usize,
    add: &'a mut Add<'b>,
}

impl<'a> Reader<'a, '_> {
    /// One node of `kind`. Where a sequence may stand, that is as many as there are.
    fn child(&mut self, kind: usize, least: u16) -> Result<AnyId, Diagnostic> {
        let Some(sequence) = self.rules.choices(kind).sequence else {
            return self.operation(kind, least);
        };
        let first = self.next;
        let items = self.many(&Step::Child(kind), None)?;
        Ok(match items[..] {
            [Part::Child(only)] => only,
            _ => self.add(kind, sequence, vec![Part::List(items)], first),
        })
    }

    /// An operand, and then each operator whose precedence is at least `least`.
    fn operation(&mut self, kind: usize, least: u16) -> Result<AnyId, Diagnostic> {
        let (first, choices) = (self.next, self.rules.choices(kind));
        let bracketed = !choices.infix.is_empty()
            && !choices.prefix.iter().any(|rule| self.starts(&rule.steps))
            && self.accept("(");
        let mut left = deep(|| {
            if !bracketed {
                return self.production(kind, choices.prefix.iter().collect(), None, first);
            }
            let inner = self.operation(kind, 0)?;
            self.step(&Step::Word(")"), 0).map(|_| inner)
        })?;
        loop {
            let binds = |rule: &&Rule| self.starts(&rule.steps) && self.precedence(rule) >= least;
            let operators: Vec<&Rule> = choices.infix.iter().filter(binds).collect();
            let Some(operator) = operators.first() else { return Ok(left) };
            let operand = Some((left, self.precedence(operator)));
            left = self.production(kind, operators, operand, first)?;
        }
    }

    /// Follows all of `rules` for as long as they are alike, and builds the one that is left.
    /// An operator has its left operand and its precedence already.
    fn production(
        &mut self,
        kind: usize,
        mut rules: Vec<&'a Rule>,
        left: Option<(AnyId, u16)>,
        first: usize,
    ) -> Result<AnyId, Diagnostic> {
        let mut parts = Vec::from_iter(left.map(|(operand, _)| Part::Child(operand)));
        let mut done = 0;
        let rule = loop {
            let rule = self.choose(&rules, done)?;
            let Some(step) = rule.steps.get(done) else { break rule };
            let takes_token =
                |step: &Step| self.peek().is_some_and(|token| step.takes(token).is_some());
            let alike = |other: &Step| other == step || (takes_token(step) && takes_token(other));
            rules.retain(|other| other.steps.get(done).is_some_and(alike));
            done += 1;
            let open_ended =
                done == rule.steps.len() && rule.production.last_operand(kind).is_some();
            let least = if open_ended { left.map_or(TIGHTEST, |(_, level)| level + 1) } else { 0 };
            parts.extend(self.step(step, least)?);
        };
        let mut fields = vec![Part::List(Vec::new()); rule.production.fields];
        for (field, part) in rule.fields.iter().zip(parts) {
            fields[*field] = part;
        }
        Ok(self.add(kind, rule.index, fields, first))
    }

    /// The rule that goes on with the next token, or else one that can end here.
    fn choose(&self, rules: &[&'a Rule], done: usize) -> Result<&'a Rule, Diagnostic> {
        let chosen = (rules.iter().find(|rule| self.starts(&rule.steps[done..])))
            .or_else(|| rules.iter().find(|rule| self.rules.may_all_be_empty(&rule.steps[done..])));
        chosen.copied().ok_or_else(|| self.expected(rules.iter().map(|rule| &rule.steps[done..])))
    }

    /// Gives the field that the step shows, if it shows one.
    fn step(&mut self, step: &Step, least: u16) -> Result<Option<Part>, Diagnostic> {
        Ok(Some(match step {
            Step::Word(_) | Step::Terminal(_) => {
                let token = self.peek().filter(|token| step.takes(token).is_some());
                let token = token.ok_or_else(|| self.expected([from_ref(step)]))?;
                self.next += 1;
                return Ok(matches!(step, Step::Terminal(_)).then(|| Part::Token(token.clone())));
            }
            Step::Child(kind) => Part::Child(self.child(*kind, least)?),
            Step::Many(item, separator) => Part::List(self.many(item, *separator)?),
            Step::Maybe(inner) if self.starts(inner) => {
                let parts =
                    inner.iter().map(|step| self.step(step, 0)).collect::<Result<Vec<_>, _>>()?;
                match parts.into_iter().flatten().next() {
                    Some(list @ Part::List(_)) => list,
                    one => Part::List(Vec::from_iter(one)),
                }
            }
            Step::Maybe(_) => Part::List(Vec::new()),
        }))
    }

    fn many(
        &mut self,
        item: &Step,
        separator: Option<&'static str>,
    ) -> Result<Vec<Part>, Diagnostic> {
        let mut items = Vec::new();
        let mut more = self.starts(from_ref(item));
        while more {
            items.extend(match item {
                Step::Child(kind) => Some(Part::Child(self.operation(*kind, 0)?)),
                terminal => self.step(terminal, 0)?,
            });
            more = match separator {
                Some(separator) => self.accept(separator),
                None => self.starts(from_ref(item)),
            };
        }
        Ok(items)
    }

    fn add(&mut self, kind: usize, production: usize, fields: Vec<Part>, first: usize) -> AnyId {
        let span = match &self.tokens[first..self.next] {
            [] => Span::NONE,
            read => self.source.origin(read[0].1.start..read[read.len() - 1].1.end),
        };
        (self.add)(kind, production, fields, span)
    }

    fn precedence(&self, operator: &Rule) -> u16 {
        let of_token =
            operator.steps.first().zip(self.peek()).and_then(|(step, token)| step.takes(token));
        operator.production.precedence.max(of_token.unwrap_or(0)).into()
    }

    fn peek(&self) -> Option<&'a Token> {
        self.tokens.get(self.next).map(|(token, _)| token)
    }

    fn starts(&self, steps: &[Step]) -> bool {
        self.peek().is_some_and(|token| {
            self.rules.any_first(steps, &mut |step| step.takes(token).is_some())
        })
    }

    fn accept(&mut self, word: &'static str) -> bool {
        let found = self.peek() == Some(&Token::Word(word));
        self.next += usize::from(found);
        found
    }

    fn expected<'s>(&self, choices: impl IntoIterator<Item = &'s [Step]>) -> Diagnostic {
        let mut wanted: Vec<String> = Vec::new();
        for steps in choices {
            self.rules.any_first(steps, &mut |step| {
                match step {
                    Step::Word(word) => wanted.push(format!("`{word}`")),
                    Step::Terminal(class) => wanted.push(class.expected.to_owned()),
                    _ => {}
                }
                false
            });
        }
        wanted.sort();
        wanted.dedup();
        self.unexpected(&wanted.join(" or "))
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let end = self.source.text().trim_end().len();
        let (found, bytes) = match self.tokens.get(self.next) {
            Some((_, bytes)) => {
                (format!("`{}`", &self.source.text()[bytes.clone()]), bytes.clone())
            }
            None => ("the end".to_owned(), end..end),
        };
        Diagnostic::error("syntax", format!("expected {wanted}, found {found}"))
            .at(self.source.span(bytes))
    }
}
