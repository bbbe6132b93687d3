//! What every reader fills: the edges as the file lists them. Directions, repeats, loops, weights and the
//! encoding of names are then settled here, once for all formats.

mod backlog;
mod declared;
mod direction;
mod edges;
mod entries;
mod exchange;
mod finish;
mod labels;
mod named_edges;
pub(super) mod repeats;
mod weights;

pub(super) use declared::{Declared, LabelRank};
pub(super) use direction::{Evidence, Sign, Way, Ways};
pub(super) use edges::{Edges, Links, add_edge, past_limits, too_large};
pub(super) use entries::Entries;
pub(super) use exchange::Exchange;
pub(super) use finish::Draft;
pub(super) use labels::Labels;
pub(super) use named_edges::{Intake, NamedEdges};
pub(super) use weights::Values;
