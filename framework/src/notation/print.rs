//! Prints a tree by its notations.

use std::collections::HashSet;
use std::convert::Infallible;

use pretty::{Arena, DocAllocator, DocBuilder, Render, RenderAnnotated};

use crate::language::grammar::{Grammar, Item, Production, Separator, Symbol, TIGHTEST};
use crate::language::parts::{AnyId, Part};
use crate::language::store::AnyStore;
use crate::{Listing, Span, Token, deep};

const INDENT: isize = 2;
/// Deeper code is indented no further, or a dump would grow with the square of its depth.
const DEEPEST_INDENT: usize = 24;

pub fn print<'a>(
    grammar: &Grammar,
    stores: &dyn Fn(usize) -> &'a dyn AnyStore,
    root: AnyId,
) -> Listing {
    let mut lines = Lines(Listing::default());
    for line in grammar.legend.lines() {
        lines.0.push(format!("# {}", line.trim()), Span::NONE);
    }
    lines.0.push("", Span::NONE);

    let arena = Arena::new();
    let (words, gap) = (grammar.words(), Gap::Start);
    let mut printer =
        Printer { grammar, stores, arena: &arena, words, gap, opened: None, depth: 0 };
    let Ok(()) = printer.node(root, 0).render_raw(usize::MAX, &mut lines);
    lines.0
}

type Doc<'a> = DocBuilder<'a, Arena<'a, Span>, Span>;

/// What stands before the next token. Of two wishes, the later one in this list wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    Space,
    Glue,
    Line,
    BlankLine,
    Start,
}

struct Printer<'a, 's> {
    grammar: &'a Grammar,
    stores: &'a dyn Fn(usize) -> &'s dyn AnyStore,
    arena: &'a Arena<'a, Span>,
    words: HashSet<&'static str>,
    gap: Gap,
    /// The span of the innermost node that the next token opens.
    opened: Option<Span>,
    depth: usize,
}

/// The fields of a node, each with the precedence below which it needs brackets.
type Fields<'a> = [(&'a Part, u16)];

