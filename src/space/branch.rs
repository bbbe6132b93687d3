//! One branching step, and the trait that takes it.

use crate::graph::{Packing, Reduced, Vertex};
use crate::reduce::Rules;
use crate::runtime::{Interrupted, List, Ticker};

/// One case of a link: the shortest from the first end, which is a vertex, to the second.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub(crate) edge: [Vertex; 2],
    pub(crate) usage: Usage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    /// No cycle uses the link.
    Deleted,
    /// A cycle uses it, so the second end is merged into the first.
    Contracted,
    /// A cycle uses it, and leaves the second end by the link in this slot.
    Continued(usize),
}

impl Branch {
    /// What `v` is called after the step.
    pub(crate) fn rename(self, v: Vertex) -> Vertex {
        if self.usage == Usage::Contracted && v == self.edge[1] { self.edge[0] } else { v }
    }
}

/// A loop-free network with a link, as the search tree sees it.
pub(crate) trait Space {
    /// What the rules leave of it.
    fn reduced(&self, rules: Rules, ticker: &mut Ticker<'_>) -> Result<Box<dyn Reduced>, Interrupted>;

    /// The cases of a link, whose largest maximum is its own. The first deletes the link, and the
    /// last is the likeliest of the others. If there is a `pair` of vertices, it is a link on the way between them.
    fn branches(&self, pair: Option<[Vertex; 2]>) -> List<Branch>;

    /// What the rules leave of one case. Repeating this ends with nothing.
    fn child(&self, branch: Branch, rules: Rules, ticker: &mut Ticker<'_>) -> Result<Box<dyn Reduced>, Interrupted>;

    /// Its packing for one that the [`child`](Self::child) has lifted.
    fn adopt(&self, branch: Branch, packing: Packing) -> Packing;
}
