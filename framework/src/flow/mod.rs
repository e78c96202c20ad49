//! Analyses and register allocation, for any IR that is made of basic blocks.
//!
//! An IR describes itself through [`Blocks`]: what each statement reads and sets, and where each
//! block may go. All else works on that description, a [`Routine`].
//!
//! | question | ask |
//! |---|---|
//! | Which block can follow which? | [`Routine::cfg`] |
//! | Which must come before? | [`Dominators`] |
//! | Where are the loops? | [`Loops`] |
//! | What holds at each point, on every path or on some? | [`solve`], with an [`Analysis`] |
//! | Which values are still needed? | [`Liveness`] |
//! | Which of them are needed at the same time? | [`Interference`] |
//! | Which register does each get? | [`colour`], with [`Costs`] |
//! | Where do the others go? | [`slots`] |
//!
//! ```
//! # extern crate rungs_framework as rungs;
//! use rungs::flow::{Block, Costs, Interference, Jump, Routine, Stmt, colour};
//!
//! let stmts = [
//!     Stmt::new([], ["kept"]),            // movq $1, kept
//!     Stmt::new([], ["%rax", "%rcx"]),    // callq read_int
//!     Stmt::copy("sum", "%rax"),          // movq %rax, sum
//!     Stmt::new(["kept", "sum"], ["sum"]), // addq kept, sum
//!     Stmt::copy("%rax", "sum"),          // movq sum, %rax
//! ];
//! let routine = Routine::new("main", [Block::new("start", stmts, Jump::new(["%rax"], []))]);
//!
//! let (interference, costs) = (Interference::of(&routine), Costs::of(&routine));
//! let precoloured = |name: &'static str| name.starts_with('%').then_some(name);
//! let colouring = colour(&interference, &costs, &["%rcx", "%rax", "%rbx"], precoloured);
//! assert_eq!(colouring.registers["kept"], "%rbx"); // The call spoils the other two.
//! assert_eq!(colouring.registers["sum"], "%rax"); // So both copies vanish.
//! ```

mod cfg;
mod colour;
mod costs;
mod dataflow;
mod dominators;
mod interference;
mod liveness;
mod loops;
#[doc(hidden)]
pub mod pictures;
mod routine;
mod slots;

pub use self::cfg::{Cfg, predecessors, successors};
pub use self::colour::{Colouring, colour};
pub use self::costs::Costs;
pub use self::dataflow::{Analysis, Direction, solve};
pub use self::dominators::Dominators;
pub use self::interference::Interference;
pub use self::liveness::Liveness;
pub use self::loops::{Loop, Loops};
pub use self::routine::{Block, Blocks, Jump, Routine, Stmt, Variable};
pub use self::slots::slots;
