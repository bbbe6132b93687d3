//! A short cycle through a root, by breadth-first search.
//!
//! A path keeps the *branch* that it began in, and two paths of different branches close a cycle. With directions, or
//! if the root is an edge, branch 0 leads away from the root and branch 1 towards it. Otherwise each edge at the root is
//! a branch. A long list is read a piece at a time, in turn with the others, so a hub holds up no search.

use std::ops::Range;

use super::lists::{Element, Lists};
use super::marks::{Mark, Marks, ROOT, has_bit};
use crate::graph::{NONE, Problem, Vertex};
use crate::platform::prefetch;
use crate::runtime::List;

/// A list of more entries is read in pieces: of so many, or of this part of the search's work so far.
pub(super) const LONG_LIST: usize = 64;
const LEAST_PIECE: usize = 16;
const PIECES_PER_DOUBLING: usize = 16;
/// The further effort for each edge at the root, since in a dense graph even a triangle takes a whole list to find.
const EFFORT_PER_EDGE: usize = 4;

/// The marks of so many vertices are taken to fit in the cache. With more, each list costs this much more work.
const CACHED_VERTICES: usize = 1 << 15;
const UNCACHED_WORK: usize = 6;

#[derive(Clone, Copy, Default)]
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
    /// About the most entries that it reads. With no limit it reads each list at once, and misses no cycle.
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
    pub(super) marks: Marks,
    /// 0 for each vertex that is shared, and otherwise 1. It is empty if all count.
    costs: List<u8>,
    /// The queue, and room for more.
    paths: List<Path>,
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
        let (graph, n) = (problem.graph, problem.graph.vertex_count());
        self.marks.reset(problem);
        self.costs.clear();
        if graph.has_shared() && !problem.is_by_edges() {
            self.costs.extend((0..n).map(|v| u8::from(!graph.is_shared(v))));
        }
        (self.work, self.prunes) = (0, true);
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
        let ending = if problem.is_by_edges() {
            self.leave_edge(problem, lists, root, reach)
        } else {
            self.marks.vertices[root as usize].stamp = ROOT;
            let ending = self.leave_vertex(problem, lists, root, reach, turn);
            self.marks.set_blocked(root, false);
            ending
        };
        ending.map_or_else(|none| none, |meeting| self.trace(meeting))
    }

    fn leave_edge(
        &mut self,
        problem: Problem<'_>,
        lists: &mut Lists,
        root: Element,
        reach: Reach,
    ) -> Result<Meeting, Found> {
        let ([u, v], stamp) =
            (problem.graph.edges()[(root - problem.graph.vertex_count()) as usize], self.marks.next_stamp());
        self.work += 4;
        with_room(&mut self.paths, 2)[0] =
            Path { end: v, parent: NONE, edge: root, branch: 0, cost: 1, hops: 1, slot: 0 };
        if u == v {
            return Ok(([0, NONE], NONE));
        }
        self.paths[1] = Path { end: u, branch: 1, ..self.paths[0] };
        [v, u].into_iter().zip(0..).for_each(|(end, path)| self.marks.vertices[end as usize] = Mark { stamp, path });
        let degree = lists.slots(lists.list(v, 0)).len().min(lists.slots(lists.list(u, lists.last_direction)).len());
        let reach = Reach { effort: reach.effort.saturating_add(EFFORT_PER_EDGE * degree), ..reach };
        self.grow::<true>(lists, (root, stamp), 0..2, reach, problem.cap())
    }

    #[inline]
    fn leave_vertex(
        &mut self,
        problem: Problem<'_>,
        lists: &mut Lists,
        root: Vertex,
        reach: Reach,
        turn: u32,
    ) -> Result<Meeting, Found> {
        let (stamp, cap, mut tail) = (self.marks.next_stamp(), problem.cap(), 1);
        let (marks, paths) = (&mut self.marks.vertices[..], with_room(&mut self.paths, 1 + lists.around(root).len()));
        paths[0] = Path { end: root, parent: NONE, edge: NONE, branch: NONE, cost: 0, hops: 0, slot: 0 };
        for direction in 0..=lists.last_direction {
            let ends = &lists.ends[lists.slots(lists.list(root, direction))];
            self.work += 4 + ends.len();
            let first = ((u64::from(turn) * ends.len() as u64) >> 32) as usize;
            for place in first..first + ends.len() {
                let end = ends[if place < ends.len() { place } else { place - ends.len() }];
                let (mark, branch) =
                    (&mut marks[end as usize], if lists.last_direction == 1 { direction } else { place as u32 });
                if mark.stamp < stamp {
                    let cost = self.costs.get(end as usize).map_or(1, |&cost| cost.into());
                    paths[tail] = Path { end, parent: 0, edge: NONE, branch, cost, hops: 1, slot: 0 };
                    (*mark, tail) = (Mark { stamp, path: tail as u32 }, tail + 1);
                } else if end == root {
                    return Ok(([0, NONE], NONE));
                } else if mark.stamp == stamp && paths[mark.path as usize].branch != branch && cap != Some(1) {
                    return Ok(([mark.path, NONE], NONE));
                }
            }
        }
        let reach = Reach { cost: reach.cost - 1, effort: reach.effort.saturating_add(EFFORT_PER_EDGE * tail) };
        self.grow::<false>(lists, (root, stamp), 1..tail, reach, cap.map(|cap| cap - 1))
    }

    /// Extends the paths of the `queue`. `reach` and `cap` leave out a root that is a vertex.
    #[inline]
    fn grow<const BY_EDGES: bool>(
        &mut self,
        lists: &mut Lists,
        (root, stamp): (Element, u32),
        queue: Range<usize>,
        reach: Reach,
        cap: Option<u32>,
    ) -> Result<Meeting, Found> {
        let Self { marks: all_marks, costs, paths, work, .. } = self;
        let (costs, most_hops, began) = (&costs[..], cap.unwrap_or(u32::MAX), *work);
        let (Range { start: mut head, end: mut tail }, mut ending) = (queue, Found::None);
        // The least cost and hops of a path whose list has not been read at once. It has neighbours that look farther.
        let mut waiting = [u32::MAX; 2];
        // From here on, the queue has one branch. If all others have been followed to their ends, it meets none.
        let (mut last_run, mut has_dropped) = (tail - 1, false);
        while head < if has_dropped { tail } else { last_run } {
            let (from, index, known) = (paths[head], head as u32, tail);
            let list = lists.list(from.end, from.branch & lists.last_direction);
            let mut slots = lists.slots(list);
            head += 1;
            // A path goes half of the way. It goes farther to meet a hub that is waiting, unless it is at one itself.
            let [cost, hops] = if slots.len() > LONG_LIST { [u32::MAX; 2] } else { waiting };
            let is_long = from.hops + from.hops.min(hops) > most_hops;
            if is_long || from.cost + from.cost.min(cost) > reach.cost {
                (has_dropped, ending) = (true, if is_long { ending } else { Found::NoneInReach });
                // Without hubs and shared vertices, no later path is cheaper.
                if waiting[0] == u32::MAX && costs.is_empty() { break } else { continue }
            } else if *work - began > reach.effort {
                return Err(Found::NoneInReach);
            } else if all_marks.vertices.len() > CACHED_VERTICES {
                look_ahead(lists, &all_marks.vertices, &paths[head - 1..tail]);
                *work += UNCACHED_WORK;
            }
            let last = slots.end;
            if slots.len() > LONG_LIST || from.slot > 0 {
                let piece = if reach.effort == usize::MAX {
                    last
                } else {
                    LEAST_PIECE.max((*work - began) / PIECES_PER_DOUBLING)
                };
                let first = slots.start.max(from.slot as usize);
                slots = if self.prunes {
                    open_piece(lists, all_marks, list, first..last, piece)
                } else {
                    first..last.min(first + piece)
                };
            }
            *work += 2 + slots.len();
            let paths = with_room(paths, tail + slots.len() + 1);
            let (marks, blocked_edges) = (&mut all_marks.vertices[..], &all_marks.edges[..]);
            // No later path could close a cycle with one that costs more than this.
            let (room, mut is_cut) = (reach.cost - from.cost.min(waiting[0]), false);
            for (&end, slot) in lists.ends[slots.clone()].iter().zip(slots.start..) {
                let edge = if BY_EDGES { lists.edges[slot] } else { NONE };
                if BY_EDGES && (edge == root || has_bit(blocked_edges, edge as usize - marks.len())) {
                    continue;
                }
                let mark = &mut marks[end as usize];
                if mark.stamp < stamp {
                    let cost = from.cost + costs.get(end as usize).map_or(1, |&cost| cost.into());
                    if cost > room {
                        is_cut = true;
                        continue;
                    }
                    paths[tail] =
                        Path { end, parent: index, edge, branch: from.branch, cost, hops: from.hops + 1, slot: 0 };
                    (*mark, tail) = (Mark { stamp, path: tail as u32 }, tail + 1);
                } else if mark.stamp == stamp
                    && let other = &paths[mark.path as usize]
                    && other.branch != from.branch
                    && from.hops + other.hops <= most_hops
                {
                    if from.cost + other.cost <= reach.cost {
                        return Ok((if from.branch == 0 { [index, mark.path] } else { [mark.path, index] }, edge));
                    }
                    ending = Found::NoneInReach;
                }
            }
            ending = if is_cut { Found::NoneInReach } else { ending };
            if slots.end < last {
                (paths[tail], tail) = (Path { slot: slots.end as u32, ..from }, tail + 1);
                waiting = [waiting[0].min(from.cost), waiting[1].min(from.hops)];
                // Paths may now be longer than they need be, and pass the cap for that alone.
                ending = if cap.is_some() { Found::NoneInReach } else { ending };
            }
            if tail > known && paths[known - 1].branch != from.branch {
                last_run = known;
            }
        }
        Err(ending)
    }

    /// Writes the cycle: out along the first path, and back along the second.
    fn trace(&mut self, ([first, second], edge): Meeting) -> Found {
        self.cycle.clear();
        self.write_back(first);
        self.cycle.reverse();
        if second != NONE {
            self.cycle.extend((edge != NONE).then_some(edge));
            self.write_back(second);
            // Both paths end in the root.
            self.cycle.pop();
        }
        Found::Cycle
    }

    #[inline]
    fn write_back(&mut self, mut index: u32) {
        while let Some(path) = self.paths.get(index as usize) {
            self.cycle.push(path.end);
            if path.edge != NONE {
                self.cycle.push(path.edge);
            }
            index = path.parent;
        }
    }
}

