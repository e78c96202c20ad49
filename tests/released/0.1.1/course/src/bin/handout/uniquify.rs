//! Gives every variable and function a name of its own, so that no later pass need think of scopes.
//!
//! ```text
//! (let ([x 1]) (let ([x x]) x))   =>   (let ([x.1 1]) (let ([x.2 x.1]) x.2))
//! ```

use rungs::passes::lambda::shrunk::{self, Expr, ExprId, Function};
use rungs::passes::lambda::{Kind, unique};
use rungs::{Cx, Name, Scope, pass};

/// The pass `uniquify`.
#[derive(Clone, Default)]
pub struct Uniquify;

/// Gives every variable a name of its own.
#[pass("uniquify", shrunk => unique)]
impl Uniquify {
    fn program(&mut self, cx: &Cx, program: &shrunk::ProgramId) -> unique::ProgramId {
        let shrunk::Program { functions, main } = &cx[program];
        let names = functions.iter().map(|function| cx[function].name);
        let scope = Scope::default().with_all(names.map(|name| (name, cx.fresh(name))));
        cx.program(functions.iter().map(|each| self.function(cx, each, &scope)), scope[main])
    }

    fn function(
        &mut self,
        cx: &Cx,
        function: &shrunk::FunctionId,
        scope: &Scope,
    ) -> unique::FunctionId {
        let Function { name, parameters, body } = &cx[function];
        let (parameters, inner) = Self::bind(cx, parameters, scope);
        cx.function(scope[name], parameters, self.expr(cx, body, &inner))
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId, scope: &Scope) -> unique::ExprId {
        match &cx[expr] {
            Expr::Var { name } => cx.var(scope[name]),
            Expr::Set { name, value } => cx.set(scope[name], self.expr(cx, value, scope)),
            Expr::Let { name, kind, value, body } => {
                let (new, value) = (cx.fresh(name), self.expr(cx, value, scope));
                cx.let_(new, *kind, value, self.expr(cx, body, &scope.with(name, new)))
            }
            Expr::Lambda { parameters, body } => {
                let (parameters, inner) = Self::bind(cx, parameters, scope);
                cx.lambda(parameters, self.expr(cx, body, &inner))
            }
        }
    }

    fn bind(cx: &Cx, parameters: &[(Name, Kind)], outer: &Scope) -> (Vec<(Name, Kind)>, Scope) {
        let inner = outer.with_all(parameters.iter().map(|(x, _)| (x, cx.fresh(x))));
        (parameters.iter().map(|(x, kind)| (inner[x], *kind)).collect(), inner)
    }
}

// It takes `shrunk`, whose grammar is the same, and gives `unique`:
//
// Program { functions: Vec<Function>, main: Name } = functions / "(" "run" main ")";
// Function { name: Name, parameters: Vec<(Name, Kind)>, body: Expr } = "(" "define" "(" name parameters("[" _ ":" _ "]") % " " ")" | body ")";
// Expr {
//     Number { value: Int } = value;
//     Read {} = "(" "read" ")";
//     Negate { operand: Expr } = "(" "-" operand ")";
//     Compute { op: Arithmetic, left: Expr, right: Expr } = "(" op left | right ")";
//     True {} = "#t";
//     False {} = "#f";
//     Compare { op: Comparison, left: Expr, right: Expr } = "(" op left | right ")";
//     Not { operand: Expr } = "(" "not" operand ")";
//     If { test: Expr, then: Expr, otherwise: Expr } = "(" "if" test | then | otherwise ")";
//     Var { name: Name } = name;
//     Let { name: Name, kind: Kind, value: Expr, body: Expr } = "(" "let" "(" "[" name ":" kind value "]" ")" | body ")";
//     Set { name: Name, value: Expr } = "(" "set!" name | value ")";
//     Void {} = "(" "void" ")";
//     Begin { effects: Vec<Expr>, last: Expr } = "(" "begin" | effects % " " | last ")";
//     While { test: Expr, body: Expr } = "(" "while" test | body ")";
//     Tuple { fields: Vec<Expr> } = "(" "vector" fields % " " ")";
//     Get { tuple: Expr, index: u32, kind: Kind } = "(" "vector-ref" tuple index ":" kind ")";
//     Put { tuple: Expr, index: u32, value: Expr } = "(" "vector-set!" tuple index | value ")";
//     Length { tuple: Expr } = "(" "vector-length" tuple ")";
//     Lambda { parameters: Vec<(Name, Kind)>, body: Expr } = "(" "lambda" "(" parameters("[" _ ":" _ "]") % " " ")" | body ")";
//     Apply { function: Expr, arguments: Vec<Expr>, kind: Kind } = "(" function | arguments % " " ":" kind ")";
//     Arity { closure: Expr } = "(" "procedure-arity" closure ")";
// }
