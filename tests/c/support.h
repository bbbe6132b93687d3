/* What the C tests share: assertions, small graphs, and a brute force of their own.
 *
 * A test is a program that prints nothing if it passes. Its arguments are the folder of compiled
 * plugins and helpers, where it may also write, and how many rounds its loops should run. */
#pragma once
#define _GNU_SOURCE
#include <cyclepack.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* What a failure prints beside its line. */
static _Thread_local char context[200];
#define CONTEXT(...) snprintf(context, sizeof context, __VA_ARGS__)

#define CHECK(condition) ((condition) ? (void)0 : give_up(__FILE__, __LINE__, #condition))
#define OK(call) CHECK((call) == CP_OK)
#define FAILS(call, status, cause) CHECK((call) == (status) && strstr(cp_last_error(), cause))
#define INVALID(call, cause) FAILS(call, CP_ERROR_INVALID_ARGUMENT, cause)
#define EQUAL(text, expected) CHECK(strcmp(text, expected) == 0)

static inline _Noreturn void give_up(const char *file, int line, const char *condition) {
    fprintf(stderr, "%s:%d: %s\n  in: %s\n  last error: %s\n", file, line, condition, context, cp_last_error());
    _Exit(1);
}

static const char *folder;
static uint32_t rounds;

/* Far more than any test takes, even under valgrind. */
enum { DEADLINE_SECONDS = 900 };

/* It also unblocks all signals, however the test was started, and sets a deadline. */
static inline void read_arguments(int argc, char **argv) {
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    signal(SIGALRM, SIG_DFL);
    alarm(DEADLINE_SECONDS);
    CHECK(argc == 3);
    folder = argv[1];
    rounds = (uint32_t)atoi(argv[2]);
}

/* Valid until the next call. */
static inline const char *in_folder(const char *name) {
    static char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

static inline uint32_t random_below(uint32_t limit) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(state >> 33) % limit;
}

/* A multigraph on 5 to `most` vertices, mostly too dense for the reductions to finish. */
static inline cp_graph *random_graph(uint32_t most) {
    uint32_t n = 5 + random_below(most - 4), loops = random_below(4) == 0;
    cp_graph *graph = cp_graph_new(n);
    for (uint32_t left = n + random_below(2 * n); left > 0; left--) {
        uint32_t u = random_below(n), v = random_below(n);
        if (u != v || loops) OK(cp_add_edge(graph, u, v));
    }
    return graph;
}

/* A multigraph in which every vertex has the given degree; n * degree is even. */
static inline cp_graph *random_regular(uint32_t n, uint32_t degree) {
    uint32_t *ends = calloc(n * degree, sizeof *ends);
    for (uint32_t i = 0; i < n * degree; i++) {
        uint32_t other = random_below(i + 1);
        ends[i] = ends[other];
        ends[other] = i / degree;
    }
    cp_graph *graph = cp_graph_new(n);
    OK(cp_add_edges(graph, ends, n * degree / 2));
    free(ends);
    return graph;
}

/* Adds a generalized Petersen graph. That of (5, 2) packs 2 cycles, and no rule reduces it. */
static inline cp_graph *add_petersen(cp_graph *graph, uint32_t n, uint32_t step) {
    uint32_t outer = cp_graph_vertex_count(graph), inner = outer + n;
    OK(cp_add_vertices(graph, 2 * n));
    for (uint32_t v = 0; v < n; v++) {
        uint32_t ends[] = {outer + v, outer + (v + 1) % n, outer + v, inner + v, inner + v, inner + (v + step) % n};
        OK(cp_add_edges(graph, ends, 3));
    }
    return graph;
}

static inline cp_graph *petersen(void) { return add_petersen(cp_graph_new(0), 5, 2); }

enum { SMALL = 14 };

typedef struct {
    uint32_t n;
    uint8_t ends[SMALL][SMALL]; /* how many edges at u lead to v; a loop counts twice */
} matrix;

typedef struct {
    uint32_t count, lengths[SMALL], cycles[SMALL][SMALL];
} packing;

