//! A compiler whose pass misbehaves, in a way that the program's first number chooses.

use std::hint::black_box;
use std::process::ExitCode;

use rungs::ir::numeric::{self, Expr};
use rungs::prelude::*;

#[derive(Clone)]
struct Unruly;

#[pass("unruly", numeric => numeric)]
impl Unruly {
    fn expr(&mut self, cx: &Cx, expr: &numeric::ExprId) -> numeric::ExprId {
        match &cx[expr] {
            Expr::Number { value } => match value.to::<u8>() {
                Some(1) => panic!("on purpose"),
                Some(2) => loop {
                    std::thread::park();
                },
                Some(3) => cx.number(overflow_the_stack(0)),
                Some(4) => cx.number(black_box(vec![1_u8; 64 << 30]).len()),
                Some(5) => std::process::exit(0),
                _ => {
                    println!("chatter");
                    cx.number(value)
                }
            },
        }
    }
}

fn overflow_the_stack(depth: u64) -> u64 {
    if black_box(true) { overflow_the_stack(depth + 1) + 1 } else { depth }
}

fn main() -> Result<ExitCode, Diagnostic> {
    Ok(Compiler::standard().edit(|chain| chain.insert_after("booleans", Unruly))?.main())
}
