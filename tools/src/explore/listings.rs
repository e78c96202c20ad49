//! The text of every rung, and the source that each line came from.

use std::collections::{BTreeSet, HashMap};

use rungs_framework::{Ir, Listing, Span};
use serde_json::{Value, json};

use super::table::Table;

/// More instructions than this in a row, none from any source, are a table of the runtime: acc's
/// stack takes 65,000. Only their ends are kept, and what is near a line that the run visits.
const BULK: usize = 4000;
const ENDS: usize = 200;
const CONTEXT: usize = 2;

/// Listings that share their lines.
#[derive(Default)]
pub struct Listings {
    texts: Table<String>,
    spans: Table<[u32; 4]>,
    /// A text and a span.
    lines: Table<[usize; 2]>,
    /// Each row is a line, or else minus the count of some that are left out.
    listings: Table<Vec<isize>>,
}

impl Listings {
    /// Adds a listing, and gives its number. Equal listings have equal numbers.
    ///
    /// `visited` is given for machine code: the lines that its recorded run has been at.
    pub fn add(&mut self, listing: &Listing, visited: Option<&BTreeSet<usize>>) -> usize {
        let (mut rows, mut number) = (Vec::new(), 0);
        for stretch in listing.lines.chunk_by(|one, next| one.1.is_none() == next.1.is_none()) {
            let is_bulk = stretch[0].1.is_none() && stretch.len() > BULK;
            let middle = number + ENDS..(number + stretch.len()).saturating_sub(ENDS);
            for (text, Span { start, end }) in stretch {
                let near = number.saturating_sub(CONTEXT)..=number + CONTEXT;
                let is_idle = |visited: &BTreeSet<usize>| visited.range(near).next().is_none();
                if !(is_bulk && middle.contains(&number) && visited.is_some_and(is_idle)) {
                    let span = self.spans.add([start.line, start.column, end.line, end.column]);
                    rows.push(self.lines.add([self.texts.add(text.clone()), span]) as isize);
                } else if let Some(gap @ ..0) = rows.last_mut() {
                    *gap -= 1;
                } else {
                    rows.push(-1);
                }
                number += 1;
            }
        }
        self.listings.add(rows)
    }

    pub fn json(&self) -> Value {
        json!({
            "texts": self.texts.rows(),
            "spans": self.spans.rows(),
            "lines": self.lines.rows(),
            "listings": self.listings.rows(),
        })
    }
}

/// A program's listing, in which each line has the span of all that it shows.
///
/// A tree gives a line the span of the innermost node that starts it, so `x := a + b` has only
/// that of `x`. That is widened, node by node, for as long as it takes in no later line.
pub fn print(program: &dyn Ir) -> Listing {
    let nodes = program.outline();
    let nested = nodes.iter().filter_map(|node| Some((node.span, nodes[node.parent?].span)));
    let wider: HashMap<Span, Span> =
        nested.filter(|(own, outer)| own.start == outer.start && own.end < outer.end).collect();

    let (mut listing, mut later) = (program.print(), BTreeSet::new());
    for (_, span) in listing.lines.iter_mut().rev() {
        let own = *span;
        while let Some(&outer) = wider.get(span) {
            let mut starts_within = later.range(Span::at(outer.start)..Span::at(outer.end));
            if starts_within.any(|line: &Span| line.end <= outer.end && *line != outer) {
                break;
            }
            *span = outer;
        }
        later.insert(own);
    }
    listing
}
