//! Guesses, depth first, which two objects each vertex of S has beside it in a maximum packing.
//!
//! The guess grows one *piece* at a time: a path or cycle in S, with the objects at its two ends.
//! Vertices of S therefore always choose each other. The packing guessed takes every loop and is
//! otherwise as short as can be, so its cycles have no chords; and it enters each component of
//! G - S as often as it leaves it. Each piece starts at the vertex that has the fewest choices left,
//! so one that can no longer be on a cycle is counted as lost at once.

use super::prices::{Allowance, ObjectPrices};
use super::skeleton::{Object, Skeleton};
use crate::graph::NONE;
use crate::runtime::{Interrupted, List, Ticker};

/// Guesses are dealt out to threads at the depth where there could be this many.
const DEALING_BREADTH: u32 = 1 << 16;

/// A guessed edge.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    /// The first is in S, unless the edge closes a cycle between two single vertices.
    pub(super) ends: [Object; 2],
    /// The first vertex of its piece.
    pub(super) piece: Object,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// `first` has no edge yet.
    Start,
    /// The piece grows away from `first` by the edge at this index of its list.
    Outward(usize),
    /// It grows on the other side of `first`, from an edge after this index; the finished side
    /// ends in this single vertex, or with `NONE` on a path.
    Backward(usize, Object),
}

/// A node of the search, and how far its children have been tried.
#[derive(Clone, Copy)]
struct GuessNode {
    phase: Phase,
    /// The vertex at which the piece started, or the size of S when the guess is complete.
    first: Object,
    /// The vertex of S that gets the next edge, and the next index to try in its list.
    tip: Object,
    option: usize,
    allowance: Allowance,
    /// Where the piece starts in `members`.
    piece_start: usize,
    /// The lengths of `trail`, `choices` and `members`.
    marks: [usize; 3],
    /// A hash of the way here, and a bound on the number of nodes at this depth.
    hash: u64,
    breadth: u32,
}

/// What the guess has done to an object.
#[derive(Clone, Copy, Default)]
struct Cell {
    /// Its guessed edges; 2 for any vertex of S that has been dealt with.
    taken: u32,
    /// Whether it is a vertex of S that stays unused.
    is_wasted: bool,
    /// For a vertex of S, its links to those vertices of S that have been dealt with.
    lost: u32,
    /// For the first object of a component: its guessed edges to S, and its links to the rest of S.
    crossings: u32,
    undecided: u32,
}

pub(super) struct Neighbors<'a> {
    skeleton: &'a Skeleton<'a>,
    prices: &'a ObjectPrices,
    twins: &'a [Object],
    /// This search takes the guesses of one share among so many.
    share: (u64, u64),
    nodes: List<GuessNode>,
    cells: List<Cell>,
    trail: List<(Object, Cell)>,
    /// The vertices of all pieces.
    members: List<Object>,
    pub(super) choices: List<Choice>,
}

impl<'a> Neighbors<'a> {
    pub(super) fn new(
        skeleton: &'a Skeleton<'a>,
        prices: &'a ObjectPrices,
        twins: &'a [Object],
        share: (u64, u64),
    ) -> Self {
        let mut cells = list![Cell::default(); skeleton.links.vertex_count()];
        let targets = (0..skeleton.short_count).flat_map(|hub| skeleton.links.neighbors(hub));
        targets.for_each(|&object| cells[skeleton.component[object as usize] as usize].undecided += 1);
        let allowance = prices.untouched;
        let root = GuessNode {
            phase: Phase::Start,
            first: 0,
            tip: 0,
            option: 0,
            allowance,
            piece_start: 0,
            marks: [0; 3],
            hash: 0,
            breadth: 1,
        };
        let (trail, members, choices) = Default::default();
        Self { skeleton, prices, twins, share, nodes: list![root], cells, trail, members, choices }
    }

    /// Whether the guess has given the single vertex `object` both its edges.
    pub(super) fn is_full(&self, object: Object) -> bool {
        self.cells[object as usize].taken == 2
    }

