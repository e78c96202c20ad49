//! How an IR describes its blocks.

use std::fmt::Display;
use std::hash::Hash;

use foldhash::HashMap;

use super::Cfg;
use crate::{Ir, Name};

/// An IR that is made of basic blocks.
///
/// Plain data implements it for its own program type. The tree of a [`language!`](crate::language)
/// is not your type, so implement it for the module's `Language`.
pub trait Blocks {
    /// A whole program.
    type Program: Ir;
    /// Whatever holds a value: a variable, or a register that the code names.
    type Variable: Variable + Display;

    /// Its routines, in the order in which they are printed.
    fn routines(program: &Self::Program) -> Vec<Routine<Self::Variable>>;

    /// Whether this is one of the machine's registers. A drawing joins no two of those.
    fn is_register(_variable: Self::Variable) -> bool {
        false
    }
}

/// What the analyses ask of a variable. A [`Name`] is one, and so is a small `enum`.
pub trait Variable: Copy + Ord + Hash {}

impl<V: Copy + Ord + Hash> Variable for V {}

/// All that the analyses need to know of one routine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Routine<V> {
    /// Its name.
    pub name: Name,
    /// The variables that have been set when it starts.
    pub parameters: Vec<V>,
    /// Its code. A block is known by its position here, and 0 is the entry.
    pub blocks: Vec<Block<V>>,
}

/// Statements that are entered only at the top, and left only at the bottom.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Block<V> {
    /// Its label.
    pub label: Name,
    /// Its statements.
    pub stmts: Vec<Stmt<V>>,
    /// How it ends.
    pub end: Jump<V>,
}

/// What one statement does to the variables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stmt<V> {
    /// Those that it reads.
    pub uses: Vec<V>,
    /// Those that it then sets or spoils. A call spoils the registers that its caller must save.
    pub defines: Vec<V>,
    /// The one whose value it copies, if that is all that it does.
    pub source: Option<V>,
}

/// How a block ends.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Jump<V> {
    /// The variables that it reads. A return reads whatever the caller will.
    pub uses: Vec<V>,
    /// The labels that it may go to. Of two, the first is taken if the test holds.
    pub targets: Vec<Name>,
}

impl<V> Routine<V> {
    /// A routine without parameters.
    pub fn new(name: impl Into<Name>, blocks: impl IntoIterator<Item = Block<V>>) -> Self {
        Self { name: name.into(), parameters: Vec::new(), blocks: blocks.into_iter().collect() }
    }

    /// The same, with variables that its caller sets.
    pub fn with_parameters(self, parameters: impl IntoIterator<Item = V>) -> Self {
        Self { parameters: parameters.into_iter().collect(), ..self }
    }

    /// Its control-flow graph. A jump to a label that it lacks leaves it, and so has no edge.
    pub fn cfg(&self) -> Cfg {
        let mut cfg = Cfg::default();
        let nodes: HashMap<_, _> =
            self.blocks.iter().map(|block| (block.label, cfg.add_node(block.label))).collect();
        for (from, block) in self.blocks.iter().enumerate() {
            for &to in block.end.targets.iter().filter_map(|target| nodes.get(target)) {
                cfg.add_edge(from.into(), to, ());
            }
        }
        cfg
    }
}

impl<V> Block<V> {
    /// A block.
    pub fn new(
        label: impl Into<Name>,
        stmts: impl IntoIterator<Item = Stmt<V>>,
        end: Jump<V>,
    ) -> Self {
        Self { label: label.into(), stmts: stmts.into_iter().collect(), end }
    }
}

impl<V: Variable> Stmt<V> {
    /// A statement that reads some variables, and then sets some.
    pub fn new(uses: impl IntoIterator<Item = V>, defines: impl IntoIterator<Item = V>) -> Self {
        let (uses, defines) = (uses.into_iter().collect(), defines.into_iter().collect());
        Self { uses, defines, source: None }
    }

    /// `to := from`
    pub fn copy(to: V, from: V) -> Self {
        Self { source: Some(from), ..Self::new([from], [to]) }
    }
}

impl<V> Jump<V> {
    /// An end that reads some variables, and then goes to one of `targets`. With none it returns.
    pub fn new(uses: impl IntoIterator<Item = V>, targets: impl IntoIterator<Item = Name>) -> Self {
        Self { uses: uses.into_iter().collect(), targets: targets.into_iter().collect() }
    }
}
