//! Finds the graphs in an IR that describes its blocks.

use std::ops::Range;

use rungs_framework::check::Stage;
use rungs_framework::flow::pictures::{BlockIr, Picture, lines_of_blocks};
use rungs_framework::{Ir, Listing};

use super::analyses::{Clashes, Flow, Interferences, sound_program};

/// The graph of each routine, if `program` is in one of these IRs.
pub fn flows(irs: &[BlockIr], program: &dyn Ir, listing: &Listing) -> Option<Vec<Flow<'static>>> {
    let pictures = irs.iter().find_map(|ir| (ir.control_flow)(program))?;
    let found = lines_of_blocks(&pictures, listing);
    let flow = |(picture, blocks): (Picture, Option<Vec<Range<usize>>>)| {
        let blocks = blocks?;
        let lines = blocks.first()?.start..blocks.last()?.end;
        Some(Flow { routine: picture.routine.as_str(), lines, blocks, jumps: picture.edges })
    };
    Some(pictures.into_iter().zip(found).filter_map(flow).collect())
}

/// The interference graphs of the last rung that is in one of these IRs, and still has variables.
pub fn interference(irs: &[BlockIr], stages: &[Stage]) -> Option<Interferences> {
    let (rung, pictures) = stages.iter().enumerate().rev().find_map(|(rung, stage)| {
        let program = sound_program(stage)?;
        let ir = irs.iter().find(|ir| (ir.has_variables)(program))?;
        Some((rung, (ir.interference)(program)?))
    })?;
    let clashes = |Picture { routine, nodes, edges, .. }| {
        let nodes = nodes.into_iter().map(|name| (name, None)).collect();
        Clashes::new(
            routine,
            nodes,
            edges.into_iter().map(|(one, other, _)| (one, other)).collect(),
        )
    };
    Some(Interferences {
        rung,
        is_coloured: false,
        routines: pictures.into_iter().map(clashes).collect(),
    })
}
