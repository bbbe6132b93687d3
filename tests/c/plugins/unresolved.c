/* A plugin that needs a function which nothing defines. Bound lazily, it would end the process. */
#include <cyclepack.h>

const cp_plugin *defined_nowhere(void);

const cp_plugin *cp_plugin_entry(void) { return defined_nowhere(); }
