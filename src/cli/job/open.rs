//! Works out what a file is, and where on which ladder it stands.

use std::path::Path;

use super::Job;
use crate::cli::arguments::Choice;
use crate::cli::external::{self, Remarks};
use crate::cli::{Outcome, console, guard, usage};
use crate::file::has_extension;
use crate::{AnyPass, Compiler, Context, Diagnostic, Dump, FrontEnd, Header, Source, Target};
use crate::{Failure, Terminal, Variant};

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
            (None, None) => {
                compiler.front_end_for(path).map_err(|error| misnamed(compiler, path, error))?
            }
        };
        Self::from_source(compiler, front_end, file, choice, remarks)
    }

    pub fn from_source(
        compiler: &'a Compiler,
        front_end: &'a FrontEnd,
        source: Source,
        choice: &Choice,
        remarks: Remarks,
    ) -> Outcome<Self> {
        let asked = choice.one_target(compiler)?.map(|target| target.name);
        let target = compiler.machine_of(front_end, asked)?;
        let route = choice.route(front_end, target, source.name(), remarks)?;
        let (chain, header) = (route.chain.clone(), Some(route.header(source.name())));
        Ok(Self { target, chain, header, source, route: Some(route), start: None })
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
        if program.instructions() == Some(0) {
            let error = Diagnostic::error("syntax", "this file has no instructions");
            let error = error.help("write some and save it, or make it with `rungs build`");
            return Err(console::refuse(&error.at(source.span(0..0)), &source));
        }
        let chain = target.chain(Variant::Plain).clone();
        let start = Some((chain.passes().len() - 1, program));
        Ok(Self { target, chain, header: None, source, route: None, start })
    }

    fn from_dump(
        compiler: &'a Compiler,
        file: Source,
        choice: &Choice,
        remarks: Remarks,
    ) -> Outcome<Self> {
        let refuse = |error: Diagnostic| console::refuse(&error.as_saved(&file), &file);
        let in_header = |key: &str, error: Diagnostic| {
            refuse(error.of_kind("syntax").at(Header::place_of(key, &file)))
        };
        let dump = Dump::parse(&file).map_err(refuse)?;
        let header = &dump.header;
        let front_end =
            compiler.front_end(&header.language).map_err(|error| in_header("language", error))?;
        let target = compiler.machine_of(front_end, Some(&header.target));
        let target = target.map_err(|error| in_header("target", error))?;
        let no_chain = || {
            let error =
                Diagnostic::error("syntax", format!("there is no chain `{}`", header.chain));
            in_header("chain", error.help(format!("the chains are {}", Variant::WORDS.join(", "))))
        };
        let variant = Variant::from_word(&header.chain).ok_or_else(no_chain)?;
        let chain =
            front_end.route_to(target, variant).map_err(|error| in_header("chain", error))?.chain;
        let (key, pass) =
            header.stands_for.as_ref().map_or(("pass", &header.pass), |it| ("as", it));
        let position = chain.position(pass).map_err(|error| in_header(key, error))?;

        check_target(compiler, target, choice)?;
        if let Some(language) = &choice.lang
            && compiler.front_end(language)?.name != front_end.name
        {
            return Err(usage(format!(
                "this dump comes from {}, not from {language}",
                front_end.name
            )));
        }
        if let Some(flag) = choice.variant().flag().filter(|_| choice.variant() != variant) {
            return Err(usage(format!(
                "this dump comes from the {variant} chain, so `{flag}` does not fit"
            )));
        }
        let done = &chain.passes()[..=position];
        let is_past =
            |pass: &&String, passes: &[AnyPass]| passes.iter().any(|each| each.name() == *pass);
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
        let pass = &chain.passes()[position];
        let start = Some((position, pass.read(&dump.body).map_err(refuse)?));
        let mut job = Self {
            target,
            chain: guard::watched(chain.clone(), header),
            header: Some(header.clone()),
            source: file.clone(),
            route: None,
            start,
        };
        job.verify_dump()?;
        job.chain = external::plant(chain.clone(), header, choice, remarks)?;
        if dump.has_marks() {
            job.start = Some((position, pass.read(&dump.marked_body()).map_err(refuse)?));
            job.source = Source::new(&header.source, "");
        }
        Ok(job)
    }

    /// Passes may rely on their input, so a dump must first get by the checks and the verifier.
    fn verify_dump(&self) -> Outcome {
        let context = Context::new(self.target.word);
        let checked = self.climb(&context).take(self.rungs_until_checked()).last();
        let program = match (checked.expect("the dump itself is a rung"), &self.start) {
            (Ok(rung), _) => rung.program,
            // That pass is blamed in its turn, unless the command stops before it.
            (Err(Failure::Broke(..)), Some((_, dump))) => dump.clone(),
            (Err(failure), _) => return Err(self.fail(&failure, &context)),
        };
        program.verify(self.target.word).map_err(|error| console::refuse(&error, &self.source))
    }
}

/// Editors add `.txt` unasked, and people take a language's name for its extension.
fn misnamed(compiler: &Compiler, path: &Path, error: Diagnostic) -> Diagnostic {
    let shorter = path.with_extension("");
    let is_known =
        compiler.front_end_for(&shorter).is_ok() || compiler.target_for(&shorter).is_some();
    let language = path.extension().and_then(|its| compiler.front_end(its.to_str()?).ok());
    match language {
        Some(FrontEnd { name, extension, .. }) => {
            let meant = path.with_extension(extension);
            error.help(format!("rename it to `{}`, or give `--lang {name}`", meant.display()))
        }
        None if has_extension(path, "ums") && compiler.target("um").is_ok() => error
            .saying(format!(
                "`{}` is UM assembly, and rungs has no assembler for that",
                path.display()
            ))
            .help("have your course's assembler make a `.um` file of it, and give rungs that"),
        None if is_known => error.help(format!("rename it to `{}`", shorter.display())),
        None => {
            let machines = compiler.machines().filter(|it| it.has_files).map(|it| it.name);
            let machines: Vec<&str> = machines.collect();
            if machines.is_empty() {
                return error;
            }
            let languages = error.help.clone().unwrap_or_default();
            error.help(format!("{languages}\nmachine code ends in .{}", machines.join(", .")))
        }
    }
}

fn check_target(compiler: &Compiler, own: &Target, choice: &Choice) -> Outcome {
    match choice.one_target(compiler)? {
        Some(other) if other.name != own.name => {
            Err(usage(format!("this file is for {}, not for {}", own.name, other.name)))
        }
        _ => Ok(()),
    }
}
