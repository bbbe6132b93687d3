//! Hill climbing on triangles that share no edge, as Stinson builds Steiner triple systems.
//!
//! A move takes two free edges in a row. If a third edge closes them, that triangle goes in, and the cycle that had the third
//! edge goes out. So the count never falls, and the free edges wander until three of them meet.

use fastrand::Rng;

use crate::graph::{NONE, Network, Packing, Vertex};
use crate::runtime::{Interrupted, List, Table, Ticker};

/// The work of a move, which reads a few places far apart.
const MOVE_WORK: usize = 12;
/// Tries for each free edge after which they are taken to be trapped. They are four times as many for each cycle that is
/// missing, up to so many, or it would give up cycles faster than it gains them.
const PATIENCE: usize = 50;
const MOST_LOST: usize = 4;

/// Every call must be given the same graph. Its edges are those of its vertices that [are edges](Network::as_edge).
pub(crate) struct Climber {
    rng: Rng,
    /// The tail and the head of each edge, and `NONE` for other vertices.
    ends: List<[Vertex; 2]>,
    /// An edge for each pair of ends.
    edges: Table<[Vertex; 2], Vertex>,
    /// For each vertex, the next one on its cycle, or `NONE` if it is free.
    next: List<Vertex>,
    count: usize,
    /// The tries since the count last changed.
    tries: usize,
    /// The free edges, and the place of each among them.
    free: List<Vertex>,
    places: List<u32>,
    /// For each junction, free edges that leave it, and some that were free.
    leaving: List<List<Vertex>>,
    /// For each edge, whether it stands in that list at its tail, and at its head.
    is_listed: List<[bool; 2]>,
}

impl Climber {
    pub(crate) fn new(graph: &Network, seed: u64, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let ends: List<_> = graph.vertices().map(|v| graph.as_edge(v).unwrap_or([NONE; 2])).collect();
        let (mut edges, n) = (Table::new(), graph.vertex_count());
        for (&own, v) in ends.iter().zip(0..).filter(|(own, _)| own[0] != NONE) {
            edges.insert(own, v);
            ticker.tick(MOVE_WORK)?;
        }
        let (next, places, is_listed) = (list![NONE; n], list![NONE; n], list![[false; 2]; n]);
        let (rng, leaving) = (Rng::with_seed(seed), graph.junctions().map(|_| List::new()).collect());
        Ok(Self { rng, ends, edges, next, count: 0, tries: 0, free: List::new(), places, leaving, is_listed })
    }

