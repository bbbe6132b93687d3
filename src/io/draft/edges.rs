//! The list of edges that a reader fills, and the limits on its size.

use crate::error::Error;
use crate::graph::{EdgeId, MAX_EDGES, MAX_VERTICES, Vertex};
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

/// How a file says that an edge may be passed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Way {
    Undirected,
    Arc,
    /// It is two opposite arcs among arcs, and one edge among edges.
    Both,
}

impl Way {
    pub(crate) fn of(is_arc: bool) -> Self {
        if is_arc { Self::Arc } else { Self::Undirected }
    }
}

/// The edges of a file that says which of them are arcs.
#[derive(Default)]
pub(crate) struct Links {
    pub(crate) edges: Edges,
    ways: List<Way>,
}

impl Links {
    #[inline]
    pub(crate) fn add(&mut self, ends: [Vertex; 2], way: Way) -> Result<(), Flaw> {
        self.make_room(way).map(|()| self.edges.push(ends))
    }

    /// Accounts for an edge that the caller will add to the list.
    #[inline]
    pub(super) fn make_room(&mut self, way: Way) -> Result<(), Flaw> {
        if self.ways.len() == MAX_EDGES as usize {
            return Err(past_limits());
        }
        self.ways.push(way);
        Ok(())
    }

    /// For a file that may say only at its end whether it is directed.
    pub(crate) fn set_all_arcs(&mut self, is_directed: bool) {
        self.ways.fill(Way::of(is_directed));
    }

    /// What the file declares, and the edges that stand for two arcs in a directed graph. `is_directed` decides if no
    /// edge does.
    pub(crate) fn directions(&self, is_directed: bool) -> (Direction, List<EdgeId>) {
        let direction = match (self.ways.contains(&Way::Arc), self.ways.contains(&Way::Undirected)) {
            (true, true) => Direction::Mixed,
            (has_arc, false) if has_arc || is_directed => Direction::Directed,
            _ => Direction::Undirected,
        };
        let is_double = |way: Way| way == Way::Both || way == Way::Undirected && direction == Direction::Mixed;
        (direction, self.ways.iter().zip(0..).filter(|&(&way, _)| is_double(way)).map(|(_, id)| id).collect())
    }
}
