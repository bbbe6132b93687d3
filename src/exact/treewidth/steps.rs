//! The two steps of the dynamic program: forgetting a node, and joining two tables.
//!
//! A link is decided on when the first of its ends is forgotten, which is as late as can be. A
//! step pauses between two groups of states, and goes on when it is called with the same arguments.

use std::task::{Poll, ready};

use super::bag::{Bag, Move, Refusal};
use super::decomposition::Decomposition;
use super::paths::{Path, Paths};
use super::table::{Builder, Decided, Failure, State, StateTable};
use super::trace::Traces;
use crate::graph::{Direction, NONE, Network, Vertex};
use crate::runtime::{List, Resumable, Table, Ticker};

/// For two junctions, the length of the shortest way from one to the other through junctions that are forgotten.
pub(super) type Shortcuts = Table<[Vertex; 2], u32>;

/// What the rest of the graph can still do with the vertices of a bag.
#[derive(Default)]
struct Surroundings {
    /// For each direction, the vertices at which no link is left to decide.
    dead: [u32; 2],
    /// Enough links are left here for a cycle to pass. Elsewhere being full is no different from being unused.
    usable: u32,
}

impl Surroundings {
    /// Settles `paths`, and returns the cycles gained.
    #[inline]
    fn settle(&self, bag: &Bag, paths: &mut Paths) -> Result<u32, Refusal> {
        let [outward, inward] = self.dead;
        let is_stuck = |path: &Path| (outward >> path.to() | inward >> path.from()) & 1 == 1;
        if paths.ends & (outward | inward) != 0 && paths.all().iter().any(is_stuck) {
            return Err(Refusal::Hopeless);
        }
        bag.settle(paths, &mut ())
    }
}

/// The cycles that a change has closed, or `None` if it leads nowhere.
#[inline]
fn outcome(closed: Result<u32, Refusal>) -> Result<Option<u32>, Failure> {
    match closed {
        Err(Refusal::TooManyPaths) => Err(Failure::TooLarge),
        closed => Ok(closed.ok()),
    }
}

/// The ways for the vertex that `bag` forgets to end up with two of its `links`, or with none.
fn vertex_moves(bag: &Bag, paths: &Paths, links: &[Path], has_loop: bool, moves: &mut List<Move>) {
    let own = bag.own;
    if paths.at(own).next().is_some() {
        return moves.extend(links.iter().map(|&link| Move::Take(link, None)));
    }
    moves.push(Move::Stay);
    moves.extend(has_loop.then_some(Move::Take(Path::new(own, own, 0), None)));
    for (index, &first) in links.iter().enumerate() {
        let far = first.far_from(own);
        let is_taken = |second: Path| second.far_from(own) == far && (paths.ends & bag.vertices) >> far & 1 == 1;
        let seconds = links[..index].iter().filter(|&&second| bag.fit(first, second, own) && !is_taken(second));
        moves.extend(seconds.map(|&second| Move::Take(first, Some(second))));
    }
}

/// The junction that `bag` forgets takes its next `link` or not. Once it has none left, one path that ends there must go on.
fn junction_moves(bag: &Bag, paths: &Paths, link: Option<Path>, ways: &[Path], moves: &mut List<Move>) {
    match (link, paths.at(bag.own).next()) {
        (Some(link), _) => moves.extend([Move::Take(link, None), Move::Stay]),
        (None, Some(first)) => {
            moves.extend(paths.at(bag.own).skip(1).map(|second| Move::Pair(first, second)));
            moves.extend(ways.iter().map(|&way| Move::Extend(first, way)));
        }
        (None, None) => moves.push(Move::Stay),
    }
}

pub(super) struct Steps<'a> {
    pub(super) graph: &'a Network,
    pub(super) tree: &'a Decomposition,
    pub(super) builder: &'a mut Builder,
    pub(super) traces: &'a mut Traces,
    pub(super) shortcuts: &'a mut Shortcuts,
}

