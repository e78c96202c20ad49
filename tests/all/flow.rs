//! The analyses and the allocator, on blocks that belong to no IR of rungs.

use std::collections::{BTreeSet, HashMap};

use rungs::Name;
use rungs::flow::*;

/// Registers start with `%`.
type Location = &'static str;

const VARIABLES: [Location; 8] = ["a", "b", "c", "d", "e", "f", "g", "h"];
const CALLER_SAVED: [Location; 3] = ["%rax", "%rcx", "%rdi"];
const FREE: [Location; 3] = ["%rcx", "%rdi", "%rbx"];

fn register(location: Location) -> Option<Location> {
    location.starts_with('%').then_some(location)
}

fn straight(stmts: impl IntoIterator<Item = Stmt<Location>>) -> Routine<Location> {
    Routine::new("f", [Block::new("start", stmts, Jump::new([], ["elsewhere".into()]))])
}

fn allocate(routine: &Routine<Location>, free: &[Location]) -> Colouring<Location, Location> {
    colour(&Interference::of(routine), &Costs::of(routine), free, register)
}

/// Counts `i` down in a loop, and keeps `rare` for afterwards.
fn counting() -> Routine<Location> {
    let goto = |label: &str| Jump::new([], [label.into()]);
    let again = Jump::new(["i"], ["again".into(), "done".into()]);
    let start = Block::new("start", [Stmt::new([], ["rare"]), Stmt::new([], ["i"])], goto("again"));
    let done = Block::new("done", vec![Stmt::new(["rare"], []); 5], Jump::new([], []));
    Routine::new("f", [start, Block::new("again", [Stmt::new(["i"], ["i"])], again), done])
}

#[test]
fn a_value_is_live_all_round_a_loop_that_does_not_name_it() {
    let routine = counting();
    let (liveness, loops) = (Liveness::of(&routine), Loops::of(&routine.cfg()));
    assert_eq!(
        [0, 1, 2].map(|it| Vec::from_iter(liveness.before(it)).join(" ")),
        ["", "i rare", "rare"]
    );
    assert_eq!((loops.depth, &loops.all[0].latches), (vec![0, 1, 0], &vec![1]));
}

#[test]
fn of_a_tall_nest_only_the_inner_loops_need_be_found() {
    // Block 12 + n closes the loop that block 11 - n opens.
    let label = |block: usize| Name::from(format!("b{block}").as_str());
    let targets =
        |block| [Some(block + 1), (block >= 12).then(|| 23 - block)].into_iter().flatten();
    let block = |it| Block::<Location>::new(label(it), [], Jump::new([], targets(it).map(label)));
    let cfg = Routine::new("f", (0..24).map(block)).cfg();
    let headers = |loops: Loops| Vec::from_iter(loops.all.iter().map(|it| it.header));
    assert_eq!(headers(Loops::of(&cfg)), Vec::from_iter((0..12).rev()));
    assert_eq!(headers(Loops::inner(&cfg)), Vec::from_iter((2..12).rev()));
}

#[test]
fn an_analysis_of_ones_own_skips_an_edge_that_is_never_taken() {
    struct Visited;
    impl Analysis for Visited {
        type Fact = BTreeSet<usize>;
        const DIRECTION: Direction = Direction::Forward;

        fn join(&self, visited: &mut Self::Fact, other: &Self::Fact) {
            visited.extend(other);
        }

        fn block(&self, block: usize, visited: &mut Self::Fact) {
            visited.insert(block);
        }

        fn edge(
            &self,
            _: usize,
            to: usize,
            fact: Self::Fact,
            _: Option<&Self::Fact>,
        ) -> Option<Self::Fact> {
            (to != 2).then_some(fact)
        }
    }
    assert_eq!(solve(&Visited, &counting().cfg()), [Some([].into()), Some([0, 1].into()), None]);
}

