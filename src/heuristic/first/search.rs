//! A short cycle through a root, by breadth-first search.
//!
//! A path keeps the *branch* that it began in, and two paths of different branches close a cycle. With directions, or
//! if the root is an edge, branch 0 leads away from the root and branch 1 towards it. Otherwise each edge at the root is
//! a branch. A long list is read a piece at a time, in turn with the others, so a hub holds up no search.

use super::lists::{Element, Lists};
use crate::graph::{NONE, Problem, Vertex};
use crate::runtime::{List, prefetch};

/// The entries of a list that are read at once: these, or this part of the effort.
pub(super) const LEAST_PIECE: usize = 16;
const PIECES_PER_SEARCH: usize = 32;
/// The further effort for each edge at the root, since in a dense graph even a triangle takes a whole list to find.
const EFFORT_PER_EDGE: usize = 4;

/// The marks of so many vertices are taken to fit in the cache. With more, each list costs this much more work.
const CACHED_VERTICES: usize = 1 << 15;
const UNCACHED_WORK: usize = 6;

/// Stamps that no search has.
const BLOCKED: u32 = u32::MAX;
const ROOT: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Default)]
struct Mark {
    /// The last search that came here.
    stamp: u32,
    /// The path by which it came.
    path: u32,
}

#[derive(Clone, Copy)]
struct Path {
    end: Vertex,
    /// The path without its last edge, and that edge where cycles share none.
    parent: u32,
    edge: Element,
    branch: u32,
    /// The vertices that count towards the cost, and all of them, without the root.
    cost: u32,
    hops: u32,
    /// Where to go on in the list of its end, or 0.
    slot: u32,
}

/// How far a search goes.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The most elements on the cycle that no other may have.
    pub(super) cost: u32,
    /// About the most entries that it reads.
    pub(super) effort: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    Cycle,
    /// There may be one beyond the reach.
    NoneInReach,
    None,
}

/// The two paths that an edge joins, in its direction, and that edge.
type Meeting = ([u32; 2], Element);

#[derive(Default)]
pub(super) struct Search {
    marks: List<Mark>,
    /// A bit for each edge that is blocked, where cycles share none.
    blocked_edges: List<u64>,
    /// The queue.
    paths: List<Path>,
    stamp: u32,
    /// Whether what is blocked stays so for now, and may be skipped in long lists.
    pub(super) prunes: bool,
    /// The last that was found.
    pub(super) cycle: List<Element>,
    /// Of all searches since the caller last took it.
    pub(super) work: usize,
}

impl Search {
    /// Begins with all elements open.
    pub(super) fn reset(&mut self, problem: Problem<'_>) {
        self.marks.clear();
        self.marks.resize(problem.graph.vertex_count() as usize, Mark::default());
        self.blocked_edges.clear();
        self.blocked_edges.resize(if problem.is_by_edges() { problem.graph.edges().len().div_ceil(64) } else { 0 }, 0);
        (self.stamp, self.work, self.prunes) = (0, 0, true);
    }

    #[inline]
    pub(super) fn is_blocked(&self, element: Element) -> bool {
        match self.marks.get(element as usize) {
            Some(mark) => mark.stamp == BLOCKED,
            None => self.is_edge_blocked(element),
        }
    }

    #[inline]
    fn is_edge_blocked(&self, edge: Element) -> bool {
        let id = edge as usize - self.marks.len();
        self.blocked_edges[id / 64] >> (id % 64) & 1 == 1
    }

    /// Whether neither `element` is blocked nor, if it is an edge, an end of it.
    #[inline]
    pub(super) fn is_open(&self, problem: Problem<'_>, element: Element) -> bool {
        let ends = (element as usize).checked_sub(self.marks.len()).map(|id| problem.graph.edges()[id]);
        !self.is_blocked(element) && !ends.is_some_and(|ends| ends.iter().any(|&v| self.is_blocked(v)))
    }

    #[inline]
    pub(super) fn set_blocked(&mut self, element: Element, is_blocked: bool) {
        match (element as usize).checked_sub(self.marks.len()) {
            Some(id) if is_blocked => self.blocked_edges[id / 64] |= 1 << (id % 64),
            Some(id) => self.blocked_edges[id / 64] &= !(1 << (id % 64)),
            None => self.marks[element as usize].stamp = if is_blocked { BLOCKED } else { 0 },
        }
    }

