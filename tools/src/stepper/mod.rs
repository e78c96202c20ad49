//! Steps through any rung, forward and back, for `debug` and `explore`.
//!
//! The rung is printed and read back, so the positions of the program that runs are places in its
//! own listing, and the listing says which source each line came from. Machines are deterministic,
//! so to go back is to start again and stop sooner.
//!
//! A *move* is what a person counts: one instruction of machine code, or one line of a tree's
//! listing. It may take many of the machine's own steps.

mod calls;
mod input;
mod trail;
mod variables;

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::Arc;

use rungs_framework::inspect::{Addresses, CallStack};
use rungs_framework::meaning::Bounds;
use rungs_framework::{Diagnostic, Exhausted, Int, Io, Ir, Listing, Machine};
use rungs_framework::{Rung, Settings, Source, Span, State, Stop};

pub(crate) use self::calls::entry_points;
use self::calls::{Call, Chart};
pub use self::input::Input;
use self::trail::Trail;
pub use self::variables::NOT_KEPT;
use self::variables::Variables;
pub(crate) use self::variables::plans;
use crate::Platform;

/// A move ends after so many steps, even in a loop that never leaves its line.
const LONGEST_MOVE: usize = 1 << 16;
/// The fewest moves between two milestones.
pub const MILESTONE_MOVES: u64 = 1 << 14;
/// About so many milestones are kept, with so many calls.
const MILESTONES: usize = 16;
const MILESTONE_CALLS: usize = 1 << 18;

/// One run of one rung, which stands before a move.
pub struct Stepper {
    listing: Listing,
    /// The rung as it was read back from the listing.
    program: Arc<dyn Ir>,
    /// The source of the whole program, which is also that of its exit.
    whole: Span,
    addresses: Option<Addresses>,
    chart: Option<Chart>,
    variables: Variables,
    settings: Settings,
    max_steps: u64,
    input: Input,
    /// How many bytes of the input the run has taken.
    taken: usize,
    machine: Box<dyn Machine>,
    now: Moment,
    /// Some recent moments. A replay gets to one at the machine's full speed.
    milestones: VecDeque<Moment>,
}

/// What the stepper knows of a run, and the machine does not.
#[derive(Clone, Default)]
struct Moment {
    moves: u64,
    steps: u64,
    stop: Option<Stop>,
    line: Option<usize>,
    address: Option<usize>,
    depth: usize,
    source: Span,
    starts_line: bool,
    trail: Trail,
    calls: Vec<Call>,
}

impl Stepper {
    /// Stands at the start of the last of `rungs`. Those before it give names to its frames.
    pub fn new(
        rungs: &[Rung],
        target: Platform,
        settings: Settings,
        max_steps: Option<u64>,
        input: Input,
    ) -> Result<Self, Diagnostic> {
        let rung = rungs.last().expect("there is a rung to step through");
        // The rung's own mistakes are reported at their places in the source.
        drop(rung.program.start(&settings)?);
        let listing = rung.program.print();
        let unread = |error: Diagnostic| {
            let message = format!("its listing does not read back: {}", error.message);
            Diagnostic::error("invalid", message)
        };
        let program = rung.pass.read(&Source::new("", listing.to_string())).map_err(unread)?;
        let spans = listing.lines.iter().map(|&(_, span)| span).filter(|span| !span.is_none());
        let around = |a: Span, b: Span| Span { start: a.start.min(b.start), end: a.end.max(b.end) };
        let machine = program.start(&settings).map_err(unread)?;
        let is_needed = |chart: &Chart| !(chart.lacks_map() && machine.knows_its_frames());
        let mut stepper = Self {
            whole: spans.reduce(around).unwrap_or(Span::NONE),
            listing,
            addresses: program.addresses(),
            chart: Chart::new(rungs, target).filter(is_needed),
            machine,
            program,
            variables: Variables::new(rungs, target),
            settings,
            max_steps: max_steps.unwrap_or(u64::MAX),
            input,
            taken: 0,
            now: Moment::default(),
            milestones: VecDeque::new(),
        };
        stepper.with_io(&mut io::sink(), Self::begin);
        Ok(stepper)
    }

