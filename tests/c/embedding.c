/* The quick strategy, the work and gap limits, and a start. */
#include "support.h"

int main(int argc, char **argv) {
    read_arguments(argc, argv);
    const uint32_t lengths[] = {5, 2}, cycles[] = {0, 1, 2, 3, 4, 5, 99};
    cp_graph *graph = cp_graph_new(10);
    cp_solver *solver = cp_solver_new();
    cp_result *result = NULL;
    for (uint32_t v = 0; v < 5; v++) {
        const uint32_t petersen[] = {v, (v + 1) % 5, v, v + 5, v + 5, (v + 2) % 5 + 5};
        OK(cp_add_edges(graph, petersen, 3));
    }

    OK(cp_solver_set_strategy(solver, CP_STRATEGY_QUICK));
    OK(cp_solve(graph, solver, &result));
    CHECK(cp_result_outcome(result) == CP_OUTCOME_WORK_LIMIT && cp_result_count(result) == 2 && cp_result_work(result) > 0);
    cp_result_free(result);

    OK(cp_solver_set_strategy(solver, CP_STRATEGY_AUTO));
    OK(cp_solver_set_work_limit(solver, 0));
    OK(cp_solver_set_time_limit(solver, 60)); /* in case the work limit is ignored */
    cp_graph *hard = random_regular(1000, 4);
    result = solved(hard, solver);
    CHECK(cp_result_outcome(result) == CP_OUTCOME_WORK_LIMIT && cp_result_count(result) > 0);
    cp_result_free(result);
    cp_graph_free(hard);
    OK(cp_solve(graph, solver, &result));
    CHECK(cp_result_count(result) == 2 && cp_result_work(result) < 1000000);
    cp_result_free(result);
    OK(cp_solver_set_work_limit(solver, UINT64_MAX));

    FAILS(cp_solver_set_gap(solver, 1.5), CP_ERROR_INVALID_ARGUMENT, "from 0 to 1");
    FAILS(cp_solver_set_start(solver, 1, NULL, cycles), CP_ERROR_INVALID_ARGUMENT, "cycle_lengths");
    OK(cp_solver_set_strategy(solver, CP_STRATEGY_FPT));
    OK(cp_solver_set_gap(solver, 0.95));
    OK(cp_solver_set_start(solver, 2, lengths, cycles));
    FAILS(cp_solve(graph, solver, &result), CP_ERROR_VERIFICATION, "the start is no packing: cycle 2");
    OK(cp_solver_set_drop_broken(solver, true));
    OK(cp_solve(graph, solver, &result));
    CHECK(cp_result_outcome(result) == CP_OUTCOME_GAP_LIMIT && cp_result_count(result) >= 1);
    cp_result_free(result);
    OK(cp_solver_set_strategy(solver, CP_STRATEGY_QUICK));
    OK(cp_solver_set_target(solver, 1));
    OK(cp_solve(graph, solver, &result));
    CHECK(memcmp(cp_result_cycle_vertices(result, 0), cycles, 5 * sizeof *cycles) == 0);
    cp_result_free(result);

    cp_solver_free(solver);
    cp_graph_free(graph);
    return 0;
}
