//! The C-like language: where the front half of the ladder ends, and instruction selection starts.
//!
//! ```text
//! define (first.1 [pair.1 : Pointer])
//!   (locals [tmp.1 : Word])
//!   block start.1
//!     (set! tmp.1 (vector-ref pair.1 0))
//!     (return (+ tmp.1 1))
//! ```
//!
//! Every value is one word of 64 bits. True is 1; false and void are 0. A name may hold any
//! character that Racket allows, so an assembler needs it spelt afresh. No two functions or blocks
//! share a name, and a function sets each variable before it uses it.

use rungs_framework::meaning::{Action, Definition, Value};
use rungs_framework::{Int, Name, Op, Reading, language};

use super::allocation;
use super::meanings;
use super::terminals::{Arithmetic, Comparison, Kind};

language! {
    /// Functions made of basic blocks.
    #[s_expressions]
    #[width = 100]
    pub mod c {
        /// Calls `main`, which has no parameters, and prints its result.
        Program -> Action { functions: Vec<Function>, main: Name }
            = functions % "\n" / / "(" "run" main ")"
            => |m| allocation::with_heap(m, functions, main);

        /// It has at most six parameters, and lists all its other variables. It starts at its first
        /// block, to which a jump may lead back.
        Function -> Definition {
            name: Name,
            parameters: Vec<(Name, Kind)>,
            locals: Vec<(Name, Kind)>,
            blocks: Vec<Block>,
        } = "define" "(" name parameters("[" _ ":" _ "]") % " " ")"
            { "(" "locals" locals("[" _ ":" _ "]") % " " ")" / blocks }
            => |m| meanings::function_of_blocks(m, name, parameters, locals, blocks);

        Block -> Action { label: Name, stmts: Vec<Stmt>, tail: Tail }
            = "block" label { stmts / tail }
            => |m| m.seq([m.label(label), m.seq(stmts), tail]);

        Stmt -> Action {
            Assign { name: Name, value: Expr } = "(" "set!" name value ")"
                => |m| meanings::assign(m, name, value);
            /// A call or a `read` whose value is not needed.
            Discard { value: Expr } = "(" "discard" value ")" => |m| m.discard(value);
            /// Fields count from 0, after the header. The index is within the tuple or closure.
            Put { tuple: Atom, index: u32, value: Atom } = "(" "vector-set!" tuple index value ")"
                => |m| m.discard(allocation::put_by_header(m, tuple, index, value));
            /// Collects garbage, so that at least `bytes` are free. Like a call, it may move
            /// whatever a `Pointer` leads to.
            Collect { bytes: u32 } = "(" "collect" bytes ")" => |m| allocation::collect(m, bytes);
        }

        Tail -> Action {
            Goto { target: Name } = "(" "goto" target ")" => |m| m.goto(target);
            Branch { op: Comparison, left: Atom, right: Atom, then: Name, otherwise: Name }
                = "(" "if" "(" op left right ")" then otherwise ")"
                => |m| meanings::branch(m, meanings::compare(m, op, left, right), then, otherwise);
            /// Goes to `then` if at least `bytes` of the heap are free.
            IfRoom { bytes: u32, then: Name, otherwise: Name }
                = "(" "if-room" bytes then otherwise ")"
                => |m| meanings::branch(m, allocation::has_room(m, bytes), then, otherwise);
            Return { value: Expr } = "(" "return" value ")" => |m| m.leave(Some(value));
            /// It takes no stack.
            TailCall { callee: Callee, arguments: Vec<Atom> }
                = "(" "tail-call" callee arguments % " " ")"
                => |m| m.tail(meanings::limited_call(m, callee, arguments));
        }

        Expr -> Value {
            Atomic { atom: Atom } = atom => |_| atom;
            /// The next number of the input, or the trap `input`.
            Read {} = "(" "read" ")" => |m| m.read(Reading::Number);
            Negate { operand: Atom } = "(" "-" operand ")"
                => |m| m.binary(m.int(0), Op::Sub, operand);
            Compute { op: Arithmetic, left: Atom, right: Atom } = "(" op left right ")"
                => |m| m.binary(left, op.into(), right);
            Compare { op: Comparison, left: Atom, right: Atom } = "(" op left right ")"
                => |m| meanings::compare(m, op, left, right);

            /// Takes a header and a word for each field, of at most 50, from the heap. The room has
            /// been made sure of, and every field is set before the next call or collection.
            Allocate { fields: Vec<Kind> } = "(" "allocate" fields % " " ")"
                => |m| allocation::allocate(m, None, fields);
            /// The same, with an arity of at most 31 in the header. Field 0 is for the code.
            AllocateClosure { arity: u32, fields: Vec<Kind> }
                = "(" "allocate-closure" arity fields % " " ")"
                => |m| allocation::allocate(m, Some(arity), fields);
            /// A `Pointer` to a closure whose one field is the code of `function`. It never changes,
            /// so it lies outside the heap, and the collector must leave it there. `-O` makes these.
            ConstantClosure { arity: u32, function: Name }
                = "(" "constant-closure" arity function ")"
                => |m| meanings::closure(m, arity, vec![m.function(function)]);
            Get { tuple: Atom, index: u32 } = "(" "vector-ref" tuple index ")"
                => |m| meanings::get(m, allocation::filled(m, tuple, index), index);
            /// The number of fields, from a tuple's header.
            Length { tuple: Atom } = "(" "vector-length" tuple ")" => |m| m.length(tuple);
            /// The arity, from a closure's header.
            Arity { closure: Atom } = "(" "procedure-arity" closure ")"
                => |m| meanings::arity(m, closure);

            /// The address of a function's code, which is a `Word`.
            FunRef { function: Name } = "(" "fun-ref" function ")" => |m| m.function(function);
            /// It has at most six arguments, and may collect.
            Call { callee: Callee, arguments: Vec<Atom> } = "(" "call" callee arguments % " " ")"
                => |m| meanings::limited_call(m, callee, arguments);
        }

        Callee -> Value {
            Direct { function: Name } = "(" "fun-ref" function ")" => |m| m.function(function);
            /// A variable that holds the address of code.
            Indirect { variable: Name } = variable => |m| meanings::local(m, variable);
        }

        Atom -> Value {
            /// Any number of 64 bits.
            Number { value: Int } = value => |m| m.int(value);
            Var { name: Name } = name => |m| meanings::local(m, name);
        }
    }
}
