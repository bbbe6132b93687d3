//! The schedule of branch, cut and price on one graph.
//!
//! No one method is best everywhere, so they take turns: cuts close sparse graphs, dives and
//! annealing find the packing, enumeration suits cages, and the tree is sure to end. The next turn
//! goes to the method that is furthest behind its share of the work, and shares follow success.
//! The two searches ask whether the bound itself can be reached, since the gap is then smallest,
//! and a no improves the bound.

use super::cover::Cover;
use super::dive::dive;
use super::tree::{Shortcuts, Tree};
use crate::bound::relaxation::Relaxation;
use crate::bound::root::{self, Cutting};
use crate::graph::Packing;
use crate::heuristic::LocalSearch;
use crate::runtime::{Interrupted, List, Ticker};
use crate::stage::Task;

/// The most cycles that enumeration lists.
const MOST_LISTED: usize = 400_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    Anneal,
    Enumerate,
    Cut,
    Dive,
    Branch,
}

/// A method and the work that it has had, divided by its share at the time.
struct Account {
    method: Method,
    charged: f64,
}

/// The search on the graph of one task, which has a vertex and no loop.
pub(crate) struct Root {
    shortcuts: Shortcuts,
    relaxation: Relaxation,
    converged: bool,
    accounts: Vec<Account>,
    /// All work so far; turns grow with it.
    spent: u64,
    cutting: Cutting,
    annealing: LocalSearch,
    failed_dives: u32,
    /// The bound that `cover` and `tree` are asking about.
    asked: u32,
    cover: Option<Cover>,
    tree: Option<Tree>,
}

impl Root {
    pub(crate) fn new(task: &Task<'_>) -> Self {
        Self::with(task, Shortcuts::ALL)
    }

    pub(super) fn with(task: &Task<'_>, shortcuts: Shortcuts) -> Self {
        let methods = [
            (Method::Anneal, shortcuts.heuristics),
            (Method::Enumerate, shortcuts.enumeration),
            (Method::Cut, shortcuts.cuts),
            (Method::Dive, shortcuts.heuristics),
            (Method::Branch, true),
        ];
        let account = |(method, wanted): (Method, bool)| wanted.then_some(Account { method, charged: 0.0 });
        Self {
            shortcuts,
            relaxation: root::take_relaxation(task),
            converged: false,
            accounts: methods.into_iter().filter_map(account).collect(),
            spent: 0,
            cutting: Cutting::default(),
            annealing: LocalSearch::new(task.graph, &task.board.packing(), task.seed().wrapping_add(1)),
            failed_dives: 0,
            asked: 0,
            cover: None,
            tree: None,
        }
    }

    /// Takes turns for about `work`. Fails when the budget ends, as it does once the board is settled.
    pub(crate) fn run(&mut self, task: &Task<'_>, work: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let pause = ticker.spent().saturating_add(work);
        while ticker.spent() < pause {
            task.budget.check()?;
            let before = ticker.spent();
            if self.converged {
                self.take_turn(task, ticker)?;
            } else {
                self.converge(task, ticker)?;
            }
            self.spent += ticker.spent() - before;
        }
        Ok(())
    }

    /// What the LP thinks each vertex is worth.
    pub(crate) fn vertex_weights(&self) -> List<f64> {
        self.relaxation.vertex_weights()
    }

    fn turn_length(&self, task: &Task<'_>) -> u64 {
        let size = (task.graph.vertex_count() + task.graph.edge_count()) as u64;
        (200 * size + 50_000).max(self.spent / 16).min(1 << 27)
    }

    /// Works on the first LP, with annealing beside it in case that takes long.
    fn converge(&mut self, task: &Task<'_>, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let work = (self.spent / 2).max(1 << 22);
        self.converged = ticker.at_most(work, |ticker| root::converge(task, &mut self.relaxation, ticker))?.is_some();
        if !self.converged {
            return self.anneal(task, work / 3, ticker);
        }
        // The costly methods wait for the cheap ones. A dive costs more, the more is fractional.
        let lp_work = self.relaxation.work() as f64;
        for account in &mut self.accounts {
            account.charged = match account.method {
                Method::Anneal | Method::Enumerate => 0.0,
                Method::Cut => 0.1 * lp_work,
                Method::Dive => lp_work * self.relaxation.master.fractional().count() as f64 / 200.0,
                Method::Branch => 4.0 * lp_work,
            };
        }
        Ok(())
    }

