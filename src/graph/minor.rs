//! A graph that shrinks by deletion and contraction, and remembers how to lift its cycles back.
//!
//! Vertices keep their names, and a deleted vertex is an isolated one. Deleting an edge takes
//! constant time, and contracting one takes the degree of the vertex that goes. Surplus parallel
//! edges are removed only on request, so no operation has to search the list of a hub.

use super::trail::Trail;
use super::{CompactGraph, Kernel, NONE, Packing, Vertex};
use crate::runtime::{Budget, Interrupted, List, Ticker};

/// So many links are taken to fit in the cache.
const CACHED_LINKS: usize = 1 << 18;

/// One end of an edge.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Link {
    /// The vertex at the far end.
    pub(crate) to: Vertex,
    /// The place of the far end in the list of `to`.
    pub(crate) back: u32,
    /// The original vertex at the near end.
    source: Vertex,
}

/// Where the links of a vertex lie.
#[derive(Clone, Copy, Debug)]
struct Span {
    start: usize,
    len: u32,
    capacity: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Flags {
    touched: bool,
    looped: bool,
    /// Scratch space of [`Minor::cap`], otherwise 0.
    copies: u8,
}

pub(crate) struct Minor<'a> {
    spans: List<Span>,
    links: List<Link>,
    flags: List<Flags>,
    touched: List<Vertex>,
    edge_count: usize,
    trail: Trail,
    taken_vertices: List<Vertex>,
    route: List<Vertex>,
    ticker: Ticker<'a>,
}

impl<'a> Minor<'a> {
    /// A copy of `graph` in which no vertex is touched.
    pub(crate) fn new(graph: &CompactGraph, budget: &Budget<'a>) -> Result<Self, Interrupted> {
        let (n, mut ticker) = (graph.vertex_count(), budget.ticker());
        // The spare room spares most graphs a copy of all links when a list first outgrows its place.
        let mut links = List::with_capacity(graph.targets().len() * 9 / 8);
        let (mut spans, mut flags) = (List::with_capacity(n), list![Flags::default(); n]);
        // Lists are sorted, so the k-th mention of a vertex belongs to the k-th entry of its list.
        let mut mentions = list![0u32; n];
        for v in graph.vertices() {
            let (start, len, first_loop) = (links.len(), graph.degree(v) as u32, mentions[v as usize]);
            spans.push(Span { start, len, capacity: len });
            for chunk in graph.neighbors(v).chunks(1 << 14) {
                ticker.tick(1 + chunk.len())?;
                links.extend(chunk.iter().map(|&to| {
                    mentions[to as usize] += 1;
                    Link { to, back: mentions[to as usize] - 1, source: v }
                }));
            }
            if mentions[v as usize] > first_loop {
                flags[v as usize].looped = true;
                links.swap(start + first_loop as usize, start + first_loop as usize + 1);
            }
        }
        let (edge_count, trail) = (graph.edge_count(), Trail::new(n));
        let (touched, taken_vertices, route) = (List::new(), List::new(), List::new());
        Ok(Self { spans, links, flags, touched, edge_count, trail, taken_vertices, route, ticker })
    }

    /// Counts work, and fails once the budget has ended.
    #[inline]
    pub(crate) fn tick(&mut self, work: usize) -> Result<(), Interrupted> {
        self.ticker.tick(work)
    }

    /// Runs `work` with a ticker that fails after `limit` units, and counts what it spends.
    pub(crate) fn with_work_limit<T>(&mut self, limit: u64, work: impl FnOnce(&mut Ticker<'_>) -> T) -> T {
        let mut ticker = self.ticker.budget().ticker().limited(limit);
        let result = work(&mut ticker);
        // If the budget has ended, the next tick fails too.
        let _ = self.ticker.absorb(ticker.spent());
        result
    }

    pub(crate) fn spent(&self) -> u64 {
        self.ticker.spent()
    }

    /// The number of vertices, deleted ones included.
    pub(crate) fn vertex_count(&self) -> usize {
        self.spans.len()
    }

    pub(crate) fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.spans.len() as Vertex
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.edge_count
    }

    #[inline]
    pub(crate) fn degree(&self, v: Vertex) -> usize {
        self.spans[v as usize].len as usize
    }

    /// The edges at `v`, a loop twice. Any change at `v` may reorder them.
    #[inline]
    pub(crate) fn links(&self, v: Vertex) -> &[Link] {
        let span = self.spans[v as usize];
        &self.links[span.start..span.start + span.len as usize]
    }

    #[inline]
    pub(crate) fn neighbors(&self, v: Vertex) -> impl ExactSizeIterator<Item = Vertex> + Clone {
        self.links(v).iter().map(|link| link.to)
    }

