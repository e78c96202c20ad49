//! The drawings of a page's graphs, each made once, and all within a budget of time.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::figure::{Drawing, Figure};
use super::{layers, springs};
use crate::explore::survive;

/// The most work that the layouts of all graphs of one kind may take.
const ALL_WORK: usize = 600_000;

/// The drawings of one page.
#[derive(Default)]
pub struct Drawings {
    known: HashMap<Figure, Value>,
    drawn: Vec<Value>,
    work: usize,
}

impl Drawings {
    /// The number of a figure's drawing, or else the reason why there is none.
    pub fn add(&mut self, figure: Figure) -> Value {
        if let Some(known) = self.known.get(&figure) {
            return known.clone();
        }
        let drawn = if figure.is_directed {
            let plan = layers::work(&figure);
            plan.map(|(work, untangles)| self.draw(work, || layers::draw(&figure, untangles)))
        } else {
            springs::work(&figure).map(|work| self.draw(work, || springs::draw(&figure)))
        };
        let outcome = drawn.unwrap_or_else(|| "This graph is too large to draw.".into());
        self.known.entry(figure).or_insert(outcome).clone()
    }

    fn draw(&mut self, work: usize, layout: impl FnOnce() -> Drawing) -> Value {
        if self.work + work > ALL_WORK {
            return "This program has too many graphs to draw them all.".into();
        }
        self.work += work;
        let Some(Drawing { boxes, curves }) = survive(layout) else {
            return "This graph could not be laid out.".into();
        };
        self.drawn.push(json!({ "boxes": boxes, "curves": curves }));
        (self.drawn.len() - 1).into()
    }

    /// Makes room for another kind of graph, however many of the last kind there were.
    pub fn renew_budget(&mut self) {
        self.work = 0;
    }

    pub fn json(&self) -> Value {
        json!(self.drawn)
    }
}
