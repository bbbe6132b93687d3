//! Improves a packing by solving one neighbourhood after another exactly.
//!
//! A neighbourhood is a ball around a free vertex, with the whole of every cycle that it meets.
//! Branch and price is asked for one cycle more in it, which can take a longer chain of exchanges
//! than annealing ever finds. The balls grow while that question is quickly answered.

use fastrand::Rng;

use super::branch_price::Root;
use crate::graph::{CompactGraph, NONE, Packing, Vertex};
use crate::heuristic::merge;
use crate::reduce::{Rules, reduce};
use crate::runtime::{Interrupted, List, Ticker};
use crate::stage::{Board, Task};

/// The vertices of the first ball, and the fewest and most of any.
const FIRST_SIZE: f64 = 150.0;
const SIZES: [f64; 2] = [40.0, 2000.0];

/// The work for each vertex after which a ball is given up.
const PATIENCE: u64 = 20_000;

/// A search that can be left and resumed. Every call must be given the same graph.
pub(super) struct Neighborhoods {
    rng: Rng,
    size: f64,
}

/// A packing in which cycles are replaced. The old ones stay in the list, and own no vertex.
struct Tiling {
    cycles: Packing,
    owners: List<u32>,
}

impl Neighborhoods {
    pub(super) fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), size: FIRST_SIZE }
    }

    /// Improves the board's packing for about `work` steps. `weights` estimate the duals of the cycle LP.
    pub(super) fn run(&mut self, task: &Task<'_>, weights: &[f64], work: u64) -> Result<(), Interrupted> {
        let (count, start, mut ticker) = (task.graph.vertex_count(), task.board.packing(), task.budget.ticker());
        let (mut tiling, mut index, mut gained) = (Tiling::new(count, &start), list![NONE; count], 0);
        let mut ending = ticker.tick(count);
        while ending.is_ok() && ticker.spent() < work && start.len() as u32 + gained < task.board.upper() {
            ending = self.try_one(task, weights, &mut tiling, &mut index, &mut ticker).map(|gain| gained += gain);
        }
        if gained > 0 {
            let packing = tiling.packing();
            task.board.offer(&packing);
            // Another thread may have gained elsewhere meanwhile.
            task.board.adopt(merge(count, &task.board.packing(), &packing, &mut ticker)?);
        }
        ending
    }

    /// Tries one ball, and returns the cycles gained.
    fn try_one(
        &mut self,
        task: &Task<'_>,
        weights: &[f64],
        tiling: &mut Tiling,
        index: &mut [u32],
        ticker: &mut Ticker<'_>,
    ) -> Result<u32, Interrupted> {
        let centre = self.pick_centre(tiling, weights, ticker)?;
        let size = (self.size as usize).min(task.graph.vertex_count() / 2);
        let (mut ball, cycles) = tiling.ball(task.graph, centre, size, index, &mut self.rng, ticker)?;
        // The weights bound the ball as they do the graph, but they are only estimates.
        if ball.iter().map(|&v| weights[v as usize]).sum::<f64>() < f64::from(cycles) + 1.0 {
            self.resize(1.01);
            return Ok(0);
        }
        ball.sort_unstable();
        let (graph, seed) = (task.graph.induced(&ball, index), self.rng.u64(..));
        let attempt = |ticker: &mut Ticker<'_>| find(task, &graph, cycles + 1, seed, ticker);
        let answer = ticker.at_most(PATIENCE * ball.len() as u64, attempt)?;
        task.pipeline.count("neighborhoods", 1);
        self.resize(match answer {
            None => 0.8,
            Some(None) => 1.05,
            Some(Some(_)) => 1.0,
        });
        let Some(Some(better)) = answer else { return Ok(0) };
        tiling.replace(&ball, &better);
        Ok(better.len() as u32 - cycles)
    }

    fn resize(&mut self, factor: f64) {
        self.size = (self.size * factor).clamp(SIZES[0], SIZES[1]);
    }

    /// Mostly a free vertex that the LP would have used.
    fn pick_centre(
        &mut self,
        tiling: &Tiling,
        weights: &[f64],
        ticker: &mut Ticker<'_>,
    ) -> Result<Vertex, Interrupted> {
        loop {
            ticker.tick(2)?;
            let v = self.rng.usize(..weights.len());
            if self.rng.f64() < if tiling.owners[v] == NONE { weights[v].max(1e-3) } else { 1e-3 } {
                return Ok(v as Vertex);
            }
        }
    }
}

