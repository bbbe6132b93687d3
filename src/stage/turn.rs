//! One turn of a search method at one graph.

use super::board::Board;
use super::statistics::Counters;
use crate::graph::{Network, Packing};
use crate::runtime::{Switch, Ticker};

/// What a method works with until its next pause. It posts through the turn, not straight to the
/// board, so that its own gains can be told from those of other threads.
pub(crate) struct Turn<'a> {
    pub(crate) graph: &'a Network,
    pub(crate) board: &'a Board<'a>,
    /// Asks for the pause that ends the turn, and is interrupted once the board is settled.
    pub(crate) ticker: Ticker<'a>,
    /// In cycles, or in units of value.
    pub(crate) cycles_gained: u64,
    pub(crate) bound_lowered: u64,
    /// The lowest bound that has been [noted](Self::claim).
    pub(crate) claimed: i64,
    pub(crate) counters: Counters,
}

impl<'a> Turn<'a> {
    pub(crate) fn new(graph: &'a Network, board: &'a Board<'a>, ticker: Ticker<'a>) -> Self {
        Self {
            graph,
            board,
            ticker,
            cycles_gained: 0,
            bound_lowered: 0,
            claimed: i64::MAX,
            counters: Counters::default(),
        }
    }

    /// Runs `step` with its pause due after `left` units at the latest, and takes what it spends
    /// off `left`.
    pub(crate) fn drawing_on<T>(&mut self, left: &mut u64, step: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, before) = (self.ticker.until_pause(), self.ticker.spent());
        self.ticker.pause_after(outer.min(*left));
        let result = step(self);
        let spent = self.ticker.spent() - before;
        self.ticker.pause_after(outer.saturating_sub(spent));
        *left = left.saturating_sub(spent);
        result
    }

    /// Posts `packing`, and says whether it is the best so far.
    pub(crate) fn adopt(&mut self, packing: Packing) -> bool {
        let gain = self.graph.value_of(&packing).map_or(0, |value| self.board.post(value, packing));
        self.cycles_gained += gain as u64;
        gain > 0
    }

    /// As [`adopt`](Self::adopt) where only cycles count, with a copy if one is needed.
    pub(crate) fn offer(&mut self, packing: &Packing) -> bool {
        packing.len() as u32 > self.board.lower() && self.adopt(packing.clone())
    }

    /// Posts that no packing has a value above `bound`.
    pub(crate) fn prove(&mut self, bound: impl Into<i64>) {
        self.bound_lowered += self.board.prove(bound) as u64;
    }

    /// As [`prove`](Self::prove), for a bound that no certificate can show. While reasons are wanted, it is only noted.
    pub(crate) fn claim(&mut self, bound: impl Into<i64>) {
        match self.ticker.switches().is_on(Switch::Reasons) {
            true => self.claimed = self.claimed.min(bound.into()),
            false => self.prove(bound),
        }
    }

    /// The value that a search for `least` or more must still seek.
    pub(crate) fn goal_from(&self, least: i64) -> i64 {
        least.max(self.board.least_gain())
    }
}
