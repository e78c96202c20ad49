//! Graphs in the DOT language, for Graphviz to draw.

use std::collections::HashMap;

use petgraph::dot::{Config, Dot};
use petgraph::visit::EdgeRef;
use rungs_framework::{Ir, Text};

use super::{Cfg, Interference};
use crate::quads::{Program, Routine};

const BARE: [Config; 3] = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];

/// A routine's control-flow graph, with each block's code in its box.
pub fn cfg_as_dot(program: &Program, routine: &Routine) -> String {
    let alone = Program {
        ports: Vec::new(),
        routines: vec![routine.clone()],
        names: program.names.clone(),
    };
    let listing = alone.print();
    // The blocks end the listing, each with a line for its label, its statements and its jump.
    let mut lines =
        listing.lines.iter().rev().skip(1).map(|(line, _)| escaped(&line[2.min(line.len())..]));
    let mut code = HashMap::new();
    for block in routine.blocks.iter().rev() {
        let own: Vec<String> = lines.by_ref().take(block.stmts.len() + 2).collect();
        code.insert(
            block.label,
            own.iter().rev().map(|line| format!("{line}\\l")).collect::<String>(),
        );
    }

    let Cfg { graph, .. } = &Cfg::of(routine);
    let edge = |_, edge: petgraph::graph::EdgeReference<(), usize>| match routine.blocks
        [edge.source().index()]
    .end
    .targets()
    {
        [yes, _] if *yes == graph[edge.target()] => "label = yes".to_owned(),
        [_, _] => "label = no".to_owned(),
        _ => String::new(),
    };
    let node = |_, (_, label): (_, &_)| format!("label = \"{}\"", code[label]);
    let body = Dot::with_attr_getters(graph, &BARE, &edge, &node);
    format!(
        "digraph \"{}\" {{\n    node [ shape = box, fontname = monospace ]\n{body:?}}}\n",
        escaped(routine.name.as_str())
    )
}

/// A routine's interference graph.
pub fn interference_as_dot(routine: &Routine) -> String {
    let graph = Interference::of(routine).graph.into_graph::<u32>();
    let node = |_, (_, temp): (_, &crate::quads::Temp)| {
        format!("label = \"{}\"", escaped(routine.temps[temp.0].as_str()))
    };
    let body = Dot::with_attr_getters(&graph, &BARE, &|_, _| String::new(), &node);
    format!("graph \"{}\" {{\n{body:?}}}\n", escaped(routine.name.as_str()))
}

/// DOT's strings escape quotes and backslashes as a dump's texts do.
fn escaped(text: &str) -> String {
    let quoted = Text::from(text).to_string();
    quoted[1..quoted.len() - 1].to_owned()
}
