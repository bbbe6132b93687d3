//! The part of the input that the cycles and chains of a piece can reach, with what its links earn.

use super::super::net::{Link, Net, Node, OUT, first_vertex, is_shared, is_source};
use super::idle::IdleLinks;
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
        (measures, idle): (&[Measure<'_>], &IdleLinks),
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let (chain_cap, mut reached) = (idle.chain_cap, Vec::new());
        for side in scope.net.sides() {
            let (mut queue, mut seen, mut done): (List<_>, _, _) =
                (scope.nodes.iter().map(|&v| (v, 1)).collect(), Table::new(), 0);
            while let Some(&(v, length)) =
                queue.get(done).filter(|&&(_, length)| length < scope.net.cap || length <= chain_cap)
            {
                ticker.tick(1 + scope.net.links(side, v).len())?;
                let ends = scope.net.links(side, v).iter().map(|link| link.to).filter(|&u| !idle.has(side, v, u));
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
        Self::of(scope, scope.element_count, (measures, idle), ticker)
    }

    /// That of all nodes that are left on some link, which `scope` gets.
    pub(super) fn rest(
        scope: &mut Scope<'_>,
        (measures, idle): (&[Measure<'_>], &IdleLinks),
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let is_left = |v: Node| !scope.is_gone[v as usize];
        let is_used = |v: Node, side: usize| {
            scope.net.links(side, v).iter().any(|link| is_left(link.to) && !idle.has(side, v, link.to))
        };
        let left: List<Node> =
            scope.net.nodes().filter(|&v| is_left(v) && scope.net.sides().any(|side| is_used(v, side))).collect();
        left.into_iter().for_each(|v| _ = scope.admit(v));
        Self::of(scope, scope.nodes.len(), (measures, idle), ticker)
    }

    fn of(
        scope: &Scope<'_>,
        root_count: usize,
        (measures, idle): (&[Measure<'_>], &IdleLinks),
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let (problem, is_directed, count) = (scope.problem, scope.net.is_directed(), scope.nodes.len());
        let earned = |measure: &Measure<'_>, id: u32| if problem.is_by_edges() { 0 } else { measure.of_edge(id) };
        let (mut links, mut ids, mut is_spare) = (List::new(), List::new(), List::new());
        let (mut own, mut last_tail) = (List::<Link>::new(), list![NONE; count]);
        for (&node, from) in scope.nodes.iter().zip(0..) {
            ticker.tick(1 + 2 * scope.net.links(OUT, node).len())?;
            let used = scope.net.links(OUT, node).iter().filter(|link| !idle.has(OUT, node, link.to));
            let renamed = used.map(|link| Link { to: scope.numbers[link.to as usize], ..*link });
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
            chain_cap: idle.chain_cap.min(count as u64),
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
