//! Chooses x86 instructions for L_lambda. Their operands are still variables.
//!
//! ```text
//! (set! x (+ a b))                   =>   movq a, x
//!                                         addq b, x
//! (set! y (vector-ref pair 1))       =>   movq 16(^pair), y
//! (set! p (allocate Word Pointer))   =>   movq free_ptr(%rip), ^p
//!                                         addq $24, free_ptr(%rip)
//!                                         movq $261, 0(^p)
//! ```
//!
//! An object is a header and then its fields. `runtime/collect.s` shows the bits of a header.

use foldhash::HashMap;
use rungs_framework::{Context, Diagnostic, Name, Pass, Span, pass};
use rungs_machines::x86::BinaryOp::{Add, And, Cmp, Imul, Lea, Shr, Sub};
use rungs_machines::x86::Instruction::{Call, Conclusion, JumpIf, TailJump};
use rungs_machines::x86::Register::{self, R15, Rax};
use rungs_machines::x86::{Base, UnaryOp, Variable};
use rungs_machines::x86::{Callee, Condition, Global, Line, Operand, Routine, Section, Size};
use rungs_passes::lambda::c::{self, Atom, AtomId, Expr, Stmt, Tail};
use rungs_passes::lambda::{Arithmetic, Kind};

use super::coder::{Coder, immediate};
use super::frames::WORD_BYTES;
use super::{Draft, Selected};
use crate::Selects;

/// Where each part of a header starts, and how many bits it has.
const LENGTH: (i64, u32) = (1, 6);
const POINTERS: (i64, u32) = (7, 50);
const ARITY: (i64, u32) = (57, 5);

/// The pass `select-instructions`.
#[derive(Clone)]
pub struct SelectInstructions;

/// Chooses x86 instructions, whose operands are still variables.
#[pass("select-instructions")]
impl SelectInstructions {
    fn run(&mut self, tree: &c::Tree, _: &Context) -> Result<Draft<Selected>, Diagnostic> {
        let c::Program { functions, main } = &tree[&tree.root()];
        let (variables, constants) = Default::default();
        let mut selector =
            Selector { tree, out: Coder::new(tree.names(), *main), variables, constants };
        functions.iter().for_each(|function| selector.visit(function, Selector::function));
        Ok(selector.out.finish())
    }
}

struct Selector<'a> {
    tree: &'a c::Tree,
    out: Coder,
    variables: HashMap<Name, Variable>,
    /// The label of each constant closure, by its code and its arity.
    constants: HashMap<(Name, u32), Name>,
}

impl<'a> Selects<'a, c::Language> for Selector<'a> {
    fn tree_and_span(&mut self) -> (&'a c::Tree, &mut Span) {
        (self.tree, &mut self.out.span)
    }
}

