//! Finds the whole of a cycle, junctions and order included, from a set of vertices that holds it.

use super::labels::{CLOSED, Labels, Terrain};
use crate::graph::{Direction, Links, Network, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// The working space for one network.
pub(crate) struct Router {
    labels: Labels,
    within: Within,
    /// The nodes of a cycle that needed no search, and whether each junction is among them.
    direct: List<Vertex>,
    is_passed: List<bool>,
}

/// A junction costs one more for so many links to other junctions. Such a hub is then reached, but seldom left.
const LINKS_PER_PRICE: usize = 16;

/// A network without the vertices outside a set. A junction may have a great many of those, so it has a list of its
/// own for each direction, which grows downwards from the other junctions to the members of the set.
struct Within {
    prices: List<u32>,
    /// For each junction and direction: where its list starts now, where the other junctions start, and where it ends.
    spans: List<[u32; 3]>,
    ends: List<Vertex>,
    lengths: List<u32>,
}

impl Terrain for Within {
    fn price(&self, v: Vertex) -> u64 {
        self.prices[v as usize].into()
    }

    fn links<'a>(&'a self, graph: &'a Network, v: Vertex, direction: Direction) -> Links<'a> {
        if graph.is_vertex(v) {
            return graph.links(v, direction);
        }
        let [start, _, end] = self.spans[list_of(graph, v, direction)].map(|place| place as usize);
        Links { ends: &self.ends[start..end], lengths: &self.lengths[start..end] }
    }
}

fn list_of(graph: &Network, junction: Vertex, direction: Direction) -> usize {
    let index = junction as usize - graph.vertex_count();
    if graph.is_directed() { 2 * index + direction as usize } else { index }
}

impl Within {
    fn new(graph: &Network) -> Self {
        let prices = list![CLOSED as u32; graph.vertex_count()];
        let mut within = Self { prices, spans: List::new(), ends: List::new(), lengths: List::new() };
        for junction in graph.junctions() {
            let mut onward = 0;
            for links in graph.directions().iter().map(|&direction| graph.links(junction, direction)) {
                within.ends.extend_from_slice(links.ends);
                within.lengths.extend(links.iter().map(|(_, length)| length));
                let (end, own) = (within.ends.len(), links.from(graph.junctions().start).ends.len());
                within.spans.push([end - own, end - own, end].map(|place| place as u32));
                onward += own;
            }
            within.prices.push(1 + (onward / LINKS_PER_PRICE) as u32);
        }
        within
    }

    /// Opens or closes `members`, and returns the work.
    fn set_open(&mut self, graph: &Network, members: &[Vertex], is_open: bool) -> usize {
        let mut work = 0;
        for &v in members {
            self.prices[v as usize] = if is_open { 1 } else { CLOSED as u32 };
            for &direction in graph.directions() {
                for (junction, length) in graph.links(v, direction).from(graph.junctions().start).iter() {
                    let [start, rest, _] = &mut self.spans[list_of(graph, junction, direction.opposite())];
                    *start = if is_open { *start - 1 } else { *rest };
                    if is_open {
                        (self.ends[*start as usize], self.lengths[*start as usize]) = (v, length);
                    }
                    work += 4;
                }
            }
        }
        work
    }
}

impl Router {
    pub(crate) fn new(graph: &Network) -> Self {
        let is_passed = list![false; graph.node_count()];
        Self { labels: Labels::new(), within: Within::new(graph), direct: List::new(), is_passed }
    }

    /// The nodes of a cycle that has no vertex outside `members`, which are distinct. That is quickest if they are
    /// in the order of one.
    pub(crate) fn route(
        &mut self,
        graph: &Network,
        members: &[Vertex],
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<&[Vertex]>, Interrupted> {
        ticker.tick(4 * members.len())?;
        if members.is_empty() || self.follow(graph, members) {
            return Ok(Some(&self.direct[..]).filter(|_| !members.is_empty()));
        }
        let mut ending = ticker.tick(20 + self.within.set_open(graph, members, true)).map(|()| None);
        for &root in members {
            if ending == Ok(None) {
                ending = self.labels.search(graph, &self.within, (root, CLOSED), usize::MAX, ticker);
                self.within.prices[root as usize] = CLOSED as u32;
            }
        }
        self.within.set_open(graph, members, false);
        Ok(ending?.map(|_| self.labels.route(graph)))
    }

    /// Goes from each of the `members` to the next, by a link or over one junction, and says whether that makes a cycle.
    fn follow(&mut self, graph: &Network, members: &[Vertex]) -> bool {
        self.direct.drain(..).for_each(|v| self.is_passed[v as usize] = false);
        for (&u, &v) in members.iter().zip(members[1..].iter().chain(members)) {
            self.direct.push(u);
            let mut junctions = graph.links(u, Direction::Out).from(graph.junctions().start).ends.iter();
            let leads_on =
                |w: Vertex| !self.is_passed[w as usize] && graph.links(v, Direction::In).to(w).next().is_some();
            if let Some(&w) = junctions.find(|&&w| leads_on(w)).filter(|_| graph.link(u, v).is_none()) {
                self.is_passed[w as usize] = true;
                self.direct.push(w);
            }
        }
        graph.is_cycle(&self.direct)
    }
}
