//! The one form that every kind of problem takes in the search.
//!
//! A network has *nodes* and *links*. Its first nodes are *vertices*, each of which one cycle of a packing
//! may use. The others are *junctions*, which any number of cycles may pass: the shared vertices of the
//! input, or all of them if its edges have become the vertices. Links may be directed, and may have
//! lengths, whose sum along a cycle must stay within the *cap*.
//!
//! The search knows a cycle by its vertices alone, in order. No cycle within the cap may lack one. A network whose
//! links have [values](super::values) differs in that, and has caps of its own.

use std::ops::Range;

use super::adjacency::{Adjacency, Links};
use super::{NONE, Properties, Values, Vertex};
use crate::runtime::{Budget, Interrupted, List};

/// The links that leave a node, or those that enter it. Without directions both are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Direction {
    Out,
    In,
}

impl Direction {
    /// Those that differ.
    #[inline]
    pub(crate) fn all(is_directed: bool) -> &'static [Self] {
        if is_directed { &[Self::Out, Self::In] } else { &[Self::Out] }
    }

    pub(crate) fn opposite(self) -> Self {
        if self == Self::Out { Self::In } else { Self::Out }
    }
}

/// Of parallel links it has only the shortest, or without directions the shortest two. There a loop
/// stands twice in its list.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Network {
    vertex_count: usize,
    pub(super) outward: Adjacency,
    inward: Option<Box<Adjacency>>,
    /// Below 2^31, so that the sum of two lengths fits.
    cap: Option<u32>,
    values: Option<Box<Values>>,
}

impl Network {
    /// One without junctions or a cap. Each of the `links` has its tail first.
    pub(crate) fn build(
        count: usize,
        links: &[[Vertex; 2]],
        is_directed: bool,
        budget: &Budget<'_>,
    ) -> Result<Self, Interrupted> {
        let ticker = &mut budget.ticker();
        if !is_directed {
            let both = Adjacency::of(count, links, |[u, v]| [[u, v], [v, u]], 2, ticker)?;
            return Ok(Self::from_lists(count, both, None, None));
        }
        let outward = Adjacency::of(count, links, |[u, v]| [[u, v]], 1, ticker)?;
        let inward = Adjacency::of(count, links, |[u, v]| [[v, u]], 1, ticker)?;
        Ok(Self::from_lists(count, outward, Some(inward), None))
    }

    /// The same links, each of length 1. The nodes from `vertex_count` on are junctions.
    pub(super) fn restricted(mut self, vertex_count: usize, cap: Option<u32>) -> Self {
        if cap.is_some() {
            for lists in std::iter::once(&mut self.outward).chain(self.inward.as_deref_mut()) {
                lists.lengths = list![1; lists.targets.len()];
            }
        }
        Self { vertex_count, cap, ..self }
    }

    /// Adopts lists that already have the form described on the type. They have lengths just if there is a cap.
    pub(crate) fn from_lists(
        vertex_count: usize,
        outward: Adjacency,
        inward: Option<Adjacency>,
        cap: Option<u32>,
    ) -> Self {
        Self { vertex_count, outward, inward: inward.map(Box::new), cap, values: None }
    }

    pub(super) fn having(self, values: Values) -> Self {
        Self { values: Some(Box::new(values)), ..self }
    }

    /// What its links earn, unless only cycles count.
    #[inline]
    pub(crate) fn values(&self) -> Option<&Values> {
        self.values.as_deref()
    }

    /// The same for an algorithm whose row in its table needs [`Properties::VALUED`].
    #[inline]
    pub(crate) fn valued(&self) -> &Values {
        self.values().expect("the network has the properties that are needed")
    }

    pub(super) fn values_mut(&mut self) -> &mut Values {
        self.values.as_mut().expect("the network has values")
    }

