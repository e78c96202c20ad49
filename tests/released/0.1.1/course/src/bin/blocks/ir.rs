//! A language of blocks, for a machine that reads into register 0 and writes from it.

use rungs::meaning::{self, Action, Value};
use rungs::prelude::*;

fn register(m: &rungs::Meaning, number: usize) -> meaning::Place {
    m.register(format!("${number}").as_str().into())
}

language! {
    pub mod blocks {
        Program -> Action { blocks: Vec<Block> } = blocks
            => |m| m.seq(blocks.into_iter().chain([m.label("the end".into())]));
        Block -> Action { label: Name, stmts: Vec<Stmt>, tail: Tail } = label ~ ":" { stmts / tail }
            => |m| m.seq([m.label(label), m.seq(stmts), tail]);
        Stmt -> Action {
            Set { to: Place, value: Expr } = to ":=" value => |m| m.store(to, value);
            Read {} = "read" => |m| m.store(register(m, 0), m.read(Reading::Number));
            Write {} = "write" => |m| m.write(Writing::Line, m.load(register(m, 0)));
        }
        Tail -> Action {
            Goto { target: Name } = "goto" target => |m| m.goto(target);
            If { test: Expr, yes: Name, no: Name } = "if" test "goto" yes "else" no
                => |m| m.if_(test, m.goto(yes), Some(m.goto(no)));
            Halt {} = "halt" => |m| m.goto("the end".into());
        }
        Expr -> Value {
            Number { value: Int } = value => |m| m.int(value);
            Get { from: Place } = from => |m| m.load(from);
            Binary { left: Expr, op: Op, right: Expr } = left op right
                => |m| m.binary(left, op, right);
        }
        Place -> meaning::Place {
            Variable { name: Name } = name => |m| m.temporary(name);
            Register { number: usize } = "$" ~ number => |m| register(m, number);
            Slot { number: usize } = "[" number "]"
                => |m| m.temporary(format!("[{number}]").as_str().into());
        }
    }
}
