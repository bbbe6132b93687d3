//! What a walk costs in one part, worked out a node at a time.
//!
//! Sums saturate. A price is only ever asked whether it is below the denominator, and one that has
//! saturated is rightly not.

use super::Part;
use super::quotient::QuotientNode;
use crate::graph::Vertex;
use crate::runtime::List;

/// For each set, in ascending order, the members passed beyond a multiple of its divisor, if any.
pub(super) type Remainders = [(usize, u64)];

/// A vertex stands `times` in the set with this index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Membership {
    vertex: Vertex,
    set: usize,
    times: u64,
}

/// The prices and sets of a whole certificate, by vertex.
pub(super) struct Ledger {
    price: List<u64>,
    memberships: List<Membership>,
    /// The divisor and the price of each set.
    sets: List<(u64, u64)>,
}

/// A member that every cycle passes. A set that has it one time fewer than its divisor is paid for by a cycle with any other member.
pub(super) const EVERYWHERE: Vertex = Vertex::MAX;

impl Ledger {
    /// The parts name disjoint sets of vertices, all below `vertex_count`.
    pub(super) fn new<'a>(vertex_count: usize, parts: impl Iterator<Item = Part<'a>>) -> Self {
        let (mut price, mut entries, mut sets) = (list![0; vertex_count], List::new(), List::new());
        for part in parts {
            part.prices.iter().for_each(|&(v, value)| price[v as usize] = value);
            for set in part.sets() {
                entries.extend(set.members.iter().map(|&v| (v, sets.len())));
                sets.push((set.divisor, set.price));
            }
        }
        entries.sort_unstable();
        let membership =
            |run: &[(Vertex, usize)]| Membership { vertex: run[0].0, set: run[0].1, times: run.len() as u64 };
        Self { price, memberships: entries.chunk_by(|a, b| a == b).map(membership).collect(), sets }
    }

    /// The prices of a quotient of `node_count` nodes, the first of which stand for `named`.
    pub(super) fn of_nodes(&self, named: &[Vertex], node_count: usize, denominator: u64) -> NodePrices<'_> {
        let start = |v| self.memberships.partition_point(|membership| membership.vertex < v);
        let mut own: List<_> = named.iter().map(|&v| self.price[v as usize]).collect();
        let mut memberships: List<_> = named.iter().map(|&v| &self.memberships[start(v)..start(v + 1)]).collect();
        own.resize(node_count, 0);
        memberships.resize(node_count, &[]);
        NodePrices {
            denominator,
            own,
            memberships,
            everywhere: &self.memberships[start(EVERYWHERE)..],
            sets: &self.sets,
        }
    }
}

/// The prices of one part, by node.
pub(super) struct NodePrices<'a> {
    pub(super) denominator: u64,
    /// The price of each node, apart from its sets.
    pub(super) own: List<u64>,
    memberships: List<&'a [Membership]>,
    everywhere: &'a [Membership],
    sets: &'a [(u64, u64)],
}

impl NodePrices<'_> {
    /// What a walk with the remainders `before` gains at `node`. Its new remainders go to `after`.
    pub(super) fn step(&self, before: &Remainders, node: QuotientNode, after: &mut List<(usize, u64)>) -> u64 {
        self.own[node as usize].saturating_add(self.pass(before, self.memberships[node as usize], after))
    }

    /// The same for [`EVERYWHERE`], which a cycle passes once.
    pub(super) fn close(&self, before: &Remainders, after: &mut List<(usize, u64)>) -> u64 {
        self.pass(before, self.everywhere, after)
    }

    pub(super) fn work_at(&self, node: QuotientNode) -> usize {
        self.memberships[node as usize].len()
    }

    pub(super) fn work_of_closing(&self) -> usize {
        self.everywhere.len()
    }

    fn pass(&self, before: &Remainders, memberships: &[Membership], after: &mut List<(usize, u64)>) -> u64 {
        after.clear();
        let (mut gain, mut before) = (0u64, before.iter().copied().peekable());
        for &Membership { set, times, .. } in memberships {
            after.extend(std::iter::from_fn(|| before.next_if(|&(other, _)| other < set)));
            let passed = times + before.next_if(|&(other, _)| other == set).map_or(0, |(_, passed)| passed);
            let (divisor, price) = self.sets[set];
            gain = gain.saturating_add(price.saturating_mul(passed / divisor));
            if !passed.is_multiple_of(divisor) {
                after.push((set, passed % divisor));
            }
        }
        after.extend(before);
        gain
    }

    /// What the sets give two walks together beyond what they give each.
    pub(super) fn joint_gain(&self, first: &Remainders, second: &Remainders) -> u64 {
        let gain = |&(set, passed): &(usize, u64)| {
            let other = second.binary_search_by_key(&set, |&(other, _)| other).map_or(0, |place| second[place].1);
            if passed >= self.sets[set].0 - other { self.sets[set].1 } else { 0 }
        };
        first.iter().map(gain).fold(0, u64::saturating_add)
    }

    /// Whether no way of going on gains more than `margin` more after `first` than after `second`.
    /// A set can gain once more, and only where `first` has the larger remainder.
    pub(super) fn gains_within(&self, first: &Remainders, second: &Remainders, mut margin: u64) -> bool {
        let mut second = second.iter().peekable();
        first.iter().all(|&(set, passed)| {
            while second.next_if(|&&(other, _)| other < set).is_some() {}
            let level = second.peek().is_some_and(|&&(other, other_passed)| other == set && other_passed >= passed);
            level || margin.checked_sub(self.sets[set].1).map(|left| margin = left).is_some()
        })
    }
}
