//! Chooses ACC instructions by the course's templates.
//!
//! ```text
//! x[0:0] := y[0:1] - 1             =>   LOAD,y;  SUBC,1;  STORE,x;
//!
//! write x[0:0] - y[0:1] * 2        =>   LOAD,y;  MULC,2;  STORE,temp.1;
//!                                       LOAD,x;  SUB,temp.1;  WRITE,0;
//! ```
//!
//! Every value ends up in the accumulator. A right operand must be a constant or a cell, so any
//! other goes through a temporary. `depth` is how many temporaries are taken.

use std::collections::HashSet;

use rungs_framework::{Context, Diagnostic, Name, Op, Pass, Span, pass};
use rungs_machines::acc::Opcode::{self, *};
use rungs_machines::acc::{Instruction, Operand};
use rungs_machines::{Instruction as _, Mark};
use rungs_passes::ir::Contents;
use rungs_passes::ir::flat::{self, Expr, ExprId, Place, PlaceId, Stmt};

use super::coder::{Cell, Coder, Location};
use super::jumps::{jump_for, opposite};
use super::runtime::OUT_OF_BOUNDS;
use crate::{Emitter, Object, Selects};

/// The pass `select` for ACC.
#[derive(Clone)]
pub struct Select;

/// Chooses ACC instructions, with each value in the accumulator.
#[pass("select")]
impl Select {
    fn run(
        &mut self,
        tree: &flat::Tree,
        context: &Context,
    ) -> Result<Object<Instruction>, Diagnostic> {
        let out = Emitter::new(tree.names(), context);
        if !tree[&tree.root()].ports.is_empty() {
            out.refuse_ports();
            return Ok(out.finish());
        }
        Ok(translate(tree, out)?.out.finish())
    }
}

/// Emits the whole program. The coder then also knows which cell it made for what.
pub(super) fn translate<'a>(
    tree: &'a flat::Tree,
    out: Emitter<'a, Instruction>,
) -> Result<Coder<'a>, Diagnostic> {
    let mut selector = Selector { tree, code: Coder::new(tree, out), calling: calling(tree) };
    for routine in selector.code.storage.reached.clone() {
        selector.visit(&routine, Selector::routine);
    }
    selector.code.complete()?;
    Ok(selector.code)
}

struct Selector<'a> {
    tree: &'a flat::Tree,
    code: Coder<'a>,
    /// The expressions that hold a call.
    calling: HashSet<ExprId>,
}

impl<'a> Selects<'a, flat::Language> for Selector<'a> {
    fn tree_and_span(&mut self) -> (&'a flat::Tree, &mut Span) {
        (self.tree, &mut self.code.out.span)
    }
}

/// Routines and statements.
impl Selector<'_> {
    fn routine(&mut self, routine: &flat::Routine) {
        if routine.parent.is_some() && self.tree[&routine.frame].contents == Contents::Zeroed {
            self.code.out.refuse_zeroed();
        }
        self.code.display = self.code.storage.display(routine.name);
        self.visit_blocks(
            &routine.blocks,
            |this, label| this.code.out.label(label),
            Self::stmt,
            Self::end,
        );
    }

    fn end(&mut self, end: &flat::Jump, next: Option<Name>) {
        match *end {
            flat::Jump::Goto { target } => self.code.goto(target, next),
            flat::Jump::Branch { test, then, otherwise } => {
                let holds = self.test(&test, 0);
                if next == Some(otherwise) {
                    return self.code.jump(holds, then);
                }
                self.code.jump(opposite(holds), otherwise);
                self.code.goto(then, next);
            }
            flat::Jump::Return if self.code.display.len() == 1 => {
                self.code.out.emit(Instruction::halt())
            }
            flat::Jump::Return => self.code.leave(),
            flat::Jump::Result { value } => {
                self.expr(&value, 0);
                self.code.leave();
            }
            flat::Jump::Fail { trap } => {
                self.code.out.emit_marked(Instruction::halt(), Some(Mark::Trap(trap)))
            }
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Assign { place, value } => match self.variable(place) {
                Some(location) => {
                    self.expr(value, 0);
                    self.code.store(location);
                }
                None => {
                    self.index(place, 0);
                    let value = self.second(value, 0);
                    self.code.on(Store, Cell::Index);
                    self.code.out.emit(value.with(Load, LoadC));
                    self.code.on(Store, Cell::Value);
                    self.code.store_indexed();
                }
            },
            Stmt::Read { how, place } => match self.variable(place) {
                Some(Location::Fixed(cell)) => self.code.out.read(*how, Instruction(Read, cell)),
                _ => {
                    self.index(place, 0);
                    self.code.on(Store, Cell::Index);
                    let value = self.code.cell(Cell::Value);
                    self.code.out.read(*how, Instruction(Read, value));
                    self.code.store_indexed();
                }
            },
            Stmt::Write { how, value } => {
                self.expr(value, 0);
                self.code.out.write(*how, Instruction::number(Write, 0));
            }
            Stmt::Call { name, arguments } => self.call(*name, arguments, 0),
            Stmt::PutText { .. } => self.code.out.refuse_text(),
        }
    }

    /// Calls a routine. A function leaves its result in [`Cell::Value`].
    fn call(&mut self, callee: Name, arguments: &[ExprId], depth: usize) {
        // A call among the arguments may use the callee's cells, so those before it must wait.
        let last_call = arguments.iter().rposition(|each| self.calling.contains(each)).unwrap_or(0);
        let mut waiting = Vec::new();
        for (argument, (name, offset)) in arguments.iter().zip(self.code.storage.parameters(callee))
        {
            let depth = depth + waiting.len();
            self.expr(argument, depth);
            let parameter = Location::Fixed(self.code.fixed(callee, offset, name));
            if waiting.len() < last_call {
                let location = self.code.waiting(depth, true);
                self.code.store(location.clone());
                waiting.push((location, parameter));
            } else {
                self.code.store(parameter);
            }
        }
        for (location, parameter) in waiting {
            self.code.load(location);
            self.code.store(parameter);
        }
        self.code.jump_and_return(callee);
    }
}

