//! Marks each read of a variable that is assigned, since it matters when such a read happens.
//!
//! ```text
//! (+ x (begin (set! x 10) x))   =>   (+ (get! x) (begin (set! x 10) (get! x)))
//! ```
//!
//! The next pass lets a bare variable wait until its operator is due, but keeps a `get!` in its turn.

use foldhash::HashSet;
use rungs_framework::meaning::Value;
use rungs_framework::{Cx, Meaning, Name, language, pass};

use super::expose_allocation::allocated::{self, Expr};
use super::meanings::{self, Pointers};

language! {
    /// Programs in which a bare variable has the value with which it was bound.
    pub mod uncovered extends allocated {
        Function { name: Name, parameters: Vec<(Name, Kind)>, body: Expr }
            = "(" "define" "(" name parameters("[" _ ":" _ "]") % " " ")" | body ")"
            => |m| {
                let body = remembering(m, &meanings::names(&parameters), body);
                meanings::limited_function(m, name, parameters, m.tail(body))
            };

        Expr {
            Let { name: Name, kind: Kind, value: Expr, body: Expr }
                = "(" "let" "(" "[" name ":" kind value "]" ")" | body ")"
                => |m| Pointers::OnlyObjects.let_(m, name, kind, value, remembering(m, &[name], body));
            Var { name: Name } = name => |m| m.value_of(first_value(m, name));
            Fetch { name: Name } = "(" "get!" name ")" => |m| m.load(m.variable(name));
        }
    }
}

fn first_value(m: &Meaning, variable: Name) -> Name {
    m.hidden(&format!("first value of {variable}"))
}

fn remembering(m: &Meaning, variables: &[Name], body: Value) -> Value {
    m.let_(variables.iter().map(|&x| (first_value(m, x), m.value_of(x))).collect(), body)
}

/// The pass `uncover-get!`.
#[derive(Clone, Default)]
pub struct UncoverGet {
    assigned: HashSet<Name>,
}

/// Marks each read of a variable that is assigned.
#[pass("uncover-get!", allocated => uncovered)]
impl UncoverGet {
    fn program(&mut self, cx: &Cx, program: &allocated::ProgramId) -> uncovered::ProgramId {
        for expr in &cx.input().all(program) {
            if let Expr::Set { name, .. } = cx[expr] {
                self.assigned.insert(name);
            }
        }
        match &cx[program] {}
    }

    fn expr(&mut self, cx: &Cx, expr: &allocated::ExprId) -> uncovered::ExprId {
        match &cx[expr] {
            expr!(#x:Name) if self.assigned.contains(x) => expr!((get! #x)),
        }
    }
}
