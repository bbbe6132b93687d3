//! Looks for a cheap cycle in a problem that is not plain.
//!
//! Where cycles share no edge, each edge becomes a node between its two ends. The nodes of each part in turn are
//! roots, and each is deleted once no cheap cycle passes it. No cycle may be left after the last.
//!
//! A search follows walks away from the root and, against the arcs, towards it. It joins two that left by
//! different ways, and drops those that others beat in price, in length and in the remainders of the sets.

use std::cmp::Reverse;
use std::ops::Range;

use super::Certificate;
use super::adjacency::Adjacency;
use super::prices::{Ledger, NodePrices};
use crate::graph::{Problem, Vertex};
use crate::runtime::{Heap, List, Table};

/// An edge by its id, if edges count, or else a vertex after all of those.
type Node = u32;

/// The vertices of a cycle that is too cheap in the first part that it meets, or that meets none, and its
/// vertices or edges that count.
pub(super) fn cheap_cycle(problem: Problem<'_>, certificate: &Certificate) -> Option<(List<Vertex>, List<u32>)> {
    let first_vertex = if problem.is_by_edges() { problem.graph.edge_count() } else { 0 };
    let mut search = Search::new(problem, first_vertex);
    let count = search.is_deleted.len();
    let (ledger, mut places) = (Ledger::new(count, certificate.parts()), list![0; count]);
    let parts = certificate.parts().map(|part| (part.vertices().collect(), part.denominator));
    // Once all parts are gone, whatever cycle is left costs 0.
    let walk =
        parts.chain([((0..count as Node).collect(), 1)]).find_map(|(mut roots, denominator): (List<Node>, _)| {
            roots.retain(|&v| !search.is_deleted[v as usize]);
            roots.sort_unstable_by_key(|&v| (Reverse(search.sides[0].neighbors(v).len()), v));
            roots.dedup();
            // The place after the last root is that of every other node.
            let prices = ledger.of_nodes(&roots, roots.len() + 1, denominator);
            roots.iter().zip(1..).for_each(|(&v, place)| places[v as usize] = place);
            let place_of = |v: Node| if places[v as usize] == 0 { roots.len() as u32 } else { places[v as usize] - 1 };
            roots.iter().find_map(|&root| search.clear(root, &prices, &place_of))
        })?;
    let nodes = without_detours(&walk);
    let vertices = nodes.iter().filter_map(|node| node.checked_sub(first_vertex)).collect();
    Some((vertices, nodes.into_iter().filter(|&node| first_vertex == 0 || node < first_vertex).collect()))
}

fn without_detours(walk: &[Node]) -> List<Node> {
    let mut last_visits = Table::new();
    walk.iter().enumerate().for_each(|(place, &v)| _ = last_visits.insert(v, place));
    std::iter::successors(walk.first(), |v| walk.get(last_visits[v] + 1)).copied().collect()
}

/// A walk from the root, which its price and its remainders leave out.
struct Walk {
    end: Node,
    /// With arcs the side that it follows, and otherwise the edge by which it left the root.
    way: usize,
    shorter: Option<usize>,
    steps: u64,
    price: u64,
    remainders: Range<usize>,
}

struct Search {
    /// The heads of the arcs from each node, and the tails of those into it. Without arcs there is one side.
    sides: Vec<Adjacency>,
    most_steps: u64,
    is_deleted: List<bool>,
    /// On each side, the neighbours that are not deleted.
    degrees: Vec<List<u32>>,
    walks: List<Walk>,
    remainders: List<(usize, u64)>,
    /// The walks that end at each node.
    at: List<List<usize>>,
}

impl Search {
    fn new(problem: Problem<'_>, first_vertex: Node) -> Self {
        let (graph, is_by_edges) = (problem.graph, problem.is_by_edges());
        let count = (first_vertex + graph.vertex_count()) as usize;
        let arcs = graph.edges().iter().zip(0..).flat_map(|(&[u, v], id)| {
            let halves = [(first_vertex + u, if is_by_edges { id } else { v }), (id, first_vertex + v)];
            halves.into_iter().take(1 + usize::from(is_by_edges))
        });
        let reversed = arcs.clone().map(|(u, v)| (v, u));
        let sides = match graph.is_directed() {
            true => vec![Adjacency::of_arcs(count, arcs), Adjacency::of_arcs(count, reversed)],
            false => vec![Adjacency::of_arcs(count, arcs.chain(reversed))],
        };
        let degrees =
            sides.iter().map(|side| (0..count as Node).map(|v| side.neighbors(v).len() as u32).collect()).collect();
        let most_steps =
            problem.constraints.max_length.map_or(u64::MAX, |cap| u64::from(cap.get()) << u8::from(is_by_edges));
        let (is_deleted, at) = (list![false; count], list![List::new(); count]);
        let mut search =
            Self { sides, most_steps, is_deleted, degrees, walks: List::new(), remainders: List::new(), at };
        search.delete((0..count as Node).filter(|&v| search.is_dead_end(v)).collect());
        search
    }

    fn is_dead_end(&self, v: Node) -> bool {
        self.degrees.iter().any(|degrees| (degrees[v as usize] as usize) * self.sides.len() < 2)
    }

