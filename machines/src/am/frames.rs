//! The frames on AM's procedure stack, as its links divide it.

use rungs_framework::Machine;
use rungs_framework::inspect::{CallStack, Cell, Frame};

/// The cells of a frame that come before its variables.
pub const LINK_CELLS: usize = 3;
const LINKS: [&str; LINK_CELLS] = ["static link", "dynamic link", "return address"];
/// Variables past so many share one cell.
const APART: i64 = 16;

pub fn of(machine: &dyn Machine) -> CallStack {
    let word = |address| machine.word_at(address);
    // Where the link at an address leads. It is 0 in the in/out frame, and leads nowhere.
    let follow = |link: i64| {
        let distance = word(link)?.to::<i64>().filter(|&distance| distance > 0)?;
        link.checked_add(distance).filter(|&first| first <= 0)
    };
    let height = machine.register(0).and_then(|height| height.to::<i64>()).unwrap_or(0);
    let newest = (height > 0).then_some(1 - height);
    let mut firsts: Vec<i64> = std::iter::successors(newest, |&first| follow(first + 1)).collect();
    firsts.reverse();

    let find =
        |link: i64| follow(link).and_then(|to| firsts.binary_search_by(|it| to.cmp(it)).ok());
    let frames = firsts.iter().enumerate().map(|(index, &first)| {
        let end = index.checked_sub(1).map_or(1, |caller| firsts[caller]);
        let origin = first + LINK_CELLS as i64 - 1;
        let cells = (first..end.min(origin + APART + 1)).map(|address| {
            let name = LINKS.get((address - first) as usize).unwrap_or(&"");
            let next = if address == origin + APART { end } else { address + 1 };
            Cell::read(Some(address - origin), name, address..next, word)
        });
        let name = if index == 0 { "in/out".to_owned() } else { format!("call {index}") };
        Frame::new(name, cells.collect()).with_links(find(first), find(first + 1))
    });
    CallStack::new(frames.collect())
}
