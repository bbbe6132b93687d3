//! An upper node of the tree: the LP of the whole graph, with a row for each decision so far.

use std::sync::{Arc, Mutex};
use std::task::{Poll, ready};

use fastrand::Rng;

use super::case::Case;
use super::listed::{self, LEAST_CUT_GAIN};
use super::pairs::{Choice, Decision, PseudoCosts, Side};
use super::reasons::Recorder;
use crate::bound::relaxation::{CLOSE_ENOUGH, Relaxation};
use crate::bound::snapshot::Snapshot;
use crate::bound::warm::Warm;
use crate::cycles::listing::Listed;
use crate::cycles::oracle::{Listing, listing};
use crate::graph::Columns;
use crate::runtime::parallel::lock;
use crate::runtime::{Interrupted, List, Resumable, Switch, memory};
use crate::stage::Turn;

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
const FIRST_LISTABLE_GAP: f64 = 0.75;
const GAP_GROWTH: f64 = 1.5;
const GAP_SHRINKAGE: f64 = 0.7;
const GAP_CREEP: f64 = 1.03;
/// Cycles that a node may list if its LP gives no pair to branch on, about a gigabyte. More count as a lack of memory.
const MOST_LISTED_AT_LAST: usize = 1 << 24;

/// What the upper nodes of one tree share.
pub(super) struct Shared {
    rng: Mutex<Rng>,
    costs: PseudoCosts,
    /// The cycles of a node are listed if its LP is less than this above the goal.
    listable_gap: Mutex<f64>,
}

impl Shared {
    pub(super) fn new(seed: u64) -> Self {
        let (rng, listable_gap) = (Mutex::new(Rng::with_seed(seed)), Mutex::new(FIRST_LISTABLE_GAP));
        Self { rng, costs: PseudoCosts::default(), listable_gap }
    }

    fn seed(&self) -> u64 {
        lock(&self.rng).u64(..)
    }
}

/// A node that has branched.
pub(super) struct Parent {
    pub(super) bound: i64,
    case: Case,
    warm: Warm,
}

/// A node that is being evaluated.
pub(super) struct Visit {
    case: Case,
    relaxation: Relaxation,
    step: Step,
    /// The work that it has taken.
    work: u64,
}

enum Step {
    /// Columns are being generated. `previous` is the LP's value before the last round of cuts.
    Bounding {
        previous: f64,
    },
    /// With no limit on its work, it is the node's last resort.
    Listing {
        lister: Box<dyn Listing>,
        work_left: Option<u64>,
    },
    Choosing(Choice),
}

/// How the evaluation of a node ended.
pub(super) enum Evaluated {
    Refuted,
    /// With the number of cycles that fit in the gap.
    Listed(Box<listed::Visit>, usize),
    /// The last side is to be tried first.
    Branched(Arc<Parent>, [Side; 2]),
}

impl Visit {
    pub(super) fn root(relaxation: Relaxation) -> Self {
        Self { case: Case::default(), relaxation, step: Step::Bounding { previous: f64::INFINITY }, work: 0 }
    }

    pub(super) fn child(
        parent: &Parent,
        decision: Decision,
        shared: &Shared,
        turn: &mut Turn<'_>,
    ) -> Result<Self, Interrupted> {
        turn.counters.add("branch_nodes", 1);
        let case = parent.case.with(decision);
        let newest = case.rows().last().into_iter().cloned().collect();
        Ok(Self { case, ..Self::root(parent.warm.start(turn.graph, newest, shared.seed(), &mut turn.ticker)?) })
    }

    /// It seeks the value `least` or more.
    pub(super) fn evaluate(
        &mut self,
        shared: &Shared,
        least: i64,
        recorder: Recorder<'_>,
        turn: &mut Turn<'_>,
    ) -> Resumable<Evaluated> {
        loop {
            let (began, goal) = (turn.ticker.spent(), turn.goal_from(least));
            let ending = match self.step {
                Step::Bounding { previous } => self.bound(previous, shared, goal, turn),
                Step::Listing { .. } => self.list(shared, goal, turn),
                Step::Choosing(_) => self.choose(shared, goal, turn),
            };
            self.work += turn.ticker.spent() - began;
            if let Some(evaluated) = ready!(ending)? {
                recorder.note(self.relaxation.dual(), goal);
                return Poll::Ready(Ok(evaluated));
            }
        }
    }