impl Steps<'_> {
    fn surroundings(&self, nodes: impl Iterator<Item = Vertex>, decided: &Decided) -> Surroundings {
        let (graph, mut around) = (self.graph, Surroundings::default());
        for v in nodes.filter(|&v| graph.is_vertex(v)) {
            let slot = self.tree.slot(v);
            let left =
                |direction: Direction| graph.links(v, direction).ends.len() as u32 - decided[direction as usize][slot];
            let [outward, inward] = if graph.is_directed() {
                [left(Direction::Out), left(Direction::In)]
            } else {
                [left(Direction::Out); 2]
            };
            around.dead[0] |= u32::from(outward == 0) << slot;
            around.dead[1] |= u32::from(inward == 0) << slot;
            around.usable |= u32::from(outward.min(inward) > u32::from(!graph.is_directed())) << slot;
        }
        around
    }

    /// The links between `v` and its bag that only one cycle can use. Each comes with its direction at `v`, and its far end.
    fn links(&self, v: Vertex, bag: &Bag) -> List<(Path, Direction, usize)> {
        let (graph, mut links) = (self.graph, List::new());
        for &u in self.tree.bag(v).iter().filter(|&&u| graph.is_vertex(u) || graph.is_vertex(v)) {
            let far = self.tree.slot(u);
            for &direction in graph.directions() {
                let [from, to] = if direction == Direction::Out { [bag.own, far] } else { [far, bag.own] };
                let lengths = graph.links(v, direction).to(u).filter(|&length| graph.allows(length));
                links.extend(lengths.map(|length| (bag.path(from, to, length), direction, far)));
            }
        }
        links
    }

    /// The ways without a vertex between the junction `v` and the other junctions of its bag.
    fn ways(&self, v: Vertex, bag: &Bag) -> List<Path> {
        let mut ways = List::new();
        for &u in self.tree.bag(v).iter().filter(|&&u| !self.graph.is_vertex(u)) {
            for [from, to] in [[v, u], [u, v]].into_iter().take(self.graph.directions().len()) {
                let lengths = self.graph.link(from, to).into_iter().chain(self.shortcuts.get(&[from, to]).copied());
                let length = lengths.min().filter(|&length| self.graph.allows(length));
                ways.extend(length.map(|length| bag.path(self.tree.slot(from), self.tree.slot(to), length)));
            }
        }
        ways
    }

    /// Keeps what the `ways` of a junction connect, now that it is forgotten.
    fn add_shortcuts(&mut self, ways: &[Path], bag: &Bag) {
        for (&first, &second) in ways.iter().flat_map(|first| ways.iter().map(move |second| (first, second))) {
            let ends = [first, second].map(|way| bag.nodes[way.far_from(bag.own)]);
            let is_inward = first.to() == bag.own || !self.graph.is_directed();
            if ends[0] != ends[1] && is_inward && bag.fit(first, second, bag.own) {
                let known = self.shortcuts.entry(ends).or_insert(u32::MAX);
                *known = (first.length() + second.length()).min(*known);
            }
        }
    }

    /// Makes pass number `pass` of taking `v` out of the bag, and says whether that was the last. A vertex gets no link or
    /// two, in every way, in one pass. A junction has a pass for each link, and then pairs one end in each further pass.
    pub(super) fn forget(
        &mut self,
        (v, pass): (Vertex, usize),
        table: &StateTable,
        result: &mut StateTable,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<bool, Failure> {
        let (graph, nodes) = (self.graph, self.tree.bag(v));
        ticker.tick(64 + 2 * nodes.len() * nodes.len())?;
        let bag = Bag::new(graph, self.tree, v, true);
        let (own, all) = (bag.own, self.links(v, &bag));
        let links = if graph.is_vertex(v) { &all[..] } else { all.get(pass..=pass).unwrap_or(&[]) };
        result.decided = table.decided;
        result.decided.iter_mut().for_each(|counts| counts[own] = 0);
        for &(_, direction, far) in links {
            let far_direction = if graph.is_directed() { direction.opposite() } else { direction };
            result.decided[far_direction as usize][far] += 1;
        }
        let around = self.surroundings(nodes.iter().copied(), &result.decided);
        let ways = if graph.is_vertex(v) { List::new() } else { self.ways(v, &bag) };
        let has_loop = graph.link(v, v).is_some_and(|length| graph.allows(length));
        let own_links: List<Path> = links.iter().map(|&(link, ..)| link).collect();
        let moves = |paths: &Paths, moves: &mut List<Move>| match graph.is_vertex(v) {
            true => vertex_moves(&bag, paths, &own_links, has_loop, moves),
            false => junction_moves(&bag, paths, own_links.first().copied(), &ways, moves),
        };
        ready!(self.make_moves((v, &bag, &around), moves, table, result, ticker))?;
        let is_last =
            graph.is_vertex(v) || pass + 1 >= all.len() && result.groups(0).all(|(paths, _)| !paths.has_end(own));
        if is_last {
            self.add_shortcuts(&ways, &bag);
        }
        Poll::Ready(Ok(is_last))
    }

    /// Fills `result` with what the `moves` of each group make of its states.
    fn make_moves(
        &mut self,
        (v, bag, around): (Vertex, &Bag, &Surroundings),
        moves: impl Fn(&Paths, &mut List<Move>),
        table: &StateTable,
        result: &mut StateTable,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<(), Failure> {
        let (builder, floor, mut choices) = (&mut *self.builder, table.standalone().cycles, List::new());
        for (paths, states) in table.groups(builder.groups_read) {
            moves(paths, &mut choices);
            for chosen in choices.drain(..) {
                ticker.tick(6 + states.len() / 2)?;
                let mut next = *paths;
                let closed =
                    bag.make(&mut next, chosen, &mut ()).and_then(|closed| Ok(closed + around.settle(bag, &mut next)?));
                let Some(closed) = outcome(closed)? else { continue };
                let touched = match chosen {
                    Move::Take(first, second) => (first.ends() | second.map_or(0, Path::ends)) & bag.vertices,
                    _ => 0,
                };
                let (filled, mut made) = ((paths.ends | touched) & !next.ends, None);
                let promising = |state: &&State| state.cycles + closed + next.count().max(1) > floor;
                for state in states.iter().take_while(promising).filter(|state| state.full & touched == 0) {
                    let (group, number) = match made {
                        Some(made) => made,
                        None => *made.insert((builder.group(&next, ticker)?, builder.remember(chosen))),
                    };
                    let full = (state.full | filled) & around.usable;
                    let origin = [state.origin, number];
                    ticker.tick(builder.add(group, State { full, cycles: state.cycles + closed, origin }))?;
                }
            }
            builder.groups_read += 1;
            ready!(ticker.pause_point());
        }
        builder.finish(result, ticker, |[trace, number], moves| self.traces.with_move(trace, v, moves[number as usize]))
    }

    /// Combines the tables of two sets of children of `v`.
    pub(super) fn join(
        &mut self,
        v: Vertex,
        [left, right]: [&StateTable; 2],
        result: &mut StateTable,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<(), Failure> {
        let nodes = self.tree.bag(v);
        ticker.tick(64 + 2 * nodes.len() * nodes.len())?;
        result.decided =
            [0, 1].map(|own| std::array::from_fn(|slot| left.decided[own][slot] + right.decided[own][slot]));
        let bag = Bag::new(self.graph, self.tree, v, false);
        let around = self.surroundings(nodes.iter().copied().chain([v]), &result.decided);
        let floor = left.standalone().cycles + right.standalone().cycles;
        let builder = &mut self.builder;
        for (left_paths, left_states) in left.groups(builder.groups_read) {
            let always_full = left_states.iter().fold(NONE, |common, state| common & state.full);
            for (right_paths, right_states) in right.groups(0) {
                ticker.tick(1)?;
                let ends = left_paths.ends ^ right_paths.ends;
                if ends & around.dead[0] & around.dead[1] | always_full & right_paths.ends != 0 {
                    continue;
                }
                ticker.tick(10 + left_states.len())?;
                let mut next = *left_paths;
                let closed = bag
                    .unite(&mut next, right_paths, &mut ())
                    .and_then(|closed| Ok(closed + around.settle(&bag, &mut next)?));
                let Some(closed) = outcome(closed)? else { continue };
                let filled = (left_paths.ends | right_paths.ends) & !next.ends;
                let (credit, mut group) = (closed + next.count().max(1), None);
                for a in left_states.iter().filter(|a| a.full & right_paths.ends == 0) {
                    let mut work = right_states.len() / 2;
                    let promising = right_states.iter().take_while(|b| a.cycles + b.cycles + credit > floor);
                    for b in promising.filter(|b| b.full & (a.full | left_paths.ends) == 0) {
                        let group = match group {
                            Some(group) => group,
                            None => *group.insert(builder.group(&next, ticker)?),
                        };
                        let (full, cycles) = ((a.full | b.full | filled) & around.usable, a.cycles + b.cycles + closed);
                        work += builder.add(group, State { full, cycles, origin: [a.origin, b.origin] });
                        ticker.tick(std::mem::take(&mut work))?;
                    }
                    ticker.tick(work)?;
                }
            }
            builder.groups_read += 1;
            ready!(ticker.pause_point());
        }
        builder.finish(result, ticker, |parts, _| self.traces.union(parts, v))
    }
}
