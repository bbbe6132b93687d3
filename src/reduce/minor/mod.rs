//! A network that shrinks in place by deletion and contraction, and remembers how to lift its cycles back.
//!
//! Nodes keep their names, and a deleted node is an isolated one. Deleting a link takes constant time, and
//! contracting one takes the degree of the node that goes. Surplus parallel links are removed only on request, so no
//! operation has to search the list of a hub.
//!
//! A link stands in two *lists*. Without directions the list of a node has the node's own number, so most rules
//! need not tell the two apart. With directions, node v has the list 2v of the links that leave it, and 2v + 1 of
//! those that enter.

mod record;

use super::trail::Trail;
use crate::graph::{Direction, NONE, Network, Properties, Vertex};
use crate::runtime::{Budget, Interrupted, List, Ticker};

/// So many links are taken to fit in the cache.
const CACHED_LINKS: usize = 1 << 18;

/// The length of a link that is about to be deleted.
const DOOMED: u32 = u32::MAX;

/// One end of a link.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LinkEnd {
    /// The list at the far end.
    pub(super) to: Vertex,
    /// The place of the far end in that list.
    pub(super) back: u32,
    /// The original node at the near end.
    pub(super) source: Vertex,
    /// 0 unless there is a cap.
    pub(super) length: u32,
}

/// Where the links of a list lie.
#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: usize,
    len: u32,
    capacity: u32,
}

/// Those of a list.
#[derive(Clone, Copy, Debug, Default)]
struct Flags {
    touched: bool,
    looped: bool,
    is_junction: bool,
    /// Scratch space of [`Minor::limit_copies`], otherwise 0.
    copies: u8,
}

pub(super) struct Minor<'a> {
    spans: List<Span>,
    links: List<LinkEnd>,
    flags: List<Flags>,
    /// 1 with directions, and otherwise 0.
    shift: u32,
    cap: Option<u32>,
    /// No node before this one is a junction with a link.
    first_junction: Vertex,
    /// The original junction for each of the last nodes, which are copies.
    copied: List<Vertex>,
    touched: List<Vertex>,
    edge_count: usize,
    trail: Trail,
    taken_vertices: List<Vertex>,
    route: List<Vertex>,
    ticker: Ticker<'a>,
}

impl<'a> Minor<'a> {
    /// A copy of `graph` in which nothing is touched.
    pub(super) fn new(graph: &Network, budget: &Budget<'a>) -> Result<Self, Interrupted> {
        let (shift, mut ticker) = (u32::from(graph.is_directed()), budget.ticker());
        let count = graph.node_count() << shift;
        // The spare room spares most graphs a copy of all links when a list first outgrows its place.
        let mut links = List::with_capacity(graph.edge_count() * 9 / 4);
        let (mut spans, mut flags) = (List::with_capacity(count), List::with_capacity(count));
        // Lists are sorted, so the k-th mention of a list belongs to its k-th entry.
        let mut mentions = list![0u32; count];
        for list in 0..count as Vertex {
            let (v, far_direction) = (list >> shift, !list & shift);
            let own = graph.links(v, graph.directions()[(list & shift) as usize]);
            let (start, len, first_loop) = (links.len(), own.ends.len() as u32, mentions[list as usize]);
            spans.push(Span { start, len, capacity: len });
            for (chunk, first) in own.ends.chunks(1 << 14).zip((0..).step_by(1 << 14)) {
                ticker.tick(1 + chunk.len())?;
                links.extend(chunk.iter().enumerate().map(|(place, &end)| {
                    let to = end << shift | far_direction;
                    mentions[to as usize] += 1;
                    LinkEnd { to, back: mentions[to as usize] - 1, source: v, length: own.length(first + place) }
                }));
            }
            if mentions[list as usize] > first_loop {
                links.swap(start + first_loop as usize, start + first_loop as usize + 1);
            }
            flags.push(Flags { looped: own.ends.contains(&v), is_junction: !graph.is_vertex(v), ..Flags::default() });
        }
        Ok(Self {
            spans,
            links,
            flags,
            shift,
            cap: graph.cap(),
            first_junction: graph.junctions().start,
            copied: List::new(),
            touched: List::new(),
            edge_count: graph.edge_count(),
            trail: Trail::new(graph.node_count()),
            taken_vertices: List::new(),
            route: List::new(),
            ticker,
        })
    }

    /// Those that it has now. The cap is forgotten once no cycle can be longer.
    pub(super) fn properties(&mut self) -> Properties {
        let longest = |v| self.steps(v, Direction::Out).map(|(_, length)| length).max().unwrap_or(0);
        if self.cap.is_some_and(|cap| self.nodes().map(longest).try_fold(cap, u32::checked_sub).is_some()) {
            self.cap = None;
            self.links.iter_mut().for_each(|link| link.length = 0);
        }
        let first = self.junctions().find(|&v| self.node_degree(v) > 0);
        self.first_junction = first.unwrap_or(self.nodes().end);
        Properties::of(self.is_directed(), self.cap.is_some(), first.is_some())
    }

