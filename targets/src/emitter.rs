//! What every `select` writes its instructions with.

use rungs_framework::{Context, Diagnostic, Name, Names, Reading, Span, Writing};
use rungs_machines::{Assembly, Entry, Instruction, Line, Mark};

use crate::Object;

/// Collects assembly, and gives each instruction the present source position.
pub struct Emitter<'a, I> {
    /// What has been emitted.
    pub assembly: Assembly<I>,
    /// The source of the instructions that come next.
    pub span: Span,
    context: &'a Context,
    names: Names,
    writing: Option<Writing>,
}

impl<'a, I: Instruction> Emitter<'a, I> {
    /// Starts empty. `names` is the supply of the program that is being translated.
    pub fn new(names: Names, context: &'a Context) -> Self {
        Self { assembly: Assembly::default(), span: Span::NONE, context, names, writing: None }
    }

    /// Adds an instruction.
    pub fn emit(&mut self, instruction: I) {
        self.emit_marked(instruction, None);
    }

    /// Adds an instruction with a mark.
    pub fn emit_marked(&mut self, instruction: I, mark: Option<Mark>) {
        self.assembly.lines.push(Line::Entry(Entry { instruction, mark, span: self.span }));
    }

    /// Adds a label.
    pub fn label(&mut self, label: Name) {
        self.assembly.lines.push(Line::Label(label));
    }

    /// A new label, to be added later.
    pub fn fresh(&mut self, like: &str) -> Name {
        self.names.fresh(like)
    }

    /// Adds the input instruction of a machine that reads only numbers.
    pub fn read(&mut self, how: Reading, instruction: I) {
        if how == Reading::Byte {
            self.refuse("reads only numbers, not bytes");
        }
        self.emit_marked(instruction, (how == Reading::Unsigned).then_some(Mark::Unsigned));
    }

    /// Adds the output instruction of a machine that writes only numbers. Either all of them
    /// stand for bytes or none does, as `text-to-numbers` has seen to.
    pub fn write(&mut self, how: Writing, instruction: I) {
        if !matches!(how, Writing::Line | Writing::Byte) || *self.writing.get_or_insert(how) != how
        {
            self.refuse_text();
        }
        self.assembly.notes.output_bytes |= how == Writing::Byte;
        self.emit(instruction);
    }

    /// Refuses output that `text-to-numbers` would have turned into bytes.
    pub fn refuse_text(&self) {
        self.refuse("writes only numbers, so text needs the pass `text-to-numbers`");
    }

    /// Refuses in/out variables, on a machine that has no frame for them.
    pub fn refuse_ports(&self) {
        self.refuse("has no in/out frame, so that needs the pass `lower-in-out`");
    }

    /// Refuses a routine's frame that counts on being zeroed, on a machine that does not do that.
    pub fn refuse_zeroed(&self) {
        self.refuse("does not zero a routine's frame, so `frame-layout` must");
    }

    /// Refuses the program, since the machine `lacks` something.
    pub fn refuse(&self, lacks: &str) {
        self.context
            .report(Diagnostic::error("target", format!("{} {lacks}", I::MACHINE)).at(self.span));
    }

    /// The whole program.
    pub fn finish(self) -> Object<I> {
        Object(self.assembly)
    }
}
