//! The languages that make plain when each operand is computed.

use rungs_framework::meaning::Value;
use rungs_framework::{Meaning, Name, Op, language};

use super::allocation;
use super::heap::allocated;
use super::meanings::{self, Pointers};

language! {
    /// Programs in which a bare variable has the value with which it was bound.
    pub mod uncovered extends allocated {
        Function { name: Name, parameters: Vec<(Name, Kind)>, body: Expr }
            = "(" "define" "(" name parameters("[" _ ":" _ "]") % " " ")" | body ")"
            => |m| {
                let body = remembering(m, &meanings::names(&parameters), body);
                meanings::limited_function(m, name, parameters, m.tail(body))
            };

        Expr {
            Let { name: Name, kind: Kind, value: Expr, body: Expr }
                = "(" "let" "(" "[" name ":" kind value "]" ")" | body ")"
                => |m| Pointers::OnlyObjects.let_(m, name, kind, value, remembering(m, &[name], body));
            Var { name: Name } = name => |m| m.value_of(first_value(m, name));
            Fetch { name: Name } = "(" "get!" name ")" => |m| m.load(m.variable(name));
        }
    }
}

fn first_value(m: &Meaning, variable: Name) -> Name {
    m.hidden(&format!("first value of {variable}"))
}

fn remembering(m: &Meaning, variables: &[Name], body: Value) -> Value {
    m.let_(variables.iter().map(|&x| (first_value(m, x), m.value_of(x))).collect(), body)
}

language! {
    /// Programs whose operands are atoms. A variable has the kind of its first value.
    pub mod atomic extends uncovered {
        Function { name: Name, parameters: Vec<(Name, Kind)>, body: Expr }
            = "(" "define" "(" name parameters("[" _ ":" _ "]") % " " ")" | body ")"
            => |m| meanings::limited_function(m, name, parameters, m.tail(body));

        Expr {
            - Number; - True; - False; - Void; - Var; - Fetch;
            Atomic { atom: Atom } = atom => |_| atom;
            Let { name: Name, value: Expr, body: Expr }
                = "(" "let" "(" "[" name value "]" ")" | body ")"
                => |m| m.let_(vec![(name, value)], body);

            Negate { operand: Atom } = "(" "-" operand ")"
                => |m| m.binary(m.int(0), Op::Sub, operand);
            Not { operand: Atom } = "(" "not" operand ")" => |m| m.not(operand);
            Compute { op: Arithmetic, left: Atom, right: Atom } = "(" op left right ")"
                => |m| m.binary(left, op.into(), right);
            Compare { op: Comparison, left: Atom, right: Atom } = "(" op left right ")"
                => |m| meanings::compare(m, op, left, right);
            Get { tuple: Atom, index: u32, kind: Kind } = "(" "vector-ref" tuple index ":" kind ")"
                => |m| Pointers::OnlyObjects.get(m, allocation::filled(m, tuple, index), index, kind);
            Put { tuple: Atom, index: u32, value: Atom } = "(" "vector-set!" tuple index value ")"
                => |m| allocation::put_by_header(m, tuple, index, value);
            Length { tuple: Atom } = "(" "vector-length" tuple ")" => |m| m.length(tuple);
            Arity { closure: Atom } = "(" "procedure-arity" closure ")"
                => |m| meanings::arity(m, closure);
            Apply { function: Callee, arguments: Vec<Atom>, kind: Kind }
                = "(" function arguments % " " ":" kind ")"
                => |m| meanings::giving(m, kind, meanings::limited_call(m, function, arguments));
        }

        Callee -> Value {
            Direct { function: Name } = "(" "fun-ref" function ")" => |m| m.function(function);
            Indirect { variable: Name } = variable => |m| m.load(m.variable(variable));
        }

        Atom -> Value {
            Number { value: Int } = value => |m| m.int(value);
            True {} = "#t" => |m| m.int(1);
            False {} = "#f" => |m| m.int(0);
            Void {} = "(" "void" ")" => |m| m.int(0);
            Var { name: Name } = name => |m| m.load(m.variable(name));
        }
    }
}
