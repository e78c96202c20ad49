//! The tracing comments of the original TINY compiler, for `build --trace-code`.
//!
//! ```text
//! * -> assign
//! * -> Const
//!  14:    LDC  0,1(0)    load const
//! * <- Const
//!  15:     ST  0,1(5)    assign: store value
//! * <- assign
//! ```
//!
//! The original prints them as it walks its tree. Here no pass knows of them: each instruction has
//! a position, and that tells which constructs of the source it lies in.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::iter::successors;

use crate::ir::source::{Expr, Stmt, Tree};
use crate::machines::tm::MemoryOp::{Jeq, Jlt, Ld, Lda, Ldc, St};
use crate::machines::tm::RegisterOp::{Halt, In, Out};
use crate::machines::tm::{Address, Instruction};
use crate::machines::{Code, Entry};
use crate::{Op, Span};

/// `file`, which was written for `code`, with the comments. Most of the remarks are true only of the
/// original's templates, so any other code gets just the arrows.
pub fn annotate(file: &str, code: &Code<Instruction>, source: &Tree, is_textbook: bool) -> String {
    let constructs = Constructs::of(source, code);
    let mut writer =
        Writer { constructs: &constructs, open: Vec::new(), text: String::new(), is_textbook };
    let mut entries = code.entries.iter();
    for line in file.lines() {
        match if line.starts_with('*') { None } else { entries.next() } {
            Some((address, entry)) => writer.instruction(line, *address, entry),
            None => writer.text.extend([line, "\n"]),
        }
    }
    writer.move_into(None);
    writer.text
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    If,
    Repeat,
    While,
    Assign,
    Read,
    Write,
    Op(Op),
    Const,
    Id,
}

impl Kind {
    /// What the arrows call it. The original has none for `read` and `write`.
    fn word(self) -> Option<&'static str> {
        Some(match self {
            Self::If => "if",
            Self::Repeat => "repeat",
            Self::While => "while",
            Self::Assign => "assign",
            Self::Op(_) => "Op",
            Self::Const => "Const",
            Self::Id => "Id",
            Self::Read | Self::Write => return None,
        })
    }
}

struct Construct {
    span: Span,
    kind: Kind,
    parent: Option<usize>,
}

struct Constructs {
    /// Each comes before those that it holds.
    all: Vec<Construct>,
    /// For each test, the address of its last instruction. That is its statement's branch.
    branches: HashMap<Span, usize>,
}

impl Constructs {
    fn of(tree: &Tree, code: &Code<Instruction>) -> Self {
        let (mut found, mut branches) = (Vec::new(), HashMap::new());
        for id in tree.all::<Stmt>(&tree.root()) {
            let (kind, test) = match tree[&id] {
                Stmt::If { test, .. } => (Kind::If, Some(test)),
                Stmt::Repeat { until, .. } => (Kind::Repeat, Some(until)),
                Stmt::While { test, .. } => (Kind::While, Some(test)),
                Stmt::Assign { .. } => (Kind::Assign, None),
                Stmt::Read { .. } => (Kind::Read, None),
                Stmt::Write { .. } => (Kind::Write, None),
                _ => continue,
            };
            found.push((tree.span(&id), kind));
            branches.extend(test.map(|test| (tree.span(&test), 0)));
        }
        for id in tree.all::<Expr>(&tree.root()) {
            let kind = match tree[&id] {
                Expr::Binary { op, .. } => Kind::Op(op),
                Expr::Number { .. } => Kind::Const,
                Expr::Load { .. } => Kind::Id,
                _ => continue,
            };
            found.push((tree.span(&id), kind));
        }
        for (address, entry) in &code.entries {
            branches.entry(entry.span).and_modify(|last| *last = *address.max(last));
        }

        found.sort_by_key(|&(span, _)| outer_first(span));
        found.dedup_by_key(|&mut (span, _)| span);
        let mut constructs = Self { all: Vec::new(), branches };
        for (span, kind) in found {
            constructs.all.push(Construct { span, kind, parent: constructs.around(span) });
        }
        constructs
    }

    /// The innermost construct that holds a span.
    fn around(&self, span: Span) -> Option<usize> {
        let after = self.all.partition_point(|it| outer_first(it.span) <= outer_first(span));
        self.outward(after.checked_sub(1)).find(|&index| span.end <= self.all[index].span.end)
    }

    /// A construct, and each one that it lies in.
    fn outward(&self, start: Option<usize>) -> impl Iterator<Item = usize> {
        successors(start, |&index| self.all[index].parent)
    }

