//! What there is to see of a run at one moment, as a list of *fields*.
//!
//! There is one for each part of the state, one for the display, and one for each frame and each
//! object, which the words of its arrays follow. As a text each is a JSON array, whose first item
//! says what it is.

use std::borrow::Cow;

use rungs_framework::Int;
use rungs_framework::inspect::{CallStack, Cell, Frame};

use crate::stepper::Stepper;

/// How many words of an array make a field.
const FIELD_WORDS: usize = 1 << 7;

#[derive(Clone, PartialEq)]
pub enum Field {
    Text(String),
    /// The number of an array among all of the moment's, and its next words. Few of these change
    /// in a step, so they are written out only if they do.
    Words(usize, Vec<Option<Int>>),
}

pub fn fields(stepper: &Stepper) -> Vec<Field> {
    let CallStack { frames, display, objects, .. } = stepper.frames();
    let mut all = Fields { stepper, fields: Vec::new(), arrays: 0 };
    for (name, value) in stepper.state().parts {
        all.add(serde_json::to_string(&("part", name, value.trim())));
    }
    all.add(serde_json::to_string(&("display", display)));
    for frame @ Frame { routine, static_link, dynamic_link, .. } in &frames {
        let cells = all.cells(frame);
        all.add(serde_json::to_string(&("frame", routine, static_link, dynamic_link, &cells)));
        all.add_arrays(frame, &cells);
    }
    for object in &objects {
        let cells = all.cells(object);
        all.add(serde_json::to_string(&("object", &object.routine, &cells)));
        all.add_arrays(object, &cells);
    }
    all.fields
}

impl Field {
    pub fn text(&self) -> Cow<'_, str> {
        let show = |word: &Option<Int>| word.as_ref().map_or("?".to_owned(), Int::to_string);
        match self {
            Self::Text(text) => text.into(),
            Self::Words(array, words) => {
                let words: Vec<String> = words.iter().map(show).collect();
                format!(r#"["words",{array},"{}"]"#, words.join(" ")).into()
            }
        }
    }

    /// About what it costs to look at, in bytes of text.
    pub fn cost(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Words(_, words) => words.len() / 2,
        }
    }
}

struct Fields<'a> {
    stepper: &'a Stepper,
    fields: Vec<Field>,
    arrays: usize,
}

/// A cell's offset, name and value. An array has its bounds and its length in place of a value.
type Shown<'a> = (Option<i64>, &'a str, &'a str, Option<(Vec<[i64; 2]>, usize)>);

impl Fields<'_> {
    fn add(&mut self, text: serde_json::Result<String>) {
        self.fields.push(Field::Text(text.expect("texts and numbers are JSON")));
    }

    fn cells<'f>(&self, frame: &'f Frame) -> Vec<Shown<'f>> {
        let show = |Cell { offset, name, value, words, .. }: &'f Cell| {
            let length = words.end.abs_diff(words.start) as usize;
            let dimensions = self.stepper.dimensions(&frame.routine, name).filter(|all| {
                all.iter().map(|bounds| bounds.length()).fold(1, usize::saturating_mul) == length
            });
            let bounds = dimensions.iter().copied().flatten().map(|it| [it.low, it.high]);
            match length > 1 || dimensions.is_some() {
                true => (*offset, name.as_str(), "[…]", Some((bounds.collect(), length))),
                false => (*offset, name.as_str(), value.as_str(), None),
            }
        };
        frame.cells.iter().map(show).collect()
    }

    fn add_arrays(&mut self, frame: &Frame, shown: &[Shown]) {
        for (cell, _) in frame.cells.iter().zip(shown).filter(|(_, (.., array))| array.is_some()) {
            let mut addresses = cell.words.clone().peekable();
            while addresses.peek().is_some() {
                let words = addresses.by_ref().take(FIELD_WORDS).map(|at| self.stepper.word_at(at));
                self.fields.push(Field::Words(self.arrays, words.collect()));
            }
            self.arrays += 1;
        }
    }
}
