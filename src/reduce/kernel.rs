//! What is left of a network after reduction, with the ways there and back.

use super::minor::Minor;
use super::trail::Lifting;
use crate::cycles::routes::Router;
use crate::graph::{Adjacency, Direction, NONE, Network, Packing, Vertex};
use crate::runtime::{Budget, Interrupted, List, Ticker};

/// A reduced network. The maximum of the original is [`taken`](Self::taken) plus that of the kernel.
#[derive(Debug)]
pub(crate) struct Kernel {
    graph: Network,
    origins: List<Vertex>,
    /// For each direction and each link of `graph`, the original node at its near end. The two copies of a double
    /// link stand in the same order at both ends.
    sources: [List<Vertex>; 2],
    /// For each node, that all its sources are its origin, which spares lifting a search.
    whole: List<bool>,
    taken_vertices: List<Vertex>,
    lifting: Lifting,
}

impl Kernel {
    /// The nodes of `minor` that still have links, in compact form.
    pub(super) fn of(mut minor: Minor<'_>) -> Result<Self, Interrupted> {
        minor.tick(minor.node_count())?;
        let is_left = |&v: &Vertex| minor.node_degree(v) > 0;
        let mut nodes: List<Vertex> = minor.nodes().filter(|&v| !minor.is_junction(v)).filter(is_left).collect();
        let (vertex_count, mut names) = (nodes.len(), list![NONE; minor.node_count()]);
        nodes.extend(minor.junctions().filter(is_left));
        nodes.iter().zip(0..).for_each(|(&v, name)| names[v as usize] = name);
        let (mut whole, is_directed) = (list![true; nodes.len()], minor.is_directed());
        let mut gather =
            |direction| minor.read(|minor, ticker| gather(minor, direction, (&nodes, &names), &mut whole, ticker));
        let (outward, leaving) = gather(Direction::Out)?;
        let (inward, entering) = is_directed.then(|| gather(Direction::In)).transpose()?.unzip();
        let graph = Network::from_lists(vertex_count, outward, inward, minor.cap());
        let origins: List<Vertex> = nodes.iter().map(|&v| minor.origin(v)).collect();
        let (lifting, taken_vertices) = minor.into_lifting(&origins)?;
        Ok(Self { graph, origins, sources: [leaving, entering.unwrap_or_default()], whole, taken_vertices, lifting })
    }

    /// A part of a network with values, which has the ascending `origins` of its nodes.
    pub(super) fn of_part(graph: Network, origins: List<Vertex>) -> Self {
        let (whole, taken_vertices) = (List::new(), List::new());
        Self { graph, origins, sources: Default::default(), whole, taken_vertices, lifting: Lifting::default() }
    }

    /// What is left. It has no isolated node, and no loop unless the rules keep loops.
    pub(crate) fn graph(&self) -> &Network {
        &self.graph
    }

    /// The number of cycles that the rules have packed.
    pub(crate) fn taken(&self) -> u32 {
        self.lifting.taken() as u32
    }

    /// Under [`Rules::Certifiable`](super::Rules::Certifiable), one vertex of each taken cycle. Every
    /// cycle of the original has one of them, or the origins of all vertices of some kernel cycle.
    pub(crate) fn taken_vertices(&self) -> &[Vertex] {
        &self.taken_vertices
    }

    /// The original name of the kernel's node `v`. If the original has no junction, it rises with `v`.
    pub(crate) fn origin(&self, v: Vertex) -> Vertex {
        self.origins[v as usize]
    }

    /// The kernel vertex whose [origin](Self::origin) is `original`, if there is one. Not for junctions.
    pub(crate) fn position(&self, original: Vertex) -> Option<Vertex> {
        self.origins.binary_search(&original).ok().map(|v| v as Vertex)
    }

