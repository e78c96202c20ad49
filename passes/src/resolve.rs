//! Finds the declaration that each name refers to, and gives every declaration a name of its own.
//!
//! ```text
//! var x; const c = 7            var x
//! begin var x; x := c end   =>  begin var x.1; x.1 := 7 end
//! ```
//!
//! After this no pass needs to know a scope rule: a name means one thing in the whole program.

use foldhash::{HashMap, HashSet};
use rungs_framework::{Cx, Diagnostic, Int, Name, Span, pass};

use crate::ir::{Type, resolved, source};

/// The pass `resolve`.
#[derive(Clone, Default)]
pub struct Resolve {
    /// The open scopes, the innermost last.
    scopes: Vec<HashMap<Name, Symbol>>,
    taken: HashSet<Name>,
}

#[derive(Clone)]
struct Symbol {
    unique: Name,
    span: Span,
    constant: Option<Int>,
    /// The types that a `forward` has promised, until the definition comes.
    announced: Option<Types>,
}

type Types = (Vec<Type>, Option<Type>);

/// Finds each name's declaration, and makes the names unique.
#[pass("resolve", source => resolved, checks)]
impl Resolve {
    fn program(&mut self, cx: &Cx, program: &source::ProgramId) -> resolved::ProgramId {
        self.scopes.push(HashMap::default());
        match &cx[program] {}
    }

    fn port(&mut self, cx: &Cx, port: &source::PortId) -> resolved::PortId {
        cx.port(self.declare(cx, cx[port].name).unique)
    }

    fn block(&mut self, cx: &Cx, block: &source::BlockId) -> resolved::BlockId {
        self.scopes.push(HashMap::default());
        self.close_scope_with(cx, block)
    }

    fn decl(&mut self, cx: &Cx, decl: &source::DeclId) -> Option<resolved::DeclId> {
        match &cx[decl] {
            source::Decl::Var { name, ty } => Some(cx.var(self.declare(cx, *name).unique, *ty)),
            source::Decl::Array { name, ranges, ty } => {
                let name = self.declare(cx, *name).unique;
                Some(cx.array(name, ranges.iter().map(|range| self.range(cx, range)), *ty))
            }
            source::Decl::Constant { name, value } => {
                self.declare(cx, *name).constant = Some(value.clone());
                None
            }
            source::Decl::Forward { head } => {
                self.declare(cx, cx[head].name).announced = Some(Self::types(cx, head));
                Self::check_announced_parameters(cx, head);
                None
            }
            source::Decl::Routine { head, body } => {
                let head = self.head(cx, head);
                Some(cx.routine(head, self.close_scope_with(cx, body)))
            }
        }
    }

    /// Declares the routine, and then opens the scope that its parameters share with its body.
    fn head(&mut self, cx: &Cx, head: &source::HeadId) -> resolved::HeadId {
        let source::Head { name, parameters, result } = &cx[head];
        let earlier = self.scopes.last_mut().and_then(|scope| scope.get_mut(name));
        let name = match earlier.and_then(|symbol| Some((symbol.announced.take()?, symbol))) {
            None => self.declare(cx, *name).unique,
            Some((promised, symbol)) => {
                if promised != Self::types(cx, head) {
                    let error =
                        Diagnostic::error("type", format!("`{name}` differs from its `forward`"));
                    cx.report(error.and(symbol.span, "announced here"));
                }
                symbol.unique
            }
        };
        self.scopes.push(HashMap::default());
        cx.head(name, parameters.iter().map(|parameter| self.param(cx, parameter)), *result)
    }

    fn param(&mut self, cx: &Cx, param: &source::ParamId) -> resolved::ParamId {
        cx.param(self.declare(cx, cx[param].name).unique, cx[param].ty)
    }

    fn stmt(&mut self, cx: &Cx, stmt: &source::StmtId) -> resolved::StmtId {
        match &cx[stmt] {
            source::Stmt::Call { name, arguments } => {
                cx.call(self.rename(cx, *name), arguments.iter().map(|each| self.expr(cx, each)))
            }
        }
    }

