//! Improves a packing by solving one neighbourhood after another exactly.
//!
//! A neighbourhood is a ball around a free vertex, with the whole of every cycle that it meets. A
//! nested search is asked for one cycle more in it, which can take a longer chain of exchanges than
//! annealing ever finds. The balls grow while that question is quickly answered.

use std::task::{Poll, ready};

use fastrand::Rng;

use crate::graph::{NONE, Packing, Vertex};
use crate::heuristic::{Tiling, merge};
use crate::reduce::{Rules, reduce};
use crate::runtime::{Interrupted, List, Resumable, Ticker};
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Lineup, Method, Outlook, Setup, Subject};
use crate::search::portfolio::Portfolio;
use crate::stage::{Split, Turn};

/// Vertices in the first ball, which is solved in milliseconds, and the fewest and most in any.
const FIRST_SIZE: f64 = 150.0;
const SIZES: (f64, f64) = (40.0, 2000.0);
/// Work for each vertex after which a ball is given up: a few times that of its LP.
const PATIENCE: u64 = 20_000;
/// Factors for the size: after a ball too cheap to try, one that was refuted, and one that was
/// given up. They hold it where about one in five is given up.
const GROWTH_IF_CHEAP: f64 = 1.01;
const GROWTH_IF_REFUTED: f64 = 1.05;
const SHRINKAGE: f64 = 0.8;
/// The chance of any vertex to be a centre, so that one turns up even if none is free.
const LEAST_CHANCE: f64 = 1e-3;
/// About what reducing and splitting a ball cost.
const REDUCTION_WORK_PER_LINK: usize = 100;

struct Neighborhoods {
    nested: Lineup,
    rng: Rng,
    /// The vertices of the next ball.
    size: f64,
    /// The packing that the balls are cut from.
    tiling: Option<Tiling>,
    ball: Option<Ball>,
}

/// A neighbourhood that is being solved.
struct Ball {
    vertices: List<Vertex>,
    /// One more than the cycles that it holds.
    goal: u32,
    split: Split<'static>,
    portfolio: Portfolio,
    work_left: u64,
}

pub(in crate::search) fn start(setup: Setup) -> Box<dyn Method> {
    let rng = Rng::with_seed(setup.seed);
    Box::new(Neighborhoods { nested: setup.nested, rng, size: FIRST_SIZE, tiling: None, ball: None })
}

impl Method for Neighborhoods {
    fn outlook(&self, _: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        if knowledge.guide.get().is_some() { Outlook::Ready } else { Outlook::Waiting }
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let (count, Some(guide)) = (turn.graph.vertex_count(), knowledge.guide.get()) else { return Poll::Pending };
        let (mut marks, mut is_fresh) = (list![NONE; turn.graph.node_count()], false);
        loop {
            if self.ball.is_none() {
                if !std::mem::replace(&mut is_fresh, true) {
                    self.tiling = Some(Tiling::new(count, &knowledge.varied_packing(turn.board)));
                    turn.ticker.tick(4 * count)?;
                }
                self.ball = self.cut_ball(&guide.prices, &mut marks, turn)?;
            }
            if let Some(packing) = ready!(self.solve_ball(turn))? {
                // Other methods may have gained elsewhere meanwhile.
                let merged = merge(count, &turn.board.packing(), &packing, &mut turn.ticker)?;
                turn.offer(&merged);
                knowledge.hint(merged);
            }
            ready!(turn.ticker.pause_point());
        }
    }
}

impl Neighborhoods {
    /// A ball that may hold one cycle more. `prices` estimate the duals of the cycle LP.
    fn cut_ball(
        &mut self,
        prices: &[f64],
        marks: &mut [u32],
        turn: &mut Turn<'_>,
    ) -> Result<Option<Ball>, Interrupted> {
        let Some(tiling) = &self.tiling else { return Ok(None) };
        let centre = pick_centre(tiling, prices, &mut self.rng, &mut turn.ticker)?;
        let size = (self.size as usize).min(turn.graph.vertex_count() / 2);
        let (mut vertices, cycles) = tiling.ball(turn.graph, centre, size, marks, &mut self.rng, &mut turn.ticker)?;
        let goal = cycles + 1;
        // The prices bound the ball as they do the graph, but they are only estimates.
        if turn.graph.vertices_of(&vertices).map(|v| prices[v as usize]).sum::<f64>() < f64::from(goal) {
            self.resize(GROWTH_IF_CHEAP);
            return Ok(None);
        }
        vertices.sort_unstable();
        let graph = turn.graph.part(&vertices, marks);
        vertices.truncate(graph.vertex_count());
        turn.counters.add("neighborhoods", 1);
        turn.ticker.tick(REDUCTION_WORK_PER_LINK * graph.edge_count())?;
        let split = Split::new(reduce(&graph, Rules::Local, turn.ticker.budget())?, Some(goal), turn.ticker.budget())?;
        let (portfolio, work_left) =
            (Portfolio::new(split.parts.len(), self.rng.u64(..)), PATIENCE * vertices.len() as u64);
        Ok(Some(Ball { vertices, goal, split, portfolio, work_left }))
    }

    /// The whole packing with the cycles of the ball replaced, if it has room for more.
    fn solve_ball(&mut self, turn: &mut Turn<'_>) -> Resumable<Option<Packing>> {
        let (Some(ball), Some(tiling)) = (&mut self.ball, &mut self.tiling) else { return Poll::Ready(Ok(None)) };
        let subjects: List<_> = ball.split.parts.iter().map(Subject::of).collect();
        let ending =
            turn.drawing_on(&mut ball.work_left, |turn| ball.portfolio.run_nested(self.nested, &subjects, turn))?;
        drop(subjects);
        let (has_gained, is_refuted) = (ball.split.lower() >= ball.goal, ball.split.upper() < ball.goal);
        if ending.is_pending() && ball.work_left > 0 && !has_gained && !is_refuted {
            return Poll::Pending;
        }
        let mut packing = None;
        if has_gained {
            let (mut lifted, is_vertex) = (Packing::new(), |&v: &Vertex| (v as usize) < ball.vertices.len());
            let keep = |nodes: &[Vertex]| Ok(lifted.push_iter(nodes.iter().copied().filter(is_vertex)));
            ball.split.kernel.lift_each(&ball.split.packing(), keep, &mut turn.ticker)?;
            tiling.replace(&ball.vertices, &lifted);
            packing = Some(tiling.packing());
        }
        self.ball = None;
        if !has_gained {
            self.resize(if is_refuted { GROWTH_IF_REFUTED } else { SHRINKAGE });
        }
        Poll::Ready(Ok(packing))
    }

    fn resize(&mut self, factor: f64) {
        self.size = (self.size * factor).clamp(SIZES.0, SIZES.1);
    }
}

/// Mostly a free vertex that the LP would have used.
fn pick_centre(tiling: &Tiling, prices: &[f64], rng: &mut Rng, ticker: &mut Ticker<'_>) -> Result<Vertex, Interrupted> {
    loop {
        ticker.tick(2)?;
        let v = rng.u32(..prices.len() as u32);
        if rng.f64() < if tiling.is_free(v) { prices[v as usize].max(LEAST_CHANCE) } else { LEAST_CHANCE } {
            return Ok(v);
        }
    }
}
