//! Chooses UM instructions for code whose values are in registers already. `-O` uses it.
//!
//! ```text
//! $r1 := $r1 - $r2   =>   nand    r3, r1, r1
//!                         add     r3, r3, r2
//!                         nand    r1, r3, r3
//! ```
//!
//! r3 and r4 are kept back. Where two are too few, r0 is borrowed, and is 0 again before any jump.

use rungs_framework::{Context, Diagnostic, Name, Op, Pass, Span, Writing, pass};
use rungs_machines::um::Operator::{Add, Amend, Cmov, Div, Index, Mul, Nand};
use rungs_machines::um::{Instruction, Operator, Register};
use rungs_machines::{Instruction as _, Mark};
use rungs_passes::quads::number_last;
use rungs_passes::quads::{Allocated, Atom, Call, Jump, Place, Routine, Stmt, Temp, Value};

use super::coder::{Coder, Outcome, bits};
use super::frames::{DATA, LINK, REGISTERS, RESULT, RIGHT, SCRATCH, SPARE, ZERO};
use super::runtime::{DIVISION_BY_ZERO, SIGNED_DIVIDE};
use crate::{Object, SelectsQuads};

const TOP_BIT: u32 = 1 << 31;

/// The pass `select` for UM under `-O`.
#[derive(Clone)]
pub struct SelectRegisters;