    /// Makes one move, unless the run has stopped.
    pub fn step(&mut self, output: &mut dyn Write) {
        self.advance(output, |_| true);
    }

    /// Makes moves until the run stops, or `is_there` says so after one of them.
    pub fn advance(&mut self, output: &mut dyn Write, mut is_there: impl FnMut(&Self) -> bool) {
        self.with_io(output, |this, io| {
            while this.now.stop.is_none() {
                this.make_move(io);
                if is_there(this) {
                    break;
                }
            }
            if let Err(stop) = io.flush() {
                this.now.stop = Some(stop);
            }
        });
    }

    /// Goes back to where the run stood after so many moves. It writes nothing.
    pub fn rewind(&mut self, moves: u64) {
        self.milestones.retain(|milestone| milestone.moves <= moves);
        self.machine = self.program.start(&self.settings).expect("it has started before");
        (self.now, self.taken) = (Moment::default(), 0);
        self.with_io(&mut io::sink(), |this, io| {
            this.begin(io);
            if let Some(milestone) = this.milestones.back() {
                this.machine.run(io, milestone.steps - this.now.steps);
                this.now = milestone.clone();
            }
            while this.now.moves < moves && this.now.stop.is_none() {
                this.make_move(io);
            }
        });
    }
}

/// What there is to see.
impl Stepper {
    /// The rung as text.
    pub fn listing(&self) -> &Listing {
        &self.listing
    }

    /// The index in the listing of the line that runs next, or else of the one that stopped the
    /// run. There is none in code that the listing lacks, such as a routine that is not linked yet.
    pub fn line(&self) -> Option<usize> {
        self.now.line
    }

    /// The indices of the lines at which the run can stand.
    pub fn lines_that_run(&self) -> Vec<usize> {
        let spans = match &self.addresses {
            Some(code) => code.instructions.iter().map(|placed| placed.span).collect(),
            None => self.machine.positions(),
        };
        let (count, is_known) = (self.listing.lines.len(), !spans.is_empty());
        let lines = spans.iter().filter_map(|span| (span.start.line as usize).checked_sub(1));
        if is_known { lines.filter(|&line| line < count).collect() } else { (0..count).collect() }
    }

    /// The address of [`Self::line`], in machine code.
    pub fn address(&self) -> Option<usize> {
        self.now.address
    }

    /// The message for the end of the run, unless that was normal or has not come.
    pub fn error(&self) -> Option<Diagnostic> {
        self.machine.explain(self.now.stop?, self.now.source)
    }

    /// What the run has done so far that is not right, though it could go on.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.machine.warnings()
    }

    /// The source of that line, or else of the last one that had any.
    pub fn source(&self) -> Span {
        self.now.source
    }

    /// Whether the next move is the first for its line of source.
    pub fn starts_line(&self) -> bool {
        self.now.starts_line
    }

    /// A number that each call raises by one, and each return lowers.
    pub fn depth(&self) -> usize {
        self.now.depth
    }

    /// The moves that have been made.
    pub fn moves(&self) -> u64 {
        self.now.moves
    }

    /// Why the run has ended, if it has.
    pub fn stop(&self) -> Option<Stop> {
        self.now.stop
    }

    /// Whether an instruction has stopped the run, and left nothing new but a program counter that
    /// has gone past it.
    pub(crate) fn stands_past_its_stop(&self) -> bool {
        let is_past = |stop| match stop {
            Stop::Halt => !self.machine.halts_in_new_state(),
            stop => matches!(stop, Stop::Trap(_)),
        };
        self.addresses.is_some() && self.now.stop.is_some_and(is_past)
    }

    /// The registers and stacks.
    pub fn state(&self) -> State {
        let mut state = self.machine.state();
        // That is a place in the listing here, and not in the source.
        state.parts.retain(|(name, _)| *name != "position");
        state
    }

    /// The open calls.
    pub fn frames(&self) -> CallStack {
        let mut frames = match &self.chart {
            Some(chart) => chart.frames(&self.now.calls, &*self.machine),
            None => self.machine.frames(),
        };
        self.variables.disown_stale_slots(&mut frames);
        frames
    }

    /// Those of `frames` whose variables the running code can name, the innermost first.
    pub fn scope(&self, frames: &CallStack) -> Vec<usize> {
        match &self.chart {
            Some(chart) => chart.scope(&self.now.calls),
            None => frames.static_chain(frames.frames.len().saturating_sub(1)).collect(),
        }
    }

    /// The bounds that the source gives a routine's array.
    pub fn dimensions(&self, routine: &str, array: &str) -> Option<&[Bounds]> {
        self.variables.dimensions(routine, array)
    }

    /// The word at an address of one of the frames' cells.
    pub fn word_at(&self, address: i64) -> Option<Int> {
        self.machine.word_at(address)
    }

    /// Where each instruction stands, in machine code. The spans are places in the listing.
    pub fn addresses(&self) -> Option<&Addresses> {
        self.addresses.as_ref()
    }

    /// Whether this is machine code whose target does not say where it keeps its variables.
    pub fn lacks_frame_map(&self) -> bool {
        self.chart.as_ref().is_some_and(Chart::lacks_map)
    }
}

