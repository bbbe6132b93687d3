//! Places the vertices of a picture: each component on its own, then the components in rows.

use super::geometry::{Frame, Point};
use super::scene::Scene;
use super::stress::PackedComponent;

/// The pairs of vertices and of edges that all starts together may look at.
const EFFORT: usize = 600_000;

/// The room around a component, in lengths of a packed edge.
const MARGIN: f64 = 0.6;

/// The position of each vertex; a packed edge is about 1 long.
pub fn positions(scene: &Scene<'_>) -> Vec<Point> {
    let count = scene.vertex_cycles.len();
    let starts = (EFFORT / (count * count + scene.edge_cycles.len().pow(2) / 16 + 1)).clamp(1, 60);
    let mut parts: Vec<_> = components(scene)
        .into_iter()
        .map(|(vertices, component)| (vertices, widened(component.lay_out(starts))))
        .collect();
    let frame = |points: &[Point]| Frame::around(points.iter().copied()).padded(MARGIN);
    parts.sort_by(|one, other| frame(&other.1).size().1.total_cmp(&frame(&one.1).size().1));
    let sizes = || parts.iter().map(|part| frame(&part.1).size());
    let width =
        sizes().map(|size| size.0).fold((1.6 * sizes().map(|size| size.0 * size.1).sum::<f64>()).sqrt(), f64::max);
    let (mut positions, mut corner, mut bottom) = (vec![Point::default(); count], Point::default(), 0.0);
    for (vertices, points) in &parts {
        let frame = frame(points);
        if corner.0 + frame.size().0 > width {
            corner = Point(0.0, bottom);
        }
        vertices.iter().zip(points).for_each(|(&vertex, &point)| positions[vertex] = point - frame.low + corner);
        (corner.0, bottom) = (corner.0 + frame.size().0, f64::max(bottom, corner.1 + frame.size().1));
    }
    positions
}

/// Each connected component with its vertices.
fn components(scene: &Scene<'_>) -> Vec<(Vec<usize>, PackedComponent)> {
    let count = scene.vertex_cycles.len();
    let mut leaders: Vec<_> = (0..count).collect();
    for ([u, v], _) in scene.edges() {
        let (kept, merged) = (leaders[u], leaders[v]);
        leaders.iter_mut().filter(|leader| **leader == merged).for_each(|leader| *leader = kept);
    }
    let mut parts: Vec<(Vec<usize>, PackedComponent)> = (0..count).map(|_| Default::default()).collect();
    let mut local = vec![0; count];
    for (vertex, &leader) in leaders.iter().enumerate() {
        let (vertices, component) = &mut parts[leader];
        local[vertex] = component.count;
        component.count += 1;
        vertices.push(vertex);
    }
    for (ends, cycle) in scene.edges().filter(|([u, v], _)| u != v) {
        parts[leaders[ends[0]]].1.edges.push((ends.map(|end| local[end]), cycle.is_some()));
    }
    for cycle in scene.packing.iter() {
        parts[leaders[cycle[0] as usize]].1.cycles.push(cycle.iter().map(|&vertex| local[vertex as usize]).collect());
    }
    parts.retain(|part| part.1.count > 0);
    parts
}

/// `points` turned so that their long axis is level, as pages and screens are.
fn widened(points: Vec<Point>) -> Vec<Point> {
    let centre = points.iter().fold(Point::default(), |sum, &point| sum + point) * (1.0 / points.len() as f64);
    let offsets = || points.iter().map(|&point| point - centre);
    let (spread, skew) =
        offsets().fold((0.0, 0.0), |(spread, skew), Point(x, y)| (spread + x * x - y * y, skew + 2.0 * x * y));
    let axis = Point::at_angle(f64::atan2(skew, spread) / 2.0);
    offsets().map(|offset| Point(offset.dot(axis), offset.dot(axis.turned()))).collect()
}
