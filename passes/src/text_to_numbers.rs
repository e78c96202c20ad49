//! Prints everything byte by byte, for a machine that cannot print both numbers and text.
//!
//! ```text
//! put_text "Hi"   =>   put_byte 72; put_byte 105
//! put n           =>   call put_number.1(n)
//! ```
//!
//! The routines that find a number's digits are added to the program. A program that only ever
//! writes whole lines of one number is left alone.

use std::collections::BTreeMap;

use rungs_framework::{Cx, Name, Op, Writing, pass};

use crate::ir::Type;
use crate::ir::numeric::{self, ExprId, Stmt};

/// The pass `text-to-numbers`.
#[derive(Clone, Default)]
pub struct TextToNumbers {
    has_text: bool,
    /// The routine that prints a number, for each kind of division that one has been needed for.
    printers: BTreeMap<Op, Name>,
}

/// Turns all output into single bytes, if the program prints any text.
#[pass("text-to-numbers", numeric => numeric)]
impl TextToNumbers {
    fn program(&mut self, cx: &Cx, program: &numeric::ProgramId) -> numeric::ProgramId {
        self.has_text = cx.input().all(program).iter().any(|stmt| match cx[stmt] {
            Stmt::Write { how, .. } => how != Writing::Line,
            ref other => matches!(other, Stmt::PutText { .. }),
        });
        let numeric::Program { ports, body } = &cx[program];
        let numeric::Block { mut decls, body } = cx.built(self.block(cx, body));
        decls.extend(self.printers.iter().map(|(&divide, &name)| printer(cx, name, divide)));
        cx.program(ports.iter().map(|port| self.port(cx, port)), cx.block(decls, body))
    }

    fn stmt(&mut self, cx: &Cx, stmt: &numeric::StmtId) -> numeric::StmtId {
        let put_byte = |&byte: &u8| cx.write(Writing::Byte, cx.number(byte));
        match &cx[stmt] {
            Stmt::PutText { text } => cx.seq(text.bytes().iter().map(put_byte)),
            Stmt::Write { how, value } if self.has_text && *how != Writing::Byte => {
                let divide = if *how == Writing::Unsigned { Op::UnsignedDiv } else { Op::Div };
                let printer =
                    *self.printers.entry(divide).or_insert_with(|| cx.fresh("put_number"));
                let digits = cx.call(printer, [self.expr(cx, value)]);
                if *how == Writing::Line { cx.seq([digits, put_byte(&b'\n')]) } else { digits }
            }
        }
    }
}

/// A routine that prints a number in decimal. It never negates the number, which could overflow,
/// and does not recurse, which would cost some machines a stack.
fn printer(b: &numeric::Builder, name: Name, divide: Op) -> numeric::DeclId {
    let [n, sign, power, digit] = ["n", "sign", "power", "digit"].map(|stem| b.fresh(stem));
    let get = |name: Name| b.load(b.variable(name));
    let set = |name: Name, value: ExprId| b.assign(b.variable(name), value);
    let is_zero = |value: ExprId| b.binary(value, Op::Eq, b.number(0));
    let leading = || b.binary(get(n), divide, get(power));

    let minus = b.seq([b.write(Writing::Byte, b.number(b'-')), set(sign, b.number(-1))]);
    let signed =
        (divide == Op::Div).then(|| b.if_(b.binary(get(n), Op::Lt, b.number(0)), minus, None));
    let raise = b.forever(b.seq([
        b.exit_when(is_zero(b.binary(leading(), divide, b.number(10)))),
        set(power, b.binary(get(power), Op::Mul, b.number(10))),
    ]));
    let character = b.binary(b.number(b'0'), Op::Add, b.binary(get(digit), Op::Mul, get(sign)));
    let print = b.forever(b.seq([
        set(digit, leading()),
        b.write(Writing::Byte, character),
        set(n, b.binary(get(n), Op::Sub, b.binary(get(digit), Op::Mul, get(power)))),
        set(power, b.binary(get(power), Op::Div, b.number(10))),
        b.exit_when(is_zero(get(power))),
    ]));
    let body =
        b.seq([set(sign, b.number(1)), b.seq(signed), set(power, b.number(1)), raise, print]);
    let variables = [sign, power, digit].map(|name| b.var(name, Type::Integer));
    b.routine(b.head(name, [b.param(n, Type::Integer)], None), b.block(variables, body))
}
