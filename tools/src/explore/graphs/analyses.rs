//! The graphs that the page draws. It takes some knowledge of an IR to find them.

use std::ops::Range;

use rungs_framework::check::{Fault, Finding, Stage};
use rungs_framework::{Ir, Listing, Name, Word};

/// What finds the graphs.
#[derive(Clone, Copy)]
pub struct Analyses {
    /// The graph of each routine of a listing that is made of blocks.
    pub flows: fn(&Listing) -> Vec<Flow<'_>>,
    /// The interference graphs of the last rung that has temporaries, if there is one.
    pub interference: fn(&[Stage], Word) -> Option<Interferences>,
}

/// One routine's control-flow graph.
pub struct Flow<'a> {
    /// Its name.
    pub routine: &'a str,
    /// Its lines, from its heading to its `end`.
    pub lines: Range<usize>,
    /// The lines of each block, from its label to its jump.
    pub blocks: Vec<Range<usize>>,
    /// From a block, to a block, and `yes` or `no` if that depends on a test.
    pub jumps: Vec<(usize, usize, &'static str)>,
}

/// The interference graphs of one rung.
pub struct Interferences {
    /// Its position.
    pub rung: usize,
    /// Whether the next pass hands out registers.
    pub is_coloured: bool,
    /// One for each routine.
    pub routines: Vec<Clashes>,
}

/// One routine's interference graph. A temporary is its name, and its home if that is known.
pub struct Clashes {
    /// The routine's name.
    pub routine: Name,
    /// The temporaries that interfere with some other.
    pub joined: Vec<(String, Option<Home>)>,
    /// The rest.
    pub alone: Vec<(String, Option<Home>)>,
    /// Pairs of positions in `joined`.
    pub edges: Vec<(usize, usize)>,
}

impl Clashes {
    /// The graph in which `edges` join these positions in `nodes`.
    pub fn new(
        routine: Name,
        nodes: Vec<(String, Option<Home>)>,
        edges: Vec<(usize, usize)>,
    ) -> Self {
        let mut ends: Vec<usize> = edges.iter().flat_map(|&(one, other)| [one, other]).collect();
        ends.sort_unstable();
        ends.dedup();
        let (mut joined, mut alone) = (Vec::new(), Vec::new());
        for (position, node) in nodes.into_iter().enumerate() {
            if ends.binary_search(&position).is_ok() { &mut joined } else { &mut alone }.push(node);
        }
        let position = |node| ends.partition_point(|&end| end < node);
        let edges = edges.into_iter().map(|(one, other)| (position(one), position(other)));
        Self { routine, joined, alone, edges: edges.collect() }
    }
}

/// A stage's program, unless it is broken. An analysis may rely on its input, as a pass may.
pub fn sound_program(stage: &Stage) -> Option<&dyn Ir> {
    let is_broken = matches!(stage.finding, Finding::Wrong(Fault::Invalid(_) | Fault::Panics(_)));
    stage.program.as_deref().filter(|_| !is_broken)
}

/// Where a temporary lives.
#[derive(Clone, Copy)]
pub enum Home {
    /// In the register of this number.
    Register(usize),
    /// In the frame or, if it is a constant, in the instructions.
    Spilled,
}
