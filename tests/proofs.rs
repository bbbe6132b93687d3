//! Certificates with cases and with values: each optimum gets its proof, and the checker takes no false one.

#[path = "support/pose.rs"]
mod pose;
mod support;
#[path = "support/values.rs"]
mod values;

use std::collections::BTreeMap;
use std::time::Duration;

use cyclepack::io::{self, Certificates, NamedGraph, ReadOptions};
use cyclepack::{Decimal, Disjoint, Error, Graph, Outcome, Solution, Solver};
use fastrand::Rng;
use pose::pose;
use support::variants::Variant;
use support::{Sample, generate};

/// Methods and parts to switch off, so that proofs need each kind of case.
const WEAKENINGS: [&str; 4] = [
    "",
    "first-order cuts tree-cuts flow enumeration",
    "first-order cuts tree-cuts flow enumeration tree-listing",
    "first-order cuts flow branching",
];

fn weaken(solver: &mut Solver, round: usize, is_count: bool) {
    // Only the tree settles problems with values.
    let names = WEAKENINGS[round % (3 + usize::from(is_count))].split_whitespace();
    names.for_each(|name| _ = solver.set_switch(name, 0).unwrap());
    solver.set_certify(true).set_threads(1 + usize::from(round % 21 == 1));
}

fn text_of(named: &NamedGraph, solution: &Solution) -> String {
    let mut text = Vec::new();
    io::write_certificate(&mut text, named, solution.certificate().unwrap()).unwrap();
    String::from_utf8(text).unwrap()
}

/// The `values` of the solver's objectives, so that more is better.
fn signed(solver: &Solver, values: impl IntoIterator<Item = Decimal>) -> Vec<i64> {
    let sign = |rank: usize| if solver.objectives().get(rank).is_some_and(|own| own.is_minimized()) { -1 } else { 1 };
    values.into_iter().enumerate().map(|(rank, value)| sign(rank) * value.units()).collect()
}

/// Checks the one certificate of `text` as it is read.
fn check(solver: &Solver, named: &NamedGraph, text: &str) -> Result<Vec<i64>, Error> {
    let mut certificates = Certificates::new(text.as_bytes(), "proof", &ReadOptions::new())?;
    let bounds = certificates.check_next(solver, named, |v| v.to_string())?;
    certificates.finish().map(|()| signed(solver, bounds))
}

/// How often each keyword has been met.
#[derive(Default, Debug)]
struct Census(BTreeMap<String, usize>);

impl Census {
    fn add(&mut self, text: &str) {
        text.lines()
            .filter_map(|line| line.split_whitespace().next())
            .for_each(|word| *self.0.entry(word.into()).or_default() += 1);
    }

    fn assert_has(&self, keywords: &str) {
        assert!(keywords.split(' ').all(|word| self.0.get(word).is_some_and(|&count| count >= 10)), "{self:?}");
    }
}

/// Solves, and returns the certificate's text once it has proved each value in memory and from that text.
fn proved(solver: &mut Solver, named: &NamedGraph) -> Option<(Vec<i64>, String)> {
    let solution = solver.solve(named.graph()).unwrap();
    if solution.outcome() == Outcome::Unbounded {
        return None;
    }
    let (text, certificate) = (text_of(named, &solution), solution.certificate().unwrap());
    let values = signed(solver, solution.objectives().iter().map(|own| own.value));
    assert_eq!(check(solver, named, &text).as_ref(), Ok(&values), "{:?}\n{text}", named.graph());
    assert_eq!(&io::read_certificate_from(text.as_bytes(), "proof", named).unwrap(), certificate);
    assert_eq!(solver.check_certificate(named.graph(), certificate, |v| v.to_string()), Ok(certificate.bounds()));
    Some((values, text))
}

