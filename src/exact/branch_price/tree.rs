//! The search tree: is there a packing of `goal` cycles?
//!
//! Each node is a plain graph. It is reduced and split, its smaller components are solved on the
//! spot, and the largest goes on with the LP of its parent. The tree lives on a stack of its own,
//! so it can pause between nodes; the calls for smaller components nest only log n deep.

use super::branch::Branch;
use super::cover::Cover;
use super::warm::Warm;
use crate::bound::relaxation::Relaxation;
use crate::graph::{CompactGraph, Kernel, NONE, Packing, Vertex};
use crate::reduce::{Rules, reduce};
use crate::runtime::{Interrupted, List, Ticker};
use crate::stage::{Board, Task};

/// How a node came from its parent.
struct Link {
    branch: Branch,
    kernel: Kernel,
    /// The kernel's names for the vertices of the node.
    vertices: List<Vertex>,
    /// Maximum packings of the kernel's other components.
    aside: Packing,
}

impl Link {
    fn lift(&self, parent: &CompactGraph, packing: &Packing) -> Packing {
        let mut whole = self.aside.clone();
        whole.append_renamed(packing, &self.vertices);
        self.branch.lift(parent, self.kernel.lift(&whole))
    }
}

/// A node that the LP left open.
struct Node {
    graph: CompactGraph,
    goal: u32,
    warm: Warm,
    /// The branches still to try, last first.
    branches: List<Branch>,
    link: Option<Link>,
}

/// What the LP says of a node.
enum Verdict {
    Found(Packing),
    Refuted,
    Open,
}

/// Which shortcuts the nodes may take. Tests turn them off, to reach what lies behind.
#[derive(Clone, Copy)]
pub(super) struct Shortcuts {
    pub(super) rules: Rules,
    pub(super) cuts: bool,
    pub(super) enumeration: bool,
    pub(super) heuristics: bool,
}

impl Shortcuts {
    pub(super) const ALL: Self = Self { rules: Rules::LOCAL, cuts: true, enumeration: true, heuristics: true };
}

pub(super) struct Tree {
    stack: List<Node>,
    shortcuts: Shortcuts,
    nodes: u64,
    /// Enumeration is tried less often while it keeps failing.
    enumeration_credit: i64,
}

impl Tree {
    pub(super) fn new(graph: &CompactGraph, relaxation: &Relaxation, goal: u32, shortcuts: Shortcuts) -> Self {
        let mut tree = Self { stack: List::new(), shortcuts, nodes: 0, enumeration_credit: 0 };
        tree.push(graph.clone(), relaxation, goal, None);
        tree
    }

    fn push(&mut self, graph: CompactGraph, relaxation: &Relaxation, goal: u32, link: Option<Link>) {
        let branch = Branch::candidates(&graph, &relaxation.master, &relaxation.vertex_weights())[0];
        self.stack.push(Node {
            graph,
            goal,
            warm: Warm::of(relaxation),
            branches: list![branch.opposite(), branch],
            link,
        });
    }

