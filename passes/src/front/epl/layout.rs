//! Groups EPL's phrases into blocks and commands, by their brackets and their indentation.
//!
//! The lecture's grammar is abstract, and its factorial relies on indentation alone. These rules
//! let it compile as printed:
//!
//! - A body belongs to its keyword: `then`, `else`, `do` or `proc`.
//! - One that is bracketed, or starts on its keyword's line, is one command.
//! - Any other must be deeper than that line. It runs until a command has no `;` after it, or a
//!   line is no deeper.
//! - `else` joins the nearest `if` whose line is no deeper than its own.

use rungs_framework::{Diagnostic, Span, deep};

use super::depth::is_deeper;
use super::{Pair, Rule, phrases};
use crate::front::{Front, MAX_NESTING, too_deep};
use crate::ir::source::{BlockId, StmtId};

const USE_BRACKETS: &str = "brackets say which commands belong together: `[ C1; C2 ]`";

pub struct Layout<'a> {
    b: &'a Front<'a>,
    /// The last one is the final dot, which is never passed.
    phrases: Vec<Pair<'a>>,
    next: usize,
    /// How many bodies, and how many brackets, are open.
    nesting: [usize; 2],
    /// The `if` or `while` that has just ended.
    ended: Option<Span>,
}

const BODIES: usize = 0;
const BRACKETS: usize = 1;

impl<'a> Layout<'a> {
    pub fn new(b: &'a Front<'a>, phrases: Vec<Pair<'a>>) -> Self {
        Self { b, phrases, next: 0, nesting: [0, 0], ended: None }
    }

    pub fn program(mut self) -> Result<BlockId, Diagnostic> {
        let block = self.block(None)?;
        if self.rule(0) == Rule::dot { Ok(block) } else { Err(self.unexpected("`;` or `.`")) }
    }

    /// `constants? variables? (procedure block ";"?)* commands`
    fn block(&mut self, keyword: Option<Span>) -> Result<BlockId, Diagnostic> {
        let (b, start) = (self.b, self.span(0));
        let mut decls = Vec::new();
        decls.extend(
            self.accept(Rule::constants).iter().flat_map(|list| phrases::constants(b, list)),
        );
        decls.extend(
            self.accept(Rule::variables).iter().flat_map(|list| phrases::variables(b, list)),
        );

        let mut procedures = Vec::new();
        while let Some(procedure) = self.accept(Rule::procedure) {
            self.ended = None;
            let body = self.nested(BODIES, |layout| layout.block(Some(b.span(&procedure))))?;
            self.accept(Rule::semicolon);
            procedures.push((procedure, body));
        }
        // A block's procedures may call one another, whatever their order.
        for (procedure, _) in procedures.iter().filter(|_| procedures.len() > 1) {
            decls.push(b.within(procedure, |_| b.forward(phrases::head(b, procedure))));
        }
        for (procedure, body) in &procedures {
            decls.push(b.within(procedure, |_| b.routine(phrases::head(b, procedure), *body)));
        }

        let body = match keyword {
            Some(keyword) => self.body(keyword)?,
            None => self.sequence(None)?,
        };
        Ok(b.at(start, || b.block(decls, body)))
    }

    fn body(&mut self, keyword: Span) -> Result<StmtId, Diagnostic> {
        let first = self.span(0);
        let is_bracketed = matches!(self.rule(0), Rule::open_square | Rule::kw_begin);
        if is_bracketed || first.start.line == keyword.start.line || !self.starts_command(0) {
            return self.command();
        }
        if !is_deeper(self.b.source(), first, keyword)? {
            let error = Diagnostic::error(
                "layout",
                "this body must be indented deeper than its keyword's line",
            );
            return Err(error.at(first).and(keyword, "it belongs to this").help(USE_BRACKETS));
        }
        self.sequence(Some(keyword))
    }

    /// `command (";" command)*`, for as long as the lines are deeper than that of `keyword`.
    fn sequence(&mut self, keyword: Option<Span>) -> Result<StmtId, Diagnostic> {
        let start = self.span(0);
        let mut commands = vec![self.command()?];
        while self.rule(0) == Rule::semicolon {
            if let Some(keyword) = keyword
                && !(self.starts_command(1) && is_deeper(self.b.source(), self.span(1), keyword)?)
            {
                break;
            }
            self.next += 1;
            commands.push(self.command()?);
        }
        Ok(self.b.at(start, || self.b.seq(commands)))
    }

