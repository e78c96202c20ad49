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

use std::collections::{HashMap, HashSet};

use rungs_framework::{Context, Diagnostic, Name, Op, Pass, Span};
use rungs_machines::acc::Opcode::{self, *};
use rungs_machines::acc::{Instruction, Operand};
use rungs_machines::{Instruction as _, Mark};
use rungs_passes::ir::Contents;
use rungs_passes::ir::flat::{self, Expr, ExprId, Place, PlaceId, Stmt};

use super::cells::{Cell, Cells, Location};
use super::frames::Storage;
use super::runtime::OUT_OF_BOUNDS;
use crate::{Emitter, Object, Selects};

/// The pass `select` for ACC.
#[derive(Clone)]
pub struct Select;

impl Pass for Select {
    type Input = flat::Tree;
    type Output = Object<Instruction>;

    fn name(&self) -> &str {
        "select"
    }

    fn summary(&self) -> &str {
        "Chooses ACC instructions, with each value in the accumulator."
    }

    fn run(&mut self, tree: &flat::Tree, context: &Context) -> Result<Self::Output, Diagnostic> {
        let out = Emitter::new(tree.names(), context);
        if !tree[&tree.root()].ports.is_empty() {
            out.refuse_ports();
            return Ok(out.finish());
        }
        Ok(Selector::translate(tree, out)?.out.finish())
    }
}

/// The state of `select`. Its methods for calls and for cells have files of their own.
pub(super) struct Selector<'a> {
    pub tree: &'a flat::Tree,
    pub out: Emitter<'a, Instruction>,
    pub storage: Storage<'a>,
    pub cells: Cells,
    /// The expressions that hold a call.
    pub calling: HashSet<ExprId>,
    /// The routine that is being translated, after those around it.
    pub display: Vec<Name>,
    /// For each label that is called, the labels that its calls return to.
    pub returns: HashMap<Name, Vec<Name>>,
}

impl<'a> Selector<'a> {
    /// Emits the whole program.
    pub fn translate(
        tree: &'a flat::Tree,
        out: Emitter<'a, Instruction>,
    ) -> Result<Self, Diagnostic> {
        let mut selector = Selector {
            tree,
            out,
            storage: Storage::new(tree),
            cells: Cells::new(tree),
            calling: calling(tree),
            display: Vec::new(),
            returns: HashMap::new(),
        };
        for routine in selector.storage.reached.clone() {
            selector.visit(&routine, Selector::routine);
        }
        selector.entries_and_exits();
        selector.indexing();
        selector.blocks()?;
        Ok(selector)
    }
}

impl<'a> Selects<'a, flat::Language> for Selector<'a> {
    fn tree_and_span(&mut self) -> (&'a flat::Tree, &mut Span) {
        (self.tree, &mut self.out.span)
    }
}

/// Routines and statements.
impl Selector<'_> {
    fn routine(&mut self, routine: &flat::Routine) {
        if routine.parent.is_some() && self.tree[&routine.frame].contents == Contents::Zeroed {
            self.out.refuse_zeroed();
        }
        self.display = self.storage.display(routine.name);
        for (position, block) in routine.blocks.iter().enumerate() {
            let flat::Block { label, stmts, end } = &self.tree[block];
            let next = routine.blocks.get(position + 1).map(|next| self.tree[next].label);
            self.out.label(*label);
            stmts.iter().for_each(|stmt| self.visit(stmt, Self::stmt));
            self.visit(end, |this, end| this.end(end, next));
        }
    }

    fn end(&mut self, end: &flat::Jump, next: Option<Name>) {
        match *end {
            flat::Jump::Goto { target } => self.goto(target, next),
            flat::Jump::Branch { test, then, otherwise } => {
                let holds = self.test(&test, 0);
                if next == Some(otherwise) {
                    return self.jump(holds, then);
                }
                self.jump(opposite(holds), otherwise);
                self.goto(then, next);
            }
            flat::Jump::Return if self.display.len() == 1 => self.out.emit(Instruction::halt()),
            flat::Jump::Return => self.leave(),
            flat::Jump::Result { value } => {
                self.expr(&value, 0);
                self.leave();
            }
            flat::Jump::Fail { trap } => {
                self.out.emit_marked(Instruction::halt(), Some(Mark::Trap(trap)))
            }
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Assign { place, value } => match self.variable(place) {
                Some(location) => {
                    self.expr(value, 0);
                    self.store(location);
                }
                None => {
                    self.index(place, 0);
                    let value = self.second(value, 0);
                    self.on(Store, Cell::Index);
                    self.out.emit(value.with(Load, LoadC));
                    self.on(Store, Cell::Value);
                    self.store_indexed();
                }
            },
            Stmt::Read { how, place } => match self.variable(place) {
                Some(Location::Fixed(cell)) => self.out.read(*how, Instruction(Read, cell)),
                _ => {
                    self.index(place, 0);
                    self.on(Store, Cell::Index);
                    let value = self.cell(Cell::Value);
                    self.out.read(*how, Instruction(Read, value));
                    self.store_indexed();
                }
            },
            Stmt::Write { how, value } => {
                self.expr(value, 0);
                self.out.write(*how, Instruction::number(Write, 0));
            }
            Stmt::Call { name, arguments } => self.call(*name, arguments, 0),
            Stmt::PutText { .. } => self.out.refuse_text(),
        }
    }
}

