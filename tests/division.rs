//! A solve in pieces, driven in a random order, against brute force and against the undivided solve.

mod support;

use cyclepack::{Division, Error, Fork, Graph, Outcome, Packing, Solution, Solver};
use fastrand::Rng;
use support::{Sample, brute_force, generate};

fn graph_of(sample: &Sample) -> Graph {
    Graph::from_edges(sample.n, sample.edges.iter().copied()).unwrap()
}

/// Splits, solves and half solves open pieces until there are none. Returns the number of splits too.
fn driven(graph: &Graph, target: Option<u32>, rng: &mut Rng) -> (Solution, usize) {
    let (mut division, mut closed, mut splits) =
        (Solver::new().set_target(target).divide(graph).unwrap(), Vec::new(), 0);
    loop {
        let (open, shut): (Vec<_>, _) =
            (0..division.piece_count()).partition(|&index| division.piece(index).unwrap().is_open);
        assert!(std::mem::replace(&mut closed, shut).iter().all(|index| !open.contains(index)));
        let Some(index) = rng.choice(open) else { return (division.solution().unwrap(), splits) };
        assert_eq!(division.solution().unwrap().outcome(), Outcome::Stopped);
        let (piece, own, mut solver) = (division.piece(index).unwrap(), division.graph(index).unwrap(), Solver::new());
        solver.set_target(piece.target);
        if !piece.is_split && splits < 12 {
            let any = Fork { edge: own.edges()[rng.usize(..own.edges().len())], share: rng.f64() };
            division.split(index, &if rng.u32(..4) == 0 { solver.choose_fork(&own).unwrap() } else { any }).unwrap();
            splits += 1;
        } else if !piece.is_split || rng.u32(..20) == 0 {
            let solution = solver.solve(&own).unwrap();
            let mut packing = Packing::new();
            solution.packing().iter().skip(rng.usize(..2)).for_each(|cycle| packing.add_cycle(cycle).unwrap());
            division.report(index, &packing, solution.upper_bound() + rng.u32(..2)).unwrap();
        }
    }
}

/// Checks the three questions about `sample`, and returns the number of splits.
fn check(sample: &Sample, maximum: u32, rng: &mut Rng) -> usize {
    let questions =
        [(None, Outcome::Optimal), (Some(maximum), Outcome::Found), (Some(maximum + 1), Outcome::Impossible)];
    let answer = |(target, outcome)| {
        let (solution, splits) = driven(&graph_of(sample), target, rng);
        brute_force::assert_packing(sample, solution.packing().iter());
        assert_eq!(solution.outcome(), outcome, "{sample:?}");
        assert!(solution.upper_bound() >= maximum && (outcome == Outcome::Impossible || solution.count() == maximum));
        splits
    };
    questions.into_iter().map(answer).sum()
}

#[test]
fn a_graph_that_the_reductions_settle_has_the_answer_of_brute_force() {
    let mut rng = Rng::with_seed(1);
    generate::multigraphs(1, 100, 12).for_each(|sample| _ = check(&sample, brute_force::maximum(&sample), &mut rng));
}

/// Whatever brute force can solve, the reductions do too. Its test of the branching step is in the library.
#[test]
fn any_order_of_work_gives_the_answer_of_one_solve() {
    let (mut rng, mut splits) = (Rng::with_seed(2), 0);
    for round in 0..20 {
        let mut sample = Sample { n: 0, edges: Vec::new() };
        for _ in 0..=round % 3 {
            let block = generate::regular(&mut rng, 44, 3 + round % 2);
            sample.edges.extend(block.edges.iter().map(|&(u, v)| (u + sample.n, v + sample.n)));
            sample.n += block.n;
        }
        splits += check(&sample, Solver::new().solve(&graph_of(&sample)).unwrap().count(), &mut rng);
    }
    assert!(splits > 300, "{splits}");
}

fn one_piece() -> (Division, Solution) {
    let division = Solver::new().divide(&graph_of(&generate::regular(&mut Rng::with_seed(3), 80, 4))).unwrap();
    let solution = Solver::new().solve(&division.graph(0).unwrap()).unwrap();
    assert_eq!(division.piece_count(), 1);
    (division, solution)
}

#[test]
fn a_wrong_call_names_its_fault_and_changes_nothing() {
    let (mut division, solution) = one_piece();
    let (before, edge) = (division.piece(0), division.graph(0).unwrap().edges()[0]);
    let (fork, mut no_cycle) = (Fork { edge, share: 0.5 }, Packing::new());
    no_cycle.add_cycle(&[0]).unwrap();
    for (ending, cause) in [
        (division.report(1, solution.packing(), 99), "piece 1 is out of range"),
        (division.report(0, &no_cycle, 99), "cycle 1 needs an edge"),
        (division.report(0, solution.packing(), 2), "allow only 2"),
        (division.report(0, &Packing::new(), 0), "allow only 0"),
        (division.split(0, &Fork { edge: [0, 0], ..fork }), "no edge between 0 and 0"),
        (division.split(0, &Fork { edge: [0, 999], ..fork }), "no edge between 0 and 999"),
        (division.split(0, &Fork { share: f64::NAN, ..fork }), "from 0 to 1"),
        (Solver::new().choose_fork(&Graph::from_edges(2, [(0, 1), (1, 1)]).unwrap()).map(drop), "no loop"),
    ] {
        assert!(ending.as_ref().is_err_and(|error| error.to_string().contains(cause)), "{ending:?}");
    }
    assert_eq!((division.piece_count(), division.piece(0)), (1, before));
    division.split(0, &fork).unwrap();
    assert!(division.split(0, &fork).unwrap_err().to_string().contains("split already"));
}

#[test]
fn bounds_that_a_packing_elsewhere_refutes_give_no_answer() {
    let (mut division, solution) = one_piece();
    division.report(0, solution.packing(), u32::MAX).unwrap();
    division.split(0, &Fork { edge: division.graph(0).unwrap().edges()[0], share: 0.5 }).unwrap();
    (1..division.piece_count()).for_each(|index| division.report(index, &Packing::new(), 1).unwrap());
    assert!(matches!(division.solution(), Err(Error::Verification(_))));
}

#[test]
fn a_bound_that_a_later_packing_refutes_gives_no_answer() {
    let ((mut division, solution), mut one) = (one_piece(), Packing::new());
    one.add_cycle(solution.packing().get(0).unwrap()).unwrap();
    division.report(0, &one, 1).unwrap();
    assert!(matches!(division.report(0, solution.packing(), u32::MAX), Err(Error::Verification(_))));
    assert!(matches!(division.solution(), Err(Error::Verification(_))));
}

#[test]
fn at_a_limit_a_fork_is_any_edge() {
    let graph = graph_of(&generate::regular(&mut Rng::with_seed(4), 3000, 4));
    let graph = Solver::new().divide(&graph).unwrap().graph(0).unwrap();
    for solver in [Solver::new().set_time_limit(Some(Default::default())), Solver::new().set_memory_limit(Some(1))] {
        assert!(graph.edges().contains(&solver.choose_fork(&graph).unwrap().edge));
    }
}
