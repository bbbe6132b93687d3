//! The certificate where only cycles count: a part for each component that prices settle, and a piece for each other one.

use super::super::driver::Driver;
use super::arguments::{Argument, Arguments, begin_piece};
use crate::cycles::dual::Dual;
use crate::error::Result;
use crate::graph::{Direction, Measure, Network, Problem, Vertex};
use crate::runtime::{Budget, List, memory};
use crate::stage::{Part, Split};
use crate::verify::{Certificate, Claim, Keyword, Steps};

/// The first part holds the vertices that count for a whole cycle each: those of the cycles that the reductions took, and
/// feedback sets. Every other cycle lies over one component, so each of those is rounded down by itself.
pub(super) fn lift(split: &Split<'_>, arguments: &Arguments, driver: &Driver<'_>, budget: &Budget<'_>) -> Certificate {
    let (mut certificate, kernel, model) = (Certificate::default(), &split.kernel, &driver.model);
    // Where cycles share no edge, a certificate numbers its nodes as the model does.
    let of_model = |node: Vertex| if driver.problem.is_by_edges() { node } else { model.element(node) };
    let name = |part: &Part<'_>, v: Vertex| {
        let own = part.vertices.get(v as usize).unwrap_or_else(|| &part.junctions[v as usize - part.vertices.len()]);
        of_model(kernel.origin(*own))
    };
    let best: List<_> = split
        .parts
        .iter()
        .enumerate()
        .map(|(index, part)| (part, arguments.best(index, &part.graph, budget)))
        .collect();
    let is_whole = |dual: &Dual| dual.denominator == 1 && dual.cuts.is_empty();
    let mut whole: List<_> = kernel.taken_vertices().iter().map(|&v| (of_model(v), 1)).collect();
    for (part, argument) in &best {
        if let Argument::Prices(dual) = argument
            && is_whole(dual)
        {
            whole.extend(priced(dual).map(|(v, price)| (name(part, v), price)));
        }
    }
    if !whole.is_empty() {
        certificate.begin_part(1);
        whole.iter().for_each(|&(v, price)| certificate.add_price(v, price));
    }
    for (part, argument) in &best {
        let name = |v: Vertex| name(part, v);
        match argument {
            Argument::Prices(dual) if is_whole(dual) => {}
            Argument::Prices(dual) => {
                certificate.begin_part(dual.denominator);
                priced(dual).for_each(|(v, price)| certificate.add_price(name(v), price));
                for (cut, price) in &dual.cuts {
                    certificate.add_set(cut.divisor.into(), *price, cut.members.iter().map(|&v| name(v)));
                }
            }
            Argument::Cases(_) => {
                write_kernel(&mut certificate.steps, &part.graph, name);
                argument.write(&mut certificate.steps, name);
            }
        }
    }
    certificate.claiming(kernel.taken() + best.iter().map(|(_, argument)| argument.bound() as u32).sum::<u32>())
}

fn priced(dual: &Dual) -> impl Iterator<Item = (Vertex, u64)> {
    (0..).zip(dual.prices.iter().copied()).filter(|&(_, price)| price > 0)
}

/// Begins a piece that states `graph`.
fn write_kernel(steps: &mut Steps, graph: &Network, name: impl Fn(Vertex) -> u32) {
    begin_piece(steps, &graph.vertices().map(&name).collect::<List<_>>());
    for u in graph.nodes() {
        for (v, length) in graph.links(u, Direction::Out).iter().filter(|&(v, _)| graph.is_directed() || u < v) {
            steps.push(Keyword::Link, graph.cap().map(|_| i64::from(length)).as_slice(), &[name(u), name(v)]);
        }
    }
}

/// Turns a `certificate` for the graph of `problem` [without its sources](crate::Graph::without_sources) into one for `problem`.
pub(in crate::solve) fn restore_sources(certificate: &mut Certificate, problem: Problem<'_>) {
    let graph = problem.graph;
    if problem.is_by_edges() {
        let is_kept = |&id: &u32| !graph.edges()[id as usize].iter().any(|&v| graph.is_source(v));
        let kept: List<u32> = (0..graph.edge_count()).filter(is_kept).collect();
        let dropped = graph.edge_count() - kept.len() as u32;
        certificate.rename(|node| kept.get(node as usize).copied().unwrap_or(node + dropped));
    }
    certificate.claim = Claim::of(problem, &[Measure::CYCLES]);
}

/// The certificate that was `made`, or else one that needs no kernel. It is not held to the memory limit.
pub(in crate::solve) fn finish(problem: Problem<'_>, made: Option<Certificate>) -> Result<Box<Certificate>> {
    let finish = || {
        let mut certificate = made.unwrap_or_else(|| cover(problem));
        certificate.claim = Claim::of(problem, &[Measure::CYCLES]);
        Box::new(certificate)
    };
    Ok(memory::metered(None, || memory::guard(finish))?)
}

/// For when there is no time or memory for a kernel: every edge if cycles share none, and
/// otherwise an end of every edge that has one to itself.
fn cover(problem: Problem<'_>) -> Certificate {
    let (graph, mut certificate, mut count) = (problem.graph, Certificate::default(), 0);
    let mut chosen = list![0u64; graph.vertex_count().div_ceil(64) as usize];
    certificate.begin_part(1);
    for (&[u, v], id) in graph.edges().iter().zip(0..) {
        let is_met = [u, v].iter().any(|&end| chosen[end as usize / 64] >> (end % 64) & 1 == 1);
        let end = [v, u].into_iter().find(|&end| !is_met && !problem.shares(end));
        end.inspect(|&end| chosen[end as usize / 64] |= 1 << (end % 64));
        if let Some(element) = end.or(problem.is_by_edges().then_some(id)) {
            certificate.add_price(element, 1);
            count += 1;
        }
    }
    certificate.claiming(count)
}
