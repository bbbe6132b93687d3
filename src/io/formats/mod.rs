//! The readers of graphs, one format a file, or a folder if it needs several.
//!
//! Each reads `Lines` into a `Draft`, and offers detection the tests for its own marks. No reader
//! imports detection, and syntax that several share belongs in `text`.

pub(super) mod dimacs;
pub(super) mod edge_list;
pub(super) mod graph6;
pub(super) mod matrix_market;
pub(super) mod metis;
pub(super) mod pace;
pub(super) mod sparse6;
pub(super) mod table;
