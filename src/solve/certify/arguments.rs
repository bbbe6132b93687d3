//! What has been found that bounds each part, and the plainest of it that reaches the part's bound.

use std::sync::{Arc, Mutex};

use super::super::auto;
use crate::bound::counting::counting_bound;
use crate::bound::girth::girth_prices;
use crate::cycles::dual::Dual;
use crate::cycles::oracle::pricing;
use crate::error::{Error, Result};
use crate::exact::branch_price::reasons::Reasons;
use crate::graph::Network;
use crate::runtime::parallel::lock;
use crate::runtime::{Budget, List, Switch, Switches, parallel};
use crate::search::Portfolio;
use crate::stage::{Context, Split};
use crate::verify::{Keyword, Steps};

/// A denominator up to this, such as the length of the shortest cycle, says more than a smaller one would.
const SMALL_ENOUGH: u64 = 16;
/// Denominators are tried one by one up to this, as far as so much work lasts. Nobody reads the prices of a larger part.
const MOST_TRIED: u64 = 120;
const TRYING_WORK: u64 = 200_000;
/// The part of a unit by which a price may be rounded down, since the LP's are not exact. Pricing must then show that they
/// still hold. It gets so many tries, and so much work for each.
const NOISE: f64 = 0.1;
const MOST_DOUBTS: u32 = 3;
/// It gets so many more with multipliers, since nothing but pricing shows that rounded ones hold.
const RANKED_DOUBTS: u32 = 9;
const PRICING_WORK: u64 = 1_000_000;
/// Elements in a line of a piece's list.
const LINE_LENGTH: usize = 20;

/// How far the pass goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::solve) enum Scope {
    /// Until prices and cuts gain no more.
    Prices,
    /// Until the question is answered, with reasons.
    Answer,
    /// The same for a question whose answer is known.
    Reasons,
}

/// `switches` for a search that keeps its reasons. The bitset search has none, and merged junctions are no paths of the input.
pub(super) fn with_reasons(switches: &Switches) -> Switches {
    switches.clone().with(Switch::Reasons, 1).with(Switch::Bitset, 0).with(Switch::JunctionTrees, 0)
}

pub(in crate::solve) struct Arguments {
    pub(in crate::solve) portfolio: Portfolio,
    scope: Scope,
    /// For each part, the first of the prices that need no LP to have reached their bound.
    plain: List<Mutex<Option<Dual>>>,
}

/// The proof of a bound for one part.
pub(super) enum Argument {
    Prices(Dual),
    Cases(Arc<Reasons>),
}

impl Arguments {
    /// It has the prices that prove the bound with which each board began.
    pub(in crate::solve) fn new(split: &Split<'_>, scope: Scope, seed: u64) -> Self {
        let (portfolio, plain) =
            (Portfolio::new(split.parts.len(), seed), split.parts.iter().map(|_| Mutex::default()).collect());
        let mut arguments = Self { portfolio, scope, plain };
        for (index, part) in split.parts.iter().enumerate() {
            arguments.offer_plain(split, index, Dual::uniform(&part.graph));
            if scope == Scope::Reasons {
                arguments.portfolio.claim(index, i64::MIN);
            }
        }
        arguments
    }

    /// Of two with one bound the earlier is the plainer, unless the later is a feedback set.
    fn offer_plain(&self, split: &Split<'_>, index: usize, dual: Dual) {
        self.portfolio.offer_proof(index, &dual);
        split.parts[index].board.prove(dual.bound());
        let known = &mut *lock(&self.plain[index]);
        if known.as_ref().is_none_or(|known| dual.bound() < known.bound() + i64::from(dual.denominator == 1)) {
            *known = Some(dual);
        }
    }

    /// Where only cycles count: prices by the lengths of cycles, a feedback set, and the bound by counting, which has no reason.
    pub(super) fn find_plain(&mut self, split: &Split<'_>, context: &Context<'_>) -> Result<()> {
        let counts = Mutex::new(List::new());
        parallel::for_each(context.settings.threads, split.parts.len(), &context.budget, |index, budget| {
            let part = &split.parts[index];
            budget.check()?;
            self.offer_plain(split, index, girth_prices(&part.graph, budget)?);
            if part.graph.as_compact().is_some() {
                auto::find_feedback_set(part, context.within(budget))?;
            }
            if let Some(set) = part.feedback_set.get() {
                let mut prices = list![0; part.graph.vertex_count()];
                set.iter().for_each(|&v| prices[v as usize] = 1);
                self.offer_plain(split, index, Dual::counting(1, prices, List::new()));
            }
            if self.scope == Scope::Answer && !part.board.is_settled() {
                let bound = counting_bound(&part.graph, budget)?;
                lock(&counts).push((index, bound));
            }
            Ok::<_, Error>(())
        })?;
        lock(&counts).iter().for_each(|&(index, bound)| self.portfolio.claim(index, bound));
        Ok(())
    }

