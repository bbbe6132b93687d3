//! All reduction rules, with the exact search that some of them need for small sides.

use crate::graph::CompactGraph;
use crate::reduce::{self, Kernel, Rules};
use crate::runtime::{Budget, Interrupted};

pub(crate) fn kernelize(graph: &CompactGraph, budget: &Budget<'_>) -> Result<Kernel, Interrupted> {
    reduce::reduce(graph, Rules::ALL, budget)
}
