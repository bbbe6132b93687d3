/* A feedback vertex set by greed, and the template for a plugin: grow a forest from the vertices of
 * lowest degree, and report each vertex that would close a cycle.
 *
 *     cc -shared -fPIC -Iinclude c-examples/plugins/greedy_fvs.c -o greedy_fvs.so
 *     cyclepack solve GRAPH --plugin greedy_fvs.so
 */
#include <cyclepack.h>
#include <stdlib.h>

typedef struct {
    uint32_t parent;  /* towards the root of its tree, or CP_ABSENT outside the forest */
    uint32_t visitor; /* for a root: the last vertex that was seen to touch its tree */
} node;

static uint32_t root(node *forest, uint32_t v) {
    while (forest[v].parent != v) v = forest[v].parent = forest[forest[v].parent].parent;
    return v;
}

/* Adds v to the forest, unless it has a loop or touches a tree twice. */
static bool grow(const cp_task *task, node *forest, uint32_t v) {
    const uint32_t *first = task->neighbors + task->offsets[v], *end = task->neighbors + task->offsets[v + 1];
    for (const uint32_t *u = first; u < end; u++) {
        if (*u == v) return false;
        if (forest[*u].parent == CP_ABSENT) continue;
        node *tree = &forest[root(forest, *u)];
        if (tree->visitor == v) return false;
        tree->visitor = v;
    }
    forest[v].parent = v;
    for (const uint32_t *u = first; u < end; u++)
        if (forest[*u].parent != CP_ABSENT) forest[root(forest, *u)].parent = v;
    return true;
}

static cp_verdict find_feedback_set(const cp_task *task, void *data) {
    (void)data;
    node *forest = malloc((task->vertex_count + 1) * sizeof *forest);
    if (!forest) return task->fail(task, "out of memory");
    for (uint32_t v = 0; v < task->vertex_count; v++) forest[v] = (node){CP_ABSENT, CP_ABSENT};

    cp_verdict verdict = CP_DONE;
    uint32_t left = task->vertex_count;
    for (uint64_t low = 0, high = 3; left > 0 && verdict == CP_DONE; low = high, high += high / 2) {
        for (uint32_t v = 0; v < task->vertex_count && verdict == CP_DONE; v++) {
            if (v % 1024 == 0 && task->should_stop(task)) verdict = CP_STOPPED;
            uint32_t degree = task->offsets[v + 1] - task->offsets[v];
            if (degree < low || degree >= high) continue;
            if (!grow(task, forest, v)) task->report_vertex(task, v);
            left--;
        }
    }
    free(forest);
    return verdict;
}

static cp_status init(const cp_host *host, const char *args) {
    if (*args) return host->fail(host, "greedy_fvs takes no arguments");
    const cp_stage stage = {.size = sizeof stage, .kind = CP_STAGE_FVS, .name = "greedy_fvs",
                            .run = find_feedback_set, .flags = CP_STAGE_CONCURRENT};
    return host->register_stage(host, &stage);
}

const cp_plugin *cp_plugin_entry(void) {
    static const cp_plugin plugin = {sizeof plugin, CP_ABI_VERSION, init};
    return &plugin;
}
