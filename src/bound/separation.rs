//! Finds cuts that the LP solution violates, by Gaussian elimination modulo the divisor.
//!
//! The cut of a set S with divisor d is violated by (|S| mod d − slack of S − Σ x_C·(|C ∩ S| mod d)) / d.
//! So a good set has tight vertices and meets the heavy cycles in multiples of d. Elimination
//! clears one cycle after the other, heaviest first, and always adds the smallest set to the
//! others, since small sets keep both the LP and pricing fast.

use fastrand::Rng;

use super::growth::Growth;
use super::master::Master;
use crate::cycles::weights::Cut;
use crate::graph::Vertex;
use crate::runtime::{Interrupted, List, Table, Ticker};
use crate::tuning::cuts::*;

/// A sparse vector modulo the divisor, by ascending index.
type Residues = List<(u32, u32)>;

/// A set of vertices, and what it leaves of each fractional cycle.
#[derive(Clone, Default)]
struct Combination {
    members: Residues,
    cycles: Residues,
}

/// Cuts that the solution of `master` violates. A higher `effort` allows larger sets and more divisors.
pub(crate) fn separate(
    master: &Master,
    effort: u32,
    rng: &mut Rng,
    ticker: &mut Ticker<'_>,
) -> Result<List<Cut>, Interrupted> {
    let mut separator = Separator::new(master);
    for &divisor in if effort == 0 { FIRST_DIVISORS } else { DIVISORS } {
        separator.eliminate(divisor, LARGEST_SET << effort, rng, ticker)?;
    }
    let mut cuts = separator.select(LEAST_CUTS + (master.fractional().count() as f64 * ROUND_SHARE) as usize);
    if effort >= GROWTH_EFFORT {
        let mut growth = Growth::new(master.vertex_count(), master.fractional().map(|(cycle, x)| (cycle, x as f32)));
        cuts.extend(ticker.without_pauses(|ticker| growth.run(ticker))?);
        cuts.sort_unstable();
        cuts.dedup();
    }
    Ok(cuts)
}

/// The fractional part of an LP solution.
struct Separator<'a> {
    prices: &'a [f64],
    values: List<f64>,
    slack: List<f64>,
    /// The fractional cycles through each vertex.
    through: List<List<u32>>,
    found: Table<Cut, f64>,
}

impl<'a> Separator<'a> {
    fn new(master: &'a Master) -> Self {
        let n = master.vertex_count();
        let (mut values, mut slack, mut through) = (List::new(), list![1.0; n], list![List::new(); n]);
        for ((cycle, x), index) in master.fractional().zip(0..) {
            values.push(x);
            for &v in cycle {
                slack[v as usize] -= x;
                through[v as usize].push(index);
            }
        }
        Self { prices: master.prices(), values, slack, through, found: Table::new() }
    }

    /// One elimination in a random order, over sets of at most `largest` vertices. `divisor` is prime.
    fn eliminate(
        &mut self,
        divisor: u32,
        largest: usize,
        rng: &mut Rng,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let mut rows = self.single_vertices(divisor, rng);
        let mut holders = list![List::<u32>::new(); self.values.len()];
        for (row, index) in rows.iter().zip(0..) {
            row.cycles.iter().for_each(|&(cycle, _)| holders[cycle as usize].push(index));
        }
        let mut order: List<(f64, u32)> =
            self.values.iter().zip(0..).map(|(x, cycle)| (x * (1.0 + rng.f64()), cycle)).collect();
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut sum = Combination::default();
        for &(_, cycle) in &order {
            let mut holding = std::mem::take(&mut holders[cycle as usize]);
            holding.sort_unstable();
            holding.dedup();
            holding.retain(|&row| entry(&rows[row as usize].cycles, cycle) > 0);
            let cost = |row: &Combination| {
                (self.slack_of(row, 1, divisor) * SLACK_COST) as usize + 2 * row.members.len() + row.cycles.len()
            };
            let Some(&pivot) = holding.iter().min_by_key(|&&row| cost(&rows[row as usize])) else { continue };
            let pivot = std::mem::take(&mut rows[pivot as usize]);
            let own = entry(&pivot.cycles, cycle);
            for &index in &holding {
                let row = &mut rows[index as usize];
                let left = entry(&row.cycles, cycle);
                let Some(times) = (1..divisor).find(|times| (left + times * own).is_multiple_of(divisor)) else {
                    continue;
                };
                add(&row.members, &pivot.members, times, divisor, &mut sum.members, |_| {});
                add(&row.cycles, &pivot.cycles, times, divisor, &mut sum.cycles, |new| {
                    holders[new as usize].push(index)
                });
                ticker.tick(20 + 2 * (sum.members.len() + sum.cycles.len()))?;
                std::mem::swap(row, &mut sum);
                if row.members.len() > largest {
                    *row = Combination::default();
                }
                self.consider(row, divisor);
            }
        }
        Ok(())
    }

