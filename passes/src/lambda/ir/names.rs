//! The languages on the way to a program of functions, in which each name means one thing.

use rungs_framework::{Writing, language};

use super::kinds::kinded;
use super::meanings;

language! {
    /// Programs that are nothing but functions, and choose only with `if`.
    pub mod shrunk extends kinded {
        Program { functions: Vec<Function>, main: Name } = functions / "(" "run" main ")"
            => |m| m.write(Writing::Line, m.within(functions, m.apply(main, vec![], None)));

        Expr { - And; - Or; }
    }
}

language! {
    /// Programs in which no name is bound twice.
    pub mod unique extends shrunk {
        Program { functions: Vec<Function>, main: Name } = functions / "(" "run" main ")"
            => |m| m.unique_scope(functions, meanings::run(m, main));
    }
}

language! {
    /// Programs in which a bare name is a variable.
    pub mod revealed extends unique {
        Expr {
            Var { name: Name } = name => |m| m.load(m.variable(name));
            FunRef { function: Name } = "(" "fun-ref" function ")" => |m| m.function(function);
        }
    }
}
