//! The source language. Its notation is its syntax, and its meanings are its definition.

use rungs::meaning::{Action, Value};
use rungs::prelude::*;

language! {
    /// A program is one expression, whose value it prints. 0 is false, and all else is true.
    #[s_expressions]
    #[width = 60]
    pub mod source {
        Program -> Action { body: Expr } = body => |m| m.write(Writing::Line, body);

        Expr -> Value {
            // ANCHOR: numbers
            Number { value: Int } = value => |m| m.int(value);
            True {} = "#t" => |m| m.int(1);
            False {} = "#f" => |m| m.int(0);
            Read {} = "(" "read" ")" => |m| m.read(Reading::Number);
            Prim { op: Op, left: Expr, right: Expr } = "(" op left | right ")"
                => |m| m.binary(left, op, right);
            Not { operand: Expr } = "(" "not" operand ")" => |m| m.not(operand);
            And { left: Expr, right: Expr } = "(" "and" left | right ")"
                => |m| m.choose(left, right, m.int(0));
            If { test: Expr, then: Expr, otherwise: Expr } = "(" "if" test | then | otherwise ")"
                => |m| m.choose(test, then, otherwise);
            // ANCHOR_END: numbers

            // ANCHOR: variables
            Var { name: Name } = name => |m| m.value_of(name);
            Let { bindings: Vec<(Name, Expr)>, body: Expr }
                = "(" "let" "(" bindings % " " ")" | body ")"
                => |m| m.let_(bindings, body);
            Set { name: Name, value: Expr } = "(" "set!" name | value ")"
                => |m| m.after(m.store(m.variable(name), value), m.int(0));
            Begin { effects: Vec<Expr>, last: Expr } = "(" "begin" | effects % " " | last ")"
                => |m| m.after(m.seq(effects.into_iter().map(|each| m.discard(each))), last);
            // ANCHOR_END: variables

            // ANCHOR: heap
            Tuple { fields: Vec<Expr> } = "(" "vector" fields % " " ")" => |m| m.object(fields);
            Get { tuple: Expr, index: u32 } = "(" "vector-ref" tuple index ")"
                => |m| m.load(m.field(tuple, m.int(index)));
            Put { tuple: Expr, index: u32, value: Expr } = "(" "vector-set!" tuple index | value ")"
                => |m| m.after(m.store(m.field(tuple, m.int(index)), value), m.int(0));
            Lambda { parameters: Vec<Name>, body: Expr }
                = "(" "lambda" "(" parameters % " " ")" | body ")"
                => |m| m.lambda(parameters, m.tail(body));
            Apply { function: Expr, arguments: Vec<Expr> } = "(" function | arguments % " " ")"
                => |m| m.invoke(function, arguments);
            // ANCHOR_END: heap
        }
    }
}
