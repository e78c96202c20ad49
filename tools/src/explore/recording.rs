//! Records a rung's run through the stepper, as the changes from each moment to the next.
//!
//! A change says what stands between the ends that a [field](super::fields) has kept. So a push
//! costs a few bytes however deep the stack, and the steps of a loop are stored only once.

use std::collections::BTreeSet;
use std::iter::zip;

use serde_json::{Value, json};

use super::fields::{Field, fields};
use super::stretch::{Event, Stretch};
use super::table::Table;
use crate::stepper::Stepper;

/// How much is kept of what was printed before a recording starts.
const EARLIER_BYTES: usize = 1 << 11;

/// A field, how much it keeps at its start and at its end, and what comes between.
type Change = (usize, usize, usize, String);
/// The line that is next, whether it starts a line of the source, what has just been printed, how
/// many fields there are, their changes, and the depth of the calls.
type Moment = (Option<usize>, bool, String, usize, Vec<usize>, usize);

/// The runs of one page.
#[derive(Default)]
pub struct Recordings {
    changes: Table<Change>,
    moments: Table<Moment>,
    runs: Table<Value>,
}

impl Recordings {
    /// Records a run, and gives its number. The lines that it comes to are put in `visited`.
    pub fn add(
        &mut self,
        mut stepper: Stepper,
        mut stretch: Stretch,
        visited: &mut BTreeSet<usize>,
    ) -> usize {
        let mut output = stretch.skip_lead_in(&mut stepper);
        let (first, unseen) = (stepper.moves(), output.len().saturating_sub(EARLIER_BYTES));
        let (mut moments, mut old, mut parts) = (Vec::new(), Vec::new(), None);
        let (mut room, mut shown) = (stretch.room(), unseen);
        loop {
            // An instruction that stops the machine is shown in the state in which it did so.
            let stays = stepper.stands_past_its_stop() && !old.is_empty();
            let fields = if stays { old.clone() } else { fields(&stepper) };
            let changes = self.changes(&old, &fields);
            let printed = output[shown..].iter().copied().map(char::from).collect();
            let (line, is_new, depth) = (stepper.line(), stepper.starts_line(), stepper.depth());
            visited.extend(line);
            moments.push(self.moments.add((line, is_new, printed, fields.len(), changes, depth)));

            let has_stopped = stepper.stop().is_some();
            if matches!(stretch.holds, Event::Parting(byte) if output.len() > byte || has_stopped) {
                parts = parts.or(Some(moments.len() - 1));
            }
            room = room.saturating_sub(fields.iter().map(Field::cost).sum());
            let is_full = room == 0 && stretch.holds != Event::End;
            if has_stopped || moments.len() > stretch.steps || is_full {
                break;
            }
            (old, shown) = (fields, output.len());
            stepper.step(&mut output);
        }
        self.runs.add(json!({
            "first": first,
            "unseen": unseen,
            "moments": moments,
            "end": stepper.stop().map(|stop| stop.to_string()),
            "isTooLarge": moments.len() <= stretch.steps && stepper.stop().is_none(),
            "parts": parts,
        }))
    }

    fn changes(&mut self, old: &[Field], new: &[Field]) -> Vec<usize> {
        let changed = new.iter().enumerate().filter(|&(field, new)| old.get(field) != Some(new));
        let change = |(field, new): (usize, &Field)| {
            let old = old.get(field).map(Field::text).unwrap_or_default();
            self.changes.add(change(field, &old, &new.text()))
        };
        changed.map(change).collect()
    }

    pub fn json(&self) -> Value {
        json!({
            "changes": self.changes.rows(),
            "moments": self.moments.rows(),
            "runs": self.runs.rows(),
        })
    }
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
