//! Solves the graphs of one file side by side, each on one thread, and prints them in order.
//!
//! A worker takes a run of graphs with a ticket, solves and formats them on its own, and hands the
//! text in. Runs grow while they are quick, so that tiny graphs do not fight over the locks, and
//! end where the input does, so that a slow pipe gets each answer as soon as it is known.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use cyclepack::io::{Graphs, NamedGraph, write_certificate};
use cyclepack::{Error, Solver};

use crate::arguments::SolveArguments;
use crate::effort::Effort;
use crate::failure::{Failure, say};
use crate::output::Output;
use crate::{answer, input, problem};

/// The time that a run should take, and the most graphs in it.
const RUN_TIME: Duration = Duration::from_millis(1);
const LONGEST_RUN: usize = 512;

/// Workers wait once this many runs are held up behind a hard graph.
const MOST_WAITING: usize = 1024;

const MOST_WORKERS: usize = 256;

struct Supply {
    graphs: Graphs<'static>,
    first: Option<NamedGraph>,
    ticket: u64,
    ended: bool,
    /// Whether a signal came before the end of the file.
    cut_short: bool,
}

/// The answers to one run of graphs, and what ended it early.
#[derive(Default)]
struct Run {
    text: Vec<u8>,
    proofs: Vec<u8>,
    /// The certificates that prove less than their answers say.
    weaker: u64,
    answered: u64,
    unproved: u64,
    /// The first note that a bound rests on a plugin.
    trusted: Option<String>,
    /// The notices about the problem, and that a stage was skipped.
    notices: BTreeSet<String>,
    effort: Effort,
    failure: Option<Failure>,
}

/// Where the answers go, and any certificates.
pub struct Outputs {
    pub answers: Output,
    pub proofs: Option<Output>,
}

impl Outputs {
    fn send(&mut self, run: &Run) -> Result<(), Failure> {
        self.answers.send(|out| out.write_all(&run.text))?;
        self.proofs.iter_mut().try_for_each(|proofs| proofs.send(|out| out.write_all(&run.proofs)))
    }

    fn finish(self) -> Result<(), Failure> {
        self.answers.finish().and(self.proofs.map_or(Ok(()), Output::finish))
    }
}

struct Delivery {
    output: Outputs,
    ticket: u64,
    waiting: BTreeMap<u64, Run>,
    total: Run,
}

struct Batch<'a> {
    arguments: &'a SolveArguments,
    /// Set by a signal, and by the first failure in the order of the file.
    cancel: &'a AtomicBool,
    supply: Mutex<Supply>,
    delivery: Mutex<Delivery>,
    delivered: Condvar,
}

/// Text whose growth fails if there is no memory for it.
struct Reserving<'a>(&'a mut Vec<u8>);

impl Write for Reserving<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The first graph of the file, which the caller has read.
pub enum First {
    Unsolved(Box<NamedGraph>),
    Answered(Effort),
}

/// Solves the rest of `graphs`, and the first if need be.
pub fn run(
    arguments: &SolveArguments,
    solver: &Solver,
    cancel: &AtomicBool,
    graphs: Graphs<'static>,
    first: First,
    output: Outputs,
) -> Result<(), Failure> {
    let (first, total) = match first {
        First::Unsolved(named) => (Some(*named), Run::default()),
        First::Answered(effort) => (None, Run { answered: 1, effort, ..Run::default() }),
    };
    let supply = Mutex::new(Supply { graphs, first, ticket: 0, ended: false, cut_short: false });
    let delivery = Mutex::new(Delivery { output, ticket: 0, waiting: BTreeMap::new(), total });
    let batch = Batch { arguments, cancel, supply, delivery, delivered: Condvar::new() };
    let cores = || thread::available_parallelism().map_or(1, NonZero::get);
    let workers = NonZero::new(arguments.search.threads).map_or_else(cores, NonZero::get).min(MOST_WORKERS);
    thread::scope(|scope| {
        // A thread that cannot start leaves its share to the others.
        for _ in 1..workers {
            let _ = thread::Builder::new().spawn_scoped(scope, || batch.work(solver));
        }
        batch.work(solver);
    });
    let supply = batch.supply.into_inner().unwrap_or_else(PoisonError::into_inner);
    let Delivery { output, total, .. } = batch.delivery.into_inner().unwrap_or_else(PoisonError::into_inner);
    total.effort.tell();
    total.failure.map_or(Ok(()), Err)?;
    input::tell(&arguments.file, supply.graphs.notice());
    total.notices.iter().for_each(say);
    if total.unproved > 0 && !arguments.json {
        say(format_args!("{} of the {} answers are not proved; --json says which", total.unproved, total.answered));
    }
    if total.weaker > 0 {
        say(format_args!(
            "{} of the certificates prove a weaker bound than the solver's; verify says which",
            total.weaker
        ));
    }
    if let Some(note) = total.trusted.filter(|_| !arguments.json) {
        say(format_args!("in some answers {note}; --json says which"));
    }
    if supply.cut_short {
        let stopped =
            format!("the run was stopped after graph {} of {}", total.answered, input::label(&arguments.file));
        if arguments.exact {
            return Err(Failure::Unproved(stopped));
        }
        say(stopped);
    }
    output.finish()
}

