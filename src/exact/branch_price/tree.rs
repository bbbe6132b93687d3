//! The search tree: is there a packing of `goal` cycles?
//!
//! Each node is a plain graph. It is reduced and split, its smaller components are solved first,
//! and the largest goes on with the LP of its parent. The tree lives on a stack of its own, and the
//! searches for smaller components nest only log n deep.

use std::task::{Poll, ready};

use super::branch::Branch;
use super::cover::{Enumerated, Enumeration};
use crate::bound::relaxation::Relaxation;
use crate::bound::warm::Warm;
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
    pub(crate) enumeration: bool,
}

impl Shortcuts {
    pub(crate) const ALL: Self = Self { rules: Rules::LOCAL, cuts: true, enumeration: true };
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

/// A node that the LP left open.
struct Node {
    /// `None` at the root, whose graph is that of the turn.
    child: Option<Child>,
    goal: u32,
    /// What the children start from. The root's is the caller's.
    warm: Option<Warm>,
    /// The branches still to try, last first.
    branches: List<Branch>,
}

/// A child that is being evaluated.
struct Visit {
    child: Child,
    phase: Phase,
    /// The work that it has taken.
    work: u64,
}

enum Phase {
    /// The smaller components are being solved.
    Aside,
    /// Columns are being generated. `previous` is the LP's value before the last round of cuts.
    Bounding {
        goal: u32,
        relaxation: Box<Relaxation>,
        previous: f64,
    },
    Enumerating {
        goal: u32,
        warm: Warm,
        enumeration: Box<Enumeration>,
        work_left: u64,
    },
}

/// How the evaluation of a child ended.
enum Evaluated {
    Found(Packing),
    Refuted,
    Open { goal: u32, warm: Warm },
}

/// Every call must be given the same graph, and the same solved LP of it.
pub(crate) struct Tree<Solver> {
    stack: List<Node>,
    visit: Option<Visit>,
    solver: Solver,
    shortcuts: Shortcuts,
    seed: u64,
    /// A node is enumerated if its LP is less than this above its goal.
    enumerable_gap: f64,
}

impl<Solver: PartSolver> Tree<Solver> {
    pub(crate) fn new(
        graph: &CompactGraph,
        root: &Warm,
        goal: u32,
        solver: Solver,
        shortcuts: Shortcuts,
        seed: u64,
    ) -> Self {
        let branch = Branch::best(graph, root);
        let stack = list![Node { child: None, goal, warm: None, branches: list![branch.opposite(), branch] }];
        Self { stack, visit: None, solver, shortcuts, seed, enumerable_gap: FIRST_ENUMERABLE_GAP }
    }

    /// The share of the tree that is done, as if both branches of a node were of one size.
    pub(crate) fn progress(&self) -> f64 {
        self.stack.iter().rev().fold(0.0, |below, node| (f64::from(node.branches.is_empty()) + below) / 2.0)
    }

    /// A packing of at least `goal` cycles, or `None` if there is none.
    pub(crate) fn search(&mut self, root: &Warm, turn: &mut Turn<'_>) -> Resumable<Option<Packing>> {
        loop {
            let mut visit = match self.visit.take() {
                Some(visit) => visit,
                None => match self.next_child(turn)? {
                    Some(child) => Visit { child, phase: Phase::Aside, work: 0 },
                    None => return Poll::Ready(Ok(None)),
                },
            };
            match self.evaluate(&mut visit, root, turn)? {
                Poll::Pending => {
                    self.visit = Some(visit);
                    return Poll::Pending;
                }
                Poll::Ready(Evaluated::Found(packing)) => {
                    return Poll::Ready(Ok(Some(self.lift(turn.graph, &visit.child, packing))));
                }
                Poll::Ready(Evaluated::Refuted) => {}
                Poll::Ready(Evaluated::Open { goal, warm }) => {
                    let branch = Branch::best(visit.child.graph(), &warm);
                    let branches = list![branch.opposite(), branch];
                    self.stack.push(Node { child: Some(visit.child), goal, warm: Some(warm), branches });
                }
            }
            ready!(turn.ticker.pause_point());
        }
    }

    /// Takes the next branch, if there is one.
    fn next_child(&mut self, turn: &mut Turn<'_>) -> Result<Option<Child>, Interrupted> {
        while let Some(node) = self.stack.last_mut() {
            let Some(branch) = node.branches.pop() else {
                self.stack.pop();
                continue;
            };
            let graph = node.child.as_ref().map_or(turn.graph, Child::graph);
            turn.ticker.tick(100 * graph.edge_count())?;
            let budget = turn.ticker.budget();
            let split = Split::new(reduce(&branch.apply(graph), self.shortcuts.rules, budget)?, None, budget)?;
            turn.counters.add("branch_nodes", 1);
            turn.counters.add("branch_splits", split.parts.len().saturating_sub(1) as u64);
            self.seed = self.seed.wrapping_add(1);
            self.solver.reset();
            return Ok(Some(Child { branch, split }));
        }
        Ok(None)
    }

