//! The language that is left when the types have been checked.

use rungs_framework::language;
use rungs_framework::meaning::Definition;

use super::meanings::{self, Pointers};
use super::syntax::racket;
use super::terminals::Kind;

language! {
    /// Well-typed programs, with kinds in place of types.
    pub mod kinded extends racket {
        Function -> Definition { name: Name, parameters: Vec<(Name, Kind)>, body: Expr }
            = "(" "define" "(" name parameters("[" _ ":" _ "]") % " " ")" | body ")"
            => |m| Pointers::AndFunctions.function(m, name, parameters, m.tail(body));

        Expr {
            Let { name: Name, kind: Kind, value: Expr, body: Expr }
                = "(" "let" "(" "[" name ":" kind value "]" ")" | body ")"
                => |m| Pointers::AndFunctions.let_(m, name, kind, value, body);
            Get { tuple: Expr, index: u32, kind: Kind } = "(" "vector-ref" tuple index ":" kind ")"
                => |m| Pointers::AndFunctions.get(m, tuple, index, kind);
            Put { tuple: Expr, index: u32, value: Expr } = "(" "vector-set!" tuple index | value ")"
                => |m| Pointers::AndFunctions.put(m, tuple, index, value);
            Lambda { parameters: Vec<(Name, Kind)>, body: Expr }
                = "(" "lambda" "(" parameters("[" _ ":" _ "]") % " " ")" | body ")"
                => |m| {
                    let body = Pointers::AndFunctions.body(m, &parameters, m.tail(body));
                    m.lambda(meanings::names(&parameters), body)
                };
            Apply { function: Expr, arguments: Vec<Expr>, kind: Kind }
                = "(" function | arguments % " " ":" kind ")"
                => |m| meanings::giving(m, kind, m.invoke(function, arguments));
        }
        - Type;
    }
}
