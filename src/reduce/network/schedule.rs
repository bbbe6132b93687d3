//! The rules in their order, and how often they go round.

use super::kernel::NetworkKernel;
use super::reducer::Reducer;
use super::{acyclic, chords, merging, short, taking};
use crate::graph::Network;
use crate::reduce::rules::Rules;
use crate::reduce::schedule::WORTHWHILE_SHARE;
use crate::runtime::{Interrupted, Ticker};

/// Work until which any change earns another round. After that, [a share](super::reduction::WORTHWHILE_SHARE) must go.
const SPARE_WORK: u64 = 3_000_000;

pub(super) struct Rule {
    /// Whether it is for directed networks, if not for all.
    pub(super) directed: Option<bool>,
    /// Whether weights that bound what it leaves also bound the original, as a certificate needs.
    pub(super) keeps_weights: bool,
    /// Says whether it has changed anything.
    pub(super) apply: fn(&mut Reducer, &mut Ticker<'_>) -> Result<bool, Interrupted>,
}

/// The first leaves no loop, which the others rely on.
#[rustfmt::skip]
pub(super) const RULES: &[Rule] = &[
    Rule { directed: None, keeps_weights: true, apply: taking::lone_vertices },
    Rule { directed: Some(true), keeps_weights: true, apply: acyclic::between_components },
    Rule { directed: Some(true), keeps_weights: false, apply: chords::beside_pairs },
    Rule { directed: None, keeps_weights: true, apply: short::on_long_cycles },
    Rule { directed: Some(false), keeps_weights: true, apply: merging::junction_trees },
    Rule { directed: None, keeps_weights: true, apply: acyclic::between_blocks },
    Rule { directed: None, keeps_weights: false, apply: taking::twin_passages },
    Rule { directed: Some(true), keeps_weights: true, apply: merging::single_entries },
    Rule { directed: Some(true), keeps_weights: true, apply: merging::single_exits },
    Rule { directed: Some(false), keeps_weights: true, apply: merging::passages },
    Rule { directed: Some(false), keeps_weights: false, apply: merging::forks },
    Rule { directed: Some(true), keeps_weights: false, apply: chords::bypassed },
];

/// Goes on from `reducer`, which has begun with `original`. [`Rules::DEGREE`] stands for the rules that keep
/// weights, and any other set for all rules.
pub(crate) fn reduce_network(
    original: Network,
    mut reducer: Reducer,
    rules: Rules,
    ticker: &mut Ticker<'_>,
) -> Result<NetworkKernel, Interrupted> {
    let (began, is_directed) = (ticker.spent(), original.is_directed());
    let applies = |rule: &&Rule| rule.directed != Some(!is_directed) && (rule.keeps_weights || rules != Rules::DEGREE);
    loop {
        let (before, mut has_changed) = (reducer.graph.size(), false);
        for rule in RULES.iter().filter(applies) {
            has_changed |= (rule.apply)(&mut reducer, ticker)?;
        }
        let is_worthwhile = before.saturating_sub(reducer.graph.size()) * WORTHWHILE_SHARE as u64 > before;
        if !has_changed || !is_worthwhile && ticker.spent() - began > SPARE_WORK {
            return Ok(NetworkKernel::new(original, reducer));
        }
    }
}
