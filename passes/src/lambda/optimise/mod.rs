//! The passes of `-O`. Most work on [`closed`], where a closure and its code can be told apart.
//!
//! None of them may move a call into tail position: runaway recursion must stay the trap `stack`.

mod constant_closures;
mod dead_bindings;
mod direct_calls;
mod drop_closures;
mod fold;
mod inline;
mod order_blocks;
mod self_tail_calls;
mod unused_functions;
mod variables;

pub use self::constant_closures::ConstantClosures;
pub use self::dead_bindings::DeadBindings;
pub use self::direct_calls::DirectCalls;
pub use self::drop_closures::DropClosures;
pub use self::fold::Fold;
pub use self::inline::Inline;
pub use self::order_blocks::OrderBlocks;
pub use self::self_tail_calls::SelfTailCalls;
pub use self::unused_functions::UnusedFunctions;
#[cfg(doc)]
use super::closed;
