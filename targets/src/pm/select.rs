//! Chooses PM instructions and macros by the course's code generation templates.
//!
//! ```text
//! x[1:0] := x[1:0] - 1   =>   ADDR 1 0
//!                             ADDR 1 0
//!                             LOAD
//!                             PUSH 1
//!                             SUB
//!                             STORE
//! ```
//!
//! An expression leaves its value on the stack. The display finds a frame of any level at once.

use std::collections::HashMap;

use rungs_framework::{
    Context, Diagnostic, Int, Name, Op, Pass, Reading, Span, Text, Writing, pass,
};
use rungs_machines::Mark;
use rungs_machines::pm::Macro::{self, BranchFalse, Not};
use rungs_machines::pm::Operand::{self, Label};
use rungs_machines::pm::Primitive::{self, Add, Addr, Br, Div, Dup, Eq, Halt, Load, Lt, Mul, Neg};
use rungs_machines::pm::Primitive::{Or, Pop, PopN, PrintC, PrintI, ReadI, Store, Sub, Swap};
use rungs_machines::pm::{Instruction, LEVELS};
use rungs_passes::ir::flat::{self, Expr, ExprId, Jump, Place, PlaceId, Slot, Stmt};

use super::frames::Measures;
use super::memory::Demand;
use super::runtime::OUT_OF_BOUNDS;
use crate::{Emitter, Object, Selects};

/// The pass `select` for PM.
#[derive(Clone)]
pub struct Select;

/// Chooses PM instructions and macros, with each value on the stack.
#[pass("select")]
impl Select {
    fn run(
        &mut self,
        tree: &flat::Tree,
        context: &Context,
    ) -> Result<Object<Instruction>, Diagnostic> {
        let flat::Program { ports, routines } = &tree[&tree.root()];
        let (main, others) = routines.split_last().expect("there is a main routine");
        let mut out = Emitter::new(tree.names(), context);
        if !ports.is_empty() {
            out.refuse_ports();
            return Ok(out.finish());
        }
        // `PUSH true` pushes 1, so a routine of that name needs another label.
        let names = routines.iter().map(|routine| tree[routine].name);
        let clashing = names.filter(|&name| Operand::constant(name).is_some());
        let renamed = clashing.map(|name| (name, out.fresh(name.as_str()))).collect();

        let mut selector = Selector { tree, out, context, renamed, demand: Demand::default() };
        for routine in [main].into_iter().chain(others) {
            selector.visit(routine, Selector::routine);
        }
        let object = selector.out.finish();
        selector.demand.check(&object, tree[main].name).map(|()| object)
    }
}

struct Selector<'a> {
    tree: &'a flat::Tree,
    out: Emitter<'a, Instruction>,
    context: &'a Context,
    renamed: HashMap<Name, Name>,
    demand: Demand,
}

impl<'a> Selects<'a, flat::Language> for Selector<'a> {
    fn tree_and_span(&mut self) -> (&'a flat::Tree, &mut Span) {
        (self.tree, &mut self.out.span)
    }
}

