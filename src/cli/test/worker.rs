//! Tries each case in a process of its own, so that a pass which loops, overflows its stack or
//! eats memory fails that case alone.
//!
//! The worker is this same command, with the same flags and a hidden one. It says which pass it is
//! about to run, so that the right one is named if nothing more is heard of it.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use rungs_framework::roll;
use serde_json::{Value, json};

use crate::cases::{Case, Catalog, Mark, Trial};
use crate::check::accuse;
use crate::cli::arguments::{self, Choice};
use crate::cli::external::{self, Remarks};
use crate::cli::guard::{Orders, Suspect};
use crate::cli::process::{Guarded, overdue};
use crate::cli::{Outcome, console, platform, usage, verdicts};
use crate::{AnyChain, AnyPass, Compiler, Diagnostic, Variant};

/// Sets the worker's messages apart from anything that a pass prints.
const PREFIX: &str = "rungs-worker ";
/// The memory that a worker may take beyond the program's own budget.
const SPARE_BYTES: usize = 3 << 30;

/// How many cases have outlasted their time.
static HANGS: AtomicUsize = AtomicUsize::new(0);

pub fn chain(compiler: &Compiler, trial: &Trial, choice: &Choice) -> Result<AnyChain, Diagnostic> {
    let Ok(front_end) = compiler.front_end_for(&trial.case.program) else {
        return compiler.chain(trial);
    };
    let route = front_end.route_to(compiler.target(trial.target.name)?, trial.variant)?;
    let chain = external::plant(
        route.chain.clone(),
        &route.header(&trial.case.program.to_string_lossy()),
        choice,
        Remarks::Hidden,
    )?;
    trial.stop_after.iter().try_for_each(|pass| chain.position(pass).map(drop))?;
    Ok(chain)
}

/// The worker's side. `order` is the program, the target and the chain.
pub fn work(compiler: &Compiler, arguments: &arguments::Test, order: &[OsString]) -> Outcome {
    let variant = Variant::from_word(&order[2].to_string_lossy())
        .ok_or_else(|| usage("there is no such chain"))?;
    let (case, name) = (Case { program: order[0].clone().into() }, order[1].to_string_lossy());
    let target = match compiler.target_for(&case.program) {
        Some(own) => own,
        None => compiler.machine_of(compiler.front_end_for(&case.program)?, Some(&name))?,
    };
    let trial = case.trial(target.into(), variant, arguments.stop_after.as_deref());
    let budget = arguments.budgets.settings(trial.target.word).max_memory;
    platform::limit_memory(budget.saturating_mul(3).saturating_add(SPARE_BYTES));
    let inside = Arc::new(Mutex::new(BTreeSet::new()));
    let chain = chain(compiler, &trial, &arguments.chain)?.wrapping(|pass: &AnyPass| {
        let (name, is_written) = (pass.name().to_owned(), pass.written_as().is_some());
        let inside = inside.clone();
        pass.wrapped_in(move |_, _, run| {
            let _ = tell(json!({ "starting": name }));
            roll::take();
            let made = run();
            let ran = roll::take().into_iter().filter(|_| is_written);
            inside.lock().expect("no holder panics").extend(ran);
            made
        })
    });
    let compiled = || _ = tell(json!({ "starting": null }));

    let checker = arguments.budgets.checker(trial.target.word);
    let checked = trial.check(&chain, &checker, compiled);
    let report = checked.as_ref().ok().and_then(|checked| checked.as_ref().ok());
    let mark = checked
        .as_ref()
        .map_or_else(|error| Mark::Unreadable(error.message.clone()), |it| trial.judge(it));
    let mut details = details(&trial, &mark, verdicts::json(report));
    if arguments.marking {
        details["roll"] = json!(*inside.lock().expect("no holder panics"));
    }
    tell(details)
}

fn tell(message: Value) -> Outcome {
    console::output(format!("\n{PREFIX}{message}\n"))
}

