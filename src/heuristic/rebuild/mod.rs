//! Local search for a network with values. A move forces one promising route in, takes out those that it meets, and fills the
//! holes greedily. A chain that is met keeps its beginning. Prices steer all of that, and the true values decide.

mod beam;
mod routes;
mod trail;

use fastrand::Rng;

use self::beam::{Beam, Charges};
use self::routes::{Routes, Sums};
use crate::graph::{Direction, Network, Packing, Role, Vertex};
use crate::runtime::{Interrupted, List, Ticker};
use crate::stage::Turn;

/// Without multipliers, a typical route of one objective counts as so many of the next.
const RANK_FACTOR: f64 = 30.0;
/// Cycles that may have more links than this are first sought along [trails](trail), so many times.
const LONG: u32 = 16;
const TRAIL_PASSES: usize = 2;
/// A move takes out no cycle of more nodes, since it could not fill the hole again.
const LONGEST_TAKEN: usize = 40;
/// The temperature falls between these, in typical routes. The first fall takes this work for each element, and each later
/// one so many times the last.
const HOTTEST: f64 = 0.02;
const COLDEST: f64 = 0.003;
const FIRST_FALL: u64 = 200;
const FALL_GROWTH: f64 = 1.5;
/// The most that chance adds to the price of a node, and that a taken one costs more, in typical routes.
const NOISE: f32 = 0.05;
const PENALTY: f32 = 0.1;
/// The most by which prices are lowered while holes are filled, so that a route that wastes a little is taken.
const DISCOUNT: f32 = 0.3;
/// Vertices that are drawn for one move at most, until one is found where the packing wastes a random part of so many routes.
const DRAWS: usize = 20;
const MOST_WASTE: f64 = 0.1;

/// Every call must be given the same network.
pub(crate) struct Rebuilder {
    routes: Routes,
    beam: Beam,
    /// What a value of 1 in each objective counts as, and the price of each vertex.
    factors: Vec<f64>,
    prices: List<f64>,
    /// The vertices that a move has freed, and the beginnings of the chains that it has cut.
    freed: List<Vertex>,
    stubs: List<List<Vertex>>,
    /// The work of the present fall of the temperature, and what is left of it.
    fall: u64,
    left: u64,
    /// The work since the packing was last posted.
    unposted: u64,
    rng: Rng,
}

impl Rebuilder {
    pub(crate) fn new(graph: &Network, start: &Packing, seed: u64) -> Self {
        let (mut rng, units) = (Rng::with_seed(seed), &graph.valued().scale.units);
        let factors: Vec<f64> =
            units.iter().zip((0..units.len() as i32).rev()).map(|(unit, rank)| RANK_FACTOR.powi(rank) / unit).collect();
        let mut beam = Beam::new(graph, &mut rng);
        beam.set_worths(graph, &factors);
        beam.set_prices(graph, &[]);
        let (routes, fall) = (Routes::of(graph, start), FIRST_FALL * graph.size());
        let (prices, freed, stubs) = (List::new(), List::new(), List::new());
        Self { routes, beam, factors, prices, freed, stubs, fall, left: fall, unposted: 0, rng }
    }

    pub(crate) fn packing(&self, graph: &Network) -> Packing {
        self.routes.packing(graph)
    }

    /// Takes the prices and the multipliers of an LP.
    pub(crate) fn set_prices(
        &mut self,
        graph: &Network,
        prices: &[f64],
        multipliers: &[f64],
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        if !multipliers.is_empty() {
            let units = &graph.valued().scale.units;
            self.factors =
                multipliers.iter().chain(&[1.0]).zip(units).map(|(multiplier, unit)| multiplier / unit).collect();
            self.beam.set_worths(graph, &self.factors);
        }
        self.beam.set_prices(graph, prices);
        self.prices = prices.into();
        ticker.tick(std::mem::take(&mut self.beam.work))
    }

    /// Goes on from `packing`, filled up.
    pub(crate) fn restart(
        &mut self,
        graph: &Network,
        packing: &Packing,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        self.routes = Routes::of(graph, packing);
        self.left = self.left.min(self.fall / 2);
        self.fill(graph, u64::MAX, ticker)
    }

