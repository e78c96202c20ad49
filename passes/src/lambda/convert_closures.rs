//! Lifts each `lambda` to the top, and leaves a *closure* in its place: a tuple of its code and its
//! free variables. A call hands the closure to that code, as a first argument.
//!
//! ```text
//! (lambda (x) (+ x n))   =>   (closure 1 (fun-ref lambda.1) n)
//!                             (define (lambda.1 self.1 x)
//!                               (let ([n.2 (vector-ref self.1 1)]) (+ x n.2)))
//!
//! (f 5)                  =>   (let ([closure.1 f]) ((vector-ref closure.1 0) closure.1 5))
//! ```
//!
//! A caller cannot tell a defined function from a `lambda`, so those get closures too.

use foldhash::{HashMap, HashSet};
use rungs_framework::{Cx, Name, pass};

use super::boxed::{self, Expr, ExprId, Function};
use super::{Kind, MAX_FIELDS, closed};

/// The pass `convert-closures`.
#[derive(Clone, Default)]
pub struct ConvertClosures {
    arities: HashMap<Name, u32>,
    kinds: HashMap<Name, Kind>,
    lifted: Vec<closed::FunctionId>,
}

// ANCHOR: variables
/// The variables of the function that is being converted.
#[derive(Default)]
struct Variables {
    bound: HashSet<Name>,
    /// The free ones, in the order in which they were met.
    free: Vec<Name>,
    /// The function's own copy of each of those.
    copies: HashMap<Name, Name>,
}
// ANCHOR_END: variables

/// Turns each `lambda` into a function at the top, and a closure.
#[pass("convert-closures", boxed => closed)]
impl ConvertClosures {
    fn program(&mut self, cx: &Cx, program: &boxed::ProgramId) -> closed::ProgramId {
        let boxed::Program { functions, main } = &cx[program];
        let arity = |it: &Function| (it.name, it.parameters.len() as u32);
        self.arities = functions.iter().map(|function| arity(&cx[function])).collect();
        for function in functions {
            let this = (cx[function].name != *main).then(|| cx.fresh("self"));
            cx.visit(function, || self.lift(cx, &cx[function], this));
        }
        cx.program(self.lifted.drain(..), main)
    }

    // ANCHOR: expr
    fn expr(&mut self, cx: &Cx, expr: &ExprId, variables: &mut Variables) -> closed::ExprId {
        match &cx[expr] {
            Expr::Var { name } => cx.var(Self::mention(cx, *name, variables)),
            Expr::Set { name, value } => {
                cx.set(Self::mention(cx, *name, variables), self.expr(cx, value, variables))
            }
            Expr::Let { name, kind, value, body } => {
                self.bind(*name, *kind, variables);
                cx.let_(
                    name,
                    *kind,
                    self.expr(cx, value, variables),
                    self.expr(cx, body, variables),
                )
            }
            Expr::FunRef { function } => cx.closure(self.arities[function], [cx.fun_ref(function)]),
            Expr::Lambda { parameters, body } => {
                let code = cx.fresh("lambda");
                let function = Function { name: code, parameters: parameters.clone(), body: *body };
                let free = self.lift(cx, &function, Some(cx.fresh("self")));
                let free = free.into_iter().map(|x| cx.var(Self::mention(cx, x, variables)));
                let fields: Vec<_> = [cx.fun_ref(code)].into_iter().chain(free).collect();
                cx.closure(parameters.len() as u32, Self::pack(cx, &fields))
            }
            expr!((#function #arguments... : #kind)) => {
                let c = cx.fresh("closure");
                expr!((let ([#c : Pointer #function])
                    ((vector-ref #c:Name 0 : Word) #c:Name #arguments... : #kind)))
            }
        }
    }
    // ANCHOR_END: expr

    /// Adds a function that takes its closure as `this`, and gives its free variables.
    fn lift(&mut self, cx: &Cx, function: &Function, this: Option<Name>) -> Vec<Name> {
        let Function { name, parameters, body } = function;
        let mut variables = Variables::default();
        parameters.iter().for_each(|&(x, kind)| self.bind(x, kind, &mut variables));
        let body = self.expr(cx, body, &mut variables);

        let copies = variables.free.iter().map(|x| (variables.copies[x], self.kinds[x]));
        let loads = this.map(|this| Self::unpack(cx, this, copies.collect())).unwrap_or_default();
        let body =
            loads.into_iter().rfold(body, |body, (x, kind, load)| cx.let_(x, kind, load, body));
        let this = this.map(|this| (this, Kind::Pointer));
        self.lifted.push(cx.function(name, this.iter().chain(parameters).copied(), body));
        variables.free
    }

    fn bind(&mut self, name: Name, kind: Kind, variables: &mut Variables) {
        self.kinds.insert(name, kind);
        variables.bound.insert(name);
    }

    // ANCHOR: mention
    /// The name by which the function knows a variable. One that it has not bound is free.
    fn mention(cx: &Cx, name: Name, variables: &mut Variables) -> Name {
        if variables.bound.contains(&name) {
            return name;
        }
        *variables.copies.entry(name).or_insert_with(|| {
            variables.free.push(name);
            cx.fresh(name)
        })
    }
    // ANCHOR_END: mention

    /// A header describes only 50 fields, so the last may lead to a tuple of more, and so on.
    fn pack(cx: &Cx, fields: &[closed::ExprId]) -> Vec<closed::ExprId> {
        let link = |more: Vec<_>, own: Vec<_>| [own, vec![cx.tuple(more)]].concat();
        fields.chunks(MAX_FIELDS - 1).map(<[_]>::to_vec).rev().reduce(link).unwrap_or_default()
    }

    /// The bindings that take the free variables out again.
    fn unpack(
        cx: &Cx,
        mut holder: Name,
        copies: Vec<(Name, Kind)>,
    ) -> Vec<(Name, Kind, closed::ExprId)> {
        let (mut loads, link) = (Vec::new(), MAX_FIELDS as u32 - 1);
        for (position, (copy, kind)) in (1..).zip(copies) {
            if position % link == 0 {
                let load = cx.get(cx.var(holder), link, Kind::Pointer);
                holder = cx.fresh("more");
                loads.push((holder, Kind::Pointer, load));
            }
            loads.push((copy, kind, cx.get(cx.var(holder), position % link, kind)));
        }
        loads
    }
}
