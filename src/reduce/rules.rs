//! Sets of rules.

use crate::runtime::Switch;

/// Which rules a caller allows. Each set holds the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rules {
    /// Delete degree 0 and 1, suppress degree 2, cap multiplicities. Loops stay; nothing is taken.
    Paper,
    /// Those through which prices that bound the kernel also bound the input. From here on, a kernel has no loop.
    Certifiable,
    All,
}

/// The rules that are allowed, switched on, and have what they need.
#[derive(Clone, Copy)]
pub(super) struct Active {
    pub(super) takes_loops: bool,
    switches: u64,
}

impl Active {
    pub(super) fn new(rules: Rules, switches: impl Iterator<Item = Switch>) -> Self {
        Self { takes_loops: rules > Rules::Paper, switches: switches.fold(0, |all, switch| all | 1 << switch as u32) }
    }

    #[inline]
    pub(super) fn has(self, rule: Switch) -> bool {
        self.switches >> rule as u32 & 1 == 1
    }
}
