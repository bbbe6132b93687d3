//! A list of cycles, laid out along an order of the vertices.
//!
//! Each cycle is decided on at its first vertex. A vertex is on the *front* from the first such step that could take it to
//! the last, and has one bit of a state for that time.

use std::ops::Range;

use crate::cycles::dual::{Dual, PriceCalculator};
use crate::graph::{Columns, NONE, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

/// A set of vertices of the front.
pub(super) type Front = u128;

/// What a choice takes off the prospects of a state.
#[derive(Clone, Copy, Default)]
pub(super) struct Loss {
    /// What it wastes for certain, in the units of the prices.
    pub(super) waste: i64,
    /// What it wastes if each cut is spread over its vertices, in routes. That proves nothing, but ranks states better.
    pub(super) guess: f32,
}

pub(super) struct Choice {
    pub(super) vertices: Front,
    /// Its values as one number, in which each objective outweighs all later ones.
    pub(super) value: i64,
    pub(super) loss: Loss,
    pub(super) column: u32,
}

/// The cycles that begin at one vertex, and the vertices that leave the front after those.
pub(super) struct Step {
    pub(super) choices: Range<usize>,
    pub(super) leaving: Range<usize>,
}

pub(crate) struct Plan {
    pub(super) steps: List<Step>,
    /// Within a step, the least loss is first.
    pub(super) choices: List<Choice>,
    /// Each with the loss if it is left unused.
    pub(super) leaving: List<(Front, Loss)>,
    /// What may be wasted on the way to the goal.
    pub(super) slack: i64,
    /// Whether no cycle that fits in the slack was left out for want of room on the front.
    pub(super) is_whole: bool,
}

/// The place of each vertex in an order.
pub(crate) struct Order(List<u32>);

impl Order {
    /// `nodes` has every node.
    pub(crate) fn of(nodes: &[Vertex]) -> Self {
        let mut places = list![0; nodes.len()];
        nodes.iter().zip(0..).for_each(|(&v, place)| places[v as usize] = place);
        Self(places)
    }

    fn first(&self, cycle: &[Vertex]) -> u32 {
        cycle.iter().map(|&v| self.0[v as usize]).min().unwrap_or(0)
    }

    /// For each vertex, the first and the last step at which one of the `cycles` can take it.
    fn spans<'a>(&self, cycles: impl Iterator<Item = &'a [Vertex]>) -> List<(u32, u32)> {
        let mut spans = list![(NONE, 0); self.0.len()];
        for cycle in cycles {
            let step = self.first(cycle);
            cycle
                .iter()
                .for_each(|&v| spans[v as usize] = (spans[v as usize].0.min(step), spans[v as usize].1.max(step)));
        }
        spans
    }

    /// The sum of the sizes of the front over all steps.
    pub(crate) fn breadth(&self, columns: &Columns) -> u64 {
        self.spans(columns.iter()).iter().map(|&(first, last)| u64::from(last.saturating_sub(first))).sum()
    }
}

impl Plan {
    /// Seeks the value `goal` or more. `dual` holds for all `columns`. `None` if their values do not fit in one number.
    pub(crate) fn new(
        columns: &Columns,
        order: &Order,
        dual: &Dual,
        goal: i64,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<Self>, Interrupted> {
        let Some(factors) = factors(columns, dual) else { return Ok(None) };
        let (mut calculator, spread, limit) =
            (PriceCalculator::new(dual), dual.vertex_prices(), dual.waste_limit(goal));
        let mut fitting: List<(u32, Loss, u32)> = List::new();
        for (column, number) in columns.columns().zip(0..) {
            ticker.tick(20 + column.vertices.len() * (4 + calculator.work_per_vertex()))?;
            let waste = calculator.waste_of(column.vertices, column.values, limit);
            let price: f64 = column.vertices.iter().map(|&v| spread[v as usize]).sum();
            let guess = (price - dual.worth(column.values) as f64 / dual.unit()) as f32;
            fitting.extend((waste <= limit).then(|| (order.first(column.vertices), Loss { waste, guess }, number)));
        }
        fitting.sort_unstable_by_key(|&(step, ..)| step);
        ticker.tick(4 * fitting.len())?;
        let spans = order.spans(fitting.iter().map(|&(.., number)| columns.cycle(number as usize)));
        let idle = dual.prices.iter().zip(&spans).filter(|(_, span)| span.0 == NONE).map(|(&price, _)| price as i64);
        let slack = limit - idle.sum::<i64>();
        let mut plan = Self { steps: List::new(), choices: List::new(), leaving: List::new(), slack, is_whole: true };
        let (mut bits, mut free, mut front) = (list![0 as Front; dual.prices.len()], Front::MAX, List::<Vertex>::new());
        for group in fitting.chunk_by_mut(|a, b| a.0 == b.0) {
            group.sort_unstable_by(|a, b| a.1.guess.total_cmp(&b.1.guess).then(a.2.cmp(&b.2)));
            ticker.tick(20 * group.len() + front.len())?;
            let starts = (plan.choices.len(), plan.leaving.len());
            for &(_, loss, column) in &*group {
                let own = columns.column(column as usize);
                if own.vertices.iter().filter(|&&v| bits[v as usize] == 0).count() > free.count_ones() as usize {
                    plan.is_whole = false;
                    continue;
                }
                for &v in own.vertices {
                    if bits[v as usize] == 0 {
                        bits[v as usize] = 1 << free.trailing_zeros();
                        free ^= bits[v as usize];
                        front.push(v);
                    }
                }
                let vertices = own.vertices.iter().map(|&v| bits[v as usize]).sum();
                let value =
                    factors.iter().zip(own.values.iter().chain(&[1])).map(|(factor, value)| factor * value).sum();
                plan.choices.push(Choice { vertices, value, loss, column });
            }
            front.retain(|&v| {
                let (v, stays) = (v as usize, spans[v as usize].1 > group[0].0);
                if !stays {
                    plan.leaving.push((bits[v], Loss { waste: dual.prices[v] as i64, guess: spread[v] as f32 }));
                    free |= bits[v];
                }
                stays
            });
            plan.steps.push(Step { choices: starts.0..plan.choices.len(), leaving: starts.1..plan.leaving.len() });
        }
        Ok(Some(plan))
    }
}

/// A factor for each objective, which is larger than all that the later ones of two packings can differ by.
fn factors(columns: &Columns, dual: &Dual) -> Option<Vec<i64>> {
    let mut factors = vec![1i64; dual.multipliers.len() + 1];
    if factors.len() == 1 {
        return Some(factors);
    }
    for own in (0..factors.len()).rev() {
        let most = columns.columns().map(|column| column.values[own].abs()).max().unwrap_or(0);
        let span = most.checked_mul(2 * dual.prices.len() as i64)?.checked_add(1)?.checked_mul(factors[own])?;
        own.checked_sub(1).inspect(|&earlier| factors[earlier] = span);
    }
    Some(factors)
}
