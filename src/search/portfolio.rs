//! The only loop that shares out work: over graphs, over methods, and over threads.
//!
//! Each thread takes the graph that the [`Queue`] picks, runs one turn of the
//! method that the graph's [`Team`] picks, and books the result. All of it is counted in work, so
//! on one thread a seed fixes the order of turns.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::task::Poll;
use std::time::{Duration, Instant};

use super::method::{Lineup, Subject, switches_for};
use super::queue::Queue;
use super::team::{Assignment, Ending, Team, Ticket};
use crate::cycles::dual::Dual;
use crate::exact::branch_price::reasons::Reasons;
use crate::runtime::parallel::{self, lock};
use crate::runtime::{Budget, Interrupted, List, Switch, memory};
use crate::stage::{Counters, MethodStatistics, Statistics, Turn};

/// Work that choosing and booking a turn cost.
const TURN_OVERHEAD: u64 = 300;
/// Work that is done on one thread before others are started, which costs about a tenth of it.
const SOLO_WORK: u64 = 200_000;

/// A thread that waits for a turn to end looks at the budget this often.
const WAKE_INTERVAL: Duration = Duration::from_millis(5);

/// The search on some graphs. Every call must be given the same ones, and each job goes on with the
/// methods and the knowledge of the jobs before it.
pub(crate) struct Portfolio {
    teams: List<Team>,
    seed: u64,
    /// The methods and counters so far.
    pub(super) statistics: Statistics,
}

/// What the threads of one call share.
struct Schedule<'a> {
    portfolio: &'a mut Portfolio,
    lineup: Lineup,
    subjects: &'a [Subject<'a>],
    threads: usize,
    queue: Queue,
    /// The graphs whose job ended for want of memory that other graphs may have held. They get a
    /// second try, one at a time, once the others are done; the next one is last.
    starved: List<usize>,
    is_retrying: bool,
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
    claimed: i64,
    statistics: MethodStatistics,
    counters: Counters,
    interruption: Option<Interrupted>,
}

impl Portfolio {
    pub(crate) fn new(subject_count: usize, seed: u64) -> Self {
        let teams = (0..subject_count).map(|_| Team::default()).collect();
        Self { teams, seed, statistics: Statistics::default() }
    }

    /// The best prices that are known for a graph.
    pub(crate) fn proof(&self, subject: usize) -> Option<Arc<Dual>> {
        self.teams[subject].knowledge.proof.get()
    }

    /// The best proof by cases, if reasons were wanted.
    pub(crate) fn reasons(&self, subject: usize) -> Option<Arc<Reasons>> {
        self.teams[subject].knowledge.best_reasons()
    }

    /// The lowest bound that has been held back for want of a reason.
    pub(crate) fn claimed(&self, subject: usize) -> i64 {
        self.teams[subject].claimed.unwrap_or(i64::MAX)
    }

    /// Notes a bound that is known without a reason.
    pub(crate) fn claim(&mut self, subject: usize, bound: i64) {
        self.teams[subject].claim(bound);
    }

    pub(crate) fn offer_proof(&self, subject: usize, dual: &Dual) {
        self.teams[subject].knowledge.offer_proof(dual);
    }

