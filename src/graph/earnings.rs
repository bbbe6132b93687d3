//! What the routes and packings of a network with [values](super::values) earn, and how much they can.

use std::sync::Arc;

use super::objective::MOST_OBJECTIVES;
use super::{Direction, Network, Packing, Role, Scale, Vertex, is_gain};
use crate::runtime::List;

/// Prices are whole multiples of at most so small a part of a value, and the values of a whole packing stay below `ROOM`
/// such parts. With floors there are at least `FEWEST_PARTS`, if those fit.
const MOST_PARTS: u64 = 1 << 30;
const FEWEST_PARTS: u64 = 1 << 16;
const ROOM: u64 = 1 << 57;
/// The steps that a multiplier should have up to 1 as the LP counts it, as long as it can still reach the second number.
const MULTIPLIER_STEPS: u64 = 1 << 12;
const LEAST_REACH: u64 = 1 << 12;
/// The links of a typical route.
const TYPICAL_LINKS: f64 = 3.0;

impl Network {
    /// The place of the best link from `u` to `v` among all outward ones.
    #[inline]
    pub(crate) fn slot(&self, u: Vertex, v: Vertex) -> Option<usize> {
        let ends = self.links(u, Direction::Out).ends;
        let place = ends.partition_point(|&end| end < v);
        (ends.get(place) == Some(&v)).then(|| self.first_link(u, Direction::Out) + place)
    }

    /// The place of each link of `route`, or `None` for one that is not there.
    pub(crate) fn slots<'a>(&'a self, route: &'a [Vertex]) -> impl Iterator<Item = Option<usize>> + 'a {
        let (first, last) = (route[0], route[route.len() - 1]);
        let closing = (self.valued().role(first) != Role::Source).then(|| match route.len() {
            // Without directions, two nodes take both of their links.
            2 if !self.is_directed() => {
                self.slot(last, first).filter(|_| self.is_pair(first, last)).map(|slot| slot + 1)
            }
            _ => self.slot(last, first),
        });
        route.windows(2).map(|pair| self.slot(pair[0], pair[1])).chain(closing)
    }

    /// Adds what `route` earns in each objective to `sums`.
    pub(crate) fn add_values(&self, route: &[Vertex], sums: &mut [i64]) {
        let values = self.valued();
        if values.is_listed {
            let number = route[0] as usize - self.vertex_count();
            return sums.iter_mut().zip(&values.links).for_each(|(sum, routes)| *sum += routes[number]);
        } else if values.role(route[0]) != Role::Source {
            sums.iter_mut().zip(&values.of_cycle).for_each(|(sum, bonus)| *sum += bonus);
        }
        for slot in self.slots(route).map(|slot| slot.expect("a route has its links")) {
            sums.iter_mut().zip(&values.links).for_each(|(sum, links)| *sum += links[slot]);
        }
    }

    /// Whether `route` is a chain. No network that only counts cycles has one.
    pub(crate) fn is_chain(&self, route: &[Vertex]) -> bool {
        self.values().is_some_and(|values| values.role(route[0]) == Role::Source)
    }

    /// Whether `route` is there, and makes a packing better.
    pub(crate) fn gains(&self, route: &[Vertex]) -> bool {
        let mut sums = [0; MOST_OBJECTIVES];
        let is_there = self.lists_routes() || self.slots(route).all(|slot| slot.is_some());
        self.vertices_of(route).next().is_some() && is_there && {
            self.add_values(route, &mut sums);
            is_gain(&sums)
        }
    }

    /// What `packing` earns in each objective.
    pub(crate) fn values_of(&self, packing: &Packing) -> Vec<i64> {
        let mut sums = vec![0; self.valued().links.len()];
        packing.iter().for_each(|route| self.add_values(route, &mut sums));
        sums
    }

    /// The value of `packing`, unless it is below a floor. Where only cycles count, that is their number.
    pub(crate) fn value_of(&self, packing: &Packing) -> Option<i64> {
        let Some(values) = self.values() else { return Some(packing.len() as i64) };
        let sums = self.values_of(packing);
        sums.last().copied().filter(|_| sums.iter().zip(&values.scale.floors).all(|(sum, floor)| sum >= floor))
    }

    /// The value that counts as one cycle does.
    pub(crate) fn unit(&self) -> f64 {
        self.values().map_or(1.0, |values| values.scale.unit())
    }

    /// Takes the floors from `packing`, which is best in the earlier objectives.
    pub(crate) fn set_floors(&mut self, packing: &Packing) {
        let mut floors = self.values_of(packing);
        floors.pop();
        Arc::make_mut(&mut self.values_mut().scale).floors = floors;
    }

