//! The only loop that shares out work: over graphs, over methods, and over threads.
//!
//! Each thread takes the graph that is furthest behind its share of the work, runs one turn of the
//! method that the graph's [`Team`] picks, and books the result. All of it is counted in work, so
//! on one thread a seed fixes the order of turns.

use std::cmp::Reverse;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::task::Poll;
use std::time::{Duration, Instant};

use super::method::{Lineup, Subject};
use super::team::{Assignment, Ending, Team};
use crate::cycles::weights::Dual;
use crate::runtime::parallel::{self, lock};
use crate::runtime::{Budget, Heap, Interrupted, List, Resumable, Ticker, memory};
use crate::stage::{Counters, MethodStatistics, Statistics, Turn};
use crate::tuning::shares::{SOLO_WORK, TURN_OVERHEAD};

/// A thread that waits for a turn to end looks at the budget this often.
const WAKE_INTERVAL: Duration = Duration::from_millis(5);

/// The search on some graphs. Every call must be given the same ones, and each job goes on with the
/// methods and the knowledge of the jobs before it.
pub(crate) struct Portfolio {
    entries: List<Entry>,
    seed: u64,
    /// The methods and counters so far.
    pub(super) statistics: Statistics,
}

#[derive(Default)]
struct Entry {
    team: Team,
    /// The work that the graph has had, divided by its share at the time.
    clock: f64,
    is_queued: bool,
}

/// What the threads of one call share.
struct Schedule<'a> {
    portfolio: &'a mut Portfolio,
    lineup: Lineup,
    subjects: &'a [Subject<'a>],
    threads: usize,
    /// The graphs that may have a turn to give, by the bits of their clocks, which sort as they do.
    queue: Heap<Reverse<(u64, usize)>>,
    running: usize,
    spent: u64,
    /// No turn begins after this much work.
    pause: u64,
}

/// What a thread brings back from a turn.
struct Receipt {
    ending: Ending,
    /// By how much the gap closed, in cycles.
    gain: f64,
    statistics: MethodStatistics,
    counters: Counters,
    interruption: Option<Interrupted>,
}

impl Portfolio {
    pub(crate) fn new(subject_count: usize, seed: u64) -> Self {
        Self {
            entries: (0..subject_count).map(|_| Entry::default()).collect(),
            seed,
            statistics: Statistics::default(),
        }
    }

    /// The best weights that are known for a graph.
    pub(crate) fn proof(&self, subject: usize) -> Option<Arc<Dual>> {
        self.entries[subject].team.knowledge.proof.get()
    }

    pub(crate) fn offer_proof(&self, subject: usize, dual: &Dual) {
        self.entries[subject].team.knowledge.offer_proof(dual);
    }