    fn command(&mut self) -> Result<StmtId, Diagnostic> {
        if !self.starts_command(0) {
            return Err(self.unexpected("a command"));
        }
        self.warn_if_misleading();
        let (b, phrase, span) = (self.b, self.phrases[self.next].clone(), self.span(0));
        self.next += 1;
        let command = match phrase.as_rule() {
            Rule::open_square => return self.bracketed(span, Rule::close_square, ["[", "]"]),
            Rule::kw_begin => return self.bracketed(span, Rule::kw_end, ["begin", "end"]),
            Rule::call_or_assignment => return Ok(phrases::call_or_assignment(b, &phrase)),
            Rule::repetition => {
                let (test, body) = (phrases::test(b, &phrase), self.body_of(&phrase)?);
                b.at(span, || b.while_(test, body))
            }
            _ => {
                let (test, then) = (phrases::test(b, &phrase), self.body_of(&phrase)?);
                let otherwise = self.otherwise(span)?;
                b.at(span, || b.if_(test, then, otherwise))
            }
        };
        self.ended = Some(span);
        Ok(command)
    }

    fn otherwise(&mut self, its_if: Span) -> Result<Option<StmtId>, Diagnostic> {
        if self.rule(0) != Rule::kw_else || is_deeper(self.b.source(), its_if, self.span(0))? {
            return Ok(None);
        }
        self.ended = None;
        self.accept(Rule::kw_else).map(|keyword| self.body_of(&keyword)).transpose()
    }

    /// The body of the keyword that a phrase is or ends in.
    fn body_of(&mut self, phrase: &Pair) -> Result<StmtId, Diagnostic> {
        let keyword =
            self.b.span(&phrase.clone().into_inner().next_back().unwrap_or(phrase.clone()));
        self.nested(BODIES, |layout| layout.body(keyword))
    }

    fn bracketed(
        &mut self,
        opener: Span,
        closer: Rule,
        [open, close]: [&str; 2],
    ) -> Result<StmtId, Diagnostic> {
        let inside = self.nested(BRACKETS, |layout| layout.sequence(None))?;
        self.ended = None;
        if self.accept(closer).is_some() {
            return Ok(inside);
        }
        let error = self.unexpected(&format!("`;` or `{close}`"));
        if self.starts_command(0) {
            return Err(error);
        }
        let error = error.and(opener, format!("this `{open}` has no `{close}`"));
        Err(match self.rule(0) {
            Rule::dot | Rule::close_square | Rule::kw_end => {
                error.help(format!("add `{close}` where the `{open}` should end"))
            }
            _ => error,
        })
    }

    fn warn_if_misleading(&mut self) {
        let Some(ended) = self.ended.take() else { return };
        let span = self.span(0);
        let starts_line = self.b.span(&self.phrases[self.next - 1]).end.line < span.start.line;
        let looks_inside = span.start.column > ended.start.column
            && is_deeper(self.b.source(), span, ended).unwrap_or(false);
        if starts_line && looks_inside {
            let message = "this command is indented as if it were inside one that has ended";
            let warning = Diagnostic::warning("layout", message).at(span);
            self.b.report(warning.and(ended, "it is not part of this").help(USE_BRACKETS));
        }
    }

    fn nested<T>(
        &mut self,
        kind: usize,
        parse: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        if self.nesting[kind] == MAX_NESTING {
            return Err(too_deep(self.span(0)));
        }
        self.nesting[kind] += 1;
        let parsed = deep(|| parse(self));
        self.nesting[kind] -= 1;
        parsed
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let phrase = &self.phrases[self.next];
        let found = phrase.clone().into_inner().next().unwrap_or(phrase.clone());
        let follows_semicolon =
            self.next > 0 && self.phrases[self.next - 1].as_rule() == Rule::semicolon;
        let help = match phrase.as_rule() {
            Rule::constants | Rule::variables | Rule::procedure => {
                "a block has one `const` list, one `var` list, its procedures and its commands, in that order"
            }
            _ if follows_semicolon => "`;` stands between commands, so the last has none",
            Rule::kw_else => {
                "`else` joins an open `if` whose line is no deeper than its own; brackets help: `[ … ]`"
            }
            _ if self.starts_command(0) => {
                "a `;` stands between commands; is one missing before this?"
            }
            Rule::close_square | Rule::kw_end if self.nesting[BRACKETS] == 0 => {
                "nothing is open that this could close"
            }
            _ => USE_BRACKETS,
        };
        let message = format!("expected {wanted}, found `{}`", found.as_str());
        Diagnostic::error("syntax", message).at(self.b.span(&found)).help(help)
    }

    fn accept(&mut self, rule: Rule) -> Option<Pair<'a>> {
        let phrase = (self.rule(0) == rule).then(|| self.phrases[self.next].clone())?;
        self.next += 1;
        Some(phrase)
    }

    fn starts_command(&self, ahead: usize) -> bool {
        use Rule::{call_or_assignment, conditional, kw_begin, open_square, repetition};
        matches!(
            self.rule(ahead),
            call_or_assignment | conditional | repetition | open_square | kw_begin
        )
    }

    fn rule(&self, ahead: usize) -> Rule {
        self.phrases[self.next + ahead].as_rule()
    }

    fn span(&self, ahead: usize) -> Span {
        self.b.span(&self.phrases[self.next + ahead])
    }
}
