/* Stages that keep their promises: each runs under each strategy that calls it, is counted, and
 * leaves the answer that of brute force, however it ends. */
#include "support.h"

#include <stdatomic.h>
#include <time.h>

typedef struct {
    cp_stage_kind kind;
    uint64_t calls;
} tally;

static void count_call(const cp_task *task, void *data) {
    tally *t = data;
    CHECK(task->size == sizeof *task && task->kind == t->kind && task->lower_bound <= task->upper_bound);
    CHECK(task->seed == 7);
    t->calls++;
}

static void report_cycles(const cp_task *task, const packing *p, uint32_t count) {
    for (uint32_t i = 0; i < count && i < p->count; i++) OK(task->report_cycle(task, p->cycles[i], p->lengths[i]));
}

static cp_verdict honest(const cp_task *task, void *data) {
    count_call(task, data);
    if (task->vertex_count > SMALL) return CP_DECLINED;
    matrix m = matrix_of_task(task);
    packing best = brute_force(&m);
    CHECK(task->lower_bound <= best.count || task->kind == CP_STAGE_SHORT_CYCLE);
    if (task->kind == CP_STAGE_SHORT_CYCLE) {
        for (uint32_t i = 0; i < task->feedback_set_size; i++) remove_vertex(&m, task->feedback_set[i]);
        CHECK(brute_force(&m).count == 0);
        report_cycles(task, &best, 1); /* often not a shortest one */
    } else if (task->kind == CP_STAGE_FVS && best.count < task->target) {
        for (; best.count > 0; best = brute_force(&m)) {
            OK(task->report_vertex(task, best.cycles[0][0]));
            remove_vertex(&m, best.cycles[0][0]);
        }
    } else {
        if (task->kind != CP_STAGE_BOUND) report_cycles(task, &best, SMALL);
        if (task->kind == CP_STAGE_BOUND || task->kind == CP_STAGE_EXACT) OK(task->report_bound(task, best.count));
    }
    return CP_DONE;
}

static cp_verdict declining(const cp_task *task, void *data) {
    count_call(task, data);
    task->report_vertex(task, 1000); /* thrown away unread */
    task->report_bound(task, 0);
    return CP_DECLINED;
}

static cp_verdict stopping_early(const cp_task *task, void *data) {
    count_call(task, data);
    if (task->kind == CP_STAGE_FVS && task->vertex_count > 0) task->report_vertex(task, 0);
    if (task->vertex_count <= SMALL) {
        packing best = best_of(task);
        report_cycles(task, &best, 1);
    }
    return CP_STOPPED;
}

static cp_verdict delegating(const cp_task *task, void *data) {
    count_call(task, data);
    return task->run_builtin(task);
}

/* Reports as its own what the built-in stage found. */
static cp_verdict echoing(const cp_task *task, void *data) {
    count_call(task, data);
    CHECK(task->run_builtin(task) == CP_DONE);
    const cp_findings *known = task->known(task);
    CHECK(known && known->size == sizeof *known && known->upper_bound <= task->upper_bound);
    CHECK(task->kind != CP_STAGE_FVS || known->feedback_set || known->cycle_count >= task->target);
    const uint32_t *vertices = known->cycle_vertices;
    for (uint32_t i = 0; i < known->cycle_count; vertices += known->cycle_lengths[i++])
        OK(task->report_cycle(task, vertices, known->cycle_lengths[i]));
    for (uint32_t i = 0; i < known->feedback_set_size; i++) OK(task->report_vertex(task, known->feedback_set[i]));
    return CP_DONE;
}

static void agrees_with_brute_force(const place *at, cp_stage_callback run) {
    tally t = {at->kind, 0};
    uint64_t counted = 0, trusted = 0;
    cp_solver *solver = solver_for(at);
    OK(cp_solver_set_seed(solver, 7));
    add_stage(solver, at->kind, "mine", run, &t);
    for (uint32_t round = 0; round < rounds; round++) {
        cp_graph *graph = round == 0 ? petersen() : random_graph(9);
        uint32_t most = maximum(graph), targets[] = {CP_ABSENT, most, most + 1};
        for (size_t i = 0; i < COUNT_OF(targets); i++) {
            cp_result *result = answered(graph, solver, targets[i], most);
            counted += calls_of(result, "mine");
            trusted += cp_result_trusted_stage_count(result);
            if (cp_result_trusted_stage_count(result)) EQUAL(cp_result_trusted_stage(result, 0), "mine");
            cp_result_free(result);
        }
        cp_graph_free(graph);
    }
    CHECK(t.calls > 0 && counted == t.calls);
    bool bounds = run == honest && (at->kind == CP_STAGE_BOUND || at->kind == CP_STAGE_EXACT);
    /* The bounds of a guessed instance are often tight before the stage is asked. */
    CHECK(bounds ? trusted > 0 || at->strategy == CP_STRATEGY_FPT : trusted == 0);
    OK(cp_solver_free(solver));
}

