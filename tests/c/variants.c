/* Directed graphs, a length cap, shared vertices and edge-disjoint cycles. */
#include "support.h"

/* Two triangles that meet in vertex 2. */
static const uint32_t BOWTIE[] = {0, 1, 1, 2, 2, 0, 2, 3, 3, 4, 4, 2};

static cp_result *expect(const cp_graph *graph, cp_solver *solver, cp_outcome outcome, uint32_t count) {
    cp_result *result = NULL;
    OK(cp_solve(graph, solver, &result));
    CHECK(cp_result_outcome(result) == outcome && cp_result_count(result) == count);
    return result;
}

static void options_change_the_answer_and_the_checks(void) {
    const uint32_t lengths[] = {3, 3}, both[] = {0, 1, 2, 2, 3, 4}, backwards[] = {2, 1, 0};
    cp_graph *graph = cp_graph_new_directed(5);
    cp_solver *solver = cp_solver_new();
    cp_certificate *certificate = NULL;
    uint32_t bound = 0;
    OK(cp_add_edges(graph, BOWTIE, 6));
    CHECK(cp_graph_is_directed(graph) && !cp_graph_is_shared(graph, 2));
    cp_result_free(expect(graph, solver, CP_OUTCOME_OPTIMAL, 1));
    FAILS(cp_verify_packing(graph, 1, lengths, backwards), CP_ERROR_VERIFICATION, "goes against the arc");

    OK(cp_solver_set_disjoint(solver, CP_DISJOINT_EDGES));
    OK(cp_solver_set_certify(solver, true));
    cp_result *result = expect(graph, solver, CP_OUTCOME_OPTIMAL, 2);
    OK(cp_result_certificate(result, &certificate));
    OK(cp_verify_certificate_under(graph, solver, certificate, &bound));
    CHECK(bound == 2);
    FAILS(cp_verify_certificate(graph, certificate, &bound), CP_ERROR_VERIFICATION, "is for edge-disjoint directed");
    OK(cp_verify_packing_under(graph, solver, 2, lengths, both));
    OK(cp_packing_write_under(graph, solver, 2, lengths, both, in_folder("both.txt")));
    FAILS(cp_verify_packing_under(graph, NULL, 2, lengths, both), CP_ERROR_VERIFICATION, "already used");
    cp_certificate_free(certificate);
    cp_result_free(result);

    OK(cp_solver_set_max_length(solver, 2));
    cp_result_free(expect(graph, solver, CP_OUTCOME_OPTIMAL, 0));
    FAILS(cp_verify_packing_under(graph, solver, 2, lengths, both), CP_ERROR_VERIFICATION, "too long");
    OK(cp_solver_set_max_length(solver, CP_ABSENT));
    OK(cp_solver_set_disjoint(solver, CP_DISJOINT_VERTICES));

    OK(cp_graph_set_shared(graph, 2, true));
    cp_result_free(expect(graph, solver, CP_OUTCOME_OPTIMAL, 2));
    OK(cp_graph_set_shared(graph, 0, true));
    OK(cp_graph_set_shared(graph, 1, true));
    result = expect(graph, solver, CP_OUTCOME_UNBOUNDED, 1);
    CHECK(cp_result_upper_bound(result) == CP_ABSENT && cp_graph_is_shared(graph, 1));
    EQUAL(cp_outcome_name(cp_result_outcome(result)), "unbounded");
    INVALID(cp_result_certificate(result, &certificate), "no bound");
    cp_result_free(result);

    INVALID(cp_graph_set_shared(graph, 5, true), "out of range");
    INVALID(cp_solver_set_max_length(solver, 0), "at least 1");
    INVALID(cp_solver_set_disjoint(solver, (cp_disjoint)2), "cp_disjoint");
    INVALID(cp_reduce(graph, &(cp_reduction *){NULL}), "can be taken without end");
    OK(cp_solver_set_strategy(solver, CP_STRATEGY_TREEWIDTH));
    INVALID(cp_solve(graph, solver, &result), "the treewidth strategy does not handle");
    OK(cp_solver_free(solver));
    cp_graph_free(graph);
}

static cp_verdict both_triangles(const cp_task *task, void *calls) {
    ++*(int *)calls;
    CHECK(task->variants == (CP_STAGE_DIRECTED | CP_STAGE_SHARED | CP_STAGE_MAX_LENGTH) && task->max_length == 3);
    CHECK(task->input_edge_count == 6 && memcmp(task->input_edges, BOWTIE, sizeof BOWTIE) == 0);
    CHECK(task->vertex_count == 5 && task->shared[2] && !task->shared[3]);
    task->report_cycle(task, (uint32_t[]){0, 1, 2}, 3);
    task->report_cycle(task, (uint32_t[]){2, 3, 4}, 3);
    task->report_bound(task, 2);
    return CP_DONE;
}

static void a_stage_gets_only_what_its_flags_say(void) {
    const uint64_t all = CP_STAGE_DIRECTED | CP_STAGE_SHARED | CP_STAGE_MAX_LENGTH;
    const uint64_t flags[] = {0, CP_STAGE_CONCURRENT, all - CP_STAGE_SHARED, all};
    cp_graph *graph = cp_graph_new_directed(5);
    OK(cp_add_edges(graph, BOWTIE, 6));
    OK(cp_graph_set_shared(graph, 2, true));
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        int calls = 0;
        cp_solver *solver = cp_solver_new();
        const cp_stage stage = {sizeof stage, CP_STAGE_EXACT, "own", both_triangles, &calls, NULL, flags[i]};
        OK(cp_solver_register_stage(solver, &stage));
        OK(cp_solver_set_max_length(solver, 3));
        cp_result *result = expect(graph, solver, CP_OUTCOME_OPTIMAL, 2);
        CHECK(calls == (flags[i] == all) && cp_result_skipped_stage_count(result) == (flags[i] != all));
        const cp_skipped_stage *skipped = cp_result_skipped_stage(result, 0);
        CHECK(calls ? !skipped : skipped->kind == CP_STAGE_EXACT && strstr(skipped->notice, "shared vertices"));
        cp_result_free(result);
        OK(cp_solver_free(solver));
    }
    cp_graph_free(graph);
}

static void a_reader_can_be_told_the_direction(void) {
    cp_reader *reader = cp_reader_new();
    for (uint32_t directed = 0; directed < 2; directed++) {
        cp_graph *graph = NULL;
        OK(cp_reader_set_directed(reader, directed));
        OK(cp_graph_read_memory("a b\nb a\n", 8, reader, &graph));
        CHECK(cp_graph_is_directed(graph) == directed && cp_graph_edge_count(graph) == 1 + directed);
        cp_graph_free(graph);
    }
    INVALID(cp_reader_set_directed(reader, 2), "0, 1 or CP_ABSENT");
    OK(cp_reader_free(reader));
}

int main(int argc, char **argv) {
    read_arguments(argc, argv);
    options_change_the_answer_and_the_checks();
    a_stage_gets_only_what_its_flags_say();
    a_reader_can_be_told_the_direction();
}
