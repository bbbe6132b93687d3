/* An exact stage by dynamic programming over vertex subsets. The best packing of a set either
 * leaves out its lowest vertex or has a chordless cycle through it.
 *
 * The table has 2^n rows, so larger graphs are declined and go to the built-in stage. The argument
 * is the most vertices to accept, 20 by default:
 *
 *     cyclepack solve GRAPH --plugin target/plugins/subset_dp.so:24
 */
#include <cyclepack.h>
#include <stdlib.h>

enum { DEFAULT_VERTICES = 20, MOST_VERTICES = 26 };

typedef uint32_t set;

typedef struct {
    const cp_task *task;
    set joined[MOST_VERTICES];  /* the neighbours of each vertex */
    set doubled[MOST_VERTICES]; /* those behind a double edge, and itself if it has a loop */
    uint8_t *count;             /* for each set, 1 + the most cycles in it; 0 until known */
    set *cycle;                 /* for each set, the cycle through its lowest vertex, or 0 for none */
    uint32_t steps;
    bool stopped;
} table;

static set only(uint32_t v) { return (set)1 << v; }

/* C has no function for the lowest bit. Times this de Bruijn sequence, each bit gives other top five bits. */
static uint32_t lowest(set vertices) {
    static const uint8_t places[32] = {0,  1,  28, 2,  29, 14, 24, 3, 30, 22, 20, 15, 25, 17, 4,  8,
                                       31, 27, 13, 23, 21, 19, 16, 7, 26, 12, 18, 6,  11, 5,  10, 9};
    return places[((vertices & (0u - vertices)) * 0x077CB531u) >> 27];
}

static bool should_stop(table *t) {
    if (++t->steps % 4096 == 0 && t->task->should_stop(t->task)) t->stopped = true;
    return t->stopped;
}

static uint8_t best(table *t, set within);

static void try_cycle(table *t, set within, set cycle) {
    uint8_t count = best(t, within & ~cycle) + 1;
    if (count + 1 > t->count[within]) {
        t->count[within] = count + 1;
        t->cycle[within] = cycle;
    }
}

/* Extends a chordless path from the lowest vertex of `within` to `last`, by vertices of `allowed`. */
static void extend(table *t, set within, set path, uint32_t last, set allowed) {
    for (set next = t->joined[last] & allowed; next && !should_stop(t); next &= next - 1) {
        uint32_t v = lowest(next);
        if (t->joined[lowest(within)] & only(v))
            try_cycle(t, within, path | only(v));
        else
            extend(t, within, path | only(v), v, allowed & ~t->joined[last]);
    }
}

static uint8_t best(table *t, set within) {
    if (!within || should_stop(t)) return 0;
    if (!t->count[within]) {
        uint32_t start = lowest(within);
        set allowed = within & ~only(start);
        t->count[within] = best(t, allowed) + 1;
        for (set next = t->joined[start] & within; next; next &= next - 1) {
            uint32_t v = lowest(next);
            allowed &= ~only(v);
            if (t->doubled[start] & only(v))
                try_cycle(t, within, only(start) | only(v));
            else
                extend(t, within, only(start) | only(v), v, allowed);
        }
    }
    return t->count[within] - 1;
}

/* The cycle is chordless, so any walk through its vertices follows it. */
static void report_cycle(const table *t, set cycle) {
    uint32_t order[MOST_VERTICES], length = 0;
    for (set next = cycle; next; next = cycle & t->joined[order[length - 1]]) {
        order[length++] = lowest(next);
        cycle &= ~only(lowest(next));
    }
    t->task->report_cycle(t->task, order, length);
}

static cp_verdict fill_and_report(table *t) {
    const cp_task *task = t->task;
    for (uint32_t v = 0; v < task->vertex_count; v++) {
        for (uint32_t slot = task->offsets[v]; slot < task->offsets[v + 1]; slot++) {
            t->doubled[v] |= t->joined[v] & only(task->neighbors[slot]);
            t->joined[v] |= only(task->neighbors[slot]);
        }
    }
    set left = only(task->vertex_count) - 1;
    uint8_t most = best(t, left);
    if (t->stopped) return CP_STOPPED;
    for (; left; left &= ~(t->cycle[left] | only(lowest(left))))
        if (t->cycle[left]) report_cycle(t, t->cycle[left]);
    /* Cycles alone never claim that there are no more. */
    task->report_bound(task, most);
    return CP_DONE;
}

static cp_verdict solve(const cp_task *task, void *most_vertices) {
    if (task->vertex_count > (uintptr_t)most_vertices) return CP_DECLINED;
    size_t rows = only(task->vertex_count);
    table t = {.task = task, .count = calloc(rows, sizeof *t.count), .cycle = calloc(rows, sizeof *t.cycle)};
    cp_verdict verdict = t.count && t.cycle ? fill_and_report(&t) : CP_DECLINED;
    free(t.count);
    free(t.cycle);
    return verdict;
}

static cp_status init(const cp_host *host, const char *args) {
    char *rest = NULL;
    uintptr_t most_vertices = *args ? strtoul(args, &rest, 10) : DEFAULT_VERTICES;
    if ((rest && *rest) || most_vertices > MOST_VERTICES)
        return host->fail(host, "the argument is the most vertices to accept, a number up to 26");
    const cp_stage stage = {.size = sizeof stage, .kind = CP_STAGE_EXACT, .name = "subset_dp", .run = solve,
                            .data = (void *)most_vertices, .flags = CP_STAGE_CONCURRENT};
    return host->register_stage(host, &stage);
}

const cp_plugin *cp_plugin_entry(void) {
    static const cp_plugin plugin = {sizeof plugin, CP_ABI_VERSION, init};
    return &plugin;
}