    fn expr(&mut self, cx: &Cx, expr: &source::ExprId) -> resolved::ExprId {
        match &cx[expr] {
            source::Expr::Apply { name, arguments } => {
                cx.apply(self.rename(cx, *name), arguments.iter().map(|each| self.expr(cx, each)))
            }
            source::Expr::Load { place }
                if let source::Place::Variable { name } = cx[place]
                    && let Some(Symbol { constant: Some(value), .. }) = self.find(name) =>
            {
                cx.number(value)
            }
        }
    }

    fn place(&mut self, cx: &Cx, place: &source::PlaceId) -> resolved::PlaceId {
        match &cx[place] {
            source::Place::Variable { name } => cx.variable(self.rename(cx, *name)),
            source::Place::Element { name, subscripts } => cx
                .element(self.rename(cx, *name), subscripts.iter().map(|each| self.expr(cx, each))),
        }
    }

    /// Translates a block in the innermost scope, and closes that.
    fn close_scope_with(&mut self, cx: &Cx, block: &source::BlockId) -> resolved::BlockId {
        let source::Block { decls, body } = &cx[block];
        let decls: Vec<_> = decls.iter().filter_map(|decl| self.decl(cx, decl)).collect();
        let body = self.stmt(cx, body);
        for (name, symbol) in self.scopes.pop().into_iter().flatten() {
            if symbol.announced.is_some() {
                let message = format!("`{name}` is announced, but this block never defines it");
                cx.report(Diagnostic::error("name", message).at(symbol.span));
            }
        }
        cx.visit(block, || cx.block(decls, body))
    }

    fn declare(&mut self, cx: &Cx, name: Name) -> &mut Symbol {
        let unique = if self.taken.insert(name) { name } else { cx.fresh(name) };
        let scope = self.scopes.last_mut().expect("the program opens a scope");
        if let Some(first) = scope.get(&name) {
            cx.report(declared_twice(name, first.span));
        }
        let symbol = Symbol { unique, span: cx.here(), constant: None, announced: None };
        scope.entry(name).insert_entry(symbol).into_mut()
    }

    fn find(&self, name: Name) -> Option<&Symbol> {
        self.scopes.iter().rev().find_map(|scope| scope.get(&name))
    }

    /// After an error this gives a name that nothing declares, which the type checker passes over.
    fn rename(&self, cx: &Cx, name: Name) -> Name {
        /// A huge scope is not searched for a likely spelling, or many errors would take long.
        const CANDIDATES: usize = 500;
        cx.report(match self.find(name) {
            Some(Symbol { unique, constant: None, .. }) => return *unique,
            Some(Symbol { span, .. }) => {
                let message = format!("`{name}` is a constant, which can stand only for a number");
                Diagnostic::error("name", message).and(*span, "declared here")
            }
            None => {
                let scopes = self.scopes.iter().filter(|scope| scope.len() <= CANDIDATES);
                let visible = scopes.flat_map(HashMap::keys).map(|name| name.as_str());
                Diagnostic::error("name", format!("`{name}` is not declared"))
                    .suggest(name.as_str(), visible)
            }
        });
        cx.fresh(name)
    }

    /// Nothing can refer to the parameters of a `forward`, but they must differ all the same.
    fn check_announced_parameters(cx: &Cx, head: &source::HeadId) {
        let mut seen = HashMap::default();
        for parameter in &cx[head].parameters {
            let (name, span) = (cx[parameter].name, cx.input().span(parameter));
            if let Some(first) = seen.insert(name, span) {
                cx.report(declared_twice(name, first).at(span));
            }
        }
    }

    fn types(cx: &Cx, head: &source::HeadId) -> Types {
        (cx[head].parameters.iter().map(|parameter| cx[parameter].ty).collect(), cx[head].result)
    }
}

fn declared_twice(name: Name, first: Span) -> Diagnostic {
    let error = Diagnostic::error("name", format!("`{name}` is declared twice"));
    error.and(first, "first declared here")
}
