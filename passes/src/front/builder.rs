//! Builds a source tree from pest's pairs.

use std::cell::RefCell;
use std::ops::Deref;

use foldhash::HashSet;
use pest::RuleType;
use pest::iterators::{Pair, Pairs};
use rungs_framework::{Context, Diagnostic, Int, Name, Op, Source, Span, Stop, Word, deep};

use crate::ir::Type;
use crate::ir::source::{self, DeclId, Expr, ExprId, PlaceId};

/// A builder of [`source`] trees that knows about pairs, positions and literals.
pub struct Front<'a> {
    source: &'a Source,
    context: &'a Context,
    builder: source::Builder,
    mentioned: RefCell<(HashSet<Name>, Vec<DeclId>)>,
}

/// The pairs inside one pair, which a builder picks by rule and so skips the punctuation.
pub struct Parts<'a, R>(Pairs<'a, R>);

impl<'a> Front<'a> {
    /// Starts an empty tree.
    pub fn new(source: &'a Source, context: &'a Context) -> Self {
        Self { source, context, builder: source::Builder::default(), mentioned: RefCell::default() }
    }

    /// The file that is being parsed.
    pub fn source(&self) -> &'a Source {
        self.source
    }

    /// Where a pair stands, from its first token to its last.
    pub fn span<R: RuleType>(&self, pair: &Pair<R>) -> Span {
        self.source.span(pair.as_span().start()..end_of(pair))
    }

    /// Gives `build` the parts of a pair, and the nodes that it adds the pair's position.
    pub fn within<'i, R: RuleType, T>(
        &self,
        pair: &Pair<'i, R>,
        build: impl FnOnce(Parts<'i, R>) -> T,
    ) -> T {
        deep(|| self.at(self.span(pair), || build(Parts(pair.clone().into_inner()))))
    }

    /// Gives `build` the text of a pair that has no parts, and the nodes that it adds its position.
    pub fn token<'i, R: RuleType, T>(
        &self,
        pair: &Pair<'i, R>,
        build: impl FnOnce(&'i str) -> T,
    ) -> T {
        let bytes = pair.as_span();
        self.at(self.source.span(bytes.start()..bytes.end()), || build(bytes.as_str()))
    }

    /// Reports an error or a warning. One without a position gets the present one.
    pub fn report(&self, diagnostic: Diagnostic) {
        let span = if diagnostic.span.is_none() { self.here() } else { diagnostic.span };
        self.context.report(diagnostic.at(span));
    }

    /// The value of a signed literal on the target. One that wraps gets a warning, and one that
    /// the word cannot take is refused.
    pub fn literal(&self, text: &str) -> Int {
        self.fit(text, |_, value| value.clone())
    }

    /// The same, for a language whose integers are unsigned.
    pub fn unsigned_literal(&self, text: &str) -> Int {
        self.fit(text, Word::unsigned)
    }

    /// A variable that needs no declaration. Its first mention declares it as an integer.
    pub fn implicit_variable(&self, name: Name) -> PlaceId {
        let (known, decls) = &mut *self.mentioned.borrow_mut();
        if known.insert(name) {
            decls.push(self.var(name, Type::Integer));
        }
        self.variable(name)
    }

    /// The declarations of the implicit variables, in the order of their first mention.
    pub fn implicit_decls(&self) -> Vec<DeclId> {
        self.mentioned.take().1
    }

    /// Builds `operand (operator operand)*`, grouped to the left.
    pub fn group_left<'i, R: RuleType>(
        &self,
        pair: Pair<'i, R>,
        operand: impl Fn(Pair<'i, R>) -> ExprId,
        combine: impl Fn(ExprId, &str, ExprId) -> ExprId,
    ) -> ExprId {
        let start = pair.as_span().start();
        let mut parts = pair.into_inner();
        let mut left = deep(|| operand(parts.next().expect("there is a first operand")));
        while let (Some(operator), Some(right)) = (parts.next(), parts.next()) {
            let span = self.source.span(start..end_of(&right));
            let right = deep(|| operand(right));
            left = self.at(span, || combine(left, operator.as_str(), right));
        }
        left
    }

    /// `left op right`, in a language whose only truth values are conditions, which `=` and `<>`
    /// do not compare.
    pub fn integer_binary(&self, left: ExprId, op: Op, right: ExprId) -> ExprId {
        let is_condition = |expr: ExprId| match self.built(expr) {
            Expr::Binary { op, .. } => op.compares() || matches!(op, Op::And | Op::Or),
            other => matches!(other, Expr::Not { .. }),
        };
        if matches!(op, Op::Eq | Op::Ne) && is_condition(left) && is_condition(right) {
            self.report(Diagnostic::error(
                "type",
                format!("`{op}` compares integers, not truth values"),
            ));
        }
        self.binary(left, op, right)
    }

    fn fit(&self, text: &str, meant: impl Fn(Word, &Int) -> Int) -> Int {
        let word = self.context.word();
        let parsed = word.parse(text);
        match parsed.as_ref().map(|value| meant(word, value)) {
            Ok(value) if Int::parse(text).as_ref() == Some(&value) => {}
            Ok(value) => {
                let message =
                    format!("this number does not fit in the target's word, and wraps to {value}");
                self.report(Diagnostic::warning("overflow", message));
            }
            Err(Stop::Trap(_)) => {
                let max = word.max().unwrap_or_default();
                let message = format!(
                    "this number does not fit in the target's word, whose largest is {max}"
                );
                self.report(Diagnostic::error("overflow", message));
            }
            Err(_) => {
                self.report(Diagnostic::error(
                    "limit",
                    format!("this number has more than {} bits", Int::MAX_BITS),
                ));
            }
        }
        parsed.unwrap_or(Int::ZERO)
    }
}

/// A pair takes in the blanks and comments before an optional part that is not there. The
/// innermost pair that ends with it does not.
fn end_of<R: RuleType>(pair: &Pair<R>) -> usize {
    let last = Pairs::single(pair.clone()).flatten().next_back();
    last.expect("the pair itself is among them").as_span().end()
}

impl Deref for Front<'_> {
    type Target = source::Builder;

    fn deref(&self) -> &source::Builder {
        &self.builder
    }
}

impl<'a, R: RuleType> Parts<'a, R> {
    /// The next part of this rule.
    ///
    /// # Panics
    /// If there is none, which means that the builder and the grammar disagree.
    #[track_caller]
    pub fn one(&mut self, rule: R) -> Pair<'a, R> {
        self.maybe(rule).unwrap_or_else(|| panic!("the grammar gave no {rule:?} here"))
    }

    /// The next part, whatever its rule.
    ///
    /// # Panics
    /// If there is none.
    #[track_caller]
    pub fn any_one(&mut self) -> Pair<'a, R> {
        self.next().expect("the grammar gave no further part here")
    }

    /// The next part of this rule, if there is one.
    pub fn maybe(&mut self, rule: R) -> Option<Pair<'a, R>> {
        let mut rest = self.0.clone();
        let found = rest.find(|pair| pair.as_rule() == rule)?;
        self.0 = rest;
        Some(found)
    }

    /// All the remaining parts of this rule.
    pub fn every(self, rule: R) -> impl Iterator<Item = Pair<'a, R>> {
        self.0.filter(move |pair| pair.as_rule() == rule)
    }
}

impl<'a, R: RuleType> Iterator for Parts<'a, R> {
    type Item = Pair<'a, R>;

    fn next(&mut self) -> Option<Pair<'a, R>> {
        self.0.next()
    }
}