    /// Searches for about `work`. Returns `None` if that was not enough, and otherwise a packing
    /// of at least `goal` cycles if there is one.
    pub(super) fn search(
        &mut self,
        task: &Task<'_>,
        work: u64,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<Option<Packing>>, Interrupted> {
        let pause = ticker.spent().saturating_add(work);
        while let Some(node) = self.stack.last_mut() {
            if ticker.spent() >= pause {
                return Ok(None);
            }
            let Some(branch) = node.branches.pop() else {
                self.stack.pop();
                continue;
            };
            self.nodes += 1;
            task.pipeline.count("branch_nodes", 1);
            if let Some(mut packing) = self.visit(task, branch, ticker)? {
                for pair in self.stack.windows(2).rev() {
                    packing = pair[1].link.as_ref().expect("only the root has no link").lift(&pair[0].graph, &packing);
                }
                return Ok(Some(Some(packing)));
            }
        }
        Ok(Some(None))
    }

    /// Takes `branch` at the last node. Returns a packing of that node if this reaches its goal.
    fn visit(
        &mut self,
        task: &Task<'_>,
        branch: Branch,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<Packing>, Interrupted> {
        let parent = self.stack.last().expect("the node that branches");
        ticker.tick(100 * parent.graph.edge_count())?;
        let kernel = reduce(&branch.apply(&parent.graph), self.shortcuts.rules, &task.budget)?;
        let mut components = kernel.graph().components(&task.budget)?;
        components.sort_unstable_by_key(|component| (component.graph.vertex_count(), component.vertices[0]));
        let (largest, mut aside) = (components.pop(), Packing::new());
        for component in &components {
            task.pipeline.count("branch_splits", 1);
            let board = Board::new(&component.graph, None);
            super::maximize(&task.on(&component.graph, &board).for_worker(&task.budget, 1), self.shortcuts, ticker)?;
            aside.append_renamed(&board.into_packing(), &component.vertices);
        }
        let goal = parent.goal.saturating_sub(kernel.taken() + aside.len() as u32);
        let mut link = Link { branch, kernel, vertices: List::new(), aside };
        if goal == 0 {
            return Ok(Some(link.lift(&parent.graph, &Packing::new())));
        }
        let Some(largest) = largest else { return Ok(None) };
        link.vertices = largest.vertices;
        let mut names = list![NONE; parent.graph.vertex_count()];
        link.vertices.iter().zip(0..).for_each(|(&v, name)| names[link.kernel.origin(v) as usize] = name);
        names[branch.edge[1] as usize] = names[branch.rename(branch.edge[1]) as usize];
        let mut relaxation = parent.warm.start(&largest.graph, &names, task.seed() ^ self.nodes, ticker)?;
        Ok(match self.evaluate(task, &largest.graph, &mut relaxation, goal, ticker)? {
            Verdict::Found(packing) => Some(link.lift(&self.stack[self.stack.len() - 1].graph, &packing)),
            Verdict::Refuted => None,
            Verdict::Open => {
                self.push(largest.graph, &relaxation, goal, Some(link));
                None
            }
        })
    }

    fn evaluate(
        &mut self,
        task: &Task<'_>,
        graph: &CompactGraph,
        relaxation: &mut Relaxation,
        goal: u32,
        ticker: &mut Ticker<'_>,
    ) -> Result<Verdict, Interrupted> {
        let (began, mut previous) = (ticker.spent(), f64::INFINITY);
        loop {
            relaxation.converge(graph, goal, 0.1, ticker)?;
            if relaxation.bound() < goal {
                return Ok(Verdict::Refuted);
            }
            let (rounded, reached) = (relaxation.master.round(), relaxation.master.objective());
            if rounded.len() >= goal as usize {
                return Ok(Verdict::Found(rounded));
            }
            // Cutting goes on while a few more rounds like the last would close the node.
            let promising = previous - reached > 0.15 * (reached - f64::from(goal)) + 1e-3;
            if !(self.shortcuts.cuts && promising) || relaxation.cut(0, ticker)? == 0 {
                break;
            }
            previous = reached;
        }
        let spent = (ticker.spent() - began) as i64;
        self.enumeration_credit += spent / 4;
        if self.shortcuts.enumeration && self.enumeration_credit > 0 {
            let before = ticker.spent();
            let attempt = |ticker: &mut Ticker<'_>| {
                Cover::new(graph, relaxation.dual(), goal, 50_000, ticker)?.search(graph, ticker)
            };
            if let Some(packing) = ticker.at_most(4 * spent as u64, attempt)? {
                task.pipeline.count("enumerations", 1);
                self.enumeration_credit += 4 * spent;
                return Ok(packing.map_or(Verdict::Refuted, Verdict::Found));
            }
            self.enumeration_credit -= (ticker.spent() - before) as i64;
        }
        relaxation.master.solve(ticker)?;
        Ok(Verdict::Open)
    }
}
