//! What every reader fills: the edges as the file lists them. Repeats, loops and the encoding of
//! names are then settled here, once for all formats.

mod backlog;
mod declared;
mod edges;
mod entries;
mod finish;
mod labels;
mod named_edges;
pub(super) mod repeats;

pub(super) use declared::{Declared, LabelRank};
pub(super) use edges::{Edges, Links, Way, add_edge, too_large};
pub(super) use entries::Entries;
pub(super) use finish::Draft;
pub(super) use labels::Labels;
pub(super) use named_edges::{Intake, NamedEdges};
