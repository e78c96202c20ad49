//! The one interpreter. It keeps its stacks on the heap, so the program's recursion is not its own.

use super::code::{Access, Code, Instruction, Rule};
use super::datum::{Datum, Misstep};
use crate::inspect::{CallStack, Cell, Plan};
use crate::{Diagnostic, Int, Io, MAX_CALLS, Machine};
use crate::{Settings, Span, StackUse, State, Stop, Trap};

/// More words than any machine's call takes for its links and its waiting operands.
const WORDS_A_CALL: usize = 8;

pub struct Interpreter {
    code: Code,
    state: Memory,
}

struct Memory {
    settings: Settings,
    next: usize,
    last: usize,
    /// How far the present `Clear` has come.
    cleared: usize,
    operands: Vec<Datum>,
    cells: Vec<Datum>,
    frames: Vec<Frame>,
    heap_at_start: isize,
    peak: StackUse,
    misstep: Option<Misstep>,
}

#[derive(Clone, Copy)]
struct Frame {
    routine: usize,
    base: usize,
    size: usize,
    static_link: usize,
    return_address: usize,
}

impl Machine for Interpreter {
    type Program = Code;

    fn load(code: &Code, settings: &Settings) -> Result<Self, Diagnostic> {
        Ok(Self::new(code.clone(), settings))
    }

    fn begin(&mut self, _: &mut Io) -> Result<(), Stop> {
        self.state.heap_at_start = Int::heap_bytes();
        self.state.enter(&self.code, 0, 0)
    }

