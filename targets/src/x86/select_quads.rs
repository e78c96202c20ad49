//! Chooses x86 instructions for three-address code. Its temporaries become variables.
//!
//! ```text
//! %t := x[0:1]            =>   movq main.frame+8(%rip), t
//! a[1:0 + %i] := %t            movq i, %rax
//!                              salq $3, %rax
//!                              addq main.display+8(%rip), %rax
//!                              movq t, 0(%rax)
//! ```

use foldhash::HashSet;
use rungs_framework::{Context, Diagnostic, Name, Op, Pass, Reading, Span, Trap, Writing, pass};
use rungs_machines::x86::BinaryOp::{Add, And, Cmp, Imul, Lea, Or, Sal, Sub};
use rungs_machines::x86::Instruction::{self, Conclusion, JumpIf, Plain};
use rungs_machines::x86::Register::{self, Rax, Rbp, Rdx};
use rungs_machines::x86::Routine as Runtime;
use rungs_machines::x86::{Address, Base, Callee, Condition, Line, Operand, PlainOp, Section};
use rungs_machines::x86::{UnaryOp, Variable};
use rungs_passes::ir::Contents;
use rungs_passes::quads::{Atom, Call, Jump, Place, Program, Routine, Stmt, Value};

use super::coder::{Coder, immediate};
use super::frames::{DISPLAY, MAIN_FRAME, MORE_ARGUMENTS, WORD_BYTES};
use super::runtime::TRAPS;
use super::{Draft, Selected};
use crate::SelectsQuads;

/// The pass `select` for x86 under `-O`.
#[derive(Clone)]
pub struct SelectQuads;

/// Chooses x86 instructions, whose operands are still variables.
#[pass("select")]
impl SelectQuads {
    fn run(&mut self, program: &Program, context: &Context) -> Result<Draft<Selected>, Diagnostic> {
        let Program { ports, routines, names } = program;
        if !ports.is_empty() {
            return Err(refusal("has no in/out frame, so that needs the pass `lower-in-out`"));
        }
        let main = routines.last().expect("there is a main routine");
        let mut out = Coder::new(names.clone(), main.name);
        reserve_data(routines, &mut out);
        let parents: HashSet<Name> = routines.iter().filter_map(|routine| routine.parent).collect();
        for routine in routines {
            Selector::open(routine, &mut out, context).routine(parents.contains(&routine.name));
        }
        Ok(out.finish())
    }
}

fn refusal(lacks: &str) -> Diagnostic {
    Diagnostic::error("target", format!("x86 {lacks}"))
}

fn reserve_data(routines: &[Routine], out: &mut Coder) {
    let most = |measure: fn(&Routine) -> usize| routines.iter().map(measure).max().unwrap_or(0);
    let variables = most(|it| if it.frame.level == 0 { it.frame.size } else { 0 });
    let levels = most(|it| if it.frame.level > 1 { it.frame.level as usize } else { 0 });
    let arguments = most(|it| it.frame.parameters().skip(Register::ARGUMENTS.len()).count());
    for (label, words) in [(MAIN_FRAME, variables), (DISPLAY, levels), (MORE_ARGUMENTS, arguments)]
    {
        if words > 0 {
            out.data(Section::Bss, label.into(), [Line::Zero(words as u64 * WORD_BYTES as u64)]);
        }
    }
}

struct Selector<'a> {
    routine: &'a Routine,
    out: &'a mut Coder,
    context: &'a Context,
    temps: Vec<Operand>,
    /// What the display held for this level, if the routine changes that.
    old_display: Option<Operand>,
}

impl SelectsQuads for Selector<'_> {
    fn span(&mut self) -> &mut Span {
        &mut self.out.span
    }
}

/// Routines and statements.
impl<'a> Selector<'a> {
    fn open(routine: &'a Routine, out: &'a mut Coder, context: &'a Context) -> Self {
        let words = if routine.frame.level == 0 { 0 } else { routine.frame.size };
        out.span = routine.span;
        out.open(routine.name, words as u32 * WORD_BYTES as u32);
        let temps = routine.temps.iter().map(|&name| out.variable(name, false).into()).collect();
        Self { routine, out, context, temps, old_display: None }
    }

