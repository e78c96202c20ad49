//! Orders the blocks so that the usual path runs straight on.
//!
//! ```text
//! loop.1:  (if (< i n) body.1 done.1)        body.1:  … (goto loop.1)
//! body.1:  … (goto loop.1)              =>   loop.1:  (if (< i n) body.1 done.1)
//! ```
//!
//! A loop's test goes below its body, which saves a jump in each round. A block that collects goes
//! to the end of its function, since there is nearly always room.

use foldhash::HashMap;
use rungs_framework::{Cx, Name, pass};

use crate::lambda::c::{self, BlockId, Function, FunctionId, Stmt, Tail};

/// The pass `order-blocks`.
#[derive(Clone, Default)]
pub struct OrderBlocks;

/// Puts each loop's test below its body, and the calls of the collector out of the way.
#[pass("order-blocks", c => c)]
impl OrderBlocks {
    fn function(&mut self, cx: &Cx, function: &FunctionId) -> FunctionId {
        let Function { name, parameters, locals, blocks } = &cx[function];
        let mut last_goto: HashMap<Name, usize> = HashMap::default();
        for (position, block) in blocks.iter().enumerate() {
            if let Tail::Goto { target } = cx[&cx[block].tail] {
                last_goto.insert(target, position);
            }
        }
        let place = |&(position, block): &(usize, &BlockId)| {
            let is_cold = cx[block].stmts.iter().any(|it| matches!(cx[it], Stmt::Collect { .. }));
            let is_test = matches!(cx[&cx[block].tail], Tail::Branch { .. });
            let below = last_goto.get(&cx[block].label).filter(|&&it| is_test && it > position);
            (is_cold, below.copied().unwrap_or(position), below.is_some())
        };
        let mut order: Vec<_> = blocks.iter().enumerate().collect();
        if let [_start, rest @ ..] = &mut order[..] {
            rest.sort_by_cached_key(place);
        }
        let blocks = order.into_iter().map(|(_, block)| self.block(cx, block));
        cx.function(name, parameters.clone(), locals.clone(), blocks)
    }
}
