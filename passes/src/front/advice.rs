//! Turns a syntax error into a message that says what is wrong, where, and what to do.
//!
//! None of this runs until a parse has failed.

use rungs_framework::{Diagnostic, Source, nearest};

use super::tokens::{Token, Tokens, word_or_mark};
use super::{brackets, wording};

/// What a language tells about itself, so that its syntax errors can teach.
/// It is written as changes to [`Advice::PLAIN`].
#[derive(Clone, Copy, Debug)]
pub struct Advice {
    /// Advice on the mistakes that are peculiar to it.
    pub hint: Hint,
    /// Its keywords, with blanks between them.
    pub keywords: &'static str,
    /// Whether they may stand in any case.
    pub ignores_case: bool,
    /// Each symbol or keyword that opens something, with its closer.
    pub brackets: &'static [(&'static str, &'static str)],
    /// How each kind of comment starts and ends. `"\n"` ends one with its line.
    pub comments: &'static [(&'static str, &'static str)],
    /// The marks that start a comment, but are operators after an operand.
    pub operators: &'static [&'static str],
    /// Whether `\"` may stand in a quoted text.
    pub has_escapes: bool,
    /// What to ask for in place of a rule whose name would mean nothing to the reader.
    pub terms: &'static [(&'static str, &'static [&'static str])],
    /// Makes `..Advice::PLAIN` a must, so that fields can be added.
    #[doc(hidden)]
    pub __more: (),
}

/// A language's advice on the mistakes that people often make in it.
pub type Hint = fn(Mistake) -> Option<&'static str>;

/// What stands around a syntax error.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Mistake<'a> {
    /// The word or the character before it, not counting comments.
    pub before: &'a str,
    /// The word or the character that does not fit. It is empty at the end of the file.
    pub found: &'a str,
    /// Whether nothing, not even a blank, stands between the two.
    pub is_attached: bool,
    /// The text from the mistake on.
    pub rest: &'a str,
    /// What would have fitted, as the message words it.
    pub expected: &'a [String],
}

impl Mistake<'_> {
    /// Whether this keyword or symbol would have fitted.
    pub fn wants(&self, token: &str) -> bool {
        self.expects(&format!("`{token}`"))
    }

    /// Whether this would have fitted, as in `expects("an expression")`.
    pub fn expects(&self, what: &str) -> bool {
        self.expected.iter().any(|each| each == what)
    }

    /// Whether the mistake is at or inside this symbol, such as `!=`.
    pub fn is_at(&self, symbol: &str) -> bool {
        self.rest.starts_with(symbol) || symbol.strip_prefix(self.before) == Some(self.found)
    }

    /// Whether the word before has been taken for the start of an assignment or a call.
    pub fn follows_unknown_word(&self) -> bool {
        (self.wants(":=") || self.expected == ["`(`"])
            && self.before.starts_with(|c: char| c.is_ascii_alphabetic())
    }
}

impl Advice {
    /// No advice but what suits every language.
    pub const PLAIN: Self = Self {
        hint: |_| None,
        keywords: "",
        ignores_case: false,
        brackets: &[("(", ")")],
        comments: &[],
        operators: &[],
        has_escapes: false,
        terms: &[],
        __more: (),
    };

    /// The error for a parse that got as far as the offset `at`, and tried `rules` there.
    pub(super) fn explain(&self, source: &Source, at: usize, rules: &[String]) -> Diagnostic {
        let tokens = Tokens::around(source.text(), at, self);
        if let Some((opener, closer)) = tokens.unclosed.filter(|_| tokens.after.is_empty()) {
            let error = Diagnostic::error("syntax", "this comment is never closed");
            return error.at(opener.span(source)).help(format!("end it with `{closer}`"));
        }
        let (expected, rest) = (wording::expected(rules, self.terms), &source.text()[at..]);
        let before = tokens.before.last().copied().unwrap_or(Token { text: "", start: 0 });
        let found = match word_or_mark(rest) {
            "" => Token { text: "", start: before.end() },
            text => Token { text, start: at },
        };
        let is_attached = before.end() == at && !rest.is_empty();
        let mistake = Mistake {
            before: before.text,
            found: found.text,
            is_attached,
            rest,
            expected: &expected,
        };
        let mut error = Diagnostic::error("syntax", wording::message(&expected, found.text))
            .at(found.span(source));
        if !found.text.is_ascii() {
            return error;
        }
        error.help = (self.hint)(mistake).map(str::to_owned).or_else(|| self.spelling(mistake));
        let error = brackets::point(error, mistake, &tokens, self, source);
        if error.related.is_empty() {
            self.look_back(error, mistake, before, source)
        } else {
            error
        }
    }

    /// Advice on a keyword that is misspelt, or stands for a name.
    fn spelling(&self, mistake: Mistake) -> Option<String> {
        let keywords = self.keywords.split_whitespace();
        let wanted = keywords.clone().filter(|keyword| mistake.wants(keyword));
        let meant = |typed: &str, keyword: &str| match typed.eq_ignore_ascii_case(keyword) {
            true => format!("case matters: write `{keyword}`, not `{typed}`"),
            false => format!("did you mean `{keyword}`, not `{typed}`?"),
        };
        let Mistake { before, found, .. } = mistake;
        if self.is_keyword(found) {
            let is_assigned = mistake.rest[found.len()..].trim_start().starts_with(":=");
            if is_assigned || mistake.expects("a name") {
                return Some(format!("`{found}` is a keyword, so it cannot be a name"));
            }
        } else if let Some(keyword) = nearest(found, wanted) {
            return Some(meant(found, keyword));
        }
        if self.is_keyword(before) {
            let is_assigned = mistake.rest.starts_with(":=");
            return is_assigned.then(|| format!("`{before}` is a keyword, so it cannot be a name"));
        }
        let keyword = nearest(before, keywords).filter(|_| mistake.follows_unknown_word())?;
        Some(meant(before, keyword))
    }

    /// A parser notices a mistake only at the next token, but the student must act before that.
    fn look_back(
        &self,
        error: Diagnostic,
        mistake: Mistake,
        before: Token,
        source: &Source,
    ) -> Diagnostic {
        let (span, end) = (before.span(source), source.span(before.end()..before.end()));
        let starts_line = !before.text.is_empty() && span.end.line < error.span.start.line;
        let starts_statement =
            mistake.found.starts_with(|c: char| c.is_ascii_alphabetic() || "!?".contains(c));
        if mistake.follows_unknown_word() && !self.is_keyword(before.text) {
            let suits_a_name = mistake.found.starts_with(['=', ':', '_', '[', '{']);
            if !mistake.is_attached && !suits_a_name {
                return error.and(span, "this is no keyword, so it is taken for a name");
            }
        } else if error.help.is_some() {
            return error;
        } else if mistake.wants(";") && starts_statement && !mistake.is_attached {
            return error.and(end, "is a `;` missing here?");
        } else if starts_line && !mistake.expects("a statement") {
            return error.and(end, "is something missing here?");
        }
        error
    }

    pub(super) fn is_keyword(&self, word: &str) -> bool {
        self.keywords.split_whitespace().any(|keyword| self.is(word, keyword))
    }

    /// Whether `token` is this keyword or symbol.
    pub(super) fn is(&self, token: &str, mark: &str) -> bool {
        token == mark || (self.ignores_case && token.eq_ignore_ascii_case(mark))
    }
}
