//! The languages in which a function comes to be plain code, with its arguments in registers.

use rungs_framework::language;

use super::meanings::{self, Pointers};
use super::names::revealed;

language! {
    /// Programs whose functions share no variables: a `lambda` copies those that it names.
    pub mod boxed extends revealed {
        Expr {
            Lambda { parameters: Vec<(Name, Kind)>, body: Expr }
                = "(" "lambda" "(" parameters("[" _ ":" _ "]") % " " ")" | body ")"
                => |m| {
                    let body = Pointers::AndFunctions.body(m, &parameters, m.tail(body));
                    m.copying_lambda(meanings::names(&parameters), body)
                };
        }
    }
}

language! {
    /// Programs whose functions all stand at the top. A `fun-ref` is now bare code, and so a `Word`.
    pub mod closed extends boxed {
        Function { name: Name, parameters: Vec<(Name, Kind)>, body: Expr }
            = "(" "define" "(" name parameters("[" _ ":" _ "]") % " " ")" | body ")"
            => |m| Pointers::OnlyObjects.function(m, name, parameters, m.tail(body));

        Expr {
            - Lambda;
            /// The arity is that of the source, which `procedure-arity` gives.
            Closure { arity: u32, fields: Vec<Expr> } = "(" "closure" arity fields % " " ")"
                => |m| meanings::closure(m, arity, fields);
            /// One that holds only code, and so need not be allocated. `-O` makes these.
            ConstantClosure { arity: u32, function: Name }
                = "(" "constant-closure" arity function ")"
                => |m| meanings::closure(m, arity, vec![m.function(function)]);
            Arity { closure: Expr } = "(" "procedure-arity" closure ")"
                => |m| meanings::arity(m, closure);

            Let { name: Name, kind: Kind, value: Expr, body: Expr }
                = "(" "let" "(" "[" name ":" kind value "]" ")" | body ")"
                => |m| Pointers::OnlyObjects.let_(m, name, kind, value, body);
            Get { tuple: Expr, index: u32, kind: Kind } = "(" "vector-ref" tuple index ":" kind ")"
                => |m| Pointers::OnlyObjects.get(m, tuple, index, kind);
            Put { tuple: Expr, index: u32, value: Expr } = "(" "vector-set!" tuple index | value ")"
                => |m| Pointers::OnlyObjects.put(m, tuple, index, value);
        }
    }
}

language! {
    /// Programs whose functions have at most six parameters.
    pub mod limited extends closed {
        Function { name: Name, parameters: Vec<(Name, Kind)>, body: Expr }
            = "(" "define" "(" name parameters("[" _ ":" _ "]") % " " ")" | body ")"
            => |m| meanings::limited_function(m, name, parameters, m.tail(body));

        Expr {
            Apply { function: Expr, arguments: Vec<Expr>, kind: Kind }
                = "(" function | arguments % " " ":" kind ")"
                => |m| meanings::giving(m, kind, meanings::limited_call(m, function, arguments));
        }
    }
}
