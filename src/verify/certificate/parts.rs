//! Checks the parts of a certificate against the input graph: their form, and then every cycle.
//!
//! A plain graph is split at its bridges. In each piece, the cycles through the vertices of the first
//! part present are checked; then those vertices go, and what is left is split again.

use super::Certificate;
use super::adjacency::Adjacency;
use super::bridges::Splitter;
use super::labels::Search;
use super::net::{Net, Node, first_vertex, is_source};
use super::prices::Ledger;
use super::quotient::Quotient;
use super::search;
use crate::error::{Error, Result};
use crate::graph::{Graph, Problem, Variants, Vertex};
use crate::runtime::{List, Ticker};

/// In place of the index of a part, and after all of them.
const NO_PART: usize = usize::MAX;

/// Fails if a cycle is too cheap in the first part that it meets. If the parts `are_all`, it also fails if a cycle meets none.
pub(super) fn check(
    problem: Problem<'_>,
    certificate: &Certificate,
    are_all: bool,
    name: &dyn Fn(Vertex) -> String,
    ticker: &mut Ticker<'_>,
) -> Result<()> {
    let part_of = parts_by_element(problem, certificate, name).map_err(Error::Verification)?;
    let cheap = match problem.variants() {
        Variants::PLAIN => cheap_plain_cycle(problem.graph, certificate, &part_of, are_all, ticker)?,
        _ => cheap_cycle(problem, certificate, are_all, ticker)?,
    };
    let Some(nodes) = cheap else { return Ok(()) };
    let elements = nodes.iter().copied().filter(|&node| (node as usize) < part_of.len()).collect();
    Err(does_not_hold(problem, ("cycle", &nodes), &fault_of(elements, certificate, &part_of), name))
}

fn cheap_cycle(
    problem: Problem<'_>,
    certificate: &Certificate,
    are_all: bool,
    ticker: &mut Ticker<'_>,
) -> Result<Option<List<Node>>> {
    let net = Net::of(problem);
    let (mut search, ledger) =
        (Search::new(&net, |node| is_source(problem, node)), Ledger::new(net.node_count(), certificate.parts()));
    for part in certificate.parts() {
        if let Some(cycle) = search.cheap_cycle(part.vertices().collect(), (&ledger, part.denominator), ticker)? {
            return Ok(Some(cycle));
        }
    }
    Ok(if are_all { search.any_cycle(ticker)? } else { None })
}

/// The part that names each vertex, or each edge.
fn parts_by_element(
    problem: Problem<'_>,
    certificate: &Certificate,
    name: &dyn Fn(Vertex) -> String,
) -> Result<List<usize>, String> {
    let (graph, is_by_edges) = (problem.graph, problem.is_by_edges());
    let (count, one, many) =
        if is_by_edges { (graph.edge_count(), "edge", "edges") } else { (graph.vertex_count(), "vertex", "vertices") };
    let name =
        |element: u32| if is_by_edges { graph.edges()[element as usize].map(name).join(" ") } else { name(element) };
    let mut part_of = list![NO_PART; count as usize];
    for (index, part) in certificate.parts().enumerate() {
        for (position, v) in part.vertices().enumerate() {
            let Some(known) = part_of.get_mut(v as usize) else {
                return Err(format!("the certificate has {one} {v}, but the graph has {count} {many}"));
            };
            if !is_by_edges && graph.is_shared(v) {
                return Err(format!("the certificate has vertex {} in a part, but it is shared", name(v)));
            }
            match std::mem::replace(known, index) {
                NO_PART => {}
                other if other != index => {
                    let (first, second) = (other + 1, index + 1);
                    return Err(format!(
                        "the certificate has {one} {} in both part {first} and part {second}",
                        name(v)
                    ));
                }
                _ if position < part.prices.len() => {
                    return Err(format!("the certificate gives {one} {} two prices", name(v)));
                }
                _ => {}
            }
        }
    }
    Ok(part_of)
}

fn cheap_plain_cycle(
    graph: &Graph,
    certificate: &Certificate,
    part_of: &[usize],
    are_all: bool,
    ticker: &mut Ticker<'_>,
) -> Result<Option<List<Vertex>>> {
    let adjacency = Adjacency::new(part_of.len(), graph.edges());
    let ledger = Ledger::new(part_of.len(), certificate.parts());
    let (mut splitter, mut quotient) = (Splitter::new(&adjacency), Quotient::new(&adjacency));
    let mut pieces = List::new();
    splitter.split(&(0..graph.vertex_count()).collect::<List<_>>(), &mut pieces);
    while let Some(mut piece) = pieces.pop() {
        ticker.tick(piece.iter().map(|&v| 4 + 4 * adjacency.neighbors(v).len()).sum())?;
        let first = piece.iter().map(|&v| part_of[v as usize]).min().unwrap_or(NO_PART);
        // Where no part is present, any vertex has a cycle through it, which costs 0.
        let (named, denominator) = match first {
            NO_PART if !are_all => continue,
            NO_PART => (list![piece[0]], 1),
            _ => {
                let named = piece.iter().copied().filter(|&v| part_of[v as usize] == first);
                (named.collect(), certificate.part(first).denominator)
            }
        };
        let (node_count, edges) = quotient.contract(&piece, &named);
        if let Some(walk) = search::cheap_walk(edges, &ledger.of_nodes(&named, node_count, denominator), ticker)? {
            // No two regions are adjacent, so the smaller of the first two nodes is a named vertex.
            let cycle = quotient.lift(named[walk[0].min(walk[1]) as usize], walk);
            return cycle.map(Some).ok_or_else(|| Error::Internal("a cheap walk holds no cycle".into()));
        }
        quotient.release(&piece);
        piece.retain(|&v| part_of[v as usize] != first);
        splitter.split(&piece, &mut pieces);
    }
    Ok(None)
}

/// What is wrong with a cycle that has these `elements`.
fn fault_of(mut elements: List<u32>, certificate: &Certificate, part_of: &[usize]) -> String {
    match elements.iter().map(|&v| part_of[v as usize]).min().unwrap_or(NO_PART) {
        NO_PART => "has no price in any part".into(),
        index => {
            let part = certificate.part(index);
            elements.sort_unstable();
            let price = part.price_of(|v| elements.binary_search(&v).is_ok());
            format!("costs {price} in part {}, less than its denominator {}", index + 1, part.denominator)
        }
    }
}

/// The error for a cycle, a chain or a path through `nodes` that has a `fault`.
pub(super) fn does_not_hold(
    problem: Problem<'_>,
    (kind, nodes): (&str, &[Node]),
    fault: &str,
    name: &dyn Fn(Vertex) -> String,
) -> Error {
    /// A message lists no more nodes than this.
    const LISTED: usize = 1000;
    let vertex = |node: Node| node.checked_sub(first_vertex(problem));
    let edge = |id: Node| format!("({})", problem.graph.edges()[id as usize].map(name).join(" "));
    // A whole route of the input has vertices and edges in turn, and its vertices say enough.
    let is_whole = 2 * nodes.iter().filter_map(|&node| vertex(node)).count() >= nodes.len() && kind != "path between";
    let mut shown = nodes.iter().copied().filter(|&node| !is_whole || vertex(node).is_some());
    let label = |node| vertex(node).map_or_else(|| edge(node), name);
    let mut names = shown.by_ref().take(LISTED).map(label).collect::<Vec<_>>().join(" ");
    if let more @ 1.. = shown.count() {
        names += &format!(" and {more} more {}", if is_whole { "vertices" } else { "nodes" });
    }
    Error::Verification(format!("the certificate does not hold: the {kind} {names} {fault}"))
}
