//! Reads a template by its language's notations.
//!
//! A hole may stand for many things, so this tries every way to read the words, and keeps the most
//! likely for each place at which a reading ends. Templates are short.

use std::collections::BTreeSet;

use proc_macro2::Span;
use syn::{Error, Ident, LitStr, Result};

use super::words::{Hole, Kind, Vocabulary, Word};
use crate::grammar::{
    Field, Grammar, Item, Nonterminal, Production, Shape, Shown, is_number, may_have_words,
};

/// What a template says.
#[derive(Clone)]
pub enum Form<'a> {
    Node(&'a Nonterminal, &'a Production, Fields<'a>),
    Tuple(Fields<'a>),
    /// The items of a `Vec`, or the one or none of an `Option`.
    List(Vec<Form<'a>>),
    /// A hole, and the symbols that it fills: one, or the parts of a tuple.
    Hole(Hole, Vec<Ident>),
    /// A word, a number or a text, and the terminal that it is of.
    Literal(Word, Ident),
}

/// In the order of the notation.
pub type Fields<'a> = Vec<(Field, Form<'a>)>;

/// How unlikely each way to take a word is. A hole is rather a node than a terminal, unless it has
/// the name of the terminal's field.
const CERTAIN: u32 = 0;
const LIKELY: u32 = 1;
const UNLIKELY: u32 = 2;
const IMPLAUSIBLE: u32 = 10;

#[derive(Clone)]
struct Reading<T> {
    value: T,
    end: usize,
    cost: u32,
    /// The error to give if it is chosen, since another way to read a part of it was as likely.
    doubt: Option<Error>,
}

type Readings<T> = Vec<Reading<T>>;

pub struct Parser<'a, 'w> {
    grammar: &'a Grammar,
    vocabulary: &'w Vocabulary<'a>,
    words: &'w [Word],
    /// The symbol that a pattern has bound a hole's name to.
    bound: &'w dyn Fn(&Hole) -> Option<Ident>,
    /// The furthest word that a reading has failed at, and what might have stood there.
    furthest: (usize, BTreeSet<String>),
}

impl<'a, 'w> Parser<'a, 'w> {
    pub fn new(
        grammar: &'a Grammar,
        vocabulary: &'w Vocabulary<'a>,
        words: &'w [Word],
        bound: &'w dyn Fn(&Hole) -> Option<Ident>,
    ) -> Self {
        Self { grammar, vocabulary, words, bound, furthest: Default::default() }
    }

    /// Reads all the words as one node. `end` is where the template ends.
    pub fn whole(mut self, nonterminal: &'a Nonterminal, end: Span) -> Result<Form<'a>> {
        for Reading { value, end, doubt, .. } in self.child(nonterminal, 0) {
            if end == self.words.len() {
                return doubt.map_or(Ok(value), Err);
            }
            self.expect(end, "the end".to_owned());
        }
        Err(self.error(end))
    }

    /// One node. Where a sequence may stand, that is as many as there are.
    fn child(&mut self, owner: &'a Nonterminal, at: usize) -> Readings<Form<'a>> {
        let Some(sequence) = owner.productions.iter().find(|it| is_sequence(owner, it)) else {
            return self.operation(owner, at);
        };
        let field = &sequence.fields[0];
        let lists = self.list(field, None, at, &mut |this, at| this.operation(owner, at));
        let node = |mut items: Vec<Form<'a>>| match &items[..] {
            [only] if !matches!(only, Form::Hole(Hole { is_splice: true, .. }, _)) => {
                items.remove(0)
            }
            _ => Form::Node(owner, sequence, vec![(field.clone(), Form::List(items))]),
        };
        map(lists, node)
    }

    /// An operand and its operators. A macro cannot see precedences, so an operation that ends in an
    /// operand needs brackets before it takes another.
    fn operation(&mut self, owner: &'a Nonterminal, at: usize) -> Readings<Form<'a>> {
        let (mut found, mut waiting) = (Vec::new(), self.operand(owner, at));
        while let Some(left) = waiting.pop() {
            for production in owner.productions.iter().filter(|it| is_infix(owner, it)) {
                let Item::Field(first) = &production.notation[0] else { continue };
                let first = production.field(&first.name).expect("it is shown").clone();
                let start = vec![left.clone().map(|left| vec![(first, left)])];
                let longer = self.items(Some(owner), production, &production.notation[1..], start);
                let longer = map(longer, |fields| Form::Node(owner, production, fields));
                let is_closed = !is_operand(owner, production, production.notation.last());
                (if is_closed { &mut waiting } else { &mut found }).extend(longer);
            }
            found.push(left);
        }
        self.best(found, at)
    }

    fn operand(&mut self, owner: &'a Nonterminal, at: usize) -> Readings<Form<'a>> {
        let mut found = Vec::new();
        for production in
            owner.productions.iter().filter(|it| !is_infix(owner, it) && !is_sequence(owner, it))
        {
            let start = vec![Reading::new(Vec::new(), at, CERTAIN)];
            let fields = self.items(Some(owner), production, &production.notation, start);
            found.extend(map(fields, |fields| Form::Node(owner, production, fields)));
        }
        if let Some(hole) = self.hole(at, false) {
            let whole = |cost| {
                Reading::new(Form::Hole(hole.clone(), vec![owner.name.clone()]), at + 1, cost)
            };
            match (&hole.symbol, (self.bound)(hole)) {
                (Some(symbol), _) if *symbol != owner.name => {}
                (None, Some(symbol)) if symbol != owner.name => {
                    let is_terminal = self.grammar.terminals().contains(&&symbol);
                    found.extend((!is_terminal).then(|| whole(UNLIKELY)));
                }
                _ => {
                    found.retain(|reading| reading.end != at + 1);
                    found.push(whole(LIKELY));
                }
            }
        }
        if owner.productions.iter().any(|it| is_infix(owner, it)) && self.word("(", at) {
            let mut inner = self.operation(owner, at + 1);
            inner.retain(|reading| self.word(")", reading.end));
            found.extend(inner.into_iter().map(|it| Reading {
                end: it.end + 1,
                cost: it.cost + UNLIKELY,
                ..it
            }));
        }
        self.best(found, at)
    }

    /// Takes each of the readings `so_far` on through `items`. If they end in a node of `operands`,
    /// that is one operand.
    fn items(
        &mut self,
        operands: Option<&'a Nonterminal>,
        production: &Production,
        items: &[Item],
        mut so_far: Readings<Fields<'a>>,
    ) -> Readings<Fields<'a>> {
        for (position, item) in (1..).zip(items) {
            let last = operands
                .filter(|it| position == items.len() && is_operand(it, production, Some(item)));
            let mut longer = Vec::new();
            for before in so_far {
                longer.extend(self.item(last, production, item, before));
            }
            so_far = longer;
        }
        so_far
    }

    fn item(
        &mut self,
        operand: Option<&'a Nonterminal>,
        production: &Production,
        item: &Item,
        before: Reading<Fields<'a>>,
    ) -> Readings<Fields<'a>> {
        let at = before.end;
        match item {
            Item::Word(word) => {
                Vec::from_iter(self.spelt(word, at).then_some(Reading { end: at + 1, ..before }))
            }
            Item::Field(shown) => {
                let field = production.field(&shown.name).expect("it is shown");
                let forms = match operand {
                    Some(owner) => self.operand(owner, at),
                    None => self.field(field, shown, at),
                };
                forms
                    .into_iter()
                    .map(|form| before.then(form.map(|form| (field.clone(), form))))
                    .collect()
            }
            Item::Optional(inner) => {
                let field =
                    production.field(crate::grammar::fields_in(inner)[0]).expect("it is shown");
                let absent =
                    before.then(Reading::new((field.clone(), Form::List(Vec::new())), at, CERTAIN));
                let mut found = self.items(None, production, inner, vec![before]);
                found.retain(|present| present.end > at);
                found.push(absent);
                found
            }
            Item::Indent(inner) => self.items(None, production, inner, vec![before]),
            Item::Newline | Item::Break | Item::Glue => vec![before],
        }
    }

    fn field(&mut self, field: &Field, shown: &Shown, at: usize) -> Readings<Form<'a>> {
        match field.shape {
            Shape::One => self.element(field, shown, at),
            Shape::Optional => {
                let mut found = self.splice(field, at);
                found.extend(self.element(field, shown, at));
                map(self.best(found, at), |only| Form::List(vec![only]))
            }
            Shape::List => {
                let owner = self
                    .grammar
                    .nonterminal(&field.symbols[0])
                    .filter(|_| field.symbols.len() == 1);
                let item = &mut |this: &mut Self, at| match owner {
                    Some(owner) => this.operation(owner, at),
                    None => this.element(field, shown, at),
                };
                map(self.list(field, shown.separating_word(), at, item), Form::List)
            }
        }
    }

    fn list(
        &mut self,
        field: &Field,
        separator: Option<&LitStr>,
        at: usize,
        item: &mut dyn FnMut(&mut Self, usize) -> Readings<Form<'a>>,
    ) -> Readings<Vec<Form<'a>>> {
        let (mut found, mut waiting) = (Vec::new(), vec![Reading::new(Vec::new(), at, CERTAIN)]);
        // The shortest first, so that each length has had all its rivals before it grows.
        while !waiting.is_empty() {
            waiting = self.best(waiting, at);
            let list = waiting.remove(0);
            let next = match separator.filter(|_| !list.value.is_empty()) {
                Some(separator) => self.spelt(separator, list.end).then_some(list.end + 1),
                None => Some(list.end),
            };
            if let Some(next) = next {
                let items = self.splice(field, next).into_iter().chain(item(self, next));
                waiting.extend(items.filter(|it| it.end > next).map(|it| list.then(it)));
            }
            found.push(list);
        }
        found
    }

    fn splice(&mut self, field: &Field, at: usize) -> Readings<Form<'a>> {
        let hole = self
            .hole(at, true)
            .filter(|it| it.symbol.as_ref().is_none_or(|it| *it == field.symbols[0]));
        let cost = |hole: &Hole| match hole.name.as_ref() == Some(&field.name) {
            true => CERTAIN,
            false if self.grammar.is_child(&field.symbols[0]) => LIKELY,
            false => UNLIKELY,
        };
        let whole = |hole: &Hole| {
            Reading::new(Form::Hole(hole.clone(), field.symbols.clone()), at + 1, cost(hole))
        };
        Vec::from_iter(hole.map(whole))
    }

    fn element(&mut self, field: &Field, shown: &Shown, at: usize) -> Readings<Form<'a>> {
        if let Some(tuple) = field.tuple(shown) {
            let start = vec![Reading::new(Vec::new(), at, CERTAIN)];
            return map(self.items(None, &tuple, &tuple.notation, start), Form::Tuple);
        }
        match self.grammar.nonterminal(&field.symbols[0]) {
            Some(owner) => self.child(owner, at),
            None => Vec::from_iter(self.terminal(field, at)),
        }
    }

    fn terminal(&mut self, field: &Field, at: usize) -> Option<Reading<Form<'a>>> {
        let (terminal, word) = (&field.symbols[0], self.words.get(at));
        let cost = match word.map(|word| &word.kind) {
            Some(Kind::Hole(hole @ Hole { is_splice: false, .. })) => {
                match hole.symbol.clone().or((self.bound)(hole)) {
                    Some(symbol) => (symbol == *terminal).then_some(CERTAIN),
                    None => Some(if hole.name.as_ref() == Some(&field.name) {
                        CERTAIN
                    } else {
                        UNLIKELY
                    }),
                }
            }
            Some(Kind::Number(_)) => is_number(terminal).then_some(CERTAIN),
            Some(Kind::Text(_)) => (terminal == "Text").then_some(CERTAIN),
            Some(Kind::Spelt(spelt)) if may_have_words(terminal) => {
                let is_keyword =
                    spelt.starts_with(|c: char| c.is_alphabetic() || "#()[]{},".contains(c));
                match Vocabulary::terminal_has(terminal, spelt) {
                    Some(true) => Some(CERTAIN),
                    _ if is_keyword && self.vocabulary.is_own(spelt) => None,
                    None => Some(LIKELY),
                    Some(false) => Some(IMPLAUSIBLE),
                }
            }
            _ => None,
        };
        let Some((cost, word)) = cost.zip(word) else {
            self.expect(at, format!("some `{terminal}`"));
            return None;
        };
        let form = match &word.kind {
            Kind::Hole(hole) => Form::Hole(hole.clone(), field.symbols.clone()),
            _ => Form::Literal(word.clone(), terminal.clone()),
        };
        Some(Reading::new(form, at + 1, cost))
    }

    fn hole(&self, at: usize, is_splice: bool) -> Option<&'w Hole> {
        let Kind::Hole(hole) = &self.words.get(at)?.kind else { return None };
        Some(hole).filter(|hole| hole.is_splice == is_splice)
    }

    fn spelt(&mut self, word: &LitStr, at: usize) -> bool {
        self.word(&self.grammar.token(&word.value()), at)
    }

    fn word(&mut self, wanted: &str, at: usize) -> bool {
        let is_there =
            matches!(self.words.get(at), Some(Word { kind: Kind::Spelt(it), .. }) if it == wanted);
        if !is_there {
            self.expect(at, format!("`{wanted}`"));
        }
        is_there
    }

    fn expect(&mut self, at: usize, wanted: String) {
        if at > self.furthest.0 {
            self.furthest = (at, BTreeSet::new());
        }
        self.furthest.1.extend((at == self.furthest.0).then_some(wanted));
    }

    /// The most likely of the readings that end at each place, the shortest first.
    fn best<T>(&self, mut readings: Readings<T>, at: usize) -> Readings<T> {
        readings.sort_by_key(|reading| (reading.end, reading.cost));
        readings.dedup_by(|other, best| {
            if let Some(first) = self.words.get(at).filter(|_| (other.end, other.cost) == (best.end, best.cost)) {
                let message = "this can be read in more than one way; \
                               give a hole its type, as in `#op:Op`, or write a keyword as `#(Op::Add):Op`";
                best.doubt.get_or_insert_with(|| Error::new(first.span, message));
            }
            other.end == best.end
        });
        readings
    }

    fn error(&self, end: Span) -> Error {
        let ((at, wanted), language) = (&self.furthest, &self.grammar.name);
        for Word { kind, span } in self.words.iter().take(at + 1) {
            if let Kind::Spelt(word) = kind
                && let Some(meant) = self.vocabulary.meant_by(word)
            {
                return Error::new(
                    *span,
                    format!("`{language}` has no word `{word}`; did you mean `{meant}`?"),
                );
            }
        }
        let wanted = Vec::from_iter(wanted.iter().cloned()).join(" or ");
        let hint = match self.words.get(*at).map(|word| &word.kind) {
            Some(Kind::Spelt(word)) if !self.vocabulary.has(word) && wanted.contains("`Name`") => {
                format!(
                    "\na name goes in a hole: `#{word}` for a variable, or `#(\"{word}\"):Name`"
                )
            }
            Some(Kind::Spelt(word)) if self.is_operator(word) => {
                "\nan operation within another needs brackets".to_owned()
            }
            _ => String::new(),
        };
        let span = self.words.get(*at).map_or(end, |word| word.span);
        Error::new(span, format!("`{language}` needs {wanted} here{hint}"))
    }

    fn is_operator(&self, word: &str) -> bool {
        let mut infix = self.grammar.productions().filter(|(owner, it)| is_infix(owner, it));
        infix.any(|(_, production)| {
            production.symbols().any(|it| Vocabulary::terminal_has(it, word) == Some(true))
                || production
                    .items()
                    .iter()
                    .any(|it| matches!(it, Item::Word(it) if it.value() == word))
        })
    }
}

