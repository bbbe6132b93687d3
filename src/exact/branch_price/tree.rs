//! The search tree: is there a packing of the value `goal`, and which is the best such?
//!
//! Its upper nodes price on the graph ([`node`](super::node)). As soon as the cycles that fit in a
//! node's gap are few enough to list, the subtree goes on with that list ([`listed`](super::listed)).
//! It goes down the likelier side until that is refuted, and then takes the best open node.
//! Each open node holds all that it needs, so any thread can take any of them, even one that another
//! thread has paused in the middle.

use std::sync::Arc;
use std::task::{Poll, ready};

use super::frontier::{Frontier, NEXT, Prospect};
use super::pairs::{Decision, Side};
use super::reasons::{Place, ROOT, Reasons, Recorder, Sequel};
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

/// Nodes, each with its place among the reasons.
type Open = List<((Node, Place), Prospect)>;

/// Every call must be given the same graph.
pub(crate) struct Tree {
    frontier: Frontier<(Node, Place)>,
    reasons: Option<Arc<Reasons>>,
    shared: node::Shared,
    /// The least value that it seeks. Once the board has that, it seeks one more than the board has.
    goal: i64,
}

impl Tree {
    /// `root` is the LP of the graph. It writes to the new `reasons`, if there are any.
    pub(crate) fn new(root: Relaxation, goal: i64, seed: u64, reasons: Option<Arc<Reasons>>) -> Self {
        let root = Node::Upper(Box::new(node::Visit::root(root)));
        Self { frontier: Frontier::new((root, ROOT)), reasons, shared: node::Shared::new(seed), goal }
    }

    /// The part of the tree that seems to be done.
    pub(crate) fn progress(&self) -> f64 {
        self.frontier.progress()
    }

    /// Whether a further thread would find a node to take.
    pub(crate) fn has_work(&self) -> bool {
        self.frontier.has_waiting()
    }

    /// Posts the packings that it finds, and the bound as it falls. It is ready for the thread that closes the last node. It
    /// also pauses when the other threads have all open nodes.
    pub(crate) fn search(&self, turn: &mut Turn<'_>) -> Resumable<()> {
        while !turn.board.is_settled()
            && let Some((node, prospect)) = self.frontier.take()
        {
            let is_open = prospect.bound >= turn.goal_from(self.goal);
            let nodes = if is_open { self.visit(node, prospect, turn)? } else { List::new() };
            let bound = self.frontier.replace(prospect, nodes);
            let proved = bound.unwrap_or(i64::MIN).max(turn.goal_from(self.goal) - 1);
            self.reasons.as_ref().inspect(|reasons| reasons.set_bound(proved));
            turn.prove(proved);
            if bound.is_none() {
                return Poll::Ready(Ok(()));
            }
            ready!(turn.ticker.pause_point());
        }
        Poll::Pending
    }

    /// Nothing if the node is refuted, itself if it has paused or changed, or else its children.
    fn visit(&self, (node, place): (Node, Place), own: Prospect, turn: &mut Turn<'_>) -> Result<Open, Interrupted> {
        let recorder = Recorder { reasons: self.reasons.as_deref(), place };
        let moved = |node, place| list![((node, place), Prospect { rank: NEXT, ..own })];
        let same = |node| moved(node, place);
        // Where only cycles count, each node must be refuted or hold the optimum, so the newest is as good as any.
        let is_valued = turn.graph.values().is_some();
        let children = |[second, first]: [(Node, Side); 2], bound: i64| {
            let (sides, is_listed) = ([recorder.add(), recorder.add()], matches!(second.0, Node::ListedSide(..)));
            recorder.go_on(Sequel::Pair { pair: first.1.decision.pair, sides, is_listed });
            let below = |(node, side): (Node, Side), rank| {
                let prospect = Prospect { share: own.share * side.part, bound: own.bound.min(bound), rank };
                ((node, sides[usize::from(side.decision.together)]), prospect)
            };
            let rank = if is_valued { second.1.estimate } else { 0.0 };
            list![below(second, rank), below(first, NEXT)]
        };
        Ok(match node {
            Node::UpperSide(parent, decision) => {
                same(Node::Upper(Box::new(node::Visit::child(&parent, decision, &self.shared, turn)?)))
            }
            Node::Upper(mut visit) => match visit.evaluate(&self.shared, self.goal, recorder, turn)? {
                Poll::Pending => same(Node::Upper(visit)),
                Poll::Ready(node::Evaluated::Refuted) => List::new(),
                Poll::Ready(node::Evaluated::Listed(listed, count)) => {
                    moved(Node::Listed(listed), recorder.list(count))
                }
                Poll::Ready(node::Evaluated::Branched(parent, sides)) => {
                    children(sides.map(|side| (Node::UpperSide(parent.clone(), side.decision), side)), parent.bound)
                }
            },
            Node::ListedSide(parent, decision) => {
                same(Node::Listed(Box::new(listed::Visit::child(&parent, decision, turn)?)))
            }
            Node::Listed(mut visit) => match visit.evaluate(self.goal, recorder, turn)? {
                Poll::Pending => same(Node::Listed(visit)),
                Poll::Ready(listed::Evaluated::Refuted) => List::new(),
                Poll::Ready(listed::Evaluated::Branched(parent, [second, first])) => {
                    let child = Node::Listed(Box::new(visit.descend(&parent, first.decision, turn)?));
                    children(
                        [(Node::ListedSide(parent.clone(), second.decision), second), (child, first)],
                        parent.bound,
                    )
                }
            },
        })
    }
}
