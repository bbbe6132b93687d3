//! Lists the chordless cycles up to a price, by depth-first search over chordless paths.
//!
//! A *chord* is a further link between two nodes of a cycle. It closes a cycle on fewer nodes, so some
//! maximum packing has none. Under a cap only a link of length 1 counts, since only then is that cycle sure
//! to be no longer.
//!
//! Each cycle is found once: from its first vertex in the order, and without directions towards the larger
//! neighbour. The distance back to that root, under the vertex prices alone, prunes the search.

use std::cmp::Reverse;
use std::task::{Poll, ready};

use super::dual::Dual;
use super::labels::Prices;
use super::residues::ResidueTable;
use super::vicinity::Vicinity;
use crate::graph::{CycleList, Direction, NONE, Network, Vertex};
use crate::runtime::{Heap, Interrupted, List, Resumable, Ticker};

/// How a listing ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listed {
    All,
    TooMany,
}

/// What is known of a node for the present root.
#[derive(Clone, Copy)]
struct Place {
    /// The least price of a path from the root to it, without either.
    near: u64,
    /// The least price of a path from it to a node that may close a cycle, both included.
    back: u64,
    /// The length of its link to the root, once it may close a cycle.
    closing: u32,
    /// Whether it has a link with the root that would be a chord if the path went on from it.
    is_rim: bool,
}

const UNKNOWN: Place = Place { near: u64::MAX, back: u64::MAX, closing: NONE, is_rim: false };

/// The path up to one of its nodes.
struct Step {
    node: Vertex,
    price: u64,
    length: u32,
    /// The next link to try.
    slot: usize,
}

/// A listing in progress. Every call must be given the same loop-free network.
pub(crate) struct Lister {
    pub(crate) dual: Dual,
    prices: Prices,
    limit: u64,
    most: usize,
    /// The roots still to do, the next one last.
    roots: List<Vertex>,
    deleted: List<bool>,
    vicinity: Option<Vicinity>,
    places: List<Place>,
    /// The nodes of which anything is known.
    reached: List<Vertex>,
    heap: Heap<Reverse<(u64, Vertex)>>,
    /// The links that would be chords from each node to the path after the root; 2 more while it is on the path.
    touching: List<u32>,
    residue_table: ResidueTable,
    path: List<Step>,
    pub(crate) cycles: CycleList,
    /// The price of each cycle.
    pub(crate) cycle_prices: List<u64>,
}

/// Whether a link of this length can be a chord.
pub(crate) fn is_chord(length: u32) -> bool {
    length <= 1
}

impl Lister {
    /// Will list the chordless cycles that cost at most `limit`, unless they are more than `most`. Those that
    /// differ only in their junctions are listed apart.
    pub(crate) fn new(graph: &Network, dual: Dual, limit: u64, most: usize) -> Self {
        let (n, mut roots) = (graph.node_count(), graph.vertices().collect::<List<_>>());
        roots.sort_unstable_by_key(|&v| (dual.prices[v as usize] * graph.degree(v) as u64, v));
        Self {
            prices: Prices::of(graph, &dual),
            limit,
            most,
            roots,
            deleted: list![false; n],
            vicinity: graph.cap().map(|cap| Vicinity::new(n, graph.is_directed(), cap)),
            places: list![UNKNOWN; n],
            reached: List::new(),
            heap: Heap::new(),
            touching: list![0; n],
            residue_table: dual.residue_table(true),
            path: List::new(),
            cycles: CycleList::new(),
            cycle_prices: List::new(),
            dual,
        }
    }

    pub(crate) fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Listed> {
        while let Some(&root) = self.roots.last() {
            self.deleted[root as usize] = true;
            if self.path.is_empty() {
                self.begin(graph, root, ticker)?;
            }
            if ready!(self.search(graph, ticker))? == Listed::TooMany {
                return Poll::Ready(Ok(Listed::TooMany));
            }
            self.roots.pop();
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(Listed::All))
    }

