//! Chooses TM instructions for code whose values are in registers already. `-O` uses it.
//!
//! ```text
//! $r1 := $r1 - 1                          LDA  1,-1(1)
//! if $r1 <> 0 goto loop.1 else …    =>    JNE  1,loop.1
//! ```
//!
//! Register 0 is kept back. It holds a number, an address or a difference for a moment.

use rungs_framework::{Context, Diagnostic, Int, Name, Op, Pass, pass};
use rungs_machines::tm::MemoryOp::{Jeq, Jge, Jlt, Ld, Lda, Ldc, St};
use rungs_machines::tm::RegisterOp::{Add, Div, In, Mul, Out, Sub};
use rungs_machines::tm::{Instruction, Register};
use rungs_machines::{Instruction as _, Mark};
use rungs_passes::quads::{Allocated, Atom, Call, Jump, Place, Routine, Stmt, Temp, Value};

use super::coder::{Coder, Shape, jump_for};
use super::frames::{FRAME, GLOBALS, LEFT, REGISTERS, RESULT, SCRATCH};
use super::runtime::UNSIGNED_DIVIDE;
use crate::Object;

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
        let shape = |Routine { name, frame, .. }: &Routine| {
            (
                *name,
                Shape {
                    level: frame.level as usize,
                    size: frame.size,
                    contents: frame.contents,
                    parameters: frame.parameters().collect(),
                },
            )
        };
        let code = Coder::new(
            program.routines.iter().map(shape).collect(),
            RESULT,
            program.names.clone(),
            context,
        );
        let (main, others) = program.routines.split_last().expect("there is a main routine");
        if !program.ports.is_empty() {
            code.out.refuse_ports();
            return Ok(code.finish());
        }
        let mut selector = Selector { code, has_calls: !others.is_empty() };
        selector.blocks(main);
        for routine in others {
            selector.code.out.span = routine.span;
            let check = selector.code.open(routine.name);
            selector.blocks(routine);
            selector.code.out.span = routine.span;
            selector.code.close(check);
        }
        Ok(selector.code.finish())
    }
}

struct Selector<'a> {
    code: Coder<'a>,
    has_calls: bool,
}