    /// One row for each pattern of cycles. Of vertices that share one, the dearest is hardest for
    /// other cycles to avoid.
    fn single_vertices(&self, divisor: u32, rng: &mut Rng) -> List<Combination> {
        let useful = |&v: &usize| self.through[v].len() > 1 && self.slack[v] < f64::from(divisor - 1) * MOST_SLACK;
        let mut vertices: List<(f64, usize)> = (0..self.slack.len())
            .filter(useful)
            .map(|v| ((self.prices[v] + LEAST_PRICE) * (1.0 + rng.f64()), v))
            .collect();
        vertices.sort_unstable_by(|a, b| self.through[a.1].cmp(&self.through[b.1]).then(b.0.total_cmp(&a.0)));
        let row = |v: usize| Combination {
            members: list![(v as Vertex, 1)],
            cycles: self.through[v].iter().map(|&cycle| (cycle, 1)).collect(),
        };
        let mut rows: List<_> =
            vertices.chunk_by(|a, b| self.through[a.1] == self.through[b.1]).map(|same| row(same[0].1)).collect();
        rng.shuffle(&mut rows);
        rows
    }

    fn slack_of(&self, row: &Combination, times: u32, divisor: u32) -> f64 {
        row.members.iter().map(|&(v, count)| f64::from(count * times % divisor) * self.slack[v as usize]).sum()
    }

    /// Keeps each multiple of `row` that is a violated cut.
    fn consider(&mut self, row: &Combination, divisor: u32) {
        let size: u32 = row.members.iter().map(|&(_, count)| count).sum();
        for times in (1..divisor).filter(|_| !size.is_multiple_of(divisor)) {
            let lost: f64 = row
                .cycles
                .iter()
                .map(|&(cycle, count)| f64::from(count * times % divisor) * self.values[cycle as usize])
                .sum();
            let violation =
                (f64::from(size * times % divisor) - lost - self.slack_of(row, times, divisor)) / f64::from(divisor);
            if violation >= LEAST_VIOLATION {
                let members = row
                    .members
                    .iter()
                    .flat_map(|&(v, count)| std::iter::repeat_n(v, (count * times % divisor) as usize));
                self.found.insert(Cut { members: members.collect(), divisor }, violation);
            }
        }
    }

    /// At most `most` of the cuts found: the most violated for their size, spread over the graph.
    fn select(self, most: usize) -> List<Cut> {
        let mut ranked: List<(f64, &Cut)> =
            self.found.iter().map(|(cut, violation)| (violation / (cut.members.len() as f64).sqrt(), cut)).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
        let (mut load, mut chosen) = (list![0u8; self.slack.len()], List::new());
        for &(_, cut) in &ranked {
            let crowded = cut.members.iter().filter(|&&v| load[v as usize] >= CUTS_AT_A_VERTEX).count();
            if chosen.len() < most && 2 * crowded < cut.members.len() {
                cut.members.iter().for_each(|&v| load[v as usize] = load[v as usize].saturating_add(1));
                chosen.push(cut.clone());
            }
        }
        chosen
    }
}

fn entry(vector: &Residues, index: u32) -> u32 {
    vector.binary_search_by_key(&index, |&(other, _)| other).map_or(0, |place| vector[place].1)
}

/// Sets `sum` to `first + times * second`, and calls `appeared` for the indices that only `second` has.
fn add(
    first: &Residues,
    second: &Residues,
    times: u32,
    divisor: u32,
    sum: &mut Residues,
    mut appeared: impl FnMut(u32),
) {
    sum.clear();
    let mut rest = first.iter().copied().peekable();
    for &(index, count) in second {
        sum.extend(std::iter::from_fn(|| rest.next_if(|&(other, _)| other < index)));
        let own = rest.next_if(|&(other, _)| other == index).map_or(0, |(_, own)| own);
        if own == 0 {
            appeared(index);
        }
        sum.extend(Some((index, (own + times * count) % divisor)).filter(|&(_, count)| count > 0));
    }
    sum.extend(rest);
}
