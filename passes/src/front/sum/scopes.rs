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

use std::collections::HashSet;

use rungs_framework::{Diagnostic, Name};

use crate::front::Front;
use crate::ir::Type;
use crate::ir::source::{BlockId, DeclId, PlaceId, StmtId};

/// What has been declared so far.
#[derive(Default)]
pub struct Scopes {
    /// The variables of all the open scopes. None hides another, since `let` would assign to that.
    visible: HashSet<Name>,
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
        if self.visible.insert(name) {
            self.innermost.variables.push(name);
            self.innermost.decls.push(b.var(name, Type::Integer));
        }
        b.variable(name)
    }

    /// A variable whose value is used.
    pub fn used(&self, b: &Front, name: Name) -> PlaceId {
        if !self.visible.contains(&name) {
            let help = "a `let` or `scan` declares a name for the text after it, \
                        up to the end of the procedure that it stands in";
            b.report(Diagnostic::error("name", format!("`{name}` is not declared")).help(help));
        }
        b.variable(name)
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
