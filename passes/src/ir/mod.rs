//! The shared IRs, from the top of the ladder to the bottom.
//!
//! | IR | after | what is new |
//! |---|---|---|
//! | [`source`] | `parse` | |
//! | [`resolved`] | `resolve` | every name is declared once |
//! | [`typed`] | `typecheck` | the static rules hold |
//! | [`unwhiled`] | `lower-while` | no `while` |
//! | [`looped`] | `lower-repeat` | one loop form |
//! | [`chosen`] | `short-circuit` | one conditional expression |
//! | [`numeric`] | `booleans` | truth values are numbers |
//! | [`guarded`] | `bounds-checks` | subscripts are checked by the program |
//! | [`linear`] | `subscripts` | arrays have one dimension, from 0 |
//! | [`framed`] | `frame-layout` | variables are offsets in frames |
//! | [`cleared`] | `lower-clear` | no `clear` |
//! | [`flat`] | `flatten` | labelled blocks |
//! | [`chained`] | `static-links` | frames are reached by static links |
//! | [`promoted`] | `temporaries`, under `-O` | values may live outside frames |

mod arrays;
mod checked;
mod control;
#[path = "flat.rs"]
mod flat_file;
#[path = "framed.rs"]
mod framed_file;
mod links;
#[path = "promoted.rs"]
mod promoted_file;
#[path = "source.rs"]
mod source_file;

pub use self::arrays::{guarded, linear};
pub use self::checked::{resolved, typed};
pub use self::control::{chosen, looped, numeric, unwhiled};
pub use self::flat_file::flat;
pub use self::framed_file::{Contents, Kind, cleared, framed};
pub use self::links::chained;
pub use self::promoted_file::promoted;
pub use self::source_file::{Type, source};
