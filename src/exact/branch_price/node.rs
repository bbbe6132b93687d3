//! A node of the tree that is a graph of its own.
//!
//! It is reduced and split, its smaller components are solved first, and the largest goes on with the
//! LP of its parent. The searches for smaller components nest only log n deep.

use std::sync::{Arc, Mutex};
use std::task::{Poll, ready};

use fastrand::Rng;

use super::listed;
use super::minor::Minor;
use super::pairs::{Choice, PseudoCosts};
use crate::bound::relaxation::CLOSE_ENOUGH;
use crate::bound::relaxation::Relaxation;
use crate::bound::snapshot::Snapshot;
use crate::bound::warm::Warm;
use crate::cycles::listing::{Listed, Lister};
use crate::exact::branch_price::listed::LEAST_CUT_GAIN;
use crate::graph::{Network, Packing};
use crate::reduce::Rules;
use crate::runtime::parallel::lock;
use crate::runtime::{Interrupted, List, Resumable, Ticker};
use crate::space::{Branch, space};
use crate::stage::{Part, Turn};

/// A node gets more cuts while a round closes this part of its gap.
const CUT_GAIN: f64 = 0.15;
/// Cycles that a node may list, and its work on listing them as a multiple of that on its LP.
/// Beyond that, pricing on the graph is cheaper.
const MOST_LISTED: usize = 300_000;
const LISTING_WORK: u64 = 20;
/// Work that a listing always gets, since the root's LP comes almost free.
const LEAST_LISTING_WORK: u64 = 60_000_000;
/// The gap, in cycles, below which the cycles of a node are listed at first. It is set to a multiple of a
/// node's gap after a success and after a failure, and creeps up with each node not tried.
const FIRST_LISTABLE_GAP: f64 = 1.0;
const GAP_GROWTH: f64 = 1.5;
const GAP_SHRINKAGE: f64 = 0.7;
const GAP_CREEP: f64 = 1.03;

/// Settles the boards of the smaller components of one node.
pub(crate) trait PartSolver: Send {
    fn settle(&mut self, parts: &[Part<'_>], turn: &mut Turn<'_>) -> Resumable<()>;
}

/// Which shortcuts the nodes may take. Tests turn them off, to reach what lies behind.
#[derive(Clone, Copy)]
pub(crate) struct Shortcuts {
    pub(crate) rules: Rules,
    /// Cuts at the root, and below it.
    pub(crate) root_cuts: bool,
    pub(crate) cuts: bool,
    pub(crate) listing: bool,
}

impl Shortcuts {
    pub(crate) const ALL: Self = Self { rules: Rules::LOCAL, root_cuts: true, cuts: true, listing: true };
}

/// What the nodes of one tree share.
pub(super) struct Context {
    shortcuts: Shortcuts,
    rng: Mutex<Rng>,
    /// The cycles of a node are listed if its LP is less than this above its goal.
    listable_gap: Mutex<f64>,
}

impl Context {
    pub(super) fn new(shortcuts: Shortcuts, seed: u64) -> Self {
        Self { shortcuts, rng: Mutex::new(Rng::with_seed(seed)), listable_gap: Mutex::new(FIRST_LISTABLE_GAP) }
    }

    fn seed(&self) -> u64 {
        lock(&self.rng).u64(..)
    }
}

/// A node that has branched.
pub(super) struct Parent {
    minor: Minor,
    goal: u32,
    warm: Warm,
}

/// A node that is being evaluated.
pub(super) struct Visit {
    pub(super) minor: Minor,
    /// The cycles that its graph must hold, once the smaller components are solved.
    goal: u32,
    phase: Phase,
    /// The work that it has taken.
    work: u64,
}

enum Phase {
    /// The smaller components are being solved.
    Aside {
        parent: Arc<Parent>,
        solver: Box<dyn PartSolver>,
    },
    Lp(Box<Relaxation>, Step),
}

enum Step {
    /// Columns are being generated. `previous` is the LP's value before the last round of cuts.
    Bounding {
        previous: f64,
    },
    Listing {
        lister: Box<Lister>,
        work_left: u64,
    },
    Choosing(Choice),
}

/// How the evaluation of a node ended.
pub(super) enum Evaluated {
    Found(Packing),
    Refuted,
    Listed(Box<listed::Visit>),
    /// Each side with its part of the subtree. The last is to be tried first.
    Branched(Arc<Parent>, List<(Branch, f64)>),
}

const BOUNDING: Step = Step::Bounding { previous: f64::INFINITY };

impl Visit {
    pub(super) fn root(relaxation: Relaxation, goal: u32) -> Self {
        Self { minor: Minor::ROOT, goal, phase: Phase::Lp(Box::new(relaxation), BOUNDING), work: 0 }
    }

    pub(super) fn child(
        parent: Arc<Parent>,
        branch: Branch,
        solver: Box<dyn PartSolver>,
        context: &Context,
        turn: &mut Turn<'_>,
    ) -> Result<Self, Interrupted> {
        let minor = parent.minor.child(turn.graph, branch, context.shortcuts.rules, &mut turn.ticker)?;
        turn.counters.add("branch_nodes", 1);
        turn.counters.add("branch_splits", minor.smaller_parts().len() as u64);
        Ok(Self { minor, goal: parent.goal, phase: Phase::Aside { parent, solver }, work: 0 })
    }

    pub(super) fn evaluate(&mut self, context: &Context, turn: &mut Turn<'_>) -> Resumable<Evaluated> {
        loop {
            let began = turn.ticker.spent();
            let ending = self.advance(context, turn);
            self.work += turn.ticker.spent() - began;
            if let Some(evaluated) = ready!(ending)? {
                return Poll::Ready(Ok(evaluated));
            }
        }
    }