static cp_verdict bounding_by_a_feedback_set(const cp_task *task, void *data) {
    (void)data;
    for (uint32_t v = 2; v < task->vertex_count; v++) task->report_vertex(task, v);
    return CP_DONE;
}

static void a_feedback_set_is_a_bound_that_needs_no_trust(void) {
    cp_graph *graph = petersen();
    cp_solver *solver = cp_solver_new();
    add_stage(solver, CP_STAGE_BOUND, "mine", bounding_by_a_feedback_set, NULL);
    cp_result *result = answered(graph, solver, CP_ABSENT, 2);
    CHECK(calls_of(result, "mine") == 1 && cp_result_trusted_stage_count(result) == 0);
    cp_result_free(result);
    cp_solver_free(solver);
    cp_graph_free(graph);
}

static bool reports_before_it_stops;

static cp_verdict stopping_the_solve(const cp_task *task, void *solver) {
    CHECK(!task->should_stop(task));
    cp_graph *graph = cp_graph_new(task->vertex_count);
    for (uint32_t u = 0; u < task->vertex_count; u++)
        for (uint32_t i = task->offsets[u]; i < task->offsets[u + 1]; i++)
            if (u < task->neighbors[i]) OK(cp_add_edge(graph, u, task->neighbors[i]));
    cp_result *best = solved(graph, NULL);
    for (uint32_t i = 0; reports_before_it_stops && i < cp_result_count(best); i++)
        task->report_cycle(task, cp_result_cycle_vertices(best, i), cp_result_cycle_length(best, i));
    cp_result_free(best);
    cp_graph_free(graph);
    cp_solver_stop(solver);
    CHECK(task->should_stop(task));
    return CP_STOPPED;
}

/* Without its report there is still the first packing, which is sometimes smaller. */
static void a_stopped_stage_keeps_what_it_has(void) {
    cp_solver *solver = cp_solver_new();
    add_stage(solver, CP_STAGE_HEURISTIC, "mine", stopping_the_solve, solver);
    uint32_t gain = 0;
    for (int round = 0; round < 200 && gain == 0; round++) {
        cp_graph *graph = random_regular(80, 4);
        uint32_t counts[2];
        for (int reports = 0; reports < 2; reports++) {
            reports_before_it_stops = reports;
            cp_result *result = solved(graph, solver);
            counts[reports] = cp_result_count(result);
            CHECK(cp_result_outcome(result) == (counts[reports] < cp_result_upper_bound(result) ? CP_OUTCOME_STOPPED : CP_OUTCOME_OPTIMAL));
            cp_result_free(result);
        }
        CHECK(counts[0] <= counts[1] && (counts[0] > 0) == (counts[1] > 0));
        gain += counts[1] - counts[0];
        cp_graph_free(graph);
    }
    CHECK(gain > 0);
    cp_solver_free(solver);
}

typedef struct {
    atomic_int inside, met;
    int patience; /* in milliseconds */
} room;

static cp_verdict waiting_for_company(const cp_task *task, void *data) {
    room *r = data;
    if (++r->inside > 1) r->met = 1;
    for (int waited = 0; waited < r->patience && !r->met; waited++) nanosleep(&(struct timespec){0, 1000000}, NULL);
    cp_verdict verdict = task->run_builtin(task);
    r->inside--;
    return verdict;
}

static bool calls_overlap(uint64_t flags, int patience) {
    cp_graph *graph = add_petersen(add_petersen(add_petersen(petersen(), 5, 2), 5, 2), 5, 2);
    cp_solver *solver = solver_for(&(place){CP_STRATEGY_AUTO, CP_STAGE_EXACT});
    room r = {.patience = patience};
    OK(cp_solver_set_threads(solver, 4));
    cp_stage stage = {sizeof stage, CP_STAGE_EXACT, "mine", waiting_for_company, &r, NULL, flags};
    OK(cp_solver_register_stage(solver, &stage));
    expect_maximum(graph, solver, 8);
    cp_solver_free(solver);
    cp_graph_free(graph);
    return r.met;
}

static void count_destruction(void *count) { ++*(int *)count; }

