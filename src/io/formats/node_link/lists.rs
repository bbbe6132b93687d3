//! The nodes and edges of a JSON file. What the ends refer to is clear only once both lists are
//! whole: the ids of nodes, their positions, or their names.

use super::hints::Hint;
use super::item::Item;
use super::values::Kind;
use crate::graph::{MAX_VERTICES, Vertex};
use crate::io::ReadOptions;
use crate::io::draft::{Declared, Evidence, LabelRank, Sign, Values, Way, Ways};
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
    /// What the file declares beside these lists.
    declared: Way,
    is_of_graphlib: bool,
    pub(super) hint: Hint,
    pub(super) values: Values,
    pub(super) is_simple: bool,
    /// Why the lists are of no use. Those in an attribute of the graph may be anything.
    pub(super) flaw: Option<Flaw>,
}

impl Lists {
    pub(super) fn new(options: &ReadOptions) -> Self {
        let mut lists = Self { values: Values::new(options), ..Self::default() };
        lists.values.has_no_lines = true;
        lists
    }

    /// `key` is the node's, if the nodes are an object and no list.
    pub(super) fn add_node(&mut self, item: &Item, key: Option<&[u8]>) -> Result<(), Flaw> {
        let (position, mut digits) = (self.nodes.ids.len(), itoa::Buffer::new());
        let id = key.or(item.id());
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
        let ends = item.ends().ok_or_else(|| match item.has_lists {
            true => Flaw::list_of_graphs(),
            false => format!("edge {number} lacks a source or a target").into(),
        })?;
        self.is_of_graphlib |= number == 1 && item.is_of_graphlib();
        self.has_worded_ends |= ends.iter().any(|end| end.kind != Some(Kind::Number));
        if item.has_third_name && self.nodes.doubts.is_empty() {
            self.nodes.doubts.push(format!("edge {number} lists more than two names, and the others were ignored"));
        }
        if let Some(row) = self.values.begin(number as u64) {
            item.attributes(ends).for_each(|(key, value)| self.values.set(row, key, value));
        }
        let (way, sign) = item.way();
        self.edges.add_edge(ends.map(|end| &end.text[..]), Way::Unsaid).map(|()| self.edges.links.show(way, sign))
    }

    pub(super) fn evidence(&mut self) -> &mut Evidence {
        &mut self.edges.links.evidence
    }

    /// Notes a word on the direction of the graph. Only under `type` is "mixed" one: the edges are arcs unless they say otherwise.
    pub(super) fn declare(&mut self, key: &[u8], value: &[u8]) {
        let way = match (key, value) {
            (b"directed", b"true" | b"1") | (b"type", b"directed" | b"mixed") => Way::Arc,
            (b"directed", b"false" | b"0") | (b"type", b"undirected") => Way::Undirected,
            _ => Way::Unsaid,
        };
        self.declared = way.or(self.declared);
        let shown = if key == b"type" { Way::called(value) } else { Way::flagged(value) };
        self.evidence().state(shown);
    }

    /// What the file declares for these lists. Graphlib's graphs are directed unless they say otherwise.
    pub(super) fn declared(&self) -> Way {
        self.declared.or(if self.is_of_graphlib { Way::Arc } else { Way::Unsaid })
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
        let declared = self.declared();
        let Self { nodes: mut graph, edges: Declared { mut links, .. }, .. } = self;
        for edge in &mut links.edges {
            ticker.tick(1)?;
            *edge = edge.map(|end| vertices[end as usize]);
        }
        // In a directed graph, an edge's own flag is a declaration.
        if declared == Way::Arc && links.evidence.sign == Sign::Flags {
            links
                .evidence
                .each
                .iter_mut()
                .filter(|ways| ways.shown == Way::Undirected)
                .for_each(|ways| *ways = Ways { declared: Way::Undirected, shown: Way::Unsaid });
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
