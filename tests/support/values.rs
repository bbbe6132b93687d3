//! Problems with objectives and chains, and a brute force that shares no code with the library.

#![allow(dead_code, reason = "each test binary uses a part")]

use std::collections::{BTreeMap, HashMap};
use std::num::NonZeroU32;

use cyclepack::{Disjoint, Graph, Objective, Outcome, Solution, Solver, Weights};
use fastrand::Rng;

#[derive(Clone, Debug)]
pub struct Exchange {
    pub n: u32,
    /// The ends of each edge, and its weights in the columns `a` and `b`.
    pub edges: Vec<(u32, u32, [i64; 2])>,
    pub is_directed: bool,
    pub is_by_edges: bool,
    pub shared: Vec<u32>,
    pub sources: Vec<u32>,
    pub max_length: Option<u32>,
    pub max_chain: Option<u32>,
    pub objectives: &'static str,
}

const OBJECTIVES: [&str; 16] = [
    "a",
    "a",
    "a",
    "a",
    "edges",
    "edges",
    "-a",
    "a,b",
    "edges,-b",
    "edges,cycles",
    "cycles,a",
    "cycles,-edges",
    "a,-cycles",
    "edges,a,cycles",
    "b,edges",
    "cycles",
];

/// The vertices and the edges of a cycle, or of a chain, which has one edge fewer.
#[derive(Clone, Debug)]
pub struct Route {
    pub vertices: Vec<u32>,
    pub edges: Vec<usize>,
}

impl Route {
    pub fn is_cycle(&self) -> bool {
        self.vertices.len() == self.edges.len()
    }

    /// The cycles and then the chains of `solution`.
    pub fn all_of(solution: &Solution) -> Vec<Self> {
        let cycles = solution.cycles().map(|cycle| (cycle.vertices, cycle.edges));
        let all = cycles.chain(solution.chains().map(|chain| (chain.vertices, chain.edges)));
        all.map(|(vertices, edges)| Self {
            vertices: vertices.into(),
            edges: edges.iter().map(|&id| id as usize).collect(),
        })
        .collect()
    }
}

pub fn exchanges(seed: u64, count: usize) -> impl Iterator<Item = Exchange> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |_| Exchange::random(&mut rng, 11))
}

/// Problems with more vertices and edges, and short routes of about equal value. Their LP is seldom whole.
pub fn crowded(seed: u64, count: usize) -> impl Iterator<Item = Exchange> {
    let mut rng = Rng::with_seed(seed);
    exchanges(seed, count).filter(|own| !own.is_by_edges).map(move |own| {
        let edge = |_| (rng.u32(..14), rng.u32(..14), [rng.i64(80..100), rng.i64(-2..5)]);
        let edges = (0..if own.is_directed { 65 } else { 42 }).map(edge).filter(|(u, v, _)| u != v).collect();
        Exchange { n: 14, edges, max_length: Some(3), max_chain: own.max_chain.map(|cap| cap.min(3)), ..own }
    })
}

/// Problems that count cycles in a graph without loops or parallel edges, of which the rules leave much.
fn tangled(seed: u64, count: usize) -> impl Iterator<Item = Exchange> {
    let mut rng = Rng::with_seed(seed);
    exchanges(seed, count).map(move |mut own| {
        let (n, count) = match (own.is_by_edges, own.is_directed) {
            (true, _) => (7, 17),
            (false, true) => (13, 48),
            (false, false) => (13, 28),
        };
        let mut pairs: Vec<_> = (0..n).flat_map(|u| (0..u).map(move |v| (u, v))).collect();
        rng.shuffle(&mut pairs);
        let edges =
            pairs[..count].iter().map(|&(u, v)| if rng.bool() { (u, v, [0; 2]) } else { (v, u, [0; 2]) }).collect();
        own.sources.truncate(usize::from(rng.u8(..4) == 0));
        Exchange {
            n,
            edges,
            max_length: own.max_length.map(|cap| cap + 2),
            max_chain: Some(1),
            objectives: "cycles",
            ..own
        }
    })
}

/// All of those. Each of the first is also there with only its cycles counted.
pub fn every_kind(seed: u64, count: usize) -> impl Iterator<Item = Exchange> {
    let both = exchanges(seed, count).flat_map(|own| [Exchange { objectives: "cycles", ..own.clone() }, own]);
    both.chain(crowded(seed, count / 2)).chain(tangled(seed, count))
}