    #[inline(always)]
    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        let Self { code, state: s } = self;
        let word = s.settings.word;
        (s.last, s.next) = (s.next, s.next + 1);
        match code.instructions[s.last] {
            Instruction::Push(ref value) => s.operands.push(Datum::Int(value.clone())),
            Instruction::Load(access) => {
                let address = s.address(access)?;
                s.operands.push(s.cells[address].loaded_at(s.last));
            }
            Instruction::Store(access) => {
                let value = s.pop();
                let address = s.address(access)?;
                s.cells[address] = value;
            }
            Instruction::Clear { cell, size } => s.clear(cell, size),
            Instruction::Spoil { cell, .. } => s.cells[cell] = Datum::spoiled_at(s.last),
            Instruction::Binary(op) => {
                let (right, left) = (s.pop_number()?, s.pop_number()?);
                s.push_new(word.apply(op, &left, &right)?)?;
            }
            Instruction::Require(rule) => s.require(rule)?,
            Instruction::Check { low, high, trap } => {
                let top = s.pop_number()?;
                let is_within = top.to().is_some_and(|top| (low..=high).contains(&top));
                s.operands.push(Datum::Int(top));
                is_within.then_some(()).ok_or(trap)?;
            }
            Instruction::Subscript { low, length } => {
                let (subscript, index) = (s.pop_index()?, s.pop_index()?);
                s.operands.push(Datum::Int(Int::from(index * length + (subscript - low))));
            }
            Instruction::Jump(label) => s.next = code.labels[label.0],
            Instruction::JumpUnless(label) => {
                if s.pop_number()?.is_zero() {
                    s.next = code.labels[label.0];
                }
            }
            Instruction::Call { routine, links } => s.enter(code, routine, s.follow(links))?,
            Instruction::Return => {
                let frame = s.frames.pop().expect("only a routine returns");
                s.cells.truncate(frame.base);
                s.next = frame.return_address;
            }
            Instruction::Read(how) => s.push_new(io.read(how, word)?)?,
            Instruction::Write(how) => io.write(how, word, &s.pop_number()?)?,
            Instruction::Trap(trap) => return Err(trap.into()),
            Instruction::Halt => {
                s.next = s.last;
                return Err(Stop::Halt);
            }
        }
        Ok(())
    }

    fn state(&self) -> State {
        let Self { code, state: s } = self;
        let Some(frame) = s.frames.last() else { return State::default() };
        let routine = &code.routines[frame.routine];
        let variables = self.cells(frame).filter(|cell| !cell.value.is_empty());
        let variables = variables.map(|Cell { name, value, .. }| format!("{name}={value}"));
        let span = code.spans[s.next];
        State::default()
            .with("position", if span.is_none() { "-".to_owned() } else { span.start.to_string() })
            .with("routine", routine.name)
            .with("variables", variables.collect::<Vec<_>>().join(" "))
            .with("operands", some_of(&s.operands[s.operands.len().saturating_sub(SHOWN)..]))
    }

    fn position(&self) -> Span {
        self.code.spans[self.state.last]
    }

    fn misstep(&self) -> Option<String> {
        Some(self.code.explain(self.state.misstep.as_ref()?, self.state.last))
    }

    fn stack_use(&self) -> Option<StackUse> {
        Some(self.state.peak)
    }

    fn next_position(&self) -> Option<Span> {
        Some(self.code.seen_at.get(self.state.next).copied().unwrap_or(Span::NONE))
    }

    fn positions(&self) -> Vec<Span> {
        self.code.seen_at.clone()
    }

    fn frames(&self) -> CallStack {
        let hidden = self.hidden_frames();
        let frames = self.state.frames.iter().enumerate().skip(hidden).map(|(index, frame)| {
            let routine = &self.code.routines[frame.routine];
            let name = if routine.level < 0 { "registers" } else { routine.name.as_str() };
            // The frame that holds only the registers is no routine's parent or caller.
            let shown = |link: usize| {
                let is_real = index > 0 && (link > 0 || self.code.routines[0].level >= 0);
                is_real.then(|| link - hidden)
            };
            let sign = if index == 0 { "$" } else { "%" };
            let cells = self.cells(frame).map(|cell| match cell.offset {
                // A register or a temporary is named as the listings name it.
                None if self.code.calls_to_main > 0 => {
                    Cell { name: format!("{sign}{}", cell.name), ..cell }
                }
                _ => cell,
            });
            crate::inspect::Frame::new(name, cells.collect())
                .with_links(shown(frame.static_link), shown(index.saturating_sub(1)))
        });
        let frames = CallStack::new(frames.collect());
        let Some(newest) = frames.frames.len().checked_sub(1).filter(|_| self.code.has_display)
        else {
            return frames;
        };
        let mut display: Vec<_> = frames.static_chain(newest).map(Some).collect();
        display.reverse();
        frames.with_display(display)
    }

    fn open_calls(&self) -> usize {
        self.state.frames.len()
    }

    fn plans(&self) -> Vec<Plan> {
        let hidden = usize::from(self.code.routines[0].level < 0);
        let plans = self.code.routines.iter().skip(hidden).map(|routine| Plan {
            routine: routine.name,
            span: routine.span,
            first_label: routine.first_label,
            level: routine.level as usize,
            parent: routine.parent.and_then(|parent| parent.checked_sub(hidden)),
            slots: routine.slots.iter().map(|(slot, _)| slot.clone()).collect(),
            zeroed: routine.zeroed,
            constants: routine.constants.clone(),
            returns: routine.returns,
        });
        plans.collect()
    }

    fn word_at(&self, address: i64) -> Option<Int> {
        self.state.cells.get(usize::try_from(address).ok()?)?.clone().into_number().ok()
    }
}

impl Interpreter {
    pub fn new(code: Code, settings: &Settings) -> Self {
        let (operands, cells, frames, peak) = Default::default();
        let state = Memory {
            settings: *settings,
            next: 0,
            last: 0,
            cleared: 0,
            operands,
            cells,
            frames,
            heap_at_start: Int::heap_bytes(),
            peak,
            misstep: None,
        };
        Self { code, state }
    }

    /// The links are kept outside the frame here, so its reserved words show no value.
    fn cells(&self, frame: &Frame) -> impl Iterator<Item = Cell> {
        self.code.routines[frame.routine].slots.iter().map(|(slot, cell)| {
            if slot.reserved {
                return Cell::new(slot.offset, slot.name, "");
            }
            let first = (frame.base + cell) as i64;
            Cell::read(slot.offset, slot.name, first..first + slot.size as i64, |at| {
                self.word_at(at)
            })
        })
    }

    /// The frame around the main program's is not shown if it holds nothing.
    fn hidden_frames(&self) -> usize {
        let outermost = &self.code.routines[0];
        usize::from(outermost.level < 0 && outermost.slots.is_empty())
    }
}

