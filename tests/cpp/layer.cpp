// Tests of cyclepack.hpp: ownership, ranges, lambdas, and exceptions across the C frames.

#include <cyclepack.hpp>

#include <array>
#include <atomic>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <random>
#include <set>
#include <thread>
#include <tuple>

using namespace cyclepack;

#define CHECK(condition) \
    ((condition) ? void() : (std::fprintf(stderr, "line %d: %s\n", __LINE__, #condition), std::exit(1)))

/// Whether `action` throws Error with this status and these words.
template <class Action> static bool refused(cp_status status, const char *words, Action action) {
    try {
        action();
    } catch (const Error &error) {
        std::fprintf(stdout, "refused: %s\n", error.what());
        return error.status() == status && std::strstr(error.what(), words);
    }
    return false;
}

/// Copies of the 6 by 6 torus, which packs 9 squares and which no reduction shrinks.
static Graph torus(std::uint32_t copies = 1) {
    Graph graph;
    for (std::uint32_t copy = 0; copy < copies; copy++) {
        const std::uint32_t first = graph.add_vertices(36);
        for (std::uint32_t v = 0; v < 36; v++)
            graph.add_edges({{first + v, first + (v + 6) % 36}, {first + v, first + v - v % 6 + (v + 1) % 6}});
    }
    return graph;
}

static void cycles_follow_their_edges() {
    const Graph graph(7, {{0, 0}, {1, 2}, {2, 1}, {2, 3}, {3, 4}, {4, 5}, {5, 3}});
    std::set<std::size_t> lengths;
    // The result is a temporary: the range must keep it alive.
    for (const auto [vertices, edges] : solve(graph).cycles()) {
        lengths.insert(vertices.size());
        CHECK(std::set<std::uint32_t>(edges.begin(), edges.end()).size() == vertices.size());
        for (std::size_t i = 0; i < edges.size(); i++) {
            const auto [u, v] = graph.edge(edges[i]);
            CHECK(std::set({u, v}) == std::set({vertices[i], vertices[(i + 1) % vertices.size()]}));
        }
    }
    CHECK(lengths == std::set<std::size_t>({1, 2, 3}));

    const Cycles cycles = solve(graph).cycles();
    CHECK(std::vector<Cycle>(cycles.begin(), cycles.end()).size() == 3);
    CHECK(cycles[0].vertices.data() == (*cycles.begin()).vertices.data());
    CHECK(refused(CP_ERROR_INVALID_ARGUMENT, "no cycle 3", [&] { cycles[3]; }));
    CHECK(solve(Graph()).cycles().empty() && solve(Graph(0)).outcome() == CP_OUTCOME_OPTIMAL);
}

static void bad_edges_change_nothing() {
    Graph graph(3, std::vector<std::array<int, 2>>{{0, 1}});
    graph.add_edges(std::vector<std::tuple<long, short>>{{1, 2}});
    CHECK(graph.add_edge(2, std::size_t{0}) == 2);
    CHECK(refused(CP_ERROR_INVALID_ARGUMENT, "vertex 3", [&] { graph.add_edges({{0, 1}, {0, 3}}); }));
    CHECK(refused(CP_ERROR_INVALID_ARGUMENT, "vertex -1", [&] { graph.add_edge(0, -1); }));
    CHECK(refused(CP_ERROR_INVALID_ARGUMENT, "vertex 4294967296", [&] { graph.add_edge(0, 1ULL << 32); }));
    CHECK(refused(CP_ERROR_INVALID_ARGUMENT, "no edge 3", [&] { graph.edge(3); }));
    CHECK(refused(CP_ERROR_TOO_LARGE, "vertices", [] { Graph(2000000000); }));
    CHECK(refused(CP_ERROR_TOO_LARGE, "vertices", [] { Graph(SIZE_MAX); }));
    CHECK(graph.edge_count() == 3 && solve(graph).count() == 1);
}

static void files_keep_their_names(const std::string &path) {
    std::ofstream(path) << "from,to\nNew York,Oslo\nOslo,Lima\nLima,New York\n";
    const Graph graph = Graph::read(path);
    std::remove(path.c_str());
    CHECK(graph.vertex_name(0) == "New York" && solve(graph).count() == 1);
    CHECK(refused(CP_ERROR_INVALID_ARGUMENT, "3", [&] { graph.vertex_name(3); }));
    CHECK(refused(CP_ERROR_IO, path.c_str(), [&] { Graph::read(path); }));
    CHECK(graph.notices().empty());
    std::ofstream(path) << "Ada,knows,Ben\nBen,likes,Cy\n";
    const auto notices = Graph::read(path).notices();
    std::remove(path.c_str());
    CHECK(notices.size() == 1 && notices[0].find("relation") != std::string::npos);
}

static void options_reach_the_solver() {
    const Graph graph = torus();
    Solver solver;
    solver.set_seed(7).set_threads(2).set_memory_limit(1 << 30).set_time_limit(std::chrono::minutes(5));
    CHECK(solver.set_target(1).solve(graph).outcome() == CP_OUTCOME_FOUND);
    CHECK(solver.set_target(10).set_strategy(CP_STRATEGY_AUTO).solve(graph).outcome() == CP_OUTCOME_IMPOSSIBLE);
    CHECK(solver.set_target(std::nullopt).solve(graph).upper_bound() == 9);
    CHECK(refused(CP_ERROR_INVALID_ARGUMENT, "-1", [&] { solver.set_time_limit(-1); }));
    CHECK(refused(CP_ERROR_INVALID_ARGUMENT, "nothing", [&] { solver.select_stage(CP_STAGE_EXACT, "nothing"); }));
    CHECK(refused(CP_ERROR_PLUGIN, "missing.so", [&] { solver.load_plugin("missing.so"); }));
    CHECK(refused(CP_ERROR_INVALID_ARGUMENT, "99", [&] { solver.set_strategy(99); }));
    const auto stages = Solver().set_strategy(CP_STRATEGY_TREEWIDTH).solve(graph).stages();
    CHECK(stages.at(0).name == "erdos-posa" && solver.solve(graph).reason().empty());
    Graph wide(80);
    for (int u = 0; u < 40; u++)
        for (int v = 40; v < 80; v++) wide.add_edge(u, v);
    CHECK(Solver().set_strategy(CP_STRATEGY_TREEWIDTH).solve(wide).reason().find("too wide") != std::string::npos);
    solver.set_cancelled(true);
    CHECK(solver.solve(torus(100)).outcome() == CP_OUTCOME_STOPPED);
}

static void a_limit_or_a_stop_leaves_cycles_and_a_certificate() {
    Graph hard(1000);
    std::minstd_rand random(1);
    for (std::uint32_t end = 0; end < 3000; end++) hard.add_edge(end / 3, random() % 1000);
    // Returns the count. The minute is a deadline, in case `limit` has no effect.
    const auto expect = [&](cp_outcome outcome, auto limit) {
        Solver solver;
        limit(solver.set_certify(true).set_time_limit(60));
        const Result result = solver.solve(hard);
        verify_packing(hard, result.cycles());
        CHECK(result.outcome() == outcome && result.certificate().verify(hard) >= result.upper_bound());
        return result.count();
    };
    const auto has_no_cycle_yet = [](const cp_progress &progress) { return progress.count == 0; };
    CHECK(expect(CP_OUTCOME_TIME_LIMIT, [](Solver &solver) { solver.set_time_limit(std::chrono::seconds(0)); }) > 0);
    CHECK(expect(CP_OUTCOME_WORK_LIMIT, [](Solver &solver) { solver.set_work_limit(0); }) > 0);
    CHECK(expect(CP_OUTCOME_GAP_LIMIT, [](Solver &solver) { solver.set_gap(0.9); }) > 0);
    CHECK(expect(CP_OUTCOME_STOPPED, [&](Solver &solver) { solver.set_progress(has_no_cycle_yet); }) > 0);
    expect(CP_OUTCOME_MEMORY_LIMIT, [](Solver &solver) { solver.set_memory_limit(1000); });
}

static void a_lambda_lives_as_long_as_its_solver() {
    const auto calls = std::make_shared<int>(0);
    const auto stage = [calls](const Task &task) {
        ++*calls;
        CHECK(task.kind() == CP_STAGE_FVS && !task.target() && task.seed() == 7);
        CHECK(task.vertex_count() == 36 && task.edge_count() == 72 && task.neighbors(35).size() == 4);
        for (std::uint32_t v = 0; v < task.vertex_count(); v++) task.report_vertex(v);
        return CP_DONE;
    };
    {
        Solver first;
        first.set_seed(7).register_stage(CP_STAGE_FVS, "all", stage);
        CHECK(refused(CP_ERROR_INVALID_ARGUMENT, "all", [&] { first.register_stage(CP_STAGE_FVS, "all", stage); }));
        CHECK(calls.use_count() == 3);
        Solver second = std::move(first);
        CHECK(second.solve(torus()).count() == 9 && *calls > 0);
        CHECK(refused(CP_ERROR_INVALID_ARGUMENT, "moved", [&] { first.solve(torus()); }));
    }
    CHECK(calls.use_count() == 2);
}

struct Mine {
    int code;
};

template <class Action> static int code_thrown_by(Action action) {
    try {
        action();
    } catch (const Mine &mine) {
        return mine.code;
    }
    return 0;
}

static void exceptions_cross_the_boundary(std::uint32_t threads) {
    const Graph graph = torus(30);
    std::atomic<bool> fail{true};
    Solver solver;
    const auto stage = [&, code = std::make_unique<int>(42)](const Task &task) {
        if (fail) throw Mine{*code};
        return task.run_builtin();
    };
    solver.set_threads(threads).register_stage(CP_STAGE_HEURISTIC, "throws", std::cref(stage), CP_STAGE_CONCURRENT);
    CHECK(code_thrown_by([&] { solver.solve(graph); }) == 42);
    fail = false;
    CHECK(solver.solve(graph).count() == 270);

    solver.set_progress([](const cp_progress &) -> bool { throw Mine{7}; });
    CHECK(code_thrown_by([&] { solver.solve(graph); }) == 7);
    std::uint32_t last = 0;
    solver.set_progress([&](const cp_progress &progress) { return last = progress.count, true; });
    CHECK(solver.solve(graph).count() == 270 && last == 270);
    last = 0;
    CHECK(solver.set_progress(nullptr).solve(graph).count() == 270 && last == 0);
}

static void a_wrong_stage_is_an_error() {
    Solver solver;
    solver.register_stage(CP_STAGE_HEURISTIC, "wrong", [vertex = std::make_unique<int>(0)](const Task &task) {
        task.report_cycle(std::vector<int>{*vertex});
        return CP_DONE;
    });
    CHECK(refused(CP_ERROR_STAGE, "wrong", [&] { solver.solve(torus()); }));
    solver.register_stage(CP_STAGE_HEURISTIC, "reenters", [&](const Task &) {
        solver.solve(torus());
        return CP_DONE;
    });
    CHECK(refused(CP_ERROR_BUSY, "solver", [&] { solver.solve(torus()); }));
    CHECK(solver.select_stage(CP_STAGE_HEURISTIC, "").solve(torus()).count() == 9);
}

static void another_thread_can_stop_it() {
    Solver solver;
    solver.register_stage(CP_STAGE_HEURISTIC, "stops", [&](const Task &task) {
        std::thread([&] { solver.stop(); }).join();
        CHECK(task.should_stop());
        return CP_STOPPED;
    });
    const Result result = solver.solve(torus(3));
    CHECK(result.outcome() == CP_OUTCOME_STOPPED && result.count() > 0);
}

static void a_stage_may_mix_verdicts_and_sees_what_is_known() {
    Solver solver;
    solver.register_stage(CP_STAGE_HEURISTIC, "wraps", [](const Task &task) {
        if (task.should_stop()) return CP_STOPPED;
        if (task.known().feedback_set.value().size() != task.feedback_set().size()) return task.fail("two sets");
        const cp_verdict verdict = task.run_builtin();
        CHECK(!task.known().cycles.empty() && task.known().upper_bound >= task.known().cycles.size());
        if (verdict == CP_DONE) return verdict;
        return task.run_builtin();
    });
    const Result result = solver.solve(torus());
    CHECK(result.count() == 9 && result.trusted_stages().empty() && !result.methods().empty() && !result.counters().empty());
    CHECK(result.stages().at(0).name == std::string("greedy") && solver.stages().size() == Solver().stages().size() + 1);
    solver.register_stage(CP_STAGE_FVS, "fails", [](const Task &task) { return task.fail("no licence"); });
    CHECK(refused(CP_ERROR_STAGE, "no licence", [&] { solver.solve(torus()); }));
}

static void a_reader_has_options_and_many_graphs() {
    Reader reader;
    const Graph table = reader.set_columns("q", "r").set_loops("drop").read_memory("p,q,r\n1,a,b\n2,b,b\n");
    CHECK(table.edge_count() == 1 && table.find_vertex("b") == 1 && table.format() == "csv" && !table.notice().empty());
    CHECK(reader.set_columns("", "").set_header(std::nullopt).open_memory("Bw\nA_\n").next()->edge_count() == 3);
    CHECK(reader.next()->edge_count() == 1 && !reader.next());
    reader.set_cancelled(true);
    CHECK(refused(CP_ERROR_INTERRUPTED, "", [&] { reader.read_memory("a b\n"); }));
}

static void proofs_and_single_steps(const std::string &path) {
    const Graph graph = torus();
    const Result result = Solver().set_certify(true).solve(graph);
    result.certificate().write(graph, path);
    CHECK(Certificate::read_memory(Certificate::read(path, graph).text(graph), graph).verify(graph) == 9);
    write_packing(graph, {{0, 1, 7, 6}}, path);
    CHECK(std::ifstream(path).get() == '1');
    verify_packing(graph, result.cycles());
    CHECK(refused(CP_ERROR_VERIFICATION, "cycle 2", [&] { verify_packing(graph, {{0, 1, 7, 6}, {2, 3, 4}}); }));
    const Reduction reduction(graph);
    CHECK(reduction.lift(solve(reduction.kernel()).cycles()).size() == 9 && reduction.taken() == 0);
    CHECK(erdos_posa(graph, 1).cycles.size() == 1 && shortest_cycle(graph, *erdos_posa(graph, 10).feedback_set).size() == 4);
    CHECK(shortest_cycle(Graph(3)).empty());
}

static void a_division_takes_results_as_they_are() {
    Division division(torus(2));
    division.split(0, choose_fork(division.graph(0)));
    for (std::uint32_t index = 1; index < division.piece_count(); index++) {
        const Result result = solve(division.graph(index));
        division.report(index, result.cycles(), result.upper_bound());
    }
    CHECK(!division.piece(0).is_open && division.result().count() == 18 && division.upper_bound() == division.count());
}

static void other_kinds_of_cycle(const std::string &path) {
    Graph graph = Graph::directed(5, {{0, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 4}, {4, 2}});
    Solver solver;
    const Result result = solver.set_disjoint(CP_DISJOINT_EDGES).set_max_length(3).set_certify(true).solve(graph);
    CHECK(graph.is_directed() && result.count() == 2 && result.certificate().verify(graph, solver) == 2);
    CHECK(result.has_certificate() && solver.check_certificate(graph, result.certificate()).at(0).units == 2);
    verify_packing(graph, solver, result.cycles());
    write_packing(graph, solver, result.cycles(), path);
    CHECK(refused(CP_ERROR_VERIFICATION, "already used", [&] { verify_packing(graph, result.cycles()); }));

    graph.set_shared(2);
    bool has_seen = false;
    Solver own;
    own.register_stage(CP_STAGE_BOUND, "plain", [](const Task &task) { return task.fail("it was called"); });
    own.register_stage(CP_STAGE_EXACT, "aware", [&](const Task &task) {
        has_seen = task.variants() == (CP_STAGE_DIRECTED | CP_STAGE_SHARED) && task.is_shared(2) && !task.max_length() &&
                   task.input_edges().size() == 12;
        return CP_DECLINED;
    }, CP_STAGE_DIRECTED | CP_STAGE_SHARED);
    const Result shared = own.solve(graph);
    CHECK(has_seen && graph.is_shared(2) && shared.count() == 2 && shared.skipped_stages().at(0).name == "plain");
    CHECK(Reader().set_directed(true).read_memory("a b\nb a\n").is_directed());
}

static void a_table_keeps_its_cells(const std::string &path) {
    std::ofstream(path) << "who,from,to\nAda,a,b\nBen,b,a\n";
    const auto graph = cyclepack::Reader().set_directed(true).set_keep_cells().read(path);
    CHECK(graph.column_count() == 3 && graph.heading(0) == "who" && graph.cell(1, 0) == "Ben");
    cyclepack::Solver solver;
    CHECK(solver.solve(graph).csv(graph) == "kind,number,from,to,edge,who\ncycle,1,a,b,0,Ada\ncycle,1,b,a,1,Ben\n");
    CHECK(cyclepack::svg(graph, solver, {{0, 1}}).find("<svg") != std::string::npos);
}

static void an_exchange_has_weights_and_chains() {
    Graph graph = Graph::directed(5, {{0, 1}, {1, 0}, {2, 3}, {3, 4}});
    graph.set_weights("score", {150, 100, 25, 50}, 2);
    graph.set_float_weights("km", {1, 2, 0.5, 4});
    graph.set_source(2);
    graph.set_objectives("edges");
    CHECK(graph.is_source(2) && !graph.is_dummy(2) && !graph.is_kidney_pool() && graph.objectives() == "edges");
    CHECK(graph.weights().at(1).name == "km" && graph.weights().at(1).units.at(2) == 5);
    Solver solver;
    solver.set_objectives("score,-km").set_max_chain(1);
    const Decimal given = packing_value(graph, solver, {{2, 3}}, 1);
    CHECK(given.units == 5 && given.decimals == 1);
    const Graph read = Reader().set_weights({"km"}).set_sources({"a"}).read_memory("from,to,km\na,b,7\n");
    CHECK(read.is_source(0) && read.weights().at(0).units.at(0) == 7);

    const Result result = solver.solve(graph);
    CHECK(result.objectives().at(0).value == 2.75 && result.objectives().at(1).name == "km");
    CHECK(result.chains().size() == 1 && result.chains()[0].vertices.size() == 2 && result.chains()[0].edges[0] == 2);
    CHECK(packing_value(graph, solver, result.packing()).units == 275);
    CHECK(solver.set_start(result.packing()).set_max_chain(std::nullopt).solve(graph).objectives().at(0).value == 3.25);
}

static void every_kind_has_scores_an_lp_and_pieces() {
    Graph graph = Graph::directed(3, {{0, 1}, {1, 0}, {1, 2}, {2, 1}, {2, 0}, {0, 2}});
    graph.set_weights("w", {2, 2, 2, 3, 3, 3});
    graph.set_objectives("w");
    Solver solver;
    const Result whole = solver.set_max_length(2).set_fractional(true).solve(graph);
    CHECK(std::abs(whole.fractional()->value - 7.5) < 1e-6 && whole.fractional()->cycles.size() == 3);
    const Reduction reduction(graph, solver);
    CHECK(Solver().set_constraints(reduction.constraints()).solve(reduction.kernel()).objectives().at(0).value == 6);

    Division division = Division::limited(graph, solver);
    division.split(0, choose_fork(division.graph(0), Solver().set_piece(division.piece(0))));
    for (std::uint32_t index = 1; index < division.piece_count(); index++)
        division.report_result(index, Solver().set_piece(division.piece(index)).solve(division.graph(index)));
    CHECK(division.result().outcome() == CP_OUTCOME_OPTIMAL && division.result().objectives().at(0).value == 6);

    solver.register_stage(CP_STAGE_SCORE, "below_six", [](const Task &task) {
        for (std::size_t index = 0; index < task.batch().size(); index++)
            if (task.batch().value(index) >= 6) task.batch().forbid(index);
        return CP_DONE;
    });
    CHECK(solver.solve(graph).objectives().at(0).value == 5);
}

int main(int, char **argv) {
    a_table_keeps_its_cells(std::string(argv[0]) + ".csv");
    other_kinds_of_cycle(std::string(argv[0]) + ".sol");
    a_stage_may_mix_verdicts_and_sees_what_is_known();
    a_reader_has_options_and_many_graphs();
    proofs_and_single_steps(std::string(argv[0]) + ".txt");
    a_division_takes_results_as_they_are();
    cycles_follow_their_edges();
    bad_edges_change_nothing();
    files_keep_their_names(std::string(argv[0]) + ".csv");
    options_reach_the_solver();
    a_limit_or_a_stop_leaves_cycles_and_a_certificate();
    a_lambda_lives_as_long_as_its_solver();
    exceptions_cross_the_boundary(1);
    exceptions_cross_the_boundary(4);
    a_wrong_stage_is_an_error();
    another_thread_can_stop_it();
    an_exchange_has_weights_and_chains();
    every_kind_has_scores_an_lp_and_pieces();
    std::puts("all passed");
}
