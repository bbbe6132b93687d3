/* A score stage that allows only cycles of odd length, each worth 1.
 *
 *     cyclepack solve GRAPH --max-length 7 --plugin target/plugins/odd_cycles.so
 */
#include <cyclepack.h>
#include <stddef.h>

static cp_verdict score(const cp_task *task, void *data) {
    (void)data;
    const cp_batch *batch = task->batch;
    for (uint32_t index = 0; index < batch->count; index++) {
        batch->allowed[index] = !batch->is_chain && batch->length % 2 == 1;
        batch->values[index] = 1;
    }
    return CP_DONE;
}

static cp_status init(const cp_host *host, const char *args) {
    (void)args;
    const cp_stage stage = {.size = sizeof stage, .kind = CP_STAGE_SCORE, .name = "odd_cycles", .run = score};
    return host->register_score(host, &stage, "cycles", NULL);
}

const cp_plugin *cp_plugin_entry(void) {
    static const cp_plugin plugin = {sizeof plugin, CP_ABI_VERSION, init};
    return &plugin;
}
