//! Checks that cycles are cycles of the input graph and disjoint, and finds their edges.

use crate::error::{Error, Result};
use crate::graph::{
    Constraints, EdgeId, Graph, Measure, NONE, Objective, ObjectiveValue, Packing, Problem, Route, Vertex,
};
use crate::runtime::{List, memory};

type Name<'a> = &'a dyn Fn(Vertex) -> String;

/// Checks that `packing` consists of cycles of `graph` that share no vertex but [shared](Graph::set_shared)
/// ones, in linear time. An error counts cycles from 1 and calls each vertex `name(vertex)`.
pub fn check_packing(graph: &Graph, packing: &Packing, name: impl Fn(Vertex) -> String) -> Result<()> {
    check_packing_under(graph, Constraints::default(), packing, name).map(drop)
}

/// As [`check_packing`], with a length cap or for edge-disjoint cycles. Returns the edge from each vertex of
/// each cycle to the next, one cycle after the other, and then those of the chains.
pub fn check_packing_under(
    graph: &Graph,
    constraints: Constraints,
    packing: &Packing,
    name: impl Fn(Vertex) -> String,
) -> Result<Vec<EdgeId>> {
    memory::guard(|| edges_of(Problem { graph, constraints }, packing, &name))?.map(List::into_vec)
}

/// Checks that `edges` has an edge for each step of each cycle and then of each chain, and none twice that two of them may
/// not share.
pub fn check_edges(
    graph: &Graph,
    constraints: Constraints,
    packing: &Packing,
    edges: &[EdgeId],
    name: impl Fn(Vertex) -> String,
) -> Result<()> {
    if edges.len() != packing.routes().map(|route| route.steps().count()).sum::<usize>() {
        return Err(Error::Verification("the packing does not have one edge for each step".into()));
    }
    let (mut last_users, mut ids) = (memory::guard(|| list![usize::MAX; graph.edges().len()])?, edges.iter());
    for (index, route) in packing.routes().enumerate() {
        for ((u, v), &id) in route.steps().zip(&mut ids) {
            let joins = |&ends: &[Vertex; 2]| ends == [u, v] || !graph.is_directed() && ends == [v, u];
            if !graph.edges().get(id as usize).is_some_and(joins) {
                return fault(route, format!("names edge {id}, which does not lead from {} to {}", name(u), name(v)));
            }
            let last = std::mem::replace(&mut last_users[id as usize], index);
            if last == index || last != usize::MAX && (Problem { graph, constraints }).is_by_edges() {
                return fault(route, format!("names edge {id}, which is already used"));
            }
        }
    }
    Ok(())
}

/// Checks `packing`, and adds up its value in each of the `objectives`, or else of the graph's. It uses the `edges`, as
/// [`check_edges`] takes them, or else the best of any parallel ones. The values have no bounds.
pub fn check_value(
    graph: &Graph,
    constraints: Constraints,
    objectives: &[Objective],
    packing: &Packing,
    edges: Option<&[EdgeId]>,
    name: impl Fn(Vertex) -> String,
) -> Result<Vec<ObjectiveValue>> {
    let measures = Measure::ranked(graph, objectives)?;
    let best = memory::guard(|| best_edges_of(Problem { graph, constraints }, &measures, packing, &name))??;
    edges.map_or(Ok(()), |edges| check_edges(graph, constraints, packing, edges, name))?;
    let value =
        |measure: &Measure<'_>| Ok(measure.reached(measure.total(packing.len(), edges.unwrap_or(&best))?, None));
    measures.iter().map(value).collect()
}

fn fault<T>(route: Route<'_>, cause: String) -> Result<T> {
    Err(Error::Verification(format!("{} {} {cause}", if route.is_chain { "chain" } else { "cycle" }, route.number)))
}

