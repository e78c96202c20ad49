//! Where each word of each frame lives.
//!
//! ```text
//! a cell of its own   a variable of a routine that does not recurse
//! runtime.memory      first the arrays of those routines,
//!                     and then the stack, with a frame for each open call of the others
//! ```
//!
//! There are no static links. No routine can be passed as an argument, so code always means the
//! newest frame of each routine around it. A routine that recurses has a cell that points there.

use std::collections::{HashMap, HashSet};
use std::iter::successors;
use std::ops::Range;

use rungs_framework::Name;
use rungs_passes::FramePart::Parameters;
use rungs_passes::ir::flat::{self, Expr, Place, Slot, Stmt};
use rungs_passes::{CallGraph, Convention, Frames};

/// ACC's frames. Its cells start as 0, so only the main frame needs no clearing. Most frames need
/// no links, so those are left to `select`.
pub const FRAMES: Frames = Frames {
    main: Convention { parts: &[], zeroed: true },
    routine: Convention { parts: &[Parameters], zeroed: false },
};

/// The word of a frame on the stack that tells which call made it.
pub const RETURN_NUMBER: i64 = 0;
/// The word that points at the same routine's frame before it.
pub const PREVIOUS_FRAME: i64 = 1;
/// How many words those take. The variables follow, and then the operands that wait for a call.
const LINKS: i64 = 2;

/// Where the frames of one program lie.
pub struct Storage<'a> {
    tree: &'a flat::Tree,
    routines: HashMap<Name, &'a flat::Routine>,
    /// The routines that can be called, the main one first. The others take no room.
    pub reached: Vec<flat::RoutineId>,
    homes: HashMap<Name, Home>,
    /// The index in the memory at which the arrays end, and the stack starts.
    pub stack_start: i64,
}

/// Where one routine's frame lies.
#[derive(Clone)]
pub enum Home {
    /// In cells of their own, except for the offsets that are `indexed`.
    Fixed { indexed: Range<i64>, origin: i64 },
    /// On the stack. The variables have these `offsets`.
    Stacked { offsets: Range<i64> },
}

impl<'a> Storage<'a> {
    /// Finds the routines that recurse, and the words that are indexed.
    pub fn new(tree: &'a flat::Tree) -> Self {
        let (main, others) = tree[&tree.root()].routines.split_last().expect("there is a main");
        let all = || [main].into_iter().chain(others).copied();
        let calls = call_graph(tree);
        let (reached, recursive) = (calls.reached(tree[main].name), calls.recursive());
        let mut storage = Self {
            tree,
            routines: all().map(|id| (tree[&id].name, &tree[&id])).collect(),
            reached: all().filter(|id| reached.contains(&tree[id].name)).collect(),
            homes: HashMap::new(),
            stack_start: 0,
        };

        let indexed = storage.indexed_offsets();
        for flat::Routine { name, frame, .. } in all().map(|id| &tree[&id]) {
            let home = if recursive.contains(name) {
                Home::Stacked { offsets: offsets(tree, &tree[frame]) }
            } else {
                let arrays = indexed.get(name).map(|starts| arrays(tree, &tree[frame], starts));
                let indexed = arrays.unwrap_or_default();
                let origin = storage.stack_start - indexed.start;
                storage.stack_start += indexed.end - indexed.start;
                Home::Fixed { indexed, origin }
            };
            storage.homes.insert(*name, home);
        }
        storage
    }

    /// Where a routine's frame lies.
    pub fn home(&self, routine: Name) -> Home {
        self.homes[&routine].clone()
    }

    /// The routines around this one, and itself, by level.
    pub fn display(&self, routine: Name) -> Vec<Name> {
        let mut chain: Vec<_> = successors(Some(routine), |at| self.routines[at].parent).collect();
        chain.reverse();
        chain
    }

    /// The name and the offset of each of a routine's parameters.
    pub fn parameters(&self, routine: Name) -> Vec<(Name, i32)> {
        let slots = self.tree[&self.routines[&routine].frame].slots.iter();
        let parameter = |slot| match self.tree[slot] {
            Slot::Parameter { offset, name } => Some((name, offset)),
            _ => None,
        };
        slots.filter_map(parameter).collect()
    }

    /// For each routine, the offsets in its frame to which some code adds an index.
    fn indexed_offsets(&self) -> HashMap<Name, HashSet<i32>> {
        let mut indexed: HashMap<Name, HashSet<i32>> = HashMap::new();
        for routine in &self.reached {
            let display = self.display(self.tree[routine].name);
            for place in self.tree.all(routine) {
                if let Place::Element { level, offset, .. } = self.tree[&place] {
                    indexed.entry(display[level as usize]).or_default().insert(offset);
                }
            }
        }
        indexed
    }
}

/// Which word of a frame on the stack has this offset, if the variables have `offsets`.
pub fn stacked_word(offsets: &Range<i64>, offset: i64) -> i64 {
    LINKS + offset - offsets.start
}

fn call_graph(tree: &flat::Tree) -> CallGraph {
    let mut calls = CallGraph::default();
    for routine in &tree[&tree.root()].routines {
        for stmt in tree.all(routine) {
            if let Stmt::Call { name, .. } = tree[&stmt] {
                calls.add(tree[routine].name, name);
            }
        }
        for expr in tree.all(routine) {
            if let Expr::Apply { name, .. } = tree[&expr] {
                calls.add(tree[routine].name, name);
            }
        }
    }
    calls
}

/// The offsets that cover the arrays at `starts`. An index from elsewhere may lead to any word.
fn arrays(tree: &flat::Tree, frame: &flat::Frame, starts: &HashSet<i32>) -> Range<i64> {
    let (mut found, mut cover) = (HashSet::new(), Range { start: i64::MAX, end: i64::MIN });
    for slot in &frame.slots {
        if let Slot::Array { offset, size, .. } = tree[slot]
            && starts.contains(&offset)
        {
            found.insert(offset);
            cover = cover.start.min(offset.into())..cover.end.max(i64::from(offset) + size as i64);
        }
    }
    if found == *starts { cover } else { offsets(tree, frame) }
}

fn offsets(tree: &flat::Tree, frame: &flat::Frame) -> Range<i64> {
    let slots = frame.slots.iter().map(|slot| match tree[slot] {
        Slot::Reserved { offset, .. }
        | Slot::Parameter { offset, .. }
        | Slot::Var { offset, .. }
        | Slot::Array { offset, .. } => i64::from(offset),
    });
    let first = slots.min().unwrap_or(0);
    first..first + frame.size as i64
}
