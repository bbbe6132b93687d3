//! The search tree: is there a packing of `goal` cycles?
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
use crate::graph::Packing;
use crate::runtime::{Interrupted, List, Resumable};
use crate::stage::Turn;

/// An open node: a side of its parent, until its visit has begun.
enum Node {
    UpperSide(Arc<node::Parent>, Decision),
    Upper(Box<node::Visit>),
    ListedSide(Arc<listed::Parent>, Decision),
    Listed(Box<listed::Visit>),
}

/// What became of a node.
enum Fate {
    Found(Packing),
    /// Nothing if it is refuted, itself if it has paused or changed, or else its children.
    Replaced(List<(Node, f64)>),
}

/// Every call must be given the same graph.
pub(crate) struct Tree {
    frontier: Frontier<Node>,
    shared: node::Shared,
}

impl Tree {
    /// Asks for `goal` cycles, at least one. `root` is the LP of the graph.
    pub(crate) fn new(root: Relaxation, goal: u32, seed: u64) -> Self {
        let root = Node::Upper(Box::new(node::Visit::root(root)));
        Self { frontier: Frontier::new(root), shared: node::Shared::new(goal, seed) }
    }

    /// The part of the tree that seems to be done.
    pub(crate) fn progress(&self) -> f64 {
        self.frontier.progress()
    }

    /// Whether a further thread would find a node to take.
    pub(crate) fn has_work(&self) -> bool {
        self.frontier.has_waiting()
    }

    /// A packing of at least `goal` cycles, or `None` for the thread that refutes the last node. It
    /// also pauses when the other threads have all open nodes.
    pub(crate) fn search(&self, turn: &mut Turn<'_>) -> Resumable<Option<Packing>> {
        while let Some((node, share)) = self.frontier.take() {
            match self.visit(node, turn)? {
                Fate::Found(packing) => return Poll::Ready(Ok(Some(packing))),
                Fate::Replaced(nodes) => {
                    if self.frontier.replace(share, nodes) {
                        return Poll::Ready(Ok(None));
                    }
                }
            }
            ready!(turn.ticker.pause_point());
        }
        Poll::Pending
    }

    fn visit(&self, node: Node, turn: &mut Turn<'_>) -> Result<Fate, Interrupted> {
        let whole = |node| list![(node, 1.0)];
        Ok(Fate::Replaced(match node {
            Node::UpperSide(parent, decision) => {
                whole(Node::Upper(Box::new(node::Visit::child(&parent, decision, &self.shared, turn)?)))
            }
            Node::Upper(mut visit) => match visit.evaluate(&self.shared, turn)? {
                Poll::Pending => whole(Node::Upper(visit)),
                Poll::Ready(node::Evaluated::Found(packing)) => return Ok(Fate::Found(packing)),
                Poll::Ready(node::Evaluated::Refuted) => List::new(),
                Poll::Ready(node::Evaluated::Listed(listed)) => whole(Node::Listed(listed)),
                Poll::Ready(node::Evaluated::Branched(parent, sides)) => {
                    sides.into_iter().map(|(side, part)| (Node::UpperSide(parent.clone(), side), part)).collect()
                }
            },
            Node::ListedSide(parent, decision) => {
                whole(Node::Listed(Box::new(listed::Visit::child(&parent, decision, turn)?)))
            }
            Node::Listed(mut visit) => match visit.evaluate(turn)? {
                Poll::Pending => whole(Node::Listed(visit)),
                Poll::Ready(listed::Evaluated::Found(packing)) => return Ok(Fate::Found(packing)),
                Poll::Ready(listed::Evaluated::Refuted) => List::new(),
                Poll::Ready(listed::Evaluated::Branched(parent, sides)) => {
                    sides.into_iter().map(|(side, part)| (Node::ListedSide(parent.clone(), side), part)).collect()
                }
            },
        }))
    }
}
