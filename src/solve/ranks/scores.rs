//! The cycles and chains that a score stage allows, with their values.

use std::cmp::Ordering;

use crate::cycles::dual::PriceCalculator;
use crate::cycles::fingerprint;
use crate::error::{Error, Result};
use crate::graph::{CycleList, EdgeId, MOST_OBJECTIVES, Measure, Network, Packing, Problem, Vertex, is_gain};
use crate::runtime::{Budget, Interrupted, List, Table, Ticker};
use crate::search::Portfolio;
use crate::solve::options::Options;
use crate::stage::Split;

/// Only those that make a packing better. Each has a number, from 0.
pub(super) struct Scores {
    pub(super) vertices: CycleList,
    pub(super) edges: CycleList,
    /// What each has to itself, ascending: its edges, or its vertices that are not shared.
    elements: CycleList,
    objective_count: usize,
    values: List<i64>,
    /// Whether each may still be needed for a best packing.
    is_live: List<bool>,
    /// The best one with each fingerprint of elements.
    best: Table<u64, u32>,
    /// Those that the last network lists, in order.
    listed: List<u32>,
    /// The best packing so far.
    pub(super) chosen: List<u32>,
}

impl Scores {
    pub(super) fn new(objective_count: usize) -> Self {
        let [vertices, edges, elements] = [(); 3].map(|()| CycleList::new());
        let (values, is_live, best, listed, chosen) = Default::default();
        Self { vertices, edges, elements, objective_count, values, is_live, best, listed, chosen }
    }

    /// The number of things that a route may have to itself.
    fn element_count(problem: Problem<'_>) -> usize {
        (if problem.is_by_edges() { problem.graph.edge_count() } else { problem.graph.vertex_count() }) as usize
    }

    pub(super) fn values(&self, number: u32) -> &[i64] {
        &self.values[number as usize * self.objective_count..][..self.objective_count]
    }

    pub(super) fn elements(&self, number: u32) -> &[Vertex] {
        self.elements.cycle(number as usize)
    }

    pub(super) fn live(&self) -> impl Iterator<Item = u32> {
        (0..self.is_live.len() as u32).filter(|&number| self.is_live[number as usize])
    }

    /// Keeps a route, unless it gains nothing or one on the same elements is as good. Returns its number if it does.
    pub(super) fn add(
        &mut self,
        problem: Problem<'_>,
        vertices: &[Vertex],
        edges: &[EdgeId],
        values: &[i64],
    ) -> Option<u32> {
        if !is_gain(values) {
            return None;
        }
        let own = vertices.iter().copied().filter(|&v| !problem.shares(v));
        let mut elements: List<u32> = if problem.is_by_edges() { edges.into() } else { own.collect() };
        elements.sort_unstable();
        let (number, key) = (self.is_live.len() as u32, fingerprint(&elements));
        let rival = self.best.get(&key).copied().filter(|&rival| *self.elements(rival) == *elements);
        if rival.is_some_and(|rival| self.values(rival) >= values) {
            return None;
        }
        self.vertices.push(vertices);
        self.edges.push(edges);
        self.elements.push(&elements);
        self.values.extend_from_slice(values);
        // A lack of memory may end this anywhere, so a route counts only from here on.
        self.is_live.push(true);
        rival.into_iter().for_each(|rival| self.is_live[rival as usize] = false);
        self.best.insert(key, number);
        Some(number)
    }

    /// Those routes as a packing of the input, with its edges.
    pub(super) fn packing(&self, numbers: &[u32]) -> (Packing, List<EdgeId>) {
        let (mut packing, mut of_cycles, mut of_chains) = (Packing::new(), List::new(), List::new());
        for &number in numbers {
            let (vertices, edges) = (self.vertices.cycle(number as usize), self.edges.cycle(number as usize));
            if edges.len() < vertices.len() {
                packing.push_chain(vertices.iter().copied());
                of_chains.extend_from_slice(edges);
            } else {
                let smallest = (0..vertices.len()).min_by_key(|&place| vertices[place]).unwrap_or(0);
                packing.push_from_smallest(vertices.iter().copied());
                of_cycles.extend(edges[smallest..].iter().chain(&edges[..smallest]).copied());
            }
        }
        of_cycles.extend_from_slice(&of_chains);
        (packing, of_cycles)
    }

    /// Frees what only [`add`](Self::add) needs.
    pub(super) fn close(&mut self) {
        self.best = Table::new();
    }

