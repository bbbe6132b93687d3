//! Sets of rules.

/// Which rules to apply. The paper's three are in every set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rules(u16);

impl Rules {
    pub(super) const LOOPS: Self = Self(1);
    pub(super) const BRIDGES: Self = Self(1 << 1);
    pub(super) const FORCED: Self = Self(1 << 2);
    pub(super) const DOMINATED: Self = Self(1 << 3);
    pub(super) const CONTRACTION: Self = Self(1 << 4);
    pub(super) const TWINS: Self = Self(1 << 5);
    pub(super) const LEAVES: Self = Self(1 << 6);
    pub(super) const FANS: Self = Self(1 << 7);
    pub(super) const CUT_VERTICES: Self = Self(1 << 8);
    pub(super) const SEPARATORS: Self = Self(1 << 9);
    /// With `BRIDGES`, also the single edges that lie on no cycle of single edges.
    pub(super) const SINGLE_BRIDGES: Self = Self(1 << 15);
    /// The rules that read the star of a vertex.
    pub(super) const STARS: Self = Self::FORCED.with(Self::DOMINATED).with(Self::CONTRACTION);

    /// Delete degree 0 and 1, suppress degree 2, cap multiplicities. Loops stay; nothing is taken.
    pub(crate) const PAPER: Self = Self(0);
    /// Also loops and bridges: the rules through which vertex weights that bound the kernel bound
    /// the input. From here on, a kernel has no loop and minimum degree 3.
    pub(crate) const DEGREE: Self = Self::LOOPS.with(Self::BRIDGES);
    /// The rules that are cheap enough for every node of a search.
    pub(crate) const LOCAL: Self = Self::DEGREE.with(Self::SINGLE_BRIDGES).with(Self::STARS);
    /// Every rule.
    pub(crate) const ALL: Self = Self(u16::MAX);

    pub(super) const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether any of `other` is in this set.
    pub(super) const fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
