//! Writes three-address code as a tree.

use rungs_framework::Name;

use super::{Atom, Block, Call, Jump, Place, Program, Routine, Stmt, Temp, Value};
use crate::ir::promoted::{self, BlockId, ExprId, JumpId, PlaceId, StmtId, Tree};

/// Builds the nodes of one routine. A method takes the operands of what it writes from
/// `operands`, which has one for each of its atoms.
pub struct Writer<'a> {
    /// What the nodes are added to.
    pub b: &'a promoted::Builder,
    names: &'a [Name],
    in_registers: bool,
}

type Operands<'a> = &'a mut dyn Iterator<Item = ExprId>;

impl Program {
    /// The tree that has one operation in each statement.
    pub(super) fn to_tree(&self, in_registers: bool) -> Tree {
        self.write(in_registers, |w, routine| {
            routine.blocks.iter().map(|block| w.block(block)).collect()
        })
    }

    /// The tree whose blocks `blocks` writes. `in_registers` makes registers of the temporaries.
    pub fn write(
        &self,
        in_registers: bool,
        blocks: impl Fn(&Writer, &Routine) -> Vec<BlockId>,
    ) -> Tree {
        let b = &promoted::Builder::default();
        b.avoid(self.names.clone());
        let routines = self.routines.iter().map(|routine| {
            let Routine { kind, name, parent, frame, temps, span, .. } = routine;
            let slots = frame.slots.iter().map(|slot| b.add(slot.clone()));
            let frame = b.frame(frame.level, frame.size, frame.contents, slots);
            let blocks = blocks(&Writer { b, names: temps, in_registers }, routine);
            b.at(*span, || b.routine(*kind, name, *parent, frame, blocks))
        });
        b.finish(b.program(self.ports.iter().map(|port| b.add(port.clone())), routines))
    }
}

impl Writer<'_> {
    fn block(&self, Block { label, stmts, end, span }: &Block) -> BlockId {
        let leaves = |atoms: Vec<&Atom>| {
            atoms.into_iter().map(|atom| self.atom(atom)).collect::<Vec<_>>().into_iter()
        };
        let stmts = stmts
            .iter()
            .map(|(stmt, span)| self.b.at(*span, || self.stmt(stmt, &mut leaves(stmt.atoms()))));
        self.b.block(label, stmts, self.b.at(*span, || self.jump(end, &mut leaves(end.atoms()))))
    }

    /// A statement.
    pub fn stmt(&self, stmt: &Stmt, operands: Operands) -> StmtId {
        let b = self.b;
        match stmt {
            Stmt::Set(temp, Value::Read(how)) => b.read(*how, self.temp(*temp)),
            Stmt::Set(temp, value) => b.assign(self.temp(*temp), self.value(value, operands)),
            Stmt::Store(place, _) => b.assign(self.place(place, operands), next(operands)),
            Stmt::Call(call) => b.call(call.callee, self.arguments(call, operands)),
            Stmt::Write(how, _) => b.write(*how, next(operands)),
            Stmt::PutText(text) => b.put_text(text),
        }
    }

    /// The end of a block.
    pub fn jump(&self, jump: &Jump, operands: Operands) -> JumpId {
        let b = self.b;
        match jump {
            Jump::Goto(target) => b.goto(target),
            Jump::Branch(_, op, _, [yes, no]) => {
                b.branch(b.binary(next(operands), *op, next(operands)), yes, no)
            }
            Jump::Return(None) => b.return_(),
            Jump::Return(Some(_)) => b.result(next(operands)),
            Jump::Fail(trap) => b.fail(*trap),
        }
    }

    /// What a statement computes.
    pub fn value(&self, value: &Value, operands: Operands) -> ExprId {
        let b = self.b;
        match value {
            Value::Copy(_) => next(operands),
            Value::Binary(_, op, _) => b.binary(next(operands), *op, next(operands)),
            Value::Load(place) => b.load(self.place(place, operands)),
            Value::Checked(_, low, high) => b.checked(next(operands), *low, *high),
            Value::Apply(call) => b.apply(call.callee, self.arguments(call, operands)),
            // Reading is a statement of its own, so the verifier refuses this.
            Value::Read(how) => b.apply(how.word(), []),
        }
    }

    /// An operand.
    pub fn atom(&self, atom: &Atom) -> ExprId {
        match atom {
            Atom::Number(number) => self.b.number(number),
            Atom::Temp(temp) => self.b.load(self.temp(*temp)),
        }
    }

    /// A temporary, as a place.
    pub fn temp(&self, Temp(index): Temp) -> PlaceId {
        // Code that fails its verifier must still print, as evidence against its pass.
        let name = self.names.get(index).copied().unwrap_or_else(|| "missing".into());
        if self.in_registers { self.b.register(name) } else { self.b.temporary(name) }
    }

    fn place(&self, Place { name, level, offset, index }: &Place, operands: Operands) -> PlaceId {
        match index {
            Some(_) => self.b.element(name, *level, *offset, next(operands)),
            None => self.b.variable(name, *level, *offset),
        }
    }

    fn arguments(&self, call: &Call, operands: Operands) -> Vec<ExprId> {
        call.arguments.iter().map(|argument| self.value(argument, operands)).collect()
    }
}

fn next(operands: Operands) -> ExprId {
    operands.next().expect("there is an operand for each atom")
}