    /// Deletes `doomed`, and every node that is then a dead end.
    fn delete(&mut self, mut doomed: List<Node>) {
        while let Some(v) = doomed.pop() {
            if !std::mem::replace(&mut self.is_deleted[v as usize], true) {
                for (side, degrees) in self.sides.iter().zip(self.degrees.iter_mut().rev()) {
                    side.neighbors(v).iter().for_each(|&u| degrees[u as usize] -= 1);
                }
                doomed.extend(
                    self.sides.iter().flat_map(|side| side.neighbors(v)).copied().filter(|&u| self.is_dead_end(u)),
                );
            }
        }
    }

    /// Deletes `root`, unless a cheap closed walk passes it. `place_of` finds a node in `prices`.
    fn clear(&mut self, root: Node, prices: &NodePrices<'_>, place_of: &impl Fn(Node) -> u32) -> Option<List<Node>> {
        if self.is_deleted[root as usize] {
            return None;
        }
        self.walks.drain(..).for_each(|walk| self.at[walk.end as usize].clear());
        self.remainders.clear();
        let (mut queues, mut after, mut closed) = ([Heap::new(), Heap::new()], List::new(), List::new());
        for (way, queue) in queues.iter_mut().enumerate().take(self.sides.len()) {
            self.walks.push(Walk { end: root, way, shorter: None, steps: 0, price: 0, remainders: 0..0 });
            queue.push(Reverse((0, way)));
        }
        let room = prices.denominator.saturating_sub(prices.own[place_of(root) as usize]);
        let (last, mut efforts) = (self.sides.len() - 1, [0, 0]);
        // Both halves of a cycle that has not been found are still to be followed.
        while let (Some(Reverse((first, _))), Some(Reverse((second, _)))) = (queues[0].peek(), queues[last].peek())
            && u64::saturating_add(*first, *second) < room
        {
            let side = if efforts[last] < efforts[0] { last } else { 0 };
            let Reverse((price, index)) = queues[side].pop()?;
            let Walk { end, way, shorter, steps, ref remainders, .. } = self.walks[index];
            let before = remainders.clone();
            let with_root =
                price.saturating_add(prices.step(&self.remainders[before.clone()], place_of(root), &mut closed));
            efforts[side] += 1 + self.sides[side].neighbors(end).len();
            for (slot, &next) in self.sides[side].neighbors(end).iter().enumerate() {
                if next == root && shorter.is_none() && with_root < prices.denominator {
                    return Some(list![root]);
                } else if next == root || self.is_deleted[next as usize] {
                    continue;
                }
                let way = if last == 0 && shorter.is_none() { slot } else { way };
                let is_cheap = |other: &Walk| {
                    let joint = prices.joint_gain(&closed, &self.remainders[other.remainders.clone()]);
                    with_root.saturating_add(other.price).saturating_add(joint) < prices.denominator
                };
                let closes =
                    |other: &Walk| other.way != way && steps + 1 + other.steps <= self.most_steps && is_cheap(other);
                if let Some(&other) = self.at[next as usize].iter().find(|&&other| closes(&self.walks[other])) {
                    return Some(if side == 0 { self.joined(index, other) } else { self.joined(other, index) });
                }
                let price =
                    price.saturating_add(prices.step(&self.remainders[before.clone()], place_of(next), &mut after));
                let remainders = self.remainders.len()..self.remainders.len() + after.len();
                let walk = Walk { end: next, way, shorter: Some(index), steps: steps + 1, price, remainders };
                // The root's own edges are followed first, so any later walk needs two more steps.
                let fits = price < room && walk.steps + 1 + u64::from(shorter.is_some()) <= self.most_steps;
                if fits && !self.is_beaten(&walk, &after, prices) {
                    self.remainders.extend_from_slice(&after);
                    self.at[next as usize].push(self.walks.len());
                    queues[side].push(Reverse((price, self.walks.len())));
                    self.walks.push(walk);
                }
            }
        }
        self.delete(list![root]);
        None
    }

    /// Whether other walks close as well as `walk`, however it goes on: one of its own way, or two of different ways.
    fn is_beaten(&self, walk: &Walk, remainders: &[(usize, u64)], prices: &NodePrices<'_>) -> bool {
        let beats = |other: &&Walk| {
            let margin = walk
                .price
                .checked_sub(other.price)
                .filter(|_| self.most_steps == u64::MAX || other.steps <= walk.steps);
            margin.is_some_and(|margin| {
                prices.gains_within(&self.remainders[other.remainders.clone()], remainders, margin)
            })
        };
        let mut better = self.at[walk.end as usize].iter().map(|&index| &self.walks[index]).filter(beats);
        better.next().is_some_and(|first| first.way == walk.way || better.any(|other| other.way != first.way))
    }

    /// The nodes of one walk from the root, and of another back to it.
    fn joined(&self, there: usize, back: usize) -> List<Node> {
        let nodes = |last| {
            std::iter::successors(Some(last), |&index: &usize| self.walks[index].shorter)
                .map(|index| self.walks[index].end)
        };
        let mut walk: List<Node> = nodes(there).collect();
        walk.reverse();
        walk.extend(nodes(back));
        walk.pop();
        walk
    }
}
