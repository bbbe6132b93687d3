/* Packs the cycles of an igraph graph, here Zachary's karate club, and looks up their edges in it.
 * Both libraries number vertices and edges from 0, so the answer needs no table to be read.
 *
 *     cc from_igraph.c $(pkg-config --cflags --libs cyclepack igraph)
 */
#include <cyclepack.h>
#include <igraph.h>
#include <stdio.h>

static cp_status solve(const igraph_t *source, cp_result **result) {
    uint32_t vertex_count = (uint32_t)igraph_vcount(source);
    cp_graph *graph = igraph_is_directed(source) ? cp_graph_new_directed(vertex_count) : cp_graph_new(vertex_count);
    cp_status status = CP_OK;
    for (igraph_integer_t edge = 0; edge < igraph_ecount(source) && status == CP_OK; edge++)
        status = cp_add_edge(graph, (uint32_t)IGRAPH_FROM(source, edge), (uint32_t)IGRAPH_TO(source, edge));
    if (status == CP_OK) status = cp_solve(graph, NULL, result);
    cp_graph_free(graph);
    return status;
}

int main(void) {
    igraph_t club;
    cp_result *result = NULL;
    igraph_famous(&club, "Zachary");
    if (solve(&club, &result) != CP_OK) {
        fprintf(stderr, "%s\n", cp_last_error());
        return 1;
    }
    printf("%u cycles, at most %u\n", cp_result_count(result), cp_result_upper_bound(result));
    for (uint32_t cycle = 0; cycle < cp_result_count(result); cycle++) {
        const uint32_t *edges = cp_result_cycle_edges(result, cycle);
        for (uint32_t i = 0; i < cp_result_cycle_length(result, cycle); i++)
            printf("  %" IGRAPH_PRId "-%" IGRAPH_PRId, IGRAPH_FROM(&club, edges[i]), IGRAPH_TO(&club, edges[i]));
        putchar('\n');
    }
    cp_result_free(result);
    igraph_destroy(&club);
}
