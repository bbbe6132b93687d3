//! What an algorithm may rely on. Rules, methods and bounds name in their tables the properties that they need, and
//! are left out for a network that lacks one.

/// A set of properties of a [`Network`](super::Network).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Properties(u16);

impl Properties {
    /// The need of an algorithm that takes every network.
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const UNDIRECTED: Self = Self(1);
    pub(crate) const DIRECTED: Self = Self(1 << 1);
    /// A cycle may have any length, so a link can be contracted without a record of it.
    pub(crate) const UNCAPPED: Self = Self(1 << 2);
    pub(crate) const CAPPED: Self = Self(1 << 3);
    /// Every node serves one cycle at most, so a cycle is all of its vertices.
    pub(crate) const NO_JUNCTIONS: Self = Self(1 << 4);
    pub(crate) const JUNCTIONS: Self = Self(1 << 5);
    /// Every cycle is worth 1, so one on fewer vertices is as good.
    pub(crate) const COUNTING: Self = Self(1 << 6);
    /// Links have [values](super::values).
    pub(crate) const VALUED: Self = Self(1 << 7);
    /// No earlier objective holds a packing to a floor, so any part of a packing is one.
    pub(crate) const NO_FLOORS: Self = Self(1 << 8);
    /// What it takes to be read as a [`CompactGraph`](super::CompactGraph), in which a packing of any minor lifts.
    pub(crate) const COMPACT: Self = Self::UNDIRECTED.and(Self::UNCAPPED).and(Self::NO_JUNCTIONS).and(Self::COUNTING);

    #[inline]
    pub(crate) const fn of(is_directed: bool, has_cap: bool, has_junctions: bool) -> Self {
        let direction = if is_directed { Self::DIRECTED } else { Self::UNDIRECTED };
        let length = if has_cap { Self::CAPPED } else { Self::UNCAPPED };
        let junctions = if has_junctions { Self::JUNCTIONS } else { Self::NO_JUNCTIONS };
        direction.and(length).and(junctions).and(Self::COUNTING).and(Self::NO_FLOORS)
    }

    /// The same for links or listed routes with values. Those have caps of their own.
    pub(super) const fn valued(self, has_floors: bool, is_listed: bool) -> Self {
        let lost = Self::COUNTING.and(Self::UNCAPPED).and(if has_floors { Self::NO_FLOORS } else { Self::NONE });
        Self(self.0 & !lost.0).and(if is_listed { Self::NONE } else { Self::VALUED })
    }

    pub(crate) const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether all of `needs` are in this set.
    #[inline]
    pub(crate) const fn meet(self, needs: Self) -> bool {
        needs.0 & !self.0 == 0
    }
}
