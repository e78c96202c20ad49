//! Warns of a variable that hides a variable of an outer block.

use std::collections::HashMap;

use rungs::Span;
use rungs::ir::source::{self, Decl};
use rungs::prelude::*;

#[derive(Clone, Default)]
pub struct Shadows {
    /// For each open block, where its variables were declared. The innermost is last.
    scopes: Vec<HashMap<Name, Span>>,
}

/// Warns of a variable that hides another.
#[pass("shadows", source => source)]
impl Shadows {
    fn block(&mut self, cx: &Cx, block: &source::BlockId) -> source::BlockId {
        self.scopes.push(HashMap::new());
        let decls: Vec<_> = cx[block].decls.iter().map(|decl| self.decl(cx, decl)).collect();
        let body = self.stmt(cx, &cx[block].body);
        self.scopes.pop();
        cx.block(decls, body)
    }

    fn decl(&mut self, cx: &Cx, decl: &source::DeclId) -> source::DeclId {
        if let Decl::Var { name, .. } = cx[decl] {
            let (inner, outer) = self.scopes.split_last_mut().expect("a block is open");
            if let Some(&hidden) = outer.iter().rev().find_map(|scope| scope.get(&name)) {
                let warning = Diagnostic::warning("name", format!("this `{name}` hides another"));
                cx.report(warning.and(hidden, "declared here"));
            }
            inner.insert(name, cx.here());
        }
        match &cx[decl] {}
    }
}
