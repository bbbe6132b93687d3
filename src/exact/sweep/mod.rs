//! Dynamic programming along a thin graph, over a list of its cycles or routes.
//!
//! A state is the set of vertices on the [front](plan) that the cycles so far have taken, with the best value that leads
//! to it. One that has wasted more than the prices allow is dropped. If more are left than the sweep's *width*, it keeps
//! those that have wasted least, and is then a beam search. If that never happens, no packing of the list is better.

mod plan;

use std::task::{Poll, ready};

use self::plan::{Front, Loss};
pub(crate) use self::plan::{Order, Plan};
use super::log::{Entry, Log, Trace};
use crate::graph::{Columns, NONE, Packing};
use crate::runtime::{Interrupted, List, Resumable, Switch, Ticker, mix};

#[derive(Clone, Copy)]
struct State {
    taken: Front,
    value: i64,
    /// What it may still waste.
    slack: i64,
    /// The sum of its guessed losses, less that of the best state of the step before.
    lost: f32,
    /// Its last entry in the log, and the column that it has just chosen. Either may be `NONE`.
    entry: Trace,
    column: u32,
}

impl State {
    #[inline]
    fn lose(&mut self, loss: Loss) {
        (self.slack, self.lost) = (self.slack - loss.waste, self.lost + loss.guess);
    }
}

#[derive(Clone, Copy)]
struct Chosen {
    before: Trace,
    column: u32,
}

impl Entry for Chosen {
    fn earlier(&mut self) -> &mut [Trace] {
        std::slice::from_mut(&mut self.before)
    }
}

/// The states of the next step, at most one for each set.
struct Layer {
    states: List<State>,
    /// Places in `states`, by open addressing.
    index: List<u32>,
    width: usize,
    /// No state that has lost so much is kept. It is infinite until one has been dropped.
    cutoff: f32,
}

impl Layer {
    /// Forgets where its states are, and makes room for `count`.
    fn clear_index(&mut self, count: usize) {
        self.index.clear();
        self.index.resize((2 * count).next_power_of_two(), NONE);
    }

    #[inline]
    fn place_of(&self, taken: Front) -> usize {
        let mask = self.index.len() - 1;
        let mut place = mix(taken as u64 ^ mix((taken >> 64) as u64)) as usize & mask;
        while self.states.get(self.index[place] as usize).is_some_and(|state| state.taken != taken) {
            place = (place + 1) & mask;
        }
        place
    }

    #[inline]
    fn add(&mut self, new: State) {
        let place = self.place_of(new.taken);
        if let Some(old) = self.states.get_mut(self.index[place] as usize) {
            if (new.value, old.slack) > (old.value, new.slack) {
                *old = new;
            }
            return;
        }
        self.index[place] = self.states.len() as u32;
        self.states.push(new);
        if 2 * self.states.len() > self.index.len() {
            self.trim();
            self.clear_index(2 * self.states.len());
            for own in 0..self.states.len() {
                let place = self.place_of(self.states[own].taken);
                self.index[place] = own as u32;
            }
        }
    }

    /// Keeps as many states as the width allows. That spoils the index.
    fn trim(&mut self) {
        if self.states.len() > self.width {
            let by_loss = |a: &State, b: &State| a.lost.total_cmp(&b.lost).then(a.taken.cmp(&b.taken));
            self.cutoff = self.states.select_nth_unstable_by(self.width, by_loss).1.lost;
            self.states.truncate(self.width);
        }
    }
}

pub(crate) struct Sweep {
    plan: Plan,
    /// The steps that are done, and of those the ones that had to drop a state.
    done: usize,
    crowded: usize,
    /// The states that are still to be taken through the present step.
    waiting: List<State>,
    next: Layer,
    log: Log<Chosen>,
}

impl Sweep {
    pub(crate) fn new(plan: Plan, width: usize) -> Self {
        let start = State { taken: 0, value: 0, slack: plan.slack, lost: 0.0, entry: NONE, column: NONE };
        let next = Layer { states: List::new(), index: list![NONE; 4], width, cutoff: f32::INFINITY };
        let waiting = (plan.slack >= 0).then_some(start).into_iter().collect();
        Self { plan, done: 0, crowded: 0, waiting, next, log: Log::new() }
    }

    /// Whether it has lost no packing of the list that reaches the goal.
    pub(crate) fn is_exact(&self) -> bool {
        self.plan.is_whole && self.crowded == 0
    }

    /// The part of its steps so far that had to drop a state.
    pub(crate) fn crowded_share(&self) -> f64 {
        self.crowded as f64 / self.done.max(1) as f64
    }

    /// The best packing that it finds, if any state comes through. `columns` are those of the plan.
    pub(crate) fn run(&mut self, columns: &Columns, ticker: &mut Ticker<'_>) -> Resumable<Option<Packing>> {
        while self.done < self.plan.steps.len() && self.waiting.len() + self.next.states.len() > 0 {
            while let Some(state) = self.waiting.pop() {
                ticker.tick(self.expand(state))?;
                ready!(ticker.pause_point());
            }
            self.end_step(ticker)?;
        }
        Poll::Ready(Ok(self.waiting.first().map(|last| {
            let mut packing = Packing::new();
            for chosen in self.log.entries(list![last.entry]) {
                packing.push(columns.column(chosen.column as usize).route);
            }
            packing
        })))
    }