    /// Goes on from `packing`, without its cycles of four or more edges. Those may have used up all free ones.
    pub(crate) fn restart(&mut self, graph: &Network, packing: &Packing) {
        self.next.fill(NONE);
        self.free.clear();
        self.count = 0;
        for cycle in packing.iter() {
            if cycle.len() <= 3 || cycle.iter().any(|&v| self.ends[v as usize][0] == NONE) {
                self.link(cycle);
            }
        }
        graph.vertices().for_each(|v| {
            if self.next[v as usize] == NONE {
                self.release(graph, v);
            }
        });
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn packing(&self) -> Packing {
        let (mut packing, mut next) = (Packing::new(), self.next.clone());
        for mut v in 0..next.len() {
            if next[v] != NONE {
                packing.push_iter(std::iter::from_fn(|| {
                    v = Some(std::mem::replace(&mut next[v], NONE)).filter(|&own| own != NONE)? as usize;
                    Some(v as Vertex)
                }));
            }
        }
        packing
    }

    /// Tries moves until `ticker` asks for a pause, or there are `enough` cycles. Returns how many it has made. It gives up a
    /// cycle to get out of a trap, but only while it has no more than `spare`.
    pub(crate) fn climb(
        &mut self,
        graph: &Network,
        [spare, enough]: [usize; 2],
        ticker: &mut Ticker<'_>,
    ) -> Result<u64, Interrupted> {
        let mut moves = 0;
        while self.free.len() > 1 && self.count < enough && ticker.pause_point().is_ready() {
            ticker.tick(MOVE_WORK)?;
            self.tries += 1;
            let patience = |lost: usize| (PATIENCE << (2 * lost.min(MOST_LOST))) * self.free.len();
            if spare.checked_sub(self.count).is_some_and(|lost| self.tries > patience(lost)) {
                self.shake(graph);
            }
            let Some(triangle) = self.find(graph) else { continue };
            if self.next[triangle[2] as usize] == NONE {
                self.tries = 0;
            }
            self.evict(graph, triangle[2]);
            for edge in triangle {
                let place = self.places[edge as usize];
                self.free.swap_remove(place as usize);
                self.free.get(place as usize).inspect(|&&moved| self.places[moved as usize] = place);
            }
            self.link(&triangle);
            moves += 1;
        }
        Ok(moves)
    }

    /// A triangle within the cap whose first two edges are free, if a random try gives one.
    fn find(&mut self, graph: &Network) -> Option<[Vertex; 3]> {
        let first = self.free[self.rng.usize(..self.free.len())];
        let [mut start, mut middle] = self.ends[first as usize];
        if !graph.is_directed() && self.rng.bool() {
            (start, middle) = (middle, start);
        }
        let second = self.leaving_edge(graph, middle)?;
        let [tail, head] = self.ends[second as usize];
        let end = if tail == middle { head } else { tail };
        // Without directions, the larger end is the tail.
        let closing = if graph.is_directed() { [end, start] } else { [end.max(start), end.min(start)] };
        let triangle = [first, second, *self.edges.get(&closing)?];
        let lengths = |v| graph.directions().iter().flat_map(move |&own| graph.links(v, own).lengths);
        graph
            .allows(triangle.into_iter().flat_map(lengths).fold(0, |sum, &own| own.saturating_add(sum)))
            .then_some(triangle)
    }

    /// Takes out a cycle beside a free edge.
    fn shake(&mut self, graph: &Network) {
        let junction = self.ends[self.free[self.rng.usize(..self.free.len())] as usize][self.rng.usize(..2)];
        let beside = graph.neighbor(junction, self.rng.usize(..graph.degree(junction)));
        if graph.is_vertex(beside) {
            self.evict(graph, beside);
        }
        self.tries = 0;
    }

    fn leaving_edge(&mut self, graph: &Network, junction: Vertex) -> Option<Vertex> {
        let listed = &mut self.leaving[junction as usize - graph.vertex_count()];
        while !listed.is_empty() {
            let place = self.rng.usize(..listed.len());
            let edge = listed[place] as usize;
            if self.next[edge] == NONE {
                return Some(edge as Vertex);
            }
            listed.swap_remove(place);
            self.is_listed[edge][usize::from(self.ends[edge][0] != junction)] = false;
        }
        None
    }

    fn link(&mut self, cycle: &[Vertex]) {
        cycle.iter().zip(cycle.iter().cycle().skip(1)).for_each(|(&v, &next)| self.next[v as usize] = next);
        self.count += 1;
    }

    /// Takes out the cycle through `v`, if there is one.
    fn evict(&mut self, graph: &Network, mut v: Vertex) {
        self.count -= usize::from(self.next[v as usize] != NONE);
        while self.next[v as usize] != NONE {
            self.release(graph, v);
            v = std::mem::replace(&mut self.next[v as usize], NONE);
        }
    }

    fn release(&mut self, graph: &Network, v: Vertex) {
        let ends = self.ends[v as usize];
        if ends[0] == NONE {
            return;
        }
        self.places[v as usize] = self.free.len() as u32;
        self.free.push(v);
        for (&end, is_listed) in
            ends.iter().zip(&mut self.is_listed[v as usize]).take(if graph.is_directed() { 1 } else { 2 })
        {
            if !std::mem::replace(is_listed, true) {
                self.leaving[end as usize - graph.vertex_count()].push(v);
            }
        }
    }
}
