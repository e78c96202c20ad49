//! The languages in which variables live in frames.

use rungs_framework::meaning::{Cells, Framed, Layout, Reach, Role};
use rungs_framework::{keywords, language};

use super::linear;

keywords! {
    /// Whether a routine has a result.
    pub enum Kind: "`proc` or `func`" {
        /// It has none.
        Procedure = "proc",
        /// It has one.
        Function = "func",
    }
}

keywords! {
    /// What the variables of a new frame hold.
    pub enum Contents: "`zeroed` or `dirty`" {
        /// The machine sets them to 0.
        Zeroed = "zeroed",
        /// Whatever was there before, so the code must clear them.
        Dirty = "dirty",
    }
}

language! {
    /// Routines that stand side by side, each with its frame. Blocks and declarations are gone.
    #[legend = "A frame lists its slots by offset. Blocks that are never open together share some.
                x[L:O] is the word at offset O in the enclosing frame of level L."]
    pub mod framed extends linear {
        /// The in/out frame, if there is one, and the routines. The last is the main program.
        Program { ports: Vec<Slot>, routines: Vec<Routine> }
            = ["in" ~ "/" ~ "out" "frame" { ports } / /] routines % "\n"
            => |m| m.frames(ports, routines);

        Stmt {
            - Nested;
            /// Zeroes an array in the routine's own frame.
            Clear { name: Name, level: u32, offset: i32, size: usize }
                = "clear" name ~ "[" level ~ ":" ~ offset "]" "size" size
                => |m| m.clear(Reach::Level(level), offset, size);
        }

        Place {
            /// One word. The name is there for the reader alone.
            Variable { name: Name, level: u32, offset: i32 } = name ~ "[" level ~ ":" ~ offset "]"
                => |m| m.slot(Reach::Level(level), offset, None);
            /// The word that lies `index` above an offset.
            Element { name: Name, level: u32, offset: i32, index: Expr }
                = name ~ "[" level ~ ":" ~ offset "+" index "]"
                => |m| m.slot(Reach::Level(level), offset, Some(index));
        }

        - Port; - Block; - Decl; - Head; - Param;

        /// A routine, and the one that it was declared in.
        Routine -> Framed { kind: Kind, name: Name, parent: Option<Name>, frame: Frame, body: Stmt }
            = kind name ["in" parent] { frame / body } "end"
            => |m| {
                let returns = kind == Kind::Function;
                Framed { name, parent, returns, layout: frame, body: m.seq([body]) }
            };

        /// The words that each call of a routine gets, from its lowest slot upward.
        Frame -> Layout { level: u32, size: usize, contents: Contents, slots: Vec<Slot> }
            = "frame" "at" "level" level "," "size" size "," contents { slots }
            => |_| Layout { level, size, zeroed: contents == Contents::Zeroed, slots };

        /// What some words of a frame are for.
        Slot -> Cells {
            /// A word that the machine uses for the call.
            Reserved { offset: i32, purpose: Text } = offset ~ ":" "reserved" purpose
                => |_| Cells { role: Role::Reserved(String::from_utf8_lossy(purpose.bytes()).as_ref().into()), offset, size: 1 };
            /// An argument. They are listed in order.
            Parameter { offset: i32, name: Name } = offset ~ ":" "param" name
                => |_| Cells { role: Role::Parameter(name), offset, size: 1 };
            /// A variable.
            Var { offset: i32, name: Name } = offset ~ ":" "var" name
                => |_| Cells { role: Role::Variable(name), offset, size: 1 };
            /// The elements of an array.
            Array { offset: i32, name: Name, size: usize } = offset ~ ":" "array" name "," "size" size
                => |_| Cells { role: Role::Variable(name), offset, size };
        }
    }
}

language! {
    /// Programs that clear their arrays word by word.
    pub mod cleared extends framed { Stmt { - Clear } }
}
