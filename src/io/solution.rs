//! The solution format: the count, then one cycle a line in the graph's own names.

use std::io::{self, ErrorKind, Write};

use super::NamedGraph;
use super::words::{write_name, write_number};
use crate::graph::Packing;

/// Writes the number of cycles, then one cycle a line. Fails if `packing` has a vertex that
/// `named` lacks. It makes many small writes, so `out` should have a buffer.
pub fn write_packing(out: &mut impl Write, named: &NamedGraph, packing: &Packing) -> io::Result<()> {
    check_range(named, packing)?;
    write_number(out, packing.len())?;
    for cycle in packing.iter() {
        for (index, &vertex) in cycle.iter().enumerate() {
            out.write_all(if index == 0 { b"\n" } else { b" " })?;
            write_name(out, named, vertex)?;
        }
    }
    out.write_all(b"\n")
}

pub(super) fn check_range(named: &NamedGraph, packing: &Packing) -> io::Result<()> {
    if packing.vertices().iter().all(|&vertex| vertex < named.graph.vertex_count()) {
        return Ok(());
    }
    Err(io::Error::new(ErrorKind::InvalidInput, "the packing has a vertex that the graph does not"))
}
