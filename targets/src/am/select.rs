//! Chooses AM instructions by the lecture's translation.
//!
//! ```text
//! x[^2:1] := x[^2:1] - 1   =>   LOAD(2,1); LIT(1); SUB; STORE(2,1);
//! ```
//!
//! An expression leaves its value on the data stack. Arguments and results travel there too.

use rungs_framework::{Context, Diagnostic, Int, Name, Op, Pass, Span, pass};
use rungs_machines::am::Address::Label;
use rungs_machines::am::{Cell, Instruction, Operator};
use rungs_machines::{Instruction as _, Mark};
use rungs_passes::ir::chained::{self, Expr, ExprId, Jump, Place, Stmt};

use super::frames::RESERVED;
use crate::{Emitter, Object, Selects, Shapes};

/// The pass `select` for AM.
#[derive(Clone)]
pub struct Select;

/// Chooses AM instructions, with each value on the data stack.
#[pass("select")]
impl Select {
    fn run(
        &mut self,
        tree: &chained::Tree,
        context: &Context,
    ) -> Result<Object<Instruction>, Diagnostic> {
        let chained::Program { ports, routines } = &tree[&tree.root()];
        let out = Emitter::new(tree.names(), context);
        let mut selector = Selector { tree, out, shapes: tree.into() };
        selector.out.assembly.notes.in_out = Some(ports.len());
        selector.call(selector.shapes.main(), 0, &[]);
        selector.out.emit(Instruction::halt());
        routines.iter().for_each(|routine| selector.visit(routine, Selector::routine));
        Ok(selector.out.finish())
    }
}

struct Selector<'a> {
    tree: &'a chained::Tree,
    out: Emitter<'a, Instruction>,
    shapes: Shapes,
}

impl<'a> Selects<'a, chained::Language> for Selector<'a> {
    fn tree_and_span(&mut self) -> (&'a chained::Tree, &mut Span) {
        (self.tree, &mut self.out.span)
    }
}

impl Selector<'_> {
    fn routine(&mut self, chained::Routine { name, blocks, .. }: &chained::Routine) {
        self.out.label(*name);
        for &offset in self.shapes[*name].parameters.iter().rev() {
            self.out.emit(Instruction::Store(Cell { links: 0, offset }));
        }
        self.visit_blocks(blocks, |this, label| this.out.label(label), Self::stmt, Self::end);
    }

    fn end(&mut self, end: &Jump, next: Option<Name>) {
        match *end {
            Jump::Goto { target } => self.goto(target, next),
            Jump::Branch { test, then, otherwise } => {
                self.expr(&test);
                self.out.emit(Instruction::JumpFalse(Label(otherwise)));
                self.goto(then, next);
            }
            Jump::Return => self.out.emit(Instruction::Return),
            Jump::Result { value } => self.then(&value, Instruction::Return),
            Jump::Fail { trap } => {
                self.out.emit_marked(Instruction::halt(), Some(Mark::Trap(trap)))
            }
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Assign { place, value } => self.store(place, |this| this.expr(value)),
            Stmt::Read { how, place } => {
                self.store(place, |this| this.out.read(*how, Instruction::Read))
            }
            Stmt::Write { how, value } => {
                self.expr(value);
                self.out.write(*how, Instruction::Write);
            }
            Stmt::Call { links, name, arguments } => self.call(*name, *links, arguments),
            Stmt::PutText { .. } => self.out.refuse_text(),
        }
    }

    fn store(&mut self, place: &chained::PlaceId, value: impl FnOnce(&mut Self)) {
        let store = match self.tree[place] {
            Place::Variable { links, offset, .. } => Instruction::Store(Cell { links, offset }),
            Place::Element { links, offset, index, .. } => {
                self.expr(&index);
                Instruction::StoreIndexed(Cell { links, offset })
            }
        };
        value(self);
        self.out.emit(store);
    }

    fn expr(&mut self, expr: &ExprId) {
        self.visit(expr, |this, expr| match expr {
            Expr::Number { value } => this.out.emit(Instruction::Lit(value.clone())),
            Expr::Load { place } => match this.tree[place] {
                Place::Variable { links, offset, .. } => {
                    this.out.emit(Instruction::Load(Cell { links, offset }))
                }
                Place::Element { links, offset, index, .. } => {
                    this.then(&index, Instruction::LoadIndexed(Cell { links, offset }));
                }
            },
            Expr::Binary { left, op, right } => {
                this.expr(left);
                this.then(right, Instruction::Operate(operator(*op)));
            }
            Expr::Negate { operand } => {
                this.out.emit(Instruction::Lit(Int::ZERO));
                this.then(operand, Instruction::Operate(Operator::Sub));
            }
            Expr::Not { operand } => this.then(operand, Instruction::Not),
            Expr::Checked { value, low, high } => {
                this.then(value, Instruction::Bounds((*low).into(), (*high).into()))
            }
            Expr::Apply { links, name, arguments } => this.call(*name, *links, arguments),
            Expr::Choose { test, then, otherwise } => {
                let (no, join) = (this.out.fresh("else"), this.out.fresh("join"));
                this.then(test, Instruction::JumpFalse(Label(no)));
                this.then(then, Instruction::Jump(Label(join)));
                this.out.label(no);
                this.expr(otherwise);
                this.out.label(join);
            }
        });
    }

    /// An operand, and then the instruction that takes it.
    fn then(&mut self, operand: &ExprId, instruction: Instruction) {
        self.expr(operand);
        self.out.emit(instruction);
    }

    fn call(&mut self, callee: Name, links: usize, arguments: &[ExprId]) {
        arguments.iter().for_each(|argument| self.expr(argument));
        let variables = self.shapes[callee].size.saturating_sub(RESERVED);
        self.out.emit(Instruction::Call { to: Label(callee), links, variables });
    }

    fn goto(&mut self, label: Name, next: Option<Name>) {
        if next != Some(label) {
            self.out.emit(Instruction::Jump(Label(label)));
        }
    }
}

/// AM's integers are unbounded, so an unsigned operator is the signed one.
fn operator(op: Op) -> Operator {
    match op {
        Op::Or => Operator::Or,
        Op::And => Operator::And,
        Op::Eq => Operator::Eq,
        Op::Ne => Operator::Ne,
        Op::Lt | Op::UnsignedLt => Operator::Lt,
        Op::Le => Operator::Le,
        Op::Gt | Op::UnsignedGt => Operator::Gt,
        Op::Ge => Operator::Ge,
        Op::Add => Operator::Add,
        Op::Sub => Operator::Sub,
        Op::Mul => Operator::Mult,
        Op::Div | Op::UnsignedDiv => Operator::Div,
    }
}
