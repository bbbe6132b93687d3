/* Stages that break their promises: each gets an error that names it and its fault, and the solver
 * works afterwards. */
#include "support.h"

typedef enum {
    OVERLAP, NON_CYCLE, ONE_EDGE_TWICE, EMPTY_CYCLE, CYCLE_OUT_OF_RANGE, VERTEX_OUT_OF_RANGE, LEAVES_A_CYCLE,
    LOW_BOUND, ZERO_BOUND, NULL_CYCLE, LONG_CYCLE, ZERO_CODE, UNKNOWN_CODE, SILENCE, FAILURE, MUTE_FAILURE,
    FAILURE_THEN_DONE, BAD_CYCLE_THEN_STOPPED, FAULTS
} fault;

static const char *const CAUSES[FAULTS] = {
    [OVERLAP] = "cycles that overlap",
    [NON_CYCLE] = "not a cycle",
    [ONE_EDGE_TWICE] = "not a cycle",
    [EMPTY_CYCLE] = "an empty cycle",
    [CYCLE_OUT_OF_RANGE] = "out of range",
    [VERTEX_OUT_OF_RANGE] = "out of range",
    [LEAVES_A_CYCLE] = "leaves a cycle",
    [LOW_BOUND] = "but a packing of size",
    [ZERO_BOUND] = "reported the bound 0",
    [NULL_CYCLE] = "is NULL",
    [LONG_CYCLE] = "does not fit",
    [ZERO_CODE] = "returned 0, which is no value of cp_verdict",
    [UNKNOWN_CODE] = "returned -77, which is no value of cp_verdict",
    [SILENCE] = "reported nothing",
    [FAILURE] = "failed: 100% \"broken\"",
    [MUTE_FAILURE] = "gave no reason",
    [FAILURE_THEN_DONE] = "failed: it went wrong",
    [BAD_CYCLE_THEN_STOPPED] = "not a cycle",
};

/* Reports two vertices with `edges` edges between them, or fewer, as a cycle; or else one vertex. */
static cp_verdict report_pair(const cp_task *task, const matrix *m, int edges, cp_verdict verdict) {
    for (uint32_t v = 0; v < m->n; v++)
        for (uint32_t u = 0; u < v; u++)
            if (m->ends[u][v] == edges) return task->report_cycle(task, (uint32_t[]){u, v}, 2), verdict;
    if (edges > 0) return report_pair(task, m, edges - 1, verdict);
    return task->report_cycle(task, (uint32_t[]){0}, 1), verdict;
}

static cp_verdict misbehave(const cp_task *task, void *data) {
    matrix m = matrix_of_task(task);
    packing best = brute_force(&m);
    if (best.count == 0) return CP_DECLINED;
    switch (*(fault *)data) {
    case OVERLAP:
        task->report_cycle(task, best.cycles[0], best.lengths[0]);
        task->report_cycle(task, best.cycles[0], best.lengths[0]);
        break;
    case NON_CYCLE: return report_pair(task, &m, 0, CP_DONE);
    case ONE_EDGE_TWICE: return report_pair(task, &m, 1, CP_DONE);
    case BAD_CYCLE_THEN_STOPPED: return report_pair(task, &m, 1, CP_STOPPED);
    case EMPTY_CYCLE: task->report_cycle(task, NULL, 0); break;
    case CYCLE_OUT_OF_RANGE: task->report_cycle(task, &task->vertex_count, 1); break;
    case VERTEX_OUT_OF_RANGE: task->report_vertex(task, UINT32_MAX); break;
    case LEAVES_A_CYCLE: task->report_vertex(task, 0); break;
    case LOW_BOUND:
        for (uint32_t i = 0; i < best.count; i++) task->report_cycle(task, best.cycles[i], best.lengths[i]);
        task->report_bound(task, best.count - 1);
        break;
    case ZERO_BOUND: task->report_bound(task, 0); break;
    case NULL_CYCLE: INVALID(task->report_cycle(task, NULL, 1), "is NULL"); return CP_DECLINED;
    case LONG_CYCLE: INVALID(task->report_cycle(task, best.cycles[0], UINT32_MAX), "does not fit"); break;
    case ZERO_CODE: task->run_builtin(task); return 0;
    case UNKNOWN_CODE: return -77;
    case FAILURE: return task->fail(task, "100% \"broken\"");
    case MUTE_FAILURE: return CP_FAILED;
    case FAILURE_THEN_DONE: task->fail(task, "it went wrong"); CHECK(task->should_stop(task)); break;
    case SILENCE: case FAULTS: break;
    }
    return CP_DONE;
}

static void expect_error(const cp_graph *graph, cp_solver *solver, const place *at, const char *cause) {
    char culprit[100];
    snprintf(culprit, sizeof culprit, "the %s stage \"culprit\"", cp_stage_kind_name(at->kind));
    cp_result *const untouched = (cp_result *)culprit, *result = untouched;
    FAILS(cp_solve(graph, solver, &result), CP_ERROR_STAGE, cause);
    CHECK(strstr(cp_last_error(), culprit) && result == untouched);
    OK(cp_solver_select_stage(solver, at->kind, NULL));
    expect_maximum(graph, solver, 2);
}