    /// Makes each choice of the present step from `state`, and returns the work.
    #[inline]
    fn expand(&mut self, state: State) -> usize {
        let (step, next) = (&self.plan.steps[self.done], &mut self.next);
        let (leaving, mut work) = (&self.plan.leaving[step.leaving.clone()], 0);
        let mut offer = |mut new: State, next: &mut Layer| {
            for &(vertex, loss) in leaving {
                if new.taken & vertex == 0 {
                    new.lose(loss);
                }
                new.taken &= !vertex;
            }
            work += 2 + leaving.len();
            if new.slack >= 0 && new.lost < next.cutoff {
                next.add(new);
                work += 10;
            }
        };
        offer(state, next);
        let choices = &self.plan.choices[step.choices.clone()];
        for choice in choices.iter().filter(|choice| choice.vertices & state.taken == 0) {
            let mut new = State {
                taken: state.taken | choice.vertices,
                value: state.value + choice.value,
                column: choice.column,
                ..state
            };
            new.lose(choice.loss);
            if new.lost >= next.cutoff {
                break;
            }
            offer(new, next);
        }
        work + choices.len() / 3
    }

    fn end_step(&mut self, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        ticker.tick(20 + 6 * self.next.states.len())?;
        self.next.trim();
        (self.done, self.crowded) = (self.done + 1, self.crowded + usize::from(self.next.cutoff.is_finite()));
        std::mem::swap(&mut self.waiting, &mut self.next.states);
        self.next.cutoff = f32::INFINITY;
        self.next.clear_index(2 * self.waiting.len());
        let least = self.waiting.iter().map(|state| state.lost).fold(f32::INFINITY, f32::min);
        for state in &mut self.waiting {
            state.lost -= least;
            if state.column != NONE {
                let column = std::mem::replace(&mut state.column, NONE);
                state.entry = self.log.push(Chosen { before: state.entry, column });
            }
        }
        if self.log.is_due(ticker.switches().number(Switch::SpareTraces)) {
            let names = self.log.collect(self.waiting.iter().map(|state| state.entry), ticker)?;
            self.waiting.iter_mut().for_each(|state| names.rename(&mut state.entry));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::cycles::dual::Dual;
    use crate::cycles::oracle::listing;
    use crate::graph::Network;
    use crate::testing::{STRAINED, assert_packs, compact, generate, networks, with_pauses};

    /// A sweep over all cycles for `goal` or more, and what it has found.
    fn sweep(
        (graph, dual): (&Network, &Dual),
        order: &[u32],
        goal: i64,
        width: usize,
        rng: &mut Rng,
    ) -> (Sweep, Option<Packing>) {
        let mut lister = listing(graph, dual, goal, usize::MAX);
        with_pauses(rng, 1000, |ticker| lister.run(graph, ticker)).unwrap();
        let columns = lister.take_columns();
        let plan = Plan::new(&columns, &Order::of(order), dual, goal, &mut STRAINED.ticker()).unwrap().unwrap();
        let mut sweep = Sweep::new(plan, width);
        let found = with_pauses(rng, 50, |ticker| sweep.run(&columns, ticker)).unwrap();
        (sweep, found)
    }

    #[test]
    fn one_that_calls_itself_exact_agrees_with_brute_force() {
        let (mut rng, mut exact, mut missed) = (Rng::with_seed(1), 0, 0);
        let loop_free = networks(7, 9000, 9).filter(|(graph, _)| graph.nodes().all(|v| graph.link(v, v).is_none()));
        for (graph, maximum) in loop_free {
            let mut order: Vec<u32> = graph.nodes().collect();
            rng.shuffle(&mut order);
            let (goal, width) = (rng.i64(0..=maximum.into()), [1, 3, 10_000][rng.usize(..3)]);
            let (sweep, found) = sweep((&graph, &Dual::uniform(&graph)), &order, goal, width, &mut rng);
            found.iter().for_each(|packing| assert_packs(&graph, packing));
            let is_best = found.is_some_and(|packing| packing.len() as u32 == maximum);
            assert!(is_best || !sweep.is_exact(), "{graph:?}");
            exact += usize::from(sweep.is_exact() && maximum > 1);
            missed += usize::from(!is_best);
        }
        assert!(exact > 200 && missed > 20, "{exact} {missed}");
    }

    #[test]
    fn a_front_without_room_proves_nothing() {
        let (graph, mut rng) = (compact(&generate::grid(400, 2)), Rng::with_seed(2));
        let mut order: Vec<u32> = graph.nodes().collect();
        let quarters = Dual::counting(4, list![1; 800], List::new());
        let (along, found) = sweep((&graph, &quarters), &order, 200, 1000, &mut rng);
        assert_eq!((along.is_exact(), found.map(|packing| packing.len())), (true, Some(200)));
        rng.shuffle(&mut order);
        assert!(!sweep((&graph, &quarters), &order, 200, 1000, &mut rng).0.plan.is_whole);
    }
}