/// Expressions.
impl Selector<'_> {
    fn expr(&mut self, id: &ExprId, depth: usize) {
        self.visit(id, |this, expr| match expr {
            Expr::Number { value } => this.code.out.emit(Instruction::number(LoadC, value)),
            Expr::Load { place } => match this.variable(place) {
                Some(location) => this.code.load(location),
                None => {
                    this.index(place, depth);
                    this.code.load_indexed();
                }
            },
            Expr::Binary { left, op, right } if let Some((cell, constant)) = arithmetic(*op) => {
                let right = this.operands(left, right, depth);
                this.code.out.emit(right.with(cell, constant));
            }
            Expr::Binary { .. } | Expr::Not { .. } => {
                let truth =
                    |value: i32| move |this: &mut Self| this.code.constant(LoadC, value.into());
                this.choose(id, depth, truth(1), truth(0));
            }
            Expr::Negate { operand } => {
                this.expr(operand, depth);
                this.code.constant(MulC, -1);
            }
            Expr::Choose { test, then, otherwise } => {
                let arm = |arm| move |this: &mut Self| this.expr(arm, depth);
                this.choose(test, depth, arm(then), arm(otherwise));
            }
            Expr::Apply { name, arguments } => {
                this.call(*name, arguments, depth);
                this.code.on(Load, Cell::Value);
            }
            &Expr::Checked { ref value, low, high } => {
                this.expr(value, depth);
                this.code.add(-i64::from(low));
                this.code.jump(JumpLt, OUT_OF_BOUNDS.name);
                this.code.add(i64::from(low) - i64::from(high));
                this.code.jump(JumpGt, OUT_OF_BOUNDS.name);
                this.code.add(high.into());
            }
        });
    }

    /// Computes a condition, and gives the jump that would be taken if it holds.
    fn test(&mut self, id: &ExprId, depth: usize) -> Opcode {
        let mut holds = JumpNe;
        self.visit(id, |this, expr| match expr {
            Expr::Not { operand } => holds = opposite(this.test(operand, depth)),
            Expr::Binary { left, op, right } if op.compares() => {
                let right = this.operands(left, right, depth);
                this.code.out.emit(right.with(Sub, SubC));
                holds = jump_for(*op);
            }
            Expr::Binary { left, op: op @ (Op::And | Op::Or), right } => {
                let right = this.operands(left, right, depth);
                let decided = this.code.out.fresh("decided");
                this.code.jump(if *op == Op::And { JumpEq } else { JumpNe }, decided);
                this.code.out.emit(right.with(Load, LoadC));
                this.code.out.label(decided);
            }
            _ => this.expr(id, depth),
        });
        holds
    }

    fn choose(
        &mut self,
        test: &ExprId,
        depth: usize,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let (no, join) = (self.code.out.fresh("else"), self.code.out.fresh("join"));
        let holds = self.test(test, depth);
        self.code.jump(opposite(holds), no);
        then(self);
        self.code.jump(Jump, join);
        self.code.out.label(no);
        otherwise(self);
        self.code.out.label(join);
    }

    /// Computes `left` into the accumulator, and `right` into something that an instruction can name.
    fn operands(&mut self, left: &ExprId, right: &ExprId, depth: usize) -> Atom {
        // An atom cannot trap, and only a call could change it. So it need not wait.
        if self.atom(left).is_some() && self.atom(right).is_none() && !self.calling.contains(right)
        {
            let right = self.temporary(right, depth);
            self.expr(left, depth);
            return right;
        }
        self.expr(left, depth);
        self.second(right, depth)
    }

    /// Computes a right operand, and leaves the accumulator as it is.
    fn second(&mut self, right: &ExprId, depth: usize) -> Atom {
        if let Some(atom) = self.atom(right) {
            return atom;
        }
        let left = self.code.waiting(depth, self.calling.contains(right));
        self.code.store(left.clone());
        let right = self.temporary(right, depth + 1);
        self.code.load(left);
        right
    }

    fn temporary(&mut self, value: &ExprId, depth: usize) -> Atom {
        self.expr(value, depth);
        let cell = self.code.cell(Cell::Temporary(self.code.current(), depth));
        self.code.out.emit(Instruction(Store, cell.clone()));
        Atom::Cell(cell)
    }

    fn atom(&mut self, expr: &ExprId) -> Option<Atom> {
        match &self.tree[expr] {
            Expr::Number { value } => Some(Atom::Constant(Operand::Number(value.clone()))),
            Expr::Load { place } if let Some(Location::Fixed(cell)) = self.variable(place) => {
                Some(Atom::Cell(cell))
            }
            _ => None,
        }
    }

    /// Where a place is, unless it takes an index to tell.
    fn variable(&mut self, place: &PlaceId) -> Option<Location> {
        let Place::Variable { name, level, offset } = self.tree[place] else { return None };
        Some(self.code.locate(self.code.display[level as usize], offset, name))
    }

    /// Computes the index in the memory of a place that lies there.
    fn index(&mut self, place: &PlaceId, depth: usize) {
        let (Place::Variable { level, offset, .. } | Place::Element { level, offset, .. }) =
            self.tree[place];
        match &self.tree[place] {
            Place::Variable { .. } => self.code.constant(LoadC, 0),
            Place::Element { index, .. } => self.expr(index, depth),
        }
        self.code.add_index_of(self.code.display[level as usize], offset);
    }
}

