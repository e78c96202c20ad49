//! Plants random slips after every pass of every standard chain, and checks who gets the blame.
//!
//! ```sh
//! cargo run --release -p planted -- SLIPS [FIRST_PROGRAM] [WORD…]
//! ```
//!
//! Each slip must be blamed on the pass that made it, or else be harmless. A program's number tells
//! its chain, its text and its slips, so whatever goes wrong can be had again. Each WORD keeps only
//! the chains that it names, as in `-- 5000 x86 optimising`.

mod slip;

use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, Instant};

use fastrand::Rng;
use rungs::check::{Report, Verdict};
use rungs::passes::{generator, lambda};
use rungs::{
    Compiler, Context, Diagnostic, Ir, Route, Rung, Settings, Source, Stop, Trap, Variant,
};
use rungs_framework::Climb;
use rungs_framework::check::{Checker, Replay};

use self::slip::Slip;

const PLANTED: &str = "planted";
const SLIPS_A_PASS: usize = 2;
const PATIENCE: Duration = Duration::from_secs(5);

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let numbers: Vec<usize> = arguments.iter().map_while(|it| it.parse().ok()).collect();
    let is_wanted = |route: &Route| {
        let names = [route.front_end.name, route.target.name, route.variant.word()];
        arguments[numbers.len()..].iter().all(|word| names.contains(&word.as_str()))
    };
    let (routes, mut tally) = (routes(), Tally::default());
    let (slips, first) = match numbers[..] {
        [slips] if routes.iter().any(is_wanted) => (slips, 0),
        [slips, first] if routes.iter().any(is_wanted) => (slips, first),
        _ => {
            eprintln!("usage: planted SLIPS [FIRST_PROGRAM] [LANGUAGE] [TARGET] [CHAIN]");
            return ExitCode::from(2);
        }
    };
    for number in (first..).filter(|number| is_wanted(&routes[number % routes.len()])) {
        if tally.slips() >= slips {
            break;
        }
        if let Some(program) = Program::new(&routes, number) {
            program.plant(|_| SLIPS_A_PASS, &mut tally);
        }
        eprint!("program {number}: {} slips\r", tally.slips());
    }
    let Tally { blamed, harmless, misjudged, slowest: (time, slowest) } = &tally;
    println!(
        "{} slips: {blamed} blamed rightly, {harmless} harmless, {misjudged} misjudged",
        tally.slips()
    );
    println!("the slowest took {time:.2?}: {slowest}");
    ExitCode::from(u8::from(*misjudged > 0 || *time > PATIENCE))
}

/// Every standard chain. L_lambda has one machine, so its chains stand there as often as the other
/// languages have machines.
fn routes() -> Vec<Route> {
    let (compiler, mut routes) = (Compiler::standard(), Vec::new());
    for front_end in compiler.front_ends() {
        for variant in [Variant::Plain, Variant::Optimising, Variant::Textbook] {
            let targets = compiler.targets().iter();
            routes.extend(targets.filter_map(|target| front_end.route_to(target, variant).ok()));
        }
    }
    let ladder = compiler.ladder("lambda").expect("it is a default feature");
    let own = [Variant::Plain, Variant::Optimising].map(|it| ladder.route(it).expect("it has one"));
    routes.extend(compiler.targets().iter().flat_map(|_| own.clone()));
    routes
}

#[derive(Default)]
struct Tally {
    blamed: usize,
    harmless: usize,
    misjudged: usize,
    slowest: (Duration, String),
}

impl Tally {
    fn slips(&self) -> usize {
        self.blamed + self.harmless + self.misjudged
    }
}

/// A generated program on which all rungs agree.
struct Program<'a> {
    number: usize,
    route: &'a Route,
    input: String,
    rungs: Vec<Rung>,
}

impl<'a> Program<'a> {
    /// Gives none that fills its stack, since there a slip may rightly leave no verdict.
    fn new(routes: &'a [Route], number: usize) -> Option<Self> {
        let route = &routes[number % routes.len()];
        let (text, input) = match &route.front_end.dialect {
            Some(dialect) => {
                let generated = generator::generate(dialect, route.target.word, number as u64);
                (generated.text, generated.input)
            }
            None => lambda::generate(number as u64),
        };
        let checker =
            Checker { max_steps: Some(100_000), ..Checker::new(Settings::new(route.target.word)) };
        let rungs = route.compile(&Source::new("program", text)).ok()?;
        let report = checker
            .check(rungs.iter().cloned().map(Ok), &mut Replay::new(input.as_bytes()))
            .ok()?;
        let is_fit = report.verdict() == Verdict::Agree
            && report.behaviour()?.stop != Stop::Trap(Trap::Stack);
        is_fit.then_some(Self { number, route, input, rungs })
    }

