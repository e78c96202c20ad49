//! What the interpreter shows of a run. The cells that only the core uses stay out of sight.

use std::collections::{HashSet, VecDeque};

use super::Interpreter;
use super::heap::Kind;
use super::memory::Frame;
use crate::inspect::{self, CallStack, Cell};
use crate::meaning::datum::{Datum, Reference};
use crate::meaning::symbol_table::is_hidden;
use crate::{Machine, State};

/// How many operands, how many objects and how many fields of each are shown.
const OPERANDS: usize = 8;
const OBJECTS: usize = 64;
const FIELDS: usize = 16;

impl Interpreter {
    pub fn show_state(&self) -> State {
        let Self { code, state: s } = self;
        let Some(frame) = s.frames.last() else { return State::default() };
        let routine = &code.routines[frame.routine];
        let variables = self.cells(frame).filter(|cell| !cell.value.is_empty());
        let variables = variables.map(|Cell { name, value, .. }| format!("{name}={value}"));
        let span = code.spans[s.next];
        let operands = &s.operands[s.operands.len().saturating_sub(OPERANDS)..];
        State::default()
            .with("position", if span.is_none() { "-".to_owned() } else { span.start.to_string() })
            .with("routine", routine.name)
            .with("variables", variables.collect::<Vec<_>>().join(" "))
            .with("operands", Vec::from_iter(operands.iter().map(|it| self.show(it))).join(" "))
    }

    pub fn show_frames(&self) -> CallStack {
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
            inspect::Frame::new(name, cells.collect())
                .with_links(shown(frame.static_link), shown(index.saturating_sub(1)))
        });
        let frames = CallStack::new(frames.collect()).with_objects(self.objects());
        let Some(newest) = frames.frames.len().checked_sub(1).filter(|_| self.code.has_display)
        else {
            return frames;
        };
        let mut display: Vec<_> = frames.static_chain(newest).map(Some).collect();
        display.reverse();
        frames.with_display(display)
    }

    /// The links are kept outside the frame here, so its reserved words show no value.
    fn cells(&self, frame: &Frame) -> impl Iterator<Item = Cell> {
        self.code.routines[frame.routine].slots.iter().map(|(slot, cell)| {
            if slot.reserved {
                return Cell::new(slot.offset, slot.name, "");
            }
            let first = (frame.base + cell) as i64;
            let words = first..first + slot.size as i64;
            let read = Cell::read(slot.offset, slot.name, words, |at| self.word_at(at));
            if slot.size == 1 {
                Cell { value: self.show(&self.state.cells[frame.base + cell]), ..read }
            } else {
                read
            }
        })
    }

    /// The frame around the main program's is not shown if it holds nothing.
    fn hidden_frames(&self) -> usize {
        let outermost = &self.code.routines[0];
        usize::from(outermost.level < 0 && outermost.slots.is_empty())
    }

    /// The objects that can be reached, those nearest to the newest frame first.
    fn objects(&self) -> Vec<inspect::Frame> {
        let (state, mut seen, mut shown) = (&self.state, HashSet::new(), Vec::new());
        let referred = |datum: &Datum| state.heap.through(datum).reference();
        let roots =
            state.cells.iter().chain(&state.operands).rev().filter(|_| state.heap.words > 0);
        let mut waiting: VecDeque<_> =
            roots.filter_map(referred).filter(|it| seen.insert(*it)).take(OBJECTS).collect();
        while let Some(object) = waiting.pop_front().filter(|_| shown.len() < OBJECTS) {
            let fields = state.heap[object].fields.iter().take(FIELDS);
            waiting.extend(fields.filter_map(referred).filter(|it| seen.insert(*it)));
            shown.push(object);
        }
        shown.sort_by_key(|&object| state.heap[object].number);
        shown.into_iter().map(|object| self.object(object)).collect()
    }

    fn object(&self, object: Reference) -> inspect::Frame {
        let object = &self.state.heap[object];
        let cell = |(field, index): (&Datum, usize)| match object.kind {
            Kind::Closure(routine) => {
                Cell::new(None, self.code.routines[routine].captures[index].name, self.show(field))
            }
            _ => Cell::new(Some(index as i64), "", self.show(field)),
        };
        let mut cells: Vec<Cell> = object.fields.iter().zip(0..FIELDS).map(cell).collect();
        cells.retain(|cell| !is_hidden(&cell.name));
        cells.extend((object.fields.len() > FIELDS).then(|| Cell::new(None, "", "…")));
        let kind = match object.kind {
            Kind::Closure(_) => "closure",
            Kind::Dead => "freed",
            Kind::Record | Kind::Variable => "object",
        };
        inspect::Frame::new(format!("#{} {kind}", object.number), cells)
    }

    fn show(&self, cell: &Datum) -> String {
        match self.state.heap.through(cell) {
            Datum::Int(number) => number.to_string(),
            Datum::Function(routine) => {
                format!("function {}", self.code.routines[*routine as usize].name)
            }
            other => other
                .reference()
                .map_or("?".into(), |it| format!("#{}", self.state.heap[it].number)),
        }
    }
}
