//! A tree decomposition in the form of an elimination ordering.
//!
//! The bag of a node holds the neighbours that it had when it was eliminated, and its parent is
//! the first of them to follow it.

use super::forecast::Forecast;
use crate::graph::{Direction, NONE, Network, Vertex};
use crate::runtime::{Interrupted, List, Ticker};

#[derive(Default)]
pub(crate) struct Decomposition {
    /// The nodes, each after its descendants.
    pub(crate) order: List<Vertex>,
    pub(super) parent: List<Vertex>,
    /// A number up to the width for each node, different from those in its bag. States name
    /// nodes by slot, so they pass from bag to bag unchanged.
    slot: List<u8>,
    /// Whether there are junctions, and no two of them have a link.
    pub(super) has_lone_junctions: bool,
    pub(super) width: usize,
    /// A rough measure of the work on the tables, joins included, by which two orderings are compared.
    pub(super) cost: f64,
    pub(super) forecast: Forecast,
    spans: List<(usize, u8)>,
    bags: List<Vertex>,
}

impl Decomposition {
    pub(super) fn new(graph: &Network) -> Self {
        let (count, mut junctions) = (graph.node_count(), graph.junctions());
        let is_lone =
            |junction| graph.links(junction, Direction::Out).ends.last().is_none_or(|&end| graph.is_vertex(end));
        let has_lone_junctions = !junctions.is_empty() && junctions.all(is_lone);
        Self { order: List::with_capacity(count), spans: list![(0, 0); count], has_lone_junctions, ..Self::default() }
    }

    pub(super) fn slot(&self, v: Vertex) -> usize {
        self.slot[v as usize].into()
    }

    pub(super) fn push(&mut self, v: Vertex, bag: &[Vertex]) {
        self.order.push(v);
        self.spans[v as usize] = (self.bags.len(), bag.len() as u8);
        self.bags.extend_from_slice(bag);
        self.forecast.add_bag(bag.len());
        self.width = self.width.max(bag.len());
    }

    pub(super) fn bag(&self, v: Vertex) -> &[Vertex] {
        let (start, len) = self.spans[v as usize];
        &self.bags[start..start + len as usize]
    }

    /// Derives the tree, the slots and the cost, and reorders the nodes depth first with the
    /// largest child first, so that only logarithmically many tables wait for a sibling.
    pub(super) fn finish(mut self, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let count = self.order.len();
        debug_assert_eq!(count, self.spans.len());
        let mut rank = list![0u32; count];
        self.order.iter().zip(0..).for_each(|(&v, index)| rank[v as usize] = index);
        let (mut size, mut largest) = (list![1u32; count], list![NONE; count]);
        self.parent = list![NONE; count];
        for &v in &self.order {
            let bag = self.bag(v);
            ticker.tick(4 + bag.len())?;
            let (parent, len) = (bag.iter().copied().min_by_key(|&u| rank[u as usize]), bag.len() as i32);
            self.cost += 3f64.powi(len);
            let Some(parent) = parent else { continue };
            self.parent[v as usize] = parent;
            size[parent as usize] += size[v as usize];
            let sibling = largest[parent as usize];
            if sibling != NONE {
                self.cost += 2f64.powi(len + self.bag(sibling).len() as i32);
            }
            if sibling == NONE || size[sibling as usize] < size[v as usize] {
                largest[parent as usize] = v;
            }
        }
        // Each subtree gets a range of the new order: its root last, and its largest child first.
        let (mut order, mut start, mut free_end) = (list![0; count], rank, list![0u32; count]);
        let mut roots_end = count as u32;
        self.slot = list![0; count];
        for &v in self.order.iter().rev() {
            ticker.tick(4 + self.bag(v).len())?;
            let taken = self.bag(v).iter().fold(0u32, |taken, &u| taken | 1 << self.slot[u as usize]);
            let (parent, v) = (self.parent[v as usize] as usize, v as usize);
            self.slot[v] = taken.trailing_ones() as u8;
            start[v] = if largest.get(parent) == Some(&(v as Vertex)) {
                start[parent]
            } else {
                let end = free_end.get_mut(parent).unwrap_or(&mut roots_end);
                *end -= size[v];
                *end
            };
            free_end[v] = start[v] + size[v] - 1;
            order[free_end[v] as usize] = v as Vertex;
        }
        Ok(Self { order, ..self })
    }
}