    /// Seeks a cycle through `root`, which is open and not shared. It begins `turn` / 2^32 of the way through the
    /// neighbours of a vertex.
    pub(super) fn through(
        &mut self,
        problem: Problem<'_>,
        lists: &mut Lists,
        root: Element,
        reach: Reach,
        turn: u32,
    ) -> Found {
        if self.stamp == ROOT - 1 {
            self.marks.iter_mut().filter(|mark| mark.stamp != BLOCKED).for_each(|mark| mark.stamp = 0);
            self.stamp = 0;
        }
        self.stamp += 1;
        self.paths.clear();
        let ending = if problem.is_by_edges() {
            self.leave_edge(problem, lists, root, reach)
        } else {
            self.marks[root as usize].stamp = ROOT;
            let ending = self.leave_vertex(problem, lists, root, reach, turn);
            self.set_blocked(root, false);
            ending
        };
        ending.map_or_else(|none| none, |meeting| self.trace(meeting))
    }

    #[inline]
    fn reach_vertex(&mut self, path: Path) {
        self.marks[path.end as usize] = Mark { stamp: self.stamp, path: self.paths.len() as u32 };
        self.paths.push(path);
    }

    fn leave_edge(
        &mut self,
        problem: Problem<'_>,
        lists: &mut Lists,
        root: Element,
        reach: Reach,
    ) -> Result<Meeting, Found> {
        let [u, v] = problem.graph.edges()[root as usize - self.marks.len()];
        self.work += 4;
        let head = Path { end: v, parent: NONE, edge: root, branch: 0, cost: 1, hops: 1, slot: 0 };
        self.reach_vertex(head);
        if u == v {
            return Ok(([0, NONE], NONE));
        }
        self.reach_vertex(Path { end: u, branch: 1, ..head });
        let degree = lists.slots(lists.list(v, 0)).len().min(lists.slots(lists.list(u, lists.last_side)).len());
        let reach = Reach { effort: reach.effort.saturating_add(EFFORT_PER_EDGE * degree), ..reach };
        self.grow::<true>(problem, lists, root, reach)
    }

    fn leave_vertex(
        &mut self,
        problem: Problem<'_>,
        lists: &mut Lists,
        root: Vertex,
        reach: Reach,
        turn: u32,
    ) -> Result<Meeting, Found> {
        let origin = Path { end: root, parent: NONE, edge: NONE, branch: NONE, cost: 0, hops: 0, slot: 0 };
        self.paths.push(origin);
        for side in 0..=lists.last_side {
            let ends = &lists.ends[lists.slots(lists.list(root, side))];
            self.work += 4 + ends.len();
            let (later, first) = ends.split_at(((u64::from(turn) * ends.len() as u64) >> 32) as usize);
            for (&end, place) in first.iter().chain(later).zip(0..) {
                let (mark, branch) = (self.marks[end as usize], if lists.last_side == 1 { side } else { place });
                if end == root {
                    return Ok(([0, NONE], NONE));
                } else if mark.stamp < self.stamp {
                    let cost = u32::from(!problem.graph.is_shared(end));
                    self.reach_vertex(Path { end, parent: 0, branch, cost, hops: 1, ..origin });
                } else if mark.stamp == self.stamp
                    && self.paths[mark.path as usize].branch != branch
                    && problem.cap() != Some(1)
                {
                    return Ok(([mark.path, NONE], NONE));
                }
            }
        }
        let effort = reach.effort.saturating_add(EFFORT_PER_EDGE * self.paths.len());
        self.grow::<false>(problem, lists, root, Reach { cost: reach.cost - 1, effort })
    }

