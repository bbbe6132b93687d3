//! Checks that cycles are cycles of the input graph and disjoint, and finds their edges.

use crate::error::{Error, Result};
use crate::graph::{EdgeId, Graph, NONE, Packing, Vertex};
use crate::runtime::{List, memory};

/// Checks that `packing` consists of vertex-disjoint cycles of `graph`, in linear time. An error
/// counts cycles from 1 and calls each vertex `name(vertex)`.
pub fn check_packing(graph: &Graph, packing: &Packing, name: impl Fn(Vertex) -> String) -> Result<()> {
    memory::guard(|| edges_of(graph, packing, &name))?.map(drop)
}

/// For each entry of `packing.vertices()`, an edge of its own to the next vertex of its cycle.
pub(crate) fn edges_of(graph: &Graph, packing: &Packing, name: &dyn Fn(Vertex) -> String) -> Result<List<EdgeId>> {
    if packing.is_empty() {
        return Ok(List::new());
    }
    let fault = |index: usize, cause: String| Err(Error::Verification(format!("cycle {} {cause}", index + 1)));
    // For each vertex, the one after it and its own place in the packing.
    let (mut small, mut large) = ([(NONE, NONE); 64], List::new());
    let step = small.get_mut(..graph.vertex_count() as usize).unwrap_or_else(|| {
        large.resize(graph.vertex_count() as usize, (NONE, NONE));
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
        for (&v, &next) in cycle.iter().zip(cycle[1..].iter().chain(&cycle[..1])) {
            if std::mem::replace(&mut step[v as usize], (next, place)).0 != NONE {
                return fault(index, format!("uses vertex {}, which is already used", name(v)));
            }
            place += 1;
        }
    }
    let mut edges = list![NONE; place as usize];
    for (&[u, v], id) in graph.edges().iter().zip(0..) {
        for (from, to) in [(u, v), (v, u)] {
            let (next, place) = step[from as usize];
            if next == to && edges[place as usize] == NONE {
                edges[place as usize] = id;
                break;
            }
        }
    }
    let Some(place) = edges.iter().position(|&edge| edge == NONE) else { return Ok(edges) };
    let index = (0..packing.len()).take_while(|&index| packing.span(index).end <= place).count();
    let v = packing.vertices()[place];
    let edge = if packing.cycle(index).len() == 2 { "two edges" } else { "an edge" };
    fault(
        index,
        format!("needs {edge} between {} and {}, which the graph does not have", name(v), name(step[v as usize].0)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(cycles: &[&[Vertex]]) -> Result<Vec<EdgeId>, String> {
        let graph = Graph::from_edges(6, [(0, 1), (1, 2), (0, 2), (3, 4), (3, 4), (5, 5)]).unwrap();
        let mut packing = Packing::new();
        cycles.iter().for_each(|cycle| packing.push(cycle));
        edges_of(&graph, &packing, &|v| v.to_string()).map(List::into_vec).map_err(|error| error.to_string())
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
