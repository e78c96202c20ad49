//! The source language. Its meanings are its definition.

use rungs_framework::meaning::{Action, Definition, Value};
use rungs_framework::{Int, Name, Op, Reading, Writing, language};

use super::meanings::{self, Pointers};
use super::terminals::{Arithmetic, Comparison, Kind};

language! {
    /// L_lambda as it is written.
    #[s_expressions]
    #[width = 80]
    pub mod racket {
        Program -> Action { functions: Vec<Function>, body: Expr } = functions / body
            => |m| m.write(Writing::Line, m.within(functions, body));

        Function -> Definition { name: Name, parameters: Vec<(Name, Type)>, result: Type, body: Expr }
            = "(" "define" "(" name parameters("[" _ ":" _ "]") % " " ")" ":" result | body ")"
            => |m| { let _ = result; Pointers::AndFunctions.function(m, name, parameters, m.tail(body)) };

        Type -> Kind {
            Integer {} = "Integer" => |_| Kind::Word;
            Boolean {} = "Boolean" => |_| Kind::Word;
            Unit {} = "Void" => |_| Kind::Word;
            Vector { fields: Vec<Type> } = "(" "Vector" fields % " " ")"
                => |_| { let _ = fields; Kind::Pointer };
            Arrow { parameters: Vec<Type>, result: Type } = "(" parameters % " " "->" result ")"
                => |_| { let _ = (parameters, result); Kind::Pointer };
        }

        Expr -> Value {
            Number { value: Int } = value => |m| m.int(value);
            Read {} = "(" "read" ")" => |m| m.read(Reading::Number);
            Negate { operand: Expr } = "(" "-" operand ")"
                => |m| m.binary(m.int(0), Op::Sub, operand);
            Compute { op: Arithmetic, left: Expr, right: Expr } = "(" op left | right ")"
                => |m| m.binary(left, op.into(), right);

            True {} = "#t" => |m| m.int(1);
            False {} = "#f" => |m| m.int(0);
            Compare { op: Comparison, left: Expr, right: Expr } = "(" op left | right ")"
                => |m| meanings::compare(m, op, left, right);
            Not { operand: Expr } = "(" "not" operand ")" => |m| m.not(operand);
            And { left: Expr, right: Expr } = "(" "and" left | right ")"
                => |m| m.choose(left, right, m.int(0));
            Or { left: Expr, right: Expr } = "(" "or" left | right ")"
                => |m| m.choose(left, m.int(1), right);
            If { test: Expr, then: Expr, otherwise: Expr } = "(" "if" test | then | otherwise ")"
                => |m| m.choose(test, then, otherwise);

            Var { name: Name } = name => |m| m.value_of(name);
            Let { name: Name, value: Expr, body: Expr }
                = "(" "let" "(" "[" name value "]" ")" | body ")"
                => |m| m.let_(vec![(name, value)], body);
            Set { name: Name, value: Expr } = "(" "set!" name | value ")"
                => |m| meanings::void(m, m.store(m.variable(name), value));
            Void {} = "(" "void" ")" => |m| m.int(0);
            Begin { effects: Vec<Expr>, last: Expr } = "(" "begin" | effects % " " | last ")"
                => |m| m.after(m.seq(effects.into_iter().map(|each| m.discard(each))), last);
            While { test: Expr, body: Expr } = "(" "while" test | body ")"
                => |m| meanings::void(m, m.while_(test, m.discard(body)));

            Tuple { fields: Vec<Expr> } = "(" "vector" fields % " " ")" => |m| m.object(fields);
            Get { tuple: Expr, index: u32 } = "(" "vector-ref" tuple index ")"
                => |m| m.load(m.field(tuple, m.int(index)));
            Put { tuple: Expr, index: u32, value: Expr } = "(" "vector-set!" tuple index | value ")"
                => |m| meanings::void(m, m.store(meanings::field(m, tuple, index), value));
            Length { tuple: Expr } = "(" "vector-length" tuple ")" => |m| m.length(tuple);

            Lambda { parameters: Vec<(Name, Type)>, result: Type, body: Expr }
                = "(" "lambda:" "(" parameters("[" _ ":" _ "]") % " " ")" ":" result | body ")"
                => |m| { let _ = result; m.lambda(meanings::names(&parameters), m.tail(body)) };
            Apply { function: Expr, arguments: Vec<Expr> } = "(" function | arguments % " " ")"
                => |m| m.invoke(function, arguments);
            Arity { closure: Expr } = "(" "procedure-arity" closure ")" => |m| m.arity(closure);
        }
    }
}
