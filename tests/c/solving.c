/* Graphs, options and results: the answers, and what each bad argument gets. */
#include "support.h"

#include <math.h>
#include <signal.h>

static void the_library_is_that_of_the_header(void) {
    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", CP_VERSION_MAJOR, CP_VERSION_MINOR, CP_VERSION_PATCH);
    EQUAL(cp_version(), version);
    CHECK(cp_abi_version() == CP_ABI_VERSION);
    EQUAL(cp_last_error(), "");
    EQUAL(cp_outcome_name(CP_OUTCOME_TIME_LIMIT), "time_limit");
    CHECK(!cp_outcome_name(CP_OUTCOME_NONE) && !cp_strategy_name(-1) && !cp_stage_kind_name(INT32_MAX));
}

static void a_refused_change_leaves_the_graph_as_it_was(void) {
    CHECK(!cp_graph_new(UINT32_MAX) && strstr(cp_last_error(), "more than the limit"));
    cp_graph *graph = cp_graph_new(3);
    const uint32_t ends[] = {0, 1, 1, 2, 2, 3};
    OK(cp_add_edge(graph, 2, 0));
    INVALID(cp_add_edge(graph, 0, 3), "vertex 3 of the edge (0, 3) is out of range");
    INVALID(cp_add_edges(graph, ends, 3), "vertex 3");
    INVALID(cp_add_edges(graph, NULL, 1), "ends is NULL");
    FAILS(cp_add_edges(graph, ends, SIZE_MAX), CP_ERROR_TOO_LARGE, "limit");
    FAILS(cp_add_vertices(graph, UINT32_MAX), CP_ERROR_TOO_LARGE, "limit");
    OK(cp_add_edges(graph, NULL, 0));
    CHECK(cp_graph_vertex_count(graph) == 3 && cp_graph_edge_count(graph) == 1);
    EQUAL(cp_graph_vertex_name(graph, 2), "2");
    OK(cp_add_vertices(graph, 1));
    EQUAL(cp_graph_vertex_name(graph, 3), "3");
    OK(cp_add_edges(graph, ends, 3));
    for (int doubling = 0; doubling < 8; doubling++)
        OK(cp_add_edges(graph, cp_graph_edges(graph), cp_graph_edge_count(graph)));
    CHECK(cp_graph_edge_count(graph) == 1024 && memcmp(cp_graph_edges(graph) + 2042, ends, sizeof ends) == 0);
    expect_maximum(graph, NULL, 2);
    cp_graph_free(graph);
}

static void null_is_refused_everywhere(void) {
    cp_graph *graph = petersen();
    cp_result *result = NULL;
    INVALID(cp_solve(NULL, NULL, &result), "graph is NULL");
    INVALID(cp_solve(graph, NULL, NULL), "result is NULL");
    INVALID(cp_add_edge(NULL, 0, 0), "graph is NULL");
    INVALID(cp_add_edges(NULL, NULL, 0), "graph is NULL");
    INVALID(cp_add_vertices(NULL, 1), "graph is NULL");
    CHECK(!cp_graph_vertex_count(NULL) && !cp_graph_edge_count(NULL) && !cp_graph_edges(NULL));
    const cp_status statuses[] = {
        cp_solver_set_target(NULL, 1),          cp_solver_set_strategy(NULL, CP_STRATEGY_FPT),
        cp_solver_set_time_limit(NULL, 1),      cp_solver_set_memory_limit(NULL, 1),
        cp_solver_set_seed(NULL, 1),            cp_solver_set_threads(NULL, 1),
        cp_solver_set_girth_threshold(NULL, 7), cp_solver_set_erdos_posa_constant(NULL, 1),
        cp_solver_set_certify(NULL, true),      cp_solver_set_progress(NULL, NULL, NULL),
        cp_solver_load_plugin(NULL, "", ""),    cp_solver_select_stage(NULL, CP_STAGE_FVS, NULL),
    };
    for (size_t i = 0; i < COUNT_OF(statuses); i++) INVALID(statuses[i], "solver is NULL");
    CHECK(!cp_solver_stage_count(NULL) && !cp_solver_stage(NULL, 0));
    CHECK(cp_result_outcome(NULL) == CP_OUTCOME_NONE && !cp_result_count(NULL) && !cp_result_upper_bound(NULL));
    CHECK(!cp_result_cycle_length(NULL, 0) && !cp_result_cycle_vertices(NULL, 0) && !cp_result_cycle_edges(NULL, 0));
    CHECK(!cp_result_stage_count(NULL) && !cp_result_stage(NULL, 0) && cp_result_seconds(NULL) == 0);
    CHECK(!cp_result_counter_count(NULL) && !cp_result_counter(NULL, 0));
    CHECK(!cp_result_trusted_stage_count(NULL) && !cp_result_trusted_stage(NULL, 0));
    EQUAL(cp_last_error(), "result is NULL");
    cp_solver_stop(NULL);
    cp_solver_set_cancelled(NULL, true);
    cp_graph_free(NULL);
    cp_result_free(NULL);
    OK(cp_solver_free(NULL));
    cp_graph_free(graph);
}

