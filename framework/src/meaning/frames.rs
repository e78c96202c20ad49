//! The forms for languages in which a variable is an offset in a frame.
//!
//! Variables really live at their offsets here, so two that overlap give a wrong answer. A word
//! that is *unset* may be copied, but a run that tests it, computes with it or prints it is stuck.

use foldhash::HashMap;

use super::assembler::Assembler;
use super::code::{Access, Instruction, Rule, Target};
use super::symbol_table::Binding;
use super::{Action, Meaning, Place, Value};
use crate::inspect::Planned;
use crate::{Name, Reading, Span, Writing};

/// No offset or size goes beyond this, so a target may compute with them freely.
const FURTHEST: i64 = 1 << 24;

/// A routine whose frame has been laid out.
pub struct Framed {
    /// Its name.
    pub name: Name,
    /// The routine that it is declared in. Only the main program has none.
    pub parent: Option<Name>,
    /// Whether it is a function.
    pub returns: bool,
    /// Its frame.
    pub layout: Layout,
    /// Its code.
    pub body: Action,
}

/// The words of a frame, from the lowest offset of its slots upward.
#[derive(Clone, Debug)]
pub struct Layout {
    /// How deeply its routine is nested: one more than its parent.
    pub level: u32,
    /// How many words it has.
    pub size: usize,
    /// Whether they start as 0. Otherwise they start unset, which shows a missing zeroing.
    pub zeroed: bool,
    /// What they are for. Parameters stand in the order of the arguments.
    pub slots: Vec<Cells>,
}

/// Words of a frame that serve one purpose.
#[derive(Clone, Copy, Debug)]
pub struct Cells {
    /// The purpose.
    pub role: Role,
    /// The offset of the first.
    pub offset: i32,
    /// How many there are.
    pub size: usize,
}

/// What a slot is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The machine's own use, such as a return address. The program must not touch it.
    Reserved(Name),
    /// An argument.
    Parameter(Name),
    /// A variable or an array.
    Variable(Name),
}

/// How code names one of the frames that enclose it.
#[derive(Clone, Copy, Debug)]
pub enum Reach {
    /// By its level, as with a display.
    Level(u32),
    /// By the number of static links that lead to it.
    Links(usize),
}

/// Frames.
impl Meaning {
    /// A whole program, whose last routine is the main one.
    ///
    /// If there are `ports`, they are a frame of level 0 around the main program's. Its words are
    /// read from the input at the start, and written to the output at a normal end.
    pub fn frames(&self, ports: Vec<Cells>, routines: Vec<Framed>) -> Action {
        let port = |port: &Cells| self.slot(Reach::Level(0), port.offset, None);
        let reads = self.seq(ports.iter().map(|p| self.store(port(p), self.read(Reading::Number))));
        let writes = self.seq(ports.iter().map(|p| self.write(Writing::Line, self.load(port(p)))));
        Action(self.term(move |a| {
            a.code.calls_to_main = 1;
            a.code.routines[0].name = "in/out".into();
            a.code.routines[0].level = if ports.is_empty() { -1 } else { 0 };
            let outermost = Layout { level: 0, size: ports.len(), zeroed: true, slots: ports };
            if let Err(mistake) = a.lay_out(0, &outermost).and_then(|()| a.declare_all(&routines)) {
                return a.fail(mistake);
            }
            let main = routines.len();
            for (routine, framed) in (1..).zip(routines) {
                a.span = framed.body.0.span;
                a.define(routine, |a| framed.body.0.emit(a));
            }
            reads.0.emit(a);
            a.emit_seen_at(Instruction::Call { routine: main, links: 0 }, Span::NONE);
            writes.0.emit(a);
        }))
    }

    /// The word at `offset`, plus `index` if there is one. Outside the frame that traps `memory`.
    pub fn slot(&self, frame: Reach, offset: i32, index: Option<Value>) -> Place {
        Place(self.term(move |a| {
            a.code.has_display |= matches!(frame, Reach::Level(_)) && a.open.routine > 0;
            let access = a
                .locate(frame, offset, 1)
                .map(|access| Access { indexed: index.is_some(), ..access });
            if let Some(index) = index {
                index.0.emit(a);
                if let (Ok(access), true) = (&access, a.settings.strict_indexes) {
                    a.emit(Instruction::Require(Rule::Index(a.elements_at(*access))));
                }
            }
            access.map_or_else(|mistake| a.no_target(mistake), Target::Cell)
        }))
    }

    /// A word outside the frame, of which each call has its own. It starts unset.
    pub fn temporary(&self, name: Name) -> Place {
        Place(self.term(move |a| Target::Cell(a.temporary(a.open.routine, name))))
    }

    /// A word that all calls share, so that one call can spoil another's value. It starts unset.
    pub fn register(&self, name: Name) -> Place {
        Place(self.term(move |a| Target::Cell(a.temporary(0, name))))
    }

    /// Leaves a [`register`](Self::register) unset. A message about its next use says that it was
    /// spoiled `by` something, such as `the call`.
    pub fn spoil(&self, register: Name, by: Name) -> Action {
        Action(self.term(move |a| {
            let cell = a.temporary(0, register).cell;
            a.emit_seen_at(Instruction::Spoil { cell, by }, Span::NONE);
        }))
    }

