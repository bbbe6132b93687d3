//! What a search method is, and how it is listed.

use super::knowledge::Knowledge;
use crate::bound::master::grain;
use crate::bound::relaxation::FINE_STEP;
use crate::graph::{Network, Properties, Vertex};
use crate::runtime::{Resumable, Switch, Switches, memory};
use crate::stage::{Board, Part, Turn};

/// Work that a random search is taken to have had at its start. Its first gains are measured, and
/// most graphs are settled by the LP before luck is needed.
const FIRST_LUCK: f64 = 4e7;
/// Work for each vertex after which it has most likely found what it can.
const SATURATION: f64 = 1e5;
/// Work for each element: a greedy packing and a short annealing, which settle most easy graphs.
const HEURISTIC_WORK_PER_ELEMENT: u64 = 70;
/// Work, and work for each element, for the LP before a stage of the caller's goes on: a
/// fraction of a second, or a few rounds of the first-order method.
const BOUND_WORK: u64 = 1 << 26;
const BOUND_WORK_PER_ELEMENT: u64 = 200;
/// Work for prices alone before a certificate may have cases. That gives a small graph the plainer proof.
const PRICES_WORK: u64 = 3_000_000;
/// Vertices up to which the simplex method solves the LP within about a second.
const SMALL_LP: usize = 3000;
/// Bytes that a dynamic program may hold on to among other methods. One that needs more takes minutes.
const MOST_HELD: usize = 256 << 20;

/// A way to raise the count or lower the bound of one graph, a turn at a time.
pub(super) trait Method: Send + Sync {
    /// Whether it can work now, and what it hopes for. This is asked before every turn of any
    /// method, so it must be quick.
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook;

    /// Works until the turn's ticker asks for a pause, or a piece of work is complete, and then
    /// returns `Pending`. The next step goes on from there, with nothing lost or skipped. A method
    /// that is exhausted or interrupted gets no further step.
    fn step(&mut self, turn: &mut Turn<'_>, subject: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted>;
}

/// Whether a method that has paused with `held` bytes keeps memory from the others.
pub(super) fn is_crowding(held: usize) -> bool {
    held > MOST_HELD.min(memory::remaining().unwrap_or(usize::MAX))
}

/// The method has nothing more to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Exhausted;

/// What a method says of its own prospects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Outlook {
    /// It needs something that no method has found yet, or does not suit the graph.
    Waiting,
    /// It can work, and is judged by its recent gains alone.
    Ready,
    /// It can work, but other methods will soon outdo its gains, so it gets no more than its floor.
    Modest,
    /// It is in the middle of something that no job may end without. Only the work after that
    /// counts against the job's allowance.
    Essential,
    /// It expects to close the gap by `cycles` with `work` more units. A search that shows nothing
    /// until it ends has no other way to earn a share.
    Expects { cycles: f64, work: f64 },
}

impl Outlook {
    /// That of a random search, which has had `work` and expects to gain within `ratio` times as
    /// much, or later once it has been over each vertex very often. A wide gap promises more cycles,
    /// but most of it usually lies with the bound.
    pub(super) fn of_luck(subject: &Subject<'_>, work: u64, ratio: f64) -> Self {
        let (n, work) = (subject.graph.vertex_count() as f64, work as f64);
        let fading = 1.0 + work / (SATURATION * n);
        Self::Expects { cycles: subject.gap().sqrt(), work: ratio * fading * (work + FIRST_LUCK) }
    }
}

/// A graph to be searched.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) graph: &'a Network,
    pub(crate) board: &'a Board<'a>,
    /// Empty, or vertices that meet every cycle.
    pub(crate) feedback_set: &'a [Vertex],
}

impl<'a> Subject<'a> {
    pub(crate) fn of(part: &'a Part<'a>) -> Self {
        Self { graph: &part.graph, board: &part.board, feedback_set: part.feedback_set() }
    }

    /// A `value` in cycles, or in typical routes. Forecasts count in those.
    pub(super) fn counted(&self, value: i64) -> f64 {
        value as f64 / self.graph.unit()
    }

