//! Edits that need only the words of a text. They reach what the tree has no nodes for.

use std::ops::Range;

use crate::syntax::{Edit, Syntax, beside, with_separator};

/// Cuts out lines, runs of a few tokens, and brackets with or without their contents. It also
/// makes numbers smaller.
pub fn deletions(Syntax { text, tokens, .. }: &Syntax) -> Vec<Edit> {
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
    edits.extend(runs(tokens, 5));
    for (position, token) in tokens.iter().enumerate() {
        if let Some(items) = bracketed(text, &tokens[position..]) {
            let end = items.last().map_or(token.end, |last| last.end);
            edits.push(Edit::replace(token.start..end + 1, ""));
            edits.push(Edit::delete([token.clone(), end..end + 1]));
        }
        if let Ok(number) = text[token.clone()].parse::<u128>() {
            let lesser = lesser(number).into_iter();
            edits.extend(lesser.map(|less| Edit::replace(token.clone(), less.to_string())));
        }
    }
    edits
}

/// Numbers to try in the place of one. A large one is not counted down, but made rounder.
fn lesser(number: u128) -> [u128; 5] {
    let mut units = std::iter::successors(Some(1_u128), |unit| unit.checked_mul(10));
    let lowest = units.find(|unit| !(number / unit).is_multiple_of(10)).filter(|_| number > 100);
    let next = number.saturating_sub(lowest.unwrap_or(1));
    [number / 1_000_000, number / 10, number / 2, number - number % 10, next]
}

/// Puts `cap` in the place of every larger number.
pub fn capped(syntax: &Syntax, cap: u128) -> Edit {
    let large = syntax.numbers().filter(|(number, _)| exceeds(number, cap));
    Edit(large.map(|(_, place)| (place, cap.to_string())).collect())
}

/// The same for an input.
pub fn capped_input(input: &[u8], cap: u128) -> Vec<u8> {
    let words = input.chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
    let is_large = |word| str::from_utf8(word).is_ok_and(|word| exceeds(word, cap));
    words.flat_map(|it| if is_large(it) { cap.to_string().into() } else { it.to_vec() }).collect()
}

fn exceeds(word: &str, cap: u128) -> bool {
    word.parse().is_ok_and(|number: u128| number > cap)
}

/// Whether a cut would make one line of the start of one and the end of another.
fn joins_lines(text: &str, cut: &Range<usize>) -> bool {
    let (before, after) = beside(text, cut);
    text[cut.clone()].contains('\n') && !before.trim().is_empty() && !after.trim().is_empty()
}

/// Edits that must be made wherever a name stands, or the program would not stay valid.
pub fn everywhere(syntax @ Syntax { text, tokens, .. }: &Syntax) -> Vec<Edit> {
    let names = syntax.names();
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

/// Takes a parameter from a function, and its argument from each call, where calls are lists such
/// as `(f 1 2)`. The parameters may follow the first `f` in its own list, or be a list soon after it.
pub fn parameters(syntax: &Syntax) -> Vec<Edit> {
    const LISTS_TRIED: usize = 3;
    let Syntax { text, tokens, .. } = syntax;
    let after = |place: &Range<usize>| &tokens[tokens.partition_point(|it| it.start < place.end)..];
    let mut edits = Vec::new();
    for places in syntax.names().values().filter(|places| places.len() > 1) {
        let calls: Vec<_> = places[1..].iter().map(|place| forms(text, after(place))).collect();
        let openers =
            after(&places[0]).iter().filter(|it| matches!(&text[(*it).clone()], "(" | "["));
        let starts = [&places[0]].into_iter().chain(openers.take(LISTS_TRIED));
        for parameters in starts.map(|start| forms(text, after(start))) {
            let alike = calls.iter().filter(|call| call.len() == parameters.len());
            let lists: Vec<_> = [&parameters].into_iter().chain(alike).collect();
            for position in (0..parameters.len()).filter(|_| lists.len() > 1) {
                let mut cuts: Vec<_> = lists.iter().map(|list| list[position].clone()).collect();
                cuts.sort_by_key(|cut| cut.start);
                edits.push(Edit::delete(cuts));
            }
        }
    }
    edits
}

/// The tokens and the lists that `tokens` start with, up to the end of the list that they are in.
fn forms(text: &str, tokens: &[Range<usize>]) -> Vec<Range<usize>> {
    let (mut forms, mut start, mut depth) = (Vec::new(), 0, 0);
    for token in tokens {
        start = if depth == 0 { token.start } else { start };
        match &text[token.clone()] {
            "(" | "[" => depth += 1,
            ")" | "]" if depth == 0 => break,
            ")" | "]" => depth -= 1,
            _ => {}
        }
        forms.extend((depth == 0).then_some(start..token.end));
    }
    forms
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
