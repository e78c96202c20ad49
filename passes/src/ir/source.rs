//! The one source language, into which every front end parses.

use rungs_framework::meaning::{Action, Bounds, Definition, Place, Signature, Value};
use rungs_framework::{Int, Name, Op, Reading, Text, Writing, keywords, language};

keywords! {
    /// The type of a variable, of an array's elements or of a result.
    pub enum Type: "a type" {
        /// One of the target's words.
        Integer = "integer",
        /// True or false.
        Boolean = "boolean",
    }
}

language! {
    /// What all the course languages can say, under the scope and type rules of CSC488.
    pub mod source {
        /// A whole program. Its ports are read at the start, and written at a normal end.
        Program -> Action { ports: Vec<Port>, body: Block }
            = ["in" ~ "/" ~ "out" ports % ","] / body
            => |m| {
                let reads = ports.iter().map(|&port| m.store(m.variable(port), m.read(Reading::Number)));
                let writes = ports.iter().map(|&port| m.write(Writing::Line, m.load(m.variable(port))));
                let variables = ports.iter().map(|&port| m.define_variable(port, Vec::new()));
                m.scope(variables.collect(), m.seq(reads.chain([body]).chain(writes)))
            };

        /// An in/out variable.
        Port -> Name { name: Name } = name => |_| name;

        /// A scope. Each name is visible from its declaration onward.
        Block -> Action { decls: Vec<Decl>, body: Stmt } = "begin" { decls / body } "end"
            => |m| m.scope(decls, body);

        /// A declaration.
        Decl -> Definition {
            /// A variable. It is 0, or false, each time its block is entered.
            Var { name: Name, ty: Type } = "var" name ~ ":" ty
                => |m| m.define_variable(name, Vec::new());
            /// An array, with one range for each dimension.
            Array { name: Name, ranges: Vec<Range>, ty: Type }
                = "var" name ~ "[" ranges % "," "]" ~ ":" ty
                => |m| m.define_variable(name, ranges);
            /// A name for a number.
            Constant { name: Name, value: Int } = "const" name "=" value
                => |m| m.define_constant(name, value);
            /// A procedure or a function. Its parameters belong to the scope of its body.
            Routine { head: Head, body: Block } = head / body => |m| m.define_routine(head, body);
            /// Announces a routine that the same block defines later.
            Forward { head: Head } = "forward" head => |m| m.announce(head);
        }

        /// The subscripts of one dimension.
        Range -> Bounds { low: i32, high: i32 } = low ~ ".." ~ high
            => |_| Bounds { low: low.into(), high: high.into() };

        /// How a routine is called. Only a function has a result.
        Head -> Signature { name: Name, parameters: Vec<Param>, result: Option<Type> }
            = "routine" name ~ "(" parameters % "," ")" [~ ":" result]
            => |_| Signature { name, parameters, returns: result.is_some() };

        /// A parameter, which is passed by value.
        Param -> Name { name: Name, ty: Type } = name ~ ":" ty => |_| name;

        /// A statement.
        Stmt -> Action {
            /// Any number of statements, where one can stand.
            Seq { stmts: Vec<Stmt> } = stmts => |m| m.seq(stmts);
            /// An inner block.
            Nested { block: Block } = block => |_| block;
            /// Finds the place first, and then computes the value.
            Assign { place: Place, value: Expr } = place ":=" value => |m| m.store(place, value);
            /// Calls a procedure.
            Call { name: Name, arguments: Vec<Expr> } = "call" name ~ "(" arguments % "," ")"
                => |m| m.call(name, arguments, None);
            /// An absent `else` differs from an empty one in its code, though not in its meaning.
            If { test: Expr, then: Stmt, otherwise: Option<Stmt> }
                = "if" test "then" { then } ["else" { otherwise }] "end"
                => |m| m.if_(test, then, otherwise);
            /// Tests before each round.
            While { test: Expr, body: Stmt } = "while" test "do" { body } "end"
                => |m| m.while_(test, body);
            /// Tests after each round.
            Repeat { body: Stmt, until: Expr } = "repeat" { body } "until" until
                => |m| m.forever(m.seq([body, m.if_(until, m.exit(), None)]));
            /// Repeats until an `exit` is taken.
            Forever { body: Stmt } = "loop" { body } "end" => |m| m.forever(body);
            /// Leaves the innermost loop.
            Exit {} = "exit" => |m| m.exit();
            /// Leaves the innermost loop if the test is true.
            ExitWhen { test: Expr } = "exit" "when" test => |m| m.if_(test, m.exit(), None);
            /// Leaves the innermost loop if the test is false.
            ExitUnless { test: Expr } = "exit" "unless" test
                => |m| m.if_(m.not(test), m.exit(), None);
            /// Leaves a procedure.
            Return {} = "return" => |m| m.leave(None);
            /// Leaves a function.
            Result { value: Expr } = "result" value => |m| m.leave(Some(value));
            /// Takes a value from the input.
            Read { how: Reading, place: Place } = how place => |m| m.store(place, m.read(how));
            /// Gives a value to the output.
            Write { how: Writing, value: Expr } = how value => |m| m.write(how, value);
            /// Gives a text to the output.
            PutText { text: Text } = "put_text" text => |m| m.text(text);
        }

        /// An expression. Operands and arguments are evaluated from left to right.
        Expr -> Value {
            /// One of the target's words.
            Number { value: Int } = value => |m| m.int(value);
            /// Truth.
            True {} = "true" => |m| m.int(1);
            /// Falsehood.
            False {} = "false" => |m| m.int(0);
            /// The value in a place.
            Load { place: Place } = place => |m| m.load(place);
            /// Evaluates both operands.
            Binary { left: Expr, op: Op, right: Expr } = left op right
                => |m| m.binary(left, op, right);
            /// The negative of an integer.
            Negate { operand: Expr } = "-" operand => |m| m.binary(m.int(0), Op::Sub, operand);
            /// The opposite of a truth value.
            Not { operand: Expr } = "not" operand => |m| m.not(operand);
            /// Evaluates `right` only if `left` is true.
            #[precedence = 2]
            AndAlso { left: Expr, right: Expr } = left "and" right
                => |m| m.choose(left, right, m.int(0));
            /// Evaluates `right` only if `left` is false.
            #[precedence = 1]
            OrElse { left: Expr, right: Expr } = left "or" right
                => |m| m.choose(left, m.int(1), right);
            /// Evaluates the test and one of the arms.
            Choose { test: Expr, then: Expr, otherwise: Expr }
                = "if" test "then" then "else" otherwise "end"
                => |m| m.choose(test, then, otherwise);
            /// Calls a function.
            Apply { name: Name, arguments: Vec<Expr> } = "call" name ~ "(" arguments % "," ")"
                => |m| m.apply(name, arguments, None);
        }

        /// Something that can be assigned.
        Place -> Place {
            /// A variable or a parameter, or in an expression a constant.
            Variable { name: Name } = name => |m| m.variable(name);
            /// An element of an array. Each subscript is checked as soon as it is known.
            Element { name: Name, subscripts: Vec<Expr> } = name ~ "[" subscripts % "," "]"
                => |m| m.element(name, subscripts);
        }
    }
}
