//! The one way in which weights get from a file to its graph.
//!
//! A reader begins a *row* for each edge that the file lists, and puts all that may be a weight into named columns. Each edge
//! carries its row while edges are doubled, dropped and merged. Only then are the columns chosen and their cells judged, so
//! a flaw in a row that gives no edge is none.

mod column;
mod merging;
mod values;
mod weighing;

pub(crate) use values::Values;