/// Chooses UM instructions for values that are in registers.
#[pass("select")]
impl SelectRegisters {
    fn run(
        &mut self,
        Allocated(program): &Allocated,
        context: &Context,
    ) -> Result<Object<Instruction>, Diagnostic> {
        let code = Coder::new(program.into(), program.names.clone(), context);
        let (main, others) = program.routines.split_last().expect("there is a main routine");
        if !program.ports.is_empty() {
            code.out.refuse_ports();
            return Ok(code.out.finish());
        }
        let mut selector = Selector { code, free: REGISTERS.free_in(program) };
        [main].into_iter().chain(others).for_each(|routine| selector.routine(routine));
        selector.code.finish()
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
    fn routine(&mut self, Routine { name, blocks, span, .. }: &Routine) {
        self.code.out.span = *span;
        self.code.open(*name);
        self.visit_blocks(blocks, |this, label| this.code.out.label(label), Self::stmt, Self::end);
        self.code.close();
    }

    fn end(&mut self, end: &Jump, next: Option<Name>) {
        match end {
            Jump::Goto(target) if next == Some(*target) => {}
            Jump::Goto(target) => self.code.goto(*target),
            Jump::Branch(left, op, right, [yes, no]) => {
                let outcome = self.compare(left, *op, right);
                let (if_not_zero, if_zero) = outcome.order(*yes, *no);
                self.code.branch(outcome.register, if_not_zero, if_zero);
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

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Set(temp, value) => self.set(self.register(*temp), value),
            Stmt::Store(place, Atom::Temp(value)) => {
                self.address(place);
                self.code.op(Amend, DATA, SCRATCH, self.register(*value));
            }
            Stmt::Store(..) => self.code.out.refuse("stores only from a register"),
            Stmt::Call(call) => self.call(call),
            // Only a language or a pass of one's own prints bytes under `-O`.
            Stmt::Write(Writing::Byte, Atom::Temp(value)) => {
                self.code.write_byte(self.register(*value), SPARE)
            }
            // Only a language or a pass of one's own prints bytes under `-O`.
            Stmt::Write(Writing::Byte, Atom::Number(number)) => match number.to() {
                Some(byte) => self.code.put_bytes(&[byte]),
                None => {
                    self.code.constant_alone(SPARE, bits(number));
                    self.code.write_byte(SPARE, SPARE);
                }
            },
            Stmt::Write(how, atom) => {
                self.copy(RESULT, atom);
                self.code.write_number(*how);
            }
            Stmt::PutText(text) => self.code.put_bytes(text.bytes()),
        }
    }

    fn set(&mut self, to: Register, value: &Value) {
        match value {
            Value::Copy(atom) => self.copy(to, atom),
            Value::Binary(left, op, right) => self.binary(to, left, *op, right),
            Value::Load(place) => {
                self.address(place);
                self.code.op(Index, to, DATA, SCRATCH);
            }
            Value::Checked(atom, low, high) => {
                self.copy(to, atom);
                let distance = self.minus(to, low.cast_unsigned());
                self.code.check_distance(distance, *low, *high, SPARE);
            }
            Value::Apply(call) => {
                self.call(call);
                self.move_(to, RESULT);
            }
            Value::Read(how) => {
                self.code.read(*how);
                self.move_(to, RESULT);
            }
        }
    }

    /// The arguments that are in registers go first. That frees one for the others to pass through.
    fn call(&mut self, Call { callee, arguments }: &Call) {
        let (top, mut others) = (self.code.shape().size, Vec::new());
        for (argument, offset) in arguments.iter().zip(self.code.parameters(*callee, top)) {
            match argument {
                Value::Copy(Atom::Temp(temp)) => self.code.store_at(offset, self.register(*temp)),
                _ => others.push((argument, offset)),
            }
        }
        for (argument, offset) in others {
            self.set(RESULT, argument);
            self.code.store_at(offset, RESULT);
        }
        let links = self.code.shape().links_to_parent_of(&self.code.shapes[*callee]);
        self.code.call(*callee, links, top);
    }

    /// Computes an address into [`SCRATCH`].
    fn address(&mut self, Place { level, offset, index, .. }: &Place) {
        let known = index.as_ref().and_then(Atom::number).map_or(0, bits);
        let links = self.code.shape().links_to(*level as usize);
        self.code.address(links, offset.cast_unsigned().wrapping_add(known));
        if let Some(Atom::Temp(index)) = index {
            self.code.op(Add, SCRATCH, SCRATCH, self.register(*index));
        }
    }
}

/// Arithmetic.
impl Selector<'_> {
    fn binary(&mut self, to: Register, left: &Atom, op: Op, right: &Atom) {
        let (left, op, right) = number_last(left, op, right);
        if op.compares() {
            return self.truth(to, left, op, right);
        }
        match (op, right.number().map(bits)) {
            (Op::Add, _) => self.apply(Add, to, left, right),
            (Op::Mul, Some(2)) => self.apply(Add, to, left, left),
            (Op::Mul | Op::And, _) => self.apply(Mul, to, left, right),
            (Op::Or, _) => {
                self.apply(Nand, SCRATCH, left, left);
                let right = self.held(right, SPARE);
                self.code.op(Nand, SPARE, right, right);
                self.code.op(Nand, to, SCRATCH, SPARE);
            }
            (Op::Sub, Some(number)) => {
                let opposite = i64::from(number.cast_signed().wrapping_neg());
                self.apply(Add, to, left, &opposite.into());
            }
            (Op::Sub, None) => self.subtract(to, left, right),
            (_, Some(0)) => self.code.goto(DIVISION_BY_ZERO.name.into()),
            (Op::UnsignedDiv, _) => {
                if let Atom::Temp(divisor) = right {
                    let divisor = self.register(*divisor);
                    self.code.goto_if_zero(divisor, DIVISION_BY_ZERO.name.into());
                }
                self.apply(Div, to, left, right);
            }
            (_, Some(divisor @ ..TOP_BIT)) => self.divide_by_positive(to, left, divisor),
            _ => self.divide(to, left, right),
        }
    }

    fn subtract(&mut self, to: Register, left: &Atom, right: &Atom) {
        let (left, right) = (self.held(left, SCRATCH), self.held(right, SPARE));
        self.code.op(Nand, SCRATCH, left, left);
        self.code.op(Add, SCRATCH, SCRATCH, right);
        self.code.op(Nand, to, SCRATCH, SCRATCH);
    }

    /// A register that holds `value - number`.
    fn minus(&mut self, value: Register, number: u32) -> Register {
        if number == 0 {
            return value;
        }
        self.code.add_constant(SPARE, value, number.wrapping_neg());
        SPARE
    }

    /// Divides the size of `left`, and gives the quotient its sign. That takes no jump.
    fn divide_by_positive(&mut self, to: Register, left: &Atom, divisor: u32) {
        let left = self.held(left, to);
        self.top_bit(left);
        self.code.op(Nand, SCRATCH, ZERO, ZERO);
        self.code.op(Cmov, SPARE, SCRATCH, SPARE);
        self.code.constant(SCRATCH, 1);
        self.code.op(Cmov, SCRATCH, SPARE, SPARE);
        // The sign is now in SCRATCH, as 1 or -1.
        self.code.op(Mul, to, left, SCRATCH);
        self.code.constant_alone(SPARE, divisor);
        self.code.op(Div, to, to, SPARE);
        self.code.op(Mul, to, to, SCRATCH);
    }

    /// The machine's own division is right if neither `left` nor `right - 1` has its top bit set.
    fn divide(&mut self, to: Register, left: &Atom, right: &Atom) {
        let [slow, quick, join] = ["signed", "unsigned", "join"].map(|it| self.code.out.fresh(it));
        // The complement of `right - 1` is `-right`.
        let divisor = self.held(right, SPARE);
        self.code.op(Nand, SCRATCH, ZERO, ZERO);
        self.code.op(Mul, SPARE, divisor, SCRATCH);
        self.apply(Nand, SCRATCH, left, left);
        self.code.op(Nand, SPARE, SCRATCH, SPARE);
        self.top_bit(SPARE);
        self.code.branch(SPARE, slow, quick);

        self.code.out.label(slow);
        self.divide_by_routine(to, left, right);
        self.code.goto(join);
        self.code.out.label(quick);
        self.apply(Div, to, left, right);
        self.code.out.label(join);
    }

    /// Meanwhile the registers that the routine changes wait in the runtime's first three words.
    fn divide_by_routine(&mut self, to: Register, left: &Atom, right: &Atom) {
        let main = self.code.shape().level;
        let kept = (0..).zip([RESULT, RIGHT, LINK]).filter(|&(_, register)| register != to);
        for (offset, register) in kept.clone() {
            self.code.address(main, offset);
            self.code.op(Amend, DATA, SCRATCH, register);
        }
        self.copy(SCRATCH, right);
        self.copy(RESULT, left);
        self.move_(RIGHT, SCRATCH);
        self.code.goto_if_zero(RIGHT, DIVISION_BY_ZERO.name.into());
        self.code.goto_and_link(SIGNED_DIVIDE.name.into());
        self.move_(to, RESULT);
        kept.for_each(|(offset, register)| self.code.load(register, main, offset));
    }

    /// Moves a word's top bit to the bottom of [`SPARE`].
    fn top_bit(&mut self, value: Register) {
        for (from, shift) in [(value, 16), (SPARE, 15)] {
            self.code.constant(SCRATCH, 1 << shift);
            self.code.op(Div, SPARE, from, SCRATCH);
        }
    }
}

/// Comparisons. An unsigned word is below another, which is not 0, just if their quotient is 0.
impl Selector<'_> {
    fn truth(&mut self, to: Register, left: &Atom, op: Op, right: &Atom) {
        let outcome = self.compare(left, op, right);
        let (if_not_zero, if_zero) = outcome.order(1, 0);
        self.move_(SPARE, outcome.register);
        self.code.constant(to, if_zero);
        self.code.constant(SCRATCH, if_not_zero);
        self.code.op(Cmov, to, SCRATCH, SPARE);
    }

