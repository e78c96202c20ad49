//! The tests that build students' crates. That takes minutes, so `cargo test` leaves them out.
//!
//! ```sh
//! cargo test --test teaching -- --ignored --skip every_pass    # what CI runs
//! cargo test --test teaching -- --ignored every_pass           # every pass of every chain
//! ```
#![cfg(all(feature = "course", feature = "lambda"))]

mod assignments;
mod crates;
mod marking;
mod public;
#[allow(dead_code)]
#[path = "../all/support.rs"]
mod support;