    /// The packing of the root's graph that holds `packing` of `last`, a child of the deepest node.
    fn lift(&self, root: &CompactGraph, last: &Child, mut packing: Packing) -> Packing {
        let mut child = Some(last);
        for node in self.stack.iter().rev() {
            let parent = node.child.as_ref().map_or(root, Child::graph);
            packing = child.expect("only the root is no child").lift(parent, packing);
            child = node.child.as_ref();
        }
        packing
    }

    fn evaluate(&mut self, visit: &mut Visit, root: &Warm, turn: &mut Turn<'_>) -> Resumable<Evaluated> {
        loop {
            let began = turn.ticker.spent();
            let ending = self.advance(visit, root, turn);
            visit.work += turn.ticker.spent() - began;
            if let Some(evaluated) = ready!(ending)? {
                return Poll::Ready(Ok(evaluated));
            }
        }
    }

    /// Finishes the present phase of `visit`. Returns `None` if another follows.
    fn advance(&mut self, visit: &mut Visit, root: &Warm, turn: &mut Turn<'_>) -> Resumable<Option<Evaluated>> {
        let Visit { child, phase, work } = visit;
        let evaluated = match phase {
            Phase::Aside => {
                let smaller = &child.split.parts[..child.split.parts.len().saturating_sub(1)];
                if !smaller.is_empty() {
                    ready!(self.solver.settle(smaller, turn))?;
                }
                let parent = self.stack.last().expect("the node that branches");
                let goal = parent.goal.saturating_sub(child.split.lower());
                if goal == 0 {
                    Some(Evaluated::Found(Packing::new()))
                } else if child.split.upper() < parent.goal {
                    Some(Evaluated::Refuted)
                } else {
                    let warm = parent.warm.as_ref().unwrap_or(root);
                    let relaxation = warm.start(child.graph(), &names(child, warm), self.seed, &mut turn.ticker)?;
                    *phase = Phase::Bounding { goal, relaxation: Box::new(relaxation), previous: f64::INFINITY };
                    None
                }
            }
            &mut Phase::Bounding { goal, ref mut relaxation, ref mut previous } => {
                ready!(relaxation.converge(child.graph(), goal, CLOSE_ENOUGH, &mut turn.ticker))?;
                if relaxation.bound() < goal {
                    return Poll::Ready(Ok(Some(Evaluated::Refuted)));
                }
                let (rounded, reached) = (relaxation.master.round(), relaxation.master.objective());
                let gap = reached - f64::from(goal);
                // Cutting goes on while a few more rounds like the last would close the node.
                let promising = std::mem::replace(previous, reached) - reached > CUT_GAIN * gap + LEAST_CUT_GAIN;
                if rounded.len() >= goal as usize {
                    return Poll::Ready(Ok(Some(Evaluated::Found(rounded))));
                }
                let cuts = if self.shortcuts.cuts && promising { relaxation.cut(0, &mut turn.ticker)? } else { 0 };
                if cuts > 0 {
                    turn.counters.add("cuts", cuts as u64);
                    None
                } else if self.shortcuts.enumeration && gap < self.enumerable_gap {
                    let enumeration = Enumeration::new(child.graph(), relaxation.dual().clone(), goal, MOST_LISTED);
                    let (warm, work_left) = (Warm::of(relaxation), ENUMERATION_WORK * *work + 1);
                    *phase = Phase::Enumerating { goal, warm, enumeration: Box::new(enumeration), work_left };
                    None
                } else {
                    self.enumerable_gap *= GAP_CREEP;
                    Some(Evaluated::Open { goal, warm: Warm::of(relaxation) })
                }
            }
            Phase::Enumerating { enumeration, work_left, .. } => {
                let ending = turn.drawing_on(work_left, |turn| enumeration.run(child.graph(), &mut turn.ticker))?;
                if ending.is_pending() && *work_left > 0 {
                    return Poll::Pending;
                }
                let Phase::Enumerating { goal, warm, .. } = std::mem::replace(phase, Phase::Aside) else {
                    unreachable!()
                };
                let gap = (warm.objective() - f64::from(goal)).max(LEAST_CUT_GAIN);
                if let Poll::Ready(Enumerated::Answer(packing)) = ending {
                    turn.counters.add("enumerations", 1);
                    self.enumerable_gap = self.enumerable_gap.max(gap * GAP_GROWTH);
                    Some(packing.map_or(Evaluated::Refuted, Evaluated::Found))
                } else {
                    self.enumerable_gap = gap * GAP_SHRINKAGE;
                    Some(Evaluated::Open { goal, warm })
                }
            }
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