impl<'a> Printer<'a, '_> {
    fn node(&mut self, id: AnyId, least: u16) -> Doc<'a> {
        let store = (self.stores)(id.kind);
        let (production, parts) = store.take_apart(id.index);
        let production = &self.grammar.nonterminals[id.kind].productions[production];
        let level = production.is_infix(id.kind).then(|| precedence(production, &parts));

        let mut fields: Vec<_> = parts.iter().map(|part| (part, 0)).collect();
        if let Some(last) = production.last_operand(id.kind) {
            fields[last].1 = level.map_or(TIGHTEST, |level| level + 1);
        }
        if let (Some(level), [Item::One(first, _), ..]) = (level, production.notation) {
            fields[*first].1 = level;
        }

        let outer = self.opened;
        self.opened = Some(store.span(id.index)).filter(|span| !span.is_none()).or(outer);
        let doc = deep(|| match level {
            Some(level) if level < least => {
                self.word("(") + self.items(production.notation, &fields) + self.word(")")
            }
            _ => self.items(production.notation, &fields),
        });
        // A node that printed nothing has opened nothing.
        self.opened = self.opened.and(outer);
        doc
    }

    fn items(&mut self, items: &[Item], fields: &Fields) -> Doc<'a> {
        (0..items.len()).fold(self.arena.nil(), |doc, index| match items[index..] {
            [Item::Newline, Item::Newline, ..] => doc + self.wish(Gap::BlankLine),
            _ => doc + self.item(&items[index], fields),
        })
    }

    fn item(&mut self, item: &Item, fields: &Fields) -> Doc<'a> {
        match *item {
            Item::Word(word) => self.word(word),
            Item::One(field, _) | Item::Some(field, _) => self.part(fields[field], Separator::Line),
            Item::List(field, _, separator) => self.part(fields[field], separator),
            Item::Optional(field, inner) => match fields[field].0 {
                Part::List(items) if items.is_empty() => self.arena.nil(),
                _ => self.items(inner, fields),
            },
            Item::Indent(inner) => {
                self.depth += 1;
                let doc = self.wish(Gap::Line) + self.items(inner, fields) + self.wish(Gap::Line);
                self.depth -= 1;
                doc.nest(if self.depth < DEEPEST_INDENT { INDENT } else { 0 })
            }
            Item::Newline => self.wish(Gap::Line),
            Item::Glue => self.wish(Gap::Glue),
        }
    }

    fn part(&mut self, (part, least): (&Part, u16), separator: Separator) -> Doc<'a> {
        match part {
            Part::Child(id) => self.node(*id, least),
            Part::Token(Token::Word(word)) => self.word(word),
            Part::Token(Token::Name(name)) if self.is_plain(name.as_str()) => {
                self.token(name.to_string())
            }
            Part::Token(Token::Name(name)) => self.token(format!("`{name}`")),
            Part::Token(Token::Number(number)) => self.token(number.to_string()),
            Part::Token(Token::Text(text)) => self.token(text.to_string()),
            Part::List(items) => {
                items.iter().enumerate().fold(self.arena.nil(), |doc, (index, item)| {
                    let between = match separator {
                        _ if index == 0 => self.arena.nil(),
                        Separator::Line => self.wish(Gap::Line),
                        Separator::BlankLine => self.wish(Gap::BlankLine),
                        Separator::Word(word) => self.word(word),
                    };
                    doc + between + self.part((item, 0), separator)
                })
            }
        }
    }

    /// Whether a name reads back as a name without backticks.
    fn is_plain(&self, name: &str) -> bool {
        name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.split('.').all(|part| !part.is_empty())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '.')
            && !self.words.contains(name)
    }

    fn word(&mut self, word: &str) -> Doc<'a> {
        if matches!(word, "," | ";" | ")" | "]") {
            self.gap = self.gap.max(Gap::Glue);
        }
        let doc = self.token(word.to_owned());
        if matches!(word, "(" | "[") {
            self.gap = Gap::Glue;
        }
        doc
    }

    fn token(&mut self, text: String) -> Doc<'a> {
        let gap = match std::mem::replace(&mut self.gap, Gap::Space) {
            Gap::Space => self.arena.space(),
            Gap::Glue | Gap::Start => self.arena.nil(),
            Gap::Line => self.arena.hardline(),
            Gap::BlankLine => self.arena.hardline() + self.arena.hardline(),
        };
        match self.opened.take() {
            Some(span) => gap + self.arena.text(text).annotate(span),
            None => gap + self.arena.text(text),
        }
    }

    fn wish(&mut self, gap: Gap) -> Doc<'a> {
        self.gap = self.gap.max(gap);
        self.arena.nil()
    }
}

/// The precedence of an infix node: its production's, or else its operator's.
fn precedence(production: &Production, parts: &[Part]) -> u16 {
    let mut shown =
        production.notation.iter().filter(|item| !matches!(item, Item::Glue | Item::Newline));
    let of_operator = match shown.nth(1) {
        Some(Item::One(field, Symbol::Terminal(class)))
            if let Part::Token(token) = &parts[*field] =>
        {
            (class.precedence)(token)
        }
        _ => None,
    };
    production.precedence.max(of_operator.unwrap_or(0)).into()
}

/// Collects the rendered text, and marks each line with the first node that opens on it.
struct Lines(Listing);

impl Lines {
    fn last(&mut self) -> &mut (String, Span) {
        self.0.lines.last_mut().expect("a first line was pushed")
    }
}

impl Render for Lines {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        for (index, piece) in text.split('\n').enumerate() {
            if index > 0 {
                let (finished, _) = self.last();
                finished.truncate(finished.trim_end().len());
                self.0.push("", Span::NONE);
            }
            self.last().0.push_str(piece);
        }
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("the printer makes no document that can fail")
    }
}

impl RenderAnnotated<'_, Span> for Lines {
    fn push_annotation(&mut self, span: &Span) -> Result<(), Infallible> {
        if self.last().1.is_none() {
            self.last().1 = *span;
        }
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
