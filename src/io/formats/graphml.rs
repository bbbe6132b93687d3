//! GraphML. The nodes and edges of nested graphs belong to the one graph, and ports are ignored.

use std::ops::ControlFlow;

use super::xml::{self, Element, Visitor};
use crate::error::Result;
use crate::graph::Vertex;
use crate::io::draft::{Declared, Draft, LabelRank, Way};
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Lines, excerpt};
use crate::runtime::List;

#[derive(Clone, Copy)]
enum Place {
    Root,
    Graph {
        is_directed: bool,
    },
    Node(Vertex),
    Edge,
    Label(Vertex, LabelRank),
    /// Anything else, with all that is in it. Data may hold any XML, even a `<node>`.
    Other,
}

#[derive(Default)]
struct GraphMl {
    graph: Declared,
    has_graph: bool,
    /// The ids of the keys for a node's `name` and `label`.
    keys: [Option<String>; 2],
    label: List<u8>,
}

pub(crate) fn read(lines: &mut Lines<'_>) -> Result<Draft> {
    let mut file = GraphMl::default();
    xml::walk(lines, &mut file)?;
    if !file.has_graph {
        return Err(lines.fault("there is no <graph> element"));
    }
    file.graph.into_draft(lines)
}

/// Whether `value` means directed, or `otherwise` if there is none.
fn is_directed(value: Option<&str>, otherwise: bool) -> Result<bool, Flaw> {
    match value.map(|value| value.trim().to_ascii_lowercase()).as_deref() {
        None => Ok(otherwise),
        Some("directed" | "true" | "1") => Ok(true),
        Some("undirected" | "false" | "0") => Ok(false),
        Some(other) => Err(format!("{} says neither directed nor undirected", excerpt(other.as_bytes())).into()),
    }
}

impl Visitor for GraphMl {
    type Place = Place;
    const HOME: &str = "graphml.graphdrawing.org";

    fn open(&mut self, parent: Option<Place>, element: &Element<'_>) -> Result<ControlFlow<(), Place>, Flaw> {
        let place = match (parent, element.name()) {
            (None, "graphml") => Place::Root,
            (None, _) => return Err("the outermost element is not <graphml>".into()),
            (Some(Place::Root), "key") => {
                let [id, domain, name] = element.attributes(["id", "for", "attr.name"])?;
                let rank = ["name", "label"].iter().position(|&wanted| name.as_deref() == Some(wanted));
                if let (Some(rank), None | Some("node" | "all")) = (rank, domain.as_deref()) {
                    self.keys[rank] = id.map(Into::into);
                }
                Place::Other
            }
            (Some(Place::Root), "graph") if self.has_graph => return Err(Flaw::several_graphs()),
            (Some(Place::Root | Place::Node(_) | Place::Edge), "graph") => {
                let [default] = element.attributes(["edgedefault"])?;
                let is_directed = is_directed(default.as_deref(), self.graph.is_directed)?;
                self.graph.is_directed |= is_directed && !self.has_graph;
                self.has_graph = true;
                Place::Graph { is_directed }
            }
            (Some(Place::Graph { .. }), "node") => {
                let [id] = element.attributes(["id"])?;
                Place::Node(self.graph.declare(element.needs("id", &id)?)?)
            }
            (Some(Place::Graph { is_directed: default }), "edge") => {
                let [source, target, directed] = element.attributes(["source", "target", "directed"])?;
                let ends = [element.needs("source", &source)?, element.needs("target", &target)?];
                self.graph.add_edge(ends, Way::of(is_directed(directed.as_deref(), default)?))?;
                Place::Edge
            }
            (Some(Place::Graph { .. }), "hyperedge") => return Err(Flaw::hypergraph()),
            (Some(Place::Graph { .. } | Place::Node(_)), "locator") => {
                return Err("a <locator> says that part of the graph is in another file, which is not fetched".into());
            }
            (Some(Place::Root | Place::Node(_) | Place::Edge), name @ ("node" | "edge")) => {
                return Err(format!("a <{name}> stands outside a <graph>").into());
            }
            (Some(Place::Graph { .. }), name) if !matches!(name, "data" | "desc") && self.graph.doubts.is_empty() => {
                self.graph
                    .doubts
                    .push(format!("the element {} is not GraphML, and was ignored", excerpt(name.as_bytes())));
                Place::Other
            }
            (Some(Place::Node(vertex)), "data") if self.keys.iter().any(Option::is_some) => {
                let [key] = element.attributes(["key"])?;
                let mut ranks = [LabelRank::First, LabelRank::Second].into_iter();
                let rank = ranks.find(|&rank| key.is_some() && self.keys[rank as usize].as_deref() == key.as_deref());
                rank.map_or(Place::Other, |rank| Place::Label(vertex, rank))
            }
            _ => Place::Other,
        };
        Ok(ControlFlow::Continue(place))
    }

    fn text(&mut self, place: Place, text: &str) {
        if let Place::Label(..) = place {
            self.label.extend_from_slice(text.as_bytes());
        }
    }

    fn close(&mut self, place: Place) {
        if let Place::Label(vertex, rank) = place {
            self.graph.label(vertex, rank, &self.label);
            self.label.clear();
        }
    }
}
