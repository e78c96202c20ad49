//! Tries a case, and holds what happens against what its files say.

use rungs_framework::check::{Behaviour, Checker, Refused, Replay, Report, accuse, divergence};
use rungs_framework::{AnyChain, Climb, Context, Diagnostic, Ir};
use rungs_framework::{Rung, Settings, Source, Stop, Trap, Word};

use super::{Catalog, Trial};
use crate::{Variant, file};

/// How the reason starts for code that is right, but not good enough.
const OVER_BOUND: &str = "its code takes";

/// The outcome of one [`Trial`], with the reason for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    /// All rungs agree, and give the right result.
    Passed,
    /// A pass is at fault, or the result is not the right one.
    Failed(String),
    /// A budget ran out.
    Undecided(String),
    /// One of the case's files is of no use.
    Unreadable(String),
}

impl Mark {
    /// The word for each kind of mark.
    pub const WORDS: [&str; 4] = ["passed", "failed", "undecided", "unreadable"];

    /// The mark that [`Mark::word`] and [`Mark::reason`] tell of.
    pub fn new(word: &str, reason: &str) -> Option<Self> {
        let with_reason =
            [Self::Failed, Self::Undecided, Self::Unreadable].map(|kind| kind(reason.to_owned()));
        with_reason.into_iter().chain([Self::Passed]).find(|mark| mark.word() == word)
    }

    /// One of [`Mark::WORDS`].
    pub fn word(&self) -> &'static str {
        match self {
            Self::Passed => Self::WORDS[0],
            Self::Failed(_) => Self::WORDS[1],
            Self::Undecided(_) => Self::WORDS[2],
            Self::Unreadable(_) => Self::WORDS[3],
        }
    }

    /// Whether all is right but that the code breaks a bound.
    pub fn is_over_bound(&self) -> bool {
        self.reason().starts_with(OVER_BOUND)
    }

    /// Why the case did not pass. It is empty if it did.
    pub fn reason(&self) -> &str {
        match self {
            Self::Passed => "",
            Self::Failed(reason) | Self::Undecided(reason) | Self::Unreadable(reason) => reason,
        }
    }
}

/// A check, or the error with which the program was refused.
pub type Checked = Result<Report, Diagnostic>;

impl Trial {
    /// Tries the case with the usual budgets.
    pub fn run(&self, compiler: &dyn Catalog) -> Mark {
        if let Some(slip) = &self.slip {
            return Mark::Unreadable(slip.clone());
        }
        let checker = Checker::new(Settings::new(self.target.word));
        let checked = compiler.chain(self).and_then(|chain| self.check(&chain, &checker, || {}));
        checked.map_or_else(|error| Mark::Unreadable(error.message), |checked| self.judge(&checked))
    }

    /// Checks the program. `compiled` is called before any rung runs.
    pub fn check(
        &self,
        chain: &AnyChain,
        checker: &Checker,
        compiled: impl FnOnce(),
    ) -> Result<Checked, Diagnostic> {
        let path = &self.case.program;
        let (name, bytes) = (path.display().to_string(), file::read(path)?);
        let context = Context::new(self.target.word);
        let rungs = if self.target.owns(path) {
            let loaded = (self.target.load)(&name, &bytes)
                .and_then(|program| program.start(&checker.settings).map(|_| program));
            let pass = chain.passes().last().expect("a chain has a pass").clone();
            match loaded {
                Ok(program) => vec![Ok(Rung::new(pass, program))],
                Err(error) => return Ok(Err(error)),
            }
        } else {
            let chain = match &self.stop_after {
                // It may be for any pass to refuse a program, so such a case goes as far as it can.
                Some(pass) if !self.case.has("reject") => &chain.stop_after(pass)?,
                _ => chain,
            };
            Climb::from_source(Source::new(name, bytes), chain.passes(), &context).wary().collect()
        };
        compiled();
        let input = self.case.bytes("in")?.unwrap_or_default();
        Ok(checker
            .check(rungs, &mut Replay::new(&input[..]))
            .map_err(|Refused| context.first_error()))
    }

    /// Holds a check against the case's files.
    pub fn judge(&self, checked: &Checked) -> Mark {
        self.find_fault(checked).unwrap_or_else(|error| Mark::Unreadable(error.message))
    }

    fn find_fault(&self, checked: &Checked) -> Result<Mark, Diagnostic> {
        let overflows =
            self.case.has("overflows") && matches!(self.target.word, Word::Trapping { .. });
        let source = Source::new(self.case.program.display().to_string(), "");
        let report = match checked {
            Err(error)
                if self.case.has("reject")
                    && (!error.span.is_none() || self.target.owns(&self.case.program)) =>
            {
                return Ok(Mark::Passed);
            }
            Err(Diagnostic { kind: "overflow", .. }) if overflows => return Ok(Mark::Passed),
            Err(error) => return Ok(Mark::Failed(format!("it is refused: {error}"))),
            Ok(report) if self.blames_later_pass(report) => return Ok(Mark::Passed),
            Ok(report) => report,
        };
        if let Some((stage, fault)) = report.blamed() {
            let evidence = report.evidence(&source);
            return Ok(Mark::Failed(format!(
                "{}{}",
                accuse(stage.pass.name(), fault),
                evidence.trim_end()
            )));
        }
        if let Some(flaw) = &report.flaw {
            return Ok(Mark::Failed(format!("the program itself is at fault: {}", flaw.message)));
        }
        if self.case.has("reject") {
            return Ok(Mark::Failed("it should be refused, but compiles".to_owned()));
        }
        let last = report
            .stages
            .last()
            .and_then(|last| last.program.as_ref().zip(last.behaviour.as_ref()));
        let (code, did) = last.expect("without blame every rung has run");
        if !did.ended() {
            return Ok(Mark::Undecided(format!("it {} after {} steps", did.stop, did.steps)));
        }
        let fault = self.wrong_result(did, overflows, &source)?.or(self.wrong_code(&**code, did)?);
        Ok(fault.map_or(Mark::Passed, Mark::Failed))
    }

