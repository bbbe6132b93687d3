//! The depth-first search over the routes from one root. It takes the most promising link first, and follows none from
//! which even the best [walk](super::walks) gains too little.

use std::task::{Poll, ready};

use super::walks::{CLOSED, MOST_GAIN, NO_WALK, Walks};
use super::worths::Worths;
use crate::cycles::dual::{Dual, MOST_PRICE, Memberships};
use crate::cycles::residues::ResidueTable;
use crate::graph::{Direction, Network, Role, Vertex};
use crate::runtime::{Interrupted, List, Resumable, Ticker};

/// A link that the search has yet to follow.
struct Branch {
    node: Vertex,
    /// The number of nodes before it.
    depth: u32,
    /// The gain of the path with the link, before the node's price, and the most that a route with it can gain.
    gain: i64,
    hope: i64,
    /// What orders the links at a node.
    promise: i64,
}

/// Every call must be given the same network. No gain is ever below minus [`MOST_PRICE`].
pub(super) struct Paths {
    pub(super) worths: Worths,
    /// Of each node. Sources, and the roots that are done, are closed.
    pub(super) prices: List<i64>,
    memberships: Memberships,
    residues: ResidueTable,
    /// The walks that may end anywhere, and those that end with a link to the root.
    onward: Walks,
    back: Walks,
    /// The most that any path gains, and the worth of the best link to the root.
    ceiling: i64,
    best_closing: i64,
    root_price: i64,
    branches: List<Branch>,
    pub(super) path: List<Vertex>,
    is_on_path: List<bool>,
}

impl Paths {
    pub(super) fn new(graph: &Network, dual: &Dual) -> Self {
        Self {
            worths: Worths::of(graph, dual),
            prices: List::new(),
            memberships: Memberships::new(0, [].iter()),
            residues: ResidueTable::default(),
            onward: Walks::default(),
            back: Walks::default(),
            ceiling: 0,
            best_closing: 0,
            root_price: 0,
            branches: List::new(),
            path: List::new(),
            is_on_path: list![false; graph.node_count()],
        }
    }

    /// Takes the prices of `dual`. A [survey](Self::survey) must follow.
    pub(super) fn set_prices(&mut self, graph: &Network, dual: &Dual) {
        self.retreat(0);
        if !self.worths.hold_for(dual) {
            self.worths = Worths::of(graph, dual);
        }
        self.prices = dual.prices.iter().map(|&price| price.min(MOST_PRICE) as i64).collect();
        self.prices.resize(graph.node_count(), 0);
        graph.valued().sources().for_each(|source| self.prices[source as usize] = CLOSED);
        self.memberships = Memberships::new(graph.node_count(), dual.cuts.iter().map(|(cut, _)| cut));
        self.residues = dual.residue_table(true);
    }

    /// Finds the walks that may end anywhere. They stay bounds while prices rise, but ever weaker ones.
    pub(super) fn survey(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let links = graph.valued().cycle_cap.max(graph.valued().chain_cap).saturating_sub(1) as usize;
        let ends = graph.nodes().map(|v| (v, 0));
        self.onward.find(
            (graph, &self.worths, &self.prices),
            ends,
            links,
            |links| if links == 0 { -1 } else { 0 },
            ticker,
        )?;
        if !self.onward.knows(links) {
            let best =
                |v: Vertex| self.worths.around(graph, v, Direction::In).map(|(_, worth)| worth).max().unwrap_or(0);
            let gains = graph.nodes().map(|v| (best(v) - self.prices[v as usize]).max(0));
            self.ceiling = gains.fold(0, |sum, gain| (sum + gain).min(MOST_GAIN));
        }
        Ok(())
    }

    /// The most that a path gains by entering `v` and going on along so many `links`.
    fn onward_bound(&self, v: Vertex, links: usize) -> i64 {
        if self.onward.knows(links) {
            self.onward.of(links)[v as usize]
        } else {
            self.ceiling - self.prices[v as usize]
        }
    }

    /// Prepares for the cycles through `root` that gain more than `need`, and closes it.
    pub(super) fn aim_at(
        &mut self,
        graph: &Network,
        root: Vertex,
        need: i64,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let cap = graph.valued().cycle_cap as usize;
        let leaving =
            |links: usize| need - self.worths.of_cycle - self.onward_bound(root, cap.saturating_sub(links + 1));
        let least: Vec<i64> = (0..cap.min(64)).map(leaving).collect();
        self.prices[root as usize] = CLOSED;
        let closings =
            self.worths.around(graph, root, Direction::In).filter(|&(v, _)| self.prices[v as usize] < CLOSED);
        ticker.tick(10 + graph.degree(root))?;
        self.best_closing = NO_WALK;
        let ends = closings.inspect(|&(_, worth)| self.best_closing = self.best_closing.max(worth));
        // The walks from the root's own neighbours would cost more to find than they save.
        let (links, least) = (cap.saturating_sub(3), |links: usize| least[links.min(least.len() - 1)]);
        self.back.find((graph, &self.worths, &self.prices), ends, links, least, ticker)
    }

