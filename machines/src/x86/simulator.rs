//! Loads a program, and stands behind the trait that every machine has.

use rungs_framework::inspect::CallStack;
use rungs_framework::{Diagnostic, Exhausted, Int, Io, Machine, Run, Settings, Span, State, Stop};

use super::allocations::Allocations;
use super::decode::{Op, decode};
use super::flags::Flags;
use super::layout::Layout;
use super::memory::{Memory, ROOTS, STACK};
use super::processor::{Manner, Processor, Registers};
use super::value::Taint;
use super::{Program, Register, Routine, view};

/// The stack that Linux gives as a rule.
const LINUX_STACK: u64 = 8 << 20;
/// That of a program that starts at `main`. A million calls of a small function fit.
const MAIN_STACK: u64 = 128 << 20;
/// A draft keeps every variable in its frame, and saves every register.
const DRAFT_STACK: u64 = 256 << 20;
/// The first size of a heap that the program does not ask for itself.
const FIRST_HEAP: u64 = 64 << 10;
/// What lies above `%rsp` at `_start`: no arguments, and no environment.
const ARGUMENT_WORDS: usize = 4;

/// The machine.
pub struct Simulator {
    processor: Processor,
    /// The data that have yet to be put in memory.
    data: Vec<(u64, Vec<u8>)>,
}

impl Machine for Simulator {
    type Program = Program;

    fn load(program: &Program, settings: &Settings) -> Result<Self, Diagnostic> {
        let layout = Layout::new(program)?;
        let ((ops, locals), data) = (decode(program, &layout)?, layout.data(program)?);
        let first = program.code().next().map_or(Span::NONE, |(_, span)| span);
        let pc = layout.entry().map_err(|error| error.at(first))?;
        let text: Vec<_> = program.code().collect();
        let has_source =
            text.iter().map(|(_, span)| !span.is_none()).chain(std::iter::repeat(false));
        let manner = match (program.is_lenient, layout.is_complete) {
            (false, _) => Manner::Stop,
            (true, false) => Manner::Warn,
            (true, true) => Manner::Ignore,
        };
        let processor = Processor {
            memory: Memory::new(*settings, layout.sizes()),
            ops: ops.into_iter().zip(has_source).collect(),
            layout,
            text,
            locals,
            settings: *settings,
            manner,
            pc,
            last: None,
            registers: Registers::unset(),
            flags: Flags::UNDEFINED,
            calls: Vec::new(),
            unwatched_calls: 0,
            most_calls: 0,
            tail_calls: 0,
            roots: ROOTS,
            space: None,
            allocations: Allocations::of(program),
            collections: 0,
            has_printed: false,
            errors: Vec::new(),
            warned: 0,
            warnings: Vec::new(),
            misstep: None,
            fault: None,
        };
        Ok(Self { processor, data })
    }

    fn begin(&mut self, _: &mut Io) -> Result<(), Stop> {
        let processor = &mut self.processor;
        for (start, bytes) in std::mem::take(&mut self.data) {
            (start..)
                .zip(bytes)
                .try_for_each(|(address, byte)| processor.memory.fill(address, byte))?;
        }
        let stack = match processor.layout.is_complete {
            true => LINUX_STACK,
            false if processor.locals.is_empty() => MAIN_STACK,
            false => DRAFT_STACK,
        };
        let top = processor.memory.map(STACK, stack) + stack;
        processor.registers.set(Register::Rsp, top);
        if processor.layout.is_complete {
            if processor.manner == Manner::Ignore {
                // Linux happens to clear them.
                let others = Register::ALL.into_iter().filter(|&it| it != Register::Rsp);
                others.for_each(|register| processor.registers.set(register, 0));
            }
            return (0..ARGUMENT_WORDS).try_for_each(|_| processor.push(0.into()));
        }
        if processor.manner == Manner::Stop {
            // `link` puts the runtime's data there.
            processor.layout.gaps().try_for_each(|gap| processor.memory.fence(gap))?;
        }
        if processor.manner == Manner::Stop && !initializes(processor) {
            let heap = processor.settings.heap_bytes.map_or(FIRST_HEAP, |bytes| bytes as u64);
            // As after `link`, the program must see for itself when the two stacks meet.
            processor.initialize(STACK, heap)?;
            processor.registers.set(Register::R15, top - stack);
        }
        processor.call(processor.pc, processor.layout.finish())
    }

    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        self.processor.execute(&mut 1, io)
    }

    fn run(&mut self, io: &mut Io, max_steps: u64) -> Run {
        let mut left = max_steps;
        let stop = self.processor.execute(&mut left, io).err();
        Run { stop: stop.unwrap_or(Exhausted::Steps.into()), steps: max_steps - left }
    }

    fn state(&self) -> State {
        view::state(&self.processor)
    }

    fn position(&self) -> Span {
        self.processor.position()
    }

    fn misstep(&self) -> Option<String> {
        self.processor.misstep.clone()
    }

    fn fault(&self) -> Option<Diagnostic> {
        self.processor.fault.clone()
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let errors = String::from_utf8_lossy(&self.processor.errors);
        let said = errors.lines().map(|line| Diagnostic::warning("stderr", line));
        self.processor.warnings.iter().cloned().chain(said).collect()
    }

    fn most_calls(&self) -> Option<usize> {
        Some(self.processor.most_calls)
    }

    fn tail_calls(&self) -> u64 {
        self.processor.tail_calls
    }

    /// Instructions are numbered from 0, since they are not encoded.
    fn pc(&self) -> Option<usize> {
        Some(self.processor.pc)
    }

    fn frames(&self) -> CallStack {
        view::frames(&self.processor)
    }

    fn knows_its_frames(&self) -> bool {
        true
    }

    fn open_calls(&self) -> usize {
        self.processor.calls.len() + self.processor.unwatched_calls
    }

    fn register(&self, number: usize) -> Option<Int> {
        Some((self.processor.registers.get(*Register::ALL.get(number)?).bits as i64).into())
    }

    /// Words are counted, so `address` is an eighth of the machine's own.
    fn word_at(&self, address: i64) -> Option<Int> {
        let value = self.processor.memory.peek((address as u64).checked_mul(8)?)?;
        (value.taint == Taint::NONE).then(|| (value.bits as i64).into())
    }
}

/// Whether the program makes its own heap.
fn initializes(processor: &Processor) -> bool {
    let labels = processor.text.iter().filter_map(|(instruction, _)| instruction.target());
    let mut targets = labels.filter_map(|label| processor.layout.target(label).ok());
    targets.any(|target| matches!(processor.ops[target].0, Op::Routine(Routine::Initialize)))
}