    /// Works until each board is settled or the job has nothing more for it. A method that runs
    /// out of memory is dropped; if the job depended on it, this unwinds once the others are done.
    pub(super) fn run(
        &mut self,
        lineup: Lineup,
        subjects: &[Subject<'_>],
        threads: usize,
        ticker: &mut Ticker<'_>,
    ) -> Resumable<()> {
        self.entries.iter_mut().for_each(|entry| entry.is_queued = false);
        let mut schedule =
            Schedule { portfolio: self, lineup, subjects, threads, queue: Heap::new(), running: 0, spent: 0, pause: 0 };
        (0..subjects.len()).for_each(|subject| schedule.enqueue(subject));
        let (schedule, turn_ended) = (Mutex::new(schedule), Condvar::new());
        let run_until = |pause: u64, threads: usize| {
            lock(&schedule).pause = pause.max(1);
            parallel::for_each(threads, threads, ticker.budget(), |_, budget| {
                take_turns(&schedule, &turn_ended, budget)
            })
        };
        if threads > 1 {
            run_until(SOLO_WORK.min(ticker.until_pause()), 1)?;
        }
        if !lock(&schedule).queue.is_empty() {
            run_until(ticker.until_pause(), threads)?;
        }
        let Schedule { queue, spent, .. } = schedule.into_inner().unwrap_or_else(PoisonError::into_inner);
        ticker.tick(spent as usize)?;
        if !queue.is_empty() {
            return Poll::Pending;
        }
        if self
            .entries
            .iter()
            .zip(subjects)
            .any(|(entry, subject)| entry.team.is_starved && !subject.board.is_settled())
        {
            memory::exhausted();
        }
        Poll::Ready(Ok(()))
    }

    /// As [`run`](Self::run), within the turn of a method, which the work and counters go to.
    pub(super) fn run_nested(
        &mut self,
        lineup: Lineup,
        subjects: &[Subject<'_>],
        turn: &mut Turn<'_>,
    ) -> Resumable<()> {
        let ending = self.run(lineup, subjects, 1, &mut turn.ticker);
        turn.counters.absorb(&std::mem::take(&mut self.statistics.counters));
        ending
    }
}

/// The loop of one thread.
fn take_turns(shared: &Mutex<Schedule<'_>>, turn_ended: &Condvar, budget: &Budget<'_>) -> Result<(), Interrupted> {
    let mut schedule = lock(shared);
    while schedule.spent < schedule.pause {
        if let Some((index, assignment)) = schedule.assign(budget)? {
            let (subject, member, length) = (schedule.subjects[index], assignment.member, assignment.length);
            drop(schedule);
            let receipt = take_turn(assignment, &subject, budget);
            schedule = lock(shared);
            let ending = schedule.book(index, member, length, receipt);
            if schedule.threads > 1 {
                turn_ended.notify_all();
            }
            ending?;
        } else if schedule.running == 0 {
            break;
        } else {
            budget.check()?;
            schedule = turn_ended.wait_timeout(schedule, WAKE_INTERVAL).unwrap_or_else(PoisonError::into_inner).0;
        }
    }
    Ok(())
}

fn take_turn(assignment: Assignment, subject: &Subject<'_>, budget: &Budget<'_>) -> Receipt {
    let Assignment { name, mut method, knowledge, length, .. } = assignment;
    let (began, budget) = (Instant::now(), subject.board.within(budget));
    let mut turn = Turn::new(subject.graph, subject.board, budget.ticker().pausing_after(length));
    let (ending, interruption) = match memory::guard(|| method.step(&mut turn, subject, &knowledge)) {
        Ok(Poll::Pending) => (Ending::Paused(method), None),
        Ok(Poll::Ready(ending)) => (Ending::Gone, ending.err().filter(|_| !subject.board.is_settled())),
        Err(_) => (Ending::OutOfMemory, None),
    };
    let statistics = MethodStatistics {
        name,
        turns: 1,
        work: turn.ticker.spent() + TURN_OVERHEAD,
        time: began.elapsed(),
        cycles_gained: turn.cycles_gained.into(),
        bound_lowered: turn.bound_lowered.into(),
    };
    let gain = f64::from(turn.cycles_gained) + turn.headway.max(turn.bound_lowered.into());
    Receipt { ending, gain, statistics, counters: turn.counters, interruption }
}

impl Schedule<'_> {
    fn enqueue(&mut self, subject: usize) {
        let entry = &mut self.portfolio.entries[subject];
        if !std::mem::replace(&mut entry.is_queued, true) {
            self.queue.push(Reverse((entry.clock.to_bits(), subject)));
        }
    }

    /// A graph with a wide gap, or with promising methods, gets more of the work.
    fn share(&self, subject: usize) -> f64 {
        self.subjects[subject].gap().sqrt() * self.portfolio.entries[subject].team.shares().max(1.0)
    }

    fn assign(&mut self, budget: &Budget<'_>) -> Result<Option<(usize, Assignment)>, Interrupted> {
        while let Some(Reverse((_, index))) = self.queue.pop() {
            let subject = &self.subjects[index];
            if !subject.board.is_settled() {
                budget.check()?;
            }
            // Threads go to other graphs first, and to copies of a method only when those run short.
            let copies = if self.lineup.job.is_exact() { self.threads.div_ceil(1 + self.queue.len()) } else { 1 };
            let Portfolio { entries, seed, .. } = &mut *self.portfolio;
            entries[index].is_queued = false;
            if let Some(mut assignment) = entries[index].team.assign(self.lineup, subject, *seed, copies) {
                assignment.length = assignment.length.min(self.pause - self.spent);
                self.portfolio.entries[index].clock += assignment.length as f64 / self.share(index);
                self.running += 1;
                self.enqueue(index);
                return Ok(Some((index, assignment)));
            }
        }
        Ok(None)
    }

    /// Books a turn that was meant to take `length`, and passes on what interrupted it.
    fn book(&mut self, subject: usize, member: usize, length: u64, receipt: Receipt) -> Result<(), Interrupted> {
        let (work, share) = (receipt.statistics.work, self.share(subject));
        (self.running, self.spent) = (self.running - 1, self.spent + work);
        self.portfolio.statistics.record_turns(&receipt.statistics);
        self.portfolio.statistics.counters.absorb(&receipt.counters);
        let entry = &mut self.portfolio.entries[subject];
        entry.clock += work.saturating_sub(length) as f64 / share;
        entry.team.book(member, receipt.ending, work, receipt.gain);
        self.enqueue(subject);
        receipt.interruption.map_or(Ok(()), Err)
    }
}
