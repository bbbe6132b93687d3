//! One check from end to end: the problem, the parts, the pieces step by step, and the sum of their bounds.

use super::piece::Pieces;
use super::{Certificate, Claim, Step, parts};
use crate::error::{Error, Result};
use crate::graph::{Constraints, Decimal, Graph, Measure, Problem, Vertex};
use crate::runtime::{Budget, Ticker, memory};

/// Checks that `certificate` holds for `graph`, and returns the upper bound that it proves.
///
/// The check uses integers alone, and nothing of the solver. If a cycle is too cheap, the
/// [`Error::Verification`] lists it, calling each vertex `name(vertex)`. A file can be made to take
/// exponential time, so give one from a stranger to [`Solver::check_certificate`](crate::Solver::check_certificate), which
/// has a time limit and takes objectives too.
///
/// ```
/// use cyclepack::{Graph, Solver, verify};
///
/// let mut graph = Graph::from_edges(5, [(0, 1), (1, 2), (2, 0), (3, 4)])?;
/// let solution = Solver::new().set_certify(true).solve(&graph)?;
/// let certificate = solution.certificate().expect("it was asked for");
/// assert_eq!(verify::check_certificate(&graph, certificate, |v| v.to_string()), Ok(1));
///
/// graph.add_edge(3, 4)?;
/// assert!(verify::check_certificate(&graph, certificate, |v| v.to_string()).is_err());
/// # Ok::<(), cyclepack::Error>(())
/// ```
pub fn check_certificate(graph: &Graph, certificate: &Certificate, name: impl Fn(Vertex) -> String) -> Result<u32> {
    check_certificate_under(graph, Constraints::default(), certificate, name)
}

/// As [`check_certificate`], with a length cap or for edge-disjoint cycles. Both refuse a certificate that was made
/// for any other problem, even one whose bound would hold.
pub fn check_certificate_under(
    graph: &Graph,
    constraints: Constraints,
    certificate: &Certificate,
    name: impl Fn(Vertex) -> String,
) -> Result<u32> {
    let check = Check::new(Problem { graph, constraints }, &[Measure::CYCLES], &name, &Budget::UNLIMITED);
    memory::guard(|| check.whole(certificate))?.map(|_| certificate.upper_bound())
}

/// It takes the steps of a certificate one at a time, so those need never be in memory together.
pub(crate) struct Check<'a> {
    problem: Problem<'a>,
    measures: &'a [Measure<'a>],
    name: &'a dyn Fn(Vertex) -> String,
    ticker: Ticker<'a>,
    pieces: Option<Pieces<'a>>,
}

impl<'a> Check<'a> {
    pub(crate) fn new(
        problem: Problem<'a>,
        measures: &'a [Measure<'a>],
        name: &'a dyn Fn(Vertex) -> String,
        budget: &Budget<'a>,
    ) -> Self {
        Self { problem, measures, name, ticker: budget.ticker(), pieces: None }
    }

    pub(crate) fn whole(mut self, certificate: &Certificate) -> Result<Vec<Decimal>> {
        self.begin(certificate, certificate.steps.size() > 0)?;
        certificate.steps.try_for_each(|step| self.step(step))?;
        self.finish(certificate)
    }

    /// Checks all of `head` but its steps.
    pub(crate) fn begin(&mut self, head: &Certificate, has_steps: bool) -> Result<()> {
        self.ticker.budget().check()?;
        if let Some(cause) = head.claim.mismatch(&Claim::of(self.problem, self.measures)) {
            return Err(Error::Verification(cause));
        }
        let is_count = head.claim.objectives.is_empty();
        if is_count {
            parts::check(self.problem, head, !has_steps, self.name, &mut self.ticker)?;
        }
        if has_steps || !is_count {
            let measures = if is_count { &[] } else { &self.measures[..head.bounds.len()] };
            self.pieces = Some(Pieces::new(self.problem, measures, head, self.name, &mut self.ticker)?);
        }
        Ok(())
    }

    pub(crate) fn step(&mut self, step: Step<'_>) -> Result<()> {
        self.ticker.tick(10 + step.nodes.len())?;
        self.pieces.as_mut().expect("it has been told of the steps").step(step, &mut self.ticker)
    }

    /// The bounds that have been proved.
    pub(crate) fn finish(mut self, head: &Certificate) -> Result<Vec<Decimal>> {
        let mut sums = self.pieces.take().map_or(Ok(vec![0]), |pieces| pieces.finish(&mut self.ticker))?;
        sums[0] = sums[0].saturating_add_unsigned(head.implied_bound());
        match head.bounds.iter().zip(sums).find(|&(&claimed, implied)| implied != claimed.into()) {
            None => Ok(head.bounds()),
            Some((claimed, implied)) => Err(Error::Verification(format!(
                "the certificate claims the bound {claimed}, but its prices give {implied}"
            ))),
        }
    }
}
