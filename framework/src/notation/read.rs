//! Reads a tree back by its notations, looking one token ahead.

use std::ops::Range;
use std::slice::from_ref;

use super::rules::{Rule, Rules, Step};
use super::tokens::tokens;
use crate::language::grammar::{Grammar, TIGHTEST};
use crate::language::parts::{AnyId, Part};
use crate::{Diagnostic, Names, Source, Span, Token, deep, nearest};

/// The most nodes on any way down from the root. A pass may turn a flat chain of operators into
/// nesting, so this is more than the longest chain that a source may have.
const MAX_HEIGHT: usize = 250_000;

/// Adds a node, given its nonterminal, its production, its fields and its span.
pub type Add<'a> = dyn FnMut(usize, usize, Vec<Part>, Span) -> AnyId + 'a;

/// Gives the root, and a supply of names that avoids those that were read.
pub fn read(
    grammar: &Grammar,
    source: &Source,
    add: &mut Add,
) -> Result<(AnyId, Names), Diagnostic> {
    let (rules, tokens) = (Rules::of(grammar), tokens(source, &grammar.words())?);
    let mut reader =
        Reader { rules: &rules, source, tokens: &tokens, next: 0, depth: 0, lowest: 0, add };
    let root = reader.child(0, 0).map_err(|error| reader.look_back(error, grammar))?;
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
    /// How many nodes and brackets are open.
    depth: usize,
    /// The depth of the lowest node within the innermost of those.
    lowest: usize,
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
        let beside = std::mem::replace(&mut self.lowest, self.depth);
        self.sink()?;
        self.depth += 1;
        let node = self.operators(kind, least)?;
        self.depth -= 1;
        self.lowest = self.lowest.max(beside);
        Ok(node)
    }

    /// Puts all that has been read of the present node one level lower.
    fn sink(&mut self) -> Result<(), Diagnostic> {
        self.lowest += 1;
        if self.lowest <= MAX_HEIGHT {
            return Ok(());
        }
        let message = format!("this is nested more than {MAX_HEIGHT} deep");
        Err(Diagnostic::error("limit", message).at(self.span(self.next)))
    }

    fn operators(&mut self, kind: usize, least: u16) -> Result<AnyId, Diagnostic> {
        let (first, choices) = (self.next, self.rules.choices(kind));
        let bracketed = !choices.infix.is_empty()
            && !choices.prefix.iter().any(|rule| self.starts(&rule.steps))
            && self.accept("(");
        let mut left = deep(|| {
            if !bracketed {
                return self.production(kind, choices.prefix.iter().collect(), None, first);
            }
            let inner = self.operation(kind, 0)?;
            let closed = self.step(&Step::Word(")"), 0);
            closed.map(|_| inner).map_err(|error| self.unclosed(error, first, ")"))
        })?;
        loop {
            let binds = |rule: &&Rule| self.starts(&rule.steps) && self.precedence(rule) >= least;
            let operators: Vec<&Rule> = choices.infix.iter().filter(binds).collect();
            let Some(operator) = operators.first() else { return Ok(left) };
            let operand = Some((left, self.precedence(operator)));
            self.sink()?;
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
        let (mut done, mut opener) = (0, first);
        let rule = loop {
            let rule = self.choose(&rules, done, opener)?;
            let Some(step) = rule.steps.get(done) else { break rule };
            if matches!(step, Step::Word("(" | "[")) {
                opener = self.next;
            }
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
    fn choose(
        &self,
        rules: &[&'a Rule],
        done: usize,
        opener: usize,
    ) -> Result<&'a Rule, Diagnostic> {
        let chosen = (rules.iter().find(|rule| self.starts(&rule.steps[done..])))
            .or_else(|| rules.iter().find(|rule| self.rules.may_all_be_empty(&rule.steps[done..])));
        chosen.copied().ok_or_else(|| {
            let error = self.expected(rules.iter().map(|rule| &rule.steps[done..]));
            let closer = rules.iter().filter(|_| done > 0).find_map(|rule| {
                match rule.steps[done..].iter().find(|step| !self.rules.may_be_empty(step))? {
                    Step::Word(closer @ ("end" | ")" | "]" | "}")) => Some(*closer),
                    _ => None,
                }
            });
            match closer {
                Some(closer) => self.unclosed(error, opener, closer),
                None => error,
            }
        })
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
        let (mut wanted, mut words) = (Vec::<String>::new(), Vec::new());
        for steps in choices {
            self.rules.any_first(steps, &mut |step| {
                match step {
                    Step::Word(word) => words.push(*word),
                    Step::Terminal(class) => wanted.push(class.expected.to_owned()),
                    _ => {}
                }
                false
            });
        }
        wanted.extend(words.iter().map(|word| format!("`{word}`")));
        wanted.sort();
        wanted.dedup();
        let help = self.misspelling(self.next, words);
        Diagnostic { help, ..self.unexpected(&wanted.join(" or ")) }
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let found = match self.spelling(self.next) {
            "" => "the end".to_owned(),
            token => format!("`{token}`"),
        };
        Diagnostic::error("syntax", format!("expected {wanted}, found {found}"))
            .at(self.span(self.next))
    }

    /// Points at the opener, unless the next token is a stray one with the closer after it.
    fn unclosed(&self, error: Diagnostic, opener: usize, closer: &'static str) -> Diagnostic {
        let line = self.span(self.next - 1).start.line;
        let is_near = |&index: &usize| self.span(index).start.line == line;
        let mut near = (self.next..self.tokens.len()).take_while(is_near);
        if error.help.is_some() || near.any(|index| self.spelling(index) == closer) {
            return error;
        }
        let (span, opener) = (self.span(opener), self.spelling(opener));
        let error = error.and(span, format!("this `{opener}` is still open"));
        error.help(format!("add `{closer}` where the `{opener}` should end"))
    }

    /// A misspelt keyword reads as a name, so the mistake shows only at the token after it.
    fn look_back(&self, error: Diagnostic, grammar: &Grammar) -> Diagnostic {
        let Some(before) = self.next.checked_sub(1) else { return error };
        let starts_line =
            before == 0 || self.span(before - 1).start.line < self.span(before).start.line;
        match self.misspelling(before, grammar.words()) {
            Some(help) if starts_line && error.kind == "syntax" && error.help.is_none() => {
                error.and(self.span(before), "this is taken for a name").help(help)
            }
            _ => error,
        }
    }

    /// Advice on a token that is a name, but much like one of `words`.
    fn misspelling(
        &self,
        index: usize,
        words: impl IntoIterator<Item = &'static str>,
    ) -> Option<String> {
        let (Token::Name(_), _) = self.tokens.get(index)? else { return None };
        let typed = self.spelling(index);
        let meant = nearest(typed, words).filter(|_| !typed.starts_with('`'))?;
        Some(format!("did you mean `{meant}`, not `{typed}`?"))
    }

    fn spelling(&self, index: usize) -> &'a str {
        &self.source.text()[self.bytes(index)]
    }

    fn span(&self, index: usize) -> Span {
        self.source.span(self.bytes(index))
    }

    /// Past the last token, that is the end of the text.
    fn bytes(&self, index: usize) -> Range<usize> {
        let end = || self.source.text().trim_end().len();
        self.tokens.get(index).map_or_else(|| end()..end(), |(_, bytes)| bytes.clone())
    }
}
