//! Takes expression trees apart into three-address code.

use std::collections::HashMap;

use rungs_framework::{Context, Name, Names, Op, Pass, Span, Word, deep, pass};

use super::{Atom, Block, Call, Frame, Jump, Place, Program, Routine, Stmt, Temp, Value};
use crate::ir::flat;
use crate::ir::promoted::{self, Expr, ExprId, PlaceId, Tree};

impl From<&Tree> for Program {
    /// Code that has one operation in each statement already stays as it is.
    fn from(tree: &Tree) -> Self {
        let promoted::Program { ports, routines } = &tree[&tree.root()];
        let mut names = tree.names();
        let routines =
            routines.iter().map(|routine| Splitter::routine(tree, routine, &mut names)).collect();
        Self { ports: ports.iter().map(|port| tree[port].clone()).collect(), routines, names }
    }
}

impl From<&flat::Tree> for Program {
    /// All its variables stay in their frames.
    fn from(tree: &flat::Tree) -> Self {
        let copy = Same.run(tree, &Context::new(Word::Unbounded));
        Self::from(&copy.expect("a copy is never refused"))
    }
}

struct Same;

#[pass("same", flat => promoted)]
impl Same {}

impl Frame {
    /// A frame of a tree, as plain data.
    pub fn of(tree: &Tree, frame: &promoted::FrameId) -> Self {
        let promoted::Frame { level, size, contents, ref slots } = tree[frame];
        Self { level, size, contents, slots: slots.iter().map(|slot| tree[slot].clone()).collect() }
    }
}

struct Splitter<'a> {
    tree: &'a Tree,
    names: &'a mut Names,
    routine: Routine,
    temps: HashMap<Name, Temp>,
    label: Name,
    stmts: Vec<(Stmt, Span)>,
}

impl<'a> Splitter<'a> {
    fn routine(tree: &'a Tree, id: &promoted::RoutineId, names: &'a mut Names) -> Routine {
        let promoted::Routine { kind, name, parent, ref frame, ref blocks } = tree[id];
        let frame = Frame::of(tree, frame);
        let routine = Routine {
            kind,
            name,
            parent,
            frame,
            temps: Vec::new(),
            blocks: Vec::new(),
            span: tree.span(id),
        };
        let mut splitter =
            Self { tree, names, routine, temps: HashMap::new(), label: name, stmts: Vec::new() };
        for block in blocks {
            let promoted::Block { label, stmts, end } = &tree[block];
            splitter.label = *label;
            stmts.iter().for_each(|stmt| splitter.stmt(stmt));
            splitter.jump(end);
        }
        splitter.routine
    }

    fn stmt(&mut self, id: &promoted::StmtId) {
        let span = self.tree.span(id);
        let stmt = match &self.tree[id] {
            promoted::Stmt::Assign { place, value } => match self.place(place) {
                Err(temp) => return self.set(temp, value),
                Ok(place) => Stmt::Store(place, self.atom(value)),
            },
            promoted::Stmt::Read { how, place } => match self.place(place) {
                Err(temp) => Stmt::Set(temp, Value::Read(*how)),
                Ok(place) => {
                    let temp = self.fresh();
                    self.stmts.push((Stmt::Set(temp, Value::Read(*how)), span));
                    Stmt::Store(place, temp.into())
                }
            },
            promoted::Stmt::Call { name, arguments } => Stmt::Call(self.call(*name, arguments)),
            promoted::Stmt::Write { how, value } => Stmt::Write(*how, self.atom(value)),
            promoted::Stmt::PutText { text } => Stmt::PutText(text.clone()),
        };
        self.stmts.push((stmt, span));
    }

    fn jump(&mut self, id: &promoted::JumpId) {
        let end = match self.tree[id] {
            promoted::Jump::Goto { target } => Jump::Goto(target),
            promoted::Jump::Branch { ref test, then, otherwise } => {
                self.branch(test, [then, otherwise])
            }
            promoted::Jump::Return => Jump::Return(None),
            promoted::Jump::Result { ref value } => Jump::Return(Some(self.atom(value))),
            promoted::Jump::Fail { trap } => Jump::Fail(trap),
        };
        self.end(end, self.tree.span(id));
    }

