/* A plugin that knows only the first fields of each struct, as one built against an older header
 * would. It includes nothing of cyclepack's, so a change of layout breaks it. */
#include <stdint.h>
#include <stdlib.h>

typedef struct task {
    uint32_t size;
    int32_t kind;
    const void *internal;
    uint32_t vertex_count, edge_count;
    const uint32_t *offsets, *neighbors;
    uint32_t target, lower_bound, upper_bound, feedback_set_size;
    const uint32_t *feedback_set;
    uint64_t seed;
    int32_t (*report_cycle)(const struct task *, const uint32_t *, uint32_t);
    int32_t (*report_vertex)(const struct task *, uint32_t);
} task;

typedef struct {
    uint32_t size;
    int32_t kind;
    const char *name;
    int32_t (*run)(const task *, void *);
} stage;

typedef struct host {
    uint32_t size, abi_version;
    const void *internal;
    int32_t (*register_stage)(const struct host *, const stage *);
} host;

static int32_t every_vertex(const task *t, void *data) {
    if (t->size < sizeof *t || data) return 4;
    for (uint32_t v = 0; v < t->vertex_count; v++) t->report_vertex(t, v);
    return 1;
}

static int32_t init(const host *h, const char *args) {
    (void)args;
    /* Whatever lies behind the struct would be a wild destructor and unknown flags. */
    struct {
        stage s;
        intptr_t behind[4];
    } memory = {{sizeof(stage), 1, "older", every_vertex}, {-1, -1, -1, -1}};
    return h->register_stage(h, &memory.s);
}

const void *cp_plugin_entry(void) {
    static const struct {
        uint32_t size, abi_version;
        int32_t (*init)(const host *, const char *);
    } plugin = {sizeof plugin, 1, init};
    return &plugin;
}