    /// Whether a pass beyond the stop has broken down, where it might have refused the program.
    fn blames_later_pass(&self, report: &Report) -> bool {
        let mut earlier = report.stages.iter().rev().skip(1).map(|stage| stage.pass.name());
        report.blamed().is_some() && earlier.any(|pass| Some(pass) == self.stop_after.as_deref())
    }

    fn wrong_result(
        &self,
        did: &Behaviour,
        overflows: bool,
        source: &Source,
    ) -> Result<Option<String>, Diagnostic> {
        let file = if self.variant == Variant::Textbook && self.case.has("textbook.out") {
            "textbook.out"
        } else {
            "out"
        };
        // With a listing alone, the output under `--textbook` may be the original's wrong one.
        let wanted = self.case.bytes(file)?.filter(|_| {
            self.variant != Variant::Textbook || file != "out" || !self.case.has("listing")
        });
        let end = match self.case.text("trap")? {
            _ if overflows => Some(Trap::Overflow.into()),
            Some(kind) if did.stop.trap_kind() == Some(kind.trim()) => Some(did.stop),
            Some(kind) => Some(Stop::Trap(
                Trap::from_word(kind.trim())
                    .ok_or_else(|| self.case.malformed("trap", "the kind of a trap"))?,
            )),
            None => wanted.is_some().then_some(Stop::Halt),
        };
        let wanted = wanted.map(|bytes| match as_written(bytes, &did.output) {
            bytes if overflows && bytes.starts_with(&did.output) => did.output.to_vec(),
            bytes => bytes,
        });
        Ok(match (wanted, end) {
            (Some(wanted), _) if wanted != *did.output => Some(format!(
                "it should print {}, but {}",
                divergence(&wanted, &did.output),
                did.contrast(&wanted, source)
            )),
            (_, Some(end)) if end != did.stop => Some(format!(
                "the right program {end}, but this one {}",
                did.contrast(&did.output, source)
            )),
            _ => None,
        })
    }

    fn wrong_code(&self, code: &dyn Ir, did: &Behaviour) -> Result<Option<String>, Diagnostic> {
        // Listings and bounds are for the finished code.
        if self.stop_after.is_some() {
            return Ok(None);
        }
        if let Some(listing) =
            self.case.bytes("listing")?.filter(|_| self.variant == Variant::Textbook)
        {
            let printed = (self.target.load)("", &listing)
                .map_err(|_| self.case.malformed("listing", "machine code"))?;
            if instructions(&*printed) != instructions(code) {
                return Ok(Some("its code is not that of the listing".to_owned()));
            }
        }
        let taken =
            [("steps", did.steps), ("instructions", code.instructions().unwrap_or(0) as u64)];
        for (what, count) in taken.into_iter().filter(|_| self.variant != Variant::Textbook) {
            if let Some(most) = self.bound(&format!("max-{what}"))?.filter(|&most| count > most) {
                return Ok(Some(format!("{OVER_BOUND} {count} {what}, but may take {most}")));
            }
        }
        Ok(None)
    }

    /// The number that a file of bounds gives this target.
    fn bound(&self, extension: &str) -> Result<Option<u64>, Diagnostic> {
        let mut bounds = self.case.bounds(extension)?.into_iter();
        Ok(bounds.find(|(target, _)| target == self.target.name).map(|(_, most)| most))
    }
}

/// What a file of output held before an editor changed its encoding or its line endings, or dropped
/// its last newline. Output that is not plain text is taken byte for byte.
fn as_written(saved: Vec<u8>, output: &[u8]) -> Vec<u8> {
    let tidy = |bytes: &[u8]| Source::new("", bytes).text().as_bytes().to_vec();
    if tidy(output) != output {
        return saved;
    }
    let text = tidy(&saved);
    let lost_newline =
        text.last().is_some_and(|&last| last != b'\n') && output.strip_suffix(b"\n") == Some(&text);
    if lost_newline { output.to_vec() } else { text }
}

/// The lines of machine code without its notes, in an order that does not depend on the file's.
fn instructions(code: &dyn Ir) -> Vec<String> {
    let mut lines: Vec<String> = code
        .print()
        .lines
        .into_iter()
        .map(|(line, _)| line)
        .filter(|line| !line.contains("rungs:"))
        .collect();
    lines.sort();
    lines
}
