//! The certificate for other objectives: a piece for each component, with a proof for each objective in turn.

use super::super::driver::Driver;
use super::arguments::{Arguments, begin_piece, with_reasons};
use crate::graph::{Measure, Problem, Vertex};
use crate::runtime::{Budget, List, Switch, Switches};
use crate::stage::Split;
use crate::verify::{Certificate, Claim, Steps};

#[derive(Default)]
pub(in crate::solve) struct RankedProof {
    /// The steps of each piece so far.
    pieces: List<Steps>,
    /// One for each objective that has had its pass.
    pub(in crate::solve) bounds: Vec<i64>,
}

impl RankedProof {
    /// `switches` for the passes of so many `objectives`. All must have the same components, so no rule may look at values.
    pub(in crate::solve) fn switches(switches: &Switches, objectives: usize) -> Switches {
        let own = with_reasons(switches);
        if objectives > 1 { own.with(Switch::Unlisted, 0) } else { own }
    }

    /// Adds the proof of the next objective, whose pass has ended.
    pub(in crate::solve) fn add(
        &mut self,
        split: &Split<'_>,
        arguments: &Arguments,
        driver: &Driver<'_>,
        budget: &Budget<'_>,
    ) {
        let (mut pieces, mut bound) = (List::new(), 0);
        for (index, part) in split.parts.iter().enumerate() {
            let name = |v: Vertex| driver.model.element(split.kernel.origin(part.vertices[v as usize]));
            let (mut steps, argument) = (Steps::default(), arguments.best(index, &part.graph, budget));
            match self.pieces.get(index) {
                Some(earlier) => steps.clone_from(earlier),
                None => begin_piece(&mut steps, &part.graph.vertices().map(name).collect::<List<_>>()),
            }
            argument.write(&mut steps, name);
            pieces.push(steps);
            bound += argument.bound();
        }
        self.pieces = pieces;
        self.bounds.push(bound);
    }

    /// There is none if a limit has come before the first pass.
    pub(in crate::solve) fn finish(self, problem: Problem<'_>, measures: &[Measure<'_>]) -> Option<Box<Certificate>> {
        let mut certificate = Certificate::default();
        (certificate.claim, certificate.bounds) = (Claim::of(problem, measures), self.bounds);
        self.pieces.into_iter().for_each(|piece| certificate.steps.append(&piece, |node| node));
        (!certificate.bounds.is_empty()).then(|| certificate.into())
    }
}