impl Exchange {
    /// One of every mix, with up to `most` vertices.
    pub fn random(rng: &mut Rng, most: u32) -> Self {
        let (is_directed, is_by_edges) = (rng.bool(), rng.u8(..5) == 0);
        let n = if is_by_edges { rng.u32(4..=most / 2 + 1) } else { rng.u32(most / 2..=most) };
        let count = if is_by_edges { rng.u32(n..=most + 2) } else { rng.u32(n..=n * (2 + u32::from(is_directed))) };
        let range = [0..2, -3..10, 1..100, 900..1000, -(1 << 50)..1 << 52][rng.usize(..5)].clone();
        let edge = |_| {
            let u = rng.u32(..n);
            let v = if rng.u8(..30) == 0 { u } else { (u + rng.u32(1..n)) % n };
            (u, v, [rng.i64(range.clone()), rng.i64(-2..5)])
        };
        let edges = (0..count).map(edge).collect();
        let mut some = |chance: u8| if rng.u8(..chance) == 0 { rng.choose_multiple(0..n, 2) } else { Vec::new() };
        let (shared, sources) = (some(4), some(2));
        let max_length = [None, None, Some(2), Some(3), Some(3), Some(4), Some(5)][rng.usize(..7)];
        let max_chain = [None, None, Some(0), Some(1), Some(2), Some(6), Some(u32::MAX)][rng.usize(..7)];
        let objectives = OBJECTIVES[rng.usize(..OBJECTIVES.len())];
        Self { n, edges, is_directed, is_by_edges, shared, sources, max_length, max_chain, objectives }
    }

    pub fn graph(&self) -> Graph {
        let mut graph = Graph::from_edges(self.n, self.edges.iter().map(|&(u, v, _)| (u, v))).unwrap();
        graph.set_directed(self.is_directed);
        self.shared.iter().for_each(|&v| graph.set_shared(v, true).unwrap());
        self.sources.iter().for_each(|&v| graph.set_source(v, true).unwrap());
        for (column, name) in ["a", "b"].into_iter().enumerate() {
            let units: Vec<_> = self.edges.iter().map(|edge| edge.2[column]).collect();
            graph.set_weights(Weights::from_units(name, &units, 0).unwrap()).unwrap();
        }
        graph
    }

    pub fn solver(&self) -> Solver {
        let mut solver = Solver::new();
        solver.set_objectives(Objective::list(self.objectives).unwrap());
        solver.set_max_length(self.max_length.and_then(NonZeroU32::new)).set_max_chain(self.max_chain);
        solver.set_disjoint(if self.is_by_edges { Disjoint::Edges } else { Disjoint::Vertices });
        solver
    }

    /// With the sign of a cost turned, so that more is better.
    pub fn values(&self, route: &Route) -> Vec<i64> {
        let value = |name: &str| match name {
            "cycles" => i64::from(route.is_cycle()),
            "edges" => route.edges.len() as i64,
            _ => route.edges.iter().map(|&id| self.edges[id].2[usize::from(name == "b")]).sum(),
        };
        self.objectives
            .split(',')
            .map(|name| name.strip_prefix('-').map_or_else(|| value(name), |name| -value(name)))
            .collect()
    }

    /// A bit for each vertex or edge that `route` uses up.
    pub fn used(&self, route: &Route) -> u128 {
        match self.is_by_edges {
            true => route.edges.iter().map(|id| 1 << id).sum(),
            false => route.vertices.iter().filter(|v| !self.shared.contains(v)).map(|v| 1 << v).sum(),
        }
    }

    fn most_edges(&self, is_cycle: bool) -> usize {
        if is_cycle { self.max_length } else { self.max_chain.or(self.max_length) }.unwrap_or(u32::MAX) as usize
    }

    fn extend(&self, path: &mut Route, routes: &mut Vec<Route>) {
        let (first, last) = (path.vertices[0], path.vertices[path.vertices.len() - 1]);
        let is_cycle = !self.sources.contains(&first);
        routes.extend((!is_cycle && !path.edges.is_empty()).then(|| path.clone()));
        for (id, &(u, v, _)) in self.edges.iter().enumerate() {
            let next = if u == last { Some(v) } else { Some(u).filter(|_| v == last && !self.is_directed) };
            let has_room = path.edges.len() < self.most_edges(is_cycle) && !path.edges.contains(&id);
            let Some(next) = next.filter(|next| has_room && !self.sources.contains(next)) else { continue };
            path.edges.push(id);
            if next == first {
                routes.push(path.clone());
            } else if !path.vertices.contains(&next) && (!is_cycle || next > first) {
                path.vertices.push(next);
                self.extend(path, routes);
                path.vertices.pop();
            }
            path.edges.pop();
        }
    }

    /// Every cycle and chain. Without directions, a cycle of two or more edges comes in both.
    pub fn routes(&self) -> Vec<Route> {
        let mut routes = Vec::new();
        (0..self.n).for_each(|root| self.extend(&mut Route { vertices: vec![root], edges: Vec::new() }, &mut routes));
        routes
    }