    /// Moves to the next complete guess whose bound is at least `least(work so far)`.
    pub(super) fn advance(
        &mut self,
        least: impl Fn(u64) -> u32,
        ticker: &mut Ticker<'_>,
    ) -> Result<Option<Allowance>, Interrupted> {
        while let Some(top) = self.nodes.last_mut() {
            let node = *top;
            top.option += 1;
            ticker.tick(8 + self.members.len().saturating_sub(node.piece_start))?;
            let viable = node.allowance.bound() >= least(ticker.spent());
            self.restore(node.marks);
            if node.first == self.skeleton.short_count {
                self.nodes.pop();
                if viable && (node.breadth >= DEALING_BREADTH || self.is_own(node.hash)) {
                    return Ok(Some(node.allowance));
                }
            } else if !viable || node.option > self.skeleton.links.degree(node.tip) {
                self.nodes.pop();
            } else if let Some(mut child) = self.child(node) {
                child.marks = [self.trail.len(), self.choices.len(), self.members.len()];
                let scanned = if child.phase == Phase::Start { self.skeleton.short_count as usize } else { 0 };
                ticker.tick(child.marks[0] - node.marks[0] + scanned)?;
                child.hash = (node.hash.rotate_left(23) ^ (node.option as u64 + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                child.breadth = node.breadth.saturating_mul(self.skeleton.links.degree(node.tip).max(1) as u32);
                if node.breadth >= DEALING_BREADTH || child.breadth < DEALING_BREADTH || self.is_own(child.hash) {
                    self.nodes.push(child);
                }
            }
        }
        Ok(None)
    }

    fn is_own(&self, hash: u64) -> bool {
        (hash >> 32) % self.share.1 == self.share.0
    }

    fn restore(&mut self, [trail, choices, members]: [usize; 3]) {
        self.trail.drain(trail..).rev().for_each(|(object, cell)| self.cells[object as usize] = cell);
        self.choices.truncate(choices);
        self.members.truncate(members);
    }

    fn change(&mut self, object: Object) -> &mut Cell {
        self.trail.push((object, self.cells[object as usize]));
        &mut self.cells[object as usize]
    }

    /// Tries the edge at `node.option`; the index after the last leaves a new vertex unused.
    fn child(&mut self, mut node: GuessNode) -> Option<GuessNode> {
        let links = &self.skeleton.links;
        let options = links.neighbors(node.tip);
        let next = options.get(node.option).copied();
        let first_option = match node.phase {
            Phase::Backward(index, _) if node.tip == node.first => index + 1,
            _ => 0,
        };
        if node.option > first_option && next == Some(options[node.option - 1]) {
            return None;
        }
        if node.phase == Phase::Start {
            let looped = links.multiplicity(node.first, node.first) > 0;
            let twin_is_wasted =
                self.cells.get(self.twins[node.first as usize] as usize).is_some_and(|twin| twin.is_wasted);
            if looped != (next == Some(node.first)) || twin_is_wasted && next.is_some() {
                return None;
            }
            self.members.push(node.first);
            self.change(node.first).taken = 2;
            node.allowance.begin_cycle();
            if next.is_none() {
                self.change(node.first).is_wasted = true;
                node.allowance.waste(self.prices, node.first);
                return self.finish_piece(node);
            }
            node.allowance.spend(self.prices, node.first);
            if looped {
                self.choose(node.first, node.first, node.first);
                return self.finish_piece(node);
            }
            node.phase = Phase::Outward(node.option);
        }
        self.extend(node, next?)
    }

    /// Adds the edge from the tip to `next`.
    fn extend(&mut self, mut node: GuessNode, next: Object) -> Option<GuessNode> {
        let (skeleton, taken) = (self.skeleton, self.cells[next as usize].taken);
        let path = skeleton.path(next);
        if taken as usize >= 2 * path.map_or(1, |path| path.span.len()) {
            return None;
        }
        let twin = self.cells.get(self.twins[next as usize] as usize);
        if taken == 0 && twin.is_some_and(|twin| twin.taken == 0 || twin.is_wasted) {
            return None;
        }
        if path.is_none() {
            let closing = self.closing_end(&node, next)?;
            self.members.push(next);
            if taken == 0 {
                node.allowance.spend(self.prices, next);
            }
            if let Some(end) = closing {
                self.choose(node.tip, next, node.first);
                self.choose(end.min(next), end.max(next), node.first);
                return self.finish_piece(node);
            }
        }
        self.choose(node.tip, next, node.first);
        match node.phase {
            _ if next < skeleton.short_count => Some(GuessNode { tip: next, option: 0, ..node }),
            Phase::Outward(index) => {
                let phase = Phase::Backward(index, if path.is_none() { next } else { NONE });
                Some(GuessNode { phase, tip: node.first, option: index + 1, ..node })
            }
            _ => self.finish_piece(node),
        }
    }

    /// `None` if the vertex `next` would bring a chord. Otherwise the far end of the piece if `next`
    /// is adjacent to it, for then the cycle has to close.
    fn closing_end(&self, node: &GuessNode, next: Object) -> Option<Option<Object>> {
        let links = &self.skeleton.links;
        let far = if let Phase::Backward(_, far) = node.phase { far } else { node.first };
        if next == far || links.multiplicity(next, next) > 0 {
            return None;
        }
        let mut closes = false;
        for &member in &self.members[node.piece_start..] {
            match links.multiplicity(next, member) - usize::from(member == node.tip) {
                0 => {}
                1 if member == far => closes = true,
                _ => return None,
            }
        }
        let allowed = match node.phase {
            _ if !closes => return Some(None),
            // Of the two directions of a cycle, one is enough.
            Phase::Outward(index) => next >= links.neighbors(node.first)[index],
            _ => !self.is_full(far),
        };
        (allowed && self.cells[next as usize].taken == 0).then_some(Some(far))
    }

    fn choose(&mut self, from: Object, to: Object, piece: Object) {
        let skeleton = self.skeleton;
        self.choices.push(Choice { ends: [from, to], piece });
        for end in [from, to] {
            let cell = self.change(end);
            cell.taken = if end < skeleton.short_count { 2 } else { cell.taken + 1 };
        }
        if from < skeleton.short_count && to >= skeleton.short_count {
            self.change(skeleton.component[to as usize]).crossings += 1;
        }
    }

    /// Moves on to the next vertex of S, unless some component is left with an odd number of edges.
    fn finish_piece(&mut self, node: GuessNode) -> Option<GuessNode> {
        let (skeleton, count) = (self.skeleton, self.skeleton.short_count);
        for index in node.piece_start..self.members.len() {
            let Some(hub) = Some(self.members[index]).filter(|&member| member < count) else { continue };
            for &object in skeleton.links.neighbors(hub) {
                if object < count {
                    self.change(object).lost += 1;
                    continue;
                }
                let cell = self.change(skeleton.component[object as usize]);
                cell.undecided -= 1;
                if cell.undecided == 0 && cell.crossings % 2 == 1 {
                    return None;
                }
            }
        }
        let choices = |&hub: &Object| skeleton.links.degree(hub) - self.cells[hub as usize].lost as usize;
        let first = (0..count).filter(|&hub| !self.is_full(hub)).min_by_key(choices).unwrap_or(count);
        Some(GuessNode { phase: Phase::Start, first, tip: first, option: 0, piece_start: self.members.len(), ..node })
    }
}