impl Batch<'_> {
    fn work(&self, solver: &Solver) {
        let mut solver = solver.clone();
        solver.set_threads(1).set_time_limit(self.arguments.search.time_limit);
        let (mut graphs, mut length, mut text) = (Vec::new(), 1, Vec::new());
        loop {
            graphs.resize_with(graphs.len().max(length), NamedGraph::default);
            let Some((ticket, count, unreadable)) = self.take(&mut graphs[..length]) else { return };
            let (began, mut run) = (Instant::now(), Run { text, ..Run::default() });
            let solved = graphs[..count].iter().try_for_each(|named| self.answer(&mut solver, named, &mut run));
            run.failure = solved.err().or(unreadable);
            length = if began.elapsed() < RUN_TIME { 2 * length } else { length / 2 }.clamp(1, LONGEST_RUN);
            text = self.deliver(ticket, run);
        }
    }

    /// Fills the start of `graphs`. Returns the ticket, how many, and why no more can be read.
    fn take(&self, graphs: &mut [NamedGraph]) -> Option<(u64, usize, Option<Failure>)> {
        let supply = &mut *lock(&self.supply);
        let (mut count, mut failure) = (0, None);
        if let Some(first) = supply.first.take() {
            (graphs[0], count) = (first, 1);
        }
        while !supply.ended && count < graphs.len() && (count == 0 || supply.graphs.is_ready()) {
            let stopped = self.cancel.load(Ordering::Relaxed);
            let read = if stopped { Err(Error::Interrupted) } else { supply.graphs.read_into(&mut graphs[count]) };
            supply.ended = read != Ok(true);
            match read {
                Ok(found) => count += usize::from(found),
                Err(Error::Interrupted) => supply.cut_short = true,
                Err(error) => failure = Some(error.into()),
            }
        }
        (count > 0 || failure.is_some()).then(|| {
            supply.ticket += 1;
            (supply.ticket - 1, count, failure)
        })
    }

    fn answer(&self, solver: &mut Solver, named: &NamedGraph, run: &mut Run) -> Result<(), Failure> {
        let solution =
            solver.solve(named.graph()).map_err(|error| problem::failure(&self.arguments.problem, named, error))?;
        let notices = problem::notices(&self.arguments.problem, named);
        run.effort.add(Effort::of(self.arguments, &solution));
        answer::check_proved(self.arguments, &solution)?;
        let certificate = answer::certificate(self.arguments, &solution)?;
        // A vertex takes at most 15 bytes, with its quotes and its share of the brackets.
        let room =
            8192 + 15 * solution.packing().iter().chain(solution.packing().chains()).map(<[_]>::len).sum::<usize>();
        run.text.try_reserve(room).map_err(|_| Error::OutOfMemory)?;
        answer::write_answer(&mut run.text, self.arguments, named, &solution, &notices)
            .map_err(|error| Failure::Fault(error.to_string()))?;
        if let Some(certificate) = certificate {
            write_certificate(&mut Reserving(&mut run.proofs), named, certificate).map_err(|_| Error::OutOfMemory)?;
            run.weaker += u64::from(answer::weakness(self.arguments, &solution).is_some());
        }
        run.answered += 1;
        run.trusted = run.trusted.take().or_else(|| answer::trusted(&solution));
        run.notices.extend(notices.into_iter().chain(solution.skipped_stages().iter().map(ToString::to_string)));
        run.unproved += u64::from(!solution.outcome().is_proved());
        Ok(())
    }

    /// Prints every run whose turn has come, and returns an empty buffer for the next.
    fn deliver(&self, ticket: u64, run: Run) -> Vec<u8> {
        let (mut guard, mut spare) = (lock(&self.delivery), Vec::new());
        let delivery = &mut *guard;
        delivery.waiting.insert(ticket, run);
        let crowded = delivery.waiting.len() >= MOST_WAITING;
        while let Some(run) = delivery.waiting.remove(&delivery.ticket) {
            delivery.ticket += 1;
            let total = &mut delivery.total;
            if total.failure.is_none() {
                let sent = delivery.output.send(&run);
                total.weaker += run.weaker;
                (total.answered, total.unproved) = (total.answered + run.answered, total.unproved + run.unproved);
                total.notices.extend(run.notices);
                total.trusted = total.trusted.take().or(run.trusted);
                total.effort.add(run.effort);
                total.failure = match (sent, run.failure) {
                    (Ok(()), Some(Failure::Unproved(cause))) => {
                        Some(Failure::Unproved(format!("graph {}: {cause}", total.answered + 1)))
                    }
                    (sent, failure) => sent.err().or(failure),
                };
            }
            self.cancel.fetch_or(total.failure.is_some(), Ordering::Relaxed);
            spare = run.text;
        }
        if crowded {
            self.delivered.notify_all();
        }
        drop(self.delivered.wait_while(guard, |delivery| delivery.waiting.len() >= MOST_WAITING));
        spare.clear();
        spare
    }
}
