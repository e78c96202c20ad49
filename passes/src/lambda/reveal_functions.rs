//! Tells the names of functions from variables, since they are the addresses of code.
//!
//! ```text
//! (f x)   =>   ((fun-ref f) x)
//! ```

use foldhash::HashSet;
use rungs_framework::{Cx, Name, pass};

use super::{revealed, unique};

/// The pass `reveal-functions`.
#[derive(Clone, Default)]
pub struct RevealFunctions {
    functions: HashSet<Name>,
}

/// Tells the names of functions from variables.
#[pass("reveal-functions", unique => revealed)]
impl RevealFunctions {
    fn program(&mut self, cx: &Cx, program: &unique::ProgramId) -> revealed::ProgramId {
        self.functions = cx[program].functions.iter().map(|function| cx[function].name).collect();
        match &cx[program] {}
    }

    fn expr(&mut self, cx: &Cx, expr: &unique::ExprId) -> revealed::ExprId {
        match &cx[expr] {
            expr!(#name:Name) if self.functions.contains(name) => expr!((fun-ref #name)),
        }
    }
}
