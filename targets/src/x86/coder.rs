//! What both selectors write their functions with.

use foldhash::{HashMap, HashSet};
use rungs_framework::{Int, Name, Names, Op, Span};
use rungs_machines::x86::BinaryOp::{self, Cmp, Mov, Sub};
use rungs_machines::x86::Instruction::{Call, Jump, JumpIf, Set, ZeroExtend};
use rungs_machines::x86::Register::{self, Rax};
use rungs_machines::x86::{Callee, Condition, Line, Operand, Routine, Section, Size, Variable};

use super::frames::WORD_BYTES;
use super::{Draft, Function, Selected};

/// Collects a draft, and gives each instruction the present source position.
pub struct Coder {
    /// The source of the instructions that come next.
    pub span: Span,
    head: Vec<(Line, Span)>,
    functions: Vec<Function>,
    names: Names,
    /// The spelling of each function's name, and of each name within a function.
    spellings: HashMap<(Option<usize>, Name), Name>,
    taken: HashSet<Name>,
}

/// Names.
impl Coder {
    /// `names` is the supply of the program that is being translated, which starts at `main`.
    pub fn new(names: Names, main: Name) -> Self {
        let spellings = HashMap::from_iter([((None, main), "main".into())]);
        let (head, functions, taken) = Default::default();
        Self { span: Span::NONE, head, functions, names, spellings, taken }
    }

    /// The label of a function.
    pub fn function(&mut self, name: Name) -> Name {
        self.spell(None, name)
    }

    /// The label of one of this function's blocks.
    pub fn block(&mut self, name: Name) -> Name {
        self.spell(Some(self.functions.len()), name)
    }

    /// One of this function's variables.
    pub fn variable(&mut self, name: Name, is_pointer: bool) -> Variable {
        Variable { name: self.block(name), is_pointer }
    }

    /// A new label.
    pub fn fresh(&mut self, like: &str) -> Name {
        let stem = like.replace(|it: char| !it.is_ascii_alphanumeric(), "_");
        let lead = if stem.starts_with(|it: char| it.is_ascii_alphabetic()) { "" } else { "_" };
        let name = self.names.fresh([lead, &stem].concat().as_str());
        self.taken.insert(name);
        name
    }

    /// A name that the assembler takes: `is_even_.1` for `is-even?.1`. It ends in a number, as no
    /// label of the runtime does.
    fn spell(&mut self, scope: Option<usize>, name: Name) -> Name {
        if let Some(&known) = self.spellings.get(&(scope, name)) {
            return known;
        }
        let stem = name.stem();
        let is_plain = stem.starts_with(|it: char| it.is_ascii_alphabetic())
            && name.as_str().chars().all(|it| it.is_ascii_alphanumeric() || "_.".contains(it));
        let can_stay = is_plain && stem != name.as_str() && self.taken.insert(name);
        self.names.avoid(name);
        let spelling = if can_stay { name } else { self.fresh(stem) };
        self.spellings.insert((scope, name), spelling);
        spelling
    }
}

/// Lines.
impl Coder {
    /// Starts a function.
    pub fn open(&mut self, name: Name, stack_bytes: u32) {
        let mut function = Function::new(self.function(name), self.span);
        function.stack_bytes = stack_bytes;
        self.functions.push(function);
    }

    pub fn emit(&mut self, line: impl Into<Line>) {
        let line = line.into();
        let span = if matches!(line, Line::Label(_)) { Span::NONE } else { self.span };
        self.functions.last_mut().expect("a function is open").code.push((line, span));
    }

    /// Starts a block.
    pub fn label(&mut self, block: Name) {
        let label = self.block(block);
        self.emit(Line::Label(label));
    }

    /// Adds some words of data.
    pub fn data(&mut self, section: Section, label: Name, words: impl IntoIterator<Item = Line>) {
        let start = [Line::Section(section), Line::Align(WORD_BYTES as u64), Line::Label(label)];
        self.head.extend(start.into_iter().chain(words).map(|line| (line, Span::NONE)));
    }

    pub fn finish(mut self) -> Draft<Selected> {
        let text = (!self.head.is_empty()).then_some(Line::Section(Section::Text));
        let end = text.into_iter().chain([Line::Global("main".into())]);
        self.head.extend(end.map(|line| (line, Span::NONE)));
        Draft::new(self.head, self.functions)
    }
}

/// Idioms.
impl Coder {
    pub fn copy(&mut self, from: impl Into<Operand>, to: impl Into<Operand>) {
        let (from, to) = (from.into(), to.into());
        if from != to {
            self.emit(Mov.q(from, to));
        }
    }

    /// `to = left op right`, with an instruction that overwrites one of its two operands.
    pub fn compute(&mut self, left: Operand, op: BinaryOp, right: Operand, to: Operand) {
        if right == to && left != to && op != Sub {
            return self.compute(right, op, left, to);
        }
        let work = if right == to && left != to { Rax.into() } else { to };
        self.copy(left, work);
        self.emit(op.q(right, work));
        self.copy(work, to);
    }

    /// `to = left op right`, which is 1 or 0.
    pub fn compare(&mut self, left: Operand, op: Op, right: Operand, to: Operand) {
        self.emit(Cmp.q(right, left));
        self.emit(Set(condition(op), Rax.into()));
        self.emit(ZeroExtend(Size::Byte, Size::Quad, Rax.into(), to));
    }

    pub fn branch(&mut self, left: Operand, op: Op, right: Operand, [then, otherwise]: [Name; 2]) {
        let then = self.block(then);
        self.emit(Cmp.q(right, left));
        self.emit(JumpIf(condition(op), then));
        self.goto(otherwise);
    }

    pub fn goto(&mut self, block: Name) {
        let label = self.block(block);
        self.emit(Jump(Callee::Label(label)));
    }

    pub fn pass_arguments(&mut self, arguments: impl IntoIterator<Item = Operand>) {
        arguments.into_iter().zip(Register::ARGUMENTS).for_each(|(it, to)| self.copy(it, to));
    }

    pub fn call_runtime<const N: usize>(&mut self, routine: Routine, arguments: [Operand; N]) {
        self.pass_arguments(arguments);
        self.emit(Call(Callee::Label(routine.word().into())));
    }
}

pub fn immediate(number: &Int) -> Operand {
    Operand::Immediate(number.to().expect("it fits the word"))
}

fn condition(comparison: Op) -> Condition {
    match comparison {
        Op::Eq => Condition::E,
        Op::Ne => Condition::Ne,
        Op::Lt => Condition::L,
        Op::Le => Condition::Le,
        Op::Gt => Condition::G,
        Op::Ge => Condition::Ge,
        Op::UnsignedLt => Condition::B,
        Op::UnsignedGt => Condition::A,
        _ => unreachable!("`{comparison}` is no comparison"),
    }
}
