//! What has gone wrong: where the outputs before and after a pass part, or where the program traps.

use rungs_framework::check::{Behaviour, Fault, Report};
use rungs_framework::{Source, Span, Stop};
use serde_json::{Value, json};

/// How many bytes of a line are shown on either side of the place where the outputs part.
const SHOWN: usize = 40;

/// The runs before and after the pass that is blamed.
pub struct Parting<'a> {
    runs: [&'a Behaviour; 2],
    /// How many bytes of output they have in common.
    same: usize,
}

impl<'a> Parting<'a> {
    /// There is none unless a pass is blamed and both of the runs took place.
    pub fn of(report: &'a Report) -> Option<Self> {
        let [before, after] = report.blamed().and(report.stages.last_chunk())?;
        let runs @ [before, after] = [before.behaviour.as_ref()?, after.behaviour.as_ref()?];
        let same = before.output.iter().zip(&*after.output).take_while(|(a, b)| a == b).count();
        Some(Self { runs, same })
    }

    /// The byte of the output at which a run prints something else or ends, if it ever does.
    pub fn byte_for(&self, run: &Behaviour) -> Option<usize> {
        (run.output.len() > self.same || run.ended()).then_some(self.same)
    }

    fn line(&self) -> usize {
        1 + self.runs[0].output[..self.same].iter().filter(|&&byte| byte == b'\n').count()
    }

    /// The line of a run's output at which it parts from the other, and how the run ends.
    fn side(&self, run: &Behaviour) -> Value {
        let (same, rest) = run.output.split_at(self.same);
        let same = same.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        let rest = rest.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        let dots = |part: &[u8]| if part.len() > SHOWN { "…" } else { "" };
        let start = String::from_utf8_lossy(&same[same.len().saturating_sub(SHOWN)..]);
        let end = String::from_utf8_lossy(&rest[..rest.len().min(SHOWN)]).replace('\n', "↵");
        let place = match run.stop {
            Stop::Trap(_) | Stop::OwnTrap(_) | Stop::Stuck if !run.position.is_none() => {
                format!(" at line {} of the source", run.position.start.line)
            }
            _ => String::new(),
        };
        json!({
            "same": format!("{}{start}", dots(same)),
            "rest": format!("{end}{}", dots(rest)),
            "end": format!("{}{place}", run.stop),
        })
    }
}

/// What the page says of the pass that is blamed, if one is.
pub fn json(report: &Report, source: &Source) -> Option<Value> {
    let details = match report.blamed()?.1 {
        Fault::Invalid(error) | Fault::Refused(_, error) => error.render(source, false),
        fault => fault.to_string().split_once('\n').unwrap_or_default().1.to_owned(),
    };
    let parting = Parting::of(report);
    Some(json!({
        "rung": report.stages.len() - 1,
        "details": details.trim_matches('\n'),
        "line": parting.as_ref().map_or(0, Parting::line),
        "outputs": parting.iter().flat_map(|it| it.runs.map(|run| it.side(run))).collect::<Value>(),
    }))
}

/// What the page says of the trap that the program ends in, if no pass is to blame.
pub fn trap(report: &Report) -> Option<Value> {
    let run = report.stages.first()?.behaviour.as_ref().filter(|_| report.blamed().is_none())?;
    let error = run.stop.diagnostic(run.position).filter(|_| matches!(run.stop, Stop::Trap(_)))?;
    let Span { start, end } = run.position;
    Some(json!({
        "message": format!("{}: {}", run.stop, error.message),
        "span": [start.line, start.column, end.line, end.column],
    }))
}