    /// Adds routes on the free vertices, greedily. It gives up after `patience` units of work without a cycle.
    pub(crate) fn fill(&mut self, graph: &Network, patience: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (values, charges) = (graph.valued(), Charges { share: 0.5, noise: 0.0, penalty: f32::INFINITY });
        for source in values.sources() {
            while !self.routes.is_taken(source) && self.extend(graph, &[source], charges) {
                ticker.tick(std::mem::take(&mut self.beam.work))?;
            }
        }
        for _ in 0..if values.cycle_cap > LONG { TRAIL_PASSES } else { 0 } {
            trail::fill(graph, &self.beam, &mut self.routes, ticker)?;
        }
        let mut last_gain = ticker.spent();
        for v in graph.vertices().filter(|&v| values.role(v) != Role::Source) {
            if !self.routes.is_taken(v) && self.extend(graph, &[v], charges) {
                last_gain = ticker.spent();
            } else if ticker.spent() - last_gain > patience {
                break;
            }
            ticker.tick(1 + std::mem::take(&mut self.beam.work))?;
        }
        self.routes.keep();
        Ok(())
    }

    /// Adds the best route that it finds on free vertices from `start`, which is free too.
    fn extend(&mut self, graph: &Network, start: &[Vertex], charges: Charges) -> bool {
        let is_found = self.beam.find(graph, start, (charges, |v| self.routes.is_taken(v)), &mut self.rng);
        is_found && self.routes.add(graph, &self.beam.route)
    }

    /// Makes moves until the turn is over, and posts the best packings.
    pub(crate) fn anneal(&mut self, turn: &mut Turn<'_>) -> Result<(), Interrupted> {
        let (graph, floors) = (turn.graph, &turn.graph.valued().scale.floors);
        let (last, unit) = (floors.len(), graph.unit());
        while turn.ticker.pause_point().is_ready() {
            let before = self.routes.sums;
            let (temperature, is_best) = (
                COLDEST * libm::pow(HOTTEST / COLDEST, self.left as f64 / self.fall as f64),
                before[last] > turn.board.value(),
            );
            let is_made = self.make_move(graph);
            let (sums, loss) = (self.routes.sums, (before[last] - self.routes.sums[last]) as f64 / unit);
            let holds = is_made && sums.iter().zip(floors).all(|(sum, floor)| sum >= floor);
            // The best packing is posted before it is left, but not more often than that pays.
            if holds && (loss <= 0.0 || !is_best && loss < -temperature * libm::log(self.rng.f64())) {
                self.routes.keep();
            } else {
                self.routes.undo(graph);
            }
            let work = 20 + std::mem::take(&mut self.beam.work);
            (self.left, self.unposted) = (self.left.saturating_sub(work as u64), self.unposted + work as u64);
            if self.unposted > 50 * graph.vertex_count() as u64 || self.routes.sums[last] >= turn.board.enough() {
                self.post(turn)?;
            }
            if self.left == 0 {
                self.post(turn)?;
                self.fall = (self.fall as f64 * FALL_GROWTH) as u64;
                (self.left, self.routes) = (self.fall, Routes::of(graph, &turn.board.packing()));
            }
            turn.ticker.tick(work)?;
        }
        self.post(turn)
    }

    fn post(&mut self, turn: &mut Turn<'_>) -> Result<(), Interrupted> {
        if self.routes.sums[turn.graph.valued().scale.floors.len()] > turn.board.value() {
            turn.adopt(self.packing(turn.graph));
            self.unposted = 0;
            turn.ticker.tick(5 * turn.graph.vertex_count())?;
        }
        Ok(())
    }

    /// What the route at `v` costs above its worth, or the price of `v` if it has none.
    fn waste_at(&self, v: Vertex) -> f64 {
        let price = |&v: &Vertex| self.prices.get(v as usize).copied().unwrap_or(0.0);
        let worth =
            |values: &Sums| values.iter().zip(&self.factors).map(|(&value, factor)| value as f64 * factor).sum::<f64>();
        match self.routes.at(v) {
            Some((nodes, values)) if nodes.len() <= LONGEST_TAKEN => {
                nodes.iter().map(price).sum::<f64>() - worth(values)
            }
            _ => price(&v),
        }
    }

