//! A solve under a score stage. Nothing is known of a score in advance, so the stage is shown every cycle and chain, and no
//! rule is applied to the graph. The passes then work on a network that [lists](crate::graph::Network::listing) what it allows.

use super::Ranks;
use super::scores::Scores;
use crate::cycles::every::Every;
use crate::cycles::fingerprint;
use crate::error::{Error, Result};
use crate::graph::{CompactGraph, EdgeId, Fractional, MOST_UNITS, Measure, Model, Packing, Problem, Vertex};
use crate::runtime::{Budget, Interrupted, List, Table, memory};
use crate::solve::driver::Driver;
use crate::solve::fractional;
use crate::solve::opening::Start;
use crate::stage::{Batch, Board, Context, Task, Watcher};

/// The most cycles and chains that are scored, and the most vertices on them. They take about 2 GB.
const MOST_ROUTES: usize = 10_000_000;
const MOST_VERTICES: usize = 100_000_000;
/// After so many, the rest are counted before any more are scored.
const COUNTED_FROM: usize = 100_000;
/// The choices of parallel edges that are tried for each route of a start.
const MOST_COPIES: usize = 1024;
/// Vertices in a batch. A call then costs next to nothing, and is over within milliseconds.
const BATCH_VERTICES: usize = 1 << 14;

fn too_many(problem: Problem<'_>) -> Error {
    let cap = problem.constraints.max_length.map_or(0, u32::from);
    let chains = match problem.constraints.chain_cap() {
        _ if !problem.graph.has_sources() => String::new(),
        u32::MAX => " and no cap on chains".into(),
        cap => format!(" and the cap {cap} on chains"),
    };
    Error::TooLarge(format!(
        "there are too many cycles to score under the length cap {cap}{chains}: the most are {MOST_ROUTES}, with \
         {MOST_VERTICES} vertices on them. Lower max_length (--max-length){}",
        if chains.is_empty() { "" } else { " or max_chain (--max-chain)" }
    ))
}

/// Gathers routes of equal length, and has the stage value them.
struct Scoring<'a> {
    problem: Problem<'a>,
    measures: &'a [Measure<'a>],
    task: Task<'a>,
    scores: &'a mut Scores,
    /// By the numbers of vertices and edges together.
    batches: List<Batch>,
    values: Vec<i64>,
    /// Whether each cycle that is allowed earns at least 1 in the first objective, and no chain loses.
    counts_cycles: bool,
    /// A route that gains and has nothing to itself.
    endless: Option<u32>,
    /// While the start is scored, the fingerprints of the vertices of the routes that are allowed.
    allowed: Option<Table<u64, ()>>,
}

