//! Finds cuts that the LP solution violates, by Gaussian elimination modulo the divisor.
//!
//! The cut of a set S with divisor d is violated by (|S| mod d − slack of S − Σ x_C·(|C ∩ S| mod d)) / d.
//! So a good set has tight vertices and meets the dear cycles in multiples of d. Elimination
//! clears one cycle after the other, dearest first, and always adds the smallest set to the
//! others, since small sets keep both the LP and pricing fast.

use fastrand::Rng;

use super::growth::Growth;
use crate::cycles::dual::Cut;
use crate::graph::{Incidence, NONE, Vertex};
use crate::runtime::{Interrupted, List, Table, Ticker};

/// How hard one round looks for cuts. Large sets slow pricing, and so do many at one vertex, since labels multiply there.
struct Effort {
    /// One for each elimination. Odd sets close most graphs.
    divisors: &'static [u32],
    largest_set: usize,
    /// The most cuts for each fractional cycle, and the most that may hold the same vertex.
    share: f64,
    at_a_vertex: u32,
}

const DIVISORS: &[u32] = &[2, 2, 2, 2, 3, 3, 5];
const EFFORTS: [Effort; MOST_EFFORT as usize + 1] = [
    Effort { divisors: &[2; 4], largest_set: 10, share: 0.25, at_a_vertex: 1 },
    Effort { divisors: DIVISORS, largest_set: 20, share: 0.25, at_a_vertex: 2 },
    Effort { divisors: DIVISORS, largest_set: 30, share: 0.5, at_a_vertex: 4 },
    Effort { divisors: DIVISORS, largest_set: 60, share: 0.5, at_a_vertex: 4 },
    Effort { divisors: DIVISORS, largest_set: 120, share: 0.5, at_a_vertex: 4 },
];
/// At this one sets are grown too. Sooner, those cuts get in the way of elimination.
pub(crate) const MOST_EFFORT: u32 = 4;
/// Cuts that a round may have beside its share.
const LEAST_CUTS: usize = 10;
/// Cycles. A weaker cut is not worth a row.
pub(crate) const LEAST_VIOLATION: f64 = 0.02;
/// The unused part of a vertex, for each step of the divisor, beyond which it spoils any cut.
const MOST_SLACK: f64 = 0.5;
/// What a whole unused vertex counts for, in entries, when the pivot of an elimination is chosen.
const SLACK_COST: f64 = 400.0;
/// What is added to each price, so that free vertices are chosen at random too.
const LEAST_PRICE: f64 = 0.01;

/// An index, and in the low [`COUNT_BITS`] a count modulo the divisor, which is not 0.
type Entry = u64;

const COUNT_BITS: u32 = 3;

fn entry(index: u32, count: u32) -> Entry {
    u64::from(index) << COUNT_BITS | u64::from(count)
}

fn parts(entry: Entry) -> (usize, u32) {
    ((entry >> COUNT_BITS) as usize, entry as u32 % (1 << COUNT_BITS))
}

/// A set of vertices, and what it leaves of each fractional cycle. Both are by ascending index, and
/// the cycles are numbered in the order of the elimination, so the next one to be cleared is first.
#[derive(Default)]
struct Combination {
    members: List<Entry>,
    cycles: List<Entry>,
    /// The unused part of the members.
    slack: f64,
}

