//! The first word of an object on the course's heap.
//!
//! ```text
//! tuple:  | 0 0 | arity: 5 | which fields are pointers: 50 | length: 6 | 1 |
//! array:  | 0 1 | length: 60 | whether its elements are pointers | 1 |
//! ```

/// The most fields that a tuple's tag can mark.
const MARKS: u64 = 50;

#[derive(Clone, Copy)]
pub struct Tag(pub u64);

impl Tag {
    /// Where the collector has moved the object, if it has.
    pub fn forwarding_address(self) -> Option<u64> {
        (self.0 & 1 == 0).then_some(self.0)
    }

    /// How many words follow the tag.
    pub fn length(self) -> u64 {
        if self.is_array() { self.0 << 2 >> 4 } else { self.0 >> 1 & 0b11_1111 }
    }

    /// Whether a field, counted from 0, holds a pointer.
    pub fn marks(self, field: u64) -> bool {
        if self.is_array() {
            self.0 & 0b10 != 0
        } else {
            field < MARKS && self.0 >> (7 + field) & 1 == 1
        }
    }

    fn is_array(self) -> bool {
        self.0 >> 62 & 1 == 1
    }
}

/// The object that a root or a marked field leads to. In a dynamically typed program the low three
/// bits tell whether it is a pointer at all.
pub fn pointee(word: u64) -> Option<u64> {
    (word != 0 && matches!(word & 0b111, 0b000 | 0b010 | 0b110)).then_some(word & !0b111)
}