    /// The best values, with the sign of a cost turned, or `None` if they have no end.
    pub fn best(&self) -> Option<Vec<i64>> {
        self.best_by(self.objectives.split(',').count(), |route| Some(self.values(route))).map(|(values, _)| values)
    }

    /// The same for so many values that `score` gives to each route that it allows, with a packing that has them.
    pub fn best_by(&self, count: usize, score: impl Fn(&Route) -> Option<Vec<i64>>) -> Option<(Vec<i64>, Vec<Route>)> {
        let (mut gaining, zero) = (BTreeMap::<u128, (Vec<i64>, Route)>::new(), vec![0; count]);
        for route in self.routes() {
            let rival = gaining.get(&self.used(&route)).map_or(&zero, |(values, _)| values);
            if let Some(values) = score(&route).filter(|values| values > rival) {
                gaining.insert(self.used(&route), (values, route));
            }
        }
        type Best = (Vec<i64>, Vec<u128>);
        fn best(free: u128, routes: &[(u128, &[i64])], known: &mut HashMap<u128, Best>) -> Best {
            if let Some(found) = known.get(&free) {
                return found.clone();
            }
            let (first, routes): (_, Vec<_>) =
                (free & free.wrapping_neg(), routes.iter().filter(|own| own.0 & !free == 0).copied().collect());
            let mut most = best(free ^ first, &routes, known);
            for &(used, values) in routes.iter().filter(|own| own.0 & first != 0) {
                let (rest, chosen) = best(free ^ used, &routes, known);
                most = most.max((rest.iter().zip(values).map(|(a, b)| a + b).collect(), [chosen, vec![used]].concat()));
            }
            known.entry(free).or_insert(most).clone()
        }
        let listed: Vec<_> = gaining.iter().map(|(&used, (values, _))| (used, &values[..])).collect();
        let (all, mut known) =
            (gaining.keys().fold(0, |all, used| all | used), HashMap::from([(0, (zero, Vec::new()))]));
        let (values, chosen) = (!gaining.contains_key(&0)).then(|| best(all, &listed, &mut known))?;
        Some((values, chosen.iter().map(|used| gaining[used].1.clone()).collect()))
    }

    /// Checks every cycle and chain, and returns the values and the bounds that `solution` states, with the sign of a cost turned.
    #[track_caller]
    pub fn check(&self, solution: &Solution) -> (Vec<i64>, Vec<Option<i64>>) {
        self.check_by(solution, |route| self.values(route))
    }

    /// The same, if `score` gives the values of a route.
    #[track_caller]
    pub fn check_by(&self, solution: &Solution, score: impl Fn(&Route) -> Vec<i64>) -> (Vec<i64>, Vec<Option<i64>>) {
        let stated = solution.objectives();
        let (mut used, mut sums) = (0, vec![0; stated.len()]);
        for route @ Route { vertices, edges } in &Route::all_of(solution) {
            assert!((1..=self.most_edges(route.is_cycle())).contains(&edges.len()) && vertices.len() - edges.len() < 2);
            for (place, &v) in vertices.iter().enumerate() {
                let is_source = place == 0 && !route.is_cycle();
                assert!(!vertices[..place].contains(&v) && self.sources.contains(&v) == is_source, "{self:?}");
            }
            for (place, &id) in edges.iter().enumerate() {
                let (step, (u, v, _)) = ((vertices[place], vertices[(place + 1) % vertices.len()]), self.edges[id]);
                assert!(
                    (step == (u, v) || step == (v, u) && !self.is_directed) && !edges[..place].contains(&id),
                    "{self:?}"
                );
            }
            assert_eq!(used & self.used(route), 0, "{self:?}");
            used |= self.used(route);
            sums.iter_mut().zip(score(route)).for_each(|(sum, value)| *sum += value);
        }
        let sign = |own: &cyclepack::ObjectiveValue| if own.objective.is_minimized() { -1 } else { 1 };
        assert_eq!(stated.iter().map(|own| sign(own) * own.value.units()).collect::<Vec<_>>(), sums, "{self:?}");
        (sums, stated.iter().map(|own| own.bound.map(|bound| sign(own) * bound.units())).collect())
    }

    /// Checks that `solution` is the best, or has no end.
    #[track_caller]
    pub fn assert_best(&self, solution: &Solution) {
        let (values, bounds) = self.check(solution);
        match self.best() {
            Some(best) => assert_eq!((solution.outcome(), &values), (Outcome::Optimal, &best), "{self:?}"),
            None => assert_eq!((solution.outcome(), bounds[0]), (Outcome::Unbounded, None), "{self:?}"),
        }
    }
}