    fn compare(&mut self, left: &Atom, op: Op, right: &Atom) -> Outcome {
        let (left, op, right) = number_last(left, op, right);
        if let (Atom::Number(left), Atom::Number(right)) = (left, right) {
            let holds = Instruction::WORD.apply(op, left, right).is_ok_and(|it| !it.is_zero());
            return Outcome { register: ZERO, inverted: holds };
        }
        let (a, is_signed) = (self.held(left, SCRATCH), op == op.signed());
        match (op.signed(), right) {
            (Op::Eq | Op::Ne, Atom::Number(number)) => {
                Outcome { register: self.minus(a, bits(number)), inverted: op == Op::Eq }
            }
            (Op::Eq | Op::Ne, _) => {
                self.subtract(SPARE, left, right);
                Outcome { register: SPARE, inverted: op == Op::Eq }
            }
            (order, Atom::Number(number)) => {
                let flipped = bits(number) ^ if is_signed { TOP_BIT } else { 0 };
                let inclusive = matches!(order, Op::Le | Op::Gt);
                let below = self.below(a, flipped.checked_add(inclusive.into()), is_signed);
                if matches!(order, Op::Lt | Op::Le) { below } else { below.opposite() }
            }
            (Op::Lt, Atom::Temp(b)) => self.less(a, self.register(*b), is_signed),
            (Op::Ge, Atom::Temp(b)) => self.less(a, self.register(*b), is_signed).opposite(),
            (Op::Gt, Atom::Temp(b)) => self.less(self.register(*b), a, is_signed),
            (_, Atom::Temp(b)) => self.less(self.register(*b), a, is_signed).opposite(),
        }
    }

