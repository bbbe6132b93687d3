//! Sweeps along a thin graph, each wider than the last. They find the best packings there, and one that is wide enough
//! proves its own, if all cycles that matter could be listed.

use std::task::{Poll, ready};

use crate::cycles::dual::Dual;
use crate::cycles::listing::Listed;
use crate::cycles::oracle::{Listing, listing};
use crate::exact::sweep::{Order, Plan, Sweep};
use crate::exact::treewidth::{GreedyOrder, MAX_WIDTH, Rule};
use crate::graph::{Columns, Packing, Properties};
use crate::heuristic::merge;
use crate::runtime::{Interrupted, Resumable, memory};
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject, is_crowding};
use crate::stage::Turn;

/// The rules for an order, the first last. If none finds a narrow one, the graph is not thin.
const RULES: [Rule; 2] = [Rule::Sweep, Rule::Degree];
/// The states of the first sweep, and the most.
const FIRST_WIDTH: usize = 64;
const MOST_WIDTH: usize = 1 << 19;
/// The range of the factor on that for the next sweep. It is the larger, the fewer steps were crowded.
const WIDTH_GROWTH: (f64, f64) = (4.0, 64.0);
/// Cycles in the list for each vertex, and in all, and the work that each may take. Paths can be many where cycles are few.
const LISTED_PER_VERTEX: usize = 100;
const MOST_LISTED: usize = 2_000_000;
const WORK_PER_LISTED: u64 = 500;
/// A listing that was too long is tried again when the gap has shrunk by this factor.
const GAP_SHRINKAGE: f64 = 0.25;
/// Work for each element that it expects of the first sweep over a new list, and of finding out whether the graph is thin.
/// Most are not, so that is many times what it costs.
const FIRST_WORK: f64 = 5e3;
const ORDERING_WORK: f64 = 2e4;
/// The part of the gap that it hopes to close after a sweep that has shown nothing.
const LEAST_HOPE: f64 = 0.01;

struct Sweeping {
    rules: Vec<Rule>,
    orders: Vec<Order>,
    phase: Phase,
    columns: Columns,
    /// Whether a better packing can be made of those if there is one.
    has_all: bool,
    /// The cycles are listed once the prices are less than this above the goal.
    listable_gap: f64,
    width: usize,
    /// What the sweep in progress has had.
    work: u64,
    /// The bytes that it holds.
    held: usize,
    /// What the last one suggests for it: the part of the gap that it will close, and its work.
    hope: Option<(f64, f64)>,
}

enum Phase {
    Idle,
    Ordering(Box<GreedyOrder>),
    Listing { lister: Box<dyn Listing>, work_left: u64 },
    Sweeping { sweep: Box<Sweep>, goal: i64 },
}

pub(in crate::search) fn start(_: Setup) -> Box<dyn Method> {
    Box::new(Sweeping {
        rules: RULES.into(),
        orders: Vec::new(),
        phase: Phase::Idle,
        columns: Columns::default(),
        has_all: false,
        listable_gap: f64::INFINITY,
        width: FIRST_WIDTH,
        work: 0,
        held: 0,
        hope: None,
    })
}

impl Method for Sweeping {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        let has_prices = knowledge.guide.get().is_some() || knowledge.solved.get().is_some();
        let Some(dual) = knowledge.proof.get().filter(|_| has_prices) else { return Outlook::Waiting };
        let size = subject.graph.size() as f64;
        let (part, work) = match self.hope {
            _ if self.orders.is_empty() => (1.0, ORDERING_WORK * size),
            _ if self.may_list(&dual, subject) => (1.0, FIRST_WORK * size),
            _ if self.is_spent(&dual, subject) => return Outlook::Waiting,
            Some(hope) => hope,
            None => (1.0, FIRST_WORK * size),
        };
        Outlook::Expects { cycles: part * subject.gap(), work: work.max(self.work as f64) }
    }

    fn step(&mut self, turn: &mut Turn<'_>, subject: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let Some(dual) = knowledge.proof.get() else { return Poll::Pending };
        let mut held = self.held;
        let ending = memory::counted(&mut held, || self.run(&dual, turn, subject, knowledge));
        self.held = held;
        if ending.is_pending() && is_crowding(held) { Poll::Ready(Ok(Exhausted)) } else { ending }
    }
}

/// How far the prices are above the next better packing, in routes.
fn gap(dual: &Dual, subject: &Subject<'_>) -> f64 {
    dual.value() - subject.counted(subject.board.least_gain())
}

impl Sweeping {
    /// Without a cap, a gap of a whole cycle has room for no end of long ones.
    fn may_list(&self, dual: &Dual, subject: &Subject<'_>) -> bool {
        let is_uncapped = subject.graph.properties().meet(Properties::UNCAPPED);
        !self.has_all && gap(dual, subject) < self.listable_gap.min(if is_uncapped { 1.0 } else { f64::INFINITY })
    }

    /// Goes on until a sweep has ended, or none is left to try.
    fn run(
        &mut self,
        dual: &Dual,
        turn: &mut Turn<'_>,
        subject: &Subject<'_>,
        knowledge: &Knowledge,
    ) -> Resumable<Exhausted> {
        while !self.is_spent(dual, subject) {
            let began = turn.ticker.spent();
            let next = self.advance(dual, turn, subject, knowledge);
            self.work += turn.ticker.spent() - began;
            let Some(phase) = ready!(next)? else { return Poll::Ready(Ok(Exhausted)) };
            if matches!(std::mem::replace(&mut self.phase, phase), Phase::Sweeping { .. }) {
                self.work = 0;
                break;
            }
        }
        Poll::Pending
    }