impl Scoring<'_> {
    fn push(&mut self, vertices: &[Vertex], edges: &[EdgeId]) -> Result<usize> {
        self.values.clear();
        for measure in self.measures {
            self.values.push(measure.signed(measure.total(usize::from(edges.len() == vertices.len()), edges)?));
        }
        let place = vertices.len() + edges.len();
        self.batches.extend((self.batches.len()..=place).map(|_| Batch::default()));
        self.batches[place].push(vertices, edges, &self.values);
        Ok(place)
    }

    /// Has the batch at `place` scored.
    fn flush(&mut self, place: usize) -> Result<()> {
        let batch = std::mem::take(&mut self.batches[place]);
        let batch = if batch.is_empty() { batch } else { self.task.pipeline.score(self.task, batch)? };
        for index in (0..batch.len()).filter(|&index| batch.allowed[index]) {
            self.values.clear();
            self.values
                .extend(batch.values(index).iter().zip(self.measures).map(|(&own, measure)| measure.signed(own)));
            self.allowed.iter_mut().for_each(|allowed| _ = allowed.insert(fingerprint(batch.vertices(index)), ()));
            self.counts_cycles &= self.values[0] >= i64::from(!batch.is_chain());
            let number = self.scores.add(self.problem, batch.vertices(index), batch.edges(index), &self.values);
            self.endless = self.endless.or(number.filter(|&number| self.scores.elements(number).is_empty()));
        }
        self.task.budget.count(20 * batch.vertices.len() as u64);
        Ok(())
    }

    fn flush_all(&mut self) -> Result<()> {
        (0..self.batches.len()).try_for_each(|place| self.flush(place))
    }

    /// A start names no edges, so each of its routes takes the parallel ones that score best.
    fn score_start(&mut self, start: &Start, drops_broken: bool) -> Result<()> {
        if start.edges.is_empty() {
            return Ok(());
        }
        let (every, mut edges) = (Every::new(self.problem, &mut self.task.budget.ticker())?, &start.edges[..]);
        self.allowed = Some(Table::new());
        for route in start.packing.routes() {
            self.push(route.vertices, edges.split_off(..route.steps().count()).unwrap_or_default())?;
            every.visit_copies(route, MOST_COPIES, &mut |vertices, edges| self.push(vertices, edges).map(drop))?;
        }
        self.flush_all()?;
        let allowed = self.allowed.take().unwrap_or_default();
        if !drops_broken && start.packing.routes().any(|route| allowed.get(&fingerprint(route.vertices)).is_none()) {
            return Err(Error::Verification("the start has a cycle or chain that the score stage forbids".into()));
        }
        self.scores.chosen = self.scores.greedy(self.problem);
        Ok(())
    }

    fn score_every_route(&mut self) -> Result<()> {
        let (problem, budget) = (self.problem, self.task.budget);
        let (every, mut seen) = (Every::new(problem, &mut budget.ticker())?, 0);
        let (mut routes, mut vertices) = (0, 0);
        let mut count = |own: &[Vertex], _: &[EdgeId]| {
            (routes, vertices) = (routes + 1, vertices + own.len());
            if routes > MOST_ROUTES || vertices > MOST_VERTICES { Err(too_many(problem)) } else { Ok(()) }
        };
        let mut score = |vertices: &[Vertex], edges: &[EdgeId]| {
            seen += 1;
            if seen == COUNTED_FROM {
                every.visit(&mut count, &mut budget.ticker())?;
            }
            let place = self.push(vertices, edges)?;
            if self.batches[place].vertices.len() >= BATCH_VERTICES {
                self.flush(place)?;
            }
            // Nothing else can matter then.
            self.endless.map_or(Ok(()), |_| Err(Error::Interrupted))
        };
        every.visit(&mut score, &mut budget.ticker())?;
        self.flush_all()
    }
}

impl<'a> Ranks<'a> {
    /// Has every route scored, and packs them greedily. It does that with those so far if a limit comes first.
    pub(super) fn score_all(&mut self, context: &Context<'_>) -> Result<()> {
        let (options, problem, measures) = (self.options, self.problem, self.measures);
        if options.fractional {
            let bound = measures[0].signed(1) as f64 * f64::INFINITY;
            self.answer.fractional = Some(Box::new(Fractional { bound, ..Fractional::default() }));
        }
        // No limit may lose the start.
        let (start, free) = (memory::metered(None, || Start::of(options, problem))?, Budget::UNLIMITED);
        let (budget, count) =
            (if start.edges.is_empty() { &context.budget } else { &free }, problem.graph.vertex_count());
        let graph = memory::metered(None, || CompactGraph::build(count as usize, problem.graph.edges(), budget))?;
        let board = Board::with_bound(u32::MAX, None);
        let task = context.within(budget).task(&graph, &board).with_problem(problem);
        let scores = self.scores.as_mut().expect("there is a score stage");
        let (batches, values) = (List::new(), Vec::new());
        let mut scoring = Scoring {
            problem,
            measures,
            task,
            scores,
            batches,
            values,
            counts_cycles: true,
            endless: None,
            allowed: None,
        };
        memory::metered(None, || scoring.score_start(&start, options.drops_broken))?;
        scoring.task.budget = context.budget;
        let ending = memory::guard(|| scoring.score_every_route()).unwrap_or(Err(Error::OutOfMemory));
        let Scoring { scores, counts_cycles, endless, .. } = scoring;
        scores.close();
        if let Err(error @ (Error::Stage(_) | Error::TooLarge(_))) = ending {
            return Err(error);
        } else if let Some(number) = endless {
            (self.answer.is_unbounded, self.answer.fractional) = (true, None);
            return self.choose(list![number]);
        }
        let [most, ranges] = memory::metered(None, || [false, true].map(|unsigned| scores.most(problem, unsigned)));
        if let Some(rank) = ranges.iter().position(|&range| range >= MOST_UNITS.into()) {
            let name = measures[rank].objective();
            return Err(Error::TooLarge(format!(
                "the scores in {name} are too large: a packing must stay below 2^59 units"
            )));
        }
        let first = memory::metered(None, || scores.greedy(problem));
        self.choose(first)?;
        ending?;
        (self.bounds, self.counts_cycles) = (most.iter().map(|&most| most as i64).collect(), counts_cycles);
        self.set_bounded();
        if options.fractional {
            self.answer.fractional = Some(self.fractional_of_scores(&context.budget));
        }
        Ok(())
    }

