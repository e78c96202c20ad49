//! Each routine's control-flow graph on each rung, and its interference graph.

mod analyses;
pub mod described;
mod drawing;
mod figure;
mod layers;
mod springs;
mod wrap;

use rungs_framework::Listing;
use serde_json::{Value, json};

pub use self::analyses::{Analyses, Clashes, Flow, Home, Interferences, sound_program};
use self::drawing::Drawings;
use self::figure::Figure;
use self::wrap::wrap;
use super::table::Table;

/// The pixels that a graph's text takes, as `page.css` sets it.
const CHARACTER: usize = 8;
const LINE: usize = 18;
const PADDING: usize = 8;

/// The graphs of one page.
#[derive(Default)]
pub struct Graphs {
    flows: Table<Value>,
    drawings: Drawings,
}

impl Graphs {
    /// Adds the control-flow graph of each routine of a listing, and gives their numbers.
    pub fn control_flow(&mut self, flows: &[Flow], listing: &Listing) -> Vec<usize> {
        flows.iter().map(|flow| self.add_flow(flow, listing)).collect()
    }

    fn add_flow(&mut self, flow: &Flow, listing: &Listing) -> usize {
        let Flow { routine, lines, blocks, jumps } = flow;
        let size = |lines: &[(String, _)]| {
            let text: String = lines.iter().map(|(text, _)| wrap(text) + "\n").collect();
            let longest = text.lines().map(|row| row.chars().count()).max().unwrap_or(0);
            [longest * CHARACTER, text.lines().count() * LINE + PADDING]
        };
        let drawing = self.drawings.add(Figure {
            is_directed: true,
            sizes: blocks.iter().map(|block| size(&listing.lines[block.clone()])).collect(),
            edges: jumps.iter().map(|&(from, to, _)| (from, to)).collect(),
        });
        let (blocks, jumps) =
            if drawing.is_number() { (&blocks[..], &jumps[..]) } else { (&[][..], &[][..]) };
        let wrapped = blocks.iter().cloned().flatten().map(|at| (at, wrap(&listing.lines[at].0)));
        self.flows.add(json!({
            "routine": routine,
            "lines": [lines.start, lines.end],
            "drawing": drawing,
            "blocks": blocks.iter().map(|block| [block.start, block.end]).collect::<Vec<_>>(),
            "wrapped": wrapped.filter(|(_, text)| text.contains('\n')).collect::<Vec<_>>(),
            "jumps": jumps,
        }))
    }

    pub fn interference(&mut self, all: &Interferences) -> Value {
        self.drawings.renew_budget();
        let routines: Vec<Value> = all.routines.iter().map(|each| self.clashes(each)).collect();
        json!({ "rung": all.rung, "isColoured": all.is_coloured, "routines": routines })
    }

    fn clashes(&mut self, Clashes { routine, joined, alone, edges }: &Clashes) -> Value {
        let size = |(name, _): &(String, _)| {
            [(name.chars().count().max(6) + 3) * CHARACTER, 2 * (LINE + PADDING)]
        };
        let drawing = self.drawings.add(Figure {
            is_directed: false,
            sizes: joined.iter().map(size).collect(),
            edges: edges.clone(),
        });
        let edges = if drawing.is_number() { &edges[..] } else { &[] };
        let node = |(name, home): &(String, Option<Home>)| match home {
            Some(Home::Register(register)) => json!([name, register]),
            Some(Home::Spilled) => json!([name, "spilled"]),
            None => json!([name, null]),
        };
        let [joined, alone] =
            [joined, alone].map(|temps| temps.iter().map(node).collect::<Value>());
        json!({
            "routine": routine.as_str(),
            "drawing": drawing,
            "joined": joined,
            "alone": alone,
            "edges": edges,
        })
    }

    pub fn json(&self) -> Value {
        json!({ "flows": self.flows.rows(), "drawings": self.drawings.json() })
    }
}
