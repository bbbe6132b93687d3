//! Cuts on the close-knit sets of the graph.
//!
//! A clique of 8 vertices holds two triangles, where the LP takes 8/3. Elimination finds a cut on
//! the four or five vertices that the present solution happens to share out, and the LP then moves
//! to four others. The cut on the whole clique ends that at once. Such sets are found from the graph
//! alone, by single linkage: edges join their ends in the order of how alike their neighbours are.
//!
//! They are tried against the first-order method's solution, which spreads over all good cycles. A
//! solution of the simplex method violates many of them by chance.

use super::pool::Pool;
use crate::cycles::dual::Cut;
use crate::graph::{CompactGraph, Incidence, NONE, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// Vertices in a cluster at most, and the divisors tried on it: the lengths of short cycles.
const LARGEST: u32 = 128;
const DIVISORS: std::ops::RangeInclusive<u32> = 2..=4;
/// Cycles. A cluster that is violated by less is mostly so by chance.
const LEAST_VIOLATION: f64 = 0.1;
/// Steps of similarity between 0 and 1. Edges within one step join their ends at once.
const SIMILARITY_LEVELS: usize = 64;
/// Neighbours by which the similarity of an edge's ends is estimated, which keeps it linear.
const SIMILARITY_SAMPLE: usize = 16;

/// Sets of vertices, any two of which are nested or disjoint.
pub(super) struct Clusters {
    /// Chains through the vertices, in which every cluster is one stretch.
    next: List<Vertex>,
    /// The first vertex and the size of each cluster.
    sets: List<(Vertex, u32)>,
}

impl Clusters {
    pub(super) fn of(graph: &CompactGraph, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let n = graph.vertex_count();
        let mut clusters = Self { next: list![NONE; n], sets: List::new() };
        // Each group is known by its first vertex, which holds its last vertex and its size.
        let (mut leaders, mut last): (List<Vertex>, List<Vertex>) =
            (graph.vertices().collect(), graph.vertices().collect());
        let (mut sizes, mut grown) = (list![1u32; n], List::new());
        for level in edges_by_similarity(graph, ticker)?.iter().rev() {
            ticker.tick(4 * level.len())?;
            for edge in level {
                let [a, b] = edge.map(|v| leader(&mut leaders, v));
                if a != b {
                    let (first, second) = if sizes[a] >= sizes[b] { (a, b) } else { (b, a) };
                    clusters.next[last[first] as usize] = second as Vertex;
                    (leaders[second], last[first]) = (first as Vertex, last[second]);
                    sizes[first] += sizes[second];
                    grown.push(first as Vertex);
                }
            }
            grown.sort_unstable();
            grown.dedup();
            let is_useful = |&v: &Vertex| leaders[v as usize] == v && (3..=LARGEST).contains(&sizes[v as usize]);
            clusters.sets.extend(grown.drain(..).filter(is_useful).map(|v| (v, sizes[v as usize])));
        }
        Ok(clusters)
    }

    fn members(&self, (first, size): (Vertex, u32)) -> impl Iterator<Item = Vertex> {
        std::iter::successors(Some(first), |&v| self.next.get(v as usize).copied()).take(size as usize)
    }

    /// For each cluster, its cut that the solution in `pool` violates most, if that is by much.
    pub(super) fn violated(&self, pool: &Pool, ticker: &mut Ticker<'_>) -> Result<List<Cut>, Interrupted> {
        let used = || pool.cycles().filter(|&(_, value)| value > 0.0);
        let values: List<f64> = used().map(|(_, value)| value.into()).collect();
        let through = Incidence::of(self.next.len(), || used().map(|(cycle, _)| cycle));
        ticker.tick(2 * pool.size())?;
        let (mut cuts, mut meetings, mut met) = (List::new(), list![0u32; values.len()], List::new());
        for &set in &self.sets {
            for column in self.members(set).flat_map(|v| through.at(v)).map(|&column| column as usize) {
                met.extend((meetings[column] == 0).then_some(column));
                meetings[column] += 1;
            }
            ticker.tick(4 * (set.1 as usize + met.len()))?;
            let violation = |divisor: u32| {
                let score: f64 = met.iter().map(|&column| values[column] * f64::from(meetings[column] / divisor)).sum();
                (score - f64::from(set.1 / divisor), divisor)
            };
            let (most, divisor) = DIVISORS.map(violation).fold((0.0, 0), |a, b| if b.0 > a.0 { b } else { a });
            if most >= LEAST_VIOLATION {
                let mut members: List<Vertex> = self.members(set).collect();
                members.sort_unstable();
                cuts.push(Cut::new(members, divisor));
            }
            met.drain(..).for_each(|column| meetings[column] = 0);
        }
        Ok(cuts)
    }
}

fn leader(leaders: &mut [Vertex], v: Vertex) -> usize {
    let mut v = v as usize;
    while leaders[v] as usize != v {
        leaders[v] = leaders[leaders[v] as usize];
        v = leaders[v] as usize;
    }
    v
}

/// The edges, by the share of their ends' closed neighbourhoods that both have: the least alike first.
fn edges_by_similarity(graph: &CompactGraph, ticker: &mut Ticker<'_>) -> Result<List<List<[Vertex; 2]>>, Interrupted> {
    let (mut levels, mut marks) = (list![List::new(); SIMILARITY_LEVELS + 1], list![NONE; graph.vertex_count()]);
    for u in graph.vertices() {
        graph.neighbors(u).iter().for_each(|&v| marks[v as usize] = u);
        // The end of lower degree is the one that is scanned.
        for &v in graph.neighbors(u).iter().filter(|&&v| (graph.degree(v), v) < (graph.degree(u), u)) {
            let stride = graph.degree(v).div_ceil(SIMILARITY_SAMPLE);
            ticker.tick(4 + graph.degree(v) / stride)?;
            let sample = graph.neighbors(v).iter().step_by(stride);
            let common = (stride * sample.filter(|&&w| marks[w as usize] == u).count()).min(graph.degree(v));
            let similarity = (common + 2) * SIMILARITY_LEVELS / (graph.degree(u) + graph.degree(v) - common);
            levels[similarity.min(SIMILARITY_LEVELS)].push([u, v]);
        }
    }
    Ok(levels)
}