impl<T> Reading<T> {
    fn new(value: T, end: usize, cost: u32) -> Self {
        Self { value, end, cost, doubt: None }
    }

    fn map<U>(self, change: impl FnOnce(T) -> U) -> Reading<U> {
        let Self { value, end, cost, doubt } = self;
        Reading { value: change(value), end, cost, doubt }
    }
}

impl<T: Clone> Reading<Vec<T>> {
    fn then(&self, next: Reading<T>) -> Self {
        let value = self.value.iter().cloned().chain([next.value]).collect();
        Self {
            value,
            end: next.end,
            cost: self.cost + next.cost,
            doubt: self.doubt.clone().or(next.doubt),
        }
    }
}

fn map<T, U>(readings: Readings<T>, change: impl Fn(T) -> U) -> Readings<U> {
    readings.into_iter().map(|reading| reading.map(&change)).collect()
}

/// Whether an item shows one node of the production's own nonterminal.
fn is_operand(owner: &Nonterminal, production: &Production, item: Option<&Item>) -> bool {
    let Some(Item::Field(shown)) = item else { return false };
    production
        .field(&shown.name)
        .is_some_and(|it| it.shape == Shape::One && it.symbols == [owner.name.clone()])
}

fn is_infix(owner: &Nonterminal, production: &Production) -> bool {
    is_operand(owner, production, production.notation.first())
}

fn is_sequence(owner: &Nonterminal, production: &Production) -> bool {
    let is_bare = |item: &&Item| match item {
        Item::Field(shown) => shown.separating_word().is_none(),
        _ => !matches!(item, Item::Word(_) | Item::Optional(_)),
    };
    matches!(&production.fields[..], [only] if only.shape == Shape::List && only.symbols == [owner.name.clone()])
        && production.items().iter().all(is_bare)
}
