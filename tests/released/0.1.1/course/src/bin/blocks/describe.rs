//! What the analyses need to know of `blocks`.

use std::fmt;

use rungs::Name;
use rungs::flow::{self, Blocks, Jump, Routine};

use crate::ir::blocks::{self, Block, BlockId, Expr, ExprId, Place, PlaceId, Stmt, Tail, Tree};

/// What allocation is about. A slot is only memory.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Location {
    Variable(Name),
    Register(usize),
}

// ANCHOR: blocks
impl Blocks for blocks::Language {
    type Program = Tree;
    type Variable = Location;

    fn routines(tree: &Tree) -> Vec<Routine<Location>> {
        vec![Routine::new("main", tree[&tree.root()].blocks.iter().map(|id| block(tree, id)))]
    }

    fn is_register(location: Location) -> bool {
        location.register().is_some()
    }
}

fn block(tree: &Tree, id: &BlockId) -> flow::Block<Location> {
    let Block { label, stmts, tail } = &tree[id];
    let stmts = stmts.iter().map(|stmt| match &tree[stmt] {
        Stmt::Set { to, value } => {
            match (location(tree, to), &tree[value], &reads(tree, value)[..]) {
                (Some(to), Expr::Get { .. }, &[from]) => flow::Stmt::copy(to, from),
                (to, _, reads) => flow::Stmt::new(reads.to_vec(), to),
            }
        }
        Stmt::Read => flow::Stmt::new([], [Location::Register(0)]),
        Stmt::Write => flow::Stmt::new([Location::Register(0)], []),
    });
    let end = match &tree[tail] {
        Tail::Goto { target } => Jump::new([], [*target]),
        Tail::If { test, yes, no } => Jump::new(reads(tree, test), [*yes, *no]),
        Tail::Halt => Jump::new([], []),
    };
    flow::Block::new(label, stmts, end)
}

fn reads(tree: &Tree, expr: &ExprId) -> Vec<Location> {
    tree.all::<Place>(expr).iter().filter_map(|place| location(tree, place)).collect()
}
// ANCHOR_END: blocks

fn location(tree: &Tree, place: &PlaceId) -> Option<Location> {
    match tree[place] {
        Place::Variable { name } => Some(Location::Variable(name)),
        Place::Register { number } => Some(Location::Register(number)),
        Place::Slot { .. } => None,
    }
}

impl Location {
    pub fn register(self) -> Option<usize> {
        if let Self::Register(number) = self { Some(number) } else { None }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Variable(name) => write!(f, "{name}"),
            Self::Register(number) => write!(f, "${number}"),
        }
    }
}