/// A packing of `graph` with at least `goal` cycles, if there is one.
fn find(
    task: &Task<'_>,
    graph: &CompactGraph,
    goal: u32,
    seed: u64,
    ticker: &mut Ticker<'_>,
) -> Result<Option<Packing>, Interrupted> {
    ticker.tick(100 * graph.edge_count())?;
    let kernel = reduce(graph, Rules::LOCAL, &task.budget)?;
    let board = Board::new(kernel.graph(), Some(goal.saturating_sub(kernel.taken())));
    if !board.is_settled() {
        let budget = board.within(&task.budget);
        let mut part = task.on(kernel.graph(), &board).for_worker(&budget, 1);
        part.settings.seed = seed;
        let mut own = budget.ticker().limited(ticker.left());
        // This ends only by interruption, which settling the board is too.
        let _ = Root::new(&part).run(&part, u64::MAX, &mut own);
        let ending = ticker.tick(own.spent() as usize);
        if !board.is_settled() {
            return ending.and(Err(Interrupted));
        }
    }
    Ok((kernel.taken() + board.lower() >= goal).then(|| kernel.lift(&board.into_packing())))
}

impl Tiling {
    fn new(vertex_count: usize, packing: &Packing) -> Self {
        let mut tiling = Self { cycles: packing.clone(), owners: list![NONE; vertex_count] };
        tiling.claim_from(0);
        tiling
    }

    fn claim_from(&mut self, first: usize) {
        for owner in first..self.cycles.len() {
            self.cycles.cycle(owner).iter().for_each(|&v| self.owners[v as usize] = owner as u32);
        }
    }

    /// Puts a packing of the subgraph on `ball` in place of the cycles there.
    fn replace(&mut self, ball: &[Vertex], packing: &Packing) {
        let first = self.cycles.len();
        self.cycles.append_renamed(packing, ball);
        ball.iter().for_each(|&v| self.owners[v as usize] = NONE);
        self.claim_from(first);
    }

    fn packing(&self) -> Packing {
        let mut packing = Packing::new();
        let live = (0..).zip(self.cycles.iter()).filter(|(owner, cycle)| self.owners[cycle[0] as usize] == *owner);
        live.for_each(|(_, cycle)| packing.push(cycle));
        packing
    }

    /// About `size` vertices around `centre`, and the number of cycles among them. `marks` is all
    /// `NONE`, and is left so.
    fn ball(
        &self,
        graph: &CompactGraph,
        centre: Vertex,
        size: usize,
        marks: &mut [u32],
        rng: &mut Rng,
        ticker: &mut Ticker<'_>,
    ) -> Result<(List<Vertex>, u32), Interrupted> {
        let (mut ball, mut cycles, mut frontier, mut work) = (List::new(), 0, list![centre], 0);
        // A random order gives each ball another shape, and favours vertices with many edges into it.
        while !frontier.is_empty() && ball.len() < size.max(1) {
            let v = frontier.swap_remove(rng.usize(..frontier.len()));
            if marks[v as usize] == NONE {
                let owner = self.owners[v as usize];
                cycles += u32::from(owner != NONE);
                for &u in self.cycles.get(owner as usize).unwrap_or(&[v]) {
                    marks[u as usize] = 0;
                    ball.push(u);
                    frontier.extend(graph.neighbors(u).iter().copied().filter(|&w| marks[w as usize] == NONE));
                    work += 8 + 2 * graph.degree(u);
                }
            }
        }
        ball.iter().for_each(|&v| marks[v as usize] = NONE);
        ticker.tick(work).map(|()| (ball, cycles))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::Budget;
    use crate::testing::{brute_force, compact, generate, with_task};

    #[test]
    fn one_ball_is_solved_exactly() {
        for sample in generate::multigraphs(11, 400, 11) {
            let (graph, maximum) = (compact(&sample), brute_force::maximum(&sample));
            with_task(&graph, None, |task| {
                let ask = |goal| find(&task, &graph, goal, 1, &mut Budget::UNLIMITED.ticker()).unwrap();
                let best = ask(maximum).unwrap();
                brute_force::assert_packing(&sample, best.iter());
                assert_eq!((best.len() as u32, ask(maximum + 1)), (maximum, None), "{sample:?}");
            });
        }
    }

    #[test]
    fn balls_turn_a_shifted_tiling_into_the_best() {
        let (sample, mut shifted) = (generate::grid(2, 60), Packing::new());
        (0..20).for_each(|i| shifted.push(&[3 * i, 3 * i + 1, 3 * i + 61, 3 * i + 60]));
        brute_force::assert_packing(&sample, shifted.iter());
        with_task(&compact(&sample), None, |task| {
            task.board.adopt(shifted);
            task.board.prove(30);
            // Reaching the bound ends the budget.
            let _ = Neighborhoods::new(1).run(&task, &[0.25; 120], 1 << 22);
            brute_force::assert_packing(&sample, task.board.packing().iter());
            assert!(task.board.lower() >= 29, "{}", task.board.lower());
        });
    }
}
