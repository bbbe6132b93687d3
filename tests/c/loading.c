/* Loading plugins, and the three in c-examples. */
#include "support.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define REFUSED(solver, file, args, cause)                                                   \
    (FAILS(cp_solver_load_plugin(solver, in_folder(file), args), CP_ERROR_PLUGIN, cause), \
     CHECK(strstr(cp_last_error(), file)))

static bool is_loaded(const char *file) {
    void *handle = dlopen(in_folder(file), RTLD_NOW | RTLD_NOLOAD);
    return handle && dlclose(handle) == 0;
}

static void what_is_no_plugin_is_refused(void) {
    cp_solver *solver = cp_solver_new();
    uint32_t stages = cp_solver_stage_count(solver);
    FILE *text = fopen(in_folder("text.so"), "w");
    CHECK(text && fputs("no object code", text) >= 0 && fclose(text) == 0);
    REFUSED(solver, "missing.so", NULL, "No such file");
    REFUSED(solver, ".", NULL, "not a file");
    REFUSED(solver, "text.so", NULL, "cannot load");
    REFUSED(solver, "no_entry.so", NULL, "does not export the function cp_plugin_entry");
    REFUSED(solver, "unresolved.so", NULL, "defined_nowhere");
    REFUSED(solver, "newer.so", NULL, "needs ABI version");
    REFUSED(solver, "greedy_fvs.so", "fast", "takes no arguments");
    REFUSED(solver, "subset_dp.so", "27", "up to 26");
    REFUSED(solver, "subset_dp.so", "many", "up to 26");
    REFUSED(solver, "pace_fvs.so", " ", "needs a command");
    FAILS(cp_solver_load_plugin(solver, "libc.so.6", NULL), CP_ERROR_PLUGIN, "No such file");
    INVALID(cp_solver_load_plugin(solver, NULL, NULL), "path is NULL");
    CHECK(cp_solver_stage_count(solver) == stages && is_loaded("newer.so"));
    CHECK(chdir(folder) == 0);
    OK(cp_solver_load_plugin(solver, "greedy_fvs.so", NULL));
    cp_solver_free(solver);
}

static void loading_is_all_or_nothing(void) {
    const struct {
        const char *steps, *cause;
        int destroyed;
    } scripts[] = {{"", "registered no stage", 0}, {"bhf", "as told", 2}, {"br", "returned 42", 1},
                   {"bhb", "already exists", 3},   {"bh", NULL, 0}};
    cp_solver *solver = cp_solver_new();
    uint32_t stages = cp_solver_stage_count(solver);
    int destroyed;
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        char args[100];
        snprintf(args, sizeof args, "%" PRIuPTR "%s", (uintptr_t)&destroyed, scripts[i].steps);
        destroyed = 0;
        if (scripts[i].cause)
            REFUSED(solver, "scripted.so", args, scripts[i].cause);
        else
            OK(cp_solver_load_plugin(solver, in_folder("scripted.so"), args));
        CHECK(destroyed == scripts[i].destroyed && is_loaded("scripted.so"));
        CHECK(cp_solver_stage_count(solver) == stages + (scripts[i].cause ? 0 : 2));
    }
    OK(cp_solver_free(solver));
    CHECK(destroyed == 2 && is_loaded("scripted.so"));
}

static void a_plugin_that_was_built_again_is_the_new_one(void) {
    const char *const builds[][2] = {{"greedy_fvs.so", "greedy_fvs"}, {"older.so", "older"}, {"greedy_fvs.so", "greedy_fvs"}};
    for (size_t i = 0; i < COUNT_OF(builds); i++) {
        cp_solver *solver = cp_solver_new();
        unlink("rebuilt.so");
        CHECK(link(builds[i][0], "rebuilt.so") == 0);
        OK(cp_solver_load_plugin(solver, "rebuilt.so", NULL));
        OK(cp_solver_select_stage(solver, CP_STAGE_FVS, builds[i][1]));
        cp_solver_free(solver);
    }
}

