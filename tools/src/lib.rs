//! What works on any ladder. It knows no IR and no pass by name.
//!
//! This crate is a part of the crate `rungs`, which is the one to depend on.
//!
//! | module | works on |
//! |---|---|
//! | [`fuzz`], [`shrink`] | a [`Subject`] |
//! | [`stepper`], [`explore`] | the rungs of one program, and their [`Platform`] |
//! | [`cases`] | a folder, and a [`cases::Catalog`] that says which chain each file takes |

pub mod cases;
pub mod explore;
pub mod file;
pub mod fuzz;
mod parallel;
mod platform;
pub mod shrink;
pub mod stepper;
mod subject;
mod syntax;

pub use self::parallel::in_parallel;
pub use self::platform::{Loader, Mapper, Platform};
pub use self::subject::{Generator, Sample, Subject, Variant};