    fn fractional_of_scores(&mut self, budget: &Budget<'_>) -> Box<Fractional> {
        let (problem, scores) =
            (self.problem, std::cell::RefCell::new(self.scores.as_mut().expect("there is a score stage")));
        let model = |budget: &Budget<'_>| Ok(scores.borrow_mut().network(problem, 1, budget)?.0.into());
        let add = |fractional: &mut Fractional, _: &Model, nodes: &[Vertex]| {
            let scores = scores.borrow();
            let number = scores.number(problem, nodes) as usize;
            fractional.vertices.push(scores.vertices.cycle(number));
            fractional.edges.push(scores.edges.cycle(number));
        };
        fractional::of_model(self.options, (problem, self.measures[0], self.bounds[0] as f64), model, add, budget)
    }

    /// As [`begin`](Self::begin).
    pub(super) fn begin_scored<'w>(
        &mut self,
        rank: usize,
        watcher: Watcher<'w>,
        budget: &Budget<'_>,
    ) -> Result<(Driver<'w>, Packing, Result<(), Interrupted>)>
    where
        'a: 'w,
    {
        let scores = self.scores.as_mut().expect("there is a score stage");
        let (network, routes) = scores.network(self.problem, rank + 1, budget)?;
        self.bounds[rank] = self.bounds[rank].min(network.most_value(rank));
        Ok((Driver::valued(self.problem, network.into(), &self.measures[..=rank], watcher), routes, Ok(())))
    }

    /// Takes a better `packing` of the last network.
    pub(super) fn offer_scored(&mut self, packing: &Packing) -> Result<()> {
        let scores = self.scores.as_ref().expect("there is a score stage");
        self.choose(memory::metered(None, || packing.iter().map(|nodes| scores.number(self.problem, nodes)).collect()))
    }

    /// Checks these routes against the input, and makes them the answer.
    fn choose(&mut self, numbers: List<u32>) -> Result<()> {
        let (scores, Problem { graph, constraints }) =
            (self.scores.as_mut().expect("there is a score stage"), self.problem);
        let (packing, edges) = memory::metered(None, || scores.packing(&numbers));
        let name = |v: Vertex| v.to_string();
        memory::metered(None, || {
            crate::verify::check_packing_under(graph, constraints, &packing, name)?;
            crate::verify::check_edges(graph, constraints, &packing, &edges, name)
        })
        .map_err(|fault| Error::Internal(format!("the packing failed its check: {fault}")))?;
        let total = |rank: usize| numbers.iter().map(|&number| scores.values(number)[rank]).sum();
        self.values = (0..self.measures.len()).map(total).collect();
        (self.answer.packing, self.edges, scores.chosen) = (packing, edges, numbers);
        Ok(())
    }
}
