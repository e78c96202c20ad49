//! Lays each array out in one row, and turns its subscripts into one index from 0.
//!
//! ```text
//! var a[1..3, 0..4]   =>   var a[15]
//! a[i, j]             =>   a[(i - 1) * 5 + j]
//! ```
//!
//! The subscripts have been checked, so no step of this sum exceeds the array's size.

use std::collections::HashMap;

use rungs_framework::meaning::Bounds;
use rungs_framework::{Cx, Name, Op, pass};

use crate::MAX_WORDS;
use crate::ir::{guarded, linear};

/// The pass `subscripts`.
#[derive(Clone, Default)]
pub struct Subscripts {
    dimensions: HashMap<Name, Vec<Bounds>>,
}

/// Turns the subscripts of an element into one index from 0.
#[pass("subscripts", guarded => linear)]
impl Subscripts {
    fn program(&mut self, cx: &Cx, program: &guarded::ProgramId) -> linear::ProgramId {
        let bounds = |range: &guarded::RangeId| Bounds {
            low: cx[range].low.into(),
            high: cx[range].high.into(),
        };
        for decl in &cx.input().all(program) {
            if let guarded::Decl::Array { name, ranges, .. } = &cx[decl] {
                self.dimensions.insert(*name, ranges.iter().map(bounds).collect());
            }
        }
        match &cx[program] {}
    }

    fn decl(&mut self, cx: &Cx, decl: &guarded::DeclId) -> linear::DeclId {
        match &cx[decl] {
            guarded::Decl::Array { name, .. } => {
                let lengths = self.dimensions[name].iter().map(|bounds| bounds.length());
                let size = lengths.fold(1, usize::saturating_mul);
                let room = cx.word().max().map_or(MAX_WORDS, |max| MAX_WORDS.min(max as usize));
                if size > room {
                    let name = name.stem();
                    cx.error(
                        "limit",
                        format!("`{name}` needs {size} words, but an array may have {room}"),
                    );
                }
                cx.array(*name, size.min(room) as u32)
            }
        }
    }

    fn place(&mut self, cx: &Cx, place: &guarded::PlaceId) -> linear::PlaceId {
        match &cx[place] {
            // Only a language or a pass of one's own leaves out the subscripts.
            guarded::Place::Element { name, subscripts } if subscripts.is_empty() => {
                cx.variable(*name)
            }
            guarded::Place::Element { name, subscripts } => {
                let dimensions = self.dimensions[name].clone();
                let mut index = distance(cx, self.expr(cx, &subscripts[0]), dimensions[0].low);
                for (subscript, bounds) in subscripts.iter().zip(dimensions).skip(1) {
                    let row = cx.binary(index, Op::Mul, cx.number(bounds.length()));
                    index =
                        cx.binary(row, Op::Add, distance(cx, self.expr(cx, subscript), bounds.low));
                }
                cx.element(*name, index)
            }
        }
    }
}

/// How far a subscript lies above its lowest value.
fn distance(b: &linear::Builder, subscript: linear::ExprId, low: i64) -> linear::ExprId {
    if low == 0 { subscript } else { b.binary(subscript, Op::Sub, b.number(low)) }
}
