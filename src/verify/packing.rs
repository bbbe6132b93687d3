//! Checks that cycles are cycles of the input graph and disjoint, and finds their edges.

use crate::error::{Error, Result};
use crate::graph::{Constraints, EdgeId, Graph, NONE, Packing, Problem, Vertex};
use crate::runtime::{List, memory};

type Name<'a> = &'a dyn Fn(Vertex) -> String;

/// Checks that `packing` consists of cycles of `graph` that share no vertex but [shared](Graph::set_shared)
/// ones, in linear time. An error counts cycles from 1 and calls each vertex `name(vertex)`.
pub fn check_packing(graph: &Graph, packing: &Packing, name: impl Fn(Vertex) -> String) -> Result<()> {
    check_packing_under(graph, Constraints::default(), packing, name).map(drop)
}

/// As [`check_packing`], with a length cap or for edge-disjoint cycles. Returns the edge from each vertex of
/// each cycle to the next, one cycle after the other.
pub fn check_packing_under(
    graph: &Graph,
    constraints: Constraints,
    packing: &Packing,
    name: impl Fn(Vertex) -> String,
) -> Result<Vec<EdgeId>> {
    memory::guard(|| edges_of(Problem { graph, constraints }, packing, &name))?.map(List::into_vec)
}

/// Checks that `edges` has an edge from each vertex of each cycle to the next, one cycle after the other, and none twice
/// that two cycles may not share.
pub fn check_edges(
    graph: &Graph,
    constraints: Constraints,
    packing: &Packing,
    edges: &[EdgeId],
    name: impl Fn(Vertex) -> String,
) -> Result<()> {
    if edges.len() != packing.vertices().len() {
        return Err(Error::Verification("the cycles do not have as many edges as vertices".into()));
    }
    let mut last_users = memory::guard(|| list![usize::MAX; graph.edges().len()])?;
    for (index, cycle) in packing.iter().enumerate() {
        for ((u, v), &id) in steps(cycle).zip(&edges[packing.span(index)]) {
            let joins = |&ends: &[Vertex; 2]| ends == [u, v] || !graph.is_directed() && ends == [v, u];
            if !graph.edges().get(id as usize).is_some_and(joins) {
                return fault(index, format!("names edge {id}, which does not lead from {} to {}", name(u), name(v)));
            }
            let last = std::mem::replace(&mut last_users[id as usize], index);
            if last == index || last != usize::MAX && (Problem { graph, constraints }).is_by_edges() {
                return fault(index, format!("names edge {id}, which is already used"));
            }
        }
    }
    Ok(())
}

fn fault<T>(index: usize, cause: String) -> Result<T> {
    Err(Error::Verification(format!("cycle {} {cause}", index + 1)))
}

/// Each vertex of `cycle` with the next.
fn steps(cycle: &[Vertex]) -> impl Iterator<Item = (Vertex, Vertex)> {
    cycle.iter().copied().zip(cycle.iter().skip(1).chain(cycle.first()).copied())
}

/// The last steps out of a vertex and into it, each as its other end and its place in the packing.
#[derive(Clone, Copy)]
struct Passage {
    leaving: (Vertex, u32),
    entering: (Vertex, u32),
}

impl Passage {
    const NONE: Self = Self { leaving: (NONE, 0), entering: (NONE, 0) };
}

