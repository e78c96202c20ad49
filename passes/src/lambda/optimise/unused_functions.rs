//! Leaves out the functions to which no path leads from `main`, such as those that were inlined.

use foldhash::HashSet;
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{Dfs, Walker};
use rungs_framework::{Cx, Name, pass};

use crate::lambda::closed::{self, Expr, Program, ProgramId};

/// The pass `unused-functions`.
#[derive(Clone, Default)]
pub struct UnusedFunctions;

/// Leaves out the functions that are never named.
#[pass("unused-functions", closed => closed)]
impl UnusedFunctions {
    fn program(&mut self, cx: &Cx, program: &ProgramId) -> ProgramId {
        let (Program { functions, main }, mut names) =
            (&cx[program], DiGraphMap::<Name, ()>::new());
        for owner in functions {
            names.add_node(cx[owner].name);
            for expr in &cx.input().all(owner) {
                if let Expr::FunRef { function } | Expr::ConstantClosure { function, .. } = cx[expr]
                {
                    names.add_edge(cx[owner].name, function, ());
                }
            }
        }
        let used: HashSet<Name> = Dfs::new(&names, *main).iter(&names).collect();
        let kept = functions.iter().filter(|function| used.contains(&cx[*function].name));
        cx.program(kept.map(|function| self.function(cx, function)), main)
    }
}