/// Cuts that are violated by the `fractional` cycles with their values. `prices` has one for each vertex. A higher `effort`,
/// up to [`MOST_EFFORT`], allows larger sets and more divisors.
pub(crate) fn separate<'a>(
    fractional: impl Iterator<Item = (&'a [Vertex], f64)>,
    prices: &[f64],
    effort: u32,
    rng: &mut Rng,
    ticker: &mut Ticker<'_>,
) -> Result<List<Cut>, Interrupted> {
    let fractional: List<_> = fractional.collect();
    let mut separator = Separator::new(&fractional, prices);
    let Effort { divisors, largest_set, share, at_a_vertex } = EFFORTS[effort as usize];
    for &divisor in divisors {
        let eliminate = match divisor {
            2 => Separator::eliminate::<2>,
            3 => Separator::eliminate::<3>,
            _ => Separator::eliminate::<5>,
        };
        eliminate(&mut separator, largest_set, rng, ticker)?;
    }
    ticker.tick(100 * separator.found.len())?;
    let mut cuts = separator.select(LEAST_CUTS + (fractional.len() as f64 * share) as usize, at_a_vertex);
    if effort == MOST_EFFORT {
        let mut growth = Growth::new(prices.len(), fractional.iter().map(|&(cycle, x)| (cycle, x as f32)));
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
    through: Incidence,
    /// The vertices that two or more of them share, so that those with the same ones stand together.
    shared: List<Vertex>,
    found: Table<Cut, f64>,
}

impl<'a> Separator<'a> {
    fn new(fractional: &[(&[Vertex], f64)], prices: &'a [f64]) -> Self {
        let n = prices.len();
        let (values, mut slack) = (fractional.iter().map(|&(_, x)| x).collect(), list![1.0f64; n]);
        for &(cycle, x) in fractional {
            cycle.iter().for_each(|&v| slack[v as usize] = (slack[v as usize] - x).max(0.0));
        }
        let through = Incidence::of(n, || fractional.iter().map(|&(cycle, _)| cycle));
        let mut shared: List<Vertex> = (0..n as Vertex).filter(|&v| through.at(v).len() > 1).collect();
        shared.sort_unstable_by_key(|&v| (through.at(v), v));
        Self { prices, values, slack, through, shared, found: Table::new() }
    }

    /// One elimination in a random order, over sets of at most `largest` vertices. `DIVISOR` is prime.
    fn eliminate<const DIVISOR: u32>(
        &mut self,
        largest: usize,
        rng: &mut Rng,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        let mut order: List<(f64, usize)> =
            self.values.iter().enumerate().map(|(cycle, x)| (x * (1.0 + rng.f64()), cycle)).collect();
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let (values, mut numbers): (List<f64>, _) =
            (order.iter().map(|&(_, cycle)| self.values[cycle]).collect(), list![0; order.len()]);
        order.iter().zip(0..).for_each(|(&(_, cycle), number)| numbers[cycle] = number);
        let mut rows = self.single_vertices(DIVISOR, &numbers, rng);
        ticker.tick(30 * order.len() + 60 * rows.len())?;
        // The rows that begin with one cycle form a chain.
        let (mut first, mut next) = (list![NONE; values.len()], list![NONE; rows.len()]);
        for (row, index) in rows.iter().zip(0..) {
            next[index as usize] = std::mem::replace(&mut first[parts(row.cycles[0]).0], index);
        }
        let (mut sum, mut holding) = (Combination::default(), List::new());
        for cycle in 0..values.len() {
            holding.clear();
            holding.extend(std::iter::successors(Some(first[cycle]), |&row| next.get(row as usize).copied()));
            holding.pop();
            let cost = |row: &Combination| (row.slack * SLACK_COST) as usize + 2 * row.members.len() + row.cycles.len();
            let cheapest = (0..holding.len()).min_by_key(|&place| cost(&rows[holding[place] as usize]));
            let Some(pivot) = cheapest.map(|place| holding.swap_remove(place)) else { continue };
            let pivot = std::mem::take(&mut rows[pivot as usize]);
            for &index in &holding {
                let row = &mut rows[index as usize];
                let (left, own) = (parts(row.cycles[0]).1, parts(pivot.cycles[0]).1);
                let times = (1..DIVISOR).find(|times| (left + times * own).is_multiple_of(DIVISOR)).expect("a prime");
                add::<DIVISOR>(&row.members, &pivot.members, times, &mut sum.members);
                ticker.tick(10 + 2 * sum.members.len())?;
                if sum.members.len() > largest {
                    continue;
                }
                add::<DIVISOR>(&row.cycles, &pivot.cycles, times, &mut sum.cycles);
                ticker.tick(10 + sum.cycles.len())?;
                sum.slack = priced::<DIVISOR>(&sum.members, 1, &self.slack, f64::MAX);
                std::mem::swap(row, &mut sum);
                self.consider::<DIVISOR>(row, &values);
                if let Some(&entry) = row.cycles.first() {
                    next[index as usize] = std::mem::replace(&mut first[parts(entry).0], index);
                }
            }
        }
        Ok(())
    }

    /// One row for each pattern of cycles, which have the given `numbers`. Of vertices that share a
    /// pattern, the dearest is hardest for other cycles to avoid.
    fn single_vertices(&self, divisor: u32, numbers: &[u32], rng: &mut Rng) -> List<Combination> {
        let mut rows = List::new();
        for same in self.shared.chunk_by(|&u, &v| self.through.at(u) == self.through.at(v)) {
            let priced = same.iter().map(|&v| ((self.prices[v as usize] + LEAST_PRICE) * (1.0 + rng.f64()), v));
            let v = priced.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(same[0], |(_, v)| v);
            if self.slack[v as usize] < f64::from(divisor - 1) * MOST_SLACK {
                let mut cycles: List<Entry> =
                    self.through.at(v).iter().map(|&cycle| entry(numbers[cycle as usize], 1)).collect();
                cycles.sort_unstable();
                rows.push(Combination { members: list![entry(v, 1)], cycles, slack: self.slack[v as usize] });
            }
        }
        rng.shuffle(&mut rows);
        rows
    }

    /// Keeps each multiple of `row` that is a violated cut. `values` are those of its cycles.
    fn consider<const DIVISOR: u32>(&mut self, row: &Combination, values: &[f64]) {
        let size: u32 = row.members.iter().map(|&entry| parts(entry).1).sum();
        for times in (1..DIVISOR).filter(|_| !size.is_multiple_of(DIVISOR)) {
            let mut room = f64::from(size * times % DIVISOR) - LEAST_VIOLATION * f64::from(DIVISOR);
            room -= priced::<DIVISOR>(&row.cycles, times, values, room);
            room -= priced::<DIVISOR>(&row.members, times, &self.slack, room);
            if room >= 0.0 {
                let members = row.members.iter().map(|&entry| parts(entry));
                let members =
                    members.flat_map(|(v, count)| std::iter::repeat_n(v as Vertex, (count * times % DIVISOR) as usize));
                let violation = room / f64::from(DIVISOR) + LEAST_VIOLATION;
                self.found.insert(Cut::new(members.collect(), DIVISOR), violation);
            }
        }
    }

    /// At most `most` of the cuts found: the most violated for their size, spread over the graph.
    fn select(self, most: usize, most_at_a_vertex: u32) -> List<Cut> {
        let mut ranked: List<(f64, &Cut)> =
            self.found.iter().map(|(cut, violation)| (violation / (cut.members.len() as f64).sqrt(), cut)).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
        let (mut load, mut chosen) = (list![0; self.slack.len()], List::new());
        for &(_, cut) in &ranked {
            let crowded = cut.members.iter().filter(|&&v| load[v as usize] >= most_at_a_vertex).count();
            if chosen.len() < most && 2 * crowded < cut.members.len() {
                cut.members.iter().for_each(|&v| load[v as usize] += 1);
                chosen.push(cut.clone());
            }
        }
        chosen
    }
}

/// The sum of the `prices` of `times` the `vector`, or a part of that sum that is above `limit`.
fn priced<const DIVISOR: u32>(vector: &[Entry], times: u32, prices: &[f64], limit: f64) -> f64 {
    let mut sum = 0.0;
    for (index, count) in vector.iter().map(|&entry| parts(entry)) {
        if sum > limit {
            break;
        }
        sum += f64::from(count * times % DIVISOR) * prices[index];
    }
    sum
}

/// Sets `sum` to `first + times * second`. The loop has no branch that depends on the entries.
fn add<const DIVISOR: u32>(first: &[Entry], second: &[Entry], times: u32, sum: &mut List<Entry>) {
    sum.resize(first.len() + second.len(), 0);
    let (slots, mut i, mut j, mut length) = (&mut sum[..], 0, 0, 0);
    while i < first.len() && j < second.len() {
        let (a, b) = (parts(first[i]), parts(second[j]));
        let (in_first, in_second) = (a.0 <= b.0, b.0 <= a.0);
        let count = (u32::from(in_first) * a.1 + u32::from(in_second) * times * b.1) % DIVISOR;
        slots[length] = entry(a.0.min(b.0) as u32, count);
        (i, j, length) = (i + usize::from(in_first), j + usize::from(in_second), length + usize::from(count > 0));
    }
    sum.truncate(length);
    sum.extend_from_slice(&first[i..]);
    sum.extend(
        second[j..].iter().map(|&own| parts(own)).map(|(index, count)| entry(index as u32, times * count % DIVISOR)),
    );
}
