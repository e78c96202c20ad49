//! Each stub fails its cases, and each solution passes the tests that a student gets.
//!
//! The modules here stand in for each crate's `main.rs`, so that all of them are linked once.

#[path = "simplify/src"]
mod simplify {
    mod chain;
    #[allow(clippy::module_inception)]
    mod simplify;
    mod tests;

    const CASES: &str = "exercises/simplify/cases";
}
