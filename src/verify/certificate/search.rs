//! Looks for a cheap cycle: one that costs less than the denominator.
//!
//! Each node in turn is the root, and is deleted once no cheap cycle passes it; hubs go first, so
//! that later searches stay small. Dijkstra's algorithm on the nodes' own prices clears most roots.
//! Where it finds a cycle that only its sets can make dear enough, a second search follows the
//! walks from the root with their remainders in each set, and drops those that others beat.

use std::cmp::Reverse;
use std::ops::Range;

use super::adjacency::Adjacency;
use super::prices::NodePrices;
use super::quotient::QuotientNode;
use crate::graph::NONE;
use crate::runtime::{Heap, Interrupted, List, Ticker};

type Found = Result<Option<List<QuotientNode>>, Interrupted>;

/// The nodes of a cheap closed walk, which holds a cycle through the first two. `edges` have the
/// smaller end first.
pub(super) fn cheap_walk(
    mut edges: List<[QuotientNode; 2]>,
    prices: &NodePrices<'_>,
    ticker: &mut Ticker<'_>,
) -> Found {
    edges.sort_unstable();
    let (mut first, mut second) = (List::new(), List::new());
    for copies in edges.chunk_by(|a, b| a == b).filter(|copies| copies.len() > 1 || copies[0][0] == copies[0][1]) {
        let [u, v] = copies[0];
        let of_u = prices.step(&[], u, &mut first);
        let of_v = if u == v { 0 } else { prices.step(&first, v, &mut second) };
        if of_u.saturating_add(of_v) < prices.denominator {
            return Ok(Some(list![u, v]));
        }
    }
    // Loops and double edges are dear. No cycle through a node that is dear alone matters.
    edges.dedup();
    edges.retain(|&[u, v]| u != v && prices.own[u as usize].max(prices.own[v as usize]) < prices.denominator);
    let graph = Adjacency::new(prices.own.len(), &edges);
    drop(edges);
    WalkSearch::new(&graph, prices).run(ticker)
}

/// What Dijkstra's algorithm knows of a node near the root.
#[derive(Clone, Copy)]
struct Reach {
    /// The root that this entry is about.
    root: QuotientNode,
    /// The neighbour of the root by which the node was reached.
    branch: QuotientNode,
    /// The own prices of the nodes strictly between the root and this one.
    between: u64,
}

/// A walk that starts at the root and does not return to it.
struct Walk {
    end: QuotientNode,
    /// The node after the root.
    branch: QuotientNode,
    /// The walk without its last node.
    shorter: Option<usize>,
    price: u64,
    remainders: Range<usize>,
}

struct WalkSearch<'a> {
    graph: &'a Adjacency,
    prices: &'a NodePrices<'a>,
    /// Neighbours not yet deleted; 0 for a deleted node.
    degree: List<u32>,
    reach: List<Reach>,
    queue: Heap<Reverse<(u64, usize)>>,
    walks: List<Walk>,
    remainders: List<(usize, u64)>,
    /// The walks to each node that were followed further, cheapest first.
    followed: List<List<usize>>,
}

impl<'a> WalkSearch<'a> {
    fn new(graph: &'a Adjacency, prices: &'a NodePrices<'a>) -> Self {
        let count = graph.vertex_count();
        Self {
            graph,
            prices,
            degree: (0..count as QuotientNode).map(|v| graph.neighbors(v).len() as u32).collect(),
            reach: list![Reach { root: NONE, branch: NONE, between: 0 }; count],
            queue: Heap::new(),
            walks: List::new(),
            remainders: List::new(),
            followed: List::new(),
        }
    }

    fn run(mut self, ticker: &mut Ticker<'_>) -> Found {
        let mut roots: List<QuotientNode> = (0..self.degree.len() as QuotientNode).collect();
        roots.sort_unstable_by_key(|&v| (Reverse(self.degree[v as usize]), v));
        let mut doomed: List<QuotientNode> = roots.iter().copied().filter(|&v| self.degree[v as usize] == 1).collect();
        for &root in &roots {
            if self.degree[root as usize] >= 2
                && self.explore(root, ticker)?
                && let Some(walk) = self.follow_walks(root, ticker)?
            {
                return Ok(Some(walk));
            }
            // Delete the root, and then every node that is left with one neighbour.
            doomed.push(root);
            while let Some(v) = doomed.pop() {
                if std::mem::take(&mut self.degree[v as usize]) == 0 {
                    continue;
                }
                for &next in self.graph.neighbors(v) {
                    let degree = &mut self.degree[next as usize];
                    *degree = degree.saturating_sub(1);
                    if *degree == 1 {
                        doomed.push(next);
                    }
                }
            }
        }
        Ok(None)
    }

