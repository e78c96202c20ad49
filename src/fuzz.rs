//! Checks generated programs until one shows a pass to be wrong.

use std::collections::HashSet;
use std::fmt;

pub use rungs_tools::fuzz::Problem;
use rungs_tools::fuzz::Search;
pub use rungs_tools::shrink::Counterexample;

use crate::{Compiler, Diagnostic, Route, Variant};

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
    stop_after: Option<String>,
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

impl Compiler {
    /// A search for a program on which a pass is wrong, over every language, machine and ladder.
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
        let ladders = self.ladders().iter().filter(|ladder| ladder.offers(variant));
        let routes = pairs
            .map(|(each, target)| each.route_to(target, variant))
            .chain(ladders.map(|ladder| ladder.route(variant)));
        Fuzzer::new(routes.map(|route| route.unwrap_or_else(|error| panic!("{error}"))))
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
            stop_after: None,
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

    /// Ends each chain at this pass, as [`AnyChain::stop_after`](crate::AnyChain::stop_after) does.
    /// Chains that lack it are left out.
    pub fn stop_after(self, pass: &str) -> Self {
        Self { stop_after: Some(pass.to_owned()), ..self }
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
            let help = "check the names; a language of your own needs a few programs to splice, \
                        from `--samples DIR` or `with_samples`";
            return Err(error.help(help));
        }
        let Self { count, seed, max_steps, .. } = *self;
        let routes = self.stopped_routes()?;
        let mut subjects: Vec<_> = routes.iter().map(Route::subject).collect();
        // The stack is the machine's affair, so one language is enough to fill it.
        let mut filled = HashSet::new();
        for (subject, route) in subjects.iter_mut().zip(&routes) {
            subject.runaway = subject.runaway.take().filter(|_| filled.insert(route.target.name));
        }
        let searched = Search { subjects, count, seed, max_steps }.run(progress)?;
        let (agreed, skipped) = (searched.agreed, searched.skipped);
        let found = searched.found.map(|(subject, problem)| Found {
            number: agreed + skipped + 1,
            route: routes[subject].clone(),
            problem,
        });
        Ok(Fuzzed { agreed, skipped, found })
    }

    fn stopped_routes(&self) -> Result<Vec<Route>, Diagnostic> {
        let Some(pass) = &self.stop_after else { return Ok(self.routes.clone()) };
        let stop =
            |route: &Route| Ok(Route { chain: route.chain.stop_after(pass)?, ..route.clone() });
        let routes: Vec<Route> = self.routes.iter().flat_map(stop).collect();
        if routes.is_empty() { self.routes.iter().map(stop).collect() } else { Ok(routes) }
    }
}

/// A language with arrays or functions has more to go wrong, so it gets a further turn for each.
fn turns(route: &Route) -> usize {
    route.front_end.dialect.map_or(route.front_end.can_be_fuzzed().into(), |dialect| {
        let has_functions = dialect.routines.is_some_and(|it| !it.function.is_empty());
        1 + usize::from(dialect.arrays.is_some()) + usize::from(has_functions)
    })
}

impl fmt::Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { number, route: Route { front_end, target, .. }, problem } = self;
        let machine =
            if target.has_files { format!(" for {}", target.name) } else { String::new() };
        write!(f, "program {number}, in {}{machine}, {problem}", front_end.name)
    }
}