    /// Whether it has had its widest sweep, and must wait for a gap that is small enough for a full list.
    fn is_spent(&self, dual: &Dual, subject: &Subject<'_>) -> bool {
        self.width > MOST_WIDTH && matches!(self.phase, Phase::Idle) && !self.may_list(dual, subject)
    }

    /// Goes on with the present phase, and returns the next, if there is one.
    fn advance(
        &mut self,
        dual: &Dual,
        turn: &mut Turn<'_>,
        subject: &Subject<'_>,
        knowledge: &Knowledge,
    ) -> Resumable<Option<Phase>> {
        match &mut self.phase {
            Phase::Idle => return Poll::Ready(self.begin(dual, turn, subject, knowledge)),
            Phase::Ordering(order) => {
                let tree = ready!(order.run(turn.graph, &mut turn.ticker))?;
                self.orders.extend(tree.map(|tree| Order::of(&tree.order)));
            }
            Phase::Listing { lister, work_left } => {
                let ending = turn.drawing_on(work_left, |turn| lister.run(turn.graph, &mut turn.ticker))?;
                if ending.is_pending() && *work_left > 0 {
                    return Poll::Pending;
                }
                self.has_all = ending == Poll::Ready(Listed::All);
                if self.has_all {
                    (self.columns, self.hope, self.width) = (lister.take_columns(), None, FIRST_WIDTH);
                }
            }
            Phase::Sweeping { sweep, goal } => {
                let (found, before) = (ready!(sweep.run(&self.columns, &mut turn.ticker))?, turn.board.value());
                found.map(|packing| adopt(packing, turn)).transpose()?;
                if self.has_all && sweep.is_exact() {
                    turn.claim(turn.goal_from(*goal) - 1);
                    return Poll::Ready(Ok(None));
                }
                let (crowded, gained) = (sweep.crowded_share(), subject.counted(turn.board.value() - before));
                let nearness = if self.has_all { (1.0 - crowded).powi(2) } else { 0.0 };
                let growth = (1.0 / crowded).clamp(WIDTH_GROWTH.0, WIDTH_GROWTH.1);
                let work = (self.work + turn.ticker.spent()) as f64 * (1.0 + growth * crowded);
                self.hope = Some(((gained / subject.gap()).max(nearness).max(LEAST_HOPE), work));
                self.width *= if crowded > 0.0 { growth as usize } else { 1 };
            }
        }
        Poll::Ready(Ok(Some(Phase::Idle)))
    }

    fn begin(
        &mut self,
        dual: &Dual,
        turn: &mut Turn<'_>,
        subject: &Subject<'_>,
        knowledge: &Knowledge,
    ) -> Result<Option<Phase>, Interrupted> {
        let (graph, goal) = (turn.graph, turn.board.least_gain());
        if let Some(rule) = self.rules.pop() {
            return Ok(Some(Phase::Ordering(Box::new(GreedyOrder::new(
                graph,
                rule,
                MAX_WIDTH,
                None,
                &mut turn.ticker,
            )?))));
        } else if self.orders.is_empty() {
            return Ok(None);
        } else if self.may_list(dual, subject) {
            self.listable_gap = (GAP_SHRINKAGE * gap(dual, subject)).min(gap(dual, subject));
            let most = MOST_LISTED.min(LISTED_PER_VERTEX * graph.vertex_count());
            let work_left = WORK_PER_LISTED * (most as u64).max(graph.size());
            return Ok(Some(Phase::Listing { lister: listing(graph, dual, goal, most), work_left }));
        }
        if !self.has_all {
            self.columns = cheap_columns(turn, knowledge);
        }
        turn.ticker.tick(8 * self.columns.vertices().len())?;
        let order = self.orders.iter().min_by_key(|order| order.breadth(&self.columns)).expect("there is an order");
        // A sweep that can prove nothing had better reach the end, since its packing may be the better one in places.
        let goal = if self.has_all { goal } else { goal.min(0) };
        let plan = Plan::new(&self.columns, order, dual, goal, &mut turn.ticker)?;
        Ok(plan.map(|plan| Phase::Sweeping { sweep: Box::new(Sweep::new(plan, self.width)), goal }))
    }
}

/// Those of the best packing, and the cheap ones that other methods know.
fn cheap_columns(turn: &Turn<'_>, knowledge: &Knowledge) -> Columns {
    let mut columns = Columns::of(turn.graph, &turn.board.packing());
    if let Some(catalog) = knowledge.catalog.get() {
        catalog.cycles().for_each(|cycle| columns.push(cycle.into()));
    } else if let Some(estimate) = knowledge.estimate.get() {
        estimate.pool.columns().for_each(|(column, _)| columns.push(column));
    }
    columns
}

fn adopt(mut packing: Packing, turn: &mut Turn<'_>) -> Result<bool, Interrupted> {
    if turn.graph.values().is_none() {
        packing = merge(turn.graph.vertex_count(), &turn.board.packing(), &packing, &mut turn.ticker)?;
    }
    Ok(turn.adopt(packing))
}
