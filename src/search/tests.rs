//! Each method against brute force, paused at random points, and the jobs as the stages run them.

use std::sync::atomic::AtomicU64;
use std::task::Poll;

use fastrand::Rng;

use super::knowledge::Knowledge;
use super::method::Job::Auto;
use super::method::{Exhausted, Lineup, Method, Outlook, Row, Setup};
use super::methods::*;
use super::{Job, Portfolio, Subject};
use crate::bound::counting::counting_bound;
use crate::cycles::slow::loop_free;
use crate::graph::{Packing, Properties};
use crate::reduce::{Rules, reduce};
use crate::runtime::{Budget, Interrupted, Resumable, Switch, Switches};
use crate::solve::stages;
use crate::stage::{Board, Report, Split, StageKind, Statistics, Turn, Verdict};
use crate::testing::{SMALL_SIZES, Sample, assert_lifts, brute_force, compact, generate, networks, with_task};

/// The search tree without its cuts and lists, and with either.
const BARE: Switches = SMALL_SIZES.with(Switch::TreeCuts, 0).with(Switch::TreeListing, 0);
const CUTTING: Switches = BARE.with(Switch::TreeCuts, 1);
const LISTING: Switches = BARE.with(Switch::TreeListing, 1);

const fn leading(switch: Switch, start: fn(Setup) -> Box<dyn Method>) -> Row {
    row(switch, Properties::NONE, start, (1.0, 1.0), &[Auto], &[])
}

/// A method that hands on one LP and its prices, and keeps the count and the bound to itself.
struct Mute(Box<dyn Method>);

impl Method for Mute {
    fn outlook(&self, subject: &Subject<'_>, knowledge: &Knowledge) -> Outlook {
        self.0.outlook(subject, knowledge)
    }

    fn step(&mut self, turn: &mut Turn<'_>, subject: &Subject<'_>, knowledge: &Knowledge) -> Resumable<Exhausted> {
        let board = Board::new(turn.graph, None);
        let mut own = Turn::new(turn.graph, &board, Budget::UNLIMITED.ticker());
        _ = self.0.step(&mut own, subject, knowledge)?;
        turn.counters.absorb(&own.counters);
        Poll::Ready(Ok(Exhausted))
    }
}

const SIMPLEX: Row = leading(Switch::Simplex, simplex::start);
const TREE: &[Row] = &[SIMPLEX, Row { copies: 3, ..leading(Switch::Branching, branching::start) }];
const ANNEALING: Row = leading(Switch::Annealing, annealing::start);

fn samples() -> impl Iterator<Item = Sample> {
    let mut rng = Rng::with_seed(7);
    let hard = (0..200).map(move |i| {
        if i % 5 == 0 { generate::regular(&mut rng, 14, 3 + i % 2) } else { generate::blocks(&mut rng, 3) }
    });
    generate::multigraphs(6, 300, 12).chain(hard).map(loop_free).filter(|sample| sample.n > 0)
}

