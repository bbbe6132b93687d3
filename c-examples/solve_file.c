/* Reads a graph file, packs cycles for up to a minute, and prints them in the file's own vertex
 * names. Ctrl-C ends the search early, with the best packing so far.
 *
 *     solve_file GRAPH
 *
 * A path must be UTF-8 on Windows, where argv is not. For names outside ASCII, convert those of wmain.
 */
#include <cyclepack.h>
#include <signal.h>
#include <stdio.h>

static cp_solver *solver;

static void on_interrupt(int signal_number) {
    (void)signal_number;
    cp_solver_set_cancelled(solver, true);
}

static void print_result(const cp_graph *graph, const cp_result *result) {
    printf("%u cycles, at most %u: %s\n", cp_result_count(result), cp_result_upper_bound(result),
           cp_outcome_name(cp_result_outcome(result)));
    for (uint32_t cycle = 0; cycle < cp_result_count(result); cycle++) {
        const uint32_t *vertices = cp_result_cycle_vertices(result, cycle);
        for (uint32_t i = 0; i < cp_result_cycle_length(result, cycle); i++)
            printf("%s%s", i == 0 ? "  " : " - ", cp_graph_vertex_name(graph, vertices[i]));
        putchar('\n');
    }
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: solve_file GRAPH\n", stderr);
        return 2;
    }
    cp_graph *graph = NULL;
    cp_result *result = NULL;
    solver = cp_solver_new();
    cp_status status = cp_solver_set_time_limit(solver, 60);
    if (status == CP_OK) status = cp_graph_read(argv[1], NULL, &graph);
    if (status == CP_OK) {
        if (*cp_graph_notice(graph)) fprintf(stderr, "%s\n", cp_graph_notice(graph));
        signal(SIGINT, on_interrupt);
        status = cp_solve(graph, solver, &result);
        signal(SIGINT, SIG_DFL);
    }
    if (status == CP_OK)
        print_result(graph, result);
    else
        fprintf(stderr, "solve_file: %s\n", cp_last_error());
    cp_result_free(result);
    cp_graph_free(graph);
    cp_solver_free(solver);
    return status != CP_OK;
}
