//! Finds each block in a listing, whatever the notation.
//!
//! Jumps name a label too. But where it starts its block it has a colon after it, or else it stands
//! on a line that is indented less than they are.

use std::ops::Range;

use foldhash::HashMap;

use super::Picture;
use crate::Listing;

/// For each control-flow graph the lines of its blocks, if each block starts a line.
pub fn lines_of_blocks(pictures: &[Picture], listing: &Listing) -> Vec<Option<Vec<Range<usize>>>> {
    let lines: Vec<&str> = listing.lines.iter().map(|(text, _)| text.as_str()).collect();
    let mentions = mentions(pictures, &lines);
    let mut next = 0;
    let mut heading = |label: &String| {
        let later = |lines: &Vec<usize>| lines.get(lines.partition_point(|&it| it < next)).copied();
        let line = mentions[label.as_str()].values().find_map(later)?;
        next = line + 1;
        Some(line)
    };
    let headings: Vec<Option<Vec<usize>>> =
        pictures.iter().map(|picture| picture.nodes.iter().map(&mut heading).collect()).collect();

    let all: Vec<usize> = headings.iter().flatten().flatten().copied().collect();
    let block = |&start: &usize| {
        let next = all.get(all.partition_point(|&it| it <= start)).copied();
        start..start + length(&lines[start..next.unwrap_or(lines.len())])
    };
    headings.iter().map(|starts| Some(starts.as_ref()?.iter().map(block).collect())).collect()
}

/// The lines that name a label, with the likeliest headings first: by whether they lack the colon,
/// and then by their indentation.
type Mentions = std::collections::BTreeMap<(bool, usize), Vec<usize>>;

fn mentions<'a>(pictures: &'a [Picture], lines: &[&str]) -> HashMap<&'a str, Mentions> {
    let labels = pictures.iter().flat_map(|picture| &picture.nodes);
    let mut all: HashMap<_, _> = labels.map(|label| (label.as_str(), Mentions::new())).collect();
    for (number, line) in lines.iter().enumerate() {
        for word in line.split(|c: char| c.is_whitespace() || "()[]{},;".contains(c)) {
            let bare = word.strip_suffix(':');
            if let Some(mentions) = all.get_mut(bare.unwrap_or(word).trim_matches(['`', '|'])) {
                mentions.entry((bare.is_none(), indentation(line))).or_default().push(number);
            }
        }
    }
    all
}

/// How many of these lines, which start at a heading, are its block's. What follows a routine's
/// last block is indented less than its statements.
fn length(lines: &[&str]) -> usize {
    let heading = indentation(lines[0]);
    let is_indented = lines.get(1).is_some_and(|line| indentation(line) > heading);
    let least = heading + usize::from(is_indented);
    1 + lines[1..].iter().take_while(|line| !line.is_empty() && indentation(line) >= least).count()
}

pub fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Span;

    /// The blocks of two routines that have the same labels.
    fn blocks(text: &str) -> Vec<Option<Vec<Range<usize>>>> {
        let nodes = ["a", "b"].map(str::to_owned).to_vec();
        let picture = || Picture {
            routine: "f".into(),
            is_directed: true,
            nodes: nodes.clone(),
            edges: Vec::new(),
        };
        let lines = text.lines().map(|line| (line.to_owned(), Span::NONE)).collect();
        lines_of_blocks(&[picture(), picture()], &Listing { lines })
    }

    #[test]
    fn a_jump_is_not_taken_for_a_heading() {
        let routine = "(define f\n  (block a\n    (goto b))\n  (block b (goto a)))\n";
        assert_eq!(blocks(&routine.repeat(2)), [Some(vec![1..3, 3..4]), Some(vec![5..7, 7..8])]);
        assert_eq!(blocks("a:\njmp b\nb:\nret\n\na:\nret"), [Some(vec![0..2, 2..4]), None]);
    }
}