static void bad_options_are_refused(void) {
    cp_solver *solver = cp_solver_new();
    INVALID(cp_solver_set_strategy(solver, 4), "4 is no value of cp_strategy");
    INVALID(cp_solver_select_stage(solver, -1, NULL), "-1 is no value of cp_stage_kind");
    INVALID(cp_solver_set_time_limit(solver, NAN), "NaN");
    INVALID(cp_solver_set_time_limit(solver, -1), "-1");
    INVALID(cp_solver_set_erdos_posa_constant(solver, 0), "positive");
    const double endless[] = {INFINITY, 1e300, 1e19};
    cp_graph *graph = petersen();
    for (size_t i = 0; i < COUNT_OF(endless); i++) {
        OK(cp_solver_set_time_limit(solver, endless[i]));
        OK(cp_solver_set_memory_limit(solver, UINT64_MAX - i));
        OK(cp_solver_set_threads(solver, UINT32_MAX * (uint32_t)i));
        expect_maximum(graph, solver, 2);
    }
    cp_graph_free(graph);
    cp_solver_free(solver);
}

static void every_exact_strategy_agrees_with_brute_force(void) {
    for (cp_strategy strategy = 0; cp_strategy_name(strategy); strategy++) {
        if (strategy == CP_STRATEGY_QUICK) continue;
        CONTEXT("%s", cp_strategy_name(strategy));
        cp_solver *solver = cp_solver_new();
        OK(cp_solver_set_strategy(solver, strategy));
        for (uint32_t round = 0; round < 2 + 3 * rounds; round++) {
            cp_graph *graph = round < 2 ? cp_graph_new(2 * round) : random_graph(9);
            if (round == 1) OK(cp_add_edge(graph, 0, 1));
            uint32_t most = maximum(graph), targets[] = {CP_ABSENT, 0, most, most + 1, CP_ABSENT - 1};
            for (size_t i = 0; i < COUNT_OF(targets); i++) cp_result_free(answered(graph, solver, targets[i], most));
            cp_graph_free(graph);
        }
        cp_solver_free(solver);
    }
}

static void a_result_outlives_its_graph_and_solver(void) {
    cp_graph *graph = petersen();
    cp_solver *solver = cp_solver_new();
    add_stage(solver, CP_STAGE_BOUND, "mine", repeat_known_bound, NULL);
    cp_result *result = solved(graph, solver);
    cp_solver_free(solver);
    cp_graph_free(graph);
    CHECK(cp_result_cycle_length(result, 1) == 5 && calls_of(result, "mine") == 1);
    CHECK(counter_of(result, "kernel_vertices") == 10 && cp_result_seconds(result) > 0);
    CHECK(!cp_result_cycle_vertices(result, 2) && strstr(cp_last_error(), "cycle 2 is out of range"));
    const cp_method_statistics *first = cp_result_method(result, 0);
    CHECK(first && !strcmp(first->name, "annealing") && first->cycles_gained <= 2 && first->turns > 0 && first->work > first->turns);
    CHECK(!cp_result_method(result, cp_result_method_count(result)) && !cp_result_method_count(NULL));
    CHECK(!cp_result_stage(result, cp_result_stage_count(result)) && !cp_result_trusted_stage(result, 0));
    cp_result_free(result);
}

