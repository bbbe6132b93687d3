/* Weights, objectives, sources and chains. */
#include "support.h"

#include <math.h>

/* A swap of 0 and 1 with a better parallel arc, and a path from the source 2. */
static const uint32_t ARCS[] = {0, 1, 1, 0, 2, 3, 3, 4, 0, 1};
static const int64_t SCORES[] = {100, 100, 25, -50, 150};
/* The chain stands before the cycle. */
static const uint32_t LENGTHS[] = {2, 2}, ROUTES[] = {2, 3, 0, 1};

static cp_graph *exchange(void) {
    cp_graph *graph = cp_graph_new_directed(5);
    OK(cp_add_edges(graph, ARCS, 5));
    OK(cp_graph_set_weights(graph, "score", SCORES, 5, 2));
    OK(cp_graph_set_source(graph, 2, true));
    return graph;
}

static void weights_are_checked_and_read_back(void) {
    cp_graph *graph = exchange();
    const double thirds[] = {1. / 3, 1, 1, 1, 1}, broken[] = {1, NAN, 1, 1, 1};
    const int64_t huge[] = {INT64_MAX, 0, 0, 0, 0};
    INVALID(cp_graph_set_weights(graph, "w", SCORES, 4, 0), "5 edges");
    INVALID(cp_graph_set_weights(graph, NULL, SCORES, 5, 0), "name is NULL");
    INVALID(cp_graph_set_float_weights(graph, "w", broken, 5), "edge 1");
    FAILS(cp_graph_set_weights(graph, "w", huge, 5, 0), CP_ERROR_TOO_LARGE, "edge 0");
    CHECK(cp_graph_weights_count(graph) == 1 && !cp_graph_weights(graph, 1));
    OK(cp_graph_set_float_weights(graph, "w", thirds, 5));
    const cp_weights *exact = cp_graph_weights(graph, 0), *rounded = cp_graph_weights(graph, 1);
    EQUAL(exact->name, "score");
    CHECK(exact->count == 5 && exact->decimals == 2 && exact->units[3] == -50 && !exact->rounded);
    CHECK(rounded->rounded && rounded->decimals == 8 && rounded->units[0] == 33333333);

    EQUAL(cp_graph_objectives(graph), "");
    INVALID(cp_graph_set_objectives(graph, "edges,"), "empty");
    OK(cp_graph_set_objectives(graph, "edges, -w"));
    EQUAL(cp_graph_objectives(graph), "edges,-w");
    INVALID(cp_graph_set_source(graph, 5, true), "out of range");
    CHECK(cp_graph_is_source(graph, 2) && !cp_graph_is_source(graph, 3));
    cp_graph_free(graph);
}

static void what_begins_at_a_source_is_a_chain(void) {
    cp_graph *graph = exchange();
    cp_solver *solver = cp_solver_new();
    const uint32_t worse[] = {2, 0, 1}, wrong[] = {3, 0, 1};
    int64_t units = 0;
    uint32_t decimals = 0;
    char *svg = NULL, text[100] = "";
    OK(cp_verify_packing(graph, 2, LENGTHS, ROUTES));
    OK(cp_solver_set_objectives(solver, "score,edges"));
    OK(cp_packing_value(graph, solver, 2, LENGTHS, ROUTES, NULL, 0, &units, &decimals));
    CHECK(units == 275 && decimals == 2);
    OK(cp_packing_value(graph, solver, 2, LENGTHS, ROUTES, worse, 0, &units, &decimals));
    CHECK(units == 225);
    FAILS(cp_packing_value(graph, solver, 2, LENGTHS, ROUTES, wrong, 0, &units, &decimals), CP_ERROR_VERIFICATION, "chain 1");
    INVALID(cp_packing_value(graph, solver, 2, LENGTHS, ROUTES, NULL, 2, &units, &decimals), "objective 2");

    OK(cp_packing_write_under(graph, solver, 2, LENGTHS, ROUTES, in_folder("exchange.sol")));
    FILE *file = fopen(in_folder("exchange.sol"), "r");
    CHECK(file && fread(text, 1, sizeof text - 1, file) && !fclose(file));
    EQUAL(text, "1\n0 1\n#! chain 2 3\n#! value score 2.75\n#! value edges 3\n");
    OK(cp_packing_svg(graph, solver, 2, LENGTHS, ROUTES, &svg));
    CHECK(strstr(svg, "1 chain"));
    cp_text_free(svg);

    OK(cp_solver_set_max_chain(solver, 0));
    FAILS(cp_verify_packing_under(graph, solver, 2, LENGTHS, ROUTES), CP_ERROR_VERIFICATION, "chain 1 is too long");
    OK(cp_solver_free(solver));
    cp_graph_free(graph);
}

