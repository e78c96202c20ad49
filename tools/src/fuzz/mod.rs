//! Checks generated programs until one shows a pass to be wrong.

mod splice;

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use rungs_framework::check::{Checker, Replay, Verdict};
use rungs_framework::{Climb, Context, Diagnostic, Source};

use self::splice::Splicer;
use crate::shrink::{Counterexample, shrink};
use crate::{Generator, Subject, in_parallel};

/// No generated program takes this many steps, unless its numbers have got out of hand.
const FIRST_STEPS: u64 = 1_000_000;

/// A stack takes long to fill, so a runaway program is added only for at least so many others.
const PROGRAMS_A_RUNAWAY: usize = 100;

/// A seeded search for a program on which a pass is wrong. It uses every core.
pub struct Search {
    /// They take turns. There is at least one, and each has a generator or samples.
    pub subjects: Vec<Subject>,
    /// How many programs to try.
    pub count: usize,
    /// Which programs to try.
    pub seed: u64,
    /// A budget for each rung.
    pub max_steps: Option<u64>,
}

/// How a search went.
pub struct Searched {
    /// The programs on which all rungs agreed.
    pub agreed: usize,
    /// Those that were too large for their machine, or on which a budget ran out.
    pub skipped: usize,
    /// What was wrong with the program after those, and the position of its subject.
    pub found: Option<(usize, Problem)>,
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

impl Search {
    /// Searches. `progress` is told from time to time how many programs have been tried.
    pub fn run(&self, progress: &(dyn Fn(usize) + Sync)) -> Result<Searched, Diagnostic> {
        let generators = self.subjects.iter().map(generator).collect::<Result<Vec<_>, _>>()?;
        let program = |index| {
            let turn = index % self.subjects.len();
            self.program(&self.subjects[turn], &generators[turn], index)
        };
        // Every program before the first bad one is tried, so the cores' timing does not matter.
        let (next, first_bad) = (AtomicUsize::new(0), AtomicUsize::new(self.count));
        let skipped = Mutex::new(Vec::new());
        let work = || {
            while let index = next.fetch_add(1, Relaxed)
                && index < first_bad.load(Relaxed)
            {
                match program(index).verdict() {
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
        let found = (tried < self.count).then(|| program(tried).examine(tried + 1)).transpose()?;
        let found = found.map(|problem| (tried % self.subjects.len(), problem));
        let found = if found.is_some() { found } else { self.fill_stacks()? };
        Ok(Searched { agreed: tried - skipped, skipped, found })
    }

    /// Few seeds stand for a program that fills its stack, so a lost check could go unseen.
    fn fill_stacks(&self) -> Result<Option<(usize, Problem)>, Diagnostic> {
        let runaways = self.subjects.iter().enumerate().filter_map(|(turn, subject)| {
            Some((turn, self.program(subject, subject.runaway.as_ref()?, self.count)))
        });
        let mut runaways = runaways.take(self.count / PROGRAMS_A_RUNAWAY);
        let overrun = runaways.find(|(_, program)| program.has_wrong_code());
        overrun.map(|(turn, program)| Ok((turn, program.examine(self.count + 1)?))).transpose()
    }

    fn program<'a>(
        &self,
        subject: &'a Subject,
        generator: &Generator,
        index: usize,
    ) -> Program<'a> {
        let seed = self.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(index as u64);
        let (text, input) = generator(seed);
        let first_steps =
            if subject.generator.is_some() { FIRST_STEPS } else { splice::MOST_STEPS };
        Program {
            subject,
            checker: Checker { first_steps, max_steps: self.max_steps, ..subject.checker() },
            source: Source::new(format!("failure.{}", subject.extension), text),
            input: input.into_bytes(),
        }
    }
}

fn generator(subject: &Subject) -> Result<Generator, Diagnostic> {
    if let Some(own) = &subject.generator {
        return Ok(own.clone());
    }
    let splicer = Splicer::new(subject)?;
    Ok(Arc::new(move |seed| splicer.program(seed)))
}

/// One program to try.
struct Program<'a> {
    subject: &'a Subject,
    checker: Checker,
    source: Source,
    input: Vec<u8>,
}

impl Program<'_> {
    fn verdict(&self) -> Result<Verdict, Diagnostic> {
        match self.subject.check(&self.checker, &self.source, &self.input) {
            Err(Diagnostic { kind: "limit", .. }) => Ok(Verdict::Inconclusive),
            checked => checked.map(|report| report.verdict()),
        }
    }

    /// Whether a rung of machine code differs from the first. No other rung is run.
    fn has_wrong_code(&self) -> bool {
        let context = Context::new(self.subject.word);
        let mut climb =
            Climb::from_source(self.source.clone(), self.subject.chain.passes(), &context);
        let first = climb.next();
        let code =
            climb.filter(|rung| rung.as_ref().is_ok_and(|it| it.program.instructions().is_some()));
        let code: Vec<_> = code.collect();
        let check = |code| {
            self.checker.check(first.into_iter().chain(code), &mut Replay::new(&self.input[..]))
        };
        !code.is_empty() && check(code).is_ok_and(|report| report.blamed().is_some())
    }

    /// Works out what is wrong with the program of this `number`, which has failed.
    fn examine(self, number: usize) -> Result<Problem, Diagnostic> {
        let Self { subject, checker, source, input } = self;
        match subject.check(&checker, &source, &input) {
            Err(error) => Ok(Problem::Refusal(source, error)),
            Ok(report) if report.blamed().is_some() => {
                Ok(Problem::Fault(shrink(subject, &checker, source, input, report)))
            }
            Ok(_) => {
                let message = format!(
                    "program {number} failed once and then passed, so a pass is not repeatable"
                );
                Err(Diagnostic::error(Diagnostic::PASS, message))
            }
        }
    }
}

/// What is said of the program.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Fault(counterexample) => write!(f, "shows that {counterexample}"),
            Self::Refusal(source, error) => {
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
