/* Scores, stages on the kernel, the LP, single steps and divisions, beyond the plain problem. */
#include "support.h"

#include <math.h>

/* All arcs among five vertices, each worth the product of its ends and 1 more. Its best swaps are worth 26 + 6. */
static cp_graph *market(void) {
    cp_graph *graph = cp_graph_new_directed(5);
    int64_t weights[20], *next = weights;
    for (uint32_t u = 0; u < 5; u++)
        for (uint32_t v = 0; v < 5; v++)
            if (u != v) OK(cp_add_edge(graph, u, v)), *next++ = u * v + 1;
    OK(cp_graph_set_weights(graph, "weight", weights, 20, 0));
    OK(cp_graph_set_objectives(graph, "weight"));
    return graph;
}

static cp_solver *for_swaps(void) {
    cp_solver *solver = cp_solver_new();
    OK(cp_solver_set_max_length(solver, 2));
    return solver;
}

static int64_t best_units(const cp_graph *graph, cp_solver *solver, uint32_t objective) {
    cp_result *result = NULL;
    OK(cp_solve(graph, solver, &result));
    CHECK(cp_result_outcome(result) == CP_OUTCOME_OPTIMAL);
    int64_t units = cp_result_objective(result, objective)->value_units;
    cp_result_free(result);
    return units;
}

/* Each swap counts and costs the sum of its vertices, but 0 takes part in none. */
static cp_verdict score(const cp_task *task, void *fails) {
    const cp_batch *batch = task->batch;
    if (*(bool *)fails) return task->fail(task, "as told");
    CHECK(batch->length == 2 && batch->objective_count == 2 && !batch->is_chain);
    for (uint32_t i = 0; i < batch->count; i++) {
        const uint32_t *swap = batch->vertices + 2 * i;
        CHECK(task->input_edges[2 * batch->edges[2 * i]] == swap[0]);
        batch->allowed[i] = swap[0] != 0 && swap[1] != 0;
        batch->values[2 * i] = 1, batch->values[2 * i + 1] = swap[0] + swap[1];
    }
    return CP_DONE;
}

static void a_score_stage_has_objectives_of_its_own(void) {
    cp_graph *graph = market();
    cp_solver *solver = for_swaps();
    bool fails = true;
    const cp_stage stage = {.size = sizeof stage, .kind = CP_STAGE_SCORE, .name = "own", .run = score, .data = &fails};
    OK(cp_solver_register_score(solver, &stage, "swaps,-cost", (const uint32_t[]){0, 1}));
    FAILS(cp_solve(graph, solver, &(cp_result *){NULL}), CP_ERROR_STAGE, "as told");
    fails = false;
    CHECK(best_units(graph, solver, 0) == 2 && best_units(graph, solver, 1) == 10);
    OK(cp_solver_set_max_length(solver, CP_ABSENT));
    INVALID(cp_solve(graph, solver, &(cp_result *){NULL}), "needs a length cap");
    cp_solver_free(solver);
    cp_graph_free(graph);
}

/* No vertex leaves by more than its best arc. */
static cp_verdict best_arcs(const cp_task *task, void *calls) {
    int64_t best[5] = {0}, sum = 0;
    CHECK(task->vertex_count == 5 && task->objective_count == 1 && task->lengths[0] == 1);
    for (uint32_t e = 0; e < task->input_edge_count; e++) {
        int64_t *own = &best[task->input_edges[2 * e]];
        if (task->edge_values[e] > *own) sum += task->edge_values[e] - *own, *own = task->edge_values[e];
    }
    task->report_value_bound(task, sum);
    return ++*(int *)calls, CP_DONE;
}

static void a_stage_on_the_kernel_sees_values(void) {
    cp_graph *graph = market();
    cp_solver *solver = for_swaps();
    int calls = 0;
    const uint64_t flags = CP_STAGE_KERNEL | CP_STAGE_DIRECTED | CP_STAGE_MAX_LENGTH | CP_STAGE_OBJECTIVES;
    OK(cp_solver_register_stage(solver, &(cp_stage){sizeof(cp_stage), CP_STAGE_BOUND, "own", best_arcs, &calls, NULL, flags}));
    CHECK(best_units(graph, solver, 0) == 32 && calls == 1);
    cp_solver_free(solver);
    cp_graph_free(graph);
}

static void the_lp_has_amounts_and_prices(void) {
    cp_graph *graph = market();
    cp_solver *solver = for_swaps();
    cp_result *result = NULL;
    OK(cp_solver_set_objectives(solver, "cycles"));
    OK(cp_solver_set_fractional(solver, true));
    OK(cp_solve(graph, solver, &result));
    const cp_fractional *lp = cp_result_fractional(result);
    double amounts = 0;
    for (uint32_t i = 0; i < lp->cycle_count; i++) amounts += lp->amounts[i];
    CHECK(lp->is_solved && fabs(lp->value - 2.5) < 1e-6 && fabs(amounts - 2.5) < 1e-6);
    CHECK(lp->price_count == 5 && fabs(lp->prices[3] - 0.5) < 1e-6 && cp_result_count(result) == 2);
    cp_result_free(result);
    cp_solver_free(solver);
    cp_graph_free(graph);
}

static void a_kernel_keeps_the_best_value(void) {
    cp_graph *graph = market();
    cp_solver *solver = for_swaps();
    cp_reduction *reduction = NULL;
    OK(cp_reduce_under(graph, solver, &reduction));
    OK(cp_solver_set_max_length(solver, cp_reduction_constraints(reduction)->max_length));
    CHECK(best_units(cp_reduction_kernel(reduction), solver, 0) == 32);
    cp_reduction_free(reduction);
    cp_solver_set_cancelled(solver, true);
    CHECK(cp_reduce_under(graph, solver, &reduction) == CP_ERROR_INTERRUPTED);
    cp_solver_free(solver);
    cp_graph_free(graph);
}

int main(int argc, char **argv) {
    read_arguments(argc, argv);
    a_score_stage_has_objectives_of_its_own();
    a_stage_on_the_kernel_sees_values();
    the_lp_has_amounts_and_prices();
    a_kernel_keeps_the_best_value();
}
