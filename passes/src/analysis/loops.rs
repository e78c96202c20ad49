//! Natural loops.

use std::collections::{BTreeSet, HashMap};

use rungs_framework::{Name, Names};

use super::{Cfg, Dominators};
use crate::quads::{Block, Jump, Routine};

/// The loops of one routine.
pub struct Loops {
    /// Each before the loops that it lies in.
    pub all: Vec<Loop>,
    /// For each block, how many loops it lies in.
    pub depth: Vec<u32>,
}

/// A header, and the blocks that lead back to it without leaving its dominion.
pub struct Loop {
    /// The one block by which the loop is entered.
    pub header: usize,
    /// The blocks that jump back to it.
    pub latches: Vec<usize>,
    /// All its blocks.
    pub body: BTreeSet<usize>,
    /// Those that every full round goes through.
    pub spine: BTreeSet<usize>,
}

impl Loops {
    /// Finds each edge whose target dominates its source, and the loop that it closes.
    pub fn of(cfg: &Cfg) -> Self {
        let count = cfg.graph.node_count();
        let mut loops = Self { all: Vec::new(), depth: vec![0; count] };
        let dominators = Dominators::of(cfg);
        // A block comes before its dominators, so inner loops come first.
        for &header in &dominators.postorder {
            let latches: Vec<usize> =
                cfg.predecessors(header).filter(|&it| dominators.dominates(header, it)).collect();
            let Some(last) = dominators.shared(latches.iter().copied()) else { continue };
            let spine = dominators.above(last).take_while(|&it| it != header).chain([header]);
            let spine = spine.collect();

            let (mut body, mut waiting) = (BTreeSet::from([header]), latches.clone());
            while let Some(block) = waiting.pop() {
                if dominators.reaches(block) && body.insert(block) {
                    waiting.extend(cfg.predecessors(block));
                }
            }
            body.iter().for_each(|&block| loops.depth[block] += 1);
            loops.all.push(Loop { header, latches, body, spine });
        }
        loops
    }

    /// Gives each loop a *preheader*: an empty block just before its header, through which alone
    /// it is entered. What is put there runs once each time the loop starts.
    pub fn with_preheaders(routine: &mut Routine, names: &mut Names) -> Self {
        let cfg = Cfg::of(routine);
        let mut preheaders: HashMap<Name, Name> = HashMap::new();
        for Loop { header, body, .. } in Self::of(&cfg).all {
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
        Self::of(&Cfg::of(routine))
    }

    /// A guess at how often a block runs, for each run of its routine.
    pub fn weight(&self, block: usize) -> u64 {
        8_u64.pow(self.depth[block].min(10))
    }
}
