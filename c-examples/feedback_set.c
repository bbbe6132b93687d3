/* Finds a smallest set of vertices that meets every cycle, and prints one name a line, as PACE 2016 asked.
 *
 *     feedback_set [GRAPH]        without a file, it reads standard input
 *
 * The search takes a vertex of highest degree, and either deletes it or keeps it for good. Each of some cycles that meet
 * only in kept vertices needs a deletion of its own, so a packing of them can show that a node is hopeless.
 */
#include <cyclepack.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum state { OPEN, KEPT, DELETED };

/* One node of the search. */
typedef struct {
    uint32_t *ends, edge_count, deleted_count;
    unsigned char *states;
} node;

static uint32_t vertex_count, *degrees, *leaders;
static cp_solver *solver;
static node best;

static void check(cp_status status) {
    if (status != CP_OK) fprintf(stderr, "feedback_set: %s\n", cp_last_error()), exit(1);
}

static void *zeroed(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) fputs("feedback_set: out of memory\n", stderr), exit(1);
    return memory;
}

static node new_node(const uint32_t *ends, uint32_t edge_count) {
    node made = {zeroed(edge_count, 2 * sizeof *ends), edge_count, 0, zeroed(vertex_count, 1)};
    if (edge_count > 0) memcpy(made.ends, ends, edge_count * 2 * sizeof *ends);
    return made;
}

static void free_node(node *n) { free(n->ends), free(n->states); }

static void delete_vertex(node *n, uint32_t v) { n->states[v] = DELETED, n->deleted_count++; }

/* The vertex that `v` has been merged into. */
static uint32_t leader(uint32_t v) {
    while (leaders[v] != v) v = leaders[v] = leaders[leaders[v]];
    return v;
}

/* Whether `v` may be merged into its neighbour `u`, since deleting `v` is never better than deleting `u`. */
static bool gives_way(const node *n, uint32_t v, uint32_t u) {
    if (n->states[v] == KEPT) return n->states[u] == KEPT || degrees[v] <= 2;
    return degrees[v] == 1 || (degrees[v] == 2 && n->states[u] == OPEN);
}

/* Deletes the vertices with loops and contracts edges, for as long as it can. False if kept vertices make a cycle. */
static bool reduce(node *n) {
    for (uint32_t before = n->edge_count + 1; n->edge_count < before;) {
        before = n->edge_count, n->edge_count = 0;
        for (uint32_t v = 0; v < vertex_count; v++) degrees[v] = 0, leaders[v] = v;
        for (uint32_t end = 0; end < 2 * before; end++) degrees[n->ends[end]]++;
        for (uint32_t edge = 0; edge < before; edge++) {
            const uint32_t u = leader(n->ends[2 * edge]), v = leader(n->ends[2 * edge + 1]);
            if (n->states[u] == DELETED || n->states[v] == DELETED) continue;
            if (u == v) {
                if (n->states[v] == KEPT) return false;
                delete_vertex(n, v);
            } else if (gives_way(n, v, u)) {
                leaders[v] = u, degrees[u] += degrees[v] - 2;
            } else if (gives_way(n, u, v)) {
                leaders[u] = v, degrees[v] += degrees[u] - 2;
            } else {
                n->ends[2 * n->edge_count] = u, n->ends[2 * n->edge_count + 1] = v, n->edge_count++;
            }
        }
        for (uint32_t end = 0; end < 2 * n->edge_count; end++) n->ends[end] = leader(n->ends[end]);
    }
    return true;
}

/* Whether `k` cycles turn up that share only kept vertices. */
static bool packs(const node *n, uint32_t k) {
    cp_graph *graph = cp_graph_new(vertex_count);
    cp_result *result = NULL;
    check(cp_add_edges(graph, n->ends, n->edge_count));
    for (uint32_t v = 0; v < vertex_count; v++)
        if (n->states[v] == KEPT) check(cp_graph_set_shared(graph, v, true));
    check(cp_solver_set_target(solver, k));
    check(cp_solve(graph, solver, &result));
    const bool found = cp_result_outcome(result) == CP_OUTCOME_FOUND;
    cp_result_free(result);
    cp_graph_free(graph);
    return found;
}

/* Makes `best` the smallest set below `n`, if that is smaller. It uses `n` up. */
static void search(node *n) {
    while (reduce(n) && n->deleted_count < best.deleted_count) {
        if (n->edge_count == 0) {
            best.deleted_count = n->deleted_count;
            memcpy(best.states, n->states, vertex_count);
            return;
        }
        if (packs(n, best.deleted_count - n->deleted_count)) return;
        uint32_t pick = 0, highest = 0;
        for (uint32_t v = 0; v < vertex_count; v++)
            if (n->states[v] == OPEN && degrees[v] > highest) pick = v, highest = degrees[v];
        node without = new_node(n->ends, n->edge_count);
        without.deleted_count = n->deleted_count;
        memcpy(without.states, n->states, vertex_count);
        delete_vertex(&without, pick);
        search(&without);
        free_node(&without);
        n->states[pick] = KEPT;
    }
}

int main(int argc, char **argv) {
    if (argc > 2) return fputs("usage: feedback_set [GRAPH]\n", stderr), 2;
    cp_graph *graph = NULL;
    check(cp_graph_read(argc == 2 ? argv[1] : "/dev/stdin", NULL, &graph));
    if (*cp_graph_notice(graph)) fprintf(stderr, "feedback_set: %s\n", cp_graph_notice(graph));
    if (cp_graph_is_directed(graph)) return fputs("feedback_set: the graph must be undirected\n", stderr), 1;
    solver = cp_solver_new();
    check(cp_solver_set_strategy(solver, CP_STRATEGY_QUICK));
    vertex_count = cp_graph_vertex_count(graph);
    degrees = zeroed(vertex_count, sizeof *degrees), leaders = zeroed(vertex_count, sizeof *leaders);
    best = new_node(NULL, 0), best.deleted_count = vertex_count + 1;

    node root = new_node(cp_graph_edges(graph), cp_graph_edge_count(graph));
    search(&root);
    for (uint32_t v = 0; v < vertex_count; v++)
        if (best.states[v] == DELETED) puts(cp_graph_vertex_name(graph, v));

    free_node(&root), free_node(&best), free(degrees), free(leaders);
    cp_solver_free(solver);
    cp_graph_free(graph);
    return 0;
}
