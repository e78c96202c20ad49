//! The languages in which arrays lose their bounds, and then their dimensions.

use rungs_framework::language;
use rungs_framework::meaning::Bounds;

use super::numeric;

language! {
    /// Programs in which only `Checked` traps `bounds`.
    pub mod guarded extends numeric {
        Expr {
            /// The same value, or the trap `bounds` if it lies outside the range.
            Checked { value: Expr, low: i32, high: i32 } = "check" ~ "(" value "in" low ~ ".." ~ high ")"
                => |m| m.checked(value, Bounds { low: low.into(), high: high.into() });
        }
        Place {
            /// An element of an array. A subscript outside it is a wrong address.
            Element { name: Name, subscripts: Vec<Expr> } = name ~ "[" subscripts % "," "]"
                => |m| m.unchecked_element(name, subscripts);
        }
    }
}

language! {
    /// Programs whose arrays have one dimension, which starts at 0.
    pub mod linear extends guarded {
        Decl {
            /// An array, with its number of elements.
            Array { name: Name, size: u32 } = "var" name ~ "[" size "]"
                => |m| m.define_variable(name, vec![Bounds { low: 0, high: i64::from(size) - 1 }]);
        }
        Place {
            /// An element of an array.
            Element { name: Name, index: Expr } = name ~ "[" index "]"
                => |m| m.unchecked_element(name, vec![index]);
        }
        - Range;
    }
}
