//! The language for a machine that has no display.

use rungs_framework::language;
use rungs_framework::meaning::Reach;

use super::flat;

language! {
    /// Programs that reach outer frames along the static chain.
    #[legend = "x[^N:O] is the word at offset O in the frame that N static links lead to.
                call ^N p() gives that frame to p as its static link."]
    pub mod chained extends flat {
        Place {
            /// One word.
            Variable { name: Name, links: usize, offset: i32 }
                = name ~ "[" "^" ~ links ~ ":" ~ offset "]"
                => |m| m.slot(Reach::Links(links), offset, None);
            /// The word that lies `index` above an offset.
            Element { name: Name, links: usize, offset: i32, index: Expr }
                = name ~ "[" "^" ~ links ~ ":" ~ offset "+" index "]"
                => |m| m.slot(Reach::Links(links), offset, Some(index));
        }
        Stmt {
            /// Calls a procedure that is declared `links` static links away.
            Call { links: usize, name: Name, arguments: Vec<Expr> }
                = "call" "^" ~ links name ~ "(" arguments % "," ")"
                => |m| m.call(name, arguments, Some(links));
        }
        Expr {
            /// Calls a function that is declared `links` static links away.
            Apply { links: usize, name: Name, arguments: Vec<Expr> }
                = "call" "^" ~ links name ~ "(" arguments % "," ")"
                => |m| m.apply(name, arguments, Some(links));
        }
    }
}
