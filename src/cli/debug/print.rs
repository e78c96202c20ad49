//! Finds a variable by the name that the source gives it.

use super::{mistake, view};
use crate::inspect::{Cell, Frame};
use crate::meaning::Bounds;
use crate::stepper::{NOT_KEPT, Stepper};
use crate::{Diagnostic, Name};

/// How many words of an array are shown.
const SHOWN: usize = 200;

/// Shows `NAME` or `NAME[SUBSCRIPTS]`.
///
/// A frame does not say which of its blocks are open. So if the name has several meanings in the
/// frames that the code can reach, all are shown, the innermost first.
pub fn variable(stepper: &Stepper, wanted: &str) -> Result<String, Diagnostic> {
    let (name, subscripts) = split(wanted)?;
    let frames = stepper.frames();
    let mut scope = stepper.scope(&frames);
    // The registers of an IR lie in the outermost frame, to which no link need lead.
    scope.extend((!frames.frames.is_empty() && !scope.contains(&0)).then_some(0));
    let visible = scope.iter().map(|&index| &frames.frames[index]);
    let cells = visible.flat_map(|frame| frame.cells.iter().map(move |cell| (frame, cell)));

    let named = |is_alike: fn(&str, &str) -> bool| -> Vec<_> {
        let is_named = |cell: &Cell| [&cell.name, stem(cell)].iter().any(|it| is_alike(it, name));
        cells.clone().filter(|(_, cell)| is_named(cell)).collect()
    };
    // Some languages do not tell capitals from small letters.
    let found = Some(named(str::eq)).filter(|found| !found.is_empty());
    let found = found.unwrap_or_else(|| named(str::eq_ignore_ascii_case));
    if found.is_empty() {
        let error = mistake(format!("there is no variable `{}` here", name.escape_debug()));
        let error = error.help("`frames` shows what there is");
        return Err(error.suggest(name, cells.map(|(_, cell)| stem(cell))));
    }
    if stepper.lacks_frame_map() {
        let error = mistake("this target does not say where its machine keeps the frames");
        return Err(error.help("`rung flatten` steps through a rung that knows"));
    }

    let lines = found.iter().map(|&(frame, cell)| {
        let owner = if found.len() > 1 { format!(" in {}", frame.routine) } else { String::new() };
        let mut objects = frames.objects.iter();
        let object = objects.find(|it| it.routine.split(' ').next() == Some(&cell.value));
        let object = object.map(view::object).unwrap_or_default();
        Ok(format!("{}{owner}\n{object}", describe(stepper, frame, cell, &subscripts)?))
    });
    let (lines, mistakes): (Vec<_>, Vec<_>) = lines.partition(Result::is_ok);
    if lines.is_empty() { mistakes } else { lines }.into_iter().collect()
}

fn describe(
    stepper: &Stepper,
    frame: &Frame,
    cell: &Cell,
    subscripts: &[i64],
) -> Result<String, Diagnostic> {
    let (Cell { name, words, .. }, word) = (cell, |address| stepper.word_at(address));
    Ok(match cell.value.as_str() {
        NOT_KEPT => format!("{name} has been optimised out of its slot"),
        "" => format!("{name} has no word of its own"),
        _ if words.is_empty() => format!("{name} has no value until its frame is built"),
        value if subscripts.is_empty() && words.end - words.start == 1 => {
            format!("{name} = {value}")
        }
        _ if subscripts.is_empty() => {
            format!("{name} = {}", Cell::show(words.clone(), SHOWN, word))
        }
        _ => {
            let from_0 = [Bounds { low: 0, high: words.end - words.start - 1 }];
            let dimensions = match stepper.dimensions(&frame.routine, name) {
                Some(dimensions) => dimensions,
                None if from_0[0].high > 0 => &from_0,
                None => return Err(mistake(format!("`{name}` is no array"))),
            };
            let address = words.start + index(name, dimensions, subscripts)?;
            format!("{name}{subscripts:?} = {}", Cell::show(address..address + 1, 1, word))
        }
    })
}

/// How far into an array an element lies.
fn index(name: &str, dimensions: &[Bounds], subscripts: &[i64]) -> Result<i64, Diagnostic> {
    let pairs = dimensions.iter().zip(subscripts);
    let is_inside =
        |(bounds, subscript): (&Bounds, _)| (bounds.low..=bounds.high).contains(subscript);
    if dimensions.len() != subscripts.len() || !pairs.clone().all(is_inside) {
        let all: Vec<_> = dimensions.iter().map(|it| format!("{}..{}", it.low, it.high)).collect();
        return Err(mistake(format!("the elements of `{name}` are [{}]", all.join(", "))));
    }
    Ok(pairs.fold(0, |index, (bounds, it)| index * bounds.length() as i64 + (it - bounds.low)))
}

fn split(wanted: &str) -> Result<(&str, Vec<i64>), Diagnostic> {
    let Some((name, rest)) = wanted.split_once('[') else { return Ok((wanted, Vec::new())) };
    let numbers = |list: &str| list.split(',').map(|it| it.trim().parse().ok()).collect();
    match rest.strip_suffix(']').and_then(numbers) {
        Some(subscripts) if !name.is_empty() => Ok((name.trim_end(), subscripts)),
        _ => Err(mistake("an element is written with numbers, as in `a[2]` or `a[2, 3]`")),
    }
}

/// The name as the source spelt it: `x` for `x.2`, and for the temporary `%x`.
fn stem(cell: &Cell) -> &'static str {
    Name::from(cell.name.trim_start_matches(['%', '$'])).stem()
}
