//! Splits a set of vertices at its bridges. No cycle crosses a bridge, so the pieces can be checked
//! apart, and the trees between them not at all.

use super::adjacency::Adjacency;
use crate::graph::{NONE, Vertex};
use crate::runtime::List;

const UNSEEN: u32 = 0;
/// Above every place on the stack, so that an edge to such a vertex changes nothing.
const OUTSIDE: u32 = u32::MAX;

/// A vertex on the path of the depth-first search.
struct Step {
    vertex: Vertex,
    /// The vertex before, until one edge back to it has been passed over.
    parent: Vertex,
    next_neighbor: u32,
    /// The lowest place that the subtree reaches by an edge.
    lowest: u32,
}

pub(super) struct Splitter<'a> {
    graph: &'a Adjacency,
    /// The place of each vertex on the stack of open vertices, counted from 1.
    place: List<u32>,
}

impl<'a> Splitter<'a> {
    pub(super) fn new(graph: &'a Adjacency) -> Self {
        Self { graph, place: list![OUTSIDE; graph.vertex_count()] }
    }

    /// Appends the 2-edge-connected components of the subgraph on `vertices` that have a cycle.
    /// Every vertex of such a piece lies on a cycle of the piece.
    pub(super) fn split(&mut self, vertices: &[Vertex], pieces: &mut List<List<Vertex>>) {
        let Self { graph, place } = self;
        vertices.iter().for_each(|&v| place[v as usize] = UNSEEN);
        let (mut path, mut open) = (List::<Step>::new(), List::new());
        for &root in vertices {
            let mut entering = (place[root as usize] == UNSEEN).then_some((root, NONE));
            loop {
                if let Some((vertex, parent)) = entering.take() {
                    open.push(vertex);
                    place[vertex as usize] = open.len() as u32;
                    path.push(Step { vertex, parent, next_neighbor: 0, lowest: open.len() as u32 });
                }
                let Some(step) = path.last_mut() else { break };
                if let Some(&next) = graph.neighbors(step.vertex).get(step.next_neighbor as usize) {
                    step.next_neighbor += 1;
                    match place[next as usize] {
                        _ if next == step.parent => step.parent = NONE,
                        UNSEEN => entering = Some((next, step.vertex)),
                        reached => step.lowest = step.lowest.min(reached),
                    }
                    continue;
                }
                let (vertex, lowest) = (step.vertex, step.lowest);
                path.pop();
                if let Some(above) = path.last_mut() {
                    above.lowest = above.lowest.min(lowest);
                }
                if lowest == place[vertex as usize] {
                    let piece = &open[lowest as usize - 1..];
                    piece.iter().for_each(|&v| place[v as usize] = OUTSIDE);
                    if piece.len() > 1 || graph.neighbors(vertex).contains(&vertex) {
                        pieces.push(List::from(piece));
                    }
                    open.truncate(lowest as usize - 1);
                }
            }
        }
    }
}