    /// Works until each board is settled or the job has nothing more for it. A method that runs
    /// out of memory is dropped; if the job depended on it, this unwinds once the others are done.
    pub(super) fn run(
        &mut self,
        lineup: Lineup,
        subjects: &[Subject<'_>],
        threads: usize,
        budget: &Budget<'_>,
    ) -> Result<(), Interrupted> {
        let schedule = Schedule {
            portfolio: self,
            lineup,
            subjects,
            threads,
            queue: Queue::new(subjects),
            starved: List::new(),
            is_retrying: subjects.len() == 1,
            running: 0,
            spent: 0,
            pause: 0,
        };
        let (schedule, turn_ended) = (Mutex::new(schedule), Condvar::new());
        let run_until = |pause: u64, threads: usize| {
            lock(&schedule).pause = pause;
            parallel::for_each(threads, threads, budget, |_, budget| take_turns(&schedule, &turn_ended, budget))
        };
        if threads > 1 {
            run_until(SOLO_WORK, 1)?;
        }
        if lock(&schedule).has_more() {
            run_until(u64::MAX, threads)?;
        }
        if self.teams.iter().zip(subjects).any(|(team, subject)| team.is_starved && !subject.board.is_settled()) {
            memory::exhausted();
        }
        Ok(())
    }
}

/// The loop of one thread.
fn take_turns(shared: &Mutex<Schedule<'_>>, turn_ended: &Condvar, budget: &Budget<'_>) -> Result<(), Interrupted> {
    let mut schedule = lock(shared);
    while schedule.spent < schedule.pause {
        if let Some((index, assignment)) = schedule.assign(budget)? {
            let (subject, ticket) = (schedule.subjects[index], assignment.ticket);
            drop(schedule);
            let receipt = take_turn(assignment, &subject, budget);
            schedule = lock(shared);
            let ending = schedule.book(index, ticket, receipt);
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
    let Assignment { name, mut method, knowledge, ticket } = assignment;
    let switches = switches_for(subject.graph, budget.switches);
    let (began, budget) = (Instant::now(), subject.board.within(budget).with_switches(&switches));
    let mut turn = Turn::new(subject.graph, subject.board, budget.ticker().pausing_after(ticket.length));
    let (ending, interruption) = match memory::guard(|| method.step(&mut turn, subject, &knowledge)) {
        Ok(Poll::Pending) => (Ending::Paused(method), None),
        Ok(Poll::Ready(ending)) => (Ending::Gone, ending.err().filter(|_| !subject.board.is_settled())),
        Err(_) => (Ending::OutOfMemory, None),
    };
    budget.count(TURN_OVERHEAD);
    let statistics = MethodStatistics {
        name,
        turns: 1,
        work: turn.ticker.spent() + TURN_OVERHEAD,
        time: began.elapsed(),
        cycles_gained: turn.cycles_gained,
        bound_lowered: turn.bound_lowered,
    };
    let gain = subject.counted((turn.cycles_gained + turn.bound_lowered) as i64);
    Receipt { ending, gain, claimed: turn.claimed, statistics, counters: turn.counters, interruption }
}

impl Schedule<'_> {
    fn has_more(&self) -> bool {
        self.queue.len() + self.starved.len() > 0
    }

    fn next_graph(&mut self) -> Option<usize> {
        self.queue.pop(self.threads).or_else(|| {
            let index = if self.running == 0 { self.starved.pop() } else { None }?;
            self.is_retrying = true;
            Some(index)
        })
    }

    fn assign(&mut self, budget: &Budget<'_>) -> Result<Option<(usize, Assignment)>, Interrupted> {
        while let Some(index) = self.next_graph() {
            let subject = &self.subjects[index];
            if !subject.board.is_settled() {
                budget.check()?;
            }
            // Threads go to other graphs first, and to copies of a method only when those run short.
            let copies = if self.lineup.job.is_exact() { self.threads.div_ceil(1 + self.queue.len()) } else { 1 };
            let (seed, team) = (self.portfolio.seed, &mut self.portfolio.teams[index]);
            let longest = (self.pause - self.spent).min(budget.switches.number(Switch::LongestTurn) as u64);
            if let Some(assignment) = team.assign(self.lineup, subject, (seed, budget.switches), copies, longest) {
                self.queue.charge(index, subject, team.shares(), assignment.ticket.length);
                self.queue.push(index);
                self.running += 1;
                return Ok(Some((index, assignment)));
            }
            if !team.is_running() {
                self.queue.use_head_start(index, u64::MAX);
                self.starved.extend((team.is_starved && !self.is_retrying).then_some(index));
            }
        }
        Ok(None)
    }

    /// Books a turn, and passes on what interrupted it.
    fn book(&mut self, index: usize, ticket: Ticket, receipt: Receipt) -> Result<(), Interrupted> {
        let (work, team) = (receipt.statistics.work, &mut self.portfolio.teams[index]);
        (self.running, self.spent) = (self.running - 1, self.spent + work);
        self.queue.charge(index, &self.subjects[index], team.shares(), work.saturating_sub(ticket.length));
        self.queue.use_head_start(index, work);
        team.claim(receipt.claimed);
        team.book(ticket, receipt.ending, work, receipt.gain);
        self.portfolio.statistics.record_turns(&receipt.statistics);
        self.portfolio.statistics.counters.absorb(&receipt.counters);
        self.queue.push(index);
        receipt.interruption.map_or(Ok(()), Err)
    }
}
