//! The cheapest cycle through a root in any network, under prices on nodes and on cuts.
//!
//! A cycle through the root is a path between two of its links. The search grows labelled paths from all
//! of them, and joins two of different *branches*. Without directions each link of the root is a branch,
//! and paths grow to half of the price allowed. With directions, one branch follows the links and the
//! other goes against them, and the one that will then have cost less grows next.
//!
//! With no cuts and no cap that is Dijkstra's algorithm. Otherwise a node keeps each label that no other
//! beats whatever follows. Paths need not be simple: prices and lengths only grow along a walk, so it
//! holds a cycle that is no worse.

use std::cmp::Reverse;
use std::ops::Range;

use super::dual::{Cut, Dual, Memberships};
use super::residues::{Residue, ResidueTable};
use crate::graph::{Direction, Links, NONE, Network, Vertex};
use crate::runtime::{Heap, Interrupted, List, Ticker};

/// The price of a node that no cycle may pass. Every limit is lower.
pub(super) const CLOSED: u64 = u32::MAX as u64;

/// What a search sees of the network.
pub(super) trait Terrain {
    /// Whether [`cuts`](Self::cuts) may have any. If not, the code for them is left out.
    const HAS_CUTS: bool = false;

    fn price(&self, v: Vertex) -> u64;

    #[inline]
    fn links<'a>(&'a self, graph: &'a Network, v: Vertex, direction: Direction) -> Links<'a> {
        graph.links(v, direction)
    }

    /// The cuts that hold `v`.
    #[inline]
    fn cuts(&self, _: Vertex) -> &[Residue] {
        &[]
    }
}

/// The prices of a [`Dual`], for each node of a network.
pub(super) struct Prices {
    pub(super) of_node: List<u64>,
    pub(super) memberships: Memberships,
}

impl Prices {
    pub(super) fn of(graph: &Network, dual: &Dual) -> Self {
        let mut prices = dual.prices.clone();
        prices.resize(graph.node_count(), 0);
        let none = Cut::new(List::new(), 2);
        let cuts = dual.cuts.iter().map(|(cut, price)| {
            junction_of(graph, cut).inspect(|&junction| prices[junction as usize] += price).map_or(cut, |_| &none)
        });
        let memberships = Memberships::new(graph.node_count(), cuts);
        Self { of_node: prices, memberships }
    }
}

/// A junction that a cycle passes just if it scores in `cut`. A price on that is much easier to search under.
fn junction_of(graph: &Network, cut: &Cut) -> Option<Vertex> {
    let is_star = |&w: &Vertex| !graph.is_vertex(w) && graph.links(w, Direction::Out).ends == &cut.members[..];
    let is_simple = || {
        (cut.divisor, cut.offset) == (2, 0) && !graph.is_directed() && cut.members.iter().all(|&v| graph.degree(v) == 2)
    };
    let first = cut.members.first().filter(|_| !graph.junctions().is_empty() && is_simple())?;
    graph.around(*first).find(is_star)
}

impl Terrain for Prices {
    const HAS_CUTS: bool = true;

    #[inline]
    fn price(&self, v: Vertex) -> u64 {
        self.of_node[v as usize]
    }

    #[inline]
    fn cuts(&self, v: Vertex) -> &[Residue] {
        self.memberships.at(v)
    }
}

/// A path from the root to `node`. Its price leaves the root out, and is `CLOSED` once it is beaten.
#[derive(Clone)]
struct Label {
    price: u32,
    length: u32,
    node: Vertex,
    branch: u32,
    parent: u32,
    /// The next label at the same node.
    sibling: u32,
    residues: Range<u32>,
}

/// The working space of searches in one network. It allocates nothing before the first.
pub(super) struct Labels {
    labels: List<Label>,
    first_label: List<u32>,
    arena: List<Residue>,
    /// The labels still to be extended, for each direction.
    fronts: [Heap<Reverse<u64>>; 2],
    /// The path that is being extended: without the root, and with it.
    open: ResidueTable,
    closed: ResidueTable,
    /// The price below which a cycle is sought, less the root's, and the two labels of the best so far.
    limit: u64,
    best: Option<[u32; 2]>,
    walk: List<Vertex>,
}

impl Labels {
    pub(super) fn new() -> Self {
        Self {
            labels: List::new(),
            first_label: List::new(),
            arena: List::new(),
            fronts: [Heap::new(), Heap::new()],
            open: ResidueTable::default(),
            closed: ResidueTable::default(),
            limit: 0,
            best: None,
            walk: List::new(),
        }
    }

