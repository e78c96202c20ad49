//! Each routine's control-flow graph on each rung, and its interference graph.

mod colours;
mod drawing;
mod figure;
mod flow;
mod layers;
mod springs;

use std::any::Any;
use std::collections::HashMap;

use serde_json::{Value, json};

use self::colours::{Home, homes};
use self::drawing::Drawings;
use self::figure::Figure;
use self::flow::{Flow, flows};
use super::table::Table;
use crate::check::{Fault, Finding, Stage};
use crate::passes::analysis::Interference;
use crate::passes::quads::{Program, Routine, Temp};
use crate::{Listing, Word};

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
    pub fn control_flow(&mut self, listing: &Listing) -> Vec<usize> {
        flows(listing).iter().map(|flow| self.add_flow(flow, listing)).collect()
    }

    fn add_flow(&mut self, flow: &Flow, listing: &Listing) -> usize {
        let Flow { routine, lines, blocks, jumps } = flow;
        let size = |lines: &[(String, _)]| {
            let longest = lines.iter().map(|(text, _)| text.chars().count()).max().unwrap_or(0);
            [longest * CHARACTER, lines.len() * LINE + PADDING]
        };
        let drawing = self.drawings.add(Figure {
            is_directed: true,
            sizes: blocks.iter().map(|block| size(&listing.lines[block.clone()])).collect(),
            edges: jumps.iter().map(|&(from, to, _)| (from, to)).collect(),
        });
        let (blocks, jumps) =
            if drawing.is_number() { (&blocks[..], &jumps[..]) } else { (&[][..], &[][..]) };
        self.flows.add(json!({
            "routine": routine,
            "lines": [lines.start, lines.end],
            "drawing": drawing,
            "blocks": blocks.iter().map(|block| [block.start, block.end]).collect::<Vec<_>>(),
            "jumps": jumps,
        }))
    }

    /// The interference graphs of the last rung that has temporaries, if there is one. They are
    /// coloured if the next pass hands out registers.
    pub fn interference(&mut self, stages: &[Stage], word: Word) -> Option<Value> {
        let (rung, program) = stages.iter().enumerate().rev().find_map(|(rung, stage)| {
            let program: &dyn Any = stage.program.as_deref()?;
            // An analysis may rely on its input, as a pass may.
            let is_broken =
                matches!(stage.finding, Finding::Wrong(Fault::Invalid(_) | Fault::Panics(_)));
            Some((rung, program.downcast_ref::<Program>().filter(|_| !is_broken)?))
        })?;
        let next = stages.get(rung + 1).filter(|next| next.program.is_some());
        let homes = next.and_then(|next| homes(program, &next.pass, word));
        self.drawings.renew_budget();
        let graph = |routine: &Routine| {
            self.clashes(routine, homes.as_ref().and_then(|homes| homes.get(&routine.name)))
        };
        let routines: Vec<Value> = program.routines.iter().map(graph).collect();
        Some(json!({ "rung": rung, "isColoured": homes.is_some(), "routines": routines }))
    }

    fn clashes(&mut self, routine: &Routine, homes: Option<&HashMap<Temp, Home>>) -> Value {
        let Interference { graph, .. } = Interference::of(routine);
        let (mut joined, alone): (Vec<Temp>, Vec<Temp>) =
            graph.nodes().partition(|&temp| graph.neighbors(temp).next().is_some());
        joined.sort();
        let position = |temp| joined.partition_point(|&other| other < temp);
        let mut edges: Vec<_> =
            graph.all_edges().map(|(one, other, ())| (position(one), position(other))).collect();

        let name = |temp: &Temp| format!("%{}", routine.temps[temp.0]);
        let size =
            |temp| [(name(temp).chars().count().max(6) + 3) * CHARACTER, 2 * (LINE + PADDING)];
        let drawing = self.drawings.add(Figure {
            is_directed: false,
            sizes: joined.iter().map(size).collect(),
            edges: edges.clone(),
        });
        if !drawing.is_number() {
            edges.clear();
        }
        let node = |temp: &Temp| match homes.and_then(|homes| homes.get(temp)) {
            Some(Home::Register(register)) => json!([name(temp), register]),
            Some(Home::Spilled) => json!([name(temp), "spilled"]),
            None => json!([name(temp), null]),
        };
        let [joined, alone] =
            [joined, alone].map(|temps| temps.iter().map(node).collect::<Value>());
        json!({
            "routine": routine.name.as_str(),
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
