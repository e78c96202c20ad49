//! Works out what a file is, and where on which ladder it stands.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::arguments::Choice;
use super::external::{self, Remarks};
use super::{Outcome, Status, console, usage};
use crate::compiler::has_extension;
use crate::{Climb, Compiler, Context, Diagnostic, Dump, Failure, FrontEnd, Header, Ir, Ladder};
use crate::{Route, Rung, Source, Step, Target, Variant};

/// One file, ready to be compiled for one target.
pub struct Job<'a> {
    pub target: &'a Target,
    pub ladder: Ladder,
    /// The first line of its dumps, but for the pass. Machine code has no dumps.
    pub header: Option<Header>,
    /// The file that the program's positions refer to.
    pub source: Source,
    /// The whole way, if the file is source text.
    pub route: Option<Route>,
    /// The rung that the file is, unless it is source text.
    start: Option<(usize, Arc<dyn Ir>)>,
}

impl<'a> Job<'a> {
    pub fn new(
        compiler: &'a Compiler,
        path: &Path,
        bytes: &[u8],
        choice: &Choice,
        remarks: Remarks,
    ) -> Outcome<Self> {
        let file = Source::new(path.display().to_string(), bytes);
        if Dump::starts(&file) || (has_extension(path, "ir") && choice.lang.is_none()) {
            return Self::from_dump(compiler, file, choice, remarks);
        }
        let front_end = match (&choice.lang, compiler.target_for(path)) {
            (Some(language), _) => compiler.front_end(language)?,
            (None, Some(target)) => return Self::from_code(compiler, target, file, bytes, choice),
            (None, None) => compiler.front_end_for(path)?,
        };
        Self::from_source(compiler, front_end, file, choice, remarks)
    }

    pub fn from_source(
        compiler: &'a Compiler,
        front_end: &FrontEnd,
        source: Source,
        choice: &Choice,
        remarks: Remarks,
    ) -> Outcome<Self> {
        let target = compiler.target(choice.target.as_deref().unwrap_or(front_end.home))?;
        let route = choice.route(front_end, target, source.name(), remarks)?;
        let (ladder, header) = (route.ladder.clone(), Some(route.header(source.name())));
        Ok(Self { target, ladder, header, source, route: Some(route), start: None })
    }

    fn from_code(
        compiler: &Compiler,
        target: &'a Target,
        source: Source,
        bytes: &[u8],
        choice: &Choice,
    ) -> Outcome<Self> {
        check_target(compiler, target, choice)?;
        if choice.textbook || !choice.insert_after.is_empty() || !choice.replace.is_empty() {
            return Err(usage(
                "these flags choose how to compile, but this file is machine code already",
            ));
        }
        let program =
            target.load(source.name(), bytes).map_err(|error| console::refuse(&error, &source))?;
        let ladder = target.ladder(Variant::Plain).clone();
        let start = Some((ladder.steps().len() - 1, program));
        Ok(Self { target, ladder, header: None, source, route: None, start })
    }

    fn from_dump(
        compiler: &'a Compiler,
        file: Source,
        choice: &Choice,
        remarks: Remarks,
    ) -> Outcome<Self> {
        let refuse = |error: Diagnostic| console::refuse(&error, &file);
        let in_header =
            |error: Diagnostic| refuse(Diagnostic { kind: "syntax", ..error }.at(file.span(0..0)));
        let dump = Dump::parse(&file).map_err(refuse)?;
        let header = &dump.header;
        let front_end = compiler.front_end(&header.language).map_err(in_header)?;
        let target = compiler.target(&header.target).map_err(in_header)?;
        let no_chain = || {
            in_header(Diagnostic::error("syntax", format!("there is no chain `{}`", header.chain)))
        };
        let variant = Variant::from_word(&header.chain).ok_or_else(no_chain)?;
        let ladder = front_end.route_to(target, variant).map_err(in_header)?.ladder;
        let pass = header.stands_for.as_ref().unwrap_or(&header.pass);
        let position = ladder.position(pass).map_err(in_header)?;

        check_target(compiler, target, choice)?;
        if let Some(language) = &choice.lang
            && compiler.front_end(language)?.name != front_end.name
        {
            return Err(usage(format!(
                "this dump comes from {}, not from {language}",
                front_end.name
            )));
        }
        if let Some(flag) = choice.variant_flag().filter(|_| choice.variant() != variant) {
            return Err(usage(format!(
                "this dump comes from the {variant} chain, so `{flag}` does not fit"
            )));
        }
        let done = &ladder.steps()[..=position];
        let is_past =
            |pass: &&String, steps: &[Step]| steps.iter().any(|step| step.name() == *pass);
        let inserted = choice
            .insert_after
            .iter()
            .map(|(pass, _)| pass)
            .find(|pass| is_past(pass, &done[..position]));
        if let Some(pass) = inserted.or(choice
            .replace
            .iter()
            .map(|(pass, _)| pass)
            .find(|pass| is_past(pass, done)))
        {
            return Err(usage(format!("this file has been through `{pass}` already")));
        }

        // A mistake in the dump is shown in the dump. A trap is shown where the marks say.
        let step = &ladder.steps()[position];
        let start = Some((position, step.read(&dump.body).map_err(refuse)?));
        let mut job = Self {
            target,
            ladder: ladder.clone(),
            header: Some(header.clone()),
            source: file.clone(),
            route: None,
            start,
        };
        job.verify_dump()?;
        job.ladder = external::plant(ladder.clone(), header, choice, remarks)?;
        if dump.has_marks() {
            job.start = Some((position, step.read(&dump.marked_body()).map_err(refuse)?));
            job.source = Source::new(&header.source, "");
        }
        Ok(job)
    }

