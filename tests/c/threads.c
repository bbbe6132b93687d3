/* Eight threads solve one graph at once, through the LP, and each gets the packing that one thread
 * gets alone. They go first, so that they also race for whatever is set up on first use. */
#include "support.h"

#include <pthread.h>

enum { THREADS = 8 };

static cp_graph *graph;
static pthread_barrier_t start;

static cp_result *solve_through_the_lp(uint32_t threads) {
    cp_solver *solver = cp_solver_new();
    OK(cp_solver_set_threads(solver, threads));
    OK(cp_solver_select_stage(solver, CP_STAGE_EXACT, "branch-price"));
    cp_result *result = solved(graph, solver);
    CHECK(cp_result_outcome(result) == CP_OUTCOME_OPTIMAL && counter_of(result, "lp_runs") > 0);
    cp_solver_free(solver);
    return result;
}

static void *work(void *number) {
    char cause[40];
    snprintf(cause, sizeof cause, "%d is no value", 100 + (int)(intptr_t)number);
    CHECK(!cp_strategy_name(100 + (int)(intptr_t)number));
    pthread_barrier_wait(&start);
    cp_result *result = solve_through_the_lp(1);
    CHECK(strstr(cp_last_error(), cause)); /* each thread has its own */
    return result;
}

static void check_equal(const cp_result *a, const cp_result *b) {
    CHECK(cp_result_count(a) == cp_result_count(b));
    for (uint32_t i = 0; i < cp_result_count(a); i++) {
        uint32_t length = cp_result_cycle_length(a, i);
        CHECK(length == cp_result_cycle_length(b, i));
        CHECK(memcmp(cp_result_cycle_edges(a, i), cp_result_cycle_edges(b, i), length * sizeof(uint32_t)) == 0);
    }
}

int main(int argc, char **argv) {
    read_arguments(argc, argv);
    cp_solver *first = cp_solver_new();
    /* ThreadSanitizer cannot see how Rust's precompiled standard library guards the table of stages. */
    CHECK(cp_solver_stage_count(first) > 0);
    cp_solver_free(first);
    for (uint32_t round = 0; round < 1 + rounds / 10; round++) {
        graph = random_regular(100 + 10 * (round % 4), 3 + round % 2);
        pthread_t threads[THREADS];
        void *results[THREADS];
        pthread_barrier_init(&start, NULL, THREADS);
        for (intptr_t i = 0; i < THREADS; i++) CHECK(pthread_create(&threads[i], NULL, work, (void *)i) == 0);
        for (int i = 0; i < THREADS; i++) pthread_join(threads[i], &results[i]);
        pthread_barrier_destroy(&start);
        cp_result *alone = solve_through_the_lp(1);
        for (int i = 0; i < THREADS; i++) check_equal(alone, results[i]), cp_result_free(results[i]);
        cp_result_free(alone);
        cp_graph_free(graph);
    }
}