    /// Reaches every node of every cycle through `root` that is cheap by the nodes' own prices,
    /// and says whether there is such a cycle.
    ///
    /// A cycle through the root and a node is two paths between them. Neither is cheaper than the
    /// shortest, and one of them has a neighbour of the root on the way.
    fn explore(&mut self, root: QuotientNode, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
        let Self { graph, degree, reach, queue, prices, .. } = self;
        let own = |v: QuotientNode| prices.own[v as usize];
        let room = prices.denominator - own(root);
        let neighbors =
            |v: QuotientNode| graph.neighbors(v).iter().copied().filter(|&v| v != root && degree[v as usize] > 0);
        let cheapest = neighbors(root).map(own).min().unwrap_or(0);
        for v in neighbors(root).filter(|&v| own(v).saturating_add(cheapest) < room) {
            reach[v as usize] = Reach { root, branch: v, between: 0 };
            queue.push(Reverse((own(v), v as usize)));
        }
        // A node costs the same from every side, so the first path to reach it is a shortest.
        let mut found = false;
        while let Some(Reverse((distance, v))) = queue.pop() {
            let branch = reach[v].branch;
            ticker.tick(4 + graph.neighbors(v as QuotientNode).len())?;
            for next in neighbors(v as QuotientNode) {
                let (known, through) = (reach[next as usize], distance.saturating_add(own(next)));
                if known.root == root {
                    found |= known.branch != branch && through.saturating_add(known.between) < room;
                } else if through.saturating_add(distance) < room {
                    reach[next as usize] = Reach { root, branch, between: distance };
                    queue.push(Reverse((through, next as usize)));
                }
            }
        }
        Ok(found)
    }

    /// A cheap walk from `root` to one of its neighbours that began with another, among the nodes
    /// that [`explore`](Self::explore) reached.
    fn follow_walks(&mut self, root: QuotientNode, ticker: &mut Ticker<'_>) -> Found {
        self.followed.resize(self.degree.len(), List::new());
        self.walks.drain(..).for_each(|walk| self.followed[walk.end as usize].clear());
        let price = self.prices.step(&[], root, &mut self.remainders);
        self.walks.push(Walk { end: root, branch: NONE, shorter: None, price, remainders: 0..self.remainders.len() });
        self.queue.push(Reverse((price, 0)));
        let mut after = List::new();
        while let Some(Reverse((price, index))) = self.queue.pop() {
            let Walk { end, branch, ref remainders, .. } = self.walks[index];
            ticker
                .tick((1 + remainders.len()) * (self.followed[end as usize].len() + self.graph.neighbors(end).len()))?;
            if self.is_beaten(&self.walks[index]) {
                continue;
            }
            let before = remainders.clone();
            self.followed[end as usize].push(index);
            for &next in self.graph.neighbors(end) {
                let reach = self.reach[next as usize];
                if reach.root != root || next == branch {
                    continue;
                }
                let price = price.saturating_add(self.prices.step(&self.remainders[before.clone()], next, &mut after));
                if price.saturating_add(reach.between) >= self.prices.denominator {
                    continue;
                }
                let remainders = self.remainders.len()..self.remainders.len() + after.len();
                self.remainders.extend_from_slice(&after);
                let branch = if end == root { next } else { branch };
                self.walks.push(Walk { end: next, branch, shorter: Some(index), price, remainders });
                if end != root && reach.branch == next {
                    return Ok(Some(self.nodes_of_last_walk()));
                }
                self.queue.push(Reverse((price, self.walks.len() - 1)));
            }
        }
        Ok(None)
    }

    /// Whether a followed walk closes at no greater price, however `walk` would go on. It cannot
    /// close by its own branch, so it takes one of the same branch, or two of different branches.
    fn is_beaten(&self, walk: &Walk) -> bool {
        let remainders = |walk: &Walk| &self.remainders[walk.remainders.clone()];
        let mut better = self.followed[walk.end as usize]
            .iter()
            .map(|&index| &self.walks[index])
            .filter(|other| self.prices.gains_within(remainders(other), remainders(walk), walk.price - other.price));
        better
            .next()
            .is_some_and(|first| first.branch == walk.branch || better.any(|other| other.branch != first.branch))
    }

    fn nodes_of_last_walk(&self) -> List<QuotientNode> {
        let walks = std::iter::successors(self.walks.last(), |walk| walk.shorter.map(|index| &self.walks[index]));
        let mut nodes: List<QuotientNode> = walks.map(|walk| walk.end).collect();
        nodes.reverse();
        nodes
    }
}
