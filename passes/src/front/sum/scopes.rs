//! Writes the declarations that S-UM leaves out.
//!
//! ```text
//! p()                            forward p()
//! let x = 1                      var x
//! procedure p {          =>      routine p() begin var y; y := x end
//!   let y = x                    call p()
//! }                              x := 1
//! ```
//!
//! The program and each procedure are a scope, and braces are not. A variable is visible from its
//! first `let` or `scan` to the end of that scope. A procedure is visible throughout its scope.
//! The syntax tells the two kinds apart, so they may share a name; the variable is then renamed.

use std::collections::{HashMap, HashSet};

use rungs_framework::{Diagnostic, Name};

use crate::front::Front;
use crate::ir::Type;
use crate::ir::source::{BlockId, DeclId, ExprId, PlaceId, StmtId};

/// What has been declared so far.
#[derive(Default)]
pub struct Scopes {
    /// The variables of all the open scopes, and what the tree calls them. None hides another,
    /// since `let` would assign to that.
    visible: HashMap<Name, Name>,
    /// The procedures of the whole program.
    taken: HashSet<Name>,
    called: HashSet<Name>,
    innermost: Scope,
}

#[derive(Default)]
struct Scope {
    variables: Vec<Name>,
    procedures: HashSet<Name>,
    forwards: Vec<DeclId>,
    decls: Vec<DeclId>,
}

impl Scopes {
    /// Starts outside a program that has these procedures.
    pub fn new(procedures: impl Iterator<Item = Name>) -> Self {
        Self { taken: procedures.collect(), ..Self::default() }
    }

    /// Builds a body in a scope of its own.
    pub fn block(&mut self, b: &Front, body: impl FnOnce(&mut Self) -> StmtId) -> BlockId {
        let outer = std::mem::take(&mut self.innermost);
        let body = body(self);
        let Scope { variables, forwards, decls, .. } =
            std::mem::replace(&mut self.innermost, outer);
        for variable in &variables {
            self.visible.remove(variable);
        }
        b.block([forwards, decls].concat(), body)
    }

    /// A variable that is given a value, which declares it if it is new.
    pub fn assigned(&mut self, b: &Front, name: Name) -> PlaceId {
        b.variable(*self.visible.entry(name).or_insert_with(|| {
            let declared = if self.taken.contains(&name) { b.fresh(name) } else { name };
            self.innermost.variables.push(name);
            self.innermost.decls.push(b.var(declared, Type::Integer));
            declared
        }))
    }

    /// The value of a variable.
    pub fn value(&self, b: &Front, name: Name) -> ExprId {
        if let Some(&declared) = self.visible.get(&name) {
            return b.load(b.variable(declared));
        }
        let help = "a `let` or `scan` declares a variable for the text after it, \
                    up to the end of the procedure that it stands in";
        b.report(Diagnostic::error("name", format!("`{name}` is not declared")).help(help));
        b.number(0)
    }

    /// Declares a procedure, and announces it if a call has come first.
    pub fn procedure(&mut self, b: &Front, name: Name, body: impl FnOnce(&mut Self) -> StmtId) {
        if self.innermost.procedures.insert(name) && self.called.contains(&name) {
            self.innermost.forwards.push(b.forward(b.head(name, [], None)));
        }
        let body = self.block(b, body);
        self.innermost.decls.push(b.routine(b.head(name, [], None), body));
    }

    /// A call, which may come before its procedure.
    pub fn call(&mut self, b: &Front, name: Name) -> StmtId {
        self.called.insert(name);
        b.call(name, [])
    }
}