    /// Finishes the present step. Returns `None` if another follows.
    fn advance(&mut self, context: &Context, turn: &mut Turn<'_>) -> Resumable<Option<Evaluated>> {
        let Self { minor, goal, phase, work } = self;
        let (relaxation, step) = match phase {
            Phase::Lp(relaxation, step) => (relaxation, step),
            Phase::Aside { parent, solver } => {
                if !minor.smaller_parts().is_empty() {
                    ready!(solver.settle(minor.smaller_parts(), turn))?;
                }
                let (count, bound) = minor.range();
                if count >= parent.goal || bound < parent.goal {
                    let evaluated =
                        if bound < parent.goal { Evaluated::Refuted } else { Evaluated::Found(Packing::new()) };
                    return Poll::Ready(Ok(Some(evaluated)));
                }
                let names = minor.names(parent.warm.vertex_count());
                let relaxation =
                    parent.warm.start(minor.graph(turn.graph), Some(&names), context.seed(), &mut turn.ticker)?;
                (*goal, *phase) = (parent.goal - count, Phase::Lp(Box::new(relaxation), BOUNDING));
                return Poll::Ready(Ok(None));
            }
        };
        let graph = minor.graph(turn.graph);
        let gap = |relaxation: &Relaxation| relaxation.master.objective() - f64::from(*goal);
        let choosing = |relaxation: &Relaxation| Step::Choosing(edge_choice(relaxation, *goal, context.seed()));
        let evaluated = match step {
            Step::Bounding { previous } => {
                ready!(relaxation.converge(graph, *goal, CLOSE_ENOUGH, &mut turn.ticker))?;
                if relaxation.bound() < *goal {
                    return Poll::Ready(Ok(Some(Evaluated::Refuted)));
                }
                let (rounded, reached, gap) =
                    (relaxation.master.round(), relaxation.master.objective(), gap(relaxation));
                if rounded.len() >= *goal as usize {
                    return Poll::Ready(Ok(Some(Evaluated::Found(rounded))));
                }
                // Cutting goes on while a few more rounds like the last would close the node.
                let promising = std::mem::replace(previous, reached) - reached > CUT_GAIN * gap + LEAST_CUT_GAIN;
                let may_cut = if minor.is_root() { context.shortcuts.root_cuts } else { context.shortcuts.cuts };
                let cuts = if may_cut && promising { relaxation.cut(graph, 0, &mut turn.ticker)? } else { 0 };
                if cuts > 0 {
                    turn.counters.add("cuts", cuts as u64);
                } else if context.shortcuts.listing && gap < *lock(&context.listable_gap) {
                    let dual = relaxation.dual();
                    let lister = Box::new(Lister::new(graph, dual.clone(), dual.heaviest_useful(*goal), MOST_LISTED));
                    *step = Step::Listing { lister, work_left: LEAST_LISTING_WORK + LISTING_WORK * *work };
                } else {
                    *lock(&context.listable_gap) *= GAP_CREEP;
                    *step = choosing(relaxation);
                }
                None
            }
            Step::Listing { lister, work_left } => {
                let ending = turn.drawing_on(work_left, |turn| lister.run(graph, &mut turn.ticker))?;
                if ending.is_pending() && *work_left > 0 {
                    return Poll::Pending;
                }
                let (gap, mut listable_gap) = (gap(relaxation).max(LEAST_CUT_GAIN), lock(&context.listable_gap));
                if ending == Poll::Ready(Listed::All) {
                    *listable_gap = listable_gap.max(gap * GAP_GROWTH);
                    let (cycles, start) =
                        (std::mem::take(&mut lister.cycles), Snapshot::of(&relaxation.master, |_| true));
                    let root = listed::Visit::root(cycles, *goal, &start, context.shortcuts.cuts, context.seed());
                    Some(Evaluated::Listed(Box::new(root)))
                } else {
                    *listable_gap = gap * GAP_SHRINKAGE;
                    *step = choosing(relaxation);
                    None
                }
            }
            Step::Choosing(choice) => {
                let sides = ready!(choose_edge(choice, graph, relaxation, &mut turn.ticker))?;
                let parent = Parent { minor: minor.clone(), goal: *goal, warm: Warm::of(relaxation) };
                Some(Evaluated::Branched(Arc::new(parent), sides))
            }
        };
        Poll::Ready(Ok(evaluated))
    }
}

/// Begins the choice of an edge in the solved LP. Each graph has names of its own for the vertices,
/// so there are no pseudo-costs to go by.
pub(crate) fn edge_choice(relaxation: &Relaxation, goal: u32, seed: u64) -> Choice {
    Choice::new(&relaxation.master, &relaxation.vertex_weights(), goal, &PseudoCosts::default(), seed)
}

/// Deleting an edge keeps its ends apart, and contracting it comes close to keeping them together.
pub(crate) fn choose_edge(
    choice: &mut Choice,
    graph: &Network,
    relaxation: &mut Relaxation,
    ticker: &mut Ticker<'_>,
) -> Resumable<List<(Branch, f64)>> {
    let sides = ready!(choice.run(&mut relaxation.master, &PseudoCosts::default(), ticker))?;
    let branches = space(graph).branches(sides.map(|[(side, _), _]| side.pair));
    let apart = sides.into_iter().flatten().find(|(side, _)| !side.together).map_or(0.5, |(_, part)| part);
    let part = |index| {
        if branches.len() == 1 {
            1.0
        } else if index == 0 {
            apart
        } else {
            (1.0 - apart) / (branches.len() - 1) as f64
        }
    };
    let mut cases: List<_> = branches.iter().enumerate().map(|(index, &branch)| (branch, part(index))).collect();
    if sides.is_some_and(|[(first, _), _]| first.together) {
        cases.rotate_left(1);
    }
    Poll::Ready(Ok(cases))
}
