//! The search tree: is there a packing of `goal` cycles?
//!
//! Each node is a plain graph. It is reduced and split, its smaller components are solved first,
//! and the largest goes on with the LP of its parent. The tree lives on a stack of its own, and the
//! searches for smaller components nest only log n deep. As soon as the cycles that fit in a node's
//! gap are few enough to list, a [`ListedTree`] finishes that node.

use std::task::{Poll, ready};

use super::branch::Branch;
use super::listed::ListedTree;
use crate::bound::relaxation::Relaxation;
use crate::bound::warm::Warm;
use crate::cycles::listing::{Listed, Lister};
use crate::graph::{CompactGraph, NONE, Packing};
use crate::reduce::{Rules, reduce};
use crate::runtime::{Interrupted, List, Resumable};
use crate::stage::{Part, Split, Turn};
use crate::tuning::branching::*;
use crate::tuning::simplex::CLOSE_ENOUGH;

/// Settles the boards of the smaller components of a node.
pub(crate) trait PartSolver {
    /// Forgets the parts of the last node.
    fn reset(&mut self);

    fn settle(&mut self, parts: &[Part<'_>], turn: &mut Turn<'_>) -> Resumable<()>;
}

/// Which shortcuts the nodes may take. Tests turn them off, to reach what lies behind.
#[derive(Clone, Copy)]
pub(crate) struct Shortcuts {
    pub(crate) rules: Rules,
    pub(crate) cuts: bool,
    pub(crate) listing: bool,
}

impl Shortcuts {
    pub(crate) const ALL: Self = Self { rules: Rules::LOCAL, cuts: true, listing: true };
}

/// What a branch leaves of its parent's graph. The search goes on in the last part.
struct Child {
    branch: Branch,
    split: Split<'static>,
}

impl Child {
    fn graph(&self) -> &CompactGraph {
        &self.split.parts.last().expect("a child without parts is settled at once").graph
    }

    /// The packing of `parent` that holds `packing` of the last part.
    fn lift(&self, parent: &CompactGraph, packing: Packing) -> Packing {
        self.split.parts.last().map(|last| last.board.adopt(packing));
        self.branch.lift(parent, self.split.lift())
    }
}

/// The graph of a node. The root has no `child`, and its graph is that of the turn.
fn graph_of<'a>(child: &'a Option<Child>, root: &'a CompactGraph) -> &'a CompactGraph {
    child.as_ref().map_or(root, Child::graph)
}

/// A node that the LP left open.
struct Node {
    child: Option<Child>,
    goal: u32,
    /// What the children start from.
    warm: Warm,
    /// The branches still to try, last first.
    branches: List<Branch>,
}

/// A node that is being evaluated.
struct Visit {
    child: Option<Child>,
    /// The cycles that its graph must hold, once the smaller components are solved.
    goal: u32,
    phase: Phase,
    /// The work that it has taken.
    work: u64,
}

enum Phase {
    /// The smaller components are being solved.
    Aside,
    /// Columns are being generated. `previous` is the LP's value before the last round of cuts.
    Bounding {
        relaxation: Box<Relaxation>,
        previous: f64,
    },
    Listing {
        warm: Warm,
        lister: Box<Lister>,
        work_left: u64,
    },
    Listed(Box<ListedTree>),
}

/// How the evaluation of a node ended.
enum Evaluated {
    Found(Packing),
    Refuted,
    Open(Warm),
}

/// Every call must be given the same graph.
pub(crate) struct Tree<Solver> {
    stack: List<Node>,
    visit: Option<Visit>,
    solver: Solver,
    shortcuts: Shortcuts,
    seed: u64,
    /// The cycles of a node are listed if its LP is less than this above its goal.
    listable_gap: f64,
}

impl<Solver: PartSolver> Tree<Solver> {
    /// Asks for `goal` cycles, at least one. `root` is the LP of the graph.
    pub(crate) fn new(root: Relaxation, goal: u32, solver: Solver, shortcuts: Shortcuts, seed: u64) -> Self {
        let phase = Phase::Bounding { relaxation: Box::new(root), previous: f64::INFINITY };
        let visit = Some(Visit { child: None, goal, phase, work: 0 });
        Self { stack: List::new(), visit, solver, shortcuts, seed, listable_gap: FIRST_LISTABLE_GAP }
    }