    /// Prepares for terrains with the cuts of `dual`.
    pub(super) fn set_cuts(&mut self, dual: &Dual) {
        (self.open, self.closed) = (dual.residue_table(false), dual.residue_table(true));
    }

    /// The price of the cheapest cycle through `root` if that is below `limit`, both without the root's own.
    /// The search gives up, and proves nothing, after about `effort` units of work.
    pub(super) fn search<T: Terrain>(
        &mut self,
        graph: &Network,
        terrain: &T,
        (root, limit): (Vertex, u64),
        effort: usize,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<u64>, Interrupted> {
        debug_assert!(limit <= CLOSED);
        self.first_label.resize(graph.node_count(), NONE);
        self.labels.drain(..).for_each(|label| self.first_label[label.node as usize] = NONE);
        self.arena.clear();
        let due = self.closed.due(terrain.cuts(root));
        (self.limit, self.best) = (limit.saturating_sub(due), None);
        // The empty paths. They stand at no node, so no path comes back to the root.
        for (front, branch) in self.fronts.iter_mut().zip(0..graph.directions().len() as u32) {
            front.clear();
            front.push(Reverse(branch.into()));
            let (parent, sibling) = (NONE, NONE);
            self.labels.push(Label { price: 0, length: 0, node: root, branch, parent, sibling, residues: 0..0 });
        }
        self.closed.add(terrain.cuts(root));
        let mut spent = [0, 0];
        while spent[0] + spent[1] < effort {
            let cost = |direction: Direction| {
                let next = self.fronts[direction as usize].peek().map(|key| self.labels[key.0 as u32 as usize].node);
                // Paths join only at labels, so both directions must leave the root before either goes on.
                spent[direction as usize]
                    + next.filter(|&v| v != root).map_or(0, |v| terrain.links(graph, v, direction).ends.len())
            };
            let direction = if graph.is_directed() && cost(Direction::In) < cost(Direction::Out) {
                Direction::In
            } else {
                Direction::Out
            };
            let far_direction = if graph.is_directed() { direction.opposite() } else { direction };
            let least = |direction: Direction| self.fronts[direction as usize].peek().map_or(CLOSED, |key| key.0 >> 32);
            // A cycle that has not been found has a path of each branch that is still to be extended.
            let rest = least(far_direction);
            if least(direction) + rest >= self.limit {
                break;
            }
            let Some(Reverse(key)) = self.fronts[direction as usize].pop() else { break };
            let work = self.expand(graph, terrain, key as u32, direction, rest);
            spent[direction as usize] += work;
            ticker.tick(work)?;
        }
        self.closed.remove(terrain.cuts(root));
        Ok(self.best.map(|_| self.limit + due))
    }

    /// Joins and extends the label at `index` along each link, and returns the work. Any label that is
    /// extended later and could join the new ones costs at least `rest`.
    #[inline]
    fn expand<T: Terrain>(
        &mut self,
        graph: &Network,
        terrain: &T,
        index: u32,
        direction: Direction,
        rest: u64,
    ) -> usize {
        let (mut label, root) = (self.labels[index as usize].clone(), self.labels[0].node);
        let (own, is_root) = (u64::from(label.price), label.parent == NONE);
        if own == CLOSED {
            return 1;
        }
        let (links, room) =
            (terrain.links(graph, label.node, direction), graph.cap().unwrap_or(u32::MAX) - label.length);
        let behind = self.labels.get(label.parent as usize).map_or(NONE, |parent| parent.node);
        if is_root && links.to(root).next().is_some() {
            (self.limit, self.best) = (0, Some([index; 2]));
        }
        let mut work = 8 + links.ends.len() + 2 * label.residues.len();
        let with_root = own + self.closed.due(residues::<T>(&self.arena, &label));
        self.open.add(residues::<T>(&self.arena, &label));
        self.closed.add(residues::<T>(&self.arena, &label));
        for (slot, &v) in links.ends.iter().enumerate() {
            let price = own + terrain.price(v);
            if price >= self.limit || v == root || v == behind {
                continue;
            }
            let Some(room) = room.checked_sub(links.length(slot)) else { continue };
            if is_root && !graph.is_directed() {
                label.branch = slot as u32;
            }
            let mut other = self.first_label[v as usize];
            while let Some(facing) = self.labels.get(other as usize) {
                let least = with_root + u64::from(facing.price);
                if facing.branch != label.branch && least < self.limit && facing.length <= room {
                    work += 2 + facing.residues.len() / 3;
                    let price = least + self.closed.due(residues::<T>(&self.arena, facing));
                    if price < self.limit {
                        (self.limit, self.best) = (price, Some([index, other]));
                    }
                }
                (other, work) = (facing.sibling, work + 2);
            }
            let added = terrain.cuts(v);
            let price = price + self.open.due(added);
            work += 4 + added.len() / 2;
            // The root's links are joined at once, so the way back from a later label has two links or more.
            if price + rest < self.limit && room > u32::from(!is_root) {
                self.open.add(added);
                let length = label.length + links.length(slot);
                let new = Label { price: price as u32, length, node: v, parent: index, ..label.clone() };
                let known = self.labels.len();
                work += self.insert::<T>(new, added);
                if self.labels.len() > known && (graph.is_directed() || 2 * price < self.limit) {
                    self.fronts[direction as usize].push(Reverse(price << 32 | known as u64));
                }
                self.open.remove(added);
            }
        }
        self.open.remove(residues::<T>(&self.arena, &label));
        self.closed.remove(residues::<T>(&self.arena, &label));
        work
    }

    /// Adds `new`, unless it is of no use, and returns the work. It still has the residues of its parent;
    /// the open table has them with those that its node has `added`.
    #[inline]
    fn insert<T: Terrain>(&mut self, new: Label, added: &[Residue]) -> usize {
        let (Self { labels, arena, first_label, open: residue_table, .. }, price) = (self, u64::from(new.price));
        let (first, stake) =
            (&mut first_label[new.node as usize], residue_table.stake(residues::<T>(arena, &new), added));
        // A label is of no use if one of its own branch beats it, or two of different branches do.
        let (mut previous, mut at, mut beaten_by, mut work) = (NONE, *first, NONE, new.residues.len() + added.len());
        while let Some(other) = labels.get(at as usize) {
            let (next, owed, theirs) = (other.sibling, residues::<T>(arena, other), u64::from(other.price));
            work += 2 + owed.len() / 3;
            if theirs <= price && other.length <= new.length && theirs + residue_table.risk_of(owed) <= price {
                if other.branch == new.branch || (beaten_by != NONE && beaten_by != other.branch) {
                    return work;
                }
                beaten_by = other.branch;
            } else if other.branch == new.branch
                && price <= theirs
                && new.length <= other.length
                && price + stake <= theirs + residue_table.shared_with(owed)
            {
                labels[at as usize].price = CLOSED as u32;
                *labels.get_mut(previous as usize).map_or(&mut *first, |label| &mut label.sibling) = next;
                at = next;
                continue;
            }
            (previous, at) = (at, next);
        }
        let (index, start) = (labels.len() as u32, arena.len() as u32);
        if T::HAS_CUTS {
            residue_table.list(new.residues.start as usize..new.residues.end as usize, added, arena);
        }
        labels.push(Label { sibling: std::mem::replace(first, index), residues: start..arena.len() as u32, ..new });
        work
    }

    /// The closed walk that the last search has found, from the root on and along the links.
    pub(super) fn walk(&mut self, graph: &Network) -> &[Vertex] {
        let (labels, mut ends) = (&self.labels, self.best.expect("the search has found a cycle"));
        if graph.is_directed() && labels[ends[0] as usize].branch == Direction::In as u32 {
            ends.reverse();
        }
        let back =
            |end: u32| std::iter::successors(Some(&labels[end as usize]), |label| labels.get(label.parent as usize));
        self.walk.clear();
        self.walk.extend(back(ends[0]).map(|label| label.node));
        self.walk.reverse();
        self.walk.extend(back(ends[1]).filter(|label| label.parent != NONE).map(|label| label.node));
        &self.walk
    }

    /// That walk without its detours, which leaves a cycle through the root. This is the last use of a search.
    pub(super) fn route(&mut self, graph: &Network) -> &[Vertex] {
        self.walk(graph);
        let (walk, last_visit) = (&mut self.walk, &mut self.first_label);
        walk.iter().zip(0..).for_each(|(&v, place)| last_visit[v as usize] = place);
        let (mut place, mut kept) = (0, 0);
        while let Some(&v) = walk.get(place) {
            (walk[kept], kept, place) = (v, kept + 1, last_visit[v as usize] as usize + 1);
        }
        walk.truncate(kept);
        walk
    }
}

#[inline]
fn residues<'a, T: Terrain>(arena: &'a [Residue], label: &Label) -> &'a [Residue] {
    if T::HAS_CUTS { &arena[label.residues.start as usize..label.residues.end as usize] } else { &[] }
}