static void a_thread_of_a_plugin_outlives_the_solver(void) {
    struct {
        atomic_long counter;
        pthread_t thread;
    } shared = {0};
    char args[100];
    snprintf(args, sizeof args, "%" PRIuPTR, (uintptr_t)&shared);
    cp_solver *solver = cp_solver_new();
    OK(cp_solver_load_plugin(solver, in_folder("busy.so"), args));
    OK(cp_solver_free(solver));
    for (const long before = shared.counter; shared.counter < before + 2;) sched_yield();
    shared.counter = -2;
    CHECK(pthread_join(shared.thread, NULL) == 0);
}

static void agrees_with_brute_force(cp_stage_kind kind, const char *name, const char *args, uint32_t graphs) {
    char file[100];
    snprintf(file, sizeof file, "%s.so", name);
    FOR_EACH_PLACE(at) {
        if (at->kind != kind) continue;
        cp_solver *solver = solver_for(at);
        OK(cp_solver_load_plugin(solver, in_folder(file), args));
        uint64_t calls = 0;
        for (uint32_t round = 0; round < graphs; round++) {
            cp_graph *graph = round == 0 ? petersen() : random_graph(at->strategy == CP_STRATEGY_FPT ? 9 : 12);
            cp_result *result = answered(graph, solver, CP_ABSENT, maximum(graph));
            calls += calls_of(result, name);
            cp_result_free(result);
            cp_graph_free(graph);
        }
        CHECK(calls > 0);
        cp_solver_free(solver);
    }
}

static void subset_dp_declines_what_is_too_large(void) {
    cp_graph *graph = petersen();
    for (int accepts = 0; accepts < 2; accepts++) {
        cp_solver *solver = solver_for(&(place){CP_STRATEGY_AUTO, CP_STAGE_EXACT});
        OK(cp_solver_load_plugin(solver, in_folder("subset_dp.so"), accepts ? "10" : "9"));
        cp_result *result = answered(graph, solver, CP_ABSENT, 2);
        CHECK(calls_of(result, "subset_dp") == 1 && (calls_of(result, "auto") == 0) == accepts);
        CHECK(cp_result_trusted_stage_count(result) == (uint32_t)accepts);
        cp_result_free(result);
        cp_solver_free(solver);
    }
    cp_graph_free(graph);
}

static cp_solver *running(const char *command) {
    CONTEXT("%s", command);
    cp_solver *solver = cp_solver_new();
    OK(cp_solver_load_plugin(solver, in_folder("pace_fvs.so"), command));
    return solver;
}

static void a_failing_program_is_an_error(void) {
    const char *const cases[][2] = {
        {"./pace_solver exit", "ended with exit code 3: no licence"},
        {"./pace_solver killed", "ended by signal 9"},
        {"./pace_solver echo 99999", "printed \"99999\", which is no vertex"},
        {"./pace_solver echo $HOME;\\ 1", "printed \"$HOME; 1\""},
        {"./pace_solver echo 0", "leaves a cycle"},
        {"./pace_solver echo #", "reported nothing"},
        {"./missing", "./missing "},
    };
    cp_graph *graph = petersen();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cp_solver *solver = running(cases[i][0]);
        cp_result *result;
        FAILS(cp_solve(graph, solver, &result), CP_ERROR_STAGE, cases[i][1]);
        cp_solver_free(solver);
    }
    cp_graph_free(graph);
}

static cp_verdict stop_here(const cp_task *task, void *solver) {
    (void)task;
    cp_solver_stop(solver);
    return CP_STOPPED;
}

/* The edge list is larger than a pipe, and so is what the program says before it reads any. */
static void full_pipes_do_not_block(void) {
    cp_graph *graph = add_petersen(cp_graph_new(0), 3000, 7);
    cp_solver *solver = running("./pace_solver chatty");
    add_stage(solver, CP_STAGE_HEURISTIC, "next", stop_here, solver);
    cp_result *result = solved(graph, solver);
    CHECK(calls_of(result, "pace_fvs") == 1 && calls_of(result, "next") == 1 && calls_of(result, "greedy") == 0);
    CHECK(cp_result_outcome(result) == CP_OUTCOME_STOPPED && cp_result_count(result) > 0);
    cp_result_free(result);
    cp_solver_free(solver);
    cp_graph_free(graph);
}

