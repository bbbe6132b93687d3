//! A case whose routes have been listed. All that is left of a route is its elements and its values.

use std::rc::Rc;

use super::super::net::Node;
use super::tariff::Tariff;
use crate::runtime::{Interrupted, List, Ticker};

/// Routes one after the other. Each has its elements in ascending order.
pub(super) struct Listing {
    starts: List<usize>,
    elements: List<Node>,
    values: List<i64>,
    /// The same elements as bits: each word that has some, with its index.
    block_starts: List<usize>,
    blocks: List<(usize, u64)>,
    /// The values of each.
    width: usize,
}

impl Listing {
    pub(super) fn new(width: usize) -> Self {
        let (starts, block_starts) = (list![0], list![0]);
        Self { starts, elements: List::new(), values: List::new(), block_starts, blocks: List::new(), width }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn push(&mut self, elements: &[Node], values: &[i64]) {
        self.elements.extend_from_slice(elements);
        self.values.extend_from_slice(values);
        self.starts.push(self.elements.len());
        let block = |run: &[Node]| (run[0] as usize / 64, run.iter().map(|v| 1 << (v % 64)).sum());
        self.blocks.extend(elements.chunk_by(|a, b| a / 64 == b / 64).map(block));
        self.block_starts.push(self.blocks.len());
    }

    #[inline]
    fn blocks(&self, route: u32) -> &[(usize, u64)] {
        &self.blocks[self.block_starts[route as usize]..self.block_starts[route as usize + 1]]
    }

    #[inline]
    fn elements(&self, route: u32) -> &[Node] {
        &self.elements[self.starts[route as usize]..self.starts[route as usize + 1]]
    }

    fn values(&self, route: u32) -> &[i64] {
        &self.values[route as usize * self.width..][..self.width]
    }

    fn key(&self, route: u32) -> (&[Node], &[i64]) {
        (self.elements(route), self.values(route))
    }

    /// Its routes in the order of their keys, each once.
    pub(super) fn distinct(&self, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let (mut order, mut sorted): (List<u32>, _) = ((0..self.len() as u32).collect(), Self::new(self.width));
        self.sort(&mut order, ticker)?;
        for same in order.chunk_by(|&a, &b| self.key(a) == self.key(b)) {
            ticker.tick(same.len() * self.elements(same[0]).len())?;
            sorted.push(self.elements(same[0]), self.values(same[0]));
        }
        Ok(sorted)
    }

    /// Halves a long list first, so that a stop need not wait for all of it.
    fn sort(&self, routes: &mut [u32], ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        const SORTED_AT_ONCE: usize = 1 << 16;
        let by_key = |&a: &u32, &b: &u32| self.key(a).cmp(&self.key(b));
        ticker.tick(10 * routes.len())?;
        if routes.len() <= SORTED_AT_ONCE {
            routes.sort_unstable_by(by_key);
            return Ok(());
        }
        let (lower, _, upper) = routes.select_nth_unstable_by(routes.len() / 2, by_key);
        self.sort(lower, ticker)?;
        self.sort(upper, ticker)
    }
}

#[derive(Clone, Copy)]
struct Entry {
    route: u32,
    /// What it costs above its worth.
    waste: i64,
}

#[derive(Clone)]
pub(super) struct Listed {
    listing: Rc<Listing>,
    /// The routes that a packing may still have, in the order of their keys.
    live: List<Entry>,
    /// The price of each element by itself, the elements that may still be used, and what may still be wasted.
    prices: Rc<List<i64>>,
    open: Elements,
    slack: i128,
    /// For each objective, what the packing lacks beside the routes that it is known to use.
    lacking: Vec<i128>,
}

/// A set of elements as bits.
#[derive(Clone, Default)]
struct Elements(List<u64>);

impl Elements {
    fn first(count: usize) -> Self {
        Self((0..count).step_by(64).map(|start| u64::MAX >> (64 - (count - start).min(64))).collect())
    }

    /// The empty set, with room for as many as `other`.
    fn none_of(other: &Self) -> Self {
        Self(list![0; other.0.len()])
    }

    #[inline]
    fn add(&mut self, blocks: &[(usize, u64)]) {
        blocks.iter().for_each(|&(index, bits)| self.0[index] |= bits);
    }

    #[inline]
    fn meets(&self, blocks: &[(usize, u64)]) -> bool {
        blocks.iter().fold(0, |common, &(index, bits)| common | self.0[index] & bits) != 0
    }
}

/// The elements of the `word` at `index`.
fn members(index: usize, word: u64) -> impl Iterator<Item = Node> {
    let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(move |rest| 64 * index as Node + rest.trailing_zeros())
}

impl Listed {
    /// `listing` is [distinct](Listing::distinct). A packing must reach `goal` in each objective. It must get [prices](Self::reprice) next.
    pub(super) fn new(listing: Listing, goal: Vec<i128>) -> Self {
        let live = (0..listing.len() as u32).map(|route| Entry { route, waste: 0 }).collect();
        Self {
            listing: Rc::new(listing),
            live,
            prices: Rc::default(),
            open: Elements::default(),
            slack: 0,
            lacking: goal,
        }
    }

