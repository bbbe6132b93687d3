//! Bounds and cuts for cycles that share no edge, whose edges are the vertices of the network.
//!
//! A cycle enters a set of junctions as often as it leaves it. So if the edges that leave the set are odd in number, one of them
//! is left over. In all, what a packing leaves over has the parities of the degrees.

use crate::cycles::dual::Cut;
use crate::graph::{Direction, NONE, Network, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// The unused parts of an edge above which a set must have both of its ends.
const LOOSE: [f64; 2] = [0.3, 0.02];
/// The most edges that leave a set, and the most junctions that one layer adds to it. Larger cuts slow pricing.
const MOST_RIM: usize = 128;

/// Unlike [`Network::as_edge`], this asks nothing of its ends.
fn is_edge(graph: &Network, node: Vertex) -> bool {
    graph.is_vertex(node) && graph.degree(node) == 2
}

fn has_only_edges(graph: &Network) -> bool {
    graph.edge_count() == 2 * graph.vertex_count() && graph.vertices().all(|v| graph.as_edge(v).is_some())
}

/// For a network of edges, a number of them that no cycle through each falls short of. That takes no search, which is slow
/// around hubs: an edge without a twin lies on no pair, and no cycle is odd if each edge joins two sides.
pub(super) fn least_lengths(graph: &Network, ticker: &mut Ticker<'_>) -> Result<Option<List<u8>>, Interrupted> {
    if !has_only_edges(graph) {
        return Ok(None);
    }
    let far_end = |junction, v| graph.neighbor(v, usize::from(graph.neighbor(v, 0) == junction)) as usize;
    let (mut sides, mut stack, mut is_bipartite) = (list![None; graph.node_count()], List::new(), true);
    // For each junction, the last one that had an edge to it, and that edge.
    let (mut seen, mut has_twin) = (list![(NONE, NONE); graph.node_count()], list![false; graph.vertex_count()]);
    for root in graph.junctions() {
        stack.extend(sides[root as usize].is_none().then_some(root));
        sides[root as usize].get_or_insert(true);
        while let Some(junction) = stack.pop() {
            let side = sides[junction as usize].map(|own| !own);
            for v in graph.around(junction) {
                let end = far_end(junction, v);
                let (last, twin) = std::mem::replace(&mut seen[end], (junction, v));
                if last == junction {
                    (has_twin[v as usize], has_twin[twin as usize]) = (true, true);
                }
                stack.extend(sides[end].is_none().then_some(end as Vertex));
                sides[end] = sides[end].or(side);
                is_bipartite &= sides[end] == side;
            }
            ticker.tick(2 * graph.degree(junction))?;
        }
    }
    Ok(Some(has_twin.iter().map(|&is_twin| if is_twin { 2 } else { 3 + u8::from(is_bipartite) }).collect()))
}

/// Moves a part of `prices` to cuts around the junctions of odd degree, each of which then saves that part once. The prices are even.
pub(super) fn odd_stars(graph: &Network, prices: &mut List<u64>) -> List<(Cut, u64)> {
    let is_ray = |v| is_edge(graph, v) && graph.neighbor(v, 0) != graph.neighbor(v, 1);
    let is_odd = |&junction: &Vertex| graph.degree(junction) % 2 == 1 && graph.around(junction).all(is_ray);
    let odd: List<Vertex> = graph.junctions().filter(|_| !graph.is_directed()).filter(is_odd).collect();
    if odd.is_empty() {
        return List::new();
    }
    let (odd, edges) = (graph.by_degree(&odd), |junction| graph.links(junction, Direction::Out).ends);
    let least = |junction, prices: &[u64]| edges(junction).iter().map(|&v| prices[v as usize]).min().unwrap_or(0);
    // Each junction takes what is left on its edges, those of low degree first. It may be better to give each a half before that.
    let shares_out = |begins_with_halves: bool| {
        let (mut left, mut shares) = (prices.clone(), list![0; odd.len()]);
        for is_half in [true, false].into_iter().filter(|&is_half| begins_with_halves || !is_half) {
            for (&junction, share) in odd.iter().zip(shares.iter_mut()) {
                let part = if is_half { least(junction, prices) / 2 } else { least(junction, &left) };
                edges(junction).iter().for_each(|&v| left[v as usize] -= part);
                *share += part;
            }
        }
        (left, shares)
    };
    let (left, shares) = std::cmp::max_by_key(shares_out(false), shares_out(true), |own| own.1.iter().sum::<u64>());
    *prices = left;
    let priced = odd.iter().zip(&shares).filter(|&(_, &share)| share > 0);
    priced.map(|(&junction, share)| (Cut::new(edges(junction).into(), 2), 2 * share)).collect()
}

/// A bound for a network of edges whose degrees are even, or whose arcs in and out are equal in number. No cycle within the
/// cap has fewer edges than `girth`. What a packing leaves over is nothing, which the cap may rule out, or holds a cycle.
pub(super) fn even_bound(graph: &Network, girth: u32) -> Option<u32> {
    let (longest, edges) = (graph.cap()? / 2, graph.vertex_count() as u32);
    let is_even = |junction| match graph.is_directed() {
        true => 2 * graph.links(junction, Direction::Out).ends.len() == graph.degree(junction),
        false => graph.degree(junction).is_multiple_of(2),
    };
    let may_use_all = u64::from(edges / girth) * u64::from(longest) >= edges.into();
    // Otherwise a cycle that is too long may have fewer edges than any that counts.
    let is_short = |node| graph.links(node, Direction::Out).lengths.iter().all(|&length| length == 1);
    (!may_use_all && has_only_edges(graph) && graph.nodes().all(is_short) && graph.junctions().all(is_even))
        .then(|| edges.saturating_sub(girth) / girth)
}

/// Sets of an odd number of edges that may give a violated cut with the divisor 2. `slacks` has the unused part of each.
pub(super) fn odd_sets(
    graph: &Network,
    slacks: &[f64],
    ticker: &mut Ticker<'_>,
) -> Result<List<List<Vertex>>, Interrupted> {
    let mut sets = List::new();
    // The parallel edges of a bundle make cycles two by two.
    for junction in graph.junctions() {
        let far_end = |v| graph.as_edge(v).filter(|ends| ends[0] == junction).map(|ends| (ends[1], v));
        let mut edges: List<_> = graph.around(junction).filter_map(far_end).collect();
        edges.sort_unstable();
        ticker.tick(4 + 4 * edges.len())?;
        let bundles = edges.chunk_by(|a, b| a.0 == b.0).filter(|own| own.len() > 1 && own.len() % 2 == 1);
        sets.extend(bundles.map(|bundle| bundle.iter().map(|own| own.1).collect()));
    }
    for loose in LOOSE {
        let mut growth = Growth { graph, slacks, loose, seeds: list![NONE; graph.node_count()], layer: List::new() };
        let mut is_tried = list![false; graph.node_count()];
        for seed in graph.nodes().filter(|&node| !is_edge(graph, node)) {
            if !is_tried[seed as usize] {
                growth.grow(seed, &mut is_tried, &mut sets, ticker)?;
            }
        }
    }
    Ok(sets)
}

/// Sets that grow layer by layer, and hold both ends of each loose edge. All nodes that are no edges count as junctions here.
struct Growth<'a> {
    graph: &'a Network,
    slacks: &'a [f64],
    loose: f64,
    /// For each junction, the seed of the last set that had it. For each vertex, that of the last whose rim had it.
    seeds: List<Vertex>,
    /// The junctions that have come last.
    layer: List<Vertex>,
}

