//! Vertices in answers, which go by the names that the graph's own file gives them.

use std::io::{self, ErrorKind, Write};

use crate::error::{Error, Result};
use crate::graph::{NONE, Packing, Vertex};
use crate::io::NamedGraph;
use crate::io::named::names::Names;
use crate::io::text::lines::{Line, excerpt};
use crate::io::text::words::{write_number, write_word};

pub(super) fn check_range(named: &NamedGraph, packing: &Packing) -> io::Result<()> {
    if packing
        .vertices()
        .iter()
        .chain(packing.chain_list().vertices())
        .all(|&vertex| vertex < named.graph.vertex_count())
    {
        return Ok(());
    }
    Err(io::Error::new(ErrorKind::InvalidInput, "the packing has a vertex that the graph does not"))
}

/// Writes the name of `vertex`, in quotes if it needs them.
#[inline]
pub(super) fn write_name(out: &mut impl Write, named: &NamedGraph, vertex: Vertex) -> io::Result<()> {
    match &named.names {
        Names::Numbered { first } => write_number(out, first + vertex),
        Names::Listed(list) => write_word(out, &String::from_utf8_lossy(list.get(vertex))),
    }
}

/// The vertex that `line` calls `name`.
pub(super) fn vertex(line: &Line<'_>, named: &NamedGraph, name: &str) -> Result<Vertex> {
    let unknown = || line.locate(format_args!("the graph has no vertex {}", excerpt(name.as_bytes())));
    named.vertex(name).ok_or_else(|| Error::Verification(unknown()))
}

/// Finds the vertices of a solution file in a graph.
#[derive(Clone, Copy)]
pub(super) struct Lookup<'a> {
    pub(super) named: &'a NamedGraph,
    /// Whether what the graph lacks is [`NONE`], and no error.
    pub(super) is_lenient: bool,
}

impl Lookup<'_> {
    pub(super) fn vertex(self, line: &Line<'_>, name: &str) -> Result<Vertex> {
        if self.is_lenient { Ok(self.named.vertex(name).unwrap_or(NONE)) } else { vertex(line, self.named, name) }
    }
}
