//! Edits that need only the words of a text. They reach what the tree has no nodes for.

use std::collections::BTreeMap;
use std::ops::Range;

use super::edits::{Edit, with_separator};
use super::layout::beside;

/// Cuts out lines, runs of a few tokens and pairs of brackets, and shortens numbers.
pub fn deletions(text: &str) -> Vec<Edit> {
    let tokens = tokens(text);
    let lines = text
        .split_inclusive('\n')
        .scan(0, |start, line| Some(std::mem::replace(start, *start + line.len())..*start));
    let lines: Vec<_> = lines.collect();
    let runs = |items: &[Range<usize>], longest: usize| -> Vec<Edit> {
        let runs = (1..=longest).rev().flat_map(|length| items.windows(length));
        let ranges = runs.map(|run| run[0].start..run[run.len() - 1].end);
        ranges
            .filter(|range| !joins_lines(text, range))
            .map(|range| Edit::delete([range]))
            .collect()
    };
    let mut edits = runs(&lines, 3);
    edits.extend(runs(&tokens, 5));
    for (position, token) in tokens.iter().enumerate() {
        if let Some(items) = bracketed(text, &tokens[position..]) {
            let end = items.last().map_or(token.end, |last| last.end);
            edits.push(Edit::delete([token.clone(), end..end + 1]));
        }
        if let Ok(number) = text[token.clone()].parse::<u128>() {
            edits.extend(
                [
                    number / 1_000_000,
                    number / 10,
                    number / 2,
                    number - number % 10,
                    number.saturating_sub(1),
                ]
                .map(|less| Edit::replace(token.clone(), less.to_string())),
            );
        }
    }
    edits
}

/// Whether a cut would make one line of the start of one and the end of another.
fn joins_lines(text: &str, cut: &Range<usize>) -> bool {
    let (before, after) = beside(text, cut);
    text[cut.clone()].contains('\n') && !before.trim().is_empty() && !after.trim().is_empty()
}

/// Edits that must be made wherever a name stands, or the program would not stay valid.
pub fn everywhere(text: &str) -> Vec<Edit> {
    let tokens = tokens(text);
    let names = names(text);
    let mut edits = Vec::new();
    for (name, places) in &names {
        // An array becomes a variable, or loses a dimension. A routine loses a parameter.
        let after =
            |place: &Range<usize>| &tokens[tokens.partition_point(|it| it.start < place.end)..];
        let lists: Vec<_> =
            places.iter().filter_map(|place| bracketed(text, after(place))).collect();
        edits.push(Edit::delete(
            lists.iter().map(|items| items[0].start - 1..items[items.len() - 1].end + 1),
        ));
        for item in 0..lists.iter().map(Vec::len).min().unwrap_or(0) {
            edits.push(Edit::delete(
                lists.iter().filter_map(|items| with_separator(text, items[item].clone()).next()),
            ));
        }
        // One variable does the work of two, and the other's declaration goes, if it has one.
        let first = &places[0];
        let (before, after) = beside(text, first);
        let line = first.start - before.len()..first.end + after.len();
        for other in
            names.keys().filter(|other| other.len() <= name.len() && *other != name).take(8)
        {
            let renamed = || places.iter().map(|place| (place.clone(), (*other).to_owned()));
            edits.push(Edit(renamed().collect()));
            for declaration in with_separator(text, first.clone()).take(1).chain([line.clone()]) {
                let uses = renamed().filter(|(place, _)| place.start >= declaration.end);
                edits.push(Edit(
                    [(declaration.clone(), String::new())].into_iter().chain(uses).collect(),
                ));
            }
        }
    }
    edits
}

/// Where each name stands. Keywords are among them.
pub fn names(text: &str) -> BTreeMap<&str, Vec<Range<usize>>> {
    let mut names: BTreeMap<&str, Vec<Range<usize>>> = BTreeMap::new();
    for token in
        tokens(text).into_iter().filter(|it| text[it.start..].starts_with(char::is_alphabetic))
    {
        names.entry(&text[token.clone()]).or_default().push(token);
    }
    names
}

/// Smaller inputs: with fewer numbers, or with a smaller one.
pub fn inputs(input: &[u8]) -> Vec<Vec<u8>> {
    let words: Vec<&[u8]> =
        input.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).collect();
    let mut smaller = vec![Vec::new(), words[..words.len() / 2].join(&b' ')];
    for (position, word) in words.iter().enumerate().take(64) {
        let (before, after) = (&words[..position], &words[position + 1..]);
        smaller.push(before.join(&b' '));
        smaller.push([before, after].concat().join(&b' '));
        for new in
            [b"0", b"1", b"2", &word[..word.len() / 2], &word[1..], &word[..word.len() - 1], b"-1"]
        {
            smaller.push([before, &[new], after].concat().join(&b' '));
        }
    }
    let weight = |input: &[u8]| (input.len(), input.to_vec());
    smaller.retain(|it| weight(it) < weight(input));
    smaller
}

/// Each run of letters and digits, and each other character that is not blank.
pub fn tokens(text: &str) -> Vec<Range<usize>> {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens: Vec<Range<usize>> = Vec::new();
    for (start, character) in
        text.char_indices().filter(|(_, character)| !character.is_whitespace())
    {
        let end = start + character.len_utf8();
        match tokens.last_mut() {
            Some(last)
                if last.end == start
                    && is_in_word(character)
                    && text[..start].ends_with(is_in_word) =>
            {
                last.end = end
            }
            _ => tokens.push(start..end),
        }
    }
    tokens
}

/// The items between the commas, if `tokens` start with a bracket that closes. There is at least one.
fn bracketed(text: &str, tokens: &[Range<usize>]) -> Option<Vec<Range<usize>>> {
    let opener =
        tokens.first().filter(|first| matches!(&text[(*first).clone()], "(" | "[" | "{"))?;
    let (mut items, mut start, mut depth) = (Vec::new(), opener.end, 0);
    for token in &tokens[1..] {
        match &text[token.clone()] {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth > 0 => depth -= 1,
            mark @ (")" | "]" | "}" | ",") if depth == 0 => {
                items.push(std::mem::replace(&mut start, token.end)..token.start);
                if mark != "," {
                    return Some(items);
                }
            }
            _ => {}
        }
    }
    None
}
