//! What a layout is given, and what it gives: only sizes and geometry, and never any text.

/// The most work that one graph's layout may take.
pub const MOST_WORK: usize = 60_000;

/// A graph without its text.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Figure {
    pub is_directed: bool,
    /// The width and the height of each node, in pixels.
    pub sizes: Vec<[usize; 2]>,
    pub edges: Vec<(usize, usize)>,
}

pub type Pixel = [i32; 2];

pub fn pixel(x: f64, y: f64) -> Pixel {
    [x.round() as i32, y.round() as i32]
}

/// Where the parts of a figure go.
pub struct Drawing {
    /// The top left corner and the size of each node.
    pub boxes: Vec<[Pixel; 2]>,
    /// For each edge its start, and then three points for each Bézier segment.
    pub curves: Vec<Vec<Pixel>>,
}
