//! Chooses moves. Each expression is told which port wants its value.
//!
//! ```text
//! x[^0:2] - 1, for `value`   =>   frame[2] -> stack   1 -> right   stack -> left   (-) -> value
//! ```

use rungs::ir::chained::{self, Expr, ExprId, Jump, Place, PlaceId, Stmt};
use rungs::machines::{Instruction, Mark};
use rungs::targets::{Emitter, Object, Selects, Shape, Shapes};
use rungs::{Context, Diagnostic, Name, Op, Pass, Span, Trap, pass};

use crate::frames::{FRAMES, STATIC_LINK};
use crate::instruction::Operand::{self, Cell, Label, Number, Unit};
use crate::instruction::{Move, Port, Port::*};

// ANCHOR: pass
#[derive(Clone)]
pub struct Select;

/// Chooses moves, with each value sent to the port that wants it.
#[pass("select")]
impl Select {
    fn run(&mut self, tree: &chained::Tree, context: &Context) -> Result<Object<Move>, Diagnostic> {
        let routines = &tree[&tree.root()].routines;
        let out = Emitter::new(tree.names(), context);
        let mut selector = Selector { tree, out, shapes: tree.into() };
        selector.call(selector.shapes.main(), 0, &[]);
        selector.out.emit(Move::halt());
        routines.iter().for_each(|routine| selector.visit(routine, Selector::routine));
        Ok(selector.out.finish())
    }
}

struct Selector<'a> {
    tree: &'a chained::Tree,
    out: Emitter<'a, Move>,
    shapes: Shapes,
}

impl<'a> Selects<'a, chained::Language> for Selector<'a> {
    fn tree_and_span(&mut self) -> (&'a chained::Tree, &mut Span) {
        (self.tree, &mut self.out.span)
    }
}
// ANCHOR_END: pass

impl Selector<'_> {
    // ANCHOR: expressions
    fn send(&mut self, from: impl Into<Operand>, to: impl Into<Operand>) {
        self.out.emit(Move::new(from, to));
    }

    fn expr(&mut self, expr: &ExprId, to: Port) {
        self.visit(expr, |this, expr| match expr {
            Expr::Number { value } => this.send(Number(value.clone()), to),
            Expr::Load { place } => {
                let cell = this.cell(place, |_| {});
                this.send(cell, to);
            }
            Expr::Binary { left, op, right } => {
                this.expr(left, Stack);
                this.operate(Stack, *op, right, to);
            }
            Expr::Negate { operand } => this.operate(0, Op::Sub, operand, to),
            Expr::Not { operand } => this.operate(0, Op::Eq, operand, to),
            Expr::Checked { value, low, high } => {
                this.expr(value, Left);
                for (op, bound) in [(Op::Lt, *low), (Op::Gt, *high)] {
                    this.send(bound, Right);
                    this.out.emit_marked(Move::new(Unit(op), Halt), Some(Mark::Trap(Trap::Bounds)));
                }
                this.send(Left, to);
            }
            Expr::Apply { links, name, arguments } => {
                this.call(*name, *links, arguments);
                this.send(Value, to);
            }
            Expr::Choose { test, then, otherwise } => {
                let (no, join) = (this.out.fresh("else"), this.out.fresh("join"));
                this.expr(test, Test);
                this.send(Label(no), Unless);
                this.expr(then, to);
                this.send(Label(join), Goto);
                this.out.label(no);
                this.expr(otherwise, to);
                this.out.label(join);
            }
        });
    }

    fn operate(&mut self, left: impl Into<Operand>, op: Op, right: &ExprId, to: Port) {
        self.expr(right, Right);
        self.send(left, Left);
        self.send(Unit(op), to);
    }
    // ANCHOR_END: expressions

    // ANCHOR: statements
    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Assign { place, value } => {
                let cell = self.cell(place, |this| this.expr(value, Value));
                self.send(Value, cell);
            }
            Stmt::Read { how, place } => {
                let cell = self.cell(place, |this| this.out.read(*how, Move::new(Io, Value)));
                self.send(Value, cell);
            }
            Stmt::Write { how, value } => {
                self.expr(value, Value);
                self.out.write(*how, Move::new(Value, Io));
            }
            Stmt::Call { links, name, arguments } => self.call(*name, *links, arguments),
            Stmt::PutText { .. } => self.out.refuse_text(),
        }
    }

    /// Finds a place. `meanwhile` comes after the index, and may change any port.
    fn cell(&mut self, place: &PlaceId, meanwhile: impl FnOnce(&mut Self)) -> Operand {
        match self.tree[place] {
            Place::Variable { links, offset, .. } => {
                meanwhile(self);
                Cell(self.follow(links), offset)
            }
            Place::Element { links, offset, index, .. } => {
                self.expr(&index, Stack);
                meanwhile(self);
                let frame = self.follow(links);
                self.send(frame, Left);
                self.send(Stack, Right);
                self.send(Unit(Op::Add), Pointer);
                Cell(Pointer, offset)
            }
        }
    }

    /// Follows static links, and gives the port that then holds the frame.
    fn follow(&mut self, links: usize) -> Port {
        (0..links).fold(Frame, |frame, _| {
            self.send(Cell(frame, STATIC_LINK), Pointer);
            Pointer
        })
    }
    // ANCHOR_END: statements

    // ANCHOR: calls
    fn call(&mut self, callee: Name, links: usize, arguments: &[ExprId]) {
        arguments.iter().for_each(|argument| self.expr(argument, Stack));
        let (parent, back) = (self.follow(links), self.out.fresh("back"));
        self.send(parent, Stack);
        self.send(Label(back), Stack);
        self.send(Label(callee), Goto);
        self.out.label(back);
        self.send(-1 - arguments.len() as i32, Grow);
    }

    fn routine(&mut self, chained::Routine { name, blocks, .. }: &chained::Routine) {
        let Shape { size, parameters, .. } = &self.shapes[*name];
        let variables = FRAMES.routine.first_offset(parameters.len()) + *size as i32;
        self.out.label(*name);
        self.send(Frame, Stack);
        self.send(Top, Frame);
        self.send(variables, Grow);
        self.visit_blocks(
            blocks,
            |this, label| this.out.label(label),
            Self::stmt,
            |this, end, _| this.end(end, variables),
        );
    }

    fn end(&mut self, end: &Jump, variables: i32) {
        match *end {
            Jump::Goto { target } => self.send(Label(target), Goto),
            Jump::Branch { test, then, otherwise } => {
                self.expr(&test, Test);
                self.send(Label(otherwise), Unless);
                self.send(Label(then), Goto);
            }
            Jump::Return => {
                self.send(-variables, Grow);
                self.send(Stack, Frame);
                self.send(Stack, Goto);
            }
            Jump::Result { value } => {
                self.expr(&value, Value);
                self.end(&Jump::Return, variables);
            }
            Jump::Fail { trap } => self.out.emit_marked(Move::halt(), Some(Mark::Trap(trap))),
        }
    }
    // ANCHOR_END: calls
}
