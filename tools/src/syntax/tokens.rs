//! Splits the text of any language into tokens.

use std::collections::HashSet;
use std::ops::Range;

use super::Node;

/// Some languages have these in their names, as in `set!`, `my-var` and `list->vector`.
const JOINERS: [char; 7] = ['-', '!', '?', '*', '>', '/', '\''];

/// Each word and each number, and each other character that is not blank.
///
/// Only the parser knows whether `a-b` is a name or a difference. It is a name unless one of the
/// `nodes` starts or ends within it.
pub fn tokens(text: &str, nodes: &[Node]) -> Vec<Range<usize>> {
    let edges: HashSet<usize> =
        nodes.iter().flat_map(|it| [it.range.start, it.range.end]).collect();
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let (mut tokens, mut done) = (Vec::new(), 0);
    while let Some(first) = text[done..].trim_start().chars().next() {
        let start = text.len() - text[done..].trim_start().len();
        let second = start + first.len_utf8();
        let end_of = |goes_on: &dyn Fn(char) -> bool| {
            text.len() - text[second..].trim_start_matches(goes_on).len()
        };
        let long = (first.is_alphabetic() || first == '#')
            .then(|| end_of(&|c| is_in_word(c) || JOINERS.contains(&c)))
            .filter(|&end| !(second..end).any(|inside| edges.contains(&inside)));
        done = long.unwrap_or(if is_in_word(first) { end_of(&is_in_word) } else { second });
        tokens.push(start..done);
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hyphen_is_part_of_a_name_unless_a_node_ends_there() {
        let text = "(set! my-var #t) a-b 1-2";
        let a = Node { kind: 0, range: 17..18, parent: None, children: Vec::new() };
        let words: Vec<&str> = tokens(text, &[a]).into_iter().map(|it| &text[it]).collect();
        assert_eq!(words.join(" "), "( set! my-var #t ) a - b 1 - 2");
    }
}
