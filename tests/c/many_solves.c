/* 25,000 solves a round with one solver and without, a few of them through the LP, for a leak
 * checker to watch. */
#include "support.h"

int main(int argc, char **argv) {
    read_arguments(argc, argv);
    cp_solver *solver = cp_solver_new(), *lp_solver = cp_solver_new();
    OK(cp_solver_select_stage(lp_solver, CP_STAGE_EXACT, "branch-price"));
    uint32_t through_the_lp = 0;
    for (uint32_t solve = 0; solve < 25000 * rounds; solve++) {
        bool large = solve % 5000 == 0;
        cp_graph *graph = large ? random_regular(130, 3) : random_graph(7);
        cp_result *result = solved(graph, large ? lp_solver : solve % 2 ? solver : NULL);
        CHECK(cp_result_outcome(result) == CP_OUTCOME_OPTIMAL);
        through_the_lp += counter_of(result, "lp_runs") > 0;
        cp_result_free(result);
        cp_graph_free(graph);
    }
    CHECK(through_the_lp > 0);
    cp_solver_free(solver);
    cp_solver_free(lp_solver);
}
