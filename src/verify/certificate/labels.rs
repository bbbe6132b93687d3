//! Looks for a cheap cycle in a [`Net`].
//!
//! Each of some nodes in turn is the root, and is deleted once no cheap cycle passes it. A search follows walks away from
//! the root and, against the arcs, towards it. It joins two that left by different ways, and drops those that others beat
//! in price, in length and in the remainders of the sets.

use std::cmp::Reverse;
use std::ops::Range;

use super::net::{Net, Node, OUT};
use super::prices::{Ledger, NodePrices};
use crate::runtime::{Heap, Interrupted, List, Table, Ticker};

/// About the links that a search of the whole net passes, for each node.
const SEARCH_PER_NODE: usize = 4;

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

pub(super) struct Search<'a> {
    net: &'a Net,
    is_deleted: List<bool>,
    /// On each side, the neighbours that are not deleted.
    degrees: Vec<List<u32>>,
    /// The place of each root among the prices, counted from 1. Other nodes have 0.
    places: List<u32>,
    walks: List<Walk>,
    remainders: List<(usize, u64)>,
    /// The walks that end at each node.
    at: List<List<usize>>,
}

impl<'a> Search<'a> {
    /// One without the nodes that are `gone`.
    pub(super) fn new(net: &'a Net, is_gone: impl Fn(Node) -> bool) -> Self {
        let count = net.node_count();
        let degrees = net.sides().map(|side| net.nodes().map(|v| net.links(side, v).len() as u32).collect()).collect();
        let (is_deleted, places, at) = (list![false; count], list![0; count], list![List::new(); count]);
        let mut search = Self { net, is_deleted, degrees, places, walks: List::new(), remainders: List::new(), at };
        search.delete(net.nodes().filter(|&v| is_gone(v) || search.is_dead_end(v)).collect());
        search
    }

