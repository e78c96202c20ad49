//! Tries a suspect on one program, in a process of its own.

use std::io::{self, Read};
use std::process::{self, Command, ExitCode};
use std::slice;
use std::thread;
use std::time::Duration;

use serde_json::json;

use super::orders::Orders;
use crate::cli::console;
use crate::cli::process::{Ended, filter, overdue};
use crate::{AnyPass, Climb, Compiler, Context, Diagnostic, Dump, Given, Header, Source, Variant};

/// The variable that tells a process to be a probe, and of which pass.
const PROBE: &str = "RUNGS_PROBE";
/// The last words of a probe that has not crashed.
const SURVIVED: &str = "rungs-probe survived";
const LATE: &str = "rungs-probe late";
/// A pass that has hung once gets this share of the timeout for each so many bytes of a program,
/// since to shrink that is to wait for it many times.
const SHARE: u32 = 40;
const BYTES_A_SHARE: usize = 10_000;
const LEAST_PATIENCE: Duration = Duration::from_millis(100);
/// The time that a probe has to start, and to read the program.
const GRACE: Duration = Duration::from_secs(60);

pub struct Probe {
    /// It names the chain and the pass.
    header: Header,
    has_hung: bool,
    /// Under `--only` the suspect may be the standard pass, where the compiler has a written one.
    is_written: bool,
    orders: &'static Orders,
}

impl Probe {
    /// There is none unless the pass is a suspect.
    pub fn of(pass: &AnyPass, header: &Header, orders: &'static Orders) -> Option<Self> {
        let suspect = orders.suspects.iter().rfind(|suspect| suspect.pass == pass.name())?;
        let (has_hung, is_written) = (suspect.has_hung, pass.written_as().is_some());
        Some(Self { header: header.after(pass), has_hung, is_written, orders })
    }

    /// Says what is wrong with the pass, if it does not get through this program.
    pub fn try_on(&self, given: Given) -> Result<(), Diagnostic> {
        let Self { header, has_hung, is_written, orders: Orders { timeout, is_search, .. } } = self;
        let text = match given {
            Given::Source(source) => source.text().to_owned(),
            Given::Program(program) => format!("{header}\n{:#}", program.print()),
        };
        let shares = if *has_hung { 1 + (text.len() / BYTES_A_SHARE) as u32 } else { SHARE };
        let patience = (*timeout / SHARE * shares).max(LEAST_PATIENCE).min(*timeout);

        let ended = std::env::current_exe().and_then(|own| {
            let order = json!([header.to_string(), patience, is_written]).to_string();
            filter(Command::new(own).env(PROBE, order), text.into(), patience + GRACE)
        });
        let fault = match ended {
            Err(error) => format!("it hangs or crashes, and cannot be tried again: {error}"),
            Ok(Ended { output, .. }) if output.ends_with(SURVIVED.as_bytes()) => return Ok(()),
            Ok(Ended { output, .. }) if output.ends_with(LATE.as_bytes()) => {
                format!("it {}", overdue(if *is_search { patience } else { *timeout }))
            }
            Ok(Ended { remarks, .. }) if remarks.contains("overflowed its stack") => {
                "it overflows its stack".to_owned()
            }
            Ok(Ended { failure, remarks, .. }) => {
                let failure = failure.unwrap_or_else(|| "ends the process".to_owned());
                format!("it {failure}\n{remarks}").trim_end().to_owned()
            }
        };
        Err(Diagnostic::error(Diagnostic::PASS, fault))
    }
}

/// The probe's side, if this process is one.
pub fn answer(compiler: &Compiler) -> Option<ExitCode> {
    let (header, patience, is_written): (String, _, bool) =
        serde_json::from_str(&std::env::var(PROBE).ok()?).ok()?;
    let compiler = if is_written { compiler } else { &compiler.clone().only(&[]) };
    // Whatever else is wrong will show when the ward runs the pass itself.
    let _ = run(compiler, header, patience);
    let _ = console::output(SURVIVED);
    Some(ExitCode::SUCCESS)
}

fn run(compiler: &Compiler, header: String, patience: Duration) -> Option<()> {
    let Header { language, target, chain, pass, .. } =
        Dump::parse(&Source::new("", header)).ok()?.header;
    let (language, target) = (compiler.front_end(&language).ok()?, compiler.target(&target).ok()?);
    let route = language.route_to(target, Variant::from_word(&chain)?).ok()?;
    let (before, rest) = route.chain.passes().split_at(route.chain.position(&pass).ok()?);
    let (suspect, context) = (slice::from_ref(&rest[0]), Context::new(route.target.word));

    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).ok()?;
    let text = Source::new("", bytes);
    let mut climb = match before.last() {
        None => Climb::from_source(text, suspect, &context),
        Some(giver) => {
            let program = giver.read(&Dump::parse(&text).ok()?.marked_body()).ok()?;
            Climb::from_program(program, suspect, &context)
        }
    };
    thread::spawn(move || {
        thread::sleep(patience);
        let _ = console::output(LATE);
        process::exit(1)
    });
    climb.next().map(drop)
}
