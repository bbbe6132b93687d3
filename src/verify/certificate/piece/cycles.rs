//! Lists the chordless cycles of a kernel up to a price, by depth-first search from each element in turn.
//!
//! A path is given up once it has a chord, or once the shortest way back to the root would make it too dear or too long.

use std::cmp::Reverse;

use super::super::net::{IN, Link, Net, Node, OUT};
use super::fault::Fault;
use super::kernel::Kernel;
use super::tariff::{Meter, Tariff};
use crate::runtime::{Heap, Interrupted, List, Ticker};

const FAR: u64 = u64::MAX / 2;

/// Whether the link is short enough to be a chord.
fn is_short(link: &Link) -> bool {
    link.length <= 1
}

/// The least cost of a way from each node to the root.
struct Distances {
    of: List<u64>,
    reached: List<Node>,
}

/// The path up to one of its nodes.
struct Frame {
    price: i128,
    length: u64,
    next_link: usize,
}

struct Lister<'a> {
    net: &'a Net,
    tariff: &'a Tariff,
    limit: u64,
    meter: Meter<'a>,
    /// The earlier roots, and the nodes of the path.
    is_closed: List<bool>,
    /// For each node, its short links with the path.
    touches: List<u32>,
    path: List<Node>,
    prices: Distances,
    lengths: Distances,
}

/// Gives `found` the nodes of each chordless cycle through an element that costs at most `limit`.
pub(super) fn each_cycle(
    Kernel { net, element_count }: &Kernel,
    tariff: &Tariff,
    limit: u64,
    ticker: &mut Ticker<'_>,
    mut found: impl FnMut(&[Node], &mut Ticker<'_>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let count = net.node_count();
    let [prices, lengths] = [(); 2].map(|()| Distances { of: list![FAR; count], reached: List::new() });
    let (meter, is_closed, touches) = (tariff.meter(), list![false; count], list![0; count]);
    let mut lister = Lister { net, tariff, limit, meter, is_closed, touches, path: List::new(), prices, lengths };
    let mut roots: List<Node> = (0..*element_count as Node).collect();
    roots.sort_unstable_by_key(|&v| Reverse(i128::from(tariff.own[v as usize]) * net.around(v).count() as i128));
    roots.into_iter().try_for_each(|root| lister.search(root, ticker, &mut found))
}

impl Lister<'_> {
    fn enter(&mut self, v: Node) -> i128 {
        self.net.around(v).filter(|link| is_short(link)).for_each(|link| self.touches[link.to as usize] += 1);
        self.is_closed[v as usize] = true;
        self.path.push(v);
        self.meter.enter(v)
    }

    fn leave(&mut self) {
        let v = self.path.pop().expect("a node has been entered");
        self.net.around(v).filter(|link| is_short(link)).for_each(|link| self.touches[link.to as usize] -= 1);
        self.is_closed[v as usize] = false;
        self.meter.leave(v);
    }

    /// Lists the cycles through `root`, and closes it.
    fn search(
        &mut self,
        root: Node,
        ticker: &mut Ticker<'_>,
        found: &mut impl FnMut(&[Node], &mut Ticker<'_>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (net, limit) = (self.net, i128::from(self.limit));
        let (mut frames, mut has_measured) = (list![Frame { price: self.enter(root), length: 0, next_link: 0 }], false);
        while let Some(frame) = frames.last_mut() {
            let (links, slot, is_first) =
                (net.links(OUT, self.path[self.path.len() - 1]), frame.next_link, self.path.len() == 1);
            let Some(link) = links.get(slot) else {
                frames.pop();
                self.leave();
                continue;
            };
            frame.next_link += 1;
            let (v, before, length) = (link.to as usize, frame.price, frame.length + u64::from(link.length));
            let is_second = slot > 0 && links[slot - 1].to == link.to;
            let rest = if is_first { self.tariff.own[v] as u64 } else { self.prices.of[v] };
            let is_long = !is_first && net.cap < u64::MAX && length + self.lengths.of[v] > net.cap;
            if self.is_closed[v] || is_second || is_long || before + i128::from(rest) > limit {
                continue;
            }
            if is_first && !(net.is_directed() && has_measured) {
                self.measure(link.to, (limit - before) as u64, ticker)?;
                has_measured = true;
            }
            ticker.tick(8 + 3 * net.links(OUT, link.to).len() + self.meter.work(link.to))?;
            let chords = self.touches[v] - u32::from(is_short(link));
            // Without directions, a cycle of two nodes needs two links, and a longer one is listed towards the higher end.
            let closing = net.between(link.to, root).get(usize::from(is_first && !net.is_directed()));
            let is_forward = is_first || net.is_directed() || link.to > self.path[1];
            let closes = closing.is_some_and(|back| {
                is_forward && chords == u32::from(is_short(back)) && length + u64::from(back.length) <= net.cap
            });
            if closes || chords == 0 {
                let price = before + self.enter(link.to);
                if closes && price <= limit {
                    found(&self.path, ticker)?;
                }
                if chords == 0 && price <= limit {
                    frames.push(Frame { price, length, next_link: 0 })
                } else {
                    self.leave()
                }
            }
        }
        self.is_closed[root as usize] = true;
        Ok(())
    }

    /// Finds the ways back for the paths that begin with `first`. The path has only the root.
    fn measure(&mut self, first: Node, room: u64, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let (net, own) = (self.net, &self.tariff.own);
        let lasts = || net.links(IN, self.path[0]).iter().filter(|link| net.is_directed() || link.to > first);
        // A node with a short link to the root can only be the last.
        let is_open =
            |v: Node, is_last: bool| !self.is_closed[v as usize] && (is_last || self.touches[v as usize] == 0);
        let room = if net.is_directed() { room } else { room - own[first as usize] as u64 };
        self.prices.find(net, lasts(), is_open, |link| own[link.to as usize] as u64, room, ticker)?;
        if net.cap < u64::MAX {
            self.lengths.find(net, lasts(), is_open, |link| link.length.into(), net.cap, ticker)?;
        }
        Ok(())
    }
}

impl Distances {
    /// Dijkstra's algorithm against the links, from the `lasts` into the root, up to the cost `most`.
    fn find<'a>(
        &mut self,
        net: &Net,
        lasts: impl Iterator<Item = &'a Link>,
        is_open: impl Fn(Node, bool) -> bool,
        cost: impl Fn(&Link) -> u64,
        most: u64,
        ticker: &mut Ticker<'_>,
    ) -> Result<(), Interrupted> {
        self.reached.drain(..).for_each(|v| self.of[v as usize] = FAR);
        let mut queue = Heap::new();
        let mut offer = |link: &Link, distance: u64, is_last: bool, queue: &mut Heap<_>| {
            let (distance, known) = (distance + cost(link), &mut self.of[link.to as usize]);
            if distance <= most && distance < *known && is_open(link.to, is_last) {
                *known = distance;
                self.reached.push(link.to);
                queue.push(Reverse((distance, link.to)));
            }
        };
        lasts.for_each(|link| offer(link, 0, true, &mut queue));
        while let Some(Reverse((distance, v))) = queue.pop() {
            ticker.tick(8 + net.links(IN, v).len())?;
            net.links(IN, v).iter().for_each(|link| offer(link, distance, false, &mut queue));
        }
        Ok(())
    }
}
