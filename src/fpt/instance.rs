//! The graph that one complete guess leaves: G with no edges at S but the guessed ones.
//!
//! It is built from the objects, with one vertex for each stretch of a path between two guessed
//! edges, so its size does not depend on n. Reduced, it has at most |R| + 4|S| vertices.

use std::ops::Range;

use super::neighbors::Neighbors;
use super::orders::Placement;
use super::skeleton::Skeleton;
use crate::graph::{CompactGraph, Packing, Vertex};
use crate::reduce::{Kernel, Rules, reduce};
use crate::runtime::{Budget, Interrupted, List};

pub(super) struct Instance<'a> {
    skeleton: &'a Skeleton<'a>,
    /// The positions that each vertex after the single ones stands for.
    stretches: List<Range<u32>>,
    kernel: Kernel,
}

impl<'a> Instance<'a> {
    pub(super) fn new(
        skeleton: &'a Skeleton<'a>,
        guess: &Neighbors<'_>,
        placements: &[Placement],
        budget: &Budget<'_>,
    ) -> Result<Self, Interrupted> {
        let (first_stretch, links) = (skeleton.vertices.len() as Vertex, &skeleton.links);
        let mut edges: List<_> =
            guess.choices.iter().map(|choice| choice.ends).filter(|ends| ends[1] < first_stretch).collect();
        for u in (skeleton.short_count..first_stretch).filter(|&u| !guess.is_full(u)) {
            let later = links.neighbors(u).iter().filter(|&&v| v >= u && !guess.is_full(v));
            edges.extend(later.map(|&v| [u, v]));
        }
        let (mut stretches, mut placements) = (List::<Range<u32>>::new(), placements.iter().peekable());
        for path in &skeleton.paths {
            let [mut last, after] = path.ends.map(|end| Some(end).filter(|&end| !guess.is_full(end)));
            let mut position = path.span.start;
            while position < path.span.end {
                let next_edge = placements.peek().map_or(path.span.end, |next| next.position.min(path.span.end));
                let (vertex, end) = (first_stretch + stretches.len() as Vertex, next_edge.max(position + 1));
                edges.extend(last.replace(vertex).map(|last| [last, vertex]));
                while let Some(placement) = placements.next_if(|next| next.position == position) {
                    edges.push([placement.hub, vertex]);
                }
                stretches.push(std::mem::replace(&mut position, end)..end);
            }
            edges.extend(last.zip(after).map(<[Vertex; 2]>::from));
        }
        let graph = CompactGraph::build(skeleton.vertices.len() + stretches.len(), &edges, budget)?;
        Ok(Self { skeleton, stretches, kernel: reduce(&graph, Rules::Paper, budget)? })
    }

    pub(super) fn graph(&self) -> &CompactGraph {
        self.kernel.graph().compact()
    }

    /// The packing of the skeleton's graph that a packing of [`graph`](Self::graph) stands for.
    pub(super) fn lift(&self, packing: &Packing) -> Packing {
        let skeleton = self.skeleton;
        let members = |v: Vertex| match (v as usize).checked_sub(skeleton.vertices.len()) {
            None => &skeleton.vertices[v as usize..=v as usize],
            Some(index) => {
                &skeleton.path_vertices[self.stretches[index].start as usize..self.stretches[index].end as usize]
            }
        };
        let (mut lifted, mut route) = (Packing::new(), List::new());
        for cycle in self.kernel.lift(packing).iter() {
            route.clear();
            // Beside a stretch of several vertices there are only vertices that stand for one.
            for (&previous, &v) in cycle[cycle.len() - 1..].iter().chain(cycle).zip(cycle) {
                match members(v) {
                    stretch if skeleton.graph.multiplicity(stretch[0], members(previous)[0]) > 0 => {
                        route.extend_from_slice(stretch)
                    }
                    stretch => route.extend(stretch.iter().rev().copied()),
                }
            }
            lifted.push(&route);
        }
        lifted
    }
}