static void a_reader_takes_weights_and_sources(void) {
    const char table[] = "from,to,km\na,b,1.5\n", wants[] = "#! ALLOW-DUMMIES\n(a) X : %D\n(a) %D : Y\n(b) Y : X\n";
    const char *const columns[] = {"km"}, *const sources[] = {"a", NULL};
    cp_reader *reader = cp_reader_new();
    cp_graph *graph = NULL;
    OK(cp_reader_set_weights(reader, columns, 1));
    OK(cp_reader_set_sources(reader, sources, 1));
    INVALID(cp_reader_set_sources(reader, sources, 2), "NULL");
    OK(cp_graph_read_memory(table, strlen(table), reader, &graph));
    CHECK(cp_graph_is_source(graph, 0) && cp_graph_weights(graph, 0)->units[0] == 15);
    cp_graph_free(graph);
    OK(cp_graph_read_memory(wants, strlen(wants), NULL, &graph));
    EQUAL(cp_graph_objectives(graph), "items,-cost");
    CHECK(cp_graph_is_dummy(graph, 1) && !cp_graph_is_dummy(graph, 0) && !cp_graph_is_kidney_pool(graph));
    cp_graph_free(graph);
    OK(cp_reader_free(reader));
}

static cp_reply keep_last(const cp_progress *progress, void *last) {
    *(cp_progress *)last = *progress;
    return CP_PROGRESS_CONTINUE;
}

static void a_result_has_values_and_chains(void) {
    cp_graph *graph = exchange();
    cp_solver *solver = cp_solver_new();
    cp_result *result = NULL;
    cp_progress last = {0};
    OK(cp_solver_set_objectives(solver, "weight"));
    OK(cp_solver_set_start(solver, 2, LENGTHS, ROUTES));
    OK(cp_solver_set_progress(solver, keep_last, &last));
    OK(cp_solve(graph, solver, &result));
    const cp_objective *score = cp_result_objective(result, 0);
    CHECK(cp_result_objective_count(result) == 1 && cp_result_outcome(result) == CP_OUTCOME_OPTIMAL);
    CHECK(score->value_units == 275 && score->bound_units == 275 && score->decimals == 2 && score->value == 2.75);
    CHECK(score->has_bound && !score->minimized && !score->rounded);
    CHECK(last.size == sizeof last && last.objective == 0 && last.value_units == 275 && last.bound == 2.75);
    CHECK(cp_result_chain_count(result) == 1 && cp_result_chain_vertex_count(result, 0) == 2);
    CHECK(cp_result_chain_vertices(result, 0)[1] == 3 && cp_result_chain_edges(result, 0)[0] == 2);
    CHECK(!cp_result_chain_vertices(result, 1) && strstr(cp_last_error(), "chain 1"));
    cp_result_free(result);

    OK(cp_solver_set_target(solver, 1));
    CHECK(cp_solve(graph, solver, &result) == CP_ERROR_INVALID_ARGUMENT);
    OK(cp_solver_free(solver));
    cp_graph_free(graph);
}

int main(int argc, char **argv) {
    read_arguments(argc, argv);
    weights_are_checked_and_read_back();
    what_begins_at_a_source_is_a_chain();
    a_reader_takes_weights_and_sources();
    a_result_has_values_and_chains();
}