    /// Once the search has ended, the bounds without reasons count too.
    pub(in crate::solve) fn post_claims(&self, split: &Split<'_>) {
        for (index, part) in split.parts.iter().enumerate().filter(|_| self.scope == Scope::Answer) {
            part.board.prove(self.portfolio.claimed(index));
        }
    }

    /// The best for the part at `index`, which is `graph`.
    pub(super) fn best(&self, index: usize, graph: &Network, budget: &Budget<'_>) -> Argument {
        let plain = lock(&self.plain[index]).take().expect("each part has prices");
        let prices =
            self.portfolio.proof(index).filter(|own| own.bound() < plain.bound()).map_or(plain, Arc::unwrap_or_clone);
        match self.portfolio.reasons(index).filter(|reasons| reasons.bound() < prices.bound()) {
            Some(reasons) => Argument::Cases(reasons),
            None => Argument::Prices(smallest(prices.reduced(), graph, budget).reduced()),
        }
    }
}

/// Prices with the bound of `dual`, over the smallest denominator that it finds.
fn smallest(dual: Dual, graph: &Network, budget: &Budget<'_>) -> Dual {
    let size = dual.prices.len() + dual.cuts.iter().map(|(cut, _)| cut.members.len()).sum::<usize>();
    let (is_kept, is_ranked) = (dual.denominator <= SMALL_ENOUGH, dual.multipliers.iter().any(|&own| own > 0));
    let most = if is_kept { 0 } else { MOST_TRIED.min(TRYING_WORK / size as u64) };
    let (bound, mut doubts) = (dual.bound(), 0);
    for denominator in 1..most.min(dual.denominator) {
        let near = dual.over(denominator, NOISE / denominator as f64);
        if near.bound() > bound {
            continue;
        }
        let sure = dual.over(denominator, 0.0);
        if !is_ranked && sure.bound() <= bound {
            return sure;
        }
        doubts += 1;
        if let Some(mended) = (doubts <= MOST_DOUBTS + u32::from(is_ranked) * RANKED_DOUBTS)
            .then(|| mend(near, graph, budget))
            .flatten()
            .filter(|own| own.bound() <= bound)
        {
            return mended;
        }
    }
    if is_kept { dual } else { dual.refuting(bound + 1) }
}

/// `dual`, raised until it holds.
fn mend(dual: Dual, graph: &Network, budget: &Budget<'_>) -> Option<Dual> {
    let mut pricer = pricing(graph, &dual);
    pricer.begin(graph, dual, graph.vertices().collect());
    let ending = budget.ticker().limited(PRICING_WORK).without_pauses(|ticker| pricer.price(graph, ticker));
    ending.ok()?.1.filter(|mended| mended.denominator > 0)
}

impl Argument {
    pub(super) fn bound(&self) -> i64 {
        match self {
            Self::Prices(dual) => dual.bound(),
            Self::Cases(reasons) => reasons.bound(),
        }
    }

    /// Adds it to the `steps` of a piece, with each vertex under its `name`.
    pub(super) fn write(&self, steps: &mut Steps, name: impl Fn(u32) -> u32) {
        steps.push(Keyword::AtMost, &[self.bound()], &[]);
        match self {
            Self::Prices(dual) => {
                steps.append(&dual.steps(), name);
                steps.push(Keyword::Qed, &[], &[]);
            }
            Self::Cases(reasons) => reasons.write(steps, name),
        }
    }
}

/// Begins a piece on `elements`.
pub(super) fn begin_piece(steps: &mut Steps, elements: &[u32]) {
    steps.push(Keyword::Piece, &[], &[]);
    elements.chunks(LINE_LENGTH).for_each(|line| steps.push(Keyword::On, &[], line));
}
