//! What each name stands for, in the scopes that are open.

use foldhash::{HashMap, HashSet};

use crate::{Int, Name};

/// What a hidden name starts with. Even in backticks, a dump's names cannot.
pub const HIDDEN: char = '`';

pub fn is_hidden(name: &str) -> bool {
    name.starts_with(HIDDEN)
}

#[derive(Default)]
pub struct Scopes {
    /// For each name its bindings, the innermost last, each with the depth of its scope.
    visible: HashMap<Name, Vec<(Binding, usize)>>,
    /// The names that the open scopes have bound, in order.
    bound: Vec<Name>,
    depth: usize,
    ever_bound: HashSet<Name>,
    /// How many routines have been declared.
    pub routines: usize,
    /// Those that are yet to be defined.
    pub announced: HashSet<usize>,
    pub unique: bool,
}

#[derive(Clone)]
pub enum Binding {
    Variable { owner: usize, cell: usize, dimensions: Vec<Bounds> },
    Constant(Int),
    Routine(usize),
}

impl Scopes {
    pub fn find(&self, name: Name) -> Option<&Binding> {
        self.visible.get(&name)?.last().map(|(binding, _)| binding)
    }

    pub fn find_innermost(&self, name: Name) -> Option<&Binding> {
        let (binding, depth) = self.visible.get(&name)?.last()?;
        (*depth == self.depth).then_some(binding)
    }

    /// Binds a name in the innermost scope, and tells whether it was free to be bound.
    pub fn bind(&mut self, name: Name, binding: Binding) -> bool {
        let seen = !self.ever_bound.insert(name) && !is_hidden(name.as_str());
        let is_taken = (seen && self.unique) || self.find_innermost(name).is_some();
        self.visible.entry(name).or_default().push((binding, self.depth));
        self.bound.push(name);
        !is_taken
    }

    /// Opens a scope, and gives how many names those around it have bound.
    pub fn open(&mut self) -> usize {
        self.depth += 1;
        self.bound.len()
    }

    /// Closes it again.
    pub fn close(&mut self, outer: usize) {
        self.depth -= 1;
        for name in self.bound.drain(outer..) {
            self.visible.entry(name).or_default().pop();
        }
    }
}

/// The lowest and the highest subscript of one dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The lowest.
    pub low: i64,
    /// The highest.
    pub high: i64,
}

impl Bounds {
    /// How many subscripts lie within.
    pub fn length(self) -> usize {
        (i128::from(self.high) - i128::from(self.low) + 1).clamp(0, i64::MAX.into()) as usize
    }
}