/// What is wrong with `route` by itself, whatever the edges.
#[inline]
fn flaw(problem: Problem<'_>, route: Route<'_>, name: Name<'_>) -> Option<String> {
    let (Problem { graph, constraints }, Route { vertices, is_chain, .. }) = (problem, route);
    let (count, length) = (graph.vertex_count(), vertices.len().saturating_sub(is_chain.into()));
    let cap = if is_chain { constraints.chain_cap() } else { constraints.max_length.map_or(u32::MAX, u32::from) };
    Some(if length == 0 {
        "is empty".into()
    } else if let Some(v) = vertices.iter().find(|&&v| v >= count) {
        format!("has vertex {v}, but the graph has {count} vertices")
    } else if length > cap as usize {
        let unit = match (is_chain, length) {
            (true, 1) => "edge",
            (true, _) => "edges",
            (false, _) => "vertices",
        };
        format!("is too long: it has {length} {unit}, and the most is {cap}")
    } else if is_chain && !graph.is_source(vertices[0]) {
        format!("begins at {}, which is no source", name(vertices[0]))
    } else {
        format!("enters the source {}", name(*vertices[is_chain.into()..].iter().find(|&&v| graph.is_source(v))?))
    })
}

/// The last steps out of a vertex and into it, each as its other end and its place in the packing.
#[derive(Clone, Copy)]
struct Passage {
    leaving: (Vertex, u32),
    entering: (Vertex, u32),
    /// The last cycle or chain that has it, counted from 1.
    route: u32,
}

impl Passage {
    const NONE: Self = Self { leaving: (NONE, 0), entering: (NONE, 0), route: 0 };
}

/// An edge for each step of each cycle, and then of each chain. Only an edge between shared vertices can be there twice.
pub(crate) fn edges_of(problem: Problem<'_>, packing: &Packing, name: Name<'_>) -> Result<List<EdgeId>> {
    best_edges_of(problem, &[], packing, name)
}

