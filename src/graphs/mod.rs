//! Finds the graphs in the standard IRs, for the page to draw.

mod colours;
mod flow;

use std::any::Any;
use std::collections::HashMap;

use crate::Word;
use crate::check::Stage;
use crate::explore::{Analyses, Clashes, Home, Interferences, sound_program};
use crate::passes::analysis::Interference;
use crate::passes::quads::{Program, Routine, Temp};

pub const ANALYSES: Analyses = Analyses { flows: flow::flows, interference };

fn interference(stages: &[Stage], word: Word) -> Option<Interferences> {
    let (rung, program) = stages.iter().enumerate().rev().find_map(|(rung, stage)| {
        let program: &dyn Any = sound_program(stage)?;
        Some((rung, program.downcast_ref::<Program>()?))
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
    let mut temps: Vec<Temp> = graph.nodes().collect();
    temps.sort();
    let position = |temp| temps.partition_point(|&other| other < temp);
    let edges = graph.all_edges().map(|(one, other, ())| (position(one), position(other)));
    let node = |temp: &Temp| {
        (format!("%{}", routine.temps[temp.0]), homes.and_then(|homes| homes.get(temp)).copied())
    };
    Clashes::new(routine.name, temps.iter().map(node).collect(), edges.collect())
}
