//! Checks generated programs until one shows a pass to be wrong.

use std::fmt;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::check::{Checker, Verdict};
use crate::parallel::in_parallel;
use crate::passes::generator::{Generated, generate};
pub use crate::shrink::Counterexample;
use crate::{Compiler, Diagnostic, Route, Source, Variant};

/// No generated program takes this many steps, unless its numbers have got out of hand.
const FIRST_STEPS: u64 = 1_000_000;
const MOST_TURNS: usize = 3;

/// A seeded search for a program on which a pass is wrong. It uses every core.
///
/// ```
/// rungs::Compiler::standard().fuzzer().on("tm").count(10).assert_agrees();
/// ```
#[derive(Clone)]
#[must_use]
pub struct Fuzzer {
    routes: Vec<Route>,
    count: usize,
    seed: u64,
    max_steps: Option<u64>,
}

/// How a search went.
#[derive(Default)]
#[non_exhaustive]
pub struct Fuzzed {
    /// The programs on which all rungs agreed.
    pub agreed: usize,
    /// Those that were too large for their machine, or on which a budget ran out.
    pub skipped: usize,
    /// What ended the search early. For one seed it is always the same.
    pub found: Option<Found>,
}

/// A generated program that went wrong.
#[non_exhaustive]
pub struct Found {
    /// Which program it was, from 1.
    pub number: usize,
    /// Its language and its machine.
    pub route: Route,
    /// What went wrong.
    pub problem: Problem,
}

/// What went wrong with a generated program.
#[non_exhaustive]
pub enum Problem {
    /// A pass is at fault. The program has been shrunk.
    Fault(Counterexample),
    /// The program was refused, though it is valid.
    Refusal(Source, Diagnostic),
}

impl Problem {
    /// The program, and its input.
    pub fn program(&self) -> (&Source, &[u8]) {
        match self {
            Self::Fault(Counterexample { source, input, .. }) => (source, input),
            Self::Refusal(source, _) => (source, &[]),
        }
    }
}

impl Compiler {
    /// A search for a program on which a pass is wrong, over every language and every machine.
    ///
    /// # Panics
    /// If a language's passes and a machine's have a name in common.
    pub fn fuzzer(&self) -> Fuzzer {
        self.fuzzer_of(Variant::Plain)
    }

    /// The same search on the chains of `-O`.
    ///
    /// # Panics
    /// If an edit did not fit them.
    pub fn optimising_fuzzer(&self) -> Fuzzer {
        self.fuzzer_of(Variant::Optimising)
    }

    fn fuzzer_of(&self, variant: Variant) -> Fuzzer {
        let pairs = self
            .targets()
            .iter()
            .flat_map(|target| self.front_ends().iter().map(move |each| (each, target)));
        Fuzzer::new(pairs.map(|(each, target)| {
            each.route_to(target, variant).unwrap_or_else(|error| panic!("{error}"))
        }))
    }
}

impl Fuzzer {
    /// A search that takes turns among those of `routes` whose language can be generated.
    pub fn new(routes: impl IntoIterator<Item = Route>) -> Self {
        let routes: Vec<Route> = routes.into_iter().collect();
        let round = |round| routes.iter().filter(move |route| round < turns(route)).cloned();
        Self {
            routes: (0..MOST_TURNS).flat_map(round).collect(),
            count: 1000,
            seed: 0,
            max_steps: None,
        }
    }

    /// Keeps to one machine.
    pub fn on(mut self, target: &str) -> Self {
        self.routes.retain(|route| route.target.name == target);
        self
    }

    /// Keeps to one language.
    pub fn language(mut self, language: &str) -> Self {
        self.routes.retain(|route| route.front_end.name == language);
        self
    }

