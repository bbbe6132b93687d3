//! The readers of graphs, one format a file, or a folder if it needs several.
//!
//! Each reads `Lines` into a `Draft`, and offers detection the tests for its own marks. No reader
//! imports detection, and syntax that several share belongs in `text`.

pub(super) mod arrows;
pub(super) mod dfvs;
pub(super) mod dimacs;
pub(super) mod dot;
pub(super) mod gexf;
pub(super) mod gml;
pub(super) mod graph6;
pub(super) mod graphml;
pub(super) mod kep;
pub(super) mod matrix_market;
pub(super) mod mermaid;
pub(super) mod metis;
pub(super) mod node_link;
pub(super) mod pace;
pub(super) mod pajek;
pub(super) mod sif;
pub(super) mod sparse6;
pub(super) mod table;
pub(super) mod wants;
pub(super) mod wmd;
pub(super) mod workbook;
pub(super) mod xml;