    /// Tries so many slips after each pass, by its position, and prints each that is misjudged.
    fn plant(&self, count: impl Fn(usize) -> usize, tally: &mut Tally) {
        for (position, rung) in self.rungs.iter().enumerate().filter(|(at, _)| count(*at) > 0) {
            let text: Vec<String> =
                rung.program.print().lines.into_iter().map(|(line, _)| line).collect();
            let mut rng = Rng::with_seed((self.number as u64) << 8 | position as u64);
            for _ in 0..count(position) {
                let (slip, start) = (Slip::in_text(&text, &mut rng), busy_time());
                let checked = self.check(position, slip.apply(&text));
                let Route { front_end, target, variant, .. } = self.route;
                let case = format!(
                    "program {}, {} for {}, {variant}, after `{}`: {slip}",
                    self.number,
                    front_end.name,
                    target.name,
                    rung.pass.name()
                );
                match checked {
                    Ok(report) if report.blamed_pass() == Some(PLANTED) => tally.blamed += 1,
                    Ok(report) if report.verdict() == Verdict::Agree => tally.harmless += 1,
                    other => {
                        tally.misjudged += 1;
                        println!("{case}\n  {}", complaint(other));
                        let file =
                            std::env::temp_dir().join(format!("planted-{}.txt", self.number));
                        if std::fs::write(&file, slip.apply(&text)).is_ok() {
                            println!(
                                "  the rung is in {}, for the input {:?}",
                                file.display(),
                                self.input
                            );
                        }
                    }
                }
                tally.slowest = (busy_time() - start, case).max(std::mem::take(&mut tally.slowest));
            }
        }
    }

    /// Checks the chain with a pass after `position` that gives `text`. Of the rungs before that,
    /// which are known to be right, it runs only the first and the last.
    fn check(&self, position: usize, text: String) -> Result<Report, Diagnostic> {
        let (pass, text) = (self.rungs[position].pass.clone(), Source::new("slip", text));
        let reader = pass.clone();
        let planted = pass.followed_by(PLANTED, "", move |_, _| -> Result<Arc<dyn Ir>, _> {
            reader.read(&text).map_err(|error| error.of_kind(Diagnostic::PASS))
        });
        let chain = self.route.chain.insert_after(pass.name(), planted)?;
        let before = self.rungs.iter().enumerate().filter(|(at, _)| [0, position].contains(at));
        let (context, word) = (Context::new(self.route.target.word), self.route.target.word);
        let given = self.rungs[position].program.clone();
        let climb = Climb::from_program(given, &chain.passes()[position + 1..], &context);
        let rungs = before.map(|(_, rung)| Ok(rung.clone())).chain(climb);
        let mut input = Replay::new(self.input.as_bytes());
        Checker::new(Settings::new(word))
            .check(rungs, &mut input)
            .map_err(|_| context.first_error())
    }
}

fn complaint(checked: Result<Report, Diagnostic>) -> String {
    match checked {
        Err(refusal) => format!("the valid source is refused: {refusal}"),
        Ok(report) => match (report.blamed(), report.behaviour()) {
            (Some((stage, fault)), _) => {
                let evidence = report.evidence(&Source::new("slip", ""));
                format!("`{}` is blamed: {fault}{}", stage.pass.name(), evidence.trim_end())
            }
            (None, last) => format!(
                "there is no verdict: it {}",
                last.map_or_else(String::new, |it| it.summary())
            ),
        },
    }
}

/// How long this thread has run, where the system tells. Otherwise it is the time that has passed.
fn busy_time() -> Duration {
    static START: std::sync::LazyLock<Instant> = std::sync::LazyLock::new(Instant::now);
    let figures = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    let nanoseconds = figures.split(' ').next().and_then(|it| it.parse().ok());
    nanoseconds.map_or_else(|| START.elapsed(), Duration::from_nanos)
}

#[test]
fn each_slip_of_a_sample_is_blamed_on_its_own_pass_or_is_harmless() {
    let (routes, mut tally) = (routes(), Tally::default());
    for number in (0..routes.len()).step_by(4) {
        if let Some(program) = Program::new(&routes, number) {
            program.plant(|position| usize::from((number + position) % 7 == 0), &mut tally);
        }
    }
    assert_eq!(tally.misjudged, 0);
    assert!(tally.blamed > 0 && tally.harmless > 0);
}