    /// For each vertex, twice a share of what `earned` gives to the links and `bonus` to a cycle. No route earns more than
    /// the shares of its vertices.
    pub(crate) fn doubled_shares(&self, earned: impl Fn(usize) -> i64, bonus: i64) -> List<u128> {
        if self.lists_routes() { self.listed_shares(earned) } else { self.link_shares(earned, bonus).collect() }
    }

    fn link_shares(&self, earned: impl Fn(usize) -> i64, bonus: i64) -> impl Iterator<Item = u128> {
        let values = self.valued();
        let gains = move |v: Vertex, direction: Direction| {
            let slots = self.first_link(v, direction)..;
            let slots = slots.map(move |slot| if direction == Direction::In { values.twin(slot) } else { slot });
            self.links(v, direction).ends.iter().copied().zip(slots)
        };
        let gain = move |slot| earned(slot).max(0) as u128;
        let between_junctions =
            self.junctions().flat_map(|j| gains(j, Direction::Out)).filter(|&(w, _)| !self.is_vertex(w));
        let (sum, most) =
            between_junctions.fold((0, 0), |(sum, most), (_, slot)| (sum + gain(slot), gain(slot).max(most)));
        let passed = sum.min(most * u128::from(values.cycle_cap.max(values.chain_cap)));
        self.vertices().map(move |v| {
            let two_best = |[first, second]: [u128; 2], share: u128| [first.max(share), second.max(first.min(share))];
            let links = if self.is_directed() {
                let leaving = gains(v, Direction::Out)
                    .skip(self.links(v, Direction::Out).ends.partition_point(|&w| self.is_vertex(w)));
                let [entering, leaving] = [
                    gains(v, Direction::In).map(|(_, slot)| gain(slot)).max(),
                    leaving.map(|(_, slot)| gain(slot)).max(),
                ];
                2 * (entering.unwrap_or(0) + leaving.unwrap_or(0))
            } else {
                let shares = gains(v, Direction::Out).map(|(w, slot)| gain(slot) << u32::from(!self.is_vertex(w)));
                shares.fold([0; 2], two_best).iter().sum()
            };
            links + 2 * passed + 2 * bonus.max(0) as u128
        })
    }

    /// A value that no packing exceeds in `objective`.
    pub(crate) fn most_value(&self, objective: usize) -> i64 {
        let (links, bonus) = (&self.valued().links[objective], self.valued().of_cycle[objective]);
        (self.doubled_shares(|slot| links[slot], bonus).iter().sum::<u128>() / 2) as i64
    }

    /// A number that no packing exceeds in `objective`, even if all signs are left off.
    pub(crate) fn range(&self, objective: usize) -> u128 {
        let (links, bonus) = (&self.valued().links[objective], self.valued().of_cycle[objective]);
        self.doubled_shares(|slot| links[slot].abs(), bonus.abs()).iter().sum::<u128>() / 2 + 1
    }

    /// Fits the scale to the values, with floors of 0.
    pub(super) fn rescale(&mut self) {
        let ranges: Vec<u64> =
            (0..self.valued().links.len()).map(|own| self.range(own).min(ROOM.into()) as u64).collect();
        let unit = |(&range, &bonus): (&u64, &i64)| {
            let links = if bonus == 0 { TYPICAL_LINKS } else { 1.0 };
            (links * (range - 1) as f64 / self.vertex_count().max(1) as f64).max(1.0)
        };
        let units = ranges.iter().zip(&self.valued().of_cycle).map(unit).collect();
        let (&last, earlier) = ranges.split_last().expect("there is an objective");
        // A value of 1 in an earlier objective may have to outweigh all of the last.
        let fitting = ROOM / last;
        let wanted = (fitting / earlier.iter().max().unwrap_or(&1)).max(FEWEST_PARTS);
        // Multipliers are whole too, so an earlier objective with far finer values needs finer prices.
        let finest = earlier.iter().max().map_or(0, |range| (range / last).saturating_mul(MULTIPLIER_STEPS));
        let denominator = 1 << wanted.min(fitting).min(MOST_PARTS).max(finest.min(fitting / LEAST_REACH)).ilog2();
        let most_multipliers = earlier.iter().map(|range| ROOM / earlier.len() as u64 / range).collect();
        self.values_mut().scale =
            Arc::new(Scale { units, denominator, floors: vec![0; earlier.len()], most_multipliers });
    }
}