    /// The construct whose own template an instruction belongs to.
    fn owner(
        &self,
        address: usize,
        Entry { instruction, mark, span }: &Entry<Instruction>,
    ) -> Option<usize> {
        let is_exit = matches!(instruction, Instruction::Registers(Halt, ..)) && mark.is_none();
        let innermost = self.around(*span).filter(|_| !is_exit)?;
        let is_branch =
            self.branches.get(span) == Some(&address) && self.all[innermost].span == *span;
        if is_branch { self.all[innermost].parent } else { Some(innermost) }
    }
}

fn outer_first(span: Span) -> impl Ord {
    (span.start, Reverse(span.end))
}

struct Writer<'a> {
    constructs: &'a Constructs,
    /// The constructs that have been entered and not left, the outermost first.
    open: Vec<usize>,
    text: String,
    is_textbook: bool,
}

impl Writer<'_> {
    fn instruction(&mut self, line: &str, address: usize, entry: &Entry<Instruction>) {
        let owner = self.constructs.owner(address, entry);
        let kind = owner.map(|index| self.constructs.all[index].kind);
        self.move_into(owner);
        match (kind, entry.instruction) {
            (None, Instruction::Memory(Ld, ..)) => self.note("Standard prelude:"),
            (None, Instruction::Registers(Halt, ..)) => self.note("End of execution."),
            (Some(Kind::If), Instruction::Memory(Jeq, ..)) => {
                self.note("if: jump to end belongs here")
            }
            _ => {}
        }
        let remark = remark(kind, entry.instruction).filter(|_| self.is_textbook);
        self.text.extend([line, &remark.map(|it| format!("\t{it}")).unwrap_or_default(), "\n"]);
        if let (None, Instruction::Memory(St, ..)) = (kind, entry.instruction) {
            self.note("End of standard prelude.");
        }
    }

    /// Leaves the open constructs that do not hold this one, and enters those that do.
    fn move_into(&mut self, construct: Option<usize>) {
        let Constructs { all, branches } = self.constructs;
        // Outer constructs have lower numbers, so `open` is in order.
        let is_open = |index: &usize| self.open.binary_search(index).is_ok();
        let new = Vec::from_iter(self.constructs.outward(construct).take_while(|it| !is_open(it)));
        let shared = new.last().map_or(construct, |&outermost| all[outermost].parent);
        while let Some(left) = self.open.pop_if(|index| Some(*index) != shared) {
            let Construct { span, kind, parent } = all[left];
            self.arrow("<-", kind);
            if branches.contains_key(&span) && parent.is_some_and(|it| all[it].kind == Kind::If) {
                self.note("if: jump to else belongs here");
            }
        }
        for index in new.into_iter().rev() {
            self.open.push(index);
            self.arrow("->", all[index].kind);
            if all[index].kind == Kind::Repeat {
                self.note("repeat: jump after body comes back here");
            }
        }
    }

    fn arrow(&mut self, arrow: &str, kind: Kind) {
        self.text.extend(kind.word().map(|word| format!("* {arrow} {word}\n")));
    }

    fn note(&mut self, note: &str) {
        self.text.extend(self.is_textbook.then(|| format!("* {note}\n")));
    }
}

/// What the original says of an instruction in a construct's template.
fn remark(kind: Option<Kind>, instruction: Instruction) -> Option<String> {
    use Instruction::{Memory, Registers};
    let remark = match (kind, instruction) {
        (None, Memory(Ld, ..)) => "load maxaddress from location 0",
        (None, Memory(St, ..)) => "clear location 0",
        (Some(Kind::If), Memory(Jeq, ..)) => "if: jmp to else",
        (Some(Kind::If), _) => "jmp to end",
        (Some(Kind::Repeat), _) => "repeat: jmp back to body",
        (Some(Kind::Assign), _) => "assign: store value",
        (Some(Kind::Read), Registers(In, ..)) => "read integer value",
        (Some(Kind::Read), _) => "read: store value",
        (Some(Kind::Write), Registers(Out, ..)) => "write ac",
        (Some(Kind::Const), _) => "load const",
        (Some(Kind::Id), _) => "load id value",
        (Some(Kind::Op(Op::Eq)), Registers(..)) => "op ==",
        (Some(Kind::Op(op)), Registers(..)) => return Some(format!("op {op}")),
        (Some(Kind::Op(_)), Memory(op, _, address)) => match (op, address) {
            (St, _) => "op: push left",
            (Ld, _) => "op: load left",
            (Jlt | Jeq, _) => "br if true",
            (Lda, _) => "unconditional jmp",
            (Ldc, Address::Based(0, _)) => "false case",
            _ => "true case",
        },
        _ => return None,
    };
    Some(remark.to_owned())
}