    /// The share of the tree that is done, as if both branches of a node were of one size.
    pub(crate) fn progress(&self) -> f64 {
        let own = match &self.visit {
            Some(Visit { phase: Phase::Listed(tree), .. }) => tree.progress(),
            _ => 0.0,
        };
        self.stack.iter().rev().fold(own, |below, node| (f64::from(node.branches.is_empty()) + below) / 2.0)
    }

    /// A packing of at least `goal` cycles, or `None` if there is none.
    pub(crate) fn search(&mut self, turn: &mut Turn<'_>) -> Resumable<Option<Packing>> {
        loop {
            let mut visit = match self.visit.take() {
                Some(visit) => visit,
                None => match self.next_child(turn)? {
                    Some(visit) => visit,
                    None => return Poll::Ready(Ok(None)),
                },
            };
            match self.evaluate(&mut visit, turn)? {
                Poll::Pending => {
                    self.visit = Some(visit);
                    return Poll::Pending;
                }
                Poll::Ready(Evaluated::Found(packing)) => {
                    return Poll::Ready(Ok(Some(self.lift(turn.graph, &visit.child, packing))));
                }
                Poll::Ready(Evaluated::Refuted) => {}
                Poll::Ready(Evaluated::Open(warm)) => {
                    let branch = Branch::best(graph_of(&visit.child, turn.graph), &warm);
                    let branches = list![branch.opposite(), branch];
                    self.stack.push(Node { child: visit.child, goal: visit.goal, warm, branches });
                }
            }
            ready!(turn.ticker.pause_point());
        }
    }

    /// Takes the next branch, if there is one.
    fn next_child(&mut self, turn: &mut Turn<'_>) -> Result<Option<Visit>, Interrupted> {
        while let Some(node) = self.stack.last_mut() {
            let Some(branch) = node.branches.pop() else {
                self.stack.pop();
                continue;
            };
            let graph = graph_of(&node.child, turn.graph);
            turn.ticker.tick(100 * graph.edge_count())?;
            let budget = turn.ticker.budget();
            let split = Split::new(reduce(&branch.apply(graph), self.shortcuts.rules, budget)?, None, budget)?;
            turn.counters.add("branch_nodes", 1);
            turn.counters.add("branch_splits", split.parts.len().saturating_sub(1) as u64);
            self.seed = self.seed.wrapping_add(1);
            self.solver.reset();
            return Ok(Some(Visit {
                child: Some(Child { branch, split }),
                goal: node.goal,
                phase: Phase::Aside,
                work: 0,
            }));
        }
        Ok(None)
    }

    /// The packing of the root's graph that holds `packing` of `last`, a child of the deepest node.
    fn lift(&self, root: &CompactGraph, last: &Option<Child>, mut packing: Packing) -> Packing {
        let mut child = last;
        for node in self.stack.iter().rev() {
            packing = child.as_ref().expect("only the root is no child").lift(graph_of(&node.child, root), packing);
            child = &node.child;
        }
        packing
    }

    fn evaluate(&mut self, visit: &mut Visit, turn: &mut Turn<'_>) -> Resumable<Evaluated> {
        loop {
            let began = turn.ticker.spent();
            let ending = self.advance(visit, turn);
            visit.work += turn.ticker.spent() - began;
            if let Some(evaluated) = ready!(ending)? {
                return Poll::Ready(Ok(evaluated));
            }
        }
    }