    /// Whether the case has no packing that reaches the goal.
    pub(super) fn is_closed(&self) -> bool {
        self.slack < 0 || self.live.is_empty() && self.lacking.iter().any(|&lacking| lacking > 0)
    }

    /// Goes on under `tariff`, which leaves this `slack`. Returns the elements of a route that costs less than its worth.
    pub(super) fn reprice(
        &mut self,
        tariff: &Tariff,
        slack: i128,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<List<Node>>, Interrupted> {
        let mut meter = tariff.meter();
        for Entry { route, waste } in &mut self.live {
            let (elements, values) = self.listing.key(*route);
            ticker.tick(elements.iter().map(|&v| meter.work(v)).sum())?;
            match meter.price_of(elements).saturating_sub(tariff.worth(values.iter().map(|&value| value.into()))) {
                ..0 => return Ok(Some(elements.into())),
                own => *waste = own.try_into().unwrap_or(i64::MAX),
            }
        }
        (self.prices, self.slack) = (Rc::new(tariff.own.clone()), slack);
        self.open = Elements::first(tariff.own.len());
        self.settle(ticker).map(|()| None)
    }

    /// Drops each route that wastes too much, and counts the price of each element that is on no route as wasted.
    pub(super) fn settle(&mut self, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        loop {
            ticker.tick(self.open.0.len() + 4 * self.live.len())?;
            let (before, mut covered) = (self.slack, Elements::none_of(&self.open));
            self.live.retain(|entry| i128::from(entry.waste) <= before);
            self.live.iter().for_each(|entry| covered.add(self.listing.blocks(entry.route)));
            for (index, (open, covered)) in self.open.0.iter().zip(&covered.0).enumerate() {
                self.slack -=
                    members(index, open & !covered).map(|v| i128::from(self.prices[v as usize])).sum::<i128>();
            }
            self.open = covered;
            if self.slack == before || self.slack < 0 {
                return Ok(());
            }
        }
    }

    /// Keeps the routes whose elements are `allowed`. It must [settle](Self::settle) next.
    pub(super) fn retain(&mut self, allowed: impl Fn(&[Node]) -> bool) {
        self.live.retain(|entry| allowed(self.listing.elements(entry.route)));
    }

    /// The same for all but one.
    pub(super) fn remove(&mut self, place: usize) {
        self.live.drain(place..=place);
    }

    /// The place of a route among the live ones.
    pub(super) fn find(&self, elements: &[Node], values: &[i64]) -> Option<usize> {
        self.live.binary_search_by(|entry| self.listing.key(entry.route).cmp(&(elements, values))).ok()
    }

    /// The places of the routes through `v`.
    pub(super) fn through(&self, v: Node) -> impl Iterator<Item = usize> {
        (0..self.live.len()).filter(move |&place| self.elements(place).contains(&v))
    }

    pub(super) fn elements(&self, place: usize) -> &[Node] {
        self.listing.elements(self.live[place].route)
    }

    /// The case in which the packing has the route at `place`.
    pub(super) fn using(&self, place: usize, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let (Entry { route, waste }, listing) = (self.live[place], &self.listing);
        let slack = self.slack - i128::from(waste);
        ticker.tick(2 * self.live.len())?;
        let mut taken = Elements::none_of(&self.open);
        taken.add(listing.blocks(route));
        let fits = |entry: &Entry| i128::from(entry.waste) <= slack && !taken.meets(listing.blocks(entry.route));
        let mut case = Self {
            listing: listing.clone(),
            live: self.live.iter().copied().filter(fits).collect(),
            prices: self.prices.clone(),
            open: Elements(self.open.0.iter().zip(&taken.0).map(|(open, taken)| open & !taken).collect()),
            slack,
            lacking: self
                .lacking
                .iter()
                .zip(listing.values(route))
                .map(|(own, &value)| own - i128::from(value))
                .collect(),
        };
        case.settle(ticker).map(|()| case)
    }

    /// Drops each route that some row of `maps` takes to one that is not there, until there is none. Each map is one to
    /// one, and has every element of every route. It must [settle](Self::settle) next.
    pub(super) fn keep_symmetric(&mut self, maps: &[List<Node>], ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (mut preimages, mut doomed, mut image) = (List::new(), List::new(), List::new());
        for place in 0..self.live.len() {
            let (elements, values) = self.listing.key(self.live[place].route);
            for map in maps {
                ticker.tick(20 * elements.len())?;
                image.clear();
                image.extend(elements.iter().map(|&v| map[v as usize]));
                image.sort_unstable();
                match self.find(&image, values) {
                    Some(other) => preimages.push((other, place)),
                    None => doomed.push(place),
                }
            }
        }
        preimages.sort_unstable();
        let mut is_kept = list![true; self.live.len()];
        while let Some(place) = doomed.pop() {
            if std::mem::take(&mut is_kept[place]) {
                let own = preimages[preimages.partition_point(|own| own.0 < place)..].iter();
                doomed.extend(own.take_while(|own| own.0 == place).map(|own| own.1));
            }
        }
        self.live.retain_flagged(&is_kept);
        Ok(())
    }

    /// The elements that are on some route.
    pub(super) fn open(&self) -> impl Iterator<Item = Node> {
        self.open.0.iter().enumerate().flat_map(|(index, &word)| members(index, word))
    }
}
