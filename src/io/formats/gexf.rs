//! GEXF, the XML of Gephi. Nested nodes belong to the one graph.

use std::ops::ControlFlow;

use super::xml::{self, Element, Visitor};
use crate::error::Result;
use crate::io::draft::{Declared, Draft, LabelRank, Way};
use crate::io::text::flaw::Flaw;
use crate::io::text::lines::{Lines, excerpt};

/// The ends, the type, and all that speak of time.
const EDGE_ATTRIBUTES: [&str; 10] =
    ["source", "target", "type", "start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"];

#[derive(Clone, Copy)]
enum Place {
    Root,
    /// The graph, a list of nodes or edges, or a node, which may have lists of its own.
    Graph,
    Edge,
    Other,
}

#[derive(Default)]
struct Gexf {
    graph: Declared,
    /// That of an edge without a type, once the graph has begun.
    usual: Option<Way>,
    /// Whether some edge lasts only for a time.
    has_times: bool,
}

pub(crate) fn read(lines: &mut Lines<'_>) -> Result<Draft> {
    let mut file = Gexf::default();
    xml::walk(lines, &mut file)?;
    if file.usual.is_none() {
        return Err(lines.fault("there is no <graph> element"));
    }
    file.graph.doubts.extend(
        file.has_times.then(|| "the graph changes over time, and the edges of all times were taken together".into()),
    );
    file.graph.into_draft(lines)
}

/// What the type of an edge means, or `otherwise` if it has none.
fn way(kind: Option<&str>, otherwise: Way) -> Result<Way, Flaw> {
    let Some(kind) = kind.filter(|kind| !kind.eq_ignore_ascii_case("mixed")) else { return Ok(otherwise) };
    match Way::called(kind.as_bytes()) {
        Way::Unsaid => Err(format!("{} is not a type of edge", excerpt(kind.as_bytes())).into()),
        way => Ok(way),
    }
}

impl Visitor for Gexf {
    type Place = Place;
    const HOME: &str = "gexf.net";

    fn open(&mut self, parent: Option<Place>, element: &Element<'_>) -> Result<ControlFlow<(), Place>, Flaw> {
        let place = match (parent, element.name()) {
            (None, "gexf") => Place::Root,
            (None, _) => return Err("the outermost element is not <gexf>".into()),
            (Some(Place::Root), "graph") if self.usual.is_some() => return Err(Flaw::several_graphs()),
            (Some(Place::Root), "graph") => {
                let [default] = element.attributes(["defaultedgetype"])?;
                let usual = way(default.as_deref(), Way::Undirected)?;
                (self.graph.is_directed, self.usual) = (usual == Way::Arc, Some(usual));
                Place::Graph
            }
            (Some(Place::Root), name @ ("nodes" | "edges")) => {
                return Err(format!("<{name}> stands outside a <graph>").into());
            }
            (Some(Place::Graph), "nodes" | "edges") => Place::Graph,
            (Some(Place::Graph), "node") => {
                let [id, label] = element.attributes(["id", "label"])?;
                let vertex = self.graph.declare(element.needs("id", &id)?)?;
                label.inspect(|label| self.graph.label(vertex, LabelRank::First, label.as_bytes()));
                Place::Graph
            }
            (Some(Place::Graph), "edge") => {
                let [source, target, kind, times @ ..] = element.attributes(EDGE_ATTRIBUTES)?;
                let ends = [element.needs("source", &source)?, element.needs("target", &target)?];
                self.graph.add_edge(ends, way(kind.as_deref(), self.usual.unwrap_or(Way::Undirected))?)?;
                self.has_times |= times.iter().any(Option::is_some);
                Place::Edge
            }
            (Some(Place::Edge), "spells" | "slices") => {
                self.has_times = true;
                Place::Other
            }
            _ => Place::Other,
        };
        Ok(ControlFlow::Continue(place))
    }
}