    /// Zeroes `size` words from `offset` upward, in what must be the routine's own frame.
    pub fn clear(&self, frame: Reach, offset: i32, size: usize) -> Action {
        Action(self.term(move |a| match a.locate(frame, offset, size) {
            Ok(Access { links: 0, cell, .. }) if size > 0 => {
                a.emit(Instruction::Clear { cell, size })
            }
            Ok(_) => a.fail("a routine can clear only words of its own frame, and at least one"),
            Err(mistake) => a.fail(mistake),
        }))
    }
}

impl Assembler {
    /// Numbers the routines from 1, if they nest properly.
    fn declare_all(&mut self, routines: &[Framed]) -> Result<(), String> {
        const ONE_MAIN: &str = "the last routine, and no other, must be the main one: \
                                a procedure without a parent or parameters";
        let main = routines.last().ok_or(ONE_MAIN)?.name;
        let numbers: HashMap<Name, usize> =
            routines.iter().map(|each| each.name).zip(1..).collect();
        for (number, Framed { name, parent, returns, layout, body }) in (1..).zip(routines) {
            self.span = body.0.span;
            if !self.code_names.insert(*name) {
                return Err(format!("`{name}` is declared twice"));
            }
            let (outer, outer_level) = match parent.map(|parent| (parent, numbers.get(&parent))) {
                None => (0, self.code.routines[0].level),
                Some((_, Some(&outer))) => (outer, routines[outer - 1].layout.level.into()),
                Some((parent, None)) => return Err(format!("there is no routine `{parent}`")),
            };
            if i64::from(layout.level) != outer_level + 1 {
                return Err(format!(
                    "`{name}` is at level {}, not {}",
                    outer_level + 1,
                    layout.level
                ));
            }
            self.new_routine(*name, Some(outer), outer_level + 1);
            self.code.routines[number].returns = *returns;
            self.lay_out(number, layout)?;

            let is_plain = !returns && self.code.routines[number].parameters.is_empty();
            match (*name == main, parent) {
                (true, None) if is_plain => {}
                (false, Some(_)) => self.bind(*name, Binding::Routine(number)),
                _ => return Err(ONE_MAIN.to_owned()),
            }
        }
        Ok(())
    }

    fn lay_out(&mut self, number: usize, layout: &Layout) -> Result<(), String> {
        let Layout { size, zeroed, slots, .. } = layout;
        let first = slots.iter().map(|slot| i64::from(slot.offset)).min().unwrap_or(0);
        let cell = |slot: &Cells| (i64::from(slot.offset) - first) as usize;
        let routine = &mut self.code.routines[number];
        (routine.first_offset, routine.size, routine.zeroed) = (first, *size, *zeroed);
        let reserved = slots.iter().filter(|slot| matches!(slot.role, Role::Reserved(_)));
        routine.links = reserved.map(cell).collect();

        let frame = format!("the frame of `{}`", routine.name);
        if first.abs() > FURTHEST || *size > FURTHEST as usize {
            return Err(format!("{frame} is too large"));
        }
        for slot in slots {
            let cells = cell(slot)..cell(slot).saturating_add(slot.size);
            if cells.end > *size {
                return Err(format!("the slot at {} reaches past the end of {frame}", slot.offset));
            }
            let (Role::Reserved(name) | Role::Parameter(name) | Role::Variable(name)) = slot.role;
            let reserved = slot.role == Role::Reserved(name);
            if !reserved && routine.links.iter().any(|link| cells.contains(link)) {
                return Err(format!("`{name}` lies on a reserved word of {frame}"));
            }
            let parameter = slot.role == Role::Parameter(name);
            routine.parameters.extend(parameter.then_some(cells.start));
            let planned = Planned::new(name, Some(slot.offset.into()), slot.size);
            routine.slots.push((Planned { reserved, parameter, ..planned }, cells.start));
        }
        Ok(())
    }

    /// The cell that `name` has above the frame of `owner`. Its first mention makes it.
    pub(super) fn temporary(&mut self, owner: usize, name: Name) -> Access {
        let cell = self.temporaries.get(&(owner, name)).copied().unwrap_or_else(|| {
            let cell = self.new_cell(owner, name);
            self.temporaries.insert((owner, name), cell);
            cell
        });
        self.access(owner, cell)
    }

    /// The size of the largest slot that starts at a cell.
    fn elements_at(&self, Access { owner, cell, .. }: Access) -> usize {
        let slots = self.code.routines[owner as usize].slots.iter();
        slots.filter(|(_, first)| *first == cell).map(|(slot, _)| slot.size).max().unwrap_or(0)
    }

    /// Finds `size` words that the program may touch.
    fn locate(&self, frame: Reach, offset: i32, size: usize) -> Result<Access, String> {
        let mut chain = self.static_chain().map(|owner| (owner, &self.code.routines[owner]));
        let (owner, routine) = match frame {
            Reach::Level(level) => (chain.find(|(_, routine)| routine.level == level.into()))
                .ok_or_else(|| format!("no frame of level {level} encloses this code"))?,
            Reach::Links(links) => {
                chain.nth(links).ok_or_else(|| format!("{links} static links lead to no frame"))?
            }
        };
        let cells = usize::try_from(i64::from(offset) - routine.first_offset)
            .map(|cell| cell..cell.saturating_add(size));
        match cells {
            Ok(cells) if routine.links.iter().any(|link| cells.contains(link)) => {
                Err(format!("offset {offset} is reserved in the frame of `{}`", routine.name))
            }
            Ok(cells) if cells.end <= routine.size => Ok(self.access(owner, cells.start)),
            _ => Err(format!("offset {offset} is outside the frame of `{}`", routine.name)),
        }
    }
}
