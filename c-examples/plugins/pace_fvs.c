/* Runs a feedback-vertex-set solver of PACE as the fvs stage: the graph goes to its standard input,
 * and one vertex a line comes from its standard output. An undirected graph is written as for PACE
 * 2016, and a directed one as for PACE 2022.
 *
 *     cyclepack solve GRAPH --plugin 'target/plugins/pace_fvs.so:java -jar fvs.jar'
 *
 * The argument is the command, and no shell reads it. The input is a temporary file and both outputs
 * are read as they come, so no pipe can fill up. The program, and all that it has started, is killed
 * when the call ends. The two headers run it, and offer the same functions.
 */
#ifdef _WIN32
#include "child_windows.h"
#else
#include "child_posix.h"
#endif

#include <cyclepack.h>
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_BYTES = 200 };

typedef struct {
    char text[LINE_BYTES];
    size_t length;
} line;

typedef struct {
    const cp_task *task;
    char *const *command;
    cp_verdict verdict; /* CP_DONE for as long as all is well */
    line lines[STREAMS];
    char last_error[LINE_BYTES];
} run;

static void fail(run *r, const char *format, ...) {
    char cause[2 * LINE_BYTES], message[4 * LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    snprintf(message, sizeof message, "%s %s", r->command[0], cause);
    r->verdict = r->task->fail(r->task, message);
}

static bool going_on(run *r) {
    if (r->verdict == CP_DONE && r->task->should_stop(r->task)) r->verdict = CP_STOPPED;
    return r->verdict == CP_DONE;
}

static bool has_loop(const cp_task *task, uint32_t v) {
    for (uint32_t slot = task->offsets[v]; slot < task->offsets[v + 1]; slot++)
        if (task->neighbors[slot] == v) return true;
    return false;
}

/* The format has no loops, so their vertices are taken at once. It has no parallel edges either, so
 * the second is subdivided by a vertex called vertex_count + its slot in the neighbour array.
 * Returns whether any edge is left. */
static bool write_graph(run *r, FILE *file) {
    const cp_task *task = r->task;
    bool *taken = calloc(task->vertex_count + 1, sizeof *taken), any = false;
    if (!taken) fail(r, "got no input: out of memory");
    for (uint32_t v = 0; v < task->vertex_count && going_on(r); v++) {
        if ((taken[v] = has_loop(task, v))) task->report_vertex(task, v);
        for (uint32_t slot = task->offsets[v]; slot < task->offsets[v + 1] && !taken[v]; slot++) {
            uint32_t u = task->neighbors[slot];
            uint64_t middle = (uint64_t)task->vertex_count + slot;
            if (u > v || taken[u]) continue;
            if (slot > task->offsets[v] && task->neighbors[slot - 1] == u)
                fprintf(file, "%" PRIu32 " %" PRIu64 "\n%" PRIu64 " %" PRIu32 "\n", u, middle, middle, v);
            else
                fprintf(file, "%" PRIu32 " %" PRIu32 "\n", u, v);
            any = true;
        }
    }
    free(taken);
    return any;
}

/* A line for each vertex, with the heads of its arcs; vertices count from 1. The kernel has no loop
 * and no parallel arcs, and lists the arcs by their tails. */
static bool write_digraph(run *r, FILE *file) {
    const cp_task *task = r->task;
    const uint32_t *arc = task->input_edges, *end = arc + 2 * (size_t)task->input_edge_count;
    fprintf(file, "%" PRIu32 " %" PRIu32 " 0\n", task->vertex_count, task->input_edge_count);
    for (uint32_t v = 0; v < task->vertex_count && going_on(r); v++) {
        for (const char *gap = ""; arc < end && arc[0] == v; arc += 2, gap = " ") fprintf(file, "%s%" PRIu32, gap, arc[1] + 1);
        fputc('\n', file);
    }
    return task->input_edge_count > 0;
}

static bool write_input(run *r, FILE *file) {
    bool any = r->task->variants & CP_STAGE_DIRECTED ? write_digraph(r, file) : write_graph(r, file);
    if (fseek(file, 0, SEEK_SET) != 0 || ferror(file)) fail(r, "got no input: %s", strerror(errno));
    return any;
}

/* An end of a subdivided edge meets every cycle that its middle does. */
static void read_vertex(run *r, const char *text) {
    const cp_task *task = r->task;
    text += strspn(text, " \t\r");
    if (*text == '\0' || *text == '#' || *text == '%') return;
    char *rest;
    bool is_directed = task->variants & CP_STAGE_DIRECTED;
    uint64_t v = strtoull(text, &rest, 10) - is_directed, n = task->vertex_count;
    if (rest == text || rest[strspn(rest, " \t\r")] != '\0' || v >= (is_directed ? n : n + task->offsets[n]))
        fail(r, "printed \"%s\", which is no vertex", text);
    else
        task->report_vertex(task, v < n ? (uint32_t)v : task->neighbors[v - n]);
}

static void end_line(run *r, int stream) {
    line *l = &r->lines[stream];
    if (l->length > 0 && l->text[l->length - 1] == '\r') l->length--;
    l->text[l->length] = '\0';
    if (stream == OUTPUT)
        read_vertex(r, l->text);
    else if (l->length > 0)
        strcpy(r->last_error, l->text);
    l->length = 0;
}

static void hear(void *context, int stream, const char *bytes, size_t count) {
    run *r = context;
    line *l = &r->lines[stream];
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] == '\n')
            end_line(r, stream);
        else if (l->length + 1 < LINE_BYTES)
            l->text[l->length++] = bytes[i];
    }
}

static void run_program(run *r, FILE *input) {
    child program;
    const char *cause = child_start(&program, r->command, input);
    if (cause) {
        fail(r, "could not be started: %s", cause);
        return;
    }
    while (going_on(r) && child_listen(&program, hear, r)) {}
    int64_t code = child_finish(&program);
    if (r->verdict != CP_DONE) return;
    end_line(r, ERRORS);
    if (code < 0)
        fail(r, "was ended by signal %d", (int)-code);
    else if (code != 0)
        fail(r, "ended with exit code %" PRIu32 "%s%s", (uint32_t)code, *r->last_error ? ": " : "", r->last_error);
    else
        end_line(r, OUTPUT);
}

static cp_verdict find_feedback_set(const cp_task *task, void *command) {
    run r = {.task = task, .command = command, .verdict = CP_DONE};
    FILE *input = temporary_file();
    if (!input) {
        fail(&r, "got no input: %s", strerror(errno));
        return r.verdict;
    }
    if (write_input(&r, input) && going_on(&r)) run_program(&r, input);
    fclose(input);
    return r.verdict;
}

static cp_status init(const cp_host *host, const char *args) {
    if (!args[strspn(args, " ")]) return host->fail(host, "pace_fvs needs a command as its argument: pace_fvs.so:PROGRAM");
    char **command = split_command(args);
    if (!command) return host->fail(host, "out of memory");
    const cp_stage stage = {.size = sizeof stage, .kind = CP_STAGE_FVS, .name = "pace_fvs", .run = find_feedback_set,
                            .data = command, .destroy = free,
                            .flags = CP_STAGE_CONCURRENT | CP_STAGE_KERNEL | CP_STAGE_DIRECTED | CP_STAGE_MAX_LENGTH};
    return host->register_stage(host, &stage);
}

const cp_plugin *cp_plugin_entry(void) {
    static const cp_plugin plugin = {sizeof plugin, CP_ABI_VERSION, init};
    return &plugin;
}
