//! The list of edges that a reader fills, and the limits on its size.

use crate::error::Error;
use crate::graph::{MAX_EDGES, MAX_VERTICES, Vertex};
use crate::io::Direction;
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::Line;
use crate::runtime::List;

pub(crate) type Edges = List<[Vertex; 2]>;

/// Adds an edge between vertices numbered from 1, unless one is out of range or there are `most`.
#[inline]
pub(crate) fn add_edge(edges: &mut Edges, [u, v]: [u32; 2], count: u32, most: u32) -> bool {
    let ends = [u.wrapping_sub(1), v.wrapping_sub(1)];
    let fits = ends[0].max(ends[1]) < count && edges.len() < most as usize;
    if fits {
        edges.push(ends);
    }
    fits
}

pub(super) fn past_limits() -> Flaw {
    Flaw::TooLarge(format!("the graph passes the limit of {MAX_VERTICES} vertices or {MAX_EDGES} edges"))
}

pub(crate) fn too_large(line: &Line<'_>) -> Error {
    past_limits().at(line)
}

/// The edges of a file that says which of them are arcs.
#[derive(Default)]
pub(crate) struct Links {
    pub(crate) edges: Edges,
    arcs: usize,
}

impl Links {
    #[inline]
    pub(crate) fn add(&mut self, ends: [Vertex; 2], is_arc: bool) -> Result<(), Flaw> {
        self.make_room(is_arc).map(|()| self.edges.push(ends))
    }

    /// Accounts for an edge that the caller will add to the list.
    #[inline]
    pub(super) fn make_room(&mut self, is_arc: bool) -> Result<(), Flaw> {
        if self.edges.len() == MAX_EDGES as usize {
            return Err(past_limits());
        }
        self.arcs += usize::from(is_arc);
        Ok(())
    }

    /// For a file that may say only at its end whether it is directed.
    pub(crate) fn set_all_arcs(&mut self, is_directed: bool) {
        self.arcs = if is_directed { self.edges.len() } else { 0 };
    }

    /// `is_directed` decides for a graph with no edges.
    pub(crate) fn direction(&self, is_directed: bool) -> Direction {
        match self.arcs {
            0 if !is_directed || !self.edges.is_empty() => Direction::Undirected,
            arcs if arcs == self.edges.len() => Direction::Directed,
            _ => Direction::Mixed,
        }
    }
}
