//! The back end for x86-64, with the passes of Siek's *Essentials of Compilation*.
//!
//! | after | IR | what is new |
//! |---|---|---|
//! | `select-instructions`, or `select` | [`Draft<Selected>`] | instructions, on variables |
//! | `allocate-registers` | [`Draft<Allocated>`] | most variables are registers |
//! | `frame-layout` | [`Draft<Framed>`] | the others are slots |
//! | `patch-instructions`, `remove-jumps` | [`Draft<Patched>`] | the processor has each instruction |
//! | `prelude-and-conclusion` | [`Program`](rungs_machines::x86::Program) | functions make their own frames |
//! | `link` | [`Executable`] | it needs nothing but Linux |
//!
//! Three registers are never allocated, besides `%rsp` and `%rbp`. `%r15` is the top of the root
//! stack. `%rax` and `%r11` hold a value only from one instruction to the next few.

pub mod runtime;

mod allocate_registers;
mod anywhere;
mod backpatch;
mod blocks;
mod brief_registers;
mod coder;
mod crowding;
mod draft;
mod each_function;
mod effects;
mod executable;
mod frame_layout;
mod frames;
mod function;
mod labels;
mod link;
mod linkable;
mod patch_instructions;
mod prelude_and_conclusion;
mod remove_jumps;
mod select;
#[cfg(feature = "lambda")]
mod select_instructions;
mod select_quads;
mod verify;

pub use self::allocate_registers::allocate_registers;
pub use self::anywhere::CodeAnywhere;
pub use self::backpatch::Backpatch;
pub use self::brief_registers::BriefRegisters;
pub use self::draft::{Allocated, Draft, Framed, Patched, Selected, Stage};
pub use self::each_function::EachFunction;
pub use self::effects::Location;
pub use self::executable::Executable;
pub use self::frame_layout::frame_layout;
pub use self::frames::{FRAMES, frame_map};
pub use self::function::Function;
pub use self::link::Link;
pub use self::linkable::Linkable;
pub use self::patch_instructions::patch_instructions;
pub use self::prelude_and_conclusion::PreludeAndConclusion;
pub use self::remove_jumps::remove_jumps;
pub use self::select::Select;
#[cfg(feature = "lambda")]
pub use self::select_instructions::SelectInstructions;
pub use self::select_quads::SelectQuads;