    fn routine(&mut self, is_parent: bool) {
        let Routine { frame, blocks, .. } = self.routine;
        if frame.level > 0 && frame.contents == Contents::Zeroed {
            self.refuse("does not zero a routine's frame, so `frame-layout` must");
        }
        for (position, offset) in frame.parameters().enumerate() {
            self.out.copy(argument(position), self.own_word(offset));
        }
        if frame.level > 0 && is_parent {
            let (old, entry) = (self.fresh("display"), data(DISPLAY, frame.level.into()));
            self.out.copy(entry, old);
            self.out.emit(Lea.q(self.own_word(0), entry));
            self.old_display = Some(old);
        }
        self.visit_blocks(
            blocks,
            |this, label| this.out.label(label),
            Self::stmt,
            |this, end, _| this.end(end),
        );
    }

    fn end(&mut self, end: &Jump) {
        match end {
            Jump::Goto(target) => self.out.goto(*target),
            Jump::Branch(left, op, right, targets) => {
                self.out.branch(self.atom(left), *op, self.atom(right), *targets);
            }
            Jump::Return(_) if self.routine.frame.level == 0 => {
                self.out.call_runtime(Runtime::Exit, [0.into()]);
                self.out.emit(Plain(PlainOp::Ud2));
            }
            Jump::Return(result) => {
                if let Some(old) = self.old_display {
                    self.out.copy(old, data(DISPLAY, self.routine.frame.level.into()));
                }
                result.iter().for_each(|result| self.out.copy(self.atom(result), Rax));
                self.out.emit(Conclusion);
            }
            Jump::Fail(trap) if TRAPS.contains(trap) => self.jump(routine_for(*trap)),
            Jump::Fail(trap) => self.refuse(&format!("has no routine for the trap `{trap}`")),
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Set(temp, value) => self.value(value, self.temps[temp.0]),
            Stmt::Store(place, atom) => {
                let word = self.place(place);
                self.out.copy(self.atom(atom), word);
            }
            Stmt::Call(call) => self.call(call),
            Stmt::Write(how, atom) => {
                let routine = match how {
                    Writing::Line => Runtime::PrintLine,
                    Writing::Number => Runtime::PrintInt,
                    Writing::Unsigned => Runtime::PrintUnsigned,
                    Writing::Byte => Runtime::PrintByte,
                };
                self.out.call_runtime(routine, [self.atom(atom)]);
            }
            Stmt::PutText(text) => {
                for &byte in text.bytes() {
                    self.out.call_runtime(Runtime::PrintByte, [i64::from(byte).into()]);
                }
            }
        }
    }

    fn call(&mut self, Call { callee, arguments }: &Call) {
        for (position, value) in arguments.iter().enumerate() {
            self.value(value, argument(position));
        }
        let callee = self.out.function(*callee);
        self.out.emit(Instruction::Call(Callee::Label(callee)));
    }

    fn jump(&mut self, label: Name) {
        self.out.emit(Instruction::Jump(Callee::Label(label)));
    }

    fn jump_if(&mut self, left: Operand, condition: Condition, right: i64, label: Name) {
        self.out.emit(Cmp.q(right, left));
        self.out.emit(JumpIf(condition, label));
    }

    fn refuse(&self, lacks: &str) {
        self.context.report(refusal(lacks).at(self.out.span));
    }
}

