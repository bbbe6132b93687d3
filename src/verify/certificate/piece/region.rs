//! The part of the input that the cycles and chains of a piece can reach, with what its links earn.

use super::super::labels::Search;
use super::super::net::{Link, Net, Node, OUT, first_vertex, is_shared, is_source};
use super::scope::Scope;
use crate::graph::{Measure, NONE};
use crate::runtime::{Interrupted, List, Table, Ticker};

#[derive(Clone, Copy)]
pub(super) struct Role {
    pub(super) is_source: bool,
    pub(super) is_shared: bool,
    /// It stands for an edge, so no chain ends at it.
    pub(super) is_edge: bool,
}

pub(super) struct Region {
    /// Of parallel links it has the best, or without directions the best two. Its cap is at most the number of nodes.
    pub(super) net: Net,
    /// A route counts if it has one of the first so many nodes.
    pub(super) root_count: usize,
    pub(super) chain_cap: u64,
    pub(super) roles: List<Role>,
    /// For each link, whether it is the second of two. Only a cycle of two nodes takes it.
    pub(super) is_spare: List<bool>,
    /// For each objective, what each link earns, what each node does, and what a cycle does besides.
    pub(super) of_links: Vec<List<i64>>,
    pub(super) of_nodes: Vec<List<i64>>,
    pub(super) of_cycle: Vec<i64>,
}

impl Region {
    /// That of the elements of `scope`, which gets its other nodes.
    pub(super) fn around(
        scope: &mut Scope<'_>,
        measures: &[Measure<'_>],
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let (chain_cap, mut reached) = (chain_cap(scope), Vec::new());
        for side in scope.net.sides() {
            let (mut queue, mut seen, mut done): (List<_>, _, _) =
                (scope.nodes.iter().map(|&v| (v, 1)).collect(), Table::new(), 0);
            while let Some(&(v, length)) =
                queue.get(done).filter(|&&(_, length)| length < scope.net.cap || length <= chain_cap)
            {
                ticker.tick(1 + scope.net.links(side, v).len())?;
                let ends = scope.net.links(side, v).iter().map(|link| link.to);
                let outside = ends.filter(|&u| scope.numbers[u as usize] == NONE && !scope.is_gone[u as usize]);
                queue.extend(outside.filter(|&u| seen.insert(u, ()).is_none()).map(|u| (u, length + 1)));
                done += 1;
            }
            reached.push((queue, seen));
        }
        for &(v, _) in reached.iter().flat_map(|(queue, _)| queue) {
            // A cycle leads both to a node and back.
            if chain_cap > 0 || reached.iter().all(|(_, seen)| seen.contains_key(&v)) {
                scope.admit(v);
            }
        }
        Self::of(scope, scope.element_count, measures, ticker)
    }

    /// That of all nodes that are left, which `scope` gets. Dead ends that no chain reaches stay out.
    pub(super) fn rest(
        scope: &mut Scope<'_>,
        measures: &[Measure<'_>],
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let is_gone = |v: Node| scope.is_gone[v as usize];
        let mut left = Search::new(&scope.net, is_gone).nodes_left();
        let sources = scope.net.nodes().filter(|&v| is_source(scope.problem, v) && !is_gone(v) && chain_cap(scope) > 0);
        let (mut queue, mut done): (List<_>, _) = (sources.map(|v| (v, 0)).collect(), 0);
        queue.iter().for_each(|&(v, _)| _ = scope.admit(v));
        while let Some(&(v, length)) = queue.get(done).filter(|&&(_, length)| length < chain_cap(scope)) {
            ticker.tick(1 + scope.net.links(OUT, v).len())?;
            for slot in 0..scope.net.links(OUT, v).len() {
                let u = scope.net.links(OUT, v)[slot].to;
                if scope.numbers[u as usize] == NONE && !scope.is_gone[u as usize] {
                    scope.admit(u);
                    queue.push((u, length + 1));
                }
            }
            done += 1;
        }
        left.drain(..).for_each(|v| _ = scope.admit(v));
        Self::of(scope, scope.nodes.len(), measures, ticker)
    }

    fn of(
        scope: &Scope<'_>,
        root_count: usize,
        measures: &[Measure<'_>],
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let (problem, is_directed, count) = (scope.problem, scope.net.is_directed(), scope.nodes.len());
        let earned = |measure: &Measure<'_>, id: u32| if problem.is_by_edges() { 0 } else { measure.of_edge(id) };
        let (mut links, mut ids, mut is_spare) = (List::new(), List::new(), List::new());
        let (mut own, mut last_tail) = (List::<Link>::new(), list![NONE; count]);
        for (&node, from) in scope.nodes.iter().zip(0..) {
            ticker.tick(1 + 2 * scope.net.links(OUT, node).len())?;
            let renamed =
                scope.net.links(OUT, node).iter().map(|link| Link { to: scope.numbers[link.to as usize], ..*link });
            own.clear();
            own.extend(renamed.filter(|link| link.to != NONE && (is_directed || link.to >= from)));
            if own.iter().any(|link| std::mem::replace(&mut last_tail[link.to as usize], from) == from) {
                let values = |link: &Link| {
                    let id = link.id;
                    measures.iter().map(move |measure| earned(measure, id))
                };
                own.sort_unstable_by(|a, b| a.to.cmp(&b.to).then_with(|| values(b).cmp(values(a))));
            }
            for run in own.chunk_by(|a, b| a.to == b.to) {
                for (copy, link) in run.iter().take(if is_directed || run[0].to == from { 1 } else { 2 }).enumerate() {
                    links.push([from, link.to]);
                    ids.push(link.id);
                    is_spare.push(copy > 0);
                }
            }
        }
        let is_edge = |node: Node| node < first_vertex(problem);
        let role = |&v: &Node| Role {
            is_source: is_source(problem, v),
            is_shared: is_shared(problem, v),
            is_edge: is_edge(v),
        };
        let of_nodes = |measure: &Measure<'_>| {
            scope.nodes.iter().map(|&v| if is_edge(v) { measure.of_edge(v) } else { 0 }).collect()
        };
        Ok(Self {
            net: Net::new(count, is_directed, scope.net.cap.min(count as u64), links.iter().map(|&ends| (ends, 1))),
            root_count,
            chain_cap: chain_cap(scope).min(count as u64),
            roles: scope.nodes.iter().map(role).collect(),
            is_spare,
            of_links: measures.iter().map(|measure| ids.iter().map(|&id| earned(measure, id)).collect()).collect(),
            of_nodes: measures.iter().map(of_nodes).collect(),
            of_cycle: measures.iter().map(|measure| measure.of_cycle()).collect(),
        })
    }

    pub(super) fn kind_of(&self, route: &[Node]) -> &'static str {
        if self.roles[route[0] as usize].is_source { "chain" } else { "cycle" }
    }
}

/// The most links on a chain.
fn chain_cap(scope: &Scope<'_>) -> u64 {
    let cap = if scope.problem.graph.has_sources() { scope.problem.constraints.chain_cap() } else { 0 };
    u64::from(cap) << u8::from(scope.problem.is_by_edges())
}
