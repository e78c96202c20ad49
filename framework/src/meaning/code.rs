//! The stack code that meanings are assembled into.

use super::operation::Operation;
use crate::inspect::Planned;
use crate::{Int, Name, Op, Reading, Span, Trap, Writing};

#[derive(Clone, Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub spans: Vec<Span>,
    /// Where a person who steps through the program sees each instruction, if anywhere.
    pub seen_at: Vec<Span>,
    /// The address of each label.
    pub labels: Vec<usize>,
    /// The first is the program itself.
    pub routines: Vec<Routine>,
    /// How many calls it takes to get into the main program.
    pub calls_to_main: usize,
    /// Whether the program names frames by their levels, as with a display.
    pub has_display: bool,
}

#[derive(Clone)]
pub enum Instruction {
    Push(Int),
    Load(Access),
    Store(Access),
    /// Zeroes cells of the present frame, one a step.
    Clear {
        cell: usize,
        size: usize,
    },
    /// Takes the value out of a register. `by` says what does that, such as `the call`.
    Spoil {
        cell: usize,
        by: Name,
    },
    Binary(Op),
    /// Gets stuck unless the top operand keeps to the rule.
    Require(Rule),
    /// Traps unless the top operand lies within the bounds.
    Check {
        low: i64,
        high: i64,
        trap: Trap,
    },
    /// Pops a subscript, and folds it into the index below it.
    Subscript {
        low: i64,
        length: i64,
    },
    Jump(Label),
    JumpUnless(Label),
    Call {
        routine: usize,
        links: usize,
    },
    Return,
    Read(Reading),
    Write(Writing),
    Trap(Trap),
    Halt,
    /// Makes a cell of the present frame a new variable, which is unset.
    Declare(usize),
    /// The same, but it takes the top operand.
    Bind(usize),
    Discard,
    /// Makes an object of so many operands.
    Object(usize),
    Allocate,
    LoadField,
    StoreField,
    Free,
    Ask(Question),
    Identical,
    /// Pushes a routine as a value.
    Function(usize),
    /// Pushes a closure of a routine.
    Close(usize),
    /// Calls the function that lies below the arguments.
    Invoke {
        arguments: usize,
        is_tail: bool,
    },
    TailCall {
        routine: usize,
        links: usize,
    },
    /// Hands so many operands to Rust.
    Primitive(usize, Operation),
}

/// What a program may ask about a value.
#[derive(Clone, Copy)]
pub enum Question {
    Length,
    Arity,
    IsObject,
    IsFunction,
}

/// What a later pass may assume of a number.
#[derive(Clone, Copy)]
pub enum Rule {
    /// It is 0 or 1.
    Truth,
    /// It is an index into so many elements.
    Index(usize),
}

#[derive(Clone, Copy)]
pub struct Label(pub usize);

/// A cell of the frame that is `links` static links away.
#[derive(Clone, Copy)]
pub struct Access {
    pub links: usize,
    /// The routine whose frame that is.
    pub owner: u32,
    pub cell: usize,
    /// Whether an index on the operand stack is added to the cell.
    pub indexed: bool,
}

/// What a place turns out to be.
pub enum Target {
    Cell(Access),
    Constant(Int),
    /// The field of an object. Both the object and the index are on the operand stack.
    Field,
}

/// One variable that a closure takes along.
#[derive(Clone, Copy)]
pub struct Capture {
    pub name: Name,
    /// Where the routine that makes the closure has it.
    pub from: Access,
    /// The cell that it gets in each call.
    pub to: usize,
    pub is_copy: bool,
}

#[derive(Clone)]
pub struct Routine {
    pub name: Name,
    pub span: Span,
    pub parent: Option<usize>,
    pub level: i64,
    pub entry: Label,
    pub first_label: Option<Name>,
    pub returns: bool,
    /// The cells that take the arguments.
    pub parameters: Vec<usize>,
    /// The offset of cell 0.
    pub first_offset: i64,
    pub size: usize,
    pub zeroed: bool,
    /// How many cells follow those of the frame.
    pub temporaries: usize,
    /// The cells that the machine keeps its links in.
    pub links: Vec<usize>,
    pub captures: Vec<Capture>,
    /// Each slot with its first cell, to show the state by.
    pub slots: Vec<(Planned, usize)>,
    pub constants: Vec<(Name, Int)>,
}
