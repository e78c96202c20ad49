//! Turns nested expressions into labelled blocks, in the order in which they are computed.
//!
//! ```text
//!                                block entry.1
//! (let ([x (if c 1 2)])            (if c then.1 else.1)
//!   (f x))                 =>    block then.1
//!                                  (set! x 1)
//!                                  (goto join.1)
//!                                …
//!                                block join.1
//!                                  (tail-call f x)
//! ```

use std::collections::HashSet;

use rungs::meaning::{Action, Signature};
use rungs::prelude::*;

use crate::remove_complex_operands::atomic::{self, Expr, ExprId};

// ANCHOR: language
language! {
    /// Functions made of basic blocks. Their variables need no declaration.
    pub mod blocks extends atomic {
        Program { functions: Vec<Function>, main: Name } = functions % "\n" / / "run" main
            => |m| m.write(Writing::Line, m.within(functions, m.apply(main, vec![], None)));

        Function { name: Name, parameters: Vec<Name>, blocks: Vec<Block> }
            = "define" "(" name parameters % " " ")" { blocks }
            => |m| m.define_routine(Signature { name, parameters, returns: true }, m.seq(blocks));

        Block -> Action { label: Name, stmts: Vec<Stmt>, end: Tail } = "block" label { stmts / end }
            => |m| m.seq([m.label(label), m.seq(stmts), end]);

        Expr { - If; - Let; - Set; - Begin; }

        Atom {
            Var { name: Name } = name => |m| m.load(m.local(name));
            Code { name: Name } = "(" "code" name ")" => |m| m.value_of(name);
        }

        Stmt -> Action {
            Assign { name: Name, value: Expr } = "(" "set!" name value ")"
                => |m| m.store(m.local(name), value);
        }

        Tail -> Action {
            Goto { target: Name } = "(" "goto" target ")" => |m| m.goto(target);
            Branch { test: Atom, then: Name, otherwise: Name } = "(" "if" test then otherwise ")"
                => |m| m.if_(test, m.goto(then), Some(m.goto(otherwise)));
            /// A call that gives this value comes back here first.
            Return { value: Expr } = "(" "return" value ")" => |m| m.leave(Some(value));
            TailCall { function: Atom, arguments: Vec<Atom> }
                = "(" "tail-call" function arguments % " " ")"
                => |m| m.tail(m.invoke(function, arguments));
        }
    }
}
// ANCHOR_END: language

#[derive(Clone, Default)]
pub struct ExplicateControl {
    functions: HashSet<Name>,
    blocks: Vec<blocks::BlockId>,
    /// The block that is being filled.
    label: Option<Name>,
    stmts: Vec<blocks::StmtId>,
}

/// Where the value of an expression goes.
#[derive(Clone, Copy)]
enum Destination {
    Variable(Name),
    Caller,
}

/// Turns nested expressions into blocks and jumps.
#[pass("explicate-control", atomic => blocks)]
impl ExplicateControl {
    fn program(&mut self, cx: &Cx, program: &atomic::ProgramId) -> blocks::ProgramId {
        let atomic::Program { functions, body } = &cx[program];
        self.functions = functions.iter().map(|function| cx[function].name).collect();
        let mut functions: Vec<_> = functions.iter().map(|each| self.function(cx, each)).collect();
        let main = cx.fresh("main");
        functions.push(cx.function(main, [], self.body(cx, body)));
        cx.program(functions, main)
    }

    fn function(&mut self, cx: &Cx, function: &atomic::FunctionId) -> blocks::FunctionId {
        let atomic::Function { name, parameters, body } = &cx[function];
        cx.function(name, parameters.clone(), self.body(cx, body))
    }

    fn body(&mut self, cx: &Cx, body: &ExprId) -> Vec<blocks::BlockId> {
        self.label = Some(cx.fresh("entry"));
        self.compute(cx, body, Destination::Caller);
        std::mem::take(&mut self.blocks)
    }

    // ANCHOR: compute
    fn compute(&mut self, cx: &Cx, expr: &ExprId, to: Destination) {
        match (&cx[expr], to) {
            (Expr::Let { bindings, body }, _) => {
                bindings.iter().for_each(|(x, e)| self.compute(cx, e, Destination::Variable(*x)));
                self.compute(cx, body, to);
            }
            (Expr::Begin { effects, last }, _) => {
                let unused = Destination::Variable(cx.fresh("unused"));
                effects.iter().for_each(|effect| self.compute(cx, effect, unused));
                self.compute(cx, last, to);
            }
            (Expr::Set { name, value }, _) => {
                self.compute(cx, value, Destination::Variable(*name));
                self.give(cx, expr!(0), to);
            }
            (Expr::If { test, then, otherwise }, _) => {
                let [t, yes, no, join] = ["t", "then", "else", "join"].map(|it| cx.fresh(it));
                self.compute(cx, test, Destination::Variable(t));
                self.end(cx, tail!((if #t:Name #yes #no)));
                for (label, arm) in [(yes, then), (no, otherwise)] {
                    self.label = Some(label);
                    self.compute(cx, arm, to);
                    self.end(cx, tail!((goto #join)));
                }
                self.label = matches!(to, Destination::Variable(_)).then_some(join);
            }
            (expr!((#function #arguments...)), Destination::Caller) => {
                let call = tail!((tail-call #function #arguments...));
                self.end(cx, call);
            }
            _ => {
                let value = self.expr(cx, expr);
                self.give(cx, value, to);
            }
        }
    }
    // ANCHOR_END: compute

    fn expr(&mut self, cx: &Cx, expr: &ExprId) -> blocks::ExprId {
        match &cx[expr] {
            Expr::Let { .. } | Expr::Begin { .. } | Expr::Set { .. } | Expr::If { .. } => {
                unreachable!("`compute` takes these apart")
            }
        }
    }

    fn atom(&mut self, cx: &Cx, atom: &atomic::AtomId) -> blocks::AtomId {
        match &cx[atom] {
            atom!(#name:Name) if self.functions.contains(name) => atom!((code #name)),
        }
    }

    fn give(&mut self, cx: &Cx, value: blocks::ExprId, to: Destination) {
        match to {
            Destination::Variable(x) => self.stmts.push(stmt!((set! #x #value))),
            Destination::Caller => self.end(cx, tail!((return #value))),
        }
    }

    /// Ends the block that is being filled, unless it has ended already.
    fn end(&mut self, cx: &Cx, tail: blocks::TailId) {
        self.blocks
            .extend(self.label.take().map(|label| cx.block(label, self.stmts.drain(..), tail)));
    }
}
