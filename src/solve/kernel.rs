//! All reduction rules, with the exact search that some of them need for small sides.

use crate::exact::bitset;
use crate::graph::CompactGraph;
use crate::reduce::{self, Kernel, Rules};
use crate::runtime::{Budget, Interrupted};

pub(crate) fn kernelize(graph: &CompactGraph, budget: &Budget<'_>) -> Result<Kernel, Interrupted> {
    reduce::reduce_with(graph, Rules::ALL, bitset::maximum, budget)
}
