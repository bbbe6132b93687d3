//! The best weights and cycles so far for each component of a kernel, and how they lift to the input.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};

use super::steps::Step;
use super::unless_limited;
use crate::cycles::weights::Dual;
use crate::error::Result;
use crate::graph::{Component, Packing};
use crate::reduce::Kernel;
use crate::runtime::parallel::{self, lock};
use crate::runtime::{Budget, List, memory};
use crate::solve::progress::Tally;
use crate::stage::{Board, Pipeline, Settings, Task};
use crate::verify::Certificate;

/// A step on one component may take this share of its time that is left, however small the
/// component. So a stubborn one leaves time for the rest.
const LEAST_COMPONENT_SHARE: f64 = 0.25;

/// One component of the kernel, and the best that is known of it.
struct Piece {
    component: Component,
    board: Board<'static>,
    /// With none yet, each vertex counts for a whole cycle.
    dual: Mutex<Option<Dual>>,
    /// The edges of this component and of those after it.
    edges_from_here: usize,
}

impl Piece {
    fn bound(&self) -> u32 {
        lock(&self.dual).as_ref().map_or(self.component.vertices.len() as u32, Dual::bound)
    }
}

/// The certificate while it is being improved.
pub(super) struct Proof<'a> {
    kernel: &'a Kernel,
    /// Smallest first.
    pieces: List<Piece>,
    target: Option<u32>,
    tally: &'a Tally<'a>,
    /// The count and the bound of the whole graph.
    count: AtomicU32,
    bound: AtomicU32,
}

impl<'a> Proof<'a> {
    pub(super) fn new(
        kernel: &'a Kernel,
        target: Option<u32>,
        tally: &'a Tally<'a>,
        budget: &Budget<'_>,
    ) -> Result<Self> {
        let mut components = kernel.graph().components(budget)?;
        components.sort_unstable_by_key(|component| (component.graph.edge_count(), component.vertices[0]));
        // Several components reach a target only together.
        let own_target = target.filter(|_| components.len() == 1).map(|k| k.saturating_sub(kernel.taken()));
        let mut edges_left = kernel.graph().edge_count();
        let piece = |component: Component| {
            let (edges_from_here, board) = (edges_left, Board::new(&component.graph, own_target));
            edges_left -= component.graph.edge_count();
            Piece { component, board, dual: Mutex::new(None), edges_from_here }
        };
        let pieces: List<Piece> = components.drain(..).map(piece).collect();
        let bound = kernel.taken() + pieces.iter().map(Piece::bound).sum::<u32>();
        Ok(Self { kernel, pieces, target, tally, count: kernel.taken().into(), bound: bound.into() })
    }

    fn reaches_target(&self) -> bool {
        self.target.is_some_and(|k| self.count.load(Ordering::Relaxed) >= k || self.bound.load(Ordering::Relaxed) < k)
    }

    /// Runs `step` on each component that is still open.
    pub(super) fn take_step(
        &self,
        step: Step,
        pipeline: &Pipeline<'_>,
        settings: Settings,
        budget: &Budget<'_>,
    ) -> Result<()> {
        let run = |index: usize, budget: &Budget<'_>| {
            let piece = &self.pieces[index];
            let (graph, board) = (&piece.component.graph, &piece.board);
            let (count, bound) = (board.lower(), piece.bound());
            if count == bound || self.reaches_target() {
                return Ok(());
            }
            budget.check()?;
            let budget =
                budget.share(LEAST_COMPONENT_SHARE.max(graph.edge_count() as f64 / piece.edges_from_here as f64));
            let threads = settings.threads / self.pieces.len();
            let task = Task::new(pipeline, graph, board, &budget, settings).for_worker(&budget, threads);
            if let Some(dual) = unless_limited(|| step(&task))?.flatten().filter(|dual| dual.bound() < bound) {
                board.prove(dual.bound());
                *lock(&piece.dual) = Some(dual);
            }
            let (gain, drop) = (board.lower() - count, bound - piece.bound());
            let count = self.count.fetch_add(gain, Ordering::Relaxed) + gain;
            let bound = self.bound.fetch_sub(drop, Ordering::Relaxed) - drop;
            memory::metered(None, || self.tally.update(count.min(self.target.unwrap_or(count)), bound));
            Ok(())
        };
        unless_limited(|| parallel::for_each(settings.threads, self.pieces.len(), budget, run)).map(drop)
    }

    /// The first part holds the vertices that count for a whole cycle each: those of the cycles
    /// that the reductions took, and feedback sets. Every other cycle lies over one component, so
    /// each of those is a part, and is rounded down by itself.
    pub(super) fn certificate(&self) -> Certificate {
        let mut certificate = Certificate::default();
        let is_whole = |dual: &Dual| dual.denominator == 1 && dual.cuts.is_empty();
        let mut whole: List<_> = self.kernel.taken_vertices().iter().map(|&v| (v, 1)).collect();
        for Piece { component, dual, .. } in &self.pieces {
            let origins = component.vertices.iter().map(|&v| self.kernel.origin(v));
            match &*lock(dual) {
                None => whole.extend(origins.map(|v| (v, 1))),
                Some(dual) if is_whole(dual) => {
                    whole.extend(origins.zip(dual.weights.iter().copied()).filter(|&(_, y)| y > 0))
                }
                Some(_) => {}
            }
        }
        if !whole.is_empty() {
            certificate.begin_part(1);
            whole.iter().for_each(|&(v, weight)| certificate.add_weight(v, weight));
        }
        for Piece { component, dual, .. } in &self.pieces {
            let dual = lock(dual);
            let Some(dual) = dual.as_ref().filter(|dual| !is_whole(dual)) else { continue };
            let origin = |v: u32| self.kernel.origin(component.vertices[v as usize]);
            certificate.begin_part(dual.denominator);
            for (v, &weight) in (0..).zip(&dual.weights).filter(|&(_, &weight)| weight > 0) {
                certificate.add_weight(origin(v), weight);
            }
            for (cut, weight) in &dual.cuts {
                certificate.add_set(cut.divisor.into(), *weight, cut.members.iter().map(|&v| origin(v)));
            }
        }
        certificate.claiming(self.bound.load(Ordering::Relaxed))
    }

    pub(super) fn packing(&self) -> Packing {
        let mut packing = Packing::new();
        self.pieces.iter().for_each(|piece| packing.append_renamed(&piece.board.packing(), &piece.component.vertices));
        self.kernel.lift(&packing)
    }
}