    /// Whether a word, with its top bit flipped if it is signed, is below a bound, if there is one.
    fn below(&mut self, value: Register, bound: Option<u32>, is_signed: bool) -> Outcome {
        match bound {
            // Only a comparison that no earlier pass has decided is always true, or never.
            None | Some(0) => return Outcome { register: ZERO, inverted: bound.is_none() },
            Some(TOP_BIT) if is_signed => {
                self.top_bit(value);
                return Outcome { register: SPARE, inverted: false };
            }
            Some(bound) if is_signed => {
                self.code.constant(SCRATCH, TOP_BIT);
                self.code.constant_alone(SPARE, bound ^ TOP_BIT);
                self.code.op(Add, SPARE, SPARE, SCRATCH);
                self.code.op(Add, SCRATCH, value, SCRATCH);
                self.code.op(Div, SPARE, SCRATCH, SPARE);
            }
            Some(bound) => {
                self.code.constant(SCRATCH, bound);
                self.code.op(Div, SPARE, value, SCRATCH);
            }
        }
        Outcome { register: SPARE, inverted: true }
    }

    /// Leaves `right` in [`SPARE`] if `left` is less, and otherwise 0.
    fn less(&mut self, mut left: Register, right: Register, is_signed: bool) -> Outcome {
        if is_signed {
            self.code.add_constant(SPARE, right, TOP_BIT);
            self.code.op(Add, SCRATCH, left, SCRATCH);
            left = SCRATCH;
        } else {
            self.move_(SPARE, right);
        }
        self.code.constant(ZERO, 1);
        self.code.op(Cmov, ZERO, SPARE, SPARE);
        self.code.op(Div, SCRATCH, left, ZERO);
        self.code.constant(ZERO, 0);
        self.code.op(Cmov, SPARE, ZERO, SCRATCH);
        Outcome { register: SPARE, inverted: false }
    }
}

/// Operands.
impl Selector<'_> {
    /// One instruction, on two operands. It changes [`SPARE`] only for a second number.
    fn apply(&mut self, operator: Operator, to: Register, left: &Atom, right: &Atom) {
        let b = self.held(left, SCRATCH);
        let c = if left == right { b } else { self.held(right, SPARE) };
        self.code.op(operator, to, b, c);
    }

    fn move_(&mut self, to: Register, from: Register) {
        if to != from {
            self.code.copy(to, from);
        }
    }

    fn copy(&mut self, to: Register, atom: &Atom) {
        match atom {
            Atom::Number(number) => self.code.constant_alone(to, bits(number)),
            Atom::Temp(from) => self.move_(to, self.register(*from)),
        }
    }

    /// The register that holds an operand. A number other than 0 is loaded into `spare`.
    fn held(&mut self, atom: &Atom, spare: Register) -> Register {
        match atom {
            Atom::Temp(temp) => self.register(*temp),
            Atom::Number(number) if number.is_zero() => ZERO,
            Atom::Number(_) => {
                self.copy(spare, atom);
                spare
            }
        }
    }

    fn register(&self, Temp(number): Temp) -> Register {
        if self.free.contains(&number) {
            return number as Register;
        }
        self.code.out.refuse(&format!("has no register {number} to spare"));
        RESULT
    }
}
