//! The open nodes of a search tree, which any number of threads take and put back.
//!
//! A node that has been taken counts as open until it is replaced. So if its thread is interrupted
//! or runs out of memory, the tree is never taken for finished.

use std::sync::Mutex;

use crate::runtime::List;
use crate::runtime::parallel::lock;

pub(super) struct Frontier<Node>(Mutex<State<Node>>);

struct State<Node> {
    /// Each with the part of the whole tree that it is expected to stand for. The next one is last.
    waiting: List<(Node, f64)>,
    taken: usize,
    /// The part of the tree that is done.
    progress: f64,
}

impl<Node> Frontier<Node> {
    pub(super) fn new(root: Node) -> Self {
        Self(Mutex::new(State { waiting: list![(root, 1.0)], taken: 0, progress: 0.0 }))
    }

    pub(super) fn progress(&self) -> f64 {
        lock(&self.0).progress
    }

    pub(super) fn has_waiting(&self) -> bool {
        !lock(&self.0).waiting.is_empty()
    }

    /// The newest node, so that the search goes depth first, and its part of the tree.
    pub(super) fn take(&self) -> Option<(Node, f64)> {
        let mut state = lock(&self.0);
        let node = state.waiting.pop()?;
        state.taken += 1;
        Some(node)
    }

    /// Replaces a node that stood for `share` by `nodes`, each with its part of that. Says whether
    /// this has closed the last node of the tree.
    pub(super) fn replace(&self, share: f64, nodes: List<(Node, f64)>) -> bool {
        let mut state = lock(&self.0);
        state.progress += if nodes.is_empty() { share } else { 0.0 };
        state.waiting.extend(nodes.into_iter().map(|(node, part)| (node, part * share)));
        state.taken -= 1;
        state.taken + state.waiting.len() == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tree_is_not_closed_while_a_node_is_out() {
        let frontier = Frontier::new("root");
        assert_eq!(frontier.take(), Some(("root", 1.0)));
        assert!(!frontier.replace(1.0, list![("second", 0.25), ("first", 0.75)]));
        assert_eq!([(); 3].map(|()| frontier.take()), [Some(("first", 0.75)), Some(("second", 0.25)), None]);
        assert!(!frontier.replace(0.25, List::new()));
        assert_eq!((frontier.has_waiting(), frontier.progress()), (false, 0.25));
        assert!(frontier.replace(0.75, List::new()));
    }
}
