//! With directions, the best routes are a circulation of the highest worth, found by successive shortest paths.
//!
//! A vertex has an *entry* and an *exit*, with room for one unit between them. A junction is one point, and so is the *hub*,
//! through which the end of a chain leads back to a source. Each point has a potential, which never falls along a link by less
//! than the link's worth. At first each vertex that seems worth using is filled, and then each unit at an exit takes the
//! cheapest way to an entry that lacks one.

use std::cmp::Reverse;
use std::task::{Poll, ready};

use super::unwind::unwind;
use super::{Factors, Uncapped};
use crate::cycles::dual::{Dual, MOST_PRICE};
use crate::graph::{Direction, NONE, Network, Packing, Role, Vertex};
use crate::runtime::{Heap, Interrupted, List, Resumable, Ticker};

/// Passes over the links between junctions, after which those are taken to hold a cycle that gains.
const MOST_PASSES: usize = 200;

/// A unit on a link, in the list of the point that it enters.
#[derive(Clone, Copy)]
struct Unit {
    tail: u32,
    next: u32,
    worth: i128,
}

/// How a search came to a point.
#[derive(Clone, Copy)]
enum Step {
    /// Along a link of this worth.
    Along(i128),
    /// Against this unit.
    Against(u32),
    /// Between the entry and the exit of a vertex.
    Within,
}

#[derive(Clone, Copy)]
struct Point {
    potential: i128,
    distance: i128,
}

/// The exit of a node has its number, the hub the next, and then come the entries.
pub(crate) struct Flow {
    factors: Factors,
    sources: List<Vertex>,
    points: List<Point>,
    is_filled: List<bool>,
    /// The points with a unit too many, the next one last, and whether each point lacks one.
    surplus: List<u32>,
    lacks: List<bool>,
    units: List<Unit>,
    first_units: List<u32>,
    spare_units: List<u32>,
    search: Search,
}

struct Search {
    origins: List<(u32, Step)>,
    reached: List<u32>,
    /// The points that are as near as the last one, and the others.
    level: List<u32>,
    heap: Heap<Reverse<(i128, u32)>>,
    /// The nearest point that lacks a unit, with its distance.
    end: (i128, u32),
}

fn hub(graph: &Network) -> u32 {
    graph.node_count() as u32
}

#[inline]
fn entry(graph: &Network, node: Vertex) -> u32 {
    if graph.is_vertex(node) { hub(graph) + 1 + node } else { node }
}

/// Tells `visit` the point and the worth of each link from the exit, junction or hub `point`, until it returns false.
#[inline]
fn links(
    graph: &Network,
    (factors, sources): (&Factors, &[Vertex]),
    point: u32,
    mut visit: impl FnMut(u32, i128) -> bool,
) {
    if point == hub(graph) {
        sources.iter().all(|&source| visit(entry(graph, source), 0));
    } else if sources.is_empty() || graph.valued().role(point) == Role::Edge || visit(hub(graph), 0) {
        let mut all = graph.links(point, Direction::Out).ends.iter().zip(graph.first_link(point, Direction::Out)..);
        all.all(|(&head, slot)| visit(entry(graph, head), factors.worth(graph, slot)));
    }
}

impl Uncapped for Flow {
    fn new(graph: &Network, ticker: &mut Ticker<'_>) -> Result<Option<Self>, Interrupted> {
        let Some(factors) = Factors::of(graph) else { return Ok(None) };
        let count = hub(graph) as usize + 1 + graph.vertex_count();
        let search = Search {
            origins: list![(NONE, Step::Within); count],
            reached: List::new(),
            level: List::new(),
            heap: Heap::new(),
            end: (0, NONE),
        };
        let mut flow = Self {
            factors,
            sources: graph.valued().sources().filter(|_| graph.valued().chain_cap > 0).collect(),
            points: list![Point { potential: 0, distance: i128::MAX }; count],
            is_filled: list![false; graph.vertex_count()],
            surplus: List::new(),
            lacks: list![false; count],
            units: List::new(),
            first_units: list![NONE; count],
            spare_units: List::new(),
            search,
        };
        Ok(flow.set_potentials(graph, ticker)?.then_some(flow))
    }