    fn begin(&mut self, graph: &Network, root: Vertex, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let price = self.dual.prices[root as usize] + self.residue_table.due(self.prices.memberships.at(root));
        if price > self.limit {
            return Ok(());
        }
        self.reached.drain(..).for_each(|v| self.places[v as usize] = UNKNOWN);
        self.enter(graph, root, price, 0);
        let room = self.room();
        if let Some(vicinity) = &mut self.vicinity {
            let is_open = |v: Vertex| !self.deleted[v as usize] && self.prices.of_node[v as usize] <= room;
            vicinity.explore(root, |v, direction| graph.links(v, direction).iter(), is_open, ticker)?;
        }
        self.measure(graph, root, ticker)?;
        for (v, length) in graph.directions().iter().flat_map(|&direction| graph.links(root, direction).iter()) {
            self.places[v as usize].is_rim |= is_chord(length);
            self.reached.push(v);
        }
        if graph.is_directed() {
            for &end in graph.links(root, Direction::In).ends {
                if self.is_open(end) && !graph.link(root, end).is_some_and(is_chord) {
                    self.admit(graph, end);
                }
            }
        }
        self.spread(graph, ticker)
    }

    /// What the nodes after the root may cost.
    fn room(&self) -> u64 {
        self.limit - self.path[0].price
    }

    #[inline]
    fn is_open(&self, v: Vertex) -> bool {
        !self.deleted[v as usize] && self.vicinity.as_ref().is_none_or(|vicinity| vicinity.is_on_cycle(v))
    }

    /// Finds out how `near` the nodes are, up to half of the room.
    fn measure(&mut self, graph: &Network, root: Vertex, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let room = self.room();
        self.heap.push(Reverse((0, root)));
        while let Some(Reverse((distance, u))) = self.heap.pop() {
            let ends = graph.links(u, Direction::Out).ends;
            ticker.tick(8 + ends.len())?;
            for &v in ends {
                let further = distance + self.prices.of_node[v as usize];
                if self.places[v as usize].near == u64::MAX && self.is_open(v) {
                    self.places[v as usize].near = distance;
                    self.reached.push(v);
                    if 2 * further <= room {
                        self.heap.push(Reverse((further, v)));
                    }
                }
            }
        }
        Ok(())
    }

    /// Lets `end`, which has a link to the root, close cycles after the next [`spread`](Self::spread).
    fn admit(&mut self, graph: &Network, end: Vertex) {
        let (place, price) = (&mut self.places[end as usize], self.prices.of_node[end as usize]);
        (place.back, place.closing) =
            (price, graph.links(self.path[0].node, Direction::In).to(end).next().unwrap_or(NONE));
        self.heap.push(Reverse((price, end)));
    }

    /// Brings `back` up to date.
    fn spread(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let room = self.room();
        while let Some(Reverse((distance, u))) = self.heap.pop() {
            let ends = graph.links(u, Direction::In).ends;
            ticker.tick(8 + ends.len())?;
            for &v in ends {
                let (place, further) = (self.places[v as usize], distance + self.prices.of_node[v as usize]);
                // A node that has not been measured is more than half of the room away.
                let near = if place.near == u64::MAX { room / 2 } else { place.near };
                if further < place.back && near + further <= room && !place.is_rim && self.is_open(v) {
                    self.reached.extend((place.near == u64::MAX && place.back == u64::MAX).then_some(v));
                    self.places[v as usize].back = further;
                    self.heap.push(Reverse((further, v)));
                }
            }
        }
        Ok(())
    }

