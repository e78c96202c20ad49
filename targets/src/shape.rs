//! What the code of a routine, and of a call to it, must know of its frame.

use std::ops::Index;

use foldhash::HashMap;
use rungs_framework::Name;
use rungs_passes::ir::{Contents, chained};
use rungs_passes::quads;

/// The shape of each routine's frame, by the routine's name.
#[derive(Clone, Debug)]
pub struct Shapes {
    all: HashMap<Name, Shape>,
    main: Name,
}

/// The shape of one frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shape {
    /// How deeply its routine is nested.
    pub level: usize,
    /// How many words it has.
    pub size: usize,
    /// What its variables start as.
    pub contents: Contents,
    /// The offset of each reserved word.
    pub reserved: Vec<i32>,
    /// The offset of each parameter.
    pub parameters: Vec<i32>,
}

impl Shape {
    /// How many static links lead from this frame to the one of `level`.
    ///
    /// # Panics
    /// If that does not enclose it.
    pub fn links_to(&self, level: usize) -> usize {
        self.level.checked_sub(level).expect("the frame encloses this code")
    }

    /// How many lead to the frame that `callee` gets as its static link.
    pub fn links_to_parent_of(&self, callee: &Self) -> usize {
        self.links_to(callee.level - 1)
    }

    fn without_slots(level: u32, size: usize, contents: Contents) -> Self {
        Self { level: level as usize, size, contents, reserved: Vec::new(), parameters: Vec::new() }
    }
}

impl Shapes {
    /// The name of the main routine.
    pub fn main(&self) -> Name {
        self.main
    }

    fn new(all: Vec<(Name, Shape)>) -> Self {
        let (main, _) = *all.last().expect("there is a main routine");
        Self { all: all.into_iter().collect(), main }
    }
}

impl Index<Name> for Shapes {
    type Output = Shape;

    fn index(&self, routine: Name) -> &Shape {
        &self.all[&routine]
    }
}

impl From<&chained::Tree> for Shapes {
    fn from(tree: &chained::Tree) -> Self {
        let measure = |routine: &chained::RoutineId| {
            let chained::Frame { level, size, contents, ref slots } = tree[&tree[routine].frame];
            let mut shape = Shape::without_slots(level, size, contents);
            for slot in slots {
                match tree[slot] {
                    chained::Slot::Reserved { offset, .. } => shape.reserved.push(offset),
                    chained::Slot::Parameter { offset, .. } => shape.parameters.push(offset),
                    _ => {}
                }
            }
            (tree[routine].name, shape)
        };
        Self::new(tree[&tree.root()].routines.iter().map(measure).collect())
    }
}

impl From<&quads::Program> for Shapes {
    fn from(program: &quads::Program) -> Self {
        let measure = |quads::Routine { name, frame, .. }: &quads::Routine| {
            let mut shape = Shape::without_slots(frame.level, frame.size, frame.contents);
            let is_reserved = |slot: &&quads::Slot| matches!(slot, quads::Slot::Reserved { .. });
            shape.reserved.extend(frame.slots.iter().filter(is_reserved).map(quads::Slot::offset));
            shape.parameters.extend(frame.parameters());
            (*name, shape)
        };
        Self::new(program.routines.iter().map(measure).collect())
    }
}
