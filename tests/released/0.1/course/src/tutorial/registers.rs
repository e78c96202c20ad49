//! Compiles the expression on the command line to TM code that keeps its values in registers.

use rungs::ir::source::{Expr, ExprId, Stmt, Tree};
use rungs::prelude::*;

/// Register 7 is the program counter.
const REGISTERS: u8 = 7;

/// Adds code that leaves the value of `expr` in register `r`, and changes no lower register.
fn select(tree: &Tree, expr: &ExprId, r: u8, code: &mut Vec<String>) -> Result<(), String> {
    if r == REGISTERS {
        return Err("out of registers".into());
    }
    match &tree[expr] {
        Expr::Number { value } => code.push(format!("LDC {r},{value}(0)")),
        Expr::Binary { left, op, right } => {
            let opcode = match op {
                Op::Add => "ADD",
                Op::Sub => "SUB",
                Op::Mul => "MUL",
                Op::Div => "DIV",
                _ => return Err(format!("TM has no instruction for `{op}`")),
            };
            select(tree, left, r, code)?;
            select(tree, right, r + 1, code)?;
            code.push(format!("{opcode} {r},{r},{}", r + 1));
        }
        _ => return Err("only numbers and binary operators are known".into()),
    }
    Ok(())
}

pub fn main() -> Result<(), String> {
    let text = std::env::args().nth(1).ok_or("give an expression")?;
    let program = Source::new("expression", format!("begin write {text} end"));
    let tree = Tree::read(&program).map_err(|error| error.message)?;
    let mut code = Vec::new();
    for stmt in tree.all::<Stmt>(&tree.root()) {
        if let Stmt::Write { value, .. } = &tree[&stmt] {
            select(&tree, value, 0, &mut code)?;
            code.push("OUT 0,0,0".into());
        }
    }
    code.push("HALT 0,0,0".into());
    for (address, instruction) in code.iter().enumerate() {
        println!("{address}: {instruction}");
    }
    Ok(())
}
