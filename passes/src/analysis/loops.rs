//! Natural loops.

use std::collections::HashMap;

use rungs_framework::{Name, Names, flow};

use super::{Cfg, Loop};
use crate::quads::{Block, Jump, Routine};

/// The loops of one routine.
pub struct Loops {
    /// Each before the loops that it lies in.
    pub all: Vec<Loop>,
    /// For each block, how many loops it lies in.
    pub depth: Vec<u32>,
}

impl Loops {
    /// Finds each edge whose target dominates its source, and the loop that it closes.
    pub fn of(cfg: &Cfg) -> Self {
        let flow::Loops { all, depth, .. } = flow::Loops::of(&cfg.graph);
        Self { all, depth }
    }

    /// The same, but of a very tall nest only the innermost, so that the time stays linear.
    pub fn inner(cfg: &Cfg) -> Self {
        let flow::Loops { all, depth, .. } = flow::Loops::inner(&cfg.graph);
        Self { all, depth }
    }

    /// Gives each loop a *preheader*: an empty block just before its header, through which alone
    /// it is entered. What is put there runs once each time the loop starts.
    pub fn with_preheaders(routine: &mut Routine, names: &mut Names) -> Self {
        Self::add_preheaders(routine, names, Self::of)
    }

    /// The same for the loops that [`Loops::inner`] finds.
    pub fn inner_with_preheaders(routine: &mut Routine, names: &mut Names) -> Self {
        Self::add_preheaders(routine, names, Self::inner)
    }

    fn add_preheaders(routine: &mut Routine, names: &mut Names, find: fn(&Cfg) -> Self) -> Self {
        let cfg = Cfg::of(routine);
        let mut preheaders: HashMap<Name, Name> = HashMap::new();
        for Loop { header, body, .. } in find(&cfg).all {
            let (label, preheader) = (routine.blocks[header].label, names.fresh("before"));
            for outside in cfg.predecessors(header).filter(|block| !body.contains(block)) {
                let targets = routine.blocks[outside].end.targets_mut().iter_mut();
                targets.filter(|target| **target == label).for_each(|target| *target = preheader);
            }
            preheaders.insert(label, preheader);
        }
        let blocks = std::mem::take(&mut routine.blocks).into_iter().flat_map(|block| {
            let (end, span) = (Jump::Goto(block.label), block.span);
            let preheader = preheaders.get(&block.label).map(|&label| Block {
                label,
                stmts: Vec::new(),
                end,
                span,
            });
            preheader.into_iter().chain([block])
        });
        routine.blocks = blocks.collect();
        find(&Cfg::of(routine))
    }

    /// A guess at how often a block runs, for each run of its routine.
    pub fn weight(&self, block: usize) -> u64 {
        flow::Loops::weight(self.depth[block])
    }
}