/// The same, with those of parallel edges that are best in the ranked `measures`.
pub(crate) fn best_edges_of(
    problem: Problem<'_>,
    measures: &[Measure<'_>],
    packing: &Packing,
    name: Name<'_>,
) -> Result<List<EdgeId>> {
    if packing.is_empty() && packing.chain_list().is_empty() {
        return Ok(List::new());
    }
    let graph = problem.graph;
    let (mut small, mut large) = ([Passage::NONE; 64], List::new());
    let passages = small.get_mut(..graph.vertex_count() as usize).unwrap_or_else(|| {
        large.resize(graph.vertex_count() as usize, Passage::NONE);
        &mut large
    });
    let mut place = 0u32;
    for (route, number) in packing.routes().zip(1..) {
        flaw(problem, route, name).map_or(Ok(()), |cause| fault(route, cause))?;
        for &v in route.vertices {
            let last = std::mem::replace(&mut passages[v as usize].route, number);
            if last == number || last != 0 && !problem.shares(v) {
                return fault(route, format!("uses vertex {}, which is already used", name(v)));
            }
        }
        for (v, next) in route.steps() {
            passages[v as usize].leaving = (next, place);
            passages[next as usize].entering = (v, place);
            place =
                place.checked_add(1).ok_or_else(|| Error::TooLarge("the packing has 2^32 vertices or more".into()))?;
        }
    }
    // This finds an edge for each step that has an end which no other cycle passes.
    let (mut edges, mut has_choice) = (list![NONE; place as usize], false);
    for (&[u, v], id) in graph.edges().iter().zip(0..) {
        let (at_u, at_v) = (&passages[u as usize], &passages[v as usize]);
        let uses = [(at_u.leaving, v), (at_v.entering, u), (at_v.leaving, u), (at_u.entering, v)];
        let uses = uses.into_iter().take(if graph.is_directed() { 2 } else { 4 });
        let mut places =
            uses.filter(|&((end, _), other)| end == other).map(|((_, place), _)| place as usize).peekable();
        if places.peek().is_some() {
            match places.find(|&place| edges[place] == NONE) {
                Some(place) => edges[place] = id,
                None => has_choice = !measures.is_empty(),
            }
        }
    }
    if !has_choice && !edges.contains(&NONE) {
        return Ok(edges);
    }
    drop(edges);
    let mut dealer = Dealer::new(problem, measures, packing);
    for route in packing.routes() {
        dealer.deal(route).or_else(|ends| fault(route, lack(graph, ends, route, name)))?;
    }
    Ok(dealer.edges)
}

/// The cycles and chains of `packing` that pass the check together with those kept before them.
pub(crate) fn without_broken(problem: Problem<'_>, packing: &Packing) -> Packing {
    let (mut dealer, mut kept) = (Dealer::new(problem, &[], packing), Packing::new());
    // For each vertex, the last route that has it, counted from 1, or this if no more may.
    let (mut last, closed) = (list![0; problem.graph.vertex_count() as usize], usize::MAX);
    let is_sound = |&(route, _): &(Route<'_>, usize)| flaw(problem, route, &|_| String::new()).is_none();
    for (route, number) in packing.routes().zip(1..).filter(is_sound) {
        let mut claim = |v: Vertex| last.get_mut(v as usize).filter(|own| **own < number).map(|own| *own = number);
        if route.vertices.iter().all(|&v| claim(v).is_some()) && dealer.deal(route).is_ok() {
            route.vertices.iter().filter(|&&v| !problem.shares(v)).for_each(|&v| last[v as usize] = closed);
            if route.is_chain { kept.push_chain(route.vertices.iter().copied()) } else { kept.push(route.vertices) }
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
    fn new(problem: Problem<'a>, measures: &[Measure<'_>], packing: &Packing) -> Self {
        let ends = || problem.graph.edges().iter().map(|&[u, v]| ordered(problem.graph, u, v));
        let mut offsets = list![0; problem.graph.vertex_count() as usize + 2];
        ends().for_each(|(u, _)| offsets[u + 2] += 1);
        (2..offsets.len()).for_each(|u| offsets[u] += offsets[u - 1]);
        let mut lists = list![(0, 0); ends().len()];
        for ((u, v), id) in ends().zip(0..) {
            lists[offsets[u + 1] as usize] = (v, id);
            offsets[u + 1] += 1;
        }
        let values = |id| measures.iter().map(move |measure| measure.of_edge(id));
        for span in offsets.windows(2) {
            let list = &mut lists[span[0] as usize..span[1] as usize];
            list.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| values(b.1).cmp(values(a.1))).then(a.1.cmp(&b.1)));
        }
        let (taken, edges) = (list![0; lists.len()], List::with_capacity(packing.vertices().len()));
        Self { problem, offsets, lists, taken, edges, counted: List::new() }
    }

    /// Gives `route` all its edges, or none and the ends of one that is lacking.
    fn deal(&mut self, route: Route<'_>) -> Result<(), [Vertex; 2]> {
        let known = self.edges.len();
        self.counted.clear();
        let ending = route.steps().try_for_each(|(u, v)| {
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

/// Why `route` finds no edge from `u` to `v`.
fn lack(graph: &Graph, [u, v]: [Vertex; 2], route: Route<'_>, name: Name<'_>) -> String {
    let copies = |ends: [Vertex; 2]| graph.edges().iter().filter(|&&edge| edge == ends).count();
    let (along, against, (u, v)) = (copies([u, v]), if u == v { 0 } else { copies([v, u]) }, (name(u), name(v)));
    match (graph.is_directed(), along, along + against) {
        (true, 0, 0) => format!("needs an arc from {u} to {v}, which the graph does not have"),
        (true, 0, _) => format!("goes against the arc from {v} to {u}"),
        (true, ..) => format!("uses the arc from {u} to {v}, which is already used"),
        (false, _, 0 | 1) if route.vertices.len() == 2 && !route.is_chain => {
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
