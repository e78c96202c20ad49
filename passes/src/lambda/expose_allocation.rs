//! Spells out how a tuple or a closure is made: compute the fields, find room, allocate, fill.
//!
//! ```text
//! (vector (f) 2)   =>   (let ([field.1 (f)])
//!                         (begin (if (room? 24) (void) (collect 24))
//!                                (let ([new.1 (allocate Word Word)])
//!                                  (begin (vector-set! new.1 0 field.1)
//!                                         (vector-set! new.1 1 2)
//!                                         new.1))))
//! ```
//!
//! The fields come first since they may allocate too, and a collection must never find an object
//! that is only half filled.

use foldhash::HashMap;
use rungs_framework::{Cx, Name, pass};

use super::limited::{self, Expr, ExprId};
use super::{Kind, allocated, object_bytes};

/// The pass `expose-allocation`.
#[derive(Clone, Default)]
pub struct ExposeAllocation {
    kinds: HashMap<Name, Kind>,
}

/// Spells out the test for room, the allocation and the filling of each tuple and closure.
#[pass("expose-allocation", limited => allocated)]
impl ExposeAllocation {
    fn function(&mut self, cx: &Cx, function: &limited::FunctionId) -> allocated::FunctionId {
        self.kinds.extend(cx[function].parameters.iter().copied());
        for expr in &cx.input().all(function) {
            if let Expr::Let { name, kind, .. } = cx[expr] {
                self.kinds.insert(name, kind);
            }
        }
        match &cx[function] {}
    }

    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> allocated::ExprId {
        match &cx[expr] {
            Expr::Tuple { fields } => self.make(cx, fields, |kinds| cx.allocate(kinds)),
            Expr::Closure { arity, fields } => {
                self.make(cx, fields, |kinds| cx.allocate_closure(*arity, kinds))
            }
        }
    }

    fn make(
        &mut self,
        cx: &Cx,
        fields: &[ExprId],
        allocate: impl FnOnce(Vec<Kind>) -> allocated::ExprId,
    ) -> allocated::ExprId {
        // Constants and variables at the end can wait, since nothing can change them any more.
        let can_wait = |field: &ExprId| {
            matches!(cx[field], Expr::Number { .. } | Expr::FunRef { .. } | Expr::Var { .. })
        };
        let early = fields.iter().rposition(|field| !can_wait(field)).map_or(0, |last| last + 1);
        let kinds: Vec<Kind> = fields.iter().map(|field| self.kind(cx, field)).collect();

        let (new, mut temps, mut fills) = (cx.fresh("new"), Vec::new(), Vec::new());
        for (index, field) in fields.iter().enumerate() {
            let mut value = self.expr(cx, field);
            if index < early {
                let temp = cx.fresh("field");
                temps.push((temp, kinds[index], std::mem::replace(&mut value, cx.var(temp))));
            }
            fills.push(cx.put(cx.var(new), index as u32, value));
        }

        let (bytes, object) = (object_bytes(fields.len()), allocate(kinds));
        let made = expr!((begin
            (if (room? #bytes) (void) (collect #bytes))
            (let ([#new : Pointer #object]) (begin #fills... #new:Name))));
        temps.into_iter().rfold(made, |body, (temp, kind, value)| cx.let_(temp, kind, value, body))
    }

    fn kind(&self, cx: &Cx, expr: &ExprId) -> Kind {
        match &cx[expr] {
            Expr::Var { name } => self.kinds[name],
            Expr::Get { kind, .. } | Expr::Apply { kind, .. } => *kind,
            Expr::Let { body: last, .. }
            | Expr::Begin { last, .. }
            | Expr::If { then: last, .. } => self.kind(cx, last),
            Expr::Tuple { .. } | Expr::Closure { .. } | Expr::ConstantClosure { .. } => {
                Kind::Pointer
            }
            _ => Kind::Word,
        }
    }
}
