//! Upper bounds for a state of the search.

use super::state::State;
use crate::graph::small::{CycleSets, Set, bit, members};

/// The price that every cycle reaches. Lengths up to 10 divide it.
pub(super) const UNIT: u32 = 2520;

/// The price of a vertex for each length of its shortest cycle.
const SHARES: [u32; 66] = {
    let (mut shares, mut length) = ([0; 66], 2);
    while length < shares.len() {
        shares[length] = UNIT.div_ceil(length as u32);
        length += 1;
    }
    shares
};

/// Vertex prices under which each cycle costs at least [`UNIT`]: a vertex whose shortest cycle
/// has length g gets 1/g of it.
pub(super) struct Prices<const N: usize> {
    lengths: [u8; N],
    pub(super) total: u32,
}

impl<const N: usize> Prices<N> {
    #[inline]
    pub(super) fn of(state: &State<N>) -> Self {
        let mut prices = Self { lengths: [0; N], total: 0 };
        for v in members(state.alive) {
            prices.lengths[v % N] = shortest_cycle_through(state, v);
            prices.total += prices.price(v);
        }
        prices
    }

    /// The length of the shortest cycle through `v`, or 0 if there is none.
    #[inline]
    pub(super) fn length(&self, v: usize) -> u32 {
        self.lengths[v % N].into()
    }

    #[inline]
    pub(super) fn price(&self, v: usize) -> u32 {
        SHARES[self.length(v) as usize]
    }
}

#[inline]
fn shortest_cycle_through<const N: usize>(state: &State<N>, v: usize) -> u8 {
    let around = state.neighbors(v);
    if state.doubles(v) != 0 {
        return 2;
    }
    if members(around).any(|u| state.neighbors(u) & around != 0) {
        return 3;
    }
    // One breadth-first search from each neighbour, until two of them meet.
    let (mut frontiers, mut count) = ([0; N], 0);
    for u in members(around) {
        (frontiers[count], count) = (bit(u), count + 1);
    }
    let (mut layer, mut seen, mut length) = (around, around | bit(v), 3);
    while layer != 0 {
        let (mut next, mut shared) = (0, 0);
        for frontier in &mut frontiers[..count] {
            let reached = state.neighborhood(*frontier);
            if reached & layer & !*frontier != 0 {
                return length;
            }
            *frontier = reached & !seen;
            (shared, next) = (shared | next & *frontier, next | *frontier);
        }
        if shared != 0 {
            return length + 1;
        }
        (layer, seen, length) = (next, seen | next, length + 2);
    }
    0
}

/// A cycle has three vertices, or two that are on double edges.
#[inline]
pub(super) fn by_counting<const N: usize>(state: &State<N>) -> usize {
    members(state.alive).map(|v| 2 + usize::from(state.doubles(v) != 0)).sum::<usize>() / 6
}

/// A cycle has two vertices outside any independent set that avoids the double edges.
pub(super) fn by_independence<const N: usize>(state: &State<N>) -> usize {
    let mut open: Set = members(state.alive).filter(|&v| state.doubles(v) == 0).map(bit).sum();
    let mut outside = state.alive.count_ones() as usize;
    while let Some(v) = members(open).min_by_key(|&v| (state.neighbors(v) & open).count_ones()) {
        open &= !(bit(v) | state.neighbors(v));
        outside -= 1;
    }
    outside / 2
}

/// Whether deleting vertices of high degree, at one cycle each, shows fewer than `need` cycles.
#[inline(never)]
pub(super) fn hubs_refute<const N: usize>(state: &State<N>, need: usize) -> bool {
    let (mut state, mut counted) = (state.clone(), CycleSets::new());
    while counted.len() < need {
        let Some(hub) = members(state.alive).max_by_key(|&v| state.degree(v)) else { return true };
        state.take(bit(hub), &mut counted);
        if counted.len() + by_counting(&state) < need {
            return true;
        }
    }
    false
}
