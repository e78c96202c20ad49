//! Assembly that is not yet fit for the assembler.
//!
//! ```text
//! first.1:
//!     prelude $0, $0             its stack bytes and root slots
//!     movq %rdi, ^pair.1         a variable that holds a pointer
//!     movq 8(^pair.1), tmp.1
//!     movq tmp.1, %rax
//!     conclusion
//! ```

use std::marker::PhantomData;

use rungs_framework::inspect::Addresses;
use rungs_framework::{Diagnostic, Ir, Listing, Machine, Name, Settings, Source, Span};
use rungs_machines::x86::Register::{R15, Rbp};
use rungs_machines::x86::{Address, Base, Instruction, Line, Operand, Program};

use super::frames::WORD_BYTES;

/// A frame must fit on the stack, and each root slot takes an instruction to set.
const MOST_STACK_BYTES: u32 = 1 << 26;
const MOST_ROOT_SLOTS: u32 = 1 << 20;

/// Functions whose preludes and conclusions are yet to be written. The run starts at `main`.
#[derive(Clone, Debug)]
pub struct Draft<S> {
    /// All that stands before the first function, such as data.
    pub head: Vec<(Line, Span)>,
    /// The functions.
    pub functions: Vec<Function>,
    stage: PhantomData<S>,
}

/// One function of a [`Draft`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Function {
    /// Its label.
    pub name: Name,
    /// How many bytes below `%rbp` its code may use.
    pub stack_bytes: u32,
    /// How many words below `%r15` it may use. They hold pointers, and start as 0.
    pub root_slots: u32,
    /// The labels, instructions and comments after its prelude, each with its source.
    pub code: Vec<(Line, Span)>,
    /// Its source.
    pub span: Span,
}

/// How far a [`Draft`] has come.
pub trait Stage: Clone + Send + Sync + 'static {
    /// What the IR is called.
    const NAME: &'static str;

    /// Refuses an instruction that should be gone by now.
    fn verify(instruction: Instruction) -> Result<(), Diagnostic>;
}

/// Any operand may stand anywhere, but an instruction has only one such as `8(x)`.
#[derive(Clone, Debug)]
pub struct Selected;

/// The same, but the only variables are those that must live in memory.
#[derive(Clone, Debug)]
pub struct Allocated;

/// There are no variables.
#[derive(Clone, Debug)]
pub struct Framed;

/// The processor has each instruction, but for `prelude`, `conclusion` and `tailjmp`.
#[derive(Clone, Debug)]
pub struct Patched;

impl Stage for Selected {
    const NAME: &'static str = "x86-variables";

    fn verify(instruction: Instruction) -> Result<(), Diagnostic> {
        let is_based = |operand: &Operand| operand.is_memory() && operand.variable().is_some();
        match instruction.operands().filter(is_based).count() {
            0 | 1 => Ok(()),
            _ => Err(invalid(format!("`{instruction}` has two addresses that variables hold"))),
        }
    }
}

impl Stage for Allocated {
    const NAME: &'static str = "x86-registers";

    fn verify(instruction: Instruction) -> Result<(), Diagnostic> {
        Selected::verify(instruction)
    }
}

impl Stage for Framed {
    const NAME: &'static str = "x86-slots";

    fn verify(instruction: Instruction) -> Result<(), Diagnostic> {
        match instruction.operands().find_map(Operand::variable) {
            None => Ok(()),
            Some(it) => Err(invalid(format!("`{it}` has neither a register nor a slot"))),
        }
    }
}

impl Stage for Patched {
    const NAME: &'static str = "x86-patched";

    fn verify(instruction: Instruction) -> Result<(), Diagnostic> {
        match instruction {
            Instruction::Conclusion | Instruction::TailJump(_) => Framed::verify(instruction),
            _ => instruction.check_encodable(),
        }
    }
}

impl<S: Stage> Draft<S> {
    /// A draft.
    pub fn new(head: Vec<(Line, Span)>, functions: Vec<Function>) -> Self {
        Self { head, functions, stage: PhantomData }
    }

