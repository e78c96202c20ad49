//! What a language says of the mistakes that people make in it.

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

    /// Whether a word is one of the language's keywords.
    pub fn is_keyword(&self, word: &str) -> bool {
        self.keywords.split_whitespace().any(|keyword| self.is(word, keyword))
    }

    /// Whether `token` is this keyword or symbol.
    pub(super) fn is(&self, token: &str, mark: &str) -> bool {
        token == mark || (self.ignores_case && token.eq_ignore_ascii_case(mark))
    }
}