    fn take_turn(&mut self, task: &Task<'_>, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let behind = |&a: &usize, &b: &usize| self.accounts[a].charged.total_cmp(&self.accounts[b].charged);
        let index = (0..self.accounts.len()).min_by(behind).expect("branching is always allowed");
        let (method, work, before) = (self.accounts[index].method, self.turn_length(task), ticker.spent());
        match method {
            Method::Anneal => self.anneal(task, work, ticker)?,
            Method::Enumerate => self.enumerate(task, work, ticker)?,
            Method::Cut => self.cutting.round(task, &mut self.relaxation, ticker)?,
            Method::Dive => self.dive(task, ticker)?,
            Method::Branch => self.branch(task, work, ticker)?,
        }
        self.accounts[index].charged += (ticker.spent() - before).max(work / 4) as f64 / self.share(method);
        Ok(())
    }

    fn share(&self, method: Method) -> f64 {
        match method {
            Method::Anneal => 2.0,
            Method::Enumerate => match &self.cover {
                None => 0.2,
                Some(cover) if cover.is_within_reach() => 4.0,
                Some(_) => 0.4,
            },
            Method::Cut => self.cutting.promise(),
            Method::Dive => 0.2 + 1.0 / f64::from(1 + self.failed_dives),
            Method::Branch => 1.0,
        }
    }

    fn anneal(&mut self, task: &Task<'_>, work: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        self.annealing.set_weights(&self.relaxation.vertex_weights());
        self.annealing.run(task, work);
        ticker.tick(work as usize)
    }

    fn dive(&mut self, task: &Task<'_>, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        self.relaxation.master.solve(ticker)?;
        let goal = ((self.relaxation.master.objective() + 1e-4) as u32).min(task.board.upper());
        let work = (self.relaxation.work() * 2).max(self.spent / 4) + 1_000_000;
        let packing = dive(task.graph, &mut self.relaxation, goal, work, ticker)?;
        self.failed_dives += 1;
        if task.board.offer(&packing) {
            self.annealing.restart(&packing);
            self.failed_dives = 0;
        }
        Ok(())
    }

    /// The number of cycles that the searches look for; they start over when it changes.
    fn question(&mut self, task: &Task<'_>) -> u32 {
        let asked = task.target().unwrap_or(u32::MAX).min(task.board.upper()).max(1);
        if std::mem::replace(&mut self.asked, asked) != asked {
            (self.cover, self.tree) = (None, None);
        }
        asked
    }

    fn answer(&self, task: &Task<'_>, packing: Option<Packing>) {
        match packing {
            Some(packing) => task.board.adopt(packing),
            None => task.board.prove(self.asked - 1),
        };
    }

    fn enumerate(&mut self, task: &Task<'_>, work: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (goal, dual) = (self.question(task), self.relaxation.dual());
        // A much smaller gap is worth a new list.
        self.cover
            .take_if(|cover| dual.value() - f64::from(goal) < 0.5 * cover.gap() - 0.01 && !cover.is_within_reach());
        let ending = ticker.at_most(work, |ticker| match &mut self.cover {
            Some(cover) => cover.search(task.graph, ticker),
            None => {
                self.cover.insert(Cover::new(task.graph, dual, goal, MOST_LISTED, ticker)?).search(task.graph, ticker)
            }
        })?;
        if let Some(packing) = ending {
            task.pipeline.count("enumerations", 1);
            self.answer(task, packing);
        }
        Ok(())
    }

    fn branch(&mut self, task: &Task<'_>, work: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let goal = self.question(task);
        self.relaxation.master.solve(ticker)?;
        let tree = self.tree.get_or_insert_with(|| Tree::new(task.graph, &self.relaxation, goal, self.shortcuts));
        if let Some(packing) = tree.search(task, work, ticker)? {
            self.answer(task, packing);
        }
        Ok(())
    }
}
