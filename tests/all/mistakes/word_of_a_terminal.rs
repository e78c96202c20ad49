use rungs::meaning::{Action, Value};
use rungs::prelude::*;

language! {
    #[s_expressions]
    mod sums {
        Program -> Action { body: Expr } = body => |m| m.write(Writing::Line, body);
        Expr -> Value {
            Number { value: Int } = value => |m| m.int(value);
            Prim { op: Op, a: Expr, b: Expr } = "(" op a b ")" => |m| m.binary(a, op, b);
            Minus { a: Expr, b: Expr } = "(" "-" a b ")" => |m| m.binary(a, Op::Sub, b);
        }
    }
}

fn main() {}
