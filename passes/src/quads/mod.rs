//! Three-address code: the IR that optimisations work on.
//!
//! ```text
//! %t.1 := %a * %a
//! %t.2 := %t.1 + 1
//! if %t.2 < %n goto loop.1 else done.1
//! ```
//!
//! Each statement does one thing, to operands that are numbers or temporaries. Optimisations
//! move, copy and drop statements, so this is plain data that they change in place. It is printed,
//! read and run as the tree language [`promoted`](crate::ir::promoted), of which it is a part.

mod from_tree;
mod operands;
mod rung;
mod to_tree;
mod verify;

use rungs_framework::{Int, Name, Names, Op, Reading, Span, Text, Trap, Writing};

pub use self::operands::number_last;
pub use self::rung::Allocated;
pub use self::to_tree::Writer;
pub use crate::ir::promoted::Slot;
use crate::ir::{Contents, Kind};

/// A whole program.
#[derive(Clone, Debug)]
pub struct Program {
    /// The in/out frame.
    pub ports: Vec<Slot>,
    /// The routines. The last is the main one.
    pub routines: Vec<Routine>,
    /// A supply of new labels and names.
    pub names: Names,
}

/// One routine.
#[derive(Clone, Debug)]
pub struct Routine {
    /// Whether it has a result.
    pub kind: Kind,
    /// Its name.
    pub name: Name,
    /// The routine that it was declared in.
    pub parent: Option<Name>,
    /// Its frame.
    pub frame: Frame,
    /// The name of each [`Temp`].
    pub temps: Vec<Name>,
    /// Its code, which starts at the first block.
    pub blocks: Vec<Block>,
    /// Its source.
    pub span: Span,
}

/// The words that each call of a routine gets.
#[derive(Clone, Debug)]
pub struct Frame {
    /// How deeply the routine is nested.
    pub level: u32,
    /// How many words there are.
    pub size: usize,
    /// What they start as.
    pub contents: Contents,
    /// What they are for.
    pub slots: Vec<Slot>,
}

/// Statements that are entered only at the top, and left only at the bottom.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    /// Its label.
    pub label: Name,
    /// Its statements, each with its source.
    pub stmts: Vec<(Stmt, Span)>,
    /// How it ends.
    pub end: Jump,
    /// The source of that.
    pub span: Span,
}

/// A statement.
#[derive(Clone, Debug, PartialEq)]
pub enum Stmt {
    /// Gives a temporary a value.
    Set(Temp, Value),
    /// Stores into a frame.
    Store(Place, Atom),
    /// Calls a procedure.
    Call(Call),
    /// Gives a value to the output.
    Write(Writing, Atom),
    /// Gives a text to the output.
    PutText(Text),
}

/// What a temporary can be set to.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// A number, or another temporary.
    Copy(Atom),
    /// `left op right`
    Binary(Atom, Op, Atom),
    /// A word of a frame.
    Load(Place),
    /// The same value, or the trap `bounds` unless it lies from the first number to the second.
    Checked(Atom, i32, i32),
    /// The result of a function.
    Apply(Call),
    /// A value from the input.
    Read(Reading),
}

/// A call. It may change any frame, but no temporary.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    /// The routine.
    pub callee: Name,
    /// Each is a [`Value::Copy`], or a [`Value::Load`] without an index. Were they all atoms, a
    /// call could need more registers than there are.
    pub arguments: Vec<Value>,
}

/// How a block ends.
#[derive(Clone, Debug, PartialEq)]
pub enum Jump {
    /// Goes to another block.
    Goto(Name),
    /// Goes to the first block if the comparison holds, and otherwise to the second.
    Branch(Atom, Op, Atom, [Name; 2]),
    /// Leaves the routine, with a result if it is a function.
    Return(Option<Atom>),
    /// Ends the run in a trap.
    Fail(Trap),
}

/// A word of an enclosing frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    /// The variable's name, for the reader alone.
    pub name: Name,
    /// The level of the frame.
    pub level: u32,
    /// The offset in it.
    pub offset: i32,
    /// For an element of an array: what is added to the offset.
    pub index: Option<Atom>,
}

/// An operand.
#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    /// A number.
    Number(Int),
    /// A temporary.
    Temp(Temp),
}

/// A value that lives in no frame: an index into [`Routine::temps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Temp(pub usize);

impl Routine {
    /// Adds a temporary.
    pub fn temp(&mut self, name: Name) -> Temp {
        self.temps.push(name);
        Temp(self.temps.len() - 1)
    }

    /// Every statement, block by block.
    pub fn stmts(&self) -> impl Iterator<Item = &Stmt> {
        self.blocks.iter().flat_map(|block| &block.stmts).map(|(stmt, _)| stmt)
    }
}

impl Frame {
    /// The lowest offset, and the first that is free. An empty frame starts at 0.
    pub fn offsets(&self) -> std::ops::Range<i32> {
        let first = self.slots.iter().map(Slot::offset).min().unwrap_or(0);
        first..first + self.size as i32
    }

    /// The offset of each parameter, in order.
    pub fn parameters(&self) -> impl Iterator<Item = i32> {
        self.slots.iter().filter(|slot| matches!(slot, Slot::Parameter { .. })).map(Slot::offset)
    }

    /// A word for each of `names`: the one that it had as a variable, or else a new one.
    pub fn homes(&mut self, names: &[Name]) -> Vec<Place> {
        let variables = self.slots.iter().filter_map(|slot| match *slot {
            Slot::Parameter { offset, name } | Slot::Var { offset, name } => Some((name, offset)),
            _ => None,
        });
        let (known, mut free) =
            (variables.collect::<std::collections::HashMap<_, _>>(), self.offsets().end);
        let home = |&name: &Name| {
            let offset = known.get(&name).copied().unwrap_or_else(|| {
                self.slots.push(Slot::Var { offset: free, name });
                (self.size, free) = (self.size + 1, free + 1);
                free - 1
            });
            Place { name, level: self.level, offset, index: None }
        };
        names.iter().map(home).collect()
    }
}

impl Slot {
    /// The offset of its first word.
    pub fn offset(&self) -> i32 {
        let (Self::Reserved { offset, .. }
        | Self::Parameter { offset, .. }
        | Self::Var { offset, .. }
        | Self::Array { offset, .. }) = self;
        *offset
    }
}