#[inline]
fn with_room(paths: &mut List<Path>, count: usize) -> &mut [Path] {
    if paths.len() < count {
        paths.resize(count.next_power_of_two(), Path::default());
    }
    paths
}

/// Starts to fetch what the later paths of the `queue` will need, each step a little ahead of the next.
#[inline(never)]
fn look_ahead(lists: &Lists, marks: &[Mark], queue: &[Path]) {
    let list = |ahead: usize| {
        let path = &queue[ahead.min(queue.len() - 1)];
        lists.list(path.end, path.branch & lists.last_direction)
    };
    lists.prefetch(list(13), list(7));
    lists.slots(list(3)).take(LEAST_PIECE).for_each(|slot| prefetch(marks, lists.ends[slot] as usize));
}

/// The first of `slots` in `list` that have `count` open entries. The others among them are skipped for good.
#[inline(never)]
fn open_piece(lists: &mut Lists, marks: &Marks, list: usize, slots: Range<usize>, count: usize) -> Range<usize> {
    let (mut slot, mut open) = (slots.start, 0);
    while slot < slots.end && open < count {
        if marks.is_blocked(lists.ends[slot]) || lists.edges.get(slot).is_some_and(|&edge| marks.is_blocked(edge)) {
            // The entry that takes its place is open, and at worst is read twice.
            lists.skip(list, slot);
        } else {
            open += 1;
        }
        slot += 1;
    }
    slots.start.max(lists.slots(list).start)..slot
}