static int lifeline;

static bool lifeline_gives(ssize_t bytes) {
    char byte;
    return poll(&(struct pollfd){lifeline, POLLIN, 0}, 1, 30000) == 1 && read(lifeline, &byte, 1) == bytes;
}

static void *stop_once_it_runs(void *solver) {
    CHECK(lifeline_gives(1));
    cp_solver_stop(solver);
    return NULL;
}

static void a_stop_ends_the_program_and_its_children(void) {
    unlink("lifeline");
    CHECK(mkfifo("lifeline", 0600) == 0 && (lifeline = open("lifeline", O_RDONLY | O_NONBLOCK | O_CLOEXEC)) >= 0);
    cp_graph *graph = petersen();
    cp_solver *solver = running("./pace_solver hang lifeline");
    pthread_t stopper;
    CHECK(pthread_create(&stopper, NULL, stop_once_it_runs, solver) == 0);
    cp_result *result = solved(graph, solver);
    pthread_join(stopper, NULL);
    CHECK(cp_result_outcome(result) == CP_OUTCOME_STOPPED && cp_result_count(result) > 0);
    CHECK(lifeline_gives(0));
    CHECK(waitpid(-1, NULL, WNOHANG) == -1 && errno == ECHILD);
    close(lifeline);
    cp_result_free(result);
    cp_solver_free(solver);
    cp_graph_free(graph);
}

static void a_digraph_goes_to_a_solver_of_pace_2022(void) {
    cp_solver *solver = running("./pace_solver 2022");
    for (uint32_t n = 19; n < 22; n++) {
        /* No rule reduces it. */
        const uint32_t steps[] = {1, 3, 7};
        cp_graph *graph = cp_graph_new_directed(n);
        for (uint32_t arc = 0; arc < 3 * n; arc++) OK(cp_add_edge(graph, arc / 3, (arc / 3 + steps[arc % 3]) % n));
        cp_result *plain = solved(graph, NULL), *result = answered(graph, solver, CP_ABSENT, cp_result_count(plain));
        CHECK(calls_of(result, "pace_fvs") == 1);
        cp_result_free(plain), cp_result_free(result);
        cp_graph_free(graph);
    }
    cp_solver_free(solver);
}

/* A square and a pentagon that touch, and a square apart. */
static void odd_cycles_takes_only_those(void) {
    const uint32_t ends[] = {0, 1, 1, 2, 2, 3, 3, 0, 0, 4, 4, 5, 5, 6, 6, 7, 7, 0, 8, 9, 9, 10, 10, 11, 11, 8};
    cp_graph *graph = cp_graph_new(12);
    cp_solver *solver = cp_solver_new();
    OK(cp_add_edges(graph, ends, COUNT_OF(ends) / 2));
    OK(cp_solver_load_plugin(solver, in_folder("odd_cycles.so"), NULL));
    for (uint32_t cap = 4; cap <= 5; cap++) {
        OK(cp_solver_set_max_length(solver, cap));
        expect_maximum(graph, solver, cap - 4);
    }
    cp_solver_free(solver);
    cp_graph_free(graph);
}

int main(int argc, char **argv) {
    read_arguments(argc, argv);
    what_is_no_plugin_is_refused();
    loading_is_all_or_nothing();
    a_plugin_that_was_built_again_is_the_new_one();
    a_thread_of_a_plugin_outlives_the_solver();
    agrees_with_brute_force(CP_STAGE_FVS, "older", NULL, rounds);
    agrees_with_brute_force(CP_STAGE_FVS, "greedy_fvs", NULL, rounds);
    agrees_with_brute_force(CP_STAGE_EXACT, "subset_dp", NULL, 4 * rounds);
    agrees_with_brute_force(CP_STAGE_FVS, "pace_fvs", "./pace_solver", rounds / 2 + 1);
    subset_dp_declines_what_is_too_large();
    a_failing_program_is_an_error();
    a_digraph_goes_to_a_solver_of_pace_2022();
    odd_cycles_takes_only_those();
    full_pipes_do_not_block();
    a_stop_ends_the_program_and_its_children();
}
