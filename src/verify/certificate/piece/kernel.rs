//! The small graph that a piece states where only cycles count, and the check that it has a cycle for each of the input's.
//!
//! A cycle of the input through an element falls into paths between nodes of the piece. Each such path must have a link.

use super::super::net::{IN, Link, Net, Node, OUT};
use super::fault::Fault;
use super::scope::Scope;
use crate::graph::NONE;
use crate::runtime::{Interrupted, List, Table, Ticker};

pub(super) struct Kernel {
    /// Sorted. Of parallel links it has the shortest, or without directions the shortest two.
    pub(super) net: Net,
    pub(super) element_count: usize,
}

impl Kernel {
    pub(super) fn new(
        scope: &Scope<'_>,
        mut links: List<([Node; 2], u32)>,
        ticker: &mut Ticker<'_>,
    ) -> Result<Self, Fault> {
        let is_directed = scope.net.is_directed();
        links.iter_mut().filter(|_| !is_directed).for_each(|(ends, _)| ends.sort_unstable());
        links.sort_unstable();
        let kept = links.chunk_by(|a, b| a.0 == b.0).flat_map(|run| run.iter().take(2 - usize::from(is_directed)));
        let cap = if links.first().is_some_and(|&(_, length)| length > 0) { scope.net.cap } else { u64::MAX };
        let net = Net::new(scope.nodes.len(), is_directed, cap, kept.copied()).sorted();
        let kernel = Self { net, element_count: scope.element_count };
        let mut paths = Paths::new(scope, ticker)?;
        kernel.net.nodes().try_for_each(|from| kernel.check_paths(from, &mut paths, ticker))?;
        Ok(kernel)
    }

    fn check_paths(&self, from: Node, paths: &mut Paths<'_, '_>, ticker: &mut Ticker<'_>) -> Result<(), Fault> {
        let (scope, mut ends) = (paths.scope, List::new());
        let firsts = scope.net.links(OUT, scope.nodes[from as usize]);
        // Without directions two paths to one node are a cycle, so each first link gets a search of its own.
        for firsts in firsts.chunks(if self.net.is_directed() { firsts.len().max(1) } else { 1 }) {
            ends.extend(paths.ends(scope.nodes[from as usize], firsts, ticker)?);
        }
        ends.sort_unstable();
        let is_element = |node: Node| (node as usize) < self.element_count;
        for run in ends.chunk_by(|a, b| a.0 == b.0).filter(|run| run[0].0 != from || is_element(from)) {
            let (to, shortest) = run[0];
            let is_pair = |&(_, second): &(Node, u64)| {
                !self.net.is_directed() && shortest + second <= scope.net.cap && (is_element(from) || is_element(to))
            };
            let (needed, stated) = (1 + usize::from(run.get(1).is_some_and(is_pair)), self.net.between(from, to));
            let is_short = |(link, &(_, length)): (&Link, &(Node, u64))| u64::from(link.length) <= length;
            if stated.len() < needed || !stated.iter().zip(run).take(needed).all(is_short) {
                let (kind, nodes, fault) = match to == from {
                    true => ("cycle through", list![from], "has no other node of its piece"),
                    false => ("path between", list![from, to], "has no link in its piece that is as short"),
                };
                return Err(Fault::Route { kind, nodes, of_input: false, fault });
            }
        }
        Ok(())
    }
}

/// Breadth-first searches in the input, through the nodes that the piece lacks.
struct Paths<'s, 'a> {
    scope: &'s Scope<'a>,
    /// With directions, the nodes that have such a path to the piece.
    returning: Option<Table<Node, ()>>,
    /// Whether a link lies on a cycle within the cap, by its id.
    usable: Table<u32, bool>,
}

impl<'s, 'a> Paths<'s, 'a> {
    fn new(scope: &'s Scope<'a>, ticker: &mut Ticker<'_>) -> Result<Self, Interrupted> {
        let mut returning = scope.net.is_directed().then(Table::new);
        if let Some(reached) = &mut returning {
            let (mut queue, mut done): (List<_>, _) = (scope.nodes.iter().map(|&node| (node, 0)).collect(), 0);
            scope.nodes.iter().for_each(|&node| _ = reached.insert(node, ()));
            while let Some(&(v, length)) = queue.get(done).filter(|&&(_, length)| length < scope.net.cap) {
                ticker.tick(4 * scope.net.links(IN, v).len())?;
                let tails = scope.net.links(IN, v).iter().map(|link| link.to).filter(|&u| !scope.is_gone[u as usize]);
                queue.extend(tails.filter(|&u| reached.insert(u, ()).is_none()).map(|u| (u, length + 1)));
                done += 1;
            }
        }
        Ok(Self { scope, returning, usable: Table::new() })
    }

    /// Each node of the piece that a path from `start` reaches by one of the `firsts`, with the least length.
    fn ends(
        &mut self,
        start: Node,
        firsts: &[Link],
        ticker: &mut Ticker<'_>,
    ) -> Result<List<(Node, u64)>, Interrupted> {
        let (scope, mut ends, mut seen) = (self.scope, List::new(), Table::new());
        let (mut queue, mut done) = (list![(start, NONE, 0)], 0);
        while let Some(&(v, came_by, length)) = queue.get(done).filter(|&&(.., length)| length < scope.net.cap) {
            for &link in if done == 0 { firsts } else { scope.net.links(OUT, v) } {
                ticker.tick(4)?;
                let is_open = !scope.is_gone[link.to as usize]
                    && link.id != came_by
                    && self.returning.as_ref().is_none_or(|own| own.contains_key(&link.to));
                if is_open && !seen.contains_key(&link.to) && self.is_usable(v, link, ticker)? {
                    seen.insert(link.to, ());
                    match scope.numbers[link.to as usize] {
                        NONE => queue.push((link.to, link.id, length + 1)),
                        number => ends.push((number, length + 1)),
                    }
                }
            }
            done += 1;
        }
        Ok(ends)
    }

    /// Whether `link`, which leaves `tail`, is on a cycle. Without a cap, every path between two nodes is taken to be.
    fn is_usable(&mut self, tail: Node, link: Link, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
        if self.scope.net.cap == u64::MAX {
            return Ok(true);
        } else if !self.usable.contains_key(&link.id) {
            let is_usable = self.closes(tail, link, ticker)?;
            self.usable.insert(link.id, is_usable);
        }
        Ok(self.usable[&link.id])
    }

    /// Searches for the way back from both of its ends, a layer at a time.
    fn closes(&self, tail: Node, link: Link, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
        let (Scope { net, is_gone, .. }, mut layers, mut sides) =
            (self.scope, [list![link.to], list![tail]], Table::new());
        sides.insert(link.to, OUT);
        if sides.insert(tail, IN).is_some() {
            return Ok(true);
        }
        for _ in 1..net.cap {
            let size = |side: usize| layers[side].iter().map(|&v| net.links(side, v).len()).sum::<usize>();
            let side = if size(IN) < size(OUT) { IN } else { OUT };
            for v in std::mem::take(&mut layers[side]) {
                for next in net.links(side, v).iter().filter(|next| next.id != link.id && !is_gone[next.to as usize]) {
                    ticker.tick(4)?;
                    match sides.insert(next.to, side) {
                        None => layers[side].push(next.to),
                        Some(other) if other != side => return Ok(true),
                        Some(_) => {}
                    }
                }
            }
            if layers[side].is_empty() {
                break;
            }
        }
        Ok(false)
    }
}