static void the_destructor_runs_exactly_once(void) {
    int kept = 0, refused = 0;
    cp_solver *solver = cp_solver_new();
    cp_stage stage = {sizeof stage, CP_STAGE_BOUND, "mine", repeat_known_bound, &kept, count_destruction, 0};
    OK(cp_solver_register_stage(solver, &stage));
    stage.data = &refused;
    INVALID(cp_solver_register_stage(solver, &stage), "already exists");
    INVALID(cp_solver_register_stage(NULL, &stage), "solver is NULL");
    stage.name = "";
    INVALID(cp_solver_register_stage(solver, &stage), "empty");
    stage.name = "\xff";
    INVALID(cp_solver_register_stage(solver, &stage), "not UTF-8");
    stage.name = NULL;
    INVALID(cp_solver_register_stage(solver, &stage), "stage->name is NULL");
    stage.name = "other";
    stage.flags = 1u << 30;
    INVALID(cp_solver_register_stage(solver, &stage), "flags");
    stage.flags = 0;
    stage.kind = 0;
    INVALID(cp_solver_register_stage(solver, &stage), "0 is no value of cp_stage_kind");
    stage.kind = CP_STAGE_FVS;
    stage.run = NULL;
    INVALID(cp_solver_register_stage(solver, &stage), "stage->run is NULL");
    OK(cp_solver_select_stage(solver, CP_STAGE_BOUND, NULL));
    CHECK(kept == 0 && refused == 8);
    OK(cp_solver_free(solver));
    CHECK(kept == 1 && refused == 8);
}

static void the_size_decides_what_is_read(void) {
    cp_solver *solver = cp_solver_new();
    struct {
        cp_stage stage;
        uint64_t future;
    } newer = {{sizeof newer, CP_STAGE_BOUND, "newer", repeat_known_bound, NULL, NULL, 0}, 1};
    INVALID(cp_solver_register_stage(solver, &newer.stage), "does not know");
    newer.future = 0;
    OK(cp_solver_register_stage(solver, &newer.stage));
    const uint32_t sizes[] = {0, offsetof(cp_stage, run), sizeof(cp_stage) - 1, UINT32_MAX - 7};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        newer.stage.size = sizes[i];
        INVALID(cp_solver_register_stage(solver, &newer.stage), "stage->size");
    }
    INVALID(cp_solver_register_stage(solver, NULL), "stage is NULL");
    cp_solver_free(solver);
}

static const cp_stage_info *selected(const cp_solver *solver, cp_stage_kind kind) {
    const cp_stage_info *found = NULL;
    for (uint32_t i = 0; i < cp_solver_stage_count(solver); i++) {
        const cp_stage_info *stage = cp_solver_stage(solver, i);
        CHECK(stage->size == sizeof *stage && stage->builtin == (*stage->description != '\0'));
        if (stage->kind != kind || !stage->selected) continue;
        CHECK(!found);
        found = stage;
    }
    CHECK(found);
    return found;
}

static void stages_are_listed_and_chosen_by_name(void) {
    cp_graph *graph = petersen();
    cp_solver *solver = solver_for(&(place){CP_STRATEGY_AUTO, CP_STAGE_EXACT});
    EQUAL(selected(solver, CP_STAGE_BOUND)->name, "idle");
    const char *names[] = {"bitset", "treewidth", "branch-price", "inclusion-exclusion"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        CONTEXT("exact=%s", names[i]);
        OK(cp_solver_select_stage(solver, CP_STAGE_EXACT, names[i]));
        INVALID(cp_solver_select_stage(solver, CP_STAGE_EXACT, "idle"), "no exact stage named \"idle\"");
        EQUAL(selected(solver, CP_STAGE_EXACT)->name, names[i]);
        cp_result *result = answered(graph, solver, CP_ABSENT, 2);
        CHECK(calls_of(result, names[i]) > 0);
        cp_result_free(result);
    }
    OK(cp_solver_select_stage(solver, CP_STAGE_BOUND, NULL));
    CHECK(selected(solver, CP_STAGE_BOUND)->builtin);
    CHECK(!cp_solver_stage(solver, cp_solver_stage_count(solver)));
    cp_solver_free(solver);
    cp_graph_free(graph);
}

int main(int argc, char **argv) {
    read_arguments(argc, argv);
    const cp_stage_callback callbacks[] = {honest, declining, stopping_early, delegating, echoing};
    FOR_EACH_PLACE(at)
        for (size_t i = 0; i < COUNT_OF(callbacks); i++) agrees_with_brute_force(at, callbacks[i]);
    a_feedback_set_is_a_bound_that_needs_no_trust();
    a_stopped_stage_keeps_what_it_has();
    CHECK(!calls_overlap(0, 20));
    CHECK(calls_overlap(CP_STAGE_CONCURRENT, 20000));
    the_destructor_runs_exactly_once();
    the_size_decides_what_is_read();
    stages_are_listed_and_chosen_by_name();
}