    /// Says whether it has made one. Either way the changes are still to be kept or undone.
    fn make_move(&mut self, graph: &Network) -> bool {
        let mut seed = self.rng.u32(graph.vertices());
        let wanted = MOST_WASTE * self.rng.f64();
        for _ in 0..if self.prices.is_empty() { 0 } else { self.rng.usize(..DRAWS) } {
            if self.waste_at(seed) > wanted {
                break;
            }
            (seed, self.beam.work) = (self.rng.u32(graph.vertices()), self.beam.work + 10);
        }
        self.freed.clear();
        self.stubs.clear();
        let start = self.start_for(graph, seed);
        let noise = NOISE * self.rng.f32();
        let forcing = Charges { share: 1.0, noise: 2.0 * noise, penalty: PENALTY * self.rng.f32() };
        if !self.release(graph, seed) || !start.iter().all(|&v| self.release(graph, v)) {
            return false;
        }
        if self.beam.find(graph, &start, (forcing, |v| self.routes.is_taken(v)), &mut self.rng) {
            let forced = std::mem::take(&mut self.beam.route);
            if !forced.iter().all(|&v| self.release(graph, v)) {
                return false;
            }
            self.routes.add(graph, &forced);
            self.beam.route = forced;
        } else {
            self.routes.add_if_chain(graph, &start);
        }
        let share = 1.0 - DISCOUNT * self.rng.f32();
        self.refill(graph, Charges { share, noise: 0.5 * noise, penalty: f32::INFINITY });
        true
    }

    /// Where a new route through `seed` starts: at `seed`, or as a chain that leads to it.
    fn start_for(&mut self, graph: &Network, seed: Vertex) -> List<Vertex> {
        let values = graph.valued();
        let chain_to = |v: Vertex| match self.routes.at(v) {
            Some((nodes, _)) if values.role(nodes[0]) == Role::Source => {
                nodes.iter().position(|&u| u == v).map(|end| &nodes[..=end])
            }
            _ => None,
        };
        if values.chain_cap == 0 || values.role(seed) == Role::Source || self.rng.u8(..3) == 0 {
            return list![seed];
        }
        let mut best = (f32::NEG_INFINITY, seed);
        let (links, noise) = (self.beam.links(graph, seed, Direction::In), 4.0 * NOISE);
        let work = 2 * links.len();
        for (v, worth) in links {
            let (chain, is_source) = (chain_to(v), values.role(v) == Role::Source);
            let has_room = is_source
                || chain.is_some_and(|chain| chain.len() <= values.chain_cap as usize && !chain.contains(&seed));
            if has_room && worth + noise > best.0 {
                let own = (worth + noise * self.rng.f32(), v);
                best = if own.0 > best.0 { own } else { best };
            }
        }
        self.beam.work += work;
        let mut start: List<Vertex> = chain_to(best.1).map_or_else(|| list![best.1], List::from);
        start.extend((best.1 != seed).then_some(seed));
        start
    }

    /// Frees `node`, unless its cycle is too long for that.
    fn release(&mut self, graph: &Network, node: Vertex) -> bool {
        let Some((nodes, _)) = self.routes.at(node) else { return true };
        self.beam.work += 10 * nodes.len();
        if graph.valued().role(nodes[0]) == Role::Source {
            self.stubs.push(nodes.into());
        } else if nodes.len() > LONGEST_TAKEN {
            return false;
        } else {
            self.freed.extend(graph.vertices_of(nodes));
        }
        self.routes.remove(graph, node);
        true
    }

    /// Goes on with the chains that were cut, and then seeks a cycle through each vertex that is still free.
    fn refill(&mut self, graph: &Network, charges: Charges) {
        let mut stubs = std::mem::take(&mut self.stubs);
        self.rng.shuffle(&mut stubs);
        for stub in &mut stubs {
            let kept = stub.iter().take_while(|&&v| !self.routes.is_taken(v)).count();
            self.freed.extend(graph.vertices_of(&stub[kept.max(1)..]).take(LONGEST_TAKEN));
            stub.truncate(kept);
            self.routes.add_if_chain(graph, stub);
        }
        for stub in stubs.iter().filter(|stub| !stub.is_empty()) {
            let held =
                graph.vertices_of(stub).find(|&v| self.routes.at(v).is_some_and(|(nodes, _)| stub.starts_with(nodes)));
            held.into_iter().for_each(|v| self.routes.remove(graph, v));
            if stub.iter().all(|&v| !self.routes.is_taken(v)) && !self.extend(graph, stub, charges) {
                self.routes.add_if_chain(graph, stub);
            }
        }
        self.stubs = stubs;
        self.rng.shuffle(&mut self.freed);
        while let Some(v) = self.freed.pop() {
            if !self.routes.is_taken(v) {
                self.extend(graph, &[v], charges);
            }
        }
    }
}
