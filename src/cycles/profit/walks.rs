//! The most that a walk of so many links can gain, by the method of Bellman and Ford. A walk may pass a node twice and pays
//! for no cut, so no route gains more.

use super::worths::Worths;
use crate::graph::{Direction, Network, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// The gain of no walk. Any gain and worth can be added to it, and it stays below every need.
pub(super) const NO_WALK: i64 = -(1 << 62);
/// A gain that no route exceeds.
pub(super) const MOST_GAIN: i64 = 1 << 60;
/// The price of a node that no walk may enter.
pub(super) const CLOSED: i64 = 1 << 62;
/// Layers, and entries in all of them. Longer walks share the last layer.
const MOST_LAYERS: usize = 48;
const MOST_ENTRIES: usize = 1 << 23;
/// Further links, for each binary digit of the number of nodes, after which walks that still gain more are taken to go round
/// a cycle for ever.
const MOST_ROUNDS_PER_DIGIT: usize = 8;

#[derive(Default)]
pub(super) struct Walks {
    /// For each number of links, and each node: the most that it gains to enter the node, and go on along at most so many to an end.
    layers: Vec<List<i64>>,
    /// The layers in use, and the most links for which the last one holds.
    depth: usize,
    known: usize,
    /// The nodes with a walk, and those whose best has just changed.
    reached: List<Vertex>,
    changed: List<Vertex>,
    is_changed: List<bool>,
}

impl Walks {
    /// Finds the walks of up to `links` links to the `ends`, each of which has what ending there gains. A walk from a node that
    /// gains no more than `least` for its number of links, before the node's own price, is left out.
    pub(super) fn find(
        &mut self,
        (graph, worths, prices): (&Network, &Worths, &[i64]),
        ends: impl Iterator<Item = (Vertex, i64)>,
        links: usize,
        least: impl Fn(usize) -> i64,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let count = graph.node_count();
        self.layers
            .iter_mut()
            .take(self.depth)
            .for_each(|layer| self.reached.iter().for_each(|&v| layer[v as usize] = NO_WALK));
        self.changed.drain(..).for_each(|v| self.is_changed[v as usize] = false);
        self.is_changed.resize(count, false);
        self.reached.clear();
        (self.depth, self.known) = (0, 0);
        self.add_layer(count);
        let least_at_once = least(0);
        ends.filter(|&(_, gain)| gain > least_at_once).for_each(|(v, gain)| self.offer(v, gain - prices[v as usize]));
        let most_layers = (MOST_ENTRIES / count).clamp(2, MOST_LAYERS);
        let most_rounds = MOST_LAYERS + MOST_ROUNDS_PER_DIGIT * count.ilog2() as usize;
        let mut frontier = List::new();
        while self.known < links.min(most_rounds) && !self.changed.is_empty() {
            frontier.clear();
            frontier.extend(self.changed.drain(..).map(|v| (v, self.layers[self.depth - 1][v as usize])));
            frontier.iter().for_each(|&(v, _)| self.is_changed[v as usize] = false);
            if self.depth < most_layers {
                ticker.tick(self.reached.len())?;
                self.add_layer(count);
            }
            self.known += 1;
            let least = least(self.known);
            for &(v, rest) in &frontier {
                let links = worths.around(graph, v, Direction::In);
                ticker.tick(3 + links.len() / 2)?;
                for (u, worth) in links.filter(|&(_, worth)| worth + rest > least) {
                    self.offer(u, (worth + rest).min(MOST_GAIN) - prices[u as usize]);
                }
            }
        }
        if self.changed.is_empty() {
            self.known = usize::MAX;
        }
        Ok(())
    }

    fn add_layer(&mut self, count: usize) {
        if self.layers.len() == self.depth {
            self.layers.push(list![NO_WALK; count]);
        }
        if let [.., last, new] = &mut self.layers[..=self.depth] {
            self.reached.iter().for_each(|&v| new[v as usize] = last[v as usize]);
        }
        self.depth += 1;
    }

    #[inline]
    fn offer(&mut self, v: Vertex, gain: i64) {
        let best = &mut self.layers[self.depth - 1][v as usize];
        if gain > *best && gain > NO_WALK + MOST_GAIN {
            if std::mem::replace(best, gain) == NO_WALK {
                self.reached.push(v);
            }
            if !std::mem::replace(&mut self.is_changed[v as usize], true) {
                self.changed.push(v);
            }
        }
    }

    /// The best walks of at most so many `links`. Unless it [knows](Self::knows) that many, they are only a guide.
    #[inline]
    pub(super) fn of(&self, links: usize) -> &[i64] {
        &self.layers[links.min(self.depth - 1)]
    }

    pub(super) fn knows(&self, links: usize) -> bool {
        links <= self.known
    }
}