impl Growth<'_> {
    /// Adds the rim of each set around `seed` to `sets`, for as long as it is odd and nearly used up.
    fn grow(
        &mut self,
        seed: Vertex,
        is_tried: &mut [bool],
        sets: &mut List<List<Vertex>>,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        (self.layer, self.seeds[seed as usize]) = (list![seed], seed);
        self.close(seed, usize::MAX, ticker)?;
        self.layer.iter().for_each(|&junction| is_tried[junction as usize] = true);
        loop {
            let (graph, mut rim) = (self.graph, List::new());
            for v in self.layer.iter().flat_map(|&junction| graph.around(junction)).filter(|&v| is_edge(graph, v)) {
                let leads_out = graph.around(v).any(|end| is_edge(graph, end) || self.seeds[end as usize] != seed);
                ticker.tick(graph.degree(v))?;
                if leads_out && std::mem::replace(&mut self.seeds[v as usize], seed) != seed {
                    rim.push(v);
                }
            }
            let slack: f64 = rim.iter().map(|&v| self.slacks[v as usize]).sum();
            if rim.len() % 2 == 0 || rim.len() > MOST_RIM || slack >= 1.0 {
                return Ok(());
            }
            self.layer.clear();
            rim.iter().for_each(|&v| self.take_ends(v, seed));
            sets.push(rim);
            if !self.close(seed, MOST_RIM, ticker)? {
                return Ok(());
            }
        }
    }

    fn take_ends(&mut self, v: Vertex, seed: Vertex) {
        for end in self.graph.around(v).filter(|&end| !is_edge(self.graph, end)) {
            if std::mem::replace(&mut self.seeds[end as usize], seed) != seed {
                self.layer.push(end);
            }
        }
    }

    /// Adds to the layer what loose edges and plain links lead to, and says whether that is no more than `most`.
    fn close(&mut self, seed: Vertex, most: usize, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
        let (graph, mut done) = (self.graph, 0);
        while let Some(&junction) = self.layer.get(done) {
            if self.layer.len() > most || graph.degree(junction) > most {
                return Ok(false);
            }
            self.take_ends(junction, seed);
            for v in graph.around(junction).filter(|&v| is_edge(graph, v)) {
                if self.slacks[v as usize] > self.loose {
                    self.take_ends(v, seed);
                }
            }
            ticker.tick(2 * graph.degree(junction))?;
            done += 1;
        }
        Ok(true)
    }
}
