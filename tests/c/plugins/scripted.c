/* A plugin that does what its argument says. That starts with the address of a counter for its
 * destructor, and goes on with one letter a step. */
#include <cyclepack.h>
#include <stdlib.h>

static cp_verdict decline(const cp_task *task, void *data) {
    (void)task, (void)data;
    return CP_DECLINED;
}

static void count(void *counter) { ++*(int *)counter; }

static cp_status init(const cp_host *host, const char *args) {
    char *step;
    cp_stage stage = {sizeof stage, 0, "scripted", decline, (void *)(uintptr_t)strtoull(args, &step, 10), count, 0};
    for (; *step; step++) {
        if (*step == 'f') return host->fail(host, "as told");
        if (*step == 'r') return 42;
        stage.kind = *step == 'b' ? CP_STAGE_BOUND : CP_STAGE_HEURISTIC;
        host->register_stage(host, &stage);
    }
    return CP_OK;
}

const cp_plugin *cp_plugin_entry(void) {
    static const cp_plugin plugin = {sizeof plugin, CP_ABI_VERSION, init};
    return &plugin;
}
