//! The heaviest perfect matching of a graph that has one, by the algorithm of Edmonds.
//!
//! Each point and each blossom has a price. The *slack* of an edge is the price of all that has just one of its ends, less its
//! weight. It is never negative, and 0 in the matching. From each unmatched point a tree of edges without slack grows: as *time*
//! passes, its outer blossoms get cheaper and its inner ones dearer, and a heap says what happens next.

use std::cmp::Reverse;
use std::task::{Poll, ready};

use crate::graph::{Incidence, NONE};
use crate::runtime::{Heap, Interrupted, List, Resumable, Ticker};

/// What the price of each point in a blossom does as time passes.
const OUTER: i8 = -1;
const FREE: i8 = 0;
const INNER: i8 = 1;

/// A point, or an odd ring of blossoms.
#[derive(Clone, Default)]
struct Blossom {
    parent: u32,
    base: u32,
    /// The first child has the base. Each has the edge to the next, and its own end of that.
    children: List<(u32, u32, u32)>,
    /// What it could still lower the prices of its points by. It is as of the time `since`.
    room: i128,
    /// For one without a parent: its side in the tree, and if it is inner, the edge by which the tree enters it.
    side: i8,
    since: i128,
    entrance: u32,
    /// What has been added to the prices of all its points, and how many those are.
    offset: i128,
    size: u32,
    /// It stands for its points in `groups`. A blossom takes that of its largest child.
    group: u32,
    mark: u32,
}

pub(super) struct Blossoms {
    /// The weights are doubled, so that all times are whole.
    edges: List<([u32; 2], i128)>,
    at: Incidence,
    /// Of each point: its edge in the matching, its price without the offset, and its group.
    mates: List<u32>,
    prices: List<i128>,
    groups: List<u32>,
    /// The blossom without a parent that each group stands for.
    tops: List<u32>,
    blossoms: List<Blossom>,
    spare: List<u32>,
    /// The next point that may be unmatched, and the blossoms that its tree has had.
    root: u32,
    tree: List<u32>,
    /// An edge by its index, or an inner blossom by its number after all edges.
    events: Heap<Reverse<(i128, u32)>>,
    time: i128,
    marks: u32,
    work: usize,
}

