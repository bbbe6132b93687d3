//! Eliminates vertices one at a time, making the neighbours of each a clique, and so finds an
//! ordering of small width.
//!
//! A step costs a function of the width alone, whatever the degrees: lists of neighbours are
//! cleaned only when read, and read only when few of their entries are still alive.

use std::cmp::Reverse;
use std::task::{Poll, ready};

use fastrand::Rng;

use super::decomposition::Decomposition;
use crate::graph::{Direction, NONE, Network, Vertex};
use crate::runtime::{Heap, Interrupted, List, Resumable, Switch, Table, Ticker};

/// How the next vertex is picked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// Fewest neighbours. The cheapest, and good on tree-like graphs.
    Degree,
    /// Fewest missing edges among the neighbours. Usually the narrowest.
    Fill,
    /// Fewest neighbours, next to what is already gone. One front crosses the graph, which suits
    /// strips and tubes and needs no joins.
    Sweep,
}

struct Elimination {
    /// Linked lists of neighbours: the first arc of each vertex, and each arc's target and successor.
    first: List<u32>,
    arcs: List<(Vertex, u32)>,
    /// All edges of a small graph; otherwise empty, and the edges added are in `fill`.
    matrix: List<u64>,
    fill: Table<[Vertex; 2], ()>,
    /// The number of living neighbours, or `NONE` once eliminated.
    degree: List<u32>,
    result: Decomposition,
}

impl Elimination {
    fn new(graph: &Network, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let count = graph.node_count();
        let has_matrix = count <= ticker.switches().number(Switch::MatrixVertices);
        let mut this = Self {
            first: list![NONE; count],
            arcs: List::with_capacity(2 * graph.edge_count()),
            matrix: list![0; if has_matrix { (count * count).div_ceil(64) } else { 0 }],
            fill: Table::new(),
            degree: list![0; count],
            result: Decomposition::new(graph),
        };
        for v in graph.nodes() {
            ticker.tick(1 + graph.degree(v))?;
            let outward = graph.links(v, Direction::Out).ends.chunk_by(|a, b| a == b).map(|copies| copies[0]);
            let inward = graph.links(v, Direction::In).ends.iter().copied();
            let only_inward = inward.take_while(|_| graph.is_directed()).filter(|&u| graph.link(v, u).is_none());
            outward.chain(only_inward).filter(|&u| u != v).for_each(|u| this.add_arc(v, u));
        }
        Ok(this)
    }

    fn add_arc(&mut self, from: Vertex, to: Vertex) {
        let next = std::mem::replace(&mut self.first[from as usize], self.arcs.len() as u32);
        self.arcs.push((to, next));
        self.degree[from as usize] += 1;
        if let Some(bit) = self.matrix_bit(from, to) {
            self.matrix[bit / 64] |= 1 << (bit % 64);
        }
    }

    #[inline]
    fn matrix_bit(&self, u: Vertex, v: Vertex) -> Option<usize> {
        (!self.matrix.is_empty()).then(|| u as usize * self.first.len() + v as usize)
    }

    #[inline]
    fn adjacent(&self, graph: &Network, u: Vertex, v: Vertex) -> bool {
        match self.matrix_bit(u, v) {
            Some(bit) => self.matrix[bit / 64] >> (bit % 64) & 1 == 1,
            None => {
                let is_linked = graph.link(u, v).is_some() || graph.is_directed() && graph.link(v, u).is_some();
                is_linked || self.fill.contains_key(&[u.min(v), u.max(v)])
            }
        }
    }

    /// The work of looking up every pair among `count` vertices.
    fn pair_work(&self, count: usize) -> usize {
        count * count * if self.matrix.is_empty() { 4 } else { 1 } / 2
    }

    fn read_neighbors(&mut self, v: Vertex, neighbors: &mut List<Vertex>) {
        neighbors.clear();
        let mut arc = std::mem::replace(&mut self.first[v as usize], NONE);
        while arc != NONE {
            let (u, next) = self.arcs[arc as usize];
            if self.degree[u as usize] != NONE {
                neighbors.push(u);
                self.arcs[arc as usize].1 = std::mem::replace(&mut self.first[v as usize], arc);
            }
            arc = next;
        }
    }

    /// Eliminates `v`, and leaves its neighbours in `bag`.
    fn eliminate(
        &mut self,
        graph: &Network,
        v: Vertex,
        bag: &mut List<Vertex>,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        self.read_neighbors(v, bag);
        ticker.tick(8 + self.pair_work(bag.len()))?;
        self.degree[v as usize] = NONE;
        for (index, &a) in bag.iter().enumerate() {
            self.degree[a as usize] -= 1;
            // Only edges between living vertices are looked up, so the table stays small.
            self.fill.remove(&[a.min(v), a.max(v)]);
            for &b in &bag[..index] {
                if !self.adjacent(graph, a, b) {
                    if self.matrix.is_empty() {
                        self.fill.insert([a.min(b), a.max(b)], ());
                    }
                    self.add_arc(a, b);
                    self.add_arc(b, a);
                }
            }
        }
        self.result.push(v, bag);
        Ok(())
    }

