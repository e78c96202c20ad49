//! What a target says and asks about storage: how it wants its frames, and how many may be open.

mod call_graph;
mod frames;

pub use self::call_graph::CallGraph;
pub use self::frames::{Convention, FramePart, Frames, MAX_WORDS};
