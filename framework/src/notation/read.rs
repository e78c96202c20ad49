//! Reads a tree back by its notations, looking one token ahead, or two at a bracket.

use std::ops::Range;
use std::slice::from_ref;

use super::rules::{Rule, Rules, Step};
use super::tokens::Spelt;
use super::{s_expressions, tokens};
use crate::language::grammar::{Grammar, TIGHTEST};
use crate::language::parts::{AnyId, Part};
use crate::{Diagnostic, Names, Source, Span, Token, deep, ensure_room, nearest, stack};

/// The most nodes on any way down from the root. A pass may turn a flat chain of operators into
/// nesting, so this is more than the longest chain that a source may have.
const MAX_HEIGHT: usize = 250_000;
/// About the most memory that it takes to read a token, and to run or translate its node.
const TOKEN_BYTES: usize = 600;

/// Adds a node, given its nonterminal, its production, its fields and its span. It gives nothing
/// if a field cannot hold what was read for it.
pub type Add<'a> = dyn FnMut(usize, usize, Vec<Part>, Span) -> Option<AnyId> + 'a;

/// Gives the root, and a supply of names that avoids those that were read.
pub fn read(
    grammar: &Grammar,
    source: &Source,
    add: &mut Add,
) -> Result<(AnyId, Names), Diagnostic> {
    ensure_room(source.tokens(), TOKEN_BYTES)?;
    let split = if grammar.s_expressions { s_expressions::tokens } else { tokens::tokens };
    let (rules, tokens) = (Rules::of(grammar), split(source, &grammar.words())?);
    let mut reader =
        Reader { rules: &rules, source, tokens: &tokens, next: 0, depth: 0, lowest: 0, add };
    let root = reader.child(0, 0).map_err(|error| reader.look_back(*error, grammar))?;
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

/// The error is boxed because the reader recurses, and each of its frames has room for many.
type Read<T> = Result<T, Box<Diagnostic>>;

struct Reader<'a, 'b> {
    rules: &'a Rules,
    source: &'a Source,
    tokens: &'a [Spelt],
    next: usize,
    /// How many nodes and brackets are open.
    depth: usize,
    /// The depth of the lowest node within the innermost of those.
    lowest: usize,
    add: &'a mut Add<'b>,
}

impl<'a> Reader<'a, '_> {
    /// One node of `kind`. Where a sequence may stand, that is as many as there are.
    fn child(&mut self, kind: usize, least: u16) -> Read<AnyId> {
        let Some(sequence) = self.rules.choices(kind).sequence else {
            return self.operation(kind, least);
        };
        let first = self.next;
        let items = self.many(&Step::Child(kind), None)?;
        match items[..] {
            [Part::Child(only)] => Ok(only),
            _ => self.add(kind, sequence, vec![Part::List(items)], first),
        }
    }

    /// An operand, and then each operator whose precedence is at least `least`.
    fn operation(&mut self, kind: usize, least: u16) -> Read<AnyId> {
        let beside = std::mem::replace(&mut self.lowest, self.depth);
        self.sink()?;
        self.depth += 1;
        let node = self.operators(kind, least)?;
        self.depth -= 1;
        self.lowest = self.lowest.max(beside);
        Ok(node)
    }

    /// Puts all that has been read of the present node one level lower.
    fn sink(&mut self) -> Read<()> {
        self.lowest += 1;
        if self.lowest <= MAX_HEIGHT && !stack::is_nearly_spent() {
            return Ok(());
        }
        let message = format!("this is nested more than {} deep", self.lowest - 1);
        Err(Diagnostic::error("limit", message).at(self.span(self.next)).into())
    }

    fn operators(&mut self, kind: usize, least: u16) -> Read<AnyId> {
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
            closed.map(|_| inner).map_err(|error| self.unclosed(*error, first, ")").into())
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
    ) -> Read<AnyId> {
        // What each step has read. A word of one rule may be a terminal of another.
        let (mut read, mut opener) = (Vec::new(), first);
        let rule = loop {
            let done = read.len();
            let rule = self.choose(&rules, done, opener)?;
            let Some(step) = rule.steps.get(done) else { break rule };
            if matches!(step, Step::Word("(" | "[")) {
                opener = self.next;
            }
            let alike = |other: &Step| match self.peek() {
                Some(token) if step.is_token() => other.takes(token).is_some(),
                _ => other == step,
            };
            rules.retain(|other| other.steps.get(done).is_some_and(alike));
            let open_ended =
                done + 1 == rule.steps.len() && rule.production.last_operand(kind).is_some();
            let least = if open_ended { left.map_or(TIGHTEST, |(_, level)| level + 1) } else { 0 };
            read.push(self.step(step, least)?);
        };
        let operand = left.map(|(operand, _)| Part::Child(operand));
        let parts = operand.into_iter().chain(shown(&rule.steps, read));
        let mut fields = vec![Part::List(Vec::new()); rule.production.fields];
        for (field, part) in rule.fields.iter().zip(parts) {
            fields[*field] = part;
        }
        self.add(kind, rule.index, fields, first)
    }

    /// The rule that goes on with what comes next, or else one that can end here. Failing both, one
    /// that takes the next token leads to where the mistake is.
    fn choose(&self, rules: &[&'a Rule], done: usize, opener: usize) -> Read<&'a Rule> {
        let chosen = (rules.iter().find(|rule| self.starts(&rule.steps[done..])))
            .or_else(|| rules.iter().find(|rule| self.rules.may_all_be_empty(&rule.steps[done..])))
            .or_else(|| {
                let token = self.peek()?;
                rules.iter().find(|rule| self.rules.start_with(&rule.steps[done..], token))
            });
        chosen.copied().ok_or_else(|| {
            let error = self.expected(rules.iter().map(|rule| &rule.steps[done..]));
            let closer = rules.iter().filter(|_| done > 0).find_map(|rule| {
                match rule.steps[done..].iter().find(|step| !self.rules.may_be_empty(step))? {
                    Step::Word(closer @ ("end" | ")" | "]" | "}")) => Some(*closer),
                    _ => None,
                }
            });
            match closer {
                Some(closer) => self.unclosed(error, opener, closer).into(),
                None => error.into(),
            }
        })
    }

    fn step(&mut self, step: &Step, least: u16) -> Read<Part> {
        Ok(match step {
            Step::Word(_) | Step::Terminal(_) => {
                let token = self.peek().filter(|token| step.takes(token).is_some());
                let token = token.ok_or_else(|| self.expected([from_ref(step)]))?;
                self.next += 1;
                Part::Token(token.clone())
            }
            Step::Child(kind) => Part::Child(self.child(*kind, least)?),
            Step::Tuple(inner) => Part::List(self.fields(inner)?),
            Step::Many(item, separator) => Part::List(self.many(item, *separator)?),
            Step::ManyAndLast(item) => {
                Part::List([vec![self.step(item, 0)?], self.many(item, None)?].concat())
            }
            Step::Maybe(inner) if self.starts(inner) => {
                let mut only = self.fields(inner)?;
                let is_list = inner.iter().any(|step| matches!(step, Step::Many(..)));
                if is_list { only.remove(0) } else { Part::List(only) }
            }
            Step::Maybe(_) => Part::List(Vec::new()),
        })
    }

    /// Reads all of `steps`, and gives the fields that they show.
    fn fields(&mut self, steps: &[Step]) -> Read<Vec<Part>> {
        let mut read = Vec::new();
        for step in steps {
            read.push(self.step(step, 0)?);
        }
        Ok(shown(steps, read))
    }

    fn many(&mut self, item: &Step, separator: Option<&'static str>) -> Read<Vec<Part>> {
        let mut items = Vec::new();
        let mut more = self.starts(from_ref(item));
        while more {
            items.push(match item {
                Step::Child(kind) => Part::Child(self.operation(*kind, 0)?),
                other => self.step(other, 0)?,
            });
            more = match separator {
                Some(separator) => self.accept(separator),
                None => self.starts(from_ref(item)),
            };
        }
        Ok(items)
    }

    fn add(
        &mut self,
        kind: usize,
        production: usize,
        fields: Vec<Part>,
        first: usize,
    ) -> Read<AnyId> {
        let span = match &self.tokens[first..self.next] {
            [] => Span::NONE,
            read => self.source.origin(read[0].1.start..read[read.len() - 1].1.end),
        };
        (self.add)(kind, production, fields, span).ok_or_else(|| {
            let error = Diagnostic::error("syntax", "a part of this does not fit in its field");
            error.at(self.span(first).to(self.span(self.next - 1))).into()
        })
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
        match &self.tokens[self.next..] {
            [] => false,
            [(Token::Word("("), _), (second, _), ..] => self.rules.open_with(steps, second),
            [(token, _), ..] => self.rules.start_with(steps, token),
        }
    }

    fn accept(&mut self, word: &'static str) -> bool {
        let found = self.peek() == Some(&Token::Word(word));
        self.next += usize::from(found);
        found
    }

    fn expected<'s>(&self, choices: impl IntoIterator<Item = &'s [Step]>) -> Diagnostic {
        let (mut wanted, mut words) = (Vec::<String>::new(), Vec::new());
        for steps in choices {
            self.rules.any_first(steps, &mut |step, _| {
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

/// The fields among what `steps` have read.
fn shown(steps: &[Step], read: Vec<Part>) -> Vec<Part> {
    let mut fields = Vec::new();
    for (step, part) in steps.iter().zip(read) {
        match (step, part) {
            (Step::Word(_), _) => {}
            (Step::ManyAndLast(_), Part::List(mut items)) => {
                let last = items.pop();
                fields.extend([Part::List(items)].into_iter().chain(last));
            }
            (_, part) => fields.push(part),
        }
    }
    fields
}