    fn missing_edges(&mut self, graph: &Network, v: Vertex, scratch: &mut List<Vertex>) -> u32 {
        self.read_neighbors(v, scratch);
        let missing =
            |(index, &a): (usize, &Vertex)| scratch[..index].iter().filter(|&&b| !self.adjacent(graph, a, b)).count();
        scratch.iter().enumerate().map(missing).sum::<usize>() as u32
    }
}

/// The key of a vertex that is gone, or has too many neighbours to go now.
const UNFIT: u64 = u64::MAX;

/// An elimination by one rule, in progress. Every call must be given the same graph.
pub(crate) struct GreedyOrder {
    state: Elimination,
    rule: Rule,
    max_width: usize,
    rng: Option<Rng>,
    keys: List<u64>,
    queue: Heap<Reverse<(u64, Vertex)>>,
    /// The vertices whose keys are out of date.
    changed: List<Vertex>,
    scratch: List<Vertex>,
    /// How many nodes the rule has chosen.
    steps: u32,
}

impl GreedyOrder {
    /// Ties are broken by `rng`, or without one in the order of the vertices.
    pub(crate) fn new(
        graph: &Network,
        rule: Rule,
        max_width: usize,
        rng: Option<Rng>,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let (mut state, mut changed, mut scratch) = (Elimination::new(graph, ticker)?, List::new(), List::new());
        // Vertices that stand for edges go first, so that the rules see the graph that has those edges.
        for v in graph.nodes() {
            if graph.is_vertex(v) && graph.as_edge(v).is_some() {
                state.eliminate(graph, v, &mut scratch, ticker)?;
            } else {
                changed.push(v);
            }
        }
        let keys = list![UNFIT; graph.node_count()];
        Ok(Self { state, rule, max_width, rng, keys, queue: Heap::new(), changed, scratch, steps: 0 })
    }

    /// The decomposition that the rule finds, unless it is wider than `max_width`.
    pub(crate) fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Option<Decomposition>> {
        while self.state.result.order.len() < graph.node_count() {
            self.update_keys(graph, ticker)?;
            let v = loop {
                ticker.tick(8)?;
                match self.queue.pop() {
                    None => return Poll::Ready(Ok(None)),
                    Some(Reverse((key, v))) if self.keys[v as usize] == key => break v,
                    Some(_) => {}
                }
            };
            (self.keys[v as usize], self.steps) = (UNFIT, self.steps + 1);
            self.state.eliminate(graph, v, &mut self.changed, ticker)?;
            ready!(ticker.pause_point());
        }
        Poll::Ready(std::mem::take(&mut self.state.result).finish(ticker).map(Some))
    }

    fn update_keys(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let Self { state, rule, keys, .. } = self;
        let step = self.steps;
        for &v in &self.changed {
            let degree = state.degree[v as usize];
            if degree as usize > self.max_width {
                keys[v as usize] = UNFIT;
                continue;
            }
            ticker.tick(8 + if *rule == Rule::Fill { state.pair_work(degree as usize) } else { 0 })?;
            let tie = self.rng.as_mut().map_or(0, |rng| rng.u32(..));
            let (score, tie) = match rule {
                Rule::Degree => (degree, tie),
                Rule::Fill => (state.missing_edges(graph, v, &mut self.scratch) << 8 | degree, tie),
                Rule::Sweep if step == 0 => (1 << 8 | degree, tie),
                // The vertex that has been on the front longest goes first, which keeps it straight.
                Rule::Sweep if keys[v as usize] >> 40 == 0 => (degree, keys[v as usize] as u32),
                Rule::Sweep => (degree, step),
            };
            let key = u64::from(score) << 32 | u64::from(tie);
            if std::mem::replace(&mut keys[v as usize], key) != key {
                self.queue.push(Reverse((key, v)));
            }
        }
        Ok(())
    }
}

/// The textbook decomposition, of width at most one more than the size of `feedback_set`: the
/// forest from its leaves inwards, then the set. `None` if it is wider than `max_width`.
pub(super) fn around_feedback_set(
    graph: &Network,
    feedback_set: &[Vertex],
    max_width: usize,
    ticker: &mut Ticker<'_>,
) -> Result<Option<Decomposition>, Interrupted> {
    let mut state = Elimination::new(graph, ticker)?;
    let mut forest_degree = state.degree.clone();
    feedback_set.iter().for_each(|&v| forest_degree[v as usize] = NONE);
    let mut bag = List::new();
    for &v in feedback_set {
        ticker.tick(1 + graph.degree(v))?;
        state.read_neighbors(v, &mut bag);
        for &u in &bag {
            forest_degree[u as usize] -= u32::from(forest_degree[u as usize] != NONE);
        }
    }
    let mut pending = List::from(feedback_set);
    pending.extend(graph.nodes().filter(|&v| forest_degree[v as usize] <= 1));
    while let Some(v) = pending.pop() {
        if state.degree[v as usize] as usize > max_width {
            return Ok(None);
        }
        state.eliminate(graph, v, &mut bag, ticker)?;
        for &u in &bag {
            if (2..NONE).contains(&forest_degree[u as usize]) {
                forest_degree[u as usize] -= 1;
                pending.extend((forest_degree[u as usize] == 1).then_some(u));
            }
        }
    }
    state.result.finish(ticker).map(Some)
}
