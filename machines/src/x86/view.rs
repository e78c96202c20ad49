//! Shows the registers, the stack, the root stack and the heap to a person.

use std::collections::HashMap;

use rungs_framework::State;
use rungs_framework::inspect::{CallStack, Cell, Frame};

use super::decode::Locals;
use super::layout::code_index;
use super::memory::{Ground, IMAGE, STACK, slot};
use super::processor::{Call, Processor};
use super::tag::{Tag, pointee};
use super::value::{Taint, Value};
use super::{Global, Register};

/// No more words of one frame or object are shown, and no more objects.
const MOST_WORDS: usize = 64;
const MOST_OBJECTS: usize = 64;

/// The next instruction, and each register that holds anything.
pub fn state(processor: &Processor) -> State {
    let next = match processor.text.get(processor.pc) {
        Some((instruction, _)) => instruction.to_string(),
        None => String::new(),
    };
    let show = |register: Register| {
        let value = processor.registers.get(register);
        let is_set = matches!(value.taint, Taint::NONE | Taint::HIGH_PART);
        is_set.then(|| format!("{register}={}", number(processor, value)))
    };
    let row = |registers: &[Register]| {
        Vec::from_iter(registers.iter().copied().filter_map(show)).join(" ")
    };
    let state = State::default()
        .with("pc", processor.pc)
        .with("instruction", format!("{next:28}"))
        .with("caller-saved", row(&Register::CALLER_SAVED))
        .with("callee-saved", row(&[&[Register::Rsp], &Register::CALLEE_SAVED[..]].concat()))
        .with("flags", processor.flags);
    let Some(space) = processor.space.map(|slot| processor.memory.region(slot)) else {
        return state;
    };
    let free = processor.memory.peek(processor.layout.global(Global::FreePtr));
    let used = free.map_or(0, |free| free.bits.wrapping_sub(space.start) as i64);
    let collections = processor.collections;
    state.with("heap", format!("{used} of {} bytes; collections: {collections}", space.size))
}

/// The open calls, and as objects the root stack and all on the heap that the program can reach.
pub fn frames(processor: &Processor) -> CallStack {
    let mut names = HashMap::new();
    for (label, index) in processor.layout.code_labels() {
        let name = names.entry(index).or_insert(label.as_str());
        *name = std::cmp::min_by_key(*name, label.as_str(), |it| (it.len(), *it));
    }
    let locals = processor.locals.iter().map(|locals| (locals.prelude, locals)).collect();
    let mut view = View { processor, names, locals, objects: Vec::new() };

    // The roots come first, so that objects keep their numbers through a collection.
    let mut objects = Vec::from_iter(view.root_stack());
    objects.extend(view.registers());
    let mut frames: Vec<Frame> = (0..processor.calls.len()).map(|call| view.frame(call)).collect();
    if processor.layout.is_complete {
        frames.iter_mut().enumerate().for_each(|(below, frame)| frame.dynamic_link = Some(below));
        frames.insert(0, view.first_frame());
    }
    let mut shown = 0;
    while let Some(&address) = view.objects.get(shown) {
        shown += 1;
        objects.push(view.object(shown, address));
    }
    CallStack::new(frames).with_objects(objects)
}

struct View<'a> {
    processor: &'a Processor,
    names: HashMap<usize, &'static str>,
    /// By the number of each function's first instruction.
    locals: HashMap<usize, &'a Locals>,
    /// The address of each object that has been met.
    objects: Vec<u64>,
}

