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

/// An analysis takes time for each live temporary in each block. So that the whole stays linear,
/// only so many operands wait in temporaries at once, and any more wait in the frame.
const MOST_WAITING: usize = 32;

struct Splitter<'a> {
    tree: &'a Tree,
    names: &'a mut Names,
    routine: Routine,
    temps: HashMap<Name, Temp>,
    label: Name,
    stmts: Vec<(Stmt, Span)>,
    /// How many operands have been computed, and wait for those after them.
    waiting: usize,
    /// The words of the frame in which they do.
    spare_words: Vec<Place>,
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
        let (temps, stmts, waiting, spare_words) = Default::default();
        let mut splitter =
            Self { tree, names, routine, temps, label: name, stmts, waiting, spare_words };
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
        let span = self.tree.span(id);
        let end = match self.tree[id] {
            promoted::Jump::Goto { target } => Jump::Goto(target),
            promoted::Jump::Branch { ref test, then, otherwise } => {
                self.branch(test, [then, otherwise], span)
            }
            promoted::Jump::Return => Jump::Return(None),
            promoted::Jump::Result { ref value } => Jump::Return(Some(self.atom(value))),
            promoted::Jump::Fail { trap } => Jump::Fail(trap),
        };
        self.end(end, span);
    }

    /// A test needs no value, only a place to go on. So each arm of `a or b` jumps there itself.
    fn branch(&mut self, test: &ExprId, [yes, no]: [Name; 2], span: Span) -> Jump {
        match &self.tree[test] {
            Expr::Not { operand } => deep(|| self.branch(operand, [no, yes], span)),
            Expr::Choose { test, then, otherwise } => {
                let mut start = |arm: &ExprId, stem| match &self.tree[arm] {
                    Expr::Number { value } if value.is_zero() => no,
                    Expr::Number { .. } => yes,
                    _ => self.names.fresh(stem),
                };
                let starts = [start(then, "then"), start(otherwise, "else")];
                let mut end = deep(|| self.branch(test, starts, span));
                for (label, arm) in starts.into_iter().zip([then, otherwise]) {
                    if label != yes && label != no {
                        self.end(end, span);
                        self.label = label;
                        end = deep(|| self.branch(arm, [yes, no], span));
                    }
                }
                end
            }
            Expr::Binary { left, op, right } if op.compares() => {
                let (left, right) = self.operands(left, right);
                Jump::Branch(left, *op, right, [yes, no])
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
                let (left, right) = self.operands(left, right);
                Value::Binary(left, *op, right)
            }
            Expr::Negate { operand } => Value::Binary(0.into(), Op::Sub, self.atom(operand)),
            Expr::Not { operand } => Value::Binary(self.atom(operand), Op::Eq, 0.into()),
            Expr::Checked { value, low, high } => Value::Checked(self.atom(value), *low, *high),
            Expr::Apply { name, arguments } => Value::Apply(self.call(*name, arguments)),
            Expr::Choose { test, then, otherwise } => {
                let [yes, no, join] = ["then", "else", "join"].map(|stem| self.names.fresh(stem));
                let branch = deep(|| self.branch(test, [yes, no], span));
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
        self.as_atom(id).unwrap_or_else(|| {
            let temp = self.fresh();
            deep(|| self.set(temp, id));
            temp.into()
        })
    }

    fn as_atom(&mut self, id: &ExprId) -> Option<Atom> {
        match &self.tree[id] {
            Expr::Number { value } => Some(Atom::Number(value.clone())),
            Expr::Load { place } => self.named(place).map(Atom::from),
            _ => None,
        }
    }

    fn operands(&mut self, left: &ExprId, right: &ExprId) -> (Atom, Atom) {
        let (before, span) = (self.waiting, self.tree.span(left));
        let (left, right) = (self.set_aside(left), self.atom(right));
        self.waiting = before;
        if let Value::Copy(left) = left {
            return (left, right);
        }
        let temp = self.fresh();
        self.stmts.push((Stmt::Set(temp, left), span));
        (temp.into(), right)
    }

    /// Computes an operand that must wait, and gives the way to get it back.
    fn set_aside(&mut self, id: &ExprId) -> Value {
        if let Some(atom) = self.as_atom(id) {
            return Value::Copy(atom);
        }
        let atom = self.atom(id);
        self.waiting += 1;
        let Some(word) = self.waiting.checked_sub(MOST_WAITING + 1) else {
            return Value::Copy(atom);
        };
        if word == self.spare_words.len() {
            // To double them saves going through the frame for each.
            let names = Vec::from_iter((0..=word).map(|_| self.names.fresh("waiting")));
            self.spare_words.extend(self.routine.frame.homes(&names));
        }
        self.stmts.push((Stmt::Store(self.spare_words[word].clone(), atom), self.tree.span(id)));
        Value::Load(self.spare_words[word].clone())
    }

    fn call(&mut self, callee: Name, arguments: &[ExprId]) -> Call {
        let (tree, before) = (self.tree, self.waiting);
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
            _ => self.set_aside(argument),
        });
        let arguments = arguments.collect();
        self.waiting = before;
        Call { callee, arguments }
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
