//! Graphs in the DOT language, for Graphviz to draw.

use rungs_framework::Ir;
use rungs_framework::flow::pictures::{Picture, dot, with_code};

use crate::quads::{Program, Routine, Temp};

/// A routine's control-flow graph, with each block's code in its box.
pub fn cfg_as_dot(program: &Program, routine: &Routine) -> String {
    let (routines, names) = (vec![routine.clone()], program.names.clone());
    dot(&cfg_pictures(&Program { ports: Vec::new(), routines, names }))
}

/// A routine's interference graph.
pub fn interference_as_dot(routine: &Routine) -> String {
    dot(&[interference_picture(routine)])
}

#[doc(hidden)]
pub fn cfg_pictures(program: &Program) -> Vec<Picture> {
    let picture = |routine: &Routine| Picture::of_blocks::<Temp>(&routine.into());
    with_code(program.routines.iter().map(picture).collect(), &program.print())
}

#[doc(hidden)]
pub fn interference_picture(routine: &Routine) -> Picture {
    Picture::of_interference(&routine.into(), |Temp(it)| routine.temps[it].to_string(), |_| false)
}
