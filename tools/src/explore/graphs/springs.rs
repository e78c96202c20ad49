//! Lays an undirected graph out with the crate `fjadra`: nodes repel, and edges pull like springs.

use fjadra::{Collide, Link, ManyBody, Node, PositionX, PositionY, SimulationBuilder};

use super::figure::{Drawing, Figure, MOST_WORK, pixel};

/// The length of an edge at rest, and the room around a node, in pixels.
const LENGTH: f64 = 190.0;
const GAP: f64 = 22.0;

/// A measure of the time that the layout will take, unless that is too long.
pub fn work(figure: &Figure) -> Option<usize> {
    Some(400 * figure.sizes.len() + 20 * figure.edges.len()).filter(|&work| work <= MOST_WORK)
}

pub fn draw(figure: &Figure) -> Drawing {
    let Figure { sizes, edges, .. } = figure;
    let radii: Vec<f64> = sizes.iter().map(|&[width, _]| width as f64 / 2.0 + GAP).collect();
    let mut simulation = SimulationBuilder::new()
        .build(sizes.iter().map(|_| Node::default()))
        .add_force("edges", Link::new(edges.iter().copied()).distance(LENGTH))
        .add_force("repulsion", ManyBody::new().strength(-1200.0))
        .add_force("room", Collide::new().radius(move |node| radii[node]))
        // These keep unconnected parts from drifting off.
        .add_force("x", PositionX::new().strength(0.1))
        .add_force("y", PositionY::new().strength(0.14));
    simulation.step();

    let centres: Vec<[f64; 2]> = simulation.positions().collect();
    let halves: Vec<[f64; 2]> = sizes.iter().map(|size| size.map(|it| it as f64 / 2.0)).collect();
    // Where the line towards another node leaves a node's ellipse.
    let rim = |node: usize, other: usize| {
        let ([x, y], [a, b]) = (centres[node], halves[node]);
        let [dx, dy] = [centres[other][0] - x, centres[other][1] - y];
        let share = 1.0 / (dx / a).hypot(dy / b);
        pixel(x + share * dx, y + share * dy)
    };
    let line = |&(one, other): &(usize, usize)| {
        let (start, end) = (rim(one, other), rim(other, one));
        vec![start, start, end, end]
    };
    let around =
        |(&[x, y], &[a, b]): (&[f64; 2], &[f64; 2])| [pixel(x - a, y - b), pixel(2.0 * a, 2.0 * b)];
    Drawing {
        boxes: centres.iter().zip(&halves).map(around).collect(),
        curves: edges.iter().map(line).collect(),
    }
}
