//! Chooses TM instructions for code whose values are in registers already. `-O` uses it.
//!
//! ```text
//! $r1 := $r1 - 1                          LDA  1,-1(1)
//! if $r1 <> 0 goto loop.1 else …    =>    JNE  1,loop.1
//! ```
//!
//! Register 0 is kept back. It holds a number, an address or a difference for a moment.

use rungs_framework::{Context, Diagnostic, Int, Name, Op, Pass, Span, pass};
use rungs_machines::tm::MemoryOp::{Jeq, Jge, Jlt, Ld, Lda, Ldc, St};
use rungs_machines::tm::RegisterOp::{Add, Div, In, Mul, Out, Sub};
use rungs_machines::tm::{Instruction, Register};
use rungs_machines::{Instruction as _, Mark};
use rungs_passes::quads::number_last;
use rungs_passes::quads::{Allocated, Atom, Call, Jump, Place, Routine, Stmt, Temp, Value};

use super::coder::{Coder, jump_for};
use super::frames::{FRAME, GLOBALS, LEFT, REGISTERS, RESULT, SCRATCH};
use super::runtime::UNSIGNED_DIVIDE;
use crate::{Object, SelectsQuads};

/// The pass `select` for TM under `-O`.
#[derive(Clone)]
pub struct SelectRegisters;

/// Chooses TM instructions for values that are in registers.
#[pass("select")]
impl SelectRegisters {
    fn run(
        &mut self,
        Allocated(program): &Allocated,
        context: &Context,
    ) -> Result<Object<Instruction>, Diagnostic> {
        let code = Coder::new(program.into(), RESULT, program.names.clone(), context);
        let (main, others) = program.routines.split_last().expect("there is a main routine");
        if !program.ports.is_empty() {
            code.out.refuse_ports();
            return Ok(code.finish());
        }
        let mut selector = Selector { code, free: REGISTERS.free_in(program) };
        selector.blocks(main);
        for routine in others {
            selector.code.out.span = routine.span;
            let check = selector.code.open(routine.name);
            selector.blocks(routine);
            selector.code.close(check);
        }
        Ok(selector.code.finish())
    }
}

struct Selector<'a> {
    code: Coder<'a>,
    /// The registers that `allocate` was free to use.
    free: Vec<usize>,
}

impl SelectsQuads for Selector<'_> {
    fn span(&mut self) -> &mut Span {
        &mut self.code.out.span
    }
}

/// Statements.
impl Selector<'_> {
    fn blocks(&mut self, Routine { blocks, .. }: &Routine) {
        self.visit_blocks(blocks, |this, label| this.code.out.label(label), Self::stmt, Self::end);
    }

    fn end(&mut self, end: &Jump, next: Option<Name>) {
        match *end {
            Jump::Goto(target) => self.code.goto(target, next),
            Jump::Branch(ref left, op, ref right, [yes, no]) => {
                self.branch(left, op, right, Exits { yes, no, next })
            }
            Jump::Return(ref result) => {
                result.iter().for_each(|result| self.copy(RESULT, result));
                self.code.leave();
            }
            Jump::Fail(trap) => {
                self.code.out.emit_marked(Instruction::halt(), Some(Mark::Trap(trap)))
            }
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Set(temp, value) => self.set(self.register(*temp), value),
            Stmt::Store(place, Atom::Temp(value)) => {
                let (offset, base) = self.address(place);
                self.code.based(St, self.register(*value), offset, base);
            }
            Stmt::Store(..) => self.code.out.refuse("stores only from a register"),
            Stmt::Call(call) => self.call(call),
            Stmt::Write(how, atom) => {
                let value = self.held(atom, RESULT);
                self.code.out.write(*how, Instruction::Registers(Out, value, 0, 0));
            }
            Stmt::PutText(_) => self.code.out.refuse_text(),
        }
    }

    fn set(&mut self, to: Register, value: &Value) {
        match value {
            Value::Copy(atom) => self.copy(to, atom),
            Value::Binary(left, op, right) => self.binary(to, left, *op, right),
            Value::Load(place) => {
                let (offset, base) = self.address(place);
                self.code.based(Ld, to, offset, base);
            }
            Value::Checked(atom, low, high) => {
                self.copy(to, atom);
                self.code.check(to, *low, *high, RESULT);
            }
            Value::Apply(call) => {
                self.call(call);
                self.code.based(Lda, to, 0, RESULT);
            }
            Value::Read(how) => self.code.out.read(*how, Instruction::Registers(In, to, 0, 0)),
        }
    }

    fn call(&mut self, Call { callee, arguments }: &Call) {
        let (below, places) = self.code.prepare(*callee, 0);
        for (argument, place) in arguments.iter().zip(places) {
            let value = match argument {
                Value::Copy(atom) => self.held(atom, RESULT),
                load => {
                    self.set(RESULT, load);
                    RESULT
                }
            };
            self.code.based(St, value, place, FRAME);
        }
        let links = self.code.shape().links_to_parent_of(&self.code.shapes[*callee]);
        self.code.call(*callee, links, below);
    }

    fn address(&mut self, Place { level, offset, index, .. }: &Place) -> (i32, Register) {
        let frame = self.code.frame(self.code.shape().links_to(*level as usize));
        match index {
            None => (*offset, frame),
            Some(Atom::Number(index)) => (offset.wrapping_add(word(index)), frame),
            Some(Atom::Temp(index)) if frame == GLOBALS => (*offset, self.register(*index)),
            Some(Atom::Temp(index)) => {
                self.code.out.emit(Instruction::Registers(
                    Add,
                    RESULT,
                    frame,
                    self.register(*index),
                ));
                (*offset, RESULT)
            }
        }
    }
}

