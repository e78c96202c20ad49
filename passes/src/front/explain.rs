//! Turns a syntax error into a message that says what is wrong, where, and what to do.
//!
//! None of this runs until a parse has failed.

use rungs_framework::{Diagnostic, Source, nearest};

use super::tokens::{Token, Tokens, word_or_mark};
use super::{Advice, Mistake, brackets, wording};

impl Advice {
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
}