impl View<'_> {
    /// Offsets count from where `%rbp` points as a rule, just below the return address.
    fn frame(&mut self, number: usize) -> Frame {
        let processor = self.processor;
        let (Call { function, top, .. }, inner) =
            (processor.calls[number], processor.calls.get(number + 1));
        let base = top.wrapping_sub(8);
        let bottom = inner.map_or(self.register(Register::Rsp), |inner| inner.top.wrapping_add(8));
        let mut cells = vec![self.cell(Some(8), "return address", top)];
        match self.locals.get(&function).filter(|it| bottom <= base.wrapping_sub(it.frame_bytes()))
        {
            Some(locals) if !locals.offsets.is_empty() => {
                let r15 = inner.map_or(self.register(Register::R15), |inner| {
                    inner.saved[inner.saved.len() - 1]
                });
                let mut variables = Vec::from_iter(&locals.offsets);
                variables.sort_by_key(|(variable, offset)| (variable.is_pointer, -**offset));
                cells.extend(variables.into_iter().map(|(variable, &offset)| {
                    let from = if variable.is_pointer { r15 } else { base };
                    self.cell(None, variable.name.as_str(), from.wrapping_add_signed(offset))
                }));
            }
            _ => cells.extend(self.words(base, bottom)),
        }
        let name = self
            .names
            .get(&function)
            .map_or_else(|| processor.name_of(function), |it| (*it).to_owned());
        Frame::new(name, cells).with_links(None, number.checked_sub(1))
    }

    /// What `_start` has pushed. If it has moved to a stack of its own, that is the one shown.
    fn first_frame(&mut self) -> Frame {
        let first_call = self.processor.calls.first();
        let bottom =
            first_call.map_or(self.register(Register::Rsp), |call| call.top.wrapping_add(8));
        let region = self.processor.memory.region_near(bottom).filter(|_| slot(bottom) != IMAGE);
        let words = region.map(|region| self.words(region.end().wrapping_sub(8), bottom));
        Frame::new("_start", words.unwrap_or_default())
    }

    /// The words from `base` down to `bottom`.
    fn words(&mut self, base: u64, bottom: u64) -> Vec<Cell> {
        let addresses = (bottom..=base).rev().step_by(8).take(MOST_WORDS);
        addresses
            .map(|address| self.cell(Some(address.wrapping_sub(base) as i64), "", address))
            .collect()
    }

    /// The newest roots, with their offsets from `%r15`. A complete program is taken to keep them in a
    /// region that it has mapped, from where its `rootstack_begin` says, or else from the start.
    fn root_stack(&mut self) -> Option<Frame> {
        let top = self.register(Register::R15);
        let region = self
            .processor
            .memory
            .region_near(top)
            .filter(|it| (it.start..=it.end()).contains(&top));
        let is_of_roots = slot(top) == self.processor.roots || slot(top) > STACK;
        let start = region.filter(|_| is_of_roots)?.start;
        let label = self.processor.layout.address(Global::RootstackBegin.word().into()).ok();
        let begin = label.and_then(|label| self.processor.memory.peek(label)).map(|it| it.bits);
        let bottom = begin.filter(|begin| (start..=top).contains(begin)).unwrap_or(start);
        let newest =
            (bottom..top).step_by(8).skip(((top - bottom) as usize / 8).saturating_sub(MOST_WORDS));
        let cells = newest.map(|root| self.cell(Some(root.wrapping_sub(top) as i64), "", root));
        Some(Frame::new("root stack", cells.collect()))
    }

    /// Those that point to objects.
    fn registers(&mut self) -> Option<Frame> {
        let cell = |register: Register| {
            let value = self.show(self.processor.registers.get(register));
            (value.starts_with('#') || value == STALE)
                .then(|| Cell::new(None, format!("%{register}"), value))
        };
        let cells: Vec<Cell> = Register::ALL.into_iter().filter_map(cell).collect();
        (!cells.is_empty()).then(|| Frame::new("registers", cells))
    }

    fn object(&mut self, number: usize, address: u64) -> Frame {
        let tag = self.tag(address).expect("it was met as an object");
        let fields = (0..tag.length()).take(MOST_WORDS).map(|field| {
            let offset = 8 * (1 + field);
            self.cell(
                Some(offset as i64),
                if tag.marks(field) { "pointer" } else { "" },
                address + offset,
            )
        });
        Frame::new(format!("#{number} tuple at {address:#x}"), fields.collect())
    }

    fn cell(&mut self, offset: Option<i64>, name: &str, address: u64) -> Cell {
        let value = self.processor.memory.peek(address).unwrap_or(Value::UNSET);
        let mut cell = Cell::new(offset, name, self.show(value));
        cell.words = (address / 8) as i64..(address / 8) as i64 + 1;
        cell
    }

    fn show(&mut self, value: Value) -> String {
        if value.taint != Taint::NONE {
            return "?".to_owned();
        }
        let index = code_index(value.bits);
        if let Some(name) = self.names.get(&index) {
            return (*name).to_owned();
        }
        if index < self.processor.ops.len() {
            return if index == self.processor.layout.finish() {
                "the end".to_owned()
            } else {
                format!("instruction {index}")
            };
        }
        let object = pointee(value.bits).filter(|&address| self.tag(address).is_some());
        match object.and_then(|address| self.number(address)) {
            Some(number) => format!("#{number}"),
            None => number(self.processor, value),
        }
    }

    fn number(&mut self, address: u64) -> Option<usize> {
        if !self.objects.contains(&address) && self.objects.len() < MOST_OBJECTS {
            self.objects.push(address);
        }
        Some(self.objects.iter().position(|&known| known == address)? + 1)
    }

    /// The tag at an address, if that is in a heap: the built-in one, or a region that the program
    /// has mapped and does not use as its stack.
    fn tag(&self, address: u64) -> Option<Tag> {
        let is_own = slot(address) > STACK && slot(address) != slot(self.register(Register::Rsp));
        let is_heap = is_own || Some(slot(address)) == self.processor.space;
        let word =
            self.processor.memory.peek(address).filter(|it| is_heap && it.taint == Taint::NONE)?;
        Some(Tag(word.bits)).filter(|tag| tag.forwarding_address().is_none())
    }

    fn register(&self, register: Register) -> u64 {
        self.processor.registers.get(register).bits
    }
}

const STALE: &str = "stale";

/// An address in hexadecimal, and any other number in decimal.
fn number(processor: &Processor, Value { bits, taint }: Value) -> String {
    match processor.memory.ground(bits) {
        _ if taint == Taint::HIGH_PART => format!("?{:02x}", bits as u8),
        Ground::Stale { .. } => STALE.to_owned(),
        Ground::Nothing if code_index(bits) >= processor.ops.len() => (bits as i64).to_string(),
        _ => format!("{bits:#x}"),
    }
}
