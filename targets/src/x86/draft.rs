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

use std::any::Any;
use std::marker::PhantomData;

use rungs_framework::inspect::Addresses;
use rungs_framework::{Diagnostic, Ir, Listing, Machine, Name, Settings, Source, Span};
use rungs_machines::x86::{Instruction, Line, Operand, Program};

use super::Function;
use super::verify::{invalid, verify};

/// Functions whose preludes and conclusions are yet to be written. The run starts at `main`.
#[derive(Clone, Debug)]
pub struct Draft<S> {
    /// All that stands before the first function, such as data.
    pub head: Vec<(Line, Span)>,
    /// The functions.
    pub functions: Vec<Function>,
    stage: PhantomData<S>,
}

/// How far a [`Draft`] has come.
pub trait Stage: Clone + Send + Sync + 'static {
    /// What the IR is called.
    #[doc(hidden)]
    const NAME: &'static str;

    /// Refuses an instruction that should be gone by now.
    #[doc(hidden)]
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
    pub(super) fn to_program(&self) -> Program {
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

impl Draft<Selected> {
    /// A copy of a program, if that is a draft. The first stage allows all that the later ones do.
    pub(super) fn of_any_stage(program: &dyn Any) -> Option<Self> {
        fn copy<S: Stage>(program: &dyn Any) -> Option<Draft<Selected>> {
            let Draft::<S> { head, functions, .. } = program.downcast_ref()?;
            Some(Draft::new(head.clone(), functions.clone()))
        }
        let stages = [copy::<Selected>, copy::<Allocated>, copy::<Framed>, copy::<Patched>];
        stages.iter().find_map(|copy| copy(program))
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
        for (line, span) in &self.head {
            // No pass will mend what stands outside the functions.
            if let Line::Instruction(instruction) = line {
                instruction.check_encodable().map_err(|error| error.at(*span))?;
            }
        }
        verify(&self.functions, S::verify)?;
        self.to_program().start_draft(settings)
    }

    fn instructions(&self) -> Option<usize> {
        Some(self.to_program().code().count())
    }

    fn addresses(&self) -> Option<Addresses> {
        self.to_program().addresses()
    }
}

/// Adds the label of a function, after an empty line.
pub fn open(program: &mut Program, function: Name) {
    if !program.lines.is_empty() {
        program.push(Line::Comment(String::new()), Span::NONE);
    }
    program.push(Line::Label(function), Span::NONE);
}