/// Operators.
impl Selector<'_> {
    fn binary(&mut self, to: Register, left: &Atom, op: Op, right: &Atom) {
        let (left, op, right) = number_last(left, op, right);
        match op {
            _ if op.compares() => self.truth(to, left, op, right),
            Op::UnsignedDiv => {
                self.copy(RESULT, right);
                self.copy(LEFT, left);
                self.code.jump_and_link(SCRATCH, UNSIGNED_DIVIDE.name);
                self.code.based(Lda, to, 0, RESULT);
            }
            _ => self.arithmetic(to, left, op, right),
        }
    }

    fn arithmetic(&mut self, to: Register, left: &Atom, op: Op, right: &Atom) {
        // Two numbers are left only where they trap, and then the target is free to hold one.
        let left = self.held(left, if right.temp().is_some() { RESULT } else { to });
        let (operation, right) = match (op, right.number().map(word)) {
            (Op::Add, Some(number)) => return self.code.based(Lda, to, number, left),
            (Op::Sub, Some(number)) => {
                return self.code.based(Lda, to, number.wrapping_neg(), left);
            }
            (Op::Mul, Some(2)) => (Add, left),
            (Op::Add | Op::Or, _) => (Add, self.held(right, RESULT)),
            (Op::Mul | Op::And, _) => (Mul, self.held(right, RESULT)),
            (Op::Sub, _) => (Sub, self.held(right, RESULT)),
            _ => (Div, self.held(right, RESULT)),
        };
        self.code.out.emit(Instruction::Registers(operation, to, left, right));
        if op == Op::Or {
            let done = self.code.out.fresh("join");
            self.code.jump(Jeq, to, done);
            self.code.based(Ldc, to, 1, 0);
            self.code.out.label(done);
        }
    }

    /// Gives `to` 1 if a comparison holds, and otherwise 0.
    fn truth(&mut self, to: Register, left: &Atom, op: Op, right: &Atom) {
        let [yes, no, join] = ["true", "false", "join"].map(|stem| self.code.out.fresh(stem));
        self.branch(left, op, right, Exits { yes, no, next: Some(yes) });
        self.code.out.label(yes);
        self.code.based(Ldc, to, 1, 0);
        self.code.goto(join, None);
        self.code.out.label(no);
        self.code.based(Ldc, to, 0, 0);
        self.code.out.label(join);
    }
}

/// Where a comparison goes on.
#[derive(Clone, Copy)]
struct Exits {
    yes: Name,
    no: Name,
    /// The label that follows its code, and so needs no jump.
    next: Option<Name>,
}

impl Exits {
    /// Those of the opposite comparison.
    fn swapped(self) -> Self {
        Self { yes: self.no, no: self.yes, ..self }
    }

    /// The same, for code that more code follows.
    fn far(self) -> Self {
        Self { next: None, ..self }
    }
}