    #[inline]
    pub(crate) fn has_loop(&self, v: Vertex) -> bool {
        self.flags[v as usize].looped && self.degree(v) > 0
    }

    /// The places in the list of `u` of the edges to `v`. Reads the shorter of the two lists.
    #[inline]
    pub(crate) fn between(&self, u: Vertex, v: Vertex) -> impl Iterator<Item = usize> {
        let near = self.degree(u) <= self.degree(v);
        let (from, to) = if near { (u, v) } else { (v, u) };
        let links = self.links(from).iter().enumerate().filter(move |(_, link)| link.to == to);
        links.map(move |(place, link)| if near { place } else { link.back as usize })
    }

    /// Reads the lists of the neighbours of those `vertices` that have at most `degree` edges, only
    /// to have them in the cache. The reads of each step overlap, while those of a rule would each
    /// wait for the one before.
    #[inline]
    pub(crate) fn preload(&self, vertices: impl Iterator<Item = Vertex> + Clone, degree: usize) {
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
    pub(crate) fn touch(&mut self, v: Vertex) {
        if !std::mem::replace(&mut self.flags[v as usize].touched, true) {
            self.touched.push(v);
        }
    }

    pub(crate) fn touched_count(&self) -> usize {
        self.touched.len()
    }

    #[inline]
    pub(crate) fn pop_touched(&mut self) -> Option<Vertex> {
        self.touched.pop().inspect(|&v| self.flags[v as usize].touched = false)
    }

    #[inline]
    fn far_end(&mut self, link: Link) -> &mut Link {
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
    pub(crate) fn delete_edge(&mut self, v: Vertex, place: usize) {
        let link = self.links(v)[place];
        let back = link.back as usize;
        // Of the two ends of a loop, the later goes first, so that the other does not move.
        let (first, second) = if link.to == v && back > place { (back, place) } else { (place, back) };
        self.remove_link(v, first);
        self.remove_link(link.to, second);
        self.edge_count -= 1;
        if self.degree(v) > 0 {
            self.touch(v);
        }
        self.touch(link.to);
    }

    /// Deletes all edges between two different vertices.
    pub(crate) fn disconnect(&mut self, u: Vertex, v: Vertex) {
        let (from, to) = if self.degree(u) <= self.degree(v) { (u, v) } else { (v, u) };
        self.retain_edges(from, |other| other != to);
    }

    /// Deletes the edges from `v`, which has no loop, to the vertices that `keep` turns down.
    pub(crate) fn retain_edges(&mut self, v: Vertex, mut keep: impl FnMut(Vertex) -> bool) {
        for place in (0..self.degree(v)).rev() {
            if !keep(self.links(v)[place].to) {
                self.delete_edge(v, place);
            }
        }
    }

    pub(crate) fn delete_vertex(&mut self, v: Vertex) -> Result<(), Interrupted> {
        while let Some(last) = self.degree(v).checked_sub(1) {
            self.tick(4)?;
            self.delete_edge(v, last);
        }
        self.flags[v as usize].looped = false;
        Ok(())
    }

    /// Makes room for `extra` more links at `v`.
    #[inline]
    fn reserve(&mut self, v: Vertex, extra: usize) {
        let span = self.spans[v as usize];
        if ((span.capacity - span.len) as usize) < extra {
            let (start, capacity) = (self.links.len(), (span.len as usize + extra) * 3 / 2);
            self.links.resize(start + capacity, Link::default());
            self.links.copy_within(span.start..span.start + span.len as usize, start);
            self.spans[v as usize] = Span { start, len: span.len, capacity: capacity as u32 };
        }
    }

    #[inline]
    fn append(&mut self, v: Vertex, link: Link) {
        let span = &mut self.spans[v as usize];
        self.links[span.start + span.len as usize] = link;
        span.len += 1;
    }

    /// Contracts the edge at `place` in the list of `v`, which has no loop. The far end stays.
    pub(crate) fn contract(&mut self, v: Vertex, place: usize) {
        debug_assert!(!self.has_loop(v));
        let edge = self.links(v)[place];
        let (u, far_source) = (edge.to, self.far_end(edge).source);
        self.trail.join(edge.source, far_source);
        self.delete_edge(v, place);
        self.reserve(u, self.degree(v));
        for place in 0..self.degree(v) {
            let (link, back) = (self.links(v)[place], self.degree(u) as u32);
            let far_end = self.far_end(link);
            (far_end.to, far_end.back) = (u, back);
            self.append(u, link);
            self.flags[u as usize].looped |= link.to == u;
            self.touch(link.to);
        }
        self.spans[v as usize].len = 0;
    }

    /// Deletes third copies of edges and second loops at `v`, but gives up after `limit` links have
    /// been kept. Says whether it reached the end, and so whether the degree is at most `limit`.
    pub(crate) fn cap(&mut self, v: Vertex, limit: usize) -> Result<bool, Interrupted> {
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

    /// Leaves the original ends of the edges of `cycle` in `self.route`.
    fn trace(&mut self, cycle: &[Vertex]) {
        self.route.clear();
        let mut first_edge = usize::MAX;
        for (&u, &v) in cycle.iter().zip(cycle[1..].iter().chain(cycle)) {
            let place = self.between(u, v).find(|&place| place != first_edge).expect("the cycle is one of the minor");
            let link = self.links(u)[place];
            if cycle.len() == 2 {
                first_edge = link.back as usize;
            }
            let ends = [link.source, self.far_end(link).source];
            self.route.extend(ends);
        }
    }

    /// Packs `cycle` for good and deletes its vertices. The first counts as the taken vertex.
    pub(crate) fn take(&mut self, cycle: &[Vertex]) -> Result<(), Interrupted> {
        self.trace(cycle);
        self.trail.take(&self.route);
        self.taken_vertices.push(cycle[0]);
        cycle.iter().try_for_each(|&v| self.delete_vertex(v))
    }

    /// Records three packings, of which lifting will use one: the first, unless a cycle runs over a
    /// gadget edge with the marker of one of the others. The markers become part of `holder`.
    pub(crate) fn record_choice(&mut self, packings: [&Packing; 3], holder: Vertex) -> [Vertex; 2] {
        let routes = packings.map(|packing| {
            let mut routes = Packing::new();
            for cycle in packing.iter() {
                self.trace(cycle);
                routes.push(&self.route);
            }
            routes
        });
        let markers = self.trail.choose(&routes);
        self.trail.join(holder, markers[0]);
        self.trail.join(markers[0], markers[1]);
        markers
    }

    /// Adds a double edge from `marker`, which is part of `u`, to another vertex `v`.
    pub(crate) fn add_gadget_edges(&mut self, u: Vertex, marker: Vertex, v: Vertex) {
        for end in [u, v] {
            self.reserve(end, 2);
            self.touch(end);
        }
        for _ in 0..2 {
            let [at_u, at_v] = [u, v].map(|end| self.degree(end) as u32);
            self.append(u, Link { to: v, back: at_v, source: marker });
            self.append(v, Link { to: u, back: at_u, source: v });
        }
        self.edge_count += 2;
    }

    /// The vertices that still have edges, in compact form.
    pub(crate) fn into_kernel(mut self) -> Result<Kernel, Interrupted> {
        let (mut origins, mut names) = (List::new(), List::with_capacity(self.vertex_count()));
        for v in self.vertices() {
            self.tick(1)?;
            names.push(origins.len() as Vertex);
            if self.degree(v) > 0 {
                origins.push(v);
            }
        }
        let mut offsets = List::with_capacity(origins.len() + 1);
        let [mut targets, mut sources] = [(); 2].map(|()| List::with_capacity(2 * self.edge_count));
        let mut sorted: List<(u64, Vertex)> = List::new();
        let mut whole = List::with_capacity(origins.len());
        offsets.push(0);
        for &v in &origins {
            self.tick(1 + self.degree(v))?;
            let links = self.links(v);
            whole.push(links.iter().all(|link| link.source == v));
            if links.is_sorted_by(|first, second| first.to < second.to) {
                targets.extend(links.iter().map(|link| names[link.to as usize]));
                sources.extend(links.iter().map(|link| link.source));
            } else {
                // Parallel edges go by their places at the smaller end, so both ends keep the same two.
                sorted.clear();
                sorted.extend(links.iter().zip(0..).map(|(link, place)| {
                    let order = if (v, place) < (link.to, link.back) { place } else { link.back };
                    (u64::from(link.to) << 32 | u64::from(order), link.source)
                }));
                sorted.sort_unstable_by_key(|&(key, _)| key);
                for &(key, source) in sorted.chunk_by(|a, b| a.0 >> 32 == b.0 >> 32).flat_map(|run| run.iter().take(2))
                {
                    targets.push(names[(key >> 32) as usize]);
                    sources.push(source);
                }
            }
            offsets.push(targets.len() as u32);
        }
        drop((self.links, self.spans, names));
        let lifting = self.trail.close(&origins, &mut self.ticker)?;
        let (graph, taken_vertices) = (CompactGraph::from_sorted(offsets, targets), self.taken_vertices);
        Ok(Kernel { graph, origins, sources, whole, taken_vertices, lifting })
    }
}
