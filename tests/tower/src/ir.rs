//! The two languages.

use rungs::meaning::{Action, Value};
use rungs::prelude::*;

language! {
    pub mod plain {
        Program -> Action { body: Vec<Stmt> } = body => |m| m.seq(body);
        Stmt -> Action {
            Let { name: Name, value: Expr, body: Vec<Stmt> }
                = "(" "let" name value { body } ")"
                => |m| {
                    let with = |name, value, body| {
                        let body = m.seq([m.store(m.variable(name), value), body]);
                        m.scope(vec![m.define_variable(name, Vec::new())], body)
                    };
                    let held = Name::from("the value");
                    with(held, value, with(name, m.load(m.variable(held)), m.seq(body)))
                };
            Set { name: Name, value: Expr } = "(" "set" name value ")"
                => |m| m.store(m.variable(name), value);
            While { test: Expr, body: Vec<Stmt> } = "(" "while" test { body } ")"
                => |m| m.while_(test, m.seq(body));
            Show { value: Expr } = "(" "show" value ")" => |m| m.write(Writing::Line, value);
        }
        Expr -> Value {
            Number { value: Int } = value => |m| m.int(value);
            Variable { name: Name } = name => |m| m.load(m.variable(name));
            Read {} = "read" => |m| m.read(Reading::Number);
            Binary { op: Op, left: Expr, right: Expr } = "(" op left right ")"
                => |m| m.binary(left, op, right);
        }
    }
}

language! {
    pub mod sugared extends plain {
        Expr {
            Twice { value: Expr } = "(" "twice" value ")" => |m| m.binary(m.int(2), Op::Mul, value);
        }
    }
}