/// Comparisons. TM can only compare a register with 0, so it must subtract. A difference can
/// overflow, but only if the operands differ in sign, and then their signs decide.
impl Selector<'_> {
    fn branch(&mut self, left: &Atom, op: Op, right: &Atom, exits: Exits) {
        let (left, op, right) = number_last(left, op, right);
        if let (Atom::Number(left), Atom::Number(right)) = (left, right) {
            let fails = Instruction::WORD.apply(op, left, right).is_ok_and(|truth| truth.is_zero());
            return self.code.goto(if fails { exits.no } else { exits.yes }, exits.next);
        }
        let a = self.held(left, RESULT);
        match (op, right.number().map(word)) {
            (Op::UnsignedLt | Op::UnsignedGt, _) | (Op::Lt | Op::Le | Op::Gt | Op::Ge, None) => {
                let b = self.held(right, RESULT);
                match op {
                    Op::UnsignedLt => self.unsigned_less(a, b, exits),
                    Op::UnsignedGt => self.unsigned_less(b, a, exits),
                    Op::Lt => self.less(a, b, exits),
                    Op::Gt => self.less(b, a, exits),
                    Op::Ge => self.less(a, b, exits.swapped()),
                    _ => self.less(b, a, exits.swapped()),
                }
            }
            (_, Some(0)) => self.on_sign(a, op, exits),
            (Op::Lt, Some(bound)) => self.below(a, bound, exits),
            (Op::Ge, Some(bound)) => self.below(a, bound, exits.swapped()),
            (Op::Le, Some(bound)) => self.at_most(a, bound, exits),
            (Op::Gt, Some(bound)) => self.at_most(a, bound, exits.swapped()),
            // Equality is the one thing that overflow cannot spoil.
            _ => {
                self.arithmetic(RESULT, left, Op::Sub, right);
                self.on_sign(RESULT, op, exits);
            }
        }
    }

    /// Branches on `a <= bound`.
    fn at_most(&mut self, a: Register, bound: i32, exits: Exits) {
        match bound.checked_add(1) {
            Some(above) => self.below(a, above, exits),
            None => self.code.goto(exits.yes, exits.next),
        }
    }

    /// Branches on `a < bound`. The bound's sign is known, so one sign of the difference is sure.
    /// With the other, `a` is below the bound just if it is negative.
    fn below(&mut self, a: Register, bound: i32, exits: Exits) {
        if bound != 0 {
            let (sure, target) = if bound > 0 { (Jlt, exits.yes) } else { (Jge, exits.no) };
            self.code.based(Lda, RESULT, bound.wrapping_neg(), a);
            self.code.jump(sure, RESULT, target);
        }
        self.on_sign(a, Op::Lt, exits);
    }

    /// Branches on `a < b`. The case that is likely to go to the next label comes last.
    fn less(&mut self, a: Register, b: Register, exits: Exits) {
        let other = self.code.out.fresh("sign");
        self.code.out.emit(Instruction::Registers(Sub, RESULT, a, b));
        if exits.next == Some(exits.no) {
            self.code.jump(Jge, RESULT, other);
            self.confirm(a, b, exits.far());
            self.code.out.label(other);
            self.confirm(b, a, exits.swapped());
        } else {
            self.code.jump(Jlt, RESULT, other);
            self.confirm(b, a, exits.swapped().far());
            self.code.out.label(other);
            self.confirm(a, b, exits);
        }
    }

    /// A difference says that `low` is not above `high`. That is so unless `low >= 0 > high`.
    fn confirm(&mut self, low: Register, high: Register, exits: Exits) {
        self.code.jump(Jge, high, exits.yes);
        self.on_sign(low, Op::Lt, exits);
    }

    /// Of two unsigned words that differ in their top bit, the one without it is less.
    fn unsigned_less(&mut self, a: Register, b: Register, exits: Exits) {
        let [high, alike] = ["sign", "alike"].map(|stem| self.code.out.fresh(stem));
        self.code.jump(Jlt, a, high);
        self.on_sign(b, Op::Lt, Exits { no: alike, ..exits.far() });
        self.code.out.label(high);
        self.code.jump(Jge, b, exits.no);
        self.code.out.label(alike);
        self.code.out.emit(Instruction::Registers(Sub, RESULT, a, b));
        self.on_sign(RESULT, Op::Lt, exits);
    }

    /// Branches on `register op 0`.
    fn on_sign(&mut self, register: Register, op: Op, Exits { yes, no, next }: Exits) {
        if next == Some(yes) {
            return self.code.jump(jump_for(op.negated().expect("it is signed")), register, no);
        }
        self.code.jump(jump_for(op), register, yes);
        self.code.goto(no, next);
    }
}

/// Operands.
impl Selector<'_> {
    fn copy(&mut self, to: Register, atom: &Atom) {
        match atom {
            Atom::Number(number) => self.code.based(Ldc, to, word(number), 0),
            Atom::Temp(from) if self.register(*from) == to => {}
            Atom::Temp(from) => self.code.based(Lda, to, 0, self.register(*from)),
        }
    }

    /// The register that holds an operand. A number is loaded into `spare`.
    fn held(&mut self, atom: &Atom, spare: Register) -> Register {
        let register = atom.temp().map_or(spare, |temp| self.register(temp));
        self.copy(register, atom);
        register
    }

    fn register(&self, Temp(number): Temp) -> Register {
        if !self.free.contains(&number) {
            self.code.out.refuse(&format!("has no register {number} to spare"));
        }
        number as Register
    }
}

fn word(number: &Int) -> i32 {
    number.to().expect("it fits the word")
}
