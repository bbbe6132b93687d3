//! The schedule of branch, cut and price on one graph.
//!
//! No one method is best everywhere, so they take turns, each with more work every round: cuts
//! close sparse graphs, dives and annealing find the packing, enumeration suits cages, and the tree
//! is sure to end. The two searches ask whether the bound itself can be reached, since the gap is
//! then smallest, and a no improves the bound.

use super::cover::Cover;
use super::dive::dive;
use super::tree::{Shortcuts, Tree};
use crate::bound::relaxation::{Relaxation, env};
use crate::bound::root::{self, Cutting};
use crate::graph::Packing;
use crate::heuristic::LocalSearch;
use crate::runtime::{Interrupted, Ticker};
use crate::stage::Task;

/// The most cycles that enumeration lists.
const MOST_LISTED: usize = 400_000;

struct Root<'a> {
    task: &'a Task<'a>,
    shortcuts: Shortcuts,
    relaxation: Relaxation,
    cutting: Cutting,
    annealing: LocalSearch,
    /// The bound that `cover` and `tree` are asking about.
    asked: u32,
    cover: Option<Cover>,
    tree: Option<Tree>,
}

/// Settles the task's board. The graph has a vertex and no loop.
pub(super) fn run(task: &Task<'_>, shortcuts: Shortcuts, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
    let mut relaxation = root::take_relaxation(task);
    root::converge(task, &mut relaxation, ticker)?;
    let annealing = LocalSearch::new(task.graph, &task.board.packing(), task.seed().wrapping_add(1));
    let mut root =
        Root { task, shortcuts, relaxation, cutting: Cutting::default(), annealing, asked: 0, cover: None, tree: None };
    let mut work = (env("W0", 500.0) as u64) * (task.graph.edge_count() + task.graph.vertex_count()) as u64;
    let began = std::time::Instant::now();
    for round in 0.. {
        let steps: [(&str, bool, Step<'_>); 5] = [
            ("anneal", shortcuts.heuristics, Root::anneal),
            ("cut", shortcuts.cuts, Root::cut),
            ("dive", shortcuts.heuristics, Root::dive),
            ("enumerate", shortcuts.enumeration, Root::enumerate),
            ("branch", round >= env("TREE", 3.0) as u32 || !shortcuts.cuts, Root::branch),
        ];
        for (name, _, step) in steps.into_iter().filter(|&(_, wanted, _)| wanted) {
            task.budget.check()?;
            let before = ticker.spent();
            let ending = step(&mut root, work, ticker);
            if env("TRACE", 0.0) > 0.0 {
                eprintln!(
                    "{:.3} r{round} {name} work {} n {} m {} [{}, {}] lp {:.3} dual {:.3} cuts {} cols {} frac {}",
                    began.elapsed().as_secs_f64(),
                    (ticker.spent() - before) / 1000,
                    task.graph.vertex_count(),
                    task.graph.edge_count(),
                    task.board.lower(),
                    task.board.upper(),
                    root.relaxation.master.objective(),
                    root.relaxation.dual().value(),
                    root.relaxation.master.cuts().len(),
                    root.relaxation.master.columns().len(),
                    root.relaxation.master.fractional().count()
                );
            }
            ending?;
        }
        work = work.saturating_mul(2).min(1 << 28);
    }
    Ok(())
}

type Step<'a> = fn(&mut Root<'a>, u64, &mut Ticker<'_>) -> Result<(), Interrupted>;

impl Root<'_> {
    fn anneal(&mut self, work: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        self.annealing.set_weights(&self.relaxation.vertex_weights());
        self.annealing.run(self.task, work);
        ticker.tick(work as usize)
    }

    fn cut(&mut self, work: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        self.cutting.run(self.task, &mut self.relaxation, work.saturating_mul(4), ticker)
    }

    fn dive(&mut self, work: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (board, pause) = (self.task.board, ticker.spent() + work);
        while ticker.spent() < pause {
            let goal = board.upper().min(board.goal() + self.relaxation.rng.u32(..2));
            let packing = dive(self.task.graph, &mut self.relaxation, goal, 8, ticker)?;
            if board.offer(&packing) {
                self.annealing.restart(&packing);
            }
            ticker.tick(1000)?;
        }
        Ok(())
    }

    /// The number of cycles that the searches look for; they start over when it changes.
    fn question(&mut self) -> u32 {
        let board = self.task.board;
        let asked = board.target().unwrap_or(u32::MAX).min(board.upper()).max(1);
        if std::mem::replace(&mut self.asked, asked) != asked {
            (self.cover, self.tree) = (None, None);
        }
        asked
    }

    fn answer(&mut self, packing: Option<Packing>) {
        match packing {
            Some(packing) => self.task.board.adopt(packing),
            None => self.task.board.prove(self.asked - 1),
        };
    }

    fn enumerate(&mut self, work: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (goal, mut attempt) = (self.question(), self.task.budget.ticker().limited(work));
        if self.cover.is_none() {
            self.cover = Cover::new(self.task.graph, self.relaxation.dual(), goal, MOST_LISTED, &mut attempt).ok();
        }
        let ending = self.cover.as_mut().map(|cover| cover.search(&mut attempt));
        if env("TRACE", 0.0) > 0.0 {
            eprintln!("  cover {:?}", self.cover.as_ref().map(|c| (c.len(), c.progress())));
        }
        if let Some(Ok(packing)) = ending {
            self.task.pipeline.count("enumerations", 1);
            self.answer(packing);
        }
        ticker.tick(attempt.spent() as usize)
    }

    fn branch(&mut self, work: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let goal = self.question();
        self.relaxation.master.solve(ticker)?;
        let tree = self.tree.get_or_insert_with(|| Tree::new(self.task.graph, &self.relaxation, goal, self.shortcuts));
        if let Some(packing) = tree.search(self.task, work.saturating_mul(2), ticker)? {
            self.answer(packing);
        }
        Ok(())
    }
}
