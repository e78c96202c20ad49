//! The language of labelled blocks.

use rungs_framework::meaning::{Action, Framed};
use rungs_framework::{Trap, language};

use super::{Kind, cleared};

language! {
    /// Routines made of basic blocks. Their statements still hold whole expression trees.
    pub mod flat extends cleared {
        Stmt { - Seq; - If; - Forever; - Exit; - ExitWhen; - ExitUnless; - Return; - Result; }

        /// A routine. It starts at its first block.
        Routine { kind: Kind, name: Name, parent: Option<Name>, frame: Frame, blocks: Vec<Block> }
            = kind name ["in" parent] { frame / blocks } "end"
            => |m| {
                let returns = kind == Kind::Function;
                Framed { name, parent, returns, layout: frame, body: m.seq(blocks) }
            };

        /// Statements that are entered only at the top, and left only at the bottom.
        Block -> Action { label: Name, stmts: Vec<Stmt>, end: Jump } = label ~ ":" { stmts / end }
            => |m| m.seq([m.label(label), m.seq(stmts), end]);

        /// How a block ends.
        Jump -> Action {
            /// Goes to another block.
            Goto { target: Name } = "goto" target => |m| m.goto(target);
            /// Goes to one of two blocks.
            Branch { test: Expr, then: Name, otherwise: Name }
                = "if" test "goto" then "else" otherwise
                => |m| m.if_(test, m.goto(then), Some(m.goto(otherwise)));
            /// Leaves a procedure, or ends the main program.
            Return {} = "return" => |m| m.leave(None);
            /// Leaves a function.
            Result { value: Expr } = "result" value => |m| m.leave(Some(value));
            /// Ends the run in a trap.
            Fail { trap: Trap } = "trap" trap => |m| m.trap(trap);
        }
    }
}