/// A value that an instruction can name.
enum Atom {
    Constant(Operand),
    Cell(Operand),
}

impl Atom {
    /// Whichever of an operation's two instructions takes this operand.
    fn with(self, on_cell: Opcode, on_constant: Opcode) -> Instruction {
        match self {
            Self::Constant(constant) => Instruction(on_constant, constant),
            Self::Cell(cell) => Instruction(on_cell, cell),
        }
    }
}

fn calling(tree: &flat::Tree) -> HashSet<ExprId> {
    let mut calling = HashSet::new();
    // In reverse, operands come before their operators.
    for id in tree.all::<Expr>(&tree.root()).into_iter().rev() {
        let any = |operands: &[ExprId]| operands.iter().any(|operand| calling.contains(operand));
        let calls = match tree[&id] {
            Expr::Apply { .. } => true,
            Expr::Binary { left, right, .. } => any(&[left, right]),
            Expr::Choose { test, then, otherwise } => any(&[test, then, otherwise]),
            Expr::Negate { operand } | Expr::Not { operand } => any(&[operand]),
            Expr::Checked { value, .. } => any(&[value]),
            Expr::Load { place } if let Place::Element { index, .. } = tree[&place] => {
                any(&[index])
            }
            Expr::Load { .. } | Expr::Number { .. } => false,
        };
        calling.extend(calls.then_some(id));
    }
    calling
}

/// The instructions for an operator, on a cell and on a constant. An unbounded integer has no
/// unsigned reading, so the unsigned operators are the signed ones.
fn arithmetic(op: Op) -> Option<(Opcode, Opcode)> {
    match op.signed() {
        Op::Add => Some((Add, AddC)),
        Op::Sub => Some((Sub, SubC)),
        Op::Mul => Some((Mul, MulC)),
        Op::Div => Some((Div, DivC)),
        _ => None,
    }
}
