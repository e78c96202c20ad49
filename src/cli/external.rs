//! A pass in any language: a command that reads a dump, and prints one.

use std::time::Duration;

use super::arguments::Choice;
use super::process::{self, Ended};
use super::{console, guard};
use crate::{AnyChain, AnyPass, Context, Diagnostic, Dump, Given, Header, Ir, Source};

/// Whether what a command says on standard error is passed on. After a failure it always is.
#[derive(Clone, Copy, PartialEq)]
pub enum Remarks {
    Shown,
    Hidden,
}

/// The chain with the passes of `--replace` and `--insert-after`. `header` starts their dumps.
pub fn plant(
    chain: AnyChain,
    header: &Header,
    choice: &Choice,
    remarks: Remarks,
) -> Result<AnyChain, Diagnostic> {
    let mut chain = guard::watched(chain, header);
    let inserted = choice.insert_after.iter().map(|flag| (flag, true));
    let replaced = choice.replace.iter().map(|flag| (flag, false));
    for (number, ((named, command), follows)) in (1..).zip(inserted.chain(replaced)) {
        let name = if number == 1 { "external".to_owned() } else { format!("external-{number}") };
        let position = chain.position(named)?;
        let pass = chain.passes()[position].clone();
        let before = if follows { Some(position) } else { position.checked_sub(1) };
        let external = External {
            command: command.clone(),
            header: before.map_or(header.clone(), |before| header.after(&chain.passes()[before])),
            gives: pass.clone(),
            timeout: choice.timeout,
            remarks,
        };
        let translate = move |given: Given, context: &Context| external.run(given, context);
        let summary = format!("Runs the command {command:?}.");
        chain = match follows {
            true => chain.insert_after(named, pass.followed_by(&name, &summary, translate))?,
            false => chain.replace(named, pass.replaced_by(&name, &summary, translate))?,
        };
    }
    Ok(chain)
}

struct External {
    command: String,
    header: Header,
    /// The pass whose IR the command must print.
    gives: AnyPass,
    timeout: Duration,
    remarks: Remarks,
}

impl External {
    fn run(&self, given: Given, context: &Context) -> Result<std::sync::Arc<dyn Ir>, Diagnostic> {
        let fault = |what: String| Diagnostic::error(Diagnostic::PASS, what);
        let input = match given {
            Given::Source(source) => source.text().to_owned(),
            Given::Program(program) => format!("{}\n{:#}", self.header, program.print()),
        };
        let ended =
            process::filter(&mut process::shell(&self.command), input.into_bytes(), self.timeout);
        let Ended { output, remarks, failure } =
            ended.map_err(|error| fault(format!("it cannot be started: {error}")))?;
        if let Some(failure) = failure {
            return Err(fault(format!("it {failure}\n{remarks}").trim_end().to_owned()));
        }
        if self.remarks == Remarks::Shown && !remarks.is_empty() {
            console::remark(remarks.trim_end());
        }

        let file = Source::new("its output", output);
        let unreadable = |error: Diagnostic| {
            fault(format!("its output cannot be read back\n{}", error.render(&file, false)))
        };
        let program = Dump::parse(&file)
            .and_then(|dump| self.gives.read(&dump.marked_body()))
            .map_err(unreadable)?;
        // Until the checks have run, what is wrong with a program may be the user's doing.
        let was_sound = match given {
            Given::Program(input) => input.verify(context.word()).is_ok(),
            Given::Source(_) => false,
        };
        match program.verify(context.word()) {
            Err(error) if was_sound => {
                Err(fault(format!("its output is not valid: {}", error.message)))
            }
            _ => Ok(program),
        }
    }
}