    #[inline]
    pub(super) fn is_directed(&self) -> bool {
        self.shift == 1
    }

    pub(super) fn directions(&self) -> &'static [Direction] {
        Direction::all(self.is_directed())
    }

    #[inline]
    pub(super) fn cap(&self) -> Option<u32> {
        self.cap
    }

    /// Runs `work`, which only reads the network, with the ticker.
    pub(super) fn read<T>(&mut self, work: impl FnOnce(&Self, &mut Ticker<'a>) -> T) -> T {
        let spare = self.ticker.budget().ticker();
        let mut ticker = std::mem::replace(&mut self.ticker, spare);
        let result = work(self, &mut ticker);
        self.ticker = ticker;
        result
    }

    /// Counts work, and fails once the budget has ended.
    #[inline]
    pub(super) fn tick(&mut self, work: usize) -> Result<(), Interrupted> {
        self.ticker.tick(work)
    }

    /// Runs `work` with a ticker that fails after `limit` units, and counts what it spends.
    pub(super) fn with_work_limit<T>(&mut self, limit: u64, work: impl FnOnce(&mut Ticker<'_>) -> T) -> T {
        let mut ticker = self.ticker.budget().ticker().limited(limit);
        let result = work(&mut ticker);
        // If the budget has ended, the next tick fails too.
        let _ = self.ticker.absorb(ticker.spent());
        result
    }

    pub(super) fn spent(&self) -> u64 {
        self.ticker.spent()
    }

    /// The number of nodes, deleted ones included.
    pub(super) fn node_count(&self) -> usize {
        self.spans.len() >> self.shift
    }

    pub(super) fn nodes(&self) -> std::ops::Range<Vertex> {
        0..self.node_count() as Vertex
    }

    /// It may leave out deleted ones.
    pub(super) fn junctions(&self) -> impl Iterator<Item = Vertex> {
        (self.first_junction..self.nodes().end).filter(|&v| self.is_junction(v))
    }

    #[inline]
    pub(super) fn is_junction(&self, v: Vertex) -> bool {
        self.flags[self.list(v, Direction::Out) as usize].is_junction
    }

    /// The original node that `v` is, or is a copy of.
    #[inline]
    pub(super) fn origin(&self, v: Vertex) -> Vertex {
        (v as usize + self.copied.len()).checked_sub(self.node_count()).map_or(v, |copy| self.copied[copy])
    }

    #[inline]
    pub(super) fn list(&self, v: Vertex, direction: Direction) -> Vertex {
        v << self.shift | direction as u32 & self.shift
    }

    /// The node that has `list`.
    #[inline]
    pub(super) fn node(&self, list: Vertex) -> Vertex {
        list >> self.shift
    }

    /// The lists of the node `v`.
    #[inline]
    pub(super) fn lists(&self, v: Vertex) -> std::ops::Range<Vertex> {
        v << self.shift..(v + 1) << self.shift
    }

    pub(super) fn node_degree(&self, v: Vertex) -> usize {
        self.lists(v).map(|list| self.degree(list)).sum()
    }

    /// The node at the far end, and the length, of each link in one direction at the node `v`.
    #[inline]
    pub(super) fn steps(&self, v: Vertex, direction: Direction) -> impl ExactSizeIterator<Item = (Vertex, u32)> {
        self.links(self.list(v, direction)).iter().map(|link| (self.node(link.to), link.length))
    }

    /// A number for the first end in `list`, and so on for the others. They hold until the next change.
    #[inline]
    pub(super) fn first_slot(&self, list: Vertex) -> usize {
        self.spans[list as usize].start
    }

    pub(super) fn slot_count(&self) -> usize {
        self.links.len()
    }

    pub(super) fn edge_count(&self) -> usize {
        self.edge_count
    }

    #[inline]
    pub(super) fn degree(&self, v: Vertex) -> usize {
        self.spans[v as usize].len as usize
    }

    /// The edges at `v`, a loop twice. Any change at `v` may reorder them.
    #[inline]
    pub(super) fn links(&self, v: Vertex) -> &[LinkEnd] {
        let span = self.spans[v as usize];
        &self.links[span.start..span.start + span.len as usize]
    }

    #[inline]
    pub(super) fn neighbors(&self, v: Vertex) -> impl ExactSizeIterator<Item = Vertex> + Clone {
        self.links(v).iter().map(|link| link.to)
    }

    #[inline]
    pub(super) fn has_loop(&self, v: Vertex) -> bool {
        self.flags[v as usize].looped && self.degree(v) > 0
    }

    /// The places in the list of `u` of the edges to `v`. Reads the shorter of the two lists.
    #[inline]
    pub(super) fn between(&self, u: Vertex, v: Vertex) -> impl Iterator<Item = usize> {
        let near = self.degree(u) <= self.degree(v);
        let (from, to) = if near { (u, v) } else { (v, u) };
        let links = self.links(from).iter().enumerate().filter(move |(_, link)| link.to == to);
        links.map(move |(place, link)| if near { place } else { link.back as usize })
    }

    /// Reads the lists of the neighbours of those `vertices` that have at most `degree` edges, only
    /// to have them in the cache. The reads of each step overlap, while those of a rule would each
    /// wait for the one before.
    #[inline]
    pub(super) fn preload(&self, vertices: impl Iterator<Item = Vertex> + Clone, degree: usize) {
        fn read(values: impl Iterator<Item = u32>) {
            std::hint::black_box(values.fold(0, u32::wrapping_add));
        }
        if self.links.len() > CACHED_LINKS {
            read(vertices.clone().map(|v| self.spans[v as usize].len));
            let vertices = vertices.filter(|&v| (1..=degree).contains(&self.degree(v)));
            read(vertices.clone().map(|v| self.links(v)[0].to));
            let links = vertices.flat_map(|v| self.links(v));
            read(links.clone().map(|link| self.spans[link.to as usize].len));
            read(links.map(|link| self.links(link.to)[link.back as usize].to));
        }
    }

    /// Notes that the rules should look at `v`. Every change touches the ends of the edges changed.
    #[inline]
    pub(super) fn touch(&mut self, v: Vertex) {
        if !std::mem::replace(&mut self.flags[v as usize].touched, true) {
            self.touched.push(v);
        }
    }

    pub(super) fn touched_count(&self) -> usize {
        self.touched.len()
    }

    #[inline]
    pub(super) fn pop_touched(&mut self) -> Option<Vertex> {
        self.touched.pop().inspect(|&v| self.flags[v as usize].touched = false)
    }

    #[inline]
    fn far_end(&mut self, link: LinkEnd) -> &mut LinkEnd {
        &mut self.links[self.spans[link.to as usize].start + link.back as usize]
    }

    #[inline]
    fn remove_link(&mut self, v: Vertex, place: usize) {
        let span = &mut self.spans[v as usize];
        span.len -= 1;
        if place != span.len as usize {
            let moved = self.links[span.start + span.len as usize];
            self.links[span.start + place] = moved;
            self.far_end(moved).back = place as u32;
        }
    }

    /// Deletes the edge at `place` in the list of `v`. Unless it is a loop, earlier places stay.
    #[inline]
    pub(super) fn delete_edge(&mut self, v: Vertex, place: usize) {
        let link = self.links(v)[place];
        let back = link.back as usize;
        // Of the two ends of a loop, the later goes first, so that the other does not move.
        let (first, second) = if link.to == v && back > place { (back, place) } else { (place, back) };
        self.remove_link(v, first);
        self.remove_link(link.to, second);
        self.edge_count -= 1;
        if self.degree(v) > 0 || self.is_directed() {
            self.touch(v);
        }
        self.touch(link.to);
    }

    /// Deletes the links that are given by a list and a place, grouped by list. None is a loop.
    pub(super) fn delete_all(&mut self, doomed: &[(Vertex, u32)]) -> Result<(), Interrupted> {
        doomed
            .iter()
            .for_each(|&(list, place)| self.links[self.spans[list as usize].start + place as usize].length = DOOMED);
        for list in doomed.chunk_by(|a, b| a.0 == b.0).map(|run| run[0].0) {
            for place in (0..self.degree(list)).rev() {
                self.tick(2)?;
                if self.links(list)[place].length == DOOMED {
                    self.delete_edge(list, place);
                }
            }
        }
        Ok(())
    }

    /// Deletes all edges between two different vertices.
    pub(super) fn disconnect(&mut self, u: Vertex, v: Vertex) {
        let (from, to) = if self.degree(u) <= self.degree(v) { (u, v) } else { (v, u) };
        self.retain_edges(from, |other| other != to);
    }

    /// Deletes the edges from `v`, which has no loop, to the vertices that `keep` turns down.
    pub(super) fn retain_edges(&mut self, v: Vertex, mut keep: impl FnMut(Vertex) -> bool) {
        for place in (0..self.degree(v)).rev() {
            if !keep(self.links(v)[place].to) {
                self.delete_edge(v, place);
            }
        }
    }

    pub(super) fn delete_node(&mut self, v: Vertex) -> Result<(), Interrupted> {
        for list in self.lists(v) {
            while let Some(last) = self.degree(list).checked_sub(1) {
                self.tick(4)?;
                self.delete_edge(list, last);
            }
            self.flags[list as usize].looped = false;
        }
        Ok(())
    }

    /// Makes room for `extra` more links at `v`.
    #[inline]
    fn reserve(&mut self, v: Vertex, extra: usize) {
        let span = self.spans[v as usize];
        if ((span.capacity - span.len) as usize) < extra {
            let (start, capacity) = (self.links.len(), ((span.len as usize + extra) * 3).div_ceil(2));
            self.links.resize(start + capacity, LinkEnd::default());
            self.links.copy_within(span.start..span.start + span.len as usize, start);
            self.spans[v as usize] = Span { start, len: span.len, capacity: capacity as u32 };
        }
    }

    #[inline]
    fn append(&mut self, v: Vertex, link: LinkEnd) {
        let span = &mut self.spans[v as usize];
        self.links[span.start + span.len as usize] = link;
        span.len += 1;
    }

    /// Puts `link`, which is leaving another list, at the end of `list`, where there is room for it.
    #[inline]
    fn adopt(&mut self, list: Vertex, link: LinkEnd) {
        let back = self.degree(list) as u32;
        let far_end = self.far_end(link);
        (far_end.to, far_end.back, far_end.length) = (list, back, link.length);
        self.append(list, link);
        self.touch(link.to);
    }

    /// Contracts the link at `place` in `list`, whose node has no loop. The node at the far end stays. With directions it
    /// is the only link in `list`; under a cap, every cycle through the node takes it.
    pub(super) fn contract(&mut self, list: Vertex, place: usize) {
        debug_assert!(!self.has_loop(list));
        let edge = self.links(list)[place];
        let far_source = self.far_end(edge).source;
        self.trail.join(edge.source, far_source);
        self.delete_edge(list, place);
        let (from, into) = (list ^ self.shift, edge.to);
        if let Some(cap) = self.cap {
            for place in (0..self.degree(from)).rev() {
                if self.links(from)[place].length + edge.length > cap {
                    self.delete_edge(from, place);
                }
            }
        }
        self.reserve(into, self.degree(from));
        for place in 0..self.degree(from) {
            let link = self.links(from)[place];
            self.adopt(into, LinkEnd { length: link.length + edge.length, ..link });
            self.flags[into as usize].looped |= link.to ^ self.shift == into;
        }
        self.spans[from as usize].len = 0;
    }

    /// A new node, without links, for the same `junction`.
    pub(super) fn copy_junction(&mut self, junction: Vertex) -> Vertex {
        let (copy, origin) = (self.nodes().end, self.origin(junction));
        self.spans.resize(self.lists(copy).end as usize, Span::default());
        self.flags.resize(self.spans.len(), Flags { is_junction: true, ..Flags::default() });
        self.copied.push(origin);
        copy
    }

    /// Moves the end at `place` in `list` to a `copy` of its junction. Earlier places stay.
    pub(super) fn move_to_copy(&mut self, list: Vertex, place: usize, copy: Vertex) {
        let (link, into) = (self.links(list)[place], copy << self.shift | list & self.shift);
        self.remove_link(list, place);
        self.reserve(into, 1);
        self.adopt(into, link);
        self.touch(into);
        self.touch(list);
    }

    /// Lets only one cycle pass the junction `v`.
    pub(super) fn make_vertex(&mut self, v: Vertex) {
        self.lists(v).for_each(|list| self.flags[list as usize].is_junction = false);
    }

    /// Deletes third copies of edges and second loops at `v`, but gives up after `limit` links have
    /// been kept. Says whether it reached the end, and so whether the degree is at most `limit`.
    /// Not for directions or a cap.
    pub(super) fn limit_copies(&mut self, v: Vertex, limit: usize) -> Result<bool, Interrupted> {
        let (mut place, mut kept_loop) = (0, NONE);
        while place < self.degree(v) && place <= limit {
            self.tick(1)?;
            let link = self.links(v)[place];
            let copies = &mut self.flags[link.to as usize].copies;
            let keep = if link.to == v { kept_loop == NONE || kept_loop == link.back } else { *copies < 2 };
            if keep {
                *copies += 1;
                if link.to == v && kept_loop == NONE {
                    kept_loop = place as u32;
                }
                place += 1;
            } else {
                self.delete_edge(v, place);
            }
        }
        let start = self.spans[v as usize].start;
        self.links[start..start + place].iter().for_each(|link| self.flags[link.to as usize].copies = 0);
        Ok(self.degree(v) <= limit)
    }
}
