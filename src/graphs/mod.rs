//! Finds the graphs in the standard IRs, for the page to draw.

mod colours;
mod flow;

use std::any::Any;
use std::collections::HashMap;

use crate::Word;
use crate::check::{Fault, Finding, Stage};
use crate::explore::{Analyses, Clashes, Home, Interferences};
use crate::passes::analysis::Interference;
use crate::passes::quads::{Program, Routine, Temp};

pub const ANALYSES: Analyses = Analyses { flows: flow::flows, interference };

fn interference(stages: &[Stage], word: Word) -> Option<Interferences> {
    let (rung, program) = stages.iter().enumerate().rev().find_map(|(rung, stage)| {
        let program: &dyn Any = stage.program.as_deref()?;
        // An analysis may rely on its input, as a pass may.
        let is_broken =
            matches!(stage.finding, Finding::Wrong(Fault::Invalid(_) | Fault::Panics(_)));
        Some((rung, program.downcast_ref::<Program>().filter(|_| !is_broken)?))
    })?;
    let next = stages.get(rung + 1).filter(|next| next.program.is_some());
    let homes = next.and_then(|next| colours::homes(program, &next.pass, word));
    let graph = |routine: &Routine| {
        clashes(routine, homes.as_ref().and_then(|homes| homes.get(&routine.name)))
    };
    let routines = program.routines.iter().map(graph).collect();
    Some(Interferences { rung, is_coloured: homes.is_some(), routines })
}

fn clashes(routine: &Routine, homes: Option<&HashMap<Temp, Home>>) -> Clashes {
    let Interference { graph, .. } = Interference::of(routine);
    let (mut joined, alone): (Vec<Temp>, Vec<Temp>) =
        graph.nodes().partition(|&temp| graph.neighbors(temp).next().is_some());
    joined.sort();
    let position = |temp| joined.partition_point(|&other| other < temp);
    let edges = graph.all_edges().map(|(one, other, ())| (position(one), position(other)));
    let edges = edges.collect();
    let node = |temp: Temp| {
        (format!("%{}", routine.temps[temp.0]), homes.and_then(|homes| homes.get(&temp)).copied())
    };
    let [joined, alone] = [joined, alone].map(|temps| temps.into_iter().map(node).collect());
    Clashes { routine: routine.name, joined, alone, edges }
}
