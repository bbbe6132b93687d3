//! Prices and lists the routes of a network with values. The *gain* of a route is its worth less its price.
//!
//! Links may gain or lose, so no shortest path helps, and a route that passes a node twice is none. So the routes from each
//! root are [searched](paths) one by one, within bounds from [walks]. Each source is a root, and then each vertex, which is
//! closed once its cycles are done.

mod paths;
mod walks;
mod worths;

use std::task::{Poll, ready};

use self::paths::Paths;
use self::walks::{CLOSED, MOST_GAIN};
use super::dual::{Dual, MOST_PRICE};
use super::listing::Listed;
use crate::graph::{Columns, Network, Role, Vertex, is_gain};
use crate::runtime::{List, Resumable, Ticker};

/// What a route must gain to be of use to the LP, as that counts. Less is rounding.
pub(crate) const LEAST_GAIN: f64 = 2e-7;
/// The first best routes of a root raise all their vertices a little, and not the root alone. Later roots then find other
/// routes, and do not each pay for one cheap vertex.
const SPREAD_ROUTES: u32 = 1;
/// The work that a root gets at first, and for each element of the network. It grows by a factor while no route is found.
const LEAST_EFFORT: u64 = 20_000;
const EFFORT_PER_ELEMENT: u64 = 2;
const EFFORT_GROWTH: u64 = 4;

/// `cycle_roots` and then the sources, so that those are taken first.
fn roots(graph: &Network, mut cycle_roots: List<Vertex>) -> List<Vertex> {
    let values = graph.valued();
    cycle_roots.retain(|&v| values.role(v) != Role::Source);
    cycle_roots.extend(values.sources().filter(|_| values.chain_cap > 0));
    cycle_roots
}

/// The search at one root.
struct Visit {
    root: Vertex,
    work: u64,
    spreads: u32,
    /// The gain of the best route so far.
    gain: i64,
}

/// Raises prices until no route gains, and keeps routes that did. Every call must be given the same network.
pub(crate) struct RoutePricer {
    paths: Paths,
    dual: Dual,
    columns: Columns,
    /// The roots still to do, the next one last.
    roots: List<Vertex>,
    /// Those that took more than `effort`, with the most that their routes may gain.
    postponed: List<(Vertex, i64)>,
    effort: u64,
    visit: Option<Visit>,
    best: List<Vertex>,
    /// What may still be spent on chains before the walks are found anew.
    credit: i64,
}

impl RoutePricer {
    pub(crate) fn new(graph: &Network, dual: &Dual) -> Self {
        let (paths, dual, columns) = (Paths::new(graph, dual), dual.clone(), Columns::default());
        let (roots, postponed, best) = (List::new(), List::new(), List::new());
        Self { paths, dual, columns, roots, postponed, effort: 0, visit: None, best, credit: 0 }
    }

    /// Begins a round, and ends any earlier one. The vertices are taken in the `order` from the last to the first.
    pub(crate) fn begin(&mut self, graph: &Network, dual: Dual, order: List<Vertex>) {
        self.paths.set_prices(graph, &dual);
        (self.dual, self.roots, self.visit, self.credit) = (dual, roots(graph, order), None, -1);
        (self.columns, self.postponed) = (Columns::default(), List::new());
        self.effort = LEAST_EFFORT + EFFORT_PER_ELEMENT * graph.size();
    }

