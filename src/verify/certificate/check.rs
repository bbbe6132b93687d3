//! Checks a certificate against the input graph: its form, its sum, and then every cycle.
//!
//! The graph is split at its bridges. In each piece, the cycles through the vertices of the first
//! part present are checked; then those vertices go, and what is left is split again.

use super::adjacency::Adjacency;
use super::pieces::Splitter;
use super::prices::Ledger;
use super::quotient::Quotient;
use super::search;
use super::{Certificate, Claim, variants};
use crate::error::{Error, Result};
use crate::graph::{Constraints, Graph, Problem, Vertex};
use crate::runtime::{List, memory};

/// In place of the index of a part, and after all of them.
const NO_PART: usize = usize::MAX;

/// Checks that `certificate` holds for `graph`, and returns the upper bound that it proves.
///
/// The check uses integers alone, and nothing of the solver. If a cycle is too cheap, the
/// [`Error::Verification`] lists it, calling each vertex `name(vertex)`. A certificate without
/// sets takes at most one shortest-path search for each vertex; sets can take exponential time.
///
/// ```
/// use cyclepack::{Graph, Solver, verify};
///
/// let mut graph = Graph::from_edges(5, [(0, 1), (1, 2), (2, 0), (3, 4)])?;
/// let solution = Solver::new().set_certify(true).solve(&graph)?;
/// let certificate = solution.certificate().expect("it was asked for");
/// assert_eq!(verify::check_certificate(&graph, certificate, |v| v.to_string()), Ok(1));
///
/// graph.add_edge(3, 4)?;
/// assert!(verify::check_certificate(&graph, certificate, |v| v.to_string()).is_err());
/// # Ok::<(), cyclepack::Error>(())
/// ```
pub fn check_certificate(graph: &Graph, certificate: &Certificate, name: impl Fn(Vertex) -> String) -> Result<u32> {
    check_certificate_under(graph, Constraints::default(), certificate, name)
}

/// As [`check_certificate`], with a length cap or for edge-disjoint cycles. Both refuse a certificate that was made
/// for any other problem, even one whose bound would hold.
pub fn check_certificate_under(
    graph: &Graph,
    constraints: Constraints,
    certificate: &Certificate,
    name: impl Fn(Vertex) -> String,
) -> Result<u32> {
    memory::guard(|| check(Problem { graph, constraints }, certificate, &name))?
}

fn check(problem: Problem<'_>, certificate: &Certificate, name: &dyn Fn(Vertex) -> String) -> Result<u32> {
    let (own, asked) = (&certificate.claim, Claim::of(problem));
    if *own != asked {
        let (own, asked) = (own.to_string(), asked.to_string());
        let other = if own == asked { "these shared vertices" } else { &asked };
        return Err(Error::Verification(format!("the certificate is for {own}, and not for {other}")));
    }
    let part_of = parts_by_element(problem, certificate, name).map_err(Error::Verification)?;
    let cheap = if problem.variants() == crate::graph::Variants::PLAIN {
        cheap_cycle(problem.graph, certificate, &part_of)?.map(|cycle| (cycle.clone(), cycle))
    } else {
        variants::cheap_cycle(problem, certificate)
    };
    if let Some((cycle, elements)) = cheap {
        return Err(Error::Verification(describe(&cycle, elements, certificate, &part_of, name)));
    }
    let (claimed, implied) = (certificate.upper_bound(), certificate.implied_bound());
    if implied != u128::from(claimed) {
        return Err(Error::Verification(format!(
            "the certificate claims the bound {claimed}, but its prices give {implied}"
        )));
    }
    Ok(claimed)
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

/// A cycle that is too cheap in the first part that it meets, or that meets none.
fn cheap_cycle(graph: &Graph, certificate: &Certificate, part_of: &[usize]) -> Result<Option<List<Vertex>>> {
    let adjacency = Adjacency::new(part_of.len(), graph.edges());
    let ledger = Ledger::new(part_of.len(), certificate.parts());
    let (mut splitter, mut quotient) = (Splitter::new(&adjacency), Quotient::new(&adjacency));
    let mut pieces = List::new();
    splitter.split(&(0..graph.vertex_count()).collect::<List<_>>(), &mut pieces);
    while let Some(mut piece) = pieces.pop() {
        let first = piece.iter().map(|&v| part_of[v as usize]).min().unwrap_or(NO_PART);
        // Where no part is present, any vertex has a cycle through it, which costs 0.
        let (named, denominator) = match first {
            NO_PART => (list![piece[0]], 1),
            _ => {
                let named = piece.iter().copied().filter(|&v| part_of[v as usize] == first);
                (named.collect(), certificate.part(first).denominator)
            }
        };
        let (node_count, edges) = quotient.contract(&piece, &named);
        if let Some(walk) = search::cheap_walk(edges, &ledger.of_nodes(&named, node_count, denominator)) {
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

/// `elements` are the vertices of `cycle`, or its edges.
fn describe(
    cycle: &[Vertex],
    mut elements: List<u32>,
    certificate: &Certificate,
    part_of: &[usize],
    name: &dyn Fn(Vertex) -> String,
) -> String {
    /// A message lists no more vertices than this.
    const LISTED: usize = 1000;
    let mut names = cycle.iter().take(LISTED).map(|&v| name(v)).collect::<Vec<_>>().join(" ");
    if cycle.len() > LISTED {
        names += &format!(" and {} more vertices", cycle.len() - LISTED);
    }
    let fault = match elements.iter().map(|&v| part_of[v as usize]).min().unwrap_or(NO_PART) {
        NO_PART => "has no price in any part".into(),
        index => {
            let part = certificate.part(index);
            elements.sort_unstable();
            let price = part.price_of(|v| elements.binary_search(&v).is_ok());
            format!("costs {price} in part {}, less than its denominator {}", index + 1, part.denominator)
        }
    };
    format!("the certificate does not hold: the cycle {names} {fault}")
}
