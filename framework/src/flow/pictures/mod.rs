//! A routine's graphs with their types put away, for `graph` and the page to draw.

mod dot;
mod lines;

use std::any::Any;

use petgraph::visit::NodeIndexable;

pub use self::dot::dot;
pub use self::lines::lines_of_blocks;
use super::{Blocks, Interference, Routine, Variable};
use crate::{Ir, Listing, Name};

/// One graph of one routine.
pub struct Picture {
    pub routine: Name,
    pub is_directed: bool,
    /// The text of each node: a label, a block's code, or a variable.
    pub nodes: Vec<String>,
    /// From a node, to a node, and `yes` or `no` if that depends on a test.
    pub edges: Vec<(usize, usize, &'static str)>,
}

impl Picture {
    /// The control-flow graph, whose nodes are labels.
    pub fn of_blocks<V>(routine: &Routine<V>) -> Self {
        let cfg = routine.cfg();
        let edge = |edge: &petgraph::graph::Edge<(), usize>| {
            let answer = match routine.blocks[edge.source().index()].end.targets[..] {
                [yes, _] if yes == cfg[edge.target()] => "yes",
                [_, _] => "no",
                _ => "",
            };
            (edge.source().index(), edge.target().index(), answer)
        };
        Self {
            routine: routine.name,
            is_directed: true,
            nodes: routine.blocks.iter().map(|block| block.label.to_string()).collect(),
            edges: cfg.raw_edges().iter().map(edge).collect(),
        }
    }

    /// The interference graph, without its edges between registers.
    pub fn of_interference<V: Variable>(
        routine: &Routine<V>,
        spell: impl Fn(V) -> String,
        is_register: impl Fn(V) -> bool,
    ) -> Self {
        let Interference { graph, .. } = Interference::of(routine);
        let edges = graph.all_edges().filter(|&(a, b, ())| !(is_register(a) && is_register(b)));
        Self {
            routine: routine.name,
            is_directed: false,
            nodes: graph.nodes().map(spell).collect(),
            edges: edges.map(|(a, b, ())| (graph.to_index(a), graph.to_index(b), "")).collect(),
        }
    }
}

/// Puts each block's code in place of its label, where `listing` shows it.
pub fn with_code(mut pictures: Vec<Picture>, listing: &Listing) -> Vec<Picture> {
    let found = lines_of_blocks(&pictures, listing);
    for (picture, blocks) in pictures.iter_mut().zip(found) {
        for (node, block) in picture.nodes.iter_mut().zip(blocks.unwrap_or_default()) {
            let code = &listing.lines[block];
            let margin = code.iter().map(|(line, _)| lines::indentation(line)).min().unwrap_or(0);
            *node = code.iter().map(|(line, _)| format!("{}\n", &line[margin..])).collect();
        }
    }
    pictures
}

/// An IR that implements [`Blocks`]. Each function gives nothing for a program in another IR.
#[derive(Clone, Copy)]
pub struct BlockIr {
    pub name: fn() -> String,
    pub control_flow: fn(&dyn Ir) -> Option<Vec<Picture>>,
    pub interference: fn(&dyn Ir) -> Option<Vec<Picture>>,
    /// Whether the program names anything but registers.
    pub has_variables: fn(&dyn Ir) -> bool,
}

impl BlockIr {
    pub fn of<B: Blocks>() -> Self {
        Self {
            name: B::Program::name,
            control_flow: |program| {
                Some(routines::<B>(program)?.iter().map(Picture::of_blocks).collect())
            },
            interference: |program| {
                let picture =
                    |it| Picture::of_interference(it, |it| format!("{it}"), B::is_register);
                Some(routines::<B>(program)?.iter().map(picture).collect())
            },
            has_variables: |program| {
                routines::<B>(program).iter().flatten().any(|routine| {
                    let stmts = routine.blocks.iter().flat_map(|block| &block.stmts);
                    let mut set = stmts.flat_map(|stmt| &stmt.defines).chain(&routine.parameters);
                    set.any(|&variable| !B::is_register(variable))
                })
            },
        }
    }
}

fn routines<B: Blocks>(program: &dyn Ir) -> Option<Vec<Routine<B::Variable>>> {
    let program: &dyn Any = program;
    program.downcast_ref().map(B::routines)
}