impl Selector<'_> {
    fn function(&mut self, c::Function { name, parameters, locals, blocks }: &c::Function) {
        self.out.open(*name, 0);
        let declare = |&(x, kind): &(Name, Kind)| (x, self.out.variable(x, kind == Kind::Pointer));
        self.variables = parameters.iter().chain(locals).map(declare).collect();
        for ((parameter, _), register) in parameters.iter().zip(Register::ARGUMENTS) {
            self.out.copy(register, self.variables[parameter]);
        }
        self.visit_blocks(
            blocks,
            |this, label| this.out.label(label),
            Self::stmt,
            |this, tail, _| this.tail(tail),
        );
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Assign { name, value } => self.expr(value, self.variables[name].into()),
            Stmt::Discard { value } => self.expr(value, Rax.into()),
            Stmt::Put { tuple, index, value } => {
                let field = field(self.atom(tuple), *index);
                self.out.copy(self.atom(value), field);
            }
            Stmt::Collect { bytes } => {
                self.out.call_runtime(Routine::Collect, [R15.into(), i64::from(*bytes).into()]);
            }
        }
    }

    fn tail(&mut self, tail: &Tail) {
        match tail {
            Tail::Goto { target } => self.out.goto(*target),
            Tail::Branch { op, left, right, then, otherwise } => {
                self.out.branch(
                    self.atom(left),
                    (*op).into(),
                    self.atom(right),
                    [*then, *otherwise],
                );
            }
            Tail::IfRoom { bytes, then, otherwise } => {
                let then = self.out.block(*then);
                self.out.compute(
                    global(Global::FreePtr),
                    Add,
                    i64::from(*bytes).into(),
                    Rax.into(),
                );
                self.out.emit(Cmp.q(global(Global::FromspaceEnd), Rax));
                self.out.emit(JumpIf(Condition::Be, then));
                self.out.goto(*otherwise);
            }
            Tail::Return { value } => {
                self.expr(value, Rax.into());
                self.out.emit(Conclusion);
            }
            Tail::TailCall { callee, arguments } => {
                let callee = self.prepare_call(callee, arguments);
                self.out.emit(TailJump(callee));
            }
        }
    }

    fn expr(&mut self, expr: &c::ExprId, to: Operand) {
        self.visit(expr, |this, expr| match expr {
            Expr::Atomic { atom } => this.out.copy(this.atom(atom), to),
            Expr::Read => {
                this.out.call_runtime(Routine::ReadInt, []);
                this.out.copy(Rax, to);
            }
            Expr::Negate { operand } => {
                this.out.copy(this.atom(operand), to);
                this.out.emit(UnaryOp::Neg.q(to));
            }
            Expr::Compute { op, left, right } => {
                let op = match op {
                    Arithmetic::Add => Add,
                    Arithmetic::Sub => Sub,
                    Arithmetic::Mul => Imul,
                };
                this.out.compute(this.atom(left), op, this.atom(right), to);
            }
            Expr::Compare { op, left, right } => {
                this.out.compare(this.atom(left), (*op).into(), this.atom(right), to);
            }
            Expr::Allocate { fields } => this.allocate(0, fields, to),
            Expr::AllocateClosure { arity, fields } => this.allocate(*arity, fields, to),
            // Only `-O` makes these.
            Expr::ConstantClosure { arity, function } => this.constant(*arity, *function, to),
            Expr::Get { tuple, index } => this.out.copy(field(this.atom(tuple), *index), to),
            Expr::Length { tuple } => this.part_of_header(tuple, LENGTH, to),
            Expr::Arity { closure } => this.part_of_header(closure, ARITY, to),
            Expr::FunRef { function } => {
                let code = Operand::global(this.out.function(*function));
                this.out.emit(Lea.q(code, to));
            }
            Expr::Call { callee, arguments } => {
                let callee = this.prepare_call(callee, arguments);
                this.out.emit(Call(callee));
                this.out.copy(Rax, to);
            }
        });
    }

    fn prepare_call(&mut self, callee: &c::CalleeId, arguments: &[AtomId]) -> Callee {
        let arguments: Vec<Operand> = arguments.iter().map(|it| self.atom(it)).collect();
        self.out.pass_arguments(arguments);
        match self.tree[callee] {
            // Only `-O` calls a function by its name.
            c::Callee::Direct { function } => Callee::Label(self.out.function(function)),
            c::Callee::Indirect { variable } => Callee::Indirect(self.variables[&variable].into()),
        }
    }

    // ANCHOR: allocate
    fn allocate(&mut self, arity: u32, fields: &[Kind], to: Operand) {
        let bytes = WORD_BYTES * (1 + fields.len() as i64);
        self.out.copy(global(Global::FreePtr), to);
        self.out.emit(Add.q(bytes, global(Global::FreePtr)));
        self.out.copy(header(arity, fields), word_of(to, 0));
    }
    // ANCHOR_END: allocate

    fn constant(&mut self, arity: u32, function: Name, to: Operand) {
        let label = *self.constants.entry((function, arity)).or_insert_with(|| {
            let (label, code) = (self.out.fresh("closure"), self.out.function(function));
            let words =
                [Line::Number(Size::Quad, header(arity, &[Kind::Word])), Line::Address(code)];
            self.out.data(Section::Data, label, words);
            label
        });
        self.out.emit(Lea.q(Operand::global(label), to));
    }

    fn part_of_header(&mut self, object: &AtomId, (start, bits): (i64, u32), to: Operand) {
        self.out.copy(word_of(self.atom(object), 0), to);
        self.out.emit(Shr.q(start, to));
        self.out.emit(And.q((1_i64 << bits) - 1, to));
    }

    fn atom(&self, atom: &AtomId) -> Operand {
        match &self.tree[atom] {
            Atom::Number { value } => immediate(value),
            Atom::Var { name } => self.variables[name].into(),
        }
    }
}

fn header(arity: u32, fields: &[Kind]) -> i64 {
    let pointers = fields.iter().rfold(0, |bits, &it| bits << 1 | i64::from(it == Kind::Pointer));
    i64::from(arity) << ARITY.0 | pointers << POINTERS.0 | (fields.len() as i64) << LENGTH.0 | 1
}

fn field(object: Operand, index: u32) -> Operand {
    word_of(object, 1 + i64::from(index))
}

fn word_of(object: Operand, word: i64) -> Operand {
    match object {
        Operand::Variable(pointer) => Operand::at(WORD_BYTES * word, pointer),
        // Only a selector of one's own keeps an object in a register.
        Operand::Register(pointer) => Operand::at(WORD_BYTES * word, pointer),
        // Only a wrong pass takes a number for an object, and that traps.
        _ => Operand::at(0, Base::None),
    }
}

fn global(global: Global) -> Operand {
    Operand::global(global.word())
}
