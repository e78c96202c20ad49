//! Turns `while` into the one loop form that later passes know.
//!
//! ```text
//! while c do body end   =>   loop exit unless c; body end
//! ```

use rungs::ir::{typed, unwhiled};
use rungs::{Cx, pass};

/// The pass `lower-while`.
#[derive(Clone)]
pub struct LowerWhile;

/// Turns `while` into a loop that starts with its exit.
#[pass("lower-while", typed => unwhiled)]
impl LowerWhile {
    fn stmt(&mut self, cx: &Cx, stmt: &typed::StmtId) -> unwhiled::StmtId {
        match &cx[stmt] {
            stmt!(while #test do #body end) => stmt!(loop exit unless #test #body end),
        }
    }
}

// It takes `typed`:
//
// Program { ports: Vec<Port>, body: Block } = ["in" ~ "/" ~ "out" ports % ","] / body;
// Port { name: Name } = name;
// Block { decls: Vec<Decl>, body: Stmt } = "begin" { decls / body } "end";
// Decl {
//     Var { name: Name, ty: Type } = "var" name ~ ":" ty;
//     Array { name: Name, ranges: Vec<Range>, ty: Type } = "var" name ~ "[" ranges % "," "]" ~ ":" ty;
//     Routine { head: Head, body: Block } = head / body;
// }
// Range { low: i32, high: i32 } = low ~ ".." ~ high;
// Head { name: Name, parameters: Vec<Param>, result: Option<Type> } = "routine" name ~ "(" parameters % "," ")" [~ ":" result];
// Param { name: Name, ty: Type } = name ~ ":" ty;
// Stmt {
//     Seq { stmts: Vec<Stmt> } = stmts;
//     Nested { block: Block } = block;
//     Assign { place: Place, value: Expr } = place ":=" value;
//     Call { name: Name, arguments: Vec<Expr> } = "call" name ~ "(" arguments % "," ")";
//     If { test: Expr, then: Stmt, otherwise: Option<Stmt> } = "if" test "then" { then } ["else" { otherwise }] "end";
//     While { test: Expr, body: Stmt } = "while" test "do" { body } "end";
//     Repeat { body: Stmt, until: Expr } = "repeat" { body } "until" until;
//     Forever { body: Stmt } = "loop" { body } "end";
//     Exit {} = "exit";
//     ExitWhen { test: Expr } = "exit" "when" test;
//     ExitUnless { test: Expr } = "exit" "unless" test;
//     Return {} = "return";
//     Result { value: Expr } = "result" value;
//     Read { how: Reading, place: Place } = how place;
//     Write { how: Writing, value: Expr } = how value;
//     PutText { text: Text } = "put_text" text;
// }
// Expr {
//     Number { value: Int } = value;
//     True {} = "true";
//     False {} = "false";
//     Load { place: Place } = place;
//     Binary { left: Expr, op: Op, right: Expr } = left op right;
//     Negate { operand: Expr } = "-" operand;
//     Not { operand: Expr } = "not" operand;
//     AndAlso { left: Expr, right: Expr } = left "and" right;
//     OrElse { left: Expr, right: Expr } = left "or" right;
//     Choose { test: Expr, then: Expr, otherwise: Expr } = "if" test "then" then "else" otherwise "end";
//     Apply { name: Name, arguments: Vec<Expr> } = "call" name ~ "(" arguments % "," ")";
// }
// Place {
//     Variable { name: Name } = name;
//     Element { name: Name, subscripts: Vec<Expr> } = name ~ "[" subscripts % "," "]";
// }
//
// It gives `unwhiled`:
//
// Program { ports: Vec<Port>, body: Block } = ["in" ~ "/" ~ "out" ports % ","] / body;
// Port { name: Name } = name;
// Block { decls: Vec<Decl>, body: Stmt } = "begin" { decls / body } "end";
// Decl {
//     Var { name: Name, ty: Type } = "var" name ~ ":" ty;
//     Array { name: Name, ranges: Vec<Range>, ty: Type } = "var" name ~ "[" ranges % "," "]" ~ ":" ty;
//     Routine { head: Head, body: Block } = head / body;
// }
// Range { low: i32, high: i32 } = low ~ ".." ~ high;
// Head { name: Name, parameters: Vec<Param>, result: Option<Type> } = "routine" name ~ "(" parameters % "," ")" [~ ":" result];
// Param { name: Name, ty: Type } = name ~ ":" ty;
// Stmt {
//     Seq { stmts: Vec<Stmt> } = stmts;
//     Nested { block: Block } = block;
//     Assign { place: Place, value: Expr } = place ":=" value;
//     Call { name: Name, arguments: Vec<Expr> } = "call" name ~ "(" arguments % "," ")";
//     If { test: Expr, then: Stmt, otherwise: Option<Stmt> } = "if" test "then" { then } ["else" { otherwise }] "end";
//     Repeat { body: Stmt, until: Expr } = "repeat" { body } "until" until;
//     Forever { body: Stmt } = "loop" { body } "end";
//     Exit {} = "exit";
//     ExitWhen { test: Expr } = "exit" "when" test;
//     ExitUnless { test: Expr } = "exit" "unless" test;
//     Return {} = "return";
//     Result { value: Expr } = "result" value;
//     Read { how: Reading, place: Place } = how place;
//     Write { how: Writing, value: Expr } = how value;
//     PutText { text: Text } = "put_text" text;
// }
// Expr {
//     Number { value: Int } = value;
//     True {} = "true";
//     False {} = "false";
//     Load { place: Place } = place;
//     Binary { left: Expr, op: Op, right: Expr } = left op right;
//     Negate { operand: Expr } = "-" operand;
//     Not { operand: Expr } = "not" operand;
//     AndAlso { left: Expr, right: Expr } = left "and" right;
//     OrElse { left: Expr, right: Expr } = left "or" right;
//     Choose { test: Expr, then: Expr, otherwise: Expr } = "if" test "then" then "else" otherwise "end";
//     Apply { name: Name, arguments: Vec<Expr> } = "call" name ~ "(" arguments % "," ")";
// }
// Place {
//     Variable { name: Name } = name;
//     Element { name: Name, subscripts: Vec<Expr> } = name ~ "[" subscripts % "," "]";
// }
