//! Lays a directed graph out in rows, with the crate `layout-rs`. Nodes go down in their order.

use std::collections::HashSet;

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::figure::{Drawing, Figure, MOST_WORK, Pixel, pixel};

/// The room around a node, in pixels.
const GAP: Point = Point { x: 36.0, y: 40.0 };

/// Each edge with its number, from its upper end to its lower, and the upper ones first. In any
/// other order the crate's search for cycles takes exponential time. The page draws the edges
/// from a node to itself.
fn downward(figure: &Figure) -> Vec<(usize, usize, usize)> {
    let edges = figure.edges.iter().zip(0..).filter(|((from, to), _)| from != to);
    let mut edges: Vec<_> =
        edges.map(|(&(from, to), number)| (from.min(to), from.max(to), number)).collect();
    edges.sort_unstable();
    edges
}

/// A measure of the time that the layout will take, unless that is too long, and whether it
/// leaves time to untangle the edges. An edge takes a place in each row that it passes, and to
/// untangle a row takes time cubic in its places.
pub fn work(figure: &Figure) -> Option<(usize, bool)> {
    let (nodes, edges) = (figure.sizes.len(), downward(figure));
    let size = nodes + edges.len();
    size.checked_mul(size).filter(|square| square / 16 <= MOST_WORK)?;
    let (mut rows, mut widths) = (vec![0; nodes], vec![0_usize; nodes]);
    edges.iter().for_each(|&(from, to, _)| rows[to] = rows[to].max(rows[from] + 1));
    let passed = edges.iter().flat_map(|&(from, to, _)| rows[from] + 1..rows[to]);
    passed.chain(rows.iter().copied()).for_each(|row| widths[row] += 1);
    let places: usize = widths.iter().sum();
    let crossings: usize = widths.iter().map(|width| (width + 2).pow(3)).sum();
    let placing = places * places / 16;
    [(placing + crossings, true), (placing, false)].into_iter().find(|it| it.0 <= MOST_WORK)
}

pub fn draw(figure: &Figure, untangles: bool) -> Drawing {
    let mut graph = VisualGraph::new(Orientation::TopToBottom);
    // Its checks of itself take exponential time too.
    graph.dag.set_validate(false);
    let node = |&[width, height]: &[usize; 2]| {
        let size = Point::new(width as f64, height as f64);
        let mut element = Element::create(
            ShapeKind::new_box(""),
            StyleAttr::simple(),
            Orientation::LeftToRight,
            size,
        );
        element.pos = Position::new(Point::zero(), size, Point::zero(), GAP);
        graph.add_node(element)
    };
    let nodes: Vec<_> = figure.sizes.iter().map(node).collect();

    let (edges, mut joined) = (downward(figure), HashSet::new());
    for &(from, to, _) in &edges {
        // A label takes room, and so keeps two edges between the same nodes apart.
        let label = if joined.insert((from, to)) { "" } else { "  " };
        graph.add_edge(Arrow::simple(label), nodes[from], nodes[to]);
    }
    let mut pen = Pen(Vec::new());
    if !nodes.is_empty() {
        graph.do_it(false, !untangles, false, &mut pen);
    }

    let mut curves = vec![Vec::new(); figure.edges.len()];
    for (&(upper, _, number), mut curve) in edges.iter().zip(pen.0) {
        if figure.edges[number].0 != upper {
            curve.reverse();
        }
        curves[number] = curve.into_iter().map(rounded).collect();
    }
    let boxes = nodes.iter().map(|&node| graph.pos(node));
    let boxes = boxes.map(|it| [it.bbox(false).0, it.size(false)].map(rounded)).collect();
    Drawing { boxes, curves }
}

fn rounded(Point { x, y }: Point) -> Pixel {
    pixel(x, y)
}

/// Keeps the curve of each arrow: its start, and then three points for each Bézier segment.
struct Pen(Vec<Vec<Point>>);

impl RenderBackend for Pen {
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        _: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let mut curve = vec![path[0].0, path[0].1];
        for &(control, point) in &path[1..] {
            curve.extend([control, point, point.scale(2.0).sub(control)]);
        }
        curve.pop();
        self.0.push(curve);
    }

    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_text(&mut self, _: Point, _: &str, _: &StyleAttr) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
