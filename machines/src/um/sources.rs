//! Where a UM program came from, so that a trap can point there.

use rungs_framework::Span;

use super::Instruction;
use crate::Code;

pub(super) struct Sources {
    /// The source of each word, until another program is loaded.
    spans: Vec<Span>,
    /// The source of the last instruction that was noted and had one.
    pub last: Span,
}

impl Sources {
    pub fn of(code: &Code<Instruction>) -> Self {
        // Wide gaps between addresses must not cost memory, so code far beyond one goes without.
        let mut spans = Vec::new();
        for (address, entry) in &code.entries {
            if !entry.span.is_none() && *address < 2 * code.entries.len() {
                spans.resize(spans.len().max(address + 1), Span::NONE);
                spans[*address] = entry.span;
            }
        }
        Self { spans, last: Span::NONE }
    }

    #[inline]
    pub fn knows(&self, address: u32) -> bool {
        self.spans.get(address as usize).is_some_and(|span| !span.is_none())
    }

    #[inline]
    pub fn note(&mut self, address: u32) {
        if self.knows(address) {
            self.last = self.spans[address as usize];
        }
    }

    /// Another program has been loaded.
    pub fn forget(&mut self) {
        self.spans.clear();
    }
}