static void each_fault_is_named(const cp_graph *graph, const place *at) {
    fault f;
    cp_solver *solver = solver_for(at);
    add_stage(solver, at->kind, "culprit", misbehave, &f);
    for (f = 0; f < FAULTS; f++) {
        CONTEXT("fault %d of %s under %s", f, cp_stage_kind_name(at->kind), cp_strategy_name(at->strategy));
        bool unwanted = at->kind == CP_STAGE_SHORT_CYCLE && (f == LEAVES_A_CYCLE || f == LOW_BOUND || f == ZERO_BOUND);
        OK(cp_solver_select_stage(solver, at->kind, "culprit"));
        OK(cp_solver_set_target(solver, 3));
        expect_error(graph, solver, at, unwanted ? "only a cycle is wanted" : CAUSES[f]);
    }
    cp_solver_free(solver);
}

static cp_verdict cycles_alone(const cp_task *task, void *data) {
    (void)data;
    packing best = best_of(task);
    task->report_cycle(task, best.cycles[0], best.lengths[0]);
    return CP_DONE;
}

static cp_verdict one_below_known(const cp_task *task, void *data) {
    (void)data;
    task->report_bound(task, task->lower_bound - 1);
    return CP_DONE;
}

static void half_an_answer_is_no_answer(const cp_graph *graph) {
    const struct {
        cp_stage_kind kind;
        cp_stage_callback run;
        const char *cause;
    } cases[] = {
        {CP_STAGE_FVS, cycles_alone, "neither a feedback set nor the target"},
        {CP_STAGE_HEURISTIC, repeat_known_bound, "reported no cycle"},
        {CP_STAGE_BOUND, cycles_alone, "reported no bound"},
        {CP_STAGE_BOUND, one_below_known, "reported the bound 1, but a packing of size 2 is known"},
        {CP_STAGE_EXACT, cycles_alone, "it must report a bound"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const place at = {CP_STRATEGY_AUTO, cases[i].kind};
        cp_solver *solver = solver_for(&at);
        add_stage(solver, at.kind, "culprit", cases[i].run, NULL);
        expect_error(graph, solver, &at, cases[i].cause);
        cp_solver_free(solver);
    }
}

typedef struct {
    cp_graph *graph;
    cp_solver *solver;
    int stage_calls, progress_calls;
} handles;

static void meddle(const handles *h) {
    cp_result *result = NULL;
    FAILS(cp_solve(h->graph, h->solver, &result), CP_ERROR_BUSY, "solver is in use");
    FAILS(cp_solver_set_seed(h->solver, 1), CP_ERROR_BUSY, "solver is in use");
    FAILS(cp_solver_select_stage(h->solver, CP_STAGE_FVS, NULL), CP_ERROR_BUSY, "solver is in use");
    FAILS(cp_solver_load_plugin(h->solver, in_folder("greedy_fvs.so"), NULL), CP_ERROR_BUSY, "solver is in use");
    FAILS(cp_add_edge(h->graph, 0, 0), CP_ERROR_BUSY, "graph is in use");
    FAILS(cp_solver_free(h->solver), CP_ERROR_BUSY, "solver is in use");
    cp_graph_free(h->graph);
    CHECK(strstr(cp_last_error(), "graph is in use"));
    /* Reading the graph is allowed, and so is solving it with another solver. */
    result = solved(h->graph, NULL);
    CHECK(cp_result_count(result) == 2);
    cp_result_free(result);
}

static cp_verdict meddling_stage(const cp_task *task, void *data) {
    meddle(data);
    ((handles *)data)->stage_calls++;
    INVALID(task->report_vertex(NULL, 0), "task is NULL");
    CHECK(task->should_stop(NULL) && task->run_builtin(NULL) == CP_FAILED && !task->known(NULL));
    return CP_DECLINED;
}

static cp_reply meddling_progress(const cp_progress *progress, void *data) {
    (void)progress;
    meddle(data);
    ((handles *)data)->progress_calls++;
    return CP_PROGRESS_CONTINUE;
}

static void a_callback_cannot_change_what_is_in_use(cp_graph *graph) {
    handles h = {graph, cp_solver_new(), 0, 0};
    add_stage(h.solver, CP_STAGE_FVS, "meddler", meddling_stage, &h);
    OK(cp_solver_set_progress(h.solver, meddling_progress, &h));
    expect_maximum(graph, h.solver, 2);
    CHECK(h.stage_calls > 0 && h.progress_calls > 0);
    OK(cp_solver_free(h.solver));
}

int main(int argc, char **argv) {
    read_arguments(argc, argv);
    cp_graph *graph = petersen();
    FOR_EACH_PLACE(at) each_fault_is_named(graph, at);
    half_an_answer_is_no_answer(graph);
    a_callback_cannot_change_what_is_in_use(graph);
    cp_graph_free(graph);
}
