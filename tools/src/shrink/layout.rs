//! Lays out what is left of a program, since cuts leave it ragged.

use crate::syntax::indentation;

/// The most lines that a shrunk program should have.
const FEW_LINES: usize = 12;
/// A program with no more lines than this is not folded at all.
pub const VERY_FEW_LINES: usize = 8;
const WIDEST: usize = 72;

/// The text with two spaces for each level of its indentation.
pub fn indented(text: &str) -> String {
    let mut open: Vec<usize> = Vec::new();
    let lines = text.lines().map(|line| {
        open.retain(|&outer| outer < depth(line));
        open.push(depth(line));
        format!("{}{}\n", "  ".repeat(open.len() - 1), line.trim_start())
    });
    lines.collect()
}

/// Each way to make one line of several, the best to read first.
pub fn folds(text: &str) -> Vec<String> {
    let lines: Vec<&str> = text.lines().collect();
    let mut folds = Vec::new();
    let mut fold = |count: usize, belong_together: fn(&[usize]) -> bool| {
        for (first, run) in lines.windows(count).enumerate() {
            let mut depths: Vec<usize> = run.iter().map(|line| depth(line)).collect();
            depths.push(lines.get(first + count).map_or(0, |next| depth(next)));
            let folded = run[1..].iter().fold(run[0].to_owned(), |all, it| all + " " + it.trim());
            if belong_together(&depths) && folded.len() <= WIDEST {
                folds.push(
                    [&lines[..first], &[&folded], &lines[first + count..], &[""]]
                        .concat()
                        .join("\n"),
                );
            }
        }
    };
    if lines.len() > VERY_FEW_LINES {
        // A body of one line, between its opener and a closer.
        fold(3, |depths| depths[1] > depths[0] && depths[2] == depths[0] && depths[3] <= depths[0]);
    }
    if lines.len() > FEW_LINES {
        // Two plain lines side by side, and then an opener and the first line of its body.
        fold(2, |depths| depths[1] == depths[0] && depths[2] <= depths[0]);
        fold(2, |depths| depths[1] > depths[0] && depths[2] <= depths[1]);
    }
    folds
}

fn depth(line: &str) -> usize {
    indentation(line, 0).len()
}