    /// Goes on with the paths from the present root.
    fn search(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Listed> {
        while let Some(depth @ 1..) = Some(self.path.len()) {
            let Step { node, price, length, ref mut slot } = self.path[depth - 1];
            let links = graph.links(node, Direction::Out);
            let Some(&v) = links.ends.get(*slot) else {
                ticker.tick(4 + 3 * graph.degree(node))?;
                self.leave(graph);
                if depth == 2 && !graph.is_directed() && self.path[0].slot < graph.degree(self.path[0].node) {
                    self.admit(graph, node);
                    self.spread(graph, ticker)?;
                }
                if depth > 1 {
                    ready!(ticker.pause_point());
                }
                continue;
            };
            let own = links.length(*slot);
            let second = (links.ends.get(*slot + 1) == Some(&v)).then(|| links.length(*slot + 1));
            *slot += 1 + usize::from(second.is_some());
            let place = &self.places[v as usize];
            let (rest, length) = (if depth == 1 { place.near } else { place.back }, length + own);
            if rest > self.limit - price || self.touching[v as usize] > u32::from(is_chord(own)) {
                continue;
            }
            let price = price + self.prices.of_node[v as usize] + self.residue_table.due(self.prices.memberships.at(v));
            if price > self.limit || self.vicinity.as_ref().is_some_and(|own| !own.can_return(v, length)) {
                continue;
            }
            let closing = match depth {
                1 if graph.is_directed() => graph.link(v, node),
                1 => second,
                _ => Some(place.closing).filter(|&closing| closing != NONE),
            };
            if closing.is_some_and(|closing| graph.allows(length + closing)) {
                if self.cycle_prices.len() == self.most {
                    return Poll::Ready(Ok(Listed::TooMany));
                }
                let nodes = self.path.iter().map(|step| step.node).chain([v]);
                self.cycles.push_iter(nodes.filter(|&node| graph.is_vertex(node)));
                self.cycle_prices.push(price);
            }
            if !closing.is_some_and(is_chord) {
                self.enter(graph, v, price, length);
            }
        }
        Poll::Ready(Ok(Listed::All))
    }

    fn enter(&mut self, graph: &Network, node: Vertex, price: u64, length: u32) {
        self.touch(graph, node, 1);
        self.residue_table.add(self.prices.memberships.at(node));
        self.path.push(Step { node, price, length, slot: 0 });
    }

    fn leave(&mut self, graph: &Network) {
        let Step { node, .. } = self.path.pop().expect("the path has a node");
        self.residue_table.remove(self.prices.memberships.at(node));
        self.touch(graph, node, -1);
    }

    /// Counts the links of `node`, which comes after the present path, or takes them back.
    #[inline]
    fn touch(&mut self, graph: &Network, node: Vertex, sign: i32) {
        if !self.path.is_empty() {
            let mut add = |v: Vertex, count: i32| {
                self.touching[v as usize] = self.touching[v as usize].wrapping_add_signed(count)
            };
            add(node, 2 * sign);
            for &direction in graph.directions() {
                graph.links(node, direction).iter().for_each(|(v, length)| add(v, sign * i32::from(is_chord(length))));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::cycles::slow::{cyclic_sets, loop_free, price_of, random_dual};
    use crate::testing::{brute_force, compact, generate, with_pauses};

    #[test]
    fn lists_exactly_the_cheap_minimal_cyclic_sets() {
        let (mut rng, mut total) = (Rng::with_seed(3), 0);
        for sample in generate::multigraphs(4, 1500, 8).map(loop_free) {
            let dual = random_dual(&mut rng, sample.n);
            let sets: Vec<_> = cyclic_sets(&sample).collect();
            let minimal = |set: &Vec<Vertex>| {
                !sets.iter().any(|other| other.len() < set.len() && other.iter().all(|v| set.contains(v)))
            };
            let cheap = sets.iter().filter(|set| minimal(set)).map(|set| (set.clone(), price_of(&dual, set)));
            let mut expected: Vec<_> = cheap.filter(|&(_, price)| price <= dual.denominator).collect();
            let graph = compact(&sample);
            let mut list = |most| {
                let mut lister = Lister::new(&graph, dual.clone(), dual.denominator, most);
                (with_pauses(&mut rng, 40, |ticker| lister.run(&graph, ticker)).unwrap(), lister)
            };
            assert!(expected.is_empty() || list(expected.len() - 1).0 == Listed::TooMany);
            let (ending, Lister { cycles, cycle_prices: prices, .. }) = list(expected.len());
            assert_eq!(ending, Listed::All);
            cycles.iter().for_each(|cycle| brute_force::assert_packing(&sample, [cycle]));
            let mut listed: Vec<_> = cycles.iter().map(<[_]>::to_vec).zip(prices).collect();
            listed.iter_mut().for_each(|(cycle, _)| cycle.sort_unstable());
            listed.sort();
            expected.sort();
            assert_eq!(listed, expected, "{sample:?} {dual:?}");
            total += listed.len();
        }
        assert!(total > 2000, "{total}");
    }
}