static cp_solver *interruptible;

static void on_signal(int number) {
    (void)number;
    cp_solver_stop(interruptible);
}

static cp_reply reply_as_told(const cp_progress *progress, void *reply) {
    CHECK(progress->size == sizeof *progress && progress->count <= progress->upper_bound);
    if (progress->count == 0) return CP_PROGRESS_CONTINUE;
    if (!reply) raise(SIGUSR1);
    return reply ? *(cp_reply *)reply : CP_PROGRESS_CONTINUE;
}

static cp_reply remember(const cp_progress *progress, void *data) {
    cp_progress *last = data;
    CHECK(progress->count >= last->count && progress->upper_bound <= last->upper_bound);
    CHECK(progress->seconds >= last->seconds);
    *last = *progress;
    return CP_PROGRESS_CONTINUE;
}

/* Returns the count. */
static uint32_t expect_outcome(const cp_graph *graph, cp_solver *solver, cp_outcome outcome) {
    cp_result *result = solved(graph, solver);
    uint32_t count = cp_result_count(result);
    CHECK(cp_result_outcome(result) == outcome && cp_result_upper_bound(result) >= 2 * 200);
    cp_result_free(result);
    return count;
}

static void a_limit_or_a_stop_is_an_outcome_and_does_not_leak(void) {
    cp_graph *graph = cp_graph_new(0);
    for (int copy = 0; copy < 200; copy++) add_petersen(graph, 5, 2);
    cp_solver *solver = interruptible = cp_solver_new();
    OK(cp_solver_select_stage(solver, CP_STAGE_EXACT, "bitset")); /* or the reductions would finish it */
    OK(cp_solver_set_time_limit(solver, 0));
    CHECK(expect_outcome(graph, solver, CP_OUTCOME_TIME_LIMIT) > 0);
    OK(cp_solver_set_time_limit(solver, INFINITY));
    OK(cp_solver_set_memory_limit(solver, 1000));
    expect_outcome(graph, solver, CP_OUTCOME_MEMORY_LIMIT);
    OK(cp_solver_set_memory_limit(solver, UINT64_MAX));
    cp_solver_set_cancelled(solver, true);
    expect_outcome(graph, solver, CP_OUTCOME_STOPPED);
    expect_outcome(graph, solver, CP_OUTCOME_STOPPED);
    cp_solver_set_cancelled(solver, false);
    cp_reply stop = CP_PROGRESS_STOP, stray = 5, *replies[] = {&stop, &stray, NULL};
    signal(SIGUSR1, on_signal);
    for (size_t i = 0; i < COUNT_OF(replies); i++) {
        OK(cp_solver_set_progress(solver, reply_as_told, replies[i]));
        CHECK(expect_outcome(graph, solver, CP_OUTCOME_STOPPED) > 0);
    }
    cp_progress last = {.upper_bound = UINT32_MAX};
    OK(cp_solver_set_progress(solver, remember, &last));
    cp_solver_stop(solver);
    expect_outcome(graph, solver, CP_OUTCOME_OPTIMAL);
    CHECK(last.count == 400 && last.upper_bound == 400);
    cp_solver_free(solver);
    cp_graph_free(graph);
}

