//! Turns blocks into the machine's instructions. Each variable gets a slot of its function's frame.
//!
//! ```text
//! (set! y (+ x 1))   =>   load 0; push 1; op +; store 1
//! ```

use std::collections::HashMap;

use rungs::machines::{Assembly, Entry, Line};
use rungs::prelude::*;
use rungs::{Id, Node, Span};

use crate::explicate_control::blocks::{self, Atom, Expr, Stmt, Tail};
use crate::vm::{Instruction, Opcode};

#[derive(Clone)]
pub struct Select;

/// Turns blocks into the machine's instructions.
#[pass("select")]
impl Select {
    fn run(
        &mut self,
        tree: &blocks::Tree,
        _: &Context,
    ) -> Result<Assembly<Instruction>, Diagnostic> {
        let blocks::Program { functions, main } = &tree[&tree.root()];
        let mut coder =
            Coder { tree, code: Assembly::default(), slots: HashMap::new(), span: Span::NONE };
        coder.emit(Instruction::Address(*main));
        [Opcode::Call, Opcode::Write, Opcode::Halt]
            .into_iter()
            .for_each(|opcode| coder.plain(opcode, 0));
        functions.iter().for_each(|function| coder.function(function));
        Ok(coder.code)
    }
}

struct Coder<'a> {
    tree: &'a blocks::Tree,
    code: Assembly<Instruction>,
    slots: HashMap<Name, usize>,
    span: Span,
}

impl<'a> Coder<'a> {
    fn function(&mut self, function: &blocks::FunctionId) {
        let blocks::Function { name, parameters, blocks } = self.enter(function);
        self.slots = parameters.iter().copied().zip(0..).collect();
        for stmt in &self.tree.all(function) {
            let (Stmt::Assign { name, .. }, next) = (&self.tree[stmt], self.slots.len());
            self.slots.entry(*name).or_insert(next);
        }
        self.code.lines.push(Line::Label(*name));
        self.plain(Opcode::Frame, self.slots.len());
        for block in blocks {
            let blocks::Block { label, stmts, end } = &self.tree[block];
            self.code.lines.push(Line::Label(*label));
            for stmt in stmts {
                let Stmt::Assign { name, value } = self.enter(stmt);
                self.expr(value);
                self.plain(Opcode::Store, self.slots[name]);
            }
            self.tail(end);
        }
    }

    // ANCHOR: tail
    fn tail(&mut self, tail: &blocks::TailId) {
        match self.enter(tail) {
            Tail::Goto { target } => self.jump(Opcode::Jump, *target),
            Tail::Branch { test, then, otherwise } => {
                self.atoms([test]);
                self.jump(Opcode::JumpIf, *then);
                self.jump(Opcode::Jump, *otherwise);
            }
            Tail::Return { value } => {
                self.expr(value);
                self.plain(Opcode::Return, 0);
            }
            Tail::TailCall { function, arguments } => {
                self.atoms(arguments.iter().chain([function]));
                self.plain(Opcode::TailCall, arguments.len());
            }
        }
    }
    // ANCHOR_END: tail

    fn expr(&mut self, expr: &blocks::ExprId) {
        let (operands, last) = match self.enter(expr) {
            Expr::Atomic { atom } => return self.atoms([atom]),
            Expr::Read => (vec![], Instruction::Plain(Opcode::Read, 0)),
            Expr::Prim { op, left, right } => (vec![*left, *right], Instruction::Operate(*op)),
            Expr::Tuple { fields } => {
                (fields.clone(), Instruction::Plain(Opcode::Tuple, fields.len()))
            }
            Expr::Get { tuple, index } => {
                (vec![*tuple], Instruction::Plain(Opcode::Get, *index as usize))
            }
            Expr::Put { tuple, index, value } => {
                (vec![*tuple, *value], Instruction::Plain(Opcode::Put, *index as usize))
            }
            Expr::Apply { function, arguments } => (
                [&arguments[..], &[*function]].concat(),
                Instruction::Plain(Opcode::Call, arguments.len()),
            ),
        };
        self.atoms(&operands);
        self.emit(last);
    }

    fn atoms<'i>(&mut self, atoms: impl IntoIterator<Item = &'i blocks::AtomId>) {
        for atom in atoms {
            self.emit(match &self.tree[atom] {
                Atom::Number { value } => Instruction::Push(value.to().expect("it fits the word")),
                Atom::Var { name } => Instruction::Plain(Opcode::Load, self.slots[name]),
                Atom::Code { name } => Instruction::Address(*name),
            });
        }
    }

    /// Looks a node up, and gives its position to the instructions that follow.
    fn enter<N: Node<Language = blocks::Language>>(&mut self, node: &Id<N>) -> &'a N {
        self.span = self.tree.span(node);
        &self.tree[node]
    }

    fn jump(&mut self, opcode: Opcode, target: Name) {
        self.emit(Instruction::Address(target));
        self.plain(opcode, 0);
    }

    fn plain(&mut self, opcode: Opcode, count: usize) {
        self.emit(Instruction::Plain(opcode, count));
    }

    fn emit(&mut self, instruction: Instruction) {
        self.code.lines.push(Line::Entry(Entry::new(instruction, self.span)));
    }
}
