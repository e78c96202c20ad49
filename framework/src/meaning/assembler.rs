//! Collects the code of a program, and the first mistake in it.

use foldhash::{HashMap, HashSet};

use super::code::{Access, Code, Instruction, Label, Routine};
use super::symbol_table::{Scopes, is_hidden};
use crate::inspect::Planned;
use crate::{Diagnostic, Name, Settings, Span, Trap};

const UNPLACED: usize = usize::MAX;

pub struct Assembler {
    pub settings: Settings,
    pub span: Span,
    pub code: Code,
    pub scopes: Scopes,
    /// The routine whose body is being assembled.
    pub open: Open,
    /// The names of labels and routines, which share one name space in machine code.
    pub code_names: HashSet<Name>,
    /// The cell of each routine's temporaries.
    pub temporaries: HashMap<(usize, Name), usize>,
    /// The closures whose bodies are being assembled, the innermost last.
    pub closures: Vec<Enclosed>,
    /// Whether the routine has nothing left to do after the term that has just been entered.
    pub in_tail: bool,
    mistake: Option<Diagnostic>,
}

#[derive(Default)]
pub struct Open {
    pub routine: usize,
    /// Where each enclosing loop ends.
    pub exits: Vec<Label>,
    /// Each label that has been named, with the place where that first happened.
    pub labels: HashMap<Name, (Label, Span)>,
    /// Whether operands may be waiting, so that control must not leave.
    pub in_expression: bool,
}

/// A closure whose body is being assembled.
pub struct Enclosed {
    pub routine: usize,
    /// The routine in which it is made.
    pub maker: usize,
    /// Its own cell for each variable that it has captured, by that variable's routine and cell.
    pub cells: HashMap<(usize, usize), usize>,
    /// Whether it may capture no more.
    pub is_sealed: bool,
    /// Whether it copies the variables that it captures unlisted.
    pub copies: bool,
}

impl Assembler {
    pub fn new(settings: Settings) -> Self {
        let (code, scopes, open, code_names, temporaries) = Default::default();
        let mut assembler = Self {
            settings,
            span: Span::NONE,
            code,
            scopes,
            open,
            code_names,
            temporaries,
            closures: Vec::new(),
            in_tail: false,
            mistake: None,
        };
        let program = assembler.new_routine("main".into(), None, 0);
        assembler.place(assembler.code.routines[program].entry);
        assembler
    }

    pub fn finish(mut self) -> Result<Code, Diagnostic> {
        self.emit(Instruction::Halt);
        self.check_labels();
        if let Some(routine) =
            self.code.routines.iter().find(|routine| !self.is_placed(routine.entry))
        {
            self.fail(format!("`{}` is announced, but never defined", routine.name));
        }
        self.mistake.map_or(Ok(self.code), Err)
    }

    /// Notes a mistake. Assembling goes on, but its code will not be run.
    pub fn fail(&mut self, message: impl Into<String>) {
        self.mistake.get_or_insert_with(|| Diagnostic::error("invalid", message).at(self.span));
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.emit_seen_at(instruction, self.span);
    }

    /// Adds an instruction that no statement asks for, and so is seen elsewhere or not at all.
    pub fn emit_seen_at(&mut self, instruction: Instruction, seen_at: Span) {
        self.code.instructions.push(instruction);
        self.code.seen_at.push(seen_at);
        self.code.spans.push(self.span);
    }

    pub fn new_label(&mut self) -> Label {
        self.code.labels.push(UNPLACED);
        Label(self.code.labels.len() - 1)
    }

    /// The label that the open routine calls `name`.
    pub fn named_label(&mut self, name: Name) -> Label {
        if let Some(&(label, _)) = self.open.labels.get(&name) {
            return label;
        }
        let label = self.new_label();
        self.open.labels.insert(name, (label, self.span));
        label
    }

    pub fn place(&mut self, label: Label) {
        self.code.labels[label.0] = self.code.instructions.len();
    }

    pub fn is_placed(&self, label: Label) -> bool {
        self.code.labels[label.0] != UNPLACED
    }

    pub fn routine(&self) -> &Routine {
        &self.code.routines[self.open.routine]
    }

    /// The open routine, and then each one that it is nested in.
    pub fn static_chain(&self) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.open.routine), |&routine| {
            self.code.routines[routine].parent
        })
    }

    /// How the open routine reaches a cell of `owner`, which it is nested in.
    pub fn access(&self, owner: usize, cell: usize) -> Access {
        self.access_from(self.open.routine, owner, cell)
    }

    pub fn access_from(&self, routine: usize, owner: usize, cell: usize) -> Access {
        let links = (self.code.routines[routine].level - self.code.routines[owner].level) as usize;
        Access { links, owner: owner as u32, cell, indexed: false }
    }

    /// Gives a routine one more cell, which starts unset. It lies above a frame that is laid out.
    pub fn new_cell(&mut self, owner: usize, name: Name) -> usize {
        let routine = &mut self.code.routines[owner];
        let cell = routine.size.saturating_add(routine.temporaries);
        if self.code.calls_to_main > 0 {
            routine.temporaries += 1;
        } else {
            // Here each variable that must start as 0 is cleared where it is declared.
            (routine.size, routine.zeroed) = (cell.saturating_add(1), false);
        }
        routine
            .slots
            .extend((!is_hidden(name.as_str())).then(|| (Planned::new(name, None, 1), cell)));
        cell
    }

    /// Adds a procedure with an empty frame, and gives its number.
    pub fn new_routine(&mut self, name: Name, parent: Option<usize>, level: i64) -> usize {
        let entry = self.new_label();
        let (parameters, temporaries, links, captures, slots) = Default::default();
        let (returns, zeroed, first_offset, size) = (false, true, 0, 0);
        let routine = Routine {
            name,
            span: self.span,
            parent,
            level,
            entry,
            first_label: None,
            returns,
            parameters,
            first_offset,
            size,
            zeroed,
            temporaries,
            links,
            captures,
            slots,
            constants: Vec::new(),
        };
        self.code.routines.push(routine);
        self.code.routines.len() - 1
    }

    /// Assembles the body of a routine, and a jump around it.
    pub fn define(&mut self, routine: usize, body: impl FnOnce(&mut Self)) {
        let after = self.new_label();
        self.emit_seen_at(Instruction::Jump(after), Span::NONE);
        let outer = std::mem::replace(&mut self.open, Open { routine, ..Open::default() });
        self.place(self.routine().entry);
        body(self);
        if self.routine().returns {
            self.emit(Instruction::Trap(Trap::Undefined));
        } else {
            self.emit_seen_at(Instruction::Return, Span::at(self.span.end));
        }
        self.check_labels();
        self.open = outer;
        self.place(after);
    }

    fn check_labels(&mut self) {
        let missing = self.open.labels.iter().filter(|(_, (label, _))| !self.is_placed(*label));
        if let Some((span, name)) = missing.map(|(name, (_, span))| (*span, *name)).min() {
            self.span = span;
            self.fail(format!("there is no label `{name}` in this routine"));
        }
    }
}
