//! Makes the program check its own subscripts.
//!
//! ```text
//! var a[1..9]
//! a[i]   =>   a[check(i in 1..9)]
//! ```
//!
//! The next pass turns subscripts into one offset, and then the bounds are forgotten.

use std::collections::HashMap;

use rungs_framework::{Cx, Name, pass};

use crate::ir::{guarded, numeric};

/// The pass `bounds-checks`.
#[derive(Clone, Default)]
pub struct BoundsChecks {
    ranges: HashMap<Name, Vec<numeric::RangeId>>,
}

/// Checks each subscript against its range.
#[pass("bounds-checks", numeric => guarded)]
impl BoundsChecks {
    fn program(&mut self, cx: &Cx, program: &numeric::ProgramId) -> guarded::ProgramId {
        for decl in &cx.input().all(program) {
            if let numeric::Decl::Array { name, ranges, .. } = &cx[decl] {
                self.ranges.insert(*name, ranges.clone());
            }
        }
        match &cx[program] {}
    }

    fn place(&mut self, cx: &Cx, place: &numeric::PlaceId) -> guarded::PlaceId {
        match &cx[place] {
            numeric::Place::Element { name, subscripts }
                if let Some(ranges) = self.ranges.get(name).cloned() =>
            {
                let checked = subscripts.iter().zip(&ranges).map(|(subscript, range)| {
                    let numeric::Range { low, high } = cx[range];
                    cx.visit(subscript, || cx.checked(self.expr(cx, subscript), low, high))
                });
                cx.element(*name, checked)
            }
        }
    }
}
