//! Goes through every cycle and chain of the input within its caps, with their edges. Parallel edges give different ones.
//!
//! Each cycle is found from its first vertex in an order with the hubs first. The distances back to that root prune the search.

use std::cmp::Reverse;

use crate::error::Result;
use crate::graph::{EdgeId, NONE, Problem, Route, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// Gets the vertices and the edges of a route. A chain has one edge fewer.
pub(crate) type Visitor<'a> = &'a mut dyn FnMut(&[Vertex], &[EdgeId]) -> Result<()>;

/// For each vertex, the far end and the id of each edge, ascending.
struct Lists {
    offsets: List<usize>,
    entries: List<(Vertex, EdgeId)>,
}

impl Lists {
    /// Those of the edges that enter no source, or if they are `reversed` the same from their other ends.
    fn of(problem: Problem<'_>, reversed: bool, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let graph = problem.graph;
        let arcs = graph.edges().iter().zip(0..).flat_map(|(&[u, v], id)| {
            [(u, v, id), (v, u, id)].into_iter().take(if graph.is_directed() || u == v { 1 } else { 2 })
        });
        let arcs = arcs.filter(|&(_, head, _)| !graph.is_source(head));
        let arcs = arcs.map(|(u, v, id)| if reversed { (v as usize, u, id) } else { (u as usize, v, id) });
        let mut offsets = list![0; graph.vertex_count() as usize + 2];
        arcs.clone().for_each(|(near, ..)| offsets[near + 2] += 1);
        (2..offsets.len()).for_each(|v| offsets[v] += offsets[v - 1]);
        let mut entries = list![(0, 0); offsets[offsets.len() - 1]];
        for (near, far, id) in arcs {
            (entries[offsets[near + 1]], offsets[near + 1]) = ((far, id), offsets[near + 1] + 1);
            ticker.tick(4)?;
        }
        for span in offsets.windows(2) {
            entries[span[0]..span[1]].sort_unstable();
            ticker.tick(1 + span[1] - span[0])?;
        }
        Ok(Self { offsets, entries })
    }

    fn at(&self, v: Vertex) -> &[(Vertex, EdgeId)] {
        &self.entries[self.offsets[v as usize]..self.offsets[v as usize + 1]]
    }

    /// Those from `v` to `end`.
    fn between(&self, v: Vertex, end: Vertex) -> &[(Vertex, EdgeId)] {
        let all = self.at(v);
        &all[all.partition_point(|own| own.0 < end)..all.partition_point(|own| own.0 <= end)]
    }
}

/// The routes of one problem.
pub(crate) struct Every<'a> {
    problem: Problem<'a>,
    outward: Lists,
    inward: Lists,
}

/// What a search knows of the vertices.
struct Marks {
    /// Whether each is on the path, or a root that is done.
    is_closed: List<bool>,
    /// The edges from each back to the root. Those that are `NONE` here have at least `horizon`.
    distances: List<u32>,
    horizon: u32,
    reached: List<Vertex>,
}

impl<'a> Every<'a> {
    pub(crate) fn new(problem: Problem<'a>, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        Ok(Self { problem, outward: Lists::of(problem, false, ticker)?, inward: Lists::of(problem, true, ticker)? })
    }

    /// Shows each route once, until `visitor` fails. Without directions, a cycle comes in only one of its two.
    pub(crate) fn visit(&self, visitor: Visitor<'_>, ticker: &mut Ticker<'_>) -> Result<()> {
        let (graph, n) = (self.problem.graph, self.problem.graph.vertex_count());
        let (is_closed, distances) = (list![false; n as usize], list![NONE; n as usize]);
        let mut marks = Marks { is_closed, distances, horizon: 0, reached: List::new() };
        for source in graph.sources().filter(|_| self.problem.constraints.chain_cap() > 0) {
            self.search(source, self.problem.constraints.chain_cap(), &mut marks, visitor, ticker)?;
        }
        let mut roots: List<Vertex> = (0..n).filter(|&v| !graph.is_source(v)).collect();
        roots.sort_unstable_by_key(|&v| (Reverse(self.outward.at(v).len() + self.inward.at(v).len()), v));
        let cap = self.problem.cap().unwrap_or(n);
        for root in roots {
            self.measure(root, cap / 2, &mut marks, ticker)?;
            self.search(root, cap, &mut marks, visitor, ticker)?;
        }
        Ok(())
    }

    /// Shows `route` on each choice of parallel edges, up to `most` of them.
    pub(crate) fn visit_copies(&self, route: Route<'_>, most: usize, visitor: Visitor<'_>) -> Result<()> {
        let choices: List<_> = route.steps().map(|(u, v)| self.outward.between(u, v)).collect();
        let count = choices.iter().fold(1, |count, own| most.min(count * own.len()));
        for mut number in 0..count {
            let mut edges = List::new();
            for own in &choices {
                edges.push(own[number % own.len()].1);
                number /= own.len();
            }
            if !matches!(edges[..], [first, second] if first == second) {
                visitor(route.vertices, &edges)?;
            }
        }
        Ok(())
    }

    /// Finds the distances to `root` up to `radius`.
    fn measure(
        &self,
        root: Vertex,
        radius: u32,
        marks: &mut Marks,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let Marks { is_closed, distances, horizon, reached } = marks;
        reached.drain(..).for_each(|v| distances[v as usize] = NONE);
        reached.push(root);
        distances[root as usize] = 0;
        let mut done = 0;
        while let Some(&v) = reached.get(done).filter(|&&v| distances[v as usize] < radius) {
            ticker.tick(2 + self.inward.at(v).len())?;
            for &(u, _) in self.inward.at(v) {
                if distances[u as usize] == NONE && !is_closed[u as usize] {
                    distances[u as usize] = distances[v as usize] + 1;
                    reached.push(u);
                }
            }
            done += 1;
        }
        *horizon = if done == reached.len() { NONE } else { radius + 1 };
        Ok(())
    }

    /// The routes of at most `cap` edges from `root`, which it leaves closed.
    fn search(
        &self,
        root: Vertex,
        cap: u32,
        marks: &mut Marks,
        visitor: Visitor<'_>,
        ticker: &mut Ticker<'_>,
    ) -> Result<()> {
        let (is_chain, is_directed) = (self.problem.graph.is_source(root), self.problem.graph.is_directed());
        let (mut vertices, mut edges, mut untried) = (list![root], List::new(), list![self.outward.at(root)]);
        marks.is_closed[root as usize] = true;
        while let Some(entries) = untried.last_mut() {
            ticker.tick(2)?;
            let Some(&(v, id)) = entries.split_off_first() else {
                let left = vertices.pop().unwrap_or(root);
                marks.is_closed[left as usize] = left == root;
                (_, _) = (untried.pop(), edges.pop());
                continue;
            };
            let room = cap - edges.len() as u32 - 1;
            let can_return = || marks.distances[v as usize].min(marks.horizon) <= room;
            if v == root && (is_directed || edges.first().is_none_or(|&first| first < id)) {
                edges.push(id);
                visitor(&vertices, &edges)?;
                edges.pop();
            } else if !marks.is_closed[v as usize] && (is_chain || can_return()) {
                marks.is_closed[v as usize] = true;
                vertices.push(v);
                edges.push(id);
                untried.push(match room {
                    0 => &[],
                    1 if !is_chain => self.outward.between(v, root),
                    _ => self.outward.at(v),
                });
                if is_chain {
                    visitor(&vertices, &edges)?;
                }
            }
        }
        Ok(())
    }
}
