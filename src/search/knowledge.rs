//! What the methods that work on one graph hand each other, besides the board's packing and bound.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use crate::bound::first_order::Pool;
use crate::bound::relaxation::Relaxation;
use crate::bound::warm::Warm;
use crate::cycles::dual::Dual;
use crate::exact::branch_price::reasons::Reasons;
use crate::exact::branch_price::tree::Tree;
use crate::graph::{Network, Packing};
use crate::heuristic::catalog::Catalog;
use crate::runtime::List;
use crate::runtime::parallel::lock;
use crate::stage::Board;

#[derive(Default)]
pub(super) struct Knowledge {
    /// The best integer prices that hold for every cycle.
    pub(super) proof: Latest<Dual>,
    /// For a certificate: the best proof by cases, and those that are still growing.
    reasons: Mutex<List<Arc<Reasons>>>,
    pub(super) guide: Latest<Guide>,
    pub(super) estimate: Latest<Estimate>,
    pub(super) catalog: Latest<Catalog>,
    pub(super) solved: Latest<SolvedLp>,
    pub(super) attempt: Latest<Attempt>,
    /// The LP itself, on its way from the method that solves it to the one that adds cuts.
    pub(super) relaxation: Mutex<Option<Relaxation>>,
    /// Where the annealing stands. It changes with every turn, even when its size does not.
    pub(super) walk: Latest<Packing>,
    /// A packing that the annealing should go on from.
    pub(super) hint: Mutex<Option<Packing>>,
}

/// What each vertex is worth to the LP, for the heuristics.
pub(super) struct Guide {
    pub(super) prices: List<f64>,
    /// The bound that the method behind the prices has reached. The lower, the better they are.
    pub(super) bound: f64,
}

/// The first-order method's columns, with their values.
pub(super) struct Estimate {
    pub(super) pool: Pool,
    /// The size of a fractional packing.
    pub(super) value: f64,
}

/// The LP after column generation has converged.
pub(super) struct SolvedLp {
    pub(super) warm: Warm,
    pub(super) objective: f64,
    /// What solving it for the first time has cost.
    pub(super) work: u64,
}

/// The search tree for one goal.
pub(super) struct Attempt {
    pub(super) goal: i64,
    /// How far that was below the bound.
    pub(super) reach: i64,
    pub(super) is_refuted: AtomicBool,
    pub(super) tree: Tree,
    pub(super) work: AtomicU64,
    /// The work of the trees for that goal that were given up.
    pub(super) earlier_work: u64,
}

impl Attempt {
    pub(super) fn work(&self) -> u64 {
        self.work.load(Ordering::Relaxed)
    }
}

impl Knowledge {
    /// A packing as large as the board's: that of the annealing if it can be, since it keeps changing.
    pub(super) fn varied_packing(&self, board: &Board<'_>) -> Arc<Packing> {
        self.walk.get().filter(|walk| walk.len() as u32 >= board.lower()).unwrap_or_else(|| Arc::new(board.packing()))
    }

    /// Has the annealing go on from `packing`. It takes the place of a hint that is no better.
    pub(super) fn hint(&self, graph: &Network, packing: Packing) {
        let mut hint = lock(&self.hint);
        if graph.value_of(&packing) >= hint.as_ref().and_then(|hint| graph.value_of(hint)).or(Some(i64::MIN)) {
            *hint = Some(packing);
        }
    }

    pub(super) fn take_hint(&self) -> Option<Packing> {
        lock(&self.hint).take()
    }

    /// Keeps `dual` if it proves the best bound so far.
    pub(super) fn offer_proof(&self, dual: &Dual) {
        self.proof.set_if(|known| dual.value() < known.value(), || dual.clone());
    }

    /// Keeps `new`, and drops the reasons that have ended and prove less than others.
    pub(super) fn keep_reasons(&self, new: Reasons) -> Arc<Reasons> {
        // The best has a further owner for now, as each has that a search still writes to.
        let (best, new) = (self.best_reasons(), Arc::new(new));
        let mut all = lock(&self.reasons);
        all.retain(|own| Arc::strong_count(own) > 1);
        all.push(new.clone());
        drop(best);
        new
    }

    pub(super) fn best_reasons(&self) -> Option<Arc<Reasons>> {
        lock(&self.reasons).iter().filter(|own| own.bound() < i64::MAX).min_by_key(|own| own.bound()).cloned()
    }

    /// The same with nothing but what proves the bound.
    pub(super) fn only_proofs(&self) -> Self {
        Self {
            proof: self.proof.take(),
            reasons: Mutex::new(self.best_reasons().into_iter().collect()),
            ..Self::default()
        }
    }

    /// Keeps the prices unless a method with a lower bound has given its own.
    pub(super) fn offer_guide(&self, bound: f64, prices: impl FnOnce() -> List<f64>) {
        self.guide.set_if(|known| bound <= known.bound, || Guide { prices: prices(), bound });
    }
}

/// The newest value of its kind. A reader keeps the one that it took for as long as it likes.
pub(super) struct Latest<T>(Mutex<Option<Arc<T>>>);

impl<T> Default for Latest<T> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<T> Latest<T> {
    pub(super) fn get(&self) -> Option<Arc<T>> {
        lock(&self.0).clone()
    }

    /// The value, unless it is the one in `seen`.
    pub(super) fn newer_than(&self, seen: &Option<Arc<T>>) -> Option<Arc<T>> {
        self.get().filter(|value| seen.as_ref().is_none_or(|seen| !Arc::ptr_eq(seen, value)))
    }

    pub(super) fn take(&self) -> Self {
        Self(Mutex::new(lock(&self.0).take()))
    }

    pub(super) fn clear(&self) {
        *lock(&self.0) = None;
    }

    pub(super) fn set(&self, value: T) -> Arc<T> {
        lock(&self.0).insert(Arc::new(value)).clone()
    }

    fn set_if(&self, is_better: impl FnOnce(&T) -> bool, value: impl FnOnce() -> T) {
        let mut latest = lock(&self.0);
        if latest.as_deref().is_none_or(is_better) {
            *latest = Some(Arc::new(value()));
        }
    }
}
