//! The back end for ACC, a machine that can name a cell or a jump's target only by a constant.
//!
//! Whatever needs a computed address, as arrays, the stack and returns do, goes through a tree of
//! branches with one leaf for each address. A program gets only the trees that it uses.

pub mod runtime;

mod allocate;
mod blocks;
mod branch_tree;
mod coder;
mod frame_map;
mod frames;
mod jumps;
mod peephole;
mod select;

pub use self::allocate::Allocate;
pub use self::blocks::CellsInBlocks;
pub use self::frame_map::frame_map;
pub use self::frames::FRAMES;
pub use self::peephole::PEEPHOLE;
pub use self::select::Select;