    /// Finishes the present phase of `visit`. Returns `None` if another follows.
    fn advance(&mut self, visit: &mut Visit, turn: &mut Turn<'_>) -> Resumable<Option<Evaluated>> {
        let Visit { child, goal, phase, work } = visit;
        let evaluated = match phase {
            Phase::Aside => {
                let (child, parent) = child.as_ref().zip(self.stack.last()).expect("the root begins with its LP");
                let smaller = &child.split.parts[..child.split.parts.len().saturating_sub(1)];
                if !smaller.is_empty() {
                    ready!(self.solver.settle(smaller, turn))?;
                }
                *goal = parent.goal.saturating_sub(child.split.lower());
                if *goal == 0 {
                    Some(Evaluated::Found(Packing::new()))
                } else if child.split.upper() < parent.goal {
                    Some(Evaluated::Refuted)
                } else {
                    let relaxation =
                        parent.warm.start(child.graph(), &names(child, &parent.warm), self.seed, &mut turn.ticker)?;
                    *phase = Phase::Bounding { relaxation: Box::new(relaxation), previous: f64::INFINITY };
                    None
                }
            }
            Phase::Bounding { relaxation, previous } => {
                let graph = graph_of(child, turn.graph);
                ready!(relaxation.converge(graph, *goal, CLOSE_ENOUGH, &mut turn.ticker))?;
                if relaxation.bound() < *goal {
                    return Poll::Ready(Ok(Some(Evaluated::Refuted)));
                }
                let (rounded, reached) = (relaxation.master.round(), relaxation.master.objective());
                if rounded.len() >= *goal as usize {
                    return Poll::Ready(Ok(Some(Evaluated::Found(rounded))));
                }
                // Cutting goes on while a few more rounds like the last would close the node.
                let gap = reached - f64::from(*goal);
                let promising = std::mem::replace(previous, reached) - reached > CUT_GAIN * gap + LEAST_CUT_GAIN;
                let cuts = if self.shortcuts.cuts && promising { relaxation.cut(0, &mut turn.ticker)? } else { 0 };
                if cuts > 0 {
                    turn.counters.add("cuts", cuts as u64);
                    None
                } else if self.shortcuts.listing && gap < self.listable_gap {
                    let dual = relaxation.dual();
                    let lister = Box::new(Lister::new(graph, dual.clone(), dual.heaviest_useful(*goal), MOST_LISTED));
                    *phase = Phase::Listing {
                        warm: Warm::of(relaxation),
                        lister,
                        work_left: LEAST_LISTING_WORK + LISTING_WORK * *work,
                    };
                    None
                } else {
                    self.listable_gap *= GAP_CREEP;
                    Some(Evaluated::Open(Warm::of(relaxation)))
                }
            }
            Phase::Listing { lister, work_left, .. } => {
                let graph = graph_of(child, turn.graph);
                let ending = turn.drawing_on(work_left, |turn| lister.run(graph, &mut turn.ticker))?;
                if ending.is_pending() && *work_left > 0 {
                    return Poll::Pending;
                }
                let Phase::Listing { warm, lister, .. } = std::mem::replace(phase, Phase::Aside) else {
                    unreachable!()
                };
                let gap = (warm.snapshot.objective() - f64::from(*goal)).max(LEAST_CUT_GAIN);
                if ending == Poll::Ready(Listed::All) {
                    self.listable_gap = self.listable_gap.max(gap * GAP_GROWTH);
                    let tree = ListedTree::new(lister.cycles, *goal, &warm.snapshot, self.shortcuts.cuts, self.seed);
                    *phase = Phase::Listed(Box::new(tree));
                    None
                } else {
                    self.listable_gap = gap * GAP_SHRINKAGE;
                    Some(Evaluated::Open(warm))
                }
            }
            Phase::Listed(tree) => Some(ready!(tree.search(turn))?.map_or(Evaluated::Refuted, Evaluated::Found)),
        };
        Poll::Ready(Ok(evaluated))
    }
}

/// What the last part of `child` calls each vertex of the parent, whose LP is `warm`.
fn names(child: &Child, warm: &Warm) -> List<u32> {
    let (Child { branch, split }, mut names) = (child, list![NONE; warm.vertex_weights.len()]);
    let vertices = split.parts.last().into_iter().flat_map(|last| &last.vertices);
    vertices.zip(0..).for_each(|(&v, name)| names[split.kernel.origin(v) as usize] = name);
    names[branch.edge[1] as usize] = names[branch.rename(branch.edge[1]) as usize];
    names
}
