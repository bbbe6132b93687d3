//! The objects among which a vertex of S picks its neighbours: few, once the leaf lemma has run.
//!
//! T = G - S - R is a forest. Its maximal paths of vertices that have degree 2 in T and no
//! neighbour in R are one object each, and every other vertex is an object by itself. Objects are
//! numbered S first, then the single vertices, then the paths.

use std::ops::Range;

use crate::graph::{CompactGraph, NONE, Vertex};
use crate::runtime::{Budget, Interrupted, List, Ticker};

pub(super) type Object = u32;

pub(super) struct Path {
    /// Its positions in [`Skeleton::path_vertices`].
    pub(super) span: Range<u32>,
    /// The single vertices before its start and after its end.
    pub(super) ends: [Object; 2],
}

pub(super) struct Skeleton<'a> {
    pub(super) graph: &'a CompactGraph,
    pub(super) short_count: Object,
    /// The vertex of each object that is no path.
    pub(super) vertices: List<Vertex>,
    pub(super) paths: List<Path>,
    pub(super) path_vertices: List<Vertex>,
    pub(super) object_of: List<Object>,
    /// The edges between objects, except those at the ends of paths.
    pub(super) links: CompactGraph,
    /// For each vertex of S, the position of each of its edges to a path, ascending.
    pub(super) stops: List<List<u32>>,
    /// For each object outside S, the first object of its component in G - S.
    pub(super) component: List<Object>,
}

impl<'a> Skeleton<'a> {
    /// `short` is S and `core` is R.
    pub(super) fn new(
        graph: &'a CompactGraph,
        short: &[Vertex],
        core: &[Vertex],
        budget: &Budget<'_>,
    ) -> Result<Self, Interrupted> {
        let (ticker, short_count) = (&mut budget.ticker(), short.len() as Object);
        let mut object_of = list![NONE; graph.vertex_count()];
        short.iter().zip(0..).for_each(|(&v, object)| object_of[v as usize] = object);
        let (mut paths, path_vertices) = find_paths(graph, &object_of, short.len(), core, ticker)?;
        let first_path = (graph.vertex_count() - path_vertices.len()) as Object;
        let mut stops = list![List::new(); short.len()];
        for (path, object) in paths.iter().zip(first_path..) {
            for position in path.span.clone() {
                let v = path_vertices[position as usize];
                ticker.tick(2 + graph.degree(v))?;
                object_of[v as usize] = object;
                let hubs = graph.neighbors(v).iter().map(|&u| object_of[u as usize]).filter(|&hub| hub < short_count);
                hubs.for_each(|hub| stops[hub as usize].push(position));
            }
        }
        let mut vertices = List::from(short);
        for (object, v) in object_of.iter_mut().zip(0..).filter(|(object, _)| **object == NONE) {
            *object = vertices.len() as Object;
            vertices.push(v);
        }
        let (mut links, mut outside) = (List::new(), List::new());
        for (&v, object) in vertices.iter().zip(0..) {
            ticker.tick(1 + 2 * graph.degree(v))?;
            let mut last = [NONE; 2];
            for other in graph.neighbors(v).iter().map(|&u| object_of[u as usize]).filter(|&other| other >= object) {
                // A loop is listed twice, and a third edge to a path adds nothing.
                let repeated = last[0] == other && (other == object || last[1] == other);
                last = [other, last[0]];
                links.extend((!repeated && (object < short_count || other < first_path)).then_some([object, other]));
                outside.extend((object >= short_count).then_some([object, other]));
            }
        }
        paths.iter_mut().for_each(|path| path.ends = path.ends.map(|v| object_of[v as usize]));
        let count = vertices.len() + paths.len();
        let mut component: List<Object> = (0..count as Object).collect();
        for part in CompactGraph::build(count, &outside, budget)?.components(budget)? {
            part.vertices.iter().for_each(|&object| component[object as usize] = part.vertices[0]);
        }
        let links = CompactGraph::build(count, &links, budget)?;
        Ok(Self { graph, short_count, vertices, paths, path_vertices, object_of, links, stops, component })
    }

    /// The path that `object` is, if it is one.
    pub(super) fn path(&self, object: Object) -> Option<&Path> {
        self.paths.get((object as usize).checked_sub(self.vertices.len())?)
    }
}

/// The paths, with vertices for their ends, and all their vertices in order. `object_of` is `NONE`
/// outside S.
fn find_paths(
    graph: &CompactGraph,
    object_of: &[Object],
    short_count: usize,
    core: &[Vertex],
    ticker: &mut Ticker<'_>,
) -> Result<(List<Path>, List<Vertex>), Interrupted> {
    let outside = |v: Vertex| graph.neighbors(v).iter().copied().filter(|&u| object_of[u as usize] == NONE);
    let mut inner = List::with_capacity(graph.vertex_count());
    for v in graph.vertices() {
        ticker.tick(1 + graph.degree(v))?;
        inner.push(object_of[v as usize] == NONE && outside(v).count() == 2);
    }
    for &v in core {
        ticker.tick(1 + graph.degree(v))?;
        graph.neighbors(v).iter().chain([&v]).for_each(|&u| inner[u as usize] = false);
    }
    let (mut paths, mut vertices, mut last_seen) = (List::new(), List::new(), list![(NONE, NONE); short_count]);
    for first in graph.vertices() {
        ticker.tick(1)?;
        let starts_path = inner[first as usize].then(|| outside(first).find(|&u| !inner[u as usize]));
        let Some(before) = starts_path.flatten() else { continue };
        let (start, mut previous, mut v, mut repeated) = (vertices.len(), before, first, false);
        while std::mem::take(&mut inner[v as usize]) {
            ticker.tick(2 * graph.degree(v))?;
            vertices.push(v);
            for &u in graph.neighbors(v) {
                if let Some(seen) = last_seen.get_mut(object_of[u as usize] as usize) {
                    repeated |= seen.0 == first && seen.1 != v;
                    *seen = (first, v);
                }
            }
            (previous, v) = (v, outside(v).find(|&u| u != previous).expect("T is a forest"));
        }
        // Where no vertex of S has a choice of neighbours, an order would be a needless guess.
        if repeated || vertices.len() - start > short_count {
            paths.push(Path { span: start as u32..vertices.len() as u32, ends: [before, v] });
        } else {
            vertices.truncate(start);
        }
    }
    Ok((paths, vertices))
}