/// A problem of any kind that is too large for prices alone to settle it often, with paths and dead ends for the rules.
fn sparse_problem(rng: &mut Rng) -> Variant {
    let (n, directed, by_edges) = (rng.u32(8..26), rng.bool(), rng.u32(..4) == 0);
    let mut sample = Sample { n, edges: Vec::new() };
    for _ in 0..n * rng.u32(16..=if directed { 36 } else { 22 }) / 10 {
        let (u, v) = (rng.u32(..sample.n.min(n + 3)), rng.u32(..n));
        if rng.u32(..5) == 0 {
            sample.edges.extend([(u, sample.n), (sample.n, v)]);
            sample.n += 1;
        } else if u != v {
            sample.edges.push((u, v));
        }
    }
    let shared = (0..if rng.u32(..3) == 0 { 3 } else { 0 }).map(|_| rng.u32(..sample.n)).collect();
    Variant { sample, directed, cap: rng.bool().then(|| rng.u32(3..9)), shared, by_edges }
}

/// `text` with one line left out, or one word changed. Its first bound is lowered at times, with that of a piece.
fn altered(text: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<Vec<String>> =
        text.lines().map(|line| line.split_whitespace().map(Into::into).collect()).collect();
    let shift =
        |word: &mut String, by: i64| *word = word.parse().map_or("qed".into(), |number: i64| (number + by).to_string());
    if rng.bool() {
        for keyword in ["bound", "at-most"] {
            lines.iter_mut().filter(|line| line[0] == keyword).take(1).for_each(|line| shift(&mut line[1], -1));
        }
    }
    let (line, by) = (rng.usize(..lines.len()), [-1, 1][rng.usize(..2)]);
    match rng.usize(..=lines[line].len()) {
        0 => _ = lines.remove(line),
        word => shift(&mut lines[line][word - 1], by),
    }
    lines.iter().map(|line| line.join(" ") + "\n").collect()
}

/// Returns how many altered copies of `text` were refused. No other may prove less than the `best` values.
fn refusals(solver: &Solver, named: &NamedGraph, (best, text): (&[i64], &str), rng: &mut Rng) -> usize {
    let is_refused = |text: String| match check(solver, named, &text) {
        Ok(bounds) => {
            assert!(bounds[..] >= best[..bounds.len()], "{:?}\n{text}", named.graph());
            false
        }
        Err(error) => matches!(error, Error::Parse(_) | Error::Verification(_)) || panic!("{error}\n{text}"),
    };
    let count = if text.contains("list") || text.contains("together") { 20 } else { 2 };
    (0..count).map(|_| altered(text, rng)).map(is_refused).filter(|&is| is).count()
}

#[test]
fn every_count_is_proved_and_no_altered_proof_shows_less() {
    let (mut rng, mut census, mut refused) = (Rng::with_seed(1), Census::default(), 0);
    for round in 0..4000 {
        let (mut graph, mut solver) = pose(&sparse_problem(&mut rng));
        graph.set_source(0, round % 7 == 0).unwrap();
        weaken(&mut solver, round, true);
        let named = NamedGraph::from(graph);
        let Some((values, text)) = proved(&mut solver, &named) else { continue };
        census.add(&text);
        refused += refusals(&solver, &named, (&values, &text), &mut rng);
    }
    census.assert_has("link list together both any use try source shared edge set");
    assert!(refused > 3000, "{refused}");
}

#[test]
fn every_value_is_proved_and_no_altered_proof_shows_less() {
    let (mut rng, mut census, mut refused) = (Rng::with_seed(2), Census::default(), 0);
    for (round, exchange) in values::exchanges(3, 3000).chain(values::crowded(4, 1500)).enumerate() {
        let (named, mut solver) = (NamedGraph::from(exchange.graph()), exchange.solver());
        weaken(&mut solver, round, false);
        let Some((values, text)) = proved(&mut solver, &named) else { continue };
        assert_eq!(Some(&values), exchange.best().as_ref(), "{exchange:?}");
        census.add(&text);
        refused += refusals(&solver, &named, (&values, &text), &mut rng);
    }
    census.assert_has("list together both any source shared edge set minimize");
    assert!(refused > 3000, "{refused}");
}

#[test]
fn symmetry_shortens_a_proof() {
    let (mut rng, mut census) = (Rng::with_seed(3), Census::default());
    for sample in (22..30).flat_map(|n| [5, 7].map(|step| generate::petersen(n, step))) {
        let (named, mut solver) = (NamedGraph::from(Graph::from_edges(sample.n, sample.edges).unwrap()), Solver::new());
        weaken(&mut solver, 3, true);
        let (values, text) = proved(&mut solver, &named).unwrap();
        census.add(&text);
        refusals(&solver, &named, (&values, &text), &mut rng);
    }
    census.assert_has("symmetry");
}

