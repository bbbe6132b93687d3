//! What every reader fills: the edges as the file lists them. Repeats, loops and the encoding of
//! names are then settled here, once for all formats.

mod edges;
mod finish;
mod named_edges;
pub(super) mod repeats;

pub(super) use edges::{Edges, add_edge, too_large};
pub(super) use finish::Draft;
pub(super) use named_edges::NamedEdges;