/* Returns the count. */
static uint32_t expect_certificate(const cp_graph *graph, cp_solver *solver, cp_outcome outcome) {
    cp_result *result = solved(graph, solver);
    cp_certificate *certificate = NULL;
    uint32_t count = cp_result_count(result), bound = 0;
    OK(cp_result_certificate(result, &certificate));
    OK(cp_verify_certificate(graph, certificate, &bound));
    int64_t units;
    uint32_t decimals;
    cp_solver *checker = cp_solver_new();
    OK(cp_solver_check_certificate(checker, graph, certificate));
    OK(cp_certificate_bound(certificate, 0, &units, &decimals));
    CHECK(cp_result_has_certificate(result) && cp_certificate_bound_count(certificate) == 1 && units == bound && decimals == 0);
    INVALID(cp_certificate_bound(certificate, 1, &units, &decimals), "objective");
    cp_solver_set_cancelled(checker, true);
    FAILS(cp_solver_check_certificate(checker, graph, certificate), CP_ERROR_INTERRUPTED, "stop");
    cp_solver_free(checker);
    CHECK(cp_result_outcome(result) == outcome && bound >= cp_result_upper_bound(result));
    cp_certificate_free(certificate);
    cp_result_free(result);
    return count;
}

static void a_limit_or_a_stop_leaves_a_certificate(void) {
    cp_graph *graph = random_regular(1000, 4);
    cp_solver *solver = cp_solver_new();
    OK(cp_solver_set_certify(solver, true));
    OK(cp_solver_set_time_limit(solver, 0));
    CHECK(expect_certificate(graph, solver, CP_OUTCOME_TIME_LIMIT) > 0);
    OK(cp_solver_set_time_limit(solver, 60)); /* in case what follows is ignored */
    OK(cp_solver_set_work_limit(solver, 0));
    CHECK(expect_certificate(graph, solver, CP_OUTCOME_WORK_LIMIT) > 0);
    OK(cp_solver_set_work_limit(solver, UINT64_MAX));
    OK(cp_solver_set_memory_limit(solver, 1000));
    expect_certificate(graph, solver, CP_OUTCOME_MEMORY_LIMIT);
    OK(cp_solver_set_memory_limit(solver, UINT64_MAX));
    OK(cp_solver_set_progress(solver, reply_as_told, &(cp_reply){CP_PROGRESS_STOP}));
    CHECK(expect_certificate(graph, solver, CP_OUTCOME_STOPPED) > 0);
    OK(cp_solver_set_progress(solver, NULL, NULL));
    cp_solver_set_cancelled(solver, true);
    expect_certificate(graph, solver, CP_OUTCOME_STOPPED);
    cp_solver_free(solver);
    cp_graph_free(graph);
}

/* The Petersen graph has girth 5, so below that no cycle is taken and every vertex stays in the core. */
static void a_cycle_is_short_up_to_the_girth_threshold(void) {
    const uint32_t thresholds[] = {5, 4, CP_ABSENT};
    cp_graph *graph = petersen();
    cp_solver *solver = cp_solver_new();
    OK(cp_solver_set_strategy(solver, CP_STRATEGY_FPT));
    OK(cp_solver_select_stage(solver, CP_STAGE_EXACT, "treewidth")); /* or a shortcut would finish it */
    for (size_t i = 0; i < COUNT_OF(thresholds); i++) {
        OK(cp_solver_set_girth_threshold(solver, thresholds[i]));
        cp_result *result = answered(graph, solver, CP_ABSENT, 2);
        CHECK(counter_of(result, "core_vertices") == (thresholds[i] < 5 ? 10 : 0));
        cp_result_free(result);
    }
    cp_solver_free(solver);
    cp_graph_free(graph);
}

/* By now the thread's own storage has been destroyed. */
static void the_library_works_in_an_exit_handler(void) {
    cp_graph *graph = petersen();
    expect_maximum(graph, NULL, 2);
    CHECK(cp_add_edge(graph, 0, 10) == CP_ERROR_INVALID_ARGUMENT && cp_last_error());
    cp_graph_free(graph);
}

int main(int argc, char **argv) {
    read_arguments(argc, argv);
    atexit(the_library_works_in_an_exit_handler);
    the_library_is_that_of_the_header();
    a_refused_change_leaves_the_graph_as_it_was();
    null_is_refused_everywhere();
    bad_options_are_refused();
    a_result_outlives_its_graph_and_solver();
    a_limit_or_a_stop_is_an_outcome_and_does_not_leak();
    a_limit_or_a_stop_leaves_a_certificate();
    a_cycle_is_short_up_to_the_girth_threshold();
    every_exact_strategy_agrees_with_brute_force();
}