impl Blossoms {
    pub(super) fn new(
        count: usize,
        mut edges: List<([u32; 2], i128)>,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Interrupted> {
        let (at, mut prices) = (Incidence::of(count, || edges.iter().map(|edge| &edge.0[..])), list![i128::MIN; count]);
        for (ends, weight) in &mut edges {
            ticker.tick(10)?;
            ends.iter().for_each(|&v| prices[v as usize] = prices[v as usize].max(*weight));
            *weight *= 2;
        }
        let mut blossoms = List::with_capacity(count);
        for v in 0..count as u32 {
            ticker.tick(20)?;
            blossoms.push(Blossom { parent: NONE, base: v, size: 1, group: v, ..Blossom::default() });
        }
        let mut own = Self {
            edges,
            at,
            mates: list![NONE; count],
            prices,
            groups: (0..count as u32).collect(),
            tops: (0..count as u32).collect(),
            blossoms,
            spare: List::new(),
            root: 0,
            tree: List::new(),
            events: Heap::new(),
            time: 0,
            marks: 0,
            work: 0,
        };
        for v in 0..count as u32 {
            ticker.tick(20 + 10 * own.at.at(v).len())?;
            own.match_greedily(v);
        }
        Ok(own)
    }

    /// Lowers the price of `v` as far as it goes, and matches it if that leaves no slack to an unmatched point.
    fn match_greedily(&mut self, v: u32) {
        let is_matched = |edge: u32| self.edges[edge as usize].0.iter().any(|&end| self.mates[end as usize] != NONE);
        let best = self.at.at(v).iter().map(|&edge| (self.slack(edge), is_matched(edge), edge)).min();
        if let Some((slack, is_matched, edge)) = best {
            self.prices[v as usize] -= slack;
            self.edges[edge as usize].0.iter().filter(|_| !is_matched).for_each(|&end| self.mates[end as usize] = edge);
        }
    }

    /// The index of the edge at `v` in the matching.
    pub(super) fn mate(&self, v: u32) -> u32 {
        self.mates[v as usize]
    }

    pub(super) fn run(&mut self, ticker: &mut Ticker<'_>) -> Resumable<()> {
        while (self.root as usize) < self.mates.len() {
            if self.mates[self.root as usize] != NONE {
                self.tree.drain(..).collect::<List<_>>().iter().for_each(|&blossom| self.set_side(blossom, FREE));
                self.events.clear();
                (self.root, self.time) = (self.root + 1, 0);
            } else if self.tree.is_empty() {
                self.make_outer(self.top(self.root));
            } else {
                self.next_event();
            }
            ticker.tick(4 + std::mem::take(&mut self.work))?;
            ready!(ticker.pause_point());
        }
        Poll::Ready(Ok(()))
    }

    #[inline]
    fn top(&self, v: u32) -> u32 {
        self.tops[self.groups[v as usize] as usize]
    }

    fn other(&self, edge: u32, v: u32) -> u32 {
        let [a, b] = self.edges[edge as usize].0;
        a ^ b ^ v
    }

    /// The end of `edge` in `blossom`, which has no parent, and then the other.
    fn ends_from(&self, edge: u32, blossom: u32) -> [u32; 2] {
        let [a, b] = self.edges[edge as usize].0;
        if self.top(a) == blossom { [a, b] } else { [b, a] }
    }

    /// For an edge between two blossoms without a parent.
    #[inline]
    fn slack(&self, edge: u32) -> i128 {
        let price = |v: u32| {
            let top = &self.blossoms[self.top(v) as usize];
            self.prices[v as usize] + top.offset + i128::from(top.side) * (self.time - top.since)
        };
        let ([a, b], weight) = self.edges[edge as usize];
        price(a) + price(b) - weight
    }

    /// Brings the prices of `blossom` up to date, and has them go on as `side` says.
    fn set_side(&mut self, blossom: u32, side: i8) {
        let own = &mut self.blossoms[blossom as usize];
        let change = i128::from(own.side) * (self.time - own.since);
        (own.offset, own.room, own.side, own.since) = (own.offset + change, own.room - change, side, self.time);
    }

    fn points(&mut self, blossom: u32) -> List<u32> {
        let (mut open, mut points) = (list![blossom], List::new());
        while let Some(next) = open.pop() {
            open.extend(self.blossoms[next as usize].children.iter().map(|child| child.0));
            points.extend(((next as usize) < self.mates.len()).then_some(next));
        }
        self.work += 10 + 4 * points.len();
        points
    }

    /// When `edge` loses its slack, as things stand.
    fn due(&self, edge: u32) -> Option<i128> {
        let [a, b] = self.edges[edge as usize].0.map(|v| self.top(v));
        let pace = -(self.blossoms[a as usize].side + self.blossoms[b as usize].side);
        (a != b && pace > 0).then(|| self.time + (self.slack(edge) >> (pace - 1)))
    }

    fn watch(&mut self, points: &[u32]) {
        for &edge in points.iter().flat_map(|&v| self.at.at(v)) {
            self.due(edge).into_iter().for_each(|time| self.events.push(Reverse((time, edge))));
            self.work += 12;
        }
    }

    fn make_outer(&mut self, blossom: u32) {
        self.set_side(blossom, OUTER);
        self.tree.push(blossom);
        let points = self.points(blossom);
        self.watch(&points);
    }

    fn make_inner(&mut self, blossom: u32, entrance: u32) {
        self.set_side(blossom, INNER);
        self.tree.push(blossom);
        let own = &mut self.blossoms[blossom as usize];
        own.entrance = entrance;
        if !own.children.is_empty() {
            self.events.push(Reverse((self.time + own.room, self.edges.len() as u32 + blossom)));
        }
    }

    fn next_event(&mut self) {
        let Reverse((time, event)) = self.events.pop().expect("the graph has a perfect matching");
        self.work += 20;
        if let Some(blossom) = event.checked_sub(self.edges.len() as u32) {
            let own = &self.blossoms[blossom as usize];
            if own.side == INNER && own.since + own.room == time {
                self.time = time;
                self.expand(blossom);
            }
        } else if self.due(event) == Some(time) {
            self.time = time;
            let mut ends = self.edges[event as usize].0;
            ends.sort_unstable_by_key(|&v| self.blossoms[self.top(v) as usize].side);
            let far = self.top(ends[1]);
            let (side, base) = (self.blossoms[far as usize].side, self.blossoms[far as usize].base);
            match self.mates[base as usize] {
                _ if side == OUTER => self.shrink(event, ends),
                NONE => self.augment(event, ends),
                mate => {
                    self.make_inner(far, event);
                    self.make_outer(self.top(self.other(mate, base)));
                }
            }
        }
    }

    /// The edge from a blossom of the tree towards the root, and its ends from that blossom on.
    fn step_up(&self, blossom: u32) -> Option<(u32, [u32; 2])> {
        let own = &self.blossoms[blossom as usize];
        let edge = if own.side == INNER { own.entrance } else { self.mates[own.base as usize] };
        (edge != NONE).then(|| (edge, self.ends_from(edge, blossom)))
    }

    /// Makes one outer blossom of the ring that `edge` closes in the tree.
    fn shrink(&mut self, edge: u32, ends: [u32; 2]) {
        // Both ends climb in turn, until one comes to where the other has been.
        let (mut climbers, mut paths) = (ends.map(|v| Some(self.top(v))), [List::new(), List::new()]);
        self.marks += 1;
        let mut turn = 0;
        let fork = loop {
            if let Some(blossom) = climbers[turn] {
                if std::mem::replace(&mut self.blossoms[blossom as usize].mark, self.marks) == self.marks {
                    break blossom;
                }
                let step = self.step_up(blossom);
                paths[turn].extend(step.map(|(edge, ends)| (blossom, edge, ends)));
                climbers[turn] = step.map(|(_, [_, far])| self.top(far));
            }
            (turn, self.work) = (1 - turn, self.work + 10);
        };
        let [down, up] =
            [0, 1].map(|side| &paths[side][..paths[side].iter().take_while(|step| step.0 != fork).count()]);
        let mut children: List<_> = down.iter().rev().map(|&(_, edge, [_, far])| (self.top(far), edge, far)).collect();
        children.push((self.top(ends[0]), edge, ends[0]));
        children.extend(up.iter().map(|&(blossom, edge, [near, _])| (blossom, edge, near)));
        let largest = children
            .iter()
            .map(|child| child.0)
            .max_by_key(|&child| self.blossoms[child as usize].size)
            .unwrap_or(fork);
        let number = self.spare.pop().unwrap_or(self.blossoms.len() as u32);
        self.blossoms.resize(self.blossoms.len().max(number as usize + 1), Blossom::default());
        let mut newly_outer = List::new();
        for &(child, ..) in &children {
            if self.blossoms[child as usize].side == INNER {
                newly_outer.extend(self.points(child));
            }
            self.set_side(child, FREE);
        }
        let Blossom { offset, group, .. } = self.blossoms[largest as usize];
        for &(child, ..) in &children {
            self.blossoms[child as usize].parent = number;
            if child != largest {
                self.regroup(child, group, self.blossoms[child as usize].offset - offset);
            }
        }
        let (base, size) = (
            self.blossoms[fork as usize].base,
            children.iter().map(|child| self.blossoms[child.0 as usize].size).sum(),
        );
        let (side, since) = (OUTER, self.time);
        self.blossoms[number as usize] =
            Blossom { parent: NONE, base, children, side, since, offset, size, group, ..Blossom::default() };
        self.tops[group as usize] = number;
        self.tree.push(number);
        self.watch(&newly_outer);
    }

    fn regroup(&mut self, blossom: u32, group: u32, raise: i128) {
        for v in self.points(blossom) {
            self.groups[v as usize] = group;
            self.prices[v as usize] += raise;
        }
    }

    /// The place among the children of `blossom` of the one that has the point `v`.
    fn place_of(&mut self, blossom: u32, mut v: u32) -> usize {
        while self.blossoms[v as usize].parent != blossom {
            (v, self.work) = (self.blossoms[v as usize].parent, self.work + 2);
        }
        self.blossoms[blossom as usize].children.iter().position(|child| child.0 == v).expect("it is a child")
    }

    /// Puts the children of an inner blossom in its place. Those on the even way from its entrance to its base stay in the tree.
    fn expand(&mut self, blossom: u32) {
        self.set_side(blossom, FREE);
        let Blossom { offset, group, mut entrance, .. } = self.blossoms[blossom as usize];
        let mut place = self.place_of(blossom, self.ends_from(entrance, blossom)[0]);
        let children = std::mem::take(&mut self.blossoms[blossom as usize].children);
        self.spare.push(blossom);
        for &(child, ..) in &children {
            let own = &mut self.blossoms[child as usize];
            (own.parent, own.offset) = (NONE, offset);
            let own_group = own.group;
            self.tops[own_group as usize] = child;
            if own_group != group {
                self.regroup(child, own_group, 0);
            }
        }
        let (count, mut outer) = (children.len(), List::new());
        loop {
            self.make_inner(children[place].0, entrance);
            if place == 0 {
                break;
            }
            let is_onward = place % 2 == 1;
            let middle = if is_onward { place + 1 } else { place - 1 };
            outer.push(children[middle].0);
            place = if is_onward { (middle + 1) % count } else { middle - 1 };
            entrance = children[if is_onward { middle } else { place }].1;
        }
        outer.iter().for_each(|&child| self.make_outer(child));
        for &(child, ..) in &children {
            if self.blossoms[child as usize].side == FREE {
                let points = self.points(child);
                self.watch(&points);
            }
        }
    }

    /// Matches `edge`, whose second end is in an unmatched blossom, and turns the path from its first end to the root.
    fn augment(&mut self, edge: u32, [near, far]: [u32; 2]) {
        let (mut matched, mut blossom) = (list![(edge, near), (edge, far)], self.top(near));
        while let Some((edge, ends)) = self.step_up(blossom) {
            matched.extend(ends.iter().filter(|_| self.blossoms[blossom as usize].side == INNER).map(|&v| (edge, v)));
            (blossom, self.work) = (self.top(ends[1]), self.work + 10);
        }
        let mut open: List<_> = matched.iter().map(|&(edge, v)| (self.top(v), v, edge)).collect();
        while let Some((blossom, v, edge)) = open.pop() {
            // The blossoms from `v` up to this one all get it as their base.
            self.mates[v as usize] = edge;
            let mut child = v;
            while child != blossom {
                let parent = self.blossoms[child as usize].parent;
                let (place, Self { blossoms, edges, work, .. }) = (self.place_of(parent, child), &mut *self);
                let (own, mut turned) = (&mut blossoms[parent as usize], 0..place);
                let count = own.children.len();
                if place % 2 == 1 {
                    turned = place + 1..count;
                }
                for first in turned.step_by(2) {
                    let (near_child, edge, near) = own.children[first];
                    let [a, b] = edges[edge as usize].0;
                    open.extend([(near_child, near, edge), (own.children[(first + 1) % count].0, a ^ b ^ near, edge)]);
                }
                own.children.rotate_left(place);
                (own.base, child, *work) = (v, parent, *work + 10 + count);
            }
        }
    }
}