#[test]
fn a_solve_that_is_cut_short_proves_the_bound_that_it_has_reached() {
    let (mut rng, mut with_cases) = (Rng::with_seed(4), 0);
    for _ in 0..6 {
        let mut graph =
            Graph::from_edges(50, (0..400).map(|_| (rng.u32(..50), rng.u32(..50))).filter(|(u, v)| u != v)).unwrap();
        let weights: Vec<i64> = graph.edges().iter().map(|_| rng.i64(1..1000)).collect();
        graph.set_directed(true);
        graph.set_weights(cyclepack::Weights::from_units("w", &weights, 0).unwrap()).unwrap();
        let (named, mut solver) = (NamedGraph::from(graph), Solver::new());
        solver.set_max_length(4.try_into().ok()).set_objectives(vec!["w".parse().unwrap()]).set_certify(true);
        solver.set_switch("cuts", 0).unwrap().set_switch("tree-cuts", 0).unwrap();
        for work in (19..25).map(|power| 1 << power) {
            let solution = solver.set_work_limit(Some(work)).solve(named.graph()).unwrap();
            let (text, bound) = (text_of(&named, &solution), solution.objectives()[0].bound.unwrap());
            assert_eq!(check(solver.set_work_limit(None), &named, &text), Ok(vec![bound.units()]));
            with_cases += usize::from(solution.outcome() == Outcome::WorkLimit && text.contains("together"));
        }
    }
    assert!(with_cases > 0);
}

#[test]
fn an_optimum_without_reasons_ends_the_solve_with_a_weaker_certificate() {
    let sample = generate::complete(17);
    let (graph, mut solver) =
        pose(&Variant { sample, directed: false, cap: Some(3), shared: Vec::new(), by_edges: true });
    let solution = solver.set_certify(true).set_switch("reasons-patience", 1).unwrap().solve(&graph).unwrap();
    assert_eq!(
        (solution.outcome(), solution.count(), solution.certificate().unwrap().upper_bound()),
        (Outcome::Optimal, 44, 45)
    );
}

#[test]
fn the_petersen_graph_has_the_proof_of_the_manual() {
    let named = NamedGraph::from(Graph::from_edges(10, generate::petersen(5, 2).edges).unwrap());
    let prices: String = (0..10).map(|v| format!("vertex {v} 1\n")).collect();
    assert_eq!(
        proved(Solver::new().set_certify(true), &named).unwrap().1,
        format!("cyclepack certificate 1\nbound 2\npart 5\n{prices}end\n")
    );
}

#[test]
fn a_file_that_is_made_to_be_slow_ends_at_a_limit() {
    // Its list would have every chordless cycle of a grid.
    let sample = generate::grid(20, 20);
    let elements: String = (0..sample.n).map(|v| format!("on {v}\n")).collect();
    let links: String = sample.edges.iter().map(|(u, v)| format!("link {u} {v}\n")).collect();
    let prices: String = (0..sample.n).map(|v| format!("vertex {v} 1\n")).collect();
    let head = "cyclepack certificate 3\nproblem undirected disjoint vertices\nbound 0\npiece";
    let text = format!("{head}\n{elements}{links}at-most 0\nprices 1\n{prices}list 2000000000\nqed\nend\n");
    let named = NamedGraph::from(Graph::from_edges(sample.n, sample.edges).unwrap());
    assert_eq!(check(Solver::new().set_work_limit(Some(1 << 22)), &named, &text), Err(Error::Interrupted));
    assert_eq!(
        check(Solver::new().set_time_limit(Some(Duration::from_millis(20))), &named, &text),
        Err(Error::Interrupted)
    );
    let short = text.replace("2000000000", "100").replace("bound 0", "bound 395").replace("at-most 0", "at-most 395");
    assert!(check(&Solver::new(), &named, &short).unwrap_err().to_string().contains("more routes than it says"));
}