    fn branch(&mut self, test: &ExprId, [yes, no]: [Name; 2]) -> Jump {
        match &self.tree[test] {
            Expr::Not { operand } => deep(|| self.branch(operand, [no, yes])),
            Expr::Binary { left, op, right } if op.compares() => {
                Jump::Branch(self.atom(left), *op, self.atom(right), [yes, no])
            }
            _ => Jump::Branch(self.atom(test), Op::Ne, 0.into(), [yes, no]),
        }
    }

    /// Computes an expression into `temp`, which only its last step changes.
    fn set(&mut self, temp: Temp, id: &ExprId) {
        let span = self.tree.span(id);
        let value = match &self.tree[id] {
            Expr::Number { value } => Value::Copy(Atom::Number(value.clone())),
            Expr::Load { place } => {
                self.place(place).map_or_else(|temp| Value::Copy(temp.into()), Value::Load)
            }
            Expr::Binary { left, op, right } => {
                Value::Binary(self.atom(left), *op, self.atom(right))
            }
            Expr::Negate { operand } => Value::Binary(0.into(), Op::Sub, self.atom(operand)),
            Expr::Not { operand } => Value::Binary(self.atom(operand), Op::Eq, 0.into()),
            Expr::Checked { value, low, high } => Value::Checked(self.atom(value), *low, *high),
            Expr::Apply { name, arguments } => Value::Apply(self.call(*name, arguments)),
            Expr::Choose { test, then, otherwise } => {
                let [yes, no, join] = ["then", "else", "join"].map(|stem| self.names.fresh(stem));
                let branch = self.branch(test, [yes, no]);
                self.end(branch, span);
                for (label, arm) in [(yes, then), (no, otherwise)] {
                    self.label = label;
                    deep(|| self.set(temp, arm));
                    self.end(Jump::Goto(join), span);
                }
                return self.label = join;
            }
        };
        self.stmts.push((Stmt::Set(temp, value), span));
    }

    /// No expression assigns a temporary, so one that is an operand can wait as it is.
    fn atom(&mut self, id: &ExprId) -> Atom {
        match &self.tree[id] {
            Expr::Number { value } => Atom::Number(value.clone()),
            Expr::Load { place } if let Some(temp) = self.named(place) => temp.into(),
            _ => {
                let temp = self.fresh();
                deep(|| self.set(temp, id));
                temp.into()
            }
        }
    }

    fn call(&mut self, callee: Name, arguments: &[ExprId]) -> Call {
        let tree = self.tree;
        let is_plain = |argument: &ExprId| match &tree[argument] {
            Expr::Load { place } => !matches!(tree[place], promoted::Place::Element { .. }),
            other => matches!(other, Expr::Number { .. }),
        };
        // A variable may be loaded late only if no argument can change it.
        let all_plain = arguments.iter().all(is_plain);
        let arguments = arguments.iter().map(|argument| match &tree[argument] {
            Expr::Load { place } if all_plain && let Ok(place) = self.place(place) => {
                Value::Load(place)
            }
            _ => Value::Copy(self.atom(argument)),
        });
        Call { callee, arguments: arguments.collect() }
    }

    /// A word of a frame, or else a temporary.
    fn place(&mut self, id: &PlaceId) -> Result<Place, Temp> {
        match self.tree[id] {
            promoted::Place::Variable { name, level, offset } => {
                Ok(Place { name, level, offset, index: None })
            }
            promoted::Place::Element { name, level, offset, ref index } => {
                Ok(Place { name, level, offset, index: Some(self.atom(index)) })
            }
            _ => Err(self.named(id).expect("the others are temporaries")),
        }
    }

    fn named(&mut self, id: &PlaceId) -> Option<Temp> {
        let (promoted::Place::Temporary { name } | promoted::Place::Register { name }) =
            self.tree[id]
        else {
            return None;
        };
        Some(*self.temps.entry(name).or_insert_with(|| self.routine.temp(name)))
    }

    fn fresh(&mut self) -> Temp {
        self.routine.temp(self.names.fresh("t"))
    }

    fn end(&mut self, end: Jump, span: Span) {
        self.routine.blocks.push(Block {
            label: self.label,
            stmts: std::mem::take(&mut self.stmts),
            end,
            span,
        });
    }
}