/// Statements.
impl Selector<'_> {
    fn blocks(&mut self, Routine { blocks, .. }: &Routine) {
        for (position, block) in blocks.iter().enumerate() {
            let next = blocks.get(position + 1).map(|next| next.label);
            self.code.out.label(block.label);
            for (stmt, span) in &block.stmts {
                self.code.out.span = *span;
                self.stmt(stmt);
            }
            self.code.out.span = block.span;
            match &block.end {
                Jump::Goto(target) => self.code.goto(*target, next),
                Jump::Branch(left, op, right, targets) => {
                    self.branch(left, *op, right, *targets, next)
                }
                Jump::Return(result) => {
                    result.iter().for_each(|result| self.copy(RESULT, result));
                    self.code.leave();
                }
                Jump::Fail(trap) => {
                    self.code.out.emit_marked(Instruction::halt(), Some(Mark::Trap(*trap)))
                }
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
        self.code.call(*callee, self.code.links_to(self.code.level(*callee) - 1), below);
    }

    fn address(&mut self, Place { level, offset, index, .. }: &Place) -> (i32, Register) {
        let frame = self.code.frame(self.code.links_to(*level as usize));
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
        if let (Atom::Number(_), Some(swapped), Atom::Temp(_)) = (left, op.swapped(), right) {
            return self.binary(to, right, swapped, left);
        }
        if op.compares() {
            let [yes, no, join] = ["true", "false", "join"].map(|stem| self.code.out.fresh(stem));
            self.branch(left, op, right, [yes, no], Some(yes));
            self.code.out.label(yes);
            self.code.based(Ldc, to, 1, 0);
            self.code.goto(join, None);
            self.code.out.label(no);
            self.code.based(Ldc, to, 0, 0);
            return self.code.out.label(join);
        }
        if op == Op::UnsignedDiv {
            self.copy(RESULT, right);
            self.copy(LEFT, left);
            self.code.jump_and_link(SCRATCH, UNSIGNED_DIVIDE.name);
            return self.code.based(Lda, to, 0, RESULT);
        }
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

    /// Compares exactly. A difference can overflow, but only if the operands differ in sign, and
    /// then their signs decide.
    fn branch(
        &mut self,
        left: &Atom,
        op: Op,
        right: &Atom,
        [yes, no]: [Name; 2],
        next: Option<Name>,
    ) {
        let swapped = op.swapped().expect("it compares");
        let a = match (left, right) {
            (Atom::Temp(left), _) => self.register(*left),
            (_, Atom::Temp(_)) => return self.branch(right, swapped, left, [yes, no], next),
            (Atom::Number(left), Atom::Number(right)) => {
                let fails =
                    Instruction::WORD.apply(op, left, right).is_ok_and(|truth| truth.is_zero());
                return self.code.goto(if fails { no } else { yes }, next);
            }
        };
        match (op, right.number().map(word)) {
            (Op::UnsignedLt | Op::UnsignedGt, _) => {
                let b = self.held(right, RESULT);
                self.below(if op == Op::UnsignedLt { [a, b] } else { [b, a] }, [yes, no], next);
            }
            (_, Some(0)) => self.on_sign(a, op, [yes, no], next),
            (Op::Eq | Op::Ne, _) => {
                self.binary(RESULT, left, Op::Sub, right);
                self.on_sign(RESULT, op, [yes, no], next);
            }
            (Op::Ge | Op::Gt, Some(_)) | (Op::Ge | Op::Le, None) => {
                self.branch(left, op.negated().expect("it is signed"), right, [no, yes], next);
            }
            (Op::Gt, None) => self.branch(right, Op::Lt, left, [yes, no], next),
            (Op::Le, Some(i32::MAX)) => self.code.goto(yes, next),
            (Op::Le, Some(bound)) => {
                self.branch(left, Op::Lt, &i64::from(bound + 1).into(), [yes, no], next)
            }
            (_, Some(bound)) => {
                // Below a positive bound is also all that is negative, and above a negative one all else.
                let (sure, target) = if bound > 0 { (Jlt, yes) } else { (Jge, no) };
                self.code.based(Lda, RESULT, bound.wrapping_neg(), a);
                self.code.jump(sure, RESULT, target);
                self.on_sign(a, Op::Lt, [yes, no], next);
            }
            (_, None) => {
                let b = self.held(right, RESULT);
                self.less([a, b], [yes, no], next);
            }
        }
    }

    /// Three steps decide, unless an operand is negative.
    fn less(&mut self, [a, b]: [Register; 2], [yes, no]: [Name; 2], next: Option<Name>) {
        let other = self.code.out.fresh("sign");
        // If the difference is negative, a < b unless a >= 0 > b. If not, a >= b unless a < 0 <= b.
        let negative = (b, yes, a, no);
        let not_negative = (a, no, b, yes);
        let (skip, first, second) = if next == Some(no) {
            (Jge, negative, not_negative)
        } else {
            (Jlt, not_negative, negative)
        };
        self.code.out.emit(Instruction::Registers(Sub, RESULT, a, b));
        self.code.jump(skip, RESULT, other);
        for ((one, usual, two, rare), is_last) in [(first, false), (second, true)] {
            self.code.jump(Jge, one, usual);
            self.on_sign(two, Op::Lt, [usual, rare], next.filter(|_| is_last));
            if !is_last {
                self.code.out.label(other);
            }
        }
    }

    /// Of two unsigned words that differ in their top bit, the one without it is below.
    fn below(&mut self, [a, b]: [Register; 2], [yes, no]: [Name; 2], next: Option<Name>) {
        let [high, alike] = ["sign", "alike"].map(|stem| self.code.out.fresh(stem));
        self.code.jump(Jlt, a, high);
        self.on_sign(b, Op::Lt, [yes, alike], None);
        self.code.out.label(high);
        self.code.jump(Jge, b, no);
        self.code.out.label(alike);
        self.code.out.emit(Instruction::Registers(Sub, RESULT, a, b));
        self.on_sign(RESULT, Op::Lt, [yes, no], next);
    }

    /// Branches on `register op 0`.
    fn on_sign(&mut self, register: Register, op: Op, [yes, no]: [Name; 2], next: Option<Name>) {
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
        if !REGISTERS.free.contains(&number)
            && (self.has_calls || !REGISTERS.free_without_calls.contains(&number))
        {
            self.code.out.refuse(&format!("has no register {number} to spare"));
        }
        number as Register
    }
}

fn word(number: &Int) -> i32 {
    number.to().expect("it fits the word")
}