    /// The part on the ascending `nodes`, in which `nodes[i]` is called `i`. `names` is scratch space with
    /// one `NONE` for each node of this network, and is left so.
    pub(crate) fn part(&self, nodes: &[Vertex], names: &mut [Vertex]) -> Self {
        nodes.iter().zip(0..).for_each(|(&v, name)| names[v as usize] = name);
        let mut part = if self.lists_routes() {
            self.listed_part(nodes, names)
        } else if self.values.is_some() {
            self.valued_part((nodes, names), |_| true, &mut Budget::UNLIMITED.ticker())
                .expect("the budget is unlimited")
        } else {
            let inward = self.inward.as_ref().map(|inward| inward.renamed(nodes, names));
            Self::from_lists(
                nodes.partition_point(|&v| self.is_vertex(v)),
                self.outward.renamed(nodes, names),
                inward,
                self.cap,
            )
        };
        nodes.iter().for_each(|&v| names[v as usize] = NONE);
        part.drop_idle_cap();
        part
    }

    /// Forgets the cap if no cycle can be longer.
    fn drop_idle_cap(&mut self) {
        let Some(cap) = self.cap else { return };
        let longest = |v| u64::from(self.links(v, Direction::Out).lengths.iter().copied().max().unwrap_or(0));
        if self.nodes().map(longest).try_fold(u64::from(cap), u64::checked_sub).is_some() {
            (self.cap, self.outward.lengths) = (None, List::new());
            self.inward.iter_mut().for_each(|inward| inward.lengths = List::new());
        }
    }

    #[inline]
    pub(crate) fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    #[inline]
    pub(crate) fn vertices(&self) -> Range<Vertex> {
        0..self.vertex_count as Vertex
    }

    #[inline]
    pub(crate) fn node_count(&self) -> usize {
        self.outward.offsets.len() - 1
    }

    pub(crate) fn nodes(&self) -> Range<Vertex> {
        0..self.node_count() as Vertex
    }

    pub(crate) fn junctions(&self) -> Range<Vertex> {
        self.vertex_count as Vertex..self.node_count() as Vertex
    }

    #[inline]
    pub(crate) fn is_vertex(&self, node: Vertex) -> bool {
        (node as usize) < self.vertex_count
    }

    /// `nodes` without the junctions.
    pub(crate) fn vertices_of<'a>(&'a self, nodes: &'a [Vertex]) -> impl Iterator<Item = Vertex> + 'a {
        nodes.iter().copied().filter(|&v| self.is_vertex(v))
    }

    #[inline]
    pub(crate) fn is_directed(&self) -> bool {
        self.inward.is_some()
    }

    #[inline]
    pub(crate) fn cap(&self) -> Option<u32> {
        self.cap
    }

    /// Whether a cycle may be so long.
    #[inline]
    pub(crate) fn allows(&self, length: u32) -> bool {
        self.cap.is_none_or(|cap| length <= cap)
    }

    #[inline]
    pub(crate) fn properties(&self) -> Properties {
        let own = Properties::of(self.is_directed(), self.cap.is_some(), self.vertex_count < self.node_count());
        self.values().map_or(own, |values| own.valued(!values.scale.floors.is_empty(), values.is_listed))
    }

