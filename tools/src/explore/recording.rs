//! Records a rung's run through the stepper, as the changes from each moment to the next.
//!
//! A state is a list of *fields*, each a text: one for each of its parts, one for the display and
//! one for each frame. A change says what stands between the ends that a field has kept. So a
//! push costs a few bytes however deep the stack, and the steps of a loop are stored only once.

use std::collections::BTreeSet;
use std::iter::zip;

use rungs_framework::inspect::{CallStack, Frame};
use serde_json::{Value, json};

use super::table::Table;
use crate::stepper::Stepper;

/// The bytes of state that a run may show for each step that it may record.
const BYTES_A_STEP: usize = 1 << 12;
/// How much is kept of what was printed before a recording starts.
const EARLIER_BYTES: usize = 1 << 11;

/// A field, how much it keeps at its start and at its end, and what comes between.
type Change = (usize, usize, usize, String);
/// The line that is next, whether it starts a line of the source, what has just been printed, how
/// many fields there are, and their changes.
type Moment = (Option<usize>, bool, String, usize, Vec<usize>);

/// The runs of one page.
#[derive(Default)]
pub struct Recordings {
    changes: Table<Change>,
    moments: Table<Moment>,
    runs: Table<Value>,
}

/// Which stretch of a run to record.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub steps: usize,
    /// The first byte of the output that differs from another run's. The stretch must include it.
    pub parts_at: Option<usize>,
}

impl Recordings {
    /// Records a run, and gives its number. The lines that it comes to are put in `visited`.
    pub fn add(
        &mut self,
        mut stepper: Stepper,
        stretch: Stretch,
        visited: &mut BTreeSet<usize>,
    ) -> usize {
        let mut output = stretch.skip_lead_in(&mut stepper);
        let (first, mut shown) = (stepper.moves(), output.len().saturating_sub(EARLIER_BYTES));
        let (mut moments, mut old, mut parts) = (Vec::new(), Vec::new(), None);
        let mut room = stretch.steps.saturating_mul(BYTES_A_STEP);
        loop {
            let fields = fields(&stepper);
            let changes = self.changes(&old, &fields);
            let printed = output[shown..].iter().copied().map(char::from).collect();
            let (line, is_new) = (stepper.line(), stepper.starts_line());
            visited.extend(line);
            moments.push(self.moments.add((line, is_new, printed, fields.len(), changes)));

            let has_stopped = stepper.stop().is_some();
            if stretch.parts_at.is_some_and(|byte| output.len() > byte || has_stopped) {
                parts = parts.or(Some(moments.len() - 1));
            }
            room = room.saturating_sub(fields.iter().map(String::len).sum());
            if has_stopped || moments.len() > stretch.steps || room == 0 {
                break;
            }
            (old, shown) = (fields, output.len());
            stepper.step(&mut output);
        }
        self.runs.add(json!({
            "first": first,
            "moments": moments,
            "end": stepper.stop().map(|stop| stop.to_string()),
            "isTooLarge": moments.len() <= stretch.steps && stepper.stop().is_none(),
            "parts": parts,
        }))
    }

    fn changes(&mut self, old: &[String], new: &[String]) -> Vec<usize> {
        let change = |(field, new): (usize, &String)| {
            let old = old.get(field).map_or("", String::as_str);
            (old != new).then(|| self.changes.add(change(field, old, new)))
        };
        new.iter().enumerate().filter_map(change).collect()
    }

    pub fn json(&self) -> Value {
        json!({
            "changes": self.changes.rows(),
            "moments": self.moments.rows(),
            "runs": self.runs.rows(),
        })
    }
}

impl Stretch {
    /// Takes the stepper to where the stretch starts, and gives what has been printed by then.
    fn skip_lead_in(self, stepper: &mut Stepper) -> Vec<u8> {
        let Some(byte) = self.parts_at else { return Vec::new() };
        // It goes in strides of half a stretch, and then takes the last two back.
        let stride = (self.steps as u64 / 2).max(1);
        let (mut output, mut starts) = (Vec::new(), [(0, 0); 2]);
        while output.len() <= byte && stepper.stop().is_none() {
            let start = stepper.moves();
            starts = [starts[1], (start, output.len())];
            stepper.advance(&mut output, |stepper| stepper.moves() - start == stride);
        }
        let [(moves, printed), _] = starts;
        stepper.rewind(moves);
        output.truncate(printed);
        output
    }
}

/// Each field is a JSON array, whose first item says what it is.
fn fields(stepper: &Stepper) -> Vec<String> {
    let CallStack { frames, display, .. } = stepper.frames();
    let parts = stepper.state().parts.into_iter();
    let parts = parts.map(|(name, value)| serde_json::to_string(&("part", name, value.trim())));
    let frames =
        frames.iter().map(|Frame { routine, static_link, dynamic_link, cells, .. }| {
            let cells: Vec<_> = cells.iter().map(|it| (it.offset, &it.name, &it.value)).collect();
            serde_json::to_string(&("frame", routine, static_link, dynamic_link, cells))
        });
    let all = parts.chain([serde_json::to_string(&("display", display))]).chain(frames);
    all.map(|field| field.expect("texts and numbers are JSON")).collect()
}

/// It counts in units of UTF-16, as JavaScript does.
fn change(field: usize, old: &str, new: &str) -> Change {
    let same = zip(old.bytes(), new.bytes()).take_while(|(old, new)| old == new).count();
    let (start, new) = new.split_at(new.floor_char_boundary(same));
    let old = &old[start.len()..];
    let same =
        zip(old.bytes().rev(), new.bytes().rev()).take_while(|(old, new)| old == new).count();
    let (between, end) = new.split_at(new.ceil_char_boundary(new.len() - same));
    let units = |text: &str| if text.is_ascii() { text.len() } else { text.encode_utf16().count() };
    (field, units(start), units(end), between.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_keeps_whole_characters_at_both_ends() {
        assert_eq!(change(0, "1 : 1", "1 : 1 : 1"), (0, 5, 0, " : 1".to_owned()));
        assert_eq!(change(0, "𝑥=é;", "𝑥=è;"), (0, 3, 1, "è".to_owned()));
        assert_eq!(change(0, "é", "ũ"), (0, 0, 0, "ũ".to_owned()));
    }
}