/// For each entry of `packing.vertices()`, an edge to the next vertex of its cycle. Only an edge between shared
/// vertices can be there twice.
pub(crate) fn edges_of(problem: Problem<'_>, packing: &Packing, name: Name<'_>) -> Result<List<EdgeId>> {
    if packing.is_empty() {
        return Ok(List::new());
    }
    let graph = problem.graph;
    let (mut small, mut large) = ([Passage::NONE; 64], List::new());
    let passages = small.get_mut(..graph.vertex_count() as usize).unwrap_or_else(|| {
        large.resize(graph.vertex_count() as usize, Passage::NONE);
        &mut large
    });
    let mut place = 0;
    for (index, cycle) in packing.iter().enumerate() {
        if cycle.is_empty() {
            return fault(index, "is empty".into());
        }
        if let Some(v) = cycle.iter().find(|&&v| v >= graph.vertex_count()) {
            return fault(index, format!("has vertex {v}, but the graph has {} vertices", graph.vertex_count()));
        }
        if let Some(cap) = problem.constraints.max_length.filter(|cap| cycle.len() > cap.get() as usize) {
            return fault(index, format!("is too long: it has {} vertices, and the most is {cap}", cycle.len()));
        }
        let first = place;
        for (v, next) in steps(cycle) {
            let (known, last) = std::mem::replace(&mut passages[v as usize].leaving, (next, place));
            if known != NONE && (last >= first || !problem.shares(v)) {
                return fault(index, format!("uses vertex {}, which is already used", name(v)));
            }
            passages[next as usize].entering = (v, place);
            place =
                place.checked_add(1).ok_or_else(|| Error::TooLarge("the packing has 2^32 vertices or more".into()))?;
        }
    }
    // This finds an edge for each step that has an end which no other cycle passes.
    let mut edges = list![NONE; place as usize];
    for (&[u, v], id) in graph.edges().iter().zip(0..) {
        let (at_u, at_v) = (&passages[u as usize], &passages[v as usize]);
        let uses = [(at_u.leaving, v), (at_v.entering, u), (at_v.leaving, u), (at_u.entering, v)];
        let mut uses = uses.into_iter().take(if graph.is_directed() { 2 } else { 4 });
        if let Some(((_, place), _)) = uses.find(|&((end, place), other)| end == other && edges[place as usize] == NONE)
        {
            edges[place as usize] = id;
        }
    }
    if !edges.contains(&NONE) {
        return Ok(edges);
    }
    drop(edges);
    deal_edges(problem, packing, name)
}

/// The same for cycles that meet at both ends of a step, or that lack an edge. Their vertices have been checked.
fn deal_edges(problem: Problem<'_>, packing: &Packing, name: Name<'_>) -> Result<List<EdgeId>> {
    let mut dealer = Dealer::new(problem, packing);
    for (index, cycle) in packing.iter().enumerate() {
        dealer.deal(cycle).or_else(|ends| fault(index, lack(problem.graph, ends, cycle.len(), name)))?;
    }
    Ok(dealer.edges)
}

/// The cycles of `packing` that pass the check together with those kept before them.
pub(crate) fn without_broken(problem: Problem<'_>, packing: &Packing) -> Packing {
    let (mut dealer, mut kept, count) = (Dealer::new(problem, packing), Packing::new(), problem.graph.vertex_count());
    // For each vertex, the last cycle that has it, counted from 1, or this if no more may.
    let (mut last, closed) = (list![0; count as usize], usize::MAX);
    let lengths = 1..=problem.constraints.max_length.map_or(usize::MAX, |cap| cap.get() as usize);
    for (cycle, number) in packing.iter().zip(1..).filter(|(cycle, _)| lengths.contains(&cycle.len())) {
        let mut claim = |v: Vertex| last.get_mut(v as usize).filter(|own| **own < number).map(|own| *own = number);
        if cycle.iter().all(|&v| claim(v).is_some()) && dealer.deal(cycle).is_ok() {
            cycle.iter().filter(|&&v| !problem.shares(v)).for_each(|&v| last[v as usize] = closed);
            kept.push(cycle);
        }
    }
    kept
}

/// Hands out edges to the cycles of one packing.
struct Dealer<'a> {
    problem: Problem<'a>,
    /// Each edge stands in the list of its tail, or without directions of its smaller end, with its other end and its id.
    offsets: List<u32>,
    lists: List<(Vertex, EdgeId)>,
    /// At the first of some parallel edges, how many of them are taken.
    taken: List<u32>,
    /// The edges of the cycles so far, and where those of the last cycle are counted.
    edges: List<EdgeId>,
    counted: List<usize>,
}

fn ordered(graph: &Graph, u: Vertex, v: Vertex) -> (usize, Vertex) {
    if graph.is_directed() { (u as usize, v) } else { (u.min(v) as usize, u.max(v)) }
}

