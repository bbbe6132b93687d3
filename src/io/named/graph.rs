//! A graph together with what its file says about it.

use std::borrow::Cow;

use super::names::Names;
use super::notice::Remarks;
use super::spelling;
use super::table::Table;
use crate::error::Result;
use crate::graph::{Graph, Vertex};
use crate::io::Format;
use crate::io::text::numbers;
use crate::runtime::List;

/// What a file says of the direction of its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// No edge has one.
    Undirected,
    /// Each edge is an arc from its first end to its second.
    Directed,
    /// Some edges are arcs, and others are not.
    Mixed,
}

/// A graph with the names of its vertices.
///
/// Formats that number their vertices keep that order. Elsewhere, vertices are in the order of
/// their first mention. Edges are in the order of the file.
#[derive(Debug, Default)]
pub struct NamedGraph {
    pub(in crate::io) graph: Graph,
    pub(in crate::io) names: Names,
    pub(in crate::io) format: Option<Format>,
    pub(in crate::io) direction: Option<Direction>,
    pub(in crate::io) remarks: Remarks,
    pub(in crate::io) table: Option<Box<Table>>,
    /// A flag for each vertex, or none at all.
    pub(in crate::io) dummies: List<bool>,
    pub(in crate::io) is_kidney_pool: bool,
}

impl From<Graph> for NamedGraph {
    /// Names each vertex by its number from 0.
    fn from(graph: Graph) -> Self {
        Self { graph, ..Self::default() }
    }
}

impl NamedGraph {
    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The graph, which may gain vertices only if it was not read from a file.
    pub(crate) fn graph_mut(&mut self) -> &mut Graph {
        &mut self.graph
    }

    /// As [`Graph::set_shared`].
    pub fn set_shared(&mut self, vertex: Vertex, shared: bool) -> Result<()> {
        self.graph.set_shared(vertex, shared)
    }

    /// The graph, without its names.
    pub fn into_graph(self) -> Graph {
        self.graph
    }

    /// The format of the file, if the graph came from one.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// The direction that the file declares, if its format has a way to say so.
    pub fn declared_direction(&self) -> Option<Direction> {
        self.direction
    }

    /// What reading decided on the user's behalf: how many repeats and loops the file has and what
    /// became of them, each guess, and whatever was ignored that could have been a vertex or an edge.
    pub fn notices(&self) -> Vec<String> {
        self.remarks.notices()
    }

    /// All [notices](Self::notices) as one line, if there are any.
    pub fn notice(&self) -> Option<String> {
        self.remarks.notice()
    }

    /// The rows that the edges came from, if the file is a table of edges and the reader was asked to
    /// [keep](crate::io::ReadOptions::set_keep_cells) them.
    pub fn table(&self) -> Option<&Table> {
        self.table.as_deref()
    }

    /// Whether `vertex` is a dummy of a want list: no item, but a user's way to want just one of several.
    pub fn is_dummy(&self, vertex: Vertex) -> bool {
        self.dummies.get(vertex as usize) == Some(&true)
    }

    /// Whether the file is a kidney pool, whose cycles and chains are short in practice.
    pub fn is_kidney_pool(&self) -> bool {
        self.is_kidney_pool
    }

    /// The name of `vertex`, if there is such a vertex. No name contains a zero byte.
    pub fn name(&self, vertex: Vertex) -> Option<Cow<'_, str>> {
        (vertex < self.graph.vertex_count()).then(|| match &self.names {
            Names::Numbered { first } => (first + vertex).to_string().into(),
            Names::Listed(list) => String::from_utf8_lossy(list.get(vertex)),
        })
    }

    /// The vertex called `name`, or else the one whose name differs only in Unicode normal form.
    pub fn vertex(&self, name: &str) -> Option<Vertex> {
        match &self.names {
            Names::Numbered { first } => {
                let vertex = numbers::whole(name.as_bytes())?.checked_sub(u64::from(*first))?;
                (vertex < u64::from(self.graph.vertex_count())).then_some(vertex as Vertex)
            }
            Names::Listed(list) => {
                let respelled = || spelling::unicode_forms(name).find_map(|form| list.find(form.as_bytes()));
                list.find(name.as_bytes()).or_else(respelled)
            }
        }
    }
}
