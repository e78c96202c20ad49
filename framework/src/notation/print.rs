//! Prints a tree by its notations.
//!
//! In a language with a width, a node that has a `|` and a list with separators are each a *group*.
//! `pretty` puts a group on one line if it fits, and otherwise breaks it at all of those places.

use std::collections::HashSet;
use std::convert::Infallible;

use pretty::{Arena, DocAllocator, DocBuilder, Render, RenderAnnotated};

use super::{s_expressions, tokens};
use crate::language::grammar::{Grammar, Item, Production, Separator, Symbol, TIGHTEST};
use crate::language::parts::{AnyId, Part};
use crate::language::store::AnyStore;
use crate::{Listing, Span, Token, deep};

const INDENT: isize = 2;
/// Deeper code is indented no further, or a dump would grow with the square of its depth.
const DEEPEST_INDENT: usize = 24;

type Stores<'f, 's> = &'f dyn Fn(usize) -> &'s dyn AnyStore;

/// A whole program, after its language's legend.
pub fn print(grammar: &Grammar, stores: Stores, root: AnyId) -> Listing {
    let (mut legend, comment) = (Listing::default(), if grammar.s_expressions { ';' } else { '#' });
    for line in grammar.legend.lines() {
        legend.push(format!("{comment} {}", line.trim()), Span::NONE);
    }
    render(grammar, stores, root, grammar.width, legend)
}

/// One node, on one line.
pub fn print_node(grammar: &Grammar, stores: Stores, node: AnyId) -> String {
    let Listing { lines } = render(grammar, stores, node, None, Listing::default());
    let lines = lines.iter().map(|(line, _)| line.trim()).filter(|line| !line.is_empty());
    lines.collect::<Vec<_>>().join(" ")
}

fn render(
    grammar: &Grammar,
    stores: Stores,
    top: AnyId,
    width: Option<usize>,
    mut listing: Listing,
) -> Listing {
    listing.push("", Span::NONE);
    let (arena, mut lines) = (&Arena::new(), Lines(listing));
    let (words, gap, opened, grouped) = (grammar.words(), Gap::Start, None, None);
    let mut printer =
        Printer { grammar, stores, arena, words, width, gap, opened, grouped, depth: 0 };
    let Ok(()) = printer.node(top, 0).render_raw(width.unwrap_or(usize::MAX), &mut lines);
    lines.0
}

type Doc<'a> = DocBuilder<'a, Arena<'a, Span>, Span>;

/// What stands before the next token. Of two wishes, the later one in this list wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    Space,
    /// A space, or a new line if its group does not fit.
    Break,
    Glue,
    Line,
    BlankLine,
    Start,
}