    /// Passes may rely on their input, so a dump must first get by the checks and the verifier.
    fn verify_dump(&self) -> Outcome {
        let context = Context::new(self.target.word);
        let checked = self.climb(&context).take(self.rungs_until_checked()).last();
        match checked.expect("the dump itself is a rung") {
            Ok(rung) => rung
                .program
                .verify(self.target.word)
                .map_err(|error| console::refuse(&error, &self.source)),
            Err(failure) => Err(self.fail(&failure, &context)),
        }
    }

    /// The passes whose output there is or will be.
    pub fn steps(&self) -> &[Step] {
        &self.ladder.steps()[self.start.as_ref().map_or(0, |(position, _)| *position)..]
    }

    /// Where a pass stands among [`Self::steps`].
    pub fn position(&self, pass: &str) -> Outcome<usize> {
        self.ladder.position(pass)?;
        let position = self.steps().iter().position(|step| step.name() == pass);
        position.ok_or_else(|| usage(format!("this file has been through `{pass}` already")))
    }

    /// How many rungs there are before the program is known to be valid.
    pub fn rungs_until_checked(&self) -> usize {
        self.steps().iter().rposition(Step::checks).unwrap_or(0) + 1
    }

    /// Whether the file is the user's own machine code, which no pass has made.
    pub fn is_machine_code(&self) -> bool {
        self.header.is_none()
    }

    /// One item for each of [`Self::steps`], up to a failure.
    pub fn climb<'c>(
        &'c self,
        context: &'c Context,
    ) -> impl Iterator<Item = Result<Rung, Failure>> + 'c {
        let steps = self.steps();
        let (first, rest) = match &self.start {
            None => (None, Climb::from_source(self.source.clone(), steps, context)),
            Some((_, program)) => {
                let rung =
                    Rung { step: steps[0].clone(), program: program.clone(), time: Duration::ZERO };
                (Some(Ok(rung)), Climb::from_program(program.clone(), &steps[1..], context))
            }
        };
        first.into_iter().chain(rest)
    }

    /// Reports why a climb ended early.
    pub fn fail(&self, failure: &Failure, context: &Context) -> Status {
        let refused = self.refuse(context);
        let Failure::Broke(step, fault) = failure else { return refused };
        let mut lines = format!("`{}` is wrong: {fault}", step.name());
        let details = lines.find('\n').map(|end| lines.split_off(end));
        let status = self.blame(Diagnostic::error(Diagnostic::PASS, lines));
        details.inspect(|details| console::remark(details));
        status
    }

    /// Reports what the passes have said.
    pub fn refuse(&self, context: &Context) -> Status {
        context
            .take_diagnostics()
            .iter()
            .for_each(|diagnostic| console::report(diagnostic, &self.source));
        Status::Refused
    }

    /// Reports that the output of a pass cannot be loaded.
    pub fn reject(&self, rung: &Rung, error: Diagnostic) -> Status {
        if self.is_machine_code() || error.kind == "limit" {
            return console::refuse(&error, &self.source);
        }
        let message =
            format!("the output of `{}` is not valid: {}", rung.step.name(), error.message);
        self.blame(Diagnostic { kind: Diagnostic::PASS, message, ..error })
    }

    fn blame(&self, error: Diagnostic) -> Status {
        console::report(&error.help("`check` finds the first pass that is wrong"), &self.source);
        Status::Fault
    }
}

fn check_target(compiler: &Compiler, own: &Target, choice: &Choice) -> Outcome {
    match &choice.target {
        Some(other) if compiler.target(other)?.name != own.name => {
            Err(usage(format!("this file is for {}, not for {other}", own.name)))
        }
        _ => Ok(()),
    }
}
