//! The cycle LP without cuts, for callers who want it for its own sake: a fractional packing, and prices.
//!
//! Only the rules that keep the value of the LP are applied. A large component first gets the first-order method, so that a
//! limit finds every component with a narrow range. The simplex method then closes it.

use super::first_order::FirstOrder;
use super::relaxation::Relaxation;
use crate::cycles::dual::Dual;
use crate::graph::{Column, Columns, Component, CycleList, Network, Packing, Vertex};
use crate::reduce::{Rules, reduce};
use crate::runtime::{Budget, Interrupted, List, Ticker, memory, unpaused};

/// Vertices up to which the simplex method needs no help, and up to which it is tried at all.
const SMALL: usize = 300;
const MOST_FOR_SIMPLEX: usize = 50_000;
/// The parts of the bound within which the first-order method comes, on one component after the other.
const GAPS: [f64; 3] = [0.1, 0.01, 0.002];
/// What the integer prices may add to a solved LP: a part of its value, and a part of a typical route for each vertex.
const TOLERANCE: f64 = 1e-6;
const TOLERANCE_PER_VERTEX: f64 = 3e-7;

/// A solution in the nodes of a network, and in its units of value.
#[derive(Default)]
pub(crate) struct Relaxed {
    pub(crate) value: f64,
    pub(crate) bound: f64,
    pub(crate) is_solved: bool,
    /// Each with all its nodes.
    pub(crate) routes: CycleList,
    pub(crate) amounts: List<f64>,
    /// One for each vertex.
    pub(crate) prices: List<f64>,
}

/// The best that is known of one component.
struct Lp<'a> {
    graph: &'a Network,
    dual: Dual,
    columns: Columns,
    amounts: List<f64>,
    value: f64,
    method: Option<FirstOrder>,
}

/// Works until the `search` budget ends. It fails only if `budget` does, before there is a kernel or while it lifts.
pub(crate) fn relax(
    graph: &Network,
    seed: u64,
    search: &Budget<'_>,
    budget: &Budget<'_>,
) -> Result<Relaxed, Interrupted> {
    let kernel = reduce(graph, Rules::Certifiable, search)?;
    let components = kernel.graph().components(search)?;
    let mut parts: List<Lp<'_>> = components.iter().map(|component| Lp::new(&component.graph)).collect();
    // Whatever ends this, what has been found stands.
    _ = memory::guard(|| {
        let ticker = &mut search.ticker();
        for gap in GAPS {
            parts.iter_mut().try_for_each(|part| part.approach(gap, ticker))?;
        }
        parts.iter_mut().try_for_each(|part| part.finish(seed, ticker))
    });

    let (taken, mut routes) = (f64::from(kernel.taken()), Packing::new());
    let (amounts, prices) = (list![1.0; kernel.taken() as usize], list![0.0; graph.vertex_count()]);
    let mut relaxed = Relaxed { value: taken, bound: taken, is_solved: true, amounts, prices, ..Relaxed::default() };
    kernel.taken_vertices().iter().for_each(|&v| relaxed.prices[v as usize] = 1.0);
    for (part, Component { vertices, .. }) in parts.into_iter().zip(&components) {
        for (&v, &price) in vertices.iter().zip(&part.dual.prices) {
            relaxed.prices[kernel.origin(v) as usize] = price as f64 / part.dual.denominator as f64;
        }
        for Column { route, .. } in part.columns.columns() {
            routes.push_iter(route.iter().map(|&v| vertices[v as usize]));
        }
        relaxed.amounts.extend_from_slice(&part.amounts);
        (relaxed.value, relaxed.bound) = (relaxed.value + part.value, relaxed.bound + part.bound());
        let slack = TOLERANCE_PER_VERTEX * part.graph.unit() * part.graph.vertex_count() as f64;
        relaxed.is_solved &= part.bound() - part.value <= TOLERANCE * part.bound() + slack;
    }
    let keep = |nodes: &[Vertex]| {
        relaxed.routes.push(nodes);
        Ok(())
    };
    kernel.lift_each(&routes, keep, &mut budget.ticker())?;
    Ok(relaxed)
}

impl<'a> Lp<'a> {
    fn new(graph: &'a Network) -> Self {
        let (columns, amounts) = (Columns::default(), List::new());
        Self { graph, dual: Dual::uniform(graph), columns, amounts, value: 0.0, method: None }
    }

    fn bound(&self) -> f64 {
        self.dual.total() as f64 / self.dual.denominator as f64
    }

    fn offer_dual(&mut self, dual: &Dual) {
        if dual.value() < self.dual.value() {
            self.dual = dual.clone();
        }
    }

    /// Keeps the `solution` if it is the best so far, once each amount is scaled down by its worst overload.
    fn offer<'c>(&mut self, solution: impl Iterator<Item = (Column<'c>, f64)>) {
        let (mut columns, mut amounts, mut loads) =
            (Columns::default(), List::new(), list![0.0; self.graph.vertex_count()]);
        for (column, amount) in solution.filter(|&(column, amount)| amount > 0.0 && column.value() > 0) {
            column.vertices.iter().for_each(|&v| loads[v as usize] += amount);
            columns.push(column);
            amounts.push(amount);
        }
        let mut value = 0.0;
        for (column, amount) in columns.columns().zip(amounts.iter_mut()) {
            *amount /= column.vertices.iter().map(|&v| loads[v as usize]).fold(1.0, f64::max);
            value += *amount * column.value() as f64;
        }
        if value > self.value {
            (self.columns, self.amounts, self.value) = (columns, amounts, value);
        }
    }

    /// Runs the first-order method on a large component, until it is within `gap` or can do no more.
    fn approach(&mut self, gap: f64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        if self.graph.vertex_count() <= SMALL {
            return Ok(());
        }
        let fresh = || FirstOrder::new(self.graph, &Packing::new(), &self.dual).without_cuts();
        let (mut method, mut ending) = (self.method.take().unwrap_or_else(fresh), Ok(()));
        while ending.is_ok() && !method.is_done() && method.relative_gap() > gap {
            let round = unpaused(method.round(self.graph, f64::MAX, ticker));
            ending = round.map(|dual| dual.iter().for_each(|dual| self.offer_dual(dual)));
        }
        self.offer(method.pool().columns().map(|(column, amount)| (column, amount.into())));
        self.method = Some(method);
        ending
    }

    fn finish(&mut self, seed: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        if self.graph.vertex_count() > MOST_FOR_SIMPLEX {
            return self.approach(0.0, ticker);
        }
        let mut relaxation = Relaxation::new(self.graph, seed);
        relaxation.tolerance = 0.0;
        relaxation.master.add_columns(self.columns.columns());
        relaxation.learn(&self.dual);
        self.method = None;
        let ending = unpaused(relaxation.converge(self.graph, 0, 0.0, ticker));
        self.offer_dual(relaxation.dual());
        self.offer(relaxation.master.columns().columns().zip(relaxation.master.values().iter().copied()));
        ending
    }
}
