//! The nodes and edges of a JSON file. What the ends refer to is clear only once both lists are
//! whole: the ids of nodes, their positions, or their names.

use super::item::Item;
use super::values::Kind;
use crate::graph::{MAX_VERTICES, Vertex};
use crate::io::draft::{Declared, LabelRank, Way};
use crate::io::named::names::NameList;
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::excerpt;
use crate::io::text::numbers;
use crate::runtime::{List, Ticker};

#[derive(Default)]
pub(super) struct Lists {
    /// A node with no id has its position as one.
    nodes: Declared,
    has_ids: bool,
    has_numeric_ids: bool,
    /// The edges, between ends as they are written.
    edges: Declared,
    has_worded_ends: bool,
    /// How many lists of edges there were.
    pub(super) edge_lists: u32,
    pub(super) is_directed: Option<bool>,
    pub(super) is_simple: bool,
    /// Why the lists are of no use. Those in an attribute of the graph may be anything.
    pub(super) flaw: Option<Flaw>,
}

impl Lists {
    /// `key` is the node's, if the nodes are an object and no list.
    pub(super) fn add_node(&mut self, item: &Item, key: Option<&[u8]>) -> Result<(), Flaw> {
        let (position, mut digits) = (self.nodes.ids.len(), itoa::Buffer::new());
        let id = key.or(item.text(&[b"id", b"key"]));
        self.has_ids |= id.is_some();
        self.has_numeric_ids |= id.is_some_and(numbers::is_numeric);
        let id = id.unwrap_or(digits.format(position).as_bytes());
        let vertex = self.nodes.declare(id)?;
        if vertex as usize != position {
            return Err(format!("two nodes have the id {}", excerpt(id)).into());
        }
        self.nodes.label(vertex, LabelRank::First, item.text(&[b"name"]).unwrap_or_default());
        self.nodes.label(vertex, LabelRank::Second, item.text(&[b"label"]).unwrap_or_default());
        Ok(())
    }

    pub(super) fn add_edge(&mut self, item: &Item) -> Result<(), Flaw> {
        let number = self.edges.links.edges.len() + 1;
        let ends = item.ends().ok_or_else(|| format!("edge {number} lacks a source or a target"))?;
        self.has_worded_ends |= ends.iter().any(|end| end.kind != Some(Kind::Number));
        if item.has_third_name && self.nodes.doubts.is_empty() {
            self.nodes.doubts.push(format!("edge {number} lists more than two names, and the others were ignored"));
        }
        let says = |key, value: &[u8]| item.text(&[key]) == Some(value);
        let is_undirected = says(b"undirected", b"true") || says(b"directed", b"false");
        self.edges.add_edge(ends.map(|end| &end.text[..]), Way::of(!is_undirected))
    }

    /// Makes the ends vertices.
    pub(super) fn into_graph(mut self, ticker: &mut Ticker<'_>) -> Result<Declared, Flaw> {
        self.flaw.take().map_or(Ok(()), Err)?;
        match self.edge_lists {
            0 => {
                return Err(
                    "there is no list \"links\" or \"edges\"; of JSON, only lists of nodes and links are read".into()
                );
            }
            1 => {}
            _ => return Err("there are several lists of links or edges, and it is unclear which is meant".into()),
        }
        self.edges.settle();
        let vertices = self.resolve(ticker)?;
        let Self { nodes: mut graph, edges: Declared { mut links, .. }, is_directed, .. } = self;
        for edge in &mut links.edges {
            ticker.tick(1)?;
            *edge = edge.map(|end| vertices[end as usize]);
        }
        graph.is_directed = is_directed == Some(true);
        if !graph.is_directed {
            links.set_all_arcs(false);
        }
        graph.links = links;
        Ok(graph)
    }

    /// The vertex for each end as it is written.
    fn resolve(&mut self, ticker: &mut Ticker<'_>) -> Result<List<Vertex>, Flaw> {
        let (ends, count) = (&self.edges.ids, self.nodes.ids.len());
        ticker.tick(16 * ends.len())?;
        let among = |names: &NameList| ends.iter().map(|end| names.find(end)).collect::<Option<List<_>>>();
        let position = |end| numbers::whole(end).filter(|&position| position < count.min(MAX_VERTICES as usize) as u64);
        if let Some(vertices) = among(&self.nodes.ids).filter(|_| self.has_ids || !self.has_worded_ends) {
            return Ok(vertices);
        }
        let positions = ends.iter().map(|end| Some(position(end)? as Vertex)).collect::<Option<List<_>>>();
        for labels in self.nodes.labels.iter().filter(|_| self.has_worded_ends || positions.is_none()) {
            if let Some(vertices) = labels.as_names(count, |_| None::<&[u8]>, ticker)?.as_ref().and_then(among) {
                return Ok(vertices);
            }
        }
        if let Some(vertices) = positions.filter(|_| !self.has_worded_ends || !self.has_ids) {
            let notice = "the ends of the edges are not all ids, and were read as positions in the list of nodes";
            self.nodes.doubts.extend(self.has_numeric_ids.then(|| notice.into()));
            return Ok(vertices);
        }
        if count > 0 && (!self.has_ids || !self.has_numeric_ids && !self.has_worded_ends) {
            return Err("the ends of the edges are neither the ids, the positions nor the names of the nodes".into());
        }
        self.nodes.is_informal = count == 0;
        ends.iter().map(|end| self.nodes.mention(end)).collect()
    }
}
