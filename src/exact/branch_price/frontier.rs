//! The open nodes of a search tree, which any number of threads take and put back.
//!
//! A node that has been taken counts as open until it is replaced. So if its thread is interrupted
//! or runs out of memory, the tree is never taken for finished.

use std::sync::Mutex;

use crate::runtime::List;
use crate::runtime::parallel::lock;

/// Open nodes beyond which the search goes depth first, since each may hold a megabyte.
const MOST_WAITING: usize = 1000;

/// The rank of a node that should not wait.
pub(super) const NEXT: f64 = f64::INFINITY;

/// What is known of the subtree below a node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Prospect {
    /// The part of the whole tree that it is expected to be.
    pub(super) share: f64,
    /// No packing in it that reaches the goal has more.
    pub(super) bound: i64,
    /// The highest goes first, and of equal ones the newest.
    pub(super) rank: f64,
}

impl Prospect {
    pub(super) const WHOLE: Self = Self { share: 1.0, bound: i64::MAX, rank: NEXT };
}

pub(super) struct Frontier<Node>(Mutex<State<Node>>);

struct State<Node> {
    /// The newest is last.
    waiting: List<(Node, Prospect)>,
    /// The bounds of the nodes that have been taken.
    taken: List<i64>,
    /// The part of the tree that is done.
    progress: f64,
}

impl<Node> Frontier<Node> {
    pub(super) fn new(root: Node) -> Self {
        Self(Mutex::new(State { waiting: list![(root, Prospect::WHOLE)], taken: List::new(), progress: 0.0 }))
    }

    pub(super) fn progress(&self) -> f64 {
        lock(&self.0).progress
    }

    pub(super) fn has_waiting(&self) -> bool {
        !lock(&self.0).waiting.is_empty()
    }

    pub(super) fn take(&self) -> Option<(Node, Prospect)> {
        let State { waiting, taken, .. } = &mut *lock(&self.0);
        let newest = waiting.len().checked_sub(1)?;
        let places = if waiting.len() < MOST_WAITING { 0..=newest } else { newest..=newest };
        let best = places.max_by(|&a, &b| waiting[a].1.rank.total_cmp(&waiting[b].1.rank))?;
        waiting[best..].rotate_left(1);
        taken.push(waiting[newest].1.bound);
        waiting.pop()
    }

    /// Replaces the node that was taken with `prospect` by `nodes`. Returns the highest bound of an open node, if there is one.
    pub(super) fn replace(&self, prospect: Prospect, nodes: List<(Node, Prospect)>) -> Option<i64> {
        let State { waiting, taken, progress } = &mut *lock(&self.0);
        *progress += if nodes.is_empty() { prospect.share } else { 0.0 };
        waiting.extend(nodes);
        let place = taken.iter().position(|&bound| bound == prospect.bound).expect("it has been taken");
        taken.swap_remove(place);
        waiting.iter().map(|(_, own)| own.bound).chain(taken.iter().copied()).max()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_node_goes_first_and_bounds_the_tree_while_it_is_out() {
        let (low, high) = (Prospect { share: 0.25, bound: 7, rank: 5.0 }, Prospect { share: 0.5, bound: 9, rank: 8.0 });
        let frontier = Frontier::new("root");
        assert_eq!(frontier.take(), Some(("root", Prospect::WHOLE)));
        assert_eq!(frontier.replace(Prospect::WHOLE, list![("old", low), ("high", high), ("new", low)]), Some(9));
        let order = [Some(("high", high)), Some(("new", low)), Some(("old", low)), None];
        assert_eq!([(); 4].map(|()| frontier.take()), order);
        assert_eq!(frontier.replace(low, List::new()), Some(9));
        assert_eq!(frontier.replace(high, List::new()), Some(7));
        assert_eq!((frontier.has_waiting(), frontier.progress()), (false, 0.75));
        assert_eq!(frontier.replace(low, List::new()), None);
    }
}