    /// Starts the search at `root`, which has this `price`. If it is no source, the search is [aimed](Self::aim_at) at it.
    pub(super) fn start(&mut self, root: Vertex, price: u64) {
        self.retreat(0);
        self.branches.clear();
        self.root_price = price.min(MOST_PRICE) as i64;
        self.branches.push(Branch { node: root, depth: 0, gain: 0, hope: MOST_GAIN, promise: 0 });
    }

    /// The most that a route gains which the search has yet to see.
    pub(super) fn hope(&self) -> i64 {
        self.branches.iter().map(|branch| branch.hope).max().unwrap_or(NO_WALK)
    }

    fn retreat(&mut self, depth: usize) {
        for v in self.path.drain(depth.min(self.path.len())..) {
            self.is_on_path[v as usize] = false;
            self.residues.remove(self.memberships.at(v));
        }
    }

    /// Goes on to the next route that gains more than `need`, leaves it in `path`, and returns its gain.
    pub(super) fn next(&mut self, graph: &Network, need: i64, ticker: &mut Ticker<'_>) -> Resumable<Option<i64>> {
        while let Some(Branch { node, depth, gain, hope, .. }) = self.branches.pop() {
            if hope <= need {
                continue;
            }
            self.retreat(depth as usize);
            let (cuts, price) =
                (self.memberships.at(node), if depth == 0 { self.root_price } else { self.prices[node as usize] });
            let gain = (gain - price).saturating_sub_unsigned(self.residues.charge(cuts)).max(NO_WALK + MOST_GAIN);
            self.path.push(node);
            self.is_on_path[node as usize] = true;
            let work = 12 + 2 * cuts.len() + self.branch_out(graph, gain, need);
            ticker.tick(work)?;
            if let Some(gain) = self.ending(graph, gain, need).filter(|&gain| gain > need) {
                return Poll::Ready(Ok(Some(gain)));
            }
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(None))
    }

    /// What the path gains as a route, if it is one and that may be above `need`.
    fn ending(&self, graph: &Network, gain: i64, need: i64) -> Option<i64> {
        let (values, length) = (graph.valued(), self.path.len());
        let (root, last) = (self.path[0], self.path[length - 1]);
        if values.role(root) == Role::Source {
            return (length > 1 && values.role(last) != Role::Edge).then_some(gain);
        }
        // Without directions each cycle comes up in both, and one is enough.
        let is_mirror = !graph.is_directed() && length > 2 && self.path[1] > last;
        if is_mirror || length > 1 && gain + self.worths.of_cycle + self.best_closing <= need {
            return None;
        }
        let slot = if length == 2 { graph.slots(&self.path).last()? } else { graph.slot(last, root) };
        Some(gain + self.worths.of_cycle + self.worths.at(slot?))
    }

    /// Notes the links that are worth following from the end of the path, and returns the work.
    fn branch_out(&mut self, graph: &Network, gain: i64, need: i64) -> usize {
        let (values, depth) = (graph.valued(), self.path.len());
        let (is_chain, last) = (values.role(self.path[0]) == Role::Source, self.path[depth - 1]);
        // The links that may follow the next, without the one that closes a cycle.
        let room = if is_chain { values.chain_cap as usize } else { values.cycle_cap as usize - 1 };
        let Some(links) = room.checked_sub(depth) else { return 0 };
        let (walks, bonus, closing) =
            if is_chain { (&self.onward, 0, 0) } else { (&self.back, self.worths.of_cycle, self.best_closing) };
        if closing == NO_WALK || depth > 1 && gain + bonus + closing + self.leaving_bound(last, links + 1) <= need {
            return 0;
        }
        let (known, rests, first) =
            (self.branches.len(), walks.of(links), self.worths.around(graph, last, Direction::Out));
        let (work, is_known, least) = (first.len(), walks.knows(links), need - gain - bonus);
        let mut previous = last;
        for (node, worth) in first.filter(|&(node, worth)| !is_known || worth + rests[node as usize] > least) {
            let rest = match rests[node as usize] {
                _ if self.prices[node as usize] == CLOSED => continue,
                rest if is_known => rest,
                _ => self.onward_bound(node, links) + closing,
            };
            // Of parallel links, only the first is a way out.
            let is_second = std::mem::replace(&mut previous, node) == node;
            if worth + rest > least && !self.is_on_path[node as usize] && !is_second {
                let worth = if graph.is_directed() {
                    worth
                } else {
                    self.worths.at(graph.slot(last, node).expect("it is a link"))
                };
                let promise =
                    worth + if rests[node as usize] == NO_WALK { rest - MOST_GAIN } else { rests[node as usize] };
                let hope = (gain + bonus + worth + rest).min(MOST_GAIN);
                self.branches.push(Branch { node, depth: depth as u32, gain: gain + worth, hope, promise });
            }
        }
        self.branches[known..].sort_unstable_by_key(|branch| branch.promise);
        work / 2 + 6 * (self.branches.len() - known)
    }

    /// The most that going on from `v` along so many `links` gains.
    fn leaving_bound(&self, v: Vertex, links: usize) -> i64 {
        self.onward_bound(v, links) + self.prices[v as usize]
    }
}
