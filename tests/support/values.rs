//! Problems with objectives and chains, and a brute force that shares no code with the library.

use std::collections::HashMap;
use std::num::NonZeroU32;

use cyclepack::{Disjoint, Graph, Objective, Solution, Solver, Weights};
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

/// A cycle or a chain: a bit for each vertex or edge that it uses up, and its values.
type Route = (u64, Vec<i64>);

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
    fn values(&self, edges: &[usize], is_cycle: bool) -> Vec<i64> {
        let value = |name: &str| match name {
            "cycles" => i64::from(is_cycle),
            "edges" => edges.len() as i64,
            _ => edges.iter().map(|&id| self.edges[id].2[usize::from(name == "b")]).sum(),
        };
        self.objectives
            .split(',')
            .map(|name| name.strip_prefix('-').map_or_else(|| value(name), |name| -value(name)))
            .collect()
    }

    fn route(&self, vertices: &[u32], edges: &[usize], is_cycle: bool) -> Route {
        let used = match self.is_by_edges {
            true => edges.iter().map(|id| 1 << id).sum(),
            false => vertices.iter().filter(|v| !self.shared.contains(v)).map(|v| 1 << v).sum(),
        };
        (used, self.values(edges, is_cycle))
    }

    fn most_edges(&self, is_cycle: bool) -> usize {
        if is_cycle { self.max_length } else { self.max_chain.or(self.max_length) }.unwrap_or(u32::MAX) as usize
    }

    fn list(&self, vertices: &mut Vec<u32>, edges: &mut Vec<usize>, routes: &mut HashMap<u64, Vec<i64>>) {
        let (is_cycle, last) = (!self.sources.contains(&vertices[0]), vertices[vertices.len() - 1]);
        let mut keep = |(used, values): Route| {
            let best = routes.entry(used).or_insert(values.clone());
            *best = values.max(best.clone());
        };
        let mut onward = Vec::new();
        for (id, &(u, v, _)) in self.edges.iter().enumerate().filter(|(id, _)| !edges.contains(id)) {
            let next = if u == last { Some(v) } else { Some(u).filter(|_| v == last && !self.is_directed) };
            match next.filter(|next| !self.sources.contains(next) && edges.len() < self.most_edges(is_cycle)) {
                Some(next) if next == vertices[0] => keep(self.route(vertices, &[edges, &[id][..]].concat(), true)),
                Some(next) if !vertices.contains(&next) && (!is_cycle || next > vertices[0]) => onward.push((next, id)),
                _ => {}
            }
        }
        if !is_cycle && !edges.is_empty() {
            keep(self.route(vertices, edges, false));
        }
        for (next, id) in onward {
            vertices.push(next);
            edges.push(id);
            self.list(vertices, edges, routes);
            vertices.pop();
            edges.pop();
        }
    }

    /// The best values, with the sign of a cost turned, or `None` if they have no end.
    pub fn best(&self) -> Option<Vec<i64>> {
        let (mut routes, zero) = (HashMap::new(), self.values(&[], false));
        (0..self.n).for_each(|root| self.list(&mut vec![root], &mut Vec::new(), &mut routes));
        routes.retain(|_, values| *values > zero);
        fn best(free: u64, routes: &[(&u64, &Vec<i64>)], known: &mut HashMap<u64, Vec<i64>>) -> Vec<i64> {
            if let Some(values) = known.get(&free) {
                return values.clone();
            }
            let (first, routes): (_, Vec<_>) =
                (free & free.wrapping_neg(), routes.iter().filter(|own| own.0 & !free == 0).copied().collect());
            let mut most = best(free ^ first, &routes, known);
            for &(&used, values) in routes.iter().filter(|own| own.0 & first != 0) {
                most = most.max(best(free ^ used, &routes, known).iter().zip(values).map(|(a, b)| a + b).collect());
            }
            known.entry(free).or_insert(most).clone()
        }
        let (all, listed): (_, Vec<_>) = (routes.keys().fold(0, |all, used| all | used), routes.iter().collect());
        (!routes.contains_key(&0)).then(|| best(all, &listed, &mut HashMap::from([(0, zero)])))
    }

    /// Checks every cycle and chain, and returns the values and the bounds that `solution` states, with the sign of a cost turned.
    #[track_caller]
    pub fn check(&self, solution: &Solution) -> (Vec<i64>, Vec<Option<i64>>) {
        let cycles = solution.cycles().map(|cycle| (cycle.vertices, cycle.edges, true));
        let (mut used, mut sums) = (0, self.values(&[], false));
        for (vertices, edges, is_cycle) in
            cycles.chain(solution.chains().map(|chain| (chain.vertices, chain.edges, false)))
        {
            let ids: Vec<_> = edges.iter().map(|&id| id as usize).collect();
            assert!(
                (1..=self.most_edges(is_cycle)).contains(&ids.len())
                    && vertices.len() == ids.len() + usize::from(!is_cycle)
            );
            for (place, &v) in vertices.iter().enumerate() {
                assert!(
                    !vertices[..place].contains(&v) && self.sources.contains(&v) == (place == 0 && !is_cycle),
                    "{self:?}"
                );
            }
            for (place, &id) in ids.iter().enumerate() {
                let (step, (u, v, _)) = ((vertices[place], vertices[(place + 1) % vertices.len()]), self.edges[id]);
                assert!(
                    (step == (u, v) || step == (v, u) && !self.is_directed) && !ids[..place].contains(&id),
                    "{self:?}"
                );
            }
            let (own, values) = self.route(vertices, &ids, is_cycle);
            assert_eq!(used & own, 0, "{self:?}");
            used |= own;
            sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        }
        let stated = solution.objectives();
        let sign = |own: &cyclepack::ObjectiveValue| if own.objective.is_minimized() { -1 } else { 1 };
        assert_eq!(stated.iter().map(|own| sign(own) * own.value.units()).collect::<Vec<_>>(), sums, "{self:?}");
        (sums, stated.iter().map(|own| own.bound.map(|bound| sign(own) * bound.units())).collect())
    }
}
