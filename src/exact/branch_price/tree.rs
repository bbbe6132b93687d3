//! The search tree: is there a packing of the value `goal`, and which is the best such?
//!
//! Its upper nodes price on the graph ([`node`](super::node)). As soon as the cycles that fit in a
//! node's gap are few enough to list, the subtree goes on with that list ([`listed`](super::listed)).
//! Each open node holds all that it needs, so any thread can take any of them, even one that another
//! thread has paused in the middle.

use std::sync::Arc;
use std::task::{Poll, ready};

use super::frontier::Frontier;
use super::pairs::Decision;
use super::{listed, node};
use crate::bound::relaxation::Relaxation;
use crate::runtime::{Interrupted, List, Resumable};
use crate::stage::Turn;

/// An open node: a side of its parent, until its visit has begun.
enum Node {
    UpperSide(Arc<node::Parent>, Decision),
    Upper(Box<node::Visit>),
    ListedSide(Arc<listed::Parent>, Decision),
    Listed(Box<listed::Visit>),
}

/// Every call must be given the same graph.
pub(crate) struct Tree {
    frontier: Frontier<Node>,
    shared: node::Shared,
    /// The least value that it seeks. Once the board has that, it seeks one more than the board has.
    goal: i64,
}

impl Tree {
    /// `root` is the LP of the graph.
    pub(crate) fn new(root: Relaxation, goal: i64, seed: u64) -> Self {
        let root = Node::Upper(Box::new(node::Visit::root(root)));
        Self { frontier: Frontier::new(root), shared: node::Shared::new(seed), goal }
    }

    /// The part of the tree that seems to be done.
    pub(crate) fn progress(&self) -> f64 {
        self.frontier.progress()
    }

    /// Whether a further thread would find a node to take.
    pub(crate) fn has_work(&self) -> bool {
        self.frontier.has_waiting()
    }

    /// Posts the packings that it finds. It is ready for the thread that closes the last node, which posts the bound. It
    /// also pauses when the other threads have all open nodes.
    pub(crate) fn search(&self, turn: &mut Turn<'_>) -> Resumable<()> {
        while !turn.board.is_settled()
            && let Some((node, share)) = self.frontier.take()
        {
            if self.frontier.replace(share, self.visit(node, turn)?) {
                turn.prove(turn.goal_from(self.goal) - 1);
                return Poll::Ready(Ok(()));
            }
            ready!(turn.ticker.pause_point());
        }
        Poll::Pending
    }

    /// Nothing if the node is refuted, itself if it has paused or changed, or else its children.
    fn visit(&self, node: Node, turn: &mut Turn<'_>) -> Result<List<(Node, f64)>, Interrupted> {
        let whole = |node| list![(node, 1.0)];
        Ok(match node {
            Node::UpperSide(parent, decision) => {
                whole(Node::Upper(Box::new(node::Visit::child(&parent, decision, &self.shared, turn)?)))
            }
            Node::Upper(mut visit) => match visit.evaluate(&self.shared, self.goal, turn)? {
                Poll::Pending => whole(Node::Upper(visit)),
                Poll::Ready(node::Evaluated::Refuted) => List::new(),
                Poll::Ready(node::Evaluated::Listed(listed)) => whole(Node::Listed(listed)),
                Poll::Ready(node::Evaluated::Branched(parent, sides)) => {
                    sides.into_iter().map(|(side, part)| (Node::UpperSide(parent.clone(), side), part)).collect()
                }
            },
            Node::ListedSide(parent, decision) => {
                whole(Node::Listed(Box::new(listed::Visit::child(&parent, decision, turn)?)))
            }
            Node::Listed(mut visit) => match visit.evaluate(self.goal, turn)? {
                Poll::Pending => whole(Node::Listed(visit)),
                Poll::Ready(listed::Evaluated::Refuted) => List::new(),
                Poll::Ready(listed::Evaluated::Branched(parent, sides)) => {
                    sides.into_iter().map(|(side, part)| (Node::ListedSide(parent.clone(), side), part)).collect()
                }
            },
        })
    }
}
