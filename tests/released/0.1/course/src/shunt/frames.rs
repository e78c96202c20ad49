//! Shunt's frames. The port `frame` holds the address of the newest one's first variable.

use rungs::passes::FramePart::{Origin, Parameters, Reserved};
use rungs::passes::{Convention, Frames};

pub const STATIC_LINK: i32 = -3;

const FRAME: Convention = Convention {
    parts: &[
        Parameters,
        Reserved("static link"),
        Reserved("return address"),
        Reserved("dynamic link"),
        Origin(0),
    ],
    zeroed: true,
};

pub const FRAMES: Frames = Frames { main: FRAME, routine: FRAME };
