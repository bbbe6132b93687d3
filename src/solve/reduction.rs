//! Reduction as a call of its own, for callers who solve the kernel by other means.

use crate::error::Result;
use crate::exact::bitset;
use crate::graph::{CompactGraph, Graph, Packing};
use crate::reduce::{Kernel, Rules, reduce_with};
use crate::runtime::{Budget, memory};
use crate::verify;

/// Applies all rules, with no limit.
pub(super) fn kernelize(graph: &CompactGraph) -> Result<Kernel> {
    Ok(reduce_with(graph, Rules::All, Some(bitset::maximum), &Budget::UNLIMITED)?)
}

/// A graph shrunk by all reduction rules, with the way back.
///
/// The most disjoint cycles in the input are [`taken`](Self::taken) plus the most in the
/// [`kernel`](Self::kernel). A reduction does not borrow its input.
///
/// ```
/// use cyclepack::{Graph, Reduction, Solver};
///
/// let graph = Graph::from_edges(5, [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 3)])?;
/// let reduction = Reduction::new(&graph)?;
/// let solution = Solver::new().solve(reduction.kernel())?;
/// assert_eq!(reduction.lift(solution.packing())?.len(), 2);
/// # Ok::<(), cyclepack::Error>(())
/// ```
#[derive(Debug)]
pub struct Reduction {
    kernel: Kernel,
    graph: Graph,
}

impl Reduction {
    /// Reduces `graph`, in close to linear time. Fails only for want of memory.
    pub fn new(graph: &Graph) -> Result<Self> {
        memory::guard(|| {
            let kernel = kernelize(&CompactGraph::from_graph(graph)?)?;
            let edges = kernel.graph().compact().edges().map(|[u, v]| (u, v));
            Ok(Self { graph: Graph::from_edges(kernel.graph().vertex_count() as u32, edges)?, kernel })
        })?
    }

    /// What is left, with vertices and edges numbered anew. It has no loop, no three parallel
    /// edges and no vertex of degree below 3. Later versions may leave less.
    pub fn kernel(&self) -> &Graph {
        &self.graph
    }

    /// The number of cycles that the rules have packed.
    pub fn taken(&self) -> u32 {
        self.kernel.taken()
    }

    /// Turns any packing of the kernel into one of the input that has [`taken`](Self::taken) more
    /// cycles, in an order of their own. Fails with
    /// [`Error::Verification`](crate::Error::Verification) if `packing` is not one of the kernel.
    pub fn lift(&self, packing: &Packing) -> Result<Packing> {
        verify::check_packing(&self.graph, packing, |v| v.to_string())?;
        Ok(memory::guard(|| self.kernel.lift(packing))?)
    }
}
