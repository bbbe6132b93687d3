//! Slow and plain answers for the tests of the priced searches.

use fastrand::Rng;

use super::dual::{Cut, Dual};
use crate::graph::Vertex;
use crate::runtime::List;
use crate::testing::Sample;

pub(crate) fn loop_free(mut sample: Sample) -> Sample {
    sample.edges.retain(|(u, v)| u != v);
    sample
}

/// Every set of vertices that spans at least as many edges. Each holds a cycle, and the vertices
/// of each cycle are one.
pub(crate) fn cyclic_sets(sample: &Sample) -> impl Iterator<Item = Vec<Vertex>> + '_ {
    let spanned = |set: u32| sample.edges.iter().filter(|&&(u, v)| set >> u & set >> v & 1 == 1).count() as u32;
    let sets = (1u32..1 << sample.n).filter(move |&set| spanned(set) >= set.count_ones());
    sets.map(|set| (0..sample.n).filter(|v| set >> v & 1 == 1).collect())
}

pub(crate) fn price_of(dual: &Dual, vertices: &[Vertex]) -> u64 {
    let score = |cut: &Cut| u64::from(cut.score(cut.members.iter().filter(|v| vertices.contains(v)).count() as u32));
    let cuts = dual.cuts.iter().map(|(cut, price)| score(cut) * price);
    vertices.iter().map(|&v| dual.prices[v as usize]).chain(cuts).sum()
}

pub(super) fn random_dual(rng: &mut Rng, n: u32) -> Dual {
    let prices = (0..n).map(|_| rng.u64(..8).saturating_sub(3)).collect();
    let cuts = (0..rng.u32(..6)).map(|_| {
        let some: List<Vertex> = (0..n).filter(|_| rng.u32(..n) < 3).collect();
        if some.len() > 1 && rng.u32(..4) == 0 {
            return (Cut::together(some), rng.u64(1..5));
        }
        let divisor = rng.u32(2..=3);
        let members: List<Vertex> =
            (0..n).flat_map(|v| std::iter::repeat_n(v, rng.usize(..divisor as usize))).collect();
        (Cut::new(members, divisor), rng.u64(1..5))
    });
    let cuts = cuts.collect();
    Dual::counting(rng.u64(1..20), prices, cuts)
}
