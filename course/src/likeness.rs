//! Tells how much of a standard pass's code a submission holds.
//!
//! Both are cut into overlapping runs of tokens. Comments and layout play no part, and all
//! variables and functions count as one name, so to reformat or rename hides nothing.

use std::collections::HashSet;

use proc_macro2::{TokenStream, TokenTree};

use crate::text::tokens;

/// The tokens of a run. Fewer would be common to any two programs.
const RUN: usize = 16;
/// A pass with fewer runs has little room for two right answers to differ.
const FEWEST_RUNS: usize = 40;

const KEYWORDS: [&str; 12] =
    ["else", "fn", "for", "if", "in", "let", "loop", "match", "mut", "return", "self", "while"];

/// The share of `standard`, less what its `stub` gave away, that `submitted` holds too. There is
/// none for a pass that is too short to tell.
pub fn likeness(standard: &str, stub: &str, submitted: &str) -> Option<f64> {
    let (own, submitted) = (&runs(standard) - &runs(stub), runs(submitted));
    let shared = own.intersection(&submitted).count();
    (own.len() >= FEWEST_RUNS).then(|| shared as f64 / own.len() as f64)
}

/// How often code says a name, before its tests start.
pub fn mentions(text: &str, name: &str) -> usize {
    let all = lexed(text.split("#[cfg(test)]").next().unwrap_or_default());
    all.iter().filter(|token| matches!(token, TokenTree::Ident(it) if it == name)).count()
}

fn lexed(text: &str) -> Vec<TokenTree> {
    tokens(text.parse::<TokenStream>().unwrap_or_default())
}

fn runs(text: &str) -> HashSet<Vec<String>> {
    // The lexer would make attributes of these.
    let is_doc = |line: &&str| ["///", "//!"].iter().any(|it| line.trim_start().starts_with(it));
    let code = text.lines().filter(|line| !is_doc(line)).collect::<Vec<_>>().join("\n");
    let words: Vec<String> = lexed(&code).iter().filter_map(word).collect();
    words.windows(RUN).map(<[_]>::to_vec).collect()
}

/// What counts of a token. Braces and commas come and go with the layout.
fn word(token: &TokenTree) -> Option<String> {
    let text = match token {
        TokenTree::Group(group) => format!("{:?}", group.delimiter()),
        TokenTree::Literal(literal) if literal.to_string().starts_with('"') => "\"".to_owned(),
        TokenTree::Ident(name) if !KEYWORDS.iter().any(|it| name == it) => Some(name.to_string())
            .filter(|it| it.starts_with(char::is_uppercase))
            .unwrap_or_default(),
        other => other.to_string(),
    };
    (text != "," && text != "Brace").then_some(text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Library, stub};

    #[test]
    fn a_renamed_copy_is_alike_and_another_pass_is_not() {
        let text = |module| Library::default().text(module).unwrap();
        let standard = text("rungs_passes::frame_layout");
        let to = |submitted: &str| likeness(standard, &stub(standard), submitted).unwrap();
        let renamed =
            standard.replace("offset", "at").replace("level", "depth").replace("    ", " ");
        assert_eq!(to(&renamed), 1.0);
        assert!(to(text("rungs_passes::flatten")) < 0.1 && to(&stub(standard)) == 0.0);
    }
}