impl Memory {
    /// Pushes a frame for `routine`, moves the arguments into it, and goes to its code.
    fn enter(&mut self, code: &Code, routine: usize, static_link: usize) -> Result<(), Stop> {
        let (callee, base) = (&code.routines[routine], self.cells.len());
        let calls = self.frames.len().saturating_sub(code.calls_to_main);
        if calls > MAX_CALLS {
            return Err(Trap::Stack.into());
        }
        self.afford(callee.size.saturating_add(callee.temporaries))?;
        if callee.zeroed {
            self.cells.resize_with(base + callee.size, || Datum::ZERO);
        }
        self.cells.resize_with(base + callee.size + callee.temporaries, || Datum::NEVER_SET);
        let arguments = self.operands.drain(self.operands.len() - callee.parameters.len()..);
        for (cell, argument) in callee.parameters.iter().zip(arguments) {
            self.cells[base + cell] = argument;
        }
        self.frames.push(Frame {
            routine,
            base,
            size: callee.size,
            static_link,
            return_address: self.next,
        });
        self.next = code.labels[callee.entry.0];

        if let Some(first_call) = self.frames.get(code.calls_to_main + 1) {
            let words =
                self.cells.len() - first_call.base + self.operands.len() + calls * WORDS_A_CALL;
            self.peak =
                StackUse { calls: calls.max(self.peak.calls), words: words.max(self.peak.words) };
        }
        Ok(())
    }

    /// The frame that `links` static links lead to.
    #[inline]
    fn follow(&self, links: usize) -> usize {
        (0..links).fold(self.frames.len() - 1, |frame, _| self.frames[frame].static_link)
    }

    #[inline(always)]
    fn address(&mut self, Access { links, cell, indexed, .. }: Access) -> Result<usize, Stop> {
        let Frame { base, size, .. } = self.frames[self.follow(links)];
        if !indexed {
            return Ok(base + cell);
        }
        let cell = cell.checked_add_signed(self.pop_index()? as isize).filter(|&cell| cell < size);
        Ok(base + cell.ok_or(Trap::Memory)?)
    }

    /// Takes one word a step, as any machine must, so that the checker's step budgets are fair.
    fn clear(&mut self, cell: usize, size: usize) {
        if self.cleared == size {
            return self.cleared = 0;
        }
        let base = self.frames[self.follow(0)].base;
        self.cells[base + cell + self.cleared] = Datum::ZERO;
        (self.cleared, self.next) = (self.cleared + 1, self.last);
    }

    fn require(&mut self, rule: Rule) -> Result<(), Stop> {
        let (top, limit) =
            (self.pop_number()?, if let Rule::Index(size) = rule { size } else { 2 });
        if top.to().is_none_or(|top: usize| top >= limit) {
            return Err(self.stuck(Misstep::Disallowed(top)));
        }
        self.push_new(top)
    }

    /// Pushes a value that may have taken new memory.
    #[inline(always)]
    fn push_new(&mut self, value: Int) -> Result<(), Stop> {
        let is_small = value.to::<i64>().is_some();
        self.operands.push(Datum::Int(value));
        if is_small { Ok(()) } else { self.afford(0) }
    }

    fn afford(&self, more_cells: usize) -> Result<(), Stop> {
        let words = (self.cells.len() + self.operands.len()).saturating_add(more_cells);
        self.settings.afford_integers(words, self.heap_at_start)
    }

    #[inline(always)]
    fn pop(&mut self) -> Datum {
        self.operands.pop().expect("every value leaves one operand")
    }

    #[inline(always)]
    fn pop_number(&mut self) -> Result<Int, Stop> {
        self.pop().into_number().map_err(|misstep| self.stuck(misstep))
    }

    #[inline]
    fn pop_index(&mut self) -> Result<i64, Stop> {
        Ok(self.pop_number()?.to().ok_or(Trap::Memory)?)
    }

    #[cold]
    fn stuck(&mut self, misstep: Misstep) -> Stop {
        self.misstep = Some(misstep);
        Stop::Stuck
    }
}

const SHOWN: usize = 8;

fn some_of(values: &[Datum]) -> String {
    let shown = values.iter().take(SHOWN).map(Datum::to_string);
    shown.chain((values.len() > SHOWN).then(|| "…".to_owned())).collect::<Vec<_>>().join(" ")
}
