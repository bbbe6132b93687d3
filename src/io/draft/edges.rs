//! The list of edges that a reader fills, and the limits on its size.

use crate::error::Error;
use crate::graph::{MAX_EDGES, MAX_VERTICES, Vertex};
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

pub(crate) fn too_large(line: &Line<'_>) -> Error {
    Error::TooLarge(
        line.locate(format_args!("the graph passes the limit of {MAX_VERTICES} vertices or {MAX_EDGES} edges")),
    )
}
