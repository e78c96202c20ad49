//! What an [`Ir`](crate::Ir) or a [`Machine`](crate::Machine) may show of itself to `debug`,
//! `explore` and `shrink`. None of it is needed to run a program.

mod addresses;
mod frame_map;
mod frames;

pub use self::addresses::{Addresses, Placed};
pub use self::frame_map::{FrameMap, Leads};
pub use self::frames::{CallStack, Cell, Frame, Plan, Planned};
use crate::Span;

/// One node of a program, without its contents.
#[derive(Clone, Copy, Debug)]
pub struct Outline {
    /// The same for all nodes of one nonterminal.
    pub kind: usize,
    /// The source that it came from.
    pub span: Span,
    /// The position of its parent in the list.
    pub parent: Option<usize>,
}