    /// The nodes of a cycle through one of the `roots` that costs less than `denominator`. If there is none, the roots
    /// are deleted. The `ledger` prices only them.
    pub(super) fn cheap_cycle(
        &mut self,
        mut roots: List<Node>,
        (ledger, denominator): (&Ledger, u64),
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<List<Node>>, Interrupted> {
        roots.retain(|&v| !self.is_deleted[v as usize]);
        roots.sort_unstable_by_key(|&v| (Reverse(self.net.links(OUT, v).len()), v));
        roots.dedup();
        // The place after the last root is that of every other node.
        let prices = ledger.of_nodes(&roots, roots.len() + 1, denominator);
        roots.iter().zip(1..).for_each(|(&v, place)| self.places[v as usize] = place);
        // If no cheap cycle passes a hub, each that does has a root, so the hub can go too. A cheap one may have no root.
        for hub in self.hubs_beside(&roots) {
            self.clear(hub, &prices, ticker)?;
        }
        for &root in &roots {
            if let Some(walk) = self.clear(root, &prices, ticker)? {
                return Ok(Some(without_detours(&walk)));
            }
        }
        Ok(None)
    }

    /// The other nodes whose links the searches from `roots` would pass so often that one search of the whole net costs less.
    fn hubs_beside(&self, roots: &[Node]) -> List<Node> {
        let (degree, whole) = (|v: Node| self.net.links(OUT, v).len(), SEARCH_PER_NODE * self.net.node_count());
        let beside = roots.iter().flat_map(|&root| self.net.around(root)).map(|link| link.to);
        let mut beside: List<Node> =
            beside.filter(|&v| self.places[v as usize] == 0 && degree(v).pow(2) >= whole).collect();
        beside.sort_unstable();
        beside.chunk_by(|a, b| a == b).filter(|run| run.len() * degree(run[0]) >= whole).map(|run| run[0]).collect()
    }

    /// Those that are neither deleted nor dead ends.
    pub(super) fn nodes_left(&self) -> impl Iterator<Item = Node> {
        self.net.nodes().filter(|&v| !self.is_deleted[v as usize])
    }

    /// The nodes of any cycle that is left.
    pub(super) fn any_cycle(&mut self, ticker: &mut Ticker<'_>) -> Result<Option<List<Node>>, Interrupted> {
        let free = Ledger::new(self.net.node_count(), std::iter::empty());
        self.cheap_cycle(self.net.nodes().collect(), (&free, 1), ticker)
    }

    fn is_dead_end(&self, v: Node) -> bool {
        self.degrees.iter().any(|degrees| (degrees[v as usize] as usize) * self.degrees.len() < 2)
    }

    /// Deletes `doomed`, and every node that is then a dead end.
    fn delete(&mut self, mut doomed: List<Node>) {
        while let Some(v) = doomed.pop() {
            if !std::mem::replace(&mut self.is_deleted[v as usize], true) {
                for (side, degrees) in self.net.sides().zip(self.degrees.iter_mut().rev()) {
                    self.net.links(side, v).iter().for_each(|link| degrees[link.to as usize] -= 1);
                }
                doomed.extend(self.net.around(v).map(|link| link.to).filter(|&u| self.is_dead_end(u)));
            }
        }
    }

    /// Deletes `root`, unless a cheap closed walk passes it.
    fn clear(
        &mut self,
        root: Node,
        prices: &NodePrices<'_>,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<List<Node>>, Interrupted> {
        if self.is_deleted[root as usize] {
            return Ok(None);
        }
        self.walks.drain(..).for_each(|walk| self.at[walk.end as usize].clear());
        self.remainders.clear();
        let (net, mut queues) = (self.net, [Heap::new(), Heap::new()]);
        let [mut after, mut rooted, mut closed] = [(); 3].map(|()| List::new());
        for way in net.sides() {
            self.walks.push(Walk { end: root, way, shorter: None, steps: 0, price: 0, remainders: 0..0 });
            queues[way].push(Reverse((0, way)));
        }
        let place_of = |v: Node| self.places[v as usize].checked_sub(1).unwrap_or(prices.own.len() as u32 - 1);
        let room = prices.denominator.saturating_sub(prices.own[place_of(root) as usize]);
        let (last, mut efforts) = (net.sides().end - 1, [0, 0]);
        // Both halves of a cycle that has not been found are still to be followed.
        while let (Some(&Reverse((first, _))), Some(&Reverse((second, _)))) = (queues[0].peek(), queues[last].peek())
            && u64::saturating_add(first, second) < room
        {
            let side = if efforts[last] < efforts[0] { last } else { 0 };
            let Some(Reverse((price, index))) = queues[side].pop() else { break };
            let Walk { end, way, shorter, steps, ref remainders, .. } = self.walks[index];
            let before = remainders.clone();
            let of_root = prices.step(&self.remainders[before.clone()], place_of(root), &mut rooted);
            let with_root = price.saturating_add(of_root).saturating_add(prices.close(&rooted, &mut closed));
            ticker.tick(rooted.len() + prices.work_at(place_of(root)) + prices.work_of_closing())?;
            efforts[side] += 1 + net.links(side, end).len();
            for (slot, link) in net.links(side, end).iter().enumerate() {
                let (next, steps) = (link.to, steps + u64::from(link.length));
                ticker.tick(1)?;
                if next == root && shorter.is_none() && with_root < prices.denominator {
                    return Ok(Some(list![root]));
                } else if next == root || self.is_deleted[next as usize] {
                    continue;
                }
                let sets = before.len() + prices.work_at(place_of(next));
                ticker.tick(sets + (1 + sets.max(closed.len())) * self.at[next as usize].len())?;
                let way = if last == 0 && shorter.is_none() { slot } else { way };
                let is_cheap = |other: &Walk| {
                    let least = with_root.saturating_add(other.price);
                    let joint = || prices.joint_gain(&closed, &self.remainders[other.remainders.clone()]);
                    least < prices.denominator && least.saturating_add(joint()) < prices.denominator
                };
                let closes = |other: &Walk| other.way != way && steps + other.steps <= net.cap && is_cheap(other);
                if let Some(&other) = self.at[next as usize].iter().find(|&&other| closes(&self.walks[other])) {
                    return Ok(Some(if side == 0 { self.joined(index, other) } else { self.joined(other, index) }));
                }
                let price =
                    price.saturating_add(prices.step(&self.remainders[before.clone()], place_of(next), &mut after));
                let remainders = self.remainders.len()..self.remainders.len() + after.len();
                let walk = Walk { end: next, way, shorter: Some(index), steps, price, remainders };
                // The root's own edges are followed first, so any later walk needs two more steps.
                let fits = price < room && steps + 1 + u64::from(shorter.is_some()) <= net.cap;
                if fits && !self.is_beaten(&walk, &after, prices) {
                    self.remainders.extend_from_slice(&after);
                    self.at[next as usize].push(self.walks.len());
                    queues[side].push(Reverse((price, self.walks.len())));
                    self.walks.push(walk);
                }
            }
        }
        self.delete(list![root]);
        Ok(None)
    }

    /// Whether other walks close as well as `walk`, however it goes on: one of its own way, or two of different ways.
    fn is_beaten(&self, walk: &Walk, remainders: &[(usize, u64)], prices: &NodePrices<'_>) -> bool {
        let beats = |other: &&Walk| {
            let margin =
                walk.price.checked_sub(other.price).filter(|_| self.net.cap == u64::MAX || other.steps <= walk.steps);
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
