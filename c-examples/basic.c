#include <cyclepack.h>
#include <stdio.h>

int main(void) {
    const uint32_t edges[] = {0,1, 1,2, 2,0, 2,3, 3,4, 4,5, 5,3}; /* two triangles and a bridge */
    cp_graph *graph = cp_graph_new(6);
    cp_result *result = NULL;
    if (cp_add_edges(graph, edges, 7) != CP_OK || cp_solve(graph, NULL, &result) != CP_OK)
        return fprintf(stderr, "%s\n", cp_last_error()), 1;
    printf("%u cycles, at most %u\n", cp_result_count(result), cp_result_upper_bound(result));
    cp_result_free(result);
    cp_graph_free(graph);
}