    /// The routes that gained, and the raised prices if those hold for every route. They do if there are no such routes.
    pub(crate) fn price(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<(Columns, Option<Dual>)> {
        loop {
            if self.visit.is_some() {
                ready!(self.search(graph, ticker))?;
                ready!(ticker.pause_point());
            } else if self.credit < 0 {
                let began = ticker.spent();
                self.paths.survey(graph, ticker)?;
                self.credit = (ticker.spent() - began) as i64;
            } else if let Some(root) = self.roots.pop() {
                if graph.valued().role(root) != Role::Source {
                    self.paths.aim_at(graph, root, 0, ticker)?;
                }
                self.start(Visit { root, work: 0, spreads: 0, gain: 0 });
            } else if self.columns.is_empty() && !self.postponed.is_empty() {
                self.effort = self.effort.saturating_mul(EFFORT_GROWTH);
                self.roots.extend(self.postponed.drain(..).map(|(root, _)| root));
                // Chains may pass the roots that are done.
                self.roots.sort_unstable_by_key(|&root| (graph.valued().role(root) == Role::Source, root));
                self.reopen(graph);
            } else {
                return Poll::Ready(Ok(self.finish(graph)));
            }
        }
    }

    /// Opens the vertices that the roots still to do may need. Cycles through the others have been priced.
    fn reopen(&mut self, graph: &Network) {
        let has_chains = self.roots.last().is_some_and(|&root| graph.valued().role(root) == Role::Source);
        let closed: List<Vertex> =
            graph.vertices().filter(|&v| !has_chains && self.paths.prices[v as usize] == CLOSED).collect();
        self.paths.set_prices(graph, &self.dual);
        closed.iter().for_each(|&v| self.paths.prices[v as usize] = CLOSED);
        self.credit = -1;
    }

    fn start(&mut self, visit: Visit) {
        self.paths.start(visit.root, self.dual.prices.get(visit.root as usize).copied().unwrap_or(0));
        self.visit = Some(Visit { gain: 0, ..visit });
    }

    /// Finds the best route at the root, and mends the prices.
    fn search(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<()> {
        let visit = self.visit.as_mut().expect("a root is being visited");
        let is_chain = graph.valued().role(visit.root) == Role::Source;
        let mut is_done = false;
        while !is_done && visit.work < self.effort {
            let (began, outer) = (ticker.spent(), ticker.until_pause());
            ticker.pause_after(outer.min(self.effort - visit.work));
            let ending = self.paths.next(graph, visit.gain, ticker);
            let spent = ticker.spent() - began;
            ticker.pause_after(outer.saturating_sub(spent));
            visit.work += spent;
            self.credit -= if is_chain { spent as i64 } else { 0 };
            match ending? {
                Poll::Ready(Some(gain)) if graph.vertices_of(&self.paths.path).next().is_some() => {
                    visit.gain = gain;
                    self.best.clone_from(&self.paths.path);
                }
                Poll::Ready(found) => is_done = found.is_none(),
                Poll::Pending => ready!(ticker.pause_point()),
            }
        }
        let Visit { root, work, spreads, gain } = self.visit.take().expect("a root is being visited");
        let is_useful = gain as f64 > LEAST_GAIN * self.dual.unit();
        if is_useful {
            self.columns.push_route(graph, &self.best);
        }
        if !is_done {
            self.postponed.push((root, self.paths.hope().max(gain)));
            if !is_chain {
                self.paths.prices[root as usize] = self.dual.prices[root as usize].min(MOST_PRICE) as i64;
            }
        }
        let spreads_now = is_useful && (spreads < SPREAD_ROUTES || !is_done);
        if gain > 0 {
            self.raise(graph, gain as u64, spreads_now);
        }
        // No other route gains more than the best, so one raise of the root mends them all. A junction has no price.
        if is_done && gain > 0 && (spreads_now || !graph.is_vertex(root)) {
            self.start(Visit { root, work, spreads: spreads + 1, gain });
        }
        Poll::Ready(Ok(()))
    }

    /// Adds `gain` to the price of the best route: at its first vertex, or spread over all.
    fn raise(&mut self, graph: &Network, gain: u64, spreads: bool) {
        let count = if spreads { graph.vertices_of(&self.best).count() } else { 1 };
        for v in graph.vertices_of(&self.best).take(count) {
            let price = &mut self.dual.prices[v as usize];
            *price = (*price + gain.div_ceil(count as u64)).min(MOST_PRICE);
            if self.paths.prices[v as usize] != CLOSED {
                self.paths.prices[v as usize] = *price as i64;
            }
        }
    }

    fn finish(&mut self, graph: &Network) -> (Columns, Option<Dual>) {
        let mut dual = self.dual.clone();
        let holds = self.postponed.iter().all(|&(root, hope)| graph.is_vertex(root) && hope < MOST_GAIN);
        for &(root, hope) in self.postponed.iter().filter(|_| holds) {
            dual.prices[root as usize] += hope.max(0) as u64;
        }
        (std::mem::take(&mut self.columns), Some(dual).filter(|dual| holds && dual.total() <= MOST_PRICE.into()))
    }
}

/// A listing of the routes that make a packing better and waste little. Every call must be given the same network.
pub(crate) struct RouteLister {
    paths: Paths,
    prices: List<u64>,
    /// What a route must gain more than.
    need: i64,
    most: usize,
    roots: List<Vertex>,
    has_surveyed: bool,
    is_searching: bool,
    pub(crate) columns: Columns,
}

impl RouteLister {
    /// Will list those that cost at most `waste` above their worth, unless they are more than `most`.
    pub(crate) fn new(graph: &Network, dual: &Dual, waste: i128, most: usize) -> Self {
        let mut paths = Paths::new(graph, dual);
        paths.set_prices(graph, dual);
        Self {
            paths,
            prices: dual.prices.clone(),
            need: -1 - waste.clamp(-1, (MOST_PRICE - 1).into()) as i64,
            most,
            roots: roots(graph, graph.by_degree(&graph.vertices().collect::<List<_>>())),
            has_surveyed: false,
            is_searching: false,
            columns: Columns::default(),
        }
    }

    /// The number of roots that it has yet to begin.
    pub(crate) fn roots_left(&self) -> usize {
        self.roots.len()
    }

    pub(crate) fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Listed> {
        if !std::mem::replace(&mut self.has_surveyed, true) {
            self.paths.survey(graph, ticker)?;
        }
        while self.columns.len() <= self.most {
            if !self.is_searching {
                let Some(root) = self.roots.pop() else { return Poll::Ready(Ok(Listed::All)) };
                if graph.valued().role(root) != Role::Source {
                    self.paths.aim_at(graph, root, self.need, ticker)?;
                }
                self.paths.start(root, self.prices.get(root as usize).copied().unwrap_or(0));
                self.is_searching = true;
            }
            self.is_searching = ready!(self.paths.next(graph, self.need, ticker))?.is_some();
            if self.is_searching {
                ticker.tick(20 * self.paths.path.len())?;
                self.columns.push_route(graph, &self.paths.path);
                if !is_gain(self.columns.values(self.columns.len() - 1)) {
                    self.columns.pop();
                }
            }
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(Listed::TooMany))
    }
}