    /// The directions that differ.
    #[inline]
    pub(crate) fn directions(&self) -> &'static [Direction] {
        Direction::all(self.is_directed())
    }

    #[inline]
    fn lists(&self, direction: Direction) -> &Adjacency {
        self.inward.as_deref().filter(|_| direction == Direction::In).unwrap_or(&self.outward)
    }

    #[inline]
    pub(crate) fn links(&self, v: Vertex, direction: Direction) -> Links<'_> {
        self.lists(direction).links(v)
    }

    /// The far end of each link at `v`, whatever its direction.
    #[inline]
    pub(crate) fn around(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        self.outward.ends(v).iter().chain(self.inward.as_ref().map_or(&[][..], |inward| inward.ends(v))).copied()
    }

    /// The one at `index` of those [`around`](Self::around) `v`.
    #[inline]
    pub(crate) fn neighbor(&self, v: Vertex, index: usize) -> Vertex {
        let outward = self.outward.ends(v);
        outward.get(index).copied().unwrap_or_else(|| self.links(v, Direction::In).ends[index - outward.len()])
    }

    /// The number of those [`around`](Self::around) `v`.
    #[inline]
    pub(crate) fn degree(&self, v: Vertex) -> usize {
        self.outward.ends(v).len() + self.inward.as_ref().map_or(0, |inward| inward.ends(v).len())
    }

    /// The tail and the head of the vertex `v`, if it is no more than an edge between two junctions.
    #[inline]
    pub(crate) fn as_edge(&self, v: Vertex) -> Option<[Vertex; 2]> {
        let is_passage =
            self.degree(v) == 2 && self.links(v, Direction::Out).ends.len() == 2 - usize::from(self.is_directed());
        let ends = is_passage.then(|| [self.neighbor(v, 1), self.neighbor(v, 0)])?;
        (ends[0] != ends[1] && !ends.iter().any(|&end| self.is_vertex(end))).then_some(ends)
    }

    /// The length of the shortest link from `u` to `v`.
    #[inline]
    pub(crate) fn link(&self, u: Vertex, v: Vertex) -> Option<u32> {
        self.links(u, Direction::Out).to(v).next()
    }

    /// Whether `u` and `v`, which differ, make a cycle by themselves.
    pub(crate) fn is_pair(&self, u: Vertex, v: Vertex) -> bool {
        let mut there = self.links(u, Direction::Out).to(v);
        let (first, second) = (there.next(), if self.is_directed() { self.link(v, u) } else { there.next() });
        first.zip(second).is_some_and(|(first, second)| self.allows(first + second))
    }

    /// Whether the distinct `nodes`, in this order, are a cycle within the cap.
    pub(crate) fn is_cycle(&self, nodes: &[Vertex]) -> bool {
        if let [u, v] = *nodes {
            return self.is_pair(u, v);
        }
        let mut steps = nodes.iter().zip(nodes.iter().cycle().skip(1));
        let length = steps.try_fold(0u32, |sum, (&u, &v)| Some(sum.saturating_add(self.link(u, v)?)));
        !nodes.is_empty() && length.is_some_and(|length| self.allows(length))
    }

    /// Where the links of `v` begin among all those in `direction`.
    pub(crate) fn first_link(&self, v: Vertex, direction: Direction) -> usize {
        self.lists(direction).offsets[v as usize] as usize
    }

    /// The number of links.
    pub(crate) fn edge_count(&self) -> usize {
        self.outward.targets.len() >> usize::from(!self.is_directed())
    }

    /// The number of nodes and links together, which is what a pass over the network costs.
    pub(crate) fn size(&self) -> u64 {
        (self.node_count() + self.edge_count()) as u64
    }

    /// `nodes` by rising degree, and otherwise in the order given, in linear time.
    pub(crate) fn by_degree(&self, nodes: &[Vertex]) -> List<Vertex> {
        let highest = nodes.iter().map(|&v| self.degree(v)).max().unwrap_or(0);
        let mut starts = list![0u32; highest + 2];
        nodes.iter().for_each(|&v| starts[self.degree(v) + 1] += 1);
        (0..=highest).for_each(|degree| starts[degree + 1] += starts[degree]);
        let mut sorted = list![0; nodes.len()];
        for &v in nodes {
            let slot = &mut starts[self.degree(v)];
            sorted[*slot as usize] = v;
            *slot += 1;
        }
        sorted
    }

    /// A number of vertices, up to 3, that no cycle through the vertex `v` falls short of.
    pub(crate) fn fewest_vertices(&self, v: Vertex) -> u8 {
        let links = self.links(v, Direction::Out);
        let junctions = links.from(self.vertex_count as Vertex).ends;
        let leads_on =
            |&w: &Vertex| self.links(w, Direction::Out).ends.last().is_some_and(|&last| !self.is_vertex(last));
        if self.link(v, v).is_some() || junctions.iter().any(|w| leads_on(w) || self.is_pair(v, *w)) {
            1
        } else if self.around(v).any(|u| !self.is_vertex(u)) || self.partners(v).next().is_some() {
            2
        } else {
            3
        }
    }

    /// The other nodes that make a cycle with `v` alone, ascending.
    pub(crate) fn partners(&self, v: Vertex) -> impl Iterator<Item = Vertex> {
        let (there, back) = (self.links(v, Direction::Out), self.links(v, Direction::In));
        let mut slot = 0;
        there.iter().enumerate().filter_map(move |(own, (u, length))| {
            // The way back is in the other list, or else is the next copy in this one.
            slot = if self.is_directed() {
                slot + back.ends[slot..].iter().take_while(|&&w| w < u).count()
            } else {
                own + 1
            };
            (u != v && back.ends.get(slot) == Some(&u) && self.allows(length + back.length(slot))).then_some(u)
        })
    }
}