    /// Gives `emit` all nodes of each taken cycle, and of one for each cycle in a packing of the kernel. Many cycles may
    /// pass the same junctions, so this can take far longer than a pass over the graph.
    pub(crate) fn lift_each(
        &self,
        packing: &Packing,
        emit: impl FnMut(&[Vertex]) -> Result<(), Interrupted>,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        if self.graph.values().is_some() {
            let mut lifted = Packing::new();
            lifted.append_renamed(packing, &self.origins);
            return lifted.iter().try_for_each(emit);
        }
        let mut router = (!self.graph.junctions().is_empty()).then(|| Router::new(&self.graph));
        let route_of = |index, route: &mut List<Vertex>, ticker: &mut Ticker<'_>| {
            let mut nodes = packing.cycle(index);
            if let Some(router) = &mut router {
                nodes = router.route(&self.graph, nodes, ticker)?.expect("the vertices of a cycle hold one");
            }
            self.write_route(nodes, route);
            Ok(())
        };
        self.lifting.lift(packing.len(), route_of, emit, ticker)
    }

    /// All those cycles, for an original without junctions.
    pub(crate) fn lift(&self, packing: &Packing) -> Packing {
        let mut lifted = Packing::new();
        let keep = |cycle: &[Vertex]| {
            lifted.push(cycle);
            Ok(())
        };
        self.lift_each(packing, keep, &mut Budget::UNLIMITED.ticker()).expect("the budget is unlimited");
        lifted
    }

    /// The cycle of the original that a cycle of the kernel stands for. Not for junctions, or rules with gadgets.
    pub(crate) fn lift_cycle(&self, cycle: &[Vertex]) -> List<Vertex> {
        let mut route = List::new();
        self.write_route(cycle, &mut route);
        self.lifting.lift_one(&route)
    }

    /// A cycle of the kernel for each of a `packing` of the original whose vertices still hold one. The rules have
    /// taken or broken the others.
    pub(crate) fn carry_packing(&self, packing: &Packing, ticker: &mut Ticker<'_>) -> Result<Packing, Interrupted> {
        if self.graph.values().is_some() {
            let mut carried = Packing::new();
            ticker.tick(20 * packing.vertices().len())?;
            let routes =
                packing.iter().filter_map(|route| route.iter().map(|&v| self.position(v)).collect::<Option<List<_>>>());
            routes.filter(|route| self.graph.gains(route)).for_each(|route| carried.push(&route));
            return Ok(carried);
        }
        let mut names = list![NONE; self.lifting.vertex_count()];
        self.graph.vertices().for_each(|v| names[self.origin(v) as usize] = v);
        let (mut router, mut members, mut carried) = (Router::new(&self.graph), List::new(), Packing::new());
        for cycle in packing.iter() {
            ticker.tick(2 * cycle.len())?;
            members.clear();
            // A junction that has become a vertex may be on several of the cycles, and goes to the first.
            let claim = |&v: &Vertex| std::mem::replace(&mut names[v as usize], NONE);
            members.extend(cycle.iter().map(claim).filter(|&name| name != NONE));
            if let Some(route) = router.route(&self.graph, &members, ticker)? {
                carried.push_iter(self.graph.vertices_of(route));
            }
        }
        Ok(carried)
    }

    /// The kernel vertices into which `originals` were contracted, ascending. They are a feedback
    /// set of the kernel if `originals` are one of the original. Not for junctions, or rules with gadgets.
    pub(crate) fn carry(&self, originals: &[Vertex]) -> List<Vertex> {
        let (mut passed, mut carried) = (list![false; self.lifting.vertex_count()], List::new());
        for mut v in originals.iter().copied() {
            while !std::mem::replace(&mut passed[v as usize], true) {
                match self.lifting.parent(v) {
                    Some(parent) => v = parent,
                    None => carried.extend(self.position(v)),
                }
            }
        }
        carried.sort_unstable();
        carried
    }

    fn write_route(&self, cycle: &[Vertex], route: &mut List<Vertex>) {
        let source = |from: Vertex, direction: Direction, to: Vertex, copy: usize| {
            if self.whole[from as usize] {
                return self.origin(from);
            }
            let place = self.graph.links(from, direction).ends.partition_point(|&v| v < to) + copy;
            self.sources[direction as usize][self.graph.first_link(from, direction) + place]
        };
        let (is_directed, out) = (self.graph.is_directed(), Direction::Out);
        let back = if is_directed { Direction::In } else { out };
        route.clear();
        for (index, (&u, &v)) in cycle.iter().zip(cycle[1..].iter().chain(cycle)).enumerate() {
            // Without directions, a loop has two places in one list, and two nodes take both copies of their link.
            let copy = usize::from(!is_directed && cycle.len() == 2 && index == 1);
            route.extend([source(u, out, v, copy), source(v, back, u, copy + usize::from(!is_directed && u == v))]);
        }
    }
}

/// The sorted lists in one direction at `nodes`, under their new `names` and without surplus parallel links, and the source
/// of each entry. It clears `whole` for a node with another source than its origin.
fn gather(
    minor: &Minor<'_>,
    direction: Direction,
    (nodes, names): (&[Vertex], &[Vertex]),
    whole: &mut [bool],
    ticker: &mut Ticker<'_>,
) -> Result<(Adjacency, List<Vertex>), Interrupted> {
    let copies = if minor.is_directed() { 1 } else { 2 };
    let [mut targets, mut sources] = [(); 2].map(|()| List::with_capacity(copies * minor.edge_count()));
    let (mut offsets, mut lengths, mut sorted) = (List::with_capacity(nodes.len() + 1), List::new(), List::new());
    offsets.push(0);
    for (&v, whole) in nodes.iter().zip(whole) {
        let (list, origin) = (minor.list(v, direction), minor.origin(v));
        ticker.tick(1 + minor.degree(list))?;
        sorted.clear();
        sorted.extend(minor.links(list).iter().zip(0..).map(|(link, place)| {
            // Equal links go by their places in the lower list, so both ends keep the same ones.
            let order = if (list, place) < (link.to, link.back) { place } else { link.back };
            (names[minor.node(link.to) as usize], link.length, order, link.source)
        }));
        sorted.sort_unstable_by_key(|&(name, length, order, _)| (u64::from(name) << 32 | u64::from(length), order));
        for &(name, length, _, source) in sorted.chunk_by(|a, b| a.0 == b.0).flat_map(|run| run.iter().take(copies)) {
            targets.push(name);
            sources.push(source);
            lengths.extend(minor.cap().map(|_| length));
            *whole &= source == origin;
        }
        offsets.push(targets.len() as u32);
    }
    Ok((Adjacency { offsets, targets, lengths }, sources))
}