impl<'a> Dealer<'a> {
    fn new(problem: Problem<'a>, packing: &Packing) -> Self {
        let ends = || problem.graph.edges().iter().map(|&[u, v]| ordered(problem.graph, u, v));
        let mut offsets = list![0; problem.graph.vertex_count() as usize + 2];
        ends().for_each(|(u, _)| offsets[u + 2] += 1);
        (2..offsets.len()).for_each(|u| offsets[u] += offsets[u - 1]);
        let mut lists = list![(0, 0); ends().len()];
        for ((u, v), id) in ends().zip(0..) {
            lists[offsets[u + 1] as usize] = (v, id);
            offsets[u + 1] += 1;
        }
        offsets.windows(2).for_each(|span| lists[span[0] as usize..span[1] as usize].sort_unstable());
        let (taken, edges) = (list![0; lists.len()], List::with_capacity(packing.vertices().len()));
        Self { problem, offsets, lists, taken, edges, counted: List::new() }
    }

    /// Gives `cycle` all its edges, or none and the ends of one that is lacking.
    fn deal(&mut self, cycle: &[Vertex]) -> Result<(), [Vertex; 2]> {
        let known = self.edges.len();
        self.counted.clear();
        let ending = steps(cycle).try_for_each(|(u, v)| {
            let (near, far) = ordered(self.problem.graph, u, v);
            let (start, end) = (self.offsets[near] as usize, self.offsets[near + 1] as usize);
            let first = start + self.lists[start..end].partition_point(|&(other, _)| other < far);
            let free = self.taken.get(first).and_then(|&taken| self.lists[first..end].get(taken as usize));
            self.edges.push(free.filter(|&&(other, _)| other == far).ok_or([u, v])?.1);
            self.taken[first] += 1;
            self.counted.push(first);
            Ok(())
        });
        // Other cycles may have the edges between shared vertices too.
        if ending.is_err() || !self.problem.is_by_edges() {
            self.counted.iter().for_each(|&first| self.taken[first] -= 1);
        }
        ending.inspect_err(|_| self.edges.truncate(known))
    }
}

/// Why a cycle of `length` finds no edge from `u` to `v`.
fn lack(graph: &Graph, [u, v]: [Vertex; 2], length: usize, name: Name<'_>) -> String {
    let copies = |ends: [Vertex; 2]| graph.edges().iter().filter(|&&edge| edge == ends).count();
    let (along, against, (u, v)) = (copies([u, v]), if u == v { 0 } else { copies([v, u]) }, (name(u), name(v)));
    match (graph.is_directed(), along, along + against) {
        (true, 0, 0) => format!("needs an arc from {u} to {v}, which the graph does not have"),
        (true, 0, _) => format!("goes against the arc from {v} to {u}"),
        (true, ..) => format!("uses the arc from {u} to {v}, which is already used"),
        (false, _, 0 | 1) if length == 2 => {
            format!("needs two edges between {u} and {v}, which the graph does not have")
        }
        (false, _, 0) => format!("needs an edge between {u} and {v}, which the graph does not have"),
        (false, ..) => format!("uses the edge between {u} and {v}, which is already used"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(cycles: &[&[Vertex]]) -> Result<Vec<EdgeId>, String> {
        let graph = Graph::from_edges(6, [(0, 1), (1, 2), (0, 2), (3, 4), (3, 4), (5, 5)]).unwrap();
        let mut packing = Packing::new();
        cycles.iter().for_each(|cycle| packing.push(cycle));
        edges_of(Problem { graph: &graph, constraints: Constraints::default() }, &packing, &|v| v.to_string())
            .map(List::into_vec)
            .map_err(|error| error.to_string())
    }

    #[test]
    fn parallel_edges_are_told_apart() {
        assert_eq!(check(&[&[0, 1, 2], &[3, 4], &[5]]), Ok(vec![0, 1, 2, 3, 4, 5]));
    }

    #[test]
    fn each_fault_is_named() {
        let faults: [(&[&[Vertex]], &str); 6] = [
            (&[&[]], "cycle 1 is empty"),
            (&[&[0, 1, 9]], "has vertex 9"),
            (&[&[5], &[0, 1]], "cycle 2 needs two edges"),
            (&[&[0]], "needs an edge between 0 and 0"),
            (&[&[0, 1, 3]], "needs an edge between 1 and 3"),
            (&[&[3, 4], &[4, 3]], "cycle 2 uses vertex 4"),
        ];
        for (cycles, expected) in faults {
            assert!(check(cycles).unwrap_err().contains(expected), "{cycles:?}");
        }
    }
}