/// The command's side.
pub fn supervise(trial: &Trial, arguments: &arguments::Test) -> (Mark, Value) {
    if let Some(mark) = trial.slip.clone().map(Mark::Unreadable) {
        return (mark.clone(), details(trial, &mark, verdicts::json(None)));
    }
    listen(trial, Orders::new(patience(arguments))).unwrap_or_else(|error| {
        let mark = Mark::Unreadable(format!("no process can be started for it: {error}"));
        (mark.clone(), details(trial, &mark, verdicts::json(None)))
    })
}

/// Under `mark`, a pass that has hung twice gets less time, so that it does not hold up the class.
fn patience(arguments: &arguments::Test) -> Duration {
    let has_hung = arguments.marking && HANGS.load(Ordering::Relaxed) >= 2;
    if has_hung { arguments.chain.timeout / 5 } else { arguments.chain.timeout }
}

fn listen(trial: &Trial, mut orders: Orders) -> io::Result<(Mark, Value)> {
    let mut command = Command::new(std::env::current_exe()?);
    let mut own = std::env::args_os().skip(1);
    command
        .args(own.next())
        .arg("--worker")
        .arg(&trial.case.program)
        .args([trial.target.name, trial.variant.word()]);
    orders.give(&mut command);
    let mut worker = Guarded::spawn(command.args(own))?;

    let stdout = BufReader::new(worker.process.stdout.take().expect("it is piped"));
    let (sender, messages) = mpsc::channel();
    thread::spawn(move || {
        let lines = stdout.split(b'\n').map_while(Result::ok);
        let mut messages = lines.filter_map(|line| {
            serde_json::from_slice::<Value>(line.strip_prefix(PREFIX.as_bytes())?).ok()
        });
        messages.try_for_each(|message| sender.send(message))
    });

    // An external pass has the same limit, and is given time to report that itself.
    let (timeout, grace) = (orders.timeout, Duration::from_secs(1));
    let mut pass: Option<String> = None;
    let how = loop {
        // Running has its budget of steps, so only compiling is timed.
        match messages.recv_timeout(if pass.is_some() { timeout + grace } else { Duration::MAX }) {
            Ok(message) => match message["mark"]
                .as_str()
                .and_then(|word| Mark::new(word, message["reason"].as_str()?))
            {
                Some(mark) => return Ok((mark, message)),
                None => pass = message["starting"].as_str().map(str::to_owned),
            },
            Err(RecvTimeoutError::Timeout) => {
                HANGS.fetch_add(1, Ordering::Relaxed);
                break overdue(timeout);
            }
            Err(RecvTimeoutError::Disconnected) => {
                let status = worker.wait_until(Instant::now() + grace)?;
                break status.map_or("stops answering".to_owned(), |status| {
                    format!("crashes with {status}")
                });
            }
        }
    };
    // The pass may lie beyond the stop. As a suspect it fails without ending the worker.
    let suspect = pass.clone().map(|pass| Suspect { pass, has_hung: how == overdue(timeout) });
    if let Some(new) =
        suspect.filter(|it| trial.stop_after.is_some() && !orders.suspects.contains(it))
    {
        drop(worker);
        orders.suspects.push(new);
        return listen(trial, orders);
    }
    let culprit = pass.as_ref().map_or("running it".to_owned(), |pass| accuse(pass, "it"));
    let mark =
        Mark::Failed(format!("{culprit} {how}\n{}", worker.finish().trim()).trim_end().to_owned());
    let check = json!({ "verdict": "differ", "blamed": pass, "refused": false, "stages": [] });
    Ok((mark.clone(), details(trial, &mark, check)))
}

fn details(trial: &Trial, mark: &Mark, mut check: Value) -> Value {
    (check["target"], check["chain"]) = (json!(trial.target.name), json!(trial.variant.word()));
    check["case"] = json!(trial.case.program.to_string_lossy());
    (check["mark"], check["reason"]) = (json!(mark.word()), json!(mark.reason()));
    check["over_bound"] = json!(mark.is_over_bound());
    check["weight"] = json!(trial.case.weight().ok());
    check
}