#[test]
fn what_the_loop_does_not_name_is_spilled_first() {
    assert_eq!(allocate(&counting(), &["%rbx"]).spilled, ["rare"].into());
    assert_eq!(allocate(&counting(), &[]).spilled, ["i", "rare"].into());
}

#[test]
fn a_variable_gets_the_register_that_it_is_copied_to_unless_that_is_not_free() {
    let routine =
        straight([Stmt::copy("a", "%rax"), Stmt::copy("b", "a"), Stmt::copy("%rdi", "b")]);
    let registers = allocate(&routine, &FREE).registers;
    assert_eq!(["a", "b", "%rax"].map(|it| registers[it]), ["%rdi", "%rdi", "%rax"]);
}

#[test]
fn spilled_variables_share_a_slot_where_they_can() {
    let ends = [Stmt::new(["a"], []), Stmt::copy("c", "b"), Stmt::new(["c"], ["d"])];
    let graph = Interference::of(&straight(ends).with_parameters(["a", "b"]));
    assert_eq!(Vec::from_iter(slots(&graph, ["a", "b", "c", "d"]).into_values()), [0, 1, 1, 0]);
}

#[test]
fn on_any_path_of_a_random_routine_each_use_finds_its_value() {
    let mut spills = 0;
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let routine = random_routine(&mut random);
        let Colouring { registers, spilled, .. } = allocate(&routine, &FREE);
        let slots = slots(&Interference::of(&routine), spilled);
        spills += slots.len();
        let home =
            |it| registers.get(it).map_or_else(|| slots[it].to_string(), |it| it.to_string());
        let path = random.fork();
        let by_name = run(&routine, |it| it.to_owned(), path.clone());
        assert_eq!(run(&routine, home, path), by_name, "seed {seed}");
    }
    assert!((100..1200).contains(&spills), "{spills} variables were spilled");
}

fn random_routine(random: &mut fastrand::Rng) -> Routine<Location> {
    let labels = ["one", "two", "three", "four"].map(Name::from);
    let mut block = |label| {
        let mut stmts = Vec::new();
        for _ in 0..random.usize(..5) {
            let [a, b, c] = [(); 3].map(|()| VARIABLES[random.usize(..VARIABLES.len())]);
            match random.usize(..6) {
                0 => stmts.extend([
                    Stmt::copy("%rdi", a),
                    Stmt::new(["%rdi"], CALLER_SAVED),
                    Stmt::copy(b, "%rax"),
                ]),
                1 | 2 => stmts.push(Stmt::copy(a, b)),
                3 => stmts.push(Stmt::new([a, b], [c])),
                _ => stmts.push(Stmt::new([], [c])),
            }
        }
        let targets = [(); 2].map(|()| labels[random.usize(..labels.len())]);
        Block::new(label, stmts, Jump::new([VARIABLES[random.usize(..2)]], targets))
    };
    Routine::new("f", labels.map(&mut block)).with_parameters(VARIABLES)
}

/// The values that are read on a random path, where each that is not a copy is a new number.
fn run(
    routine: &Routine<Location>,
    home: impl Fn(Location) -> String,
    mut path: fastrand::Rng,
) -> Vec<u32> {
    let (mut new, mut read) = (0.., Vec::new());
    // A parameter that is never read may share its home with another such.
    let mut values: HashMap<_, _> =
        routine.parameters.iter().map(|it| home(it)).zip(&mut new).collect();
    let mut block = &routine.blocks[0];
    for _ in 0..20 {
        for stmt in &block.stmts {
            read.extend(stmt.uses.iter().map(|it| values[&home(it)]));
            let copied = stmt.source.map(|it| values[&home(it)]);
            values.extend(
                stmt.defines.iter().map(|it| (home(it), copied.or_else(|| new.next()).unwrap())),
            );
        }
        read.extend(block.end.uses.iter().map(|it| values[&home(it)]));
        let target = block.end.targets[path.usize(..2)];
        block = routine.blocks.iter().find(|it| it.label == target).unwrap();
    }
    read
}
