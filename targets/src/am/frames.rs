//! The frame that AM's `CALL` builds.

use rungs_passes::FramePart::{Origin, Parameters, Reserved};
use rungs_passes::{Convention, Frames};

/// The cells of a frame that are not variables.
pub const RESERVED: usize = 3;

const FRAME: Convention = Convention {
    parts: &[
        Reserved("static link"),
        Reserved("dynamic link"),
        Reserved("return address"),
        Origin(1),
        Parameters,
    ],
    zeroed: true,
};

/// AM's frames. The main program is called like any procedure.
pub const FRAMES: Frames = Frames { main: FRAME, routine: FRAME };