struct Printer<'a, 's> {
    grammar: &'a Grammar,
    stores: Stores<'a, 's>,
    arena: &'a Arena<'a, Span>,
    words: HashSet<&'static str>,
    width: Option<usize>,
    gap: Gap,
    /// The span of the innermost node that the next token opens.
    opened: Option<Span>,
    /// The nonterminal of the operation whose group the next token opens. Its left operand joins that.
    grouped: Option<usize>,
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
        self.opened = Some(store.notes().span(id.index)).filter(|span| !span.is_none()).or(outer);
        let print = |this: &mut Self| match level {
            Some(level) if level < least => {
                this.word("(") + this.items(production.notation, &fields) + this.word(")")
            }
            _ => this.items(production.notation, &fields),
        };
        let has_breaks = self.width.is_some() && has_breaks(production.notation);
        let is_joined =
            has_breaks && level.is_some() && self.grouped.replace(id.kind) == Some(id.kind);
        let doc = deep(|| self.group_if(has_breaks && !is_joined, INDENT, print));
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
            Item::One(field, symbol) => self.part(fields[field], symbol),
            Item::Some(field, symbol) => self.list(fields[field].0, symbol, Separator::Line),
            Item::List(field, symbol, separator) => self.list(fields[field].0, symbol, separator),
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
            Item::Break => self.wish(Gap::Break),
            Item::Glue => self.wish(Gap::Glue),
        }
    }

    fn list(&mut self, list: &Part, symbol: Symbol, separator: Separator) -> Doc<'a> {
        let Part::List(items) = list else { unreachable!("this field is a list") };
        let has_breaks = matches!(separator, Separator::Space | Separator::Word(_));
        self.group_if(has_breaks && items.len() > 1, 0, |this| {
            items.iter().enumerate().fold(this.arena.nil(), |doc, (index, item)| {
                let between = match separator {
                    _ if index == 0 => this.arena.nil(),
                    Separator::Space => this.wish(Gap::Break),
                    Separator::Line => this.wish(Gap::Line),
                    Separator::BlankLine => this.wish(Gap::BlankLine),
                    Separator::Word(word) => this.word(word) + this.wish(Gap::Break),
                };
                doc + between + this.part((item, 0), symbol)
            })
        })
    }

    fn part(&mut self, (part, least): (&Part, u16), symbol: Symbol) -> Doc<'a> {
        match part {
            Part::Child(id) => self.node(*id, least),
            Part::Token(Token::Word(word)) => self.word(word),
            Part::Token(Token::Name(name)) if self.is_plain(name.as_str()) => {
                self.token(name.to_string())
            }
            Part::Token(Token::Name(name)) => self.token(format!("`{name}`")),
            Part::Token(Token::Number(number)) => self.token(number.to_string()),
            Part::Token(Token::Text(text)) => self.token(text.to_string()),
            Part::List(parts) => {
                let Symbol::Tuple(items) = symbol else {
                    unreachable!("a list in a list is a tuple")
                };
                let fields: Vec<_> = parts.iter().map(|part| (part, 0)).collect();
                self.group_if(has_breaks(items), INDENT, |this| this.items(items, &fields))
            }
        }
    }

    /// Whether a name reads back as a name without backticks. An `@` could be taken for a mark.
    fn is_plain(&self, name: &str) -> bool {
        let is_name =
            if self.grammar.s_expressions { s_expressions::is_name } else { tokens::is_name };
        is_name(name) && !name.contains('@') && !self.words.contains(name)
    }

    /// A group's lines are indented from its first token, for as long as that leaves them some room.
    fn group_if(
        &mut self,
        is_group: bool,
        indent: isize,
        print: impl FnOnce(&mut Self) -> Doc<'a>,
    ) -> Doc<'a> {
        let Some(width) = self.width.filter(|_| is_group) else { return print(self) };
        let (gap, arena, furthest) = (self.take_gap(Gap::Start), self.arena, width * 2 / 3);
        let group = print(self).group().into_doc();
        gap + arena.column(move |column| {
            let nest = move |outer: usize| {
                let by = column.min(furthest) as isize + indent - outer as isize;
                DocBuilder(arena, group.into()).nest(by).into_doc()
            };
            arena.nesting(nest).into_doc()
        })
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
        let gap = self.take_gap(Gap::Space);
        self.grouped = None;
        match self.opened.take() {
            Some(span) => gap + self.arena.text(text).annotate(span),
            None => gap + self.arena.text(text),
        }
    }

    fn take_gap(&mut self, next: Gap) -> Doc<'a> {
        match std::mem::replace(&mut self.gap, next) {
            Gap::Break if self.width.is_some() => self.arena.line(),
            Gap::Space | Gap::Break => self.arena.space(),
            Gap::Glue | Gap::Start => self.arena.nil(),
            Gap::Line => self.arena.hardline(),
            Gap::BlankLine => self.arena.hardline() + self.arena.hardline(),
        }
    }

    fn wish(&mut self, gap: Gap) -> Doc<'a> {
        self.gap = self.gap.max(gap);
        self.arena.nil()
    }
}

fn has_breaks(items: &[Item]) -> bool {
    items.iter().any(|item| match item {
        Item::Optional(_, inner) | Item::Indent(inner) => has_breaks(inner),
        _ => matches!(item, Item::Break),
    })
}

/// The precedence of an infix node: its production's, or else its operator's.
fn precedence(production: &Production, parts: &[Part]) -> u16 {
    let mut shown = production
        .notation
        .iter()
        .filter(|item| !matches!(item, Item::Glue | Item::Break | Item::Newline));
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
