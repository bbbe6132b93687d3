//! GraphML. The nodes and edges of nested graphs belong to the one graph, and ports are ignored.

use std::ops::ControlFlow;

use super::xml::{self, Element, Visitor};
use crate::error::Result;
use crate::graph::Vertex;
use crate::io::draft::{Declared, Draft, LabelRank, Sign, Way};
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Lines, excerpt};
use crate::runtime::List;

type Meaning = fn(&[u8]) -> Way;

#[derive(Clone, Copy)]
enum Place {
    Root,
    Graph {
        is_directed: bool,
    },
    Node(Vertex),
    Edge,
    Label(Vertex, LabelRank),
    /// The data of an edge that says whether it is directed, with what its text means.
    Direction(Meaning),
    /// Other data of an edge, and all that is in it. yEd has its arrowheads there.
    Drawing,
    /// Anything else, with all that is in it. Data may hold any XML, even a `<node>`.
    Other,
}

#[derive(Default)]
struct GraphMl {
    graph: Declared,
    has_graph: bool,
    /// The ids of the keys for a node's `name` and `label`.
    keys: [Option<String>; 2],
    /// Those for an edge's `directed` and `type`.
    direction_keys: [Option<String>; 2],
    text: List<u8>,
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
                } else if let None | Some("edge" | "all") = domain.as_deref() {
                    match name.unwrap_or_default().to_ascii_lowercase().replace(['_', ' '], "").as_str() {
                        "directed" | "isdirected" => self.direction_keys[0] = id.map(Into::into),
                        "type" | "edgetype" => self.direction_keys[1] = id.map(Into::into),
                        _ => {}
                    }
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
            (Some(Place::Edge), "data") if self.direction_keys.iter().any(Option::is_some) => {
                let [key] = element.attributes(["key"])?;
                let meanings = self.direction_keys.iter().zip([Way::flagged as Meaning, Way::called]);
                let meaning = meanings.into_iter().find(|(own, _)| key.is_some() && own.as_deref() == key.as_deref());
                meaning.map_or(Place::Drawing, |(_, meaning)| Place::Direction(meaning))
            }
            (Some(Place::Drawing), name) if name.rsplit(':').next() == Some("Arrows") => {
                let heads =
                    element.attributes(["source", "target"])?.map(|head| head.is_some_and(|head| head != "none"));
                self.graph.links.show(Way::between(heads), Sign::Arrowheads);
                Place::Other
            }
            (Some(Place::Edge), "data") | (Some(Place::Drawing), _) => Place::Drawing,
            _ => Place::Other,
        };
        Ok(ControlFlow::Continue(place))
    }

    fn text(&mut self, place: Place, text: &str) {
        if let Place::Label(..) | Place::Direction(_) = place {
            self.text.extend_from_slice(text.as_bytes());
        }
    }

    fn close(&mut self, place: Place) {
        match place {
            Place::Label(vertex, rank) => self.graph.label(vertex, rank, &self.text),
            Place::Direction(meaning) => self.graph.links.show(meaning(self.text.trim_ascii()), Sign::Flags),
            _ => return,
        }
        self.text.clear();
    }
}
