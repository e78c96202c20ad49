//! The language in which `-O` prints, reads and runs its programs.

use rungs_framework::language;

use super::flat;

language! {
    /// Programs that keep some values outside their frames.
    #[legend = "x[L:O] is the word at offset O in the enclosing frame of level L.
                %x is a temporary, which each call has for itself. $r1 is a register, which all share."]
    pub mod promoted extends flat {
        Place {
            /// A word of which each call has its own.
            Temporary { name: Name } = "%" ~ name => |m| m.temporary(name);
            /// A word that all calls share.
            Register { name: Name } = "$" ~ name => |m| m.register(name);
        }
    }
}
