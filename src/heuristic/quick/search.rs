//! A short cycle through a root, by breadth-first search.
//!
//! A path keeps the *branch* that it began in, and two paths of different branches close a cycle. Without directions,
//! each link of the root is a branch. With them, branch 0 follows the links and branch 1 goes against them.

use super::ground::Ground;
use crate::graph::Vertex;
use crate::runtime::List;

const BLOCKED: u64 = u64::MAX;

#[derive(Clone, Copy, Default)]
struct Node {
    /// The last search that came here, or `BLOCKED`.
    stamp: u64,
    /// 0 if any number of cycles may pass, and otherwise 1.
    price: u32,
    branch: u32,
    parent: Vertex,
    /// The prices and the number of the nodes on the path, without the root.
    cost: u32,
    hops: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    Cycle,
    /// There may be one above the limit.
    NoneSoCheap,
    None,
}

#[derive(Default)]
pub(super) struct Search {
    nodes: List<Node>,
    /// It has room for all nodes.
    queue: List<Vertex>,
    stamp: u64,
    /// The last that was found.
    pub(super) cycle: List<Vertex>,
    /// Of all searches since the caller last took it.
    pub(super) work: usize,
}

impl Search {
    /// Begins with all nodes open.
    pub(super) fn reset(&mut self, is_shared: impl Iterator<Item = bool>) {
        self.nodes.clear();
        self.nodes.extend(is_shared.map(|is_shared| Node { price: u32::from(!is_shared), ..Node::default() }));
        self.queue.resize(self.nodes.len(), 0);
        self.work = 0;
    }

    #[inline]
    pub(super) fn is_shared(&self, v: Vertex) -> bool {
        self.nodes[v as usize].price == 0
    }

    #[inline]
    pub(super) fn is_blocked(&self, v: Vertex) -> bool {
        self.nodes[v as usize].stamp == BLOCKED
    }

    #[inline]
    pub(super) fn set_blocked(&mut self, v: Vertex, is_blocked: bool) {
        self.nodes[v as usize].stamp = if is_blocked { BLOCKED } else { 0 };
    }

    /// Seeks a cycle through `root`, which is open and not shared, with at most `limit` nodes that are not shared.
    /// It begins `turn` / 2^32 of the way through the neighbours of the root.
    pub(super) fn through(&mut self, ground: &Ground, root: Vertex, limit: u32, turn: u32) -> Found {
        self.stamp += 1;
        let own = &mut self.nodes[root as usize];
        (own.stamp, own.cost, own.hops) = (BLOCKED, 0, 0);
        let ending = if ground.last_side == 0 {
            self.meet::<false>(ground, root, limit, turn)
        } else {
            self.meet::<true>(ground, root, limit, turn)
        };
        self.set_blocked(root, false);
        ending.map_or_else(|none| none, |ends| self.trace(root, ends))
    }

    /// The ends of two paths that one link joins, in the direction of that link.
    fn meet<const IS_DIRECTED: bool>(
        &mut self,
        ground: &Ground,
        root: Vertex,
        limit: u32,
        turn: u32,
    ) -> Result<[Vertex; 2], Found> {
        let (nodes, queue, stamp) = (&mut self.nodes[..], &mut self.queue[..], self.stamp);
        let (mut head, mut tail, mut ending, mut open) = (0, 0, Found::None, [0; 2]);
        // Goes from the end `v` of the path `from` to `u`, and says whether that closes a cycle.
        let mut step = |nodes: &mut [Node],
                        queue: &mut [Vertex],
                        tail: &mut usize,
                        v: Vertex,
                        from: Node,
                        u: Vertex| {
            let to = &mut nodes[u as usize];
            if to.stamp < stamp {
                *to =
                    Node { stamp, parent: v, cost: from.cost + to.price, hops: from.hops + 1, price: to.price, ..from };
                (queue[*tail], *tail) = (u, *tail + 1);
            } else if to.stamp == stamp && to.branch != from.branch && from.hops + to.hops < ground.cap {
                ending = Found::NoneSoCheap;
                return from.cost + to.cost < limit;
            }
            false
        };
        let mut is_cut = false;
        for side in 0..=u32::from(IS_DIRECTED) {
            let (ends, known) = (ground.ends(root, side), tail);
            self.work += 4 + ends.len();
            let (later, first) = ends.split_at(((u64::from(turn) * ends.len() as u64) >> 32) as usize);
            for (&u, slot) in first.iter().chain(later).zip(0..) {
                let from = Node { branch: if IS_DIRECTED { side } else { slot }, ..Node::default() };
                if u == root || step(nodes, queue, &mut tail, root, from, u) {
                    return Ok(if side == 0 { [root, u] } else { [u, root] });
                }
            }
            open[side as usize] = tail - known;
        }
        // From here on, the queue has one branch. If all others have been followed to their ends, it meets none.
        let mut last_run = tail.saturating_sub(1);
        while head < tail && if IS_DIRECTED { !open.contains(&0) } else { head < last_run || is_cut } {
            let (v, known) = (queue[head], tail);
            let from = nodes[v as usize];
            let side = if IS_DIRECTED { from.branch } else { 0 };
            head += 1;
            if 2 * from.hops >= ground.cap {
                break;
            } else if 2 * from.cost >= limit {
                is_cut = true;
                continue;
            }
            for (slot, &u) in ground.ends(v, side).iter().enumerate() {
                if step(nodes, queue, &mut tail, v, from, u) {
                    self.work += 2 + slot;
                    return Ok(if side == 0 { [v, u] } else { [u, v] });
                }
            }
            self.work += 2 + ground.ends(v, side).len();
            if IS_DIRECTED {
                open[side as usize] = open[side as usize] + tail - known - 1;
            } else if tail > known && nodes[queue[known - 1] as usize].branch != from.branch {
                last_run = known;
            }
        }
        Err(if is_cut { Found::NoneSoCheap } else { ending })
    }

    fn trace(&mut self, root: Vertex, [mut first, mut second]: [Vertex; 2]) -> Found {
        self.cycle.clear();
        while first != root {
            self.cycle.push(first);
            first = self.nodes[first as usize].parent;
        }
        self.cycle.push(root);
        self.cycle.reverse();
        while second != root {
            self.cycle.push(second);
            second = self.nodes[second as usize].parent;
        }
        Found::Cycle
    }
}
