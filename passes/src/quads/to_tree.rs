//! Writes three-address code as a tree.

use rungs_framework::Name;

use super::{Atom, Block, Call, Jump, Place, Program, Routine, Stmt, Temp, Value};
use crate::ir::promoted::{self, BlockId, ExprId, JumpId, PlaceId, StmtId, Tree};

/// Builds the nodes of one routine. A method takes the operands of what it writes from
/// `operands`, which has one for each of its atoms.
pub struct Writer<'a> {
    /// What the nodes are added to.
    pub build: &'a promoted::Builder,
    names: &'a [Name],
    in_registers: bool,
}

type Operands<'a> = &'a mut dyn Iterator<Item = ExprId>;

impl Program {
    /// The tree that has one operation in each statement.
    pub(super) fn to_tree(&self, in_registers: bool) -> Tree {
        self.write(in_registers, |writer, routine| {
            routine.blocks.iter().map(|block| writer.block(block)).collect()
        })
    }

    /// The tree whose blocks `blocks` writes. `in_registers` makes registers of the temporaries.
    pub fn write(
        &self,
        in_registers: bool,
        blocks: impl Fn(&Writer, &Routine) -> Vec<BlockId>,
    ) -> Tree {
        let build = &promoted::Builder::default();
        build.avoid(self.names.clone());
        let routines = self.routines.iter().map(|routine| {
            let Routine { kind, name, parent, frame, temps, span, .. } = routine;
            let slots = frame.slots.iter().map(|slot| build.add(slot.clone()));
            let frame = build.frame(frame.level, frame.size, frame.contents, slots);
            let blocks = blocks(&Writer { build, names: temps, in_registers }, routine);
            build.at(*span, || build.routine(*kind, name, *parent, frame, blocks))
        });
        build.finish(build.program(self.ports.iter().map(|port| build.add(port.clone())), routines))
    }
}

impl Writer<'_> {
    fn block(&self, Block { label, stmts, end, span }: &Block) -> BlockId {
        let leaves = |atoms: Vec<&Atom>| {
            atoms.into_iter().map(|atom| self.atom(atom)).collect::<Vec<_>>().into_iter()
        };
        let stmts = stmts.iter().map(|(stmt, span)| {
            self.build.at(*span, || self.stmt(stmt, &mut leaves(stmt.atoms())))
        });
        self.build.block(
            label,
            stmts,
            self.build.at(*span, || self.jump(end, &mut leaves(end.atoms()))),
        )
    }

    /// A statement.
    pub fn stmt(&self, stmt: &Stmt, operands: Operands) -> StmtId {
        let build = self.build;
        match stmt {
            Stmt::Set(temp, Value::Read(how)) => build.read(*how, self.temp(*temp)),
            Stmt::Set(temp, value) => build.assign(self.temp(*temp), self.value(value, operands)),
            Stmt::Store(place, _) => build.assign(self.place(place, operands), next(operands)),
            Stmt::Call(call) => build.call(call.callee, self.arguments(call, operands)),
            Stmt::Write(how, _) => build.write(*how, next(operands)),
            Stmt::PutText(text) => build.put_text(text),
        }
    }

    /// The end of a block.
    pub fn jump(&self, jump: &Jump, operands: Operands) -> JumpId {
        let build = self.build;
        match jump {
            Jump::Goto(target) => build.goto(target),
            Jump::Branch(_, op, _, [yes, no]) => {
                build.branch(build.binary(next(operands), *op, next(operands)), yes, no)
            }
            Jump::Return(None) => build.return_(),
            Jump::Return(Some(_)) => build.result(next(operands)),
            Jump::Fail(trap) => build.fail(*trap),
        }
    }

    /// What a statement computes.
    pub fn value(&self, value: &Value, operands: Operands) -> ExprId {
        let build = self.build;
        match value {
            Value::Copy(_) => next(operands),
            Value::Binary(_, op, _) => build.binary(next(operands), *op, next(operands)),
            Value::Load(place) => build.load(self.place(place, operands)),
            Value::Checked(_, low, high) => build.checked(next(operands), *low, *high),
            Value::Apply(call) => build.apply(call.callee, self.arguments(call, operands)),
            // Reading is a statement of its own, so the verifier refuses this.
            Value::Read(how) => build.apply(how.word(), []),
        }
    }

    /// An operand.
    pub fn atom(&self, atom: &Atom) -> ExprId {
        match atom {
            Atom::Number(number) => self.build.number(number),
            Atom::Temp(temp) => self.build.load(self.temp(*temp)),
        }
    }

    /// A temporary, as a place.
    pub fn temp(&self, Temp(index): Temp) -> PlaceId {
        // Code that fails its verifier must still print, as evidence against its pass.
        let name = self.names.get(index).copied().unwrap_or_else(|| "missing".into());
        if self.in_registers { self.build.register(name) } else { self.build.temporary(name) }
    }

    fn place(&self, Place { name, level, offset, index }: &Place, operands: Operands) -> PlaceId {
        match index {
            Some(_) => self.build.element(name, *level, *offset, next(operands)),
            None => self.build.variable(name, *level, *offset),
        }
    }

    fn arguments(&self, call: &Call, operands: Operands) -> Vec<ExprId> {
        call.arguments.iter().map(|argument| self.value(argument, operands)).collect()
    }
}

fn next(operands: Operands) -> ExprId {
    operands.next().expect("there is an operand for each atom")
}