    /// How many programs to try. The default is 1,000.
    pub fn count(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// Which programs to try. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// A budget for each rung. A program that spends it is skipped.
    pub fn max_steps(self, max_steps: Option<u64>) -> Self {
        Self { max_steps, ..self }
    }

    /// Searches, for use in a test.
    ///
    /// # Panics
    /// With the shrunk program if a pass is wrong, and also if no program could be checked.
    #[track_caller]
    pub fn assert_agrees(&self) {
        let fuzzed = self.run(&|_| {}).unwrap_or_else(|error| panic!("{error}"));
        if let Some(found) = fuzzed.found {
            panic!("{found}");
        }
        assert!(fuzzed.agreed > 0, "none of the programs could be checked");
    }

    /// Searches. `progress` is told from time to time how many programs have been tried.
    pub fn run(&self, progress: &(dyn Fn(usize) + Sync)) -> Result<Fuzzed, Diagnostic> {
        if self.routes.is_empty() {
            let error = Diagnostic::error(
                "usage",
                "there is no language here that programs can be generated in",
            );
            return Err(error.help("check the names; a front end of your own needs `with_dialect`"));
        }
        // Every program before the first bad one is tried, so the cores' timing does not matter.
        let (next, first_bad) = (AtomicUsize::new(0), AtomicUsize::new(self.count));
        let skipped = Mutex::new(Vec::new());
        let work = || {
            while let index = next.fetch_add(1, Relaxed)
                && index < first_bad.load(Relaxed)
            {
                match self.verdict(index) {
                    Ok(Verdict::Agree) => {}
                    Ok(Verdict::Inconclusive) => {
                        skipped.lock().expect("no thread panics").push(index)
                    }
                    Ok(Verdict::Differ) | Err(_) => drop(first_bad.fetch_min(index, Relaxed)),
                }
                progress(index + 1);
            }
        };
        in_parallel(work);

        let tried = first_bad.into_inner();
        let skipped = skipped
            .into_inner()
            .expect("no thread panics")
            .iter()
            .filter(|&&index| index < tried)
            .count();
        let found = (tried < self.count).then(|| self.examine(tried)).transpose()?;
        Ok(Fuzzed { agreed: tried - skipped, skipped, found })
    }

    fn program(&self, index: usize) -> (&Route, Checker, Source, String) {
        let route = &self.routes[index % self.routes.len()];
        let dialect = route.front_end.dialect.expect("the others were left out");
        let seed = self.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(index as u64);
        let Generated { text, input, .. } = generate(&dialect, route.target.word, seed);
        let checker =
            Checker { first_steps: FIRST_STEPS, max_steps: self.max_steps, ..route.checker() };
        (route, checker, Source::new(format!("failure.{}", route.front_end.extension), text), input)
    }

    fn verdict(&self, index: usize) -> Result<Verdict, Diagnostic> {
        let (route, checker, source, input) = self.program(index);
        match route.check_with(&checker, &source, input.as_bytes()) {
            Err(Diagnostic { kind: "limit", .. }) => Ok(Verdict::Inconclusive),
            checked => checked.map(|report| report.verdict()),
        }
    }

    fn examine(&self, index: usize) -> Result<Found, Diagnostic> {
        let (route, checker, source, input) = self.program(index);
        let problem = match route.check_with(&checker, &source, input.as_bytes()) {
            Err(error) => Problem::Refusal(source, error),
            Ok(report) if report.blamed().is_some() => Problem::Fault(
                Counterexample { source, input: input.into_bytes(), report }
                    .shrink(route, &checker),
            ),
            Ok(_) => {
                let message = format!(
                    "program {} failed once and then passed, so a pass is not repeatable",
                    index + 1
                );
                return Err(Diagnostic::error(Diagnostic::PASS, message));
            }
        };
        Ok(Found { number: index + 1, route: route.clone(), problem })
    }
}

/// A language with arrays or functions has more to go wrong, so it gets a further turn for each.
fn turns(route: &Route) -> usize {
    route.front_end.dialect.map_or(0, |dialect| {
        let has_functions = dialect.routines.is_some_and(|it| !it.function.is_empty());
        1 + usize::from(dialect.arrays.is_some()) + usize::from(has_functions)
    })
}

impl fmt::Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { number, route: Route { front_end, target, .. }, problem } = self;
        write!(f, "program {number}, in {} for {}, ", front_end.name, target.name)?;
        match problem {
            Problem::Fault(counterexample) => write!(f, "shows that {counterexample}"),
            Problem::Refusal(source, error) => {
                write!(
                    f,
                    "is valid but was refused:\n{}\n\n{}",
                    error.render(source, false),
                    source.text()
                )
            }
        }
    }
}
