//! The original simulator's console. Marking scripts depend on its words, down to the spaces.

use std::io::{self, BufRead, Write};

use rungs_framework::{Diagnostic, Io, Machine, Settings, Source, Span, Stop, Trap};

use super::format::sum;
use super::{Address, Instruction, PC, RegisterOp, Simulator};
use crate::{Code, Cursor};

const HELP: &str = "\
Commands are known by their first letter:
   g(o             run until a halt or a fault
   s(tep [n]       run n instructions, or one
   r(egs           show the registers
   i(Mem [b [n]]   show n instructions, or one, from address b
   d(Mem [b [n]]   show n data words, or one, from address b
   t(race          list each instruction as it runs, or stop doing so
   p(rint          count the instructions of each `go`, or stop doing so
   c(lear          reset the registers and the data, to run again
   h(elp           show this list
   q(uit           leave";

/// A dialogue with one machine.
pub struct Console<R, W> {
    machine: Simulator,
    input: R,
    output: W,
    /// What the data words from 1 up hold at the start.
    arguments: Vec<i32>,
    tracing: bool,
    counting: bool,
    /// Where `i` goes on, if it is given no address.
    next_instruction: i32,
    /// The same for `d`.
    next_word: i32,
}

/// Why the dialogue ends.
enum End {
    /// The user has quit, or the input has ended.
    Done,
    Failed(io::Error),
}

impl<R: BufRead, W: Write> Console<R, W> {
    /// Loads a program. Of its notes only `memory` counts, since to the original they are comments.
    pub fn new(
        mut program: Code<Instruction>,
        settings: &Settings,
        input: R,
        output: W,
    ) -> Result<Self, Diagnostic> {
        program.notes.output_bytes = false;
        program.entries.iter_mut().for_each(|(_, entry)| entry.mark = None);
        let mut machine = Simulator::load(&program, settings)?;
        let begun = machine.begin(&mut Io::new(&mut io::empty(), &mut io::sink()));
        if let Some(error) = begun.err().and_then(|stop| stop.diagnostic(Span::NONE)) {
            return Err(error);
        }
        let (arguments, tracing, counting, next_instruction, next_word) = Default::default();
        Ok(Self {
            machine,
            input,
            output,
            arguments,
            tracing,
            counting,
            next_instruction,
            next_word,
        })
    }

    /// Puts numbers in the data words from 1 up, now and after each `c`.
    pub fn with_arguments(mut self, arguments: Vec<i32>) -> Result<Self, Diagnostic> {
        let (count, room) = (arguments.len(), self.machine.data.len() - 1);
        if count > room {
            let message = format!("there are {count} numbers, but data words for only {room}");
            return Err(Diagnostic::error("usage", message).help("`--memory WORDS` gives tm more"));
        }
        self.arguments = arguments;
        self.clear();
        Ok(self)
    }

    /// Takes commands until `q`, or the end of the input.
    pub fn run(mut self) -> io::Result<()> {
        writeln!(self.output, "TM  simulation (enter h for help)...")?;
        loop {
            match self.ask("Enter command: ").and_then(|line| self.command(&mut start(&line))) {
                Ok(()) => {}
                Err(End::Done) => break,
                Err(End::Failed(error)) => return Err(error),
            }
        }
        writeln!(self.output, "Simulation done.")?;
        self.output.flush()
    }

    fn command(&mut self, line: &mut Cursor) -> Result<(), End> {
        let on_or_off = |flag: &mut bool| {
            *flag = !*flag;
            if *flag { "on" } else { "off" }
        };
        match line.take(|c| c.is_ascii_alphanumeric()).chars().next() {
            None => {}
            Some('g') => self.go(None)?,
            Some('s') => match line.peek().map_or(Some(1), |_| sum(line)) {
                Some(0) => {}
                Some(steps) => self.go(Some(steps.unsigned_abs().into()))?,
                None => writeln!(self.output, "Step count?")?,
            },
            Some('r') => self.show_registers()?,
            Some('i') => match addresses(line, &mut self.next_instruction, self.machine.data.len())
            {
                Some(mut addresses) => addresses.try_for_each(|at| self.show_instruction(at))?,
                None => writeln!(self.output, "Instruction locations?")?,
            },
            Some('d') => match addresses(line, &mut self.next_word, self.machine.data.len()) {
                Some(mut addresses) => addresses.try_for_each(|at| self.show_word(at))?,
                None => writeln!(self.output, "Data locations?")?,
            },
            Some('t') => writeln!(self.output, "Tracing now {}.", on_or_off(&mut self.tracing))?,
            Some('p') => {
                let state = on_or_off(&mut self.counting);
                writeln!(self.output, "Printing instruction count now {state}.")?
            }
            Some('c') => self.clear(),
            Some('h') => writeln!(self.output, "{HELP}")?,
            Some('q') => return Err(End::Done),
            Some(other) => writeln!(self.output, "Command {other} unknown.")?,
        }
        Ok(())
    }

    fn clear(&mut self) {
        self.machine.reset();
        self.machine.data[1..][..self.arguments.len()].copy_from_slice(&self.arguments);
        (self.next_instruction, self.next_word) = (0, 0);
    }

    /// Runs until the machine stops, or has taken `limit` steps.
    fn go(&mut self, limit: Option<u64>) -> Result<(), End> {
        let (mut nothing, mut nowhere) = (io::empty(), io::sink());
        let mut unconnected = Io::new(&mut nothing, &mut nowhere);
        let (mut steps, mut stop) = (0, None);
        while stop.is_none() && limit != Some(steps) {
            stop = self.step(&mut unconnected)?;
            steps += 1;
        }
        if self.counting && limit.is_none() {
            writeln!(self.output, "Number of instructions executed = {steps}")?;
        }
        let result = match stop {
            None => "OK",
            Some(Stop::Halt) => "Halted",
            Some(Stop::Trap(Trap::Divide)) => "Division by 0",
            Some(Stop::Trap(Trap::Memory)) => "Data Memory Fault",
            Some(_) => "Instruction Memory Fault",
        };
        Ok(writeln!(self.output, "{result}")?)
    }

    /// The machine takes the step, but the console does its talking.
    fn step(&mut self, unconnected: &mut Io) -> Result<Option<Stop>, End> {
        let pc = self.machine[PC];
        self.next_instruction = pc;
        if self.tracing {
            self.show_instruction(pc)?;
        }
        match self.instruction(pc) {
            Some(Instruction::Registers(RegisterOp::In, ..)) => {
                let value = self.ask_for_value()?.to_string();
                return Ok(self
                    .machine
                    .step(&mut Io::new(&mut value.as_bytes(), &mut io::sink()))
                    .err());
            }
            Some(Instruction::Registers(RegisterOp::Out, r, ..)) => {
                let stop = self.machine.step(unconnected).err();
                writeln!(self.output, "OUT instruction prints: {}", self.machine[r])?;
                return Ok(stop);
            }
            Some(Instruction::Registers(RegisterOp::Halt, r, s, t)) => {
                writeln!(self.output, "HALT: {r},{s},{t}")?
            }
            _ => {}
        }
        Ok(self.machine.step(unconnected).err())
    }

    fn ask_for_value(&mut self) -> Result<i32, End> {
        loop {
            match sum(&mut start(&self.ask("Enter value for IN instruction: ")?)) {
                Some(value) => return Ok(value),
                None => writeln!(self.output, "Illegal value")?,
            }
        }
    }

    fn ask(&mut self, prompt: &str) -> Result<Source, End> {
        write!(self.output, "{prompt}")?;
        self.output.flush()?;
        let mut line = Vec::new();
        match self.input.read_until(b'\n', &mut line)? {
            0 => Err(End::Done),
            _ => Ok(Source::new("", line)),
        }
    }

    fn show_registers(&mut self) -> io::Result<()> {
        for (number, value) in self.machine.registers.into_iter().enumerate() {
            write!(
                self.output,
                "{number}: {value:4}    {}",
                if number % 4 == 3 { "\n" } else { "" }
            )?;
        }
        Ok(())
    }

    fn show_instruction(&mut self, address: i32) -> io::Result<()> {
        write!(self.output, "{address:5}: ")?;
        match self.instruction(address) {
            Some(Instruction::Registers(op, r, s, t)) => {
                writeln!(self.output, "{op:>6}{r:3},{s},{t}")
            }
            Some(Instruction::Memory(op, r, Address::Based(d, s))) => {
                writeln!(self.output, "{op:>6}{r:3},{d:3}({s})")
            }
            _ => Ok(()),
        }
    }

    fn show_word(&mut self, address: i32) -> io::Result<()> {
        writeln!(self.output, "{address:5}: {:5}", self.machine.data[address as usize])
    }

    fn instruction(&self, address: i32) -> Option<Instruction> {
        let address = usize::try_from(address).ok().filter(|&at| at < self.machine.data.len())?;
        Some(self.machine.instruction(address))
    }
}

/// Reads `[b [n]]`, and gives those of the addresses that a memory of so many `words` has. `next`
/// is the default for `b`, and moves past them.
fn addresses(line: &mut Cursor, next: &mut i32, words: usize) -> Option<std::ops::Range<i32>> {
    let mut count = 1;
    if let Some(first) = sum(line) {
        *next = first;
        count = sum(line).unwrap_or(count);
    }
    if line.peek().is_some() {
        return None;
    }
    let first = *next;
    if first >= 0 {
        *next = first.saturating_add(count).min(words as i32).max(first);
    }
    Some(first..*next)
}

fn start(line: &Source) -> Cursor<'_> {
    Cursor::lines(line).next().expect("any text has a first line")
}

impl From<io::Error> for End {
    fn from(error: io::Error) -> Self {
        Self::Failed(error)
    }
}
