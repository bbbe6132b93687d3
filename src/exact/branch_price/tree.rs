//! The search tree: is there a packing of `goal` cycles?
//!
//! Its upper nodes are graphs ([`node`](super::node)). As soon as the cycles that fit in a
//! node's gap are few enough to list, the subtree goes on with that list ([`listed`](super::listed)).
//! Each open node holds all that it needs, so any thread can take any of them, even one that another
//! thread has paused in the middle.

use std::sync::Arc;
use std::task::{Poll, ready};

use super::frontier::Frontier;
use super::minor::Minor;
use super::node::{Context, PartSolver, Shortcuts};
use super::pairs::Decision;
use super::{listed, node};
use crate::bound::relaxation::Relaxation;
use crate::graph::Packing;
use crate::runtime::{Interrupted, List, Resumable};
use crate::space::Branch;
use crate::stage::Turn;

/// An open node: a side of its parent, until its visit has begun. A listed node comes with the minor
/// whose cycles are listed.
enum Node {
    Branch(Arc<node::Parent>, Branch),
    Graph(Box<node::Visit>),
    Decision(Minor, Arc<listed::Parent>, Decision),
    Listed(Minor, Box<listed::Visit>),
}

/// What became of a node.
enum Outcome {
    /// A packing of the root's graph.
    Found(Packing),
    /// Nothing if it is refuted, itself if it has paused or changed, or else its children.
    Replaced(List<(Node, f64)>),
}

/// Every call must be given the same graph.
pub(crate) struct Tree {
    frontier: Frontier<Node>,
    context: Context,
}

impl Tree {
    /// Asks for `goal` cycles, at least one. `root` is the LP of the graph.
    pub(crate) fn new(root: Relaxation, goal: u32, shortcuts: Shortcuts, seed: u64) -> Self {
        let root = Node::Graph(Box::new(node::Visit::root(root, goal)));
        Self { frontier: Frontier::new(root), context: Context::new(shortcuts, seed) }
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
    pub(crate) fn search(
        &self,
        new_solver: &dyn Fn() -> Box<dyn PartSolver>,
        turn: &mut Turn<'_>,
    ) -> Resumable<Option<Packing>> {
        while let Some((node, share)) = self.frontier.take() {
            match self.visit(node, new_solver, turn)? {
                Outcome::Found(packing) => return Poll::Ready(Ok(Some(packing))),
                Outcome::Replaced(nodes) => {
                    if self.frontier.replace(share, nodes) {
                        return Poll::Ready(Ok(None));
                    }
                }
            }
            ready!(turn.ticker.pause_point());
        }
        Poll::Pending
    }

    fn visit(
        &self,
        node: Node,
        new_solver: &dyn Fn() -> Box<dyn PartSolver>,
        turn: &mut Turn<'_>,
    ) -> Result<Outcome, Interrupted> {
        let whole = |node| list![(node, 1.0)];
        Ok(Outcome::Replaced(match node {
            Node::Branch(parent, branch) => {
                whole(Node::Graph(Box::new(node::Visit::child(parent, branch, new_solver(), &self.context, turn)?)))
            }
            Node::Graph(mut visit) => match visit.evaluate(&self.context, turn)? {
                Poll::Pending => whole(Node::Graph(visit)),
                Poll::Ready(node::Evaluated::Found(packing)) => {
                    return Ok(Outcome::Found(visit.minor.lift(turn.graph, packing)));
                }
                Poll::Ready(node::Evaluated::Refuted) => List::new(),
                Poll::Ready(node::Evaluated::Listed(listed)) => whole(Node::Listed(visit.minor, listed)),
                Poll::Ready(node::Evaluated::Branched(parent, sides)) => {
                    sides.into_iter().map(|(branch, part)| (Node::Branch(parent.clone(), branch), part)).collect()
                }
            },
            Node::Decision(minor, parent, decision) => {
                whole(Node::Listed(minor, Box::new(listed::Visit::child(&parent, decision, turn)?)))
            }
            Node::Listed(minor, mut visit) => match visit.evaluate(turn)? {
                Poll::Pending => whole(Node::Listed(minor, visit)),
                Poll::Ready(listed::Evaluated::Found(packing)) => {
                    return Ok(Outcome::Found(minor.lift(turn.graph, packing)));
                }
                Poll::Ready(listed::Evaluated::Refuted) => List::new(),
                Poll::Ready(listed::Evaluated::Branched(parent, sides)) => {
                    let child = |(decision, part)| (Node::Decision(minor.clone(), parent.clone(), decision), part);
                    sides.into_iter().map(child).collect()
                }
            },
        }))
    }
}