/// Values.
impl Selector<'_> {
    fn value(&mut self, value: &Value, to: Operand) {
        match value {
            Value::Copy(atom) => self.out.copy(self.atom(atom), to),
            Value::Binary(left, op, right) => {
                self.binary(self.atom(left), *op, self.atom(right), to)
            }
            Value::Load(place) => {
                let word = self.place(place);
                self.out.copy(word, to);
            }
            Value::Checked(atom, low, high) => {
                self.out.copy(self.atom(atom), to);
                self.jump_if(to, Condition::L, (*low).into(), routine_for(Trap::Bounds));
                self.jump_if(to, Condition::G, (*high).into(), routine_for(Trap::Bounds));
            }
            Value::Apply(call) => {
                self.call(call);
                self.out.copy(Rax, to);
            }
            Value::Read(how) => {
                let routine = match how {
                    Reading::Number => Runtime::ReadInt,
                    Reading::Unsigned => Runtime::ReadUnsigned,
                    Reading::Byte => Runtime::ReadByte,
                };
                self.out.call_runtime(routine, []);
                self.out.copy(Rax, to);
            }
        }
    }

    fn binary(&mut self, left: Operand, op: Op, right: Operand, to: Operand) {
        match op {
            Op::Add => self.out.compute(left, Add, right, to),
            Op::Sub => self.out.compute(left, Sub, right, to),
            Op::Mul => self.out.compute(left, Imul, right, to),
            Op::And => self.out.compute(left, And, right, to),
            Op::Or => self.out.compute(left, Or, right, to),
            Op::Div | Op::UnsignedDiv => self.divide(left, op == Op::Div, right, to),
            _ => self.out.compare(left, op, right, to),
        }
    }

    /// The processor faults on a divisor of 0, and on the most negative number divided by -1.
    fn divide(&mut self, left: Operand, is_signed: bool, right: Operand, to: Operand) {
        // In a variable, the divisor is kept out of `%rdx`.
        let divisor = self.fresh("divisor");
        let may_be = |number| !matches!(right, Operand::Immediate(other) if other != number);
        self.out.copy(right, divisor);
        if may_be(0) {
            self.jump_if(divisor, Condition::E, 0, routine_for(Trap::Divide));
        }
        self.out.copy(left, Rax);
        if is_signed && may_be(-1) {
            let divide = self.out.fresh("divide");
            self.jump_if(divisor, Condition::Ne, -1, divide);
            self.out.emit(UnaryOp::Neg.q(Rax));
            self.out.copy(1, divisor);
            self.out.emit(Line::Label(divide));
        }
        if is_signed {
            self.out.emit(Plain(PlainOp::Cqto));
            self.out.emit(UnaryOp::Idiv.q(divisor));
        } else {
            self.out.copy(0, Rdx);
            self.out.emit(UnaryOp::Div.q(divisor));
        }
        self.out.copy(Rax, to);
    }

    /// A word of a frame. Its address may be in `%rax`.
    fn place(&mut self, &Place { level, offset, ref index, .. }: &Place) -> Operand {
        let (own, entry) = (self.routine.frame.level, data(DISPLAY, level.into()));
        match index.as_ref().map(|index| self.atom(index)) {
            None if level == 0 => return data(MAIN_FRAME, offset.into()),
            None if level == own => return self.own_word(offset),
            None => self.out.copy(entry, Rax),
            Some(index) if level == 0 || level == own => {
                let start = self.fresh("frame");
                let word = if level == 0 { data(MAIN_FRAME, 0) } else { self.own_word(0) };
                self.out.emit(Lea.q(word, start));
                self.element(start, index);
            }
            Some(index) => self.element(entry, index),
        }
        Operand::at(WORD_BYTES * i64::from(offset), Rax)
    }

    fn element(&mut self, frame: Operand, index: Operand) {
        self.out.copy(index, Rax);
        self.out.emit(Sal.q(i64::from(WORD_BYTES.ilog2()), Rax));
        self.out.emit(Add.q(frame, Rax));
    }

    fn own_word(&self, offset: i32) -> Operand {
        Operand::at(WORD_BYTES * (i64::from(offset) - self.routine.frame.size as i64), Rbp)
    }

    fn atom(&self, atom: &Atom) -> Operand {
        match atom {
            Atom::Number(number) => immediate(number),
            Atom::Temp(temp) => self.temps[temp.0],
        }
    }

    fn fresh(&mut self, like: &str) -> Operand {
        Variable { name: self.out.fresh(like), is_pointer: false }.into()
    }
}

fn argument(position: usize) -> Operand {
    match position.checked_sub(Register::ARGUMENTS.len()) {
        None => Register::ARGUMENTS[position].into(),
        Some(beyond) => data(MORE_ARGUMENTS, beyond as i64),
    }
}

fn data(label: &str, word: i64) -> Operand {
    let (label, displacement) = (Some(label.into()), WORD_BYTES * word);
    Operand::Memory(Address { label, displacement, base: Base::Rip, index: None })
}

fn routine_for(trap: Trap) -> Name {
    format!("trap_{trap}").as_str().into()
}
