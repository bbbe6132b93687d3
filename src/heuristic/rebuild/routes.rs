//! A packing of a network with values that can be changed route by route, and changed back.

use crate::graph::{MOST_OBJECTIVES, NONE, Network, Packing, Role, Vertex};
use crate::runtime::List;

pub(super) type Sums = [i64; MOST_OBJECTIVES];

#[derive(Clone, Default)]
struct Route {
    nodes: List<Vertex>,
    values: Sums,
}

pub(super) struct Routes {
    routes: List<Route>,
    spare: List<u32>,
    /// The route at each node. No junction has one.
    owners: List<u32>,
    pub(super) sums: Sums,
    /// The routes that have come or gone since the last [`keep`](Self::keep), and whether each has come.
    changes: List<(u32, bool)>,
}

impl Routes {
    pub(super) fn of(graph: &Network, packing: &Packing) -> Self {
        let owners = list![NONE; graph.node_count()];
        let mut own =
            Self { routes: List::new(), spare: List::new(), owners, sums: Sums::default(), changes: List::new() };
        packing.iter().for_each(|route| _ = own.add(graph, route));
        own.keep();
        own
    }

    #[inline]
    pub(super) fn is_taken(&self, node: Vertex) -> bool {
        self.owners[node as usize] != NONE
    }

    /// The nodes and the values of the route at `node`.
    pub(super) fn at(&self, node: Vertex) -> Option<(&[Vertex], &Sums)> {
        self.routes.get(self.owners[node as usize] as usize).map(|route| (&route.nodes[..], &route.values))
    }

    /// Adds a route on free vertices, if it has one and is of any use.
    pub(super) fn add(&mut self, graph: &Network, nodes: &[Vertex]) -> bool {
        let is_stub = nodes.len() == 1 && graph.valued().role(nodes[0]) == Role::Source;
        if is_stub || graph.vertices_of(nodes).next().is_none() {
            return false;
        }
        let mut values = Sums::default();
        graph.add_values(nodes, &mut values);
        if !crate::graph::is_gain(&values) {
            return false;
        }
        let index = self.spare.pop().unwrap_or(self.routes.len() as u32);
        self.routes.resize(self.routes.len().max(index as usize + 1), Route::default());
        let route = &mut self.routes[index as usize];
        route.nodes.clear();
        route.nodes.extend_from_slice(nodes);
        route.values = values;
        self.changes.push((index, true));
        self.set(graph, index, true);
        true
    }

    /// Adds as much of `nodes`, which are free, as is a chain.
    pub(super) fn add_if_chain(&mut self, graph: &Network, nodes: &[Vertex]) {
        let role = |node: Option<&Vertex>| node.map(|&node| graph.valued().role(node));
        if role(nodes.first()) == Some(Role::Source) {
            self.add(graph, &nodes[..nodes.len() - usize::from(role(nodes.last()) == Some(Role::Edge))]);
        }
    }

    /// Takes out the route at `vertex`, which has one.
    pub(super) fn remove(&mut self, graph: &Network, vertex: Vertex) {
        let index = self.owners[vertex as usize];
        self.changes.push((index, false));
        self.set(graph, index, false);
    }

    fn set(&mut self, graph: &Network, index: u32, is_there: bool) {
        let (route, objectives) = (&self.routes[index as usize], graph.valued().links.len());
        graph.vertices_of(&route.nodes).for_each(|v| self.owners[v as usize] = if is_there { index } else { NONE });
        let sums = self.sums.iter_mut().zip(&route.values[..objectives]);
        sums.for_each(|(sum, &value)| *sum += if is_there { value } else { -value });
    }

    pub(super) fn keep(&mut self) {
        self.spare.extend(self.changes.drain(..).filter(|&(_, has_come)| !has_come).map(|(index, _)| index));
    }

    pub(super) fn undo(&mut self, graph: &Network) {
        while let Some((index, has_come)) = self.changes.pop() {
            self.set(graph, index, !has_come);
            self.spare.extend(has_come.then_some(index));
        }
    }

    pub(super) fn packing(&self, graph: &Network) -> Packing {
        let mut packing = Packing::new();
        for (route, index) in self.routes.iter().zip(0..) {
            if graph.vertices_of(&route.nodes).next().is_some_and(|v| self.owners[v as usize] == index) {
                packing.push(&route.nodes);
            }
        }
        packing
    }
}