static inline matrix matrix_of_graph(const cp_graph *graph) {
    matrix m = {.n = cp_graph_vertex_count(graph)};
    CHECK(m.n <= SMALL);
    const uint32_t *ends = cp_graph_edges(graph);
    for (uint32_t i = 0; i < 2 * cp_graph_edge_count(graph); i++) m.ends[ends[i]][ends[i ^ 1]]++;
    return m;
}

static inline matrix matrix_of_task(const cp_task *task) {
    matrix m = {.n = task->vertex_count};
    CHECK(m.n <= SMALL && task->offsets[m.n] == 2 * task->edge_count);
    for (uint32_t v = 0; v < m.n; v++)
        for (uint32_t slot = task->offsets[v]; slot < task->offsets[v + 1]; slot++) m.ends[v][task->neighbors[slot]]++;
    return m;
}

static inline void remove_vertex(matrix *m, uint32_t v) {
    for (uint32_t u = 0; u < m->n; u++) m->ends[u][v] = m->ends[v][u] = 0;
}

/* Of the vertices in `among`, one with at least `edges` edges to v, or SMALL. */
static inline uint32_t neighbor_among(const matrix *m, uint32_t v, uint32_t among, int edges) {
    for (; among; among &= among - 1)
        if (m->ends[v][__builtin_ctz(among)] >= edges) return (uint32_t)__builtin_ctz(among);
    return SMALL;
}

/* A maximum packing, by trying every set of vertices as a cycle. */
static inline packing brute_force(const matrix *m) {
    /* For each set: where a path from its lowest vertex through all of it can end, the end that
     * closes a cycle, the most cycles within it, and the first of those. */
    struct { uint16_t path_ends, closer, most, first; } *table = calloc(1u << m->n, sizeof *table);
    for (uint32_t set = 1; set < 1u << m->n; set++) {
        uint32_t start = (uint32_t)__builtin_ctz(set), rest = set & (set - 1);
        table[set].path_ends = rest ? 0 : set;
        for (uint32_t v = start + 1; v < m->n; v++)
            if (rest >> v & 1 && neighbor_among(m, v, table[set ^ 1u << v].path_ends, 1) < SMALL)
                table[set].path_ends |= 1u << v;
        table[set].closer = neighbor_among(m, start, table[set].path_ends, __builtin_popcount(set) < 3 ? 2 : 1);
        table[set].most = table[rest].most;
        for (uint32_t others = rest;; others = (others - 1) & rest) {
            uint32_t cycle = others | 1u << start;
            if (table[cycle].closer < SMALL && table[set ^ cycle].most + 1 > table[set].most) {
                table[set].most = table[set ^ cycle].most + 1;
                table[set].first = cycle;
            }
            if (!others) break;
        }
    }
    packing best = {0};
    for (uint32_t set = (1u << m->n) - 1; set; set = table[set].first ? set ^ table[set].first : set & (set - 1)) {
        uint32_t cycle = table[set].first;
        if (!cycle) continue;
        for (uint32_t v = table[cycle].closer; cycle; v = neighbor_among(m, v, table[cycle].path_ends, 1)) {
            best.cycles[best.count][best.lengths[best.count]++] = v;
            cycle ^= 1u << v;
        }
        best.count++;
    }
    free(table);
    return best;
}

static inline uint32_t maximum(const cp_graph *graph) {
    matrix m = matrix_of_graph(graph);
    return brute_force(&m).count;
}

static inline packing best_of(const cp_task *task) {
    matrix m = matrix_of_task(task);
    return brute_force(&m);
}

/* That the cycles are disjoint, and that each edge id joins the vertices that it should. */
static inline void check_cycles(const cp_graph *graph, const cp_result *result) {
    bool *used = calloc(cp_graph_vertex_count(graph) + 1, sizeof *used);
    for (uint32_t cycle = 0; cycle < cp_result_count(result); cycle++) {
        const uint32_t *vertices = cp_result_cycle_vertices(result, cycle), *edges = cp_result_cycle_edges(result, cycle);
        uint32_t length = cp_result_cycle_length(result, cycle);
        CHECK(length > 0 && (length != 2 || edges[0] != edges[1]));
        for (uint32_t i = 0; i < length; i++) {
            CHECK(edges[i] < cp_graph_edge_count(graph));
            const uint32_t *ends = cp_graph_edges(graph) + 2 * edges[i], u = vertices[i], v = vertices[(i + 1) % length];
            CHECK((ends[0] == u && ends[1] == v) || (ends[0] == v && ends[1] == u));
            CHECK(!used[u]);
            used[u] = true;
        }
    }
    free(used);
}

