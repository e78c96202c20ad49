//! Turns a function's tail calls to itself into a loop, which keeps its frame.
//!
//! ```text
//!                                     (set! a.2 b)
//! (tail-call (fun-ref f) b a)   =>    (set! b.2 a)
//!                                     (set! a a.2)
//!                                     (set! b b.2)
//!                                     (goto start.1)
//! ```
//!
//! The arguments go by way of temporaries, since one may be a parameter that another replaces.

use rungs_framework::{Cx, Name, pass};

use crate::lambda::Kind;
use crate::lambda::c::{self, Block, BlockId, Function, FunctionId};

/// The pass `self-tail-calls`.
#[derive(Clone, Default)]
pub struct SelfTailCalls {
    temps: Vec<(Name, Kind)>,
}

/// Turns tail calls to the function itself into jumps.
#[pass("self-tail-calls", c => c)]
impl SelfTailCalls {
    fn function(&mut self, cx: &Cx, function: &FunctionId) -> FunctionId {
        let owner @ Function { name, parameters, locals, blocks } = &cx[function];
        let blocks: Vec<_> = blocks.iter().map(|block| self.block(cx, block, owner)).collect();
        cx.function(
            name,
            parameters.clone(),
            locals.iter().copied().chain(self.temps.drain(..)),
            blocks,
        )
    }

    fn block(&mut self, cx: &Cx, block: &BlockId, owner: &Function) -> BlockId {
        match &cx[block] {
            Block { label, stmts, tail }
                if let tail!((tail-call (fun-ref #function) #arguments...)) = &cx[tail]
                    && *function == owner.name =>
            {
                let mut stmts: Vec<_> = stmts.iter().map(|stmt| self.stmt(cx, stmt)).collect();
                cx.visit(tail, || {
                    stmts.extend(self.moves(cx, &owner.parameters, arguments));
                    cx.block(label, stmts, cx.goto(cx[&owner.blocks[0]].label))
                })
            }
        }
    }

    fn moves(
        &mut self,
        cx: &Cx,
        parameters: &[(Name, Kind)],
        arguments: &[c::AtomId],
    ) -> Vec<c::StmtId> {
        let (mut saves, mut stores) = (Vec::new(), Vec::new());
        for (&(parameter, kind), argument) in parameters.iter().zip(arguments) {
            if !matches!(cx[argument], c::Atom::Var { name } if name == parameter) {
                let temp = cx.fresh(parameter);
                self.temps.push((temp, kind));
                saves.push(cx.assign(temp, cx.atomic(self.atom(cx, argument))));
                stores.push(cx.assign(parameter, cx.atomic(cx.var(temp))));
            }
        }
        [saves, stores].concat()
    }
}
