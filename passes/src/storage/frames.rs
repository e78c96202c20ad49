//! How a target wants its frames laid out.

/// The most words that a program's variables may take.
pub const MAX_WORDS: usize = 1 << 20;

/// A target's two kinds of frame.
#[derive(Clone, Copy, Debug)]
pub struct Frames {
    /// The main program's.
    pub main: Convention,
    /// Every other routine's.
    pub routine: Convention,
}

/// One kind of frame.
#[derive(Clone, Copy, Debug)]
pub struct Convention {
    /// What stands below the variables, from the lowest address upward.
    pub parts: &'static [FramePart],
    /// Whether the machine's code starts the variables as 0. If not, `frame-layout` clears them.
    pub zeroed: bool,
}

/// One part of a [`Convention`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum FramePart {
    /// One word for the call itself, and what it is for.
    Reserved(&'static str),
    /// One word for each parameter, in order.
    Parameters,
    /// No word, but the offset that the next word has. Without it the lowest has offset 0.
    Origin(i32),
}

impl Convention {
    /// The offset of the lowest word, in the frame of a routine with so many parameters.
    pub fn first_offset(self, parameters: usize) -> i32 {
        let mut below = 0;
        for part in self.parts {
            match part {
                FramePart::Reserved(_) => below += 1,
                FramePart::Parameters => below += parameters as i32,
                FramePart::Origin(offset) => return offset - below,
            }
        }
        0
    }

    /// The offset of the first variable, in a frame without parameters.
    pub fn first_variable(self) -> i32 {
        let reserved = self.parts.iter().filter(|part| matches!(part, FramePart::Reserved(_)));
        self.first_offset(0) + reserved.count() as i32
    }
}