    fn run(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Resumable<Packing> {
        while let Some(start) = self.surplus.pop() {
            self.find_way(graph, start, ticker)?;
            self.send(graph, start);
            ready!(ticker.pause_point());
        }
        let (mut links, mut starts) = (List::new(), List::new());
        for node in graph.nodes() {
            let units =
                std::iter::successors(self.units.get(self.first_units[entry(graph, node) as usize] as usize), |unit| {
                    self.units.get(unit.next as usize)
                });
            for unit in units {
                if unit.tail == hub(graph) { starts.push(node) } else { links.push([unit.tail, node]) }
            }
        }
        ticker.tick(20 * links.len())?;
        Poll::Ready(Ok(unwind(graph.node_count(), links, &starts)))
    }

    fn dual(&self, graph: &Network) -> Option<Dual> {
        let scale = &graph.valued().scale;
        let scaled = |amount: i128, most: u64| {
            u64::try_from(amount.checked_mul(scale.denominator.into())?).ok().filter(|&own| own <= most)
        };
        let gap = |v: Vertex| self.points[v as usize].potential - self.points[entry(graph, v) as usize].potential;
        let prices = graph.vertices().map(|v| scaled(gap(v).max(0), MOST_PRICE)).collect::<Option<_>>()?;
        let multipliers =
            self.factors.0.iter().zip(&scale.most_multipliers).map(|(&factor, &most)| scaled(factor, most));
        let dual =
            Dual { multipliers: multipliers.collect::<Option<_>>()?, ..Dual::valued(scale, prices, List::new()) };
        (dual.total() <= MOST_PRICE.into()).then_some(dual)
    }
}

impl Flow {
    /// Fills the vertices that seem worth using. Fails if junctions alone make a cycle or a chain that gains.
    fn set_potentials(&mut self, graph: &Network, ticker: &mut Ticker<'_>) -> Result<bool, Interrupted> {
        let Self { factors, sources, points, .. } = self;
        let (terms, open) = ((&*factors, &sources[..]), graph.vertex_count() as u32..=hub(graph));
        let is_open = |point: u32| open.contains(&point);
        let mut has_changed = true;
        for _ in 0..MOST_PASSES {
            if !std::mem::take(&mut has_changed) {
                break;
            }
            for point in open.clone() {
                ticker.tick(if point < hub(graph) { 1 + graph.degree(point) } else { sources.len() })?;
                links(graph, terms, point, |head, worth| {
                    let most = points[point as usize].potential - worth;
                    if most < points[head as usize].potential {
                        points[head as usize].potential = most;
                        has_changed |= is_open(head);
                    }
                    true
                });
            }
        }
        for v in graph.vertices().rev() {
            ticker.tick(1 + graph.degree(v) / 2)?;
            let at_entry = points[entry(graph, v) as usize].potential;
            let mut at_exit = at_entry;
            links(graph, terms, v, |head, worth| {
                at_exit = at_exit.max(worth + points[head as usize].potential);
                true
            });
            points[v as usize].potential = at_exit;
            if at_exit > at_entry {
                (self.is_filled[v as usize], self.lacks[entry(graph, v) as usize]) = (true, true);
                self.surplus.push(v);
            }
        }
        Ok(!has_changed)
    }

    /// Finds the cheapest way from `start` to a point that lacks a unit, and lowers the potentials so that it costs nothing.
    fn find_way(&mut self, graph: &Network, start: u32, ticker: &mut Ticker<'_>) -> Result<(), Interrupted> {
        let Self { factors, sources, points, is_filled, lacks, units, first_units, search, .. } = self;
        search.end = (i128::MAX, NONE);
        search.heap.clear();
        search.level.clear();
        search.heap.push(Reverse((0, start)));
        search.reached.push(start);
        points[start as usize].distance = 0;
        let (mut distance, mut done) = (0, 0);
        loop {
            let point = match search.level.get(done) {
                Some(&point) => point,
                None => match search.heap.pop() {
                    Some(Reverse((own, point))) if own > points[point as usize].distance => continue,
                    Some(Reverse((own, point))) => {
                        distance = own;
                        search.level.push(point);
                        point
                    }
                    None => break,
                },
            };
            done += 1;
            if distance >= search.end.0 {
                break;
            }
            let (base, mut work) = (distance + points[point as usize].potential, 20);
            let mut reach = |next: u32, step: Step, worth: i128| {
                let (own, known) =
                    (base - worth - points[next as usize].potential, &mut points[next as usize].distance);
                work += 1;
                if own < *known && own < search.end.0 {
                    if std::mem::replace(known, own) == i128::MAX {
                        search.reached.push(next);
                    }
                    (search.origins[next as usize], work) = ((point, step), work + 10);
                    match (lacks[next as usize], own == distance) {
                        (true, _) => search.end = (own, next),
                        (false, true) => search.level.push(next),
                        (false, false) => search.heap.push(Reverse((own, next))),
                    }
                }
                search.end.0 > distance
            };
            match point.checked_sub(hub(graph) + 1) {
                Some(v) if !is_filled[v as usize] => _ = reach(v, Step::Within, 0),
                Some(_) => {}
                None => {
                    if is_filled.get(point as usize) == Some(&true) {
                        reach(entry(graph, point), Step::Within, 0);
                    }
                    links(graph, (factors, sources), point, |head, worth| reach(head, Step::Along(worth), worth));
                }
            }
            let mut place = first_units[point as usize];
            while let Some(unit) = units.get(place as usize) {
                place = if reach(unit.tail, Step::Against(place), -unit.worth) { unit.next } else { NONE };
            }
            ticker.tick(work)?;
        }
        for point in search.reached.drain(..) {
            let Point { potential, distance } = &mut points[point as usize];
            *potential -= (search.end.0 - std::mem::replace(distance, i128::MAX)).max(0);
        }
        Ok(())
    }

    /// Sends a unit along the way that has been found.
    fn send(&mut self, graph: &Network, start: u32) {
        let mut point = self.search.end.1;
        self.lacks[point as usize] = false;
        while point != start {
            let (origin, step) = self.search.origins[point as usize];
            match step {
                Step::Within => self.is_filled[point.min(origin) as usize] = point < hub(graph),
                Step::Along(worth) => {
                    let unit = Unit { tail: origin, next: self.first_units[point as usize], worth };
                    let place = self.spare_units.pop().unwrap_or(self.units.len() as u32);
                    self.units.resize(self.units.len().max(place as usize + 1), unit);
                    (self.units[place as usize], self.first_units[point as usize]) = (unit, place);
                }
                Step::Against(place) => {
                    // The first unit of the list takes its place.
                    let first = self.first_units[origin as usize];
                    let next = self.units[place as usize].next;
                    self.units[place as usize] = Unit { next, ..self.units[first as usize] };
                    self.first_units[origin as usize] = self.units[first as usize].next;
                    self.spare_units.push(first);
                }
            }
            point = origin;
        }
    }
}
