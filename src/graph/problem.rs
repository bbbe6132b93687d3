//! Which cycles count, and what they may not share.

use std::fmt;
use std::num::NonZeroU32;
use std::ops::BitOr;
use std::str::FromStr;

use super::{Graph, Properties, Vertex};
use crate::error::{Error, Result};

/// What two cycles of a packing may not share.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Disjoint {
    /// No vertex, unless it is [shared](Graph::set_shared).
    #[default]
    Vertices,
    /// No edge. Every vertex is then as good as shared, though no cycle passes one twice.
    Edges,
}

impl Disjoint {
    /// The name in options.
    pub fn name(self) -> &'static str {
        match self {
            Self::Vertices => "vertices",
            Self::Edges => "edges",
        }
    }
}

impl fmt::Display for Disjoint {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Disjoint {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let known = [Self::Vertices, Self::Edges].into_iter().find(|disjoint| disjoint.name() == name);
        known
            .ok_or_else(|| Error::InvalidArgument(format!("cycles are disjoint in vertices or edges, not in {name:?}")))
    }
}

/// What a problem asks of its cycles, besides the directions and the shared vertices of its graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Constraints {
    /// The most vertices on a cycle, shared ones included.
    pub max_length: Option<NonZeroU32>,
    /// What two cycles may not share.
    pub disjoint: Disjoint,
    /// The most edges on a chain. `None` takes `max_length`, and `u32::MAX` is as good as no cap.
    pub max_chain: Option<u32>,
}

impl Constraints {
    /// Those of the two values. The default has no cap, and asks for disjoint vertices.
    pub const fn new(max_length: Option<NonZeroU32>, disjoint: Disjoint) -> Self {
        Self { max_length, disjoint, max_chain: None }
    }

    /// The same, with this `max_chain`.
    pub const fn with_max_chain(self, max_chain: Option<u32>) -> Self {
        Self { max_chain, ..self }
    }

    /// The most edges on a chain.
    pub(crate) fn chain_cap(self) -> u32 {
        self.max_chain.or(self.max_length.map(u32::from)).unwrap_or(u32::MAX)
    }
}

/// A set of the ways in which a problem can differ from the plain one: vertex-disjoint cycles of any length in
/// an undirected graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Variants(pub(crate) u32);

impl Variants {
    /// The empty set.
    pub const PLAIN: Self = Self(0);
    /// The graph is directed.
    pub const DIRECTED: Self = Self(1);
    /// There is a [`max_length`](Constraints::max_length).
    pub const MAX_LENGTH: Self = Self(2);
    /// Cycles are disjoint in vertices, but some vertices are shared.
    pub const SHARED: Self = Self(4);
    /// Cycles are disjoint in [edges](Disjoint::Edges).
    pub const EDGE_DISJOINT: Self = Self(8);
    /// There is another [objective](super::Objective) than the most cycles.
    pub const OBJECTIVES: Self = Self(16);
    /// The graph has [sources](Graph::set_source).
    pub const CHAINS: Self = Self(32);
    /// A score stage values the cycles. No other stage handles that.
    pub(crate) const SCORES: Self = Self(64);
    /// Later versions may have more, so only cyclepack's own stages can claim all.
    pub(crate) const ALL: Self = Self(63);

    /// Those of the problem that `constraints` pose on `graph`.
    #[inline]
    pub fn of(graph: &Graph, constraints: Constraints) -> Self {
        let sharing = match constraints.disjoint {
            Disjoint::Edges => Self::EDGE_DISJOINT,
            Disjoint::Vertices if graph.has_shared() => Self::SHARED,
            Disjoint::Vertices => Self::PLAIN,
        };
        let flag = |holds: bool, variant: Self| if holds { variant } else { Self::PLAIN };
        flag(graph.is_directed(), Self::DIRECTED)
            | flag(constraints.max_length.is_some(), Self::MAX_LENGTH)
            | flag(graph.has_sources(), Self::CHAINS)
            | sharing
    }

    /// Whether all of `other` are in this set.
    pub const fn contains(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    pub(crate) const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Fails unless the set is empty. `what` is the subject of the message.
    pub(crate) fn refuse(self, what: &str) -> Result<()> {
        if self == Self::PLAIN { Ok(()) } else { Err(Error::InvalidArgument(format!("{what} does not handle {self}"))) }
    }
}

impl BitOr for Variants {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// In words, such as "directed graphs or a length cap".
impl fmt::Display for Variants {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = [
            "directed graphs",
            "a length cap",
            "shared vertices",
            "edge-disjoint cycles",
            "objectives",
            "chains",
            "scores",
        ];
        let names: Vec<_> = (0..).zip(names).filter(|(bit, _)| self.0 >> bit & 1 == 1).map(|(_, name)| name).collect();
        formatter.pad(&if names.is_empty() { "the plain problem".into() } else { names.join(" or ") })
    }
}

/// A graph and what is asked of its cycles.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) constraints: Constraints,
}

impl Problem<'_> {
    #[inline]
    pub(crate) fn variants(self) -> Variants {
        Variants::of(self.graph, self.constraints)
    }

    /// Those of its [`Model`](super::Model).
    #[inline]
    pub(crate) fn properties(self) -> Properties {
        Properties::of(self.graph.is_directed(), self.cap().is_some(), self.is_by_edges() || self.graph.has_shared())
    }

    /// The most vertices on a cycle, unless the graph has no more.
    #[inline]
    pub(crate) fn cap(self) -> Option<u32> {
        self.constraints.max_length.map(u32::from).filter(|&cap| cap < self.graph.vertex_count())
    }

    #[inline]
    pub(crate) fn is_by_edges(self) -> bool {
        self.constraints.disjoint == Disjoint::Edges
    }

    /// Whether any number of cycles may pass `v`.
    #[inline]
    pub(crate) fn shares(self, v: Vertex) -> bool {
        self.is_by_edges() || self.graph.is_shared(v)
    }

    /// Whether an edge with these ends can be passed without entering a source.
    #[inline]
    pub(crate) fn may_use(self, [u, v]: [Vertex; 2]) -> bool {
        !self.graph.is_source(v) || !self.graph.is_directed() && !self.graph.is_source(u)
    }

    /// The number of vertices and edges together.
    pub(crate) fn size(self) -> u64 {
        u64::from(self.graph.vertex_count()) + u64::from(self.graph.edge_count())
    }

    /// A bound that holds unless shared vertices alone make a cycle.
    pub(crate) fn trivial_bound(self) -> u32 {
        self.graph.edge_count().min(if self.is_by_edges() { u32::MAX } else { self.graph.vertex_count() })
    }
}
