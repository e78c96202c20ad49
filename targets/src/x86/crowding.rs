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
    let mut places = places(&routine);

    let mut uses: HashMap<Variable, Vec<usize>> = HashMap::default();
    for (position, place) in places.iter().enumerate() {
        for &used in place.uses {
            let Location::Variable(variable) = used else { continue };
            uses.entry(variable).or_default().push(position);
        }
    }
    let mut queue = Vec::from_iter(uses);
    queue.sort_by_key(|(variable, uses)| (uses[uses.len() - 1] - uses[0], uses[0], *variable));
    queue.retain(|(variable, uses)| !seat(*variable, uses.clone(), &mut places));
    queue.into_iter().map(|(variable, _)| variable).collect()
}

/// The place just before a statement, or at the end of a block.
#[derive(Default)]
struct Place<'a> {
    uses: &'a [Location],
    defines: &'a [Location],
    /// The places that a run may come from.
    earlier: Vec<usize>,
    seats_taken: usize,
    last_seated: Option<Variable>,
}

fn places(routine: &Routine<Location>) -> Vec<Place<'_>> {
    let (mut places, mut blocks) = (Vec::new(), Vec::new());
    for block in &routine.blocks {
        let top = places.len();
        let of_stmts = block.stmts.iter().map(|it| (&it.uses[..], &it.defines[..]));
        for (uses, defines) in of_stmts.chain([(&[][..], &[][..])]) {
            let earlier = Vec::from_iter((top..places.len()).last());
            places.push(Place { uses, defines, earlier, ..Place::default() });
        }
        blocks.push((top, places.len() - 1));
    }
    let cfg = routine.cfg();
    for (block, &(top, _)) in blocks.iter().enumerate() {
        places[top].earlier.extend(predecessors(&cfg, block).map(|it| blocks[it].1));
    }
    places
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
        let keeps_it = |&&it: &&usize| !places[it].defines.contains(&Location::Variable(variable));
        waiting.extend(places[position].earlier.iter().filter(keeps_it));
    }
    true
}