    /// Extends the paths in the queue. `reach` leaves out a root that is a vertex.
    fn grow<const BY_EDGES: bool>(
        &mut self,
        problem: Problem<'_>,
        lists: &mut Lists,
        root: Element,
        reach: Reach,
    ) -> Result<Meeting, Found> {
        let most_hops = problem.cap().map_or(u32::MAX, |cap| cap - u32::from(!BY_EDGES));
        let (piece, end) = (LEAST_PIECE.max(reach.effort / PIECES_PER_SEARCH), self.work.saturating_add(reach.effort));
        let (mut head, mut ending, mut has_dropped) = (usize::from(!BY_EDGES), Found::None, false);
        // The least cost and hops of a path whose list has not been read at once. It has neighbours that look farther.
        let mut waiting = [u32::MAX; 2];
        // From here on, the queue has one branch. If all others have been followed to their ends, it meets none.
        let last_branch = self.paths[self.paths.len() - 1].branch;
        let mut last_run = self.paths.iter().rposition(|path| path.branch != last_branch).map_or(0, |other| other + 1);
        while head < if has_dropped { self.paths.len() } else { last_run } {
            let (from, index, known) = (self.paths[head], head as u32, self.paths.len());
            head += 1;
            let list = lists.list(from.end, from.branch & lists.last_side);
            let mut slots = lists.slots(list);
            // A path goes half of the way. It goes farther to meet a hub that is waiting, unless it is at one itself.
            let [cost, hops] = if slots.len() > LEAST_PIECE { [u32::MAX; 2] } else { waiting };
            let is_long = from.hops + from.hops.min(hops) > most_hops;
            if is_long || from.cost + from.cost.min(cost) > reach.cost {
                (has_dropped, ending) = (true, if is_long { ending } else { Found::NoneInReach });
                continue;
            } else if self.work > end {
                return Err(Found::NoneInReach);
            }
            if self.marks.len() > CACHED_VERTICES {
                self.look_ahead(lists, head);
            }
            let last = slots.end;
            if slots.len() > LEAST_PIECE {
                slots = self.next_piece::<BY_EDGES>(lists, list, slots.start.max(from.slot as usize)..last, piece);
            }
            self.work += 2 + slots.len();
            for slot in slots.clone() {
                let (u, edge) = (lists.ends[slot], if BY_EDGES { lists.edges[slot] } else { NONE });
                let mark = self.marks[u as usize];
                if mark.stamp > self.stamp || BY_EDGES && (edge == root || self.is_edge_blocked(edge)) {
                    continue;
                } else if mark.stamp < self.stamp {
                    let cost = from.cost + u32::from(BY_EDGES || !problem.graph.is_shared(u));
                    self.reach_vertex(Path { end: u, parent: index, edge, cost, hops: from.hops + 1, slot: 0, ..from });
                    continue;
                }
                let other = &self.paths[mark.path as usize];
                if other.branch != from.branch && from.hops + other.hops <= most_hops {
                    if from.cost + other.cost <= reach.cost {
                        return Ok((if from.branch == 0 { [index, mark.path] } else { [mark.path, index] }, edge));
                    }
                    ending = Found::NoneInReach;
                }
            }
            if slots.end < last {
                self.paths.push(Path { slot: slots.end as u32, ..from });
                waiting = [waiting[0].min(from.cost), waiting[1].min(from.hops)];
                // Paths may now be longer than they need be, and pass the cap for that alone.
                ending = if problem.cap().is_some() { Found::NoneInReach } else { ending };
            }
            if self.paths.len() > known && self.paths[known - 1].branch != from.branch {
                last_run = known;
            }
        }
        Err(ending)
    }

    /// Starts to fetch what the paths from `head` on will need, each step a little ahead of the next.
    #[inline]
    fn look_ahead(&mut self, lists: &Lists, head: usize) {
        let list = |ahead: usize| {
            let path = &self.paths[(head + ahead).min(self.paths.len() - 1)];
            lists.list(path.end, path.branch & lists.last_side)
        };
        lists.prefetch(list(12), list(6));
        for slot in lists.slots(list(2)).take(LEAST_PIECE) {
            prefetch(&self.marks, lists.ends[slot] as usize);
        }
        self.work += UNCACHED_WORK;
    }

    /// The first `piece` of `slots`, which are in `list`. When pruning, those are all open.
    fn next_piece<const BY_EDGES: bool>(
        &mut self,
        lists: &mut Lists,
        list: usize,
        slots: std::ops::Range<usize>,
        piece: usize,
    ) -> std::ops::Range<usize> {
        if !self.prunes {
            return slots.start..slots.end.min(slots.start.saturating_add(piece));
        }
        let (mut slot, mut open) = (slots.start, 0);
        while slot < slots.end && open < piece {
            if self.is_blocked(lists.ends[slot]) || BY_EDGES && self.is_blocked(lists.edges[slot]) {
                // The entry that takes its place is open, and at worst is read twice.
                lists.skip(list, slot);
            } else {
                open += 1;
            }
            slot += 1;
        }
        slots.start.max(lists.slots(list).start)..slot
    }

    /// Writes the cycle: out along the first path, and back along the second.
    fn trace(&mut self, ([first, second], edge): Meeting) -> Found {
        let paths = &self.paths;
        let back = |last: u32| std::iter::successors(paths.get(last as usize), |path| paths.get(path.parent as usize));
        let elements = |path: &Path| [path.end, path.edge];
        self.cycle.clear();
        self.cycle.extend(back(first).flat_map(elements).filter(|&element| element != NONE));
        self.cycle.reverse();
        self.cycle.extend([edge].into_iter().chain(back(second).flat_map(elements)).filter(|&element| element != NONE));
        if second != NONE {
            // Both paths end in the root.
            self.cycle.pop();
        }
        Found::Cycle
    }
}
