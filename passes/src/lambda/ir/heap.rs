//! The language in which allocation and collection are spelt out.

use rungs_framework::language;

use super::allocation;
use super::closures::limited;
use super::meanings::{self, Pointers};

language! {
    /// Programs that manage their heap.
    pub mod allocated extends limited {
        Program { functions: Vec<Function>, main: Name } = functions / "(" "run" main ")"
            => |m| allocation::with_heap(m, functions, main);

        Expr {
            - Tuple; - Closure;
            HasRoom { bytes: u32 } = "(" "room?" bytes ")" => |m| allocation::has_room(m, bytes);
            Collect { bytes: u32 } = "(" "collect" bytes ")"
                => |m| meanings::void(m, allocation::collect(m, bytes));
            Allocate { fields: Vec<Kind> } = "(" "allocate" fields % " " ")"
                => |m| allocation::allocate(m, None, fields);
            AllocateClosure { arity: u32, fields: Vec<Kind> }
                = "(" "allocate-closure" arity fields % " " ")"
                => |m| allocation::allocate(m, Some(arity), fields);
            Get { tuple: Expr, index: u32, kind: Kind } = "(" "vector-ref" tuple index ":" kind ")"
                => |m| Pointers::OnlyObjects.get(m, allocation::filled(m, tuple, index), index, kind);
            Put { tuple: Expr, index: u32, value: Expr } = "(" "vector-set!" tuple index | value ")"
                => |m| allocation::put_by_header(m, tuple, index, value);
        }
    }
}
