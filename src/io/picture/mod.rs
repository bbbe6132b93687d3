//! Pictures: each packed cycle and chain in its own colour, over the rest of the graph in grey.

mod dot;
mod geometry;
mod layout;
mod scene;
mod stress;
mod svg;

use std::fmt;
use std::io::{self, ErrorKind, Write};

use self::scene::Scene;
pub use self::scene::printable;
use super::NamedGraph;
use crate::error::{Error, Result};
use crate::graph::{Constraints, Graph, Packing};

/// Past these, an SVG is a blur, and its layout takes quadratic time.
const MOST_VERTICES: u32 = 600;
const MOST_EDGES: u32 = 6000;

/// A graph with a packing, to be drawn.
pub struct Picture<'a>(Scene<'a>);

impl<'a> Picture<'a> {
    /// Fails unless `packing` is one of the graph under these `constraints`.
    pub fn new(named: &'a NamedGraph, constraints: Constraints, packing: &'a Packing) -> Result<Self> {
        Scene::new(named, constraints, packing).map(Self)
    }

    /// Fails if `graph` is too large for [`write_svg`](Self::write_svg).
    pub fn check_size(graph: &Graph) -> Result<()> {
        let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
        if vertices > MOST_VERTICES || edges > MOST_EDGES {
            return Err(Error::TooLarge(format!(
                "the graph has {vertices} vertices and {edges} edges, but an SVG is limited to {MOST_VERTICES} and {MOST_EDGES}"
            )));
        }
        Ok(())
    }

    /// Lays the graph out, and writes it as SVG.
    pub fn write_svg(&self, out: &mut impl Write) -> io::Result<()> {
        Self::check_size(self.0.named.graph()).map_err(|error| io::Error::new(ErrorKind::InvalidInput, error))?;
        svg::write(out, &self.0)
    }

    /// Writes it for Graphviz to lay out. The graph may have any size.
    pub fn write_dot(&self, out: &mut impl Write) -> io::Result<()> {
        dot::write(out, &self.0)
    }
}

impl fmt::Debug for Picture<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Picture").field("cycles", &self.0.packing.len()).finish_non_exhaustive()
    }
}
