//! Lays out one connected graph, so that distances in the plane follow distances in the graph.
//!
//! It minimizes stress by stochastic gradient descent (Zheng, Pawar and Goodman, *Graph Drawing by
//! Stochastic Gradient Descent*). The vertices of a packed cycle are asked to keep the distances of
//! a regular polygon, which makes each cycle a round shape of its own. Of several starts, the one
//! with the fewest crossings wins.

use std::f64::consts::PI;

use fastrand::Rng;

use super::geometry::{Point, cross};

/// An edge outside the packing is this much longer than one in it, which is 1.
const GREY_LENGTH: f32 = 1.35;

/// Cycles longer than this follow the graph: as circles they would swallow it.
const LONGEST_ROUND: usize = 12;

const ROUNDS: i32 = 30;

/// The least distance between two vertices, and from a vertex to an edge that passes it.
const VERTEX_GAP: f64 = 0.62;
const EDGE_GAP: f64 = 0.24;

/// A connected graph on `0..count` with no loops, and its packed cycles.
#[derive(Default)]
pub struct PackedComponent {
    pub count: usize,
    /// The ends, and whether the edge is packed.
    pub edges: Vec<([usize; 2], bool)>,
    pub cycles: Vec<Vec<usize>>,
}

/// Two vertices that should be `distance` apart.
struct Spring {
    ends: [usize; 2],
    distance: f64,
    weight: f64,
}

impl PackedComponent {
    /// `starts` is the number of layouts to choose among.
    pub fn lay_out(&self, starts: usize) -> Vec<Point> {
        let (mut springs, mut rng) = (self.springs(), Rng::with_seed(1));
        let tries = (0..starts).map(|_| {
            let mut points = descend(self.count, &mut springs, &mut rng);
            self.make_room(&mut points);
            (self.flaws(&points, &springs), points)
        });
        tries.min_by(|one, other| one.0.total_cmp(&other.0)).map(|best| best.1).unwrap_or_default()
    }

    /// All shortest distances, by Floyd and Warshall.
    fn distances(&self) -> Vec<Vec<f32>> {
        let mut distances = vec![vec![f32::INFINITY; self.count]; self.count];
        for &([u, v], packed) in &self.edges {
            let length = distances[u][v].min(if packed { 1.0 } else { GREY_LENGTH });
            (distances[u][v], distances[v][u]) = (length, length);
        }
        for middle in 0..self.count {
            let onward = distances[middle].clone();
            for row in &mut distances {
                let first = row[middle];
                row.iter_mut().zip(&onward).for_each(|(known, second)| *known = known.min(first + second));
            }
        }
        distances
    }

    fn springs(&self) -> Vec<Spring> {
        let distances = self.distances();
        let pairs = || (0..self.count).flat_map(|v| (0..v).map(move |u| [u, v]));
        // In a dense graph all vertices are close, and need more area than their distances give.
        let mean = pairs().map(|[u, v]| f64::from(distances[u][v])).sum::<f64>() / pairs().count().max(1) as f64;
        let stretch = (0.62 * (self.count as f64).sqrt() / mean.max(1.0)).max(1.0);
        let mut places = vec![None; self.count];
        for (index, cycle) in self.cycles.iter().enumerate().filter(|(_, cycle)| cycle.len() <= LONGEST_ROUND) {
            cycle.iter().enumerate().for_each(|(place, &vertex)| places[vertex] = Some((index, place)));
        }
        let spring = |[u, v]: [usize; 2]| {
            let (distance, stiffness) = match (places[u], places[v]) {
                (Some((cycle, one)), Some((same, other))) if cycle == same => {
                    let step = PI / self.cycles[cycle].len() as f64;
                    ((step * one.abs_diff(other) as f64).sin() / step.sin(), 4.0)
                }
                _ => (stretch * f64::from(distances[u][v]), 1.0),
            };
            Spring { ends: [u, v], distance, weight: stiffness / (distance * distance) }
        };
        pairs().map(spring).collect()
    }

    /// Pushes vertices off each other, and where the graph is sparse enough, off edges.
    fn make_room(&self, points: &mut [Point]) {
        let passing = if self.edges.len() <= 3 * self.count { &self.edges[..] } else { &[] };
        for _ in 0..12 {
            for vertex in 0..self.count {
                for &(ends, _) in passing.iter().filter(|(ends, _)| !ends.contains(&vertex)) {
                    let away = points[vertex] - points[vertex].nearest_on(ends.map(|end| points[end]));
                    if away.dot(away) < EDGE_GAP * EDGE_GAP {
                        points[vertex] = points[vertex] + away * (0.5 * (EDGE_GAP / away.length() - 1.0));
                    }
                }
                for other in 0..vertex {
                    if (points[vertex] - points[other]).length() < VERTEX_GAP {
                        pull(points, [vertex, other], VERTEX_GAP, 1.0);
                    }
                }
            }
        }
    }

    /// Crossings, those of packed edges above all, with the stress to break ties.
    fn flaws(&self, points: &[Point], springs: &[Spring]) -> f64 {
        let segments: Vec<_> = self.edges.iter().map(|&(ends, packed)| (ends.map(|end| points[end]), packed)).collect();
        let mut flaws = 0.0;
        for (index, &(segment, packed)) in segments.iter().enumerate() {
            let crossing = segments[..index].iter().filter(|other| cross(segment, other.0));
            flaws += crossing.map(|other| [1.0, 2.0, 5.0][usize::from(packed) + usize::from(other.1)]).sum::<f64>();
        }
        let strain = |spring: &Spring| (points[spring.ends[0]] - points[spring.ends[1]]).length() - spring.distance;
        flaws + 0.2 * springs.iter().map(|spring| spring.weight * strain(spring).powi(2)).sum::<f64>()
    }
}

/// Moves two points the given `share` of the way to being `distance` apart.
fn pull(points: &mut [Point], [u, v]: [usize; 2], distance: f64, share: f64) {
    let apart = points[u] - points[v];
    let step = apart * (0.5 * share * (1.0 - distance / apart.length()));
    (points[u], points[v]) = (points[u] - step, points[v] + step);
}

fn descend(count: usize, springs: &mut [Spring], rng: &mut Rng) -> Vec<Point> {
    let mut points: Vec<_> = (0..count).map(|_| Point(rng.f64(), rng.f64())).collect();
    let (first, last) = (springs.iter().map(|spring| 1.0 / spring.weight).fold(1.0, f64::max), 0.01);
    for round in 0..ROUNDS {
        let rate = first * libm::pow(last / first, f64::from(round) / f64::from(ROUNDS - 1));
        rng.shuffle(springs);
        springs
            .iter()
            .for_each(|spring| pull(&mut points, spring.ends, spring.distance, (rate * spring.weight).min(1.0)));
    }
    points
}
