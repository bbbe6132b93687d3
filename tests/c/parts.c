/* The parts that other solvers call alone: the checker, the reductions, the Erdos-Posa theorem, the
 * shortest cycle, and a solve in pieces. */
#include "support.h"

static cp_status verify(const cp_graph *graph, const cp_findings *findings) {
    return cp_verify_packing(graph, findings->cycle_count, findings->cycle_lengths, findings->cycle_vertices);
}

static void the_checker_names_the_fault(void) {
    cp_graph *graph = petersen();
    const uint32_t lengths[] = {5, 5}, good[] = {0, 1, 2, 3, 4, 5, 7, 9, 6, 8}, bad[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    OK(cp_verify_packing(graph, 2, lengths, good));
    OK(cp_verify_packing(graph, 0, NULL, NULL));
    FAILS(cp_verify_packing(graph, 2, lengths, bad), CP_ERROR_VERIFICATION, "cycle 2 needs an edge between 5 and 6");
    FAILS(cp_verify_packing(graph, 2, (uint32_t[]){UINT32_MAX, 2}, good), CP_ERROR_TOO_LARGE, "more than any graph");
    INVALID(cp_verify_packing(graph, 2, NULL, good), "cycle_lengths is NULL");
    INVALID(cp_verify_packing(graph, 2, lengths, NULL), "cycle_vertices is NULL");
    cp_graph_free(graph);
}

static void a_best_packing_of_the_kernel_lifts_to_a_best_one(void) {
    enum { LARGE = 80 };
    uint32_t with_kernel = 0, with_taken = 0;
    for (uint32_t round = 0; round < 5 * rounds; round++) {
        cp_graph *graph = round % 50 == 0 ? random_regular(LARGE, 4) : random_graph(12);
        cp_reduction *reduction = NULL;
        cp_findings *lifted = NULL;
        OK(cp_reduce(graph, &reduction));
        cp_result *whole = solved(graph, NULL), *best = solved(cp_reduction_kernel(reduction), NULL);
        uint32_t count = cp_result_count(best), lengths[LARGE], vertices[LARGE] = {0}, *end = vertices;
        for (uint32_t i = 0; i < count; end += lengths[i++]) {
            lengths[i] = cp_result_cycle_length(best, i);
            memcpy(end, cp_result_cycle_vertices(best, i), lengths[i] * sizeof *end);
        }
        FAILS(cp_reduction_lift(reduction, 1, (uint32_t[]){1}, vertices, &lifted), CP_ERROR_VERIFICATION, "cycle 1");
        OK(cp_reduction_lift(reduction, count, count ? lengths : NULL, vertices, &lifted));
        OK(verify(graph, lifted));
        CHECK(lifted->cycle_count == cp_result_count(whole) && lifted->cycle_count == count + cp_reduction_taken(reduction));
        with_kernel += count > 0;
        with_taken += cp_reduction_taken(reduction) > 0;
        cp_findings_free(lifted);
        cp_result_free(whole);
        cp_result_free(best);
        OK(cp_reduction_free(reduction));
        cp_graph_free(graph);
    }
    CHECK(with_kernel > 0 && with_taken > 0);
    INVALID(cp_reduction_lift(NULL, 0, NULL, NULL, &(cp_findings *){NULL}), "reduction is NULL");
    CHECK(!cp_reduction_kernel(NULL) && !cp_reduction_taken(NULL));
    cp_findings_free(NULL);
}

static void erdos_posa_gives_cycles_or_a_feedback_set(void) {
    for (uint32_t round = 0; round < 5 * rounds; round++) {
        cp_graph *graph = random_graph(10);
        matrix rest = matrix_of_graph(graph);
        uint32_t k = round % (maximum(graph) + 2);
        cp_findings *found = NULL;
        OK(cp_erdos_posa(graph, k, &found));
        OK(verify(graph, found));
        for (uint32_t i = 0; i < found->feedback_set_size; i++) remove_vertex(&rest, found->feedback_set[i]);
        if (found->feedback_set)
            CHECK(brute_force(&rest).count == 0 && found->upper_bound == found->feedback_set_size);
        else
            CHECK(found->cycle_count == k && found->upper_bound == CP_ABSENT);
        cp_findings_free(found);
        cp_graph_free(graph);
    }
    INVALID(cp_erdos_posa(NULL, 1, &(cp_findings *){NULL}), "graph is NULL");
}

static void a_shortest_cycle_needs_a_true_feedback_set(void) {
    cp_graph *graph = petersen(), *forest = cp_graph_new(3);
    const uint32_t set[] = {0, 2, 8, 9};
    cp_findings *found = NULL;
    for (uint32_t given = 0; given < 2; given++) {
        OK(cp_shortest_cycle(graph, given ? set : NULL, 4 * given, &found));
        CHECK(found->cycle_count == 1 && found->cycle_lengths[0] == 5 && verify(graph, found) == CP_OK);
        cp_findings_free(found);
    }
    INVALID(cp_shortest_cycle(graph, set, 0, &found), "cycle");
    INVALID(cp_shortest_cycle(forest, set, 4, &found), "out of range");
    INVALID(cp_shortest_cycle(graph, NULL, 4, &found), "feedback_set is NULL");
    OK(cp_shortest_cycle(forest, NULL, 0, &found));
    CHECK(found->cycle_count == 0);
    cp_findings_free(found);
    cp_graph_free(graph);
    cp_graph_free(forest);
}

static void report(cp_division *division, uint32_t index, const cp_result *result) {
    uint32_t count = cp_result_count(result), lengths[80], vertices[80], *end = vertices;
    for (uint32_t i = 0; i < count; end += lengths[i++]) {
        lengths[i] = cp_result_cycle_length(result, i);
        memcpy(end, cp_result_cycle_vertices(result, i), lengths[i] * sizeof *end);
    }
    OK(cp_division_report(division, index, count, count ? lengths : NULL, count ? vertices : NULL, cp_result_upper_bound(result)));
}

static void the_pieces_of_a_division_give_the_maximum(void) {
    cp_graph *graph = random_regular(80, 4), *own = NULL;
    cp_result *whole = solved(graph, NULL), *combined = NULL;
    cp_solver *solver = cp_solver_new();
    cp_division *division = NULL;
    cp_fork fork;
    OK(cp_divide(graph, NULL, &division));
    cp_graph_free(graph);
    OK(cp_division_graph(division, 0, &own));
    OK(cp_choose_fork(own, NULL, &fork));
    cp_graph_free(own);
    OK(cp_division_split(division, 0, &fork));
    INVALID(cp_division_split(division, 0, &fork), "split already");
    INVALID(cp_division_split(division, 1, NULL), "fork is NULL");
    CHECK(cp_division_piece_count(division) > 2 && !cp_division_piece(division, 99));
    CHECK(cp_division_piece(division, 0)->is_split && cp_division_piece(division, 1)->parent == 0);
    for (uint32_t index = 1; index < cp_division_piece_count(division); index++) {
        for (const cp_piece *piece; (piece = cp_division_piece(division, index))->is_open;) {
            OK(cp_solver_set_target(solver, piece->target));
            OK(cp_division_graph(division, index, &own));
            cp_result *result = solved(own, solver);
            report(division, index, result);
            cp_result_free(result);
            cp_graph_free(own);
        }
    }
    OK(cp_division_result(division, &combined));
    CHECK(cp_result_outcome(combined) == CP_OUTCOME_OPTIMAL && cp_result_count(combined) == cp_result_count(whole));
    CHECK(cp_division_count(division) == cp_result_count(whole) && cp_division_upper_bound(division) == cp_result_count(whole));
    cp_result_free(whole);
    cp_result_free(combined);
    cp_division_free(division);
    cp_solver_free(solver);
}

int main(int argc, char **argv) {
    read_arguments(argc, argv);
    the_checker_names_the_fault();
    a_best_packing_of_the_kernel_lifts_to_a_best_one();
    erdos_posa_gives_cycles_or_a_feedback_set();
    a_shortest_cycle_needs_a_true_feedback_set();
    the_pieces_of_a_division_give_the_maximum();
}