/// Expressions.
impl Selector<'_> {
    pub fn expr(&mut self, id: &ExprId, depth: usize) {
        self.visit(id, |this, expr| match expr {
            Expr::Number { value } => this.out.emit(Instruction::number(LoadC, value)),
            Expr::Load { place } => match this.variable(place) {
                Some(location) => this.load(location),
                None => {
                    this.index(place, depth);
                    this.load_indexed();
                }
            },
            Expr::Binary { left, op, right } if let Some((cell, constant)) = arithmetic(*op) => {
                let right = this.operands(left, right, depth);
                this.out.emit(right.with(cell, constant));
            }
            Expr::Binary { .. } | Expr::Not { .. } => {
                let truth = |value: i32| move |this: &mut Self| this.constant(LoadC, value.into());
                this.choose(id, depth, truth(1), truth(0));
            }
            Expr::Negate { operand } => {
                this.expr(operand, depth);
                this.constant(MulC, -1);
            }
            Expr::Choose { test, then, otherwise } => {
                let arm = |arm| move |this: &mut Self| this.expr(arm, depth);
                this.choose(test, depth, arm(then), arm(otherwise));
            }
            Expr::Apply { name, arguments } => {
                this.call(*name, arguments, depth);
                this.on(Load, Cell::Value);
            }
            &Expr::Checked { ref value, low, high } => {
                this.expr(value, depth);
                this.add(-i64::from(low));
                this.jump(JumpLt, OUT_OF_BOUNDS.name);
                this.add(i64::from(low) - i64::from(high));
                this.jump(JumpGt, OUT_OF_BOUNDS.name);
                this.add(high.into());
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
                this.out.emit(right.with(Sub, SubC));
                holds = jump_for(*op);
            }
            Expr::Binary { left, op: op @ (Op::And | Op::Or), right } => {
                let right = this.operands(left, right, depth);
                let decided = this.out.fresh("decided");
                this.jump(if *op == Op::And { JumpEq } else { JumpNe }, decided);
                this.out.emit(right.with(Load, LoadC));
                this.out.label(decided);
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
        let (no, join) = (self.out.fresh("else"), self.out.fresh("join"));
        let holds = self.test(test, depth);
        self.jump(opposite(holds), no);
        then(self);
        self.jump(Jump, join);
        self.out.label(no);
        otherwise(self);
        self.out.label(join);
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
        let left = self.waiting(depth, self.calling.contains(right));
        self.store(left.clone());
        let right = self.temporary(right, depth + 1);
        self.load(left);
        right
    }

    fn temporary(&mut self, value: &ExprId, depth: usize) -> Atom {
        self.expr(value, depth);
        let cell = self.cell(Cell::Temporary(self.current(), depth));
        self.out.emit(Instruction(Store, cell.clone()));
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
        Some(self.locate(self.display[level as usize], offset, name))
    }

    /// Computes the index in the memory of a place that lies there.
    fn index(&mut self, place: &PlaceId, depth: usize) {
        let (Place::Variable { level, offset, .. } | Place::Element { level, offset, .. }) =
            self.tree[place];
        match &self.tree[place] {
            Place::Variable { .. } => self.constant(LoadC, 0),
            Place::Element { index, .. } => self.expr(index, depth),
        }
        self.add_index_of(self.display[level as usize], offset);
    }
}

/// Single instructions.
impl Selector<'_> {
    pub fn constant(&mut self, opcode: Opcode, constant: i64) {
        self.out.emit(Instruction::number(opcode, constant));
    }

    pub fn add(&mut self, constant: i64) {
        if constant != 0 {
            self.constant(if constant < 0 { SubC } else { AddC }, constant.abs());
        }
    }

    pub fn jump(&mut self, opcode: Opcode, label: impl Into<Name>) {
        self.out.emit(Instruction::to(opcode, label));
    }

    fn goto(&mut self, label: Name, next: Option<Name>) {
        if next != Some(label) {
            self.jump(Jump, label);
        }
    }

    /// The routine that is being translated.
    pub fn current(&self) -> Name {
        *self.display.last().expect("code stands in a routine")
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

/// The jump that is taken on a difference when the comparison holds.
fn jump_for(op: Op) -> Opcode {
    match op.signed() {
        Op::Eq => JumpEq,
        Op::Lt => JumpLt,
        Op::Le => JumpLe,
        Op::Gt => JumpGt,
        Op::Ge => JumpGe,
        _ => JumpNe,
    }
}

/// The jump that is taken just when a conditional one is not.
pub(super) fn opposite(jump: Opcode) -> Opcode {
    match jump {
        JumpEq => JumpNe,
        JumpLt => JumpGe,
        JumpLe => JumpGt,
        JumpGt => JumpLe,
        JumpGe => JumpLt,
        _ => JumpEq,
    }
}