    /// The part of a cycle or a route that a search is hard put to refute.
    pub(super) fn grain(&self) -> f64 {
        grain(self.graph.values().is_some())
    }

    /// Whether its values differ by so small a part of a route that luck finds no best packing.
    pub(super) fn has_fine_values(&self) -> bool {
        self.counted(1) < FINE_STEP
    }

    /// Whether the LP is the short way to one, since it is small enough to be solved soon.
    pub(super) fn suits_the_lp(&self) -> bool {
        self.has_fine_values()
            && self.graph.vertex_count() <= SMALL_LP
            && self.graph.properties().meet(Properties::NO_FLOORS)
    }

    pub(super) fn upper(&self) -> f64 {
        self.counted(self.board.bound())
    }

    /// The cycles between the best packing and what would settle the question.
    pub(super) fn gap(&self) -> f64 {
        self.counted(self.board.enough() - self.board.to_beat()).max(1.0)
    }
}

/// What a run of the search is for. Each job has methods of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Job {
    /// The `heuristic` stage: a first packing.
    Heuristic,
    /// The `bound` stage: the cycle LP, without cuts.
    Bound,
    /// The best prices for a certificate. Its methods post no bound that prices do not prove.
    Certificate,
    /// The `exact` stages of these names.
    Auto,
    BranchPrice,
    Treewidth,
    Bitset,
    /// The `exact` stage `no-heuristics`.
    Proof,
}

impl Job {
    /// The work that the job gets on `graph`.
    pub(super) fn allowance(self, graph: &Network, switches: &Switches) -> u64 {
        match self {
            Self::Heuristic => HEURISTIC_WORK_PER_ELEMENT * graph.size(),
            Self::Bound => BOUND_WORK.max(BOUND_WORK_PER_ELEMENT * graph.size()),
            Self::Certificate if switches.is_on(Switch::Reasons) => PRICES_WORK,
            _ => u64::MAX,
        }
    }

    /// Whether the job is to settle the question, however long that takes.
    pub(super) fn is_exact(self) -> bool {
        !matches!(self, Self::Heuristic | Self::Bound | Self::Certificate)
    }
}

/// A method as the table lists it.
pub(super) struct Row {
    /// It also has the name in statistics.
    pub(super) switch: Switch,
    pub(super) needs: Properties,
    pub(super) start: fn(Setup) -> Box<dyn Method>,
    /// The jobs that go on for as long as this method can work.
    pub(super) leads: &'static [Job],
    /// The other jobs that it takes part in.
    pub(super) helps: &'static [Job],
    /// Its share of the work when it gains nothing and expects nothing.
    pub(super) floor: f64,
    /// A factor on what it expects.
    pub(super) trust: f64,
    /// How many threads may each run a copy of it on one graph.
    pub(super) copies: usize,
    /// The work of its first turn, if that is more than that of other turns.
    pub(super) first_turn: fn(&Network) -> u64,
}

/// The parts of methods that need more than their methods do.
const PARTS: &[(Switch, Properties)] =
    &[(Switch::Clusters, Properties::COMPACT), (Switch::Symmetry, Properties::COMPACT)];

/// `switches`, with the parts off whose needs `graph` does not meet.
pub(super) fn switches_for(graph: &Network, switches: &Switches) -> Switches {
    let unmet = PARTS.iter().filter(|&&(_, needs)| !graph.properties().meet(needs));
    unmet.fold(switches.clone(), |switches, &(part, _)| switches.with(part, 0))
}

/// What a method is made from. Making it costs next to nothing; its first step does the setting up.
#[derive(Clone, Copy)]
pub(super) struct Setup {
    pub(super) seed: u64,
    /// Whether the method leads the job.
    pub(super) leads: bool,
    pub(super) is_first_copy: bool,
}

/// The methods of a table that take part in a job.
#[derive(Clone, Copy)]
pub(super) struct Lineup {
    pub(super) table: &'static [Row],
    pub(super) job: Job,
}
