//! What an optimisation needs to know about [three-address code](crate::quads).
//!
//! | question | ask |
//! |---|---|
//! | Which block can follow which? | [`Cfg`] |
//! | Which must come before? | [`Dominators`] |
//! | Where are the loops? | [`Loops`] |
//! | What holds at each point, on every path or on some? | [`solve`], with an [`Analysis`] |
//! | Which values are still needed? | [`Liveness`] |
//! | Which of them are needed at the same time? | [`Interference`] |
//! | Which routine calls which? | [`call_graph`] |
//!
//! The algorithms are those of [`flow`](rungs_framework::flow), which serves any IR.

mod cfg;
mod dataflow;
mod describe;
mod dominators;
mod dot;
mod equations;
mod interference;
mod liveness;
mod loops;
mod ranges;
mod widening;

pub use rungs_framework::flow::{Direction, Loop};

pub use self::cfg::Cfg;
pub use self::dataflow::{Analysis, rewrite, solve};
pub use self::dominators::Dominators;
pub use self::dot::{cfg_as_dot, interference_as_dot};
#[doc(hidden)]
pub use self::dot::{cfg_pictures, interference_picture};
pub use self::equations::Equations;
pub use self::interference::Interference;
pub use self::liveness::{Live, Liveness};
pub use self::loops::Loops;
pub use self::ranges::{Range, Ranges};
use crate::CallGraph;
use crate::quads::{Program, Stmt};

/// The calls that a program's code holds.
pub fn call_graph(program: &Program) -> CallGraph {
    let mut calls = CallGraph::default();
    for routine in &program.routines {
        routine
            .stmts()
            .filter_map(Stmt::call)
            .for_each(|call| calls.add(routine.name, call.callee));
    }
    calls
}