    /// Each step returns `None` if another follows.
    fn bound(
        &mut self,
        previous: f64,
        shared: &Shared,
        goal: i64,
        turn: &mut Turn<'_>,
    ) -> Resumable<Option<Evaluated>> {
        let (relaxation, switches) = (&mut self.relaxation, turn.ticker.switches());
        ready!(relaxation.converge(turn.graph, goal, CLOSE_ENOUGH, &mut turn.ticker))?;
        if relaxation.bound() < goal {
            return Poll::Ready(Ok(Some(Evaluated::Refuted)));
        }
        let master = &relaxation.master;
        if turn.adopt(master.round()) && turn.board.value() >= goal {
            return if turn.board.is_settled() { Poll::Pending } else { Poll::Ready(Ok(None)) };
        }
        // The row of a decision is dropped while it is slack, as any cut is.
        let dropped = self.case.rows().iter().filter(|row| !master.cuts().contains(row));
        let violated: List<_> = dropped.filter(|row| master.violates(row)).cloned().collect();
        turn.ticker.tick(self.case.rows().len() * master.vertex_count())?;
        if !violated.is_empty() {
            relaxation.add_cuts(violated);
            return Poll::Ready(Ok(None));
        }
        // Cutting goes on while a few more rounds like the last would close the node.
        let (reached, gap) = (master.objective(), master.objective() - master.counted(goal));
        let may_cut = switches.is_on(Switch::TreeCuts) && previous - reached > CUT_GAIN * gap + LEAST_CUT_GAIN;
        let cuts = if may_cut { relaxation.cut(turn.graph, 0, &mut turn.ticker)? } else { 0 };
        self.step = if cuts > 0 {
            turn.counters.add("cuts", cuts as u64);
            Step::Bounding { previous: reached }
        } else if switches.is_on(Switch::TreeListing) && gap < *lock(&shared.listable_gap) {
            self.listing(goal, Some(LEAST_LISTING_WORK + LISTING_WORK * self.work), turn)
        } else {
            *lock(&shared.listable_gap) *= GAP_CREEP;
            self.choosing(shared, goal)
        };
        Poll::Ready(Ok(None))
    }

    fn listing(&self, goal: i64, work_left: Option<u64>, turn: &Turn<'_>) -> Step {
        let (dual, most) = (self.relaxation.dual(), work_left.map_or(MOST_LISTED_AT_LAST, |_| MOST_LISTED));
        Step::Listing { lister: listing(turn.graph, dual, goal, most), work_left }
    }

    fn list(&mut self, shared: &Shared, goal: i64, turn: &mut Turn<'_>) -> Resumable<Option<Evaluated>> {
        let Step::Listing { lister, work_left } = &mut self.step else { unreachable!("it is listing") };
        let ending = match work_left {
            Some(left) => turn.drawing_on(left, |turn| lister.run(turn.graph, &mut turn.ticker))?,
            None => lister.run(turn.graph, &mut turn.ticker)?,
        };
        if ending.is_pending() && *work_left != Some(0) {
            return Poll::Pending;
        }
        let gap = (self.relaxation.master.objective() - self.relaxation.master.counted(goal)).max(LEAST_CUT_GAIN);
        let mut listable_gap = lock(&shared.listable_gap);
        if ending == Poll::Ready(Listed::All) {
            *listable_gap = listable_gap.max(gap * GAP_GROWTH);
            let master = Snapshot::of(&self.relaxation.master, |_| true).restore(|cycle| self.case.allows(cycle));
            let cycles: Columns =
                lister.take_columns().columns().filter(|cycle| self.case.allows(cycle.vertices)).collect();
            let (count, root) = (cycles.len(), listed::Visit::root(cycles, master, shared.seed()));
            return Poll::Ready(Ok(Some(Evaluated::Listed(Box::new(root), count))));
        } else if work_left.is_none() {
            memory::exhausted();
        }
        *listable_gap = gap * GAP_SHRINKAGE;
        self.step = self.choosing(shared, goal);
        Poll::Ready(Ok(None))
    }

    fn choosing(&self, shared: &Shared, goal: i64) -> Step {
        let (master, prices) = (&self.relaxation.master, self.relaxation.vertex_prices());
        let is_open = |pair| self.case.is_open(pair);
        Step::Choosing(Choice::new(master, &prices, goal, &shared.costs, is_open, shared.seed()))
    }

    fn choose(&mut self, shared: &Shared, goal: i64, turn: &mut Turn<'_>) -> Resumable<Option<Evaluated>> {
        let Step::Choosing(choice) = &mut self.step else { unreachable!("it is choosing") };
        let Some(sides) = ready!(choice.run(&mut self.relaxation.master, &shared.costs, &mut turn.ticker))? else {
            self.step = self.listing(goal, None, turn);
            return Poll::Ready(Ok(None));
        };
        let parent =
            Parent { bound: self.relaxation.bound(), case: self.case.clone(), warm: Warm::of(&self.relaxation) };
        Poll::Ready(Ok(Some(Evaluated::Branched(Arc::new(parent), sides))))
    }
}
