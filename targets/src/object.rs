//! Machine code that has not been linked, and how it runs all the same.

use std::collections::HashMap;

use rungs_framework::inspect::{Addresses, CallStack};
use rungs_framework::{Diagnostic, Int, Io, Ir, Listing, Machine, Name};
use rungs_framework::{Settings, Source, Span, StackUse, State, Stop};
use rungs_machines::{Assembly, Entry, Line};

use crate::{Runtime, StandIn};

/// Stands between a program's code and the routines, whose order is for `link` to choose.
const END: &str = "runtime.end-of-code";

/// What `select` gives: assembly without the start-up code and the runtime routines.
#[derive(Clone, Debug)]
pub struct Object<I>(pub Assembly<I>);

impl<I: Runtime> Ir for Object<I> {
    fn name() -> String {
        format!("{}-object", I::MACHINE)
    }

    fn print(&self) -> Listing {
        self.0.print()
    }

    fn read(source: &Source) -> Result<Self, Diagnostic> {
        Assembly::read(source).map(Self)
    }

    fn start(&self, settings: &Settings) -> Result<Box<dyn Machine>, Diagnostic> {
        Ok(Box::new(Unlinked::load(self, settings)?))
    }

    fn instructions(&self) -> Option<usize> {
        self.0.instructions()
    }

    fn addresses(&self) -> Option<Addresses> {
        self.with_stubs().addresses()
    }
}

impl<I: Runtime> Object<I> {
    /// The program as it runs, with one instruction in place of each routine that `link` adds.
    fn with_stubs(&self) -> Assembly<I> {
        let Self(object) = self;
        let stub =
            |name: &str| [Line::Label(name.into()), Line::Entry(Entry::new(I::halt(), Span::NONE))];
        let start = I::START;
        let before = start.iter().flat_map(|start| stub(start.name));
        let generated = I::GENERATED.iter().filter(|routine| routine.is_named_in(object));
        let fixed = I::ROUTINES.iter().map(|routine| routine.name);
        let end = (!I::ROUTINES.is_empty() || !I::GENERATED.is_empty()).then_some(END);
        let after = end.into_iter().chain(fixed).chain(generated.map(|it| it.name)).flat_map(stub);
        let lines = before.chain(object.lines.iter().cloned()).chain(after).collect();
        Assembly { notes: object.notes, lines }
    }
}

/// The machine's own simulator, with one address for each runtime routine. When the program gets
/// there, the routine's stand-in takes the step.
struct Unlinked<I: Runtime> {
    simulator: I::Simulator,
    stand_ins: HashMap<usize, StandIn<I::Simulator>>,
    labels: HashMap<Name, usize>,
    /// The address of the stand-in that could not go on.
    stuck_at: Option<usize>,
    /// The addresses at which the program's own code stands.
    own: std::ops::Range<usize>,
}

impl<I: Runtime> Machine for Unlinked<I> {
    type Program = Object<I>;

    fn load(object: &Object<I>, settings: &Settings) -> Result<Self, Diagnostic> {
        let (assembly, start) = (object.with_stubs(), I::START);
        let generated = I::GENERATED.iter().filter(|routine| routine.is_named_in(&object.0));
        let labels = assembly.labels()?;
        let mut stand_ins: HashMap<usize, StandIn<I::Simulator>> = HashMap::new();
        for routine in start.iter().chain(I::ROUTINES) {
            stand_ins.insert(labels[&routine.name.into()], Box::new(routine.stand_in));
        }
        for routine in generated {
            stand_ins.insert(labels[&routine.name.into()], (routine.stand_in)(&assembly)?);
        }
        if let Some(&end) = labels.get(&END.into()) {
            stand_ins.insert(end, Box::new(|_, _| Err(Stop::Stuck)));
        }
        let after_start = stand_ins.keys().copied().filter(|&stub| stub != I::FIRST_ADDRESS);
        let end = after_start.min().unwrap_or(usize::MAX);
        let simulator = I::Simulator::load(&assembly.assemble()?, settings)?;
        assert!(simulator.pc().is_some(), "{}'s simulator lacks `Machine::pc`", I::MACHINE);
        Ok(Self { simulator, stand_ins, labels, stuck_at: None, own: I::FIRST_ADDRESS + 1..end })
    }

    fn begin(&mut self, io: &mut Io) -> Result<(), Stop> {
        self.simulator.begin(io)
    }

    fn step(&mut self, io: &mut Io) -> Result<(), Stop> {
        let outside = self.simulator.pc().filter(|pc| !self.own.contains(pc));
        let Some(stand_in) = outside.and_then(|pc| self.stand_ins.get(&pc)) else {
            return self.simulator.step(io);
        };
        let stepped = stand_in(&mut self.simulator, io);
        self.stuck_at = outside.filter(|_| stepped == Err(Stop::Stuck));
        stepped
    }

    fn state(&self) -> State {
        self.simulator.state()
    }

    fn halts_in_new_state(&self) -> bool {
        self.simulator.halts_in_new_state()
    }

    fn position(&self) -> Span {
        self.simulator.position()
    }

    fn misstep(&self) -> Option<String> {
        let Some(stuck_at) = self.stuck_at else { return self.simulator.misstep() };
        let here = self.labels.iter().filter(|(_, address)| **address == stuck_at);
        let mut stubs =
            here.map(|(label, _)| label.as_str()).filter(|it| it.starts_with("runtime."));
        Some(match stubs.next()? {
            END => "control runs past the last instruction".to_owned(),
            routine => format!("`{routine}` is called without what it needs in the registers"),
        })
    }

    fn fault(&self) -> Option<Diagnostic> {
        self.simulator.fault()
    }

    fn stack_use(&self) -> Option<StackUse> {
        self.simulator.stack_use()
    }

    fn stack_room(&self) -> Option<usize> {
        self.simulator.stack_room()
    }

    fn pc(&self) -> Option<usize> {
        self.simulator.pc()
    }

    fn frames(&self) -> CallStack {
        self.simulator.frames()
    }

    fn open_calls(&self) -> usize {
        self.simulator.open_calls()
    }

    fn register(&self, number: usize) -> Option<Int> {
        self.simulator.register(number)
    }

    fn word_at(&self, address: i64) -> Option<Int> {
        self.simulator.word_at(address)
    }
}