/// Routines and statements.
impl Selector<'_> {
    fn routine(&mut self, routine: &flat::Routine) {
        let (tree, frame) = (self.tree, &self.tree[&routine.frame]);
        let Some(measures) = Measures::of(tree, routine) else {
            return self.out.refuse("needs this frame laid out as `pm::FRAMES` says");
        };
        if frame.level as usize == LEVELS {
            let (name, needed) = (routine.name.stem(), LEVELS + 1);
            self.error(
                "limit",
                format!("`{name}` needs {needed} levels, but pm's display has {LEVELS}"),
            );
        }
        let arrays = frame.slots.iter().filter_map(|slot| match tree[slot] {
            Slot::Array { size, .. } => Some((size, tree.span(slot))),
            _ => None,
        });
        let span = arrays.max().map_or(self.out.span, |(_, span)| span);
        self.demand.enter(routine.name, frame.size, span);

        let (level, exit) = (frame.level as i16, self.out.fresh("exit"));
        self.out.label(self.entry(routine.name));
        self.emit(Macro::SaveContext(level));
        self.emit(Macro::Reserve(measures.variables));
        self.visit_blocks(
            &routine.blocks,
            |this, label| this.out.label(label),
            Self::stmt,
            |this, end, next| {
                this.end(end, Addr(level, measures.result), exit, next.unwrap_or(exit))
            },
        );
        self.out.label(exit);
        self.emit_all([Primitive::push(measures.variables), PopN]);
        self.emit(Macro::RestoreContext(level, measures.parameters));
        self.emit(if routine.parent.is_some() { Br } else { Halt });
    }

    /// `result` finds the routine's result, and `next` is the label that follows the block.
    fn end(&mut self, end: &Jump, result: Primitive, exit: Name, next: Name) {
        match *end {
            Jump::Goto { target } => self.goto(target, next),
            Jump::Branch { test, then, otherwise } if next == otherwise => {
                self.expr(&test);
                self.emit_all([Not, BranchFalse(Label(then))]);
            }
            Jump::Branch { test, then, otherwise } => {
                self.expr(&test);
                self.emit(BranchFalse(Label(otherwise)));
                self.goto(then, next);
            }
            Jump::Return => self.goto(exit, next),
            Jump::Result { value } => {
                self.emit(result);
                self.above(1, &value);
                self.emit(Store);
                self.goto(exit, next);
            }
            Jump::Fail { trap } => self.out.emit_marked(Halt.into(), Some(Mark::Trap(trap))),
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Assign { place, value } => {
                self.address(place);
                self.above(1, value);
                self.emit(Store);
            }
            Stmt::Call { name, arguments } => {
                self.call(*name, arguments);
                self.emit(Pop);
            }
            // Only S-UM under `--textbook` reads bytes.
            Stmt::Read { how: Reading::Byte, .. } => {
                self.out.refuse("cannot read bytes, since `READC` faults at the end of the input")
            }
            Stmt::Read { how, place } => {
                self.address(place);
                self.out.read(*how, ReadI.into());
                self.emit(Store);
            }
            Stmt::Write { how, value } => {
                self.expr(value);
                self.write(*how);
            }
            Stmt::PutText { text } => self.put_text(text),
        }
    }

    /// PM's word does not wrap, so it has no unsigned reading of its own.
    fn write(&mut self, how: Writing) {
        match how {
            Writing::Number | Writing::Unsigned => self.emit(PrintI),
            Writing::Line => {
                self.emit(PrintI);
                self.emit(Macro::PutNewline);
            }
            // Only S-UM under `--textbook` prints a value as a byte.
            Writing::Byte => {
                self.out.assembly.notes.output_bytes = true;
                self.emit(PrintC);
            }
        }
    }

    fn put_text(&mut self, text: &Text) {
        match text.bytes() {
            b"\n" => self.emit(Macro::PutNewline),
            bytes if bytes.is_ascii() => self.emit(Instruction::PutText(text.clone())),
            _ => self.out.refuse("prints only ASCII, and this text has other characters"),
        }
    }

    /// Leaves the callee's result on the stack, even if it is a procedure.
    fn call(&mut self, callee: Name, arguments: &[ExprId]) {
        const SET_UP: usize = 2;
        let back = self.out.fresh("return");
        self.emit(Macro::SetUpCall(Label(back)));
        (SET_UP..).zip(arguments).for_each(|(waiting, argument)| self.above(waiting, argument));
        self.demand.call(callee);
        self.emit(Macro::Jump(Label(self.entry(callee))));
        self.out.label(back);
    }
}

