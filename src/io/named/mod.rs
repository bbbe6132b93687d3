//! What reading yields: a graph, the names of its vertices, and notices for the user.

mod graph;
pub(super) mod names;
pub(super) mod notice;
pub(super) mod spelling;
mod table;
pub(super) mod texts;

pub use graph::{Direction, NamedGraph};
pub use table::Table;