/// Moves.
impl Stepper {
    fn with_io(&mut self, output: &mut dyn Write, work: impl FnOnce(&mut Self, &mut Io)) {
        let (input, mut taken) = (self.input.clone(), self.taken);
        input.lend(&mut taken, output, |io| work(self, io));
        self.taken = taken;
    }

    /// Starts the machine, and goes to the first thing that there is to see.
    fn begin(&mut self, io: &mut Io) {
        self.now.stop = self.machine.begin(io).err();
        if self.now.stop.is_none() && !self.arrive() {
            self.go_on(io);
        }
    }

    fn make_move(&mut self, io: &mut Io) {
        self.go_on(io);
        self.now.moves += 1;
        let since = self.now.moves - self.milestones.back().map_or(0, |last| last.moves);
        // A milestone takes time and room for each open call, so a deep run has fewer.
        if since >= MILESTONE_MOVES.max(self.now.depth as u64) && self.now.stop.is_none() {
            let others = MILESTONES.min(MILESTONE_CALLS / (self.now.depth + 1)).max(1);
            self.milestones.drain(..self.milestones.len().saturating_sub(others));
            self.milestones.push_back(self.now.clone());
        }
    }

    fn go_on(&mut self, io: &mut Io) {
        self.now.starts_line = false;
        for _ in 0..LONGEST_MOVE {
            if self.now.steps == self.max_steps {
                return self.now.stop = Some(Exhausted::Steps.into());
            }
            self.now.steps += 1;
            self.now.stop = self.machine.step(io).err();
            if self.now.stop.is_some() || self.arrive() {
                return;
            }
        }
    }

    /// Looks at where the machine stands, and says whether a move ends there.
    fn arrive(&mut self) -> bool {
        let Self { machine, now, .. } = self;
        let (address, mut depth) = (machine.pc(), machine.open_calls());
        let span = match self.addresses.as_ref().zip(address) {
            Some((all, address)) => match all.find(address).map(|index| all.instructions[index]) {
                // This is the middle of a macro.
                Some(placed) if placed.address != address => return false,
                placed => placed.map_or(Span::NONE, |placed| placed.span),
            },
            // A machine that cannot look ahead is shown at the step that it has just taken.
            None => machine.next_position().unwrap_or_else(|| machine.position()),
        };
        let line = (span.start.line as usize).checked_sub(1);
        if self.addresses.is_none() && (line.is_none() || (line, depth) == (now.line, now.depth)) {
            return false;
        }
        if let Some((chart, address)) = self.chart.as_ref().zip(address) {
            chart.follow(&mut now.calls, now.address, address, &**machine);
            depth = now.calls.len();
        }
        (now.line, now.address, now.depth) = (line, address, depth);
        if let Some(line) = line
            && let Some(&(_, source)) = self.listing.lines.get(line)
            && !source.is_none()
            // To leave the program is not to come back to its first line.
            && (source != self.whole || now.source.is_none() || source.start.line == source.end.line)
        {
            now.source = source;
            let place = address.unwrap_or(line);
            now.starts_line = now.trail.starts_line(depth, source.start.line, place);
        }
        true
    }
}
