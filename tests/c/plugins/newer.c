/* A plugin from a later version, whose code must never run. */
#include <cyclepack.h>
#include <stdlib.h>

static cp_status init(const cp_host *host, const char *args) {
    (void)host, (void)args;
    abort();
}

const cp_plugin *cp_plugin_entry(void) {
    static const cp_plugin plugin = {sizeof plugin, CP_ABI_VERSION + 1, init};
    return &plugin;
}