#[test]
fn a_chord_among_shared_vertices_hides_no_cycle() {
    let mut graph = Graph::from_edges(3, [(0, 1), (1, 2), (2, 0)]).unwrap();
    graph.set_directed(true);
    [1, 2].into_iter().for_each(|v| graph.set_shared(v, true).unwrap());
    let text = "cyclepack certificate 3\nproblem directed disjoint vertices\nshared 1\nshared 2\nbound 0\npiece\non 0\n\
        link 0 1\nlink 1 2\nlink 2 0\nlink 2 1\nat-most 0\nprices 1\nvertex 0 1\nlist 0\nqed\nend\n";
    assert!(check(&Solver::new(), &graph.into(), text).unwrap_err().to_string().contains("costs less than its worth"));
}

#[test]
fn lines_that_take_long_count_their_work() {
    const N: u32 = 3000;
    let ring = || (0..N).map(|v| (v, (v + 1) % N));
    let named = NamedGraph::from(Graph::from_edges(N, ring()).unwrap());
    let elements: String = (0..N).map(|v| format!("on {v}\n")).collect();
    let links: String = ring().map(|(u, v)| format!("link {u} {v}\n")).collect();
    let together: String = ring().map(|(u, v)| format!("together {u} {v}\n")).collect();
    let apart = together.replace('\n', "\nqed\n");
    let (head, closed) = ("cyclepack certificate 3\nproblem undirected disjoint vertices", "prices 1\nvertex 0 1\n");
    let ending = |proof: &str| {
        let text = format!("{head}\nbound 1\npiece\n{elements}{links}at-most 1\n{proof}qed\nend\n");
        check(Solver::new().set_work_limit(Some(1 << 21)), &named, &text)
    };
    assert_eq!(ending(&format!("{closed}{apart}")), Ok(vec![1]));
    for proof in [
        format!("{together}prices 1\nany 1 0 1\n"),
        format!("{closed}{apart}prices 1\n{}", "both 0 2999 0\n".repeat(3000)),
        format!("{closed}{}", "prices 1\n".repeat(3000)),
        format!("{closed}{}", "symmetry 0 0\n".repeat(3000)),
        format!("prices 1\n{}", "any 0 0 0\n".repeat(3000)),
    ] {
        assert_eq!(ending(&proof), Err(Error::Interrupted), "{}", proof.lines().last().unwrap());
    }
}

#[test]
fn a_kernel_that_lacks_a_link_is_refused_by_name() {
    let named = NamedGraph::from(Graph::from_edges(3, [(0, 1), (1, 2), (2, 0)]).unwrap());
    for (disjoint, elements, words) in [
        (Disjoint::Vertices, "0", "the cycle through 0 has no other node"),
        (Disjoint::Vertices, "0 1", "the path between 0 1 has no link"),
        (Disjoint::Edges, "0 1 1 1 2 1", "the path between (0 1) (1 2) has no link"),
    ] {
        let kind = if disjoint == Disjoint::Edges { "edges" } else { "vertices" };
        let head = format!("cyclepack certificate 3\nproblem undirected disjoint {kind}\nbound 0\npiece");
        let text = format!("{head}\non {elements}\nat-most 0\nprices 1\nqed\nend\n");
        let message = check(Solver::new().set_disjoint(disjoint), &named, &text).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn edges_at_hubs_are_checked_in_linear_work_and_none_is_missed() {
    let edges: Vec<_> = (3..3003).flat_map(|leaf| (0..3).map(move |hub| (hub, leaf))).collect();
    let named = NamedGraph::from(Graph::from_edges(3003, edges.clone()).unwrap());
    let prices: String = edges.iter().map(|(u, v)| format!("edge {u} {v} 1 1\n")).collect();
    let text = format!("cyclepack certificate 2\nproblem undirected disjoint edges\nbound 2250\npart 4\n{prices}end\n");
    let mut solver = Solver::new();
    solver.set_disjoint(Disjoint::Edges).set_work_limit(Some(1 << 21));
    assert_eq!(check(&solver, &named, &text), Ok(vec![2250]));
    let cheap = text.replace("edge 2 3002 1 1", "edge 2 3002 1 0").replace("bound 2250", "bound 2249");
    let refusal = check(solver.set_work_limit(None), &named, &cheap).unwrap_err().to_string();
    assert!(refusal.contains("3002") && refusal.contains("costs 3"), "{refusal}");
}