static inline cp_result *solved(const cp_graph *graph, cp_solver *solver) {
    cp_result *result = NULL;
    OK(cp_solve(graph, solver, &result));
    check_cycles(graph, result);
    return result;
}

/* Asks for `target` in a graph that packs `most`, and checks the answer. */
static inline cp_result *answered(const cp_graph *graph, cp_solver *solver, uint32_t target, uint32_t most) {
    if (solver) OK(cp_solver_set_target(solver, target));
    cp_result *result = solved(graph, solver);
    uint32_t count = cp_result_count(result), bound = cp_result_upper_bound(result);
    CHECK(count <= most && most <= bound);
    if (target == CP_ABSENT)
        CHECK(cp_result_outcome(result) == CP_OUTCOME_OPTIMAL && count == bound);
    else if (target <= most)
        CHECK(cp_result_outcome(result) == CP_OUTCOME_FOUND && count == target);
    else
        CHECK(cp_result_outcome(result) == CP_OUTCOME_IMPOSSIBLE && bound < target);
    return result;
}

static inline void expect_maximum(const cp_graph *graph, cp_solver *solver, uint32_t most) {
    cp_result_free(answered(graph, solver, CP_ABSENT, most));
}

static inline uint64_t calls_of(const cp_result *result, const char *name) {
    uint64_t calls = 0;
    for (uint32_t i = 0; i < cp_result_stage_count(result); i++)
        if (strcmp(cp_result_stage(result, i)->name, name) == 0) calls += cp_result_stage(result, i)->calls;
    return calls;
}

static inline uint64_t counter_of(const cp_result *result, const char *name) {
    for (uint32_t i = 0; i < cp_result_counter_count(result); i++)
        if (strcmp(cp_result_counter(result, i)->name, name) == 0) return cp_result_counter(result, i)->value;
    return 0;
}

static inline void add_stage(cp_solver *solver, cp_stage_kind kind, const char *name, cp_stage_callback run, void *data) {
    OK(cp_solver_register_stage(solver, &(cp_stage){sizeof(cp_stage), kind, name, run, data, NULL, 0}));
}

static inline cp_verdict repeat_known_bound(const cp_task *task, void *data) {
    (void)data;
    task->report_bound(task, task->upper_bound);
    return CP_DONE;
}

/* Each stage with each strategy that calls it. */
typedef struct {
    cp_strategy strategy;
    cp_stage_kind kind;
} place;

static const place PLACES[] = {
    {CP_STRATEGY_AUTO, CP_STAGE_FVS},      {CP_STRATEGY_AUTO, CP_STAGE_HEURISTIC},
    {CP_STRATEGY_AUTO, CP_STAGE_BOUND},    {CP_STRATEGY_AUTO, CP_STAGE_EXACT},
    {CP_STRATEGY_FPT, CP_STAGE_FVS},       {CP_STRATEGY_FPT, CP_STAGE_SHORT_CYCLE},
    {CP_STRATEGY_FPT, CP_STAGE_EXACT},     {CP_STRATEGY_TREEWIDTH, CP_STAGE_FVS},
    {CP_STRATEGY_TREEWIDTH, CP_STAGE_EXACT},
};

#define FOR_EACH_PLACE(at) for (const place *at = PLACES; at < PLACES + COUNT_OF(PLACES); at++)

/* A solver that reaches the place: the LP would settle small graphs before the exact stage. */
static inline cp_solver *solver_for(const place *at) {
    CONTEXT("the %s stage under %s", cp_stage_kind_name(at->kind), cp_strategy_name(at->strategy));
    cp_solver *solver = cp_solver_new();
    OK(cp_solver_set_strategy(solver, at->strategy));
    if (at->kind == CP_STAGE_EXACT) add_stage(solver, CP_STAGE_BOUND, "idle", repeat_known_bound, NULL);
    return solver;
}
