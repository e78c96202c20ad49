//! Keeps the analyses linear in the size of a function.
//!
//! If *n* variables are live together, their graph has *n*² edges, though only a few can get a
//! register. So some are left out beforehand, and get a slot each. Any choice of them is right.

use foldhash::{HashMap, HashSet};
use rungs_framework::flow::{Routine, predecessors};
use rungs_machines::x86::{Operand, Variable};

use super::blocks::describe;
use super::{Function, Location};

/// How many variables may be live at one place.
const MOST: usize = 64;

/// The variables to leave out. Each in turn takes a seat wherever it is live, and is out if it finds
/// a place full. Those whose uses lie close together go first.
pub fn crowded_out(function: &Function) -> HashSet<Variable> {
    let mentions = function.instructions().flat_map(|it| it.operands());
    let variables: HashSet<Variable> = mentions.filter_map(Operand::variable).collect();
    if variables.len() <= MOST {
        return HashSet::default();
    }
    let routine = describe(function, |it| matches!(it, Location::Variable(_)));
    let (mut places, uses) = places(&routine);
    let mut queue = Vec::from_iter(uses);
    queue.sort_by_key(|(variable, uses)| (uses[uses.len() - 1] - uses[0], uses[0], *variable));
    queue.retain(|(variable, uses)| !seat(*variable, uses.clone(), &mut places));
    queue.into_iter().map(|(variable, _)| variable).collect()
}

/// The place just before a statement, or at the end of a block.
#[derive(Default)]
struct Place {
    /// What that statement sets.
    defines: Option<Variable>,
    /// At the top of a block, the ends of those that lead to it. Elsewhere there is only one way.
    entrances: Option<Box<[usize]>>,
    seats_taken: usize,
    last_seated: Option<Variable>,
}

/// All the places in a row, and for each variable those at which it is used.
fn places(routine: &Routine<Location>) -> (Vec<Place>, HashMap<Variable, Vec<usize>>) {
    let variable = |it: &Location| if let Location::Variable(x) = *it { Some(x) } else { None };
    let (mut places, mut blocks) = (Vec::new(), Vec::new());
    let mut uses: HashMap<Variable, Vec<usize>> = HashMap::default();
    for block in &routine.blocks {
        blocks.push((places.len(), places.len() + block.stmts.len()));
        for stmt in &block.stmts {
            for used in stmt.uses.iter().filter_map(variable) {
                uses.entry(used).or_default().push(places.len());
            }
            let defines = stmt.defines.iter().find_map(variable);
            places.push(Place { defines, ..Place::default() });
        }
        places.push(Place::default());
    }
    let cfg = routine.cfg();
    for (block, &(top, _)) in blocks.iter().enumerate() {
        places[top].entrances = Some(predecessors(&cfg, block).map(|it| blocks[it].1).collect());
    }
    (places, uses)
}

/// Goes back from the uses as far as the definitions, and says whether there was room all the way.
/// No seat is ever given back, so each place is passed only [`MOST`] times.
fn seat(variable: Variable, mut waiting: Vec<usize>, places: &mut [Place]) -> bool {
    while let Some(position) = waiting.pop() {
        let place = &mut places[position];
        if place.last_seated.replace(variable) == Some(variable) {
            continue;
        }
        if place.seats_taken == MOST {
            return false;
        }
        place.seats_taken += 1;
        match &places[position].entrances {
            Some(ends) => waiting.extend(ends),
            None if places[position - 1].defines == Some(variable) => {}
            None => waiting.push(position - 1),
        }
    }
    true
}
