/* A plugin that leaves a thread running in its own code, as OpenMP does. Its argument is the address
 * of a counter and a place for the thread, which counts until the host makes the counter negative. */
#include <cyclepack.h>

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

static void *count(void *counter) {
    while (atomic_fetch_add((atomic_long *)counter, 1) >= 0) sched_yield();
    return NULL;
}

static cp_verdict decline(const cp_task *task, void *data) {
    (void)task, (void)data;
    return CP_DECLINED;
}

static cp_status init(const cp_host *host, const char *args) {
    struct {
        atomic_long counter;
        pthread_t thread;
    } *shared = (void *)strtoull(args, NULL, 10);
    if (pthread_create(&shared->thread, NULL, count, &shared->counter)) return host->fail(host, "no thread");
    return host->register_stage(host, &(cp_stage){.size = sizeof(cp_stage), .kind = CP_STAGE_FVS, .name = "busy", .run = decline});
}

const cp_plugin *cp_plugin_entry(void) {
    static const cp_plugin plugin = {sizeof plugin, CP_ABI_VERSION, init};
    return &plugin;
}