/// Expressions.
impl Selector<'_> {
    fn expr(&mut self, expr: &ExprId) {
        self.visit(expr, |this, expr| match expr {
            Expr::Number { value } => this.push(value),
            Expr::Load { place } => {
                this.address(place);
                this.emit(Load);
            }
            Expr::Binary { left, op, right } => {
                this.expr(left);
                this.above(1, right);
                this.operate(*op);
            }
            Expr::Negate { operand } => {
                this.expr(operand);
                this.emit(Neg);
            }
            Expr::Not { operand } => {
                this.expr(operand);
                this.emit(Not);
            }
            Expr::Apply { name, arguments } => this.call(*name, arguments),
            Expr::Choose { test, then, otherwise } => {
                let (no, join) = (this.out.fresh("else"), this.out.fresh("join"));
                this.expr(test);
                this.emit(BranchFalse(Label(no)));
                this.expr(then);
                this.emit(Macro::Jump(Label(join)));
                this.out.label(no);
                this.expr(otherwise);
                this.out.label(join);
            }
            Expr::Checked { value, low, high } => {
                this.expr(value);
                this.check_bound(Op::Lt, *low);
                this.check_bound(Op::Gt, *high);
            }
        });
    }

    /// An expression, while so many more words wait below it.
    fn above(&mut self, waiting: usize, expr: &ExprId) {
        self.demand.hold(waiting);
        self.expr(expr);
        self.demand.release(waiting);
    }

    fn address(&mut self, place: &PlaceId) {
        let (Place::Variable { level, offset, .. } | Place::Element { level, offset, .. }) =
            self.tree[place];
        // A frame in which these do not fit a word is refused for its level or its size.
        self.emit(Addr(level as i16, offset as i16));
        if let Place::Element { index, .. } = &self.tree[place] {
            self.above(1, index);
            self.emit(Add);
        }
    }

    /// PM compares only with `EQ` and `LT`. Truth values are 0 and 1, so `&` is their product.
    fn operate(&mut self, op: Op) {
        match op {
            Op::Add => self.emit(Add),
            Op::Sub => self.emit(Sub),
            Op::Mul | Op::And => self.emit(Mul),
            Op::Div | Op::UnsignedDiv => self.emit(Div),
            Op::Or => self.emit(Or),
            Op::Eq | Op::Ne => self.emit(Eq),
            Op::Lt | Op::UnsignedLt | Op::Ge => self.emit(Lt),
            Op::Gt | Op::UnsignedGt | Op::Le => self.emit_all([Swap, Lt]),
        }
        if matches!(op, Op::Ne | Op::Ge | Op::Le) {
            self.emit(Not);
        }
    }

    /// Traps if the subscript on the stack lies `outside` the bound.
    fn check_bound(&mut self, outside: Op, bound: i32) {
        let inside = self.out.fresh("inside");
        self.emit(Dup);
        self.push(&bound.into());
        self.operate(outside);
        self.emit_all([BranchFalse(Label(inside)), Macro::Jump(Label(OUT_OF_BOUNDS.name.into()))]);
        self.out.label(inside);
    }
}

/// Single instructions, and bookkeeping.
impl Selector<'_> {
    fn emit(&mut self, instruction: impl Into<Instruction>) {
        self.out.emit(instruction.into());
    }

    fn emit_all(&mut self, instructions: [impl Into<Instruction>; 2]) {
        instructions.into_iter().for_each(|instruction| self.emit(instruction));
    }

    fn push(&mut self, number: &Int) {
        match number.to().filter(|_| self.context.word().holds(number)) {
            Some(word) => self.emit(Primitive::push(word)),
            None => self.error("overflow", format!("{number} does not fit in pm's word")),
        }
    }

    fn goto(&mut self, label: Name, next: Name) {
        if next != label {
            self.emit(Macro::Jump(Label(label)));
        }
    }

    /// The label at which a routine starts.
    fn entry(&self, routine: Name) -> Name {
        self.renamed.get(&routine).copied().unwrap_or(routine)
    }

    fn error(&self, kind: &'static str, message: String) {
        self.context.report(Diagnostic::error(kind, message).at(self.out.span));
    }
}
