//! The order in which the rules run, and when they stop.

use super::{Kernel, Rules, bridges, degree, leaves};
use crate::graph::{CompactGraph, Minor};
use crate::runtime::{Budget, Interrupted};

/// Reduces `graph` by `rules`, in linear time.
pub(crate) fn reduce(graph: &CompactGraph, rules: Rules, budget: &Budget<'_>) -> Result<Kernel, Interrupted> {
    let mut minor = Minor::new(graph, budget)?;
    for v in minor.vertices() {
        minor.touch(v);
        settle(&mut minor, rules)?;
    }
    loop {
        let before = minor.edge_count();
        if rules.has(Rules::LEAVES) {
            leaves::apply(&mut minor)?;
            settle(&mut minor, rules)?;
        }
        if rules.has(Rules::BRIDGES) {
            bridges::apply(&mut minor)?;
            settle(&mut minor, rules)?;
        }
        if 16 * (before - minor.edge_count()) <= minor.vertex_count().max(before) {
            return minor.into_kernel();
        }
    }
}

fn settle(minor: &mut Minor<'_>, rules: Rules) -> Result<(), Interrupted> {
    while let Some(v) = minor.pop_touched() {
        minor.tick(4)?;
        degree::apply(minor, v, rules)?;
    }
    Ok(())
}