    /// The same lines, as the simulator takes them.
    fn to_program(&self) -> Program {
        let mut program = Program::default();
        program.lines.clone_from(&self.head);
        for &Function { name, stack_bytes, root_slots, ref code, span } in &self.functions {
            open(&mut program, name);
            program.push(Instruction::Prelude { stack_bytes, root_slots }, span);
            program.lines.extend_from_slice(code);
        }
        program
    }
}

impl<S: Stage> Ir for Draft<S> {
    fn name() -> String {
        S::NAME.to_owned()
    }

    fn print(&self) -> Listing {
        self.to_program().print()
    }

    fn read(source: &Source) -> Result<Self, Diagnostic> {
        let mut draft = Self::new(Vec::new(), Vec::new());
        for (line, span) in Program::read_draft(source)?.lines {
            let lines = draft.functions.last_mut().map_or(&mut draft.head, |last| &mut last.code);
            let Line::Instruction(Instruction::Prelude { stack_bytes, root_slots }) = line else {
                lines.push((line, span));
                continue;
            };
            let Some((Line::Label(name), _)) = lines.pop() else {
                return Err(invalid("a prelude must follow the label of its function").at(span));
            };
            lines.pop_if(|(line, _)| *line == Line::Comment(String::new()));
            draft.functions.push(Function { stack_bytes, root_slots, ..Function::new(name, span) });
        }
        Ok(draft)
    }

    fn start(&self, settings: &Settings) -> Result<Box<dyn Machine>, Diagnostic> {
        for function in &self.functions {
            if function.stack_bytes > MOST_STACK_BYTES || function.root_slots > MOST_ROOT_SLOTS {
                let message = format!("the frame of `{}` is too large to be made", function.name);
                return Err(invalid(message).at(function.span));
            }
            for (line, span) in &function.code {
                if let Line::Instruction(instruction) = *line {
                    let verified = S::verify(instruction).and(function.verify_slots(instruction));
                    verified.map_err(|error| error.at(*span))?;
                }
            }
        }
        self.to_program().start_draft(settings)
    }

    fn instructions(&self) -> Option<usize> {
        Some(self.to_program().code().count())
    }

    fn addresses(&self) -> Option<Addresses> {
        self.to_program().addresses()
    }
}

impl Function {
    /// A function without code or frame.
    pub fn new(name: Name, span: Span) -> Self {
        Self { name, stack_bytes: 0, root_slots: 0, code: Vec::new(), span }
    }

    /// Its instructions.
    pub fn instructions(&self) -> impl Iterator<Item = Instruction> + Clone {
        self.code.iter().filter_map(|(line, _)| match line {
            Line::Instruction(instruction) => Some(*instruction),
            _ => None,
        })
    }

    /// Puts in place of each instruction those that `replace` gives for it. They have its source.
    pub fn replace<New: IntoIterator<Item = Instruction>>(
        &mut self,
        mut replace: impl FnMut(Instruction) -> New,
    ) {
        for (line, span) in std::mem::take(&mut self.code) {
            match line {
                Line::Instruction(old) => {
                    self.code.extend(replace(old).into_iter().map(|new| (new.into(), span)));
                }
                other => self.code.push((other, span)),
            }
        }
    }

    /// Refuses a slot that the prelude has not asked for, since later passes put other things there.
    fn verify_slots(&self, instruction: Instruction) -> Result<(), Diagnostic> {
        for operand in instruction.operands() {
            let Operand::Memory(Address { base, index: None, displacement, .. }) = operand else {
                continue;
            };
            let room = match base {
                Base::Register(Rbp) => i64::from(self.stack_bytes),
                Base::Register(R15) => i64::from(self.root_slots) * WORD_BYTES,
                _ => continue,
            };
            if displacement < -room || (base == R15.into() && displacement > -WORD_BYTES) {
                let name = self.name;
                return Err(invalid(format!("the prelude of `{name}` makes no slot at {operand}")));
            }
        }
        Ok(())
    }
}

/// Adds the label of a function, after an empty line.
pub fn open(program: &mut Program, function: Name) {
    if !program.lines.is_empty() {
        program.push(Line::Comment(String::new()), Span::NONE);
    }
    program.push(Line::Label(function), Span::NONE);
}

fn invalid(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error("invalid", message)
}