    /// For each objective, a number that no packing exceeds, with all signs left off if it is `unsigned`.
    pub(super) fn most(&self, problem: Problem<'_>, unsigned: bool) -> Vec<u128> {
        let most = |objective: usize| {
            let mut shares = list![0; Self::element_count(problem)];
            for number in self.live() {
                let (value, elements) = (self.values(number)[objective], self.elements(number));
                let value = if unsigned { value.unsigned_abs() } else { value.max(0) as u64 };
                let share = value.div_ceil(elements.len() as u64);
                elements.iter().for_each(|&own| shares[own as usize] = shares[own as usize].max(share));
            }
            shares.iter().copied().map(u128::from).sum()
        };
        (0..self.objective_count).map(most).collect()
    }

    /// Adds routes to the chosen ones, those first that earn most for each element.
    pub(super) fn greedy(&self, problem: Problem<'_>) -> List<u32> {
        let (mut packing, mut is_used) = (List::new(), list![false; Self::element_count(problem)]);
        let rate = |number: u32| (self.values(number)[0] as f64 / self.elements(number).len() as f64, number);
        let mut order: List<_> = self.live().map(rate).collect();
        order.sort_unstable_by(|a, b| b.0.partial_cmp(&a.0).unwrap_or(Ordering::Equal).then(a.1.cmp(&b.1)));
        for number in self.chosen.iter().copied().chain(order.iter().map(|own| own.1)) {
            if self.elements(number).iter().all(|&own| !is_used[own as usize]) {
                self.elements(number).iter().for_each(|&own| is_used[own as usize] = true);
                packing.push(number);
            }
        }
        packing
    }

    /// The network of the live routes with the first `ranks` objectives, and the chosen ones as a packing of it.
    pub(super) fn network(
        &mut self,
        problem: Problem<'_>,
        ranks: usize,
        budget: &Budget<'_>,
    ) -> Result<(Network, Packing), Interrupted> {
        self.chosen.iter().for_each(|&number| self.is_live[number as usize] = true);
        self.listed = self.live().collect();
        let (count, listed, mut packing) = (Self::element_count(problem), &self.listed, Packing::new());
        let values = (0..ranks).map(|rank| listed.iter().map(|&number| self.values(number)[rank]).collect()).collect();
        let network = Network::listing(count, listed.iter().map(|&number| self.elements(number)), values, budget)?;
        for &number in &self.chosen {
            let junction = (count + listed.partition_point(|&other| other < number)) as Vertex;
            packing.push(&[&[junction], self.elements(number)].concat());
        }
        Ok((network, packing))
    }

    /// The number of the route that has these `nodes` in the last network.
    pub(super) fn number(&self, problem: Problem<'_>, nodes: &[Vertex]) -> u32 {
        self.listed[nodes.iter().copied().max().unwrap_or(0) as usize - Self::element_count(problem)]
    }

    /// Once `split` of the last network is solved, leaves the later objectives only the routes that its prices allow in a
    /// best packing. Those are usually few.
    pub(super) fn drop_wasteful(
        &mut self,
        split: &Split<'_>,
        portfolio: &Portfolio,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let (first, mut values) = (split.kernel.graph().vertex_count(), [0; MOST_OBJECTIVES]);
        for (index, part) in split.parts.iter().enumerate() {
            let (Some(dual), graph) = (portfolio.proof(index), &part.graph) else { continue };
            let (mut calculator, limit) = (PriceCalculator::new(&dual), dual.waste_limit(part.board.value()));
            for junction in graph.junctions() {
                let values = &mut values[..graph.valued().links.len()];
                values.fill(0);
                graph.add_values(&[junction], values);
                if calculator.waste_of(graph.members(junction), values, limit) > limit {
                    self.is_live[self.listed[part.vertices[junction as usize] as usize - first] as usize] = false;
                }
                ticker.tick(8)?;
            }
        }
        Ok(())
    }
}

/// The objectives of a solve: those of its score stage, or else the solver's or the graph's.
pub(super) fn measures<'a>(options: &'a Options, problem: Problem<'a>) -> Result<Vec<Measure<'a>>> {
    let Some(scorer) = options.registry.scorer() else { return Measure::ranked(problem.graph, &options.objectives) };
    let refusal = match (scorer.stage.objectives(), &options.objectives[..]) {
        _ if problem.constraints.max_length.is_none() => "needs a length cap (max_length, or --max-length)",
        ([], asked) => return Measure::ranked(problem.graph, asked),
        (own, []) => {
            return Ok(own.iter().map(|(objective, decimals)| Measure::scored(objective, *decimals)).collect());
        }
        _ => "has objectives of its own, so no others can be given",
    };
    Err(Error::InvalidArgument(format!("the score stage {:?} {refusal}", scorer.name)))
}
