//! Solves the problem without its caps, in polynomial time. That settles it if it has none, and otherwise gives a bound,
//! prices and a packing to start from.

use std::task::{Poll, ready};

use crate::exact::uncapped::{Flow, Matching, Uncapped};
use crate::graph::{Packing, Role};
use crate::runtime::Resumable;
use crate::search::knowledge::Knowledge;
use crate::search::method::{Exhausted, Method, Outlook, Setup, Subject};
use crate::stage::Turn;

/// The work that it expects at least, for each element.
const WORK_PER_ELEMENT: u64 = 3;

/// It understates that by this factor where there is no cap, since pricing is then at its worst, and it ends the search.
const UNCAPPED_FAVOUR: f64 = 10.0;
/// Links on a cycle up to which fine values are far higher without the cap.
const TIGHT_CAP: u32 = 8;

struct Relaxing<S> {
    solver: Option<S>,
    work: u64,
}

pub(in crate::search) fn start_flow(_: Setup) -> Box<dyn Method> {
    Box::new(Relaxing::<Flow> { solver: None, work: 0 })
}

pub(in crate::search) fn start_matching(_: Setup) -> Box<dyn Method> {
    Box::new(Relaxing::<Matching> { solver: None, work: 0 })
}

impl<S: Uncapped> Method for Relaxing<S> {
    fn outlook(&self, subject: &Subject<'_>, _: &Knowledge) -> Outlook {
        let (graph, values) = (subject.graph, subject.graph.valued());
        let is_free = |cap: u32| cap as usize >= graph.node_count();
        let is_uncapped = is_free(values.cycle_cap) && (values.chain_cap == 0 || is_free(values.chain_cap));
        if subject.suits_the_lp() && values.cycle_cap <= TIGHT_CAP && !is_uncapped {
            return Outlook::Modest;
        }
        let work = self.work.max(WORK_PER_ELEMENT * graph.size()) as f64;
        Outlook::Expects { cycles: subject.gap(), work: if is_uncapped { work / UNCAPPED_FAVOUR } else { work } }
    }

    fn step(&mut self, turn: &mut Turn<'_>, _: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        if self.solver.is_none() {
            self.solver = S::new(turn.graph, &mut turn.ticker)?;
        }
        let (graph, Some(solver)) = (turn.graph, &mut self.solver) else { return Poll::Ready(Ok(Exhausted)) };
        let ending = solver.run(graph, &mut turn.ticker);
        self.work += turn.ticker.spent();
        let routes = ready!(ending)?;
        let values = graph.valued();
        // A cycle may lose by its bonus, which the solver has left out.
        let cycles = routes.iter().filter(|route| values.role(route[0]) != Role::Source).count() as i64;
        let sums: Vec<i64> =
            graph.values_of(&routes).iter().zip(&values.of_cycle).map(|(sum, bonus)| sum - cycles * bonus).collect();
        if sums.starts_with(&values.scale.floors) {
            turn.claim(sums[values.scale.floors.len()]);
        }
        if let Some(dual) = solver.dual(graph) {
            knowledge.offer_proof(&dual);
            turn.prove(dual.bound());
            knowledge.offer_guide(dual.value(), || dual.vertex_prices());
        }
        let mut packing = Packing::new();
        routes.iter().filter(|route| values.allows(route) && graph.gains(route)).for_each(|route| packing.push(route));
        turn.adopt(packing);
        Poll::Ready(Ok(Exhausted))
    }
}
