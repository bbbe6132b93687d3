//! Sets of rules.

/// Which rules to apply. The paper's three are in every set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rules(u16);

impl Rules {
    pub(super) const LOOPS: Self = Self(1);
    pub(super) const BRIDGES: Self = Self(1 << 1);
    pub(super) const LEAVES: Self = Self(1 << 2);

    /// Delete degree 0 and 1, suppress degree 2, cap multiplicities. Loops stay; nothing is taken.
    pub(crate) const PAPER: Self = Self(0);
    /// Also loops and bridges: the rules through which vertex weights that bound the kernel bound
    /// the input. From here on, a kernel has no loop and minimum degree 3.
    pub(crate) const DEGREE: Self = Self::LOOPS.with(Self::BRIDGES);
    /// The rules that are cheap enough for every node of a search.
    pub(crate) const LOCAL: Self = Self::DEGREE;
    /// Every rule.
    pub(crate) const ALL: Self = Self(u16::MAX);

    pub(super) const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) const fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