/// Runs the methods of `table` on one graph, in turns of a random length up to `longest`,
/// until they are done or have had `work`.
fn run_paused(
    (table, switches): (&'static [Row], &Switches),
    subject: Subject<'_>,
    rng: &mut Rng,
    longest: u64,
    work: u64,
) -> Statistics {
    let (mut portfolio, spent) = (Portfolio::new(1, rng.u64(..)), AtomicU64::new(0));
    let switches = switches.clone().with(Switch::LongestTurn, rng.u64(longest / 4..=longest) as u32);
    let budget = Budget::UNLIMITED.with_switches(&switches).counting(&spent, Some(work));
    let ending = portfolio.run(Lineup { table, job: Auto }, &[subject], 1, &budget);
    assert!(matches!(ending, Ok(()) | Err(Interrupted::WorkLimit)));
    portfolio.statistics
}

/// What the methods of a table did on all samples.
#[derive(Default)]
struct Outcome {
    statistics: Statistics,
    /// The samples on which the count, and the bound, fell short of answering the question.
    misses: (usize, usize),
}

impl Outcome {
    /// Checks every packing and bound, for the maximum and for both answers about k.
    fn of(table: &'static [Row], work: u64) -> Self {
        Self::under(&SMALL_SIZES, table, work)
    }

    fn under(switches: &Switches, table: &'static [Row], work: u64) -> Self {
        let (mut outcome, mut rng) = (Self::default(), Rng::with_seed(3));
        for (index, sample) in samples().enumerate() {
            let (graph, maximum) = (compact(&sample), brute_force::maximum(&sample));
            let target = [None, Some(maximum), None, Some(maximum + 1)][index % 4];
            let board = Board::new(&graph, target);
            let subject = Subject { graph: &graph, board: &board, feedback_set: &[] };
            let statistics = run_paused((table, switches), subject, &mut rng, [0, 200, 5000][index % 3], work);
            brute_force::assert_packing(&sample, board.packing().iter());
            assert!(board.upper() >= maximum, "{sample:?}");
            let gains: u64 = statistics.methods.iter().map(|method| method.cycles_gained).sum();
            assert_eq!(gains, u64::from(board.lower()), "every cycle is credited to one method");
            outcome.misses.0 += usize::from(target <= Some(maximum) && board.lower() < maximum);
            outcome.misses.1 += usize::from(target != Some(maximum) && board.upper() > maximum);
            outcome.statistics.absorb_search(&statistics);
        }
        outcome
    }

    /// Checks that the method was resumed often, and that it raised the count or lowered the bound.
    fn shows(mut self, name: &str, counters: &[&'static str]) -> Self {
        let method = self.statistics.methods.iter().find(|method| method.name == name).unwrap();
        assert!(method.turns > 500 && method.cycles_gained + method.bound_lowered >= 5, "{method:?}");
        for counter in counters {
            assert!(*self.statistics.counters.entry(counter) >= 5, "{counter}: {:?}", self.statistics.counters);
        }
        self
    }
}

fn assert_exact(table: &'static [Row], name: &str, counters: &[&'static str]) {
    assert_eq!(Outcome::of(table, u64::MAX).shows(name, counters).misses, (0, 0));
}

#[test]
fn the_bitset_search_is_exact() {
    assert_exact(const { &[leading(Switch::Bitset, bitset::start)] }, "bitset", &[]);
}

#[test]
fn the_tables_of_a_tree_decomposition_are_exact() {
    assert_exact(const { &[leading(Switch::Treewidth, treewidth::start)] }, "treewidth", &[]);
}

#[test]
fn enumeration_is_exact() {
    assert_exact(
        const { &[SIMPLEX, leading(Switch::Enumeration, enumeration::start)] },
        "enumeration",
        &["enumerations"],
    );
}

#[test]
fn enumeration_under_cuts_is_exact() {
    // Otherwise the cuts would leave it nothing to do.
    const CUTS: Row = leading(Switch::Cuts, |setup| Box::new(Mute(cuts::start(setup))));
    const TABLE: &[Row] = &[SIMPLEX, CUTS, leading(Switch::Enumeration, enumeration::start)];
    assert_exact(TABLE, "enumeration", &["enumerations", "cuts"]);
}

#[test]
fn the_tree_is_exact_with_and_without_cuts_and_lists() {
    let cases = [(BARE, "branch_nodes"), (CUTTING, "cuts"), (LISTING, "listed_nodes"), (SMALL_SIZES, "cuts")];
    for (switches, counter) in cases {
        assert_eq!(Outcome::under(&switches, TREE, u64::MAX).shows("branching", &[counter]).misses, (0, 0));
    }
}

/// Too large for brute force, but the bitset search shares nothing with the LP, and trees get deep.
#[test]
fn deep_trees_on_several_threads_agree_with_the_bitset_search() {
    let (mut rng, mut statistics) = (Rng::with_seed(4), Statistics::default());
    for round in 0..160 {
        let sample = loop_free(if round % 2 == 0 {
            generate::blocks(&mut rng, 5)
        } else {
            generate::regular(&mut rng, 40, 4 + round % 3)
        });
        let (graph, switches) = (compact(&sample), [&LISTING, &LISTING, &CUTTING, &BARE][round as usize / 2 % 4]);
        let [by_tree, by_bitsets] = [TREE, const { &[leading(Switch::Bitset, bitset::start)] }].map(|table| {
            let board = Board::new(&graph, None);
            let subject = Subject { graph: &graph, board: &board, feedback_set: &[] };
            let (mut portfolio, lineup) = (Portfolio::new(1, rng.u64(..)), Lineup { table, job: Auto });
            let switches = switches.clone().with(Switch::LongestTurn, rng.u32(..100_000));
            let budget = Budget::UNLIMITED.with_switches(&switches);
            portfolio.run(lineup, &[subject], 1 + round as usize % 3, &budget).unwrap();
            statistics.absorb_search(&portfolio.statistics);
            brute_force::assert_packing(&sample, board.packing().iter());
            (board.lower(), board.upper())
        });
        assert_eq!(by_tree, by_bitsets, "{sample:?}");
    }
    for (counter, least) in [("listed_nodes", 100), ("branch_nodes", 100), ("restarts", 5)] {
        assert!(*statistics.counters.entry(counter) > least, "{counter}: {:?}", statistics.counters);
    }
}

#[test]
fn all_methods_together_are_exact() {
    assert_eq!(Outcome::of(TABLE, u64::MAX).misses, (0, 0));
}

#[test]
fn cuts_close_most_of_what_the_lp_leaves_open() {
    let open = Outcome::of(&[SIMPLEX], u64::MAX).shows("simplex", &[]).misses.1;
    let left = Outcome::of(const { &[SIMPLEX, leading(Switch::Cuts, cuts::start)] }, 2_000_000)
        .shows("cuts", &["cuts"])
        .misses
        .1;
    assert!(open > 20 && 4 * left < open, "{left} of {open}");
}

#[test]
fn the_first_order_method_reaches_the_bound_of_the_simplex_method_and_rounds_well() {
    const TABLE: &[Row] =
        &[leading(Switch::FirstOrder, first_order::start), leading(Switch::Rounding, rounding::start)];
    let (short, open) = Outcome::of(TABLE, u64::MAX).shows("first-order", &[]).shows("rounding", &[]).misses;
    assert!(short < 60 && open <= Outcome::of(&[SIMPLEX], u64::MAX).misses.1 + 5, "{short} {open}");
}

#[test]
fn annealing_finds_every_maximum() {
    assert_eq!(Outcome::of(&[ANNEALING], 200_000).shows("annealing", &[]).misses.0, 0);
}

#[test]
fn both_searches_on_the_catalog_find_what_rounding_the_lp_misses() {
    const CATALOGING: Row = leading(Switch::Cataloging, cataloging::start);
    const SWAPS: &[Row] = &[SIMPLEX, CATALOGING, leading(Switch::Swaps, walks::start_swaps)];
    const OVERLAPS: &[Row] = &[SIMPLEX, CATALOGING, leading(Switch::Overlaps, walks::start_overlaps)];
    let missed = Outcome::of(&[SIMPLEX], u64::MAX).misses.0;
    for (table, name) in [(SWAPS, "swaps"), (OVERLAPS, "overlaps")] {
        let left = Outcome::of(table, 1_000_000).shows(name, &["catalogs"]).misses.0;
        assert!(2 * left < missed, "{name}: {left} of {missed}");
    }
}

/// The count after `table` has had `work` on `sample`, starting from `start`.
fn improved(table: &'static [Row], sample: &Sample, start: Packing, work: u64) -> u32 {
    let graph = compact(sample);
    let board = Board::with_bound(counting_bound(&graph, &Budget::UNLIMITED).unwrap() as u32, None);
    board.adopt(start);
    run_paused(
        (table, &SMALL_SIZES),
        Subject { graph: &graph, board: &board, feedback_set: &[] },
        &mut Rng::with_seed(1),
        3000,
        work,
    );
    brute_force::assert_packing(sample, board.packing().iter());
    board.lower()
}

#[test]
fn exchanges_fill_a_band_of_triangles() {
    let (band, mut sparse) = (generate::simple(90, |u, v| u.abs_diff(v) <= 3), Packing::new());
    (0..18).for_each(|i| sparse.push(&[5 * i, 5 * i + 1, 5 * i + 2]));
    assert!(improved(const { &[leading(Switch::Triangles, triangles::start)] }, &band, sparse, 1 << 20) >= 28);
}

#[test]
fn no_method_starves() {
    let graph = compact(&loop_free(generate::regular(&mut Rng::with_seed(1), 400, 4)));
    let board = Board::new(&graph, None);
    let subject = Subject { graph: &graph, board: &board, feedback_set: &[] };
    let statistics = run_paused((TABLE, &SMALL_SIZES), subject, &mut Rng::with_seed(1), 1 << 22, 1 << 27);
    assert!(!board.is_settled());
    let absent = TABLE
        .iter()
        .map(|row| row.switch.name())
        .filter(|&name| statistics.methods.iter().all(|other| other.name != name));
    assert_eq!(
        absent.collect::<Vec<_>>(),
        ["flow", "matching", "rebuilding", "bitset", "climbing", "pockets"],
        "they need values, a small graph, junctions, or triangles"
    );
}

#[test]
fn threads_share_several_graphs() {
    let samples: Vec<_> = samples().skip(250).step_by(3).collect();
    let graphs: Vec<_> = samples.iter().map(compact).collect();
    let boards: Vec<_> = graphs.iter().map(|graph| Board::new(graph, None)).collect();
    let subjects: Vec<_> =
        graphs.iter().zip(&boards).map(|(graph, board)| Subject { graph, board, feedback_set: &[] }).collect();
    let (mut portfolio, lineup) = (Portfolio::new(subjects.len(), 1), Lineup { table: TABLE, job: Job::BranchPrice });
    portfolio.run(lineup, &subjects, 3, &Budget::UNLIMITED).unwrap();
    for (sample, board) in samples.iter().zip(&boards) {
        brute_force::assert_packing(sample, board.packing().iter());
        assert_eq!([board.lower(), board.upper()], [brute_force::maximum(sample); 2], "{sample:?}");
    }
}

#[test]
fn the_heuristic_stage_packs_any_multigraph_and_nearly_always_best() {
    let mut missed = 0;
    for sample in generate::multigraphs(4, 1000, 12) {
        let packing = with_task(&compact(&sample), None, |task| {
            stages::local_search(&task, &mut Report::default()).unwrap();
            task.board.packing()
        });
        brute_force::assert_packing(&sample, packing.iter());
        let maximum = brute_force::maximum(&sample) as usize;
        assert_eq!(packing.is_empty(), maximum == 0, "{sample:?}");
        missed += maximum - packing.len();
    }
    assert!(missed < 20, "{missed}");
}

#[test]
fn the_heuristic_stage_leaves_no_cycle_of_a_sparse_graph_free() {
    let graph = compact(&generate::regular(&mut Rng::with_seed(1), 3000, 3));
    with_task(&graph, None, |task| {
        stages::local_search(&task, &mut Report::default()).unwrap();
        assert!(task.board.lower() > 160, "{}", task.board.lower());
    });
}

#[test]
fn a_stage_declines_what_its_method_has_no_room_for() {
    with_task(&compact(&generate::complete(40)), None, |task| {
        assert_eq!(stages::treewidth(&task, &mut Report::default()), Ok(Verdict::Declined));
    });
    with_task(&compact(&generate::cycle(65)), None, |task| {
        assert_eq!(stages::bitset(&task, &mut Report::default()), Ok(Verdict::Declined));
    });
}

#[test]
fn a_lattice_is_tiled_and_proved() {
    let sample = generate::grid(30, 40);
    with_task(&compact(&sample), None, |task| {
        task.pipeline.improve(StageKind::Exact, task).unwrap();
        brute_force::assert_packing(&sample, task.board.packing().iter());
        assert_eq!((task.board.lower(), task.board.upper()), (300, 300));
    });
}

/// Runs the methods of `table` on what the rules leave of random networks, and compares with brute force.
fn on_networks(table: &'static [Row], switches: &Switches, counter: &'static str) {
    let (mut rng, mut statistics) = (Rng::with_seed(8), Statistics::default());
    for (index, (graph, maximum)) in networks(8, 3200, 10).enumerate() {
        let kernel = reduce(&graph, Rules::Certifiable, &Budget::UNLIMITED).unwrap();
        let (split, longest) = (Split::new(kernel, None, &Budget::UNLIMITED).unwrap(), [0, 200, 5000][index % 3]);
        for part in &split.parts {
            statistics.absorb_search(&run_paused((table, switches), Subject::of(part), &mut rng, longest, u64::MAX));
        }
        assert_eq!((split.lower(), split.bound() as u32), (maximum, maximum), "{graph:?}");
        assert_lifts(&graph, &split.kernel, &split.packing());
    }
    assert!(*statistics.counters.entry(counter) >= 20, "{counter}: {:?}", statistics.counters);
}

#[test]
fn the_complete_searches_are_exact_on_networks() {
    on_networks(TREE, &BARE, "branch_nodes");
    on_networks(TREE, &CUTTING, "cuts");
    on_networks(TREE, &LISTING, "listed_nodes");
    on_networks(const { &[SIMPLEX, leading(Switch::Enumeration, enumeration::start)] }, &SMALL_SIZES, "enumerations");
}
