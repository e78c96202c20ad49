//! Where the frames of the six languages without a heap lie.
//!
//! The main program's frame is data. Any other lies just below `%rbp`, with offset 0 lowest. A
//! routine that has others inside it puts the address of its frame in the *display*, which is data
//! too, and puts the old one back before it returns.

use rungs_framework::inspect::Plan;
use rungs_framework::{Machine, Rung, Source};
use rungs_machines::x86::{Program, Register};
use rungs_passes::FramePart::Parameters;
use rungs_passes::{Convention, Frames};

use crate::FrameMap;

/// The bytes of a word.
pub const WORD_BYTES: i64 = 8;

/// The label of the main program's frame.
pub const MAIN_FRAME: &str = "main.frame";
/// The label of the display, which has a word for each level.
pub const DISPLAY: &str = "main.display";
/// The label of the words through which the seventh and later arguments go. The callee copies them
/// before it does anything else.
pub const MORE_ARGUMENTS: &str = "main.arguments";

/// x86's frames. The machine's own stack holds the links, so they take no slots.
pub const FRAMES: Frames = Frames {
    main: Convention { parts: &[], zeroed: true },
    routine: Convention { parts: &[Parameters], zeroed: false },
};

/// Finds x86's frames for a debugger, which counts addresses in words.
pub fn frame_map(rungs: &[Rung]) -> Option<Box<dyn FrameMap>> {
    let text = Source::new("", rungs.last()?.program.print().to_string());
    let main = Program::read_draft(&text).ok()?.address_of(MAIN_FRAME.into());
    Some(Box::new(Map { main: main.map(|address| address as i64 / WORD_BYTES) }))
}

struct Map {
    main: Option<i64>,
}

impl FrameMap for Map {
    fn pointer(&self, plan: &Plan, machine: &dyn Machine) -> Option<i64> {
        if plan.level == 0 {
            return self.main;
        }
        let top: i64 = machine.register(Register::Rbp as usize)?.to()?;
        Some(top / WORD_BYTES - plan.size as i64)
    }
}
